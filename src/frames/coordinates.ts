import type { FieldVector3D, Vector3D } from "../math/vector.ts";
import type { AbsoluteDate } from "../time/absolute-date.ts";
import type { FieldAbsoluteDate } from "../time/field-absolute-date.ts";
import type { Frame } from "./frame.ts";

/** Position (m), velocity (m/s) and perhaps acceleration (m/s²), over plain numbers or any field. */
export interface PVCoordinates<T = number> {
  readonly position: FieldVector3D<T>;
  readonly velocity: FieldVector3D<T>;
  readonly acceleration?: FieldVector3D<T>;
}

/** {@link PVCoordinates} at a date. */
export interface TimeStampedPVCoordinates<T = number> extends PVCoordinates<T> {
  readonly date: FieldAbsoluteDate<T>;
}

/** Where a target is seen from a site. */
export interface TrackingCoordinates<T = number> {
  /** rad, from north towards east. */
  readonly azimuth: T;
  /** rad, above the horizontal plane. */
  readonly elevation: T;
  /** m. */
  readonly range: T;
}

/** Anything whose motion is known: a body, a site, an ephemeris or a propagator. */
export interface PVCoordinatesProvider {
  getPosition(date: AbsoluteDate, frame: Frame): Vector3D;
  getPVCoordinates(date: AbsoluteDate, frame: Frame): PVCoordinates;
}

/** The coordinates `dt` seconds later, by a Taylor step with constant acceleration. */
export function shiftedPV<T>({ position, velocity, acceleration }: PVCoordinates<T>, dt: T): PVCoordinates<T> {
  if (acceleration === undefined) return { position: position.addScaled(dt, velocity), velocity };
  const meanVelocity = velocity.addScaled(position.field.scale(dt, 0.5), acceleration);
  return {
    position: position.addScaled(dt, meanVelocity),
    velocity: velocity.addScaled(dt, acceleration),
    acceleration,
  };
}
