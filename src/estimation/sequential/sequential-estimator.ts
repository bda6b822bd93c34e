import { inverse, type Matrix } from "ml-matrix";
import {
  checkFields,
  checkFinite,
  checkFlag,
  checkInstance,
  checkNonNegative,
  checkPositive,
  describe,
  invalidArgument,
} from "../../errors/checks.ts";
import { GnssKitError, type Warning } from "../../errors/error.ts";
import { AbstractMeasurement } from "../../measurements/abstract-measurement.ts";
import type { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import { ParameterDriversList } from "../../parameters/drivers-list.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { NumericalPropagator } from "../../propagation/numerical-propagator.ts";
import { checkMeasurements, checkPropagatorIndex, checkPropagators, unusedConstraint } from "../batch/inputs.ts";
import { type StateUncertainty, statePrior } from "../batch/priors.ts";
import { Unknowns } from "../batch/unknowns.ts";
import type { SequentialEpoch } from "./epoch.ts";
import { OrbitModel } from "./orbit-model.ts";
import { FilterPass } from "./pass.ts";
import { groupByDate, resolveSequentialOptions, runPasses, type SequentialOptions } from "./passes.ts";
import { type AccelerationNoise, type ParameterNoise, toDensities } from "./process-noise.ts";
import { SequentialResult } from "./result.ts";

interface StateSettings {
  fixed?: SpacecraftState;
  prior?: { readonly state: SpacecraftState; readonly covariance: Matrix };
  densities?: readonly number[];
}

/**
 * An extended Kalman filter and smoother for the propagators, measurements and selected drivers that
 * `BatchLSEstimator` takes. Every state and selected driver needs an a-priori uncertainty, and may have process noise.
 */
export class SequentialEstimator {
  private readonly propagators: readonly NumericalPropagator[];
  private readonly options: Required<SequentialOptions>;
  private readonly measurements: Set<AbstractMeasurement> = new Set();
  private readonly states: readonly StateSettings[];
  private readonly driverPriors: Map<ParameterDriver, { value: number; sigma: number }> = new Map();
  private readonly driverNoises: Map<ParameterDriver, ParameterNoise> = new Map();
  /** The run that `estimationStep` continues. */
  private live: FilterPass | undefined = undefined;

  /** An `ObservableSatellite`'s index is the place of its propagator in `propagators`. */
  constructor(propagators: NumericalPropagator | readonly NumericalPropagator[], options: SequentialOptions = {}) {
    this.propagators = checkPropagators(propagators);
    this.options = resolveSequentialOptions(options);
    this.states = this.propagators.map(() => ({}));
  }

  /** For `estimate`, in any order. The same object counts once. */
  addMeasurement(measurement: AbstractMeasurement): void {
    this.addMeasurements([measurement]);
  }

  /** Adds all or, if one is refused, none. */
  addMeasurements(measurements: Iterable<AbstractMeasurement>): void {
    for (const measurement of checkMeasurements(measurements, this.propagators.length))
      this.measurements.add(measurement);
  }

  /** Takes the initial state that a propagator has now as exact, or frees it again. Drivers and noise still move it. */
  fixState(index = 0, fixed = true): void {
    const settings = this.settingsOf("fixState", index);
    settings.fixed = checkFlag("fixed", fixed) ? this.propagators[index].getInitialState() : undefined;
  }

  /** Starts from the initial state that a propagator has now, with this uncertainty in its own frame. */
  constrainState(uncertainty: StateUncertainty, index = 0): void {
    const settings = this.settingsOf("constrainState", index);
    const root = inverse(statePrior([], uncertainty).weights as number[][]);
    settings.prior = { state: this.propagators[index].getInitialState(), covariance: root.mmul(root.transpose()) };
  }

  /** Starts a selected driver from `value` ± `sigma`. Default: the value that it has now. */
  constrainParameter(driver: ParameterDriver, sigma: number, value?: number): void {
    const name = this.nameOf("constrainParameter", driver);
    this.driverPriors.set(driver, {
      sigma: checkPositive(`the a-priori sigma of ${name}`, sigma),
      value: checkFinite(`the a-priori value of ${name}`, value === undefined ? driver.getValue() : value),
    });
  }

  /** Process noise for a satellite's motion. Default: none. */
  setStateNoise(noise: AccelerationNoise, index = 0): void {
    const densities = toDensities(noise);
    this.settingsOf("setStateNoise", index).densities = densities.some((density) => density > 0)
      ? densities
      : undefined;
  }

  /** Process noise for a selected driver. Default: it is constant. */
  setParameterNoise(driver: ParameterDriver, noise: ParameterNoise): void {
    const name = this.nameOf("setParameterNoise", driver);
    const { Q, tau, mu } = checkFields(`the noise of ${name}`, noise, ["Q", "tau", "mu"]);
    if (tau !== undefined) checkPositive(`tau of ${name}`, tau);
    if (mu !== undefined) checkFinite(`mu of ${name}`, mu);
    this.driverNoises.set(driver, { Q: checkNonNegative(`Q of ${name}`, Q), tau, mu });
  }

  /**
   * Filters and smooths the added measurements, from the a-priori values on every call. The propagators and drivers
   * are left at the last measurement, ready to predict. If it throws, they are as they were before.
   */
  estimate(): SequentialResult {
    const groups = groupByDate(this.measurements);
    if (groups.length === 0) {
      throw new GnssKitError("UNOBSERVABLE", "there is no enabled measurement: add some with addMeasurement()");
    }
    const unknowns = new Unknowns(this.propagators, new Set(), groups.flat());
    const model = this.modelOf(unknowns.drivers);
    return this.guarded(unknowns, model, groups.flat(), () => {
      const solution = runPasses(model, groups, this.options);
      const result = new SequentialResult({
        ...solution,
        warnings: [...this.unusedSettings(unknowns), ...solution.warnings],
      });
      model.write(result.data.x, result.states);
      return result;
    });
  }

  /**
   * Filters measurements of one date as they arrive, keeping nothing of the past, and leaves the propagators and
   * drivers at that date. The first call starts from the a-priori values. A call that throws changes nothing.
   */
  estimationStep(measurements: AbstractMeasurement | Iterable<AbstractMeasurement>): SequentialEpoch {
    const given = measurements instanceof AbstractMeasurement ? [measurements] : measurements;
    const groups = groupByDate(new Set(checkMeasurements(given, this.propagators.length)));
    if (groups.length !== 1)
      throw invalidArgument("the number of dates among a step's enabled measurements", "1", groups.length);
    const date = groups[0][0].getDate();
    if (this.live?.current.date.isAfter(date)) {
      throw new GnssKitError(
        "OUT_OF_RANGE",
        `the filter has reached ${this.live.current.date}, got a measurement at ${date}`,
      );
    }
    const unknowns = new Unknowns(this.propagators, new Set(), groups[0]);
    const selected = [...this.driverPriors.keys()].filter((driver) => driver.isSelected());
    const model =
      this.live?.current.data.model ?? this.modelOf(new ParameterDriversList([...unknowns.drivers, ...selected]));
    const epoch = this.guarded(unknowns, model, groups[0], () => {
      const pass = this.live ?? new FilterPass(model, this.options.outlierThreshold, false);
      const { data } = pass.step(groups[0]);
      model.write(data.x, data.states);
      this.live = pass;
      return pass.current;
    });
    this.options.onProgress({ iteration: 1, epoch });
    return epoch;
  }

  /** Gives undated drivers the initial date, runs `work`, and puts everything back if that throws. */
  private guarded<V>(
    unknowns: Unknowns,
    model: OrbitModel,
    measurements: readonly AbstractMeasurement[],
    work: () => V,
  ): V {
    const values = model.drivers.map(({ driver }) => driver.getValue());
    try {
      // The date is the first propagator's, and an earlier run or step has moved that on.
      this.propagators[0].resetInitialState(model.satellites[0].state);
      new Unknowns(this.propagators, new Set(), measurements).dateDrivers();
      return work();
    } catch (error) {
      unknowns.restore();
      for (const [i, { driver }] of model.drivers.entries()) driver.setValue(values[i]);
      throw error;
    }
  }

  private modelOf(selected: Iterable<ParameterDriver>): OrbitModel {
    const satellites = this.states.map(({ fixed, prior, densities }, index) => {
      const start = fixed === undefined ? prior : { state: fixed, covariance: undefined };
      if (start !== undefined) return { propagator: this.propagators[index], densities, ...start };
      throw new GnssKitError(
        "MISSING_DATA",
        `propagator ${index} has no a-priori uncertainty: call constrainState() or fixState()`,
      );
    });
    const missing: string[] = [];
    const drivers = [...selected].flatMap((driver) => {
      const prior = this.driverPriors.get(driver);
      if (prior === undefined) missing.push(describe(driver.getName()));
      return prior === undefined ? [] : [{ driver, noise: this.driverNoises.get(driver), ...prior }];
    });
    if (missing.length === 0) return new OrbitModel(satellites, drivers);
    throw new GnssKitError(
      "MISSING_DATA",
      `no a-priori sigma for ${missing.join(", ")}: call constrainParameter() for each selected driver`,
    );
  }

  private unusedSettings(unknowns: Unknowns): Warning[] {
    const drivers = new Set([...this.driverPriors.keys(), ...this.driverNoises.keys()]);
    return [...drivers].filter((driver) => unknowns.columnOf(driver) < 0).map(unusedConstraint);
  }

  private checkIndex(index: number): number {
    return checkPropagatorIndex(index, this.propagators.length);
  }

  private settingsOf(method: string, index: number): StateSettings {
    this.checkNotStarted(method);
    return this.states[this.checkIndex(index)];
  }

  private nameOf(method: string, driver: ParameterDriver): string {
    this.checkNotStarted(method);
    return checkInstance("driver", driver, ParameterDriver).getName();
  }

  private checkNotStarted(method: string): void {
    if (this.live !== undefined)
      throw new GnssKitError("INVALID_STATE", `${method} must come before the first estimationStep`);
  }
}
