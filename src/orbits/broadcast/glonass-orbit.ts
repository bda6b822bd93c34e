import { Vector3D } from "../../math/vector.ts";
import type { BroadcastState, GlonassBroadcastRecord } from "./records.ts";

// PZ-90, as in the GLONASS interface control document, edition 5.1.
const MU = 3.986004418e14;
const RADIUS = 6_378_136;
const J2 = 1_082_625.75e-9;
const SPIN = 7.292115e-5;
/** s. Keeps the integration error of half an hour under 1 mm. */
const LONGEST_STEP = 45;

function acceleration({ x, y, z }: Vector3D, velocity: Vector3D, lunisolar: Vector3D): Vector3D {
  const radiusSq = x * x + y * y + z * z;
  const central = -MU / (radiusSq * Math.sqrt(radiusSq));
  const oblate = (1.5 * J2 * RADIUS * RADIUS) / radiusSq;
  const equatorial = central * (1 + oblate * (1 - (5 * z * z) / radiusSq));
  return new Vector3D(
    (equatorial + SPIN * SPIN) * x + 2 * SPIN * velocity.y + lunisolar.x,
    (equatorial + SPIN * SPIN) * y - 2 * SPIN * velocity.x + lunisolar.y,
    (equatorial + 2 * central * oblate) * z + lunisolar.z,
  );
}

/** The interface document's simplified algorithm: fourth-order Runge-Kutta over `elapsed` seconds from t_b. */
export function glonassOrbit(record: GlonassBroadcastRecord, elapsed: number): Omit<BroadcastState, "clockOffset"> {
  const steps = Math.ceil(Math.abs(elapsed) / LONGEST_STEP);
  const h = elapsed / steps;
  let { position, velocity } = record;
  for (let step = 0; step < steps; step++) {
    const a1 = acceleration(position, velocity, record.acceleration);
    const v2 = velocity.addScaled(h / 2, a1);
    const a2 = acceleration(position.addScaled(h / 2, velocity), v2, record.acceleration);
    const v3 = velocity.addScaled(h / 2, a2);
    const a3 = acceleration(position.addScaled(h / 2, v2), v3, record.acceleration);
    const v4 = velocity.addScaled(h, a3);
    const a4 = acceleration(position.addScaled(h, v3), v4, record.acceleration);
    position = position.addScaled(h / 6, velocity.add(v4).addScaled(2, v2.add(v3)));
    velocity = velocity.addScaled(h / 6, a1.add(a4).addScaled(2, a2.add(a3)));
  }
  return { position, velocity, relativisticOffset: 0 };
}
