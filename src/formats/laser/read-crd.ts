import { describe } from "../../errors/checks.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { DAY } from "../../time/date-components.ts";
import { LineReader } from "../input/line-reader.ts";
import type { FileInput, ReadOptions } from "../input/source.ts";
import type { CrdEpochEvent, CrdFile, CrdPass, CrdRange, CrdWeather } from "./crd-types.ts";

const DATA_TYPES: readonly CrdPass["dataType"][] = ["full-rate", "normal-point", "sampled-engineering"];
const RANGE_TYPES: readonly CrdPass["rangeType"][] = ["none", "one-way", "two-way", "receive-times", "mixed"];
const QUALITIES: readonly CrdPass["quality"][] = ["good", "suspect", "poor"];
const FLAGS: readonly boolean[] = [false, true];
const EPOCH_EVENTS: readonly CrdEpochEvent[] = [
  "ground-receive",
  "bounce",
  "ground-transmit",
  "spacecraft-receive",
  "spacecraft-transmit",
  "uplink",
  "downlink",
];
/** UTC as kept by the USNO, by GPS and by the BIPM. */
const UTC_SCALES: readonly number[] = [3, 4, 7];
/** Comments, predictions, equipment, supplements, angles, calibrations, statistics and users' own records. */
const SKIPPED = /^(00|h5|c[1-7]|12|21|30|4[0-2]|50|60|9\d)$/;

type Station = Pick<CrdPass, "station" | "stationName" | "occupation">;
type Target = Pick<CrdPass, "target" | "targetId">;

interface OpenPass extends CrdPass {
  readonly ranges: CrdRange[];
  readonly weather: CrdWeather[];
}

class CrdReader {
  private readonly lines: LineReader;
  private readonly passes: CrdPass[] = [];
  /** By the name of a system configuration. It lasts until the next station header. */
  private readonly wavelengths: Map<string, number> = new Map();
  private version: number | undefined = undefined;
  private station: Station | undefined = undefined;
  private target: Target | undefined = undefined;
  private pass: OpenPass | undefined = undefined;
  /** The starts of the day before the pass's first, of that day, and of the day after. */
  private midnights: readonly AbsoluteDate[] = [];

  constructor(lines: LineReader) {
    this.lines = lines;
  }

  read(): CrdFile {
    const { lines } = this;
    let last = "";
    while (lines.nextFilled()) {
      const words = lines.words();
      if (words.length === 0 || words[0].startsWith("00")) continue;
      last = words[0].toLowerCase();
      this.readRecord(last, words);
    }
    if (this.pass !== undefined) throw lines.error("the file ends inside a pass, with no H8", "TRUNCATED_FILE");
    if (this.passes.length === 0 && last !== "h9") throw lines.error("the file ends before a pass", "TRUNCATED_FILE");
    if (this.version === undefined) throw lines.error("the file has no H1 record");
    if (last !== "h9") lines.warn("POSSIBLY_TRUNCATED", "there is no closing H9 record: the file may be cut short");
    return { version: this.version, passes: this.passes, warnings: lines.warnings };
  }

  private readRecord(type: string, words: readonly string[]): void {
    const { lines } = this;
    if (this.pass !== undefined && /^h[1-49]$/.test(type)) {
      lines.warn("MISSING_END", "the pass before this line has no H8 record, and may be incomplete");
      this.closePass();
    }
    if (type === "11" || type === "10") this.readRange(words, type === "11");
    else if (type === "20") this.readWeather(words);
    else if (type === "h1") this.readFormat(words);
    else if (type === "h2") this.readStation(words);
    else if (type === "h3") this.readTarget(words);
    else if (type === "h4") this.openPass(words);
    else if (type === "c0") this.readConfiguration(words);
    else if (type === "h8") this.closePass();
    else if (type !== "h9" && !SKIPPED.test(type)) lines.warn("UNKNOWN_RECORD", `record ${describe(type)} is skipped`);
  }

  private readFormat(words: readonly string[]): void {
    const version = this.lines.toInteger(words[2], "the format version");
    if (version !== 1 && version !== 2) {
      throw this.lines.error(`the CRD version must be 1 or 2, got ${version}`, "UNSUPPORTED_VERSION");
    }
    this.version ??= version;
    this.station = this.target = undefined;
  }

  private readStation(words: readonly string[]): void {
    const { lines } = this;
    // Version 1 has fixed columns, where a name may be blank or hold a space: the pad is the first run of four numbers.
    const isNumber = (i: number): boolean => /^\d+$/.test(words[i] ?? "");
    const found = words.findLastIndex((word, i) => /^\d{4}$/.test(word) && [1, 2, 3].every((k) => isNumber(i + k)));
    const first = found < 0 ? 2 : found;
    const [pad, system, occupancy, scale] = ["pad", "system number", "occupation number", "time scale"].map((name, k) =>
      lines.toInteger(words[first + k], `the station's ${name}`),
    );
    if (!UTC_SCALES.includes(scale)) lines.warn("UNKNOWN_TIME_SCALE", `time scale ${scale} is read as UTC`);
    const station = String(pad).padStart(4, "0");
    const occupation = `${station}${String(system).padStart(2, "0")}${String(occupancy).padStart(2, "0")}`;
    this.station = { station, stationName: words.slice(1, first).join(" "), occupation };
    this.wavelengths.clear();
  }

  private readTarget(words: readonly string[]): void {
    const id = this.lines.toInteger(words[2], "the target's ILRS number");
    this.target = { target: words[1], targetId: String(id).padStart(7, "0") };
  }

  private readConfiguration(words: readonly string[]): void {
    const nanometres = this.lines.toNumber(words[2], "the wavelength");
    if (!(nanometres > 0)) throw this.lines.error(`the wavelength must be above 0 nm, got ${nanometres}`);
    if (words[3] === undefined) throw this.lines.error("the configuration's name is missing");
    this.wavelengths.set(words[3], nanometres / 1e9);
  }

  private openPass(words: readonly string[]): void {
    const { lines, station, target } = this;
    if (station === undefined || target === undefined) throw lines.error("a pass needs H2 and H3 records before H4");
    const start = this.calendarDate(words, 2, "start");
    const isEndKnown = words.slice(8, 14).every((word) => !isUnknown(word)) && Number(words[8]) !== 0;
    const { utc } = lines.timeScales;
    const { year, month, day } = start.getComponents(utc).date;
    const noon = lines.epoch(year, month, day, 12, 0, 0, utc);
    this.midnights = [-DAY, 0, DAY].map((shift) => {
      const { date } = noon.shiftedBy(shift).getComponents(utc);
      return lines.epoch(date.year, date.month, date.day, 0, 0, 0, utc);
    });
    this.pass = {
      ...station,
      ...target,
      dataType: this.choice(words[1], "the data type", DATA_TYPES),
      start,
      end: isEndKnown ? this.calendarDate(words, 8, "end") : undefined,
      applied: {
        troposphere: this.choice(words[15], "the troposphere flag", FLAGS),
        centerOfMass: this.choice(words[16], "the centre-of-mass flag", FLAGS),
        stationDelay: this.choice(words[18], "the station-delay flag", FLAGS),
      },
      rangeType: this.choice(words[20], "the range type", RANGE_TYPES),
      quality: this.choice(words[21], "the quality flag", QUALITIES),
      ranges: [],
      weather: [],
    };
  }

  private closePass(): void {
    const { pass } = this;
    if (pass === undefined) return;
    pass.weather.sort((a, b) => a.date.compareTo(b.date));
    this.passes.push(pass);
    this.pass = undefined;
  }

  private readRange(words: readonly string[], isNormalPoint: boolean): void {
    const { lines } = this;
    const pass = this.currentPass();
    const timeOfFlight = lines.toNumber(words[2], "the time of flight");
    if (pass.rangeType === "two-way" && !(timeOfFlight > 0)) {
      throw lines.error(`a two-way time of flight must be above 0 s, got ${timeOfFlight}`);
    }
    const epochEvent = this.choice(words[4], "the epoch event", EPOCH_EVENTS);
    const wavelength = this.wavelengths.get(words[3]);
    if (wavelength === undefined) lines.warn("MISSING_WAVELENGTH", `no C0 record defines ${describe(words[3])}`);
    const picoseconds = isNormalPoint ? this.optional(words[7], "the normal point's RMS") : undefined;
    pass.ranges.push({
      date: this.dateOf(words[1], pass),
      epochEvent,
      timeOfFlight,
      wavelength,
      isNoise: !isNormalPoint && this.optional(words[5], "the filter flag") === 1,
      shots: isNormalPoint ? this.optional(words[6], "the number of shots") : undefined,
      rms: picoseconds === undefined ? undefined : picoseconds / 1e12,
    });
  }

  private readWeather(words: readonly string[]): void {
    const pass = this.currentPass();
    const date = this.dateOf(words[1], pass);
    const [hectopascals = -1, temperature = -1, percent = -1] = ["pressure", "temperature", "humidity"].map((name, k) =>
      this.optional(words[2 + k], `the ${name}`),
    );
    const isPlausible = hectopascals >= 400 && hectopascals <= 1150 && temperature >= 180 && temperature <= 340;
    // Sensors in fog read a little over 100%.
    if (isPlausible && percent >= 0 && percent <= 110) {
      pass.weather.push({
        date,
        pressure: 100 * hectopascals,
        temperature,
        relativeHumidity: Math.min(percent / 100, 1),
      });
    } else {
      this.lines.warn(
        "IMPLAUSIBLE_VALUE",
        `weather of ${describe(words.slice(2, 5).join(" "))} (hPa, K, %) is left out`,
      );
    }
  }

  private currentPass(): OpenPass {
    if (this.pass === undefined) throw this.lines.error("a data record must stand between H4 and H8");
    return this.pass;
  }

  /** Seconds of day wrap at midnight, so the day is the one that puts them nearest to the pass. */
  private dateOf(word: string, { start, end = start }: CrdPass): AbsoluteDate {
    const seconds = this.lines.toNumber(word, "the second of day");
    if (!(seconds >= 0 && seconds < 2 * DAY)) {
      throw this.lines.error(`the second of day must be from 0 to ${2 * DAY}, got ${seconds}`);
    }
    let [best, least] = [start, Number.POSITIVE_INFINITY];
    for (const midnight of this.midnights) {
      const date = midnight.shiftedBy(seconds);
      const distance = Math.max(start.durationFrom(date), date.durationFrom(end), 0);
      if (distance < least) [best, least] = [date, distance];
    }
    return best;
  }

  private calendarDate(words: readonly string[], first: number, which: string): AbsoluteDate {
    const { lines } = this;
    const [year, month, day, hour, minute, second] = ["year", "month", "day", "hour", "minute", "second"].map(
      (name, k) => lines.toInteger(words[first + k], `the ${which}'s ${name}`),
    );
    return lines.epoch(year, month, day, hour, minute, second, lines.timeScales.utc);
  }

  private choice<C>(word: string, field: string, choices: readonly C[]): C {
    const code = this.lines.toInteger(word, field);
    if (code >= 0 && code < choices.length) return choices[code];
    throw this.lines.error(`${field} must be from 0 to ${choices.length - 1}, got ${code}`);
  }

  private optional(word: string | undefined, field: string): number | undefined {
    return word !== undefined && isUnknown(word) ? undefined : this.lines.toNumber(word, field);
  }
}

/** Version 1 writes −1 for an unknown value, and version 2 writes "na". */
function isUnknown(word: string): boolean {
  return /^(-?na|-1(\.0*)?)$/i.test(word);
}

/** Reads ILRS laser ranges, CRD version 1 or 2: normal points or full-rate data, with wavelengths and weather. */
export function readCrd(input: FileInput, options: ReadOptions = {}): CrdFile {
  return new CrdReader(new LineReader(input, "crd", options)).read();
}
