import { DEGREE } from "../../math/constants.ts";
import type { TecGridAxis } from "../../models/ionosphere/tec-grid.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { FILE_LIMITS } from "../input/limits.ts";
import type { LineReader } from "../input/line-reader.ts";

/** The finest grid that the format's one decimal can describe has 1801 by 3601 nodes. */
const MAX_AXIS_NODES = 3601;

export interface IonexHeader {
  readonly version: number;
  readonly system: string;
  readonly baseRadius: number;
  readonly height: number;
  readonly latitudes: TecGridAxis;
  readonly longitudes: TecGridAxis;
  readonly exponent: number;
  readonly interval: number;
  readonly mapCount: number | undefined;
  readonly firstDate: AbsoluteDate | undefined;
  readonly lastDate: AbsoluteDate | undefined;
}

export function readExponent(lines: LineReader): number {
  const exponent = lines.toInteger(lines.words(0, 60)[0], "the exponent");
  if (Math.abs(exponent) > 9) throw lines.error(`the exponent must be from -9 to 9, got ${exponent}`);
  return exponent;
}

export function readEpoch(lines: LineReader): AbsoluteDate {
  return lines.date(0, 60, lines.timeScales.utc);
}

function readAxis(lines: LineReader, name: string, limit: number): TecGridAxis {
  const first = lines.number(2, 8, `the first ${name}`);
  const last = lines.number(8, 14, `the last ${name}`);
  const step = lines.number(14, 20, `the step in ${name}`);
  const steps = (last - first) / step;
  const isOnSphere = Math.max(Math.abs(first), Math.abs(last)) <= limit && Math.abs(last - first) <= 360;
  if (!(isOnSphere && steps > 0.5 && Math.abs(steps - Math.round(steps)) < 1e-6)) {
    throw lines.error(
      `the grid must span ${name}s within ±${limit}° in whole steps, got ${first} to ${last} by ${step}`,
    );
  }
  const count = Math.round(steps) + 1;
  if (count > MAX_AXIS_NODES) {
    throw lines.error(`the grid has ${count} ${name}s, past the limit of ${MAX_AXIS_NODES}`, "LIMIT_EXCEEDED");
  }
  return { first: first * DEGREE, step: step * DEGREE, count };
}

function metresWithin(lines: LineReader, kilometres: number, name: string, min: number, max: number): number {
  if (kilometres >= min && kilometres <= max) return 1000 * kilometres;
  throw lines.error(`${name} must be from ${min} to ${max} km, got ${kilometres}`);
}

export function readIonexHeader(lines: LineReader): IonexHeader {
  const found: { -readonly [K in keyof IonexHeader]?: IonexHeader[K] } = {};
  const firstNumber = (field: string): number => lines.toNumber(lines.words(0, 60)[0], field);
  lines.readHeader((label) => {
    if (label === "IONEX VERSION / TYPE") {
      found.version = lines.number(0, 20, "the version");
      found.system = lines.text(40, 60);
      if (Math.floor(found.version) !== 1) {
        throw lines.error(`the IONEX version must be 1.0 or 1.1, got ${found.version}`, "UNSUPPORTED_VERSION");
      }
    } else if (label === "MAP DIMENSION") {
      const dimension = firstNumber("the map dimension");
      if (dimension !== 2) {
        throw lines.error(
          `only maps of dimension 2, with one layer, are read, got ${dimension}`,
          "UNSUPPORTED_VERSION",
        );
      }
    } else if (label === "MAPPING FUNCTION") {
      const name = lines.text(0, 60);
      if (name !== "COSZ" && name !== "NONE" && name !== "") {
        lines.warn(
          "UNSUPPORTED_FEATURE",
          "the maps were made with another mapping function than 1/cos z, which delays use",
        );
      }
    } else if (label === "EPOCH OF FIRST MAP") found.firstDate = readEpoch(lines);
    else if (label === "EPOCH OF LAST MAP") found.lastDate = readEpoch(lines);
    else if (label === "INTERVAL") found.interval = firstNumber("the interval");
    else if (label === "# OF MAPS IN FILE")
      found.mapCount = lines.count(0, 20, "the number of maps", FILE_LIMITS.epochs);
    else if (label === "EXPONENT") found.exponent = readExponent(lines);
    else if (label === "LAT1 / LAT2 / DLAT") found.latitudes = readAxis(lines, "latitude", 90);
    else if (label === "LON1 / LON2 / DLON") found.longitudes = readAxis(lines, "longitude", 360);
    else if (label === "BASE RADIUS") {
      found.baseRadius = metresWithin(lines, firstNumber("the base radius"), "the base radius", 6000, 7000);
    } else if (label === "HGT1 / HGT2 / DHGT") {
      found.height = metresWithin(lines, lines.number(2, 8, "the height"), "the layer's height", 10, 10_000);
    }
  });
  const required = <V>(value: V | undefined, label: string): V => {
    if (value === undefined) throw lines.error(`the header has no ${label} line`);
    return value;
  };
  return {
    version: required(found.version, "IONEX VERSION / TYPE"),
    system: found.system ?? "",
    baseRadius: required(found.baseRadius, "BASE RADIUS"),
    height: required(found.height, "HGT1 / HGT2 / DHGT"),
    latitudes: required(found.latitudes, "LAT1 / LAT2 / DLAT"),
    longitudes: required(found.longitudes, "LON1 / LON2 / DLON"),
    exponent: found.exponent ?? -1,
    interval: found.interval ?? 0,
    mapCount: found.mapCount,
    firstDate: found.firstDate,
    lastDate: found.lastDate,
  };
}
