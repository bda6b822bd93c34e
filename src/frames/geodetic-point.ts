import { checkFinite, invalidArgument } from "../errors/checks.ts";
import { DEGREE, TWO_PI } from "../math/constants.ts";
import { Vector3D } from "../math/vector.ts";

/** Geodetic coordinates over any field. A {@link GeodeticPoint} is one over plain numbers. */
export interface FieldGeodeticPoint<T> {
  /** rad. */
  readonly latitude: T;
  /** rad, positive east. */
  readonly longitude: T;
  /** m above the ellipsoid. */
  readonly altitude: T;
}

/** A place given by geodetic latitude and longitude (rad) and height above the ellipsoid (m). */
export class GeodeticPoint implements FieldGeodeticPoint<number> {
  readonly latitude: number;
  /** From −π to π. */
  readonly longitude: number;
  readonly altitude: number;

  constructor(latitude: number, longitude: number, altitude: number) {
    if (Math.abs(checkFinite("latitude", latitude)) > Math.PI / 2) {
      throw invalidArgument("latitude", "from −π/2 to π/2 rad (is it in degrees?)", latitude);
    }
    if (Math.abs(checkFinite("longitude", longitude)) > TWO_PI) {
      throw invalidArgument("longitude", "from −2π to 2π rad (is it in degrees?)", longitude);
    }
    this.latitude = latitude;
    this.longitude = Math.abs(longitude) > Math.PI ? longitude - Math.sign(longitude) * TWO_PI : longitude;
    this.altitude = checkFinite("altitude", altitude);
  }

  static fromDegrees(latitude: number, longitude: number, altitude: number): GeodeticPoint {
    if (!(Math.abs(checkFinite("latitude", latitude)) <= 90))
      throw invalidArgument("latitude", "from −90° to 90°", latitude);
    if (!(Math.abs(checkFinite("longitude", longitude)) <= 360)) {
      throw invalidArgument("longitude", "from −360° to 360°", longitude);
    }
    return new GeodeticPoint(latitude * DEGREE, longitude * DEGREE, altitude);
  }

  /** Unit normal to the ellipsoid, in the body's frame. */
  getZenith(): Vector3D {
    const cosLatitude = Math.cos(this.latitude);
    const { longitude } = this;
    return new Vector3D(cosLatitude * Math.cos(longitude), cosLatitude * Math.sin(longitude), Math.sin(this.latitude));
  }

  getNorth(): Vector3D {
    const sinLatitude = Math.sin(this.latitude);
    const { longitude } = this;
    return new Vector3D(
      -sinLatitude * Math.cos(longitude),
      -sinLatitude * Math.sin(longitude),
      Math.cos(this.latitude),
    );
  }

  getEast(): Vector3D {
    return new Vector3D(-Math.sin(this.longitude), Math.cos(this.longitude), 0);
  }
}
