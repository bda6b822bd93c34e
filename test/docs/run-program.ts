import { format } from "node:util";
import ts from "typescript";
import { expect } from "vitest";

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;
const squeezed = (text: string) => text.replace(/\s+/g, " ").trim();

/** Numbers each `console.log` that `// → text` follows, on its last line or on the lines below. */
function markChecks(code: string) {
  const source = ts.createSourceFile("block.ts", code, ts.ScriptTarget.ES2022, true);
  const checks: { start: number; want: string }[] = [];
  const visit = (node: ts.Node) => {
    if (ts.isCallExpression(node) && node.expression.getText() === "console.log") {
      const comments = /^[);]*((?:\s*\/\/ →.*)+)/.exec(code.slice(node.end))?.[1];
      if (comments !== undefined) checks.push({ start: node.getStart(), want: comments });
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  const arrows = (text: string) => text.split("// →").length - 1;
  expect(arrows(checks.map(({ want }) => want).join()), "every → must follow a console.log").toBe(arrows(code));
  const marked = checks.reduceRight(
    (text, { start }, i) => `${text.slice(0, start)}logs[${i}]${text.slice(start + "console.log".length)}`,
    code,
  );
  return { marked, wanted: checks.map(({ want }) => squeezed(want.replaceAll("// →", ""))) };
}

function load(name: string) {
  const own = /^gnsskit(?:\/(.+))?$/.exec(name);
  const file = own && (own[1] === undefined ? "index" : own[1] === "node" ? "node" : `${own[1]}/index`);
  return import(/* @vite-ignore */ file === null ? name : new URL(`../../src/${file}.ts`, import.meta.url).href);
}

/** Runs a TypeScript program in this process, and compares what it logs with its `// →` comments. */
export async function runProgramText(code: string) {
  const { marked, wanted } = markChecks(code);
  const { outputText, diagnostics = [] } = ts.transpileModule(marked, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
    reportDiagnostics: true,
  });
  expect(diagnostics.map(({ messageText }) => messageText)).toEqual([]);
  const modules = new Map();
  for (const { fileName } of ts.preProcessFile(code).importedFiles) {
    modules.set(fileName, { __esModule: true, ...(await load(fileName)) });
  }
  const logged = wanted.map((): string[] => []);
  const logs = logged.map(
    (lines) =>
      (...values: unknown[]) =>
        lines.push(format(...values)),
  );
  const quiet = { log() {}, warn() {}, error() {}, table() {} };
  const program = new AsyncFunction("require", "exports", "console", "logs", outputText);
  await program((name: string) => modules.get(name), {}, quiet, logs);
  expect(logged.map((lines) => squeezed(lines.join("\n")))).toEqual(wanted);
}
