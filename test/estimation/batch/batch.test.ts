import fc from "fast-check";
import { BatchLSEstimator } from "gnsskit/estimation";
import { ConstantThrustManeuver, ParametricAcceleration, PolynomialAccelerationModel } from "gnsskit/forces";
import { Vector3D } from "gnsskit/math";
import * as m from "gnsskit/measurements";
import { SpacecraftState } from "gnsskit/orbits";
import { ParameterDriver } from "gnsskit/parameters";
import { NumericalPropagator } from "gnsskit/propagation";
import { inverse, Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { DATE, orbitOf, stateOver, stationAt, WAVELENGTH } from "../../measurements/support.ts";
import { expectClose, expectError } from "../../support/expect.ts";

const satellite = new m.ObservableSatellite(0);
const truth = stateOver(stationAt(), 70, 40, 1.6e6);
const propagatorOf = (state, forces = []) => new NumericalPropagator(state, { forces, tolerance: 1e-4 });
const componentsOf = ({ position, velocity }) => [...position.toArray(), ...velocity.toArray()];
const moved = (state, metres, speed = metres / 1000) =>
  new SpacecraftState({
    ...state,
    position: state.position.addScaled(metres, new Vector3D(0.6, -0.64, 0.48)),
    velocity: state.velocity.addScaled(speed, new Vector3D(-0.48, 0.6, 0.64)),
  });
const hours = (count, seed = 1) => ({ start: DATE, end: DATE.shiftedBy(3600 * count), seed });
const fixes = { step: 120, build: (date) => new m.Position(date, Vector3D.ZERO, 1, 1, satellite) };

function selected(name, value = 0, ...rest) {
  const driver = new ParameterDriver(name, value, ...rest);
  driver.setSelected(true);
  return driver;
}

function estimatorOf(propagators, measurements, options) {
  const estimator = new BatchLSEstimator(propagators, options);
  estimator.addMeasurements(measurements);
  return estimator;
}

function expectWithinFourSigmas(result, values) {
  expect(result.parameters).toHaveLength(values.length);
  for (const [i, { name, value, sigma }] of result.parameters.entries()) expectClose(value, values[i], 4 * sigma, name);
  expectClose(result.reducedChiSquare, 1, 4 * Math.sqrt(2 / result.degreesOfFreedom), "reduced chi-square");
}

/** Any function of the drivers, with no orbit in it. */
class Formula extends m.AbstractMeasurement {
  constructor(drivers, formula, observed, sigma = 1, weight = 1) {
    super(DATE, observed, sigma, weight, [satellite]);
    for (const driver of drivers) this.addParameterDriver(driver);
    this.formula = formula;
  }

  fieldValue(evaluation) {
    return [this.formula(evaluation.field, evaluation.getParameters(this.getParametersDrivers()))];
  }
}

const linear = (drivers, row, ...rest) =>
  new Formula(drivers, (f, x) => x.reduce((sum, each, j) => f.add(sum, f.scale(each, row[j])), f.constant(0)), ...rest);

function driversOnly(measurements, options) {
  const estimator = estimatorOf(propagatorOf(truth), measurements, options);
  estimator.fixState();
  return estimator;
}

describe("linear problems", () => {
  const sample = (count, seed) =>
    fc.sample(fc.noBias(fc.integer({ min: -1000, max: 1000 })), { numRuns: count, seed }).map((k) => k / 100);
  const matrixOf = (rows, columns, seed) => Matrix.from1DArray(rows, columns, sample(rows * columns, seed));

  it("match the normal equations, with sigmas, weights and a prior, over several blocks of rows", () => {
    const [A, b] = [matrixOf(130, 5, 1), sample(130, 2)];
    const drivers = [..."abcde"].map((name) => selected(name, 3));
    const weights = b.map((_, i) => (i % 3) / (1 + (i % 4)));
    const estimator = driversOnly(b.map((value, i) => linear(drivers, A.getRow(i), value, 1 + (i % 4), i % 3)));
    estimator.constrainParameter(drivers[1], 0.1, 0.7);
    const result = estimator.estimate();

    const W = A.clone().mulColumnVector(weights).addRow([0, 10, 0, 0, 0]);
    const y = Matrix.columnVector([...b.map((value, i) => value * weights[i]), 7]);
    const P = inverse(W.transpose().mmul(W));
    const x = P.mmul(W.transpose()).mmul(y);
    expectClose(
      drivers.map((driver) => driver.getValue()),
      x.to1DArray(),
      1e-12,
    );
    expectClose(result.covariance.to1DArray(), P.to1DArray(), 1e-14);
    expectClose(result.correlations.get(3, 1), P.get(3, 1) / Math.sqrt(P.get(3, 3) * P.get(1, 1)), 1e-12);
    expectClose(result.chiSquare, W.mmul(x).sub(y).norm() ** 2, 1e-8);
    expect([result.degreesOfFreedom, result.evaluations]).toEqual([86 + 1 - 5, 2]);
    expect(result.getStateCovariance().norm()).toBe(0);
  });

  it("keep a covariance that the normal matrix would lose (Läuchli's matrix)", () => {
    const [drivers, e] = [[selected("a"), selected("b")], 1e-8];
    const result = driversOnly([
      linear(drivers, [1, 1], 3),
      linear(drivers, [e, 0], e),
      linear(drivers, [0, e], 2 * e),
    ]).estimate();
    expectClose(result.getParameter("a").sigma * e, Math.SQRT1_2, 1e-7);
  });

  it("find the best point within bounds, as trying every face of the box does", () => {
    const property = fc.property(fc.integer({ min: 1, max: 1e6 }), (seed) => {
      const A = matrixOf(6, 3, seed).mmul(
        new Matrix([
          [1, 0.9, 0.8],
          [0, 0.3, -0.3],
          [0, 0, 0.2],
        ]),
      );
      const b = Matrix.columnVector(sample(6, seed + 1));
      const drivers = [..."abc"].map((name) => selected(name, 0.1, 1, -0.3, 0.7));
      const result = driversOnly(
        b.to1DArray().map((value, i) => linear(drivers, A.getRow(i), value)),
        { threshold: 1e-9 },
      ).estimate();
      let least = Number.POSITIVE_INFINITY;
      for (let face = 0; face < 27; face++) {
        const x = [1, 3, 9].map((unit) => [0, -0.3, 0.7][Math.floor(face / unit) % 3]);
        const free = [0, 1, 2].filter((j) => x[j] === 0);
        const rest = b.clone().sub(A.mmul(Matrix.columnVector(x)));
        if (free.length > 0)
          for (const [k, value] of solve(A.subMatrixColumn(free), rest).to1DArray().entries()) x[free[k]] = value;
        if (x.every((value) => value >= -0.3 && value <= 0.7))
          least = Math.min(least, A.mmul(Matrix.columnVector(x)).sub(b).norm() ** 2);
      }
      expectClose(result.chiSquare, least, 1e-9);
      for (const { value, atBound } of result.parameters)
        expect(atBound).toBe(Math.min(value + 0.3, 0.7 - value) < 1e-12);
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  });
});

describe("damping", () => {
  it("solves atan x = 0 from where Newton's method flies off", () => {
    const x = selected("x", 3);
    const result = driversOnly([new Formula([x], (f, [each]) => f.atan2(each, f.constant(1)), 0, 1e-6)]).estimate();
    expectClose(x.getValue(), 0, 1e-8);
    expect(result.evaluations).toBeGreaterThan(result.iterations);
  });

  it("backs away from values that the model refuses", () => {
    const x = selected("x", 100);
    driversOnly([new Formula([x], (f, [each]) => f.log(each), 0, 1e-6)]).estimate();
    expectClose(x.getValue(), 1, 1e-8);
  });

  it.each([3e3, -2e4, 1e5])("brings a low orbit home from %d m off, on a day of ranges", (metres) => {
    const stations = [stationAt("A"), stationAt("B", -30, 115), stationAt("C", 39, -77)];
    const schedules = stations.map((station) => ({
      step: 90,
      station,
      build: (date) => new m.Range(station, true, date, 0, 1, 1, satellite),
    }));
    const ranges = m.simulateMeasurements(propagatorOf(truth), schedules, hours(24));
    expectWithinFourSigmas(estimatorOf(propagatorOf(moved(truth, metres)), ranges).estimate(), componentsOf(truth));
  });
});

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

describe("failures", () => {
  const simulated = () => m.simulateMeasurements(propagatorOf(truth), [fixes], hours(1));

  it("name the parameters that the data cannot see or separate", () => {
    const [a, b, c, idle] = ["a", "b", "c", "idle"].map((name) => selected(name));
    const rows = [
      [1, 2, 0, 0],
      [2, 4, 1, 0],
      [0, 0, 1, 0],
      [3, 6, 2, 0],
      [1, 2, 5, 0],
    ];
    const estimator = driversOnly(rows.map((row, i) => linear([a, b, c, idle], row, i)));
    expectError(
      () => estimator.estimate(),
      "UNOBSERVABLE",
      /^no measurement in use depends on "idle"; .* separate "a", "b":/,
    );
    expect(c.getValue()).toBe(0);
    for (const driver of [b, idle]) estimator.constrainParameter(driver, 2);
    expectClose(estimator.estimate().getParameter(idle).sigma, 2, 1e-12);
  });

  it("say when measurements are too few, or all at one instant", () => {
    const fix = () => new m.Position(DATE, truth.position, 1, 1, satellite);
    expectError(() => estimatorOf(propagatorOf(truth), []).estimate(), "UNOBSERVABLE", /no enabled measurement/);
    expectError(() => estimatorOf(propagatorOf(truth), [fix()]).estimate(), "UNOBSERVABLE", /3 measured values for 6/);
    expectError(
      () => estimatorOf(propagatorOf(truth), [fix(), fix(), fix()]).estimate(),
      "UNOBSERVABLE",
      /"Vx", "Vy", "Vz"/,
    );
  });

  it("name both owners of one name", () => {
    const model = new PolynomialAccelerationModel("twin", DATE, 0);
    model.getParametersDrivers()[0].setSelected(true);
    const positions = simulated();
    positions[3].addModifier(new m.Bias(["twin[0]", "y", "z"].map((name) => selected(name))));
    const estimator = estimatorOf(
      propagatorOf(truth, [new ParametricAcceleration(Vector3D.PLUS_K, true, model)]),
      positions,
    );
    expectError(
      () => estimator.estimate(),
      "DUPLICATE_PARAMETER",
      /force 1 .* of propagator 0 and one from the bias modifier of the Position/,
    );
  });

  it("to converge say how far off the fit is, and restore what was given", () => {
    const [positions, guess] = [simulated(), moved(truth, 5e4)];
    const biases = ["x", "y", "z"].map((name) => selected(name, 2));
    for (const position of positions) position.addModifier(new m.Bias(biases));
    const propagator = propagatorOf(guess);
    const onProgress = ({ iteration }) => {
      if (iteration === 2) throw new RangeError("stop");
    };
    expectError(
      () => estimatorOf(propagator, positions, { maxIterations: 2 }).estimate(),
      "NO_CONVERGENCE",
      /in 2 iteration.* sigma \(most of all in "/,
    );
    expect(() => estimatorOf(propagator, positions, { onProgress }).estimate()).toThrow(RangeError);
    expect(propagator.getInitialState()).toBe(guess);
    expect([biases[0].getValue(), biases[0].getReferenceDate()]).toEqual([2, undefined]);
  });

  it("point at a wrong derivative", () => {
    const x = selected("x", 50);
    const wrongWay = (f, [each]) => f.offset(f.neg(each), 2 * f.value(each));
    expectError(
      () => driversOnly([new Formula([x], wrongWay, 0)]).estimate(),
      "NO_CONVERGENCE",
      /no step lowers .* derivative/,
    );
  });

  it("do not come from integration noise under an unreachable threshold", () => {
    const result = estimatorOf(propagatorOf(moved(truth, 100)), simulated(), { threshold: 1e-14 }).estimate();
    expectWithinFourSigmas(result, componentsOf(truth));
    expect(result.evaluations).toBeLessThan(10);
  });

  it("of arguments are refused at once, and an idle constraint is a warning", () => {
    const propagator = propagatorOf(truth);
    const estimator = estimatorOf(propagator, simulated());
    for (const action of [
      () => new BatchLSEstimator([propagator, propagator]),
      () => new BatchLSEstimator(truth),
      () => new BatchLSEstimator(propagator, { threshold: Number.NaN }),
      () => new BatchLSEstimator(propagator, { iterations: 3 }),
      () => estimator.addMeasurement(new m.Position(DATE, truth.position, 1, 1, new m.ObservableSatellite(1))),
      () => estimator.constrainParameter(selected("x"), 0),
      () => estimator.constrainState([[1]]),
      () => estimator.fixState(1),
    ]) {
      expectError(action, "INVALID_ARGUMENT");
    }
    estimator.constrainParameter(new ParameterDriver("spare", 0), 1);
    const result = estimator.estimate();
    expect(result.warnings).toMatchObject([
      { code: "UNUSED_CONSTRAINT", message: expect.stringMatching(/"spare".*not selected/) },
    ]);
    expectError(() => result.getParameter("spare"), "UNKNOWN_PARAMETER", /"Px"/);
  });
});
