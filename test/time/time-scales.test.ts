import fc from "fast-check";
import { AbsoluteDate, DateComponents, LeapSecondTable, TimeScales } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";
import { hasData, readData } from "../support/shared.ts";
import { datesBetween, SEEDED } from "./arbitraries.ts";

const { parse } = AbsoluteDate;
const scales = TimeScales.DEFAULT;
const taiMinusUtc = (date) => -scales.utc.offsetFromTai(date).toNumber();

// Computed with Orekit 13.1.7.
it.each([
  ["UTC", "1972-06-30T23:59:60.250"],
  ["TAI", "1972-07-01T00:00:10.250"],
  ["TT", "1972-07-01T00:00:42.434"],
  ["GPS", "1972-06-30T23:59:51.250"],
  ["GST", "1972-06-30T23:59:51.250"],
  ["BDT", "1972-06-30T23:59:37.250"],
  ["GLONASS", "1972-07-01T02:59:60.250"],
])("writes and reads the first leap second in %s", (scale, text) => {
  const date = parse("1972-06-30T23:59:60.25Z");
  expect(date.format(scale)).toBe(text);
  expect(parse(text, scale)).toEqual(date);
});

it("starts each constellation's time where its specification does", () => {
  expect(parse("2006-01-01 BDT")).toEqual(parse("2006-01-01 UTC"));
  for (const name of ["GST", "NAVIC", "QZSS"]) expect(parse("1999-08-22", name)).toEqual(parse("1999-08-21T23:59:47Z"));
});

it("gives TDB − TT as Orekit does", () => {
  // Computed with Orekit 13.1.7, whose two-term series is good to about 40 µs.
  const date = parse("1972-06-30T23:59:60.25Z");
  expectClose(date.durationFrom(parse(date.format("TT"), "TDB")), 9.4324e-5, 4e-5);
});

describe("UTC before 1972", () => {
  it("ends with a minute of 60.107758 s", () => {
    expectClose(parse("1972-01-01 UTC").durationFrom(parse("1971-12-31T23:59:60Z")), 0.107758, 1e-8);
    expectError(() => parse("1971-12-31T23:59:60.108Z"), "INVALID_DATE", /below 60.107758/);
    expectError(() => parse("1961-07-31T23:59:59.96Z"), "INVALID_DATE", /below 59.95/);
  });

  it("reads every midnight back as that midnight", () => {
    for (let mjd = 37_299; mjd < 41_320; mjd++)
      expect(AbsoluteDate.fromMjd(mjd, "UTC").format("UTC")).toBe(`${DateComponents.fromMjd(mjd)}T00:00:00.000`);
  });

  it.skipIf(!hasData)("follows every line of the IERS history", () => {
    const lines = new TextDecoder().decode(readData("orekit/UTC-TAI.history")).split("\n");
    const number = (text) => Number(text.replaceAll(" ", ""));
    let [year, reference, rate, count] = [0, 0, 0, 0];
    for (const line of lines) {
      const row = /^ (\d{4})? +(\w{3})\w*\.? +1[. ]-.*? (\d+(?:\.\d{3} \d{3} \d)?)s(.*)/.exec(line);
      if (row === null) continue;
      year = Number(row[1] ?? year);
      const drift = /MJD - ([\d ]+)\) x ([\d. ]+)s/.exec(row[4]);
      if (drift || year >= 1972) [reference, rate] = drift ? [number(drift[1]), number(drift[2])] : [0, 0];
      const { mjd } = new DateComponents(year, "JanFebMarAprMayJunJulAugSepOctNovDec".indexOf(row[2]) / 3 + 1, 1);
      for (const day of [mjd, mjd + 27.5]) {
        expectClose(
          taiMinusUtc(AbsoluteDate.fromMjd(day, "UTC")),
          number(row[3]) + (day - reference) * rate,
          1e-12,
          line,
        );
      }
      count++;
    }
    expect(count).toBe(41);
  });
});

describe("a table of one's own", () => {
  const withStep = (taiMinusUtc) =>
    new TimeScales({
      leapSeconds: new LeapSecondTable(
        [...LeapSecondTable.BUILT_IN.entries, { day: new DateComponents(2030, 1, 1), taiMinusUtc }],
        new DateComponents(2030, 6, 28),
      ),
    });

  it("adds a leap second, and leaves the default alone", () => {
    expect(parse("2029-12-31T23:59:60Z", withStep(38)).format("TAI")).toBe("2030-01-01T00:00:37.000");
    expectError(() => parse("2029-12-31T23:59:60Z"), "INVALID_DATE");
  });

  it("drops a second", () => {
    const { utc } = withStep(36);
    expect(parse("2029-12-31T23:59:58", utc).shiftedBy(1).format(utc)).toBe("2030-01-01T00:00:00.000");
    expect(parse("2029-12-31T23:59:58.9", utc).format(utc, 0)).toBe("2030-01-01T00:00:00");
    expectError(() => parse("2029-12-31T23:59:59", utc), "INVALID_DATE");
  });

  it("says when a date is past its expiry", () => {
    const own = withStep(38);
    const expiry = parse("2030-06-28", own.utc);
    expect([expiry.shiftedBy(-1e-9), expiry].map((date) => own.isPastLeapSecondExpiry(date))).toEqual([false, true]);
    expect(scales.isPastLeapSecondExpiry(parse("2020-06-25 UTC"))).toBe(false);
  });

  it.each([
    () => withStep(39),
    () => new LeapSecondTable(LeapSecondTable.BUILT_IN.entries.slice(1)),
    () => new TimeScales(LeapSecondTable.BUILT_IN),
    () => new TimeScales(null),
    () => scales.isPastLeapSecondExpiry(new Date(0)),
    () => scales.utc.offsetFromTai("2020-06-25"),
    () => scales.get("leapSeconds"),
  ])("refuses %s", (action) => expectError(action, "INVALID_ARGUMENT"));
});

describe("UT1", () => {
  const leap = parse("2016-12-31T23:59:60Z");
  const simulated = new TimeScales({
    earthOrientation: {
      lastDay: new DateComponents(2017, 6, 1),
      ut1MinusTai: (date) => -36.4 - 1e-8 * AbsoluteDate.fromSplit(date).durationFrom(leap),
    },
  });

  it("is UTC without data", () => expect(leap.format("UT1")).toBe(leap.format("UTC")));

  it("runs evenly through a leap second", () => {
    expect([-1, 0, 1].map((shift) => leap.shiftedBy(shift).format(simulated.ut1, 6))).toEqual([
      "2016-12-31T23:59:58.600000",
      "2016-12-31T23:59:59.600000",
      "2017-01-01T00:00:00.600000",
    ]);
  });

  it("reads back what it prints to 0.01 ps, as TDB and early UTC do", () => {
    fc.assert(
      fc.property(datesBetween(1960, 1973), fc.constantFrom(simulated.ut1, scales.tdb, scales.utc), (date, scale) => {
        expectClose(parse(date.format(scale), scale).durationFrom(date), 0, 1e-14);
      }),
      SEEDED,
    );
  });
});
