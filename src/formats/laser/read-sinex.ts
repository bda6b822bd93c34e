import { describe } from "../../errors/checks.ts";
import type { Warning } from "../../errors/error.ts";
import { Vector3D } from "../../math/vector.ts";
import { AbsoluteDate } from "../../time/absolute-date.ts";
import { DAY, DateComponents, JULIAN_YEAR } from "../../time/date-components.ts";
import { LineReader } from "../input/line-reader.ts";
import type { FileInput, ReadOptions } from "../input/source.ts";

/** What a SINEX entry applies to. An open end of its span is an infinite date. */
export interface SinexEntry {
  /** The site's four characters. */
  readonly station: string;
  /** The monument at that site, such as "A". */
  readonly point: string;
  readonly start: AbsoluteDate;
  readonly end: AbsoluteDate;
}

/** A marker's linear motion over one span of data. */
export interface SinexSolution extends SinexEntry {
  readonly solution: string;
  readonly domes: string | undefined;
  readonly description: string | undefined;
  readonly epoch: AbsoluteDate;
  /** m, Earth-fixed, at `epoch`. */
  readonly position: Vector3D;
  /** m/s. Zero where the file gives none. */
  readonly velocity: Vector3D;
}

/** From a marker to the reference point of the telescope or antenna. */
export interface SinexEccentricity extends SinexEntry {
  /** `local` is east, north and up, in that order; `earth-fixed` is x, y and z. */
  readonly axes: "local" | "earth-fixed";
  /** m. */
  readonly offset: Vector3D;
  /** The CDP-SOD that ILRS files add, which tells apart two systems on one pad. */
  readonly occupation: string | undefined;
}

/** The station positions, velocities and eccentricities of a SINEX file. A-priori values are left out. */
export interface SinexFile {
  readonly version: number;
  readonly solutions: readonly SinexSolution[];
  readonly eccentricities: readonly SinexEccentricity[];
  readonly warnings: readonly Warning[];
}

const COMPONENTS: readonly string[] = ["STAX", "STAY", "STAZ", "VELX", "VELY", "VELZ"];

type Span = Pick<SinexEntry, "start" | "end">;

interface Estimates extends Pick<SinexSolution, "station" | "point" | "solution"> {
  /** In the order of `COMPONENTS`. */
  readonly values: (number | undefined)[];
  epoch: AbsoluteDate | undefined;
}

class SinexReader {
  private readonly lines: LineReader;
  private readonly sites: Map<string, Pick<SinexSolution, "domes" | "description">> = new Map();
  private readonly spans: Map<string, Span> = new Map();
  private readonly estimates: Map<string, Estimates> = new Map();
  private readonly eccentricities: SinexEccentricity[] = [];

  constructor(lines: LineReader) {
    this.lines = lines;
  }

  read(): SinexFile {
    const { lines } = this;
    lines.require("the header line");
    const version = lines.toNumber(lines.words()[1], "the format version");
    if (!(version >= 1 && version < 3)) {
      throw lines.error(`the SINEX version must be 1.x or 2.x, got ${version}`, "UNSUPPORTED_VERSION");
    }
    const declaresEstimates = Number(lines.text(60, 65)) > 0;
    let block: string | undefined;
    let isEnded = false;
    while (!isEnded && lines.nextFilled()) {
      if (lines.startsWith("%ENDSNX")) isEnded = true;
      else if (lines.startsWith("+")) block = lines.words(1)[0]?.toUpperCase();
      else if (lines.startsWith("-")) block = undefined;
      else if (!lines.startsWith("*")) this.readLine(block);
    }
    if (isEnded) {
      if (lines.nextFilled())
        lines.warn("TRAILING_DATA", "what follows %ENDSNX is skipped: give joined files separately");
    } else {
      if (block !== undefined) throw lines.error(`the file ends inside ${describe(block)}`, "TRUNCATED_FILE");
      if (declaresEstimates && this.estimates.size === 0) {
        lines.warn("TRUNCATED_FILE", "the file is cut short before its estimates");
      } else {
        lines.warn("POSSIBLY_TRUNCATED", "there is no closing %ENDSNX line: the file may be cut short");
      }
    }
    const solutions = [...this.estimates].map(([key, estimates]) => this.toSolution(key, estimates));
    lines.close();
    return { version, solutions, eccentricities: this.eccentricities, warnings: lines.warnings };
  }

  private readLine(block: string | undefined): void {
    const { lines } = this;
    if (block === "SOLUTION/ESTIMATE") {
      this.readEstimate();
    } else if (block === "SOLUTION/EPOCHS") {
      this.spans.set(`${lines.text(1, 5)} ${lines.text(6, 8)} ${lines.text(9, 13)}`, this.span());
    } else if (block === "SITE/ID") {
      const domes = /^\d{5}[A-Z]\d{3}$/.exec(lines.text(9, 18))?.[0];
      this.sites.set(`${lines.text(1, 5)} ${lines.text(6, 8)}`, {
        domes,
        description: lines.text(21, 43) || undefined,
      });
    } else if (block === "SITE/ECCENTRICITY") {
      this.readEccentricity();
    } else if (block === undefined) {
      lines.warn("UNKNOWN_RECORD", "a line outside any block is skipped");
    }
  }

  private readEstimate(): void {
    const { lines } = this;
    const type = lines.text(7, 13);
    const index = COMPONENTS.indexOf(type);
    if (index < 0) {
      if (/^A(EXP|LOG)_/.test(type))
        lines.warn("UNSUPPORTED_FEATURE", "post-seismic terms are not applied to positions");
      return;
    }
    const unit = lines.text(40, 44);
    if (!(index < 3 ? /^m$/i : /^m\/(y|yr|a)$/i).test(unit)) {
      throw lines.fieldError(40, 44, `the unit of ${type}`, index < 3 ? "m" : "m/y");
    }
    const [station, point, solution] = [lines.text(14, 18), lines.text(19, 21), lines.text(22, 26)];
    const key = `${station} ${point} ${solution}`;
    const entry = this.estimates.get(key) ?? { station, point, solution, values: [], epoch: undefined };
    if (entry.values[index] !== undefined) throw lines.error(`${type} of ${describe(key)} is given twice`);
    // Some producers write the value one column too wide.
    const value = lines.toNumber(lines.words(46)[0], type);
    if (Math.abs(value) > (index < 3 ? 1e7 : 1e4))
      throw lines.error(`${type} must be that of a site on Earth, got ${value}`);
    entry.values[index] = value;
    if (index < 3) entry.epoch = this.date(27, "the reference epoch");
    this.estimates.set(key, entry);
  }

  private readEccentricity(): void {
    const { lines } = this;
    const system = lines.text(42, 45).toUpperCase();
    if (system !== "UNE" && system !== "XYZ") throw lines.fieldError(42, 45, "the axes", "UNE or XYZ");
    // Each field takes in the blank before it, since long values run into one another.
    const [a, b, c] = [45, 54, 63].map((column) => lines.number(column, column + 9, "the eccentricity"));
    this.eccentricities.push({
      station: lines.text(1, 5),
      point: lines.text(6, 8),
      ...this.span(),
      axes: system === "UNE" ? "local" : "earth-fixed",
      offset: system === "UNE" ? new Vector3D(c, b, a) : new Vector3D(a, b, c),
      occupation: /^\d{8}$/.exec(lines.text(72))?.[0],
    });
  }

  private span(): Span {
    return {
      start: this.date(16, "the start") ?? AbsoluteDate.PAST_INFINITY,
      end: this.date(29, "the end") ?? AbsoluteDate.FUTURE_INFINITY,
    };
  }

  /** YY:DDD:SSSSS, with years from 1951 to 2050. All zeros give undefined. */
  private date(column: number, field: string): AbsoluteDate | undefined {
    const { lines } = this;
    const parts = /^([ \d]\d):([ \d]{2}\d):([ \d]{4}\d)$/.exec(lines.raw(column, column + 12));
    const [year, day, second] = parts === null ? [] : parts.slice(1).map(Number);
    if (!(year >= 0 && day <= 366 && second <= DAY)) throw lines.fieldError(column, column + 12, field, "YY:DDD:SSSSS");
    if (year + day + second === 0) return undefined;
    const newYear = new DateComponents(year + (year <= 50 ? 2000 : 1900), 1, 1);
    // Day 0 occurs, in the "30:000:00000" that stands for an open end.
    return AbsoluteDate.fromDay(DateComponents.fromMjd(newYear.mjd + day - 1), 0, lines.timeScales.utc).shiftedBy(
      second,
    );
  }

  private toSolution(key: string, { station, point, solution, values, epoch }: Estimates): SinexSolution {
    const hasVelocity = values.length > 3;
    const missing = COMPONENTS.slice(0, hasVelocity ? 6 : 3).filter((_, i) => values[i] === undefined);
    if (missing.length > 0 || epoch === undefined) {
      throw this.lines.error(`the solution ${describe(key)} has no ${missing.join(", ") || "reference epoch"}`);
    }
    const numbers = values as number[];
    return {
      station,
      point,
      solution,
      ...(this.sites.get(`${station} ${point}`) ?? { domes: undefined, description: undefined }),
      ...(this.spans.get(key) ?? { start: AbsoluteDate.PAST_INFINITY, end: AbsoluteDate.FUTURE_INFINITY }),
      epoch,
      position: Vector3D.fromArray(numbers.slice(0, 3)),
      velocity: hasVelocity ? Vector3D.fromArray(numbers.slice(3)).scalarMultiply(1 / JULIAN_YEAR) : Vector3D.ZERO,
    };
  }
}

/** Reads station positions, velocities and eccentricities from SINEX. Give the result to a `StationCatalog`. */
export function readSinex(input: FileInput, options: ReadOptions = {}): SinexFile {
  return new SinexReader(new LineReader(input, "sinex", options)).read();
}
