import { BatchLSEstimator } from "gnsskit/estimation";
import { ParametricAcceleration, PolynomialAccelerationModel } from "gnsskit/forces";
import { Vector3D } from "gnsskit/math";
import * as m from "gnsskit/measurements";
import { ParameterDriver } from "gnsskit/parameters";
import { describe, expect, it } from "vitest";
import { DATE } from "../../measurements/support.ts";
import { expectClose, expectError } from "../../support/expect.ts";
import {
  componentsOf,
  driversOnly,
  estimatorOf,
  expectWithinFourSigmas,
  Formula,
  fixes,
  hours,
  linear,
  moved,
  propagatorOf,
  satellite,
  selected,
  truth,
} from "./support.ts";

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

  it("of the model, with residuals far above their sigmas, are a warning", () => {
    const x = selected("x");
    const result = driversOnly([-20, 0, 20].map((observed) => linear([x], [1], observed))).estimate();
    expect(result.warnings).toMatchObject([{ code: "POOR_FIT", message: expect.stringMatching(/20.0 times/) }]);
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
