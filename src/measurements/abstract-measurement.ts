import {
  checkFlag,
  checkInstance,
  checkInteger,
  checkMethod,
  checkNonNegative,
  checkPositive,
  invalidArgument,
} from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import type { TimeStampedPVCoordinates } from "../frames/coordinates.ts";
import { realField } from "../math/field.ts";
import { type Gradient, gradientField } from "../math/gradient.ts";
import { FieldVector3D, type Vector3D } from "../math/vector.ts";
import { SpacecraftState } from "../orbits/spacecraft-state.ts";
import { ParameterDriver } from "../parameters/parameter-driver.ts";
import { ParameterDriversProvider } from "../parameters/provider.ts";
import { type AbsoluteDate, checkFiniteDate, type TimeStamped } from "../time/absolute-date.ts";
import { FieldAbsoluteDate } from "../time/field-absolute-date.ts";
import { type Components, spreadComponents, toComponents } from "./components.ts";
import { EstimatedMeasurement } from "./estimated-measurement.ts";
import type { EstimationModifier } from "./estimation-modifier.ts";
import { differentiate } from "./finite-differences.ts";
import type { GroundStation } from "./ground-station.ts";
import { MeasurementEvaluation, variableVector } from "./measurement-evaluation.ts";
import { ObservableSatellite } from "./observable-satellite.ts";
import { signalTimeOfFlight } from "./signal/light-time.ts";

/** s. A state is moved to the measurement's date with constant acceleration: 1 mm off after a second in low orbit. */
const MAX_STATE_GAP = 1;
const NONE: readonly never[] = Object.freeze([]);

/**
 * An observation of one or more satellites, and the model of its value. A subclass gives `theoreticalValue` (plain
 * numbers, differentiated numerically), `fieldValue` (exact derivatives) or `theoreticalEvaluation` (its own).
 */
export abstract class AbstractMeasurement extends ParameterDriversProvider implements TimeStamped {
  private readonly date: AbsoluteDate;
  private observed: readonly number[];
  private readonly sigma: readonly number[];
  private readonly baseWeight: readonly number[];
  private readonly satellites: readonly ObservableSatellite[];
  private drivers: readonly ParameterDriver[] = NONE;
  private modifiers: readonly EstimationModifier[] = NONE;
  private enabled = true;

  /** One `sigma` or `baseWeight` serves for all components. A residual counts as residual × baseWeight / sigma. */
  protected constructor(
    date: AbsoluteDate,
    observed: Components,
    sigma: Components,
    baseWeight: Components,
    satellites: readonly ObservableSatellite[],
  ) {
    super();
    const dimension = (typeof observed === "object" && observed?.length) || 1;
    this.date = checkFiniteDate("a measurement's date", date);
    this.observed = toComponents("the observed value", observed, dimension);
    this.sigma = spreadComponents("sigma", sigma, dimension, checkPositive);
    this.baseWeight = spreadComponents("baseWeight", baseWeight, dimension, checkNonNegative);
    if (!Array.isArray(satellites) || satellites.length === 0) {
      throw invalidArgument("satellites", "an array of at least one ObservableSatellite", satellites);
    }
    this.satellites = satellites.map((satellite) => checkInstance("a satellite", satellite, ObservableSatellite));
  }

  /**
   * Seconds that a signal takes to reach `receiverPosition` at `signalArrivalDate`, from an emitter that moves with
   * constant acceleration. Both are in one inertial frame. Plain numbers or any field.
   */
  static signalTimeOfFlight<T>(
    adjustableEmitterPV: TimeStampedPVCoordinates<T>,
    receiverPosition: FieldVector3D<T>,
    signalArrivalDate: FieldAbsoluteDate<T>,
  ): T {
    return signalTimeOfFlight(adjustableEmitterPV, receiverPosition, signalArrivalDate);
  }

  /** The position and velocity as the six variables from `firstDerivative` on. The acceleration is constant. */
  static getCoordinates(state: SpacecraftState, firstDerivative = 0): TimeStampedPVCoordinates<Gradient> {
    const { acceleration } = checkInstance("state", state, SpacecraftState).getPVCoordinates();
    return {
      date: new FieldAbsoluteDate(gradientField, state.date),
      position: variableVector(state.position, checkInteger("firstDerivative", firstDerivative, 0)),
      velocity: variableVector(state.velocity, firstDerivative + 3),
      acceleration: FieldVector3D.constant(gradientField, acceleration as Vector3D),
    };
  }

  getDate(): AbsoluteDate {
    return this.date;
  }

  getDimension(): number {
    return this.observed.length;
  }

  getObservedValue(): number[] {
    return this.observed.slice();
  }

  setObservedValue(observed: Components): void {
    this.observed = toComponents("the observed value", observed, this.observed.length);
  }

  getTheoreticalStandardDeviation(): number[] {
    return this.sigma.slice();
  }

  getBaseWeight(): number[] {
    return this.baseWeight.slice();
  }

  /** In the order of the states that {@link estimate} takes. */
  getSatellites(): readonly ObservableSatellite[] {
    return this.satellites;
  }

  /** The name that residual statistics are grouped under. Default: the name of the class. */
  getMeasurementType(): string {
    return this.constructor.name;
  }

  /** The station that made the measurement, if one did. */
  getStation(): GroundStation | undefined {
    return undefined;
  }

  isEnabled(): boolean {
    return this.enabled;
  }

  /** Estimators skip a disabled measurement. */
  setEnabled(enabled: boolean): void {
    checkFlag("enabled", enabled);
    this.enabled = enabled;
  }

  /** Modifiers apply in the order they are added; outlier filters come last wherever they stand. */
  addModifier(modifier: EstimationModifier): void {
    checkMethod("modifier", modifier, "getParametersDrivers");
    if (typeof (modifier.fieldCorrection ?? modifier.modify ?? modifier.rejects) !== "function") {
      throw invalidArgument("modifier", "an object with modify(), fieldCorrection() or rejects()", modifier);
    }
    modifier.checkApplicable?.(this);
    this.modifiers = [...this.modifiers, modifier];
  }

  getModifiers(): readonly EstimationModifier[] {
    return this.modifiers;
  }

  /** The measurement's own drivers, then those of its modifiers: each object once. */
  getParametersDrivers(): readonly ParameterDriver[] {
    const ofModifiers = this.modifiers.flatMap((modifier) => modifier.getParametersDrivers());
    return [...new Set([...this.getOwnDrivers(), ...ofModifiers])];
  }

  /**
   * The theoretical value with all modifiers, and its derivatives by the states and the selected drivers.
   * `states` holds one state for each of {@link getSatellites}, at the measurement's date.
   */
  estimate(iteration: number, evaluation: number, states: readonly SpacecraftState[]): EstimatedMeasurement<this> {
    const estimated = this.checked(this.theoreticalEvaluation(iteration, evaluation, states));
    if (!this.isOverField()) {
      const term = (at: readonly SpacecraftState[]): number[] => this.plainEstimate(iteration, evaluation, at, 0).value;
      differentiate(estimated, term, this.getOwnDrivers(), { byStates: true, add: false });
    }
    const { modifiers } = this;
    for (let i = 0; i < modifiers.length; i++) {
      apply(modifiers[i], estimated);
      if (modifiers[i].fieldCorrection === undefined && modifiers[i].modify !== undefined) {
        this.differentiateModifier(estimated, i);
      }
    }
    estimated.finish(modifiers);
    estimated.screen();
    return estimated;
  }

  /** {@link estimate} without derivatives, which is cheaper. */
  estimateWithoutDerivatives(states: readonly SpacecraftState[]): EstimatedMeasurement<this>;
  estimateWithoutDerivatives(
    iteration: number,
    evaluation: number,
    states: readonly SpacecraftState[],
  ): EstimatedMeasurement<this>;
  estimateWithoutDerivatives(
    first: number | readonly SpacecraftState[],
    evaluation = 0,
    states?: readonly SpacecraftState[],
  ): EstimatedMeasurement<this> {
    if (typeof first !== "number") return this.estimateWithoutDerivatives(0, 0, first);
    const estimated = this.plainEstimate(first, evaluation, states as SpacecraftState[], this.modifiers.length);
    estimated.finish(this.modifiers);
    estimated.screen();
    return estimated;
  }

  /** `a` minus `b`, for two values of this measurement. Override it where a component is an angle that wraps round. */
  difference(a: readonly number[], b: readonly number[]): number[] {
    return a.map((value, i) => value - b[i]);
  }

  /** @internal The drivers without those of the modifiers. */
  getOwnDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  /** @internal */
  participantsOf<T>({ states, frame }: MeasurementEvaluation<T>): TimeStampedPVCoordinates[] {
    return states.map((state) => state.getPVCoordinates(frame));
  }

  /** @internal */
  checkStates(states: readonly SpacecraftState[]): readonly SpacecraftState[] {
    const count = this.satellites.length;
    if (!Array.isArray(states) || states.length !== count) {
      throw invalidArgument("states", `an array of ${count}, one for each satellite of the measurement`, states);
    }
    for (const state of states) {
      const { date } = checkInstance("a state", state, SpacecraftState);
      if (date !== this.date && Math.abs(date.durationFrom(this.date)) > MAX_STATE_GAP) {
        const allowed = `within ${MAX_STATE_GAP} s of the measurement's, ${this.date}`;
        throw new GnssKitError("INVALID_ARGUMENT", `a state's date must be ${allowed}, got ${date}`);
      }
    }
    return states;
  }

  /** Declares a driver that the theoretical value depends on. */
  protected addParameterDriver(driver: ParameterDriver): void {
    if (!this.drivers.includes(checkInstance("driver", driver, ParameterDriver))) {
      this.drivers = [...this.drivers, driver];
    }
  }

  /** The value without modifiers, over any field. Read drivers with `evaluation.getParameter`. */
  protected fieldValue<T>(_evaluation: MeasurementEvaluation<T>): readonly T[] {
    const methods = "theoreticalValue, fieldValue or theoreticalEvaluation";
    throw new GnssKitError("INVALID_STATE", `${this.getMeasurementType()} must override ${methods}`);
  }

  /** The value without modifiers, in plain numbers. Read drivers with `getValue()`: their scale is the difference step. */
  protected theoreticalValue(states: readonly SpacecraftState[]): Components {
    return this.fieldValue(new MeasurementEvaluation(realField, this, states));
  }

  /** The estimate without modifiers. Derivatives that an override does not set come from finite differences. */
  protected theoreticalEvaluation(
    iteration: number,
    evaluation: number,
    states: readonly SpacecraftState[],
  ): EstimatedMeasurement<this> {
    return this.evaluated(new EstimatedMeasurement(this, iteration, evaluation, states));
  }

  private evaluated(estimated: EstimatedMeasurement<this>): EstimatedMeasurement<this> {
    if (this.theoreticalValue === AbstractMeasurement.prototype.theoreticalValue) {
      estimated.addTerms(this.fieldValue(estimated.evaluation));
    } else {
      estimated.setEstimatedValue(this.theoreticalValue(estimated.getStates()));
    }
    return estimated;
  }

  private isOverField(): boolean {
    const base = AbstractMeasurement.prototype;
    return this.theoreticalValue === base.theoreticalValue && this.theoreticalEvaluation === base.theoreticalEvaluation;
  }

  private checked(estimated: EstimatedMeasurement<this>): EstimatedMeasurement<this> {
    return checkInstance("the result of theoreticalEvaluation", estimated, EstimatedMeasurement);
  }

  /** The estimate with the first `count` modifiers. Only an override of `theoreticalEvaluation` computes derivatives. */
  private plainEstimate(
    iteration: number,
    evaluation: number,
    states: readonly SpacecraftState[],
    count: number,
  ): EstimatedMeasurement<this> {
    let estimated: EstimatedMeasurement<this>;
    if (this.theoreticalEvaluation === AbstractMeasurement.prototype.theoreticalEvaluation) {
      estimated = this.evaluated(new EstimatedMeasurement(this, iteration, evaluation, states, undefined, false));
    } else {
      const full = this.checked(this.theoreticalEvaluation(iteration, evaluation, states));
      estimated = new EstimatedMeasurement(this, iteration, evaluation, states, full.getParticipants(), false);
      estimated.setEstimatedValue(full.value);
      estimated.setStatus(full.getStatus());
    }
    for (let i = 0; i < count; i++) apply(this.modifiers[i], estimated);
    return estimated;
  }

  /** Differences of the modifier's own share, which keep the digits that the whole value would round away. */
  private differentiateModifier(estimated: EstimatedMeasurement<this>, index: number): void {
    const term = (states: readonly SpacecraftState[]): number[] =>
      this.plainEstimate(estimated.getIteration(), estimated.getCount(), states, index + 1).corrections[index];
    const own = this.modifiers[index].getParametersDrivers();
    // A share of exactly zero belongs to a filter, or to a coefficient still at zero: only its own drivers move it.
    const byStates = estimated.corrections[index].some((share) => share !== 0);
    const drivers = byStates ? new Set([...estimated.evaluation.drivers, ...own]) : new Set(own);
    differentiate(estimated, term, drivers, { byStates, add: true });
  }
}

function apply(modifier: EstimationModifier, estimated: EstimatedMeasurement): void {
  estimated.beginModifier();
  if (modifier.fieldCorrection !== undefined) estimated.addTerms(modifier.fieldCorrection(estimated.evaluation));
  else modifier.modify?.(estimated);
}
