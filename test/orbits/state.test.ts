import fc from "fast-check";
import { SUN } from "gnsskit/bodies";
import { DataContext } from "gnsskit/frames";
import { EARTH_MU, Rotation, Vector3D } from "gnsskit/math";
import {
  cartesianToKeplerian,
  InertialAttitude,
  keplerianToCartesian,
  LocalOrbitalAttitude,
  SpacecraftState,
  YawSteeringAttitude,
} from "gnsskit/orbits";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";
import { EPOCH, orbitState, periodOf } from "../support/orbits.ts";

const between = (min, max) => fc.double({ min, max, noNaN: true });

describe("Keplerian elements", () => {
  it("match example 2-5 of Vallado's Fundamentals of Astrodynamics", () => {
    const position = new Vector3D(6524.834e3, 6862.875e3, 6448.296e3);
    const { semiMajorAxis, eccentricity, ...angles } = cartesianToKeplerian({
      position,
      velocity: new Vector3D(4901.327, 5533.756, -1976.341),
    });
    expectClose(semiMajorAxis, 36127.343e3, 10);
    expectClose(eccentricity, 0.832853, 1e-6);
    expectClose(
      Object.values(angles).map((angle) => (angle * 180) / Math.PI),
      [87.87, 227.898, 53.38, 92.335],
      0.01,
    );
  });

  it("round-trip, for circular and equatorial orbits too", () => {
    const angle = between(0, 6.28);
    const elements = fc.record({
      semiMajorAxis: between(7e6, 5e7),
      eccentricity: fc.oneof(fc.constant(0), between(0, 0.9)),
      inclination: fc.oneof(fc.constantFrom(0, Math.PI), between(0, Math.PI)),
      ascendingNode: angle,
      perigeeArgument: angle,
      trueAnomaly: angle,
    });
    const property = fc.property(elements, (given) => {
      const pv = keplerianToCartesian(given);
      const back = keplerianToCartesian(cartesianToKeplerian(pv));
      expectClose(back.position, pv.position, 1e-4);
      expectClose(back.velocity, pv.velocity, 1e-8);
    });
    fc.assert(property, { seed: 1 });
  });

  it("refuse an ellipse with the eccentricity of a hyperbola", () => {
    expectError(() => orbitState({ eccentricity: 1.2 }), "INVALID_ARGUMENT", /semiMajorAxis/);
  });
});

describe("a state", () => {
  it("moves by Kepler's equation on ellipses", () => {
    const property = fc.property(between(0, 0.97), between(-60, 60), (eccentricity, anomaly) => {
      const start = orbitState({ semiMajorAxis: 2e7, eccentricity, trueAnomaly: 0 });
      const time = ((anomaly - eccentricity * Math.sin(anomaly)) * periodOf(2e7)) / (2 * Math.PI);
      const trueAnomaly = Math.atan2(
        Math.sqrt(1 - eccentricity ** 2) * Math.sin(anomaly),
        Math.cos(anomaly) - eccentricity,
      );
      expectClose(
        start.shiftedBy(time).position,
        orbitState({ semiMajorAxis: 2e7, eccentricity, trueAnomaly }).position,
        0.01,
      );
    });
    fc.assert(property, { seed: 2 });
  });

  it("moves by the hyperbolic equation on open orbits", () => {
    const start = orbitState({ semiMajorAxis: -1e7, eccentricity: 2, trueAnomaly: 0 });
    for (const anomaly of [-6, 0.001, 3]) {
      const time = (2 * Math.sinh(anomaly) - anomaly) * Math.sqrt(1e21 / EARTH_MU);
      expectClose(start.shiftedBy(time).position.getNorm(), 1e7 * (2 * Math.cosh(anomaly) - 1), 1e-3);
    }
  });

  it("refuses a rotating frame, a mass of zero and an array for a vector", () => {
    const state = orbitState();
    expectError(
      () => new SpacecraftState({ ...state, frame: DataContext.DEFAULT.itrf }),
      "INVALID_ARGUMENT",
      /inertial/,
    );
    expectError(() => new SpacecraftState({ ...state, mass: 0 }), "INVALID_ARGUMENT", /mass/);
    expectError(() => new SpacecraftState({ ...state, position: [1, 2, 3] }), "INVALID_ARGUMENT", /position/);
  });
});

describe("attitude", () => {
  const state = new SpacecraftState({
    date: EPOCH,
    position: new Vector3D(0, 7e6, 0),
    velocity: new Vector3D(0, 3000, 4000),
  });
  const axesOf = (attitude) =>
    Object.values(new SpacecraftState({ ...state, attitude }).getAttitudeAxes()).flatMap((axis) => axis.toArray());

  it.each([
    ["QSW", [0, 1, 0, 0, 0, 1, 1, 0, 0]],
    ["LVLH", [0, 1, 0, 0, 0, 1, 1, 0, 0]],
    ["TNW", [0, 0.6, 0.8, 0, -0.8, 0.6, 1, 0, 0]],
    ["LVLH_CCSDS", [0, 0, 1, -1, 0, 0, 0, -1, 0]],
  ])("follows %s", (type, axes) => expectClose(axesOf(new LocalOrbitalAttitude(type)), axes, 1e-15));

  it("holds turned inertial axes", () => {
    expectClose(
      axesOf(new InertialAttitude(Rotation.about(Vector3D.PLUS_K, Math.PI / 2))),
      [0, 1, 0, -1, 0, 0, 0, 0, 1],
      1e-15,
    );
  });

  it("steers yaw with z to the Earth, y across the Sun, and x on the Sun's side", () => {
    const { x, y, z } = new SpacecraftState({ ...state, attitude: new YawSteeringAttitude(SUN) }).getAttitudeAxes();
    const toSun = SUN.getPosition(EPOCH, state.frame).subtract(state.position).normalize();
    expectClose(z, [0, -1, 0], 1e-15);
    expectClose(y.dotProduct(toSun), 0, 1e-15);
    expect(x.dotProduct(toSun)).toBeGreaterThan(0);
    expectClose(x.crossProduct(y), z, 1e-15);
  });
});
