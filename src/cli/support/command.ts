import type { Command } from "commander";

/**
 * Adds a command that has `--json`, and `examples` (whole command lines) at the end of its help. Chain its
 * arguments, options and async action on the result. Throw a `GnssKitError` for a user's mistake.
 */
export function addCommand(program: Command, name: string, description: string, examples: readonly string[]): Command {
  return program
    .command(name)
    .description(description)
    .option("--json", "print one JSON document, in SI units and radians")
    .addHelpText(
      "after",
      `\nExample${examples.length > 1 ? "s" : ""}:\n${examples.map((line) => `  ${line}`).join("\n")}`,
    );
}
