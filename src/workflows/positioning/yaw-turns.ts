import { DEGREE, EARTH_EQUATORIAL_RADIUS, EARTH_ROTATION_RATE } from "../../math/constants.ts";
import { Vector3D } from "../../math/vector.ts";
import { lightFraction } from "../../orbits/shadow.ts";
import type { Emission } from "./precise-products.ts";

/** With the Sun lower than this over the orbit's plane, the slowest GPS and Galileo craft cannot follow a nominal turn. */
const TURN_SUN_ELEVATION: number = 6 * DEGREE;
/** Along the orbit from noon or midnight: half an hour, the longest such turn. */
const TURN_ARC: number = 15 * DEGREE;
/** Block II and IIA spin in the Earth's shadow, which lies within 14° of midnight, and recover for half an hour. */
const SHADOW_ARC: number = 14 * DEGREE;

/**
 * Whether a satellite may be away from its nominal yaw: in a noon or midnight turn, in eclipse, or recovering from one.
 * `block` is the antenna's type, if known. Vectors are Earth-fixed.
 */
export function isYawUncertain({ position, velocity }: Emission, sun: Vector3D, block: string | undefined): boolean {
  const towardsSun = sun.normalize();
  const sunward = position.dotProduct(towardsSun) / position.getNorm();
  if (Math.abs(sunward) < 0.8) return false;
  const inertial = velocity.addScaled(EARTH_ROTATION_RATE, Vector3D.PLUS_K.crossProduct(position));
  const sunElevation = Math.abs(Math.asin(position.crossProduct(inertial).normalize().dotProduct(towardsSun)));
  // From noon or midnight, whichever is nearer, and positive after it.
  const arc = Math.atan(-inertial.normalize().dotProduct(towardsSun) / sunward);
  if (sunElevation < TURN_SUN_ELEVATION && Math.abs(arc) < TURN_ARC) return true;
  // Block IIR, Block III and Galileo keep their law in the shadow.
  if (sunward > 0 || /^(BLOCK IIR|BLOCK III|GALILEO)/.test(block ?? "")) return false;
  if (lightFraction(position, sun, EARTH_EQUATORIAL_RADIUS) < 1) return true;
  return block !== "BLOCK IIF" && sunElevation < SHADOW_ARC && arc > 0 && arc < SHADOW_ARC + TURN_ARC;
}
