import { SUN } from "gnsskit/bodies";
import {
  AttitudeRotationModel,
  BasicConstantThrustPropulsionModel,
  ConstantThrustManeuver,
  DateBasedManeuverTriggers,
  EventBasedManeuverTriggers,
  ImpulseManeuver,
  IsotropicRadiationSingleCoefficient,
  Maneuver,
  ProfileThrustPropulsionModel,
  ScaledConstantThrustPropulsionModel,
  SolarRadiationPressure,
} from "gnsskit/forces";
import { EARTH_MU, gradientField, STANDARD_GRAVITY, Vector3D } from "gnsskit/math";
import {
  ApsideDetector,
  cartesianToKeplerian,
  DateDetector,
  FieldSpacecraftState,
  InertialAttitude,
  LocalOrbitalAttitude,
  NodeDetector,
  SpacecraftState,
} from "gnsskit/orbits";
import { NumericalPropagator } from "gnsskit/propagation";
import { describe, expect, it } from "vitest";
import { expectPartials } from "../propagation/partials.ts";
import { expectClose, expectError } from "../support/expect.ts";
import { at, componentsOf, EPOCH, orbitState, periodOf } from "../support/orbits.ts";

const EXHAUST = 300 * STANDARD_GRAVITY;
const tnw = new LocalOrbitalAttitude("TNW");
const slanted = new Vector3D(2, -3, 6);
const burn = (options) =>
  new ConstantThrustManeuver(at(1000), 600, 100, 300, slanted, { attitudeOverride: tnw, ...options });
const propagate = (state, forces, t) => new NumericalPropagator(state, { forces }).propagate(at(t));
/** So far from any mass that only the engine acts. */
const adrift = new SpacecraftState({
  date: EPOCH,
  position: new Vector3D(1e7, 0, 0),
  velocity: Vector3D.ZERO,
  mu: 1e-3,
});
const nodeToApogee = () =>
  new EventBasedManeuverTriggers(new ApsideDetector({ direction: "decreasing" }), new NodeDetector());

describe("a finite burn", () => {
  it("obeys the rocket equation", () => {
    const end = propagate(adrift, [new ConstantThrustManeuver(at(10), 3000, 500, 300, Vector3D.PLUS_J)], 4000);
    expectClose(end.mass, 1000 - (500 * 3000) / EXHAUST, 1e-10);
    expectClose(end.velocity, [0, EXHAUST * Math.log(1000 / end.mass), 0], 1e-8);
  });

  it.each([
    ["NONE", 0],
    ["ONE_NORM", 11 / 7],
    ["TWO_NORM", 1],
    ["INF_NORM", 6 / 7],
  ])("uses mass by the cost %s", (costType, share) => {
    const maneuver = burn({ costType });
    expect(maneuver.getControl3DVectorCostType()).toBe(costType);
    expectClose(propagate(orbitState(), [maneuver], 2000).mass, 1000 - (share * 100 * 600) / EXHAUST, 1e-10);
  });

  it("follows a polynomial profile, within its triggers", () => {
    const segments = [
      { start: at(200), end: at(400), coefficients: [new Vector3D(0, 0, 50)] },
      { start: at(0), end: at(100), coefficients: [Vector3D.ZERO, Vector3D.ZERO, new Vector3D(0, 0, 0.03)] },
    ];
    const maneuver = new Maneuver(
      null,
      new DateBasedManeuverTriggers(at(300), -300),
      new ProfileThrustPropulsionModel(segments, 300),
    );
    const end = propagate(adrift, [maneuver], 500);
    expectClose(end.mass, 1000 - (0.01 * 100 ** 3 + 50 * 100) / EXHAUST, 1e-10);
    expectClose(end.velocity.z, EXHAUST * Math.log(1000 / end.mass), 1e-9);
    expectError(
      () => new ProfileThrustPropulsionModel([...segments, { ...segments[0], start: at(50) }], 300),
      "INVALID_ARGUMENT",
    );
  });

  it("fails by name when it burns all the mass", () => {
    expectError(
      () => propagate(adrift, [new ConstantThrustManeuver(EPOCH, 1e4, 1000, 300, slanted)], 1e4),
      "PROPAGATION_FAILED",
      /mass/,
    );
  });

  it("lists its drivers as propulsion, triggers, attitude, and splits their values", () => {
    const attitude = new AttitudeRotationModel(new InertialAttitude(), { yaw: Math.PI / 2, pitch: Math.PI / 6 });
    const triggers = new DateBasedManeuverTriggers(at(-1), 9, "raise");
    const maneuver = new Maneuver(
      attitude,
      triggers,
      new BasicConstantThrustPropulsionModel(2000, 300, Vector3D.PLUS_I),
    );
    const names = maneuver.getParametersDrivers().map((driver) => driver.getName());
    expect(maneuver.getPropulsionModelParameters(names)).toEqual(["thrust", "flow rate"]);
    expect(maneuver.getManeuverTriggersParameters(names)).toEqual([
      "raise start",
      "raise stop",
      "raise median",
      "raise duration",
    ]);
    expect(maneuver.getAttitudeModelParameters(names)).toEqual(["roll", "pitch", "yaw"]);
    expect([maneuver.getName(), maneuver.getAttitudeOverride(), maneuver.getManeuverTriggers()]).toEqual([
      "raise",
      attitude,
      triggers,
    ]);
    for (const state of [orbitState(), FieldSpacecraftState.constant(gradientField, orbitState())]) {
      const seen = [];
      maneuver.addContribution(state, {
        addNonKeplerianAcceleration: (vector) => seen.push(...vector.toVector3D().toArray()),
        addMassDerivative: (rate) => seen.push(state.field.value(rate)),
      });
      expectClose(seen, [0, Math.sqrt(3), -1, -2000 / EXHAUST], 1e-15);
    }
  });
});

describe("dated triggers", () => {
  const valuesAfter = (selected, name, change) => {
    const triggers = new DateBasedManeuverTriggers(EPOCH, 100);
    for (const other of selected) triggers.getParameterDriver(other).setSelected(true);
    const driver = triggers.getParameterDriver(name);
    driver.setValue(driver.getValue() + change);
    return triggers.getParameters();
  };

  it("keep start, stop, median and duration consistent, holding the other selected one", () => {
    expect(valuesAfter([], "start", 10)).toEqual([10, 0, 5, 90]);
    expect(valuesAfter([], "median", 10)).toEqual([10, 10, 10, 100]);
    expect(valuesAfter([], "duration", 10)).toEqual([-5, 5, 0, 110]);
    expect(valuesAfter(["start", "duration"], "start", 10)).toEqual([10, 10, 10, 100]);
    expect(valuesAfter(["start", "duration"], "duration", 10)).toEqual([0, 10, 5, 110]);
  });

  it("stay consistent when a change meets the bound of another", () => {
    const triggers = new DateBasedManeuverTriggers(EPOCH, 100);
    triggers.getStartDriver().setMinValue(-2);
    triggers.getDurationDriver().setValue(110);
    expect(triggers.getParameters()).toEqual([-2, 2, 0, 104]);
  });

  it("refuse three selected drivers", () => {
    const maneuver = burn();
    for (const name of ["start", "stop", "median"]) maneuver.getParameterDriver(name).setSelected(true);
    expectError(() => propagate(orbitState(), [maneuver], 10), "UNOBSERVABLE", /at most two/);
  });
});

describe("going back and starting over", () => {
  const MANEUVERS = [
    ["dates", () => burn()],
    ["events", () => new Maneuver(tnw, nodeToApogee(), new BasicConstantThrustPropulsionModel(2, 300, slanted))],
    ["a dated impulse", () => new ImpulseManeuver(new DateDetector(at(1300)), slanted, 300, { attitudeOverride: tnw })],
    ["an impulse at a node", () => new ImpulseManeuver(new NodeDetector(), slanted, 300, { attitudeOverride: tnw })],
  ];

  it.each(MANEUVERS)("restores state and mass through %s", (_, make) => {
    const forces = [make()];
    const end = propagate(orbitState(), forces, 5900);
    expect(end.mass).toBeLessThan(999);
    expectClose(componentsOf(propagate(end, forces, 0)), componentsOf(orbitState()), 1e-4);
    expectClose(propagate(end, forces, 0).mass, 1000, 1e-8);
  });

  it.each(MANEUVERS)("gives the same end when restarted before, inside, at the edge of or after %s", (_, make) => {
    const forces = [make()];
    const whole = componentsOf(propagate(orbitState(), forces, 5900));
    for (const t of [500, 1000, 1300, 1600, 4000, 5500]) {
      // The first leg leaves a latched trigger on, or off, for the next run to find.
      expectClose(componentsOf(propagate(propagate(orbitState(), forces, t), forces, 5900)), whole, 1e-4);
      propagate(orbitState(), forces, t);
      expect(componentsOf(propagate(orbitState(), forces, 5900))).toEqual(whole);
    }
  });
});

describe("derivatives", () => {
  it.each([[["start", "stop"]], [["median", "duration"]], [["stop", "duration"]]])(
    "by %j include the effect of the mass on sunlight and on a later burn",
    (names) => {
      const first = burn({ name: "first" });
      const second = new ConstantThrustManeuver(at(1600), 500, 200, 300, Vector3D.PLUS_K);
      const sail = new SolarRadiationPressure(SUN, new IsotropicRadiationSingleCoefficient(1e4, 2));
      const drivers = ["thrust", "flow rate", ...names].map((name) => first.getParameterDriver(`first ${name}`));
      // The burns touch, so the second derivative jumps there, and differences by date need a short step.
      for (const driver of drivers.slice(2)) driver.setScale(0.01);
      expectPartials(orbitState(), [first, second, sail], 4000, drivers);
    },
  );

  it("hold backward, by scale factors and angles", () => {
    const propulsion = new ScaledConstantThrustPropulsionModel(100, 300, slanted);
    const maneuver = new Maneuver(
      new AttitudeRotationModel(tnw),
      new DateBasedManeuverTriggers(at(-2000), 600),
      propulsion,
    );
    expectPartials(
      orbitState(),
      [maneuver],
      -3000,
      maneuver.getParametersDrivers().filter((_, i) => i !== 5 && i !== 6),
    );
  });

  it("move a burn's events with the state", () => {
    const maneuver = new Maneuver(tnw, nodeToApogee(), new BasicConstantThrustPropulsionModel(20, 300, slanted));
    expectPartials(orbitState({ eccentricity: 0.1 }), [maneuver], 5900, maneuver.getParametersDrivers());
  });

  it.each([4000, -4000])("cross dated and node impulses over %d s", (duration) => {
    const dated = new ImpulseManeuver(new DateDetector(at(duration / 4)), slanted, 300, {
      attitudeOverride: tnw,
      name: "dated",
    });
    const node = new ImpulseManeuver(new NodeDetector(undefined, { direction: "both" }), slanted, 300, {
      attitudeOverride: tnw,
    });
    expectPartials(orbitState(), [dated, node], duration, [
      ...dated.getParametersDrivers(),
      ...node.getParametersDrivers(),
    ]);
  });
});

it("makes a Hohmann transfer from two impulses", () => {
  const [low, high] = [7e6, 1.2e7];
  const speed = (radius, axis) => Math.sqrt(EARTH_MU * (2 / radius - 1 / axis));
  const kicks = [speed(low, 9.5e6) - speed(low, low), speed(high, high) - speed(high, 9.5e6)];
  const forces = [100, 100 + periodOf(9.5e6) / 2].map(
    (t, i) =>
      new ImpulseManeuver(new DateDetector(at(t)), new Vector3D(kicks[i], 0, 0), 300, { attitudeOverride: tnw }),
  );
  const end = propagate(orbitState({ semiMajorAxis: low, eccentricity: 0 }), forces, 9000);
  expectClose(cartesianToKeplerian(end).semiMajorAxis, high, 1e-3);
  expectClose(cartesianToKeplerian(end).eccentricity, 0, 1e-10);
  expectClose(end.mass, 1000 * Math.exp(-(kicks[0] + kicks[1]) / EXHAUST), 1e-10);
});
