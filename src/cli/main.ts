#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { runProgram } from "./program.ts";

/** What a shell reports for a program stopped by a closed pipe. */
const EXIT_CLOSED_PIPE = 141;

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") process.exit(EXIT_CLOSED_PIPE);
  process.stderr.write(`error: cannot write the output: ${error.message} [FILE_ACCESS]\n`);
  process.exit(1);
});
// With no one to read warnings, the result can still be written.
process.stderr.on("error", () => {});

// A fit or a day of PPP is over in a second or two, and before Node 24 the optimising compiler takes much of that.
// A smaller inlining budget saves more in compiling than it costs in running. It changes no result.
if (Number.parseInt(process.versions.v8, 10) < 13) setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");

runProgram(process.argv.slice(2), {
  writeOut: (text) => void process.stdout.write(text),
  writeError: (text) => void process.stderr.write(text),
  drained: () => new Promise((resolve) => process.stdout.write("", () => resolve())),
  input: () => (process.stdin.isTTY ? undefined : process.stdin),
  errorColumns: process.stderr.isTTY && process.env.TERM !== "dumb" ? process.stderr.columns || 80 : undefined,
}).then((code) => {
  process.exitCode = code;
});
