import { checkPositive } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import type { PVCoordinates } from "../../frames/coordinates.ts";
import { EARTH_MU, SPEED_OF_LIGHT } from "../../math/constants.ts";
import { checkVector, type FieldVector3D } from "../../math/vector.ts";

const C_SQUARED: number = SPEED_OF_LIGHT * SPEED_OF_LIGHT;

/**
 * Shapiro delay of one path, in metres to add to its length (IERS Conventions 2010, equation 11.17).
 * Both positions are from the centre of the body whose gravitational parameter is `mu` (m³/s², default the Earth's).
 */
export function shapiroDelay<T>(emitter: FieldVector3D<T>, receiver: FieldVector3D<T>, mu: number = EARTH_MU): T {
  const f = checkVector("emitter", emitter).field;
  const radii = f.add(emitter.getNorm(), checkVector("receiver", receiver).getNorm());
  const length = emitter.distance(receiver);
  const detour = f.sub(radii, length);
  if (!(f.value(detour) > 0)) {
    throw new GnssKitError("INVALID_ARGUMENT", "the Shapiro delay needs a path that misses the body's centre");
  }
  return f.scale(f.log(f.div(f.add(radii, length), detour)), (2 * checkPositive("mu", mu)) / C_SQUARED);
}

/**
 * Periodic relativistic term of an orbiting clock, −2 r·v/c², in seconds to add to its offset (IS-GPS-200,
 * 20.3.3.3.3.1). Inertial and Earth-fixed coordinates give the same value.
 */
export function relativisticClockOffset<T>(pv: PVCoordinates<T>): T {
  const position = checkVector("the position", pv?.position);
  return position.field.scale(position.dotProduct(checkVector("the velocity", pv.velocity)), -2 / C_SQUARED);
}
