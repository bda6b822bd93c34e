import { type Field, realField } from "../../math/field.ts";
import { checkAzimuth, checkElevation, plainValue } from "./inputs.ts";

/**
 * Slant delay for each metre of north and of east gradient: Chen and Herring (1997), as in the IERS Conventions
 * 2010, equation 9.12. Angles are in radians. Both are zero below the horizon.
 */
export function gradientMappingFactors(azimuth: number, elevation: number): [north: number, east: number];
export function gradientMappingFactors<T>(azimuth: T, elevation: T, field: Field<T>): [north: T, east: T];
export function gradientMappingFactors<T>(
  azimuth: T,
  elevation: T,
  f: Field<T> = realField as unknown as Field<T>,
): [north: T, east: T] {
  checkAzimuth(plainValue(f, azimuth));
  if (checkElevation(plainValue(f, elevation)) < 0) return [f.constant(0), f.constant(0)];
  // 1 / (sin e tan e + C), in a form that is regular at the zenith.
  const sine = f.sin(elevation);
  const cosine = f.cos(elevation);
  const factor = f.div(cosine, f.add(f.mul(sine, sine), f.scale(cosine, 0.0032)));
  return [f.mul(factor, f.cos(azimuth)), f.mul(factor, f.sin(azimuth))];
}
