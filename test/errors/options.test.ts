import * as kit from "gnsskit";
import { DeepHash, UnitTestBaseliner } from "gnsskit/baseline";
import { describe, expect, it } from "vitest";
import { expectError } from "../support/expect.ts";

const date = kit.AbsoluteDate.parse("2020-06-25T12:00 GPS");
const { earth, gcrf } = kit.DataContext.DEFAULT;
const { PLUS_I } = kit.Vector3D;
const site = kit.GeodeticPoint.fromDegrees(48, 11, 500);
const orbit = { date, position: new kit.Vector3D(7e6, 0, 0), velocity: new kit.Vector3D(0, 7500, 0) };
const propagator = () => new kit.NumericalPropagator(new kit.SpacecraftState(orbit));
const niell = new kit.NiellMappingFunctionModel();
const readers = Object.entries(kit).filter(([name]) => /^read(?!Positioning)|^(inspectFile|detectFormat)$/.test(name));

const calls = {
  TimeScales: (options) => new kit.TimeScales(options),
  DataContext: (options) => new kit.DataContext(options),
  SpacecraftState: (options) => new kit.SpacecraftState({ ...orbit, ...options }),
  DateDetector: (options) => new kit.DateDetector(date, options),
  EclipseDetector: (options) => new kit.EclipseDetector(kit.SUN, options),
  TabulatedClock: (options) => new kit.TabulatedClock([date], [0], options),
  TabulatedEphemeris: (options) => new kit.TabulatedEphemeris([orbit], gcrf, options),
  EstimatedModel: (options) => new kit.EstimatedModel(niell, 2.4, options),
  EstimatedTroposphericModel: (options) => new kit.EstimatedTroposphericModel(niell, 2.4, options),
  SsrVtecStreamModel: (options) => new kit.SsrVtecStreamModel(earth, [], options),
  pathDelay: (options) => kit.pathDelay(site, date, 0, 1, "L1", options),
  GravityField: (options) => new kit.GravityField({ mu: 4e14, radius: 6e6, degree: 2, terms: [], ...options }),
  AttitudeRotationModel: (options) => new kit.AttitudeRotationModel(new kit.InertialAttitude(), options),
  ConstantThrustManeuver: (options) => new kit.ConstantThrustManeuver(date, 60, 1, 300, PLUS_I, options),
  ImpulseManeuver: (options) => new kit.ImpulseManeuver(new kit.DateDetector(date), PLUS_I, 300, options),
  NumericalPropagator: (options) => new kit.NumericalPropagator(new kit.SpacecraftState(orbit), options),
  getEphemeris: (options) => propagator().getEphemeris(date, date.shiftedBy(60), options),
  TroposphericDelayModifier: (options) => new kit.TroposphericDelayModifier(new kit.SaastamoinenModel(), options),
  IonosphericDelayModifier: (options) =>
    new kit.IonosphericDelayModifier(new kit.EstimatedIonosphericModel(10), "L1", options),
  AntennaOffsetModifier: (options) => new kit.AntennaOffsetModifier({ receiver: PLUS_I, ...options }),
  simulateMeasurements: (options) => kit.simulateMeasurements(propagator(), [], { start: date, end: date, ...options }),
  BatchLSEstimator: (options) => new kit.BatchLSEstimator(propagator(), options),
  SequentialEstimator: (options) => new kit.SequentialEstimator(propagator(), options),
  KFState: (options) => new kit.KFState(options),
  RtcmDecoder: (options) => new kit.RtcmDecoder(options),
  ...Object.fromEntries(readers.map(([name, read]) => [name, (options) => read("", options)])),
  fitOrbits: (options) => kit.fitOrbits(undefined, options),
  laserMeasurements: (options) => kit.laserMeasurements([], undefined, options),
  fitLaserRanges: (options) => kit.fitLaserRanges([], undefined, undefined, options),
  readPositioningFiles: (options) => kit.readPositioningFiles([], options),
  solvePosition: (options) =>
    kit.solvePosition({ observations: { records: () => [] }, orbits: { satellites: new Map() } }, options),
  DeepHash: (options) => new DeepHash(1, options),
  UnitTestBaseliner: (options) => new UnitTestBaseliner(options),
};

describe("options", () => {
  it.each(Object.keys(calls))("of %s refuse an unknown name", (name) => {
    expectError(() => calls[name]({ misspelt: 1 }), "INVALID_ARGUMENT", /unknown name "misspelt"/);
  });

  it("give the right spelling of a name that differs in case or underscores", () => {
    expectError(() => calls.NumericalPropagator({ max_step: 60 }), "INVALID_ARGUMENT", /write maxStep$/);
    expectError(() => calls.DataContext({ subdaily: true }), "INVALID_ARGUMENT", /write subDaily$/);
  });

  it("are not mistaken for a value given without its name", () => {
    expectError(
      () => calls.TimeScales(kit.LeapSecondTable.BUILT_IN),
      "INVALID_ARGUMENT",
      /leapSeconds.*LeapSecondTable/,
    );
  });

  it("may be the result of a reader", () => {
    const file = { leapSeconds: kit.LeapSecondTable.BUILT_IN, warnings: [] };
    expect(calls.TimeScales(file).leapSeconds).toBe(file.leapSeconds);
    expect(calls.DataContext(file).timeScales.leapSeconds).toBe(file.leapSeconds);
  });
});
