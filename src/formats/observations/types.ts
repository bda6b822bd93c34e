import type { Warning } from "../../errors/error.ts";
import type { Vector3D } from "../../math/vector.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { TimeScale } from "../../time/time-scale.ts";
import type { SatelliteObservations } from "./satellite-observations.ts";

/** The header of a RINEX observation file. Text that the file lacks is empty. */
export interface ObservationHeader {
  /** Such as 3.04. */
  readonly version: number;
  /** Whether the file is compact (Hatanaka) RINEX. */
  readonly compact: boolean;
  /** The letter of the file's one system, or `M` for mixed. */
  readonly system: string;
  /** The scale in which the epochs are written. */
  readonly timeScale: TimeScale;
  readonly markerName: string;
  readonly markerNumber: string;
  readonly markerType: string;
  readonly observer: string;
  readonly agency: string;
  readonly receiverNumber: string;
  readonly receiverType: string;
  readonly receiverVersion: string;
  readonly antennaNumber: string;
  /** The model without its radome, such as `TRM59800.00`. */
  readonly antennaType: string;
  /** Such as `SCIS` or `NONE`. */
  readonly radome: string;
  /** m: from the marker to the antenna's reference point. */
  readonly antennaOffset: { readonly up: number; readonly east: number; readonly north: number };
  /** m, Earth-fixed, and often a metre or more off. Undefined if absent or zero. */
  readonly approximatePosition: Vector3D | undefined;
  /** The observation types by system letter: `C1C` from version 3 on; `C1`, for every system alike, in version 2. */
  readonly types: ReadonlyMap<string, readonly string[]>;
  /** s between epochs. */
  readonly interval: number | undefined;
  readonly firstEpoch: AbsoluteDate | undefined;
  readonly lastEpoch: AbsoluteDate | undefined;
  /** Whether epochs, code and phase are already corrected by the epochs' `clockOffset`. */
  readonly clockOffsetApplied: boolean;
  /** The frequency channel, −7 to 6, by satellite id. */
  readonly glonassChannels: ReadonlyMap<string, number>;
  readonly comments: readonly string[];
}

/** The observations of one instant. */
export interface ObservationEpoch {
  readonly kind: "observations";
  /** By the receiver's clock. */
  readonly date: AbsoluteDate;
  /** Whether the power failed since the epoch before, so that every phase may have slipped. */
  readonly powerFailure: boolean;
  /** s: the receiver's own estimate of its clock offset. */
  readonly clockOffset: number | undefined;
  readonly satellites: readonly SatelliteObservations[];
  /** The header in force. It is a new object after each event that has header lines other than comments. */
  readonly header: ObservationHeader;
}

/** A record that interrupts the observations: RINEX epoch flags 2 to 6, in this order. */
export interface ObservationEvent {
  readonly kind: "antenna-moving" | "new-site" | "header" | "external-event" | "cycle-slips";
  readonly date: AbsoluteDate | undefined;
  /** The lines that follow the event's own, as written. */
  readonly lines: readonly string[];
  /** The header in force after the event. */
  readonly header: ObservationHeader;
}

/**
 * An observation file whose header has been read. Each iteration reads the body afresh, in constant memory;
 * input from a one-pass iterator can be iterated once.
 */
export interface ObservationFile {
  readonly header: ObservationHeader;
  /** Complete once an iteration has reached the end. */
  readonly warnings: readonly Warning[];
  /** The epochs with observations, in the file's order. */
  epochs(): IterableIterator<ObservationEpoch>;
  /** The epochs and the events between them. */
  records(): IterableIterator<ObservationEpoch | ObservationEvent>;
}
