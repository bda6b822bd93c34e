import { BatchLSEstimator, KFKey, KFState } from "gnsskit/estimation";
import { GravityField } from "gnsskit/forces";
import { DataContext, Frame, Transform } from "gnsskit/frames";
import { Gradient, Rotation, Vector3D } from "gnsskit/math";
import { Bias, ObservableSatellite, Position, PV, Range } from "gnsskit/measurements";
import { SpacecraftState } from "gnsskit/orbits";
import { ParameterDriver } from "gnsskit/parameters";
import { NumericalPropagator } from "gnsskit/propagation";
import { AbsoluteDate, GNSSDate, TimeOffset, TimeScales, TimeSpanMap } from "gnsskit/time";
import { expect, it } from "vitest";
import { expectError } from "../support/expect.ts";
import { libraryValues } from "./frozen-values.ts";
import { canonical, expectDifferent, expectMerged, expectSame, hash } from "./support.ts";

const date = AbsoluteDate.parse("2020-06-25T12:00:00 TAI");

it("uses no class name or field layout of the library's value types", () => {
  expect(canonical(libraryValues())).not.toContain('class "');
});

it("hashes dates by their exact instant", () => {
  expect(canonical(date.shiftedBy(0.5))).toBe('AbsoluteDate("2020-06-25T12:00:00.5 TAI")');
  expect(canonical([new TimeOffset(-0.25), new TimeOffset(100)])).toBe('Array[TimeOffset("-0.25"),TimeOffset("100")]');
  expectSame(date, AbsoluteDate.parse("2020-06-25T11:59:23Z"));
  expectDifferent(date, date.shiftedBy(1e-15), { significantDigits: 3 });
  expectDifferent(new GNSSDate(date, "GPS"), new GNSSDate(date, "QZSS"));
  expectMerged(date, date.shiftedBy(9e-7), { truncateDatetime: "microsecond" });
  const utc = (text) => AbsoluteDate.parse(`${text}Z`);
  expectMerged(utc("2016-12-31T00:00:00"), utc("2016-12-31T23:59:60.5"), { truncateDatetime: "day" });
  expectDifferent(utc("2016-12-31T23:59:60.5"), utc("2017-01-01T00:00:00"), { truncateDatetime: "day" });
});

it("keeps vectors, derivatives, rotations and spans in order", () => {
  expectDifferent(new Vector3D(1, 2, 3), new Vector3D(3, 2, 1));
  expectDifferent(new Vector3D(1, 2, 3), { x: 1, y: 2, z: 3 });
  expectDifferent(new Gradient(1, [0, 1]), new Gradient(1, [1, 0]));
  expectSame(new Gradient(1, [1]), new Gradient(1, [1, 0]));
  expectDifferent(Rotation.IDENTITY, libraryValues().Rotation);
  const spans = (first, second) => {
    const map = new TimeSpanMap(first);
    map.addValidAfter(second, date);
    return map;
  };
  expectDifferent(spans(1, 2), spans(2, 1));
});

it("sees every setting of a driver, and none of its observers", () => {
  const driver = new ParameterDriver("cr", 1);
  const seen = new Set([hash(driver)]);
  driver.addObserver({ valueChanged() {} });
  expect(seen).toContain(hash(driver));
  const settings = {
    Name: "cd",
    Value: 2,
    ReferenceValue: 3,
    ReferenceDate: date,
    Scale: 4,
    MinValue: 0,
    MaxValue: 9,
    Selected: true,
  };
  for (const [name, value] of Object.entries(settings)) {
    driver[`set${name}`](value);
    seen.add(hash(driver));
  }
  expect(seen.size).toBe(9);
});

it("ignores caches", () => {
  const [field, context] = [GravityField.egm96(4), new DataContext()];
  const before = hash([field, context, context.itrf]);
  field.acceleration(new Vector3D(7e6, 0, 0));
  context.itrf.getTransformTo(Frame.GCRF, date);
  expect(hash([field, context, context.itrf])).toBe(before);
  expectDifferent(field, GravityField.egm96(4, 3));
});

it("hashes scales and the library's frames by name, and a user's frame by its transform", () => {
  expectSame(new TimeScales().utc, TimeScales.DEFAULT.utc);
  expectSame(libraryValues().DataContext.timeScales.ut1, TimeScales.DEFAULT.ut1);
  expectDifferent(TimeScales.DEFAULT.gps, TimeScales.DEFAULT.gst);
  const frame = (transform) => new Frame(Frame.GCRF, transform, "EME2000", true);
  expectDifferent(frame(Transform.IDENTITY), frame(libraryValues().Transform));
  expectError(() => hash(frame(() => Transform.IDENTITY)), "UNHASHABLE", /root\.transform/);
});

it("does not take a user's subclass for its base", () => {
  class Labelled extends Vector3D {
    label = "a";
  }
  expectMerged(new Labelled(1, 2, 3), new Vector3D(1, 2, 3), { ignoreTypeSubclasses: true });
  expect(canonical(new Labelled(1, 2, 3))).toContain("label");
});

it("sees states, measurements and their estimates", () => {
  const { SpacecraftState: state, measurements } = libraryValues();
  const satellite = new ObservableSatellite();
  expectDifferent(state, new SpacecraftState({ ...state, mass: 999 }));
  const range = (twoWay) => new Range(measurements[1].getStation(), twoWay, state.date, 1e6, 1, 1, satellite);
  expectDifferent(range(true), range(false));
  const position = (frame) => new Position(state.date, state.position, 1, 1, satellite, frame);
  expectDifferent(position(Frame.GCRF), position(DataContext.DEFAULT.itrf));
  const biased = range(true);
  expectSame(biased.estimate(0, 0, [state]), range(true).estimate(0, 0, [state]));
  biased.addModifier(new Bias([new ParameterDriver("bias", 1e-3)]));
  expectDifferent(biased.estimate(0, 0, [state]), range(true).estimate(0, 0, [state]));
  const solve = (sigma) => {
    const estimator = new BatchLSEstimator(new NumericalPropagator(state));
    estimator.addMeasurement(new PV(state.date, state.position, state.velocity, sigma, 1, 1, satellite));
    return estimator.estimate();
  };
  expectSame(solve(1), solve(1));
  expectDifferent(solve(1), solve(2));
  expect(canonical(solve(1))).not.toContain('class "');
});

it("sees a filter's estimate and dynamics, however it came by them", () => {
  const { KFState: filter, KFKey: key } = libraryValues();
  expectSame(key, new KFKey({ ...key.toJSON(), comment: "first arc" }));
  expectSame(filter, filter.clone());
  expectSame(filter, KFState.deserialize(filter.serialize()));
  for (const change of [
    (copy) => copy.setKFValue(key, 9),
    (copy) => copy.stateTransition(filter.time.shiftedBy(1)),
    (copy) => copy.addKFState({ type: "TROP" }, { x: 2, P: 1 }),
    (copy) => copy.setExponentialNoise(key, { value: 1, tau: 5 }),
  ]) {
    const copy = filter.clone();
    change(copy);
    expectDifferent(filter, copy);
  }
});
