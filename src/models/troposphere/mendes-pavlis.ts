import { invalidArgument } from "../../errors/checks.ts";
import type { TrackingCoordinates } from "../../frames/coordinates.ts";
import type { FieldGeodeticPoint, GeodeticPoint } from "../../frames/geodetic-point.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters, ParameterDriversProvider } from "../../parameters/provider.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import { continuedFraction } from "./continued-fraction.ts";
import { checkElevation, checkSite, fieldOfDate, lifted, plainValue } from "./inputs.ts";
import { gravityRatio } from "./saastamoinen.ts";
import { mappedDelay, type TroposphericDelay, type TroposphericModel } from "./tropospheric-model.ts";
import { checkWeather, type PressureTemperatureHumidity } from "./weather.ts";

/** The FCULa mapping function: a constant, then factors of temperature (°C), cos(latitude) and height (m). */
const FCULA = {
  a: [12_100.8e-7, 1729.5e-9, 319.1e-7, -1847.8e-11],
  b: [30_496.5e-7, 234.6e-8, -103.5e-6, -185.6e-10],
  c: [6877.7e-5, 197.2e-7, -345.8e-5, 106.0e-9],
};
/** For the conventional 375 ppm of carbon dioxide. */
const CARBON_DIOXIDE_FACTOR = 1 + 0.534e-6 * (375 - 450);

/**
 * The delay of laser light: Mendes and Pavlis (2004) with the FCULa mapping function, as in the IERS Conventions
 * 2010, section 9.1. It was fitted from 355 to 1064 nm and down to 3°.
 */
export class MendesPavlisModel extends ParameterDriversProvider implements TroposphericModel {
  private readonly hydrostaticDispersion: number;
  private readonly wetDispersion: number;

  /** `wavelength` is in metres, such as 532e-9. */
  constructor(wavelength: number) {
    super();
    if (!(typeof wavelength === "number" && wavelength >= 3e-7 && wavelength <= 1.7e-6)) {
      const hint = wavelength > 0.1 ? " (is it in nanometres or micrometres?)" : "";
      throw invalidArgument("wavelength", `from 3e-7 to 1.7e-6 m${hint}`, wavelength);
    }
    // The square of the wave number, in µm⁻².
    const s = (1e-6 / wavelength) ** 2;
    const resonance = (strength: number, centre: number): number => (strength * (centre + s)) / (centre - s) ** 2;
    this.hydrostaticDispersion =
      0.01 * CARBON_DIOXIDE_FACTOR * (resonance(19_990.975, 238.0185) + resonance(579.551_74, 57.362));
    this.wetDispersion = 0.003_101 * (295.235 + s * (3 * 2.6422 + s * (5 * -0.032_38 + s * 7 * 0.004_028)));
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
    const isBelowHorizon = checkElevation(plainValue(f, trackingCoordinates?.elevation)) < 0;
    checkParameters(parameters, 0);
    checkSite(f, point);
    checkWeather(f, weather, plainValue(f, point.altitude));
    const gravity = gravityRatio(f, point);
    const dry = f.scale(lifted(f, weather.pressure), 2.416_579e-5 * this.hydrostaticDispersion);
    const wetFactor = 1e-6 * (5.316 * this.wetDispersion - 3.759 * this.hydrostaticDispersion);
    const wet = f.scale(lifted(f, weather.waterVaporPressure), wetFactor);

    const celsius = f.offset(lifted(f, weather.temperature), -273.15);
    const cosLatitude = f.cos(lifted(f, point.latitude));
    const altitude = lifted(f, point.altitude);
    const term = (k: readonly number[]): T =>
      f.offset(f.add(f.add(f.scale(celsius, k[1]), f.scale(cosLatitude, k[2])), f.scale(altitude, k[3])), k[0]);
    const fraction = { a: term(FCULA.a), b: term(FCULA.b), c: term(FCULA.c) };
    const factor = isBelowHorizon
      ? f.constant(0)
      : continuedFraction(f, f.sin(lifted(f, trackingCoordinates.elevation)), fraction);
    return mappedDelay(f, f.div(dry, gravity), f.div(wet, gravity), [factor, factor]);
  }
}
