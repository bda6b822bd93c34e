import fc from "fast-check";
import { gzipSync } from "fflate";
import { GnssKitError } from "gnsskit/errors";
import { readEarthOrientation } from "gnsskit/formats";
import { DataContext } from "gnsskit/frames";
import { DateComponents } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { ARCSECOND } from "../../frames/simulated.ts";
import { expectClose, expectError } from "../../support/expect.ts";
import { hasData, readData } from "../../support/shared.ts";

// Simulated rows: final, rapid, predicted with and without pole offsets, and a bare date.
const FINALS = `\
20 620 59020.00 I  0.100000 0.000020  0.400000 0.000020  I-0.2000000 0.0000090  1.0000 0.0030  I     0.100    0.070    -0.200    0.070  0.110000  0.410000 -0.2100000     0.150    -0.250
20 621 59021.00 I -0.120000 0.000020  0.420000 0.000020  I-0.2200000 0.0000090  1.0000 0.0030  P     0.300    0.070    -0.400    0.070
20 622 59022.00 P  0.130000 0.000600  0.430000 0.000400  P-0.2300000 0.0001000                 P     0.500    0.128    -0.600    0.160
20 623 59023.00 P  0.140000 0.000900  0.440000 0.000700  P 0.0400000 0.0002000
20 624 59024.00
`;

const pad = (values, width) => values.map((value) => String(value).padStart(width)).join("");
/** A simulated C04 row; with `hour`, in the layout of series 20. */
const c04Row = (mjd, { hour = undefined, ut1 = "-0.2000000" } = {}) => {
  const { year, month, day } = DateComponents.fromMjd(mjd);
  const pole = ["0.100000", "0.400000", ut1];
  return hour === undefined
    ? `${pad([year, month, day], 4)}${pad([mjd], 7)}${pad([...pole, "0.0010000", "0.000150", "-0.000250", ...Array(6).fill("0.000050")], 11)}\n`
    : `${pad([year, month, day, hour], 4)}${pad([(mjd + hour / 24).toFixed(2)], 10)}${pad([...pole, "0.000150", "-0.000250", ...Array(11).fill("0.000050")], 12)}\n`;
};
const C04 = `   EOP (IERS) 14 C04 TIME SERIES\n  Date  MJD  x  y  UT1-UTC  LOD  dX  dY\n  (0h UTC)\n\n${c04Row(59_020)}${c04Row(59_021)}`;

const inFileUnits = ({ mjd, x, y, ut1MinusUtc, dX, dY }) => [
  mjd,
  x / ARCSECOND,
  y / ARCSECOND,
  ut1MinusUtc,
  dX / ARCSECOND,
  dY / ARCSECOND,
];
const entriesOf = (input) => readEarthOrientation(input).earthOrientation.entries;
const codesOf = (input) => readEarthOrientation(input).warnings.map(({ code }) => code);

describe("readEarthOrientation", () => {
  it("takes Bulletin B, else A, keeps predictions and skips bare dates", () => {
    const entries = entriesOf(FINALS);
    // biome-ignore format: a table
    expectClose(entries.flatMap(inFileUnits), [
      59_020, 0.11, 0.41, -0.21, 0.00015, -0.00025,
      59_021, -0.12, 0.42, -0.22, 0.0003, -0.0004,
      59_022, 0.13, 0.43, -0.23, 0.0005, -0.0006,
      59_023, 0.14, 0.44, 0.04, 0, 0,
    ], 1e-15);
    expect(entries.map(({ predicted }) => predicted)).toEqual([false, false, true, true]);
    expect(codesOf(FINALS)).toEqual([]);
    expect(`${new DataContext(readEarthOrientation(FINALS)).timeScales.earthOrientation.lastDay}`).toBe("2020-06-23");
  });

  it("reads both C04 layouts", () => {
    expectClose(inFileUnits(entriesOf(C04)[1]), [59_021, 0.1, 0.4, -0.2, 0.00015, -0.00025], 1e-15);
    const series20 = `# EOP (IERS) 20 C04\n${c04Row(59_020, { hour: 12 })}`;
    expectClose(inFileUnits(entriesOf(series20)[0]), [59_020.5, 0.1, 0.4, -0.2, 0.00015, -0.00025], 1e-15);
  });

  it.each([FINALS, C04])("reads ordinary variants as the clean file (%#)", (text) => {
    const variants = [
      text.replaceAll("\n", "\r\n"),
      `\ufeff\n${text}\n\n`,
      text.replaceAll("\n", `${" ".repeat(120)}\n`),
      text.trimEnd(),
      text + text,
      gzipSync(new TextEncoder().encode(text)),
      Buffer.from(`\ufeff${text}`, "utf16le"),
    ];
    for (const variant of variants) expect(entriesOf(variant)).toEqual(entriesOf(text));
  });

  it("reads years whose first digit is blank", () => {
    expect(entriesOf(FINALS.split("\n")[1].replace("20 621 59021", " 5 621 53542"))[0].mjd).toBe(53_542);
  });

  it("warns of gaps and of leap seconds it does not know", () => {
    expect(readEarthOrientation(C04 + c04Row(59_030), { name: "c04" }).warnings).toEqual([
      { code: "DATA_GAP", file: "c04", message: "c04: there is no row between 2020-06-21 and 2020-06-30" },
    ]);
    expect(codesOf(C04 + c04Row(59_022, { ut1: "0.8000000" }))).toEqual(["LEAP_SECOND_CONFLICT"]);
  });

  it("never takes dψ and dε for dX and dY", () => {
    const finals1980 = FINALS.replace("     0.150", "  -108.150").replace("     0.300", "  -108.300");
    for (const text of [C04.replace("dX  dY", "dPsi  dEps"), finals1980]) {
      expect(codesOf(text)).toEqual(["POLE_OFFSETS_IGNORED"]);
      expect(entriesOf(text)[0]).toMatchObject({ dX: 0, dY: 0 });
    }
  });

  it.each([
    [FINALS.replace("-0.120000", "-0.12x000"), /^eop, line 2: x \(columns 18 to 27\)/],
    [FINALS.replace("-0.120000", "-9.120000"), /line 2: x must be within/],
    [FINALS.replace("59022", "59032"), /line 3: MJD 59032 is 2020-07-02/],
    [FINALS.replace("P-0.23", "Q-0.23"), /line 3: the flag of UT1/],
    [C04.replace(" 0.0010000", ""), /line 5: a C04 row must have 16 numbers, got 15/],
    [C04.replace("2020", "x020"), /line 5: the year/],
    [C04 + c04Row(59_022, { hour: 12 }).replace(".50", ".00"), /line 7: .* hour/],
  ])("names the line and cause of a fault (%#)", (text, message) => {
    expectError(() => readEarthOrientation(text, { name: "eop" }), "CORRUPT_FILE", message);
  });

  it.each([FINALS, C04])("lets no file cut inside a row pass in silence (%#)", (text) => {
    for (let end = 1; end < text.length; end++) {
      if (text[end - 1] === "\n" || text[end] === "\n") continue;
      let outcome: unknown;
      try {
        outcome = codesOf(text.slice(0, end))[0];
      } catch (error) {
        outcome = error.code;
      }
      expect(["POSSIBLY_TRUNCATED", "TRUNCATED_FILE", "UNKNOWN_FORMAT"], `cut at ${end}`).toContain(outcome);
    }
  });

  it("gives finite values or a located error for any changed character", () => {
    const change = [fc.constantFrom(FINALS, C04), fc.nat(), fc.constantFrom(..."0123456789-.eE x\n", "")];
    fc.assert(
      fc.property(...change, (text, place, character) => {
        const at = place % text.length;
        let values: number[];
        try {
          values = entriesOf(text.slice(0, at) + character + text.slice(at + 1)).flatMap(inFileUnits);
        } catch (error) {
          return error instanceof GnssKitError && error.line !== undefined;
        }
        return values.every(Number.isFinite);
      }),
      { seed: 7, numRuns: 500 },
    );
  });

  it.skipIf(!hasData)("reads real files as their own text says", () => {
    for (const [name, first, columns, codes] of [
      ["eop/finals2000A.data", 57_000, [-5, -4, -3], []],
      ["eop-c04/eopc04.13", 56_293, [4, 5, 6], ["POLE_OFFSETS_IGNORED"]],
      ["eop-c04/eopc04.15", 57_023.5, [5, 6, 7], []],
    ]) {
      const bytes = readData(name);
      const row = new TextDecoder()
        .decode(bytes)
        .split("\n")
        .find((line) => line.includes(` ${first + 100}`));
      const words = row.trim().split(/\s+/);
      const expected = [first + 100, ...columns.map((column) => Number(words.at(column)))];
      const { earthOrientation, warnings } = readEarthOrientation(bytes);
      expectClose(inFileUnits(earthOrientation.entries[100]).slice(0, 4), expected, 1e-15, name);
      expect(warnings.map(({ code }) => code)).toEqual(codes);
    }
  });
});
