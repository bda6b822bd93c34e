import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import * as support from "../../src/cli/support/index.ts";
import { runCli } from "../support/cli.ts";
import { expectError } from "../support/expect.ts";

const folder = mkdtempSync(join(tmpdir(), "gnsskit-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

const runAction = (action, columns) =>
  runCli(["try"], { columns, commands: [(program) => support.addCommand(program, "try", "", []).action(action)] });

describe("the program", () => {
  it("lists every command, each with --json and an example", async () => {
    const { stdout, exitCode } = await runCli(["--help"]);
    expect(exitCode).toBe(0);
    const names = [...stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map((match) => match[1]);
    expect(names).toContain("time");
    const files = readdirSync(new URL("../../src/cli/commands", import.meta.url), { withFileTypes: true });
    const registering = files.filter(
      (file) => file.isFile() && /function register\(/.test(readFileSync(join(file.parentPath, file.name), "utf8")),
    );
    expect(names.map((name) => `${name}.ts`).sort()).toEqual(registering.map((file) => file.name).sort());
    for (const name of names) {
      expect((await runCli([name, "--help"])).stdout).toMatch(new RegExp(`--json[^]*Examples?:\n.*gnsskit ${name} `));
    }
  });

  it.each([
    [["tiem"], 2, /Did you mean time/],
    [["time", "--sytem", "gps"], 2, /Did you mean --system/],
    [["time", "0:0", "--json", "--csv"], 2, /cannot be used with/],
    [["time", "\x1b[2Jx"], 1, /\\u001b.*INVALID_DATE/],
    [["time", "0:0", "--leap-seconds", join(folder, "none")], 1, /none: no such file/],
    [["time", "0:0", "--leap-seconds", folder], 1, /is a directory/],
  ])("answers %j with one line", async (args, code, message) => {
    const { stdout, stderr, exitCode } = await runCli(args);
    expect({ stdout, exitCode }).toEqual({ stdout: "", exitCode: code });
    expect(stderr).toMatch(/^error: \P{Cc}*\n$/u);
    expect(stderr).toMatch(message);
  });

  it("reports a fault of its own without a stack trace", async () => {
    const { stderr, exitCode } = await runAction(() => [].at(0).x);
    expect(exitCode).toBe(70);
    expect(stderr).toMatch(/^error: a fault in gnsskit itself: TypeError.*\n$/);
  });

  it("stops quietly when its output is closed", async () => {
    const child = spawn(process.execPath, ["--import", "tsx", "src/cli/main.ts", "time", "2111:0"]);
    child.stdout.destroy();
    const [stderr, [code]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
    expect([stderr.join(""), code]).toEqual(["", 141]);
  });
});

describe("output", () => {
  it("aligns tables and defuses text from files", async () => {
    const rows = [
      ["a\x1b]0;\u202e", "1.50"],
      ["b", undefined],
    ];
    const { stdout } = await runAction(() => support.printTable(["Name", "RMS (m)"], rows));
    expect(stdout).toBe(`Name${" ".repeat(14)}RMS (m)\na\\u001b]0;\\u202e     1.50\nb${" ".repeat(23)}-\n`);
  });

  it("keeps JSON exact and free of control characters", async () => {
    const { stdout, json } = await runAction(() =>
      support.printJson({ a: "\x9b\n\u{e0001}", b: Float64Array.of(1.5) }),
    );
    expect(stdout).toMatch(/^[\n -~]*$/);
    expect(json()).toEqual({ a: "\x9b\n\u{e0001}", b: [1.5] });
  });

  it("keeps text as text in CSV", () => {
    expect(support.formatCsv([["=1+1", "-1.5", -2, 'a,"b"', undefined, "@x\n"]])).toBe(
      `'=1+1,-1.5,-2,"a,""b""",,'@x\\u000a\n`,
    );
  });

  it("shows progress on a screen only, and erases it", async () => {
    const action = () => support.showProgress("Fitting", 2, 2);
    expect((await runAction(action)).stderr).toBe("");
    expect((await runAction(action, 80)).stderr).toBe("\r\x1b[KFitting 2/2\r\x1b[K");
  });

  it("places warnings and counts a flood", async () => {
    const warnings = Array.from({ length: 8 }, (_, i) => ({ code: "ODD", message: "odd", file: "a.sp3", line: i + 1 }));
    const { stderr } = await runAction(() => support.printWarnings(warnings));
    expect(stderr).toMatch(/^warning: a.sp3, line 1: odd\n(.*\n){4}warning: and 3 more \(ODD\)\n$/);
  });
});

describe("files", () => {
  it("reads the same bytes whole and in chunks", () => {
    const path = join(folder, "input");
    const bytes = Buffer.alloc(700_000, "0123456");
    writeFileSync(path, bytes);
    expect(bytes.equals(support.readInputFile(path))).toBe(true);
    expect(bytes.equals(Buffer.concat([...support.readInputChunks(path)]))).toBe(true);
    expectError(() => support.readInputChunks(folder), "FILE_ACCESS", /directory/);
    expectError(() => support.checkOutputPath(path, [path]), "FILE_ACCESS", /one of the inputs/);
  });

  it("writes whole files or nothing, through links too", () => {
    const own = mkdtempSync(join(folder, "out-"));
    const [path, link] = [join(own, "a"), join(own, "b")];
    support.writeOutputFile(path, "old");
    symlinkSync(path, link);
    support.writeOutputFile(link, "new");
    expectError(() => support.writeOutputFile(path, undefined), "FILE_ACCESS");
    expectError(() => support.checkOutputPath(join(own, "none", "a")), "FILE_ACCESS", /no such/);
    expect([readFileSync(path, "utf8"), readdirSync(own)]).toEqual(["new", ["a", "b"]]);
  });
});
