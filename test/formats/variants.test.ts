import { gzipSync } from "node:zlib";
import { GnssKitError } from "gnsskit/errors";
import { detectFormat } from "gnsskit/formats";
import { describe, expect, it } from "vitest";
import { expectError } from "../support/expect.ts";
import { SAMPLES, TEXT_SAMPLES } from "./samples/catalog.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");
const accented = (text) => text.replace("Simulated", "Simulé, à");

const VARIANTS = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 with no mark": utf16,
  "trimmed lines": (text) => text.replace(/ +$/gm, ""),
  "padded lines": (text) => text.replace(/^.*\n/gm, (line) => `${line.slice(0, -1).padEnd(200)}\n`),
  "blank lines at both ends": (text) => `\n  \n${text}\n \n\n`,
  "a DOS end mark": (text) => `${text}\x1a`,
  "D exponents": (text) => text.replace(/(\d)[Ee]([+-]\d\d)/g, "$1D$2"),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  gzip: (text) => gzipSync(text),
  "one piece a line": (text) => text.split(/(?<=\n)/),
  "an ArrayBuffer": (text) => new TextEncoder().encode(text).buffer,
  "UTF-8 accents": accented,
  "Latin-1 accents": (text) => Buffer.from(accented(text), "latin1"),
  "no final newline": (text) => text.trimEnd(),
};

/** All that a result holds, but for its warnings and the comment in which the accents differ. */
function contents(result) {
  const plain = (key, value) =>
    ["warnings", "frame", "utc"].includes(key) ? undefined : value instanceof Map ? [...value] : value;
  return JSON.stringify(result, plain).replaceAll("Simulé, à", "Simulated");
}

describe.each(TEXT_SAMPLES)("$name", ({ read, content, recordStart }) => {
  it("reads the same in every ordinary variant", () => {
    const clean = read(content);
    expect(clean.warnings).toEqual([]);
    for (const [name, change] of Object.entries(VARIANTS)) {
      const result = read(change(content));
      expect(contents(result), name).toBe(contents(clean));
      // Where a cut cannot be ruled out, a missing final newline is reported.
      const allowed = name === "no final newline" ? ["POSSIBLY_TRUNCATED"] : [];
      expect(
        result.warnings.filter(({ code }) => !allowed.includes(code)),
        name,
      ).toEqual([]);
    }
  });

  it("is never taken for whole when cut", () => {
    const whole = contents(read(content));
    const lineEnds = [...content.matchAll(/\n/g)].flatMap(({ index }) => [index - 1, index, index + 1]);
    const spread = Array.from({ length: 60 }, (_, i) => content.length - 1 - 3 * i);
    const silent = [...new Set([...lineEnds, ...spread])].filter((length) => {
      if (recordStart?.test(content.slice(length).replace(/^\n/, ""))) return false;
      try {
        const result = read(content.slice(0, length));
        return result.warnings.length === 0 && contents(result) !== whole;
      } catch (error) {
        return !(error instanceof GnssKitError);
      }
    });
    expect(silent.map((length) => content.slice(length - 20, length))).toEqual([]);
  });
});

it.each(SAMPLES)("$name is recognised, and its reader refuses all else", ({ read, content, format }) => {
  expect(detectFormat(content)).toBe(format);
  expectError(() => read(new Uint8Array(0)), "TRUNCATED_FILE", /empty/);
  expectError(
    () => read("<!DOCTYPE html>\n<html>Log in</html>\n", { name: "a.gz" }),
    "WRONG_FORMAT",
    /a\.gz.*web page/,
  );
  expectError(() => read(gzipSync(content).subarray(0, -9)), "TRUNCATED_FILE");
  expectError(() => read(42), "INVALID_ARGUMENT");
  for (const other of SAMPLES) if (other.format !== format) expectError(() => read(other.content), "WRONG_FORMAT");
});
