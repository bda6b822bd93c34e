import { describe } from "../../errors/checks.ts";
import { Vector3D } from "../../math/vector.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { LineReader } from "../input/line-reader.ts";
import { readSatellite } from "../input/satellite-id.ts";
import type { TypeLayout } from "./satellite-observations.ts";
import type { ObservationHeader } from "./types.ts";

type Draft = { -readonly [K in keyof ObservationHeader]: ObservationHeader[K] };

/** A list of types that may run over several lines. */
interface TypeList {
  readonly systems: string;
  readonly count: number;
  readonly types: string[];
}

/** Lines on which no value of the body depends. */
const OPTIONAL_LABELS = ["APPROX POSITION XYZ", "INTERVAL", "TIME OF LAST OBS", "GLONASS SLOT / FRQ #"];
/** Lines that people often edit, and whose loss would silently change a result. */
const EDITED_LABELS =
  /(MARKER NAME|REC # \/ TYPE \/ VERS|ANT # \/ TYPE|APPROX POSITION XYZ|ANTENNA: DELTA H\/E\/N|TIME OF FIRST OBS)$/;
const MAX_TYPES = 999;
/** Version 2 has one list of types. Later systems occur in it too, though 2.11 names only the first four. */
const VERSION_2_SYSTEMS = "GRESCJI";
const OWN_TIME_SYSTEMS: Readonly<Record<string, string>> = { R: "GLO", E: "GAL", C: "BDT", J: "QZS", I: "IRN" };

/** The header in force, which header lines change both at the top of the file and in its events. */
export class HeaderState {
  header: ObservationHeader;
  /** By the place of the system's letter in the alphabet. */
  layouts: readonly (TypeLayout | undefined)[] = [];
  /** By satellite, the most observations of one type that `PRN / # OF OBS` declares: it is in as many epochs at least. */
  readonly declaredCounts: Map<string, number> = new Map();
  private readonly lines: LineReader;
  private readonly draft: Draft;
  private readonly comments: string[] = [];
  private readonly types = new Map<string, readonly string[]>();
  private readonly channels = new Map<string, number>();
  /** By system letter, alone or followed by a type; the letter is `*` in version 2. */
  private readonly factors = new Map<string, number>();
  private list: TypeList | undefined;
  private scaled = { system: "", factor: 1 };
  private counted = "";
  private changed = false;

  /** Reads the whole header. */
  constructor(lines: LineReader) {
    this.lines = lines;
    lines.require("the header");
    const compactVersion = lines.label().startsWith("CRINEX VERS") ? lines.number(0, 9, "the version") : undefined;
    if (compactVersion !== undefined) {
      lines.require("the RINEX header");
      if (lines.label().startsWith("CRINEX PROG")) lines.require("the RINEX header");
    }
    const version = readVersion(lines, compactVersion);
    const system = lines.text(40, 41).toUpperCase() || "G";
    this.draft = emptyHeader(version, compactVersion !== undefined, system, lines);
    let timeSystem = "";
    let hasOffset = false;
    lines.readHeader(() => {
      const label = alignedLabel(lines);
      if (label === "COMMENT") this.comments.push(lines.text(0, 60));
      else if (label === "TIME OF FIRST OBS") timeSystem = lines.text(44, 60);
      else if (label === "PRN / # OF OBS") this.readCounts();
      hasOffset ||= label === "ANTENNA: DELTA H/E/N" || label === "ANTENNA: DELTA X/Y/Z";
      this.apply(label);
    });
    if (!hasOffset) lines.warn("UNUSUAL_HEADER", "there is no ANTENNA: DELTA H/E/N line; the height is taken as 0");
    if (timeSystem === "" && system === "M") {
      lines.warn("UNKNOWN_TIME_SCALE", "the header of this mixed file names no time system; GPS time is assumed");
    }
    this.header = this.snapshot();
  }

  /** Takes in the line of an event. */
  applyEventLine(): void {
    const label = alignedLabel(this.lines);
    if (label === "COMMENT" || label.startsWith("TIME OF")) return;
    this.changed = true;
    this.apply(label);
  }

  /** Makes `header` and `layouts` show the lines taken in. */
  endEvent(): void {
    if (this.changed) this.header = this.snapshot();
    this.changed = false;
  }

  private apply(label: string): void {
    if (OPTIONAL_LABELS.includes(label)) this.lines.tolerate(label, () => this.readLine(label));
    else this.readLine(label);
  }

  private readLine(label: string): void {
    const { lines, draft } = this;
    switch (label) {
      case "MARKER NAME":
        draft.markerName = lines.text(0, 60);
        break;
      case "MARKER NUMBER":
        draft.markerNumber = lines.text(0, 20);
        break;
      case "MARKER TYPE":
        draft.markerType = lines.text(0, 20);
        break;
      case "OBSERVER / AGENCY":
        [draft.observer, draft.agency] = [lines.text(0, 20), lines.text(20, 60)];
        break;
      case "REC # / TYPE / VERS":
        draft.receiverNumber = lines.text(0, 20);
        [draft.receiverType, draft.receiverVersion] = [lines.text(20, 40), lines.text(40, 60)];
        break;
      case "ANT # / TYPE":
        draft.antennaNumber = lines.text(0, 20);
        [draft.antennaType, draft.radome] = splitAntenna(lines.raw(20, 40));
        break;
      case "APPROX POSITION XYZ": {
        const position = Vector3D.fromArray(readTriple(lines, "the approximate position"));
        draft.approximatePosition = position.getNorm() === 0 ? undefined : position;
        break;
      }
      case "ANTENNA: DELTA H/E/N": {
        const [up, east, north] = readTriple(lines, "the antenna's offset");
        draft.antennaOffset = { up, east, north };
        break;
      }
      case "INTERVAL": {
        const interval = lines.numberOr(0, 20, "the interval", 0);
        draft.interval = interval > 0 ? interval : undefined;
        break;
      }
      case "RCV CLOCK OFFS APPL":
        draft.clockOffsetApplied = lines.optionalInteger(0, 20, "the clock offset flag") === 1;
        break;
      case "TIME OF FIRST OBS":
        if (!lines.isBlank(44, 60)) draft.timeScale = lines.timeScale(lines.text(44, 60));
        draft.firstEpoch = this.readDate();
        break;
      case "TIME OF LAST OBS":
        draft.lastEpoch = this.readDate();
        break;
      case "# / TYPES OF OBSERV":
        this.readTypes(lines.isBlank(0, 6) ? undefined : VERSION_2_SYSTEMS, 0);
        break;
      case "SYS / # / OBS TYPES":
        this.readTypes(lines.text(0, 1) || undefined, 1);
        break;
      case "SYS / SCALE FACTOR":
        if (!lines.isBlank(0, 6)) this.scaled = { system: lines.text(0, 1), factor: readFactor(lines, 1) };
        this.scale(lines.words(10, 60));
        break;
      case "OBS SCALE FACTOR":
        if (!lines.isBlank(0, 6)) this.scaled = { system: "*", factor: readFactor(lines, 0) };
        this.scale(lines.words(12, 60));
        break;
      case "GLONASS SLOT / FRQ #":
        for (let column = 4; column < 60 && !lines.isBlank(column, column + 3); column += 7) {
          this.channels.set(readSatellite(lines, column), lines.integer(column + 3, column + 6, "the channel"));
        }
        break;
    }
  }

  private readCounts(): void {
    const { lines, declaredCounts } = this;
    const id = lines.raw(3, 6);
    if (id.trim() !== "") this.counted = id.replace(/^ /, "G").replace(" ", "0");
    const counts = lines.words(6, 60).map((word) => (/^\d{1,6}$/.test(word) ? Number(word) : 0));
    declaredCounts.set(this.counted, Math.max(declaredCounts.get(this.counted) ?? 0, ...counts));
  }

  /** Writers that do not know a date yet leave it blank or zero. */
  private readDate(): AbsoluteDate | undefined {
    const { lines } = this;
    if (/^[0. ]*$/.test(lines.text(0, 44))) return undefined;
    return lines.date(0, 44, lines.isBlank(44, 60) ? this.draft.timeScale : lines.timeScale(lines.text(44, 60)));
  }

  /** `systems` is undefined on a continuation line. */
  private readTypes(systems: string | undefined, countColumn: number): void {
    const { lines } = this;
    if (systems !== undefined) {
      this.endTypes();
      if (!/^[A-Z]+$/.test(systems)) throw lines.fieldError(0, 1, "the system", "a capital letter");
      this.list = { systems, count: lines.count(countColumn, 6, "the number of types", MAX_TYPES), types: [] };
    }
    if (this.list === undefined) throw lines.error("a list of observation types continues, but none has begun");
    for (const type of lines.words(6, 60)) {
      if (!/^[A-Z][\dA-Z][A-Za-z\d]?$/.test(type)) {
        throw lines.error(`an observation type must be like C1 or C1C, got ${describe(type)}`);
      }
      this.list.types.push(type);
    }
    if (this.list.types.length >= this.list.count) this.endTypes();
  }

  private endTypes(): void {
    if (this.list === undefined) return;
    const { systems, count, types } = this.list;
    if (types.length !== count)
      throw this.lines.error(`${count} observation types are declared and ${types.length} listed`);
    for (const system of systems) this.types.set(system, types);
    this.list = undefined;
  }

  /** No types means all of the system's. */
  private scale(types: readonly string[]): void {
    const { system, factor } = this.scaled;
    for (const type of types.length === 0 ? [""] : types) this.factors.set(system + type.slice(0, 3), factor);
  }

  private snapshot(): ObservationHeader {
    this.endTypes();
    if (this.types.size === 0) throw this.lines.error("the header lists no observation types");
    const { draft, factors } = this;
    const layouts: TypeLayout[] = [];
    const named = new Map<string, readonly string[]>();
    for (const [system, written] of this.types) {
      const types = system === "C" ? withModernBeidouBands(written, draft.version) : written;
      const key = draft.version < 3 ? "*" : system;
      named.set(system, types);
      layouts[system.charCodeAt(0) - 65] = {
        types,
        indices: new Map(types.map((type, i) => [type, i])),
        factors: written.map((type) => factors.get(key + type) ?? factors.get(key) ?? 1),
        noValues: types.map(() => 0.5).fill(0),
        noFlags: types.map(() => 0),
      };
    }
    this.layouts = layouts;
    return { ...draft, types: named, glonassChannels: new Map(this.channels), comments: this.comments };
  }
}

/** The line's label. One that an edit has pushed out of its column is put back there. */
function alignedLabel(lines: LineReader): string {
  const label = lines.label();
  const match = label === "COMMENT" ? null : EDITED_LABELS.exec(lines.line);
  if (match === null || match[0] === label) return label;
  lines.warn("UNUSUAL_HEADER", `the label ${match[0]} is not in column 61: check the line's values`);
  const line = match.input.slice(0, match.index).padEnd(60).slice(0, 60) + match[0];
  const bytes = new TextEncoder().encode(line.replace(/[^\t -~]/g, "?"));
  lines.substitute(bytes, bytes.length);
  return match[0];
}

/** RINEX 3.02 called B1I band 1, and some writers still do. Since 3.04 that band is B1C, which has X but no I or Q. */
function withModernBeidouBands(types: readonly string[], version: number): readonly string[] {
  if (types.some((type) => /^.2[IQX]$/.test(type))) return types;
  const old = version < 3.04 ? /^(.)1([IQX])$/ : /^(.)1([IQ])$/;
  return types.map((type) => type.replace(old, "$12$2"));
}

function readVersion(lines: LineReader, compactVersion: number | undefined): number {
  if (!/^RINEX VERSION/i.test(lines.label())) throw lines.fieldError(60, 80, "the label", "RINEX VERSION / TYPE");
  const version = lines.number(0, 20, "the version");
  if (!(version >= 2 && version < 5)) {
    throw lines.error(`RINEX versions 2, 3 and 4 are read, got ${version}`, "UNSUPPORTED_VERSION");
  }
  const expected = version < 3 ? 1 : 3;
  if (compactVersion !== undefined && Math.floor(compactVersion) !== expected) {
    const message = `RINEX ${version} needs compact RINEX version ${expected}, got ${compactVersion}`;
    throw lines.error(message, "UNSUPPORTED_VERSION");
  }
  return version;
}

function emptyHeader(version: number, compact: boolean, system: string, lines: LineReader): Draft {
  return {
    version,
    compact,
    system,
    timeScale: lines.timeScale(OWN_TIME_SYSTEMS[system] ?? "GPS"),
    markerName: "",
    markerNumber: "",
    markerType: "",
    observer: "",
    agency: "",
    receiverNumber: "",
    receiverType: "",
    receiverVersion: "",
    antennaNumber: "",
    antennaType: "",
    radome: "",
    antennaOffset: { up: 0, east: 0, north: 0 },
    approximatePosition: undefined,
    types: new Map(),
    interval: undefined,
    firstEpoch: undefined,
    lastEpoch: undefined,
    clockOffsetApplied: false,
    glonassChannels: new Map(),
    comments: [],
  };
}

/** The radome belongs in the last four of twenty columns, but edited headers put it anywhere after the model. */
function splitAntenna(text: string): [model: string, radome: string] {
  if (/^.{15} \S{4}$/.test(text)) return [text.slice(0, 15).trim(), text.slice(16)];
  const match = /^(\S+) +([A-Z]{4})$/.exec(text.trim());
  return match === null ? [text.trim(), ""] : [match[1], match[2]];
}

/** Three numbers of F14.4. These lines are often typed in, so three separate words may stand in any column. */
function readTriple(lines: LineReader, field: string): number[] {
  const words = lines.words(0, 60);
  const values =
    words.length === 3
      ? words.map((word) => lines.toNumber(word, field))
      : [0, 14, 28].map((column) => lines.numberOr(column, column + 14, field, 0));
  if (values.some((value) => Math.abs(value) >= 1e9)) throw lines.fieldError(0, 60, field, "within ±1e9 m");
  return values;
}

function readFactor(lines: LineReader, column: number): number {
  const factor = lines.integer(column, 6, "the scale factor");
  if (factor < 1) throw lines.fieldError(column, 6, "the scale factor", "1 or more");
  return factor;
}
