import { ARCSECOND } from "../math/constants.ts";
import type { SplitSeconds } from "../time/time-offset.ts";
import { JULIAN_CENTURY, ttSinceJ2000 } from "../time/time-scale.ts";
import type { PoleCoordinates } from "./earth-orientation.ts";

/**
 * The mean pole that pole tides are reckoned from: the secular pole of the IERS Conventions 2010, section 7.1.4,
 * as updated in 2018 and used since ITRF2020.
 */
export function secularPole(date: SplitSeconds): PoleCoordinates {
  const years = (100 * ttSinceJ2000(date)) / JULIAN_CENTURY;
  return { x: (0.055 + 0.001677 * years) * ARCSECOND, y: (0.3205 + 0.00346 * years) * ARCSECOND };
}
