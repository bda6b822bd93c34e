import type { Command } from "commander";
import { register as delay } from "./delay.ts";
import { register as fit } from "./fit.ts";
import { register as inspect } from "./inspect.ts";
import { register as ppp } from "./ppp.ts";
import { register as time } from "./time.ts";

/** The `register` function of each command, in the order of the help. A new command adds itself here. */
export const COMMANDS: readonly ((program: Command) => void)[] = [time, delay, fit, ppp, inspect];
