import { existsSync, readdirSync, readFileSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import * as matrix from "ml-matrix";
import { defineConfig, type Rolldown } from "tsdown";

const folders = readdirSync("src").filter((name) => existsSync(`src/${name}/index.ts`));
const workers = readdirSync("src/cli").filter((name) => name.endsWith("-worker.ts"));

/**
 * Node pays for every file that it loads, so the core is three chunks, each a run of layers. What needs Node,
 * Luxon or mathjs is left to split by entry.
 */
const CHUNKS: Record<string, RegExp> = {
  time: /^src.(errors|time|math.constants)/,
  models: /^src.(math|parameters|frames|bodies|orbits|models)/,
  estimation: /^src.(forces|propagation|measurements|estimation|formats|workflows)/,
};

const groups = Object.entries(CHUNKS).map(([name, sources], row) => ({
  name,
  test: (id: string) => sources.test(relative(".", id)) && !/(\.d|file-[\w-]*store)\.ts$/.test(id),
  priority: 10 - row,
}));

/**
 * Importing ml-matrix makes Node scan its 150 kB of CommonJS for export names, which takes four times as long as
 * running it. In Node, `#ml-matrix` (see `imports` in package.json) is a short list of the very same classes.
 */
const quickMatrixImport: Rolldown.Plugin = {
  name: "quick-matrix-import",
  renderChunk: (code, { fileName }) =>
    fileName.endsWith(".js") ? code.replaceAll('from "ml-matrix"', 'from "#ml-matrix"') : null,
  generateBundle() {
    const names = Object.keys(matrix).filter((name) => name !== "default");
    const lines = ['const matrix = require("ml-matrix");', ...names.map((name) => `exports.${name} = matrix.${name};`)];
    this.emitFile({ type: "asset", fileName: "ml-matrix.cjs", source: `${lines.join("\n")}\n` });
  },
};

/** Bundled declarations lose the `type` of some re-exports, and would offer as values classes that are only types. */
const exactValueExports: Rolldown.Plugin = {
  name: "exact-value-exports",
  generateBundle: {
    order: "post",
    handler(_options, bundle) {
      for (const [fileName, types] of Object.entries(bundle)) {
        const code = bundle[fileName.replace(/\.d\.ts$/, ".js")];
        if (types === code || types.type !== "chunk" || code?.type !== "chunk" || !code.isEntry) continue;
        const marked = (item: string) => {
          const isValue = code.exports.includes(item.split(" ").at(-1) as string);
          return isValue || item.startsWith("type ") ? item : `type ${item}`;
        };
        types.code = types.code.replace(/(?<=^export \{ ).*(?= \};?$)/m, (list) =>
          list.split(", ").map(marked).join(", "),
        );
      }
    },
  },
};

const FFLATE_NOTICE = `/*! Includes part of fflate.\n\n${readFileSync("node_modules/fflate/LICENSE", "utf8")}*/`;

export default defineConfig({
  // The output is flat, so that any chunk finds a worker at `new URL("./name-worker.js", import.meta.url)`.
  entry: {
    index: "src/index.ts",
    ...Object.fromEntries(folders.map((name) => [name, `src/${name}/index.ts`])),
    node: "src/node.ts",
    cli: "src/cli/main.ts",
    ...Object.fromEntries(workers.map((name) => [name.replace(/\.ts$/, ""), `src/cli/${name}`])),
  },
  tsconfig: "tsconfig.build.json",
  format: "esm",
  target: "es2022",
  fixedExtension: false,
  dts: { oxc: { stripInternal: true } },
  // Only fflate's decoder is needed, and its browser build loads no worker code.
  deps: { alwaysBundle: ["fflate"], onlyBundle: ["fflate"] },
  alias: { fflate: fileURLToPath(new URL("node_modules/fflate/esm/browser.js", import.meta.url)) },
  plugins: [quickMatrixImport, exactValueExports],
  report: false,
  inputOptions: { preserveEntrySignatures: "strict", checks: { pluginTimings: false } },
  outputOptions: {
    // The comments are in the type declarations.
    comments: { jsdoc: false },
    banner: ({ moduleIds }) => (moduleIds.some((id) => /node_modules.fflate/.test(id)) ? FFLATE_NOTICE : ""),
    codeSplitting: { groups },
  },
});
