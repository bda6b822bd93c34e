import { checkInstance } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { DataContext } from "../../frames/data-context.ts";
import type { EarthOrientation } from "../../frames/earth-orientation.ts";
import { secularPole } from "../../frames/secular-pole.ts";
import { ARCSECOND } from "../../math/constants.ts";
import type { Vector3D } from "../../math/vector.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { SiteAngles, type StationDisplacement } from "./station-displacement.ts";

/** Metres for each radian of wobble: 33 mm and 9 mm for each second of arc. */
const RADIAL: number = 0.033 / ARCSECOND;
const HORIZONTAL: number = 0.009 / ARCSECOND;

/** The ground's response to polar motion, up to 25 mm: IERS Conventions 2010, 7.1.4, with the secular pole of 2018. */
export class PoleTideDisplacement implements StationDisplacement {
  private readonly earthOrientation: EarthOrientation;

  /** `context` must have Earth orientation. */
  constructor(context: DataContext) {
    const { earthOrientation } = checkInstance("context", context, DataContext);
    if (earthOrientation === undefined) {
      throw new GnssKitError(
        "MISSING_DATA",
        "the pole tide needs polar motion, and the context has none: give it the Earth orientation of an IERS file",
      );
    }
    this.earthOrientation = earthOrientation;
  }

  displacement(date: AbsoluteDate, itrfPosition: Vector3D): Vector3D {
    const pole = this.earthOrientation.getPole(date);
    const mean = secularPole(date);
    const site = new SiteAngles(itrfPosition);
    const { sinLatitude: sin, cosLatitude: cos, sinLongitude, cosLongitude } = site;
    const m1 = pole.x - mean.x;
    const m2 = mean.y - pole.y;
    const towardsSite = m1 * cosLongitude + m2 * sinLongitude;
    return site.toItrf(
      -RADIAL * 2 * sin * cos * towardsSite,
      HORIZONTAL * (sin * sin - cos * cos) * towardsSite,
      HORIZONTAL * sin * (m1 * sinLongitude - m2 * cosLongitude),
    );
  }
}
