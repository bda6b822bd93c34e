import type { ObservationHeader } from "../../formats/observations/types.ts";
import type { TrackingCoordinates } from "../../frames/coordinates.ts";
import type { OneAxisEllipsoid } from "../../frames/ellipsoid.ts";
import { GeodeticPoint } from "../../frames/geodetic-point.ts";
import { azimuthOf, elevationOf } from "../../frames/topocentric-frame.ts";
import { EARTH_ROTATION_RATE, SPEED_OF_LIGHT } from "../../math/constants.ts";
import { Vector3D } from "../../math/vector.ts";
import type { PositionEstimate } from "./types.ts";

/** m: the heights that the tropospheric models accept. */
const LOWEST_AIR = -1000;
const HIGHEST_AIR = 100e3;

/** A signal's path, in the Earth's axes at reception. */
export interface Sight extends TrackingCoordinates {
  readonly emitter: Vector3D;
  /** Unit vector to the satellite. */
  readonly direction: Vector3D;
  /** The same in east, north and up. */
  readonly local: Vector3D;
}

/** Where a satellite was at emission, in the axes that the Earth has turned to by the signal's arrival. */
export function emitterAtReception(emitter: Vector3D, receiver: Vector3D): Vector3D {
  const angle = (EARTH_ROTATION_RATE * emitter.distance(receiver)) / SPEED_OF_LIGHT;
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return new Vector3D(cos * emitter.x + sin * emitter.y, cos * emitter.y - sin * emitter.x, emitter.z);
}

/** The local axes at a place. They serve for points within metres of it. */
export class Site {
  readonly point: GeodeticPoint;
  readonly east: Vector3D;
  readonly north: Vector3D;
  readonly up: Vector3D;

  constructor(earth: OneAxisEllipsoid, position: Vector3D) {
    this.point = earth.toGeodetic(position);
    this.east = this.point.getEast();
    this.north = this.point.getNorth();
    this.up = this.point.getZenith();
  }

  /** The place `rise` metres higher, held within the heights that the tropospheric models accept. */
  inAir(rise: number): GeodeticPoint {
    const { latitude, longitude, altitude } = this.point;
    return new GeodeticPoint(latitude, longitude, Math.min(Math.max(altitude + rise, LOWEST_AIR), HIGHEST_AIR));
  }

  /** From the marker to the antenna's reference point. */
  antennaOffset({ antennaOffset: { east, north, up } }: ObservationHeader): Vector3D {
    return this.east.scalarMultiply(east).addScaled(north, this.north).addScaled(up, this.up);
  }

  /** `emitterAtEmission` is in the Earth's axes of that instant. */
  sight(emitterAtEmission: Vector3D, antenna: Vector3D): Sight {
    const emitter = emitterAtReception(emitterAtEmission, antenna);
    const path = emitter.subtract(antenna);
    const range = path.getNorm();
    const direction = path.scalarMultiply(1 / range);
    const { east, north, up } = this;
    const local = new Vector3D(direction.dotProduct(east), direction.dotProduct(north), direction.dotProduct(up));
    return { emitter, direction, local, range, azimuth: azimuthOf(local), elevation: elevationOf(local) };
  }

  /** `covariance` holds the rows of the position's covariance along x, y and z. */
  estimate(position: Vector3D, covariance: readonly Vector3D[]): PositionEstimate {
    const along = (axis: Vector3D): number => {
      const row = covariance[0]
        .scalarMultiply(axis.x)
        .addScaled(axis.y, covariance[1])
        .addScaled(axis.z, covariance[2]);
      return Math.sqrt(Math.max(row.dotProduct(axis), 0));
    };
    return {
      position,
      sigma: new Vector3D(along(Vector3D.PLUS_I), along(Vector3D.PLUS_J), along(Vector3D.PLUS_K)),
      localSigma: new Vector3D(along(this.east), along(this.north), along(this.up)),
    };
  }
}
