import fc from "fast-check";
import { fromDateTime, toDateTime, toQuantity, toSI } from "gnsskit/interop";
import { AbsoluteDate, DateComponents, LeapSecondTable, TimeScales } from "gnsskit/time";
import { DateTime } from "luxon";
import { bignumber, unit } from "mathjs";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";

const { parse } = AbsoluteDate;

describe("Luxon", () => {
  it("converts between zones and scales", () => {
    const berlin = DateTime.fromISO("2020-06-25T14:00", { zone: "Europe/Berlin" });
    expect(fromDateTime(berlin).toString("GPS")).toBe("2020-06-25T12:00:18.000 GPS");
    const date = parse("2020-06-25T12:00:18.0019 GPS");
    expect(toDateTime(date).toISO()).toBe("2020-06-25T12:00:00.001Z");
    expect(toDateTime(date, { zone: "Asia/Kolkata" }).toISO()).toBe("2020-06-25T17:30:00.001+05:30");
  });

  it("round-trips every millisecond", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1e11, max: 4e12 }), (milliseconds) => {
        expect(toDateTime(fromDateTime(DateTime.fromMillis(milliseconds))).toMillis()).toBe(milliseconds);
      }),
      { seed: 1 },
    );
  });

  it("clamps or refuses second 60", () => {
    const leap = parse("2016-12-31T23:59:60.5Z");
    expect(toDateTime(leap).toISO()).toBe("2016-12-31T23:59:59.999Z");
    expectError(() => toDateTime(leap, { leapSecond: "refuse" }), "INVALID_DATE", /23:59:60.5/);
    expect(toDateTime(leap.shiftedBy(0.5), { leapSecond: "refuse" }).toISO()).toBe("2017-01-01T00:00:00.000Z");
  });

  it("uses the leap seconds it is given", () => {
    const entries = [...LeapSecondTable.BUILT_IN.entries, { day: new DateComponents(2030, 1, 1), taiMinusUtc: 38 }];
    const timeScales = new TimeScales({ leapSeconds: new LeapSecondTable(entries) });
    const date = fromDateTime(DateTime.utc(2031), timeScales);
    expect(date.format("TAI", 0)).toBe("2031-01-01T00:00:38");
    expect(toDateTime(date, { timeScales }).toISO()).toBe("2031-01-01T00:00:00.000Z");
  });

  it("refuses what is no date or zone", () => {
    expectError(() => fromDateTime(DateTime.utc(2020, 2, 30)), "INVALID_DATE", /30/);
    expectError(() => fromDateTime(new Date(0)), "INVALID_ARGUMENT");
    expectError(() => toDateTime(AbsoluteDate.FUTURE_INFINITY), "INVALID_DATE");
    expectError(() => toDateTime(AbsoluteDate.GPS_EPOCH, { zone: "Mars/Olympus" }), "INVALID_ARGUMENT", /Olympus/);
    expectError(() => toDateTime(AbsoluteDate.GPS_EPOCH, "Europe/Berlin"), "INVALID_ARGUMENT");
  });
});

describe("mathjs", () => {
  it.each([
    ["1575.42 MHz", "frequency", 1575.42e6],
    [unit(5, "deg"), "angle", Math.PI / 36],
    [unit(bignumber(1000), "ft"), "length", 304.8],
    ["15 degC", "temperature", 288.15],
    ["1013.25 hPa", "pressure", 101_325],
    ["36 km/h", "speed", 10],
    ["2 mN min", "impulse", 0.12],
    ["180 deg/s", "angularRate", Math.PI],
  ])("reads %s", (quantity, kind, want) => expectClose(toSI(quantity, kind), want, 1e-15 * want));

  it.each([
    ["5 kg", "length"],
    ["5 rad/s", "frequency"],
    ["5", "angle"],
    [5, "angle"],
    ["km", "length"],
    [unit(Number.NaN, "m"), "length"],
    ["5 furlongz", "length"],
    ["5 m", "distance"],
  ])("refuses %s as %s", (quantity, kind) => expectError(() => toSI(quantity, kind), "INVALID_ARGUMENT"));

  it("gives quantities back", () => {
    expectClose(toQuantity(Math.PI, "angle").toNumber("deg"), 180, 1e-13);
    expectError(() => toQuantity(Number.NaN, "angle"), "INVALID_ARGUMENT");
  });
});
