import fc from "fast-check";
import { DEGREE, FieldVector3D, Gradient, gradientField, Vector3D } from "gnsskit/math";
import { describe, expect, it } from "vitest";
import { PhaseCenter, phaseWindUp } from "../../../src/models/antenna/index.ts";
import { expectClose, expectError } from "../../support/expect.ts";

const towards = (azimuth, zenith) =>
  new Vector3D(Math.sin(zenith) * Math.sin(azimuth), Math.sin(zenith) * Math.cos(azimuth), Math.cos(zenith));

describe("phase wind-up", () => {
  const down = new Vector3D(0, 0, -2e7);
  const turned = (angle, boresight) => {
    const x = new Vector3D(Math.cos(angle), Math.sin(angle), 0);
    return { x, y: new Vector3D(0, 0, boresight).crossProduct(x) };
  };

  it("follows the field: an antenna turned the way the field turns meets it later", () => {
    // A right-hand wave going down turns clockwise seen from above, and a later phase is a longer range.
    expectClose(phaseWindUp(turned(0, -1), turned(-0.3, 1), down), 0.3, 1e-14);
    expectClose(phaseWindUp(turned(-0.3, -1), turned(0, 1), down), -0.3, 1e-14);
  });

  it("gains one cycle in one turn of the receiver, at any elevation", () => {
    const directions = fc.tuple(
      fc.double({ min: 0, max: 6, noNaN: true }),
      fc.double({ min: 0, max: 1.5, noNaN: true }),
    );
    fc.assert(
      fc.property(directions, ([azimuth, zenith]) => {
        const sight = towards(azimuth, zenith).negate();
        const first = phaseWindUp(turned(1, -1), turned(0, 1), sight);
        let last = first;
        for (let i = 1; i <= 12; i++) last = phaseWindUp(turned(1, -1), turned((-i * Math.PI) / 6, 1), sight, last);
        expectClose(last - first, 2 * Math.PI, 1e-12);
      }),
      { seed: 7, numRuns: 30 },
    );
  });

  it("has a derivative of one by the transmitter's yaw", () => {
    const f = gradientField;
    const yaw = Gradient.variable(0.4, 0);
    const zero = f.constant(0);
    const transmitter = {
      x: new FieldVector3D(f, f.cos(yaw), f.sin(yaw), zero),
      y: new FieldVector3D(f, f.sin(yaw), f.neg(f.cos(yaw)), zero),
    };
    const receiver = { x: FieldVector3D.constant(f, Vector3D.PLUS_I), y: FieldVector3D.constant(f, Vector3D.PLUS_J) };
    const windUp = phaseWindUp(transmitter, receiver, FieldVector3D.constant(f, down));
    expectClose([windUp.value, windUp.partials[0]], [0.4, 1], 1e-14);
  });

  it("refuses what is not a vector", () => {
    expectError(() => phaseWindUp({}, turned(0, 1), down), "INVALID_ARGUMENT", /transmitter/);
    expectError(() => phaseWindUp(turned(0, -1), turned(0, 1), down, Number.NaN), "INVALID_ARGUMENT", /previous/);
  });
});

describe("phase centre", () => {
  const rows = [0, 4, 8, 4, 0].map((east) => [0, 0.002 + east / 1000, 0.01 + east / 1000]);
  const center = new PhaseCenter(new Vector3D(0.01, 0.02, 0.1), { firstAngle: 0, angleStep: 40 * DEGREE, rows });

  it("interpolates in zenith angle and in azimuth, counted from north to east", () => {
    expectClose(center.getVariation(towards(90 * DEGREE, 40 * DEGREE)), 0.006, 1e-15);
    expectClose(center.getVariation(towards(135 * DEGREE, 60 * DEGREE)), 0.012, 1e-15);
    expectClose(center.getVariation(towards(-45 * DEGREE, 89 * DEGREE)), 0.012, 1e-15);
    expect(center.getVariation(Vector3D.PLUS_K)).toBe(0);
  });

  it("shortens the range by the offset, as the exact distance does", () => {
    const target = towards(1, 0.7).scalarMultiply(2e7);
    const exact = target.distance(center.offset) - 2e7;
    expectClose(center.getRangeCorrection(target), exact + center.getVariation(target), 1e-8);
  });

  it("has the derivative that finite differences give", () => {
    const f = gradientField;
    const at = (x) => center.getRangeCorrection(new Vector3D(x, 0.4, 0.5));
    const direction = new FieldVector3D(f, Gradient.variable(0.3, 0), f.constant(0.4), f.constant(0.5));
    expectClose(center.getRangeCorrection(direction).partials[0], (at(0.300001) - at(0.299999)) / 2e-6, 1e-9);
  });

  it("refuses a ragged pattern", () => {
    const ragged = { firstAngle: 0, angleStep: 1, rows: [[0, 1], [0]] };
    expectError(() => new PhaseCenter(Vector3D.ZERO, ragged), "INVALID_ARGUMENT", /one length/);
  });
});
