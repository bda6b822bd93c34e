import {
  HarmonicAccelerationModel,
  ParametricAcceleration,
  PolynomialAccelerationModel,
  TimeSpanParametricAcceleration,
} from "gnsskit/forces";
import { EARTH_MU, gradientField, Vector3D } from "gnsskit/math";
import { FieldSpacecraftState, LocalOrbitalAttitude, SpacecraftState } from "gnsskit/orbits";
import { NumericalPropagator } from "gnsskit/propagation";
import { expect, it } from "vitest";
import { expectPartials } from "../propagation/partials.ts";
import { expectClose, expectError } from "../support/expect.ts";
import { at, componentsOf, EPOCH, orbitState } from "../support/orbits.ts";

function withValues(model, values) {
  for (const [i, driver] of model.getParametersDrivers().entries()) driver.setValue(values[i]);
  return model;
}

const direction = new Vector3D(0.6, 0, 0.8);

/** Constant before 1000 s, linear up to 3000 s, then harmonic. The spans are added out of order. */
function threeSpans(axes) {
  const force = new TimeSpanParametricAcceleration(
    direction,
    axes,
    withValues(new PolynomialAccelerationModel("b", EPOCH, 1), [2e-5, -3e-8]),
  );
  force.addAccelerationModelValidAfter(
    withValues(new HarmonicAccelerationModel("c", EPOCH, 5000, 2), [4e-5, 0.5]),
    at(3000),
  );
  force.addAccelerationModelValidBefore(withValues(new PolynomialAccelerationModel("a", EPOCH, 0), [1e-5]), at(1000));
  return force;
}
const amplitudes = [() => 1e-5, (t) => 2e-5 - 3e-8 * t, (t) => 4e-5 * Math.sin((4 * Math.PI * t) / 5000 + 0.5)];

it("lists drivers in time order, and takes each half-open span's own", () => {
  const force = threeSpans(true);
  const all = force.getParameters();
  expect(force.getParametersDrivers().map((driver) => driver.getName())).toEqual([
    "a[0]",
    "b[0]",
    "b[1]",
    "c amplitude",
    "c phase",
  ]);
  for (const [t, span] of [
    [999.999, 0],
    [1000, 1],
    [2999.999, 1],
    [3000, 2],
  ]) {
    const state = new SpacecraftState({ ...orbitState(), date: at(t) });
    expectClose(force.acceleration(state, all), direction.scalarMultiply(amplitudes[span](t)), 1e-18);
    expect(force.extractParameters(all, at(t))).toEqual(force.getAccelerationModel(at(t)).getParameters());
  }
  expect(force.getAccelerationModelSpan(at(2000)).getStart()).toEqual(at(1000));
  expect(force.getTransitions().map((transition) => transition.getDate())).toEqual([at(1000), at(3000)]);
  expect(force.extractAccelerationModelRange(at(2000), at(4000)).getSpansNumber()).toBe(2);
  expectError(() => force.acceleration(orbitState(), [1]), "INVALID_ARGUMENT", /array of 5/);
});

it("gives an event at each change, in both forms", () => {
  const force = threeSpans(true);
  const state = orbitState();
  expect(force.getEventsDetectors().map((detector) => detector.g(state))).toEqual([-1000, -3000]);
  const fieldState = FieldSpacecraftState.constant(gradientField, state);
  expect(force.getFieldEventsDetectors(gradientField).map((detector) => detector.g(fieldState).value)).toEqual([
    -1000, -3000,
  ]);
});

it("propagates as a plain Runge-Kutta integration of each span does", () => {
  let y = componentsOf(orbitState()).slice(0, 6);
  const plus = (a, h, b) => a.map((value, i) => value + h * b[i]);
  for (let t = 0; t < 6000; t++) {
    const amplitude = amplitudes[t < 1000 ? 0 : t < 3000 ? 1 : 2];
    const rate = (time, [x, y, z, ...velocity]) => {
      const central = [x, y, z].map((value) => (-EARTH_MU * value) / Math.hypot(x, y, z) ** 3);
      return [...velocity, ...plus(central, amplitude(time), direction.toArray())];
    };
    const k1 = rate(t, y);
    const k2 = rate(t + 0.5, plus(y, 0.5, k1));
    const k3 = rate(t + 0.5, plus(y, 0.5, k2));
    y = plus(y, 1 / 6, plus(plus(plus(k1, 2, k2), 2, k3), 1, rate(t + 1, plus(y, 1, k3))));
  }
  const end = new NumericalPropagator(orbitState(), { forces: [threeSpans(true)] }).propagate(at(6000));
  expectClose(end.position, y.slice(0, 3), 1e-4);
});

it("has the partials of whole propagations, forward and backward", () => {
  const force = threeSpans(new LocalOrbitalAttitude("TNW"));
  for (const driver of force.getParametersDrivers().slice(0, 4)) driver.setScale(1e3 * driver.getScale());
  expectPartials(orbitState(), [force], 5000, force.getParametersDrivers());
  expectPartials(orbitState().shiftedBy(4000), [force], -3500, force.getParametersDrivers());
});

it("takes its direction from the frame, the spacecraft or an override", () => {
  const state = orbitState({}, { attitude: new LocalOrbitalAttitude("QSW") });
  const along = (axes) =>
    new ParametricAcceleration(Vector3D.PLUS_I, axes, new PolynomialAccelerationModel("", EPOCH, 0));
  expectClose(along(true).acceleration(state, [2]), [2, 0, 0], 0);
  expectClose(along(false).acceleration(state, [1]), state.position.normalize(), 1e-15);
  expectClose(along(new LocalOrbitalAttitude("TNW")).acceleration(state, [1]), state.velocity.normalize(), 1e-15);
  expect([along(true).dependsOnPositionOnly(), along(false).dependsOnPositionOnly()]).toEqual([true, false]);
});

it("counts time from the first propagation when it has no reference date, and keeps that date", () => {
  const force = new ParametricAcceleration(Vector3D.PLUS_I, true, new PolynomialAccelerationModel("p", undefined, 1));
  const later = orbitState().shiftedBy(50);
  expectError(() => force.acceleration(later, [0, 1]), "MISSING_DATA", /reference date/);
  new NumericalPropagator(orbitState(), { forces: [force] }).propagate(at(1));
  new NumericalPropagator(later, { forces: [force] }).propagate(at(51));
  expect(force.acceleration(later, [0, 1]).x).toBe(50);
});

it("sums the columns of a driver that two forces share", () => {
  const model = new PolynomialAccelerationModel("shared", EPOCH, 0);
  const forces = [Vector3D.PLUS_I, Vector3D.PLUS_K].map((axis) => new ParametricAcceleration(axis, true, model));
  model.getParametersDrivers()[0].setSelected(true);
  const { parameterJacobian } = new NumericalPropagator(orbitState(), { forces }).propagateWithPartials(at(1));
  expectClose(parameterJacobian.to1DArray(), [0.5, 0, 0.5, 1, 0, 1], 1e-6);
});
