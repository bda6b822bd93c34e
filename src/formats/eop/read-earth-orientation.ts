import type { Warning } from "../../errors/error.ts";
import { EarthOrientation, type EarthOrientationEntry, MAX_SPACING } from "../../frames/earth-orientation.ts";
import { ARCSECOND } from "../../math/constants.ts";
import { DateComponents } from "../../time/date-components.ts";
import { type FileWarningCode, WarningLog } from "../input/faults.ts";
import { LineReader } from "../input/line-reader.ts";
import type { FileInput, ReadOptions } from "../input/source.ts";
import { readC04Row } from "./c04.ts";
import { isFinalsRow, readFinalsRow } from "./finals.ts";

/** What an IERS Earth orientation file holds. It can be given as it is to `new DataContext`. */
export interface EarthOrientationFile {
  readonly earthOrientation: EarthOrientation;
  readonly warnings: readonly Warning[];
}

/** Offsets from IAU 2000A stay below this, while those from IAU 1980 have been above it since the late 1980s. */
const LARGEST_USUAL_OFFSET: number = 0.005 * ARCSECOND;

/** Whether the line is a comment or a heading, and not a row, whole or damaged. */
function isText(lines: LineReader): boolean {
  const first = lines.code(0);
  if (first >= 48 && first <= 57) return false;
  const text = lines.text();
  return text.startsWith("#") || !(/^\d/.test(text) || /\d\.\d{6}\s/.test(text));
}

/** `finals.all` has the layout of `finals2000A.all` and no heading: only the size of its offsets gives it away. */
function hasLargeOffsets(entries: readonly EarthOrientationEntry[]): boolean {
  const offsets = entries.map(({ dX = 0 }) => Math.abs(dX)).filter((size) => size > 0);
  return 2 * offsets.filter((size) => size > LARGEST_USUAL_OFFSET).length > offsets.length;
}

function coverageWarnings(
  { entries, leapSecondConflict }: EarthOrientation,
  warn: (code: FileWarningCode, message: string) => void,
): void {
  for (let i = 1; i < entries.length; i++) {
    if (entries[i].mjd - entries[i - 1].mjd <= MAX_SPACING) continue;
    const [before, after] = [i - 1, i].map((at) => DateComponents.fromMjd(Math.floor(entries[at].mjd)));
    warn("DATA_GAP", `there is no row between ${before} and ${after}`);
  }
  if (leapSecondConflict === undefined) return;
  warn(
    "LEAP_SECOND_CONFLICT",
    `UT1 − UTC disagrees with the leap seconds on ${leapSecondConflict}: rows from then on need a newer table of them`,
  );
}

/**
 * Reads `finals2000A` (`.all`, `.data` or `.daily`), taking Bulletin B where a row has it and predictions too,
 * or a C04 file of series 08, 14 or 20.
 */
export function readEarthOrientation(input: FileInput, options: ReadOptions = {}): EarthOrientationFile {
  const lines = new LineReader(input, "earth-orientation", options);
  const byDate = new Map<number, EarthOrientationEntry>();
  let isFinals: boolean | undefined;
  let namesEquinoxOffsets = false;
  let hasFuture = false;
  let [rowLength, lengthBefore] = [0, 0];
  while (lines.nextFilled()) {
    if (isText(lines)) {
      namesEquinoxOffsets ||= /dpsi/i.test(lines.line);
      continue;
    }
    [rowLength, lengthBefore] = [lines.length, rowLength];
    isFinals ??= isFinalsRow(lines);
    const entry = isFinals ? readFinalsRow(lines) : readC04Row(lines);
    hasFuture ||= entry?.predicted ?? true;
    // Files joined end to end may overlap.
    if (entry && !(entry.predicted && byDate.get(entry.mjd)?.predicted === false)) byDate.set(entry.mjd, entry);
  }
  if (byDate.size === 0) throw lines.error("the file has no row of Earth orientation");
  if (isFinals && !hasFuture) {
    lines.warn("POSSIBLY_TRUNCATED", "the predictions that end every finals file are missing: it may be cut short");
  } else if (rowLength !== lengthBefore) {
    // A last row as long as the one before is whole.
    lines.warnIfUnterminated();
  }

  const log = new WarningLog();
  const warn = (code: FileWarningCode, message: string): void => log.add(code, message, { file: lines.name });
  let entries = [...byDate.values()];
  if (namesEquinoxOffsets || hasLargeOffsets(entries)) {
    entries = entries.map((entry) => ({ ...entry, dX: 0, dY: 0 }));
    warn(
      "POLE_OFFSETS_IGNORED",
      "the celestial pole offsets are dψ and dε, and are left out (about 1 cm on the ground, in GCRF): " +
        "the IAU 2000 edition of this file has the dX and dY that are used",
    );
  }
  const earthOrientation = new EarthOrientation(entries, lines.timeScales.leapSeconds);
  coverageWarnings(earthOrientation, warn);
  return { earthOrientation, warnings: [...lines.warnings, ...log.warnings] };
}
