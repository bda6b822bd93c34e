import { DataContext } from "gnsskit/frames";
import { AbsoluteDate, LeapSecondTable } from "gnsskit/time";
import { expect, it } from "vitest";
import { readLeapSeconds } from "../../../src/formats/leap-seconds/index.ts";
import { expectError } from "../../support/expect.ts";
import { hasData, readData } from "../../support/shared.ts";
import { leapSecondDatSample, leapSecondListSample } from "../samples/products.ts";

it.each([leapSecondDatSample(), leapSecondListSample()])("reads layout %#", (text) => {
  const { leapSeconds, warnings } = readLeapSeconds(text);
  expect(leapSeconds.entries).toHaveLength(28);
  expect(leapSeconds.entries.at(-1)).toMatchObject({ day: { year: 2017, month: 1, day: 1 }, taiMinusUtc: 37 });
  expect([`${leapSeconds.expiry}`, warnings]).toEqual(["2031-06-28", []]);
});

it("puts a new leap second into a context", () => {
  const { utc } = new DataContext(readLeapSeconds(leapSecondDatSample(["2030-01"]))).timeScales;
  expect(AbsoluteDate.parse("2029-12-31T23:59:60", utc).format("TAI")).toBe("2030-01-01T00:00:37.000");
});

it("refuses rows that are lost or contradict each other", () => {
  const text = leapSecondDatSample();
  expectError(
    () => readLeapSeconds(text.replace(/.*37\n$/, "")),
    "TRUNCATED_FILE",
    /lacks the leap second before 2017/,
  );
  expectError(() => readLeapSeconds(text.replace(/.*1973.*\n/, "")), "CORRUPT_FILE", /line 5/);
  expectError(() => readLeapSeconds(text.replace("41499", "41498")), "CORRUPT_FILE", /line 4: the MJD/);
});

it("reads an old file with a warning", () => {
  const old = leapSecondDatSample()
    .replace("2031", "2016")
    .replace(/.*37\n$/, "");
  expect(readLeapSeconds(old).warnings).toMatchObject([{ code: "OUTDATED_FILE" }]);
});

it.skipIf(!hasData)("reads the IERS file", () => {
  const { leapSeconds } = readLeapSeconds(readData("eop/Leap_Second.dat"));
  expect(leapSeconds.entries).toEqual(LeapSecondTable.BUILT_IN.entries);
  expect(`${leapSeconds.expiry}`).toBe("2027-06-28");
});
