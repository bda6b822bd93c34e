import fc from "fast-check";
import { MOON, SUN } from "gnsskit/bodies";
import { DataContext } from "gnsskit/frames";
import { Vector3D } from "gnsskit/math";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { moonPosition, sunPosition } from "../../src/bodies/ephemeris.ts";
import { expectClose, expectError } from "../support/expect.ts";

const { gcrf, itrf } = DataContext.DEFAULT;
const date = AbsoluteDate.parse("2021-06-15T18:43:55Z");
const errorOf = (body, text, expected) =>
  body.getPosition(AbsoluteDate.parse(text), gcrf).distance(Vector3D.fromArray(expected));

describe("SUN and MOON", () => {
  it.each([
    ["2016-07-31T21:01:25Z", [-95216460763, 108521239559, 47045020375], [-88393641, 345372669, 117896375]],
    ["2021-06-15T18:43:55Z", [14334761216, 138809415207, 60173832528], [-317605506, 188686993, 119336251]],
    ["2025-09-20T08:25:33Z", [-150071646038, 6527355818, 2830437635], [-369285285, 119604762, 57174670]],
  ])("agree with JPL DE405 at %s", (text, sun, moon) => {
    expect(errorOf(SUN, text, sun)).toBeLessThan(50e3);
    expect(errorOf(MOON, text, moon)).toBeLessThan(150);
  });

  // ERFA 2.0.0: epv00, and moon98, which is itself good to about 30 km.
  it.each([
    ["1900-07-01T00:00 TT", [-26591755855, 137394692376, 59603796723], [-330606707, 218701841, 56765133]],
    ["2099-07-01T00:00 TT", [-21598212577, 138129273422, 59849210730], [-75248045, -330389248, -179062334]],
  ])("agree with ERFA at %s", (text, sun, moon) => {
    expect(errorOf(SUN, text, sun)).toBeLessThan(50e3);
    expect(errorOf(MOON, text, moon)).toBeLessThan(30e3);
  });

  it("follow their series between the points they are fitted through", () => {
    fc.assert(
      fc.property(fc.integer({ min: -2e9, max: 2e9 }), (seconds) => {
        const when = AbsoluteDate.J2000_EPOCH.shiftedBy(seconds);
        const centuries = seconds / (36_525 * 86_400);
        expectClose(SUN.getPosition(when, gcrf), sunPosition(centuries), 20);
        expectClose(MOON.getPosition(when, gcrf), moonPosition(centuries), 0.1);
      }),
      { seed: 6, numRuns: 30 },
    );
  });

  it.each([gcrf, itrf])("have the derivative of their position as their velocity, in %s", (frame) => {
    for (const body of [SUN, MOON]) {
      const { position, velocity } = body.getPVCoordinates(date, frame);
      const [before, after] = [-1, 1].map((dt) => body.getPosition(date.shiftedBy(dt), frame));
      expectClose(velocity, after.subtract(before).scalarMultiply(0.5), 1e-6 * velocity.getNorm());
      expect(body.getPosition(date, frame)).toEqual(position);
    }
  });

  it("put the Sun over the Tropic of Cancer, near Greenwich, at noon on the June solstice", () => {
    const { x, y, z } = SUN.getPosition(AbsoluteDate.parse("2020-06-21T12:00:00Z"), itrf).normalize();
    expectClose(
      [Math.asin(z), Math.atan2(y, x)].map((angle) => (angle * 180) / Math.PI),
      [23.436, 0.48],
      0.02,
    );
  });

  it("have the IAU's mass ratios to the Earth", () => {
    expectClose(SUN.getGM() / 3.98600436e14, 332_946.0487, 1e-3);
    expectClose(MOON.getGM() / 3.98600436e14, 0.0123000371, 1e-9);
    expect([SUN.getName(), MOON.getName()]).toEqual(["Sun", "Moon"]);
  });

  it("refuse bad dates and frames, and keep no trace of them", () => {
    const before = MOON.getPosition(date, gcrf);
    for (const method of ["getPosition", "getPVCoordinates"]) {
      expectError(() => MOON[method](date.shiftedBy(1e11), gcrf), "OUT_OF_RANGE");
      expectError(() => MOON[method](AbsoluteDate.PAST_INFINITY, gcrf), "INVALID_DATE");
      expectError(() => MOON[method](0, gcrf), "INVALID_ARGUMENT");
      expectError(() => MOON[method](date), "INVALID_ARGUMENT");
    }
    expect(MOON.getPosition(date, gcrf)).toEqual(before);
  });
});
