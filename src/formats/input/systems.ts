import { invalidArgument } from "../../errors/checks.ts";
import type { ReadOptions } from "./source.ts";

/** Options of the readers whose files hold several constellations. */
export interface SatelliteReadOptions extends ReadOptions {
  /** Letters of the systems to read, such as `["G", "E"]`; the others are skipped, which is faster. Default: all. */
  readonly systems?: readonly string[];
}

/** Whether each system is wanted, by the place of its letter in the alphabet: a satellite's key divided by 100. */
export function wantedSystems(systems: readonly string[] | undefined): boolean[] {
  if (systems === undefined) return Array(26).fill(true);
  if (!Array.isArray(systems)) throw invalidArgument("systems", 'an array of letters such as ["G", "E"]', systems);
  for (const system of systems) {
    if (typeof system !== "string" || !/^[A-Z]$/.test(system)) {
      throw invalidArgument("a system", "one capital letter, such as G, R, E, C or J", system);
    }
  }
  return Array.from({ length: 26 }, (_, i) => systems.includes(String.fromCharCode(65 + i)));
}
