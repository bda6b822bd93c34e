import { BroadcastEphemeris } from "../../orbits/broadcast/broadcast-ephemeris.ts";
import type { BroadcastRecord } from "../../orbits/broadcast/records.ts";
import { AbsoluteDate } from "../../time/absolute-date.ts";
import type { TimeScale } from "../../time/time-scale.ts";
import { LineReader } from "../input/line-reader.ts";
import { readSatellite } from "../input/satellite-id.ts";
import type { FileInput, ReadOptions } from "../input/source.ts";
import {
  GLONASS_LAYOUT,
  glonassRecord,
  KEPLERIAN_LAYOUT,
  keplerianRecord,
  type RecordLayout,
  type RecordValues,
} from "./ephemeris-records.ts";
import type { KlobucharCoefficients, NavigationFile } from "./navigation-data.ts";

const FIELD_WIDTH = 19;
const SYSTEMS = { G: "GPS", E: "GALILEO", C: "BEIDOU", J: "QZSS" } as const;
/** The constellation of a RINEX 2 file, by its type. */
const VERSION_2_LETTERS: Readonly<Record<string, string>> = {
  N: "G",
  G: "R",
  H: "S",
  E: "E",
  L: "E",
  J: "J",
  I: "I",
  B: "C",
  C: "C",
};
/** The messages that versions 2 and 3 hold. */
const LEGACY_MESSAGES: Readonly<Record<string, readonly string[]>> = {
  G: ["LNAV"],
  J: ["LNAV"],
  I: ["LNAV"],
  E: ["INAV", "FNAV"],
  C: ["D1", "D2"],
  R: ["FDMA"],
  S: ["SBAS"],
};
/** Lines in the RINEX 4 records that are only counted, by `EPH` and message, or by type. */
const COUNTED_LINES: Readonly<Record<string, number>> = {
  "EPH LNAV": 8,
  "EPH SBAS": 4,
  "EPH CNAV": 9,
  "EPH CNV1": 10,
  "EPH CNV2": 10,
  "EPH CNV3": 9,
  STO: 2,
  EOP: 3,
};

type KlobucharSystem = KlobucharCoefficients["system"];
const HEADER_IONOSPHERES: Readonly<Record<string, KlobucharSystem>> = {
  GPS: "GPS",
  QZS: "QZSS",
  BDS: "BEIDOU",
  IRN: "NAVIC",
};
const KLOBUCHAR_MESSAGES: Readonly<Record<string, KlobucharSystem>> = {
  "G LNAV": "GPS",
  "G CNVX": "GPS",
  "J LNAV": "QZSS",
  "J CNVX": "QZSS",
  "C D1D2": "BEIDOU",
  "I LNAV": "NAVIC",
};
const KLOBUCHAR_LAYOUT: RecordLayout = [
  ["alpha0", "alpha1", "alpha2"],
  ["alpha3", "beta0", "beta1", "beta2"],
  ["beta3"],
];

class NavigationReader {
  private readonly lines: LineReader;
  private version = 0;
  private fileLetter = "G";
  /** Columns before the first field of a record's later lines. */
  private indent = 4;
  private glonassExtraLines: number | undefined;
  private readonly records: BroadcastRecord[] = [];
  private readonly klobuchar: KlobucharCoefficients[] = [];
  private readonly headerCoefficients: Map<KlobucharSystem, { alpha?: number[]; beta?: number[] }> = new Map();
  private readonly satellites: Set<string> = new Set();
  private readonly counts: Map<string, number> = new Map();
  private readonly epochs: AbsoluteDate[] = [];

  constructor(lines: LineReader) {
    this.lines = lines;
  }

  read(): NavigationFile {
    const { lines, epochs } = this;
    this.readHeader();
    while (lines.nextFilled()) {
      if (lines.label() === "RINEX VERSION / TYPE") {
        // Files are often joined end to end.
        lines.unread();
        this.readHeader();
      } else if (this.version >= 4) this.readLabelledRecord();
      else this.readEphemeris(undefined);
    }
    // A last line that stops at the end of a field has lost nothing that is read.
    const filled = lines.lastLength - this.indent;
    if (filled <= 0 || filled % FIELD_WIDTH !== 0) lines.warnIfUnterminated();
    if (this.counts.size === 0) lines.warn("TRUNCATED_FILE", "the file has a header but no records");
    epochs.sort((a, b) => a.compareTo(b));
    const middle = epochs[epochs.length >> 1]?.getComponents("GPS").date;
    const date = middle === undefined ? AbsoluteDate.PAST_INFINITY : AbsoluteDate.fromDay(middle, 0, "GPS");
    for (const [system, { alpha, beta }] of this.headerCoefficients) {
      if (alpha !== undefined && beta !== undefined) this.addKlobuchar({ system, date, alpha, beta });
    }
    return {
      version: this.version,
      ephemeris: new BroadcastEphemeris(this.records),
      klobuchar: this.klobuchar.sort((a, b) => a.date.compareTo(b.date)),
      satellites: [...this.satellites].sort(),
      recordCounts: Object.fromEntries([...this.counts].sort()),
      start: epochs[0],
      end: epochs.at(-1),
      warnings: lines.warnings,
    };
  }

  private readHeader(): void {
    const { lines } = this;
    lines.require("the header");
    this.version = lines.number(0, 9, "the RINEX version");
    if (!(this.version >= 1 && this.version < 5)) {
      throw lines.error(`the RINEX version must be 2, 3 or 4, got ${this.version}`, "UNSUPPORTED_VERSION");
    }
    const named = lines.raw(40, 42);
    this.fileLetter = /^[A-Z][: ]?$/.test(named) ? named[0] : (VERSION_2_LETTERS[lines.text(20, 21)] ?? "G");
    lines.readHeader((label) => {
      if (label === "ION ALPHA") this.readHeaderCoefficients("GPS", "alpha", 2);
      if (label === "ION BETA") this.readHeaderCoefficients("GPS", "beta", 2);
      const system = label === "IONOSPHERIC CORR" ? HEADER_IONOSPHERES[lines.text(0, 3)] : undefined;
      if (system !== undefined) this.readHeaderCoefficients(system, lines.startsWith("A", 3) ? "alpha" : "beta", 5);
    });
  }

  private readHeaderCoefficients(system: KlobucharSystem, name: "alpha" | "beta", column: number): void {
    const { lines } = this;
    // The orbits do not depend on these.
    lines.tolerate(lines.label(), () => {
      const values = [0, 1, 2, 3].map((i) => lines.number(column + 12 * i, column + 12 * i + 12, `${name}${i}`));
      // Zeros stand for a set that was not received, and must not replace one that was.
      if (values.every((value) => value === 0) && this.headerCoefficients.get(system)?.[name]) return;
      this.headerCoefficients.set(system, { ...this.headerCoefficients.get(system), [name]: values });
    });
  }

  private addKlobuchar(set: KlobucharCoefficients): void {
    // Writers that have not received the coefficients yet give zeros.
    if (set.beta.every((value) => value === 0)) return;
    if (set.alpha.every((value) => Math.abs(value) < 1e-3) && set.beta.every((value) => Math.abs(value) < 1e9)) {
      this.klobuchar.push(set);
    } else {
      this.lines.warn(
        "IMPLAUSIBLE_VALUE",
        `${set.system} ionosphere coefficients that no message can hold are left out`,
      );
    }
  }

  private count(kind: string): void {
    this.counts.set(kind, (this.counts.get(kind) ?? 0) + 1);
  }

  /** A RINEX 4 record, from its `> EPH G05 LNAV` line. */
  private readLabelledRecord(): void {
    const { lines } = this;
    if (!lines.startsWith(">")) throw lines.fieldError(0, 14, "a record's start", "like > EPH G05 LNAV");
    const [type, letter, message] = [lines.text(2, 5), lines.text(6, 7), lines.text(10, 14)];
    lines.require(`the ${type} record's data`);
    if (type === "EPH") {
      this.readEphemeris(message);
      return;
    }
    this.count(`${type} ${letter} ${message}`);
    const system = type === "ION" ? KLOBUCHAR_MESSAGES[`${letter} ${message}`] : undefined;
    this.indent = 4;
    if (system === undefined) {
      this.skipRecord(Object.hasOwn(COUNTED_LINES, type) ? COUNTED_LINES[type] - 1 : 0);
      return;
    }
    const date = lines.date(4, 23, this.scaleOf(letter));
    const values = this.readValues(KLOBUCHAR_LAYOUT, "the ionosphere record");
    const series = (name: string): number[] => [0, 1, 2, 3].map((i) => values[`${name}${i}`]);
    this.addKlobuchar({ system, date, alpha: series("alpha"), beta: series("beta") });
    this.skipRecord(0);
  }

  private scaleOf(letter: string): TimeScale {
    const { utc, bdt, gps } = this.lines.timeScales;
    return letter === "R" ? utc : letter === "C" ? bdt : gps;
  }

  /** Version 2 gives a bare number, but for the letter of QZSS. */
  private readSatellite(): string {
    const { lines } = this;
    this.indent = this.version >= 3 || /[A-Z]/.test(lines.raw(0, 1)) ? 4 : 3;
    if (this.indent === 4) return readSatellite(lines, 0);
    const number = lines.integer(0, 2, "the satellite's number");
    if (number < 0) throw lines.fieldError(0, 2, "the satellite's number", "0 or more");
    return `${this.fileLetter}${String(number).padStart(2, "0")}`;
  }

  private readEphemeris(declared: string | undefined): void {
    const { lines } = this;
    const satellite = this.readSatellite();
    const letter = satellite[0];
    const date = lines.date(this.indent - 1, this.indent + FIELD_WIDTH, this.scaleOf(letter));
    const message = declared ?? LEGACY_MESSAGES[letter]?.[0] ?? "unknown";
    const system = SYSTEMS[letter as keyof typeof SYSTEMS];
    const what = `the record of ${satellite}`;
    this.satellites.add(satellite);
    this.epochs.push(date);
    if (!LEGACY_MESSAGES[letter]?.includes(message) || (system === undefined && letter !== "R")) {
      this.count(`EPH ${letter} ${message}`);
      this.skipRecord((COUNTED_LINES[`EPH ${message}`] ?? 1) - 1);
      return;
    }
    const record =
      system === undefined
        ? glonassRecord(satellite, date, this.readValues(GLONASS_LAYOUT, what))
        : keplerianRecord(satellite, system, date, this.readValues(KEPLERIAN_LAYOUT, what), declared);
    this.count(`EPH ${letter} ${record?.message ?? message}`);
    if (record !== undefined) this.records.push(record);
    else lines.warn("IMPLAUSIBLE_VALUE", `${what} that ends here describes no possible orbit or clock: it is left out`);
    // Merged files have or lack the fifth GLONASS line of version 3.05, whichever version they declare.
    if (letter === "R")
      this.glonassExtraLines = this.skipRecord(this.glonassExtraLines ?? (this.version > 3.045 ? 1 : 0));
    else if (this.version >= 4) this.skipRecord(0);
  }

  private isRecordStart(): boolean {
    return this.version >= 4
      ? this.lines.startsWith(">") || this.isHeaderStart()
      : !this.lines.isBlank(0, 2) || this.isHeaderStart();
  }

  private isHeaderStart(): boolean {
    return this.lines.startsWith("RINEX VERSION", 60);
  }

  /** Reads from the line with the epoch on, and stays on the record's last line. */
  private readValues(layout: RecordLayout, what: string): RecordValues {
    const { lines } = this;
    const values: Record<string, number> = {};
    for (const [row, names] of layout.entries()) {
      if (row > 0) {
        lines.require(`the end of ${what}`);
        if (this.isRecordStart()) throw lines.error(`${what} must have ${layout.length} lines, got ${row}`);
      }
      let start = this.indent + (row === 0 ? FIELD_WIDTH : 0);
      for (const name of names) {
        const end = start + FIELD_WIDTH;
        if (name.endsWith("?")) values[name.slice(0, -1)] = lines.numberOr(start, end, name.slice(0, -1), 0);
        else values[name] = lines.number(start, end, name);
        start = end;
      }
    }
    return values;
  }

  /** Passes the rest of a record and counts its lines. Warns if the file ends before `expected` more. */
  private skipRecord(expected: number): number {
    const { lines } = this;
    let filled = 0;
    for (let count = 0; ; count++) {
      if (!lines.next()) {
        if (count < expected) lines.warn("TRUNCATED_FILE", "the file ends inside its last record");
        return filled;
      }
      if (this.isRecordStart()) {
        lines.unread();
        return filled;
      }
      if (lines.length > 0) filled++;
    }
  }
}

/**
 * Reads a RINEX 2, 3 or 4 navigation file. GPS and QZSS LNAV, Galileo, BeiDou D1 and D2, GLONASS FDMA and Klobuchar
 * records are decoded; all other kinds are counted.
 */
export function readNavigation(input: FileInput, options: ReadOptions = {}): NavigationFile {
  return new NavigationReader(new LineReader(input, "rinex-navigation", options)).read();
}
