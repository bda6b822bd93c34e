import { checkOptions } from "../../errors/checks.ts";
import type { FieldGeodeticPoint, GeodeticPoint } from "../../frames/geodetic-point.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { ParameterDriversProvider } from "../../parameters/provider.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import type { TimeScaleLike } from "../../time/time-scales.ts";
import { EstimatedModel, type EstimatedModelOptions } from "./estimated-model.ts";
import { checkSite, fieldOfDate, lifted } from "./inputs.ts";
import { TroposphereTimeSpans } from "./time-spans.ts";
import type { TroposphereMappingFunction } from "./tropospheric-model.ts";
import { fieldStandardAtmosphere, standardAtmosphere } from "./weather.ts";

/** The simpler form of a tropospheric model: an elevation in, and metres out. */
export interface DiscreteTroposphericModel extends ParameterDriversProvider {
  /** The one-way slant delay (m) at `elevation` (rad): zero below the horizon. The field is that of `date`. */
  pathDelay<T>(
    elevation: T,
    point: GeodeticPoint | FieldGeodeticPoint<T>,
    parameters: readonly T[],
    date: FieldAbsoluteDate<T>,
  ): T;
}

/** An {@link EstimatedModel} in the standard atmosphere, called with an elevation alone. */
export class EstimatedTroposphericModel extends ParameterDriversProvider implements DiscreteTroposphericModel {
  static readonly TOTAL_ZENITH_DELAY: string = EstimatedModel.TOTAL_ZENITH_DELAY;

  private readonly model: EstimatedModel;

  /** `totalDelay` is the first value of the total zenith delay, in metres. */
  constructor(
    mapping: TroposphereMappingFunction,
    totalDelay: number,
    options: Pick<EstimatedModelOptions, "hydrostatic"> = {},
  ) {
    super();
    this.model = new EstimatedModel(mapping, totalDelay, checkOptions(options, ["hydrostatic"]));
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return this.model.getParametersDrivers();
  }

  pathDelay<T>(
    elevation: T,
    point: GeodeticPoint | FieldGeodeticPoint<T>,
    parameters: readonly T[],
    date: FieldAbsoluteDate<T>,
  ): T {
    const f = fieldOfDate(date);
    checkSite(f, point);
    const { altitude } = point;
    const weather =
      typeof altitude === "number" ? standardAtmosphere(altitude) : fieldStandardAtmosphere(f, lifted(f, altitude));
    const zero = f.constant(0);
    return this.model.pathDelay({ azimuth: zero, elevation, range: zero }, point, weather, parameters, date).delay;
  }
}

/** One {@link EstimatedTroposphericModel}, and so one zenith delay, for each span of time. */
export class TimeSpanEstimatedTroposphericModel
  extends TroposphereTimeSpans<EstimatedTroposphericModel>
  implements DiscreteTroposphericModel
{
  /** `model` is valid wherever no other is added. `timeScale` is that of the dates in the drivers' names. */
  constructor(model: EstimatedTroposphericModel, timeScale: TimeScaleLike = "UTC") {
    super(EstimatedTroposphericModel, model, timeScale);
  }

  /** `parameters` holds the values of all the spans, as `getParameters()` gives them. */
  pathDelay<T>(
    elevation: T,
    point: GeodeticPoint | FieldGeodeticPoint<T>,
    parameters: readonly T[],
    date: FieldAbsoluteDate<T>,
  ): T {
    const own = this.extractParameters(parameters, date);
    return this.spans.at(date).model.pathDelay(elevation, point, own, date);
  }
}
