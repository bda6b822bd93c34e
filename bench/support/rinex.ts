import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { readObservations } from "gnsskit/formats";

/** A RINEX 3 value with its loss-of-lock and strength digits. */
function field(value: number | undefined, lossOfLock: number, strength: number): string {
  return value === undefined
    ? " ".repeat(16)
    : `${value.toFixed(3).padStart(14)}${lossOfLock || " "}${strength || " "}`;
}

/** `iso` is such as 2020-06-25T00:00:00.0000000. */
function epochLine(iso: string, satellites: number, powerFailure = false): string {
  return `> ${iso.replace(/[-T:]/g, " ")}  ${Number(powerFailure)}${String(satellites).padStart(3)}`;
}

function writeLines(path: string, blocks: Iterable<readonly string[]>): void {
  const file = openSync(path, "w");
  try {
    for (const lines of blocks) writeFileSync(file, `${lines.join("\n")}\n`, "latin1");
  } finally {
    closeSync(file);
  }
}

function* expandedBlocks(compact: Buffer): Generator<string[]> {
  const header = compact.toString("latin1", 0, compact.indexOf("END OF HEADER") + "END OF HEADER".length);
  yield header.split("\n").filter((line) => !line.startsWith("CRINEX", 60));
  for (const { date, satellites, powerFailure } of readObservations(compact).epochs()) {
    const records = satellites.map((record) => {
      const fields = record.types.map((type) =>
        field(record.getValue(type), record.getLossOfLock(type), record.getStrength(type)),
      );
      return (record.satellite + fields.join("")).trimEnd();
    });
    yield [epochLine(date.format("GPS", 7), satellites.length, powerFailure), ...records];
  }
}

/** Writes a gzipped CRINEX 3 file in GPS time as plain RINEX, with every observation, since RTKLIB cannot expand it. */
export function expandCompactRinex(source: string, target: string): void {
  writeLines(target, expandedBlocks(gunzipSync(readFileSync(source))));
}

const SYSTEMS = ["G", "E", "R", "C"];
const SATELLITES_EACH = 10;
const TYPES = ["C1C", "L1C", "D1C", "S1C", "C2C", "L2C", "D2C", "S2C", "C5Q", "L5Q", "D5Q", "S5Q"];

function* simulatedBlocks(epochs: number): Generator<string[]> {
  const labelled = (text: string, label: string): string => text.padEnd(60) + label;
  yield [
    labelled("     3.04           OBSERVATION DATA    M", "RINEX VERSION / TYPE"),
    labelled("SIMULATED", "MARKER NAME"),
    ...SYSTEMS.map((system) => labelled(`${system}   ${TYPES.length} ${TYPES.join(" ")}`, "SYS / # / OBS TYPES")),
    labelled("  2020     6    25     0     0    0.0000000     GPS", "TIME OF FIRST OBS"),
    labelled("", "END OF HEADER"),
  ];
  const ids = SYSTEMS.flatMap((system) => Array.from({ length: SATELLITES_EACH }, (_, i) => `${system}${10 + i}`));
  for (let epoch = 0; epoch < epochs; epoch++) {
    const seconds = (epoch * 86_400) / epochs;
    const records = ids.map((id, index) => {
      const phase = seconds / 6860 + index;
      const range = 2.3e7 + 2e6 * Math.sin(phase);
      const band = [range, range / 0.19, 1 - 1500 * Math.cos(phase), 45].map((value) => field(value, 0, 7));
      return id + band.join("").repeat(TYPES.length / band.length);
    });
    const iso = new Date(Date.UTC(2020, 5, 25, 0, 0, seconds)).toISOString().replace("Z", "0000");
    yield [epochLine(iso, ids.length), ...records];
  }
}

/** Writes a simulated day of 40 satellites with 12 values each, and gives the number of values. */
export function simulateRinex(target: string, epochs: number): number {
  writeLines(target, simulatedBlocks(epochs));
  return epochs * SYSTEMS.length * SATELLITES_EACH * TYPES.length;
}
