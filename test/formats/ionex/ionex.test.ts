import fc from "fast-check";
import { gunzipSync, gzipSync } from "fflate";
import { GnssKitError } from "gnsskit/errors";
import { readIonex, readIonosphere } from "gnsskit/formats";
import { GeodeticPoint } from "gnsskit/frames";
import { DEGREE } from "gnsskit/math";
import { KlobucharIonoModel, pathDelay } from "gnsskit/models";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../../support/expect.ts";
import { hasData, readData } from "../../support/shared.ts";
import { vtecFrame } from "../rtcm/simulated-frames.ts";
import { labelled } from "../samples/text.ts";
import { simulatedIonex } from "./simulated-file.ts";

const text = simulatedIonex();
const lines = text.split("\n");
const inserted = (index, line) => lines.toSpliced(index, 0, line).join("\n");
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const TECU = 40.3e16 / 1575.42e6 ** 2;
const delay = (model, latitude, longitude, date, azimuth = 0, elevation = 90) =>
  pathDelay(GeodeticPoint.fromDegrees(latitude, longitude, 0), date, azimuth * DEGREE, elevation * DEGREE, "L1", {
    ionosphere: model,
  }).ionosphere;

it("reads the grid, the maps and their errors", () => {
  const file = readIonex(text);
  expect(file).toMatchObject({
    version: 1,
    system: "GPS",
    interval: 86_400,
    baseRadius: 6371e3,
    height: 450e3,
    warnings: [],
  });
  expect(file.latitudes).toEqual({ first: 60 * DEGREE, step: -60 * DEGREE, count: 3 });
  expect(file.maps.map(({ date, values, rms }) => [date.format("UTC", 0), values[19 + 17], rms?.[0]])).toEqual([
    ["2024-08-22T00:00:00", 11.7, undefined],
    ["2024-08-23T00:00:00", 14.1, 0.5],
  ]);
});

it("honours EXPONENT in the header and among the maps, and 9999", () => {
  const sample = (input) => readIonex(input).maps.flatMap(({ values }) => [values[1], values[20]]);
  expect(sample(inserted(5, labelled("    -2", "EXPONENT")))).toEqual([0.01, 1.01, 0.25, 1.25]);
  expect(sample(inserted(18, labelled("     1", "EXPONENT")))).toEqual([0.1, 1010, 250, 1250]);
  expect(sample(text.replace("  101", " 9999"))[1]).toBeNaN();
});

it("reads ordinary variants the same", () => {
  const variants = [
    `\ufeff${text.replaceAll("\n", "\r\n")}`,
    `\n\n${text}\n\n`,
    text.trimEnd(),
    lines.map((line) => line.padEnd(80)).join("\n"),
    text.replace("Simulated", "Simulée é"),
    Buffer.from(text.replace("Simulated", "Simulée é"), "latin1"),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    gzipSync(Buffer.from(text)),
    text.replace(/( {4}23 {5}0)/g, "    22    24"),
  ];
  for (const variant of variants) expect(readIonex(variant).maps).toEqual(readIonex(text).maps);
});

it("never passes a cut file as whole", () => {
  for (let length = 81; length < text.trimEnd().length; length += 7) {
    let outcome: string[];
    try {
      outcome = codes(readIonex(text.slice(0, length)));
    } catch (error) {
      outcome = [(error as GnssKitError).code];
    }
    const lacksOnlyTheEnd =
      /START OF RMS MAP|END OF FILE/.test(text.slice(length, length + 82)) && !outcome.includes("TRUNCATED_FILE");
    expect(outcome, `cut at ${length}`).toContain(lacksOnlyTheEnd ? "POSSIBLY_TRUNCATED" : "TRUNCATED_FILE");
  }
});

it("names the line and the cause of a fault", () => {
  const refused = (input, code, message) => expectError(() => readIonex(input, { name: "a.inx" }), code, message);
  refused(text.replace("  101", "  1x1"), "CORRUPT_FILE", /a.inx, line 20: .*columns 6 to 10/);
  refused(text.replace("  101", " 101"), "CORRUPT_FILE", /line 20: .*80 columns/);
  refused(lines.toSpliced(18, 3).join("\n"), "CORRUPT_FILE", /latitude.*0\.0/);
  refused(lines.toSpliced(7, 1).join("\n"), "CORRUPT_FILE", /BASE RADIUS/);
  refused(text.replace("-60.0 -60.0", "-60.0   0.0"), "CORRUPT_FILE", /whole steps/);
  refused(text.replace("-60.0 -60.0", "-60.0-1e-04"), "LIMIT_EXCEEDED", /latitudes/);
  refused(lines.with(8, labelled("     3", "MAP DIMENSION")).join("\n"), "UNSUPPORTED_VERSION", /dimension/);
  refused(lines.with(26, lines[14]).join("\n"), "CORRUPT_FILE", /time order/);
  expect(codes(readIonex(lines.toSpliced(25, 12).join("\n")))).toEqual(["HEADER_MISMATCH", "HEADER_MISMATCH"]);
  expect(codes(readIonex(text + text))).toEqual(["TRAILING_DATA"]);
});

it("meets seeded mutations with a finite delay or a coded error", () => {
  const edit = fc.tuple(fc.nat(text.length - 1), fc.constantFrom("", "\n", " ", "-", "9", "e9", "x", "."));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    const mutated = edits.reduce((all, [at, put]) => all.slice(0, at) + put + all.slice(at + 1), text);
    try {
      return Number.isFinite(
        delay(readIonosphere(mutated).model, 10, 10, AbsoluteDate.parse("2024-08-22T09:00Z"), 30, 40),
      );
    } catch (error) {
      return error instanceof GnssKitError;
    }
  });
  fc.assert(property, { seed: 9, numRuns: 300 });
});

describe("readIonosphere", () => {
  const navigation = (...header) =>
    [
      labelled("     2.11           N: GPS NAV DATA", "RINEX VERSION / TYPE"),
      ...header,
      labelled("", "END OF HEADER"),
      "",
    ].join("\n");

  it("merges files of one kind, and takes pieces that can be read only once", () => {
    const { model, format } = readIonosphere([
      { input: simulatedIonex(23) },
      { input: [text.slice(0, 999), text.slice(999)].values() },
    ]);
    expect(format).toBe("ionex");
    const contents = ["22", "23", "24"].map(
      (day) => Number(delay(model, 0, -160, AbsoluteDate.parse(`2024-08-${day}T00:00Z`))) / TECU,
    );
    expectClose(contents, [10.1, 10.1, 12.5], 1e-11);
  });

  it("takes Klobuchar coefficients from a navigation header", () => {
    const { model } = readIonosphere(
      navigation(
        labelled("    0.3820D-07  0.1490D-07 -0.1790D-06  0.0000D+00", "ION ALPHA"),
        labelled("    0.1430D+06  0.0000D+00 -0.3280D+06  0.1130D+06", "ION BETA"),
      ),
    );
    const date = AbsoluteDate.parse("2024-08-22T12:00Z");
    const given = new KlobucharIonoModel([3.82e-8, 1.49e-8, -1.79e-7, 0], [143_000, 0, -328_000, 113_000]);
    expect(delay(model, 20, 10, date)).toBe(delay(given, 20, 10, date));
  });

  it("refuses mixed kinds, other formats and files with no ionosphere", () => {
    const stream = { input: Uint8Array.from(vtecFrame(1264, 1)), name: "b.rtcm" };
    expectError(() => readIonosphere([{ input: text }, stream]), "WRONG_FORMAT", /b.rtcm.*one kind/);
    expectError(() => readIonosphere("%=SNX 2.02\n"), "WRONG_FORMAT", /SINEX.*IONEX/);
    expectError(() => readIonosphere(navigation()), "MISSING_DATA", /GPSA/);
    expectError(() => readIonosphere([]), "INVALID_ARGUMENT");
  });
});

describe.skipIf(!hasData)("real files", () => {
  const products = [
    ["formats/COD0OPSFIN_20242350000_01D_01H_GIM.INX.gz", "2024-08-22T00:00Z", 1],
    ["formats/jplg0010.17i.gz", "2017-01-01T00:00Z", 2],
  ] as const;

  it.each(products)("%s gives its own numbers at nodes, and the standard's formula between", (name, day, hours) => {
    const blocks = new TextDecoder()
      .decode(gunzipSync(readData(name)))
      .split("START OF TEC MAP")
      .slice(1);
    const grids = blocks.map((block) =>
      block
        .split("LAT/LON1/LON2/DLON/H")
        .slice(1, 72)
        .map((row) => row.trim().split(/\s+/, 73).map(Number)),
    );
    const { model, warnings } = readIonosphere(readData(name));
    expect(warnings).toEqual([]);
    const at = (maps) => AbsoluteDate.parse(day).shiftedBy(maps * hours * 3600);
    for (const [map, row, column] of [
      [0, 0, 0],
      [5, 15, 38],
      [7, 35, 72],
      [24 / hours, 70, 9],
    ]) {
      expectClose(
        delay(model, 87.5 - 2.5 * row, 5 * column - 180, at(map)),
        (TECU * grids[map][row][column]) / 10,
        1e-10,
      );
    }

    const fourPoint = (grid, latitude, longitude) => {
      const [y, x] = [(87.5 - latitude) / 2.5, ((longitude + 900) % 360) / 5];
      const [i, j, q, p] = [Math.floor(y), Math.floor(x), y % 1, x % 1];
      return (
        ((1 - p) * (1 - q) * grid[i][j] +
          p * (1 - q) * grid[i][j + 1] +
          q * (1 - p) * grid[i + 1][j] +
          p * q * grid[i + 1][j + 1]) /
        10
      );
    };
    for (const [latitude, longitude, azimuth, elevation, maps] of [
      [48.1, 11.6, 120, 30, 4.3],
      [-33.9, 178, 80, 7, 11.9],
      [5, -60, 300, 55, 0.5],
    ]) {
      const [phi, a, e] = [latitude * DEGREE, azimuth * DEGREE, elevation * DEGREE];
      const z = Math.asin((6371 / 6821) * Math.cos(e));
      const psi = Math.PI / 2 - e - z;
      const pierce = Math.asin(Math.sin(phi) * Math.cos(psi) + Math.cos(phi) * Math.sin(psi) * Math.cos(a));
      const east = longitude + Math.asin((Math.sin(psi) * Math.sin(a)) / Math.cos(pierce)) / DEGREE;
      const turned = (map) =>
        (1 - Math.abs(maps - map)) * fourPoint(grids[map], pierce / DEGREE, east + 15 * hours * (maps - map));
      const expected = (TECU * (turned(Math.floor(maps)) + turned(Math.ceil(maps)))) / Math.cos(z);
      expectClose(delay(model, latitude, longitude, at(maps), azimuth, elevation), expected, 1e-9);
    }
  });

  it.each([
    ["formats/cbw10010.21n.gz", "2021-01-01T12:00Z", /^(.{60})ION ALPHA.*\n(.{60})/m],
    ["ppp/esbc/ESBC00DNK_R_20201770000_01D_MN.rnx.gz", "2020-06-25T12:00Z", /^GPSA(.{49}).*\nGPSB(.{49})/m],
    ["formats/KMS300DNK_R_20221591000_01H_MN.rnx.gz", "2022-06-08T10:00Z", /^> ION G.*\n.{23}(.*\n.{23})(.*\n.{23})/m],
  ])("%s gives the GPS coefficients in its text", (name, when, pattern) => {
    const [, ...found] = new TextDecoder().decode(gunzipSync(readData(name))).match(pattern) ?? [];
    const [alpha, beta] = found.map((part) =>
      (part.replaceAll("D", "e").match(/-?\d*\.\d+e[+-]\d\d/gi) ?? []).map(Number),
    );
    const near = AbsoluteDate.parse(when);
    const data = readIonosphere(readData(name), { near });
    expect(delay(data.model, 20, 30, near)).toBe(delay(new KlobucharIonoModel(alpha, beta), 20, 30, near));
    expect(codes(data)).not.toContain("STALE_IONOSPHERE");
    expect(codes(readIonosphere(readData(name), { near: near.shiftedBy(3e5) }))).toContain("STALE_IONOSPHERE");
  });
});
