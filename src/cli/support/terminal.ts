/** The streams of one run of the program. Tests supply their own. */
export interface Terminal {
  writeOut(text: string): void;
  writeError(text: string): void;
  /** Resolves once standard output can take more. */
  drained(): Promise<void>;
  /** Standard input, or undefined when it is a keyboard. */
  input(): AsyncIterable<Uint8Array> | Iterable<Uint8Array> | undefined;
  /** Columns of the screen that shows standard error, or undefined when it goes to a file or a pipe. */
  readonly errorColumns: number | undefined;
}

interface Run {
  readonly terminal: Terminal;
  exitCode: number;
  /** Whether standard error ends in a progress line, which the next output must erase. */
  showsStatus: boolean;
}

let run: Run | undefined;

function currentRun(): Run {
  if (run === undefined) throw new Error("output is only possible inside runProgram");
  return run;
}

/** Sends the output of `action` to `terminal`, and returns the exit code. Runs must not overlap. */
export async function withTerminal(terminal: Terminal, action: () => Promise<void>): Promise<number> {
  const own: Run = { terminal, exitCode: 0, showsStatus: false };
  run = own;
  try {
    await action();
    return own.exitCode;
  } finally {
    showStatus("");
    run = undefined;
  }
}

/** The terminal of this run, with any progress line erased. */
export function terminal(): Terminal {
  showStatus("");
  return currentRun().terminal;
}

/** Makes the run end with this exit code, after the command has finished its output. */
export function setExitCode(code: number): void {
  currentRun().exitCode = code;
}

/** Replaces the progress line; empty text erases it. Nothing is written unless a screen shows standard error. */
export function showStatus(text: string): void {
  const columns = run?.terminal.errorColumns;
  if (run === undefined || columns === undefined || (text === "" && !run.showsStatus)) return;
  run.terminal.writeError(`\r\x1b[K${text.slice(0, columns - 1)}`);
  run.showsStatus = text !== "";
}
