import fc from "fast-check";
import { AbsoluteDate, TimeOffset } from "gnsskit/time";
import { bignumber } from "mathjs";
import { describe, expect, it } from "vitest";
import { expectError } from "../support/expect.ts";
import { datesBetween, offsets, SEEDED } from "./arbitraries.ts";

const exact = ({ seconds, femtoseconds }) => bignumber(seconds).plus(bignumber(femtoseconds).div("1e15"));

describe("against 64-digit decimals", () => {
  it("adds, subtracts, compares and prints durations exactly", () => {
    fc.assert(
      fc.property(offsets, offsets, (a, b) => {
        expect(a.add(b).toString()).toBe(exact(a).plus(exact(b)).toFixed());
        expect(a.subtract(b).toString()).toBe(exact(a).minus(exact(b)).toFixed());
        expect(a.compareTo(b)).toBe(exact(a).cmp(exact(b)));
        expect(TimeOffset.parse(exact(a).toFixed())).toEqual(a);
        expect(a.add(a.negate())).toEqual(TimeOffset.ZERO);
      }),
      SEEDED,
    );
  });

  it("shifts dates exactly over ±10,000 years", () => {
    fc.assert(
      fc.property(datesBetween(-8000, 12_000), offsets, (date, shift) => {
        const later = date.shiftedBy(shift);
        expect(exact(later).toFixed()).toBe(exact(date).plus(exact(shift)).toFixed());
        expect(later.accurateDurationFrom(date)).toEqual(shift);
        const want = exact(shift).toNumber();
        expect(Math.abs(later.durationFrom(date) - want)).toBeLessThanOrEqual(Math.abs(want) * Number.EPSILON);
      }),
      SEEDED,
    );
  });

  it("shifts by a double to the femtosecond, and back exactly", () => {
    fc.assert(
      fc.property(datesBetween(1900, 2100), fc.double({ min: -1e9, max: 1e9, noNaN: true }), (date, shift) => {
        const later = date.shiftedBy(shift);
        expect(exact(later).minus(exact(date)).minus(shift.toFixed(30)).abs().toNumber()).toBeLessThan(0.6e-15);
        expect(later.shiftedBy(-shift)).toEqual(date);
      }),
      SEEDED,
    );
  });
});

describe("TimeOffset", () => {
  it("normalises its parts", () => {
    expect(new TimeOffset(-0.25)).toEqual({ seconds: -1, femtoseconds: 75e13 });
    expect(new TimeOffset(1, -25e14).toString()).toBe("-1.5");
    expect(new TimeOffset(-0, -0)).toEqual(TimeOffset.ZERO);
    expect(new TimeOffset(0, 2 ** 90)).toEqual({ seconds: 1_237_940_039_285, femtoseconds: 380_274_899_124_224 });
    expect(JSON.stringify(new TimeOffset(100))).toBe('"100"');
  });

  it("never reads 59.999… as 60", () => {
    expect(TimeOffset.parse("59.99999999999999999999").seconds).toBe(59);
  });

  it.each([
    () => new TimeOffset(Number.NaN),
    () => new TimeOffset("1"),
    () => new TimeOffset(0, 1e300),
    () => TimeOffset.parse("1e3"),
    () => TimeOffset.parse("."),
    () => TimeOffset.ZERO.add(undefined),
    () => TimeOffset.ZERO.compareTo(5),
    () => TimeOffset.ZERO.equals(0),
    () => AbsoluteDate.J2000_EPOCH.shiftedBy(2 ** 52).shiftedBy(2 ** 52),
  ])("refuses %s", (action) => expectError(action, "INVALID_ARGUMENT"));
});
