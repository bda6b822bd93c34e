import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative } from "node:path";
import fc from "fast-check";
import { UnitTestBaseliner, VitestBaseliner } from "gnsskit/baseline";
import { Vector3D } from "gnsskit/math";
import { AbsoluteDate } from "gnsskit/time";
import { Matrix } from "ml-matrix";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, vi } from "vitest";
import { expectError } from "../support/expect.ts";
import { failureOf } from "./support.ts";

const names = { suite: "Orbits", test: "one day" };
let scratch: string;
let folder: string;

beforeAll(() => {
  scratch = mkdtempSync(join(tmpdir(), "gnsskit-baselines-"));
});
beforeEach(() => {
  folder = mkdtempSync(join(scratch, "test-"));
  vi.stubEnv("CI", undefined);
  vi.stubEnv("GNSSKIT_BASELINE_MODE", undefined);
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});
afterAll(() => rmSync(scratch, { recursive: true }));

const writer = () => new UnitTestBaseliner({ folder, mode: "baseline", onWarning: () => {} });
const write = (results, options?) => writer().createBaseline(results, { ...names, ...options });
const verify = (results, options?) => new UnitTestBaseliner({ folder }).verify(results, { ...names, ...options });
const edit = (file, change) => writeFileSync(file, change(readFileSync(file, "utf8")));

function diff(before, after, options?) {
  write(before, options);
  return failureOf(() => verify(after, options));
}

describe("modes", () => {
  it("write two files and warn, then verify by default", () => {
    const emitted = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const baseliner = new UnitTestBaseliner({ folder });
    expectError(() => baseliner.createBaseline([1], names), "INVALID_STATE", /needs mode "baseline"/);
    baseliner.mode = "baseline";
    expectError(() => baseliner.verify([1], names), "INVALID_STATE", /needs mode "verify"/);
    const { digest, hashFile, snapshotFile, warnings } = baseliner.createBaseline([1], names);
    expect(emitted).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/BASELINE MODE IS ON/), {
      code: warnings[0].code,
    });
    expect(relative(folder, hashFile)).toMatch(/^orbits-[0-9a-f]{16}.one-day-[0-9a-f]{16}\.sha256$/);
    expect(readdirSync(dirname(hashFile)).sort()).toEqual([basename(snapshotFile), basename(hashFile)]);
    expect(readFileSync(hashFile, "utf8")).toBe(`${digest}\n`);
    expect(verify([1])).toEqual({ digest, hashFile, snapshotFile, warnings: [] });
  });

  it("follow the environment in check()", () => {
    const check = (results) => new UnitTestBaseliner({ folder, onWarning: () => {} }).check(results, names);
    expectError(() => check([1]), "BASELINE_MISSING", /Orbits > one day/);
    vi.stubEnv("GNSSKIT_BASELINE_MODE", "yes");
    expectError(() => check([1]), "INVALID_ARGUMENT", /GNSSKIT_BASELINE_MODE must be one of verify, baseline/);
    vi.stubEnv("GNSSKIT_BASELINE_MODE", "baseline");
    check([1]);
    vi.stubEnv("GNSSKIT_BASELINE_MODE", "");
    check([1]);
    failureOf(() => check([2]));
  });

  it("never write when CI is set", () => {
    const early = writer();
    vi.stubEnv("CI", "true");
    expectError(writer, "INVALID_STATE", /CI is set/);
    expectError(() => early.createBaseline([1], names), "INVALID_STATE", /CI is set/);
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe("refusals", () => {
  it("cover a second call from one test", () => {
    const baseliner = writer();
    baseliner.createBaseline([1], names);
    expectError(() => baseliner.createBaseline([2], names), "INVALID_STATE", /already used/);
    baseliner.mode = "verify";
    expectError(() => baseliner.verify([1], names), "INVALID_STATE", /already used/);
    verify([1]);
  });

  it("cover bad results, names and options, and keep the old baseline", () => {
    const row = { a: 1 };
    write([1, 1, row, { ...row }]);
    expectError(() => write([row, 1, row]), "INVALID_ARGUMENT", /results 0 and 2 are the same object/);
    expectError(() => verify([row, row]), "INVALID_ARGUMENT", /same object/);
    for (const results of [[], row, undefined])
      expectError(() => write(results), "INVALID_ARGUMENT", /non-empty array/);
    for (const options of [
      { suite: [] },
      { test: "" },
      { digits: 3 },
      { significantDigits: 0 },
      { zeroBelow: -1 },
      { includePaths: "root[4]" },
    ]) {
      expectError(() => write([1], options), "INVALID_ARGUMENT");
    }
    expectError(() => write([() => 1]), "UNHASHABLE", /root\[0\]/);
    expectError(() => write(Array.from({ length: 600 }).reduce((inner) => [inner], 1)), "LIMIT_EXCEEDED", /500 levels/);
    verify([1, 1, row, { ...row }]);
  });

  it.each(["hashFile", "snapshotFile"])("cover a missing %s", (file) => {
    rmSync(write([1])[file]);
    expectError(() => verify([1]), "BASELINE_MISSING");
  });
});

describe("a mismatch", () => {
  it("names rows and columns, and the largest changes", () => {
    const table = (delay, range) => [
      [
        { delay: 1, range: 5 },
        { delay, range },
      ],
    ];
    const message = diff(table(2, 1000), table(2.5, 1001));
    expect(message).toContain("root[0][1]['delay'] (row 1, column delay): 2 → 2.5 (change 5.00e-1, relative 2.50e-1)");
    expect(message).toContain("Largest absolute change: 1.00e+0 at root[0][1]['range']");
    expect(message).toContain("Largest relative change: 2.50e-1 at root[0][1]['delay']");
    expect(diff([Matrix.eye(3)], [Matrix.eye(3).set(2, 1, -4)])).toContain("root[0][2][1] (row 2, column 1): 0 → -4");
  });

  it("finds the largest change beyond those it lists", () => {
    const message = diff([new Float64Array(50).fill(1)], [Float64Array.from({ length: 50 }, (_, i) => i + 2)]);
    expect(message).toMatch(
      /50 differences.*and 30 more\nLargest absolute change: 5.00e\+1 at root\[0\]\[49\]: 1 → 51/s,
    );
  });

  const date = AbsoluteDate.parse("2020-06-25T12:00:00 TAI");
  it.each([
    [[[1, 2]], [[2, 1]], "root[0][0]: 1 → 2"],
    [[[1]], [[1, 1]], "root[0][1]: (absent) → 1"],
    [[{ a: 1 }], [{ constructor: 1 }], "root[0]['constructor']: (absent) → 1"],
    [[{ _a: 1, __b: 1 }], [{ _a: 1, __b: 2 }], "root[0]['__b']: 1 → 2"],
    [[{ $type: "a" }], [{ $type: "b" }], `root[0]['$type']: "a" → "b"`],
    [[0], [-0], "root[0]: 0 → -0"],
    [[1], [Number.NaN], "root[0]: 1 → NaN"],
    [[1], ["1"], 'root[0]: 1 → "1"'],
    [[new Vector3D(1, 2, 3)], [new Vector3D(1, 2, 4)], "root[0].z: 3 → 4"],
    [
      [new Map([["G05", 1]])],
      [
        new Map([
          ["G01", 0],
          ["G05", 2],
        ]),
      ],
      "root[0]['G05']: 1 → 2",
    ],
    [[date], [date.shiftedBy(1e-12)], "→ 2020-06-25T12:00:00.000000000001 TAI (change 1.00e-12)"],
    [[`${"x".repeat(500)}a`], [`${"x".repeat(500)}b`], 'xxb"'],
  ])("of %o and %o is shown", (before, after, line) => expect(diff(before, after)).toContain(line));

  it("always has a diff, and a match never depends on the run", () => {
    const value = fc.anything({
      maxDepth: 2,
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
    });
    fc.assert(
      fc.property(value, value, (a, b) => {
        write([a, 1]);
        verify([structuredClone(a), 1]);
        const message = failureOf(() => verify([b, 2]));
        expect(message).toMatch(/\d differences?, old → new/);
        expect(message).not.toContain("not the hash of its snapshot");
      }),
      { seed: 8, numRuns: 100 },
    );
  });
});

describe("limited digits", () => {
  it("pass noise and catch the last digit kept, at any magnitude", () => {
    const options = { significantDigits: 6, zeroBelow: 1e-20 };
    write([1.234561e-9, 2.6e7, 1e-25], options);
    verify([1.234562e-9, 2.6e7 + 1, -3e-24], options);
    expect(failureOf(() => verify([1.23457e-9, 2.6e7 + 1, 0], options))).toContain("1 difference,");
    expect(failureOf(() => verify([1.234561e-9, 2.6e7, 1e-25], { ...options, significantDigits: 5 }))).toContain(
      "The baseline has significantDigits 6, and this call has 5.",
    );
  });

  it("fail across a rounding boundary, and say so", () => {
    expect(diff([1.2349999999999], [1.2350000000001], { significantDigits: 3 })).toContain("rounding boundary");
    expect(diff([1.23], [1.24], { significantDigits: 3 })).not.toContain("rounding boundary");
  });

  it("go with exclusions and truncated dates", () => {
    const options = { excludePaths: "root[0]['took']", truncateDatetime: "nanosecond" };
    write([{ took: 1, date: AbsoluteDate.GPS_EPOCH }], options);
    verify([{ took: 2, date: AbsoluteDate.GPS_EPOCH.shiftedBy(9e-10) }], options);
    failureOf(() => verify([{ date: AbsoluteDate.GPS_EPOCH.shiftedBy(1e-9) }], options));
  });
});

describe("files", () => {
  it("hold every double exactly, even with limited digits", () => {
    const doubles = [
      -0,
      5e-324,
      Number.MAX_VALUE,
      0.1 + 0.2,
      ...fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), { seed: 8, numRuns: 2000 }),
    ];
    const { snapshotFile } = write([doubles], { significantDigits: 3 });
    expect(JSON.parse(readFileSync(snapshotFile, "utf8"))).toMatchObject({ version: 1, results: [doubles] });
  });

  it("hold cycles", () => {
    const loop = (value) => {
      const node = { value, children: [] };
      node.children.push(node);
      return node;
    };
    expect(diff([loop(1)], [loop(2)])).toContain("1 difference,");
    verify([loop(1)]);
  });

  it("survive CRLF and a byte order mark", () => {
    const { hashFile, snapshotFile } = write(["a\nb\r\n", 1]);
    for (const file of [hashFile, snapshotFile]) edit(file, (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`);
    verify(["a\nb\r\n", 1]);
    expect(failureOf(() => verify(["a\nb\r\n", 2]))).toContain("1 difference,");
  });

  it("are read as data, and damage is named", () => {
    const { hashFile, snapshotFile } = write([1]);
    edit(hashFile, () => "<<<<<<< ours");
    expectError(() => verify([1]), "CORRUPT_FILE", /not the hash of its snapshot/);
    expect(failureOf(() => verify([2]))).toMatch(/1 → 2.*not the hash of its snapshot/s);
    edit(snapshotFile, (text) => text.replace('"version": 1', '"version": 2'));
    expectError(() => verify([2]), "UNSUPPORTED_VERSION", /version 2/);
    edit(snapshotFile, () => "globalThis.snapshotRan = true");
    expectError(() => verify([2]), "CORRUPT_FILE", /not JSON/);
    expect(globalThis).not.toHaveProperty("snapshotRan");
  });

  it("stay in their folder and apart, whatever the names", () => {
    const odd = [
      "..",
      "../x",
      "a/b",
      "a\\b",
      "a b",
      "a-b",
      "A b",
      "CON",
      ".",
      "é",
      "è",
      "\0",
      "x".repeat(999),
      "x".repeat(998),
    ];
    const all = [
      ...odd.map((name) => ({ suite: name, test: name })),
      { suite: ["a", "b"], test: "a b" },
      { suite: "a", test: "b a b" },
    ];
    const paths = all.map((named) => relative(folder, write([1], named).hashFile));
    for (const path of paths) expect(path).toMatch(/^[a-z0-9-]{16,65}[/\\][a-z0-9-]{16,65}\.sha256$/);
    expect(new Set(paths).size).toBe(all.length);
  });

  it("are replaced whole, and a failed write leaves the old baseline and no litter", () => {
    const { snapshotFile, hashFile } = write([1]);
    const { ino } = statSync(snapshotFile);
    write([2]);
    expect(statSync(snapshotFile).ino).not.toBe(ino);
    const fs = process.getBuiltinModule("node:fs");
    vi.spyOn(fs, "writeFileSync")
      .mockImplementationOnce(fs.writeFileSync)
      .mockImplementationOnce(() => {
        throw new Error("disk full");
      });
    expectError(() => write([3]), "FILE_ACCESS", /disk full/);
    expect(readdirSync(dirname(hashFile))).toHaveLength(2);
    expect(failureOf(() => verify([3]))).toContain("2 → 3");
    rmSync(hashFile);
    mkdirSync(hashFile);
    expectError(() => verify([2]), "FILE_ACCESS");
  });
});

describe("with Vitest", () => {
  const create = (options?) =>
    new VitestBaseliner({ folder: scratch, mode: "baseline", onWarning: () => {} }).createBaseline([1], options);
  const header = ({ snapshotFile }) => JSON.parse(readFileSync(snapshotFile, "utf8"));

  describe("inner", () => {
    it("finds the names", async () => {
      await Promise.resolve();
      expect(header(create())).toMatchObject({
        suite: ["test/baseline/baseliner.test.ts", "with Vitest", "inner"],
        test: "finds the names",
      });
      expectError(create, "INVALID_STATE", /already used/);
    });
  });

  it("lets a repeated test call again", { repeats: 1 }, () => expect(create().warnings).toHaveLength(1));

  const twin = "has a twin";
  it(twin, () => expect(create().warnings).toHaveLength(1));
  it(twin, () => expectError(create, "INVALID_STATE", /its own name/));

  it.concurrent("needs the task of a concurrent test", ({ task }) => {
    expectError(create, "INVALID_STATE", /pass \{ task \}/);
    expect(header(create({ task })).test).toBe("needs the task of a concurrent test");
  });
});
