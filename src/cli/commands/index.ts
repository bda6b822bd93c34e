import type { Command } from "commander";

/** The `register` function of each command, in the order of the help. A new command adds itself here. */
export const COMMANDS: readonly ((program: Command) => void)[] = [];
