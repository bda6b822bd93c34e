import fc from "fast-check";
import { AbsoluteDate, DateComponents, GNSSDate, TimeOffset, TimeScales } from "gnsskit/time";
import { afterEach, describe, expect, it, vi } from "vitest";
import { expectError } from "../support/expect.ts";
import { datesBetween, SEEDED } from "./arbitraries.ts";

const { parse } = AbsoluteDate;
const day = DateComponents.parse;
const SYSTEMS = [
  ["GPS", 1024, "1980-01-06T00:00:00Z"],
  ["QZSS", 1024, "1980-01-06T00:00:00Z"],
  ["SBAS", 1024, "1980-01-06T00:00:00Z"],
  ["NAVIC", 1024, "1999-08-21T23:59:47Z"],
  ["GALILEO", 4096, "1999-08-21T23:59:47Z"],
  ["BEIDOU", 8192, "2006-01-01T00:00:00Z"],
];
const weekOf = (...args) => new GNSSDate(...args).getWeekNumber();

afterEach(() => {
  GNSSDate.setRolloverReference(undefined);
  vi.useRealTimers();
});

it.each([
  ["2021-11-13T23:59:48Z", "GPS 2184:6"],
  ["2025-04-19T09:46:50Z", "GPS 2362:553628"],
  ["2016-12-31T23:59:60.5Z", "GPS 1930:17.5"],
  ["1980-01-05T23:59:59Z", "GPS -1:604799"],
])("%s is %s", (text, want) => expect(new GNSSDate(parse(text), "GPS").toString()).toBe(want));

it("counts Galileo weeks 1024 and BeiDou weeks 1356 below GPS's, so RINEX's Galileo week is read as GPS", () => {
  const date = new GNSSDate(2111, 388_800, "GPS").getDate();
  expect(new GNSSDate(date, "GALILEO").toString()).toBe("GALILEO 1087:388800");
  expect(new GNSSDate(date, "BEIDOU").toString()).toBe("BEIDOU 755:388786");
});

describe("rollover", () => {
  it.each(SYSTEMS)("%s wraps after %i weeks from %s", (system, cycle, epoch) => {
    expect(GNSSDate.fromFullWeek(0, 0, system).getDate()).toEqual(parse(epoch));
    const reference = parse(epoch)
      .shiftedBy(cycle * 604_800)
      .getComponents("UTC").date;
    expect(weekOf(5, 0, system, reference)).toBe(cycle + 5);
    expect(weekOf(cycle - 1, 0, system, reference)).toBe(cycle - 1);
    expect(weekOf(cycle, 0, system, day("2500-01-01"))).toBe(cycle);
  });

  it("recovers any date from its broadcast week and a reference within half a cycle", () => {
    const away = fc.double({ min: -0.499, max: 0.499, noNaN: true });
    fc.assert(
      fc.property(datesBetween(2007, 2400), fc.constantFrom(...SYSTEMS), away, (date, [system, cycle], part) => {
        const full = new GNSSDate(date, system);
        const reference = date.shiftedBy(part * cycle * 604_800).getComponents("GPS").date;
        const seconds = full.getSplitSecondsInWeek();
        expect(new GNSSDate(full.getWeekNumber() % cycle, seconds, system, reference).getDate()).toEqual(date);
        expect(GNSSDate.fromSecondsInWeek(seconds, system, date.shiftedBy(part * 604_800)).getDate()).toEqual(date);
        const json = JSON.parse(JSON.stringify(full));
        expect(GNSSDate.fromFullWeek(json.week, TimeOffset.parse(json.seconds), json.system)).toEqual(full);
      }),
      SEEDED,
    );
  });

  it("does not depend on today", () => {
    vi.useFakeTimers({ now: new Date("2070-01-01") });
    expect(weekOf(100, 0, "GPS")).toBe(2148);
    expect(GNSSDate.getRolloverReference().toString()).toBe("2026-12-21");
  });

  it("can leave a true week 100 in 1981", () => {
    expect(GNSSDate.fromFullWeek(100, 0, "GPS").getDate().format("GPS", 0)).toBe("1981-12-06T00:00:00");
  });

  it("takes the call's reference, then the system's, then the shared one, then Earth orientation's", () => {
    const scales = new TimeScales({ earthOrientation: { lastDay: day("2001-01-01"), ut1MinusTai: () => -32 } });
    expect(weekOf(100, 0, "GPS", scales)).toBe(1124);
    GNSSDate.setRolloverReference(day("2040-01-01"));
    expect(weekOf(100, 0, "GPS", scales)).toBe(3172);
    GNSSDate.setRolloverReference(day("1982-01-01"), "GPS");
    expect([weekOf(100, 0, "GPS", scales), weekOf(100, 0, "QZSS")]).toEqual([100, 3172]);
    expect(GNSSDate.getRolloverReference("GPS")).toEqual(day("1982-01-01"));
    expect(weekOf(100, 0, "GPS", day("2020-01-01"), scales)).toBe(2148);
  });
});

it("keeps the last femtosecond of a week inside it", () => {
  const last = new GNSSDate(2111, TimeOffset.parse("604799.999999999999999"), "GPS");
  expect(last.getWeekNumber()).toBe(2111);
  expect(last.getSecondsInWeek()).toBeLessThan(604_800);
  expect(last.getMilliInWeek()).toBeLessThan(604_800_000);
  expect(new GNSSDate(2112, 0, "GPS").durationFrom(last)).toBe(1e-15);
  expect(new GNSSDate(2111, 1.5, "GPS").getMilliInWeek()).toBe(1500);
});

it("converts arrays", () => {
  const dates = GNSSDate.toDates([63, 2184], [388_818, 6], "GPS", day("2020-01-01"));
  expect(dates).toEqual([parse("2020-06-25T12:00:00Z"), parse("2021-11-13T23:59:48Z")]);
  expect(GNSSDate.toWeeks(dates, "GPS")).toEqual({
    weeks: Int32Array.of(2111, 2184),
    seconds: Float64Array.of(388_818, 6),
  });
});

it.each([
  () => new GNSSDate(100, 0, "GLONASS"),
  () => new GNSSDate(-1, 0, "GPS"),
  () => new GNSSDate(1.5, 0, "GPS"),
  () => new GNSSDate("2111", 0, "GPS"),
  () => new GNSSDate(2111, 604_800, "GPS"),
  () => new GNSSDate(2111, Number.NaN, "GPS"),
  () => new GNSSDate(2111, 0, "GPS", "2020-01-01"),
  () => new GNSSDate(100, 0, "GPS", undefined, {}),
  () => new GNSSDate(new Date(0), "GPS"),
  () => GNSSDate.toDates([1, 2], [0], "GPS"),
  () => GNSSDate.setRolloverReference(new Date(0)),
])("refuses %s", (action) => expectError(action, "INVALID_ARGUMENT"));
