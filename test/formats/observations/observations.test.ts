import fc from "fast-check";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { mergeObservations, readObservations } from "../../../src/formats/observations/index.ts";
import { expectError } from "../../support/expect.ts";
import { hasData, readData } from "../../support/shared.ts";
import { compactSample, rinexSample, simulatedEpochs, TYPES_2, TYPES_3 } from "../samples/observations.ts";
import { labelled, range } from "../samples/text.ts";

const START = AbsoluteDate.parse("2020-06-25T00:00 GPS");
const FORMS = [
  ["RINEX 2", 2.11, rinexSample],
  ["RINEX 3", 3.05, rinexSample],
  ["RINEX 4", 4.01, rinexSample],
  ["compact RINEX 1", 2.11, compactSample],
  ["compact RINEX 3", 3.05, compactSample],
];

/** Epochs in the form from which the samples are written. */
const restated = (file) =>
  Array.from(file.epochs(), ({ date, clockOffset, satellites }) => {
    const field = (satellite, type) => [
      satellite.getValue(type) === undefined ? null : Math.round(1000 * satellite.getValue(type)),
      `${satellite.getLossOfLock(type) || " "}${satellite.getStrength(type) || " "}`,
    ];
    return {
      t: date.durationFrom(START),
      clock: clockOffset === undefined ? undefined : Math.round(1e9 * clockOffset),
      satellites: Object.fromEntries(satellites.map((s) => [s.satellite, s.types.map((type) => field(s, type))])),
    };
  });
const firstSatellite = (text) => readObservations(text).epochs().next().value.satellites[0];

describe.each(FORMS)("%s", (_, version, write) => {
  it("gives the header", () => {
    const { header } = readObservations(write(version));
    expect(header).toMatchObject({
      version,
      compact: write === compactSample,
      markerName: "SITE",
      antennaType: "SIMANT1.00",
      radome: "DOME",
      antennaOffset: { up: 0.216, east: 0.01, north: -0.02 },
      approximatePosition: { x: 4000000.1, y: 1000000.2, z: -4800000.3 },
      interval: 30,
      firstEpoch: START,
    });
    expect(header.types.get("E")).toEqual(version < 3 ? TYPES_2 : TYPES_3);
  });

  it("gives back any values, flags, gaps and sets of satellites", () => {
    const size = fc.integer({ min: 1, max: 999_999_999 }).chain((n) => fc.constantFrom(n, -n, 997 * n));
    const field = fc.oneof(fc.constant([null, "  "]), fc.tuple(size, fc.constantFrom("  ", " 5", "1 ", "49")));
    const ids = fc.constantFrom(...range(8, (i) => [`G1${i}`, `E2${i}`]).flat());
    const satellites = fc.dictionary(ids, fc.array(field, { minLength: 6, maxLength: 6 }), {
      maxKeys: 15,
      size: "max",
    });
    const epoch = fc.record({ clock: fc.option(fc.integer({ min: -1e6, max: 1e6 }), { nil: undefined }), satellites });
    const property = fc.property(fc.array(epoch, { minLength: 1, maxLength: 8 }), (random) => {
      const epochs = random.map((content, i) => ({ t: 30 * i, ...content }));
      const file = readObservations(write(version, epochs));
      expect(restated(file)).toEqual(epochs);
      expect(file.warnings).toEqual([]);
    });
    fc.assert(property, { seed: 4, numRuns: 25 });
  });

  it("passes through events, and lets them change the header", () => {
    const epochs = simulatedEpochs();
    const types = version < 3 ? ["     1    L5", "# / TYPES OF OBSERV"] : ["G    1 L5Q", "SYS / # / OBS TYPES"];
    const last = { t: 600, flag: 1, satellites: { G01: [[1500, "1 "]] } };
    const records = [
      ...epochs.slice(0, 2),
      { flag: 4, lines: [labelled("> 2020 06 25 is no epoch", "COMMENT")] },
      { t: 40, flag: 5, lines: [] },
      { t: 45, flag: 2, lines: [] },
      ...epochs.slice(2),
      {
        flag: 3,
        lines: [labelled("NEXT", "MARKER NAME"), labelled("1.5 0 0", "ANTENNA: DELTA H/E/N"), labelled(...types)],
      },
      last,
    ];
    const file = readObservations(write(version, records));
    expect(restated(file)).toEqual([...epochs, { t: 600, satellites: last.satellites }]);
    const read = [...file.records()];
    const events = read.filter(({ kind }) => kind !== "observations");
    expect(events.map(({ kind }) => kind)).toEqual(["header", "external-event", "antenna-moving", "new-site"]);
    expect(read[5].header).toBe(read[0].header);
    expect(read.at(-1)).toMatchObject({
      powerFailure: true,
      header: { markerName: "NEXT", antennaOffset: { up: 1.5 } },
    });
    expect(file.header.markerName).toBe("SITE");
  });

  it("skips systems", () => {
    const expected = simulatedEpochs().map((epoch) => ({ ...epoch, satellites: { E05: epoch.satellites.E05 } }));
    expect(restated(readObservations(write(version), { systems: ["E"] }))).toEqual(expected);
  });

  it("never gives a wrong value from a cut file, and always says so", () => {
    const [text, epochs] = [write(version), simulatedEpochs()];
    // A cut inside the very last compact number cannot be told from a missing final newline, and only warns.
    const end = write === compactSample ? text.lastIndexOf("\n", text.length - 2) : text.length - 1;
    for (let length = text.indexOf("END OF HEADER") + 14; length < end; length += 3) {
      const file = readObservations(text.slice(0, length));
      for (const [i, { satellites }] of restated(file).entries()) {
        const values = (fields) => Object.values(fields).flatMap((row) => row.map(([value]) => value));
        const whole = values(epochs[i].satellites);
        expect(values(satellites).every((value, k) => value === null || value === whole[k])).toBe(true);
      }
      expect(file.warnings.length, `${length} bytes`).toBeGreaterThan(0);
    }
  });
});

describe("readObservations", () => {
  it("decodes compact text written from the format's rules", () => {
    const [header] = compactSample(3.05).split(/(?<=END OF HEADER\n)/);
    const body = ["> 2020 06 25 00 00 00.0000000  0  1      G01", "2&5000", "3&1000 1&-7     &&15"];
    body.push("                   3", "10", "100 2       &", "                 1 &", "1", "10 2");
    body.push("                   3", "1", "1 2");
    const epochs = [...readObservations(`${header}${body.join("\n")}\n`).epochs()];
    expect(epochs.map(({ date }) => date.durationFrom(START))).toEqual([0, 30, 60, 90]);
    expect(epochs.map(({ clockOffset }) => clockOffset)).toEqual([5000e-12, 5010e-12, 5021e-12, 5033e-12]);
    const column = (read) => epochs.map(({ satellites }) => read(satellites[0]));
    expect(column((s) => s.getValue("C1C"))).toEqual([1, 1.1, 1.21, 1.331]);
    expect(column((s) => s.getValue("L1C"))).toEqual([-0.007, -0.005, -0.003, -0.001]);
    expect(column((s) => [s.getLossOfLock("L1C"), s.getStrength("L1C")].join(""))).toEqual(["15", "05", "05", "05"]);
  });

  it("does not take cycle-slip records for observations", () => {
    const slips = { 2.11: ["G01", "         1.000\n"], 3.05: ["", "G01         1.000"] };
    for (const version of [2.11, 3.05]) {
      const [list, line] = slips[version];
      const [first, ...rest] = simulatedEpochs();
      const text = rinexSample(version, [first, { t: 0, flag: 6, lines: ["SLIP"] }, ...rest]);
      expect(restated(readObservations(text.replace("\nSLIP", `${list}\n${line}`)))).toEqual(simulatedEpochs());
    }
  });

  it("applies scale factors, and reads continued lists", () => {
    const extra = [
      labelled("G  100   1 L1C", "SYS / SCALE FACTOR"),
      labelled(`C   14 ${range(13, (i) => `C1${"IQXABCDEFGHJK"[i]}`).join(" ")}`, "SYS / # / OBS TYPES"),
      labelled("       L7I", "SYS / # / OBS TYPES"),
      labelled("  2 R01  1 R02 -4", "GLONASS SLOT / FRQ #"),
    ];
    const text = rinexSample(3.02, simulatedEpochs(), extra);
    expect(firstSatellite(text).values.slice(0, 2)).toEqual([20_100_000, 201_010]);
    const { types, glonassChannels } = readObservations(text).header;
    expect([types.get("C")[0], types.get("C")[13], glonassChannels.get("R02")]).toEqual(["C2I", "L7I", -4]);
  });

  it("takes a blank time system from the file's system, and a zero position as none", () => {
    const blank = rinexSample(3.05).replaceAll("     GPS", "        ");
    const mixed = readObservations(blank.replace(/ {2}4000000.*3000/, "        0.0000".repeat(3)));
    expect(mixed.header).toMatchObject({ timeScale: { name: "GPS" }, approximatePosition: undefined });
    expect(mixed.warnings).toMatchObject([{ code: "UNKNOWN_TIME_SCALE" }]);
    for (const [system, shift] of Object.entries({ C: 14, R: 18, G: 0 })) {
      expect(restated(readObservations(blank.replace("DATA    M", `DATA    ${system}`)))[0].t).toBe(shift);
    }
  });

  it.each([
    ["an overflow", "  20100000.000", "*".repeat(14), "IMPLAUSIBLE_VALUE", ["G01", "E05"]],
    ["a system with no types", "\nE05", "\nR05", "UNKNOWN_RECORD", ["G01"]],
    ["an epoch that counts too many satellites", "0  2  ", "0  3  ", "HEADER_MISMATCH", ["G01", "E05"]],
    ["an epoch that counts too few", "0  2  ", "0  1  ", "UNKNOWN_RECORD", ["G01"]],
    ["a repeated satellite", "\nE05", "\nG01", "DUPLICATE_RECORD", ["G01"]],
    ["a bad interval", "    30.000", "    30 sec", "UNUSUAL_HEADER", ["G01", "E05"]],
  ])("reads past %s with a warning", (_, from, to, code, ids) => {
    const epochs = simulatedEpochs({ count: 1000 });
    const file = readObservations(rinexSample(3.05, epochs).replace(from, to));
    const read = [...file.epochs()];
    expect([read.length, read[0].satellites.map(({ satellite }) => satellite)]).toEqual([1000, ids]);
    expect(read[0].satellites[0].getValue("C1C")).toBe(code === "IMPLAUSIBLE_VALUE" ? undefined : 20_100_000);
    expect(file.warnings).toMatchObject([{ code }]);
  });

  it("reads files joined end to end", () => {
    const parts = [0, 180, 360].map((start) => simulatedEpochs({ start }));
    const file = readObservations([
      compactSample(3.05, parts[0]),
      rinexSample(2.11, parts[1]),
      compactSample(2.11, parts[2]),
    ]);
    expect([restated(file), file.warnings]).toEqual([parts.flat(), []]);
  });

  it("reads the picoseconds of RINEX 4.02", () => {
    const [epoch] = readObservations(rinexSample(4.02).replace(/^> .*/m, "$& 12345")).epochs();
    expect(epoch.date.femtoseconds).toBe(12_345_000);
  });

  it.each([
    [rinexSample, "20101000.000", "20101x00.000", /line 15: L1C \(columns 20 to 33\)/],
    [rinexSample, "  20101000.000 7", " 20101000.000  7", /L1C.*F14\.3/],
    [rinexSample, "\n> 2020", "\n2020", /line 14: an epoch line/],
    [compactSample, "3&20101000000", "20101000000", /L1C.*no first value/],
    [compactSample, "3&20101000000", "3&2010.000000", /L1C.*no whole number/],
  ])("locates corruption %#", (write, from, to, message) => {
    expectError(() => [...readObservations(write(3.05).replace(from, to)).epochs()], "CORRUPT_FILE", message);
  });

  it("leaves no source open, whether it is read in part or not at all", () => {
    const text = rinexSample(3.05, simulatedEpochs({ count: 1000 }));
    let open = 0;
    const file = readObservations({
      *[Symbol.iterator]() {
        open++;
        try {
          yield* text.split(/(?<=\n)/);
        } finally {
          open--;
        }
      },
    });
    expect(open).toBe(0);
    for (const _ of file.epochs()) {
      expect(open).toBe(1);
      break;
    }
    expect(open).toBe(0);
  });

  it("pulls input only as epochs are asked for, and a one-pass iterator only once", () => {
    let pulled = 0;
    function* source() {
      for (const line of rinexSample(3.05, simulatedEpochs({ count: 2000 })).split(/(?<=\n)/)) {
        pulled++;
        yield line;
      }
    }
    const file = readObservations(source());
    file.epochs().next();
    expect(pulled).toBeLessThan(2000);
    expectError(() => file.epochs(), "INVALID_STATE");
  });
});

it("merges a station's unordered and overlapping files, and refuses another station's", () => {
  const part = (start, write) => readObservations(write(3.05, simulatedEpochs({ start })));
  const merged = mergeObservations([part(300, rinexSample), part(0, compactSample), part(120, rinexSample)]);
  expect(restated(merged).map(({ t }) => t)).toEqual(range(16, (i) => 30 * i));
  expect([merged.header.firstEpoch, merged.header.lastEpoch]).toEqual([START, START.shiftedBy(450)]);
  const other = readObservations(rinexSample(3.05).replace("SITE", "ELSE"));
  expectError(() => mergeObservations([part(0, rinexSample), other]), "INVALID_ARGUMENT", /marker name/);
});

describe.skipIf(!hasData)("real files", () => {
  it.each([
    ["delf0010.21d", "delf0010.21o"],
    ["KMS300DNK_R_20221591000_01H_30S_MO.crx", "KMS300DNK_R_20221591000_01H_30S_MO.rnx"],
  ])("%s decodes to %s", (...names) => {
    const [compact, plain] = names.map((name) => restated(readObservations(readData(`formats/${name}`))));
    expect(JSON.stringify(compact)).toBe(JSON.stringify(plain));
  });

  it.each([
    ["pdel0010.21o", /^[GR]\d\d(.*)/gm],
    ["delf0010.21o", /^( +\d+\.\d{3}[\d ]{2} .*\n.*)/gm],
  ])("%s gives what its text says", (name, pattern) => {
    const bytes = readData(`formats/${name}`);
    const body = new TextDecoder().decode(bytes).split("END OF HEADER")[1];
    const written = [...body.matchAll(pattern)]
      .slice(0, 20)
      .map((match) => match[1].match(/-?\d+\.\d{3}/g).map(Number));
    const read = [...readObservations(bytes).epochs()].flatMap(({ satellites }) => satellites).slice(0, 20);
    expect(read.map(({ values }) => values.filter((value) => value !== 0))).toEqual(written);
  });
});
