import { describe } from "../../errors/checks.ts";
import { DataContext } from "../../frames/data-context.ts";
import type { Frame } from "../../frames/frame.ts";
import { Vector3D } from "../../math/vector.ts";
import { TabulatedEphemeris } from "../../orbits/tabulated/tabulated-ephemeris.ts";
import { GAP_FACTOR, medianStep } from "../../orbits/tabulated/timeline.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { DAY } from "../../time/date-components.ts";
import type { TimeScale } from "../../time/time-scale.ts";
import { LineReader } from "../input/line-reader.ts";
import { clockFromSamples, inDateOrder } from "../input/merging.ts";
import { readSatelliteKey, satelliteId } from "../input/satellite-id.ts";
import type { FileInput } from "../input/source.ts";
import { type SatelliteReadOptions, wantedSystems } from "../input/systems.ts";
import { readSp3Header, type Sp3Declarations } from "./header.ts";
import type { Sp3File, Sp3Record, Sp3Satellite } from "./types.ts";

type OpenRecord = { -readonly [K in keyof Sp3Record]: Sp3Record[K] };

/** One satellite's data as it is read. */
interface Track {
  readonly records: OpenRecord[];
  readonly clockDates: AbsoluteDate[];
  readonly clockOffsets: number[];
  readonly jumps: AbsoluteDate[];
  lastDate: AbsoluteDate | undefined;
  /** A maneuver flagged on a record with no position passes to the next one that has. */
  maneuver: boolean;
}

const ABSENT_VALUE = 999_999;
/** No field of F14.6 can hold more. */
const LARGEST_VALUE = 1e8;

function readValue(lines: LineReader, start: number, field: string): number {
  const value = lines.number(start, start + 14, field);
  if (lines.length < start + 14 || Math.abs(value) > LARGEST_VALUE) {
    throw lines.fieldError(start, start + 14, field, "a number of the form F14.6");
  }
  return value;
}

/** The three components times `unit`, or undefined if all are zero or all nines, which means absent. */
function readVector(lines: LineReader, unit: number): Vector3D | undefined {
  const [x, y, z] = [readValue(lines, 4, "x"), readValue(lines, 18, "y"), readValue(lines, 32, "z")];
  const isAbsent = (x === 0 && y === 0 && z === 0) || Math.min(x, y, z) >= ABSENT_VALUE;
  return isAbsent ? undefined : new Vector3D(x * unit, y * unit, z * unit);
}

function readClockField(lines: LineReader, perSecond: number): number | undefined {
  if (lines.isBlank(46, 60)) return undefined;
  const value = readValue(lines, 46, "the clock");
  return Math.abs(value) >= ABSENT_VALUE ? undefined : value / perSecond;
}

function readPosition(lines: LineReader, track: Track, date: AbsoluteDate): void {
  const position = readVector(lines, 1000);
  const written = readClockField(lines, 1e6);
  const clock = position === undefined && written === 0 ? undefined : written;
  if (track.lastDate === date)
    lines.warn("DUPLICATE_RECORD", "the satellite comes twice in one epoch; the last is kept");
  track.lastDate = date;
  track.maneuver ||= lines.startsWith("M", 78);
  if (lines.startsWith("E", 74)) track.jumps.push(date);
  if (clock !== undefined) {
    track.clockDates.push(date);
    track.clockOffsets.push(clock);
  }
  if (position === undefined) return;
  const { maneuver } = track;
  const predicted = lines.startsWith("P", 79);
  track.records.push({ date, position, velocity: undefined, clock, clockRate: undefined, maneuver, predicted });
  track.maneuver = false;
}

function readVelocity(lines: LineReader, track: Track, date: AbsoluteDate): void {
  if (track.lastDate !== date) throw lines.error("a velocity record must follow the satellite's position record");
  const [velocity, clockRate] = [readVector(lines, 0.1), readClockField(lines, 1e10)];
  const record = track.records.at(-1);
  if (record?.date !== date) return;
  record.velocity = velocity;
  record.clockRate = clockRate;
}

/**
 * Laser-ranging products write midnight as hour 24 of the day that begins, and 31 December as day 0 of January.
 * The epoch before shows when that is meant.
 */
function readEpoch(lines: LineReader, scale: TimeScale, before: AbsoluteDate | undefined): AbsoluteDate {
  const words = lines.words(1, 32);
  const isDayZero = Number(words[2]) === 0;
  if (before === undefined || words.length !== 6 || !(isDayZero || words[3] === "24")) return lines.date(1, 32, scale);
  const [y, m, d, hour, minute, second] = words.map((word) => lines.toNumber(word, "the epoch"));
  const noon = lines.epoch(y, m, isDayZero ? 1 : d, 12, 0, 0, scale).shiftedBy(isDayZero ? -DAY : 0);
  const { year, month, day } = noon.getComponents(scale).date;
  const date = lines.epoch(year, month, day, hour === 24 && minute + second === 0 ? 0 : hour, minute, second, scale);
  if (!date.isAfter(before)) return lines.date(1, 32, scale);
  lines.warn("EPOCH_CARRIED", `the epoch ${describe(words.join(" "))} is read as ${date.toString(scale)}`);
  return date;
}

function readBody(lines: LineReader, declared: Sp3Declarations, wanted: readonly boolean[]): [AbsoluteDate[], Track[]] {
  const epochs: AbsoluteDate[] = [];
  const tracks: Track[] = [];
  let closed = false;
  let [inLastEpoch, inEpochBefore] = [0, 0];
  while (lines.nextFilled()) {
    const isPosition = lines.startsWith("P");
    if (closed) {
      if (lines.startsWith("#")) throw lines.error("a second SP3 file begins here; give the files separately");
      lines.warn("TRAILING_DATA", `text after EOF is ignored: ${describe(lines.line)}`);
    } else if (isPosition || lines.startsWith("V")) {
      const key = readSatelliteKey(lines, 1);
      if (lines.length > 80) throw lines.fieldError(80, lines.length, "the text after a record", "blank");
      inLastEpoch++;
      if (!wanted[Math.floor(key / 100)]) continue;
      if (tracks[key] === undefined) {
        const id = satelliteId(key);
        if (!declared.accuracies.has(id)) lines.warn("HEADER_MISMATCH", `${id} is not listed in the header`);
        tracks[key] = {
          records: [],
          clockDates: [],
          clockOffsets: [],
          jumps: [],
          lastDate: undefined,
          maneuver: false,
        };
      }
      (isPosition ? readPosition : readVelocity)(lines, tracks[key], epochs[epochs.length - 1]);
    } else if (lines.startsWith("*")) {
      const date = readEpoch(lines, declared.header.timeScale, epochs.at(-1));
      if (epochs.length > 0 && !date.isAfter(epochs[epochs.length - 1])) {
        lines.warn("EPOCH_ORDER", "the epoch is not after the one before; the records are sorted");
      }
      inEpochBefore = epochs.length === 0 ? declared.accuracies.size : inLastEpoch;
      inLastEpoch = 0;
      epochs.push(date);
    } else if (lines.startsWith("EOF")) {
      closed = true;
    } else if (!["EP", "EV", "/*"].some((start) => lines.startsWith(start))) {
      throw lines.error(`a record must begin with *, P, V, EP, EV or EOF, got ${describe(lines.line)}`);
    }
  }
  const counts = `the header declares ${declared.epochCount} epochs and the file has ${epochs.length}`;
  if (!closed && epochs.length < declared.epochCount) {
    lines.warn("TRUNCATED_FILE", `the file is cut short: ${counts}, and no EOF line`);
  } else if (!closed && inLastEpoch < inEpochBefore) {
    lines.warn(
      "TRUNCATED_FILE",
      `the file is cut short: its last epoch has ${inLastEpoch} of ${inEpochBefore} records`,
    );
  } else {
    if (!closed) lines.warn("POSSIBLY_TRUNCATED", "there is no EOF line: the file may be cut short");
    if (epochs.length !== declared.epochCount) lines.warn("HEADER_MISMATCH", counts);
  }
  return [epochs, tracks];
}

/** Some DORIS products give m/s in place of dm/s. The distance between positions shows which is meant. */
function hasMetresPerSecond(records: readonly Sp3Record[]): boolean {
  const pairs = records.slice(1, 10).map((next, i) => [records[i], next]);
  const isTenTimesSlow = ([{ date, position, velocity }, next]: Sp3Record[]): boolean => {
    const ratio = next.position.distance(position) / next.date.durationFrom(date) / (velocity?.getNorm() ?? 0);
    return ratio > 7 && ratio < 13;
  };
  return pairs.length > 0 && pairs.every(isTenTimesSlow);
}

function frameOf(coordinateSystem: string, context: DataContext): Frame {
  if (/^(GCRF|GCRS|ICRF)/i.test(coordinateSystem)) return context.gcrf;
  return /^(J2000|EME)/i.test(coordinateSystem) ? context.eme2000 : context.itrf;
}

/** Reads an SP3 orbit file, versions a to d, in SI units. Faults that real products have give warnings. */
export function readSp3(input: FileInput, options: SatelliteReadOptions = {}): Sp3File {
  const wanted = wantedSystems(options?.systems);
  const lines = new LineReader(input, "sp3", options);
  const declared = readSp3Header(lines);
  const [written, tracks] = readBody(lines, declared, wanted);
  const epochs = inDateOrder(written, (date) => date);
  const frame = frameOf(declared.header.coordinateSystem, options.context ?? DataContext.DEFAULT);
  const interval = medianStep(epochs) || declared.header.interval;
  const maxGap = interval > 0 ? GAP_FACTOR * interval : undefined;
  const satellites = new Map<string, Sp3Satellite>();
  tracks.forEach((track, key) => {
    if (track.records.length + track.clockDates.length === 0) return;
    const id = satelliteId(key);
    const records = inDateOrder(track.records, ({ date }) => date);
    if (hasMetresPerSecond(records)) {
      lines.warn("VELOCITY_UNIT", `the velocities of ${id} are written in m/s, not dm/s, and are read as such`);
      for (const record of records) record.velocity = record.velocity?.scalarMultiply(10);
    }
    satellites.set(id, {
      id,
      accuracy: declared.accuracies.get(id),
      records,
      ephemeris: new TabulatedEphemeris(records, frame, { name: id, maxGap }),
      clock: clockFromSamples(track.clockDates, track.clockOffsets, { name: id, maxGap, jumps: track.jumps }),
    });
  });
  return { ...declared.header, interval, frame, epochs, satellites, warnings: lines.warnings };
}
