import { invalidArgument } from "../../errors/checks.ts";
import type { TrackingCoordinates } from "../../frames/coordinates.ts";
import type { FieldGeodeticPoint, GeodeticPoint } from "../../frames/geodetic-point.ts";
import { checkParameters } from "../../parameters/provider.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import type { TimeScaleLike } from "../../time/time-scales.ts";
import { EstimatedModel } from "./estimated-model.ts";
import { fieldOfDate } from "./inputs.ts";
import { equalSpanTransitions, TroposphereTimeSpans } from "./time-spans.ts";
import type { TroposphericDelay, TroposphericModel } from "./tropospheric-model.ts";
import type { PressureTemperatureHumidity } from "./weather.ts";

/** A troposphere with one {@link EstimatedModel}, and so one zenith delay, for each span of time. */
export class TimeSpanEstimatedModel extends TroposphereTimeSpans<EstimatedModel> implements TroposphericModel {
  /** `model` is valid wherever no other is added. `timeScale` is that of the dates in the drivers' names. */
  constructor(model: EstimatedModel, timeScale: TimeScaleLike = "UTC") {
    super(EstimatedModel, model, timeScale);
  }

  /** Cuts an interval into `count` equal spans, each with a model from `create`. The outer two extend for ever. */
  static withEqualSpans(
    create: (index: number) => EstimatedModel,
    start: AbsoluteDate,
    end: AbsoluteDate,
    count: number,
    timeScale: TimeScaleLike = "UTC",
  ): TimeSpanEstimatedModel {
    if (typeof create !== "function") throw invalidArgument("create", "a function that makes a span's model", create);
    const transitions = equalSpanTransitions(start, end, count);
    const model = new TimeSpanEstimatedModel(create(0), timeScale);
    for (const [i, date] of transitions.entries()) model.addTroposphericModelValidAfter(create(i + 1), date);
    return model;
  }

  /** `parameters` holds the values of all the spans, as `getParameters()` gives them. */
  pathDelay<T>(
    trackingCoordinates: TrackingCoordinates<T>,
    point: GeodeticPoint | FieldGeodeticPoint<T>,
    weather: PressureTemperatureHumidity | PressureTemperatureHumidity<T>,
    parameters: readonly T[],
    date: FieldAbsoluteDate<T>,
  ): TroposphericDelay<T> {
    fieldOfDate(date);
    checkParameters(parameters, this.spans.getDrivers().length);
    const { model, indices } = this.spans.at(date);
    return model.indexedDelay(trackingCoordinates, point, weather, parameters, indices, date);
  }
}
