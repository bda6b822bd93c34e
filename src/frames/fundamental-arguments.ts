import { GnssKitError } from "../errors/error.ts";
import { ARCSECOND, TWO_PI } from "../math/constants.ts";
import { polynomial } from "../math/polynomial.ts";
import { type AbsoluteDate, checkFiniteDate } from "../time/absolute-date.ts";
import { DAY } from "../time/date-components.ts";
import { FEMTO, type SplitSeconds, TimeOffset } from "../time/time-offset.ts";
import { JULIAN_CENTURY, TT_MINUS_TAI, ttSinceJ2000 } from "../time/time-scale.ts";
import { TimeScales } from "../time/time-scales.ts";

// Equation numbers are those of the IERS Conventions 2010.

/** Equation 5.43, in seconds of arc by powers of centuries. */
const DELAUNAY: readonly (readonly number[])[] = [
  [485868.249036, 1717915923.2178, 31.8792, 0.051635, -0.0002447],
  [1287104.793048, 129596581.0481, -0.5532, 0.000136, -0.00001149],
  [335779.526232, 1739527262.8478, -12.7512, -0.001037, 0.00000417],
  [1072260.703692, 1602961601.209, -6.3706, 0.006593, -0.00003169],
  [450160.398036, -6962890.5431, 7.4722, 0.007702, -0.00005939],
];

/** Equation 5.32: mean sidereal time minus the Earth rotation angle, in seconds of arc by powers of centuries. */
const SIDEREAL_EXCESS: readonly number[] = [0.014506, 4612.156534, 1.3915817, -4.4e-7, -2.9956e-5, -3.68e-8];

/** Turns that the Earth makes in a UT1 day, beyond one. */
const EXTRA_TURNS = 0.00273781191135448;

/** Rate of the Earth rotation angle, in radians for each second of UT1. */
export const ROTATION_ANGLE_RATE: number = (TWO_PI * (1 + EXTRA_TURNS)) / DAY;

/** Seconds of TT since J2000. Dates over a thousand years from it, where the series diverge, are refused. */
export function seriesTime(date: AbsoluteDate): number {
  const t = ttSinceJ2000(date);
  if (Math.abs(t) <= 10 * JULIAN_CENTURY) return t;
  throw new GnssKitError(
    "OUT_OF_RANGE",
    `the models of the Earth, Sun and Moon need a date in the years 1000 to 2999, got ${checkFiniteDate("date", date)}`,
  );
}

/** The Earth rotation angle (equation 5.15), from −π to π. */
export function earthRotationAngle(date: SplitSeconds, ut1MinusTai: number): number {
  // Whole days are whole turns: keeping them out of the sum keeps its precision.
  const days = Math.floor(date.seconds / DAY);
  const fraction = (date.seconds - (days + 0.5) * DAY + date.femtoseconds / FEMTO + ut1MinusTai) / DAY;
  const turns = 0.779057273264 + fraction + EXTRA_TURNS * (days + fraction);
  return TWO_PI * (turns - Math.floor(turns + 0.5));
}

/** l, l′, F, D and Ω (rad), `centuries` of TT after J2000. */
export function delaunayArguments(centuries: number): number[] {
  return DELAUNAY.map((coefficients) => (polynomial(coefficients, centuries) % 1_296_000) * ARCSECOND);
}

/**
 * γ = GMST + π, then the Delaunay arguments (rad), `t` seconds of TT after J2000.
 * UTC stands for UT1, which changes a tide by at most 1.3·10⁻⁴ of its size.
 */
export function tideArguments(t: number): number[] {
  const date = new TimeOffset(t + DAY / 2).subtract(TT_MINUS_TAI);
  const rotation = earthRotationAngle(date, TimeScales.DEFAULT.utc.offsetFromTai(date).toNumber());
  const centuries = t / JULIAN_CENTURY;
  return [rotation + polynomial(SIDEREAL_EXCESS, centuries) * ARCSECOND + Math.PI, ...delaunayArguments(centuries)];
}

/** Doodson's τ, s, h, p, N′ and pₛ (rad), `t` seconds of TT after J2000. */
export function doodsonArguments(t: number): number[] {
  const [gamma, l, lPrime, f, d, node] = tideArguments(t);
  const s = f + node;
  return [gamma - s, s, s - d, s - l, -node, s - d - lPrime];
}

/** The argument of a table's row, which begins with one multiplier for each of `angles`. */
export function argumentOf(row: readonly number[], angles: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < angles.length; i++) sum += row[i] * angles[i];
  return sum;
}
