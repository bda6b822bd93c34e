import { type Command, Option } from "commander";
import { invalidArgument } from "../../errors/checks.ts";
import type { Warning } from "../../errors/error.ts";
import type { IonosphereData } from "../../formats/ionex/read-ionosphere.ts";
import { DEGREE } from "../../math/constants.ts";
import type { PathDelay } from "../../models/path-delay/path-delay.ts";
import type { TroposphericModel } from "../../models/troposphere/tropospheric-model.ts";
import type { PressureTemperatureHumidity } from "../../models/troposphere/weather.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { checkReportPath, writeReport } from "../report/write.ts";
import {
  addCommand,
  parseAngle,
  parseDate,
  parseFrequency,
  parseNumber,
  parseQuantity,
  parseSite,
  printJson,
  printLine,
  printTable,
  printWarnings,
  readInputFile,
} from "../support/index.ts";

interface DelayOptions {
  readonly site: string;
  readonly date: string;
  readonly azimuth: string;
  readonly elevation?: string;
  readonly frequency: string;
  readonly ionosphere?: readonly string[];
  readonly maxAge?: string;
  readonly mapping: string;
  readonly pressure?: string;
  readonly temperature?: string;
  readonly humidity?: string;
  readonly wavelength?: string;
  readonly report?: string;
  readonly json?: boolean;
}

type Row = PathDelay & { readonly elevation: number };

const TABLE_DEGREES = [3, 5, 7, 10, 15, 20, 30, 45, 60, 75, 90];
const LOWEST_FITTED_ELEVATION = 3 * DEGREE;
const IONOSPHERE_TITLES: Readonly<Record<IonosphereData["format"], string>> = {
  rtcm3: "SSR VTEC",
  ionex: "IONEX maps",
  "rinex-navigation": "Klobuchar",
};

/** From 0 to 1. */
function parseHumidity(text: string): number {
  const percent = parseNumber("--humidity", text.replace(/\s*%\s*$/, ""));
  if (percent < 0 || percent > 100) throw invalidArgument("--humidity", "from 0 to 100 percent", text);
  if (percent > 0 && percent <= 1 && !text.includes("%")) {
    throw invalidArgument("--humidity", `in percent: write ${Math.round(100 * percent)}% or ${percent}%`, text);
  }
  return percent / 100;
}

/** What was measured, and the standard atmosphere for the rest. */
async function parseWeather(options: DelayOptions, altitude: number): Promise<PressureTemperatureHumidity> {
  const { standardAtmosphere, waterVaporPressure } = await import("../../models/troposphere/weather.ts");
  const humidity = options.humidity === undefined ? 0.5 : parseHumidity(options.humidity);
  const standard = standardAtmosphere(altitude, humidity);
  const pressure =
    options.pressure === undefined ? standard.pressure : await parseQuantity("--pressure", options.pressure, "Pa");
  if (options.temperature === undefined) return { ...standard, pressure };
  const text = options.temperature.replace(/(?:°|deg)?\s*([CF])\s*$/, " deg$1");
  const temperature = await parseQuantity("--temperature", text, "K");
  return { pressure, temperature, waterVaporPressure: waterVaporPressure(humidity, temperature) };
}

async function chooseTroposphere(options: DelayOptions): Promise<[model: TroposphericModel, title: string]> {
  const models = await import("../../models/troposphere/index.ts");
  if (options.wavelength !== undefined) {
    const wavelength = await parseQuantity("--wavelength", options.wavelength, "nm");
    if (!(wavelength >= 300 && wavelength <= 1700)) {
      throw invalidArgument("--wavelength", "from 300 to 1700 nm", options.wavelength);
    }
    return [new models.MendesPavlisModel(wavelength / 1e9), `Mendes-Pavlis at ${wavelength.toFixed(1)} nm`];
  }
  const mapping = options.mapping.toLowerCase();
  if (mapping === "niell") return [new models.SaastamoinenModel(), "Saastamoinen, Niell mapping"];
  if (mapping !== "gmf") throw invalidArgument("--mapping", "niell or gmf", options.mapping);
  return [new models.SaastamoinenModel(new models.GlobalMappingFunctionModel()), "Saastamoinen, GMF mapping"];
}

async function loadIonosphere(options: DelayOptions, near: AbsoluteDate): Promise<IonosphereData | undefined> {
  if (options.ionosphere === undefined) return undefined;
  const { readIonosphere } = await import("../../formats/ionex/read-ionosphere.ts");
  let maxAge: number | undefined;
  if (options.maxAge?.toLowerCase() === "any") maxAge = Number.POSITIVE_INFINITY;
  else if (options.maxAge !== undefined) maxAge = await parseQuantity("--max-age", options.maxAge, "s");
  const files = options.ionosphere.map((name) => ({ input: readInputFile(name), name }));
  return readIonosphere(files, { near, maxAge });
}

function elevationWarnings(elevation: number): Warning[] {
  if (elevation < 0) return [{ code: "BELOW_HORIZON", message: "below the horizon both delays are given as zero" }];
  if (elevation >= LOWEST_FITTED_ELEVATION) return [];
  return [{ code: "LOW_ELEVATION", message: "the tropospheric mapping is fitted down to 3°, and extrapolated below" }];
}

function describeWeather({ pressure, temperature, waterVaporPressure }: PressureTemperatureHumidity): string {
  return `${(pressure / 100).toFixed(1)} hPa, ${temperature.toFixed(1)} K, water vapour ${(waterVaporPressure / 100).toFixed(1)} hPa`;
}

function printRows(rows: readonly Row[]): void {
  const header = ["Elevation (°)", "Hydrostatic (m)", "Wet (m)", "Troposphere (m)", "Ionosphere (m)", "Total (m)"];
  const cells = rows.map(({ elevation, troposphereParts: parts, troposphere, ionosphere, total }) => [
    (elevation / DEGREE).toFixed(2),
    ...[parts.slantHydrostatic, parts.slantWet, troposphere, ionosphere, total].map((metres) => metres?.toFixed(4)),
  ]);
  printTable(header, cells);
}

async function run(options: DelayOptions): Promise<void> {
  const { pathDelay } = await import("../../models/path-delay/path-delay.ts");
  const files = options.ionosphere ?? [];
  if (options.report !== undefined) checkReportPath(options.report, files);
  const site = await parseSite(options.site);
  const date = await parseDate(options.date);
  const azimuth = await parseAngle("--azimuth", options.azimuth);
  const elevations =
    options.elevation === undefined
      ? TABLE_DEGREES.map((degrees) => degrees * DEGREE)
      : [await parseAngle("--elevation", options.elevation, -90, 90)];
  const frequency = await parseFrequency(options.frequency);
  const weather = await parseWeather(options, site.altitude);
  const [troposphere, troposphereTitle] = await chooseTroposphere(options);
  const source = await loadIonosphere(options, date);
  const warnings = [...(source?.warnings ?? []), ...elevationWarnings(elevations[0])];
  printWarnings(warnings);
  const models = { troposphere, weather, ionosphere: source?.model };
  const rows = elevations.map((elevation) => ({
    elevation,
    ...pathDelay(site, date, azimuth, elevation, frequency, models),
  }));
  const descriptions = [`Troposphere: ${troposphereTitle}; ${describeWeather(weather)}`];
  if (source) descriptions.push(`Ionosphere: ${IONOSPHERE_TITLES[source.format]}, at ${frequency / 1e6} MHz`);
  else if (options.wavelength === undefined) descriptions.push("Ionosphere: not included (give --ionosphere FILE)");

  if (options.report !== undefined) {
    const { delayReport } = await import("../report/delay-report.ts");
    const elevation = options.elevation === undefined ? undefined : elevations[0];
    const signal = { site, date, azimuth, elevation, frequency, models };
    writeReport(options.report, delayReport({ ...signal, descriptions, tableDegrees: TABLE_DEGREES, warnings, files }));
  }
  if (options.json) {
    const results = rows.map((row) => ({ ...row, ionosphere: row.ionosphere ?? null }));
    const signal = options.wavelength === undefined ? { frequency } : {};
    const delays = options.elevation === undefined ? { rows: results } : results[0];
    printJson({ site, date: date.toString("UTC"), azimuth, ...signal, weather, ...delays, warnings });
    return;
  }
  for (const line of descriptions) printLine(line);
  printLine();
  printRows(rows);
}

/** Adds `gnsskit delay`. */
export function register(program: Command): void {
  const laser = new Option("--wavelength <nm>", "give the delay of laser light instead (Mendes-Pavlis)");
  addCommand(program, "delay", "tropospheric and ionospheric delay of a signal at a site", [
    "gnsskit delay --site 48.1,11.6,520 --date 2024-03-24T08:25:00Z --azimuth 120 --elevation 30 --ionosphere vtec.rtcm3",
    "gnsskit delay --site -33.9,18.4,10 --date 2024-08-22T12:00Z --mapping gmf --pressure 1008hPa --temperature 18C",
  ])
    .requiredOption("--site <lat,lon,height>", "degrees, and metres above the ellipsoid")
    .requiredOption("--date <date>", "when the signal is received, such as 2024-03-24T08:25:00Z")
    .option("--azimuth <degrees>", "from north towards east", "0")
    .option("--elevation <degrees>", "without it, a table from 3° to 90°")
    .option("--frequency <signal>", 'a name such as L2 or E5a, or a quantity such as "1575.42 MHz"', "L1")
    .option("--ionosphere <files...>", "RTCM 3, IONEX or RINEX navigation files, all of one kind")
    .option("--max-age <seconds>", "how old an RTCM message may be, or `any` (default: 1800 or two update intervals)")
    .option("--mapping <name>", "tropospheric mapping function: niell or gmf", "niell")
    .option("--pressure <pascals>", "at the site, such as 95000 or 950hPa (default: standard atmosphere)")
    .option("--temperature <kelvins>", "such as 288 or 15C (default: standard atmosphere)")
    .option("--humidity <percent>", "relative humidity (default: 50)")
    .option("--report <file.html>", "write a page with the delay against elevation")
    .addOption(laser.conflicts(["mapping", "frequency", "ionosphere"]))
    .action(run);
}
