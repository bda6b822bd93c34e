import type { Field } from "../math/field.ts";
import { Gradient, gradientField } from "../math/gradient.ts";
import { checkVector, FieldVector3D, Vector3D } from "../math/vector.ts";
import { DateDetector } from "../orbits/events/detectors.ts";
import type { EventDetector, FieldEventDetector } from "../orbits/events/event-detector.ts";
import {
  checkState,
  FieldSpacecraftState,
  type SpacecraftState,
  stateComponents,
  stateFromComponents,
} from "../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../parameters/parameter-driver.ts";
import { ParameterDriversProvider } from "../parameters/provider.ts";
import type { AbsoluteDate } from "../time/absolute-date.ts";
import { FieldAbsoluteDate } from "../time/field-absolute-date.ts";
import { type Columns, type ForceSum, STATE_SIZE } from "./force-sum.ts";

/** Receives what {@link ForceModel.addContribution} gives. */
export interface TimeDerivativesEquations<T = number> {
  /** m/s², in the frame of the state. */
  addNonKeplerianAcceleration(acceleration: FieldVector3D<T>): void;
  /** kg/s, negative when mass is lost. */
  addMassDerivative(rate: T): void;
}

const NO_DRIVERS: readonly ParameterDriver[] = [];

/**
 * A force besides the central attraction. A subclass needs only {@link acceleration}, and its drivers if it has any:
 * partials then come from central differences, with each driver's scale as its step.
 */
export abstract class ForceModel extends ParameterDriversProvider {
  /** Seconds within which the propagator dates an event. */
  static readonly DATATION_ACCURACY: number = 1e-9;

  /** m/s², in the frame of the state. `parameters` holds one value for each driver. */
  abstract acceleration(state: SpacecraftState, parameters: readonly number[]): Vector3D;

  /** kg/s, negative when mass is lost. */
  massRate(_state: SpacecraftState, _parameters: readonly number[]): number {
    return 0;
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return NO_DRIVERS;
  }

  /** How messages call this model. */
  getName(): string {
    return this.constructor.name;
  }

  /** Called before each propagation. */
  init(_initialState: SpacecraftState, _target: AbsoluteDate): void {}

  /** True if velocity and attitude do not matter. */
  dependsOnPositionOnly(): boolean {
    return false;
  }

  dependsOnAttitudeRate(): boolean {
    return false;
  }

  /** Where the force jumps or bends. The propagator ends a step at each event. */
  getEventDetectors(): EventDetector[] {
    return [];
  }

  /** The same detectors: built-in ones take states over any field. */
  getFieldEventDetectors<T>(_field: Field<T>): FieldEventDetector[] {
    return this.getEventDetectors() as FieldEventDetector[];
  }

  /** A detector of `date`, for use in {@link getEventDetectors}. */
  getDateDetector(date: AbsoluteDate): DateDetector {
    return new DateDetector(date);
  }

  /** The same detector, which takes states over any field. */
  getFieldDateDetector<T>(_field: Field<T>, date: AbsoluteDate): DateDetector {
    return this.getDateDetector(date);
  }

  /** Hands the acceleration and mass rate, at the drivers' current values, to an integrator. Propagators follow an override. */
  addContribution(state: SpacecraftState, adder: TimeDerivativesEquations): void {
    const parameters = this.getParameters();
    adder.addNonKeplerianAcceleration(this.acceleration(state, parameters));
    const rate = this.massRate(state, parameters);
    if (rate !== 0) adder.addMassDerivative(rate);
  }

  /** @internal The central body's constant (m³/s²) that this model was made for. */
  getCentralMu(): number | undefined {
    return undefined;
  }

  /** @internal The longest step (s) from `state`, for a force with turns too sharp for a step's error to show. */
  getMaxStep?(state: SpacecraftState): number;

  /** @internal The drivers that only date the force's switches. They act through its events. */
  getSwitchDrivers(): readonly ParameterDriver[] {
    return NO_DRIVERS;
  }

  /** @internal Adds the force to `sum`, with its partials if `columns` is given. */
  accumulate(state: SpacecraftState, parameters: readonly number[], sum: ForceSum, columns: Columns): void {
    this.accumulatePlain(state, parameters, sum, columns);
  }

  /** @internal The same from plain numbers, with partials from central differences. */
  protected accumulatePlain(
    state: SpacecraftState,
    parameters: readonly number[],
    sum: ForceSum,
    columns: Columns,
  ): void {
    const acceleration = this.acceleration(state, parameters);
    const { x, y, z } =
      acceleration instanceof Vector3D
        ? acceleration
        : checkVector<number>(`the acceleration of ${this.getName()}`, acceleration);
    sum.add(x, y, z, this.massRate(state, parameters));
    if (columns === undefined) return;
    const components = stateComponents(state);
    for (let i = 0; i < STATE_SIZE; i++) {
      if (i >= 3 && i < 6 && this.dependsOnPositionOnly()) continue;
      // Steps of 10⁻⁶ of the size balance truncation against rounding.
      const step = 1e-6 * (i < 3 ? state.position.getNorm() : i < 6 ? state.velocity.getNorm() + 1 : state.mass);
      const moved = (sign: number): SpacecraftState =>
        stateFromComponents(state, state.date, components.with(i, components[i] + sign * step));
      this.addDifference(sum, i, 2 * step, moved(1), parameters, moved(-1), parameters);
    }
    const drivers = this.getParametersDrivers();
    columns.forEach((column, i) => {
      if (column < 0 || this.getSwitchDrivers().includes(drivers[i])) return;
      const above = Math.min(parameters[i] + drivers[i].getScale(), drivers[i].getMaxValue());
      const below = Math.max(parameters[i] - drivers[i].getScale(), drivers[i].getMinValue());
      if (above === below) return;
      this.addDifference(
        sum,
        column,
        above - below,
        state,
        parameters.with(i, above),
        state,
        parameters.with(i, below),
      );
    });
  }

  private addDifference(
    sum: ForceSum,
    column: number,
    span: number,
    high: SpacecraftState,
    highParameters: readonly number[],
    low: SpacecraftState,
    lowParameters: readonly number[],
  ): void {
    const { x, y, z } = this.acceleration(high, highParameters).subtract(this.acceleration(low, lowParameters));
    const rate = this.massRate(high, highParameters) - this.massRate(low, lowParameters);
    sum.addToColumn(column, x / span, y / span, z / span, rate / span);
  }
}

/** A force written over any {@link Field}, as all the built-in ones are. Its partials are exact. */
export abstract class FieldForceModel extends ForceModel {
  abstract override acceleration<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): FieldVector3D<T>;

  override massRate<T>(state: FieldSpacecraftState<T>, _parameters: readonly T[]): T {
    return state.field.constant(0);
  }

  override init<T>(_initialState: FieldSpacecraftState<T>, _target: FieldAbsoluteDate<T>): void {}

  override addContribution<T>(state: FieldSpacecraftState<T>, adder: TimeDerivativesEquations<T>): void {
    const parameters = this.getParameters(checkState("state", state).field);
    adder.addNonKeplerianAcceleration(this.acceleration(state, parameters));
    adder.addMassDerivative(this.massRate(state, parameters));
  }

  /** @internal */
  override accumulate(state: SpacecraftState, parameters: readonly number[], sum: ForceSum, columns: Columns): void {
    if (
      columns &&
      this.accumulateWith((seeded, values) => this.acceleration(seeded, values), state, parameters, sum, columns)
    )
      return;
    this.accumulatePlain(state, parameters, sum, columns);
  }

  /**
   * @internal Adds `acceleration` and the mass rate, evaluated with the state's components as variables 0 to 6.
   * Adds nothing and gives false if a user's part of the model, such as an attitude law, takes plain numbers only.
   */
  protected accumulateWith(
    acceleration: (state: FieldSpacecraftState<Gradient>, parameters: readonly Gradient[]) => FieldVector3D<Gradient>,
    state: SpacecraftState,
    parameters: readonly number[],
    sum: ForceSum,
    columns: readonly number[],
  ): boolean {
    const variableColumns = [0, 1, 2, 3, 4, 5, 6];
    const seeded = parameters.map((value, i) =>
      columns[i] < 0 ? new Gradient(value) : Gradient.variable(value, variableColumns.push(columns[i]) - 1),
    );
    const variables = stateComponents(state).map((value, i) => new Gradient(value, UNIT_PARTIALS[i]));
    const fieldState = gradientState(state, variables);
    let x: Gradient, y: Gradient, z: Gradient, rate: Gradient;
    try {
      ({ x, y, z } = acceleration(fieldState, seeded));
      rate = this.massRate(fieldState, seeded);
      if (!Number.isFinite(x.value + y.value + z.value + rate.value)) return false;
    } catch {
      // An error that is not about the field comes again from the plain numbers.
      return false;
    }
    sum.add(x.value, y.value, z.value, rate.value);
    variableColumns.forEach((column, i) => {
      const [dx, dy, dz] = [x.getPartialDerivative(i), y.getPartialDerivative(i), z.getPartialDerivative(i)];
      sum.addToColumn(column, dx, dy, dz, rate.getPartialDerivative(i));
    });
    return true;
  }
}

const UNIT_PARTIALS: readonly (readonly number[])[] = /* @__PURE__ */ Array.from(
  { length: STATE_SIZE },
  (_, i) => Gradient.variable(0, i).partials,
);

/** `state` with seven gradients for its components, and perhaps a variation of its date. */
export function gradientState(
  state: SpacecraftState,
  y: readonly Gradient[],
  dateVariation?: Gradient,
): FieldSpacecraftState<Gradient> {
  return new FieldSpacecraftState({
    date: new FieldAbsoluteDate(gradientField, state.date, dateVariation),
    position: new FieldVector3D(gradientField, y[0], y[1], y[2]),
    velocity: new FieldVector3D(gradientField, y[3], y[4], y[5]),
    frame: state.frame,
    mass: y[6],
    mu: state.mu,
    attitude: state.attitude,
    perturbation: Vector3D.ZERO,
  });
}
