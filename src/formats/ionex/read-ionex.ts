import { describe } from "../../errors/checks.ts";
import type { Warning } from "../../errors/error.ts";
import { DEGREE } from "../../math/constants.ts";
import type { TecGridAxis, TecMap, TecMapSeries } from "../../models/ionosphere/tec-grid.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { ASTERISK } from "../input/ascii.ts";
import { LineReader } from "../input/line-reader.ts";
import type { FileInput, ReadOptions } from "../input/source.ts";
import { type IonexHeader, readEpoch, readExponent, readIonexHeader } from "./header.ts";

/** An IONEX file. Give one, or several, to `GlobalIonosphereMapModel`. */
export interface IonexFile extends TecMapSeries {
  readonly version: number;
  /** The satellite system or model that the header names. */
  readonly system: string;
  /** s between maps, as declared; 0 if it varies. */
  readonly interval: number;
  readonly warnings: readonly Warning[];
}

const NO_VALUE = 9999;
const VALUES_PER_LINE = 16;
const VALUE_WIDTH = 5;
/** Degrees: half of the last decimal written. */
const GRID_TOLERANCE = 0.051;

/** Reads the maps that follow the header. */
class MapReader {
  private readonly lines: LineReader;
  private readonly header: IonexHeader;
  /** An EXPONENT line among the maps holds until the next one. */
  private exponent: number;

  constructor(lines: LineReader, header: IonexHeader) {
    this.lines = lines;
    this.header = header;
    this.exponent = header.exponent;
  }

  /** Moves to the next labelled line that is not a comment or an exponent. Undefined at the end of the file. */
  nextLabel(): string | undefined {
    while (this.lines.nextFilled()) {
      const label = this.lines.text() === "END OF FILE" ? "END OF FILE" : this.lines.label();
      if (label === "EXPONENT") this.exponent = readExponent(this.lines);
      else if (label !== "COMMENT") return label;
    }
    return undefined;
  }

  /** From the line after START OF … MAP to END OF … MAP. */
  readMap(kind: string): TecMap {
    this.expect("EPOCH OF CURRENT MAP");
    const date = readEpoch(this.lines);
    // Grown row by row, so that memory follows the data and not the header's claim.
    const values: number[] = [];
    for (let row = 0; row < this.header.latitudes.count; row++) {
      this.expect("LAT/LON1/LON2/DLON/H");
      this.checkRowHeading(row);
      this.readRow(values);
    }
    this.expect(`END OF ${kind} MAP`);
    return { date, values: Float64Array.from(values) };
  }

  private expect(wanted: string): void {
    const label = this.nextLabel();
    if (label === undefined) throw this.lines.error(`the file ends inside a map, before ${wanted}`, "TRUNCATED_FILE");
    if (label !== wanted)
      throw this.lines.error(`expected a line labelled ${wanted}, got ${describe(this.lines.text())}`);
  }

  private checkRowHeading(row: number): void {
    const { latitudes, longitudes } = this.header;
    const node = ({ first, step }: TecGridAxis, index: number): number => (first + step * index) / DEGREE;
    const fields: readonly (readonly [string, number])[] = [
      ["the row's latitude", node(latitudes, row)],
      ["the row's first longitude", node(longitudes, 0)],
      ["the row's last longitude", node(longitudes, longitudes.count - 1)],
      ["the row's step", longitudes.step / DEGREE],
    ];
    for (const [i, [field, expected]] of fields.entries()) {
      if (Math.abs(this.lines.number(2 + 6 * i, 8 + 6 * i, field) - expected) > GRID_TOLERANCE) {
        throw this.lines.fieldError(2 + 6 * i, 8 + 6 * i, field, `${expected.toFixed(1)}, as the header's grid gives`);
      }
    }
  }

  private readRow(values: number[]): void {
    const { lines, exponent } = this;
    // Dividing by a power of ten gives the double nearest to the decimal value.
    const power = 10 ** Math.abs(exponent);
    for (let left = this.header.longitudes.count; left > 0; left -= VALUES_PER_LINE) {
      if (!lines.nextFilled()) throw lines.error("the file ends inside a row of a map", "TRUNCATED_FILE");
      const end = VALUE_WIDTH * Math.min(left, VALUES_PER_LINE);
      if (lines.length !== end) {
        const count = end / VALUE_WIDTH;
        throw lines.error(`a line of ${count} values of a map must fill ${end} columns, got ${lines.length}`);
      }
      for (let start = 0; start < end; start += VALUE_WIDTH) {
        const overflows = lines.code(start) === ASTERISK && lines.startsWith("*****", start);
        if (overflows) lines.warn("IMPLAUSIBLE_VALUE", "a map's value was too large for its field, and is left out");
        const value = overflows ? NO_VALUE : lines.integer(start, start + VALUE_WIDTH, "a map's value");
        values.push(value === NO_VALUE ? Number.NaN : exponent < 0 ? value / power : value * power);
      }
    }
  }
}

function checkAgainstHeader(lines: LineReader, header: IonexHeader, maps: readonly TecMap[]): void {
  const { mapCount, firstDate, lastDate } = header;
  if (mapCount !== undefined && mapCount !== maps.length) {
    lines.warn("HEADER_MISMATCH", `the header declares ${mapCount} TEC maps, and the file has ${maps.length}`);
  }
  // Some producers declare the last epoch as 23:59:24 or 23:59:59.
  const differs = (declared: AbsoluteDate | undefined, map: TecMap): boolean =>
    declared !== undefined && Math.abs(declared.durationFrom(map.date)) > 60;
  const [first, last] = [maps[0], maps[maps.length - 1]];
  if (differs(firstDate, first) || differs(lastDate, last)) {
    lines.warn(
      "HEADER_MISMATCH",
      `the maps run from ${first.date} to ${last.date}, which is not what the header declares`,
    );
  }
}

/** Reads IONEX 1.0 or 1.1 maps of one layer, with their RMS maps. Code biases and height maps are passed over. */
export function readIonex(input: FileInput, options: ReadOptions = {}): IonexFile {
  const lines = new LineReader(input, "ionex", options);
  const header = readIonexHeader(lines);
  const reader = new MapReader(lines, header);
  const maps: TecMap[] = [];
  const errors = new Map<number, Float64Array>();
  let label = reader.nextLabel();
  for (; label !== undefined && label !== "END OF FILE"; label = reader.nextLabel()) {
    const kind = /^START OF (TEC|RMS|HEIGHT) MAP$/.exec(label)?.[1];
    if (kind === undefined)
      throw lines.error(`expected the start of a map or END OF FILE, got ${describe(lines.text())}`);
    const map = reader.readMap(kind);
    if (kind === "RMS") errors.set(map.date.seconds, map.values);
    else if (kind === "HEIGHT")
      lines.warn("UNSUPPORTED_FEATURE", "a height map is ignored: the header's height is used");
    else if (maps.length === 0 || map.date.isAfter(maps[maps.length - 1].date)) maps.push(map);
    else throw lines.error(`TEC maps must be in time order, got ${map.date} after ${maps[maps.length - 1].date}`);
  }
  if (maps.length === 0)
    throw lines.error("the file has no TEC map", label === undefined ? "TRUNCATED_FILE" : "CORRUPT_FILE");
  if (label === undefined && maps.length < (header.mapCount ?? 0)) {
    lines.warn("TRUNCATED_FILE", `the file is cut short after ${maps.length} of its ${header.mapCount} TEC maps`);
  } else {
    if (label === undefined)
      lines.warn("POSSIBLY_TRUNCATED", "there is no END OF FILE line: the file may be cut short");
    checkAgainstHeader(lines, header, maps);
  }
  // Reading to the end also verifies the checksum of a compressed file.
  if (lines.nextFilled())
    lines.warn("TRAILING_DATA", "the lines after END OF FILE are ignored: give joined files one by one");
  lines.close();
  const { version, system, interval, baseRadius, height, latitudes, longitudes } = header;
  return {
    version,
    system,
    interval,
    baseRadius,
    height,
    latitudes,
    longitudes,
    maps: maps.map((map) => (errors.has(map.date.seconds) ? { ...map, rms: errors.get(map.date.seconds) } : map)),
    warnings: lines.warnings,
  };
}
