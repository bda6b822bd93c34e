import { checkChoice, checkInstance, checkInteger, invalidArgument } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import type { TimeStampedPVCoordinates } from "../frames/coordinates.ts";
import { type Field, isReal, realField } from "../math/field.ts";
import { type Gradient, gradientField } from "../math/gradient.ts";
import type { SpacecraftState } from "../orbits/spacecraft-state.ts";
import { ParameterDriver } from "../parameters/parameter-driver.ts";
import type { AbsoluteDate } from "../time/absolute-date.ts";
import type { AbstractMeasurement } from "./abstract-measurement.ts";
import { type Components, toComponents } from "./components.ts";
import { type EstimationModifier, effectName } from "./estimation-modifier.ts";
import { MeasurementEvaluation } from "./measurement-evaluation.ts";

/** A rejected measurement is listed with its residual, but takes no part in the estimation. */
export type MeasurementStatus = "processed" | "rejected";

/** What one modifier added to each component of an estimate. */
export interface AppliedEffect {
  readonly modifier: EstimationModifier;
  readonly name: string;
  readonly correction: readonly number[];
}

const NO_PARTIALS: readonly number[] = [];

/** The value that the models give for a measurement, with its derivatives and the share of each modifier. */
export class EstimatedMeasurement<M extends AbstractMeasurement = AbstractMeasurement> {
  /** @internal Its `drivers` name the columns of {@link partials} after the six of each state. */
  readonly evaluation: MeasurementEvaluation<Gradient | number>;
  /** @internal One row for each component. Entries past the end of a row are zero. */
  readonly partials: (readonly number[])[] = [];
  /** @internal */
  readonly value: number[] = [];
  /** @internal What each modifier has added so far. */
  readonly corrections: number[][] = [];
  /** @internal The states (by index) and drivers whose derivatives the user's code has just set. */
  given: (number | ParameterDriver)[] | undefined = undefined;

  private readonly measurement: M;
  private readonly iteration: number;
  private readonly count: number;
  private readonly participants: readonly TimeStampedPVCoordinates[] | undefined;
  private original: readonly number[] | undefined = undefined;
  private modifiers: readonly EstimationModifier[] | undefined = undefined;
  private status: MeasurementStatus = "processed";

  /** For overrides of `theoreticalEvaluation`. The value and all derivatives start at zero. */
  constructor(
    measurement: M,
    iteration: number,
    count: number,
    states: readonly SpacecraftState[],
    participants?: readonly TimeStampedPVCoordinates[],
    withDerivatives = true,
  ) {
    if (typeof measurement?.getDimension !== "function")
      throw invalidArgument("measurement", "an AbstractMeasurement", measurement);
    this.measurement = measurement;
    this.iteration = checkInteger("iteration", iteration, 0);
    this.count = checkInteger("evaluation", count, 0);
    this.participants = participants;
    const field = (withDerivatives ? gradientField : realField) as Field<Gradient | number>;
    this.evaluation = new MeasurementEvaluation(field, measurement, measurement.checkStates(states));
    for (let i = measurement.getDimension(); i > 0; i--) {
      this.value.push(0);
      this.partials.push(NO_PARTIALS);
    }
  }

  getObservedMeasurement(): M {
    return this.measurement;
  }

  getDate(): AbsoluteDate {
    return this.evaluation.date;
  }

  getIteration(): number {
    return this.iteration;
  }

  /** The number of the evaluation. */
  getCount(): number {
    return this.count;
  }

  /** As given to `estimate`. */
  getStates(): readonly SpacecraftState[] {
    return this.evaluation.states;
  }

  /** Where and when the signal was sent, turned round and received, in that order, in the frame of the first state. */
  getParticipants(): readonly TimeStampedPVCoordinates[] {
    return this.participants ?? this.measurement.participantsOf(this.evaluation);
  }

  getObservedValue(): readonly number[] {
    return this.measurement.getObservedValue();
  }

  /** With all modifiers. */
  getEstimatedValue(): number[] {
    return this.value.slice();
  }

  /** Before any modifier. */
  getOriginalEstimatedValue(): number[] {
    return (this.original ?? this.value).slice();
  }

  /** Observed minus estimated. Azimuths and right ascensions differ by the shorter way round. */
  getResidual(): number[] {
    return this.measurement.difference(this.measurement.getObservedValue(), this.value);
  }

  /** The share of each modifier, in the order they were added. */
  getAppliedEffects(): AppliedEffect[] {
    const modifiers = this.modifiers ?? this.measurement.getModifiers();
    return this.corrections.map((correction, i) => {
      return { modifier: modifiers[i], name: effectName(modifiers[i]), correction: correction.slice() };
    });
  }

  getStatus(): MeasurementStatus {
    return this.status;
  }

  setStatus(status: MeasurementStatus): void {
    this.status = checkChoice("status", status, ["processed", "rejected"]);
  }

  /**
   * Runs the measurement's outlier filters and returns the status. `variances` are those an estimator expects of the
   * residual's components: the diagonal of HPH′ + R.
   */
  screen(variances?: readonly number[]): MeasurementStatus {
    for (const modifier of this.measurement.getModifiers()) {
      if (modifier.rejects?.(this, variances)) this.status = "rejected";
    }
    return this.status;
  }

  setEstimatedValue(value: Components): void {
    const values = toComponents(this.label("estimated value"), value, this.value.length);
    const correction = this.corrections.at(-1);
    for (const [i, component] of values.entries()) {
      if (correction !== undefined) correction[i] += component - this.value[i];
      this.value[i] = component;
    }
  }

  /** Adds to the estimated value: what a modifier's `modify` usually does. */
  addCorrection(value: Components): void {
    const values = toComponents(this.label("correction"), value, this.value.length);
    const correction = this.corrections.at(-1);
    for (const [i, component] of values.entries()) {
      if (correction !== undefined) correction[i] += component;
      this.value[i] += component;
    }
  }

  /** False for the result of `estimateWithoutDerivatives`. */
  hasDerivatives(): boolean {
    return !isReal(this.evaluation.field);
  }

  /** One row for each component: derivatives by x, y, z, vx, vy and vz of state number `index`, in that state's frame. */
  getStateDerivatives(index = 0): number[][] {
    const first = 6 * this.checkStateIndex(index);
    return this.readable().map((row) => [0, 1, 2, 3, 4, 5].map((k) => row[first + k] ?? 0));
  }

  setStateDerivatives(index: number, derivatives: readonly (readonly number[])[]): void {
    const first = 6 * this.checkStateIndex(index);
    if (derivatives?.length !== this.value.length)
      throw invalidArgument("state derivatives", `${this.value.length} row(s) of 6 numbers`, derivatives);
    const rows = derivatives.map((row) => toComponents(this.label("row of state derivatives"), row, 6));
    for (let k = 0; k < 6; k++) {
      const column = rows.map((row) => row[k]);
      this.setColumn(first + k, column, false);
    }
    this.given = [...(this.given ?? []), index];
  }

  /** The selected drivers that the estimate depends on. Of a time-span model, only those of the active span. */
  getDerivativesDrivers(): readonly ParameterDriver[] {
    return this.evaluation.drivers.slice();
  }

  /** The derivative of each component by a driver: zero for a driver that is not selected. */
  getParameterDerivatives(driver: ParameterDriver): number[] {
    const { drivers, states } = this.evaluation;
    const place = drivers.indexOf(checkInstance("driver", driver, ParameterDriver));
    return this.readable().map((row) => (place < 0 ? 0 : (row[6 * states.length + place] ?? 0)));
  }

  setParameterDerivatives(driver: ParameterDriver, derivatives: Components): void {
    const column = toComponents(this.label("parameter derivatives"), derivatives, this.value.length);
    if (!checkInstance("driver", driver, ParameterDriver).isSelected()) return;
    this.setColumn(this.evaluation.variableOf(driver), column, false);
    this.given = [...(this.given ?? []), driver];
  }

  /** @internal Sets or adds to the derivatives by one variable. */
  setColumn(variable: number, column: readonly number[], add: boolean): void {
    for (const [i, slope] of column.entries()) {
      const row = this.partials[i].slice();
      while (row.length <= variable) row.push(0);
      row[variable] = add ? row[variable] + slope : slope;
      this.partials[i] = row;
    }
  }

  /** @internal Adds elements of the evaluation's field to the value and its derivatives. */
  addTerms(terms: readonly (Gradient | number)[]): void {
    const { value, partials, corrections } = this;
    if (terms?.length !== value.length)
      throw invalidArgument(this.label("field value"), `an array of ${value.length}`, terms);
    for (let i = 0; i < value.length; i++) {
      const term = terms[i];
      const plain = typeof term === "number" ? term : term?.value;
      if (!Number.isFinite(plain)) throw invalidArgument(this.label("estimated value"), "a finite number", plain);
      value[i] += plain;
      if (corrections.length > 0) corrections[corrections.length - 1][i] += plain;
      if (typeof term !== "number") partials[i] = sum(partials[i], term.partials);
    }
  }

  /** @internal From now on, changes to the value are credited to the next modifier. */
  beginModifier(): void {
    this.original ??= this.value.slice();
    this.corrections.push(this.value.map(() => 0));
    this.given = undefined;
  }

  /** @internal */
  finish(modifiers: readonly EstimationModifier[]): void {
    this.modifiers = modifiers;
  }

  /** A modifier may read derivatives that nobody asked for, and sees zeros; the caller may not. */
  private readable(): readonly (readonly number[])[] {
    if (this.modifiers !== undefined && !this.hasDerivatives()) {
      throw new GnssKitError("INVALID_STATE", "this estimate was made without derivatives: call estimate() for them");
    }
    return this.partials;
  }

  private checkStateIndex(index: number): number {
    return checkInteger("the state's index", index, 0, this.evaluation.states.length - 1);
  }

  private label(what: string): string {
    return `the ${what} of a ${this.measurement.getMeasurementType()} measurement`;
  }
}

function sum(a: readonly number[], b: readonly number[]): readonly number[] {
  if (a.length < b.length) return sum(b, a);
  if (b.length === 0) return a;
  const total = a.slice();
  for (let i = 0; i < b.length; i++) total[i] += b[i];
  return total;
}
