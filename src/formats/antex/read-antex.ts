import type { Warning } from "../../errors/error.ts";
import { DEGREE } from "../../math/constants.ts";
import { Vector3D } from "../../math/vector.ts";
import { type Antenna, AntennaCatalog, splitAntennaName } from "../../models/antenna/antenna-catalog.ts";
import { PhaseCenter } from "../../models/antenna/phase-center.ts";
import { AbsoluteDate } from "../../time/absolute-date.ts";
import { LineReader } from "../input/line-reader.ts";
import { readSatellite } from "../input/satellite-id.ts";
import type { FileInput, ReadOptions } from "../input/source.ts";

/** An ANTEX file. */
export interface AntexFile {
  readonly version: number;
  /** In the file's order. */
  readonly antennas: readonly Antenna[];
  /** The same antennas, for look-up. */
  readonly catalog: AntennaCatalog;
  readonly warnings: readonly Warning[];
}

/** Degrees. */
interface Grid {
  readonly first: number;
  readonly step: number;
  readonly columns: number;
}

const MILLIMETRE = 1e-3;
const VALUE_WIDTH = 8;
/** Along either angle: a step of 0.1° over a full turn. */
const MAX_GRID_STEPS = 3600;

function stepCount(lines: LineReader, span: number, step: number, field: string): number {
  const count = Math.round(span / step);
  if (!(step > 0 && count >= 0 && Math.abs(count * step - span) < 1e-6)) {
    throw lines.error(`${field} must be above 0 and divide the span of ${span}°, got ${step}`);
  }
  if (count > MAX_GRID_STEPS) {
    throw lines.error(`${field} gives ${count} steps, past the limit of ${MAX_GRID_STEPS}`, "LIMIT_EXCEEDED");
  }
  return count;
}

function readGrid(lines: LineReader): Grid {
  const first = lines.number(2, 8, "ZEN1");
  const span = lines.number(8, 14, "ZEN2") - first;
  const step = lines.number(14, 20, "DZEN");
  return { first, step, columns: stepCount(lines, span, step, "DZEN") + 1 };
}

function readRow(lines: LineReader, { columns }: Grid): number[] {
  const row = new Array<number>(columns);
  for (let i = 0; i < columns; i++) {
    row[i] = MILLIMETRE * lines.number(VALUE_WIDTH * (i + 1), VALUE_WIDTH * (i + 2), "a phase-centre variation");
  }
  return row;
}

function requireFilled(lines: LineReader, what: string): void {
  if (!lines.nextFilled()) throw lines.error(`the file ends before ${what}`, "TRUNCATED_FILE");
}

function requireLabel(lines: LineReader, label: string): void {
  do requireFilled(lines, label);
  while (lines.label() === "COMMENT");
  if (lines.label() !== label) throw lines.fieldError(60, 80, "the label", label);
}

/** From the line after START OF FREQUENCY to END OF FREQUENCY. */
function readPhaseCenter(lines: LineReader, isSatellite: boolean, grid: Grid, azimuthSteps: number): PhaseCenter {
  requireLabel(lines, "NORTH / EAST / UP");
  const [first, second, up] = [0, 10, 20].map((at) => MILLIMETRE * lines.number(at, at + 10, "a phase-centre offset"));
  requireFilled(lines, "the NOAZI line");
  if (!lines.startsWith("NOAZI", 3)) throw lines.fieldError(0, 8, "the line after the offsets", "NOAZI");
  const mean = readRow(lines, grid);
  const rows: number[][] = [];
  for (let i = 0; azimuthSteps > 0 && i <= azimuthSteps; i++) {
    const azimuth = (360 * i) / azimuthSteps;
    requireFilled(lines, `the variations at azimuth ${azimuth}°`);
    if (i === 0 && lines.label() === "END OF FREQUENCY") {
      lines.warn("HEADER_MISMATCH", "DAZI announces variations by azimuth, but only NOAZI is given");
      lines.unread();
      break;
    }
    if (Math.abs(lines.number(0, 8, "the azimuth") - azimuth) > 0.051) {
      throw lines.fieldError(0, 8, "the azimuth", String(azimuth));
    }
    rows.push(readRow(lines, grid));
  }
  requireLabel(lines, "END OF FREQUENCY");
  if (rows.length === 0) rows.push(mean);
  // A satellite's offsets are x, y, z; a receiver's are north, east, up.
  const offset = isSatellite ? new Vector3D(first, second, up) : new Vector3D(second, first, up);
  return new PhaseCenter(offset, { firstAngle: grid.first * DEGREE, angleStep: grid.step * DEGREE, rows });
}

function readIdentity(lines: LineReader): Pick<Antenna, "type" | "radome" | "serialNumber" | "satellite"> {
  requireLabel(lines, "TYPE / SERIAL NO");
  const serialNumber = lines.text(20, 40);
  const isSatellite = /^[GRECJSI][ \d]\d$/.test(serialNumber) && !/^.{16}[A-Z]{4}$/.test(lines.raw(0, 20));
  if (isSatellite || (/^[A-Z]\d\d$/.test(serialNumber) && !lines.isBlank(40, 60))) {
    return { type: lines.text(0, 20), radome: "", serialNumber: "", satellite: readSatellite(lines, 20) };
  }
  return { ...splitAntennaName(lines.text(0, 20)), serialNumber };
}

/** From the line after START OF ANTENNA to END OF ANTENNA. */
function readAntenna(lines: LineReader): Antenna {
  const identity = readIdentity(lines);
  const name = identity.satellite ?? `${identity.type} ${identity.radome}`;
  const phaseCenters = new Map<string, PhaseCenter>();
  let validFrom = AbsoluteDate.PAST_INFINITY;
  let validUntil = AbsoluteDate.FUTURE_INFINITY;
  let grid: Grid | undefined;
  let azimuthSteps = 0;
  let declared: number | undefined;
  for (;;) {
    requireFilled(lines, `the end of the antenna ${name}`);
    const label = lines.label();
    if (label === "END OF ANTENNA") break;
    if (label === "START OF ANTENNA") {
      lines.warn("MISSING_END", `the antenna ${name} has no END OF ANTENNA`);
      lines.unread();
      break;
    }
    if (label === "DAZI") {
      const step = lines.number(2, 8, "DAZI");
      azimuthSteps = step === 0 ? 0 : stepCount(lines, 360, step, "DAZI");
    } else if (label === "ZEN1 / ZEN2 / DZEN") grid = readGrid(lines);
    else if (label === "# OF FREQUENCIES") declared = lines.integer(0, 6, "the number of frequencies");
    else if (label === "VALID FROM") validFrom = lines.date(0, 60, lines.timeScales.gps);
    else if (label === "VALID UNTIL") validUntil = lines.date(0, 60, lines.timeScales.gps);
    else if (label === "START OF FREQUENCY") {
      if (grid === undefined) throw lines.error(`the antenna ${name} has no ZEN1 / ZEN2 / DZEN before its frequencies`);
      const code = readSatellite(lines, 3);
      phaseCenters.set(code, readPhaseCenter(lines, identity.satellite !== undefined, grid, azimuthSteps));
    }
  }
  if (declared !== phaseCenters.size) {
    lines.warn(
      "HEADER_MISMATCH",
      `the antenna ${name} declares ${declared ?? "no"} frequencies and has ${phaseCenters.size}`,
    );
  }
  return { ...identity, validFrom, validUntil, phaseCenters };
}

function readHeader(lines: LineReader): number {
  const version = lines.number(0, 8, "the ANTEX version");
  if (!(version >= 1 && version < 2)) {
    throw lines.error(`the ANTEX version must be from 1.0 to 1.4, got ${version}`, "UNSUPPORTED_VERSION");
  }
  lines.readHeader((label) => {
    if (label === "PCV TYPE / REFANT" && lines.startsWith("R")) {
      lines.warn(
        "RELATIVE_CALIBRATION",
        "the values are relative to a reference antenna; products since 2006 need absolute ones",
      );
    }
  });
  return version;
}

/** Reads an ANTEX 1 file of receiver and satellite antenna calibrations. Their RMS blocks are passed over. */
export function readAntex(input: FileInput, options: ReadOptions = {}): AntexFile {
  const lines = new LineReader(input, "antex", options);
  lines.require("the header");
  const version = readHeader(lines);
  const antennas: Antenna[] = [];
  while (lines.nextFilled()) {
    const label = lines.label();
    if (label === "START OF ANTENNA") antennas.push(readAntenna(lines));
    else if (label === "ANTEX VERSION / SYST") readHeader(lines);
    else if (label !== "COMMENT") throw lines.fieldError(60, 80, "the label", "START OF ANTENNA");
  }
  if (antennas.length === 0) lines.warn("TRUNCATED_FILE", "the file has a header but no antennas");
  return { version, antennas, catalog: new AntennaCatalog(antennas), warnings: lines.warnings };
}
