import { runProgram } from "../../src/cli/program.ts";

interface RunOptions {
  /** Standard input. Without it, the program sees a keyboard. */
  input?: string | Uint8Array | Uint8Array[];
  /** `register` functions to use instead of the program's own list. */
  commands?: Parameters<typeof runProgram>[2];
  /** Makes standard error a screen of this width, so that progress shows. */
  columns?: number;
}

/** Runs `gnsskit ...args` in this process. Await each run before starting the next. */
export async function runCli(args: string[], { input, commands, columns }: RunOptions = {}) {
  const result = { stdout: "", stderr: "" };
  const bytes = typeof input === "string" ? new TextEncoder().encode(input) : input;
  const terminal = {
    writeOut: (text: string) => {
      result.stdout += text;
    },
    writeError: (text: string) => {
      result.stderr += text;
    },
    drained: async () => {},
    input: () => bytes && [bytes].flat(),
    errorColumns: columns,
  };
  const exitCode = await runProgram(args, terminal, commands);
  return { ...result, exitCode, json: () => JSON.parse(result.stdout) };
}
