import type { PVCoordinates, TimeStampedPVCoordinates } from "../../frames/coordinates.ts";
import { type Field, isReal } from "../../math/field.ts";
import type { Gradient } from "../../math/gradient.ts";
import { type FieldVector3D, Vector3D, vectorOf } from "../../math/vector.ts";
import type { AttitudeAxes } from "../../orbits/attitude.ts";
import { dateOf, FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import { refinedDelay, solveLightTime } from "./light-time.ts";

/** Whether an element of an evaluation's field has no derivatives, so that plain arithmetic will do. */
export function isConstant<T>(element: T): boolean {
  return typeof element === "number" || (element as Gradient).partials.length === 0;
}

/** One component of the position `t` seconds on. */
function moved<T>(f: Field<T>, position: T, velocity: T, acceleration: number, t: T): T {
  return f.add(position, f.mul(t, f.add(velocity, f.scale(t, 0.5 * acceleration))));
}

/**
 * An end of a radio or laser link, moving with constant acceleration near the measurement's date.
 * Times are true seconds from that date, and vectors are in the evaluation's frame.
 */
export abstract class Terminal<T> {
  readonly evaluation: MeasurementEvaluation<T>;
  /** The station, satellite or orbit that this terminal stands for. */
  readonly owner: object;
  protected readonly coordinates: PVCoordinates<T>;
  protected readonly plain: PVCoordinates;
  /** The time of `coordinates`. */
  private readonly epoch: number;

  constructor(
    evaluation: MeasurementEvaluation<T>,
    owner: object,
    coordinates: PVCoordinates<T>,
    plain: PVCoordinates,
    epoch = 0,
  ) {
    this.evaluation = evaluation;
    this.owner = owner;
    this.coordinates = coordinates;
    this.plain = plain;
    this.epoch = epoch;
  }

  abstract isInOrbit(): boolean;

  /** s, the clock's reading minus true time. */
  abstract clockOffset(time: number): T;

  abstract clockDrift(): T;

  abstract axesOf(participant: Participant<T>): AttitudeAxes<T>;

  /** The acceleration with its derivatives, which matter to velocities but not to positions. */
  protected abstract acceleration(): FieldVector3D<T> | undefined;

  /** m/s³, the acceleration's rate. Over a light time it too moves only the velocity, by up to a micrometre a second. */
  protected abstract jerk(): Vector3D;

  at(time: T): Participant<T> {
    return new Participant(this, time, this.positionAt(time));
  }

  /** This terminal when it sent the signal that `receiver` gets. */
  sendingTo(receiver: Participant<T>): Participant<T> {
    const f = this.evaluation.field;
    const arrival = f.value(receiver.time) - this.epoch;
    const solution = solveLightTime(this.plain, receiver.position.toVector3D(), arrival);
    const near = this.positionAt(f.offset(receiver.time, -solution.delay));
    const delay = isReal(f) ? f.constant(solution.delay) : refinedDelay(near.subtract(receiver.position), solution);
    const { velocity, acceleration = Vector3D.ZERO } = this.plain;
    const { x, y, z } = velocity.addScaled(arrival - solution.delay, acceleration);
    const earlier = f.offset(delay, -solution.delay);
    const position = near.subtract(vectorOf(f, f.scale(earlier, x), f.scale(earlier, y), f.scale(earlier, z)));
    return new Participant(this, f.sub(receiver.time, delay), position, delay);
  }

  velocityAt(time: T): FieldVector3D<T> {
    const { velocity } = this.coordinates;
    const acceleration = this.acceleration();
    if (acceleration === undefined) return velocity;
    const f = this.evaluation.field;
    const t = f.offset(time, -this.epoch);
    const { x, y, z } = this.jerk();
    return velocity.addScaled(
      t,
      acceleration.add(vectorOf(f, f.scale(t, x / 2), f.scale(t, y / 2), f.scale(t, z / 2))),
    );
  }

  private positionAt(time: T): FieldVector3D<T> {
    const f = this.evaluation.field;
    const { position: p, velocity: v } = this.coordinates;
    if (isConstant(time) && f.value(time) === this.epoch) return p;
    const t = f.offset(time, -this.epoch);
    const a = this.plain.acceleration ?? Vector3D.ZERO;
    return vectorOf(f, moved(f, p.x, v.x, a.x, t), moved(f, p.y, v.y, a.y, t), moved(f, p.z, v.z, a.z, t));
  }
}

/** A station or satellite at the instant it sends, reflects or receives a signal, in the evaluation's frame. */
export class Participant<T> implements TimeStampedPVCoordinates<T> {
  readonly position: FieldVector3D<T>;
  /** @internal */
  readonly terminal: Terminal<T>;
  /** @internal True seconds from the measurement's date. */
  readonly time: T;
  /** @internal Seconds until the next participant gets the signal. */
  readonly delay: T | undefined;

  /** @internal */
  constructor(terminal: Terminal<T>, time: T, position: FieldVector3D<T>, delay?: T) {
    this.terminal = terminal;
    this.time = time;
    this.position = position;
    this.delay = delay;
  }

  get date(): FieldAbsoluteDate<T> {
    const { field: f, date } = this.terminal.evaluation;
    if (isConstant(this.time)) return dateOf(f, date.shiftedBy(f.value(this.time)));
    return new FieldAbsoluteDate(f, date, this.time);
  }

  get velocity(): FieldVector3D<T> {
    return this.terminal.velocityAt(this.time);
  }

  /** False for a ground station. */
  isInOrbit(): boolean {
    return this.terminal.isInOrbit();
  }

  /** East, north and zenith for a station, and the body's axes for a satellite. */
  getAxes(): AttitudeAxes<T> {
    return this.terminal.axesOf(this);
  }
}

/** The components of `vector` along three axes. */
export function inAxes<T>({ x, y, z }: AttitudeAxes<T>, vector: FieldVector3D<T>): FieldVector3D<T> {
  return vectorOf(vector.field, vector.dotProduct(x), vector.dotProduct(y), vector.dotProduct(z));
}
