import type { TrackingCoordinates } from "../../frames/coordinates.ts";
import type { FieldGeodeticPoint, GeodeticPoint } from "../../frames/geodetic-point.ts";
import type { Field } from "../../math/field.ts";
import type { ParameterDriversProvider } from "../../parameters/provider.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import type { PressureTemperatureHumidity } from "./weather.ts";

/** A one-way tropospheric delay and its parts, in metres. */
export interface TroposphericDelay<T = number> {
  readonly zenithHydrostatic: T;
  readonly zenithWet: T;
  readonly slantHydrostatic: T;
  /** Includes the delay from horizontal gradients, where a model has them. */
  readonly slantWet: T;
  /** The whole slant delay. */
  readonly delay: T;
}

/** The delay of a signal in the neutral atmosphere. Slant delays are finite at the horizon and zero below it. */
export interface TroposphericModel extends ParameterDriversProvider {
  /**
   * The field is that of `date`. `weather` is that at the site, and `parameters` are as `getParameters()` gives.
   * A constant site or weather may stay in plain numbers with any field, which is faster.
   */
  pathDelay<T>(
    trackingCoordinates: TrackingCoordinates<T>,
    point: GeodeticPoint | FieldGeodeticPoint<T>,
    weather: PressureTemperatureHumidity | PressureTemperatureHumidity<T>,
    parameters: readonly T[],
    date: FieldAbsoluteDate<T>,
  ): TroposphericDelay<T>;

  /** Only in a model that changes with time: the one valid at `date`, which has only that span's drivers. */
  getTroposphericModel?(date: AbsoluteDate): TroposphericModel;
}

/** Ratios of slant to zenith delay. They are finite at the horizon and zero below it. */
export interface TroposphereMappingFunction {
  /** The field is that of `date`. A constant site may stay in plain numbers with any field, which is faster. */
  mappingFactors<T>(
    trackingCoordinates: TrackingCoordinates<T>,
    point: GeodeticPoint | FieldGeodeticPoint<T>,
    date: FieldAbsoluteDate<T>,
  ): [hydrostatic: T, wet: T];
}

/** Zenith delays mapped to a slant path. `gradient` is a slant delay to add to the wet part. */
export function mappedDelay<T>(
  f: Field<T>,
  zenithHydrostatic: T,
  zenithWet: T,
  factors: readonly [T, T],
  gradient?: T,
): TroposphericDelay<T> {
  const slantHydrostatic = f.mul(zenithHydrostatic, factors[0]);
  const symmetric = f.mul(zenithWet, factors[1]);
  const slantWet = gradient === undefined ? symmetric : f.add(symmetric, gradient);
  return { zenithHydrostatic, zenithWet, slantHydrostatic, slantWet, delay: f.add(slantHydrostatic, slantWet) };
}
