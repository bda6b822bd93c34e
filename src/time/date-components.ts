import { checkInstance, describe } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";

export const DAY = 86_400;
export const JULIAN_YEAR: number = 365.25 * DAY;
/** Modified Julian day of 2000-01-01, from which the library counts days and seconds. */
export const MJD_2000 = 51_544;

const MAX_YEAR = 999_999;
/** Modified Julian day of 0000-03-01. Years that start in March end with the leap day. */
const MJD_OF_MARCH_YEAR_0 = -678_881;

function daysBeforeMarchYear(year: number): number {
  return 365 * year + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

function mjdOf(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const daysBeforeMonth = Math.floor((153 * ((month + 9) % 12) + 2) / 5);
  return MJD_OF_MARCH_YEAR_0 + daysBeforeMarchYear(marchYear) + daysBeforeMonth + day - 1;
}

export function checkCalendarField(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new GnssKitError(
    "INVALID_DATE",
    `${name} must be a whole number from ${min} to ${max}, got ${describe(value)}`,
  );
}

export function padded(value: number, digits: number): string {
  return String(value).padStart(digits, "0");
}

/** A day of the Gregorian calendar, extended before 1582 and with a year 0, as in ISO 8601. */
export class DateComponents {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly day: number;
  /** Modified Julian day: days since 1858-11-17. */
  readonly mjd: number;

  constructor(year: number, month: number, day: number) {
    this.year = checkCalendarField("the year", year, -MAX_YEAR, MAX_YEAR);
    this.month = checkCalendarField("the month", month, 1, 12);
    if (!(Number.isInteger(day) && day >= 1 && day <= 28)) {
      const length = mjdOf(month === 12 ? year + 1 : year, (month % 12) + 1, 1) - mjdOf(year, month, 1);
      checkCalendarField(`the day of ${year}-${padded(month, 2)}`, day, 1, length);
    }
    this.day = day;
    this.mjd = mjdOf(year, month, day);
  }

  static fromMjd(mjd: number): DateComponents {
    const days = checkCalendarField("the modified Julian day", mjd, -365e6, 364e6) - MJD_OF_MARCH_YEAR_0;
    let year = Math.floor(days / 365.2425) + 1;
    while (daysBeforeMarchYear(year) > days) year--;
    const dayOfMarchYear = days - daysBeforeMarchYear(year);
    const marchMonth = Math.floor((5 * dayOfMarchYear + 2) / 153);
    const day = dayOfMarchYear - Math.floor((153 * marchMonth + 2) / 5) + 1;
    return new DateComponents(marchMonth < 10 ? year : year + 1, ((marchMonth + 2) % 12) + 1, day);
  }

  /** `dayOfYear` is 1 on 1 January. */
  static fromDayOfYear(year: number, dayOfYear: number): DateComponents {
    const first = new DateComponents(year, 1, 1).mjd;
    checkCalendarField(`the day of year ${year}`, dayOfYear, 1, mjdOf(year + 1, 1, 1) - first);
    return DateComponents.fromMjd(first + dayOfYear - 1);
  }

  /** Reads `2020-06-25` or `2020-177`. A year outside 0 to 9999 has a sign. */
  static parse(text: string): DateComponents {
    const match = typeof text === "string" ? /^(\d{4}|[+-]\d{4,6})-(?:(\d\d)-(\d\d)|(\d{3}))$/.exec(text) : null;
    if (match === null) {
      throw new GnssKitError("INVALID_DATE", `a day must be YYYY-MM-DD or YYYY-DDD, got ${describe(text)}`);
    }
    const year = Number(match[1]) + 0;
    if (match[4] !== undefined) return DateComponents.fromDayOfYear(year, Number(match[4]));
    return new DateComponents(year, Number(match[2]), Number(match[3]));
  }

  /** 1 on 1 January. */
  get dayOfYear(): number {
    return this.mjd - mjdOf(this.year, 1, 1) + 1;
  }

  /** 1 on Monday to 7 on Sunday. */
  get dayOfWeek(): number {
    return ((((this.mjd + 2) % 7) + 7) % 7) + 1;
  }

  equals(other: DateComponents): boolean {
    return this.mjd === checkInstance("other", other, DateComponents).mjd;
  }

  toString(): string {
    const { year } = this;
    const yearText = year >= 0 && year <= 9999 ? padded(year, 4) : (year < 0 ? "-" : "+") + padded(Math.abs(year), 6);
    return `${yearText}-${padded(this.month, 2)}-${padded(this.day, 2)}`;
  }

  toJSON(): string {
    return this.toString();
  }
}
