// Damages files at random, and checks that a reader either gives finite numbers or a located error.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { GnssKitError } from "gnsskit/errors";
import { inspectFile, readSp3 } from "gnsskit/formats";
import { Frame } from "gnsskit/frames";
import { AbsoluteDate, TimeScale } from "gnsskit/time";
import { crc24q } from "../../../src/formats/input/checksums.ts";
import { SeededRandom } from "../../../src/math/seeded-random.ts";
import { SAMPLES } from "./catalog.ts";

const FILE_CODES = [
  "UNKNOWN_FORMAT",
  "WRONG_FORMAT",
  "CORRUPT_FILE",
  "TRUNCATED_FILE",
  "LIMIT_EXCEEDED",
  "UNSUPPORTED_VERSION",
];
const CHARACTERS = "0123456789 0123456789    -+.EDe&>*#\n\r\t\0\xe9\xff,GP";
const NUMBERS = [
  "0",
  "-1",
  "9",
  "60",
  "NaN",
  "Infinity",
  "1e308",
  "-1e308",
  "1e999",
  "1e-320",
  "9e99",
  "1e15",
  "",
  "*",
];

/** Every sample, and compressed ones for the decompressors. */
export const MUTATION_TARGETS = [
  ...SAMPLES,
  { name: "gzip", read: readSp3, content: gzipSync(SAMPLES[0].content) },
  { name: ".Z", read: readSp3, content: readFileSync(new URL("../input/fixtures/simulated-orbit.Z", import.meta.url)) },
];

/** Whole numbers below a bound. */
function generator(seed) {
  const random = new SeededRandom(seed);
  return (bound) => Math.floor(random.uniform() * bound);
}

/** Text here holds one byte in each character. */
function mutateOnce(text, below) {
  const pick = (items) => items[below(items.length)];
  const at = below(text.length);
  const splice = (start, count, insert) => text.slice(0, start) + insert + text.slice(start + count);
  const lines = text.split("\n");
  const line = below(lines.length);
  const number = pick([...text.matchAll(/-?[\d.]+([ED][+-]\d+)?/gi)]) ?? Object.assign([""], { index: at });
  const width = number[0].length;
  const wider = Math.min(below(8), number.index);
  return pick([
    () => splice(at, 1, pick(CHARACTERS)),
    () => splice(at, 0, pick(CHARACTERS)),
    () => splice(at, 1, String.fromCharCode(text.charCodeAt(at) ^ (1 << below(8)))),
    () => splice(at, 1 + below(20), ""),
    () => text.slice(0, at),
    () => splice(number.index + below(width), 1, `${below(10)}`),
    () => splice(number.index, width, pick(NUMBERS).padStart(width)),
    () => splice(number.index, width, pick(NUMBERS).padStart(width)),
    () => splice(number.index - wider, width + wider, "9".repeat(width + wider)),
    () => lines.toSpliced(line, 1).join("\n"),
    () => lines.toSpliced(line, 0, pick(lines)).join("\n"),
    () => lines.with(line, lines[line].slice(0, below(80))).join("\n"),
  ])();
}

/** Gives damaged RTCM frames a right checksum again, so that the damage reaches the message decoder. */
function reseal(bytes) {
  for (let start = 0; bytes[start] === 0xd3 && start + 6 <= bytes.length; ) {
    const end = start + 3 + 256 * bytes[start + 1] + bytes[start + 2];
    if (end + 3 > bytes.length) return;
    bytes.writeUIntBE(crc24q(bytes, start, end), end, 3);
    start = end + 3;
  }
}

/** The damaged bytes of one round. */
export function mutate({ content, format }, seed) {
  const below = generator(seed);
  let text = Buffer.from(content).toString("latin1");
  for (let count = 1 + below(3); count > 0; count--) text = mutateOnce(text, below);
  const bytes = Buffer.from(text, "latin1");
  if (format === "rtcm3" && below(2) === 0) reseal(bytes);
  return bytes;
}

/** The path to a number that is not finite. Open-ended dates and the time scales and frames are not the file's. */
function findNonFinite(value, seen = new Set()) {
  if (typeof value === "number") return Number.isFinite(value) ? undefined : ` = ${value}`;
  if (typeof value !== "object" || value === null || seen.has(value)) return undefined;
  if (value instanceof TimeScale || value instanceof Frame) return undefined;
  if (value instanceof AbsoluteDate && !Number.isNaN(value.seconds + value.femtoseconds)) return undefined;
  seen.add(value);
  for (const [key, item] of value instanceof Map ? value : Object.entries(value)) {
    const path = findNonFinite(item, seen);
    if (path !== undefined) return `.${key}${path}`;
  }
  return undefined;
}

/** What is wrong with the way a reader, or `inspectFile`, takes these bytes; undefined if nothing is. */
export function findFault({ read, format }, bytes, inspect = false) {
  try {
    const path = findNonFinite((inspect ? inspectFile : read)(bytes, { name: "damaged" }));
    // IONEX writes 9999 where a map has no value, and the grid holds NaN there by contract.
    const isMapHole = format === "ionex" && /(values|rms)\.\d+ = NaN/.test(path) && bytes.includes("9999");
    return path === undefined || isMapHole ? undefined : `result${path}`;
  } catch (error) {
    const isLocated = error instanceof GnssKitError && FILE_CODES.includes(error.code) && error.file === "damaged";
    return isLocated ? undefined : `${error.code ?? error.name}: ${error.message}`;
  }
}

/** The faults of rounds `first` to `first + count`, each with the seed that makes it again. */
export function runMutations(target, first, count) {
  const faults = [];
  for (let seed = first; seed < first + count; seed++) {
    const fault = findFault(target, mutate(target, seed), seed % 4 === 0);
    if (fault !== undefined) faults.push(`seed ${seed}: ${fault}`);
  }
  return faults;
}
