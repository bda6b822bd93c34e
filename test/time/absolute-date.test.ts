import fc from "fast-check";
import { Gradient, gradientField } from "gnsskit/math";
import { AbsoluteDate, DateComponents, FieldAbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectError } from "../support/expect.ts";
import { datesBetween, SEEDED } from "./arbitraries.ts";

const { parse, PAST_INFINITY, FUTURE_INFINITY } = AbsoluteDate;
const noon = parse("2020-06-25T12:00:00Z");

describe("the calendar", () => {
  it("agrees with JavaScript's over ±10,000 years", () => {
    fc.assert(
      fc.property(fc.integer({ min: -4.4e6, max: 3.7e6 }), (mjd) => {
        const day = DateComponents.fromMjd(mjd);
        const js = new Date((mjd - 40_587) * 86_400_000);
        expect(`${day}T00:00:00.000Z`).toBe(js.toISOString());
        expect(day.dayOfWeek % 7).toBe(js.getUTCDay());
        expect(DateComponents.parse(`${day}`).mjd).toBe(mjd);
        expect(DateComponents.fromDayOfYear(day.year, day.dayOfYear)).toEqual(day);
      }),
      SEEDED,
    );
  });

  it("has the Gregorian leap days", () => {
    expect(DateComponents.parse("2000-060").toString()).toBe("2000-02-29");
    expect(DateComponents.parse("1900-060").toString()).toBe("1900-03-01");
    expectError(() => new DateComponents(1900, 2, 29), "INVALID_DATE", /1 to 28, got 29/);
    expectError(() => DateComponents.fromDayOfYear(2021, 366), "INVALID_DATE", /1 to 365/);
    expectError(() => new DateComponents(2020, 1, 1).equals("2020-01-01"), "INVALID_ARGUMENT");
  });
});

describe("ISO text", () => {
  it.each([
    "2020-06-25T12:00Z",
    "2020-177T12:00:00,0Z",
    "2020-06-25T14:00:00+02:00",
    "2020-06-25T06:30:00-0530",
    "2020-06-26T00:00+12",
    "2020-06-25T12:00:18 gps",
    "2020-06-25T12:00:04 BDT",
    "2020-06-25T15:00:00 GLONASS",
  ])("reads %s", (text) => expect(parse(text).toJsDate().getTime()).toBe(Date.UTC(2020, 5, 25, 12)));

  it.each([
    "2020-02-30T00:00:00Z",
    "2020-06-25T24:00:00Z",
    "2020-06-25T12:60:00Z",
    "2018-12-31T23:59:60Z",
    "2016-12-31T23:59:61Z",
    "2016-12-31T23:59:60 GPS",
    "2016-12-31T23:59:60+01:00",
    "2020-06-25T12:00:00Z GPS",
    "2020-6-25T12:00:00Z",
    "2020-06-25T12:00:00Z\n",
    "",
    2020,
  ])("refuses %j", (text) => expectError(() => parse(text), "INVALID_DATE"));

  it("never reads text with no zone as local time", () => {
    expectError(() => parse("2020-06-25T12:00:00"), "INVALID_DATE", /no zone or time scale/);
    expect(parse("2020-06-25T12:00:00", "UTC")).toEqual(noon);
    expectError(() => parse("2020-06-25T12:00:00Z", "GPS"), "INVALID_DATE", /GPS was asked for/);
  });

  it("keeps a leap second apart from its neighbours", () => {
    const leap = parse("2016-12-31T23:59:60Z");
    expect(leap.toString()).toBe("2016-12-31T23:59:60.000 UTC");
    expect(leap.durationFrom(parse("2016-12-31T23:59:59Z"))).toBe(1);
    expect(parse("2017-01-01T00:00:00Z").durationFrom(leap)).toBe(1);
    expect(parse("2016-12-31T18:59:60-05:00")).toEqual(leap);
    expect(AbsoluteDate.fromDay(new DateComponents(2016, 12, 31), 86_400, "UTC")).toEqual(leap);
    expect(leap.getComponents("UTC")).toMatchObject({ hour: 23, minute: 59, second: { seconds: 60 } });
    expect(leap.shiftedBy(0.5).toJsDate().toISOString()).toBe("2016-12-31T23:59:59.999Z");
  });

  it("keeps a shift of 100 ns", () => {
    expect(noon.shiftedBy(1e-7).format("UTC")).toBe("2020-06-25T12:00:00.000000100");
    expect(noon.shiftedBy(1e-7).durationFrom(noon)).toBe(1e-7);
  });

  it.each([
    ["2020-12-31T23:59:59.9996Z", 3, "2021-01-01T00:00:00.000"],
    ["2020-06-25T12:00:59.5Z", 0, "2020-06-25T12:01:00"],
    ["2016-12-31T23:59:59.9996Z", 3, "2016-12-31T23:59:60.000"],
    ["2016-12-31T23:59:60.9996Z", 3, "2017-01-01T00:00:00.000"],
    ["2020-06-25T12:00:59.9994Z", 3, "2020-06-25T12:00:59.999"],
  ])("rounds %s to a second that exists", (text, decimals, want) => {
    expect(parse(text).format("UTC", decimals)).toBe(want);
  });

  it("reads back what it prints, in JSON too", () => {
    const scales = fc.constantFrom("UTC", "TAI", "TT", "GPS", "BDT", "GLONASS");
    fc.assert(
      fc.property(fc.oneof(datesBetween(1973, 2030), datesBetween(-8000, 1960)), scales, (date, scale) => {
        expect(parse(date.toString(scale))).toEqual(date);
        expect(parse(JSON.parse(JSON.stringify(date)))).toEqual(date);
        expect(AbsoluteDate.fromSplit(structuredClone(date))).toEqual(date);
      }),
      SEEDED,
    );
  });

  it("keeps its JSON form", () => expect(JSON.stringify(noon)).toBe('"2020-06-25T12:00:37.000 TAI"'));
});

describe("day counts and Date", () => {
  it("matches the definition of J2000.0", () => {
    const epoch = AbsoluteDate.J2000_EPOCH;
    expect([epoch.getJd("TT"), epoch.getMjd("TT"), epoch.getDayOfYear("TT")]).toEqual([2_451_545, 51_544.5, 1.5]);
    expect(epoch.toString()).toBe("2000-01-01T11:58:55.816 UTC");
    expect(AbsoluteDate.fromJd(2_451_545, "TT")).toEqual(epoch);
    expect(AbsoluteDate.fromMjd(59_025.5, "UTC")).toEqual(noon);
    expect(AbsoluteDate.fromMjd(-1e-30, "TAI").format("TAI")).toBe("1858-11-17T00:00:00.000");
    expect(AbsoluteDate.GPS_EPOCH.toString()).toBe("1980-01-06T00:00:00.000 UTC");
  });

  it("carries a Date in and out", () => {
    fc.assert(
      fc.property(fc.date({ min: new Date("1950-01-01"), max: new Date("2100-01-01"), noInvalidDate: true }), (js) => {
        const date = AbsoluteDate.fromJsDate(js);
        expect(`${date.format("UTC")}Z`).toBe(js.toISOString());
        expect(date.toJsDate()).toEqual(js);
      }),
      SEEDED,
    );
    expectError(() => AbsoluteDate.fromJsDate(new Date(Number.NaN)), "INVALID_DATE");
    expectError(() => parse("+300000-01-01 TAI").toJsDate(), "OUT_OF_RANGE");
  });
});

describe("infinite dates", () => {
  it("bound all others and stay where they are", () => {
    expect([PAST_INFINITY.isBefore(noon), FUTURE_INFINITY.isAfter(noon)]).toEqual([true, true]);
    expect(FUTURE_INFINITY.shiftedBy(-1e9)).toBe(FUTURE_INFINITY);
    expect(PAST_INFINITY.durationFrom(noon)).toBe(Number.NEGATIVE_INFINITY);
    expect(FUTURE_INFINITY.durationFrom(FUTURE_INFINITY)).toBe(0);
    expect(parse(PAST_INFINITY.toJSON())).toBe(PAST_INFINITY);
  });

  it("have no calendar date or exact duration", () => {
    expectError(() => FUTURE_INFINITY.getMjd("UTC"), "INVALID_DATE");
    expectError(() => noon.accurateDurationFrom(PAST_INFINITY), "INVALID_DATE");
  });
});

it.each([
  () => noon.shiftedBy(Number.NaN),
  () => noon.shiftedBy("1"),
  () => noon.durationFrom(new Date(0)),
  () => noon.format("local"),
  () => noon.format("UTC", 16),
  () => AbsoluteDate.fromMjd(Number.POSITIVE_INFINITY, "UTC"),
  () => AbsoluteDate.fromCalendar(2020, 6, 25, 12, 0, 0),
  () => new FieldAbsoluteDate(undefined, noon),
])("refuses %s", (action) => expectError(action, "INVALID_ARGUMENT"));

it("carries derivatives through a field date without losing the instant", () => {
  const shift = Gradient.variable(1e6, 0);
  const field = gradientField;
  const date = new FieldAbsoluteDate(field, noon.shiftedBy(1e-12), shift).shiftedBy(field.scale(shift, 2));
  expect(date.toAbsoluteDate().accurateDurationFrom(noon).toString()).toBe("3000000.000000000001");
  expect(date.durationFrom(noon).getPartialDerivative(0)).toBe(3);
});
