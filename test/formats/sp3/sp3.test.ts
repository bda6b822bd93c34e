import { gunzipSync } from "node:zlib";
import { DataContext } from "gnsskit/frames";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { mergeSp3, readSp3 } from "../../../src/formats/sp3/index.ts";
import { expectClose, expectError } from "../../support/expect.ts";
import { hasData, readData } from "../../support/shared.ts";
import { sp3Sample, trueClock, truePosition, trueVelocity } from "../samples/products.ts";
import { range } from "../samples/text.ts";

const at = (t) => AbsoluteDate.parse("2020-06-25T00:00 GPS").shiftedBy(t);
const codes = (file) => file.warnings.map(({ code }) => code);
const editing = (epoch, change, options = {}) =>
  sp3Sample({ count: 30, ...options, edit: (line, id, i) => (id === "G01" && i === epoch ? change(line) : line) });
const flagged = (column, letter) => (line) => line.padEnd(column - 1) + letter;

describe("readSp3", () => {
  it("gives the header and SI records", () => {
    const file = readSp3(sp3Sample({ velocityUnit: 0.1 }));
    expect(file).toMatchObject({ version: "d", agency: "SIM", coordinateSystem: "IGS20", interval: 900, warnings: [] });
    expect(file.frame).toBe(DataContext.DEFAULT.itrf);
    expect([...file.satellites.keys()]).toEqual(["E05", "G01"]);
    const { records, accuracy } = file.satellites.get("E05");
    expect(accuracy).toBe(0.032);
    expect(records[3].date).toEqual(at(2700));
    expectClose(records[3].position, truePosition("E05", 2700), 5.1e-4);
    expectClose(records[3].velocity, trueVelocity("E05", 2700), 1e-6);
    expectClose([records[3].clock, records[3].clockRate], [trueClock("E05", 2700), 1e-11], 1e-18);
  });

  it.each([
    ["TAI", -19],
    ["UTC", 18],
    ["GLO", 18],
    ["BDT", 14],
    ["GAL", 0],
  ])("reads epochs in %s", (scale, shift) => {
    expect(readSp3(sp3Sample({ scale })).epochs[0]).toEqual(at(shift));
  });

  it("skips systems, and takes an inertial frame from the header", () => {
    expect([...readSp3(sp3Sample(), { systems: ["G"] }).satellites.keys()]).toEqual(["G01"]);
    expect(readSp3(sp3Sample().replace("IGS20", "GCRF ")).frame).toBe(DataContext.DEFAULT.gcrf);
  });

  it.each([
    ["a missing record", () => undefined],
    ["a position of nines", () => `PG01${" 999999.999999".repeat(4)}`],
    ["a zero position", () => `PG01${"      0.000000".repeat(3)} 999999.999999`],
  ])("leaves a gap at %s, and the other satellite whole", (_, change) => {
    const { satellites } = readSp3(editing(15, change));
    const { ephemeris, clock, records } = satellites.get("G01");
    expect(records).toHaveLength(29);
    expect([13.5, 14.5, 15, 15.5, 16.5].map((i) => ephemeris.covers(at(900 * i)))).toEqual([
      true,
      false,
      false,
      false,
      true,
    ]);
    expect(clock.covers(at(900 * 14.5))).toBe(false);
    expectClose(satellites.get("E05").ephemeris.getPosition(at(13_050)), truePosition("E05", 13_050), 2e-3);
  });

  it("keeps orbit and clock apart when one is absent or broken", () => {
    const covered = (change) => {
      const { ephemeris, clock } = readSp3(editing(15, change)).satellites.get("G01");
      return [14.5, 15.5].flatMap((i) => [ephemeris.covers(at(900 * i)), clock.covers(at(900 * i))]);
    };
    expect(covered((line) => `${line.slice(0, 46)} 999999.999999`)).toEqual([true, false, true, false]);
    expect(covered((line) => line.slice(0, 46))).toEqual([true, false, true, false]);
    expect(covered(flagged(79, "M"))).toEqual([false, true, true, true]);
    expect(covered(flagged(75, "E"))).toEqual([true, false, true, true]);
  });

  it.each([
    ["minute 60", (text) => text.replace("*  2020  6 25  1  0", "*  2020  6 25  0 60"), "EPOCH_CARRIED"],
    ["hour 24", (text) => text.replace("*  2020  6 25  0  0", "*  2020  6 24 24  0"), "EPOCH_CARRIED"],
    ["no EOF", (text) => text.replace("EOF\n", ""), "POSSIBLY_TRUNCATED"],
    ["no version letter", (text) => text.replace("#dP", "#  ").replaceAll("G01", "  1"), "UNUSUAL_HEADER"],
    ["a wrong epoch count", (text) => text.replace("     12 ", "     13 "), "HEADER_MISMATCH"],
    ["an unknown word", (text) => text.replace("ORBIT", "TRACK"), "UNUSUAL_HEADER"],
    ["no time system", (text) => text.replace("cc GPS", "cc ccc"), "UNKNOWN_TIME_SCALE"],
    ["an unlisted satellite", (text) => text.replace("G01E05", "G01  0"), "HEADER_MISMATCH"],
    ["a repeated record", (text) => text.replace(/^PG01.*\n/m, "$&$&"), "DUPLICATE_RECORD"],
    ["epochs out of order", (text) => text.replace(/^(\*.*\n.*\n.*\n)(\*.*\n.*\n.*\n)/m, "$2$1"), "EPOCH_ORDER"],
  ])("reads %s with a warning", (_, change, code) => {
    const [clean, odd] = [readSp3(sp3Sample()), readSp3(change(sp3Sample()))];
    expect(codes(odd)).toEqual([code]);
    for (const id of ["G01", "E05"]) expect(odd.satellites.get(id).records).toEqual(clean.satellites.get(id).records);
  });

  it("reads more satellites than version c allows", () => {
    const ids = ["C", "E", "G"].flatMap((system) => range(40, (i) => system + `${i + 1}`.padStart(2, "0")));
    const file = readSp3(sp3Sample({ ids, version: "c", count: 1 }));
    expect([[...file.satellites.keys()], codes(file)]).toEqual([ids, ["UNUSUAL_HEADER"]]);
  });

  it("notices velocities in m/s", () => {
    const file = readSp3(sp3Sample({ velocityUnit: 1, ids: ["G01"] }));
    expectClose(file.satellites.get("G01").records[2].velocity, trueVelocity("G01", 1800), 2e-6);
    expect(codes(file)).toEqual(["VELOCITY_UNIT"]);
  });

  it("names the line and field of a corrupt number", () => {
    const text = editing(0, (line) => `${line.slice(0, 25)}x${line.slice(26)}`);
    expectError(() => readSp3(text, { name: "a.sp3" }), "CORRUPT_FILE", /^a\.sp3, line 19: y \(columns 19 to 32\)/);
    expectError(() => readSp3(editing(0, (line) => line.slice(0, 55))), "CORRUPT_FILE", /the clock/);
    expectError(() => readSp3(sp3Sample({ version: "e" })), "UNSUPPORTED_VERSION");
    expectError(() => readSp3(sp3Sample({ scale: "XYZ" })), "CORRUPT_FILE", /time system/);
  });

  it.skipIf(!hasData).each(["orbits/com19645.sp3.gz", "formats/Sta21114.sp3.gz"])(
    "gives what the text of %s says",
    (name) => {
      const file = readSp3(readData(name));
      const epochs = gunzipSync(readData(name)).toString().split(/^\* /m).slice(1);
      for (const index of [0, 41, epochs.length - 1]) {
        for (const line of epochs[index].match(/^P.*/gm)) {
          const [id, x, y, z, clock] = line.slice(1).split(/\s+/);
          const record = file.satellites.get(id).records.find(({ date }) => date.equals(file.epochs[index]));
          expectClose(record.position, [1000 * x, 1000 * y, 1000 * z], 1e-8);
          expect(record.clock).toBe(clock.startsWith("999999") ? undefined : clock / 1e6);
        }
      }
    },
  );
});

describe("mergeSp3", () => {
  it("joins unordered, overlapping files of different steps", () => {
    const parts = [{ start: 10_800, step: 300 }, { count: 8 }, { start: 5400, count: 7 }].map((o) =>
      readSp3(sp3Sample(o)),
    );
    const merged = mergeSp3(parts);
    expect(merged.epochs).toEqual([...range(12, (i) => at(900 * i)), ...range(12, (i) => at(10_800 + 300 * i))]);
    expect(merged.warnings).toEqual([]);
    const { ephemeris, clock } = merged.satellites.get("G01");
    expect(ephemeris.getArcs()).toEqual([{ start: at(0), end: at(14_100) }]);
    expectClose(ephemeris.getPosition(at(5000)), truePosition("G01", 5000), 2e-3);
    expectClose(clock.getOffset(at(10_700)), trueClock("G01", 10_700), 1e-12);
  });

  it("prefers fitted positions, keeps maneuvers and clocks, and leaves a missing stretch open", () => {
    const early = readSp3(editing(29, flagged(79, "M")));
    const wrong = (line) => `PG01   1234.000000${line.slice(18, 46)} 999999.999999`.padEnd(79).concat("P");
    const late = readSp3(editing(0, wrong, { start: 26_100 }));
    const far = readSp3(sp3Sample({ start: 90_000 }).replace(" SIM", " TWO"));
    const merged = mergeSp3([far, late, early]);
    const { records, clock, ephemeris } = merged.satellites.get("G01");
    expect(records[29]).toMatchObject({ maneuver: true, predicted: false });
    expectClose(records[29].position, truePosition("G01", 26_100), 1e-3);
    expect([clock.covers(at(26_500)), ephemeris.covers(at(70_000)), codes(merged)]).toEqual([
      true,
      false,
      ["MIXED_PRODUCTS"],
    ]);
  });

  it("refuses what cannot be merged", () => {
    for (const files of [[], undefined, [{}], [readSp3(sp3Sample()), readSp3(sp3Sample().replace("IGS20", "J2000"))]]) {
      expectError(() => mergeSp3(files), "INVALID_ARGUMENT");
    }
  });
});
