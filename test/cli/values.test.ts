import fc from "fast-check";
import { GnssKitError } from "gnsskit/errors";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import {
  parseAngle,
  parseDate,
  parseFrequency,
  parseList,
  parseNumber,
  parseSite,
} from "../../src/cli/support/index.ts";
import { expectClose } from "../support/expect.ts";

const refusal = (message) => ({ code: expect.any(String), message: expect.stringMatching(message) });
const utc = async (text, options) => (await parseDate(text, options)).format("UTC");

describe("dates", () => {
  it.each(
    `2020-06-25 12:00|2020-06-25T12:00:00Z|2020-06-25t12:00:00z|2020-06-25 12:00:00,000|2020-6-25 12:00 utc
    2020-06-25 14:00+02:00|2020-06-25 14:00:00 +0200|2020-06-25 07:00 -05|2020-06-25 14:00 UTC+2|2020-06-25 17:30 GMT+5:30
    2020-06-25 07:00−05:00|2020-06-25 12:00:18 gps|2020-06-25T12:00:18GPST|2020-06-25 12:00:37 Tai|2020-06-25 12:00:18 Galileo
    2020-06-25 12:00:04 bdt|2020-06-25 15:00 glonass|2020-06-25 12:01:09.184 tt|2020-06-25 12:00 UT1|2020-06-25 12:00 (UTC)
    2020-06-25 14:00 Europe/Berlin|2020-06-25T14:00+02:00[Europe/Berlin]|2020-06-25 8:00 AM america/new_york
    2020-177T12:00|2020-177 12:00:18 GPS|20:177:43200|2020:177:43200|20:177:43218 gps|2020:177:12:00:00|2020177 12:00
    59025.5|MJD 59025.5|mjd59025,5|JD 2459026|2459026.0|2111:388818|2111 388818|2111\t388818|2111,388818|GPS 2111:388818
    1087:388818 galileo|755 388804 BDT|63:388818|20200625T120000Z|2020/06/25 12:00|2020 06 25 12 00 18.0000000 GPS
    25.06.2020 12:00|6/25/2020 12:00 PM|25-Jun-2020 12:00|June 25, 2020 12:00|Thu, 25 Jun 2020 12:00:00 GMT
    "2020-06-25 12:00"|\ufeff2020-06-25\u00a012:00|2020-06-25T12Z|2020-06-25 12:00:00 +0000 UTC`.split(/\||\n +/),
  )("reads %j", async (text) => expect(await utc(text)).toBe("2020-06-25T12:00:00.000"));

  it.each([
    ["2020-177", "2020-06-25T00:00:00.000"],
    ["59025", "2020-06-25T00:00:00.000"],
    ["20200625", "2020-06-25T00:00:00.000"],
    ["4/4/2020 12:30 am", "2020-04-04T00:30:00.000"],
    ["59025.1", "2020-06-25T02:24:00.000"],
    ["2459025.6", "2020-06-25T02:24:00.000"],
    ["95:120:86400", "1995-05-01T00:00:00.000"],
    ["16:366:86400", "2016-12-31T23:59:60.000"],
    ["2017-01-01 00:59:60.5 Europe/Berlin", "2016-12-31T23:59:60.500"],
    ["2020-10-25 02:30+01:00 Europe/Berlin", "2020-10-25T01:30:00.000"],
    ["2111:388818.000000000001", "2020-06-25T12:00:00.000000000001"],
    ["2020 177 GPS", "2018-09-23T00:02:39.000"],
  ])("reads %s as %s", async (text, want) => expect(await utc(text)).toBe(want));

  it.each([
    ["03/04/2020", /ambiguous.*2020-04-03 or 2020-03-04/],
    ["03.04.2020 12:00", /ambiguous/],
    ["20-06-25", /two-digit year/],
    ["12:00", /ambiguous.*time/],
    ["2020 177", /ambiguous.*2020-177/],
    ["388800", /ambiguous.*WEEK:SECONDS/],
    [":388800", /needs its week/],
    ["2020-10-25 02:30 Europe/Berlin", /twice.*\+02:00 or \+01:00/],
    ["2020-03-29 02:30 Europe/Berlin", /skipped/],
    ["2020-06-25 12:00+05:00 Europe/Berlin", /disagrees/],
    ["2020-06-25 12:00 Mars/Olympus", /IANA/],
    ["2020-06-25 12:00 CST", /CST.*Europe\/Berlin/],
    ["2020-06-25T12:00Z GPS", /means UTC/],
    ["2020-06-25-12:00", /must be like/],
    ["2020-02-30", /1 to 29/],
    ["2020-06-25 13:00 PM", /1 to 12/],
    ["2020-06-25 23:59:60", /below 60/],
    ["00:000:00000", /day of year/],
    ["2111:604800", /below 604800/],
    ["2111:0 glonass", /counts weeks/],
    ["", /must be like/],
  ])("refuses %j", (text, message) => expect(parseDate(text)).rejects.toMatchObject(refusal(message)));

  it("gives a date or a coded error for any text", () => {
    const piece = fc.constantFrom(..."2020|06|25|177|0|60|99999|-|:|/|.|,| |T|Z|+|GPS|MJD|PM|Jun|a/b".split("|"));
    return fc.assert(
      fc.asyncProperty(fc.array(piece, { maxLength: 9 }), async (pieces) => {
        const result = await parseDate(pieces.join("")).catch((error) => error);
        expect(result instanceof GnssKitError || (result instanceof AbsoluteDate && result.isFinite())).toBe(true);
      }),
      { seed: 9, numRuns: 3000 },
    );
  });
});

describe("sites", () => {
  it.each([
    "-33.9,-18.4,304.8",
    " −33.9, −18.4, 304.8 m",
    "-33.9 -18.4 304.8",
    "33.9S,18.4W,304.8",
    "33.9° S 18.4° W 1000 ft",
    "S33.9 W18.4 304.8",
    "-33,9;-18,4;304,8",
    "-33.9,341.6,0.3048km",
  ])("reads %j", async (text) => {
    const { latitude, longitude, altitude } = await parseSite(text);
    expectClose([latitude, longitude, altitude], [(-33.9 * Math.PI) / 180, (-18.4 * Math.PI) / 180, 304.8], 1e-12);
  });

  it.each([
    ["48.1,11.6", /LAT,LON,HEIGHT/],
    ["48,1,11,6,520", /decimal points/],
    ["48.1,,520", /longitude/],
    ["91,0,0", /latitude/],
    ["11.6E,48.1N,520", /N or S/],
    ["-33.9S,18.4,10", /sign or/],
    ["48.1,11.6,520 kg", /height/],
  ])("refuses %j", (text, message) => expect(parseSite(text)).rejects.toMatchObject(refusal(message)));
});

describe("quantities", () => {
  it.each(["L1", "e1", "1575.42 MHz", "1575.42mhz", "1.57542GHz", "1575420000", "1575.42e6 Hz"])(
    "reads %s",
    async (text) => {
      expect(await parseFrequency(text)).toBe(1_575_420_000);
    },
  );

  it.each([
    ["1575.42", /MHz/],
    ["1575,42 MHz", /decimal point/],
    ["L9", /L1, L2/],
    ["5 km", /Hz/],
  ])("refuses %s", (text, message) => expect(parseFrequency(text)).rejects.toMatchObject(refusal(message)));

  it("reads angles, numbers and lists", async () => {
    expectClose([await parseAngle("a", "30°"), await parseAngle("a", "0.5 rad")], [Math.PI / 6, 0.5], 1e-15);
    await expect(parseAngle("--elevation", "91", 0, 90)).rejects.toMatchObject(refusal(/--elevation.*0° to 90°/));
    expect(parseNumber("n", "−1.5e3")).toBe(-1500);
    for (const text of ["", "0x10", "1e999", "1,5"]) expect(() => parseNumber("n", text)).toThrow(GnssKitError);
    expect(parseList("l", "g01, e11")).toEqual(["G01", "E11"]);
  });
});
