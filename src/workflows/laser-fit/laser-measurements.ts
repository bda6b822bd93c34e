import {
  checkBetween,
  checkInstance,
  checkOptions,
  checkPositive,
  checkText,
  describe,
  invalidArgument,
} from "../../errors/checks.ts";
import { GnssKitError, type Warning } from "../../errors/error.ts";
import type { CrdPass, CrdRange, CrdWeather } from "../../formats/laser/crd-types.ts";
import { StationCatalog } from "../../formats/laser/station-catalog.ts";
import { DataContext } from "../../frames/data-context.ts";
import { TopocentricFrame } from "../../frames/topocentric-frame.ts";
import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import { lastAtOrBelow } from "../../math/interpolation.ts";
import { GroundStation } from "../../measurements/ground-station.ts";
import { ShapiroModifier } from "../../measurements/modifiers/relativity.ts";
import { TroposphericDelayModifier } from "../../measurements/modifiers/troposphere.ts";
import { ObservableSatellite } from "../../measurements/observable-satellite.ts";
import { Range } from "../../measurements/types/range.ts";
import { PoleTideDisplacement } from "../../models/displacement/pole-tide.ts";
import { SolidEarthTideDisplacement } from "../../models/displacement/solid-earth-tide.ts";
import type { StationDisplacement } from "../../models/displacement/station-displacement.ts";
import { MendesPavlisModel } from "../../models/troposphere/mendes-pavlis.ts";
import { type PressureTemperatureHumidity, waterVaporPressure } from "../../models/troposphere/weather.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";

/** How laser ranges become measurements. */
export interface LaserMeasurementOptions {
  /** It needs Earth orientation for the dates of the ranges. */
  readonly context?: DataContext;
  /** m from the reflecting surface to the centre of mass, added to each range: 0.251 for LAGEOS. Default: 0. */
  readonly centerOfMassOffset?: number;
  /** m, for every range. Default: 0.05, which allows for the forces and station motions that are left out. */
  readonly sigma?: number;
  /** The name or ILRS number of the satellite, if the passes are of several. */
  readonly target?: string;
  /** Default: solid Earth tides and, with Earth orientation, the pole tide. */
  readonly displacements?: readonly StationDisplacement[];
  /** Default: that of the first propagator. */
  readonly satellite?: ObservableSatellite;
}

/** The options that a laser fit passes on. */
export const RANGE_OPTIONS = ["context", "centerOfMassOffset", "sigma", "target", "displacements"] as const;

/** Laser ranges, ready for an estimator. */
export interface LaserMeasurements {
  /** Two-way, dated at reception, with the troposphere and the Shapiro delay as modifiers. */
  readonly measurements: readonly Range[];
  readonly stations: readonly GroundStation[];
  /** What was left out or guessed: each message once. */
  readonly warnings: readonly Warning[];
}

/** The share of the time of flight that passes between a range's date and its reception. */
const UNTIL_RECEPTION: Readonly<Partial<Record<CrdRange["epochEvent"], number>>> = {
  "ground-transmit": 1,
  bounce: 0.5,
  "ground-receive": 0,
};

function passesOf(passes: readonly CrdPass[], target: string | undefined): readonly CrdPass[] {
  if (!(Array.isArray(passes) && passes.every((pass) => Array.isArray(pass?.ranges)))) {
    throw invalidArgument("passes", "the passes of readCrd()", passes);
  }
  if (target !== undefined) checkText("target", target);
  const chosen = passes.filter(
    (pass) => target === undefined || pass.targetId === target || pass.target.toLowerCase() === target.toLowerCase(),
  );
  if (passes.length === 0 || new Set(chosen.map((pass) => pass.targetId)).size === 1) return chosen;
  const names = [...new Set(passes.map((pass) => `${describe(pass.target)} (${pass.targetId})`))].join(", ");
  throw invalidArgument("target", `one of ${names}`, target);
}

/** Linear between the records, and constant beyond the first and last. */
function weatherSeries(records: readonly CrdWeather[]): (date: AbsoluteDate) => PressureTemperatureHumidity {
  const times = records.map(({ date }) => date.durationFrom(records[0].date));
  return (date) => {
    const time = date.durationFrom(records[0].date);
    const index = lastAtOrBelow(times, time);
    const [a, b] = [Math.max(index, 0), Math.min(index + 1, records.length - 1)];
    const share = a === b ? 0 : (time - times[a]) / (times[b] - times[a]);
    const [pressure, temperature, humidity] = (["pressure", "temperature", "relativeHumidity"] as const).map(
      (key) => records[a][key] + share * (records[b][key] - records[a][key]),
    );
    return { pressure, temperature, waterVaporPressure: waterVaporPressure(Math.min(humidity, 1), temperature) };
  };
}

class LaserConverter implements LaserMeasurements {
  readonly measurements: Range[] = [];
  readonly stations: GroundStation[] = [];
  readonly warnings: Warning[] = [];
  private readonly catalog: StationCatalog;
  private readonly options: Required<Omit<LaserMeasurementOptions, "target">>;
  private readonly shapiro: ShapiroModifier = new ShapiroModifier();
  private readonly byOccupation: Map<string, GroundStation> = new Map();
  private readonly messages: Set<string> = new Set();

  constructor(catalog: StationCatalog, options: LaserMeasurementOptions) {
    const { context = DataContext.DEFAULT, centerOfMassOffset = 0, sigma = 0.05 } = options;
    const hasPole = checkInstance("context", context, DataContext).earthOrientation !== undefined;
    const {
      displacements = [
        new SolidEarthTideDisplacement(context),
        ...(hasPole ? [new PoleTideDisplacement(context)] : []),
      ],
      satellite = new ObservableSatellite(0),
    } = options;
    if (!Array.isArray(displacements)) throw invalidArgument("displacements", "an array", displacements);
    checkBetween("centerOfMassOffset (m)", centerOfMassOffset, -20, 20);
    this.catalog = checkInstance("catalog", catalog, StationCatalog);
    this.options = { context, centerOfMassOffset, sigma: checkPositive("sigma", sigma), displacements, satellite };
  }

  addPass(pass: CrdPass): void {
    const { context, centerOfMassOffset, sigma, satellite } = this.options;
    const where = `station ${pass.station}`;
    if (!this.catalog.has(pass.station)) {
      this.warn("UNKNOWN_STATION", `the ranges of ${where} are left out: it has no SINEX position`);
      return;
    }
    const station = this.stationOf(pass);
    if (pass.quality !== "good") this.warn("DOUBTFUL_PASS", `${where} rates its pass of ${pass.start} ${pass.quality}`);
    if (!pass.applied.stationDelay) this.warn("UNCALIBRATED", `${where} has not removed its system delay`);
    const offset = pass.applied.centerOfMass ? 0 : centerOfMassOffset;
    const tropospheres = new Map<number, TroposphericDelayModifier>();
    for (const { date, epochEvent, timeOfFlight, wavelength, isNoise } of pass.ranges) {
      if (isNoise) continue;
      const share =
        pass.rangeType === "two-way" || pass.rangeType === "mixed" ? UNTIL_RECEPTION[epochEvent] : undefined;
      if (share === undefined || (wavelength === undefined && !pass.applied.troposphere)) {
        this.warn("UNUSABLE_RANGE", `ranges of ${where} that are not two-way, or have no wavelength, are left out`);
        continue;
      }
      if (!context.earthOrientation?.covers(date)) {
        const message = "there is no Earth orientation for some ranges, so their stations are up to 420 m off";
        this.warn("MISSING_EARTH_ORIENTATION", message);
      }
      const observed = (timeOfFlight * SPEED_OF_LIGHT) / 2 + offset;
      const range = new Range(station, true, date.shiftedBy(share * timeOfFlight), observed, sigma, 1, satellite);
      if (wavelength !== undefined && !pass.applied.troposphere) {
        const troposphere = tropospheres.get(wavelength) ?? this.troposphereOf(pass, wavelength);
        tropospheres.set(wavelength, troposphere);
        range.addModifier(troposphere);
      }
      range.addModifier(this.shapiro);
      this.measurements.push(range);
    }
  }

  private troposphereOf(pass: CrdPass, wavelength: number): TroposphericDelayModifier {
    const weather = pass.weather.length > 0 ? weatherSeries(pass.weather) : undefined;
    if (weather === undefined) {
      const which = `the pass of ${pass.start} at station ${pass.station}`;
      this.warn("MISSING_WEATHER", `${which} has no weather: the standard atmosphere may be centimetres off`);
    }
    return new TroposphericDelayModifier(new MendesPavlisModel(wavelength), { weather });
  }

  private stationOf({ station: code, occupation, start }: CrdPass): GroundStation {
    const { catalog, stations } = this;
    const { position, warnings } = catalog.locate(code, start, occupation);
    for (const warning of warnings) this.warn(warning.code, warning.message);
    let station = this.byOccupation.get(occupation);
    if (station === undefined) {
      const { earth } = this.options.context;
      const name = stations.some((other) => other.getName() === code) ? occupation : code;
      // Plate motion and earthquakes go on during the arc.
      const drift: StationDisplacement = {
        displacement: (date, origin) => catalog.locate(code, date, occupation).position.subtract(origin),
      };
      const frame = new TopocentricFrame(earth, earth.toGeodetic(position), name);
      station = new GroundStation(frame, [drift, ...this.options.displacements]);
      this.byOccupation.set(occupation, station);
      stations.push(station);
    }
    return station;
  }

  private warn(code: string, message: string): void {
    if (!this.messages.has(message)) this.warnings.push({ code, message });
    this.messages.add(message);
  }
}

/** The measurements of one satellite's CRD passes. Corrections that a station has already made are not made again. */
export function laserMeasurements(
  passes: readonly CrdPass[],
  catalog: StationCatalog,
  options: LaserMeasurementOptions = {},
): LaserMeasurements {
  checkOptions(options, [...RANGE_OPTIONS, "satellite"]);
  const converter = new LaserConverter(catalog, options);
  const seen = new Set<string>();
  for (const pass of passesOf(passes, options.target)) {
    // Daily and monthly files overlap.
    const first = pass.ranges[0];
    const key = `${pass.occupation} ${pass.dataType} ${first?.date.toJSON()} ${first?.wavelength}`;
    if (!seen.has(key)) converter.addPass(pass);
    seen.add(key);
  }
  const { measurements, stations, warnings } = converter;
  if (measurements.length === 0) {
    const why = warnings.map(({ message }) => `: ${message}`)[0] ?? "";
    throw new GnssKitError("MISSING_DATA", `there is no usable laser range${why}`);
  }
  return { measurements, stations, warnings };
}
