import { checkFlag, describe } from "../../errors/checks.ts";
import type { TabulatedClock } from "../../orbits/tabulated/tabulated-clock.ts";
import { GAP_FACTOR, medianStep } from "../../orbits/tabulated/timeline.ts";
import { AbsoluteDate } from "../../time/absolute-date.ts";
import type { TimeScale } from "../../time/time-scale.ts";
import { MINUS, NINE, SPACE } from "../input/ascii.ts";
import { LineReader } from "../input/line-reader.ts";
import { clockFromSamples, inDateOrder } from "../input/merging.ts";
import { bySatelliteKey, readSatelliteKey, satelliteId, satelliteKey } from "../input/satellite-id.ts";
import type { FileInput } from "../input/source.ts";
import { wantedSystems } from "../input/systems.ts";
import type { ClockFile, ClockReadOptions } from "./types.ts";

interface Series {
  readonly dates: AbsoluteDate[];
  readonly offsets: number[];
}

const EPOCH_WIDTH = 26;
/** Where the epoch starts after a name of four characters, and after one of nine (version 3.04). */
const SHORT_NAME_END = 8;
const LONG_NAME_END = 13;
/** s: the usual spacing of clocks that a high-rate file gives less often. */
const LOW_RATE_STEP = 300;
const OTHER_RECORDS = ["AR", "CR", "DR", "MS"];

interface ClockHeader extends Pick<ClockFile, "version" | "timeScale" | "analysisCenter"> {
  /** The satellites of the PRN LIST. */
  readonly listed: readonly string[];
  /** When the last reference clock stops serving, where the header says. */
  readonly end: AbsoluteDate | undefined;
}

function readClockHeader(lines: LineReader): ClockHeader {
  lines.require("the header");
  const version = lines.toNumber(lines.words()[0], "the version");
  if (!(version >= 2 && version < 4)) {
    throw lines.error(`RINEX clock versions 2 and 3 are read, got ${version}`, "UNSUPPORTED_VERSION");
  }
  let timeScale = lines.timeScales.gps;
  let analysisCenter = "";
  const listed: string[] = [];
  let end: AbsoluteDate | undefined;
  const labelColumn = lines.startsWith("RINEX VERSION", 65) ? 65 : 60;
  lines.readHeader((label) => {
    if (label === "TIME SYSTEM ID" && !lines.isBlank(0, 60)) timeScale = lines.timeScale(lines.text(0, 60));
    else if (label === "ANALYSIS CENTER") analysisCenter = lines.text(0, 3);
    else if (label === "PRN LIST") listed.push(...(lines.text(0, labelColumn).match(/[A-Z]\d\d/g) ?? []));
    else if (label === "# OF CLK REF" && /[1-9]/.test(lines.text(33, labelColumn))) {
      lines.tolerate(label, () => {
        end = lines.date(33, labelColumn, timeScale);
      });
    }
  }, labelColumn);
  return { version, timeScale, analysisCenter, listed, end };
}

/** Reads the epochs of records. Most lines repeat the epoch of the line before, which is then not parsed again. */
class EpochCache {
  private readonly lines: LineReader;
  private readonly scale: TimeScale;
  private readonly text = new Uint8Array(EPOCH_WIDTH);
  private date: AbsoluteDate | undefined;

  constructor(lines: LineReader, scale: TimeScale) {
    this.lines = lines;
    this.scale = scale;
  }

  read(column: number): AbsoluteDate {
    const { lines, text } = this;
    const { bytes } = lines;
    const start = lines.offset + column;
    let same = 0;
    if (lines.length >= column + EPOCH_WIDTH) while (same < EPOCH_WIDTH && bytes[start + same] === text[same]) same++;
    if (same === EPOCH_WIDTH && this.date !== undefined) return this.date;
    const date = lines.date(column, column + EPOCH_WIDTH, this.scale);
    text.set(bytes.subarray(start, start + EPOCH_WIDTH));
    if (this.date === undefined || !date.equals(this.date)) this.date = date;
    return this.date;
  }
}

/** Where the epoch starts. The layout is taken from the line, as some producers keep the old one under version 3.04. */
function epochColumn(lines: LineReader): number {
  const hasShortName = lines.code(7) === SPACE && lines.code(8) !== SPACE && lines.code(12) === SPACE;
  return hasShortName ? SHORT_NAME_END : LONG_NAME_END;
}

/** The first value of a record. Producers differ by a column or two, so it is found by its blanks. */
function readOffset(lines: LineReader, from: number): number {
  const { bytes, offset, length } = lines;
  let start = from;
  while (start < length && bytes[offset + start] === SPACE) start++;
  let end = start;
  let exponent = -1;
  for (; end < length && bytes[offset + end] !== SPACE; end++) {
    const byte = bytes[offset + end];
    if (byte > NINE) exponent = end;
    else if (byte === MINUS && exponent >= 0 && end > exponent + 1) break;
  }
  // Without the whole exponent, a cut value would be wrong by orders of magnitude.
  if (exponent < 0 || end - exponent < 4) {
    throw lines.fieldError(start, Math.max(end, start + 19), "the clock offset", "a number of the form E19.12");
  }
  const value = lines.number(start, end, "the clock offset");
  if (Math.abs(value) > 1e9) throw lines.fieldError(start, end, "the clock offset", "within ±1e9 s");
  return value;
}

/** Gathers the records of the body. */
class ClockRecords {
  readonly satellites: (Series | undefined)[] = bySatelliteKey();
  readonly receivers = new Map<string, Series>();
  /** Of the satellite records, in the file's order. */
  readonly epochs: AbsoluteDate[] = [];
  private readonly lines: LineReader;
  private readonly wanted: readonly boolean[];
  private readonly wantsReceivers: boolean;
  private inLastEpoch = 0;
  private inEpochBefore = 0;
  /** Of any record. */
  private latest = AbsoluteDate.PAST_INFINITY;

  constructor(lines: LineReader, wanted: readonly boolean[], wantsReceivers: boolean) {
    this.lines = lines;
    this.wanted = wanted;
    this.wantsReceivers = wantsReceivers;
  }

  readAll(first: ClockHeader): void {
    const { lines } = this;
    let header = first;
    let cache = new EpochCache(lines, header.timeScale);
    while (lines.nextFilled()) {
      if (lines.startsWith("AS ") || OTHER_RECORDS.includes(lines.raw(0, 2))) {
        this.readRecord(cache);
      } else if (lines.line.includes("RINEX VERSION")) {
        // Files joined end to end.
        lines.unread();
        header = readClockHeader(lines);
        cache = new EpochCache(lines, header.timeScale);
      } else {
        throw lines.error(`a record must begin with AS, AR, CR, DR or MS, got ${describe(lines.line)}`);
      }
    }
    this.checkEnd(header);
  }

  /** The format has no closing line, so a cut between records shows only against the header and the earlier epochs. */
  private checkEnd({ listed, end, timeScale }: ClockHeader): void {
    const { lines, epochs, latest } = this;
    const step = epochs.length < 2 ? 0 : epochs[epochs.length - 1].durationFrom(epochs[epochs.length - 2]);
    const absent = listed.filter((id) => {
      const key = satelliteKey(id.charCodeAt(0), id.charCodeAt(1), id.charCodeAt(2));
      return this.wanted[Math.floor(key / 100)] && this.satellites[key] === undefined;
    });
    if (!latest.isFinite()) {
      lines.warn("TRUNCATED_FILE", "the file ends after its header");
    } else if (end !== undefined && end.durationFrom(latest) > Math.max(step, LOW_RATE_STEP) + 1) {
      const dates = `${latest.toString(timeScale)}, but the header says ${end.toString(timeScale)}`;
      lines.warn("TRUNCATED_FILE", `the file seems cut short: its last epoch is ${dates}`);
    } else if (epochs.length > 0 && step >= 0 && latest.durationFrom(epochs[epochs.length - 1]) > 0.99 * step) {
      lines.warn("POSSIBLY_TRUNCATED", "the last epoch has no satellites: the file may be cut short");
    } else if (absent.length > 0 && (epochs.length < 2 || this.inLastEpoch === 1)) {
      // Within the first epoch, or in a file that is sorted by satellite.
      lines.warn("POSSIBLY_TRUNCATED", `${absent[0]} is listed but has no record: the file may be cut short`);
    } else if (this.inLastEpoch < this.inEpochBefore) {
      const counts = `${this.inLastEpoch} satellites and the one before has ${this.inEpochBefore}`;
      lines.warn("POSSIBLY_TRUNCATED", `the last epoch has ${counts}: the file may be cut short`);
    }
  }

  private readRecord(cache: EpochCache): void {
    const { lines } = this;
    const column = epochColumn(lines);
    const date = cache.read(column);
    if (date !== this.latest && date.isAfter(this.latest)) this.latest = date;
    const countEnd = column + EPOCH_WIDTH + 3;
    const count = lines.integer(countEnd - 3, countEnd, "the number of values");
    if (count < 1 || count > 6) throw lines.fieldError(countEnd - 3, countEnd, "the number of values", "from 1 to 6");
    const series = lines.startsWith("AS") ? this.satelliteSeries(date) : this.receiverSeries(column);
    if (series !== undefined) {
      series.offsets.push(readOffset(lines, countEnd));
      series.dates.push(date);
    }
    if (count > 2) {
      lines.require("the second line of a record");
      if (lines.code(0) > NINE) throw lines.error(`the record before has ${count} values, but no second line`);
    }
    // A line that has all its exponents loses nothing by its missing line ending.
    if (!lines.terminated && (lines.line.match(/[ED][+-]\d\d/gi)?.length ?? 0) < (count > 2 ? count - 2 : count)) {
      lines.warnIfUnterminated();
    }
  }

  private satelliteSeries(date: AbsoluteDate): Series | undefined {
    if (this.inLastEpoch === 0 || date !== this.epochs[this.epochs.length - 1]) {
      this.epochs.push(date);
      this.inEpochBefore = this.inLastEpoch;
      this.inLastEpoch = 0;
    }
    this.inLastEpoch++;
    const key = readSatelliteKey(this.lines, 3);
    if (!this.wanted[Math.floor(key / 100)]) return undefined;
    this.satellites[key] ??= { dates: [], offsets: [] };
    return this.satellites[key];
  }

  private receiverSeries(nameEnd: number): Series | undefined {
    if (!this.wantsReceivers || !this.lines.startsWith("AR")) return undefined;
    const name = this.lines.text(3, nameEnd);
    if (!this.receivers.has(name)) this.receivers.set(name, { dates: [], offsets: [] });
    return this.receivers.get(name);
  }
}

/** Each clock has its own spacing, but a few stray samples must not make hours pass for one. */
function toClocks(series: Iterable<[string, Series]>, fileStep: number): Map<string, TabulatedClock> {
  const longestGap = GAP_FACTOR * Math.max(fileStep, LOW_RATE_STEP);
  const toClock = (name: string, { dates, offsets }: Series): TabulatedClock => {
    const clock = clockFromSamples(dates, offsets, { name });
    const isSparse = fileStep > 0 && clock.maxGap > longestGap;
    return isSparse ? clockFromSamples(dates, offsets, { name, maxGap: longestGap }) : clock;
  };
  const sorted = [...series].sort(([a], [b]) => (a < b ? -1 : 1));
  return new Map(sorted.map(([name, samples]) => [name, toClock(name, samples)]));
}

/** Reads the satellite and station clock offsets (s) of a RINEX clock file, versions 2.00 to 3.04. */
export function readClock(input: FileInput, options: ClockReadOptions = {}): ClockFile {
  const wanted = wantedSystems(options?.systems);
  const wantsReceivers = options?.receivers ?? true;
  checkFlag("receivers", wantsReceivers);
  const lines = new LineReader(input, "rinex-clock", options);
  const header = readClockHeader(lines);
  const records = new ClockRecords(lines, wanted, wantsReceivers);
  records.readAll(header);
  const epochs = inDateOrder(records.epochs, (date) => date);
  const step = medianStep(epochs);
  const named = records.satellites.flatMap((series, key): [string, Series][] =>
    series ? [[satelliteId(key), series]] : [],
  );
  return {
    version: header.version,
    timeScale: header.timeScale,
    analysisCenter: header.analysisCenter,
    epochs,
    satellites: toClocks(named, step),
    receivers: toClocks(records.receivers, step),
    warnings: lines.warnings,
  };
}
