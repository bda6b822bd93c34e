import { MOON, SUN } from "gnsskit/bodies";
import * as forces from "gnsskit/forces";
import { FieldVector3D, Gradient, gradientField, Vector3D } from "gnsskit/math";
import { FieldSpacecraftState, LocalOrbitalAttitude, SpacecraftState, YawSteeringAttitude } from "gnsskit/orbits";
import { FieldAbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { ForceSum } from "../../src/forces/force-sum.ts";
import { expectClose } from "../support/expect.ts";
import { at, componentsOf, EPOCH, nudged, orbitState, slopeOf } from "../support/orbits.ts";

const field = forces.GravityField.egm96(8, 6);
const slanted = new Vector3D(0.3, -0.5, 0.8);
const tnw = new LocalOrbitalAttitude("TNW");
const sphere = () => new forces.IsotropicRadiationSingleCoefficient(10, 1.3);
const box = () =>
  new forces.BoxAndSolarArraySpacecraft({
    size: [1, 2, 3],
    sun: SUN,
    solarArrayArea: 20,
    absorption: 0.6,
    reflection: 0.25,
  });
const firing = () => new forces.DateBasedManeuverTriggers(at(-100), 300);

/** Gives each driver its own value, of the size of its scale. */
function filled(model) {
  for (const [i, driver] of model.getParametersDrivers().entries()) driver.setValue(driver.getScale() * (70 - 23 * i));
  return model;
}

function timeSpan() {
  const force = new forces.TimeSpanParametricAcceleration(
    slanted,
    false,
    new forces.PolynomialAccelerationModel("a", EPOCH, 1),
  );
  force.addAccelerationModelValidAfter(new forces.HarmonicAccelerationModel("b", at(-900), 6000, 2), at(-50));
  return filled(force);
}

// Name, model, and the agreement asked for. Earth radiation differentiates under its integral, whose nodes move in the differences.
const MODELS = [
  ["HarmonicGravity", () => new forces.HarmonicGravity(field)],
  ["SolidTides", () => new forces.SolidTides(field)],
  ["ThirdBodyAttraction", () => new forces.ThirdBodyAttraction(MOON)],
  ["Relativity", () => new forces.Relativity()],
  ["SolarRadiationPressure on a sphere", () => new forces.SolarRadiationPressure(SUN, sphere())],
  ["SolarRadiationPressure on a box", () => new forces.SolarRadiationPressure(SUN, box())],
  ["ECOM2", () => filled(new forces.ECOM2(2, 2, 0, SUN))],
  ["KnockeRediffusedForceModel on a sphere", () => new forces.KnockeRediffusedForceModel(SUN, sphere()), 2e-3],
  ["KnockeRediffusedForceModel on a box", () => new forces.KnockeRediffusedForceModel(SUN, box()), 3e-2],
  [
    "ParametricAcceleration",
    () =>
      filled(new forces.ParametricAcceleration(slanted, tnw, new forces.PolynomialAccelerationModel("p", at(-900), 2))),
  ],
  ["TimeSpanParametricAcceleration", timeSpan],
  ["ConstantThrustManeuver", () => new forces.ConstantThrustManeuver(at(-100), 300, 40, 300, slanted)],
  [
    "Maneuver with scale factors and angles",
    () =>
      new forces.Maneuver(
        new forces.AttitudeRotationModel(tnw, { roll: 0.1, pitch: -0.2, yaw: 0.3 }),
        firing(),
        new forces.ScaledConstantThrustPropulsionModel(40, 300, slanted, { costType: "ONE_NORM" }),
      ),
  ],
  [
    "Maneuver with a profile",
    () => {
      const segments = [{ start: at(-20), end: at(20), coefficients: [slanted, Vector3D.PLUS_I] }];
      return new forces.Maneuver(undefined, firing(), new forces.ProfileThrustPropulsionModel(segments, 300));
    },
  ],
  ["ImpulseManeuver", () => new forces.ImpulseManeuver(firing().getEventDetectors()[0], slanted, 300)],
];

function inPenumbra() {
  const sun = SUN.getPosition(EPOCH, orbitState().frame).normalize();
  const position = sun.scalarMultiply(-2.5e7).addScaled(6.4e6, sun.crossProduct(slanted).normalize());
  return new SpacecraftState({ date: EPOCH, position, velocity: new Vector3D(500, 2000, 3000) });
}

const STATES = [
  ["low orbit", orbitState()],
  ["GNSS orbit", orbitState({ semiMajorAxis: 2.656e7, trueAnomaly: 1.2 })],
  ["the penumbra", inPenumbra()],
].map(([name, state]) => [name, new SpacecraftState({ ...state, attitude: new YawSteeringAttitude(SUN) })]);

it("covers every exported force", () => {
  const abstract = [forces.ForceModel, forces.FieldForceModel];
  const exported = Object.values(forces).filter(
    (type) => type.prototype instanceof forces.ForceModel && !abstract.includes(type),
  );
  expect(new Set(MODELS.map(([, make]) => make().constructor))).toEqual(new Set(exported));
});

describe.each(MODELS)("%s", (_, make, relative = 1e-5) => {
  it.each(STATES)("has the partials of finite differences in %s", (_, state) => {
    const model = make();
    const drivers = model.getParametersDrivers();
    const values = model.getParameters();
    const rates = (s, p) => [...model.acceleration(s, p).toArray(), model.massRate(s, p)];
    const value = rates(state, values);
    const steps = [10, 10, 10, 0.01, 0.01, 0.01, 0.01, ...drivers.map((driver) => 0.01 * driver.getScale()), 0.01];
    const last = steps.length - 1;
    const differences = steps.map((step, i) =>
      slopeOf((h) => {
        if (i === last) return rates(new SpacecraftState({ ...state, date: at(h) }), values);
        return i < 7 ? rates(nudged(state, i, h), values) : rates(state, values.with(i - 7, values[i - 7] + h));
      }, step),
    );
    const compare = (columnAt, count, label) => {
      for (let i = 0; i < count; i++) {
        // Columns by position, and by velocity, are each judged against the largest of their three.
        const group = i < 6 ? differences.slice(i - (i % 3), i - (i % 3) + 3) : [differences[i]];
        const rounding = (1e-13 * Math.hypot(...value)) / steps[i];
        expectClose(
          columnAt(i),
          differences[i],
          relative * Math.hypot(...group.flat()) + rounding,
          `${label}, column ${i}`,
        );
      }
    };

    const y = [...componentsOf(state), ...values].map((number, i) => Gradient.variable(number, i));
    const fieldState = new FieldSpacecraftState({
      ...state,
      date: new FieldAbsoluteDate(gradientField, EPOCH, Gradient.variable(0, last)),
      position: new FieldVector3D(gradientField, y[0], y[1], y[2]),
      velocity: new FieldVector3D(gradientField, y[3], y[4], y[5]),
      mass: y[6],
    });
    const gradients = rates(fieldState, y.slice(7));
    expectClose(
      gradients.map((gradient) => gradient.value),
      value,
      1e-12 * Math.hypot(...value),
      "the Field form",
    );
    compare((i) => gradients.map((gradient) => gradient.getPartialDerivative(i)), steps.length, "the Field form");

    const sum = new ForceSum(values.length);
    model.accumulate(
      state,
      values,
      sum,
      values.map((_, i) => 7 + i),
    );
    expectClose(sum.value, value, 1e-12 * Math.hypot(...value), "the propagator's path");
    compare((i) => sum.partials.slice(4 * i, 4 * i + 4), last, "the propagator's path");
  });
});
