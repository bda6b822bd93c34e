import {
  checkFinite,
  checkInstance,
  checkMethod,
  checkOptions,
  checkPositive,
  invalidArgument,
} from "../errors/checks.ts";
import type { TimeStampedPVCoordinates } from "../frames/coordinates.ts";
import { Frame, positionIn, pvIn } from "../frames/frame.ts";
import { EARTH_MU } from "../math/constants.ts";
import type { Field } from "../math/field.ts";
import { checkVector, FieldVector3D, Vector3D } from "../math/vector.ts";
import type { AbsoluteDate, TimeStamped } from "../time/absolute-date.ts";
import { dateOf, type FieldAbsoluteDate, plainDate } from "../time/field-absolute-date.ts";
import { type AttitudeAxes, type AttitudeProvider, InertialAttitude } from "./attitude.ts";
import { keplerianMotion } from "./kepler.ts";

const DEFAULT_ATTITUDE: AttitudeProvider = /* @__PURE__ */ new InertialAttitude();

/** What a spacecraft state is made of. A state is itself a valid set of options, so `{ ...state, mass }` works. */
export interface SpacecraftStateOptions<T = number> {
  readonly date: FieldAbsoluteDate<T>;
  /** m. */
  readonly position: FieldVector3D<T>;
  /** m/s. */
  readonly velocity: FieldVector3D<T>;
  /** An inertial frame centred on the Earth. Default: GCRF. */
  readonly frame?: Frame;
  /** kg. Default: 1000. */
  readonly mass?: T;
  /** m³/s². Default: `EARTH_MU`. */
  readonly mu?: number;
  /** Default: the axes of `frame`. */
  readonly attitude?: AttitudeProvider;
  /** Acceleration (m/s²) besides the central attraction, used in light-time shifts. Propagators set it. Default: zero. */
  readonly perturbation?: Vector3D;
}

/** `acceleration` comes with spread coordinates, and is not used. */
const OPTION_NAMES = [
  "date",
  "position",
  "velocity",
  "frame",
  "mass",
  "mu",
  "attitude",
  "perturbation",
  "acceleration",
] as const;

/** An immutable spacecraft state over any {@link Field}. */
export class FieldSpacecraftState<T> implements SpacecraftStateOptions<T> {
  declare readonly date: FieldAbsoluteDate<T>;
  readonly position: FieldVector3D<T>;
  readonly velocity: FieldVector3D<T>;
  readonly frame: Frame;
  readonly mass: T;
  readonly mu: number;
  readonly attitude: AttitudeProvider;
  readonly perturbation: Vector3D;

  constructor(options: SpacecraftStateOptions<T>) {
    plainDate("date", options?.date);
    const {
      date,
      frame = Frame.GCRF,
      mu = EARTH_MU,
      attitude = DEFAULT_ATTITUDE,
      perturbation = Vector3D.ZERO,
    } = options;
    const { field } = date;
    // Integrators give every option, and are spared this check.
    if (options.perturbation === undefined || options.mass === undefined) {
      checkOptions<SpacecraftStateOptions<T> & { acceleration?: unknown }>(options, OPTION_NAMES);
    }
    if (!checkInstance("frame", frame, Frame).isPseudoInertial()) {
      throw invalidArgument("a state's frame", "inertial (transform the coordinates to GCRF first)", frame.getName());
    }
    this.date = date;
    this.position = checkVector("position", options.position);
    this.velocity = checkVector("velocity", options.velocity);
    this.frame = frame;
    this.mass = options.mass ?? field.constant(1000);
    this.mu = checkPositive("mu", mu);
    this.attitude = checkMethod("attitude", attitude, "getAxes");
    this.perturbation = checkInstance("perturbation", perturbation, Vector3D);
    checkPositive("mass", field.value(this.mass));
  }

  /** A plain state as constants of `field`. */
  static constant<T>(field: Field<T>, state: SpacecraftState): FieldSpacecraftState<T> {
    return new FieldSpacecraftState({
      ...checkState("state", state),
      date: dateOf(field, state.date),
      position: FieldVector3D.constant(field, state.position),
      velocity: FieldVector3D.constant(field, state.velocity),
      mass: field.constant(state.mass),
    });
  }

  get field(): Field<T> {
    return this.date.field;
  }

  getPosition(frame: Frame = this.frame): FieldVector3D<T> {
    return frame === this.frame ? this.position : positionIn(frame, this.position, this.frame, this.date);
  }

  /** With the acceleration: central attraction plus {@link perturbation}. */
  getPVCoordinates(frame: Frame = this.frame): TimeStampedPVCoordinates<T> {
    const { date, position, velocity, field: f } = this;
    const radiusSq = position.getNormSq();
    const pull = f.div(f.constant(-this.mu), f.mul(radiusSq, f.sqrt(radiusSq)));
    const central = position.scalarMultiply(pull);
    const acceleration =
      this.perturbation === Vector3D.ZERO ? central : central.add(FieldVector3D.constant(f, this.perturbation));
    const pv = { date, position, velocity, acceleration };
    return frame === this.frame ? pv : { date, ...pvIn(frame, pv, this.frame, date) };
  }

  getAttitudeAxes(): AttitudeAxes<T> {
    return this.attitude.getAxes(this, this.date, this.frame);
  }

  /** The plain values. */
  toSpacecraftState(): SpacecraftState {
    return new SpacecraftState({
      ...this,
      date: this.date.toAbsoluteDate(),
      position: this.position.toVector3D(),
      velocity: this.velocity.toVector3D(),
      mass: this.field.value(this.mass),
    });
  }
}

/** An immutable spacecraft state: date, position, velocity, mass and attitude law. */
export class SpacecraftState extends FieldSpacecraftState<number> implements TimeStamped {
  declare readonly date: AbsoluteDate;
  declare readonly position: Vector3D;
  declare readonly velocity: Vector3D;

  getDate(): AbsoluteDate {
    return this.date;
  }

  /** The state `dt` seconds later under two-body motion. */
  shiftedBy(dt: number): SpacecraftState {
    const moved = keplerianMotion(this, checkFinite("dt", dt), this.mu);
    return new SpacecraftState({ ...this, ...moved, date: this.date.shiftedBy(dt), perturbation: Vector3D.ZERO });
  }

  override toSpacecraftState(): SpacecraftState {
    return this;
  }
}

export function checkState<S extends FieldSpacecraftState<unknown>>(name: string, state: S): S {
  if (!(state instanceof FieldSpacecraftState)) throw invalidArgument(name, "a SpacecraftState", state);
  return state;
}

/** Position, velocity and mass, as seven numbers. */
export function stateComponents({ position, velocity, mass }: SpacecraftState): number[] {
  return [position.x, position.y, position.z, velocity.x, velocity.y, velocity.z, mass];
}

/** A state like `model`, with the seven numbers of {@link stateComponents}. */
export function stateFromComponents(
  model: SpacecraftState,
  date: AbsoluteDate,
  y: ArrayLike<number>,
  perturbation: Vector3D = Vector3D.ZERO,
): SpacecraftState {
  const { frame, mu, attitude } = model;
  const position = new Vector3D(y[0], y[1], y[2]);
  const velocity = new Vector3D(y[3], y[4], y[5]);
  return new SpacecraftState({ date, position, velocity, frame, mass: y[6], mu, attitude, perturbation });
}
