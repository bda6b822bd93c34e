import { GnssKitError } from "gnsskit/errors";
import { readClock, readEarthOrientation, readObservations, readSinex, readSp3 } from "gnsskit/formats";
import { describe, expect, it } from "vitest";
import { expectError } from "../support/expect.ts";
import { TEXT_SAMPLES } from "./samples/catalog.ts";
import { compactSample, rinexSample, simulatedEpochs } from "./samples/observations.ts";
import { clockSample, sp3Sample } from "./samples/products.ts";
import { labelled, range } from "./samples/text.ts";

const codes = ({ warnings }) => warnings.map(({ code }) => code);
const cutAt = (text, mark) => text.slice(0, text.lastIndexOf(mark));
const sample = (name) => TEXT_SAMPLES.find((each) => each.name === name).content;

/** Every number that a result holds, but for those that sum up its extent. */
function numbersOf(value, found = new Set(), seen = new Set()) {
  if (typeof value === "number") found.add(value);
  if (typeof value !== "object" || value === null || seen.has(value)) return found;
  seen.add(value);
  for (const [key, item] of value instanceof Map ? value : Object.entries(value)) {
    if (!/^(warnings|frame|utc|timeScale|recordCounts|states|ephemeris|timeline|flags)$/.test(key))
      numbersOf(item, found, seen);
  }
  return found;
}

it.each(TEXT_SAMPLES)("$name never gives a part of a number", ({ name, read, content }) => {
  const valuesOf = (file) => numbersOf([file, file.ephemeris]);
  const whole = valuesOf(read(content)).add(0);
  // A row that is cut before Bulletin B still has the whole values of Bulletin A.
  if (name === "finals2000A") numbersOf(read(content.replace(/^(.{134}).*/gm, "$1")), whole);
  const parts = range(Math.min(400, content.length), (i) => content.length - i).filter((length) => {
    try {
      return [...valuesOf(read(content.slice(0, length)))].some((value) => !whole.has(value));
    } catch (error) {
      return !(error instanceof GnssKitError);
    }
  });
  expect(parts.map((length) => content.slice(length - 20, length))).toEqual([]);
});

it.each([2.11, 3.05])("compact RINEX %s with no final newline loses only the number that may be cut", (version) => {
  const text = compactSample(version);
  const lastValues = (file) => [...file.epochs()].at(-1).satellites.map(({ values }) => values);
  const [first, second] = lastValues(readObservations(text));
  const file = readObservations(text.trimEnd());
  expect([lastValues(file), codes(file)]).toEqual([[first, second.with(5, 0)], ["POSSIBLY_TRUNCATED"]]);
  expect(lastValues(readObservations(`${text.trimEnd()} `))).toEqual([first, second]);
});

it.each(["navigation 2", "navigation 3", "navigation 4", "C04"])(
  "%s doubts only a last line that is not full",
  (name) => {
    const { read, content } = TEXT_SAMPLES.find((each) => each.name === name);
    expect(codes(read(content.slice(0, -1)))).toEqual([]);
    if (name !== "navigation 3") expect(codes(read(content.slice(0, -2)))).toEqual(["POSSIBLY_TRUNCATED"]);
  },
);

it("refuses a row of finals2000A that stops before its pole offsets", () => {
  expectError(() => readEarthOrientation(cutAt(sample("finals2000A"), "  P     0.300")), "TRUNCATED_FILE", /dX/);
});

describe("a cut between records shows", () => {
  it("against the counts of an observation header with no last epoch", () => {
    const counts = [labelled("   G 1     4     5", "PRN / # OF OBS"), labelled("   E05     5     6", "PRN / # OF OBS")];
    const text = rinexSample(3.05, simulatedEpochs(), counts).replace(/.*LAST OBS\n/, "");
    const warningsOf = (input, options) => {
      const file = readObservations(input, options);
      Array.from(file.epochs());
      return codes(file);
    };
    expect([warningsOf(text), warningsOf(text, { systems: ["E"] })]).toEqual([[], []]);
    expect(warningsOf(cutAt(text, ">"))).toEqual(["POSSIBLY_TRUNCATED"]);
  });

  const clocksWith = (line, options) => clockSample(options).replace(/.*ANALYSIS CENTER/, `$&\n${line}`);

  it("against the span of a clock file's reference", () => {
    const line = labelled("     1 2020  6 25  0  0  0.000000 2020  6 25  0 20  0.000000", "# OF CLK REF");
    expect(codes(readClock(clocksWith(line, { step: 300, count: 4 })))).toEqual([]);
    expect(codes(readClock(clocksWith(line, { step: 300, count: 3 })))).toEqual(["TRUNCATED_FILE"]);
  });

  it("against a clock file's list of satellites", () => {
    const text = clocksWith(labelled("G01 E05", "PRN LIST"), { count: 1 });
    expect([codes(readClock(text)), codes(readClock(text, { systems: ["G"] }))]).toEqual([[], []]);
    expect(codes(readClock(cutAt(text, "AS E05")))).toEqual(["POSSIBLY_TRUNCATED"]);
  });

  it("in a clock epoch that has only its stations, or a record that lacks a value", () => {
    expect(codes(readClock(cutAt(clockSample(), "AS G01")))).toEqual(["POSSIBLY_TRUNCATED"]);
    expect(codes(readClock(cutAt(clockSample(), "  0.1")))).toEqual(["POSSIBLY_TRUNCATED"]);
  });

  it("in the last epoch of an SP3 file", () => {
    expect(codes(readSp3(cutAt(sp3Sample(), "PE05")))).toEqual(["TRUNCATED_FILE"]);
    expect(codes(readSp3(cutAt(sp3Sample({ count: 1 }), "PE05")))).toEqual(["TRUNCATED_FILE"]);
  });

  it("in a finals file with no predictions", () => {
    expect(codes(readEarthOrientation(cutAt(sample("finals2000A"), "20 622")))).toEqual(["POSSIBLY_TRUNCATED"]);
  });

  it("in a SINEX file without the estimates that it declares", () => {
    expect(codes(readSinex(cutAt(sample("SINEX"), "+SOLUTION/ESTIMATE")))).toEqual(["TRUNCATED_FILE"]);
    expect(codes(readSinex(cutAt(sample("SINEX"), "%ENDSNX")))).toEqual(["POSSIBLY_TRUNCATED"]);
  });
});
