import { GnssKitError, type Warning } from "../../errors/error.ts";
import { DAY, DateComponents } from "../../time/date-components.ts";
import { type LeapSecondEntry, LeapSecondTable } from "../../time/leap-seconds.ts";
import { LineReader } from "../input/line-reader.ts";
import type { FileInput, ReadOptions } from "../input/source.ts";

/** The contents of a leap-second file. It can be given to `new DataContext` as it is. */
export interface LeapSecondFile {
  readonly leapSeconds: LeapSecondTable;
  readonly warnings: readonly Warning[];
}

/** NTP counts seconds from 1900-01-01. */
const MJD_1900 = 15_020;
const MAX_ENTRIES = 1000;
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/** Runs a constructor that checks its arguments, and gives its refusal this line's location. */
function onLine<T>(lines: LineReader, make: () => T): T {
  try {
    return make();
  } catch (error) {
    throw error instanceof GnssKitError && error.line === undefined ? lines.error(error.message) : error;
  }
}

function ntpDay(lines: LineReader, word: string | undefined): DateComponents {
  const seconds = lines.toInteger(word, "the NTP time");
  if (seconds % DAY !== 0) throw lines.error(`the NTP time must be a midnight, got ${seconds}`);
  return onLine(lines, () => DateComponents.fromMjd(MJD_1900 + seconds / DAY));
}

function readEntry(lines: LineReader, words: readonly string[]): LeapSecondEntry {
  if (words.length === 2) return { day: ntpDay(lines, words[0]), taiMinusUtc: lines.toInteger(words[1], "TAI − UTC") };
  if (words.length !== 5) {
    throw lines.error(
      `a row must be MJD, day, month, year and TAI − UTC, or NTP time and TAI − UTC, got ${words.length} words`,
    );
  }
  const fields = ["the MJD", "the day", "the month", "the year", "TAI − UTC"];
  const [mjd, dayOfMonth, month, year, taiMinusUtc] = words.map((word, i) => lines.toInteger(word, fields[i]));
  const day = onLine(lines, () => new DateComponents(year, month, dayOfMonth));
  if (day.mjd !== mjd) throw lines.error(`the MJD of ${day} must be ${day.mjd}, got ${mjd}`);
  return { day, taiMinusUtc };
}

function readExpiry(lines: LineReader): DateComponents | undefined {
  if (lines.startsWith("#@")) return ntpDay(lines, lines.words(2)[0]);
  const match = /File expires on:?\s+(\d{1,2})\s+([a-z]{3})[a-z]*\s+(\d{4})/i.exec(lines.line);
  if (match === null) return undefined;
  const month = MONTHS.indexOf(match[2].toLowerCase()) + 1;
  return onLine(lines, () => new DateComponents(Number(match[3]), month, Number(match[1])));
}

/** Reads the IERS files `Leap_Second.dat` and `leap-seconds.list`, with their date of expiry. */
export function readLeapSeconds(input: FileInput, options: ReadOptions = {}): LeapSecondFile {
  const lines = new LineReader(input, "leap-seconds", options);
  const entries: LeapSecondEntry[] = [];
  let expiry: DateComponents | undefined;
  let [isNtpList, hasHash] = [false, false];
  while (lines.nextFilled()) {
    const words = lines.line.split("#")[0].match(/\S+/g);
    if (words === null) {
      expiry = readExpiry(lines) ?? expiry;
      hasHash ||= lines.startsWith("#h");
      continue;
    }
    if (entries.length === MAX_ENTRIES) throw lines.error(`more than ${MAX_ENTRIES} leap seconds`, "LIMIT_EXCEEDED");
    isNtpList = words.length === 2;
    entries.push(readEntry(lines, words));
    onLine(lines, () => new LeapSecondTable(entries));
  }
  const leapSeconds = onLine(lines, () => new LeapSecondTable(entries, expiry));
  // A file that vouches for a date after a known leap second, yet lacks it, has lost its last rows.
  const missing = LeapSecondTable.BUILT_IN.entries[entries.length];
  if (missing !== undefined && expiry !== undefined && missing.day.mjd < expiry.mjd) {
    const message = `the file is cut short: it expires on ${expiry} but lacks the leap second before ${missing.day}`;
    throw lines.error(message, "TRUNCATED_FILE");
  }
  if (missing !== undefined) lines.warn("OUTDATED_FILE", `the file lacks the leap second before ${missing.day}`);
  if (expiry === undefined) lines.warn("MISSING_EXPIRY", "the file gives no date of expiry");
  if (isNtpList && !hasHash)
    lines.warn("POSSIBLY_TRUNCATED", "the closing #h line is missing: the file may be cut short");
  return { leapSeconds, warnings: lines.warnings };
}
