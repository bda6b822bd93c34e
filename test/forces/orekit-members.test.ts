// The small members that code ported from Orekit expects of every force and time-span model.

import { SUN } from "gnsskit/bodies";
import {
  BasicConstantThrustPropulsionModel,
  ConstantThrustManeuver,
  DateBasedManeuverTriggers,
  IsotropicRadiationSingleCoefficient,
  KnockeRediffusedForceModel,
  Maneuver,
  PolynomialAccelerationModel,
  TimeSpanParametricAcceleration,
} from "gnsskit/forces";
import { gradientField, STANDARD_GRAVITY, Vector3D } from "gnsskit/math";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";

const date = AbsoluteDate.parse("2024-03-20T06:00:00Z");
const triggers = new DateBasedManeuverTriggers(date, 60);
const engine = new BasicConstantThrustPropulsionModel(20, 300, Vector3D.PLUS_I);
const maneuver = new Maneuver(null, triggers, engine);
const [early, late] = ["early", "late"].map((prefix) => new PolynomialAccelerationModel(prefix, date, 0));
const spans = new TimeSpanParametricAcceleration(Vector3D.PLUS_I, true, early);
spans.addAccelerationModelValidAfter(late, date);
const knocke = new KnockeRediffusedForceModel(SUN, new IsotropicRadiationSingleCoefficient(10, 1.2));

describe.each([
  ["a maneuver", maneuver, 6, 2],
  ["a time-span acceleration", spans, 2, 1],
  ["Earth radiation", knocke, 1, 0],
])("%s", (_name, force, drivers, detectors) => {
  it("lists its drivers, plain and over a field", () => {
    expect(force.getNbParametersDriversValue()).toBe(drivers);
    expect(force.getParametersAllValues(gradientField).map(({ value }) => value)).toEqual(force.getParameters(date));
    expect(force.isSupported(force.getParametersDrivers()[0].getName())).toBe(true);
    expectError(() => force.complainIfNotSupported("drag"), "UNKNOWN_PARAMETER", /drag/);
  });

  it("lists its events, plain and over a field", () => {
    expect(force.getEventDetectors()).toHaveLength(detectors);
    expect(force.getFieldEventDetectors(gradientField)).toHaveLength(detectors);
    expect(force.getDateDetector(date).getEventDate()).toEqual(date);
    expect(force.getFieldDateDetector(gradientField, date).getEventDate()).toEqual(date);
    expect(force.dependsOnAttitudeRate()).toBe(false);
  });
});

it("gives a maneuver's parts", () => {
  expect(maneuver.getPropulsionModel()).toBe(engine);
  expect(maneuver.getManeuverTriggers()).toBe(triggers);
  const burn = new ConstantThrustManeuver(date, 60, 20, 300, Vector3D.PLUS_I);
  expectClose(burn.getFlowRateDriver().getValue(), -20 / (300 * STANDARD_GRAVITY), 1e-17);
  expect(burn.getManeuverTriggers().getDurationDriver().getValue()).toBe(60);
});

it("gives the spans on both sides of a transition", () => {
  const [transition] = spans.getTransitions();
  expect(transition.getSpanBefore().getData()).toBe(early);
  expect(transition.getSpanAfter().getData()).toBe(late);
});
