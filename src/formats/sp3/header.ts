import { describe } from "../../errors/checks.ts";
import { FILE_LIMITS } from "../input/limits.ts";
import type { LineReader } from "../input/line-reader.ts";
import { readSatellite } from "../input/satellite-id.ts";
import type { Sp3Header } from "./types.ts";

/** The header, and what it promises of the body. */
export interface Sp3Declarations {
  readonly header: Sp3Header;
  readonly epochCount: number;
  /** The listed satellites, with their accuracy (m) if known. */
  readonly accuracies: ReadonlyMap<string, number | undefined>;
}

const SLOTS_PER_LINE = 17;
const MAX_SATELLITES_BEFORE_D = 85;
const DATA_USED = /^(ORBIT|MIXED|SLR|DORIS|[_ ]*d?[usUSd]([+_ ]+d?[usUSdD])*)$/i;
const ORBIT_TYPES = ["FIT", "EXT", "BCT", "BHN", "HLM"];

function readSlots<T>(slots: T[], read: (column: number) => T): void {
  for (let i = 0; i < SLOTS_PER_LINE; i++) slots.push(read(9 + 3 * i));
}

function readVersion(lines: LineReader): string {
  const letter = lines.text(1, 2).toLowerCase();
  if (letter === "") lines.warn("UNUSUAL_HEADER", "the version letter is missing; the file is read as SP3-a");
  if (letter > "d") throw lines.error(`SP3 versions a to d are read, got ${describe(letter)}`, "UNSUPPORTED_VERSION");
  return letter || "a";
}

/** Data used, coordinate system, orbit type and agency. A name too long, such as ITRF14, pushes the others along. */
function readDescriptors(lines: LineReader): string[] {
  const words = lines.words(39);
  return words.length === 4 ? words : [lines.text(40, 45), lines.text(46, 51), lines.text(52, 55), lines.text(56, 60)];
}

/** Reads up to the first epoch line (SP3-d, Hilla 2016). */
export function readSp3Header(lines: LineReader): Sp3Declarations {
  lines.require("the header");
  const version = readVersion(lines);
  const epochCount = lines.count(31, 39, "the number of epochs", FILE_LIMITS.epochs);
  const [dataUsed, coordinateSystem, orbitType, agency] = readDescriptors(lines);
  if (!DATA_USED.test(dataUsed)) lines.warn("UNUSUAL_HEADER", `unknown word ${describe(dataUsed)} for the data used`);
  if (!ORBIT_TYPES.includes(orbitType)) lines.warn("UNUSUAL_HEADER", `unknown orbit type ${describe(orbitType)}`);

  let interval = 0;
  let scaleName: string | undefined;
  let timeScale = lines.timeScales.gps;
  const ids: (string | undefined)[] = [];
  const exponents: number[] = [];
  const comments: string[] = [];
  for (let count = 0; ; count++) {
    lines.require("its first epoch");
    if (lines.startsWith("*") || lines.startsWith("EOF")) break;
    if (count > FILE_LIMITS.headerLines) throw lines.error("the header has too many lines", "LIMIT_EXCEEDED");
    if (lines.startsWith("##")) {
      interval = lines.number(23, 38, "the epoch interval");
    } else if (lines.startsWith("++")) {
      readSlots(exponents, (column) => lines.optionalInteger(column, column + 3, "the accuracy") ?? 0);
    } else if (lines.startsWith("+")) {
      const isUnused = (column: number): boolean => /^0*$/.test(lines.text(column, column + 3));
      readSlots(ids, (column) => (isUnused(column) ? undefined : readSatellite(lines, column)));
    } else if (lines.startsWith("%c") && scaleName === undefined) {
      scaleName = lines.text(9, 12);
      if (!/^c*$/.test(scaleName)) timeScale = lines.timeScale(scaleName);
      else if (version > "b") lines.warn("UNKNOWN_TIME_SCALE", "no time system is named; GPS time is assumed");
    } else if (lines.startsWith("/*") || lines.startsWith("%/*")) {
      comments.push(lines.text(lines.startsWith("%") ? 3 : 2));
    } else if (lines.startsWith("P") || lines.startsWith("V")) {
      throw lines.error("a satellite's record comes before the first epoch line");
    } else if (!lines.startsWith("%") && !lines.isBlank()) {
      lines.warn("UNUSUAL_HEADER", `unknown header line ${describe(lines.line)}`);
    }
  }
  if (scaleName === undefined && version > "b") {
    lines.warn("UNKNOWN_TIME_SCALE", "the %c line with the time system is missing; GPS time is assumed");
  }
  lines.unread();

  const accuracies = new Map<string, number | undefined>();
  ids.forEach((id, i) => {
    if (id !== undefined) accuracies.set(id, exponents[i] > 0 ? 2 ** exponents[i] / 1000 : undefined);
  });
  if (version < "d" && accuracies.size > MAX_SATELLITES_BEFORE_D) {
    lines.warn("UNUSUAL_HEADER", `${accuracies.size} satellites are more than SP3-${version} allows; all are read`);
  }
  const header = { version, timeScale, coordinateSystem, orbitType, dataUsed, agency, interval, comments };
  return { header, epochCount, accuracies };
}
