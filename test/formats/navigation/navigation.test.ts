import fc from "fast-check";
import { GnssKitError } from "gnsskit/errors";
import { findKlobuchar, mergeNavigation, readNavigation } from "gnsskit/formats";
import { broadcastState } from "gnsskit/orbits";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../../support/expect.ts";
import { hasData, readData } from "../../support/shared.ts";
import { labelled } from "../samples/text.ts";
import { GLONASS_NUMBERS, keplerianNumbers, navigationText, recordLines } from "./simulated-navigation.ts";

const record = (id, changes = {}) => recordLines(`${id} 2021 03 04 02 00 00`, keplerianNumbers(changes));
const glonass = recordLines("R07 2021 03 04 01 45 00", GLONASS_NUMBERS);
const recordsOf = (text) => readNavigation(text).ephemeris.getRecords();
const gps = (text) => AbsoluteDate.parse(text, "GPS");
const ionosphere = (day, alpha0) =>
  recordLines(`    2021 03 0${day} 01 00 00`, [alpha0, 2e-8, -6e-8, -1e-7, 96_256, 131_072, -65_536, -589_824, 0]);
const version4 = navigationText("4.00", [
  ...["> EPH G05 LNAV", ...record("G05")],
  ...["> EPH G06 CNAV", ...recordLines("G06 2021 03 04 02 00 00", Array(35).fill(1))],
  ...["> ION G05 LNAV", ...ionosphere(4, 1e-8), "> ION G05 LNAV", ...ionosphere(5, 3e-8)],
  ...["> STO G05 LNAV", "    2021 03 04 02 00 00 GPUT", "     1.0e+00"],
  ...["> EPH R07 FDMA", ...glonass, "     1.0e+00"],
]);

describe("navigation reader", () => {
  it("reads one record alike in versions 2, 3 and 4", () => {
    const [expected] = recordsOf(navigationText("3.04", record("G05")));
    expect(expected).toMatchObject({ satellite: "G05", crs: -60.5, cis: -9e-8, clock: [1.5e-4, -2e-12, 1e-19] });
    expect(expected.date).toEqual(gps("2021-03-04T02:00"));
    const old = recordLines(" 5 21  3  4  2  0  0.0", keplerianNumbers(), 3).map((line) => line.replaceAll("e", "D"));
    expect(recordsOf(navigationText("2.11", old))).toEqual([expected]);
    expect(recordsOf(version4)[0]).toEqual(expected);
  });

  it("dates BeiDou in BDT and GLONASS in UTC, and converts kilometres", () => {
    const [beidou, russian] = recordsOf(navigationText("3.04", [...record("C20", { week: 791 }), ...glonass]));
    expect(beidou.date).toEqual(gps("2021-03-04T02:00:14"));
    expect(russian.date).toEqual(gps("2021-03-04T01:45:18"));
    expect(russian.channel).toBe(-4);
    expectClose(russian.velocity, [780, 2800, 1350], 1e-9);
  });

  it("takes the week from the epoch, across the week's end too", () => {
    const lines = recordLines("G05 2021 03 06 23 59 44", keplerianNumbers({ toe: 0, week: 99 }));
    expect(recordsOf(navigationText("3.04", lines))[0].date).toEqual(gps("2021-03-07T00:00"));
  });

  it("gives Galileo's group delays against each message's own clock", () => {
    const text = navigationText("3.04", [...record("E11", { sources: 517 }), ...record("E11", { sources: 258 })]);
    const [fnav, inav] = recordsOf(text);
    expect([fnav.message, fnav.groupDelays[1], inav.message, inav.groupDelays[1]]).toEqual([
      "FNAV",
      -1e-8,
      "INAV",
      4e-9,
    ]);
    expectClose([fnav.groupDelays[5], inav.groupDelays[7]], [-1e-8 * (154 / 115) ** 2, 4e-9 * (154 / 118) ** 2], 1e-20);
  });

  it("counts the kinds that it does not decode", () => {
    const file = readNavigation(version4);
    expect(file.satellites).toEqual(["G05", "G06", "R07"]);
    expect(file.recordCounts).toMatchObject({ "EPH G CNAV": 1, "ION G LNAV": 2, "STO G LNAV": 1 });
    expect(file.warnings).toEqual([]);
  });

  it("finds the ionosphere coefficients in force", () => {
    const at = (date) => findKlobuchar(readNavigation(version4), gps(date)).alpha[0];
    expect([at("2021-03-01T00:00"), at("2021-03-05T00:00"), at("2021-03-05T02:00")]).toEqual([1e-8, 1e-8, 3e-8]);
    const header = [
      labelled("GPSA   1.0000E-08  2.0000E-08 -3.0000E-08 -4.0000E-08", "IONOSPHERIC CORR"),
      labelled("GPSB   1.0000E+05  2.0000E+04 -3.0000E+05  4.0000E+05", "IONOSPHERIC CORR"),
    ];
    expect(readNavigation(navigationText("3.04", record("G05"), { header })).klobuchar).toMatchObject([
      { alpha: [1e-8, 2e-8, -3e-8, -4e-8], beta: [1e5, 2e4, -3e5, 4e5] },
    ]);
  });

  it("merges overlapping files in any order, and files joined end to end", () => {
    const texts = [navigationText("3.04", [...record("G05"), ...record("J01")]), version4];
    const files = texts.map((text) => readNavigation(text));
    const merged = mergeNavigation(files).ephemeris.getRecords();
    expect(merged.map(({ satellite }) => satellite)).toEqual(["G05", "J01", "R07"]);
    expect(mergeNavigation(files.reverse()).ephemeris.getRecords()).toEqual(merged);
    expect(recordsOf(texts.join(""))).toEqual(merged);
  });

  it("leaves out an impossible orbit, with a warning", () => {
    const file = readNavigation(navigationText("3.04", [...record("G05", { sqrtA: 0 }), ...record("G06")]));
    expect(file.ephemeris.getSatellites()).toEqual(["G06"]);
    expect(file.warnings).toMatchObject([{ code: "IMPLAUSIBLE_VALUE", line: 10 }]);
  });

  it("names the line and field of a fault", () => {
    const text = navigationText("3.04", [...record("G05"), ...record("G06")]);
    const read = (changed) => () => readNavigation(changed, { name: "a.rnx" });
    expectError(read(text.replace("5.1536", "5.1x36")), "CORRUPT_FILE", /a.rnx, line 5: sqrtA/);
    expectError(read(text.split("\n").slice(0, 14).join("\n")), "TRUNCATED_FILE", /G06/);
    expectError(read(text.split("\n").toSpliced(9, 1).join("\n")), "CORRUPT_FILE", /8 lines, got 7/);
    expectError(read(text.replace("3.04", "5.00")), "UNSUPPORTED_VERSION", /got 5/);
  });

  it("answers any damage with a coded error or with usable records", () => {
    const damage = fc.tuple(fc.nat(version4.length - 1), fc.constantFrom("", "9", "-", " ", "\n", "e", ">"));
    fc.assert(
      fc.property(damage, ([at, text]) => {
        let records = [];
        try {
          records = recordsOf(version4.slice(0, at) + text + version4.slice(at + 1));
        } catch (error) {
          expect(error).toBeInstanceOf(GnssKitError);
          expect(error.code).toMatch(/FILE|FORMAT|VERSION/);
        }
        for (const each of records) expect(broadcastState(each, each.date.shiftedBy(600)).clockOffset).not.toBeNaN();
      }),
      { seed: 3, numRuns: 400 },
    );
  });
});

describe.skipIf(!hasData)("real navigation files", () => {
  it("hold the values that their text shows", () => {
    const read = (name) => readNavigation(readData(`formats/${name}`));
    const old = read("cbw10010.21n.gz");
    expect(old.klobuchar[0].alpha).toEqual([0.7451e-8, -0.149e-7, -0.596e-7, 0.1192e-6]);
    expect(old.ephemeris.findRecord("G01", gps("2021-01-01T02:00")).sqrtA).toBe(5.15369373131e3);
    expectClose(read("dlf10010.21g").ephemeris.getRecords("R03")[0].position.x, 1.997111425781e7, 1e-8);
    const recent = read("KMS300DNK_R_20221591000_01H_MN.rnx.gz");
    expect(recent.ephemeris.getRecords("G02")[0].e).toBe(2.041313482914e-2);
    expect(recent.recordCounts).toMatchObject({ "EPH C D2": 3, "EPH E FNAV": 53, "EPH S SBAS": 158 });
  });
});
