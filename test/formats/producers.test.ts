// The habits of real producers, each applied to a simulated file.
import { detectFormat, readClock, readIonex, readNavigation, readObservations, readSp3 } from "gnsskit/formats";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectError } from "../support/expect.ts";
import { simulatedIonex } from "./ionex/simulated-file.ts";
import { GLONASS_NUMBERS, keplerianNumbers, navigationText, recordLines } from "./navigation/simulated-navigation.ts";
import { compactSample, rinexSample, simulatedEpochs } from "./samples/observations.ts";
import { clockSample, sp3Sample } from "./samples/products.ts";
import { labelled } from "./samples/text.ts";

const START = AbsoluteDate.parse("2020-06-25T00:00 GPS");
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const times = (dates) => dates.map((date) => date.durationFrom(START));

describe("SP3", () => {
  const midnight = sp3Sample({ start: -900, count: 3 });

  it.each(["6 24 24", "6 25 24"])("takes %s for the midnight that follows the epoch before", (written) => {
    const file = readSp3(midnight.replace("*  2020  6 25  0  0", `*  2020  ${written}  0`));
    expect([times(file.epochs), codes(file)]).toEqual([[-900, 0, 900], ["EPOCH_CARRIED"]]);
  });

  it("takes day 0 for the last of the month before, but only where that runs on", () => {
    const june30 = 5 * 86_400;
    const file = readSp3(sp3Sample({ start: june30, count: 2 }).replace("*  2020  6 30  0 15", "*  2020  7  0  0 15"));
    expect([times(file.epochs), codes(file)]).toEqual([[june30, june30 + 900], ["EPOCH_CARRIED"]]);
    expectError(() => readSp3(midnight.replace("*  2020  6 25  0  0", "*  2020  6  0  0  0")), "CORRUPT_FILE", /day/);
  });

  it("reads a frame's name that is too long for its field", () => {
    const file = readSp3(midnight.replace("IGS20 FIT  SIM", "ITRF14 FIT SIMU"));
    expect(file).toMatchObject({ coordinateSystem: "ITRF14", orbitType: "FIT", agency: "SIMU", warnings: [] });
  });
});

describe("observations", () => {
  const height = /^ {8}0\.2160.*/m;

  it.each([-7, -1, 1, 3])("finds the antenna height under a label %i columns out of place", (shift) => {
    const line = labelled("1.543 0.01 -0.02", "ANTENNA: DELTA H/E/N", 60 + shift);
    const file = readObservations(rinexSample(3.05).replace(height, line));
    expect(file.header.antennaOffset).toEqual({ up: 1.543, east: 0.01, north: -0.02 });
    expect(codes(file)).toEqual(["UNUSUAL_HEADER"]);
  });

  it("says when there is no antenna height", () => {
    const file = readObservations(rinexSample(2.11).replace("DELTA H/E/N", "DEL"));
    expect(file.warnings).toMatchObject([{ code: "UNUSUAL_HEADER", message: expect.stringMatching(/taken as 0/) }]);
  });

  it.each([
    [3.03, "C1I L1I", "C2I L2I"],
    [3.03, "C1X L1X", "C2X L2X"],
    [3.02, "C1X C2I", "C1X C2I"],
    [3.04, "C1I C1X", "C2I C1X"],
    [3.05, "C1X L1P", "C1X L1P"],
  ])("gives BeiDou's B1I band 2 and B1C band 1: version %s with %s", (version, written, expected) => {
    const text = rinexSample(version, simulatedEpochs(), [labelled(`C    2 ${written}`, "SYS / # / OBS TYPES")]);
    expect(readObservations(text).header.types.get("C").join(" ")).toBe(expected);
  });

  it.each([2.11, 3.05])("reads an epoch written twice, a blank line in compact RINEX %s", (version) => {
    for (const clock of [undefined, 17]) {
      const epochs = simulatedEpochs().map((epoch) => ({ ...epoch, clock }));
      const records = epochs.toSpliced(1, 0, epochs[1]);
      const [compact, plain] = [compactSample, rinexSample].map((write) => {
        const file = readObservations(write(version, records));
        return [[...file.epochs()].map(({ header, ...rest }) => rest), codes(file)];
      });
      expect(compact).toEqual(plain);
      expect(compact[1]).toEqual(["EPOCH_ORDER"]);
    }
  });

  it("does not call a file cut that names the last second of its span and no interval", () => {
    const text = rinexSample(3.05).replace(/.*INTERVAL\n/, "");
    const file = readObservations(text.replace(/30(\.0+ +GPS +TIME OF LAST)/, "59$1"));
    expect([[...file.epochs()].length, times([file.header.lastEpoch]), codes(file)]).toEqual([6, [179], []]);
  });
});

describe("navigation", () => {
  const glonass = (minute, more = []) => recordLines(`R03 2021 03 04 02 ${minute} 00`, [...GLONASS_NUMBERS, ...more]);

  it.each([
    ["3.04", [179, 0, 2, 3]],
    ["3.05", []],
  ])("reads GLONASS records of the other length under version %s", (version, more) => {
    const file = readNavigation(navigationText(version, [...glonass(15, more), ...glonass(45, more)]));
    expect([file.recordCounts, file.warnings]).toEqual([{ "EPH R FDMA": 2 }, []]);
  });

  it("keeps the orbits when the ionosphere lines are unreadable, and a set that zeros follow", () => {
    const line = (name, value) => labelled(`${name} ${value.padStart(12).repeat(4)}`, "IONOSPHERIC CORR");
    const header = [line("QZSA", "NaN"), line("GPSA", "1.0E-08"), line("GPSB", "9.0E+04"), line("GPSB", "0.0E+00")];
    const file = readNavigation(navigationText("3.04", glonass(15), { header }));
    expect([file.satellites, codes(file)]).toEqual([["R03"], ["UNUSUAL_HEADER"]]);
    expect(file.klobuchar).toMatchObject([{ system: "GPS", beta: [9e4, 9e4, 9e4, 9e4] }]);
  });

  it("does not take a version 2 BeiDou file for clocks", () => {
    const text = navigationText("2.12", recordLines(" 9 21  3  4  2  0  0.0", keplerianNumbers(), 3), { type: "C" });
    expect(readNavigation(text).satellites).toEqual(["C09"]);
    expect(detectFormat(clockSample())).toBe("rinex-clock");
  });
});

it("leaves out an IONEX value that overflowed its field", () => {
  const file = readIonex(simulatedIonex().replace("\n    0    1", "\n*****    1"));
  expect([...file.maps[0].values.subarray(0, 2), ...codes(file)]).toEqual([Number.NaN, 0.1, "IMPLAUSIBLE_VALUE"]);
});

it("warns of an unreadable span of a reference clock, and reads on", () => {
  const line = labelled("     1 2020  6 25  0  0  0.000000 2020  6 31  0  0  0.000000", "# OF CLK REF");
  const file = readClock(clockSample().replace(/.*ANALYSIS CENTER/, `$&\n${line}`));
  expect([file.epochs.length, codes(file)]).toEqual([4, ["UNUSUAL_HEADER"]]);
});

it.each([
  [labelled("     2.11           METEOROLOGICAL DATA", "RINEX VERSION / TYPE"), /meteorological/],
  ["%=BIA 1.00 SIM 2020:177:00000", /Bias-SINEX/],
  ["version 2\nSimulated pole", /ERP file.*finals2000A/],
  ["H1 CPF  2 SIM 2020  6 25  1", /CPF/],
  [`${"orbit.sp3".padEnd(257, "\0")}ustar\0`, /tar archive/],
])("names a neighbouring kind of file that is not read: %#", (text, message) => {
  expectError(() => detectFormat(`${text}\n`), "UNKNOWN_FORMAT", message);
});
