import fc from "fast-check";
import { EarthOrientation } from "gnsskit/frames";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";
import { simulatedEntries } from "./simulated.ts";

const FIRST = 59_020;
const at = (day) => AbsoluteDate.fromMjd(FIRST, "UTC").shiftedBy(86_400 * day);

describe("EarthOrientation", () => {
  it.each([1, 2, 3, 4, 9])("reproduces a polynomial of the degree that %i entries allow, up to both ends", (count) => {
    const curve = (day) => [3, -2, 0.5, 0.1].slice(0, count).reduce((sum, c, k) => sum + 1e-8 * c * day ** k, 0);
    const history = new EarthOrientation(
      simulatedEntries(FIRST, count, (day) => ({
        x: curve(day),
        y: -curve(day),
        ut1MinusUtc: 1e5 * curve(day),
      })).reverse(),
    );
    fc.assert(
      fc.property(fc.double({ min: -0.04, max: count - 0.96, noNaN: true }), (day) => {
        const { x, y } = history.getPole(at(day));
        expectClose([x, y], [curve(day), -curve(day)], 1e-17);
        expectClose(history.ut1MinusTai(at(day)), 1e5 * curve(day) - 37, 1e-12);
      }),
      { seed: 2, numRuns: 40 },
    );
  });

  it("weighs the two entries on each side by −1, 9, 9, −1 sixteenths at midday", () => {
    const history = new EarthOrientation(simulatedEntries(FIRST, 10, (day) => ({ x: day === 5 ? 16e-7 : 0 })));
    const values = [2.5, 3.5, 4.5, 5.5, 6.5, 7.5].map((day) => 1e7 * history.getPole(at(day)).x);
    expectClose(values, [0, -1, 9, 9, -1, 0], 1e-9);
  });

  it("keeps UT1 − TAI smooth across a leap second", () => {
    const entries = simulatedEntries(57_750, 8, (day) => ({ ut1MinusUtc: -0.4 - 0.001 * day + (day >= 4 ? 1 : 0) }));
    const history = new EarthOrientation(entries);
    expectClose(history.ut1MinusTai(AbsoluteDate.parse("2016-12-31T12:00:00Z")), -36.4035, 1e-7);
    expectClose(history.ut1MinusTai(AbsoluteDate.parse("2016-12-31T23:59:60.5Z")), -36.404, 1e-7);
  });

  it("follows the drifting UTC of the 1960s", () => {
    // TAI − UTC = 4.21317 s + (MJD − 39126) × 0.002592 s.
    const history = new EarthOrientation(simulatedEntries(40_000, 4));
    expectClose(history.ut1MinusTai(AbsoluteDate.fromMjd(40_001, "UTC")), -(4.21317 + 875 * 0.002592), 1e-9);
  });

  it("serves an hour beyond each run, never reaches across a gap, and names the span when it refuses", () => {
    const history = new EarthOrientation([
      ...simulatedEntries(FIRST, 5, () => ({ x: 1e-6 })),
      ...simulatedEntries(FIRST + 10, 5, () => ({ x: 2e-6 })),
    ]);
    const days = [-0.05, -0.04, 4.04, 4.05, 7, 9.95, 9.96, 14.04, 14.05];
    expect(days.filter((day) => history.covers(at(day)))).toEqual([-0.04, 4.04, 9.96, 14.04]);
    expectClose(
      [3.5, 4.04, 9.96, 10.5].map((day) => history.getPole(at(day)).x),
      [1e-6, 1e-6, 2e-6, 2e-6],
      1e-20,
    );
    expectError(() => history.getPole(at(7)), "OUT_OF_RANGE", /2020-06-27.*gap from 2020-06-24 to 2020-06-30/);
    expectError(() => history.ut1MinusTai(at(15)), "OUT_OF_RANGE", /from 2020-06-20 to 2020-07-04$/);
    expectError(() => history.getPole(AbsoluteDate.PAST_INFINITY), "OUT_OF_RANGE");
    expect(history.covers(AbsoluteDate.FUTURE_INFINITY)).toBe(false);
    expect(`${history.firstDay} ${history.lastDay}`).toBe("2020-06-20 2020-07-04");
  });

  it("merges by day: measured before predicted, then the later source", () => {
    const source = (first, x, predictedFrom) =>
      new EarthOrientation(simulatedEntries(first, 4, (day) => ({ x, predicted: day >= predictedFrom })));
    const merged = EarthOrientation.merge([source(FIRST, 1e-7, 3), source(FIRST + 1.5, 2e-7, 1)]);
    expect(merged.entries.map(({ mjd, x }) => [mjd - FIRST, x])).toEqual([
      [0, 1e-7],
      [1.5, 2e-7],
      [2, 1e-7],
      [3.5, 2e-7],
      [4.5, 2e-7],
    ]);
  });

  it("looks the same before and after use", () => {
    const history = new EarthOrientation(simulatedEntries(FIRST, 5, (day) => ({ x: 1e-7 * day })));
    const before = JSON.stringify(history);
    history.getPole(at(2.5));
    expect(JSON.stringify(history)).toBe(before);
  });

  it("refuses bad entries and dates", () => {
    const [entry] = simulatedEntries(FIRST, 1);
    const wrong = [{ x: 0.15 }, { ut1MinusUtc: Number.NaN }, { mjd: 2_459_020.5 }, { dY: "0" }, { predicted: "P" }];
    for (const entries of [[], [null], [entry, entry], ...wrong.map((part) => [{ ...entry, ...part }])]) {
      expectError(() => new EarthOrientation(entries), "INVALID_ARGUMENT");
    }
    for (const method of ["covers", "getPole", "ut1MinusTai"]) {
      expectError(() => new EarthOrientation([entry])[method](FIRST), "INVALID_ARGUMENT");
    }
    expectError(() => EarthOrientation.merge([entry]), "INVALID_ARGUMENT");
  });
});
