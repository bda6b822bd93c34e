import { checkInteger } from "../errors/checks.ts";
import { type PVCoordinates, shiftedPV } from "../frames/coordinates.ts";
import type { Frame } from "../frames/frame.ts";
import { type Field, isReal } from "../math/field.ts";
import { Gradient, gradientField } from "../math/gradient.ts";
import { FieldVector3D, type Vector3D } from "../math/vector.ts";
import { FieldSpacecraftState, type SpacecraftState } from "../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../parameters/parameter-driver.ts";
import type { AbsoluteDate } from "../time/absolute-date.ts";
import { dateOf } from "../time/field-absolute-date.ts";
import type { AbstractMeasurement } from "./abstract-measurement.ts";
import type { SignalPath } from "./signal/signal-path.ts";

/** Partials of the first variables, shared because a gradient never changes its own. */
const unitPartials: (readonly number[])[] = [];

function variable(value: number, index: number): Gradient {
  if (index >= 64) return Gradient.variable(value, index);
  while (unitPartials.length <= index) unitPartials.push(Gradient.variable(0, unitPartials.length).partials);
  return new Gradient(value, unitPartials[index]);
}

/** A vector whose components are the variables `first` to `first` + 2. */
export function variableVector({ x, y, z }: Vector3D, first: number): FieldVector3D<Gradient> {
  return new FieldVector3D(gradientField, variable(x, first), variable(y, first + 1), variable(z, first + 2));
}

/**
 * The inputs of one evaluation of a measurement, as elements of a field: plain numbers, or gradients by the states and
 * by the selected drivers that the evaluation reads.
 */
export class MeasurementEvaluation<T> {
  readonly field: Field<T>;
  readonly measurement: AbstractMeasurement;
  /** The measurement's date. */
  readonly date: AbsoluteDate;
  /** The inertial frame of the first state, in which all geometry is given. */
  readonly frame: Frame;
  /** @internal */
  readonly states: readonly SpacecraftState[];
  /** @internal The variables that follow the six of each state. */
  readonly drivers: ParameterDriver[] = [];
  /** @internal Once traced, it is kept for the modifiers. */
  path: SignalPath<T> | undefined = undefined;

  /** @internal `field` is `realField` or `gradientField`. */
  constructor(field: Field<T>, measurement: AbstractMeasurement, states: readonly SpacecraftState[]) {
    this.field = field;
    this.measurement = measurement;
    this.date = measurement.getDate();
    this.frame = states[0].frame;
    this.states = states;
  }

  /** The driver's value, which is a variable if the driver is selected. */
  getParameter(driver: ParameterDriver): T {
    if (!this.varies(driver)) return this.field.constant(driver.getValue());
    return variable(driver.getValue(), this.variableOf(driver)) as T;
  }

  /** {@link getParameter} for each driver: the `parameters` array that models take. */
  getParameters(drivers: readonly ParameterDriver[]): T[] {
    const parameters: T[] = [];
    for (let i = 0; i < drivers.length; i++) parameters.push(this.getParameter(drivers[i]));
    return parameters;
  }

  /** The state of the measurement's satellite number `index`, at the measurement's date and in {@link frame}. */
  getState(index = 0): FieldSpacecraftState<T> {
    const { field: f, frame } = this;
    const state = this.states[checkInteger("the satellite's index", index, 0, this.states.length - 1)];
    const { position, velocity } = this.getCoordinates(index);
    const date = dateOf(f, this.date);
    return new FieldSpacecraftState({ ...state, date, position, velocity, frame, mass: f.constant(state.mass) });
  }

  /** @internal The position and velocity of {@link getState}. */
  getCoordinates(index: number): PVCoordinates<T> {
    const { field: f, frame, date } = this;
    const state = this.states[index];
    let pv = state as unknown as PVCoordinates<T>;
    if (!isReal(f)) {
      const position = variableVector(state.position, 6 * index);
      pv = { position, velocity: variableVector(state.velocity, 6 * index + 3) } as unknown as PVCoordinates<T>;
    }
    if (state.date !== date && !state.date.equals(date)) {
      const { position, velocity } = pv;
      const mass = f.constant(state.mass);
      const given = new FieldSpacecraftState({ ...state, date: dateOf(f, state.date), position, velocity, mass });
      pv = shiftedPV(given.getPVCoordinates(), f.constant(date.durationFrom(state.date)));
    }
    return state.frame === frame ? pv : state.frame.getTransformTo(frame, date).transformPVCoordinates(pv);
  }

  /** @internal */
  varies(driver: ParameterDriver): boolean {
    return driver.isSelected() && !isReal(this.field);
  }

  /** @internal The driver's place among the variables; it is given one on first use. */
  variableOf(driver: ParameterDriver): number {
    const known = this.drivers.indexOf(driver);
    return 6 * this.states.length + (known >= 0 ? known : this.drivers.push(driver) - 1);
  }
}
