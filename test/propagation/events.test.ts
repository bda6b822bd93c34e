import { SUN } from "gnsskit/bodies";
import {
  AttitudeRotationModel,
  BasicConstantThrustPropulsionModel,
  ECOM2,
  EventBasedManeuverTriggers,
  ImpulseManeuver,
  Maneuver,
  ParametricAcceleration,
  PolynomialAccelerationModel,
} from "gnsskit/forces";
import { Frame } from "gnsskit/frames";
import { STANDARD_GRAVITY, Vector3D } from "gnsskit/math";
import {
  ApsideDetector,
  cartesianToKeplerian,
  DateDetector,
  EventDetector,
  LocalOrbitalAttitude,
  NodeDetector,
  SpacecraftState,
  YawSteeringAttitude,
} from "gnsskit/orbits";
import { NumericalPropagator } from "gnsskit/propagation";
import { describe, expect, it } from "vitest";
import { expectClose } from "../support/expect.ts";
import { at, componentsOf, EPOCH, orbitState, periodOf } from "../support/orbits.ts";
import { expectPartials } from "./partials.ts";

const EXHAUST = 300 * STANDARD_GRAVITY;
const PERIOD = periodOf(7.178e6);
const qsw = new LocalOrbitalAttitude("QSW");
const start = orbitState({ eccentricity: 0.05, trueAnomaly: -1 });
const propagate = (state, forces, t, detectors = []) =>
  new NumericalPropagator(state, { forces, detectors }).propagate(at(t));
const impulse = (trigger, deltaV, options) =>
  new ImpulseManeuver(trigger, Vector3D.fromArray(deltaV), 300, { attitudeOverride: qsw, ...options });
const stop = { handler: () => "stop" };

describe.each([3, -3])("an impulse at perigee with a radial part of %d m/s", (radial) => {
  const make = (options) => impulse(new ApsideDetector(options), [radial, 4, 0]);

  it("comes once a revolution, and is undone going back", () => {
    const forces = [make()];
    const end = propagate(start, forces, 1.5 * PERIOD);
    expectClose(end.mass, 1000 * Math.exp((-2 * 5) / EXHAUST), 1e-9);
    expectClose(componentsOf(propagate(end, forces, 0)), componentsOf(start), 1e-4);
  });

  it("is not applied again when a run resumes from its stop", () => {
    const forces = [make(stop)];
    const stopped = propagate(start, forces, 3000);
    expect(stopped.date.isBefore(at(1000))).toBe(true);
    expectClose(componentsOf(propagate(stopped, forces, 3000)), componentsOf(propagate(start, [make()], 3000)), 1e-4);
  });

  it.each([3000, -6000])("is differentiated over %d s", (duration) => {
    const force = make();
    expectPartials(start, [force], duration, force.getParametersDrivers());
  });
});

describe("events at one instant", () => {
  it.each([
    ["node", (options) => new NodeDetector(undefined, options)],
    ["perigee", (options) => new ApsideDetector(options)],
  ])("reach an observer of the %s where an impulse is", (_, detectorOf) => {
    let count = 0;
    const observer = detectorOf({ direction: "increasing", handler: () => void count++ });
    const end = propagate(start, [impulse(detectorOf(), [0.1, 0.5, 0])], 11.6 * PERIOD, [observer]);
    expect(count).toBe(12);
    expectClose(end.mass, 1000 * Math.exp((-12 * Math.hypot(0.1, 0.5)) / EXHAUST), 1e-9);
  });

  it("keep a node that comes half a millisecond after an impulse", () => {
    const node = propagate(start, [], 3000, [new NodeDetector(undefined, stop)]).date;
    const forces = [impulse(new DateDetector(node.shiftedBy(-5e-4)), [0, 1, 0])];
    expectClose(propagate(start, forces, 3000, [new NodeDetector(undefined, stop)]).date.durationFrom(node), 0, 1e-6);
  });

  it("are differentiated as one when two impulses share a trigger", () => {
    const forces = [
      [3, 4, 0],
      [0, 2, 5],
    ].map((deltaV, i) => impulse(new ApsideDetector(), deltaV, { name: `${i}` }));
    expectPartials(start, forces, 3000, forces[0].getParametersDrivers());
  });
});

describe("a run that a handler stops", () => {
  it.each([
    ["a date", () => new DateDetector(at(700), stop)],
    ["a node", () => new NodeDetector(undefined, { ...stop, direction: "increasing" })],
  ])("resumes either way from %s", (_, detectorOf) => {
    for (const [forces, detectors] of [
      [[impulse(detectorOf(), [1, 2, 3])], []],
      [[], [detectorOf()]],
    ]) {
      const twice = (state, t) => {
        const stopped = propagate(state, forces, t, detectors);
        expect(stopped.date.equals(at(t))).toBe(false);
        return propagate(stopped, forces, t, detectors);
      };
      const end = twice(start, 3000);
      expectClose(end.mass, 1000 * Math.exp((-forces.length * Math.sqrt(14)) / EXHAUST), 1e-9);
      expectClose(componentsOf(twice(end, 0)), componentsOf(start), 1e-4);
    }
  });
});

describe("a burn between events", () => {
  class AxisReached extends EventDetector {
    g = (state) => cartesianToKeplerian(state).semiMajorAxis - 7.182e6;
  }
  const apogee = () => new ApsideDetector({ direction: "decreasing" });
  const TRIGGERS = [
    ["a date to apogee", () => [new DateDetector(at(400)), apogee()]],
    ["perigee to a date", () => [new ApsideDetector(), new DateDetector(at(2500))]],
    ["perigee to the node, most of an orbit on", () => [new ApsideDetector(), new NodeDetector()]],
    ["a date to a semi-major axis", () => [new DateDetector(at(400)), new AxisReached()]],
  ];
  const engine = () => new BasicConstantThrustPropulsionModel(1, 300, Vector3D.PLUS_J);
  const burnOf = (detectors) => [new Maneuver(qsw, new EventBasedManeuverTriggers(...detectors()), engine())];
  const first = orbitState({ eccentricity: 0.05, trueAnomaly: -0.3 });

  it.each(TRIGGERS)("from %s is the same when restarted anywhere, or run backward", (name, detectors) => {
    const forces = burnOf(detectors);
    const whole = new NumericalPropagator(first, { forces }).getEphemeris(EPOCH, at(13_000));
    const end = whole.getState(whole.end);
    expect(end.mass).toBeLessThan(999.5);
    for (let t = 350; t < 13_000; t += 900) {
      expectClose(componentsOf(propagate(whole.getState(at(t)), forces, 13_000)), componentsOf(end), 1e-3, `${t} s`);
      // Coasting keeps the axis at its target, which leaves no trace of when it got there.
      if (name.includes("axis") && whole.getState(at(t)).mass === end.mass) continue;
      expectClose(componentsOf(propagate(whole.getState(at(t)), forces, 0)), componentsOf(first), 1e-3, `${t} s back`);
    }
  });

  it("never fires before its start date, or after its stop date", () => {
    expect(propagate(first, burnOf(TRIGGERS[0][1]), -2 * PERIOD).mass).toBe(1000);
    const forces = burnOf(TRIGGERS[1][1]);
    expectClose(propagate(first, forces, 3 * PERIOD).mass, propagate(first, forces, 2500).mass, 1e-10);
  });
});

describe("derivatives of an impulse", () => {
  it("exist at a ΔV of zero, where an estimate begins", () => {
    const force = impulse(new DateDetector(at(100)), [0, 0, 0]);
    expectPartials(start, [force], 1000, force.getParametersDrivers());
  });

  it("include the angles of its attitude", () => {
    const attitudeOverride = new AttitudeRotationModel(qsw, { yaw: 0.3 });
    const force = impulse(new DateDetector(at(100)), [1, 2, 3], { attitudeOverride });
    expectPartials(start, [force], 1000, attitudeOverride.getParametersDrivers());
  });
});

function yawSteeredPush() {
  const model = new PolynomialAccelerationModel("push", EPOCH, 0);
  model.getParametersDrivers()[0].setValue(1e-9);
  return new ParametricAcceleration(Vector3D.PLUS_I, new YawSteeringAttitude(SUN), model);
}

it.each([
  ["ECOM2", () => new ECOM2(2, 1, 2e-9, SUN)],
  ["yaw steering", yawSteeredPush],
])("holds its accuracy through the turns of %s with the Sun in the orbit plane", (_, make) => {
  const sun = SUN.getPosition(at(43_200), Frame.GCRF).normalize();
  const north = sun.crossProduct(Vector3D.PLUS_K).crossProduct(sun).normalize();
  const state = new SpacecraftState({
    date: EPOCH,
    position: north.scalarMultiply(2.656e7),
    velocity: sun.scalarMultiply(3874),
  });
  const forces = [make()];
  const reach = (options) => new NumericalPropagator(state, { forces, ...options }).propagate(at(172_800)).position;
  const fine = reach({ tolerance: 1e-8, maxStep: 60 });
  for (const tolerance of [1e-5, 2e-5, 3e-5, 4e-5]) expectClose(reach({ tolerance }), fine, 2e-3);
});
