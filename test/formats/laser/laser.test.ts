import fc from "fast-check";
import { gzipSync } from "fflate";
import { GnssKitError } from "gnsskit/errors";
import { readCrd, readSinex, StationCatalog } from "gnsskit/formats";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../../support/expect.ts";
import { hasData, readData } from "../../support/shared.ts";
import { CRD, SINEX } from "./samples.ts";

const utc = (text) => AbsoluteDate.parse(text, "UTC");
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe("CRD", () => {
  it("version 1: a pass over midnight, in two colours", () => {
    const { version, passes } = readCrd(CRD);
    expect([version, passes.length]).toEqual([1, 2]);
    expect(passes[0]).toMatchObject({
      station: "7001",
      stationName: "TEST SITE",
      occupation: "70010513",
      target: "sphere",
      targetId: "9207002",
      dataType: "normal-point",
      rangeType: "two-way",
      applied: { troposphere: false, centerOfMass: false, stationDelay: true },
      ranges: [
        { epochEvent: "ground-transmit", timeOfFlight: 0.040000000001, wavelength: 532e-9, shots: 94, rms: 57e-12 },
        {
          date: utc("2021-03-05T00:05:00.5"),
          timeOfFlight: 0.04125,
          wavelength: 1064e-9,
          shots: undefined,
          rms: undefined,
        },
      ],
      weather: [
        { date: utc("2021-03-04T23:48:20"), pressure: 100_000, temperature: 290, relativeHumidity: 0.4 },
        { date: utc("2021-03-05T00:10:00"), pressure: 99_000 },
      ],
    });
    expectClose(passes[0].ranges[0].date.durationFrom(utc("2021-03-04T23:53:20.123456789012")), 0, 1e-11);
  });

  it("version 2: full-rate shots, with no end and no weather", () => {
    const file = readCrd(CRD);
    expect(file.passes[1]).toMatchObject({
      occupation: "70021901",
      dataType: "full-rate",
      end: undefined,
      quality: "suspect",
      applied: { troposphere: true, centerOfMass: true },
      weather: [],
      ranges: [
        { date: utc("2021-03-06T11:00:10.25"), epochEvent: "bounce", isNoise: false },
        { epochEvent: "ground-receive", isNoise: true },
      ],
    });
    expect(file.warnings).toMatchObject([{ code: "IMPLAUSIBLE_VALUE", line: 19 }]);
  });

  it("counts a leap second in a pass", () => {
    const text = CRD.replace("2021  3  4 23 50  0 2021  3  5", "2016 12 31 23 50  0 2017  1  1").replace(
      "86000.123456789012",
      "86400.5",
    );
    const dates = readCrd(text).passes[0].ranges.map(({ date }) => date.toString());
    expect(dates).toEqual(["2016-12-31T23:59:60.500 UTC", "2017-01-01T00:05:00.500 UTC"]);
  });

  it("names the line and field of a fault", () => {
    const read = (from, to) => () => readCrd(CRD.replace(from, to), { name: "a.npt" });
    expectError(read("0.040000000001", "0.04O"), "CORRUPT_FILE", /a.npt, line 10: the time of flight .* "0.04O"/);
    expectError(read("std 2", "std 9"), "CORRUPT_FILE", /epoch event must be from 0 to 6, got 9/);
    expectError(read("CRD  1", "CRD  3"), "UNSUPPORTED_VERSION");
    expectError(read(/h4.*\n/, ""), "CORRUPT_FILE", /between H4 and H8/);
    expectError(() => readCrd(SINEX), "WRONG_FORMAT");
    expect(codes(read("h8\n", "")())).toContain("MISSING_END");
  });
});

describe("SINEX", () => {
  const catalog = new StationCatalog(readSinex(SINEX));

  it("gives the estimates, and not the a-priori values", () => {
    const { version, solutions, warnings } = readSinex(SINEX);
    expect([version, solutions.length, warnings]).toEqual([2.02, 3, []]);
    const first = {
      station: "7001",
      domes: "99999M001",
      description: "On the equator",
      position: { x: 6378137, y: 0 },
    };
    expect(solutions[0]).toMatchObject({ ...first, epoch: utc("2015-01-01T00:00"), start: utc("1999-01-01T00:00") });
    expect(solutions[2]).toMatchObject({ velocity: { x: 0, y: 0, z: 0 }, end: AbsoluteDate.FUTURE_INFINITY });
  });

  it("moves a marker by its velocity and adds up, north and east", () => {
    const { marker, position, warnings } = catalog.locate(
      "7001",
      utc("2015-01-01T00:00").shiftedBy(2 * 365.25 * 86_400),
    );
    expectClose(marker, [6378137.02, 0, 0], 1e-8);
    expectClose(position, [6378140.02, 0.1, 0.2], 1e-8);
    expect(warnings).toEqual([]);
  });

  it("takes the solution and eccentricity of the date and occupation", () => {
    const at = (date, occupation) => catalog.locate("7001", utc(date), occupation).position;
    expectClose(at("2020-12-31T23:59:59.5"), [6378141, 0.1, 0.2], 1e-8);
    expectClose(at("2021-01-01T00:00", "70010513"), [6378138 - 19.606, -3979.552, -1499.991], 1e-8);
    expectClose(at("2021-01-01T00:00", "70010601"), [6378139, 2, 3], 1e-8);
  });

  it("says what it had to guess, or does not have", () => {
    const between = catalog.locate("7001", utc("2018-06-01T00:00"));
    expect([between.solution.solution, ...codes(between)]).toEqual(["1", "EXTRAPOLATED_POSITION"]);
    expect(codes(catalog.locate("7002", utc("2018-06-01T00:00")))).toEqual(["MISSING_ECCENTRICITY"]);
    expect(codes(readSinex(SINEX + SINEX))).toEqual(["TRAILING_DATA"]);
    expectError(() => catalog.locate("7003", utc("2018-06-01T00:00")), "MISSING_DATA", /"7003"/);
    expectError(() => readSinex(SINEX.replace(/.*VELY.*\n/, "")), "CORRUPT_FILE", /"7001 A 1" has no VELY/);
    expectError(() => readSinex(SINEX.replace("m/y ", "mm/y")), "CORRUPT_FILE", /line 24: the unit of VELX/);
  });
});

describe.each([
  ["CRD", CRD, readCrd, "H9"],
  ["SINEX", SINEX, readSinex, "%ENDSNX"],
])("any %s file", (_, text, read, closing) => {
  it("reads the same however it was saved", () => {
    const variants = [
      `\uFEFF\n${text.replaceAll("\n", "   \r\n")}\n\n`,
      text.trimEnd(),
      gzipSync(new TextEncoder().encode(text)),
      new Uint8Array(Buffer.from(`\uFEFF${text}`, "utf16le")),
      text.replaceAll("E+", "D+"),
    ];
    for (const variant of variants) expect({ ...read(variant), warnings: [] }).toEqual({ ...read(text), warnings: [] });
  });

  it("that is cut anywhere never passes for whole", () => {
    for (let length = 12; length < text.lastIndexOf(closing) + closing.length; length += 3) {
      let found: string[];
      try {
        found = codes(read(text.slice(0, length)));
      } catch (error) {
        found = [error.code];
      }
      expect(found.join(), `${length} characters`).toMatch(/TRUNCATED_FILE|POSSIBLY_TRUNCATED/);
    }
  });

  it("that is damaged gives a coded error or finite numbers", () => {
    const edit = fc.tuple(
      fc.noBias(fc.nat(text.length)),
      fc.nat(12),
      fc.constantFrom("", " ", "\n", "-", "9", "99999999", "e400", "na", "x"),
    );
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const damaged = edits.reduce(
        (now, [at, count, insert]) => now.slice(0, at) + insert + now.slice(at + count),
        text,
      );
      let file: unknown;
      try {
        file = read(damaged);
      } catch (error) {
        return error instanceof GnssKitError && /FILE|FORMAT|VERSION/.test(error.code);
      }
      return !JSON.stringify(file).includes("null");
    });
    fc.assert(property, { seed: 9, numRuns: Number(process.env.LASER_RUNS ?? 400) });
  });
});

describe.skipIf(!hasData)("real ILRS files", () => {
  it("give the values in their text", () => {
    const [first, second] = ["lageos2_20160214.npt", "lageos2_201802.npt.v2C"].map((name) =>
      readCrd(readData(`slr/${name}`)),
    );
    const summary = ({ version, passes, warnings }) => [
      version,
      passes.length,
      passes.flatMap(({ ranges }) => ranges).length,
      warnings,
    ];
    expect([first, second].map(summary)).toEqual([
      [1, 11, 95, []],
      [2, 37, 300, []],
    ]);
    expect(first.passes[0].ranges[0].timeOfFlight).toBe(0.039237325685);
    expect(second.passes[0].ranges[0].date.format("UTC", 7)).toBe("2018-02-01T15:15:27.6201614");

    const catalog = new StationCatalog(
      ["eccentricities.snx", "slrf2014.snx"].map((name) => readSinex(readData(`slr/${name}`))),
    );
    const { solution, eccentricity } = catalog.locate("7090", utc("2016-02-13T00:00"));
    expect([solution.position.x, ...eccentricity.offset.toArray()]).toEqual([
      -2389007.53398029, 0.0194, -0.0064, 3.1827,
    ]);
    expect(catalog.locate("7110", utc("2005-01-01T00:00")).solution.solution).toBe("2");
  });
});
