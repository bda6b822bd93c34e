import { invalidArgument } from "../../errors/checks.ts";
import { type Field, realField } from "../../math/field.ts";
import { checkAltitude, plainValue } from "./inputs.ts";

/** The weather at a site. */
export interface PressureTemperatureHumidity<T = number> {
  /** Pa, at the site and not reduced to sea level. */
  readonly pressure: T;
  /** K. */
  readonly temperature: T;
  /** Pa: see {@link waterVaporPressure}. */
  readonly waterVaporPressure: T;
}

const SEA_LEVEL_PRESSURE = 101_325;
const SEA_LEVEL_TEMPERATURE = 288.15;
/** K/m. */
const LAPSE_RATE = 0.0065;
const TROPOPAUSE = 11_000;
/** g M / R of dry air, in K/m. */
const HYDROSTATIC_CONSTANT = 0.034_163_2;

function checkTemperature(temperature: number): number {
  if (typeof temperature === "number" && temperature >= 150 && temperature <= 350) return temperature;
  const hint = temperature < 150 ? " (is it in degrees Celsius?)" : "";
  throw invalidArgument("temperature", `from 150 to 350 K${hint}`, temperature);
}

function checkRelativeHumidity(humidity: number): number {
  if (typeof humidity === "number" && humidity >= 0 && humidity <= 1) return humidity;
  throw invalidArgument("relative humidity", `from 0 to 1${humidity > 1 ? " (is it in percent?)" : ""}`, humidity);
}

/** Refuses weather that no site at `altitude` (m) can have, naming the likely unit mistake. */
export function checkWeather<T>(f: Field<T>, weather: PressureTemperatureHumidity<T | number>, altitude: number): void {
  const pressure = plainValue(f, weather?.pressure);
  const least = altitude < 9000 ? 20_000 : altitude < 25_000 ? 1200 : 0;
  if (!(typeof pressure === "number" && pressure >= least && pressure <= 120_000)) {
    const hint = pressure > 0 && pressure < 1200 ? " (is it in hectopascals?)" : "";
    throw invalidArgument("pressure", `from ${least} to 120000 Pa${hint}`, pressure);
  }
  checkTemperature(plainValue(f, weather.temperature));
  const vapor = plainValue(f, weather.waterVaporPressure);
  if (!(typeof vapor === "number" && vapor >= 0 && vapor <= 0.5 * pressure)) {
    throw invalidArgument("waterVaporPressure", "in Pa, from 0 to half the pressure", vapor);
  }
}

/** Pa over liquid water, by the CIPM-2007 formula (Picard et al. 2008). */
function saturationPressure<T>(f: Field<T>, temperature: T): T {
  const polynomial = f.mul(f.offset(f.scale(temperature, 1.237_884_7e-5), -1.912_131_6e-2), temperature);
  return f.exp(f.offset(f.add(polynomial, f.div(f.constant(-6.343_164_5e3), temperature)), 33.937_110_47));
}

/** Partial pressure of water vapour (Pa), from relative humidity (0 to 1) and temperature (K), by CIPM-2007. */
export function waterVaporPressure(relativeHumidity: number, temperature: number): number {
  return checkRelativeHumidity(relativeHumidity) * saturationPressure(realField, checkTemperature(temperature));
}

/** {@link standardAtmosphere} over any field. */
export function fieldStandardAtmosphere<T>(
  f: Field<T>,
  altitude: T,
  relativeHumidity = 0.5,
): PressureTemperatureHumidity<T> {
  const isAbove = checkAltitude(plainValue(f, altitude)) > TROPOPAUSE;
  const temperature = f.offset(
    f.scale(isAbove ? f.constant(TROPOPAUSE) : altitude, -LAPSE_RATE),
    SEA_LEVEL_TEMPERATURE,
  );
  const ratio = f.pow(f.scale(temperature, 1 / SEA_LEVEL_TEMPERATURE), HYDROSTATIC_CONSTANT / LAPSE_RATE);
  const thinning = isAbove
    ? f.exp(f.scale(f.offset(altitude, -TROPOPAUSE), -HYDROSTATIC_CONSTANT / f.value(temperature)))
    : f.constant(1);
  return {
    pressure: f.mul(f.scale(ratio, SEA_LEVEL_PRESSURE), thinning),
    temperature,
    waterVaporPressure: f.mul(f.scale(saturationPressure(f, temperature), relativeHumidity), thinning),
  };
}

/**
 * The weather of the ISO 2533 standard atmosphere at `altitude` (m): 101325 Pa and 15 °C at zero, isothermal from
 * 11 km up. Relative humidity is from 0 to 1.
 */
export function standardAtmosphere(altitude: number, relativeHumidity = 0.5): PressureTemperatureHumidity {
  return fieldStandardAtmosphere(realField, altitude, checkRelativeHumidity(relativeHumidity));
}
