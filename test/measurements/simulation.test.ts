import { DEGREE, Vector3D } from "gnsskit/math";
import { InterSatellitesRange, ObservableSatellite, Position, Range, simulateMeasurements } from "gnsskit/measurements";
import { SpacecraftState } from "gnsskit/orbits";
import { NumericalPropagator } from "gnsskit/propagation";
import { expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";
import { DATE, gcrf, stateOver, stationAt } from "./support.ts";

const station = stationAt();
const satellite = new ObservableSatellite(0);
const state = stateOver(station, 70, 40, 2e6);
const propagator = new NumericalPropagator(state);
const span = { start: DATE, end: DATE.shiftedBy(43_200) };
const fixes = { step: 10, build: (date) => new Position(date, Vector3D.ZERO, [1, 2, 3], 1, satellite) };

it("measures at each step that the station sees, and numbers the passes", () => {
  const passes = new Map();
  const build = (date, pass) => {
    passes.set(date.durationFrom(DATE), pass);
    return new Range(station, true, date, 0, 1, 1, satellite);
  };
  const ranges = simulateMeasurements(propagator, [{ step: 60, station, minElevation: 10 * DEGREE, build }], span);
  const visible = Array.from({ length: 721 }, (_, k) => 60 * k).filter((t) => {
    const { position, date } = state.shiftedBy(t);
    return station.getBaseFrame().getElevation(position, gcrf, date) > 10 * DEGREE;
  });
  expect(ranges.map((range) => range.getDate().durationFrom(DATE))).toEqual(visible);
  let pass = 0;
  expect([...passes.values()]).toEqual(visible.map((t, i) => (i > 0 && t - visible[i - 1] > 60 ? ++pass : pass)));
  expect(pass).toBeGreaterThan(0);
});

it("adds Gaussian noise of each component's sigma, up to and including the end", () => {
  const [noisy, exact] = [1, 0].map((noise) => simulateMeasurements(propagator, [fixes], { ...span, noise }));
  expect(noisy).toHaveLength(4321);
  expectClose(exact.at(-1).getPosition(), state.shiftedBy(43_200).position, 1e-3);
  const draws = noisy.flatMap((fix, k) =>
    fix.getObservedValue().map((value, i) => (value - exact[k].getObservedValue()[i]) / (i + 1)),
  );
  const mean = (of) => draws.reduce((sum, x, i) => sum + of(x, i), 0) / draws.length;
  // Four standard errors of each statistic of a normal sample.
  const error = 4 / Math.sqrt(draws.length);
  expectClose(
    mean((x) => x),
    0,
    error,
  );
  expectClose(
    mean((x) => x * x),
    1,
    error * Math.sqrt(2),
  );
  expectClose(
    mean((x) => x ** 4),
    3,
    error * Math.sqrt(96),
  );
  expectClose(
    mean((x, i) => x * draws.at(i - 1)),
    0,
    error,
  );
});

it("repeats with its seed, whatever other schedules there are", () => {
  const run = (seed, schedules) =>
    simulateMeasurements(propagator, schedules, { start: DATE, end: DATE.shiftedBy(50), seed })
      .filter((measurement) => measurement instanceof Position)
      .map((measurement) => measurement.getObservedValue());
  const ranges = { step: 7, build: (date) => new Range(station, true, date, 0, 1, 1, satellite) };
  expect(run(3, [fixes, ranges])).toEqual(run(3, [fixes]));
  expect(run(4, [fixes])).not.toEqual(run(3, [fixes]));
});

it("stops a link while the Earth is in the way", () => {
  const circling = (sense) =>
    new NumericalPropagator(
      new SpacecraftState({
        date: DATE,
        position: new Vector3D(8e6, 0, sense),
        velocity: new Vector3D(0, sense * 7058.7, 0),
      }),
    );
  const build = (date) => new InterSatellitesRange(satellite, new ObservableSatellite(1), true, date, 0, 1, 1);
  const links = simulateMeasurements([circling(1), circling(-1)], [{ step: 10, build }], {
    start: DATE,
    end: DATE.shiftedBy(2000),
  });
  // The chord grazes the Earth when each has gone acos(R / r) round.
  const grazing = (Math.acos(6_378_137 / 8e6) * 8e6) / 7058.7;
  expect(links.at(-1).getDate().durationFrom(DATE)).toBe(10 * Math.floor(grazing / 10));
});

it("refuses bad settings", () => {
  for (const [schedule, options, message] of [
    [{ ...fixes, step: 0 }, span, /step/],
    [{ ...fixes, step: 1e-6 }, span, /at least/],
    [{ ...fixes, minElevation: 10 }, span, /minElevation/],
    [{ ...fixes, build: () => 5 }, span, /build/],
    [{ ...fixes, satellite: new ObservableSatellite(2) }, span, /index/],
    [fixes, { start: span.end, end: DATE }, /start must not be after end/],
    [fixes, { ...span, seed: 0.5 }, /seed/],
  ]) {
    expectError(() => simulateMeasurements(propagator, [schedule], options), "INVALID_ARGUMENT", message);
  }
});
