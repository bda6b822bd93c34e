import { checkInstance, describe, invalidArgument } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import type { PVCoordinates, PVCoordinatesProvider } from "../../frames/coordinates.ts";
import { DataContext } from "../../frames/data-context.ts";
import type { Frame } from "../../frames/frame.ts";
import { lastAtOrBelow } from "../../math/interpolation.ts";
import { AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import { glonassOrbit } from "./glonass-orbit.ts";
import { keplerianOrbit } from "./keplerian-orbit.ts";
import type { BroadcastRecord, BroadcastState } from "./records.ts";

/** Seconds before and after its date for which a record is used. Galileo's fits look forward from their date. */
const VALIDITY = {
  GPS: [7200, 7200],
  QZSS: [3600, 7200],
  GALILEO: [1800, 10_800],
  BEIDOU: [3600, 7200],
  GLONASS: [1800, 1800],
} as const;
/** s. Lets a signal that is received at the edge of a record's span be traced back to its emission. */
const TRAVEL_MARGIN = 1;
/** s. Far outside any record's validity, and it bounds the cost of a GLONASS integration. */
const LONGEST_EXTRAPOLATION = 604_800;

function checkRecord(record: BroadcastRecord): BroadcastRecord {
  if (!(record?.date instanceof AbsoluteDate && Object.hasOwn(VALIDITY, record.system))) {
    throw invalidArgument("record", "a BroadcastRecord", record);
  }
  return record;
}

/** Orbit and clock of one record at `date`, by its constellation's interface document. Good to a metre or two. */
export function broadcastState(record: BroadcastRecord, date: AbsoluteDate): BroadcastState {
  const elapsed = checkFiniteDate("date", date).durationFrom(checkRecord(record).date);
  if (Math.abs(elapsed) > LONGEST_EXTRAPOLATION) {
    throw new GnssKitError("OUT_OF_RANGE", `date must be within a week of the record's, ${record.date}, got ${date}`);
  }
  const { position, velocity, relativisticOffset } =
    record.system === "GLONASS" ? glonassOrbit(record, elapsed) : keplerianOrbit(record, elapsed);
  const age = date.durationFrom(record.clockDate);
  const { clock } = record;
  return { position, velocity, clockOffset: clock[0] + age * (clock[1] + age * clock[2]), relativisticOffset };
}

interface SatelliteRecords {
  readonly records: BroadcastRecord[];
  readonly seconds: number[];
}

/** Broadcast orbits and clocks of many satellites. Records may come in any order, from any number of files. */
export class BroadcastEphemeris {
  private readonly bySatellite: Map<string, SatelliteRecords> = new Map();

  /** Of several records with one satellite, date and message, the last is kept. */
  constructor(records: Iterable<BroadcastRecord>) {
    if (typeof records?.[Symbol.iterator] !== "function") throw invalidArgument("records", "an array", records);
    const distinct = new Map<string, BroadcastRecord>();
    for (const record of records) {
      distinct.set(`${checkRecord(record).satellite} ${record.date.seconds} ${record.message}`, record);
    }
    const sorted = [...distinct.values()].sort((a, b) => a.date.compareTo(b.date) || (a.message < b.message ? -1 : 1));
    for (const record of sorted) {
      const own = this.bySatellite.get(record.satellite) ?? { records: [], seconds: [] };
      own.records.push(record);
      own.seconds.push(record.date.seconds);
      this.bySatellite.set(record.satellite, own);
    }
  }

  getSatellites(): string[] {
    return [...this.bySatellite.keys()].sort();
  }

  /** One satellite's records, or everyone's, each satellite's in time order. */
  getRecords(satellite?: string): BroadcastRecord[] {
    return (satellite === undefined ? this.getSatellites() : [satellite]).flatMap(
      (id) => this.bySatellite.get(id)?.records ?? [],
    );
  }

  /** The valid record nearest to `date`, healthy or not. Galileo's latest comes first, and I/NAV before F/NAV. */
  findRecord(satellite: string, date: AbsoluteDate): BroadcastRecord | undefined {
    checkFiniteDate("date", date);
    if (typeof satellite !== "string") throw invalidArgument("satellite", "text such as G05", satellite);
    const own = this.bySatellite.get(satellite);
    if (own === undefined) return undefined;
    const { records, seconds } = own;
    const { system } = records[0];
    const [before, after] = VALIDITY[system];
    const index = lastAtOrBelow(seconds, date.seconds);
    const age = index < 0 ? Number.POSITIVE_INFINITY : date.durationFrom(records[index].date);
    const lead = index + 1 < records.length ? records[index + 1].date.durationFrom(date) : Number.POSITIVE_INFINITY;
    const past = age <= after + TRAVEL_MARGIN ? records[index] : undefined;
    if (lead > before + TRAVEL_MARGIN || (past !== undefined && (age < lead || system === "GALILEO"))) return past;
    return records[lastAtOrBelow(seconds, seconds[index + 1])];
  }

  /** The state from {@link findRecord}'s record. Throws `MISSING_DATA` or `OUT_OF_RANGE` where there is none. */
  getState(satellite: string, date: AbsoluteDate): BroadcastState {
    const record = this.findRecord(satellite, date);
    if (record !== undefined) return broadcastState(record, date);
    const { records } = this.recordsOf(satellite);
    const span = `${records[0].date.toString("GPS", 0)} to ${records[records.length - 1].date.toString("GPS", 0)}`;
    const message = `no broadcast record of ${satellite} is valid at ${date.toString("GPS")}: they date from ${span}`;
    throw new GnssKitError("OUT_OF_RANGE", message);
  }

  /** One satellite's motion in any frame. The constellations' own frames are within centimetres of the ITRF. */
  getProvider(satellite: string, context: DataContext = DataContext.DEFAULT): PVCoordinatesProvider {
    this.recordsOf(satellite);
    const { itrf } = checkInstance("context", context, DataContext);
    const getPVCoordinates = (date: AbsoluteDate, frame: Frame): PVCoordinates =>
      itrf.getTransformTo(frame, date).transformPVCoordinates(this.getState(satellite, date));
    return { getPVCoordinates, getPosition: (date, frame) => getPVCoordinates(date, frame).position };
  }

  private recordsOf(satellite: string): SatelliteRecords {
    const own = this.bySatellite.get(satellite);
    if (own !== undefined) return own;
    const known = this.getSatellites().join(", ") || "none";
    throw new GnssKitError("MISSING_DATA", `no broadcast record of ${describe(satellite)}: there are ${known}`);
  }
}
