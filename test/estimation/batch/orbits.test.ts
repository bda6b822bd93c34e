import { ConstantThrustManeuver, ParametricAcceleration, PolynomialAccelerationModel } from "gnsskit/forces";
import { Vector3D } from "gnsskit/math";
import * as m from "gnsskit/measurements";
import { ParameterDriver } from "gnsskit/parameters";
import { inverse, Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { DATE, orbitOf, stateOver, stationAt, WAVELENGTH } from "../../measurements/support.ts";
import { expectClose, expectError } from "../../support/expect.ts";
import {
  componentsOf,
  estimatorOf,
  expectWithinFourSigmas,
  fixes,
  hours,
  moved,
  propagatorOf,
  satellite,
  truth,
} from "./support.ts";

describe("orbits", () => {
  it("take two propagations when nearly linear, and count the last measurement", () => {
    const positions = m.simulateMeasurements(propagatorOf(truth), [fixes], {
      ...hours(2),
      start: DATE.shiftedBy(-3600),
    });
    const progress = [];
    const propagator = propagatorOf(moved(truth, 2));
    const result = estimatorOf(propagator, positions.toReversed(), {
      onProgress: (each) => progress.push(each),
    }).estimate();
    expectWithinFourSigmas(result, componentsOf(truth));
    expect(progress.map(({ iteration, evaluations }) => [iteration, evaluations])).toEqual([
      [1, 1],
      [2, 2],
    ]);
    expect(propagator.getInitialState()).toBe(result.states[0]);
    expect(result.residuals.map(({ measurement }) => measurement)).toEqual(positions);
    const residuals = positions.map((fix) =>
      fix.getPosition().subtract(result.ephemerides[0].getState(fix.getDate()).position),
    );
    expectClose(result.residuals.at(-1).residual, residuals.at(-1), 1e-9);
    expectClose(
      result.chiSquare,
      residuals.reduce((sum, each) => sum + each.getNormSq(), 0),
      1e-6,
    );
    const [{ type, count, mean, rms, max }] = result.byType;
    const ys = residuals.map(({ y }) => y);
    expect([type, count, result.byStation]).toEqual(["Position", 91, []]);
    const expected = [
      ys.reduce((a, b) => a + b) / 91,
      Math.hypot(...ys) / Math.sqrt(91),
      Math.max(...ys.map(Math.abs)),
    ];
    expectClose([mean[1], rms[1], max[1]], expected, 1e-9);
  });

  it("have errors that match their covariance", () => {
    const runs = 60;
    let sum = 0;
    for (let seed = 0; seed < runs; seed++) {
      const result = estimatorOf(
        propagatorOf(truth),
        m.simulateMeasurements(propagatorOf(truth), [fixes], hours(0.4, seed)),
      ).estimate();
      const error = Matrix.columnVector(componentsOf(result.states[0])).subColumnVector(componentsOf(truth));
      sum += error.transpose().mmul(solve(result.getStateCovariance(), error)).get(0, 0);
    }
    expectClose(sum / runs, 6, 4 * Math.sqrt(12 / runs));
  });

  it("combine a state's prior with a measurement as the information form does", () => {
    const root = new Matrix([
      [3, 0, 0, 0, 0, 0],
      [1, 2, 0, 0, 0, 0],
      [0, 1, 2, 0, 0, 0],
      [0.01, 0, 0, 0.02, 0, 0],
      [0, 0, 0.01, 0, 0.01, 0],
      [0, 0, 0, 0.01, 0, 0.03],
    ]);
    const prior = root.mmul(root.transpose());
    const shift = new Vector3D(1, -2, 3);
    const estimator = estimatorOf(propagatorOf(truth), [
      new m.Position(DATE, truth.position.add(shift), 2, 1, satellite),
    ]);
    estimator.constrainState(prior);
    const P = inverse(inverse(prior).add(Matrix.diag([0.25, 0.25, 0.25, 0, 0, 0])));
    const expected = P.mmul(Matrix.columnVector([0.25, -0.5, 0.75, 0, 0, 0])).addColumnVector(componentsOf(truth));
    for (const result of [estimator.estimate(), estimator.estimate()]) {
      expectClose(componentsOf(result.states[0]), expected.to1DArray(), 1e-8);
      expectClose(result.covariance.to1DArray(), P.to1DArray(), 1e-11);
    }
    expectError(
      () => estimator.constrainState(Matrix.eye(6).set(0, 1, 2).set(1, 0, 2)),
      "INVALID_ARGUMENT",
      /positive definite/,
    );
  });

  it("of two satellites come from every kind of measurement, with a force, a station, clocks and ambiguities", () => {
    const [first, second] = [new m.ObservableSatellite(0), new m.ObservableSatellite(1)];
    const [a, b] = [stationAt("A"), stationAt("B", 40, 30)];
    const [low, high] = [stateOver(a, 70, 40, 5e6), stateOver(a, 250, 60, 2e7)];
    const beacon = orbitOf(stateOver(a, 10, 30, 2.2e7));
    // One model pushes both satellites, so its driver is estimated once.
    const push = new PolynomialAccelerationModel("push", undefined, 0);
    const propagators = (states) =>
      states.map((state) => propagatorOf(state, [new ParametricAcceleration(Vector3D.PLUS_K, true, push)]));
    const [ground, onBoard] = [
      new ParameterDriver("ground ambiguity", 0),
      new ParameterDriver("on-board ambiguity", 0),
    ];
    const drivers = new Map([
      [push.getParametersDrivers()[0], 2e-6],
      [b.getZenithOffsetDriver(), 3],
      [a.getClockOffsetDriver(), 1e-4],
      [a.getClockDriftDriver(), 1e-9],
      [first.getClockOffsetDriver(), -2e-5],
      [ground, 1234],
      [onBoard, -77],
    ]);
    for (const [driver, value] of drivers) driver.setValue(value);
    const build = (date) => [
      new m.Range(a, false, date, 0, 0.5, 1, second),
      new m.Range(b, true, date, 0, 0.1, 1, second),
      new m.RangeRate(a, date, 0, 1e-3, 1, false, first),
      new m.Phase(a, date, 0, WAVELENGTH, 0.05, 1, second, ground),
      new m.AngularAzEl(b, date, [0, 0], 1e-6, 1, first),
      new m.AngularRaDec(a, truth.frame, date, [0, 0], 1e-6, 1, second),
      new m.PV(date, Vector3D.ZERO, Vector3D.ZERO, 5, 0.01, 1, first),
      new m.InterSatellitesRange(second, first, true, date, 0, 0.1, 1),
      new m.OneWayGNSSRange(beacon, 1e-5, date, 0, 0.5, 1, first),
      new m.OneWayGNSSPhase(beacon, 1e-5, date, 0, WAVELENGTH, 0.05, 1, first, { ambiguity: onBoard }),
    ];
    const measurements = m.simulateMeasurements(propagators([low, high]), [{ step: 240, build }], hours(2));
    for (const driver of drivers.keys()) {
      driver.setValue(0);
      driver.setSelected(true);
      driver.setReferenceDate(undefined);
    }
    const result = estimatorOf(propagators([moved(low, 2000), moved(high, -3000)]), measurements).estimate();
    const ofDrivers = result.parameters.slice(12).map(({ driver }) => drivers.get(driver));
    expectWithinFourSigmas(result, [...componentsOf(low), ...componentsOf(high), ...ofDrivers]);
    expect([ofDrivers.length, result.parameters[7].name, result.byType.length]).toEqual([7, "Py[1]", 9]);
    expect(
      result.byStation.filter(({ type }) => type === "Range").map(({ station, count }) => [station, count]),
    ).toEqual([
      ["A", 31],
      ["B", 31],
    ]);
    expect(a.getClockDriftDriver().getReferenceDate()).toBe(DATE);
  });

  it("held fixed still give their force's drivers: a burn's start and stop", () => {
    const burn = new ConstantThrustManeuver(DATE.shiftedBy(900), 200, 20, 300, Vector3D.PLUS_J);
    const propagator = propagatorOf(truth, [burn]);
    const positions = m.simulateMeasurements(propagator, [fixes], hours(1));
    const triggers = burn.getManeuverTriggers();
    for (const [driver, guess] of [
      [triggers.getStartDriver(), -120],
      [triggers.getStopDriver(), 60],
    ]) {
      driver.setSelected(true);
      driver.setValue(guess);
    }
    const estimator = estimatorOf(propagator, positions);
    estimator.fixState(0);
    expectWithinFourSigmas(estimator.estimate(), [0, 0]);
    expect(propagator.getInitialState()).toBe(truth);
  });
});

describe("outliers", () => {
  function spoiled(filter, errors) {
    const positions = m.simulateMeasurements(propagatorOf(truth), [fixes], hours(2));
    for (const [k, error] of Object.entries(errors))
      positions[k].setObservedValue(positions[k].getPosition().addScaled(error, Vector3D.PLUS_I).toArray());
    for (const position of positions) position.addModifier(filter);
    return positions;
  }

  it.each([
    ["a fixed filter, after a warm-up longer than the fit", new m.OutlierFilter(6, 5), { 7: 15, 60: -20 }],
    ["a dynamic filter, however gross they are", new m.DynamicOutlierFilter(0, 5), { 7: 15, 30: 4e4, 60: -300 }],
  ])("are listed but left out by %s", (_, filter, errors) => {
    const positions = spoiled(filter, errors);
    const result = estimatorOf(propagatorOf(moved(truth, 3000)), positions).estimate();
    const bad = Object.keys(errors).map(Number);
    expect(result.residuals.flatMap(({ status }, k) => (status === "rejected" ? [k] : []))).toEqual(bad);
    expectClose(result.residuals[7].residual[0], 15, 4);

    for (const k of bad) positions[k].setEnabled(false);
    const clean = estimatorOf(propagatorOf(truth), positions).estimate();
    expect(clean.residuals).toHaveLength(61 - bad.length);
    expect(result.byType[0]).toMatchObject({ count: 61 - bad.length, rejected: bad.length });
    expectClose([result.chiSquare, ...result.byType[0].rms], [clean.chiSquare, ...clean.byType[0].rms], 1e-3);
  });

  it("that are all the data are named as the cause", () => {
    const estimator = estimatorOf(propagatorOf(moved(truth, 3000)), spoiled(new m.OutlierFilter(0, 3), {}));
    expectError(() => estimator.estimate(), "UNOBSERVABLE", /rejected 61 of 61 .* warm-up/);
  });
});
