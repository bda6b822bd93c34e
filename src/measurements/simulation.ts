import {
  checkBetween,
  checkFields,
  checkFunction,
  checkInstance,
  checkInteger,
  checkNonNegative,
  checkOptions,
  checkPositive,
  invalidArgument,
} from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import { DEGREE, EARTH_EQUATORIAL_RADIUS } from "../math/constants.ts";
import { SeededRandom } from "../math/seeded-random.ts";
import type { SpacecraftState } from "../orbits/spacecraft-state.ts";
import type { Ephemeris } from "../propagation/ephemeris.ts";
import { NumericalPropagator } from "../propagation/numerical-propagator.ts";
import { type AbsoluteDate, checkFiniteDate } from "../time/absolute-date.ts";
import { AbstractMeasurement } from "./abstract-measurement.ts";
import type { EstimatedMeasurement } from "./estimated-measurement.ts";
import { GroundStation } from "./ground-station.ts";
import { ObservableSatellite } from "./observable-satellite.ts";
import { SignalMeasurement } from "./signal/signal-measurement.ts";

/** When one instrument measures, and what. */
export interface MeasurementSchedule {
  /** s between measurements, counted from the start of the simulation. */
  readonly step: number;
  /** With a station, measurements are made only while it sees `satellite` above `minElevation`. */
  readonly station?: GroundStation;
  /** Default: that of the first propagator. */
  readonly satellite?: ObservableSatellite;
  /** rad. Default: 5°. */
  readonly minElevation?: number;
  /** A further condition, on the states of all the propagators. */
  readonly isVisible?: (states: readonly SpacecraftState[]) => boolean;
  /** The measurements of one date, with their modifiers and any observed value. `pass` counts from 0. */
  readonly build: (date: AbsoluteDate, pass: number) => AbstractMeasurement | readonly AbstractMeasurement[];
}

/** The span and the noise of a simulation. */
export interface SimulationOptions {
  readonly start: AbsoluteDate;
  /** Included. */
  readonly end: AbsoluteDate;
  /** The same seed gives the same noise. Default: 0. */
  readonly seed?: number;
  /** The Gaussian noise, in sigmas of each measurement: 0 gives exact values. Default: 1. */
  readonly noise?: number;
}

const MAX_DATES = 1e7;

function checkSchedule(schedule: MeasurementSchedule, duration: number, satellites: number): void {
  const step = checkPositive("a schedule's step", schedule?.step);
  if (duration / step > MAX_DATES)
    throw invalidArgument("a schedule's step", `at least ${duration / MAX_DATES} s`, step);
  const { station, satellite, minElevation, isVisible, build } = checkFields("a schedule", schedule, [
    "step",
    "station",
    "satellite",
    "minElevation",
    "isVisible",
    "build",
  ]);
  if (typeof build !== "function") throw invalidArgument("build", "a function that makes a measurement", build);
  if (isVisible !== undefined) checkFunction("isVisible", isVisible);
  if (station !== undefined) checkInstance("station", station, GroundStation);
  if (minElevation !== undefined) checkBetween("minElevation (rad)", minElevation, -Math.PI / 2, Math.PI / 2);
  if (satellite !== undefined) {
    const index = checkInstance("satellite", satellite, ObservableSatellite).getPropagatorIndex();
    checkInteger("the propagator's index", index, 0, satellites - 1);
  }
}

function isInView(schedule: MeasurementSchedule, states: readonly SpacecraftState[]): boolean {
  const { station, satellite, minElevation = 5 * DEGREE, isVisible } = schedule;
  const { position, frame, date } = states[satellite?.getPropagatorIndex() ?? 0];
  if (station !== undefined && station.getBaseFrame().getElevation(position, frame, date) < minElevation) return false;
  return isVisible?.(states) ?? true;
}

/** Whether the Earth, taken as a sphere, stands between the two satellites of a link. */
function isBlocked(estimated: EstimatedMeasurement): boolean {
  const measurement = estimated.getObservedMeasurement();
  if (!(measurement instanceof SignalMeasurement) || measurement.getStation() !== undefined) return false;
  const [from, to] = estimated.getParticipants();
  const line = to.position.subtract(from.position);
  const nearest = -from.position.dotProduct(line) / line.getNormSq();
  return nearest > 0 && nearest < 1 && from.position.addScaled(nearest, line).getNorm() < EARTH_EQUATORIAL_RADIUS;
}

/** As estimators do, so that a simulated drift and a fitted one count from the same date. `done` holds shared lists. */
function dateDrivers(measurement: AbstractMeasurement, epoch: AbsoluteDate, done: WeakSet<object>): void {
  const ofModifiers = measurement.getModifiers().map((modifier) => modifier.getParametersDrivers());
  for (const drivers of [measurement.getOwnDrivers(), ...ofModifiers]) {
    if (done.has(drivers)) continue;
    done.add(drivers);
    for (const driver of drivers) if (driver.getReferenceDate() === undefined) driver.setReferenceDate(epoch);
  }
}

function* follow(
  schedule: MeasurementSchedule,
  ephemerides: readonly Ephemeris[],
  { start, end }: SimulationOptions,
  epoch: AbsoluteDate,
): Generator<EstimatedMeasurement> {
  const dated = new WeakSet<object>();
  const count = Math.floor(end.durationFrom(start) / schedule.step + 1e-9);
  for (let k = 0, pass = 0, isInPass = false; k <= count; k++) {
    const scheduled = start.shiftedBy(k * schedule.step);
    const date = scheduled.isAfter(end) ? end : scheduled;
    const states = ephemerides.map((ephemeris) => ephemeris.getState(date));
    const wasInPass: boolean = isInPass;
    isInPass = false;
    for (const measurement of isInView(schedule, states) ? [schedule.build(date, pass)].flat() : []) {
      checkInstance("what build() returns", measurement, AbstractMeasurement);
      dateDrivers(measurement, epoch, dated);
      const own = measurement.getSatellites().map((satellite) => {
        return states[checkInteger("the propagator's index", satellite.getPropagatorIndex(), 0, states.length - 1)];
      });
      const estimated = measurement.estimateWithoutDerivatives(own);
      if (isBlocked(estimated)) continue;
      isInPass = true;
      yield estimated;
    }
    if (wasInPass && !isInPass) pass++;
  }
}

/**
 * Simulated measurements in time order: their observed values are those of the models, with the drivers' current
 * values, plus noise. Links between satellites stop while the Earth is in the way.
 */
export function simulateMeasurements(
  propagators: NumericalPropagator | readonly NumericalPropagator[],
  schedules: readonly MeasurementSchedule[],
  options: SimulationOptions,
): AbstractMeasurement[] {
  const list: readonly NumericalPropagator[] = Array.isArray(propagators) ? propagators : [propagators];
  const start = checkFiniteDate("start", options?.start);
  const { end, seed = 0, noise = 1 } = checkOptions(options, ["start", "end", "seed", "noise"]);
  if (start.isAfter(checkFiniteDate("end", end))) {
    throw new GnssKitError("INVALID_ARGUMENT", `start must not be after end, got ${start} and ${end}`);
  }
  checkInteger("seed", seed, 0, 2 ** 32 - 1);
  checkNonNegative("noise", noise);
  checkInstance("a propagator", list[0], NumericalPropagator);
  if (!Array.isArray(schedules)) throw invalidArgument("schedules", "an array", schedules);
  for (const schedule of schedules) checkSchedule(schedule, end.durationFrom(start), list.length);
  const ephemerides = list.map((item) =>
    checkInstance("a propagator", item, NumericalPropagator).getEphemeris(start, end),
  );
  const measurements: AbstractMeasurement[] = [];
  for (const [index, schedule] of schedules.entries()) {
    // Each schedule has its own stream, so that adding one leaves the others' noise as it was.
    const random = new SeededRandom(seed, index);
    for (const estimated of follow(schedule, ephemerides, options, list[0].getInitialState().date)) {
      const measurement = estimated.getObservedMeasurement();
      const sigma = measurement.getTheoreticalStandardDeviation();
      measurement.setObservedValue(estimated.value.map((value, i) => value + noise * sigma[i] * random.gaussian()));
      measurements.push(measurement);
    }
  }
  return measurements.sort((a, b) => a.getDate().compareTo(b.getDate()));
}
