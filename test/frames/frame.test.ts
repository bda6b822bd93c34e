import { DataContext, Frame, Transform } from "gnsskit/frames";
import { Rotation, Vector3D } from "gnsskit/math";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { shiftedPV } from "../../src/frames/coordinates.ts";
import { expectClose, expectError } from "../support/expect.ts";

const epoch = AbsoluteDate.J2000_EPOCH;
const pv = {
  position: new Vector3D(1, 2, 3),
  velocity: new Vector3D(-0.3, 0.1, 0.2),
  acceleration: new Vector3D(0.02, 0, -0.01),
};

/** A frame that spins about `axis` while its parent's origin accelerates through it. */
const moving = (parent, axis, rate) =>
  new Frame(
    parent,
    (date) => {
      const t = date.durationFrom(epoch);
      const { position, velocity, acceleration } = shiftedPV(pv, 2 + t);
      return new Transform(
        Rotation.about(axis, 1 + rate * t),
        axis.scalarMultiply(rate),
        position,
        velocity,
        acceleration,
      );
    },
    "moving",
  );

describe("Frame and Transform", () => {
  const left = moving(moving(Frame.GCRF, Vector3D.PLUS_K, 0.1), Vector3D.PLUS_K, -0.25);
  const right = moving(Frame.GCRF, Vector3D.PLUS_K, 0.3);
  const tilted = moving(right, Vector3D.PLUS_I, 0.2);
  const along = (from, to, t) =>
    from.getTransformTo(to, epoch.shiftedBy(t)).transformPosition(shiftedPV(pv, t).position);

  it("gives the velocity and acceleration that finite differences of positions give, across branches", () => {
    const h = 1e-3;
    const [before, now, after] = [-h, 0, h].map((t) => along(left, right, t));
    const moved = left.getTransformTo(right, epoch).transformPVCoordinates(pv);
    expectClose(moved.velocity, after.subtract(before).scalarMultiply(0.5 / h), 1e-6);
    expectClose(
      moved.acceleration,
      after
        .add(before)
        .addScaled(-2, now)
        .scalarMultiply(h ** -2),
      1e-6,
    );
  });

  it("adds spins about different axes", () => {
    const expected = along(left, tilted, 1e-4)
      .subtract(along(left, tilted, -1e-4))
      .scalarMultiply(5e3);
    expectClose(left.getTransformTo(tilted, epoch).transformPVCoordinates(pv).velocity, expected, 1e-7);
  });

  it("undoes a transform with its inverse, and moves no direction by a translation", () => {
    const transform = left.getTransformTo(tilted, epoch);
    const back = transform.getInverse().transformPVCoordinates(transform.transformPVCoordinates(pv));
    for (const part of Object.keys(pv)) expectClose(back[part], pv[part], 1e-14, part);
    expectClose(transform.transformVector(pv.position).getNorm(), Math.sqrt(14), 1e-14);
    expect(transform.transformPVCoordinates({ ...pv, acceleration: undefined }).acceleration).toBeUndefined();
  });

  it("knows its place in the tree", () => {
    const { itrf } = DataContext.DEFAULT;
    expect([itrf.getName(), `${itrf.getParent()}`, Frame.GCRF.getParent()]).toEqual(["ITRF", "GCRF", undefined]);
  });

  it("refuses wrong types", () => {
    for (const action of [
      () => new Frame(undefined, Transform.IDENTITY, "orphan"),
      () => new Frame(Frame.GCRF, Rotation.IDENTITY, "rotated"),
      () => Frame.GCRF.getTransformTo(new Frame(Frame.GCRF, () => Rotation.IDENTITY, "rotated"), epoch),
      () => Frame.GCRF.getTransformTo("ITRF", epoch),
      () => Frame.GCRF.getTransformTo(right, new Date(0)),
      () => new Transform([1, 0, 0, 0, 1, 0, 0, 0, 1]),
      () => new Transform(Rotation.IDENTITY, [0, 0, 1]),
      () => Transform.IDENTITY.followedBy(Rotation.IDENTITY),
      () => Transform.IDENTITY.transformPosition([1, 2, 3]),
      () => Transform.IDENTITY.transformPVCoordinates({ position: pv.position }),
    ]) {
      expectError(action, "INVALID_ARGUMENT");
    }
  });
});
