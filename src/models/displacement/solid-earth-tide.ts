import { MOON, SUN } from "../../bodies/celestial-body.ts";
import { checkInstance } from "../../errors/checks.ts";
import { DataContext } from "../../frames/data-context.ts";
import type { Frame } from "../../frames/frame.ts";
import { argumentOf, doodsonArguments, seriesTime } from "../../frames/fundamental-arguments.ts";
import { ChebyshevCache } from "../../math/chebyshev-cache.ts";
import { EARTH_MU } from "../../math/constants.ts";
import type { Vector3D } from "../../math/vector.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { DAY } from "../../time/date-components.ts";
import { SiteAngles, type StationDisplacement } from "./station-displacement.ts";

// Equation and table numbers are those of the IERS Conventions 2010.

/** m, table 1.1. */
const EARTH_RADIUS = 6_378_136.6;

/** Love (h) and Shida (l) numbers of section 7.1.1. */
const H2 = 0.6078;
const H2_BY_LATITUDE = -0.0006;
const L2 = 0.0847;
const L2_BY_LATITUDE = 0.0002;
const H3 = 0.292;
const L3 = 0.015;
const DIURNAL = { hImaginary: -0.0025, lImaginary: -0.0007, l1: 0.0012 } as const;
const SEMIDIURNAL = { hImaginary: -0.0022, lImaginary: -0.0007, l1: 0.0024 } as const;

/**
 * Table 7.3a, carried down to 0.01 mm as in the IERS software: Doodson multipliers, then radial and transverse
 * amplitudes (mm), each in phase and out of phase. The table misprints the sign of P₁'s radial 0.07 (H. Krásná).
 */
const DIURNAL_WAVES: readonly (readonly number[])[] = [
  [1, -3, 0, 2, 0, 0, -0.01, 0, 0, 0],
  [1, -3, 2, 0, 0, 0, -0.01, 0, 0, 0],
  [1, -2, 0, 1, -1, 0, -0.02, 0, 0, 0],
  [1, -2, 0, 1, 0, 0, -0.08, 0, -0.01, 0.01],
  [1, -2, 2, -1, 0, 0, -0.02, 0, 0, 0],
  [1, -1, 0, 0, -1, 0, -0.1, 0, 0, 0],
  [1, -1, 0, 0, 0, 0, -0.51, 0, -0.02, 0.03],
  [1, -1, 2, 0, 0, 0, 0.01, 0, 0, 0],
  [1, 0, -2, 1, 0, 0, 0.01, 0, 0, 0],
  [1, 0, 0, -1, 0, 0, 0.02, 0, 0, 0],
  [1, 0, 0, 1, 0, 0, 0.06, 0, 0, 0],
  [1, 0, 0, 1, 1, 0, 0.01, 0, 0, 0],
  [1, 0, 2, -1, 0, 0, 0.01, 0, 0, 0],
  [1, 1, -3, 0, 0, 1, -0.06, 0, 0, 0],
  [1, 1, -2, 0, -1, 0, 0.01, 0, 0, 0],
  [1, 1, -2, 0, 0, 0, -1.23, 0.07, 0.06, 0.01],
  [1, 1, -1, 0, 0, -1, 0.02, 0, 0, 0],
  [1, 1, -1, 0, 0, 1, 0.04, 0, 0, 0],
  [1, 1, 0, 0, -1, 0, -0.22, 0.01, 0.01, 0],
  [1, 1, 0, 0, 0, 0, 12, -0.8, -0.67, -0.03],
  [1, 1, 0, 0, 1, 0, 1.73, -0.12, -0.1, 0],
  [1, 1, 0, 0, 2, 0, -0.04, 0, 0, 0],
  [1, 1, 1, 0, 0, -1, -0.5, -0.01, 0.03, 0],
  [1, 1, 1, 0, 0, 1, 0.01, 0, 0, 0],
  [1, 1, 1, 0, 1, -1, -0.01, 0, 0, 0],
  [1, 1, 2, -2, 0, 0, -0.01, 0, 0, 0],
  [1, 1, 2, 0, 0, 0, -0.11, 0.01, 0.01, 0],
  [1, 2, -2, 1, 0, 0, -0.01, 0, 0, 0],
  [1, 2, 0, -1, 0, 0, -0.02, 0, 0, 0],
];

/** Table 7.3b, likewise. */
const LONG_PERIOD_WAVES: readonly (readonly number[])[] = [
  [0, 0, 0, 0, 1, 0, 0.47, 0.16, 0.23, 0.07],
  [0, 0, 2, 0, 0, 0, -0.2, -0.11, -0.12, -0.05],
  [0, 1, 0, -1, 0, 0, -0.11, -0.09, -0.08, -0.04],
  [0, 2, 0, 0, 0, 0, -0.13, -0.15, -0.11, -0.07],
  [0, 2, 0, 0, 1, 0, -0.05, -0.06, -0.05, -0.03],
];

let waveCache: ChebyshevCache | undefined;
const waves: Float64Array = /* @__PURE__ */ new Float64Array(6);

/**
 * The sums of equations 7.12 and 7.13 (m), which are the same for all sites: the diurnal radial and transverse sums
 * at Greenwich, each followed by that for 90° east, then the long-period radial and transverse sums.
 */
function waveSums(t: number): number[] {
  const angles = doodsonArguments(t);
  const sums = [0, 0, 0, 0, 0, 0];
  for (const wave of [...DIURNAL_WAVES, ...LONG_PERIOD_WAVES]) {
    const angle = argumentOf(wave, angles);
    const sin = 1e-3 * Math.sin(angle);
    const cos = 1e-3 * Math.cos(angle);
    for (let part = 0; part < 2; part++) {
      const inPhase = wave[6 + 2 * part];
      const outOfPhase = wave[7 + 2 * part];
      if (wave[0] === 0) {
        sums[4 + part] += inPhase * cos + outOfPhase * sin;
      } else {
        sums[2 * part] += inPhase * sin + outOfPhase * cos;
        sums[2 * part + 1] += inPhase * cos - outOfPhase * sin;
      }
    }
  }
  return sums;
}

/** Step 2: the change of the Love and Shida numbers with frequency. */
function frequencyCorrection(site: SiteAngles, t: number): Vector3D {
  waveCache ??= new ChebyshevCache(6, DAY / 4, 6, waveSums);
  waveCache.evaluate(t, waves);
  const { sinLatitude: sin, cosLatitude: cos, sinLongitude, cosLongitude } = site;
  return site.toItrf(
    2 * sin * cos * (waves[0] * cosLongitude + waves[1] * sinLongitude) + (1.5 * sin * sin - 0.5) * waves[4],
    (cos * cos - sin * sin) * (waves[2] * cosLongitude + waves[3] * sinLongitude) + 2 * sin * cos * waves[5],
    sin * (waves[3] * cosLongitude - waves[2] * sinLongitude),
  );
}

/** Step 1, for a body with gravitational parameter `gm` at the ITRF position `body`. */
function tideRaisedBy(site: SiteAngles, gm: number, body: Vector3D): Vector3D {
  const { sinLatitude: sin, cosLatitude: cos, sinLongitude, cosLongitude } = site;
  const inverse = 1 / body.getNorm();
  const parallax = EARTH_RADIUS * inverse;
  const degree2 = (gm / EARTH_MU) * EARTH_RADIUS * parallax * parallax * parallax;
  const degree3 = degree2 * parallax;

  // The body's direction, in the equator towards the site's meridian and east of it, and along the axis.
  const meridian = (body.x * cosLongitude + body.y * sinLongitude) * inverse;
  const eastward = (body.y * cosLongitude - body.x * sinLongitude) * inverse;
  const axial = body.z * inverse;
  const upward = meridian * cos + axial * sin;
  const northward = axial * cos - meridian * sin;

  // Equations 7.2, 7.5 and 7.6.
  const zonal = 1.5 * sin * sin - 0.5;
  const upwardSq = upward * upward;
  let up = degree2 * (H2 + H2_BY_LATITUDE * zonal) * (1.5 * upwardSq - 0.5);
  up += degree3 * H3 * upward * (2.5 * upwardSq - 1.5);
  const pull = degree2 * 3 * (L2 + L2_BY_LATITUDE * zonal) * upward + degree3 * L3 * (7.5 * upwardSq - 1.5);
  let north = pull * northward;
  let east = pull * eastward;

  // Equations 7.8 and 7.10. With Φ the body's latitude and H its hour angle, these are sin 2Φ (cos H, sin H).
  const cosH = degree2 * 2 * axial * meridian;
  const sinH = -degree2 * 2 * axial * eastward;
  const cosTwice = cos * cos - sin * sin;
  up -= 1.5 * DIURNAL.hImaginary * sin * cos * sinH;
  north -= 1.5 * (DIURNAL.lImaginary * cosTwice * sinH + DIURNAL.l1 * sin * sin * cosH);
  east -= 1.5 * sin * (DIURNAL.lImaginary * cosH - DIURNAL.l1 * cosTwice * sinH);

  // Equations 7.9 and 7.11, with cos²Φ (cos 2H, sin 2H).
  const cos2H = degree2 * (meridian * meridian - eastward * eastward);
  const sin2H = -degree2 * 2 * meridian * eastward;
  up -= 0.75 * SEMIDIURNAL.hImaginary * cos * cos * sin2H;
  north += 1.5 * sin * cos * (SEMIDIURNAL.lImaginary * sin2H - SEMIDIURNAL.l1 * cos2H);
  east -= 1.5 * cos * (SEMIDIURNAL.lImaginary * cos2H + SEMIDIURNAL.l1 * sin * sin * sin2H);
  return site.toItrf(up, north, east);
}

/** Both steps, from the ITRF positions of a station, the Sun and the Moon. */
export function solidTide(date: AbsoluteDate, station: Vector3D, sun: Vector3D, moon: Vector3D): Vector3D {
  const site = new SiteAngles(station);
  return frequencyCorrection(site, seriesTime(date))
    .add(tideRaisedBy(site, MOON.getGM(), moon))
    .add(tideRaisedBy(site, SUN.getGM(), sun));
}

/**
 * The tide that the Sun and Moon raise in the solid Earth, up to 0.4 m: IERS Conventions 2010, 7.1.1, steps 1 and 2.
 * It includes the permanent part, as suits the conventional tide-free positions of the ITRF.
 */
export class SolidEarthTideDisplacement implements StationDisplacement {
  private readonly itrf: Frame;

  constructor(context: DataContext = DataContext.DEFAULT) {
    this.itrf = checkInstance("context", context, DataContext).itrf;
  }

  displacement(date: AbsoluteDate, itrfPosition: Vector3D): Vector3D {
    return solidTide(date, itrfPosition, SUN.getPosition(date, this.itrf), MOON.getPosition(date, this.itrf));
  }
}
