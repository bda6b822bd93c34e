import { checkBetween, checkFinite, checkInstance, checkPositive } from "../errors/checks.ts";
import { type Field, isReal, realField } from "../math/field.ts";
import { checkVector, type FieldVector3D, type Vector3D, vectorOf } from "../math/vector.ts";
import type { AbsoluteDate } from "../time/absolute-date.ts";
import type { FieldAbsoluteDate } from "../time/field-absolute-date.ts";
import { Frame, positionIn } from "./frame.ts";
import { type FieldGeodeticPoint, GeodeticPoint } from "./geodetic-point.ts";

/** An ellipsoid of revolution about the z axis of a body's frame. */
export class OneAxisEllipsoid {
  private readonly equatorialRadius: number;
  private readonly flattening: number;
  private readonly eccentricitySq: number;
  private readonly bodyFrame: Frame;

  /** `equatorialRadius` is in metres, and `flattening` is (a − b) / a. */
  constructor(equatorialRadius: number, flattening: number, bodyFrame: Frame) {
    this.equatorialRadius = checkPositive("equatorialRadius", equatorialRadius);
    this.flattening = checkBetween("flattening", flattening, 0, 0.9);
    this.eccentricitySq = flattening * (2 - flattening);
    this.bodyFrame = checkInstance("bodyFrame", bodyFrame, Frame);
  }

  getEquatorialRadius(): number {
    return this.equatorialRadius;
  }

  getFlattening(): number {
    return this.flattening;
  }

  getBodyFrame(): Frame {
    return this.bodyFrame;
  }

  /** Position in the body's frame. */
  toCartesian(point: GeodeticPoint): Vector3D;
  toCartesian<T>(point: FieldGeodeticPoint<T>, field: Field<T>): FieldVector3D<T>;
  toCartesian<T>(point: FieldGeodeticPoint<T>, f: Field<T> = realField as unknown as Field<T>): FieldVector3D<T> {
    if (isReal(f)) checkFinite("the point's latitude", point?.latitude as number);
    const { latitude, longitude, altitude } = point;
    const sinLatitude = f.sin(latitude);
    const normal = f.div(f.constant(this.equatorialRadius), this.radiusFactor(f, sinLatitude));
    const axial = f.mul(f.add(normal, altitude), f.cos(latitude));
    const z = f.mul(f.add(f.scale(normal, 1 - this.eccentricitySq), altitude), sinLatitude);
    return vectorOf(f, f.mul(axial, f.cos(longitude)), f.mul(axial, f.sin(longitude)), z);
  }

  /** Geodetic coordinates of a position, given in the body's frame unless `frame` and `date` say otherwise. */
  toGeodetic(position: Vector3D, frame?: Frame, date?: AbsoluteDate): GeodeticPoint;
  toGeodetic<T>(position: FieldVector3D<T>, frame?: Frame, date?: FieldAbsoluteDate<T>): FieldGeodeticPoint<T>;
  toGeodetic<T>(
    position: FieldVector3D<T>,
    frame?: Frame,
    date?: FieldAbsoluteDate<T>,
  ): FieldGeodeticPoint<T | number> {
    const isFixed = frame === undefined || frame === this.bodyFrame;
    const {
      field: f,
      x,
      y,
      z,
    } = isFixed
      ? checkVector("position", position)
      : positionIn(this.bodyFrame, position, frame, date as FieldAbsoluteDate<T>);
    const axial = f.sqrt(f.add(f.mul(x, x), f.mul(y, y)));
    let latitude = f.constant(this.latitudeOf(f.value(axial), f.value(z)));
    // Newton steps from the converged value bring in the field's derivatives: two give them to the third order.
    if (!isReal(f)) latitude = this.refined(f, this.refined(f, latitude, axial, z), axial, z);
    const sinLatitude = f.sin(latitude);
    const alongNormal = f.add(f.mul(axial, f.cos(latitude)), f.mul(z, sinLatitude));
    const altitude = f.sub(alongNormal, f.scale(this.radiusFactor(f, sinLatitude), this.equatorialRadius));
    const longitude = f.atan2(y, x);
    if (isReal(f)) return new GeodeticPoint(latitude as number, longitude as number, altitude as number);
    return { latitude, longitude, altitude };
  }

  /** √(1 − e² sin²φ). */
  private radiusFactor<T>(f: Field<T>, sinLatitude: T): T {
    return f.sqrt(f.offset(f.scale(f.mul(sinLatitude, sinLatitude), -this.eccentricitySq), 1));
  }

  /** One Newton step: the distance along the meridian over its radius of curvature at the point's height. */
  private refined<T>(f: Field<T>, latitude: T, axial: T, z: T): T {
    const { equatorialRadius: a, eccentricitySq } = this;
    const sin = f.sin(latitude);
    const cos = f.cos(latitude);
    const w = this.radiusFactor(f, sin);
    const bulge = f.div(f.scale(f.mul(sin, cos), a * eccentricitySq), w);
    const northward = f.add(f.sub(f.mul(z, cos), f.mul(axial, sin)), bulge);
    const altitude = f.sub(f.add(f.mul(axial, cos), f.mul(z, sin)), f.scale(w, a));
    const radius = f.add(altitude, f.scale(f.pow(w, -3), a * (1 - eccentricitySq)));
    return f.value(radius) === 0 ? latitude : f.add(latitude, f.div(northward, radius));
  }

  /**
   * The nearest surface point is (a²p / (s + c²), b²z / s), with c² = a² − b², for the s that puts it on the ellipse.
   * That equation is convex in s, so Newton's method from below converges everywhere, inside the body too.
   */
  private latitudeOf(axial: number, z: number): number {
    const a = this.equatorialRadius;
    const b = a * (1 - this.flattening);
    const focalSq = a * a * this.eccentricitySq;
    const u = a * axial;
    const v = b * Math.abs(z);
    if (v < 1e-100) {
      if (u >= focalSq) return 0;
      // Near the centre, the nearest surface point is off the equator.
      const cosReduced = u / focalSq;
      return Math.atan2(a * Math.sqrt(1 - cosReduced * cosReduced), b * cosReduced);
    }
    let s = Math.max(v, Math.sqrt(u * u + v * v) - focalSq);
    for (let round = 0; round < 500; round++) {
      const first = (u / (s + focalSq)) ** 2;
      const second = (v / s) ** 2;
      const step = (first + second - 1) / (2 * (first / (s + focalSq) + second / s));
      s += step;
      if (step <= 1e-9 * s) break;
    }
    return Math.atan2(z * (s + focalSq), axial * s);
  }
}
