import type { PVCoordinates, TimeStampedPVCoordinates } from "../../frames/coordinates.ts";
import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import { isReal } from "../../math/field.ts";
import { FieldVector3D, Vector3D, vectorOf } from "../../math/vector.ts";
import type { AttitudeAxes } from "../../orbits/attitude.ts";
import { dateOf, FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import { along, isConstant, mixed, plainValue, plainVector } from "./gradients.ts";
import { solveLightTime } from "./light-time.ts";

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
    const arrival = plainValue(receiver.time);
    const {
      delay: plainDelay,
      slope,
      direction,
    } = solveLightTime(this.plain, plainVector(receiver.position), arrival - this.epoch);
    let delay = plainDelay as T;
    if (!isReal(f)) {
      // Differentiating c·delay = |emitter − receiver|: both ends move along the line, the emitter with the time too.
      const t = arrival - plainDelay - this.epoch;
      const { position, velocity } = this.coordinates;
      const recession = (slope - 1) * SPEED_OF_LIGHT;
      const ofEmitter = mixed(
        0,
        along(position, direction),
        1,
        along(velocity, direction),
        t,
        receiver.time,
        recession,
      );
      const rate = 1 / (SPEED_OF_LIGHT * slope);
      delay = mixed(plainDelay, ofEmitter, rate, along(receiver.position, direction), -rate, receiver.time, 0);
    }
    const time = f.sub(receiver.time, delay);
    return new Participant(this, time, this.positionAt(time), delay);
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
    const t = plainValue(time) - this.epoch;
    if (t === 0 && isConstant(time)) return this.coordinates.position;
    const { position: p, velocity: v, acceleration: a = Vector3D.ZERO } = this.plain;
    const x = p.x + t * (v.x + 0.5 * t * a.x);
    const y = p.y + t * (v.y + 0.5 * t * a.y);
    const z = p.z + t * (v.z + 0.5 * t * a.z);
    if (isReal(f)) return new Vector3D(x, y, z) as unknown as FieldVector3D<T>;
    const { position, velocity } = this.coordinates;
    return new FieldVector3D(
      f,
      mixed(x, position.x, 1, velocity.x, t, time, v.x + t * a.x),
      mixed(y, position.y, 1, velocity.y, t, time, v.y + t * a.y),
      mixed(z, position.z, 1, velocity.z, t, time, v.z + t * a.z),
    );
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
