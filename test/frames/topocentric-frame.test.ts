import fc from "fast-check";
import { DataContext, GeodeticPoint, TopocentricFrame } from "gnsskit/frames";
import { FieldVector3D, Gradient, gradientField, Vector3D } from "gnsskit/math";
import { AbsoluteDate, FieldAbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";

const { earth, gcrf, itrf } = DataContext.DEFAULT;
const date = AbsoluteDate.parse("2020-09-23T02:59:35Z");
const point = new GeodeticPoint(1.383546, -1.623696, 1558.8);
const site = new TopocentricFrame(earth, point, "arctic");
const position = new Vector3D(27419796.10215678, -13779642.02908234, -4665176.185225183);
const velocity = new Vector3D(-2180.5359406377356, 1895.4574188508366, 5823.230039647275);
const between = (min, max) => fc.double({ min, max, noNaN: true });

const observe = (pv, frame, when) => [
  site.getAzimuth(pv.position, frame, when),
  site.getElevation(pv.position, frame, when),
  site.getRange(pv.position, frame, when),
  site.getRangeRate(pv, frame, when),
];

describe("TopocentricFrame", () => {
  it("agrees with Orekit 13.1.7", () => {
    const [azimuth, elevation, range, rangeRate] = observe({ position, velocity }, gcrf, date);
    expectClose([azimuth, elevation], [2.808411664275288, -0.17535978413549932], 1e-9);
    expectClose(range, 31503846.969752684, 1e-3);
    expectClose(rangeRate, -4661.807230479697, 1e-5);
    expect(site.getTrackingCoordinates(position, gcrf, date)).toEqual({ azimuth, elevation, range });
    const seen = earth.toCartesian(site.pointAtDistance(2.3886, 0.2753, 3999032));
    expectClose(seen, [2408404.0966723976, -4286110.833641982, 6791782.967381078], 1e-5);
    const limit = earth.toCartesian(site.computeLimitVisibilityPoint(23690862, 2.3886, 0.2753));
    expectClose(limit, [13009650.435953435, -17567850.210233763, 9131077.528316695], 2e-3);
  });

  it("has x east, y north and z up, and gives back what it was made from", () => {
    const equator = new TopocentricFrame(earth, new GeodeticPoint(0, 0, 10), "equator");
    const directions = ["East", "West", "North", "South", "Zenith", "Nadir"].flatMap((name) =>
      equator[`get${name}`]().toArray(),
    );
    expectClose(directions, [0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 1, 0, 0, -1, 0, 0], 0);
    expectClose(equator.getTransformTo(itrf, date).transformPosition(new Vector3D(1, 2, 3)), [6_378_150, 1, 2], 1e-9);
    expect([site.getName(), site.getPoint(), site.getParentShape(), site.getParent()]).toEqual([
      "arctic",
      point,
      earth,
      itrf,
    ]);
    expect(site.getPoint(gradientField).altitude).toEqual(new Gradient(1558.8));
  });

  it("counts azimuth from north through east, and is never NaN at the zenith or the site", () => {
    const towards = (x, y, z) => site.getTrackingCoordinates(new Vector3D(x, y, z), site, date);
    const quarters = [towards(1e6, 0, 0), towards(0, -1e6, 0), towards(-1e6, 0, 0)];
    expectClose(
      quarters.map(({ azimuth }) => azimuth / Math.PI),
      [0.5, 1, 1.5],
      1e-14,
    );
    const overhead = site.getCartesianPoint().addScaled(2e7, site.getZenith());
    expectClose(site.getElevation(overhead, itrf, date), Math.PI / 2, 1e-15);
    expect(site.getTrackingCoordinates(site.getCartesianPoint(), itrf, date)).toEqual({
      azimuth: 0,
      elevation: 0,
      range: 0,
    });

    const equator = new TopocentricFrame(earth, new GeodeticPoint(0, 0, 0));
    const above = new FieldVector3D(gradientField, ...[2e7, 0, 0].map(Gradient.variable));
    const { azimuth, elevation } = equator.getTrackingCoordinates(
      above,
      itrf,
      new FieldAbsoluteDate(gradientField, date),
    );
    expect(elevation.value).toBe(Math.PI / 2);
    expect([...azimuth.partials, ...elevation.partials].filter((value) => !Number.isFinite(value))).toEqual([]);
  });

  it("sees a limit of visibility in the direction and at the radius asked for, from any site", () => {
    const angles = [
      between(-Math.PI / 2, Math.PI / 2),
      between(-Math.PI, Math.PI),
      between(0.01, 6.27),
      between(-1.5, 1.5),
    ];
    fc.assert(
      fc.property(...angles, between(6.5e6, 4e8), (latitude, longitude, azimuth, elevation, radius) => {
        const frame = new TopocentricFrame(earth, new GeodeticPoint(latitude, longitude, 100));
        const target = earth.toCartesian(frame.computeLimitVisibilityPoint(radius, azimuth, elevation));
        const seen = frame.getTrackingCoordinates(target, itrf, date);
        expectClose([seen.azimuth, seen.elevation, target.getNorm() / radius], [azimuth, elevation, 1], 1e-11);
        expectClose(earth.toCartesian(frame.pointAtDistance(azimuth, elevation, seen.range)), target, 1e-6);
      }),
      { seed: 5, numRuns: 100 },
    );
  });

  it("moves with the Earth", () => {
    const [before, now, after] = [-1, 0, 1].map((dt) => site.getPosition(date.shiftedBy(dt), gcrf));
    const pv = site.getPVCoordinates(date, gcrf);
    expectClose(pv.position, now, 1e-9);
    expectClose(pv.velocity, after.subtract(before).scalarMultiply(0.5), 1e-6);
    expectClose(pv.acceleration, after.add(before).addScaled(-2, now), 1e-6);
    expectClose(site.getPosition(date, site), [0, 0, 0], 1e-9);
  });

  it.each([gcrf, itrf])("has the partials by position, velocity and date of finite differences, in %s", (frame) => {
    const values = [...position.toArray(), ...velocity.toArray(), 0];
    const variables = values.map(Gradient.variable);
    const vector = (first) => new FieldVector3D(gradientField, ...variables.slice(first, first + 3));
    const varying = new FieldAbsoluteDate(gradientField, date, variables[6]);
    const results = observe({ position: vector(0), velocity: vector(3) }, frame, varying);
    const plain = (index, step) => {
      const v = values.map((value, i) => (i === index ? value + step : value));
      const pv = { position: Vector3D.fromArray(v.slice(0, 3)), velocity: Vector3D.fromArray(v.slice(3, 6)) };
      return observe(pv, frame, date.shiftedBy(v[6]));
    };
    results.forEach((result, k) => {
      expectClose(result.value / plain(0, 0)[k], 1, 1e-14);
      [100, 100, 100, 1, 1, 1, 1].forEach((step, i) => {
        const expected = (plain(i, step)[k] - plain(i, -step)[k]) / (2 * step);
        expectClose(result.getPartialDerivative(i), expected, 1e-6 * Math.abs(expected), `output ${k}, variable ${i}`);
      });
    });
  });

  it("takes plain coordinates with a varying date", () => {
    const varying = new FieldAbsoluteDate(gradientField, date, Gradient.variable(0, 0));
    const [before, after] = [-1, 1].map((dt) => observe({ position, velocity }, gcrf, date.shiftedBy(dt)));
    observe({ position, velocity }, gcrf, varying).forEach((result, k) => {
      expectClose((2 * result.getPartialDerivative(0)) / (after[k] - before[k]), 1, 1e-6);
    });
  });

  it("refuses bad arguments", () => {
    const notANumber = new FieldVector3D(gradientField, ...[1, Number.NaN, 3].map((value) => new Gradient(value)));
    for (const action of [
      () => new TopocentricFrame(earth, [0, 0, 0]),
      () => new TopocentricFrame(itrf, point),
      () => site.getPoint("gradient"),
      () => site.getRange([1, 2, 3], gcrf, date),
      () => site.getRange(notANumber, gcrf, new FieldAbsoluteDate(gradientField, date)),
      () => site.getRange(position, "GCRF", date),
      () => site.getRange(position, itrf, "2020-09-23"),
      () => site.getRangeRate(position, gcrf, date),
      () => site.pointAtDistance(0, 30, 1000),
      () => site.pointAtDistance(0, 0.5, -1),
      () => site.computeLimitVisibilityPoint(800e3, 0, 0.1),
    ]) {
      expectError(action, "INVALID_ARGUMENT");
    }
  });
});
