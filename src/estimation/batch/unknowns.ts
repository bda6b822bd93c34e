import type { AbstractMeasurement } from "../../measurements/abstract-measurement.ts";
import { effectName } from "../../measurements/estimation-modifier.ts";
import { type SpacecraftState, stateComponents, stateFromComponents } from "../../orbits/spacecraft-state.ts";
import { ParameterDriversList } from "../../parameters/drivers-list.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { NumericalPropagator } from "../../propagation/numerical-propagator.ts";
import { STATE_NAMES } from "./parameters.ts";

/** Calls `visit` with each list of drivers and a function that names its owner. A shared list comes once. */
function visitDrivers(
  propagators: readonly NumericalPropagator[],
  measurements: readonly AbstractMeasurement[],
  visit: (drivers: readonly ParameterDriver[], owner: () => string) => void,
): void {
  for (const [index, propagator] of propagators.entries()) {
    for (const [i, force] of propagator.getAllForceModels().entries()) {
      visit(force.getParametersDrivers(), () => `force ${i + 1} (${force.getName()}) of propagator ${index}`);
    }
  }
  const seen = new Set<object>();
  const isNew = (item: object): boolean => seen.size < seen.add(item).size;
  for (const measurement of measurements) {
    const owner = (): string => `the ${measurement.getMeasurementType()} measurement at ${measurement.getDate()}`;
    visit(measurement.getOwnDrivers(), owner);
    for (const modifier of measurement.getModifiers()) {
      if (!isNew(modifier)) continue;
      const drivers = modifier.getParametersDrivers();
      if (isNew(drivers)) visit(drivers, () => `the ${effectName(modifier)} modifier of ${owner()}`);
    }
  }
}

/** What an estimation solves for: six numbers for each free initial state, then the selected drivers. */
export class Unknowns {
  readonly names: string[] = [];
  readonly drivers: readonly ParameterDriver[];
  /** Where each propagator's state starts, or −1 if it is fixed. */
  readonly stateColumns: readonly number[];
  /** Where the drivers start. */
  readonly firstDriver: number;
  private readonly propagators: readonly NumericalPropagator[];
  private readonly list: ParameterDriversList = new ParameterDriversList();
  private readonly undated: Set<ParameterDriver> = new Set();
  private readonly givenStates: readonly SpacecraftState[];
  private readonly givenValues: readonly number[];

  constructor(
    propagators: readonly NumericalPropagator[],
    fixed: ReadonlySet<number>,
    measurements: readonly AbstractMeasurement[],
  ) {
    const { names, list } = this;
    this.propagators = propagators;
    this.stateColumns = propagators.map((_, index) => {
      if (fixed.has(index)) return -1;
      return names.push(...STATE_NAMES.map((name) => (propagators.length > 1 ? `${name}[${index}]` : name))) - 6;
    });
    this.firstDriver = names.length;
    visitDrivers(propagators, measurements, (drivers, owner) => {
      for (const driver of drivers) {
        if (driver.isSelected() && list.indexOf(driver) < 0) list.add(driver, owner());
        if (driver.getReferenceDate() === undefined) this.undated.add(driver);
      }
    });
    this.drivers = list.getParametersDrivers();
    for (const driver of this.drivers) names.push(driver.getName());
    this.givenStates = propagators.map((propagator) => propagator.getInitialState());
    this.givenValues = this.drivers.map((driver) => driver.getValue());
  }

  /** −1 for a driver that is not estimated. */
  columnOf(driver: ParameterDriver): number {
    const index = this.list.indexOf(driver);
    return index < 0 ? -1 : this.firstDriver + index;
  }

  /** Gives drivers with no reference date that of the first propagator. */
  dateDrivers(): void {
    for (const driver of this.undated) driver.setReferenceDate(this.givenStates[0].date);
  }

  read(): number[] {
    const states = this.propagators.flatMap((propagator, index) =>
      this.stateColumns[index] < 0 ? [] : stateComponents(propagator.getInitialState()).slice(0, 6),
    );
    return [...states, ...this.drivers.map((driver) => driver.getValue())];
  }

  write(values: readonly number[]): void {
    for (const [index, column] of this.stateColumns.entries()) {
      if (column < 0) continue;
      const given = this.givenStates[index];
      const components = [...values.slice(column, column + 6), given.mass];
      this.propagators[index].resetInitialState(stateFromComponents(given, given.date, components, given.perturbation));
    }
    for (const [i, driver] of this.drivers.entries()) driver.setValue(values[this.firstDriver + i]);
  }

  getLowerBounds(): number[] {
    const free = new Array<number>(this.firstDriver).fill(Number.NEGATIVE_INFINITY);
    return [...free, ...this.drivers.map((driver) => driver.getMinValue())];
  }

  getUpperBounds(): number[] {
    const free = new Array<number>(this.firstDriver).fill(Number.POSITIVE_INFINITY);
    return [...free, ...this.drivers.map((driver) => driver.getMaxValue())];
  }

  /** Puts back the states, values and reference dates that were given. */
  restore(): void {
    for (const [index, state] of this.givenStates.entries()) this.propagators[index].resetInitialState(state);
    for (const [i, driver] of this.drivers.entries()) driver.setValue(this.givenValues[i]);
    for (const driver of this.undated) driver.setReferenceDate(undefined);
  }
}
