import type { Warning } from "../../errors/error.ts";
import type { KFSmootherStore } from "../../estimation/kalman/smoother-store.ts";
import type { ClockFile } from "../../formats/clock/types.ts";
import type { NavigationData } from "../../formats/navigation/navigation-data.ts";
import type { ObservationFile } from "../../formats/observations/types.ts";
import type { Sp3File } from "../../formats/sp3/types.ts";
import type { DataContext } from "../../frames/data-context.ts";
import type { GeodeticPoint } from "../../frames/geodetic-point.ts";
import type { Vector3D } from "../../math/vector.ts";
import type { AntennaCatalog } from "../../models/antenna/antenna-catalog.ts";
import type { IonosphericModel } from "../../models/ionosphere/ionospheric-model.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";

/** From precise orbits with code and phase, or from broadcast orbits with code. */
export type PositioningMethod = "ppp" | "single-point";

/** What positioning works from. `readPositioningFiles` makes one from files in any order. */
export interface PositioningData {
  readonly observations: ObservationFile;
  /** Needed for single point. */
  readonly navigation?: NavigationData;
  /** For single point. Default: the GPS coefficients in `navigation`. */
  readonly ionosphere?: IonosphericModel;
  /** Needed for PPP. */
  readonly orbits?: Sp3File;
  /** For PPP. Default: the clocks in `orbits`. */
  readonly clocks?: ClockFile;
  /** For PPP, which is a decimetre or so off without them. */
  readonly antennas?: AntennaCatalog;
  /** With Earth orientation, PPP applies the pole tide too. */
  readonly context?: DataContext;
  /** From reading the files. They are passed on to the result. */
  readonly warnings?: readonly Warning[];
}

/** Choices for single point and PPP. */
export interface PositioningOptions {
  /** Constellation letters. Default: all that the method can use, G and E for PPP, and C, J and R too for single point. */
  readonly systems?: readonly string[];
  /** Whether the antenna may move between epochs. Default: false. */
  readonly kinematic?: boolean;
  /** For PPP: gives every epoch the benefit of later data. Default: false. */
  readonly smooth?: boolean;
  /** Holds the smoother's records, about 15 kB for each epoch, in place of memory. */
  readonly smootherStore?: KFSmootherStore;
  /** rad. Default: 10°. */
  readonly elevationMask?: number;
  /** s: uses one epoch in each such span, and the rest only to find cycle slips. Default: every epoch. */
  readonly interval?: number;
  /** Whether each epoch keeps its `residuals`. Default: false. */
  readonly residuals?: boolean;
  /** Called after each epoch. */
  readonly onProgress?: (progress: PositioningProgress) => void;
}

/** `done` epochs have been read. `total` is an estimate from the header, if it allows one. */
export interface PositioningProgress {
  readonly done: number;
  readonly total: number | undefined;
}

/** A marker's position with its formal errors, which leave out those that last for hours. */
export interface PositionEstimate {
  /** m, Earth-fixed, in the frame of the orbits. PPP gives it free of tides, as the ITRF does. */
  readonly position: Vector3D;
  /** m, along x, y and z. */
  readonly sigma: Vector3D;
  /** m, along east, north and up. */
  readonly localSigma: Vector3D;
}

/** Observed minus computed for one satellite after the update, in metres. PPP's are ionosphere-free. */
export interface SatelliteResidual {
  readonly satellite: string;
  /** rad. */
  readonly azimuth: number;
  /** rad. */
  readonly elevation: number;
  readonly code: number;
  readonly codeRejected: boolean;
  /** Undefined in single point. */
  readonly phase: number | undefined;
  readonly phaseRejected: boolean;
}

/** The troposphere above the antenna, in metres. */
export interface TroposphereEstimate {
  /** Total, hydrostatic and wet. */
  readonly zenithDelay: number;
  readonly sigma: number;
  readonly northGradient: number;
  readonly eastGradient: number;
}

/** The solution at one epoch. That of a static PPP rests on all the epochs so far. */
export interface PositionEpoch extends PositionEstimate {
  readonly date: AbsoluteDate;
  /** s by which the receiver's clock is ahead, by constellation letter. */
  readonly clockOffsets: Readonly<Record<string, number>>;
  readonly satelliteCount: number;
  /** Undefined in single point. */
  readonly troposphere: TroposphereEstimate | undefined;
  /** Undefined unless asked for. */
  readonly residuals: readonly SatelliteResidual[] | undefined;
}

/** How the measurements of one kind fitted, going forward in time. */
export interface ResidualSummary {
  /** Measurements used. */
  readonly count: number;
  readonly rejected: number;
  /** m, of those used. */
  readonly rms: number;
}

/** A run's outcome. Its position is from all the data if static, and that of the last epoch if kinematic. */
export interface PositioningResult extends PositionEstimate {
  readonly method: PositioningMethod;
  readonly kinematic: boolean;
  readonly smoothed: boolean;
  readonly markerName: string;
  /** `position` on the WGS84 ellipsoid. */
  readonly point: GeodeticPoint;
  /** Those that were used, sorted. */
  readonly satellites: readonly string[];
  /** Those with a solution, in order. */
  readonly epochs: readonly PositionEpoch[];
  /** How many more epochs have none. */
  readonly skippedEpochs: number;
  readonly code: ResidualSummary;
  /** Undefined in single point. */
  readonly phase: ResidualSummary | undefined;
  /** How often an ambiguity in use was restarted. */
  readonly cycleSlips: number;
  readonly warnings: readonly Warning[];
}
