import { describe, invalidArgument } from "../../errors/checks.ts";
import type { TabulatedClock } from "../../orbits/tabulated/tabulated-clock.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { TimeScale } from "../../time/time-scale.ts";
import { LineReader } from "../input/line-reader.ts";
import { clockFromSamples, inDateOrder } from "../input/merging.ts";
import { readSatelliteKey, satelliteId } from "../input/satellite-id.ts";
import type { FileInput } from "../input/source.ts";
import { wantedSystems } from "../input/systems.ts";
import type { ClockFile, ClockReadOptions } from "./types.ts";

interface Series {
  readonly dates: AbsoluteDate[];
  readonly offsets: number[];
}

const SPACE = 32;
const EPOCH_WIDTH = 26;
/** Where the epoch starts after a name of four characters, and after one of nine (version 3.04). */
const SHORT_NAME_END = 8;
const LONG_NAME_END = 13;
const OTHER_RECORDS = ["AR", "CR", "DR", "MS"];

function readClockHeader(lines: LineReader): Pick<ClockFile, "version" | "timeScale" | "analysisCenter"> {
  lines.require("the header");
  const version = lines.toNumber(lines.words()[0], "the version");
  if (!(version >= 2 && version < 4)) {
    throw lines.error(`RINEX clock versions 2 and 3 are read, got ${version}`, "UNSUPPORTED_VERSION");
  }
  let timeScale = lines.timeScales.gps;
  let analysisCenter = "";
  const labelColumn = lines.startsWith("RINEX VERSION", 65) ? 65 : 60;
  lines.readHeader((label) => {
    if (label === "TIME SYSTEM ID" && !lines.isBlank(0, 60)) timeScale = lines.timeScale(lines.text(0, 60));
    else if (label === "ANALYSIS CENTER") analysisCenter = lines.text(0, 3);
  }, labelColumn);
  return { version, timeScale, analysisCenter };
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
    if (byte > 57) exponent = end;
    else if (byte === 45 && exponent >= 0 && end > exponent + 1) break;
  }
  // Without the whole exponent, a cut value would be wrong by orders of magnitude.
  if (exponent < 0 || end - exponent < 4) {
    throw lines.fieldError(start, Math.max(end, start + 19), "the clock offset", "a number of the form E19.12");
  }
  const value = lines.number(start, end, "the clock offset");
  if (Math.abs(value) > 1e9) throw lines.fieldError(start, end, "the clock offset", "within ±1e9 s");
  return value;
}

function toClocks(series: Iterable<[string, Series]>): Map<string, TabulatedClock> {
  const sorted = [...series].sort(([a], [b]) => (a < b ? -1 : 1));
  return new Map(sorted.map(([name, { dates, offsets }]) => [name, clockFromSamples(dates, offsets, { name })]));
}

/** Reads the satellite and station clock offsets (s) of a RINEX clock file, versions 2.00 to 3.04. */
export function readClock(input: FileInput, options: ClockReadOptions = {}): ClockFile {
  const wanted = wantedSystems(options?.systems);
  const wantsReceivers = options?.receivers ?? true;
  if (typeof wantsReceivers !== "boolean") throw invalidArgument("receivers", "true or false", wantsReceivers);
  const lines = new LineReader(input, "rinex-clock", options);
  const header = readClockHeader(lines);
  const cache = new EpochCache(lines, header.timeScale);
  const satellites: Series[] = [];
  const receivers = new Map<string, Series>();
  const epochs: AbsoluteDate[] = [];
  let [records, inLastEpoch, inEpochBefore] = [0, 0, 0];
  for (; lines.nextFilled(); records++) {
    const isSatellite = lines.startsWith("AS ");
    if (!isSatellite && !OTHER_RECORDS.some((type) => lines.startsWith(type))) {
      throw lines.error(`a record must begin with AS, AR, CR, DR or MS, got ${describe(lines.line)}`);
    }
    const column = epochColumn(lines);
    const date = cache.read(column);
    const countEnd = column + EPOCH_WIDTH + 3;
    const count = lines.integer(countEnd - 3, countEnd, "the number of values");
    if (count < 1 || count > 6) throw lines.fieldError(countEnd - 3, countEnd, "the number of values", "from 1 to 6");
    let series: Series | undefined;
    if (isSatellite) {
      if (date !== epochs[epochs.length - 1]) {
        epochs.push(date);
        inEpochBefore = inLastEpoch;
        inLastEpoch = 0;
      }
      inLastEpoch++;
      const key = readSatelliteKey(lines, 3);
      if (wanted[Math.floor(key / 100)]) series = satellites[key] ??= { dates: [], offsets: [] };
    } else if (wantsReceivers && lines.startsWith("AR")) {
      const name = lines.text(3, column);
      series = receivers.get(name) ?? { dates: [], offsets: [] };
      receivers.set(name, series);
    }
    if (series !== undefined) {
      series.offsets.push(readOffset(lines, countEnd));
      series.dates.push(date);
    }
    if (count > 2) lines.require("the second line of a record");
    // A line that stops after a whole exponent loses nothing by its missing line ending.
    if (!lines.terminated && !/[ED][+-]\d\d$/i.test(lines.line)) lines.warnIfUnterminated();
  }
  if (records === 0) lines.warn("TRUNCATED_FILE", "the file ends after its header");
  if (inLastEpoch < inEpochBefore) {
    const counts = `${inLastEpoch} satellites and the one before has ${inEpochBefore}`;
    lines.warn("SHORT_LAST_EPOCH", `the last epoch has ${counts}: the file may be cut short`);
  }
  return {
    ...header,
    epochs: inDateOrder(epochs, (date) => date),
    satellites: toClocks(satellites.flatMap((series, key): [string, Series][] => [[satelliteId(key), series]])),
    receivers: toClocks(receivers),
    warnings: lines.warnings,
  };
}
