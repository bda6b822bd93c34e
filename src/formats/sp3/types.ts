import type { Warning } from "../../errors/error.ts";
import type { Frame } from "../../frames/frame.ts";
import type { Vector3D } from "../../math/vector.ts";
import type { TabulatedClock } from "../../orbits/tabulated/tabulated-clock.ts";
import type { TabulatedEphemeris } from "../../orbits/tabulated/tabulated-ephemeris.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { TimeScale } from "../../time/time-scale.ts";

/** A satellite at one epoch of an SP3 file. */
export interface Sp3Record {
  readonly date: AbsoluteDate;
  /** m, of the centre of mass in precise products. */
  readonly position: Vector3D;
  /** m/s. */
  readonly velocity: Vector3D | undefined;
  /** s. */
  readonly clock: number | undefined;
  /** s/s. */
  readonly clockRate: number | undefined;
  /** Whether the satellite maneuvered since the epoch before. */
  readonly maneuver: boolean;
  /** Whether the position is a prediction. */
  readonly predicted: boolean;
}

/** All that an SP3 file has on one satellite. */
export interface Sp3Satellite {
  /** Such as `G05`. */
  readonly id: string;
  /** m: the header's standard deviation of the orbit, if it gives one. */
  readonly accuracy: number | undefined;
  /** The epochs at which it has a position, in order. */
  readonly records: readonly Sp3Record[];
  readonly ephemeris: TabulatedEphemeris;
  /** It covers no date if the file has no clocks for the satellite. */
  readonly clock: TabulatedClock;
}

/** The header of an SP3 file. */
export interface Sp3Header {
  /** `a` to `d`. */
  readonly version: string;
  /** The scale in which the epochs are written. */
  readonly timeScale: TimeScale;
  /** Such as `IGS20`. */
  readonly coordinateSystem: string;
  /** Such as `FIT`. */
  readonly orbitType: string;
  readonly dataUsed: string;
  readonly agency: string;
  /** s between epochs. */
  readonly interval: number;
  readonly comments: readonly string[];
}

/** The contents of one SP3 file, or of several merged. */
export interface Sp3File extends Sp3Header {
  /** The context's ITRF, unless `coordinateSystem` names an inertial frame. */
  readonly frame: Frame;
  /** In order, each once. */
  readonly epochs: readonly AbsoluteDate[];
  /** By id, in order: those with at least one position or clock. */
  readonly satellites: ReadonlyMap<string, Sp3Satellite>;
  readonly warnings: readonly Warning[];
}
