import { invalidArgument } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import type { FieldGeodeticPoint } from "../../frames/geodetic-point.ts";
import { type Field, isReal } from "../../math/field.ts";
import { type FieldAbsoluteDate, plainDate } from "../../time/field-absolute-date.ts";

/** m: the sites that tropospheric models accept. */
const MIN_ALTITUDE = -1000;
const MAX_ALTITUDE = 100e3;
/** π/2, with room for one written to four decimals. */
const MAX_ELEVATION = 1.5708;

/** The plain value of an argument that may be a plain number or an element of `f`. */
export function plainValue<T>(f: Field<T>, value: T | number): number {
  return typeof value !== "object" || value === null ? (value as number) : f.value(value);
}

/** The same argument as an element of `f`. */
export function lifted<T>(f: Field<T>, value: T | number): T {
  return typeof value === "number" && !isReal(f) ? f.constant(value) : (value as T);
}

/** The field of a date, which must be finite. */
export function fieldOfDate<T>(date: FieldAbsoluteDate<T>): Field<T> {
  if (!Number.isFinite(date?.seconds) || date.field === undefined) plainDate("date", date);
  return date.field;
}

export function checkElevation(elevation: number): number {
  if (typeof elevation === "number" && Math.abs(elevation) <= MAX_ELEVATION) return elevation;
  const hint = Number.isFinite(elevation) ? " (is it in degrees?)" : "";
  throw invalidArgument("elevation", `from −π/2 to π/2 rad${hint}`, elevation);
}

export function checkAzimuth(azimuth: number): number {
  if (typeof azimuth === "number" && Math.abs(azimuth) <= 4 * MAX_ELEVATION) return azimuth;
  const hint = Number.isFinite(azimuth) ? " (is it in degrees?)" : "";
  throw invalidArgument("azimuth", `from −2π to 2π rad${hint}`, azimuth);
}

export function checkAltitude(altitude: number): number {
  if (typeof altitude === "number" && altitude >= MIN_ALTITUDE && altitude <= MAX_ALTITUDE) return altitude;
  const allowed = `from ${MIN_ALTITUDE} to ${MAX_ALTITUDE} m above the ellipsoid for a tropospheric delay`;
  throw invalidArgument("the site's altitude", allowed, altitude);
}

export function checkSite<T>(f: Field<T>, point: FieldGeodeticPoint<T | number>): void {
  const latitude = plainValue(f, point?.latitude);
  if (!(Math.abs(latitude) <= MAX_ELEVATION && Number.isFinite(plainValue(f, point.longitude)))) {
    throw invalidArgument("point", "a GeodeticPoint, with its angles in radians", point);
  }
  checkAltitude(plainValue(f, point.altitude));
}

/** One of a model's parameters, which must be finite. */
export function parameterAt<T>(f: Field<T>, parameters: readonly T[], index: number): T {
  if (Number.isFinite(plainValue(f, parameters[index]))) return lifted(f, parameters[index]);
  throw new GnssKitError(
    "INVALID_ARGUMENT",
    `parameters must be finite numbers, got ${plainValue(f, parameters[index])}`,
  );
}
