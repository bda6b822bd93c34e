import type { Warning } from "../../errors/error.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";

/** The instant that a range's date marks. The first three belong to two-way ranges, the others to one-way ranges. */
export type CrdEpochEvent =
  | "ground-receive"
  | "bounce"
  | "ground-transmit"
  | "spacecraft-receive"
  | "spacecraft-transmit"
  | "uplink"
  | "downlink";

/** A normal point or a single shot. */
export interface CrdRange {
  readonly date: AbsoluteDate;
  readonly epochEvent: CrdEpochEvent;
  /** s: the whole round trip, for a two-way range. */
  readonly timeOfFlight: number;
  /** m, as transmitted. Undefined if the range names no configuration of the file. */
  readonly wavelength: number | undefined;
  /** Whether the station flagged this shot as noise. */
  readonly isNoise: boolean;
  /** The shots in a normal point. */
  readonly shots: number | undefined;
  /** s, the scatter of those shots' times of flight. */
  readonly rms: number | undefined;
}

/** The weather at a laser station. */
export interface CrdWeather {
  readonly date: AbsoluteDate;
  /** Pa. */
  readonly pressure: number;
  /** K. */
  readonly temperature: number;
  /** From 0 to 1. */
  readonly relativeHumidity: number;
}

/** One station's session on one target. */
export interface CrdPass {
  /** The four digits of the pad, as in SINEX. */
  readonly station: string;
  readonly stationName: string;
  /** Pad, system and occupation, as eight digits: the CDP-SOD of the ILRS eccentricity file. */
  readonly occupation: string;
  readonly target: string;
  /** The ILRS number, made from the COSPAR one. */
  readonly targetId: string;
  readonly dataType: "full-rate" | "normal-point" | "sampled-engineering";
  readonly start: AbsoluteDate;
  readonly end: AbsoluteDate | undefined;
  readonly rangeType: "none" | "one-way" | "two-way" | "receive-times" | "mixed";
  /** The corrections that the station has already made to the times of flight. */
  readonly applied: { readonly troposphere: boolean; readonly centerOfMass: boolean; readonly stationDelay: boolean };
  readonly quality: "good" | "suspect" | "poor";
  readonly ranges: readonly CrdRange[];
  /** In time order. */
  readonly weather: readonly CrdWeather[];
}

/** The contents of an ILRS Consolidated Laser Ranging Data file. */
export interface CrdFile {
  /** Of the first header: 1 or 2. */
  readonly version: number;
  readonly passes: readonly CrdPass[];
  readonly warnings: readonly Warning[];
}
