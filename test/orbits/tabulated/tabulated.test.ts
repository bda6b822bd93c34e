import { DataContext, Frame } from "gnsskit/frames";
import { Vector3D } from "gnsskit/math";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { readSp3 } from "../../../src/formats/sp3/index.ts";
import { TabulatedClock, TabulatedEphemeris } from "../../../src/orbits/tabulated/index.ts";
import { truePosition, trueVelocity } from "../../formats/samples/products.ts";
import { range } from "../../formats/samples/text.ts";
import { expectClose, expectError } from "../../support/expect.ts";
import { hasData, readData } from "../../support/shared.ts";

const at = (t) => AbsoluteDate.parse("2020-06-25T00:00 GPS").shiftedBy(t);
const { itrf } = DataContext.DEFAULT;
const table = (count, position) =>
  range(count, (i) => ({ date: at(900 * i), position: Vector3D.fromArray(position(900 * i)) }));
const circular = table(40, (t) => truePosition("G01", t));

describe("TabulatedEphemeris", () => {
  it("follows an Earth-fixed orbit to both ends, whatever the order of calls", () => {
    const ephemeris = new TabulatedEphemeris(circular, itrf);
    for (const t of [17_000, -0.5, 300, 35_100.5, 9000, 34_800, 17_000]) {
      const pv = ephemeris.getPVCoordinates(at(t));
      expectClose(pv.position, truePosition("G01", t), 1e-5);
      expectClose(pv.velocity, trueVelocity("G01", t), 1e-6);
      expect(pv).toEqual(new TabulatedEphemeris(circular, itrf).getPVCoordinates(at(t)));
    }
  });

  it("follows an ellipse through its perigee in the first step", () => {
    const [a, e] = [27_977_000, 0.16];
    const ellipse = (t) => {
      const mean = Math.sqrt(3.986004418e14 / a ** 3) * (t - 400);
      const anomaly = range(40, () => 0).reduce((guess) => mean + e * Math.sin(guess), mean);
      return [a * (Math.cos(anomaly) - e), 0, a * Math.sqrt(1 - e * e) * Math.sin(anomaly)];
    };
    expectClose(new TabulatedEphemeris(table(20, ellipse), Frame.GCRF).getPosition(at(300)), ellipse(300), 1e-4);
  });

  it("is a plain polynomial for what is not an orbit", () => {
    const track = (t) => [7e6 + t * t * 1e-3, 5 * t, -3];
    const pv = new TabulatedEphemeris(table(3, track), itrf, { points: 3 }).getPVCoordinates(at(1000));
    expectClose([...pv.position.toArray(), ...pv.velocity.toArray()], [...track(1000), 2, 5, 0], 1e-8);
  });

  it("gives other frames", () => {
    const { position, velocity } = new TabulatedEphemeris(circular, itrf).getPVCoordinates(at(5000), Frame.GCRF);
    expectClose([position.getNorm(), velocity.getNorm()], [26_560_000, Math.sqrt(3.986004418e14 / 26_560_000)], 1e-3);
  });

  it("takes no sample from beyond a maneuver", () => {
    const shift = new Vector3D(500, 0, 0);
    const moved = circular.map((s, i) => (i < 20 ? s : { ...s, position: s.position.add(shift), maneuver: i === 20 }));
    const ephemeris = new TabulatedEphemeris(moved, itrf, { name: "G01" });
    expectClose(ephemeris.getPosition(at(16_800)), truePosition("G01", 16_800), 1e-5);
    expectClose(ephemeris.getPosition(at(18_000)), moved[20].position, 1e-6);
    expectError(() => ephemeris.getPosition(at(17_500)), "OUT_OF_RANGE", /orbit of G01 .*gap or maneuver/);
  });

  it("serves no short arc, and no date past the allowed extrapolation", () => {
    expect(new TabulatedEphemeris(circular.slice(0, 9), itrf).getArcs()).toEqual([]);
    const outside = () => new TabulatedEphemeris(circular, itrf).getPosition(at(-2));
    expectError(outside, "OUT_OF_RANGE", /runs from 2020-06-25T00:00:00.000 GPS to 2020-06-25T09:45/);
    expectClose(
      new TabulatedEphemeris(circular, itrf, { extrapolation: 900 }).getPosition(at(-900)),
      truePosition("G01", -900),
      1e-3,
    );
    expectError(() => new TabulatedEphemeris([], itrf).getPosition(at(0)), "OUT_OF_RANGE", /no samples/);
  });

  it("refuses bad arguments", () => {
    const cases = [
      [circular.toReversed(), itrf],
      [circular, "ITRF"],
      [[{}], itrf],
      [null, itrf],
    ];
    for (const options of [{ points: 1 }, { maxGap: Number.NaN }, { extrapolation: -1 }, null])
      cases.push([circular, itrf, options]);
    for (const args of cases) expectError(() => new TabulatedEphemeris(...args), "INVALID_ARGUMENT");
    expectError(() => new TabulatedEphemeris(circular, itrf).covers(5), "INVALID_ARGUMENT");
  });

  it.skipIf(!hasData)("recovers the rows taken out of a real table, eccentric orbits included", () => {
    const { satellites, frame } = readSp3(readData("orbits/com19645.sp3.gz"));
    for (const id of ["G02", "R05", "E14", "C06"]) {
      const { records } = satellites.get(id);
      const thinned = new TabulatedEphemeris(
        records.filter((_, i) => i % 3 === 0),
        frame,
      );
      for (const [i, { date, position }] of records.entries()) {
        // The rows are rounded to 1 mm, which the polynomial magnifies near the ends.
        expect(thinned.getPosition(date).distance(position)).toBeLessThan(i > 6 && i < 282 ? 0.005 : 0.02);
      }
    }
  });
});

describe("TabulatedClock", () => {
  const dates = [0, 30, 60, 90, 300, 600, 630].map(at);
  const clock = new TabulatedClock(dates, [0, 3, 9, 100, 7, 1, 2], { jumps: [at(90)] });

  it("interpolates linearly, and reaches one second past an arc", () => {
    expectClose(
      [-1, 10, 30, 45, 61, 90, 300, 630].map((t) => clock.getOffset(at(t))),
      [-0.1, 1, 3, 6, 9.2, 100, 7, 2],
      1e-14,
    );
    expect([10, 60, 300].map((t) => clock.getRate(at(t)))).toEqual([0.1, 0.2, 0]);
  });

  it("stops at jumps and gaps", () => {
    for (const t of [-2, 75, 200, 632]) expectError(() => clock.getOffset(at(t)), "OUT_OF_RANGE");
    expect(new TabulatedClock(dates, Array(7).fill(0), { maxGap: 300 }).covers(at(200))).toBe(true);
  });

  it("refuses bad arguments", () => {
    for (const args of [
      [dates, [1]],
      [[at(0)], [Number.NaN]],
      [[0], [1]],
      [[at(0)], [1], { jumps: [1] }],
    ]) {
      expectError(() => new TabulatedClock(...args), "INVALID_ARGUMENT");
    }
  });
});
