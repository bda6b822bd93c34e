import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { detectFormat, FILE_LIMITS } from "../../../src/formats/input/index.ts";
import { readBytes } from "../../../src/formats/input/source.ts";
import { readSp3 } from "../../../src/formats/sp3/index.ts";
import { expectError } from "../../support/expect.ts";
import { clockSample, sp3Sample } from "../samples/products.ts";
import { bytesOf, range } from "../samples/text.ts";

const text = sp3Sample({ count: 96 });
const zipped = gzipSync(text);
const unpacked = (input) => new TextDecoder().decode(readBytes(input));

/** Pieces that all live in one buffer, as from a loop over `readSync`. */
function* pieces(bytes, size) {
  const buffer = Buffer.alloc(size);
  for (let start = 0; start < bytes.length; start += size) {
    const piece = bytes.subarray(start, start + size);
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
  }
}

describe("gzip", () => {
  it("reads members of any size from pieces of any size", () => {
    const parts = fc.array(fc.tuple(fc.nat(3000), fc.nat(9)), { minLength: 1, maxLength: 4 });
    const property = fc.property(parts, fc.integer({ min: 1, max: 700 }), (members, size) => {
      const bytes = Buffer.concat(members.map(([length, level]) => gzipSync(text.slice(0, length), { level })));
      expect(unpacked(pieces(bytes, size))).toBe(members.map(([length]) => text.slice(0, length)).join(""));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("reads a file zipped twice, a stored name, and padding after the end", () => {
    expect(unpacked(gzipSync(zipped))).toBe(text);
    const named = Buffer.concat([zipped.subarray(0, 10), Buffer.from("orbit.sp3\0"), zipped.subarray(10)]);
    named[3] = 8;
    for (const size of [1, 7, 1e5]) expect(unpacked(pieces(named, size))).toBe(text);
    for (const count of [1, 3, 4, 512, 40_000])
      expect(unpacked(Buffer.concat([zipped, Buffer.alloc(count)]))).toBe(text);
  });

  it("refuses a file cut at any byte", () => {
    const first = gzipSync(text.slice(0, 400));
    const two = Buffer.concat([first, first]);
    for (let length = 2; length < two.length; length++) {
      if (length === first.length) continue;
      expect(() => readBytes(two.subarray(0, length)), `${length} bytes`).toThrow(/gzip data/);
    }
    expectError(() => readSp3(zipped.subarray(0, -1), { name: "a.gz" }), "TRUNCATED_FILE", /^a\.gz: .*cut short/);
  });

  it("checks the checksum and length of every member", () => {
    for (const fromEnd of [6, 2]) {
      const damaged = Buffer.from(zipped);
      damaged[damaged.length - fromEnd] ^= 1;
      expect(() => readSp3(damaged)).toThrow(/damaged/);
      expectError(() => readBytes(Buffer.concat([damaged, zipped])), "CORRUPT_FILE");
    }
  });
});

describe("Unix compress", () => {
  // Both made by `compress` from the simulated orbit; the 10-bit table fills up.
  it.each(["simulated-orbit.Z", "simulated-orbit-10-bit.Z"])("reads %s", (name) => {
    const bytes = readFileSync(new URL(`fixtures/${name}`, import.meta.url));
    for (const size of [1, 100, 1e5]) expect(unpacked(pieces(bytes, size))).toBe(text);
  });

  it("refuses an impossible code or width", () => {
    expectError(() => readBytes(Uint8Array.of(0x1f, 0x9d, 0x90, 0xff, 0xff)), "CORRUPT_FILE");
    expectError(() => readBytes(Uint8Array.of(0x1f, 0x9d, 0x9f, 0x41, 0)), "CORRUPT_FILE");
  });
});

describe("input that is not the file asked for", () => {
  it.each([
    ["", "TRUNCATED_FILE", /empty/],
    [" \r\n\n", "TRUNCATED_FILE", /empty/],
    [gzipSync(""), "TRUNCATED_FILE", /empty/],
    ["\n<!DOCTYPE html><title>Login</title>", "WRONG_FORMAT", /line 2: this is a web page.*login/],
    [gzipSync("<html>"), "WRONG_FORMAT", /web page/],
    ["version https://git-lfs.github.com/spec/v1\n", "WRONG_FORMAT", /LFS/],
    ["PK\x03\x04....", "UNKNOWN_FORMAT", /zip file; unpack/],
    ["products/orbit.sp3", "UNKNOWN_FORMAT", /contents.*got the name/],
    ["hello \x1b[2J\n", "UNKNOWN_FORMAT", /begins "hello \\u001b/],
    [clockSample(), "WRONG_FORMAT", /a RINEX clock file, not an SP3/],
  ])("case %#", (input, code, message) => expectError(() => readSp3(input), code, message));

  it.each([undefined, null, 5, {}, [1, 2], Promise.resolve("")])("refuses the argument %o", (input) => {
    expectError(() => detectFormat(input), "INVALID_ARGUMENT");
  });

  it.each([
    null,
    "a.sp3",
    { name: 1 },
    { maxBytes: Number.NaN },
    { context: {} },
    { systems: "G" },
    { systems: ["GPS"] },
  ])("refuses the options %o", (options) => expectError(() => readSp3(text, options), "INVALID_ARGUMENT"));
});

describe("limits", () => {
  it("refuses an endless line at once, and closes the source", () => {
    let [given, closed] = [0, false];
    function* endless() {
      try {
        yield text.slice(0, 122);
        for (; ; given++) yield "x".repeat(1000);
      } finally {
        closed = true;
      }
    }
    expectError(() => readSp3(endless()), "LIMIT_EXCEEDED", /line 3: the line is longer than 65536/);
    expect(given).toBeLessThan(200);
    expect(closed).toBe(true);
  });

  it("refuses too many bytes, layers or declared epochs", () => {
    expectError(() => readSp3(zipped, { maxBytes: 5000 }), "LIMIT_EXCEEDED", /5000 bytes/);
    expect(readSp3(zipped, { maxBytes: bytesOf(text).length }).epochs).toHaveLength(96);
    const layers = range(FILE_LIMITS.compressionLayers, () => 0).reduce((bytes) => gzipSync(bytes), zipped);
    expectError(() => readSp3(layers), "LIMIT_EXCEEDED", /times over/);
    expectError(() => readSp3(text.replace("     96 ", "9999999 ")), "LIMIT_EXCEEDED", /line 1: the number of epochs/);
  });

  it("refuses data that expands beyond anything real", () => {
    const member = gzipSync(Buffer.alloc(2 ** 22, "\n"));
    expectError(() => readBytes(Buffer.concat(Array(250).fill(member))), "LIMIT_EXCEEDED", /250 to 1/);
  });
});
