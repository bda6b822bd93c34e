import type { Warning } from "../../errors/error.ts";
import type { GravityField } from "../../forces/gravity/gravity-field.ts";
import type { Sp3File } from "../../formats/sp3/types.ts";
import type { DataContext } from "../../frames/data-context.ts";
import type { Vector3D } from "../../math/vector.ts";
import type { NumericalPropagator } from "../../propagation/numerical-propagator.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";

/** Options of `fitOrbits`. */
export interface OrbitFitOptions {
  /** Without Earth orientation for the dates, fits are tens of metres off, and a warning says so. */
  readonly context?: DataContext;
  /** System letters and ids, such as `["G", "E11"]`. Default: every satellite. */
  readonly satellites?: readonly string[];
  /** Other positions, usually the next day's, to compare each fitted orbit with. */
  readonly against?: Sp3File;
  /** Default: EGM96, to degree 12 above 15 000 km from the centre, and to 36 below. */
  readonly gravityField?: GravityField;
  /** The 3D RMS (m) above which a fit is marked `poor-fit`. Default: 0.2. */
  readonly poorFitRms?: number;
  /** Called after each satellite. */
  readonly onProgress?: (progress: OrbitFitProgress) => void;
}

/** `done` of `total` satellites have been fitted, the last of them `satellite`. */
export interface OrbitFitProgress {
  readonly done: number;
  readonly total: number;
  readonly satellite: SatelliteFit;
}

/** A file's position minus the fitted one (m), in the orbit's radial, along-track and cross-track axes. */
export interface OrbitResidual {
  readonly date: AbsoluteDate;
  readonly radial: number;
  readonly alongTrack: number;
  readonly crossTrack: number;
}

/** A burn, estimated as an impulse. */
export interface FittedManeuver {
  readonly date: AbsoluteDate;
  /** m/s: radial, along-track and cross-track. */
  readonly deltaV: Vector3D;
}

/** The fit of one satellite. */
export interface SatelliteFit {
  readonly id: string;
  readonly status: "ok" | "poor-fit" | "failed";
  /** Why the status is not `ok`. */
  readonly reason: string | undefined;
  /** m, in three dimensions. Undefined if the fit failed. */
  readonly rms: number | undefined;
  /** The same against `against`, as far as the first maneuver flagged outside the arc. Undefined if there is nothing to compare with. */
  readonly predictionRms: number | undefined;
  readonly maneuvers: readonly FittedManeuver[];
  readonly residuals: readonly OrbitResidual[];
  readonly predictionResiduals: readonly OrbitResidual[];
  /** It holds the fitted state, in GCRF, and the forces with their fitted drivers. Undefined if the fit failed. */
  readonly propagator: NumericalPropagator | undefined;
  readonly warnings: readonly Warning[];
}

/** What `fitOrbits` gives. */
export interface OrbitFitResult {
  /** In order of id. */
  readonly satellites: readonly SatelliteFit[];
  /** About the job as a whole. Each satellite has its own too. */
  readonly warnings: readonly Warning[];
}
