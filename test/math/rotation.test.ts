import { FieldVector3D, gradientField, Rotation, Vector3D } from "gnsskit/math";
import { describe, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";

const { PLUS_I, PLUS_J, PLUS_K } = Vector3D;
const v = new Vector3D(1, 2, 3);

describe("Rotation", () => {
  it("turns the axes, as R1, R2 and R3 do", () => {
    const [c, s] = [Math.cos(0.3), Math.sin(0.3)];
    expectClose(Rotation.about(PLUS_I, 0.3).matrix, [1, 0, 0, 0, c, s, 0, -s, c], 1e-15);
    expectClose(Rotation.about(PLUS_J, 0.3).matrix, [c, 0, -s, 0, 1, 0, s, 0, c], 1e-15);
    expectClose(Rotation.about(PLUS_K, 0.3).matrix, [c, s, 0, -s, c, 0, 0, 0, 1], 1e-15);
  });

  it("permutes the axes with a third of a turn about their diagonal, for plain and field vectors", () => {
    for (const rotation of [
      Rotation.about(new Vector3D(2, 2, 2), (2 * Math.PI) / 3),
      Rotation.fromAxes(PLUS_J, PLUS_K, PLUS_I),
    ]) {
      for (const vector of [v, FieldVector3D.constant(gradientField, v)]) {
        expectClose(rotation.applyTo(vector).toVector3D(), [2, 3, 1], 1e-14);
        expectClose(rotation.applyInverseTo(vector).toVector3D(), [3, 1, 2], 1e-14);
        expectClose(rotation.getInverse().applyTo(vector).toVector3D(), [3, 1, 2], 1e-14);
      }
    }
  });

  it("composes in the order of reading", () => {
    const rotation = Rotation.about(PLUS_K, Math.PI / 2).followedBy(Rotation.about(PLUS_I, Math.PI / 2));
    expectClose(rotation.applyTo(v), [2, 3, 1], 1e-15);
  });

  it("refuses what is no rotation", () => {
    for (const action of [
      () => Rotation.fromAxes(PLUS_J, PLUS_I, PLUS_K),
      () => Rotation.fromAxes(PLUS_I.scalarMultiply(2), PLUS_J.scalarMultiply(0.5), PLUS_K),
      () => Rotation.fromAxes([1, 0, 0], PLUS_J, PLUS_K),
      () => Rotation.about(Vector3D.ZERO, 1),
      () => Rotation.about("z", 1),
      () => Rotation.about(PLUS_K, Number.NaN),
      () => Rotation.IDENTITY.applyTo([1, 2, 3]),
      () => Rotation.IDENTITY.followedBy(v),
    ]) {
      expectError(action, "INVALID_ARGUMENT");
    }
  });
});
