import { BatchLSEstimator } from "gnsskit/estimation";
import { Vector3D } from "gnsskit/math";
import * as m from "gnsskit/measurements";
import { SpacecraftState } from "gnsskit/orbits";
import { ParameterDriver } from "gnsskit/parameters";
import { NumericalPropagator } from "gnsskit/propagation";
import { expect } from "vitest";
import { DATE, stateOver, stationAt } from "../../measurements/support.ts";
import { expectClose } from "../../support/expect.ts";

export const satellite = new m.ObservableSatellite(0);
export const truth = stateOver(stationAt(), 70, 40, 1.6e6);
export const propagatorOf = (state, forces = []) => new NumericalPropagator(state, { forces, tolerance: 1e-4 });
export const componentsOf = ({ position, velocity }) => [...position.toArray(), ...velocity.toArray()];
export const moved = (state, metres, speed = metres / 1000) =>
  new SpacecraftState({
    ...state,
    position: state.position.addScaled(metres, new Vector3D(0.6, -0.64, 0.48)),
    velocity: state.velocity.addScaled(speed, new Vector3D(-0.48, 0.6, 0.64)),
  });
export const hours = (count, seed = 1) => ({ start: DATE, end: DATE.shiftedBy(3600 * count), seed });
export const fixes = { step: 120, build: (date) => new m.Position(date, Vector3D.ZERO, 1, 1, satellite) };

export function selected(name, value = 0, ...rest) {
  const driver = new ParameterDriver(name, value, ...rest);
  driver.setSelected(true);
  return driver;
}

export function estimatorOf(propagators, measurements, options) {
  const estimator = new BatchLSEstimator(propagators, options);
  estimator.addMeasurements(measurements);
  return estimator;
}

export function expectWithinFourSigmas(result, values) {
  expect(result.parameters).toHaveLength(values.length);
  for (const [i, { name, value, sigma }] of result.parameters.entries()) expectClose(value, values[i], 4 * sigma, name);
  expectClose(result.reducedChiSquare, 1, 4 * Math.sqrt(2 / result.degreesOfFreedom), "reduced chi-square");
}

/** Any function of the drivers, with no orbit in it. */
export class Formula extends m.AbstractMeasurement {
  constructor(drivers, formula, observed, sigma = 1, weight = 1) {
    super(DATE, observed, sigma, weight, [satellite]);
    for (const driver of drivers) this.addParameterDriver(driver);
    this.formula = formula;
  }

  fieldValue(evaluation) {
    return [this.formula(evaluation.field, evaluation.getParameters(this.getParametersDrivers()))];
  }
}

export const linear = (drivers, row, ...rest) =>
  new Formula(drivers, (f, x) => x.reduce((sum, each, j) => f.add(sum, f.scale(each, row[j])), f.constant(0)), ...rest);

export function driversOnly(measurements, options) {
  const estimator = estimatorOf(propagatorOf(truth), measurements, options);
  estimator.fixState();
  return estimator;
}
