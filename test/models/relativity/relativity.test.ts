import { EARTH_MU, FieldVector3D, Gradient, gradientField, SPEED_OF_LIGHT, Vector3D } from "gnsskit/math";
import { describe, it } from "vitest";
import { relativisticClockOffset, shapiroDelay } from "../../../src/models/relativity/index.ts";
import { expectClose, expectError } from "../../support/expect.ts";

describe("Shapiro delay", () => {
  const ground = new Vector3D(6_378_137, 0, 0);
  const satellite = new Vector3D(9e6, 2.4e7, -7e6);

  it("equals the integral of 2GM/(c²r) along the path", () => {
    const path = satellite.subtract(ground);
    let integral = 0;
    for (let i = 0.5; i < 5000; i++) integral += path.getNorm() / 5000 / ground.addScaled(i / 5000, path).getNorm();
    expectClose(shapiroDelay(satellite, ground), (2 * EARTH_MU * integral) / SPEED_OF_LIGHT ** 2, 1e-9);
  });

  it("has the derivative that finite differences give", () => {
    const f = gradientField;
    const moving = new FieldVector3D(f, new Gradient(9e6, [1]), f.constant(2.4e7), f.constant(-7e6));
    const at = (dx) => shapiroDelay(satellite.addScaled(dx, Vector3D.PLUS_I), ground);
    const delay = shapiroDelay(moving, FieldVector3D.constant(f, ground));
    expectClose(delay.partials[0], (at(100) - at(-100)) / 200, 1e-17);
  });

  it("refuses a path through the centre", () => {
    expectError(() => shapiroDelay(ground, ground.negate()), "INVALID_ARGUMENT", /centre/);
  });
});

it("gives the clock term F e √A sin E of IS-GPS-200", () => {
  const [a, e, anomaly] = [26_560e3, 0.02, 1.1];
  const b = a * Math.sqrt(1 - e * e);
  const rate = Math.sqrt(3.986005e14 / a ** 3) / (1 - e * Math.cos(anomaly));
  const position = new Vector3D(a * (Math.cos(anomaly) - e), b * Math.sin(anomaly), 0);
  const velocity = new Vector3D(-a * rate * Math.sin(anomaly), b * rate * Math.cos(anomaly), 0);
  const expected = -4.442807633e-10 * e * Math.sqrt(a) * Math.sin(anomaly);
  expectClose(relativisticClockOffset({ position, velocity }), expected, 1e-16);
});
