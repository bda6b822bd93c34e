import { ChebyshevCache } from "../math/chebyshev-cache.ts";
import { ARCSECOND } from "../math/constants.ts";
import { Rotation } from "../math/rotation.ts";
import { Vector3D } from "../math/vector.ts";
import type { AbsoluteDate } from "../time/absolute-date.ts";
import { DAY } from "../time/date-components.ts";
import { JULIAN_CENTURY, type TimeScale } from "../time/time-scale.ts";
import type { EarthOrientation } from "./earth-orientation.ts";
import { Frame } from "./frame.ts";
import { earthRotationAngle, ROTATION_ANGLE_RATE, seriesTime } from "./fundamental-arguments.ts";
import { celestialPole } from "./precession-nutation.ts";
import { LIBRATION, OCEAN_TIDES, subDailySeries } from "./sub-daily.ts";
import { Transform } from "./transform.ts";

/** Drift of the TIO locator s′, in rad/s (IERS Conventions 2010, equation 5.13). */
const TIO_DRIFT: number = (-47e-6 * ARCSECOND) / JULIAN_CENTURY;

// Shared by all contexts. Both fits are within 0.2 µas of their series.
let poleCache: ChebyshevCache | undefined;
let subDailyCache: ChebyshevCache | undefined;

// X, Y, s; then x, y, UT1 − TAI, dX, dY; then the sub-daily changes of x, y, UT1.
const pole: Float64Array = /* @__PURE__ */ new Float64Array(3);
const poleRates: Float64Array = /* @__PURE__ */ new Float64Array(3);
const measured: Float64Array = /* @__PURE__ */ new Float64Array(5);
const measuredRates: Float64Array = /* @__PURE__ */ new Float64Array(5);
const tidal: Float64Array = /* @__PURE__ */ new Float64Array(3);
const tidalRates: Float64Array = /* @__PURE__ */ new Float64Array(3);

/** The ITRF of one set of Earth orientation data. With none, UT1 = UTC and there is no polar motion. */
export function createItrf(utc: TimeScale, earthOrientation: EarthOrientation | undefined, subDaily: boolean): Frame {
  let lastDate: AbsoluteDate | undefined;
  let lastTransform = Transform.IDENTITY;
  const fromGcrf = (date: AbsoluteDate): Transform => {
    if (lastDate === undefined || date.seconds !== lastDate.seconds || date.femtoseconds !== lastDate.femtoseconds) {
      loadParameters(date, utc, earthOrientation, subDaily);
      lastTransform = transformAt(date);
      lastDate = date;
    }
    return lastTransform;
  };
  return new Frame(Frame.GCRF, fromGcrf, "ITRF");
}

function createPoleCache(): ChebyshevCache {
  return new ChebyshevCache(3, 2 * DAY, 6, (t) => {
    const [x, y, s] = celestialPole(t / JULIAN_CENTURY);
    // s and s′ are both turns about the pole, so one angle holds them.
    return [x, y, s - TIO_DRIFT * t];
  });
}

function loadParameters(
  date: AbsoluteDate,
  utc: TimeScale,
  earthOrientation: EarthOrientation | undefined,
  subDaily: boolean,
): void {
  const t = seriesTime(date);
  if (earthOrientation === undefined) {
    for (let i = 0; i < 5; i++) measured[i] = measuredRates[i] = 0;
    measured[2] = utc.offsetFromTai(date).toNumber();
  } else {
    earthOrientation.interpolate(date, measured, measuredRates);
  }
  poleCache ??= createPoleCache();
  poleCache.evaluate(t, pole, poleRates);
  if (!subDaily) return;
  subDailyCache ??= new ChebyshevCache(3, DAY / 6, 6, subDailySeries(OCEAN_TIDES + LIBRATION));
  subDailyCache.evaluate(t, tidal, tidalRates);
  for (let i = 0; i < 3; i++) {
    measured[i] += tidal[i];
    measuredRates[i] += tidalRates[i];
  }
}

/** GCRF to ITRF from the parameters loaded: the transpose of equation 5.1, with equations 5.3, 5.5 and 5.10. */
function transformAt(date: AbsoluteDate): Transform {
  const x = pole[0] + measured[3];
  const y = pole[1] + measured[4];
  const z = Math.sqrt(1 - x * x - y * y);
  const a = 1 / (1 + z);
  const xx = 1 - a * x * x;
  const xy = -a * x * y;
  const yy = 1 - a * y * y;
  // The series gives s + XY/2, so the pole offsets change s.
  const locator = pole[2] + (pole[0] * pole[1] - x * y) / 2;
  const angle = earthRotationAngle(date, measured[2]) - locator;
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);

  // The terrestrial intermediate axes in GCRF are u, v and the pole (x, y, z).
  const ux = cos * xx + sin * xy;
  const uy = cos * xy + sin * yy;
  const uz = -cos * x - sin * y;
  const vx = cos * xy - sin * xx;
  const vy = cos * yy - sin * xy;
  const vz = sin * x - cos * y;

  // Their spin: the pole's motion tilts them, and the rotation angle alone turns them about it.
  const xRate = poleRates[0] + measuredRates[3];
  const yRate = poleRates[1] + measuredRates[4];
  const zRate = -(x * xRate + y * yRate) / z;
  const spinU = -(xRate * vx + yRate * vy + zRate * vz);
  const spinV = xRate * ux + yRate * uy + zRate * uz;
  const spinPole = ROTATION_ANGLE_RATE * (1 + measuredRates[2]);

  // Polar motion, R1(−yp) R2(−xp). Third powers of these angles are below rounding.
  const xp = measured[0];
  const yp = measured[1];
  const cosXp = 1 - (xp * xp) / 2;
  const cosYp = 1 - (yp * yp) / 2;
  const wx = cosXp * x - xp * ux;
  const wy = cosXp * y - xp * uy;
  const wz = cosXp * z - xp * uz;
  // biome-ignore format: a matrix
  const rotation = Rotation.unchecked([
    cosXp * ux + xp * x, cosXp * uy + xp * y, cosXp * uz + xp * z,
    cosYp * vx - yp * wx, cosYp * vy - yp * wy, cosYp * vz - yp * wz,
    yp * vx + cosYp * wx, yp * vy + cosYp * wy, yp * vz + cosYp * wz,
  ]);
  const spinW = cosXp * spinPole - xp * spinU;
  const spin = new Vector3D(
    cosXp * spinU + xp * spinPole - measuredRates[1],
    spinV - measuredRates[0] - yp * spinW,
    yp * spinV + cosYp * spinW,
  );
  return new Transform(rotation, spin);
}
