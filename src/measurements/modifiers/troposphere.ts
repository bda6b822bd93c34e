import { checkMethod, checkOptions, invalidArgument } from "../../errors/checks.ts";
import type { TrackingCoordinates } from "../../frames/coordinates.ts";
import { azimuthOf, elevationOf } from "../../frames/topocentric-frame.ts";
import type { FieldVector3D } from "../../math/vector.ts";
import {
  type DiscreteTroposphericModel,
  EstimatedTroposphericModel,
  TimeSpanEstimatedTroposphericModel,
} from "../../models/troposphere/discrete-models.ts";
import type { TroposphericModel } from "../../models/troposphere/tropospheric-model.ts";
import {
  fieldStandardAtmosphere,
  type PressureTemperatureHumidity,
  standardAtmosphere,
} from "../../models/troposphere/weather.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { dateOf } from "../../time/field-absolute-date.ts";
import type { AbstractMeasurement } from "../abstract-measurement.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import type { SignalPath } from "../signal/signal-path.ts";
import type { StationTerminal } from "../signal/station-terminal.ts";
import { notApplicable, PathModifier } from "./path-modifier.ts";

/** Settings of a {@link TroposphericDelayModifier}. */
export interface TroposphericModifierOptions {
  /** At the station: fixed, or by date. Default: the standard atmosphere at its height. */
  readonly weather?: PressureTemperatureHumidity | ((date: AbsoluteDate) => PressureTemperatureHumidity);
  /** Set it for a `DiscreteTroposphericModel` of your own. The built-in ones are recognised. */
  readonly discrete?: boolean;
}

/** Most models read the elevation alone, so the rest is computed on demand. */
class Direction<T> implements TrackingCoordinates<T> {
  readonly elevation: T;
  private readonly local: FieldVector3D<T>;

  constructor(local: FieldVector3D<T>) {
    this.elevation = elevationOf(local);
    this.local = local;
  }

  get azimuth(): T {
    return azimuthOf(this.local);
  }

  get range(): T {
    return this.local.getNorm();
  }
}

/** The delay of any tropospheric model, whose drivers become the measurement's. Give each station its own model. */
export class TroposphericDelayModifier extends PathModifier {
  private readonly model: TroposphericModel | DiscreteTroposphericModel;
  private readonly weather: TroposphericModifierOptions["weather"];
  private readonly isDiscrete: boolean;

  constructor(model: TroposphericModel | DiscreteTroposphericModel, options: TroposphericModifierOptions = {}) {
    super();
    if (typeof options !== "object" || options === null || "pressure" in options) {
      throw invalidArgument("options", "an object such as { weather }", options);
    }
    checkOptions(options, ["weather", "discrete"]);
    this.model = checkMethod("model", checkMethod("model", model, "pathDelay"), "getParametersDrivers");
    this.weather = options.weather;
    this.isDiscrete =
      options.discrete ??
      (model instanceof EstimatedTroposphericModel || model instanceof TimeSpanEstimatedTroposphericModel);
    if (this.isDiscrete && this.weather !== undefined) {
      throw invalidArgument("weather", "left out for a discrete model, which takes none", this.weather);
    }
  }

  getEffectName(): string {
    return "troposphere";
  }

  override getParametersDrivers(): readonly ParameterDriver[] {
    return this.model.getParametersDrivers();
  }

  override checkApplicable(measurement: AbstractMeasurement): void {
    super.checkApplicable(measurement);
    if (measurement.getStation() === undefined) throw notApplicable(this, measurement, "it needs a ground station");
  }

  /** Span and weather are those of the measurement's date, so that a range rate never straddles two spans. */
  pathDelay<T>(path: SignalPath<T>, evaluation: MeasurementEvaluation<T>): T {
    const { field: f, date } = evaluation;
    const point = (path.receiver.terminal as StationTerminal<T>).getPoint();
    const direction = new Direction(path.getLocalTarget());
    const model = (this.model as TroposphericModel).getTroposphericModel?.(date) ?? this.model;
    const parameters = evaluation.getParameters(model.getParametersDrivers());
    if (this.isDiscrete) {
      return (model as DiscreteTroposphericModel).pathDelay(direction.elevation, point, parameters, dateOf(f, date));
    }
    const { altitude } = point;
    const weather =
      (typeof this.weather === "function" ? this.weather(date) : this.weather) ??
      (typeof altitude === "number" ? standardAtmosphere(altitude) : fieldStandardAtmosphere(f, altitude));
    return (model as TroposphericModel).pathDelay(direction, point, weather, parameters, dateOf(f, date)).delay;
  }
}
