import { checkFields, checkFinite, checkMethod, checkOptions, invalidArgument } from "../../errors/checks.ts";
import type { TrackingCoordinates } from "../../frames/coordinates.ts";
import type { FieldGeodeticPoint, GeodeticPoint } from "../../frames/geodetic-point.ts";
import { type Field, isReal } from "../../math/field.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters, ParameterDriversProvider } from "../../parameters/provider.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import { gradientMappingFactors } from "./chen-herring.ts";
import { checkSite, fieldOfDate, lifted, parameterAt, plainValue } from "./inputs.ts";
import { plainHydrostaticDelay, zenithHydrostaticDelay } from "./saastamoinen.ts";
import {
  mappedDelay,
  type TroposphereMappingFunction,
  type TroposphericDelay,
  type TroposphericModel,
} from "./tropospheric-model.ts";
import { checkWeather, type PressureTemperatureHumidity } from "./weather.ts";

/** The fixed and the optional parts of an {@link EstimatedModel}. */
export interface EstimatedModelOptions {
  /** The hydrostatic zenith delay in metres, or a model that gives it. Default: Saastamoinen's, from the pressure. */
  readonly hydrostatic?: number | TroposphericModel;
  /** Adds north and east gradients (m) as drivers. Give the same drivers to several spans to estimate them once. */
  readonly gradients?: { readonly north: number | ParameterDriver; readonly east: number | ParameterDriver };
}

const OWN_ORDER: readonly number[] = [0, 1, 2];

function checkZenithDelay(name: string, delay: number): number {
  if (checkFinite(name, delay) >= 0 && delay <= 10) return delay;
  throw invalidArgument(name, `from 0 to 10 m${delay > 10 ? " (is it in millimetres?)" : ""}`, delay);
}

function gradientDriver(name: string, gradient: number | ParameterDriver): ParameterDriver {
  return gradient instanceof ParameterDriver ? gradient : new ParameterDriver(name, gradient, 2 ** -10);
}

/**
 * A troposphere whose total zenith delay is a driver, followed by the north and east gradients if it has them.
 * The wet zenith delay is the total less the hydrostatic one.
 */
export class EstimatedModel extends ParameterDriversProvider implements TroposphericModel {
  static readonly TOTAL_ZENITH_DELAY = "total zenith delay";
  static readonly NORTH_GRADIENT = "north gradient";
  static readonly EAST_GRADIENT = "east gradient";

  private readonly mapping: TroposphereMappingFunction;
  private readonly hydrostatic: number | TroposphericModel | undefined;
  private readonly hasGradients: boolean;
  private readonly drivers: readonly ParameterDriver[];

  /** `totalDelay` is the first value of the total zenith delay, in metres. */
  constructor(mapping: TroposphereMappingFunction, totalDelay: number, options: EstimatedModelOptions = {}) {
    super();
    const { hydrostatic, gradients } = checkOptions(options, ["hydrostatic", "gradients"]);
    this.mapping = checkMethod("mapping", mapping, "mappingFactors");
    if (typeof hydrostatic === "number") checkZenithDelay("the hydrostatic zenith delay", hydrostatic);
    else if (hydrostatic !== undefined) checkMethod("hydrostatic", hydrostatic, "pathDelay");
    this.hydrostatic = hydrostatic;
    checkZenithDelay("the total zenith delay", totalDelay);
    const drivers = [new ParameterDriver(EstimatedModel.TOTAL_ZENITH_DELAY, totalDelay, 2 ** -7, 0)];
    this.hasGradients = gradients !== undefined;
    if (gradients !== undefined) {
      checkFields("gradients", gradients, ["north", "east"]);
      drivers.push(gradientDriver(EstimatedModel.NORTH_GRADIENT, gradients.north));
      drivers.push(gradientDriver(EstimatedModel.EAST_GRADIENT, gradients.east));
    }
    this.drivers = Object.freeze(drivers);
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  pathDelay<T>(
    trackingCoordinates: TrackingCoordinates<T>,
    point: GeodeticPoint | FieldGeodeticPoint<T>,
    weather: PressureTemperatureHumidity | PressureTemperatureHumidity<T>,
    parameters: readonly T[],
    date: FieldAbsoluteDate<T>,
  ): TroposphericDelay<T> {
    checkParameters(parameters, this.hasGradients ? 3 : 1);
    return this.indexedDelay(trackingCoordinates, point, weather, parameters, OWN_ORDER, date);
  }

  /** @internal {@link pathDelay}, with this model's values at `indices` in a longer array. */
  indexedDelay<T>(
    tracking: TrackingCoordinates<T>,
    point: GeodeticPoint | FieldGeodeticPoint<T>,
    weather: PressureTemperatureHumidity | PressureTemperatureHumidity<T>,
    parameters: readonly T[],
    indices: readonly number[],
    date: FieldAbsoluteDate<T>,
  ): TroposphericDelay<T> {
    const f = fieldOfDate(date);
    const factors = this.mapping.mappingFactors(tracking, point, date);
    const { hydrostatic } = this;
    if (isReal(f) && !this.hasGradients && typeof hydrostatic !== "object") {
      const total = parameters[indices[0]] as number;
      const dry = hydrostatic ?? plainHydrostaticDelay(point as GeodeticPoint, weather as PressureTemperatureHumidity);
      return plainDelay(dry, total, factors as [number, number]) as TroposphericDelay<T>;
    }
    let dry: T;
    if (hydrostatic === undefined) {
      checkSite(f, point);
      checkWeather(f, weather, plainValue(f, point.altitude));
      dry = zenithHydrostaticDelay(f, point, weather.pressure);
    } else if (typeof hydrostatic === "number") {
      dry = f.constant(hydrostatic);
    } else {
      dry = hydrostatic.pathDelay(tracking, point, weather, hydrostatic.getParameters(f), date).zenithHydrostatic;
    }
    const wet = f.sub(parameterAt(f, parameters, indices[0]), dry);
    const gradient = this.hasGradients ? gradientDelay(f, tracking, parameters, indices) : undefined;
    return mappedDelay(f, dry, wet, factors, gradient);
  }
}

/** {@link mappedDelay} for plain numbers, which stays fast in a program that also uses other fields. */
function plainDelay(zenithHydrostatic: number, total: number, factors: [number, number]): TroposphericDelay {
  const zenithWet = checkFinite("the total zenith delay", total) - zenithHydrostatic;
  const slantHydrostatic = zenithHydrostatic * factors[0];
  const slantWet = zenithWet * factors[1];
  return { zenithHydrostatic, zenithWet, slantHydrostatic, slantWet, delay: slantHydrostatic + slantWet };
}

function gradientDelay<T>(
  f: Field<T>,
  { azimuth, elevation }: TrackingCoordinates<T>,
  parameters: readonly T[],
  indices: readonly number[],
): T {
  const [north, east] = gradientMappingFactors(lifted(f, azimuth), lifted(f, elevation), f);
  return f.add(
    f.mul(north, parameterAt(f, parameters, indices[1])),
    f.mul(east, parameterAt(f, parameters, indices[2])),
  );
}
