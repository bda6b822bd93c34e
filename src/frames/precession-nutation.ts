import { ARCSECOND } from "../math/constants.ts";
import { polynomial } from "../math/polynomial.ts";
import { argumentOf, delaunayArguments } from "./fundamental-arguments.ts";
import { NUTATION_TERMS } from "./nutation.generated.ts";

// Equation and table numbers are those of the IERS Conventions 2010. Polynomials are in centuries of TT from J2000.

/** Equation 5.44 (rad): mean longitudes of Mercury to Neptune, and the general precession. */
const PLANETARY_ARGUMENTS: readonly (readonly number[])[] = [
  [4.402608842, 2608.7903141574],
  [3.176146697, 1021.3285546211],
  [1.753470314, 628.3075849991],
  [6.203480913, 334.06124267],
  [0.599546497, 52.9690962641],
  [0.874016757, 21.329910496],
  [5.481293872, 7.4781598567],
  [5.311886287, 3.8133035638],
  [0, 0.02438175, 0.00000538691],
];

/** Equation 5.40 (″): the Fukushima-Williams angles of frame bias and IAU 2006 precession. */
const GAMMA: readonly number[] = [-0.052928, 10.556378, 0.4932044, -0.00031238, -2.788e-6, 2.6e-8];
const PHI: readonly number[] = [84381.412819, -46.811016, 0.0511268, 0.00053289, -4.4e-7, -1.76e-8];
const PSI: readonly number[] = [-0.041775, 5038.481484, 1.5584175, -0.00018522, -2.6452e-5, -1.48e-8];
const OBLIQUITY: readonly number[] = [84381.406, -46.836769, -0.0001831, 0.0020034, -5.76e-7, -4.34e-8];

/** Table 5.2d (µas): the polynomial part of s + XY/2. */
const LOCATOR: readonly number[] = [94, 3808.65, -122.68, -72574.11, 27.98, 15.62];

/** Its periodic terms above 0.5 µas: multipliers of l, l′, F, D and Ω, the power of time, then sine and cosine. */
const LOCATOR_TERMS: readonly (readonly number[])[] = [
  [0, 0, 0, 0, 1, 0, -2640.73, 0.39],
  [0, 0, 0, 0, 2, 0, -63.53, 0.02],
  [0, 0, 2, -2, 3, 0, -11.75, -0.01],
  [0, 0, 2, -2, 1, 0, -11.21, -0.01],
  [0, 0, 2, -2, 2, 0, 4.57, 0],
  [0, 0, 2, 0, 3, 0, -2.02, 0],
  [0, 0, 2, 0, 1, 0, -1.98, 0],
  [0, 0, 0, 0, 3, 0, 1.72, 0],
  [0, 1, 0, 0, 1, 0, 1.41, 0.01],
  [0, 1, 0, 0, -1, 0, 1.26, 0.01],
  [1, 0, 0, 0, -1, 0, 0.63, 0],
  [1, 0, 0, 0, 1, 0, 0.63, 0],
  [0, 0, 0, 0, 2, 1, -0.07, 3.57],
  [0, 0, 0, 0, 1, 1, 1.73, -0.03],
  [0, 0, 0, 0, 1, 2, 743.52, -0.17],
  [0, 0, 2, -2, 2, 2, 56.91, 0.06],
  [0, 0, 2, 0, 2, 2, 9.84, -0.01],
  [0, 0, 0, 0, 2, 2, -8.85, 0.01],
  [0, 1, 0, 0, 0, 2, -6.38, -0.05],
  [1, 0, 0, 0, 0, 2, -3.07, 0],
  [0, 1, 2, -2, 2, 2, 2.23, 0],
  [0, 0, 2, 0, 1, 2, 1.67, 0],
  [1, 0, 2, 0, 2, 2, 1.3, 0],
  [0, 1, -2, 2, -2, 2, 0.93, 0],
  [1, 0, 0, -2, 0, 2, 0.68, 0],
  [0, 0, 2, -2, 1, 2, -0.55, 0],
  [1, 0, -2, 0, -2, 2, 0.53, 0],
  [0, 0, 0, 0, 1, 3, 0.3, -23.42],
  [0, 0, 2, -2, 2, 3, -0.03, -1.46],
];

let nutationTerms: readonly (readonly number[])[] | undefined;

/** IAU 2000A nutation in longitude and obliquity (″), adjusted to IAU 2006 precession as in section 5.6.3. */
function nutation(t: number, delaunay: readonly number[]): [longitude: number, obliquity: number] {
  nutationTerms ??= JSON.parse(NUTATION_TERMS) as number[][];
  const angles = [...delaunay, ...PLANETARY_ARGUMENTS.map((coefficients) => polynomial(coefficients, t))];
  let longitude = 0;
  let obliquity = 0;
  for (let i = nutationTerms.length - 1; i >= 0; i--) {
    const term = nutationTerms[i];
    let angle = 0;
    for (let k = 6; k < term.length; k += 2) angle += angles[term[k]] * term[k + 1];
    const sin = Math.sin(angle);
    const cos = Math.cos(angle);
    longitude += (term[0] + term[1] * t) * sin + term[2] * cos;
    obliquity += (term[3] + term[4] * t) * cos + term[5] * sin;
  }
  const j2Change = -2.7774e-6 * t;
  return [1e-7 * longitude * (1 + 0.4697e-6 + j2Change), 1e-7 * obliquity * (1 + j2Change)];
}

/** X and Y of the celestial intermediate pole and the CIO locator s (rad), `t` centuries of TT after J2000. */
export function celestialPole(t: number): [x: number, y: number, s: number] {
  const delaunay = delaunayArguments(t);
  const [inLongitude, inObliquity] = nutation(t, delaunay);
  const gamma = polynomial(GAMMA, t) * ARCSECOND;
  const phi = polynomial(PHI, t) * ARCSECOND;
  const psi = (polynomial(PSI, t) + inLongitude) * ARCSECOND;
  const obliquity = (polynomial(OBLIQUITY, t) + inObliquity) * ARCSECOND;
  // The pole along and across the node of the ecliptic of date on the GCRF equator.
  const along = Math.sin(obliquity) * Math.sin(psi);
  const across = Math.sin(obliquity) * Math.cos(psi) * Math.cos(phi) - Math.cos(obliquity) * Math.sin(phi);
  const x = along * Math.cos(gamma) - across * Math.sin(gamma);
  const y = along * Math.sin(gamma) + across * Math.cos(gamma);

  let locator = polynomial(LOCATOR, t);
  for (const term of LOCATOR_TERMS) {
    const angle = argumentOf(term, delaunay);
    locator += t ** term[5] * (term[6] * Math.sin(angle) + term[7] * Math.cos(angle));
  }
  return [x, y, 1e-6 * ARCSECOND * locator - (x * y) / 2];
}
