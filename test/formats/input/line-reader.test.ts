import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LineReader } from "../../../src/formats/input/line-reader.ts";
import { expectError } from "../../support/expect.ts";
import { labelled } from "../samples/text.ts";

/** A cursor on the first line of `body`. */
function open(body) {
  const lines = new LineReader(["%=SNX\n", body], "sinex", { name: "f.snx" });
  lines.next();
  lines.next();
  return lines;
}

describe("lines", () => {
  it("are the same whatever their endings, across refills of the buffer", () => {
    const property = fc.property(fc.constantFrom("\n", "\r", "\r\n", "\r\r\n"), fc.nat(90), (ending, width) => {
      const written = Array.from({ length: 4000 }, (_, i) => (i % 7 === 3 ? "" : `${i}`.padEnd(width + (i % 5), "x")));
      const lines = open(written.join(ending) + ending);
      const read = [lines.line];
      while (lines.next()) read.push(lines.line);
      expect(read.join("|")).toBe(written.join("|"));
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });

  it("keep their columns after accents in any encoding and padding", () => {
    const line = labelled(`${"Jürgen Åsé".padEnd(20)}Observatório`, "OBSERVER / AGENCY");
    const byBytes = `${"Jürgen Åsé".padEnd(17)}${"Observatório".padEnd(39)}OBSERVER / AGENCY`;
    for (const body of [line, byBytes, line.normalize("NFD"), Buffer.from(line, "latin1")]) {
      const lines = open(body);
      expect([lines.text(0, 20), lines.text(20, 60), lines.label()]).toEqual([
        "Jürgen Åsé",
        "Observatório",
        "OBSERVER / AGENCY",
      ]);
    }
    expect(open(`É${"A".repeat(59)}COMMENT`).label()).toBe("COMMENT");
    expect(open(`É${"A".repeat(58)}COMMENT`).label()).toBe("COMMENT");
  });

  it("bound their warnings", () => {
    const lines = open("x\n");
    for (let i = 0; i < 1000; i++) lines.warn("ODD", "odd");
    expect(lines.warnings).toHaveLength(11);
    expect(lines.warnings[0]).toEqual({ code: "ODD", message: "f.snx, line 2: odd", file: "f.snx", line: 2 });
    expect(lines.warnings[10].message).toMatch(/990 more/);
  });
});

describe("numbers", () => {
  it("are rounded exactly as the language rounds them", () => {
    const digits = (minLength, maxLength) =>
      fc.string({ unit: fc.constantFrom(..."0123456789"), minLength, maxLength });
    const exponent = fc.option(fc.tuple(fc.constantFrom(..."DdEe"), fc.integer({ min: -40, max: 40 })));
    const property = fc.property(
      fc.constantFrom("", "-", "+"),
      digits(0, 11),
      digits(1, 13),
      exponent,
      (s, a, b, e) => {
        const written = `${s}${a}.${b}${e?.join("") ?? ""}`;
        const expected = Number(`${s}${a}.${b}e${e?.[1] ?? 0}`) + 0;
        const lines = open(`  ${written}\n`);
        expect([lines.number(0, 40, "x"), lines.toNumber(written, "x")]).toEqual([expected, expected]);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 1000 });
  });

  it("may touch, and may be absent past the end of the line", () => {
    const lines = open("1.5D-03-2.5d+02\n");
    expect([lines.number(0, 7, "a"), lines.number(7, 15, "b"), lines.optionalNumber(15, 30, "c")]).toEqual([
      0.0015,
      -250,
      undefined,
    ]);
    expectError(
      () => lines.number(15, 30, "c"),
      "CORRUPT_FILE",
      /c \(columns 16 to 30\) must be a number, got nothing/,
    );
  });

  it.each(["1.2.3", "1 2", "-", ".", "1e", "1e+", "NaN", "Infinity", "1e999", "0x10", "1,5", "***", "1-2", "1é", "e5"])(
    "refuse %s",
    (written) => {
      const lines = open(`${written}\n`);
      expectError(() => lines.number(0, 10, "height"), "CORRUPT_FILE", /^f\.snx, line 2: height \(columns 1 to 10\)/);
      expectError(() => lines.toNumber(written, "height"), "CORRUPT_FILE", /line 2: height/);
    },
  );

  it("are refused when the file stops inside them", () => {
    expectError(() => open("  1234").number(0, 10, "x"), "TRUNCATED_FILE");
    expect(open("  1234").number(0, 6, "x")).toBe(1234);
  });
});

describe("epochs", () => {
  const read = (text, scale = "GPS") => {
    const lines = open(`${text}\n`);
    return [lines.date(0, 60, lines.timeScale(scale)).format(scale), lines.warnings.length];
  };

  it.each([
    ["20 6 25 1 2 29.9999999", "GPS", "2020-06-25T01:02:29.9999999", 0],
    ["80 1 6 0 0 0", "GPS", "1980-01-06T00:00:00.000", 0],
    ["2016 12 31 23 59 60.5", "UTC", "2016-12-31T23:59:60.500", 0],
    ["2016 12 31 23 59 60.5", "GPS", "2017-01-01T00:00:00.500", 1],
    ["2016 12 31 24 0 0", "UTC", "2017-01-01T00:00:00.000", 1],
    ["2020 6 25 3 60 0", "GPS", "2020-06-25T04:00:00.000", 1],
  ])("%s %s", (text, scale, expected, warnings) => {
    const [got, count] = read(text, scale);
    expect([got.replace(/(\.\d{3}\d*?)0*$/, "$1"), count]).toEqual([expected, warnings]);
  });

  it.each([
    "2020 2 30 0 0 0",
    "2020 1 1 24 5 0",
    "2020 1 1 0 61 0",
    "2020 1 1 0 0 61",
    "2020 1 1 0 0 -1",
    "202 1 1 0 0 0",
  ])("refuse %s", (text) => expectError(() => read(text), "CORRUPT_FILE", /line 2/));
});
