import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { mergeClocks, readClock } from "../../../src/formats/clock/index.ts";
import { expectClose, expectError } from "../../support/expect.ts";
import { hasData, readData } from "../../support/shared.ts";
import { clockSample, trueClock } from "../samples/products.ts";
import { range } from "../samples/text.ts";

const at = (t) => AbsoluteDate.parse("2020-06-25T00:00 GPS").shiftedBy(t);

describe("readClock", () => {
  it.each([
    [2, "SITE"],
    [3, "SITE"],
    [3.04, "SITE00XXX"],
  ])("reads version %d", (version, station) => {
    const file = readClock(clockSample({ version }));
    expect(file).toMatchObject({ version, analysisCenter: "SIM", epochs: range(4, (i) => at(30 * i)), warnings: [] });
    expectClose(file.satellites.get("E05").getOffset(at(45)), trueClock("E05", 45), 1e-17);
    expect(file.receivers.get(station).getOffset(at(60))).toBe(2.5e-7);
  });

  it("uses the header's time scale, and skips what is not wanted", () => {
    const file = readClock(clockSample({ scale: "UTC" }), { systems: ["E"], receivers: false });
    expect([file.epochs[0], [...file.satellites.keys()], file.receivers.size]).toEqual([at(18), ["E05"], 0]);
  });

  it("reads second lines, touching values, other records and any order", () => {
    const [header] = clockSample().split(/(?<=END OF HEADER\n)/);
    const file = readClock(`${header}\
AS G07  2020  6 25  0  0 30.000000  4   -0.200000000000D-03-0.100000000000D-10
 0.100000000000E-11  0.100000000000E-12
CR SITE 2020  6 25  0  0  0.000000  1    0.500000000000E+00
AS G07  2020 06 25 00 00  0.000000  1  -1.000000000000e-04
`);
    expect([file.epochs, file.warnings]).toEqual([[at(0), at(30)], []]);
    expect([...file.satellites.get("G07").offsets]).toEqual([-1e-4, -2e-4]);
  });

  it("reads files joined end to end, and does not bridge hours between stray samples", () => {
    const file = readClock([
      clockSample({ ids: ["G09"], count: 1, start: -7200 }),
      clockSample(),
      clockSample({ ids: ["G09", "G01"], count: 1, start: 120, version: 3.04 }),
    ]);
    expect([file.epochs.length, file.warnings]).toEqual([6, []]);
    expect(["G01", "G09"].map((id) => file.satellites.get(id).covers(at(100)))).toEqual([true, false]);
  });

  it("warns when the last epoch lacks satellites", () => {
    expect(readClock(clockSample().replace(/AS E05.*\n$/, "")).warnings).toMatchObject([
      { code: "POSSIBLY_TRUNCATED" },
    ]);
  });

  it("does not take a record for the second line of another", () => {
    expectError(
      () => readClock(clockSample().replace("0.000000  2", "0.000000  3")),
      "CORRUPT_FILE",
      /line 9: .*no second line/,
    );
  });

  it("refuses a value without its whole exponent", () => {
    for (const ending of ["", "E", "E-0"]) {
      expectError(
        () => readClock(clockSample().replace("E-04  0.1", `${ending}  0.1`)),
        "CORRUPT_FILE",
        /line 8: the clock offset/,
      );
    }
  });

  it.skipIf(!hasData).each(["COD0MGXFIN_20211180000_01D_30S_CLK.CLK", "COD20352.CLK", "esa15253.clk"])(
    "gives what the text of %s says",
    (name) => {
      const file = readClock(readData(`formats/${name}`));
      const body = new TextDecoder().decode(readData(`formats/${name}`)).split("END OF HEADER")[1];
      for (const line of body.match(/^A[SR].*/gm)) {
        const [type, id, ...numbers] = line.split(/\s+/);
        const date = AbsoluteDate.fromCalendar(...numbers.slice(0, 6).map(Number), "GPS");
        expect((type === "AS" ? file.satellites : file.receivers).get(id).getOffset(date)).toBe(Number(numbers[7]));
      }
    },
  );
});

describe("mergeClocks", () => {
  it("joins unordered and overlapping files, and leaves a missing stretch open", () => {
    const parts = [{ start: 3000 }, { start: 120 }, { start: 60, ids: ["G01", "G09"] }, {}];
    const merged = mergeClocks(parts.map((options) => readClock(clockSample(options))));
    expect([...merged.satellites.keys()]).toEqual(["E05", "G01", "G09"]);
    expect(merged.epochs).toHaveLength(12);
    const clock = merged.satellites.get("E05");
    expectClose(clock.getOffset(at(100)), trueClock("E05", 100), 1e-17);
    expectError(() => clock.getOffset(at(1000)), "OUT_OF_RANGE", /clock of E05.*gap/);
  });

  it("warns of different centres", () => {
    const files = [clockSample(), clockSample().replace("SIM  ", "TWO  ")].map((text) => readClock(text));
    expect(mergeClocks(files).warnings).toMatchObject([{ code: "MIXED_PRODUCTS" }]);
  });
});
