import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { describe, expect, it } from "vitest";
import { dataPath, hasData } from "../support/shared.ts";
import { manualBlocks } from "./markdown.ts";
import { runProgramText } from "./run-program.ts";
import { runShellLine, shellCommands } from "./run-shell.ts";

const dataFiles = (hasData ? readdirSync(dataPath("."), { recursive: true, encoding: "utf8" }) : [])
  .map((name) => dataPath(name))
  .filter((path) => statSync(path).isFile());

/** Runs `action` in an empty folder that has, under its base name, each real file that `text` mentions. */
async function inScratchFolder(text, skip, action) {
  const [home, folder] = [process.cwd(), mkdtempSync(join(tmpdir(), "gnsskit-manual-"))];
  for (const path of dataFiles) if (text.includes(basename(path))) symlinkSync(path, join(folder, basename(path)));
  process.chdir(folder);
  try {
    await action();
  } catch (error) {
    skip(
      !hasData && (error.code === "ENOENT" || /cannot read .*: no such file/.test(error.message)),
      "needs real data",
    );
    throw error;
  } finally {
    process.chdir(home);
    rmSync(folder, { recursive: true });
  }
}

for (const block of manualBlocks()) {
  const { page, line, language, code } = block;
  if (code.includes('from "vitest"')) {
    // A block that is a test file cannot run inside another test, so it runs as the file beside this one.
    const file = new URL("baseline-example.test.ts", import.meta.url);
    it(`${page}:${line}`, () => expect(code).toBe(readFileSync(file, "utf8")));
  } else if (language === "ts") {
    it(`${page}:${line}`, ({ skip }) => inScratchFolder(code, skip, () => runProgramText(code)));
  }
  const commands = ["sh", "console"].includes(language) ? shellCommands(block) : [];
  for (const { command, output } of commands) {
    it(`${page}:${line} ${command}`, ({ skip }) => inScratchFolder(command, skip, () => runShellLine(command, output)));
  }
}

it("has no block in a language that is neither run nor plain output", () => {
  const others = manualBlocks().filter(({ language }) => !["ts", "sh", "console", "text", "json"].includes(language));
  expect(others).toEqual([]);
});

describe("the runner", () => {
  it.each([
    "console.log(1 + 1); // → 3",
    "if (Math.PI < 3) console.log(1); // → 1",
    "const x = 2; // → 2",
    'import { missing } from "gnsskit/time";\nmissing();',
    "const = 1;",
  ])("fails the program %j", (code) => expect(runProgramText(code)).rejects.toThrow());

  it("fails a command that is refused or prints something else", async () => {
    await expect(runShellLine("gnsskit time 2020-02-30")).rejects.toThrow(/exit code 1/);
    await expect(runShellLine("gnsskit --version", "none")).rejects.toThrow();
  });
});
