import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { GnssKitError } from "../errors/error.ts";
import { COMMANDS } from "./commands/index.ts";
import { printError, printNote } from "./support/output.ts";
import { setExitCode, type Terminal, terminal, withTerminal } from "./support/terminal.ts";

const EXIT_FAILED = 1;
const EXIT_USAGE = 2;
/** EX_SOFTWARE of sysexits.h. */
const EXIT_BUG = 70;

function createProgram(commands: typeof COMMANDS): Command {
  const program = new Command("gnsskit")
    .description("GNSS time, path delays, orbit fits and precise positioning.")
    .version(manifest.version)
    .addHelpText("after", "\nExamples:\n  gnsskit time 2020-06-25T12:00:00Z\n  gnsskit time --help")
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal().writeOut(text),
      writeErr: (text) => terminal().writeError(text),
      outputError: (text) => printNote(text.trim().replaceAll("\n", " ")),
    });
  for (const register of commands) register(program);
  return program;
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE;
  if (error instanceof GnssKitError) {
    printError(error);
    return EXIT_FAILED;
  }
  if (process.env.GNSSKIT_DEBUG && error instanceof Error) terminal().writeError(`${error.stack}\n`);
  else printNote(`error: a fault in gnsskit itself: ${error} (GNSSKIT_DEBUG=1 shows where)`);
  return EXIT_BUG;
}

/** Runs the program on the arguments after `gnsskit`, and returns its exit code. */
export function runProgram(
  args: readonly string[],
  streams: Terminal,
  commands: typeof COMMANDS = COMMANDS,
): Promise<number> {
  return withTerminal(streams, async () => {
    try {
      await createProgram(commands).parseAsync(args, { from: "user" });
    } catch (error) {
      setExitCode(report(error));
    }
  });
}
