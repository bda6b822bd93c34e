// Folders of src/, lowest layer first. A folder imports only from its own row and the rows before it.
const layers = [
  ["errors"],
  ["math"],
  ["time"],
  ["parameters"],
  ["frames"],
  ["bodies", "orbits"],
  ["models"],
  ["forces"],
  ["propagation"],
  ["measurements"],
  ["estimation"],
  ["formats"],
  ["workflows"],
  ["baseline", "interop"],
  ["cli"],
];
const folders = (names) => `^src/(${names.join("|")})/`;

module.exports = {
  forbidden: [
    ...layers.slice(0, -1).map((layer, row) => ({
      name: `layer-${layer.join("-")}`,
      severity: "error",
      from: { path: folders(layer) },
      to: { path: folders(layers.slice(row + 1).flat()) },
    })),
    {
      name: "node-modules-only-in-cli-and-file-stores",
      severity: "error",
      from: { path: "^src/", pathNot: ["^src/cli/", "/file-[a-z-]*store\\.ts$"] },
      to: { dependencyTypes: ["core"] },
    },
    {
      name: "luxon-and-mathjs-stay-out-of-the-core",
      severity: "error",
      from: { path: "^src/", pathNot: "^src/(interop|cli)/" },
      to: { path: "node_modules/(luxon|mathjs)/" },
    },
    {
      name: "no-runtime-cycles",
      severity: "error",
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    },
  ],
  options: { doNotFollow: { path: "node_modules" }, tsPreCompilationDeps: true },
};
