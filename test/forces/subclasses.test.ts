import { MOON, SUN } from "gnsskit/bodies";
import {
  AccelerationModel,
  AttitudeRotationModel,
  BasicConstantThrustPropulsionModel,
  ConstantThrustManeuver,
  ECOM2,
  ForceModel,
  ImpulseManeuver,
  IsotropicRadiationSingleCoefficient,
  KnockeRediffusedForceModel,
  PolynomialAccelerationModel,
  SolarRadiationPressure,
  ThirdBodyAttraction,
  TimeSpanParametricAcceleration,
} from "gnsskit/forces";
import { SPEED_OF_LIGHT, Vector3D } from "gnsskit/math";
import { ApsideDetector, DateDetector, EclipseDetector, InertialAttitude, SpacecraftState } from "gnsskit/orbits";
import { ParameterDriver } from "gnsskit/parameters";
import { NumericalPropagator } from "gnsskit/propagation";
import { describe, expect, it } from "vitest";
import { expectPartials } from "../propagation/partials.ts";
import { expectClose, expectError } from "../support/expect.ts";
import { at, componentsOf, EPOCH, orbitState } from "../support/orbits.ts";

const sphere = (area = 20) => new IsotropicRadiationSingleCoefficient(area, 1);
const withPartials = (force) =>
  new NumericalPropagator(orbitState(), { forces: [force] }).propagateWithPartials(at(600)).state;
const plain = (force) => new NumericalPropagator(orbitState(), { forces: [force] }).propagate(at(600));
const constant = (value) => {
  const model = new PolynomialAccelerationModel("push", EPOCH, 0);
  model.getParametersDrivers()[0].setValue(value);
  return model;
};
const burn = (Type, thrust) => new Type(at(100), 200, thrust, 300, Vector3D.PLUS_J, { costType: "NONE" });
const body = (share) => ({ getGM: () => share * MOON.getGM(), getPosition: (...args) => MOON.getPosition(...args) });

/** Each model, and how to make one `k` times as strong. */
const MODELS = [
  [ThirdBodyAttraction, (Type, k) => new Type(body(k))],
  [ECOM2, (Type, k) => new Type(2, 1, k * 1e-6, SUN)],
  [SolarRadiationPressure, (Type, k) => new Type(SUN, sphere(200 * k))],
  [KnockeRediffusedForceModel, (Type, k) => new Type(SUN, sphere(200 * k))],
  [TimeSpanParametricAcceleration, (Type, k) => new Type(Vector3D.PLUS_I, true, constant(k * 1e-6))],
  [ConstantThrustManeuver, (Type, k) => burn(Type, k)],
].map(([Type, make]) => [Type.name, Type, make]);

describe.each(MODELS)("a subclass of %s", (_, Base, make) => {
  class ByAcceleration extends Base {
    acceleration(state, parameters) {
      const { x, y, z } = super.acceleration(state, parameters);
      return new Vector3D(2 * x, 2 * y, 2 * z);
    }
  }
  class ByContribution extends Base {
    addContribution(state, adder) {
      super.addContribution(state, adder);
      super.addContribution(state, adder);
    }
  }

  it.each([ByAcceleration, ByContribution])("is obeyed by the propagator, %#", (Type) => {
    const doubled = componentsOf(plain(make(Base, 2)));
    expect(plain(make(Base, 1)).position.distance(Vector3D.fromArray(doubled.slice(0, 3)))).toBeGreaterThan(0.01);
    expectClose(componentsOf(plain(make(Type, 1))), doubled, 1e-5);
    expectClose(componentsOf(withPartials(make(Type, 1))), doubled, 1e-5);
  });
});

describe("a user's own parts", () => {
  it("keep the derivatives by a burn's thrust and dates", () => {
    class Leaky extends ConstantThrustManeuver {
      addContribution(state, adder) {
        super.addContribution(state, adder);
        adder.addMassDerivative(-0.01);
      }
    }
    const force = burn(Leaky, 50);
    expectClose(plain(force).mass, 994, 1e-9);
    expectPartials(
      orbitState(),
      [force],
      600,
      ["thrust", "start", "stop"].map((name) => force.getParameterDriver(name)),
    );
  });

  it("may take plain numbers only", () => {
    class Ramp extends AccelerationModel {
      driver = new ParameterDriver("ramp", 1e-3, 1e-4);
      getParametersDrivers = () => [this.driver];
      signedAmplitude = (state, [k]) => (k * state.date.durationFrom(EPOCH)) / state.mass;
    }
    const ramp = new Ramp();
    const attitudeOverride = { getAxes: () => ({ x: Vector3D.PLUS_J, y: Vector3D.PLUS_K, z: Vector3D.PLUS_I }) };
    const thrust = new ConstantThrustManeuver(at(100), 200, 50, 300, Vector3D.PLUS_I, { attitudeOverride });
    const kick = new ImpulseManeuver(new DateDetector(at(400)), Vector3D.PLUS_I, 300, { attitudeOverride });
    const forces = [new TimeSpanParametricAcceleration(Vector3D.PLUS_K, true, ramp), thrust, kick];
    const drivers = [ramp.driver, thrust.getParameterDriver("stop"), kick.getParameterDriver("delta-v y")];
    expectPartials(orbitState(), forces, 600, drivers);
  });

  it("can make the Earth a uniform sphere, whose pressure is (M / c)(R / r)²", () => {
    class Uniform extends KnockeRediffusedForceModel {
      computeAlbedo = () => 0;
      computeEmissivity = () => 1;
    }
    const model = new Uniform(SUN, sphere(1000));
    const state = orbitState();
    const exitance = model.computeSolarFlux(SUN.getPosition(EPOCH, state.frame)) / 4;
    const pressure = (exitance / SPEED_OF_LIGHT) * (6_378_137 / state.position.getNorm()) ** 2;
    expectClose(model.acceleration(state, [1]), state.position.normalize().scalarMultiply(pressure), 1e-6 * pressure);
    expectClose(withPartials(model).position, plain(model).position, 1e-6);
  });

  it("can give sunlight its own shadow", () => {
    class Dark extends SolarRadiationPressure {
      getLightingRatio = () => 0;
    }
    expectClose(withPartials(new Dark(SUN, sphere(1000))).position, orbitState().shiftedBy(600).position, 1e-5);
  });
});

describe("bad input", () => {
  const { position, velocity } = orbitState();

  it.each([
    ["Mass", () => new SpacecraftState({ date: EPOCH, position, velocity, Mass: 5 })],
    ["force", () => new NumericalPropagator(orbitState(), { force: [] })],
    ["partial", () => new NumericalPropagator(orbitState()).getEphemeris(EPOCH, at(1), { partial: true })],
    ["onEvent", () => new ApsideDetector({ onEvent: () => "stop" })],
    ["radius", () => new EclipseDetector(SUN, { radius: 1 })],
    ["attitude", () => new ConstantThrustManeuver(EPOCH, 1, 1, 300, position, { attitude: new InertialAttitude() })],
    ["cost", () => new ImpulseManeuver(new ApsideDetector(), position, 300, { cost: "NONE" })],
    ["attitudeOverride", () => new BasicConstantThrustPropulsionModel(1, 300, position, { attitudeOverride: {} })],
    ["Yaw", () => new AttitudeRotationModel(new InertialAttitude(), { Yaw: 1 })],
  ])("is refused: the option %s", (name, make) => {
    expectError(make, "INVALID_ARGUMENT", new RegExp(`"${name}"`));
  });

  it("is refused: a state at the centre, a force that gives no vector, a misspelt answer", () => {
    const run = (state, options) => () => new NumericalPropagator(state, options).propagate(at(10));
    class Listed extends ForceModel {
      acceleration = () => [0, 0, 0];
    }
    expectError(
      run(new SpacecraftState({ date: EPOCH, position: Vector3D.ZERO, velocity })),
      "INVALID_ARGUMENT",
      /centre/,
    );
    expectError(run(orbitState(), { forces: [new Listed()] }), "INVALID_ARGUMENT", /acceleration of Listed/);
    const detectors = [new DateDetector(at(5), { handler: () => "STOP" })];
    expectError(run(orbitState(), { detectors }), "INVALID_ARGUMENT", /"STOP"/);
  });
});
