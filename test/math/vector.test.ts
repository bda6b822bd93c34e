import { FieldVector3D, Gradient, gradientField, Vector3D } from "gnsskit/math";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";

const a = new Vector3D(2, -3, 6);
const b = new Vector3D(1, 4, 8);

/** Each method, with its result in closed form. */
const METHODS = [
  ["add", (u, v) => u.add(v), [3, 1, 14]],
  ["subtract", (u, v) => u.subtract(v), [1, -7, -2]],
  ["addScaled", (u, v) => u.addScaled(u.x, v), [4, 5, 22]],
  ["scalarMultiply", (u, v) => u.scalarMultiply(v.y), [8, -12, 24]],
  ["negate", (u) => u.negate(), [-2, 3, -6]],
  ["dotProduct", (u, v) => u.dotProduct(v), [38]],
  ["crossProduct", (u, v) => u.crossProduct(v), [-48, -10, 11]],
  ["getNormSq", (u) => u.getNormSq(), [49]],
  ["getNorm", (u) => u.getNorm(), [7]],
  ["normalize", (u) => u.normalize(), [2 / 7, -3 / 7, 6 / 7]],
  ["distance", (u, v) => u.distance(v), [Math.sqrt(54)]],
  ["angle", (u, v) => u.angle(v), [Math.acos(38 / 63)]],
];
const list = (result) => result.toArray?.() ?? [result];

describe("Vector3D and FieldVector3D", () => {
  it.each(METHODS)("%s is right in both, with the slopes of finite differences", (_, method, expected) => {
    expectClose(list(method(a, b)), expected, 1e-15);
    const variables = new FieldVector3D(gradientField, ...a.toArray().map(Gradient.variable));
    const results = list(method(variables, FieldVector3D.constant(gradientField, b)));
    expectClose(
      results.map(({ value }) => value),
      expected,
      1e-15,
    );
    [Vector3D.PLUS_I, Vector3D.PLUS_J, Vector3D.PLUS_K].forEach((axis, i) => {
      const [before, after] = [-1e-5, 1e-5].map((step) => list(method(a.addScaled(step, axis), b)));
      const slopes = after.map((value, k) => (value - before[k]) / 2e-5);
      expectClose(
        results.map((result) => result.getPartialDerivative(i)),
        slopes,
        1e-8,
      );
    });
  });

  it("keeps tiny angles, and converts", () => {
    expectClose(Vector3D.PLUS_I.angle(new Vector3D(1, 1e-12, 0)), 1e-12, 1e-27);
    expect(FieldVector3D.constant(gradientField, a).toVector3D()).toEqual(
      Vector3D.fromArray(Float64Array.of(2, -3, 6)),
    );
  });

  it("refuses what would give NaN", () => {
    for (const action of [
      () => new Vector3D(1, Number.NaN, 3),
      () => new Vector3D(1, 2, "3"),
      () => Vector3D.fromArray([1, 2]),
      () => a.scalarMultiply(Number.POSITIVE_INFINITY),
      () => a.add([1, 2, 3]),
      () => a.dotProduct([1, 2, 3]),
      () => Vector3D.ZERO.normalize(),
      () => FieldVector3D.constant(gradientField, Vector3D.ZERO).normalize(),
    ]) {
      expectError(action, "INVALID_ARGUMENT");
    }
  });
});
