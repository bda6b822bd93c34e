import {
  checkFinite,
  checkFlag,
  checkFunction,
  checkInstance,
  checkInteger,
  checkOptions,
  checkPositive,
} from "../../errors/checks.ts";
import { GnssKitError, type Warning } from "../../errors/error.ts";
import type { AbstractMeasurement } from "../../measurements/abstract-measurement.ts";
import { stateComponents } from "../../orbits/spacecraft-state.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { NumericalPropagator } from "../../propagation/numerical-propagator.ts";
import { checkMeasurements, checkPropagatorIndex, checkPropagators, unusedConstraint } from "./inputs.ts";
import { type Prior, type StateUncertainty, statePrior } from "./priors.ts";
import { Problem } from "./problem.ts";
import { BatchLSResult } from "./result.ts";
import { type BatchLSOptions, Search } from "./search.ts";
import { Unknowns } from "./unknowns.ts";

const OPTION_NAMES: readonly (keyof BatchLSOptions)[] = ["threshold", "maxIterations", "onProgress"];

/**
 * Fits the initial states of one or more propagators, and every selected driver of their forces, of the measurements
 * and of the modifiers, by weighted least squares within the drivers' bounds.
 */
export class BatchLSEstimator {
  private readonly propagators: readonly NumericalPropagator[];
  private readonly options: Required<BatchLSOptions>;
  private readonly measurements: Set<AbstractMeasurement> = new Set();
  private readonly fixedStates: Set<number> = new Set();
  private readonly statePriors: Map<number, Prior> = new Map();
  private readonly driverPriors: Map<ParameterDriver, Prior> = new Map();

  /** An `ObservableSatellite`'s index is the place of its propagator in `propagators`. */
  constructor(propagators: NumericalPropagator | readonly NumericalPropagator[], options: BatchLSOptions = {}) {
    this.propagators = checkPropagators(propagators);
    const { threshold = 1e-3, maxIterations = 50, onProgress = (): void => {} } = checkOptions(options, OPTION_NAMES);
    checkFunction("onProgress", onProgress);
    this.options = {
      threshold: checkPositive("threshold", threshold),
      maxIterations: checkInteger("maxIterations", maxIterations, 1),
      onProgress,
    };
  }

  /** In any order. The same object counts once. */
  addMeasurement(measurement: AbstractMeasurement): void {
    this.addMeasurements([measurement]);
  }

  /** Adds all or, if one is refused, none. */
  addMeasurements(measurements: Iterable<AbstractMeasurement>): void {
    for (const measurement of checkMeasurements(measurements, this.propagators.length))
      this.measurements.add(measurement);
  }

  /** Holds a propagator's initial state as it is, or frees it again. Its selected drivers are still estimated. */
  fixState(index = 0, fixed = true): void {
    checkFlag("fixed", fixed);
    if (fixed) this.fixedStates.add(this.checkIndex(index));
    else this.fixedStates.delete(this.checkIndex(index));
  }

  /** Takes the initial state that a propagator has now as known a priori, with this uncertainty in its own frame. */
  constrainState(uncertainty: StateUncertainty, index = 0): void {
    const values = stateComponents(this.propagators[this.checkIndex(index)].getInitialState()).slice(0, 6);
    this.statePriors.set(index, statePrior(values, uncertainty));
  }

  /** Takes a selected driver as known a priori to be `value` ± `sigma`. Default: the value that it has now. */
  constrainParameter(driver: ParameterDriver, sigma: number, value?: number): void {
    const name = checkInstance("driver", driver, ParameterDriver).getName();
    const weight = 1 / checkPositive(`the a-priori sigma of ${name}`, sigma);
    const centre = checkFinite(`the a-priori value of ${name}`, value === undefined ? driver.getValue() : value);
    this.driverPriors.set(driver, { values: [centre], weights: [[weight]] });
  }

  /**
   * Runs the fit, and leaves the fitted values in the propagators and drivers. If it throws, `UNOBSERVABLE` or
   * `NO_CONVERGENCE` for instance, they are as they were before.
   */
  estimate(): BatchLSResult {
    const { propagators } = this;
    const measurements = [...this.measurements].filter((measurement) => measurement.isEnabled());
    if (measurements.length === 0) {
      throw new GnssKitError("UNOBSERVABLE", "there is no enabled measurement: add some with addMeasurement()");
    }
    measurements.sort((a, b) => a.getDate().compareTo(b.getDate()));
    const unknowns = new Unknowns(propagators, this.fixedStates, measurements);
    if (unknowns.names.length === 0) {
      throw new GnssKitError("INVALID_STATE", "there is nothing to estimate: free a state or select a driver");
    }
    const warnings: Warning[] = [];
    const problem = new Problem(propagators, measurements, unknowns, this.priorsOf(unknowns, warnings));
    try {
      unknowns.dateDrivers();
      const solution = new Search(problem, this.options).run();
      const states = propagators.map((propagator) => propagator.getInitialState());
      return new BatchLSResult(problem, solution, states, warnings);
    } catch (error) {
      unknowns.restore();
      throw error;
    }
  }

  private priorsOf(unknowns: Unknowns, warnings: Warning[]): Map<number, Prior> {
    const priors = new Map<number, Prior>();
    for (const [index, prior] of this.statePriors) {
      if (unknowns.stateColumns[index] >= 0) priors.set(unknowns.stateColumns[index], prior);
    }
    for (const [driver, prior] of this.driverPriors) {
      const column = unknowns.columnOf(driver);
      if (column >= 0) priors.set(column, prior);
      else warnings.push(unusedConstraint(driver));
    }
    return priors;
  }

  private checkIndex(index: number): number {
    return checkPropagatorIndex(index, this.propagators.length);
  }
}
