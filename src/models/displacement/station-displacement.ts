import { invalidArgument } from "../../errors/checks.ts";
import { checkPlainVector, Vector3D } from "../../math/vector.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";

/** A motion of the ground that a station's catalogued position leaves out. */
export interface StationDisplacement {
  /** What to add (m, in ITRF) to the position `itrfPosition` at `date`. */
  displacement(date: AbsoluteDate, itrfPosition: Vector3D): Vector3D;
}

/** Sines and cosines of a site's geocentric latitude and longitude, and the local axes they define. */
export class SiteAngles {
  readonly sinLatitude: number;
  readonly cosLatitude: number;
  readonly sinLongitude: number;
  readonly cosLongitude: number;

  constructor(position: Vector3D) {
    const { x, y, z } = checkPlainVector("itrfPosition", position);
    const axial = Math.sqrt(x * x + y * y);
    const radius = Math.sqrt(x * x + y * y + z * z);
    if (radius === 0) throw invalidArgument("the distance of itrfPosition from the Earth's centre", "above 0", radius);
    this.sinLatitude = z / radius;
    this.cosLatitude = axial / radius;
    this.sinLongitude = axial === 0 ? 0 : y / axial;
    this.cosLongitude = axial === 0 ? 1 : x / axial;
  }

  /** The ITRF vector with these local components. */
  toItrf(up: number, north: number, east: number): Vector3D {
    const { sinLatitude, cosLatitude, sinLongitude, cosLongitude } = this;
    const outward = up * cosLatitude - north * sinLatitude;
    return new Vector3D(
      outward * cosLongitude - east * sinLongitude,
      outward * sinLongitude + east * cosLongitude,
      up * sinLatitude + north * cosLatitude,
    );
  }
}
