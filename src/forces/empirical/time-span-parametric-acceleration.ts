import { checkInstance } from "../../errors/checks.ts";
import type { Field } from "../../math/field.ts";
import type { FieldVector3D, Vector3D } from "../../math/vector.ts";
import type { AttitudeProvider } from "../../orbits/attitude.ts";
import type { EventDetector, FieldEventDetector } from "../../orbits/events/event-detector.ts";
import { checkState, type FieldSpacecraftState, type SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { DATE_AFTER, DATE_BEFORE, SpanDrivers } from "../../parameters/span-drivers.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { type FieldAbsoluteDate, plainDate } from "../../time/field-absolute-date.ts";
import type { TimeSpan, TimeSpanMap, TimeSpanTransition } from "../../time/time-span-map.ts";
import { FieldForceModel } from "../force-model.ts";
import type { Columns, ForceSum } from "../force-sum.ts";
import { AccelerationModel } from "./acceleration-model.ts";
import { Direction } from "./direction.ts";

/**
 * An empirical acceleration whose model changes at chosen dates. Spans are half-open, and each change is an event.
 * Drivers keep their names, so give each model its own prefix.
 */
export class TimeSpanParametricAcceleration extends FieldForceModel {
  /** For building a prefix from a date. */
  static readonly DATE_BEFORE: string = DATE_BEFORE;
  /** For building a prefix from a date. */
  static readonly DATE_AFTER: string = DATE_AFTER;

  private readonly direction: Direction;
  private readonly spans: SpanDrivers<AccelerationModel>;

  /** `direction` is in the state's frame if `axes` is true, in the spacecraft's if false, or under the attitude given. */
  constructor(direction: Vector3D, axes: boolean | AttitudeProvider, accelerationModel: AccelerationModel) {
    super();
    this.direction = new Direction(direction, axes);
    this.spans = new SpanDrivers(checkModel(accelerationModel));
  }

  /** Valid up to the date, from the transition before it. */
  addAccelerationModelValidBefore(accelerationModel: AccelerationModel, latestValidityDate: AbsoluteDate): void {
    this.spans.addValidBefore(checkModel(accelerationModel), latestValidityDate);
  }

  /** Valid from the date, up to the transition after it. */
  addAccelerationModelValidAfter(accelerationModel: AccelerationModel, earliestValidityDate: AbsoluteDate): void {
    this.spans.addValidAfter(checkModel(accelerationModel), earliestValidityDate);
  }

  getAccelerationModel(date: AbsoluteDate): AccelerationModel {
    return this.spans.map.get(date);
  }

  getAccelerationModelSpan(date: AbsoluteDate): TimeSpan<AccelerationModel> {
    return this.spans.map.getSpan(date);
  }

  /** An independent map with the transitions from `start` to `end`. */
  extractAccelerationModelRange(start: AbsoluteDate, end: AbsoluteDate): TimeSpanMap<AccelerationModel> {
    return this.spans.map.extractRange(start, end);
  }

  getTransitions(): TimeSpanTransition<AccelerationModel>[] {
    return this.spans.map.getTransitions();
  }

  /** The drivers of all the spans, in time order. */
  override getParametersDrivers(): readonly ParameterDriver[] {
    return this.spans.getDrivers();
  }

  /** Out of the values of all the drivers, those of the model valid at `date`. */
  extractParameters<T>(parameters: readonly T[], date: FieldAbsoluteDate<T>): T[] {
    return this.spans.extract(parameters, plainDate("date", date));
  }

  override dependsOnPositionOnly(): boolean {
    return this.direction.isInertial;
  }

  override init<T>(initialState: FieldSpacecraftState<T>, _target: FieldAbsoluteDate<T>): void {
    const date = checkState("initialState", initialState).date.toAbsoluteDate();
    for (const span of this.spans.map) span.getData().init(date);
  }

  /** One detector for each transition. */
  override getEventDetectors(): EventDetector[] {
    return this.getTransitions().map((transition) => this.getDateDetector(transition.getDate()));
  }

  /** The same as {@link getEventDetectors}, under its older Orekit name. */
  getEventsDetectors(): EventDetector[] {
    return this.getEventDetectors();
  }

  /** The same as {@link getFieldEventDetectors}, under its older Orekit name. */
  getFieldEventsDetectors<T>(field: Field<T>): FieldEventDetector[] {
    return this.getFieldEventDetectors(field);
  }

  /** @internal */
  override getMaxStep(state: SpacecraftState): number {
    return this.direction.getMaxStep(state);
  }

  acceleration<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): FieldVector3D<T> {
    const own = this.extractParameters(parameters, checkState("state", state).date);
    return this.direction.scaled(state, this.spans.at(state.date).model.signedAmplitude(state, own));
  }

  /** @internal Differentiates by the active span's drivers alone, so that the cost does not grow with the spans. */
  override accumulate(state: SpacecraftState, parameters: readonly number[], sum: ForceSum, columns: Columns): void {
    if (columns === undefined) {
      super.accumulate(state, parameters, sum, columns);
      return;
    }
    const { model, indices } = this.spans.at(state.date);
    const isAdded = this.accumulateWith(
      (seeded, values) => this.direction.scaled(seeded, model.signedAmplitude(seeded, values)),
      state,
      indices.map((index) => parameters[index]),
      sum,
      indices.map((index) => columns[index]),
    );
    if (!isAdded) this.accumulatePlain(state, parameters, sum, columns);
  }
}

function checkModel(model: AccelerationModel): AccelerationModel {
  return checkInstance("accelerationModel", model, AccelerationModel);
}
