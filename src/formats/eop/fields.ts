import { ENTRY_LIMITS } from "../../frames/earth-orientation.ts";
import { ARCSECOND } from "../../math/constants.ts";
import { DateComponents } from "../../time/date-components.ts";
import type { LineReader } from "../input/line-reader.ts";

/** Radians from an angle of the pole in seconds of arc. */
export function poleAngle(lines: LineReader, field: string, arcseconds: number): number {
  if (Math.abs(arcseconds * ARCSECOND) <= ENTRY_LIMITS.angle) return arcseconds * ARCSECOND;
  throw lines.error(`${field} must be within ±2″, got ${arcseconds}″`);
}

export function checkedUt1(lines: LineReader, seconds: number): number {
  if (Math.abs(seconds) <= ENTRY_LIMITS.ut1) return seconds;
  throw lines.error(`UT1 − UTC must be within ±${ENTRY_LIMITS.ut1} s, got ${seconds} s`);
}

/** A row's modified Julian date, which must fall on its calendar day. The year may lack its century. */
export function checkedMjd(lines: LineReader, mjd: number, year: number, month: number, day: number): number {
  if (!(mjd >= 0 && mjd <= ENTRY_LIMITS.mjd)) {
    throw lines.error(`the MJD must be from 0 to ${ENTRY_LIMITS.mjd}, got ${mjd}`);
  }
  const date = DateComponents.fromMjd(Math.floor(mjd));
  if (date.day === day && date.month === month && (date.year === year || date.year % 100 === year)) return mjd;
  throw lines.error(`MJD ${mjd} is ${date}, but the row's year, month and day are ${year}, ${month} and ${day}`);
}
