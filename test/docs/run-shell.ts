import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "vitest";
import { runCli } from "../support/cli.ts";
import type { Block } from "./markdown.ts";

const RUNS_GNSSKIT = /^(?:[^#]*\| *)?(?:npx )?gnsskit\b/;

/** The `gnsskit` lines of a block. In a `console` block they follow `$ `, and what they print follows them. */
export function shellCommands({ language, code }: Block): { command: string; output?: string }[] {
  const joined = code.replace(/\\\n\s*/g, "");
  const entries = language === "console" ? joined.split(/^\$ /m).slice(1) : joined.split("\n");
  return entries
    .map((entry) => {
      const [command, ...output] = entry.split("\n");
      return { command: command.trim(), output: language === "console" ? output.join("\n") : undefined };
    })
    .filter(({ command }) => RUNS_GNSSKIT.test(command));
}

/** Runs one line in this process. It knows quotes, comments, `<`, `>`, and `echo` or `printf` before a pipe. */
export async function runShellLine(command: string, output?: string) {
  const tokens: string[] = command.match(/#.*|"[^"]*"|'[^']*'|\S+/g) ?? [];
  const words = tokens.filter((word) => !word.startsWith("#")).map((word) => word.replace(/^(["'])(.*)\1$/, "$2"));
  const feeder = words.splice(0, words.indexOf("gnsskit") + 1);
  const [from, to] = ["<", ">"].map((sign) => words.includes(sign) && words.splice(words.indexOf(sign), 2)[1]);
  expect(feeder[0]).toMatch(/^(gnsskit|npx|echo|printf)$/);
  const piped = feeder.includes("|") ? feeder.slice(1, feeder.indexOf("|")).join(" ").replaceAll("\\n", "\n") : "";
  const args = words.includes("|") ? words.slice(0, words.indexOf("|")) : words;
  const { stdout, stderr, exitCode } = await runCli(args, { input: from ? readFileSync(from) : piped });
  if (exitCode !== 0 && !output?.startsWith("error:")) throw new Error(`exit code ${exitCode}: ${stderr}`);
  if (to) writeFileSync(to, stdout);
  if (output !== undefined) expect((stderr + stdout).trim()).toBe(output.trim());
}
