// Proves that the package works for a user: packs it, lints the tarball, then installs the tarball and the
// committed HEAD (by git+file://) in empty folders and tries the imports, the types and the command in each.
// Usage: npx tsx scripts/check-package.ts
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build, type Rolldown } from "vite";
import { manualBlocks } from "../test/docs/markdown.ts";

const TIME_BUNDLE_LIMIT = 15_000;
const root: string = fileURLToPath(new URL("..", import.meta.url));
const manifest: { exports: object; version: string } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const specifiers: string[] = Object.keys(manifest.exports)
  .filter((subpath) => subpath !== "./package.json")
  .map((subpath) => `gnsskit${subpath.slice(1)}`);
// What `npm run` exports would point the inner npm back at this checkout.
const env: NodeJS.ProcessEnv = { ...process.env, npm_config_local_prefix: undefined, npm_config_prefix: undefined };

function run(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  assert(status === 0, `${command} ${args.join(" ")} failed in ${cwd}\n${error ?? stdout + stderr}`);
  return stdout;
}

function pack(folder: string): string {
  const [{ filename, files, size }] = JSON.parse(run(root, "npm", "pack", "--json", "--pack-destination", folder));
  const paths: string[] = files.map((file: { path: string }) => file.path);
  const others = paths.filter((path) => !/^dist\/[\w-]+\.(c?js|d\.ts)$/.test(path));
  assert.deepEqual(others.sort(), ["LICENSE", "NOTICE", "README.md", "package.json"]);
  const tarball = join(folder, filename);
  run(root, "npx", "publint", "run", tarball, "--strict");
  run(root, "npx", "attw", tarball);
  console.log(`tarball: ${paths.length} files, ${Math.round(size / 1000)} kB; publint and attw are clean`);
  return tarball;
}

const CONSUMER: string = `${specifiers.map((name, i) => `export * as entry${i} from "${name}";`).join("\n")}
import { AbsoluteDate } from "gnsskit";
import { GNSSDate } from "gnsskit/time";

const week: number = new GNSSDate(AbsoluteDate.parse("2020-06-25T12:00Z"), "GPS").getWeekNumber();
console.log(week);
// @ts-expect-error The types must know the systems.
export const wrong = () => new GNSSDate(1, 0, "LORAN");
`;

function typeCheck(folder: string, files: string[], options: object): void {
  const compilerOptions = { strict: true, module: "NodeNext", target: "ES2023", ...options };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  run(folder, process.execPath, join(root, "node_modules/typescript/bin/tsc"));
}

function tryInstall(folder: string, source: string): void {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  writeFileSync(join(folder, "consumer.ts"), CONSUMER);
  typeCheck(folder, ["consumer.ts"], { types: [] });
  assert.equal(run(folder, process.execPath, "consumer.js"), "2111\n");
  assert.equal(run(folder, "npx", "--no", "--", "gnsskit", "--version"), `${manifest.version}\n`);
  const converted = JSON.parse(run(folder, "npx", "--no", "--", "gnsskit", "time", "2111:388818", "--json"));
  assert.equal(converted.utc, "2020-06-25T12:00:00.000Z");
  // A report embeds files from a dependency, which must be found from the installed package.
  run(folder, "npx", "--no", "--", ..."gnsskit delay --site 48,11,500 --date 2020-177 --report delay.html".split(" "));
  assert.match(readFileSync(join(folder, "delay.html"), "utf8"), /uPlot/);
  console.log(`${source}: imports, types and command work`);
}

/** Every name that the types offer as a value is there when the program runs, and the other way round. */
function checkValueExports(folder: string): void {
  const script = `for (const name of ${JSON.stringify(specifiers)}) console.log(Object.keys(await import(name)).join())`;
  const lists = run(folder, process.execPath, "--input-type=module", "-e", script).trim().split("\n");
  const lines = specifiers.map((name, i) => {
    const fields = lists[i].replace(/\w+/g, "$&: 0");
    return `export const entry${i}: Record<keyof typeof import("${name}"), 0> = { ${fields} };`;
  });
  writeFileSync(join(folder, "values.ts"), lines.join("\n"));
  typeCheck(folder, ["values.ts"], { noEmit: true, skipLibCheck: true, types: [] });
  console.log("exports: the types and the code have the same values");
}

/** The manual's programs, the examples and the sample subclasses are run by the tests, which do not look at types. */
function typeCheckManual(folder: string): void {
  const files = manualBlocks()
    .filter(({ language }) => language === "ts")
    .map(({ page, line, code }) => {
      const file = `${page.replace(/\W/g, "-")}-${line}.ts`;
      writeFileSync(join(folder, file), code);
      return file;
    });
  cpSync(join(root, "examples"), join(folder, "examples"), { recursive: true });
  for (const name of readdirSync(join(folder, "examples"))) if (name.endsWith(".ts")) files.push(`examples/${name}`);
  cpSync(join(root, "test/extension/extensions.ts"), join(folder, "extensions.ts"));
  files.push("extensions.ts");
  const typeRoots = [join(root, "node_modules/@types")];
  const paths = { vitest: [join(root, "node_modules/vitest/dist/index.d.ts")] };
  typeCheck(folder, files, {
    noEmit: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    types: ["node"],
    typeRoots,
    paths,
  });
  console.log(`manual and examples: ${files.length} programs match the published types`);
}

/** Bundles an entry for a browser, minified, and returns its code and the modules that it drew on. */
async function bundle(folder: string, specifier: string): Promise<Rolldown.OutputChunk> {
  const input = join(folder, "entry.js");
  writeFileSync(input, `import * as all from "${specifier}"; globalThis.all = all;`);
  const result = await build({ root: folder, logLevel: "silent", build: { write: false, rolldownOptions: { input } } });
  return (result as Rolldown.RolldownOutput).output[0];
}

async function checkBundles(folder: string): Promise<void> {
  const size = gzipSync((await bundle(folder, "gnsskit/time")).code).length;
  assert(size < TIME_BUNDLE_LIMIT, `gnsskit/time is ${size} bytes, past the limit of ${TIME_BUNDLE_LIMIT}`);
  const { moduleIds } = await bundle(folder, "gnsskit");
  assert.deepEqual(
    moduleIds.filter((id) => /browser-external|node_modules\/(luxon|mathjs|commander)\//.test(id)),
    [],
  );
  console.log(`browser: the core needs no Node module; gnsskit/time is ${size} bytes minified and gzipped`);
}

for (const name of readdirSync(join(root, "src"))) {
  const isEntry = existsSync(join(root, "src", name, "index.ts"));
  assert(!isEntry || specifiers.includes(`gnsskit/${name}`), `src/${name} is missing from the exports`);
}
const scratch: string = mkdtempSync(join(tmpdir(), "gnsskit-package-"));
try {
  const user = join(scratch, "from-tarball");
  tryInstall(user, pack(scratch));
  checkValueExports(user);
  await checkBundles(user);
  tryInstall(join(scratch, "from-git"), `git+${pathToFileURL(join(root, "."))}`);
  typeCheckManual(user);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
