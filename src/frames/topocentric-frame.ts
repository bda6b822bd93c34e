import {
  checkBetween,
  checkFinite,
  checkInstance,
  checkMethod,
  checkNonNegative,
  invalidArgument,
} from "../errors/checks.ts";
import { TWO_PI } from "../math/constants.ts";
import type { Field } from "../math/field.ts";
import { Rotation } from "../math/rotation.ts";
import { type FieldVector3D, Vector3D } from "../math/vector.ts";
import type { AbsoluteDate } from "../time/absolute-date.ts";
import type { FieldAbsoluteDate } from "../time/field-absolute-date.ts";
import type { PVCoordinates, PVCoordinatesProvider, TrackingCoordinates } from "./coordinates.ts";
import { OneAxisEllipsoid } from "./ellipsoid.ts";
import { Frame, positionIn, pvIn } from "./frame.ts";
import { type FieldGeodeticPoint, GeodeticPoint } from "./geodetic-point.ts";
import { Transform } from "./transform.ts";

/** Azimuth of a vector in east, north, zenith axes: from 0 to 2π. */
export function azimuthOf<T>({ field: f, x, y }: FieldVector3D<T>): T {
  const azimuth = f.atan2(x, y);
  return f.value(azimuth) < 0 ? f.offset(azimuth, TWO_PI) : azimuth;
}

/** Elevation of a vector in east, north, zenith axes. */
export function elevationOf<T>({ field: f, x, y, z }: FieldVector3D<T>): T {
  return f.atan2(z, f.sqrt(f.add(f.mul(x, x), f.mul(y, y))));
}

/** The unit vector, in east, north, zenith axes, with this azimuth and elevation. */
export function localDirection(azimuth: number, elevation: number): Vector3D {
  checkFinite("azimuth", azimuth);
  const horizontal = Math.cos(checkBetween("elevation (rad)", elevation, -Math.PI / 2, Math.PI / 2));
  return new Vector3D(horizontal * Math.sin(azimuth), horizontal * Math.cos(azimuth), Math.sin(elevation));
}

/** A frame fixed at a site, with x to the east, y to the north and z to the zenith. */
export class TopocentricFrame extends Frame implements PVCoordinatesProvider {
  private readonly shape: OneAxisEllipsoid;
  private readonly point: GeodeticPoint;
  private readonly origin: Vector3D;
  private readonly fromBody: Transform;

  constructor(parentShape: OneAxisEllipsoid, point: GeodeticPoint, name = "site") {
    checkInstance("parentShape", parentShape, OneAxisEllipsoid);
    const origin = parentShape.toCartesian(checkInstance("point", point, GeodeticPoint));
    const rotation = Rotation.fromAxes(point.getEast(), point.getNorth(), point.getZenith());
    const fromBody = new Transform(rotation, Vector3D.ZERO, rotation.applyTo(origin).negate());
    super(parentShape.getBodyFrame(), fromBody, name);
    this.shape = parentShape;
    this.point = point;
    this.origin = origin;
    this.fromBody = fromBody;
  }

  getParentShape(): OneAxisEllipsoid {
    return this.shape;
  }

  getPoint(): GeodeticPoint;
  getPoint<T>(field: Field<T>): FieldGeodeticPoint<T>;
  getPoint<T>(field?: Field<T>): FieldGeodeticPoint<T | number> {
    if (field === undefined) return this.point;
    checkMethod("field", field, "constant");
    const { latitude, longitude, altitude } = this.point;
    return {
      latitude: field.constant(latitude),
      longitude: field.constant(longitude),
      altitude: field.constant(altitude),
    };
  }

  /** The site in the body's frame. */
  getCartesianPoint(): Vector3D {
    return this.origin;
  }

  /** In the body's frame, as are the five other directions. */
  getZenith(): Vector3D {
    return this.axis(2);
  }

  getNadir(): Vector3D {
    return this.axis(2).negate();
  }

  getNorth(): Vector3D {
    return this.axis(1);
  }

  getSouth(): Vector3D {
    return this.axis(1).negate();
  }

  getEast(): Vector3D {
    return this.axis(0);
  }

  getWest(): Vector3D {
    return this.axis(0).negate();
  }

  /** Azimuth, elevation and range of `position`, given in `frame`, with one change of frame. */
  getTrackingCoordinates<T>(
    position: FieldVector3D<T>,
    frame: Frame,
    date: FieldAbsoluteDate<T>,
  ): TrackingCoordinates<T> {
    const local = this.toLocal(position, frame, date);
    return { azimuth: azimuthOf(local), elevation: elevationOf(local), range: local.getNorm() };
  }

  /** rad, from −π/2 to π/2. */
  getElevation<T>(position: FieldVector3D<T>, frame: Frame, date: FieldAbsoluteDate<T>): T {
    return elevationOf(this.toLocal(position, frame, date));
  }

  /** rad, from 0 at north towards east, to 2π. */
  getAzimuth<T>(position: FieldVector3D<T>, frame: Frame, date: FieldAbsoluteDate<T>): T {
    return azimuthOf(this.toLocal(position, frame, date));
  }

  /** m. */
  getRange<T>(position: FieldVector3D<T>, frame: Frame, date: FieldAbsoluteDate<T>): T {
    return this.toLocal(position, frame, date).getNorm();
  }

  /** m/s, positive when the point moves away. */
  getRangeRate<T>(pv: PVCoordinates<T>, frame: Frame, date: FieldAbsoluteDate<T>): T {
    const local = pvIn(this, pv, frame, date);
    return local.position.normalize().dotProduct(local.velocity);
  }

  getPosition(date: AbsoluteDate, frame: Frame): Vector3D {
    return this.shape.getBodyFrame().getTransformTo(frame, date).transformPosition(this.origin);
  }

  getPVCoordinates(date: AbsoluteDate, frame: Frame): PVCoordinates {
    const atRest = { position: this.origin, velocity: Vector3D.ZERO, acceleration: Vector3D.ZERO };
    return this.shape.getBodyFrame().getTransformTo(frame, date).transformPVCoordinates(atRest);
  }

  /** Where a satellite `radius` metres from the body's centre is, when seen in this direction. */
  computeLimitVisibilityPoint(radius: number, azimuth: number, elevation: number): GeodeticPoint {
    const siteRadius = this.origin.getNorm();
    if (checkFinite("radius", radius) < siteRadius) {
      throw invalidArgument("radius", `at least the site's distance from the centre, ${siteRadius} m`, radius);
    }
    const along = this.origin.dotProduct(this.fromBody.rotation.applyInverseTo(localDirection(azimuth, elevation)));
    const distance = Math.sqrt(along * along + (radius - siteRadius) * (radius + siteRadius)) - along;
    return this.pointAtDistance(azimuth, elevation, distance);
  }

  /** The point `distance` metres from the site in this direction. */
  pointAtDistance(azimuth: number, elevation: number, distance: number): GeodeticPoint {
    const direction = this.fromBody.rotation.applyInverseTo(localDirection(azimuth, elevation));
    return this.shape.toGeodetic(this.origin.addScaled(checkNonNegative("distance", distance), direction));
  }

  private axis(row: number): Vector3D {
    const m = this.fromBody.rotation.matrix;
    return new Vector3D(m[3 * row], m[3 * row + 1], m[3 * row + 2]);
  }

  private toLocal<T>(position: FieldVector3D<T>, frame: Frame, date: FieldAbsoluteDate<T>): FieldVector3D<T> {
    return this.fromBody.transformPosition(positionIn(this.shape.getBodyFrame(), position, frame, date));
  }
}
