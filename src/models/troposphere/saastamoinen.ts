import { checkMethod } from "../../errors/checks.ts";
import type { TrackingCoordinates } from "../../frames/coordinates.ts";
import type { FieldGeodeticPoint, GeodeticPoint } from "../../frames/geodetic-point.ts";
import { type Field, realField } from "../../math/field.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters, ParameterDriversProvider } from "../../parameters/provider.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import { checkSite, fieldOfDate, lifted, plainValue } from "./inputs.ts";
import { NiellMappingFunctionModel } from "./niell.ts";
import {
  mappedDelay,
  type TroposphereMappingFunction,
  type TroposphericDelay,
  type TroposphericModel,
} from "./tropospheric-model.ts";
import { checkWeather, type PressureTemperatureHumidity } from "./weather.ts";

/** m/Pa: Saastamoinen (1972), as given by Davis et al. (1985). */
const DELAY_PER_PASCAL = 2.2768e-5;

function fieldGravityRatio<T>(f: Field<T>, latitude: T, altitude: T): T {
  return f.offset(f.add(f.scale(f.cos(f.scale(latitude, 2)), -0.00266), f.scale(altitude, -0.28e-6)), 1);
}

const last = { latitude: Number.NaN, altitude: Number.NaN, ratio: 1 };

function plainGravityRatio(latitude: number, altitude: number): number {
  if (latitude !== last.latitude || altitude !== last.altitude) {
    last.latitude = latitude;
    last.altitude = altitude;
    last.ratio = fieldGravityRatio(realField, latitude, altitude);
  }
  return last.ratio;
}

/** Gravity at the centroid of the air above a site, over 9.784 m/s² (IERS Conventions 2010, equation 9.4). */
export function gravityRatio<T>(f: Field<T>, { latitude, altitude }: FieldGeodeticPoint<T | number>): T {
  return typeof latitude === "number" && typeof altitude === "number"
    ? f.constant(plainGravityRatio(latitude, altitude))
    : fieldGravityRatio(f, lifted(f, latitude), lifted(f, altitude));
}

/** m: the hydrostatic zenith delay, for a pressure in Pa. */
export function zenithHydrostaticDelay<T>(f: Field<T>, point: FieldGeodeticPoint<T | number>, pressure: T | number): T {
  return f.div(f.scale(lifted(f, pressure), DELAY_PER_PASCAL), gravityRatio(f, point));
}

/** The same for plain numbers, with its arguments checked. */
export function plainHydrostaticDelay(point: GeodeticPoint, weather: PressureTemperatureHumidity): number {
  checkSite(realField, point);
  checkWeather(realField, weather, point.altitude);
  return (weather.pressure * DELAY_PER_PASCAL) / plainGravityRatio(point.latitude, point.altitude);
}

/**
 * Saastamoinen's (1972) zenith delays for radio signals, from the weather at the site, with a mapping function.
 * With measured weather the hydrostatic part is good to about 1 mm, and the wet part to a few centimetres.
 */
export class SaastamoinenModel extends ParameterDriversProvider implements TroposphericModel {
  private readonly mapping: TroposphereMappingFunction;

  constructor(mapping: TroposphereMappingFunction = new NiellMappingFunctionModel()) {
    super();
    this.mapping = checkMethod("mapping", mapping, "mappingFactors");
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return [];
  }

  pathDelay<T>(
    trackingCoordinates: TrackingCoordinates<T>,
    point: GeodeticPoint | FieldGeodeticPoint<T>,
    weather: PressureTemperatureHumidity | PressureTemperatureHumidity<T>,
    parameters: readonly T[],
    date: FieldAbsoluteDate<T>,
  ): TroposphericDelay<T> {
    const f = fieldOfDate(date);
    checkParameters(parameters, 0);
    checkSite(f, point);
    checkWeather(f, weather, plainValue(f, point.altitude));
    const refractivity = f.offset(f.div(f.constant(1255), lifted(f, weather.temperature)), 0.05);
    const wet = f.scale(f.mul(refractivity, lifted(f, weather.waterVaporPressure)), 2.277e-5);
    const factors = this.mapping.mappingFactors(trackingCoordinates, point, date);
    return mappedDelay(f, zenithHydrostaticDelay(f, point, weather.pressure), wet, factors);
  }
}
