import { MOON, SUN } from "gnsskit/bodies";
import { GnssKitError } from "gnsskit/errors";
import {
  ForceModel,
  GravityField,
  HarmonicGravity,
  IsotropicRadiationSingleCoefficient,
  SolarRadiationPressure,
  ThirdBodyAttraction,
} from "gnsskit/forces";
import { DataContext, GeodeticPoint, TopocentricFrame } from "gnsskit/frames";
import { EARTH_MU, Vector3D } from "gnsskit/math";
import {
  ApsideDetector,
  cartesianToKeplerian,
  DateDetector,
  EclipseDetector,
  ElevationDetector,
  NodeDetector,
  SpacecraftState,
} from "gnsskit/orbits";
import { ParameterDriver } from "gnsskit/parameters";
import { NumericalPropagator } from "gnsskit/propagation";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";
import { at, componentsOf, EPOCH, orbitState, periodOf } from "../support/orbits.ts";
import { expectPartials } from "./partials.ts";

const sunlight = () => new SolarRadiationPressure(SUN, new IsotropicRadiationSingleCoefficient(20, 1.4));
const perturbed = () => [new HarmonicGravity(GravityField.egm96(4)), new ThirdBodyAttraction(MOON), sunlight()];

describe("motion", () => {
  it.each([
    [7.178e6, 0.01],
    [2.656e7, 0.7],
  ])("follows Kepler within 0.3 mm for a day each way, at a = %d and e = %d", (semiMajorAxis, eccentricity) => {
    const start = orbitState({ semiMajorAxis, eccentricity });
    const ephemeris = new NumericalPropagator(start).getEphemeris(at(-86_400), at(86_400));
    for (let t = -86_400; t <= 86_400; t += 1234)
      expectClose(ephemeris.getState(at(t)).position, start.shiftedBy(t).position, 3e-4);
  });

  it("turns the node at the rate that J2 gives", () => {
    const field = GravityField.egm96(2, 0);
    const start = orbitState({ eccentricity: 0.001 });
    const span = 30 * periodOf(7.178e6);
    const end = new NumericalPropagator(start, { forces: [new HarmonicGravity(field)] }).propagate(at(span));
    const rate = -1.5 * 1.0826267e-3 * (field.radius / 7.178e6) ** 2 * Math.cos((55 * Math.PI) / 180);
    expectClose((cartesianToKeplerian(end).ascendingNode - 0.2) / (60 * Math.PI * rate), 1, 0.01);
    expect(end.mu).toBe(field.mu);
  });

  it("does not depend, to the bit, on the dates asked for or on observers", () => {
    const propagator = new NumericalPropagator(orbitState(), { forces: perturbed() });
    const ephemeris = propagator.getEphemeris(at(-7000), at(9000));
    propagator.addEventDetector(new NodeDetector());
    propagator.addEventDetector(new DateDetector(at(100)));
    for (const t of [8999.5, -6999, 0, 0.001, 1800, 4321, -3000]) {
      expect(componentsOf(propagator.propagate(at(t)))).toEqual(componentsOf(ephemeris.getState(at(t))));
    }
    expect(propagator.getInitialState().date).toBe(EPOCH);
  });

  it("reports the perturbing acceleration with each state", () => {
    const gravity = new HarmonicGravity(GravityField.egm96(4));
    const state = new NumericalPropagator(orbitState(), { forces: [gravity] }).propagate(at(777));
    expectClose(state.perturbation, gravity.acceleration(state), 1e-9);
  });

  it("gives partials that match differences of whole propagations, through an eclipse", () => {
    const forces = perturbed();
    expectPartials(orbitState(), forces, 7000, forces[2].getParametersDrivers());
    expectPartials(orbitState(), forces, -3000, forces[2].getParametersDrivers());
  });

  it("differentiates a user's force that gives plain numbers only", () => {
    class Drag extends ForceModel {
      driver = new ParameterDriver("ballistic", 2e-10, 1e-11, 0);
      getParametersDrivers = () => [this.driver];
      acceleration = ({ velocity, mass }, [k]) => velocity.scalarMultiply((-k * velocity.getNorm()) / mass);
      massRate = (_, [k]) => -1e6 * k;
    }
    const drag = new Drag();
    expectPartials(orbitState(), [drag], 5000, [drag.driver]);
  });
});

describe("events", () => {
  const record = (start, end, detectorOf) => {
    const events = [];
    const handler = (state, increasing) => void events.push({ t: state.date.durationFrom(EPOCH), increasing, state });
    new NumericalPropagator(start, { detectors: [detectorOf({ handler })] }).propagate(at(end));
    return events;
  };
  const period = periodOf(7.178e6);

  it.each([1, -1])("finds apsides half a period apart, with their direction in time, going %d", (sense) => {
    const start = orbitState({ trueAnomaly: 0 }).shiftedBy(100);
    const events = record(
      new SpacecraftState({ ...start, date: EPOCH }),
      sense * 1.2 * period,
      (options) => new ApsideDetector(options),
    );
    const halves = sense > 0 ? [1, 2] : [0, -1, -2];
    expectClose(
      events.map(({ t }) => t),
      halves.map((k) => (k * period) / 2 - 100),
      1e-5,
    );
    expect(events.map(({ increasing }) => increasing)).toEqual(halves.map((k) => k % 2 === 0));
  });

  it("keeps to one direction, stops when told, and does not find that event again", () => {
    const circular = orbitState({ eccentricity: 0, perigeeArgument: 0, trueAnomaly: 1 });
    const detectors = [new NodeDetector(undefined, { direction: "increasing", handler: () => "stop" })];
    const propagator = new NumericalPropagator(circular, { detectors });
    for (const turn of [1, 2]) {
      const stopped = propagator.propagate(at(1e5));
      expectClose(stopped.date.durationFrom(EPOCH), period * (turn - 1 / (2 * Math.PI)), 1e-6);
      propagator.resetInitialState(stopped);
    }
    expectError(() => propagator.getEphemeris(at(9e4), at(1e5)), "PROPAGATION_FAILED", /stopped/);
  });

  it("counts a dated event once, whether it lies at the start or at the end", () => {
    const count = (date, end) => record(orbitState(), end, (options) => new DateDetector(at(date), options)).length;
    expect([count(50, 50), count(0, 50), count(50, 49), count(0, -50), count(-50, -50)]).toEqual([1, 0, 0, 1, 0]);
  });

  it("times umbra and penumbra as the cones of a fixed Sun do", () => {
    const sun = { getPosition: () => new Vector3D(1.496e11, 0, 0) };
    const start = orbitState({
      semiMajorAxis: 2.656e7,
      eccentricity: 0,
      ascendingNode: 0,
      perigeeArgument: 0,
      trueAnomaly: 0,
    });
    for (const [shadow, sign] of [
      ["umbra", -1],
      ["penumbra", 1],
    ]) {
      const half = Math.asin(6378137 / 2.656e7) + Math.asin((sign * 6.957e8 + 6378137) / 1.496e11);
      const events = record(start, 40_000, (options) => new EclipseDetector(sun, { ...options, shadow }));
      const expected = [Math.PI - half, Math.PI + half].map((angle) => (angle * periodOf(2.656e7)) / (2 * Math.PI));
      expectClose(
        events.map(({ t }) => t),
        expected,
        1e-4,
      );
    }
  });

  it("finds every rise and set that sampling finds", () => {
    const site = new TopocentricFrame(DataContext.DEFAULT.earth, GeodeticPoint.fromDegrees(45, 10, 0));
    const start = orbitState();
    const elevation = (state) => site.getElevation(state.position, state.frame, state.date);
    const events = record(start, 86_400, (options) => new ElevationDetector(site, 0.1, options));
    const visible = Array.from({ length: 4321 }, (_, i) => elevation(start.shiftedBy(20 * i)) > 0.1);
    expect(events.length).toBe(visible.filter((seen, i) => i > 0 && seen !== visible[i - 1]).length);
    expect(events.length).toBeGreaterThan(5);
    for (const { state } of events) expectClose(elevation(state), 0.1, 1e-9);
  });
});

describe("limits", () => {
  it("reaches a target at the very end of a force's data, and gives that force's error past it", () => {
    class Tabulated extends ForceModel {
      acceleration({ date }) {
        if (date.isAfter(at(500))) throw new GnssKitError("OUT_OF_RANGE", "the table ends");
        return Vector3D.ZERO;
      }
    }
    const propagator = new NumericalPropagator(orbitState(), { forces: [new Tabulated()] });
    expectClose(propagator.propagate(at(500)).position, orbitState().shiftedBy(500).position, 1e-5);
    expectError(() => propagator.propagate(at(501)), "OUT_OF_RANGE", /the table ends/);
  });

  it("says where an orbit falls into the Earth, and guesses at kilometres", () => {
    const forces = [new HarmonicGravity(GravityField.egm96(2))];
    const falling = new SpacecraftState({ ...orbitState(), velocity: new Vector3D(0, 100, 0) });
    expectError(
      () => new NumericalPropagator(falling, { forces }).propagate(at(3000)),
      "PROPAGATION_FAILED",
      /from the centre/,
    );
    const small = new SpacecraftState({
      date: EPOCH,
      position: new Vector3D(7000, 0, 0),
      velocity: new Vector3D(0, 7.5, 0),
    });
    expectError(() => new NumericalPropagator(small, { forces }).propagate(at(1)), "INVALID_ARGUMENT", /km/);
  });

  it("refuses dates outside an ephemeris, missing derivatives, a force added twice, and two drivers of one name", () => {
    const forces = [sunlight(), sunlight()];
    const propagator = new NumericalPropagator(orbitState({}, { mu: EARTH_MU }), { forces });
    const ephemeris = propagator.getEphemeris(at(10), at(20));
    expectError(() => ephemeris.getState(at(21)), "OUT_OF_RANGE");
    expectError(() => ephemeris.getPartials(at(15)), "INVALID_STATE", /partials: true/);
    expectError(() => propagator.addForceModel(forces[0]), "INVALID_ARGUMENT", /already/);
    for (const driver of propagator.getParametersDrivers()) driver.setSelected(true);
    expectError(() => propagator.propagateWithPartials(at(1)), "DUPLICATE_PARAMETER", /force 1.*force 2/);
  });
});
