import { BatchLSEstimator, SequentialEstimator } from "gnsskit/estimation";
import {
  ConstantThrustManeuver,
  ImpulseManeuver,
  ParametricAcceleration,
  PolynomialAccelerationModel,
} from "gnsskit/forces";
import { EARTH_MU, STANDARD_GRAVITY, Vector3D } from "gnsskit/math";
import {
  Bias,
  DynamicOutlierFilter,
  InterSatellitesRange,
  ObservableSatellite,
  Position,
  simulateMeasurements,
} from "gnsskit/measurements";
import { DateDetector } from "gnsskit/orbits";
import { ParameterDriver } from "gnsskit/parameters";
import { describe, expect, it } from "vitest";
import { SeededRandom } from "../../../src/math/seeded-random.ts";
import { expectClose, expectError } from "../../support/expect.ts";
import {
  at,
  componentsOf,
  displaced,
  keplerian,
  makeStations,
  normalisedError,
  positions,
  START,
  satellite,
  stateOn,
  tracking,
} from "./support.ts";

const PRIOR = { position: 100, velocity: 0.1 };
const X = new Vector3D(1, 0, 0);

/** Runs both estimators from the same start. `constrain` sets up either. */
function both(propagators, measurements, constrain, options = {}) {
  const [sequential, batch] = [
    new SequentialEstimator(propagators, options),
    new BatchLSEstimator(propagators, { threshold: 1e-4 }),
  ];
  for (const estimator of [sequential, batch]) {
    constrain(estimator);
    estimator.addMeasurements(measurements);
  }
  const fit = batch.estimate();
  return [sequential.estimate(), fit];
}

/** Values agree to `sigmas` of their sigma, and sigmas and correlations to 10⁻³. */
function expectSameSolution(epoch, fit, sigmas) {
  expect(epoch.parameters.map(({ name }) => name)).toEqual(fit.parameters.map(({ name }) => name));
  for (const [j, { name, value, sigma }] of fit.parameters.entries()) {
    expectClose(epoch.parameters[j].value, value, sigmas * sigma, name);
    expectClose(epoch.parameters[j].sigma / sigma, 1, 1e-3, name);
  }
  expectClose(epoch.correlations.to1DArray(), fit.correlations.to1DArray(), 1e-3);
}

/** Simulated tracking of an orbit with an unknown push and an unknown bias at one station. */
function scenario(error) {
  const push = new ParametricAcceleration(X, true, new PolynomialAccelerationModel("push", undefined, 0));
  const [[acceleration], bias] = [push.getParametersDrivers(), new ParameterDriver("bias", 2)];
  acceleration.setValue(3e-7);
  const propagator = keplerian(stateOn(1.2e7), [push]);
  const modifier = new Bias(bias);
  const measurements = tracking(propagator, makeStations(), {
    modify: (range, index) => index === 1 && range.addModifier(modifier),
  });
  propagator.resetInitialState(displaced(stateOn(1.2e7), [error, -error, error, error / 1000, 0, -error / 1000]));
  for (const driver of [acceleration, bias]) {
    driver.setValue(0);
    driver.setSelected(true);
  }
  const constrain = (estimator) => {
    estimator.constrainState({ position: 3 * error, velocity: (3 * error) / 1000 });
    estimator.constrainParameter(acceleration, 1e-6);
    estimator.constrainParameter(bias, 10);
  };
  return { propagator, measurements, constrain, bias };
}

describe("with no process noise, the smoothed orbit equals the batch solution", () => {
  it("in one pass from a fair start", () => {
    const { propagator, measurements, constrain, bias } = scenario(30);
    const [result, fit] = both(propagator, measurements, constrain, { maxIterations: 1 });
    expectSameSolution(result.smoothed[0], fit, 0.01);
    for (const { date, states } of result.smoothed) {
      expect(states[0].position.subtract(fit.ephemerides[0].getState(date).position).getNorm()).toBeLessThan(0.005);
    }
    expectClose(result.chiSquare / fit.chiSquare, 1, 1e-3);
    expect([result.degreesOfFreedom, result.iterations, result.warnings]).toEqual([fit.degreesOfFreedom, 1, []]);
    expectClose(
      result.residuals.flatMap(({ residual }) => residual),
      fit.residuals.flatMap(({ residual }) => residual),
      0.005,
    );
    expect(result.byStation.map(({ station, count }) => [station, count])).toEqual(
      fit.byStation.map(({ station, count }) => [station, count]),
    );
    expect([propagator.getInitialState(), bias.getValue()]).toEqual([
      result.states[0],
      result.getParameter(bias).value,
    ]);
    expect([result.filtered[0].date, result.date]).toEqual([START, measurements.at(-1).getDate()]);
  });

  it("after more passes from a start 5 km off", () => {
    const { propagator, measurements, constrain } = scenario(3000);
    const [result, fit] = both(propagator, measurements, constrain);
    expectSameSolution(result.smoothed[0], fit, 0.002);
    expect(result.iterations).toBeGreaterThan(2);
    expect(result.warnings).toEqual([]);
  });

  it("at a driver's bound", () => {
    const { propagator, measurements, constrain, bias } = scenario(30);
    bias.setMaxValue(1);
    const [result, fit] = both(propagator, measurements, constrain);
    expectSameSolution(result.smoothed[0], fit, 0.01);
    expect(result.getParameter("bias")).toMatchObject({ value: 1, atBound: true });
  });

  it("with the state held fixed", () => {
    const { propagator, measurements, constrain } = scenario(0.01);
    const [result, fit] = both(propagator, measurements, (estimator) => {
      constrain(estimator);
      estimator.fixState();
    });
    expectSameSolution(result.smoothed[0], fit, 0.01);
  });

  it("for two linked satellites, one of which starts after the first measurement", () => {
    const propagators = [keplerian(stateOn(1.2e7)), keplerian(stateOn(1.3e7, 0.05, 0.6).shiftedBy(1000))];
    const link = {
      step: 400,
      build: (date) => new InterSatellitesRange(satellite, new ObservableSatellite(1), true, date, 0, 0.1, 1),
    };
    const measurements = [
      ...positions(propagators[0], 600, 7200),
      ...simulateMeasurements(propagators, [link], { start: at(400), end: at(7200) }),
    ];
    const [result, fit] = both(propagators, measurements, (estimator) => {
      for (const index of [0, 1]) estimator.constrainState({ position: 10, velocity: 0.01 }, index);
    });
    expectSameSolution(result.smoothed[0], fit, 0.01);
  });

  it("through a burn that spans several steps, whose mass is carried and follows the estimate", () => {
    const burn = new ConstantThrustManeuver(at(500), 700, 10, 100, X);
    const propagator = keplerian(stateOn(8e6), [burn]);
    const measurements = positions(propagator, 200, 3000);
    const [thrust, flowRate] = burn.getParametersDrivers();
    const trueFlow = -10 / (100 * STANDARD_GRAVITY);
    thrust.setValue(10.01);
    flowRate.setValue(1.05 * trueFlow);
    const [result, fit] = both(
      propagator,
      measurements,
      (estimator) => {
        estimator.constrainState(PRIOR);
        for (const driver of [thrust, flowRate]) driver.setSelected(true);
        estimator.constrainParameter(thrust, 0.02);
        estimator.constrainParameter(flowRate, 0.002);
      },
      { maxIterations: 5 },
    );
    expectSameSolution(result.smoothed[0], fit, 0.01);
    const { value, sigma } = result.getParameter(flowRate);
    expectClose(value, trueFlow, 3 * sigma);
    expectClose(result.states[0].mass, 500 + 700 * value, 1e-6);
    expectClose(result.smoothed[4].states[0].mass, 500 + 300 * value, 1e-6);
  });

  it("when the estimated date of an impulse moves past a measurement", () => {
    const impulse = new ImpulseManeuver(new DateDetector(at(605)), X, 200);
    const propagator = keplerian(stateOn(8e6), [impulse]);
    const measurements = positions(propagator, 50, 1500);
    const shift = impulse.getParametersDrivers()[3];
    shift.setSelected(true);
    const [result, fit] = both(propagator, measurements, (estimator) => {
      estimator.constrainState(PRIOR);
      estimator.constrainParameter(shift, 30, -25);
    });
    expectSameSolution(result.smoothed[0], fit, 0.01);
  });

  it("across an impulse at the very date of a measurement", () => {
    const impulse = new ImpulseManeuver(new DateDetector(at(600)), new Vector3D(1, 0, 0), 200);
    const propagator = keplerian(stateOn(8e6), [impulse]);
    const [kick] = impulse.getParametersDrivers();
    const measurements = positions(propagator, 200, 2000);
    kick.setSelected(true);
    const [result, fit] = both(propagator, measurements, (estimator) => {
      estimator.constrainState(PRIOR);
      estimator.constrainParameter(kick, 0.1, 1.05);
    });
    expectSameSolution(result.smoothed[0], fit, 0.01);
    expectClose(result.states[0].mass, 500 * Math.exp(-kick.getValue() / (200 * STANDARD_GRAVITY)), 1e-6);
  });
});

describe("process noise", () => {
  /** The epoch after `seconds` with a measurement that has no weight. */
  function coast(seconds, setUp, forces = []) {
    const estimator = new SequentialEstimator(keplerian(stateOn(7e6, 0), forces));
    estimator.fixState();
    setUp(estimator);
    return estimator.estimationStep(new Position(at(seconds), X, 1, 0, satellite));
  }

  it("follows the Clohessy-Wiltshire equations over a whole orbit", () => {
    const n = Math.sqrt(EARTH_MU / 7e6 ** 3);
    const period = (2 * Math.PI) / n;
    const epoch = coast(period, (estimator) => estimator.setStateNoise({ alongTrack: 1e-9, crossTrack: 4e-9 }));
    const { position, velocity } = epoch.states[0];
    const P = epoch.getStateCovariance().subMatrix(0, 2, 0, 2).to2DArray();
    const variance = (axis) => new Vector3D(...P.map((row) => new Vector3D(...row).dotProduct(axis))).dotProduct(axis);
    const got = [position, velocity, position.crossProduct(velocity)].map((axis) => variance(axis.normalize()));
    // The squares of the responses 2(1 − cos nt)/n, (4 sin nt − 3nt)/n and (sin nt)/n, integrated over a period.
    const want = [6e-9, (32 + 12 * Math.PI ** 2) * 1e-9, 2e-9].map((factor) => (factor * period) / n ** 2);
    expectClose(
      got.map((value, i) => value / want[i]),
      [1, 1, 1],
      1e-6,
    );
  });

  it("moves a driver as a random walk or a Gauss-Markov process", () => {
    const [walk, markov] = ["walk", "markov"].map((name) => new ParameterDriver(name, 5));
    const epoch = coast(100, (estimator) => {
      for (const driver of [walk, markov]) {
        driver.setSelected(true);
        estimator.constrainParameter(driver, 2);
      }
      estimator.setParameterNoise(walk, { Q: 0.05 });
      estimator.setParameterNoise(markov, { Q: 0.04, tau: 50, mu: 1 });
    });
    const got = epoch.parameters.flatMap(({ value, sigma }) => [value, sigma ** 2]);
    expectClose(got, [5, 9, 1 + 4 * Math.exp(-2), 4 * Math.exp(-4) + 1 - Math.exp(-4)], 1e-13);
  });

  it("gives the covariance that the errors have in a Monte Carlo run", () => {
    const [runs, q, kick] = [120, 1e-6, 15];
    const random = new SeededRandom(7);
    const draw = (position, velocity) =>
      [position, position, position, velocity, velocity, velocity].map((sigma) => sigma * random.gaussian());
    const means = [0, 0, 0];
    for (let run = 0; run < runs; run++) {
      const estimator = new SequentialEstimator(keplerian(stateOn(7e6)), { maxIterations: 1 });
      estimator.constrainState({ position: 10, velocity: 0.01 });
      estimator.setStateNoise(q);
      // The truth is Keplerian motion with a random change of velocity in the middle of every 15 s.
      const truths = [displaced(stateOn(7e6), draw(10, 0.01))];
      for (const step of [150, 150, 900, 150, 300]) {
        let state = truths.at(-1);
        for (let t = 0; t < step; t += kick)
          state = displaced(state.shiftedBy(kick / 2), draw(0, Math.sqrt(q * kick))).shiftedBy(kick / 2);
        truths.push(state);
        estimator.addMeasurement(new Position(state.date, displaced(state, draw(1, 0)).position, 1, 1, satellite));
      }
      const result = estimator.estimate();
      const scores = [
        normalisedError(result, truths[5]) / 6,
        normalisedError(result.smoothed[2], truths[2]) / 6,
        result.reducedChiSquare,
      ];
      for (const [i, score] of scores.entries()) means[i] += score / runs;
    }
    expectClose(means, [1, 1, 1], 3 * Math.sqrt(2 / (6 * runs)));
  });
});

describe("outliers", () => {
  function spoilt(options, modifier?) {
    const propagator = keplerian(stateOn(8e6));
    const measurements = positions(propagator, 120, 2400);
    measurements[12].setObservedValue(measurements[12].getObservedValue().map((value) => value + 30));
    if (modifier) for (const measurement of measurements) measurement.addModifier(modifier);
    propagator.resetInitialState(displaced(stateOn(8e6), [100, 0, 0, 0, 0, 0]));
    const estimator = new SequentialEstimator(propagator, options);
    estimator.constrainState(PRIOR);
    estimator.addMeasurements(measurements.toReversed());
    return { estimator, measurements };
  }

  it.each([
    [{ outlierThreshold: 4, maxIterations: 1 }, undefined],
    [{}, new DynamicOutlierFilter(0, 4)],
  ])("are gated on HPH′ + R, listed, and in no figure (%o)", (options, modifier) => {
    const { estimator, measurements } = spoilt(options, modifier);
    const result = estimator.estimate();
    expect(result.residuals.flatMap(({ status }, i) => (status === "rejected" ? [i] : []))).toEqual([12]);
    // The first innovation is 100 of the measurement's own sigmas, and is rightly accepted.
    expectClose([result.residuals[0].innovation[0], result.residuals[0].innovationSigma[0]], [-100, 101], 4);
    expectClose(result.residuals[12].residual, [30, 30, 30], 4);
    expect(result.byType[0]).toMatchObject({ count: 19, rejected: 1 });
    measurements[12].setEnabled(false);
    const clean = estimator.estimate();
    expectClose([result.chiSquare, result.degreesOfFreedom], [clean.chiSquare, 57], 1e-4);
    expectClose(componentsOf(result.states[0]), componentsOf(clean.states[0]), 1e-4);
  });

  it("give a warning when they are most of the data", () => {
    const { estimator } = spoilt({ outlierThreshold: 4 });
    estimator.constrainState({ position: 1, velocity: 1e-4 });
    expect(estimator.estimate().warnings).toMatchObject([{ code: "MANY_REJECTED" }]);
  });
});

describe("using the estimator", () => {
  it("step by step gives the filtered epochs, and a failed step changes nothing", () => {
    const { propagator, measurements, constrain, bias } = scenario(30);
    const [whole, live] = [{ smooth: false }, {}].map((options) => new SequentialEstimator(propagator, options));
    for (const estimator of [whole, live]) {
      constrain(estimator);
      estimator.setStateNoise(1e-12);
    }
    whole.addMeasurements(measurements);
    const { filtered, smoothed } = whole.estimate();
    expect(smoothed).toEqual([]);
    const broken = new Position(at(1e5), X, 1, 1, satellite);
    broken.addModifier({ getParametersDrivers: () => [], modify: (estimated) => estimated.addCorrection(Number.NaN) });
    for (const expected of filtered.slice(1, 9)) {
      const before = [propagator.getInitialState(), bias.getValue()];
      expectError(() => live.estimationStep(broken), "INVALID_ARGUMENT");
      expect([propagator.getInitialState(), bias.getValue()]).toEqual(before);
      const epoch = live.estimationStep(expected.residuals.map(({ measurement }) => measurement));
      expect([epoch.parameters, epoch.covariance]).toEqual([expected.parameters, expected.covariance]);
    }
    expectError(() => live.estimationStep(measurements[0]), "OUT_OF_RANGE", /has reached/);
    expectError(() => live.estimationStep(measurements), "INVALID_ARGUMENT", /number of dates/);
    expectError(() => live.setStateNoise(1), "INVALID_STATE", /before the first/);
  });

  it("gives the same answer twice, and dates drivers from the start", () => {
    const { propagator, measurements, constrain, bias } = scenario(30);
    const estimator = new SequentialEstimator(propagator);
    constrain(estimator);
    estimator.addMeasurements(measurements.slice(0, 20));
    const { parameters } = estimator.estimate();
    bias.setReferenceDate(undefined);
    expect(estimator.estimate().parameters).toEqual(parameters);
    expect(bias.getReferenceDate()).toEqual(START);
  });

  it("names what is missing, and puts everything back when abandoned", () => {
    const { propagator, measurements, constrain, bias } = scenario(30);
    const given = propagator.getInitialState();
    bias.setReferenceDate(undefined);
    const onProgress = ({ epoch }) => expect(epoch.date.isBefore(at(9000)), "abandoned").toBe(true);
    const estimator = new SequentialEstimator(propagator, { onProgress });
    expectError(() => estimator.estimate(), "UNOBSERVABLE", /no enabled measurement/);
    estimator.addMeasurements(measurements);
    expectError(() => estimator.estimate(), "MISSING_DATA", /constrainState/);
    estimator.constrainState(PRIOR);
    expectError(() => estimator.estimate(), "MISSING_DATA", /"push\[0\]", "bias"/);
    constrain(estimator);
    expect(() => estimator.estimate()).toThrow(/abandoned/);
    expect([propagator.getInitialState(), bias.getValue(), bias.getReferenceDate()]).toEqual([given, 0, undefined]);
  });

  it("warns of unused settings and of passes that did not converge", () => {
    const { propagator, measurements, constrain } = scenario(3000);
    const estimator = new SequentialEstimator(propagator, { maxIterations: 2 });
    constrain(estimator);
    estimator.setParameterNoise(new ParameterDriver("idle", 0), { Q: 1 });
    estimator.addMeasurements(measurements);
    expect(estimator.estimate().warnings.map(({ code }) => code)).toEqual(["UNUSED_CONSTRAINT", "NO_CONVERGENCE"]);
  });

  it("refuses bad arguments", () => {
    const propagator = keplerian(stateOn(8e6));
    const estimator = new SequentialEstimator(propagator);
    for (const action of [
      () => new SequentialEstimator([]),
      () => new SequentialEstimator(propagator, { gate: 3 }),
      () => new SequentialEstimator(propagator, { smooth: false, maxIterations: 2 }),
      () => estimator.setStateNoise(-1),
      () => estimator.setStateNoise({ along: 1 }),
      () => estimator.setStateNoise(1, 1),
      () => estimator.setParameterNoise(new ParameterDriver("a", 0), { Q: Number.NaN }),
      () => estimator.addMeasurement(new Position(START, X, 1, 1, new ObservableSatellite(1))),
    ]) {
      expectError(action, "INVALID_ARGUMENT");
    }
  });
});
