import { invalidArgument } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { type PVCoordinates, shiftedPV, type TimeStampedPVCoordinates } from "../../frames/coordinates.ts";
import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import { isReal } from "../../math/field.ts";
import { checkVector, type FieldVector3D, Vector3D } from "../../math/vector.ts";
import { type FieldAbsoluteDate, fieldDuration, plainDate } from "../../time/field-absolute-date.ts";

/** The light-time equation solved in plain numbers. */
export interface LightTime {
  /** s. */
  readonly delay: number;
  /** 1 + (the emitter's speed away from the receiver) / c: the slope of the equation at its root. */
  readonly slope: number;
  /** The unit vector from the receiver to the emitter. */
  readonly direction: Vector3D;
}

export function plainCoordinates<T>({ position, velocity, acceleration }: PVCoordinates<T>): PVCoordinates {
  return {
    position: position.toVector3D(),
    velocity: velocity.toVector3D(),
    acceleration: acceleration?.toVector3D(),
  };
}

/** Newton's method, for a signal that reaches `receiver` `arrival` seconds after the date of `emitter`. */
export function solveLightTime(emitter: PVCoordinates, receiver: Vector3D, arrival: number): LightTime {
  const { position: p, velocity: v, acceleration: a = Vector3D.ZERO } = emitter;
  let delay = 0;
  for (let round = 0; round < 20; round++) {
    const t = arrival - delay;
    const x = p.x - receiver.x + t * (v.x + 0.5 * t * a.x);
    const y = p.y - receiver.y + t * (v.y + 0.5 * t * a.y);
    const z = p.z - receiver.z + t * (v.z + 0.5 * t * a.z);
    const distance = Math.sqrt(x * x + y * y + z * z);
    const recession = x * (v.x + t * a.x) + y * (v.y + t * a.y) + z * (v.z + t * a.z);
    const slope = distance === 0 ? 1 : 1 + recession / (distance * SPEED_OF_LIGHT);
    const step = (distance / SPEED_OF_LIGHT - delay) / slope;
    delay += step;
    // Convergence is quadratic, so what such a step leaves is below rounding.
    if (Math.abs(step) <= 1e-9 * Math.max(delay, 1e-3) && delay >= 0) {
      const inverse = distance === 0 ? 0 : 1 / distance;
      return { delay, slope, direction: new Vector3D(x * inverse, y * inverse, z * inverse) };
    }
  }
  const speed = `the emitter moves at ${v.getNorm()} m/s`;
  throw new GnssKitError("NO_CONVERGENCE", `the light time has no solution: ${speed}, and must be slower than light`);
}

/** One Newton step from the plain solution, which brings in the field's derivatives. `separation` is at its delay. */
function refinedDelay<T>(separation: FieldVector3D<T>, { delay, slope }: LightTime): T {
  const f = separation.field;
  const miss = f.offset(separation.getNorm(), -SPEED_OF_LIGHT * delay);
  return f.offset(f.scale(miss, 1 / (SPEED_OF_LIGHT * slope)), delay);
}

export function signalTimeOfFlight<T>(
  emitter: TimeStampedPVCoordinates<T>,
  receiver: FieldVector3D<T>,
  arrivalDate: FieldAbsoluteDate<T>,
): T {
  plainDate("the emitter's date", emitter?.date);
  plainDate("signalArrivalDate", arrivalDate);
  const f = arrivalDate.field;
  for (const vector of [emitter.position, emitter.velocity, receiver]) {
    if (checkVector("each position and velocity", vector).field !== f)
      throw invalidArgument("each position and velocity", "over the field of signalArrivalDate", vector);
  }
  const arrival = fieldDuration(arrivalDate, emitter.date);
  const time = solveLightTime(plainCoordinates(emitter), receiver.toVector3D(), f.value(arrival));
  if (isReal(f)) return f.constant(time.delay);
  const separation = (delay: T): FieldVector3D<T> =>
    shiftedPV(emitter, f.sub(arrival, delay)).position.subtract(receiver);
  // A further fixed-point step serves fields that carry higher derivatives.
  const delay = refinedDelay(separation(f.constant(time.delay)), time);
  return f.scale(separation(delay).getNorm(), 1 / SPEED_OF_LIGHT);
}
