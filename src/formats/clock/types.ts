import type { Warning } from "../../errors/error.ts";
import type { TabulatedClock } from "../../orbits/tabulated/tabulated-clock.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { TimeScale } from "../../time/time-scale.ts";
import type { SatelliteReadOptions } from "../input/systems.ts";

/** Options of `readClock`. */
export interface ClockReadOptions extends SatelliteReadOptions {
  /** Whether to read the stations' clocks too. Default: true. */
  readonly receivers?: boolean;
}

/** The contents of one RINEX clock file, or of several merged. */
export interface ClockFile {
  /** Such as 3.04. */
  readonly version: number;
  /** The scale in which the epochs are written. */
  readonly timeScale: TimeScale;
  /** Three letters, such as `COD`; empty if the header has none. */
  readonly analysisCenter: string;
  /** The epochs with a satellite clock, in order, each once. */
  readonly epochs: readonly AbsoluteDate[];
  /** The AS records, by satellite id. */
  readonly satellites: ReadonlyMap<string, TabulatedClock>;
  /** The AR records, by station name. */
  readonly receivers: ReadonlyMap<string, TabulatedClock>;
  readonly warnings: readonly Warning[];
}
