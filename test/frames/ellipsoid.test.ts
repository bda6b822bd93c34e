import fc from "fast-check";
import { DataContext, GeodeticPoint, OneAxisEllipsoid } from "gnsskit/frames";
import { FieldVector3D, Gradient, gradientField, Vector3D } from "gnsskit/math";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";

const { earth, gcrf, itrf } = DataContext.DEFAULT;
const A = 6_378_137;
const B = 6_356_752.314245179;
const list = ({ latitude, longitude, altitude }) => [latitude, longitude, altitude];
const between = (min, max) => fc.double({ min, max, noNaN: true });

describe("OneAxisEllipsoid", () => {
  it("converts on the polar axis, on the equator and at the centre", () => {
    expectClose(list(earth.toGeodetic(new Vector3D(0, 0, B + 100))), [Math.PI / 2, 0, 100], 1e-8);
    expectClose(list(earth.toGeodetic(new Vector3D(0, 0, -1000))), [-Math.PI / 2, 0, 1000 - B], 1e-8);
    expectClose(list(earth.toGeodetic(new Vector3D(0, -A - 5, 0))), [0, -Math.PI / 2, 5], 1e-8);
    expectClose(list(earth.toGeodetic(Vector3D.ZERO)), [Math.PI / 2, 0, -B], 1e-8);
  });

  it("puts a point of height 0 on the ellipse, with the normal at its latitude", () => {
    const { x, z } = earth.toCartesian(new GeodeticPoint(0.7, 0, 0));
    expectClose([(x / A) ** 2 + (z / B) ** 2, Math.atan2(z / B ** 2, x / A ** 2)], [1, 0.7], 1e-15);
  });

  it("round-trips from deep inside the Earth to the Sun's distance", () => {
    const height = fc.oneof(between(-6.3e6, 1e4), between(1e4, 1.5e11));
    fc.assert(
      fc.property(between(-Math.PI / 2, Math.PI / 2), between(-3.14, 3.14), height, (latitude, longitude, altitude) => {
        const back = earth.toGeodetic(earth.toCartesian(new GeodeticPoint(latitude, longitude, altitude)));
        expectClose([back.latitude, back.longitude], [latitude, longitude], 1e-12);
        expectClose(back.altitude, altitude, 1e-8 + 1e-15 * Math.abs(altitude));
      }),
      { seed: 3, numRuns: 300 },
    );
  });

  it("finds the nearest surface point near the centre, where several normals cross", () => {
    fc.assert(
      fc.property(between(0, 6e4), between(-6e4, 6e4), (x, z) => {
        const point = earth.toGeodetic(new Vector3D(x, 0, z));
        expectClose(earth.toCartesian(point), [x, 0, z], 1e-6);
        const distances = Array.from({ length: 360 }, (_, i) => Math.hypot(A * Math.cos(i) - x, B * Math.sin(i) - z));
        expect(-point.altitude).toBeLessThanOrEqual(Math.min(...distances) + 1e-6);
      }),
      { seed: 4, numRuns: 200 },
    );
  });

  it("handles a sphere, and a position in another frame", () => {
    const sphere = new OneAxisEllipsoid(1, 0, itrf);
    expectClose(list(sphere.toGeodetic(new Vector3D(3, 0, 4))), [Math.atan2(4, 3), 0, 4], 1e-15);
    const date = AbsoluteDate.parse("2020-06-25T12:00:00Z");
    const point = new GeodeticPoint(0.8, -2, 500);
    const inertial = itrf.getTransformTo(gcrf, date).transformPosition(earth.toCartesian(point));
    expectClose(list(earth.toGeodetic(inertial, gcrf, date)), list(point), 1e-8);
    expectError(() => earth.toGeodetic(inertial, gcrf), "INVALID_ARGUMENT", /date/);
  });

  it("differentiates both ways as finite differences do", () => {
    const position = [4e6, -3e6, 5e6];
    const variables = new FieldVector3D(gradientField, ...position.map(Gradient.variable));
    const point = earth.toGeodetic(variables);
    const back = earth.toCartesian(point, gradientField).toArray();
    for (let i = 0; i < 3; i++) {
      const at = (h) => list(earth.toGeodetic(Vector3D.fromArray(position.map((v, k) => (k === i ? v + h : v)))));
      const expected = at(10).map((value, k) => (value - at(-10)[k]) / 20);
      const partials = list(point).map((value) => value.getPartialDerivative(i));
      expectClose(partials.slice(0, 2), expected.slice(0, 2), 1e-15);
      expectClose(partials[2], expected[2], 1e-9);
      expectClose(
        back.map((value) => value.getPartialDerivative(i)),
        position.map((_, k) => Number(k === i)),
        1e-14,
      );
    }
  });

  it("refuses bad shapes and points", () => {
    expectError(() => new OneAxisEllipsoid(A, 298.257, itrf), "INVALID_ARGUMENT", /flattening/);
    expectError(() => earth.toGeodetic([A, 0, 0]), "INVALID_ARGUMENT", /Vector3D/);
    expectError(() => earth.toCartesian(undefined), "INVALID_ARGUMENT");
    expectError(() => new GeodeticPoint(48.1, 11.6, 520), "INVALID_ARGUMENT", /degrees/);
    expectError(() => new GeodeticPoint(0, 0, Number.NaN), "INVALID_ARGUMENT", /altitude/);
    expectError(() => GeodeticPoint.fromDegrees(91, 0, 0), "INVALID_ARGUMENT");
    expectClose(list(GeodeticPoint.fromDegrees(-90, 270, 1)), [-Math.PI / 2, -Math.PI / 2, 1], 1e-15);
  });
});
