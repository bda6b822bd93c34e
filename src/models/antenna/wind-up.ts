import { checkFinite } from "../../errors/checks.ts";
import { TWO_PI } from "../../math/constants.ts";
import { checkVector, type FieldVector3D } from "../../math/vector.ts";

/**
 * Unit axes of an antenna whose boresight is x × y: east and north for a ground antenna, and the body's x and y for a
 * satellite whose z points to the Earth.
 */
export interface AntennaAxes<T = number> {
  readonly x: FieldVector3D<T>;
  readonly y: FieldVector3D<T>;
}

/** The effective dipole of a crossed-dipole antenna, seen along the unit vector `outward`. */
function effectiveDipole<T>({ x, y }: AntennaAxes<T>, outward: FieldVector3D<T>): FieldVector3D<T> {
  return x.addScaled(x.field.neg(outward.dotProduct(x)), outward).subtract(outward.crossProduct(y));
}

function checkAxes<T>(name: string, axes: AntennaAxes<T>): AntennaAxes<T> {
  checkVector(name, axes?.x);
  checkVector(name, axes.y);
  return axes;
}

/**
 * Wind-up of a right-hand polarised carrier (Wu et al. 1993), in radians to add to the phase: 2π is one wavelength.
 * `lineOfSight` runs from transmitter to receiver, with any length, in the frame of both antennas' axes.
 * The result is within π of `previous`, so passing the last value keeps a pass continuous.
 */
export function phaseWindUp<T>(
  transmitter: AntennaAxes<T>,
  receiver: AntennaAxes<T>,
  lineOfSight: FieldVector3D<T>,
  previous = 0,
): T {
  const along = checkVector("lineOfSight", lineOfSight).normalize();
  const f = along.field;
  const sent = effectiveDipole(checkAxes("each transmitter axis", transmitter), along);
  const received = effectiveDipole(checkAxes("each receiver axis", receiver), along.negate());
  const angle = f.atan2(along.dotProduct(sent.crossProduct(received)), sent.dotProduct(received));
  return f.offset(angle, TWO_PI * Math.round((checkFinite("previous", previous) - f.value(angle)) / TWO_PI));
}
