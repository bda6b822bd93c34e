import { Vector3D } from "../../math/vector.ts";
import { SIGNAL_FREQUENCIES } from "../../models/ionosphere/frequencies.ts";
import { isBeidouGeostationary } from "../../orbits/broadcast/keplerian-orbit.ts";
import type { GlonassBroadcastRecord, KeplerianBroadcastRecord } from "../../orbits/broadcast/records.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { GNSSDate, WEEK } from "../../time/gnss-date.ts";

/** The numbers of a record in the file's order, by name. A name that ends in `?` may be blank, which means 0. */
export type RecordLayout = readonly (readonly string[])[];
export type RecordValues = Readonly<Record<string, number>>;

/** RINEX 3.05, tables A6, A8, A12 and A14, which differ only in the meaning of `sources` and the delays. */
export const KEPLERIAN_LAYOUT: RecordLayout = [
  ["af0", "af1", "af2?"],
  ["IODE?", "Crs", "deltaN", "M0"],
  ["Cuc", "e", "Cus", "sqrtA"],
  ["toe", "Cic", "OMEGA0", "Cis"],
  ["i0", "Crc", "omega", "OMEGADOT"],
  ["IDOT", "sources?", "week?"],
  ["accuracy?", "health?", "delay1?", "delay2?"],
  ["transmission?"],
];

/** RINEX 3.05, table A10. The line that version 3.05 adds is not used. */
export const GLONASS_LAYOUT: RecordLayout = [
  ["minusTau", "gamma", "frameTime?"],
  ["X", "VX", "AX", "health?"],
  ["Y", "VY", "AY", "channel?"],
  ["Z", "VZ", "AZ", "age?"],
];

const GALILEO_FNAV_SOURCE = 0b10;
const GALILEO_E5A_CLOCK = 0b1_0000_0000;
/** The other health bits of QZSS are for single signals, one of which is always off. */
const QZSS_L1_HEALTH = 0b10_0000;

function delayRatio(signal: "L2" | "E5a" | "E5b"): number {
  return (SIGNAL_FREQUENCIES.L1 / SIGNAL_FREQUENCIES[signal]) ** 2;
}

/** `delay1` is BGD(E1, E5a) and `delay2` BGD(E1, E5b); the clock is that of E1 with E5a in F/NAV, else with E5b. */
function galileoDelays({ delay1, delay2 }: RecordValues, isFnav: boolean): Record<number, number> {
  const e1 = isFnav ? delay1 : delay2;
  const delays = { 1: e1, 5: e1 + (delayRatio("E5a") - 1) * delay1 };
  return isFnav ? delays : { ...delays, 7: delayRatio("E5b") * delay2 };
}

function signalsOf(
  system: KeplerianBroadcastRecord["system"],
  values: RecordValues,
  declared: string | undefined,
): Pick<KeplerianBroadcastRecord, "message" | "groupDelays"> {
  const { delay1, delay2 } = values;
  if (system === "GALILEO") {
    const bySource = (values.sources & (GALILEO_FNAV_SOURCE | GALILEO_E5A_CLOCK)) !== 0;
    const isFnav = declared === undefined ? bySource : declared === "FNAV";
    return { message: isFnav ? "FNAV" : "INAV", groupDelays: galileoDelays(values, isFnav) };
  }
  if (system === "BEIDOU") {
    const message = isBeidouGeostationary(system, values.i0) ? "D2" : "D1";
    return { message, groupDelays: { 2: delay1, 6: 0, 7: delay2 } };
  }
  return { message: "LNAV", groupDelays: { 1: delay1, 2: delayRatio("L2") * delay1 } };
}

/** Whether the numbers lie within what the messages can carry, with room to spare. Receivers do log noise. */
function isPlausibleKeplerian(values: RecordValues): boolean {
  const { sqrtA, e, toe } = values;
  const below = (limit: number, ...names: string[]): boolean => names.every((name) => Math.abs(values[name]) < limit);
  return (
    sqrtA > 2500 &&
    sqrtA < 8200 &&
    e >= 0 &&
    e <= 0.5 &&
    toe >= 0 &&
    toe <= WEEK &&
    below(7, "M0", "OMEGA0", "i0", "omega") &&
    below(1e4, "Crs", "Crc") &&
    below(1, "af0") &&
    below(1e-3, "af1", "af2", "Cuc", "Cus", "Cic", "Cis", "deltaN", "IDOT", "OMEGADOT", "delay1")
  );
}

/** Undefined if the numbers describe no navigation satellite. `declared` is the message type, in RINEX 4. */
export function keplerianRecord(
  satellite: string,
  system: KeplerianBroadcastRecord["system"],
  clockDate: AbsoluteDate,
  values: RecordValues,
  declared: string | undefined,
): KeplerianBroadcastRecord | undefined {
  if (!isPlausibleKeplerian(values)) return undefined;
  return {
    satellite,
    system,
    ...signalsOf(system, values, declared),
    // Writers disagree on the week: rolled over, on another count, or that of the transmission. The epoch is sure.
    date: GNSSDate.fromSecondsInWeek(values.toe % WEEK, system, clockDate).getDate(),
    clockDate,
    clock: [values.af0, values.af1, values.af2],
    healthy: (system === "QZSS" ? values.health & QZSS_L1_HEALTH : values.health) === 0,
    issueOfData: values.IODE,
    accuracy: values.accuracy,
    sqrtA: values.sqrtA,
    e: values.e,
    i0: values.i0,
    omega0: values.OMEGA0,
    omega: values.omega,
    m0: values.M0,
    deltaN: values.deltaN,
    iDot: values.IDOT,
    omegaDot: values.OMEGADOT,
    cuc: values.Cuc,
    cus: values.Cus,
    crc: values.Crc,
    crs: values.Crs,
    cic: values.Cic,
    cis: values.Cis,
  };
}

/** Undefined if the numbers describe no navigation satellite. */
export function glonassRecord(
  satellite: string,
  date: AbsoluteDate,
  values: RecordValues,
): GlonassBroadcastRecord | undefined {
  const size = (prefix: string): number => Math.hypot(values[`${prefix}X`], values[`${prefix}Y`], values[`${prefix}Z`]);
  const metres = (prefix: string): Vector3D =>
    new Vector3D(values[`${prefix}X`], values[`${prefix}Y`], values[`${prefix}Z`]).scalarMultiply(1000);
  // Some writers give a negative channel as an unsigned byte.
  const channel = values.channel > 128 ? values.channel - 256 : values.channel;
  const isOrbit = size("") > 1e4 && size("") < 5e4 && size("V") < 10 && size("A") < 1e-4;
  const isClock = Math.abs(values.minusTau) < 1 && Math.abs(values.gamma) < 1e-3;
  if (!(isOrbit && isClock && Number.isInteger(channel) && channel >= -7 && channel <= 24)) return undefined;
  return {
    satellite,
    system: "GLONASS",
    message: "FDMA",
    date,
    clockDate: date,
    clock: [values.minusTau, values.gamma, 0],
    groupDelays: { 1: 0, 2: 0 },
    healthy: values.health === 0,
    channel,
    position: metres(""),
    velocity: metres("V"),
    acceleration: metres("A"),
  };
}
