import type { PVCoordinates, PVCoordinatesProvider } from "../frames/coordinates.ts";
import { Frame } from "../frames/frame.ts";
import { seriesTime } from "../frames/fundamental-arguments.ts";
import { ChebyshevCache } from "../math/chebyshev-cache.ts";
import { Vector3D } from "../math/vector.ts";
import { type AbsoluteDate, checkDate } from "../time/absolute-date.ts";
import { DAY } from "../time/date-components.ts";
import { JULIAN_CENTURY } from "../time/time-scale.ts";
import { moonPosition, sunPosition } from "./ephemeris.ts";

/** A body that attracts or shines on satellites. Positions are geometric: they allow for no light time. */
export interface CelestialBody extends PVCoordinatesProvider {
  getName(): string;
  /** m³/s². */
  getGM(): number;
  /** Mean radius, m. */
  getRadius(): number;
}

const CHEBYSHEV_TERMS = 8;

/** A body whose series is interpolated over segments of `days`. TT stands for TDB: they differ by under 2 ms. */
function interpolatedBody(
  name: string,
  gm: number,
  radius: number,
  days: number,
  positionAt: (centuries: number) => Vector3D,
): CelestialBody {
  let cache: ChebyshevCache | undefined;
  const values = new Float64Array(3);
  const rates = new Float64Array(3);
  let lastDate: AbsoluteDate | undefined;
  let lastPosition = Vector3D.ZERO;

  function interpolate(date: AbsoluteDate, withRates: boolean): Vector3D {
    cache ??= new ChebyshevCache(3, days * DAY, CHEBYSHEV_TERMS, (t) => positionAt(t / JULIAN_CENTURY).toArray());
    cache.evaluate(seriesTime(date), values, withRates ? rates : undefined);
    return new Vector3D(values[0], values[1], values[2]);
  }

  return Object.freeze({
    getName: (): string => name,
    getGM: (): number => gm,
    getRadius: (): number => radius,
    getPosition(date: AbsoluteDate, frame: Frame): Vector3D {
      checkDate("date", date);
      if (lastDate === undefined || date.seconds !== lastDate.seconds || date.femtoseconds !== lastDate.femtoseconds) {
        lastPosition = interpolate(date, false);
        lastDate = date;
      }
      if (frame === Frame.GCRF) return lastPosition;
      // A user's frame may ask for this body at another date.
      const position = lastPosition;
      return Frame.GCRF.getTransformTo(frame, date).transformPosition(position);
    },
    getPVCoordinates(date: AbsoluteDate, frame: Frame): PVCoordinates {
      const position = interpolate(checkDate("date", date), true);
      const pv = { position, velocity: new Vector3D(rates[0], rates[1], rates[2]) };
      return frame === Frame.GCRF ? pv : Frame.GCRF.getTransformTo(frame, date).transformPVCoordinates(pv);
    },
  });
}

/** The Sun, from VSOP87B: good to about 50 km from 1900 to 2100. GM is that of the IERS Conventions 2010 (TDB). */
export const SUN: CelestialBody = /* @__PURE__ */ interpolatedBody("Sun", 1.32712440041e20, 6.957e8, 8, sunPosition);

/** The Moon, from ELP/MPP02: good to about 200 m from 1900 to 2100. GM is that of JPL's DE430. */
export const MOON: CelestialBody = /* @__PURE__ */ interpolatedBody("Moon", 4.902800066e12, 1.7374e6, 2, moonPosition);
