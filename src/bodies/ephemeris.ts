import { ARCSECOND } from "../math/constants.ts";
import { polynomial } from "../math/polynomial.ts";
import { Rotation } from "../math/rotation.ts";
import { Vector3D } from "../math/vector.ts";
import { EARTH_SERIES, MOON_SERIES } from "./series.generated.ts";

/** A term [n, A, c₀, c₁, …] stands for tⁿ A sin(c₀ + c₁t + …) metres, with t in centuries from J2000. */
type Series = readonly (readonly number[])[];

/** Ecliptic coordinates. Angles are arcs on a circle of radius `scale`, so that all terms are lengths. */
interface SphericalSeries {
  readonly scale: number;
  readonly longitude: Series;
  readonly latitude: Series;
  readonly distance: Series;
}

/** Laskar's P and Q, by powers of centuries: sin(i/2) times the sine and cosine of the node of the moving ecliptic. */
const ECLIPTIC_P: readonly number[] = [0, 1.0180391e-5, 4.7020439e-7, -5.417367e-10, -2.507948e-12, 4.63486e-15];
const ECLIPTIC_Q: readonly number[] = [0, -1.13469002e-4, 1.2372674e-7, 1.265417e-9, -1.371808e-12, -3.20334e-15];

let moonSeries: SphericalSeries | undefined;
let earthSeries: SphericalSeries | undefined;

function sumOf(series: Series, t: number): number {
  let sum = 0;
  for (let i = series.length - 1; i >= 0; i--) {
    const term = series[i];
    let phase = 0;
    for (let k = term.length - 1; k >= 2; k--) phase = phase * t + term[k];
    let value = term[1] * Math.sin(phase);
    for (let power = term[0]; power > 0; power--) value *= t;
    sum += value;
  }
  return sum;
}

function positionOf(series: SphericalSeries, t: number): Vector3D {
  const longitude = sumOf(series.longitude, t) / series.scale;
  const latitude = sumOf(series.latitude, t) / series.scale;
  const distance = sumOf(series.distance, t);
  const inPlane = distance * Math.cos(latitude);
  return new Vector3D(inPlane * Math.cos(longitude), inPlane * Math.sin(longitude), distance * Math.sin(latitude));
}

/** From a theory's own J2000 ecliptic, given by its obliquity and the right ascension of its equinox (″). */
function toGcrf(ecliptic: Vector3D, obliquity: number, equinox: number): Vector3D {
  const equatorial = Rotation.about(Vector3D.PLUS_I, obliquity * ARCSECOND).applyInverseTo(ecliptic);
  return Rotation.about(Vector3D.PLUS_K, equinox * ARCSECOND).applyInverseTo(equatorial);
}

/** The Moon in GCRF (m), `t` centuries after J2000. */
export function moonPosition(t: number): Vector3D {
  moonSeries ??= JSON.parse(MOON_SERIES) as SphericalSeries;
  const ofDate = positionOf(moonSeries, t);
  // (Q, P, 0) is the vector part of the quaternion that turns the ecliptic of date back to that of J2000.
  const axis = new Vector3D(polynomial(ECLIPTIC_Q, t), polynomial(ECLIPTIC_P, t), 0);
  const twist = axis.crossProduct(ofDate).scalarMultiply(2);
  const ecliptic = ofDate.addScaled(Math.sqrt(1 - axis.getNormSq()), twist).add(axis.crossProduct(twist));
  return toGcrf(ecliptic, 84_381.4096, -0.05028);
}

/** The Sun in GCRF (m), `t` centuries after J2000. */
export function sunPosition(t: number): Vector3D {
  earthSeries ??= JSON.parse(EARTH_SERIES) as SphericalSeries;
  return toGcrf(positionOf(earthSeries, t).negate(), 84_381.4091, -0.0534);
}
