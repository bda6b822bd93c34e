import type { Vector3D } from "../../math/vector.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";

/** What every broadcast orbit and clock record holds. */
export interface BroadcastRecordBase {
  /** Such as `G05`. */
  readonly satellite: string;
  /** The orbit's reference date, t_oe or t_b. */
  readonly date: AbsoluteDate;
  /** The clock's reference date. */
  readonly clockDate: AbsoluteDate;
  /** Offset (s), drift (s/s) and quadratic term (s/s²) of the clock at `clockDate`. */
  readonly clock: readonly [number, number, number];
  /** Seconds by which code leaves late, against the broadcast clock, by RINEX band number. */
  readonly groupDelays: Readonly<Partial<Record<number, number>>>;
  readonly healthy: boolean;
}

/** A GPS, Galileo, BeiDou or QZSS record: elements with rates and harmonic terms, in metres, radians and seconds. */
export interface KeplerianBroadcastRecord extends BroadcastRecordBase {
  readonly system: "GPS" | "GALILEO" | "BEIDOU" | "QZSS";
  readonly message: "LNAV" | "INAV" | "FNAV" | "D1" | "D2";
  readonly issueOfData: number;
  /** m, the announced range accuracy. */
  readonly accuracy: number;
  readonly sqrtA: number;
  readonly e: number;
  readonly i0: number;
  /** Longitude of the ascending node at the start of the week. */
  readonly omega0: number;
  /** Argument of perigee. */
  readonly omega: number;
  readonly m0: number;
  readonly deltaN: number;
  readonly iDot: number;
  readonly omegaDot: number;
  readonly cuc: number;
  readonly cus: number;
  readonly crc: number;
  readonly crs: number;
  readonly cic: number;
  readonly cis: number;
}

/** A GLONASS record: an Earth-fixed state in metres and seconds. */
export interface GlonassBroadcastRecord extends BroadcastRecordBase {
  readonly system: "GLONASS";
  readonly message: "FDMA";
  /** The frequency channel, from −7 to 6 (up to 24 before 2005). */
  readonly channel: number;
  readonly position: Vector3D;
  readonly velocity: Vector3D;
  /** Due to the Sun and Moon. */
  readonly acceleration: Vector3D;
}

/** One satellite's orbit and clock from one navigation message. */
export type BroadcastRecord = KeplerianBroadcastRecord | GlonassBroadcastRecord;

/** A satellite's antenna and clock as a record gives them. */
export interface BroadcastState {
  /** m, Earth-fixed. */
  readonly position: Vector3D;
  /** m/s, Earth-fixed. */
  readonly velocity: Vector3D;
  /** s ahead of the constellation's time, with no periodic relativistic term (but GLONASS's has it built in). */
  readonly clockOffset: number;
  /** s, the periodic relativistic term that the interface document adds to `clockOffset`: 0 for GLONASS. */
  readonly relativisticOffset: number;
}
