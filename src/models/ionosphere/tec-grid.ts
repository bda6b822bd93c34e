import { checkFinite, checkInteger, invalidArgument } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { DEGREE, TWO_PI } from "../../math/constants.ts";
import type { Field } from "../../math/field.ts";
import { type AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import { checkLayerHeight } from "./shell.ts";

/** Evenly spaced latitudes or longitudes, in radians. The step may be negative. */
export interface TecGridAxis {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

/** Vertical electron content at one date, in TEC units (10¹⁶ electrons/m²). */
export interface TecMap {
  readonly date: AbsoluteDate;
  /** One row of longitudes for each latitude. NaN marks a node with no value. */
  readonly values: Float64Array;
  /** The errors of those values, where the producer gives them. */
  readonly rms?: Float64Array;
}

/** Maps on one grid and one thin layer, in time order: the content of an IONEX file. */
export interface TecMapSeries {
  /** m. */
  readonly baseRadius: number;
  /** m above the base radius. */
  readonly height: number;
  readonly latitudes: TecGridAxis;
  readonly longitudes: TecGridAxis;
  readonly maps: readonly TecMap[];
}

/** Grid steps within which a point counts as on a node, since degrees do not convert exactly. */
const ON_NODE = 1e-9;

export function checkSeries(series: TecMapSeries): TecMapSeries {
  if (!(Array.isArray(series?.maps) && series.maps.length > 0)) {
    throw invalidArgument("a series of TEC maps", "what readIonex returns, with one or more maps", series);
  }
  const { baseRadius, latitudes, longitudes, maps } = series;
  if (!(baseRadius >= 6e6 && baseRadius <= 7e6)) throw invalidArgument("baseRadius", "from 6e6 to 7e6 m", baseRadius);
  checkLayerHeight(series.height);
  for (const axis of [latitudes, longitudes]) {
    checkFinite("a grid's first angle", axis?.first);
    if (checkFinite("a grid's step", axis.step) === 0) throw invalidArgument("a grid's step", "other than 0", 0);
    checkInteger("a grid's count", axis.count, 2);
  }
  const size = latitudes.count * longitudes.count;
  for (const [i, map] of maps.entries()) {
    checkFiniteDate("a map's date", map?.date);
    if (map.values?.length !== size) throw invalidArgument("a map's values", `${size} numbers`, map.values?.length);
    if (i > 0 && !map.date.isAfter(maps[i - 1].date)) throw invalidArgument("maps", "in time order", `${map.date}`);
  }
  return series;
}

/** Steps in a full turn, if the grid goes all the way round. */
function stepsAround({ step, count }: TecGridAxis): number | undefined {
  const steps = TWO_PI / Math.abs(step);
  return Math.abs(steps - Math.round(steps)) < 1e-6 && count >= Math.round(steps) ? Math.round(steps) : undefined;
}

/** The place of a longitude among the columns, or undefined outside a regional grid. */
export function columnPlace<T>(f: Field<T>, axis: TecGridAxis, longitude: T): T | undefined {
  const turn = TWO_PI / Math.abs(axis.step);
  const raw = f.scale(f.offset(longitude, -axis.first), 1 / axis.step);
  const place = f.offset(raw, -turn * Math.floor((f.value(raw) + ON_NODE) / turn));
  return f.value(place) <= axis.count - 1 + ON_NODE || stepsAround(axis) !== undefined ? place : undefined;
}

/** Linear interpolation. A missing (NaN) end does no harm where its weight is zero. */
function blend<T>(f: Field<T>, from: T, to: T, weight: T): T {
  if (Number.isNaN(f.value(to)) && f.value(weight) < ON_NODE) return from;
  if (Number.isNaN(f.value(from)) && f.value(weight) > 1 - ON_NODE) return to;
  return f.add(from, f.mul(weight, f.sub(to, from)));
}

function alongRow<T>(f: Field<T>, axis: TecGridAxis, map: TecMap, row: number, place: T): T {
  const column = Math.max(0, Math.min(Math.floor(f.value(place)), (stepsAround(axis) ?? axis.count - 1) - 1));
  const west = map.values[row * axis.count + column];
  const east = map.values[row * axis.count + ((column + 1) % axis.count)];
  return blend(f, f.constant(west), f.constant(east), f.offset(place, -column));
}

/** Between the last row of a global grid and the pole, whose value is taken as the mean of that row. */
function inPolarCap<T>(
  f: Field<T>,
  series: TecMapSeries,
  map: TecMap,
  row: number,
  latitude: T,
  column: T,
): T | undefined {
  const { latitudes, longitudes } = series;
  const around = stepsAround(longitudes);
  const edge = latitudes.first + row * latitudes.step;
  const toPole = (Math.sign(f.value(latitude) - edge) * Math.PI) / 2 - edge;
  if (around === undefined || Math.abs(toPole) > Math.abs(latitudes.step) * (1 + 1e-6)) return undefined;
  let sum = 0;
  for (let i = 0; i < around; i++) sum += map.values[row * longitudes.count + i];
  const weight = f.scale(f.offset(latitude, -edge), 1 / toPole);
  return blend(f, alongRow(f, longitudes, map, row, column), f.constant(sum / around), weight);
}

function bilinear<T>(f: Field<T>, series: TecMapSeries, map: TecMap, latitude: T, column: T): T | undefined {
  const { latitudes, longitudes } = series;
  const place = f.scale(f.offset(latitude, -latitudes.first), 1 / latitudes.step);
  const last = latitudes.count - 1;
  if (f.value(place) < -ON_NODE) return inPolarCap(f, series, map, 0, latitude, column);
  if (f.value(place) > last + ON_NODE) return inPolarCap(f, series, map, last, latitude, column);
  const row = Math.max(0, Math.min(Math.floor(f.value(place)), last - 1));
  const first = alongRow(f, longitudes, map, row, column);
  return blend(f, first, alongRow(f, longitudes, map, row + 1, column), f.offset(place, -row));
}

/** One map's content at a place (rad), by the four-point formula of the IONEX standard. */
export function contentOfMap<T>(f: Field<T>, series: TecMapSeries, map: TecMap, latitude: T, longitude: T): T {
  const column = columnPlace(f, series.longitudes, longitude);
  const content = column === undefined ? undefined : bilinear(f, series, map, latitude, column);
  if (content !== undefined && Number.isFinite(f.value(content))) return content;
  const degrees = (angle: number): string => `${(angle / DEGREE).toFixed(2)}°`;
  const place = `latitude ${degrees(f.value(latitude))}, longitude ${degrees(f.value(longitude))}`;
  if (content !== undefined) {
    throw new GnssKitError("MISSING_DATA", `the ionosphere map of ${map.date} has no value at a node next to ${place}`);
  }
  const span = ({ first, step, count }: TecGridAxis): string =>
    `${degrees(first)} to ${degrees(first + step * (count - 1))}`;
  const grid = `latitudes ${span(series.latitudes)} and longitudes ${span(series.longitudes)}`;
  throw new GnssKitError("OUT_OF_RANGE", `the point at ${place} is outside the ionosphere maps, which cover ${grid}`);
}
