import { describe } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { DateComponents } from "../../time/date-components.ts";
import { TimeOffset } from "../../time/time-offset.ts";

/** A day and a time as written, before any zone or scale is applied. */
export interface WallClock {
  readonly day: DateComponents;
  readonly hour: number;
  readonly minute: number;
  readonly second: TimeOffset;
  /** `Z`, or an offset such as `+02:00`. */
  readonly offset: string | undefined;
}

const MONTHS: readonly string[] =
  "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const TIME =
  /^(?:(?:[T_:,]|,? )(?:(\d\d?)[: ](\d\d?)(?:[: ](\d\d?(?:[.,]\d+)?))?|(\d\d)(\d\d)(\d\d(?:[.,]\d+)?)?)(?: ?([AP]M))?)?(?: ?(Z|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?))?$/i;

/** The error for text with more than one reading. */
export function ambiguous(text: string, why: string): GnssKitError {
  return new GnssKitError("INVALID_DATE", `${describe(text)} is ambiguous: ${why}`);
}

function namedMonthDay(year: string, name: string, day: string): DateComponents {
  const month = MONTHS.findIndex((full) => full.startsWith(name.toLowerCase())) + 1;
  if (month === 0) throw new GnssKitError("INVALID_DATE", `a month's name must be English, got ${describe(name)}`);
  return new DateComponents(Number(year), month, Number(day));
}

function yearLastDay(text: string, first: number, second: number, year: number): DateComponents {
  if (first > 12 || first === second) return new DateComponents(year, second, first);
  const monthFirst = new DateComponents(year, first, second);
  if (second > 12) return monthFirst;
  throw ambiguous(
    text,
    `day or month may come first, so write ${new DateComponents(year, second, first)} or ${monthFirst}`,
  );
}

/** Each pattern matches the start of a text; the time of day follows it. */
const DAY_FORMS: readonly (readonly [RegExp, (match: RegExpExecArray) => DateComponents])[] = [
  [/^(\d{4})([-/. ])(\d\d?)\2(\d\d?)(?![\d:])/, (m) => new DateComponents(+m[1], +m[3], +m[4])],
  [/^(\d{4})[-/:](\d{3})(?!\d|:\d+$)/, (m) => DateComponents.fromDayOfYear(+m[1], +m[2])],
  [/^(19\d\d|2[01]\d\d)(\d\d)(\d\d)(?![\d.:])/, (m) => new DateComponents(+m[1], +m[2], +m[3])],
  [/^(19\d\d|2[01]\d\d)(\d{3})(?![\d.:])/, (m) => DateComponents.fromDayOfYear(+m[1], +m[2])],
  [/^[+-]\d{4,6}-\d\d-\d\d/, (m) => DateComponents.parse(m[0])],
  [/^(\d\d?)([-/.])(\d\d?)\2(\d{4})(?!\d)/, (m) => yearLastDay(m[0], +m[1], +m[3], +m[4])],
  [/^(\d\d?)\.?[- ]([a-z]{3,9})[.,]?[- ](\d{4})(?!\d)/i, (m) => namedMonthDay(m[3], m[2], m[1])],
  [/^([a-z]{3,9})\.? (\d\d?),? (\d{4})(?!\d)/i, (m) => namedMonthDay(m[3], m[1], m[2])],
  [/^(\d{4})[- ]([a-z]{3,9})[- ](\d\d?)(?!\d)/i, (m) => namedMonthDay(m[1], m[2], m[3])],
];

function hourOfDay(hour: number, half: string | undefined): number {
  if (half === undefined) return hour;
  if (hour < 1 || hour > 12)
    throw new GnssKitError("INVALID_DATE", `the hour before ${half} must be 1 to 12, got ${hour}`);
  return (hour % 12) + (half.toUpperCase() === "PM" ? 12 : 0);
}

/** Reads a calendar day with an optional time and offset. Undefined if the text is of another form. */
export function readWallClock(text: string): WallClock | undefined {
  const body = text.replace(WEEKDAY, "");
  if (/^\d\d?([-/.])(\d\d?|[a-z]{3})\1\d\d?(?!\d)/i.test(body)) {
    throw ambiguous(text, "a two-digit year could be the day, so write YYYY-MM-DD");
  }
  for (const [pattern, toDay] of DAY_FORMS) {
    const day = pattern.exec(body);
    const time = day && TIME.exec(body.slice(day[0].length).replace(/^T\d\d(?![\d:])/i, "$&:00"));
    if (day === null || time === null) continue;
    const [hour = "0", minute = "0", second = "0"] = time[1] === undefined ? time.slice(4, 7) : time.slice(1, 4);
    // After a bare day, "-12:00" is as likely a time as an offset.
    if ((time[1] ?? time[4]) === undefined && /^[+-]/.test(time[8] ?? "")) return undefined;
    return {
      day: toDay(day),
      hour: hourOfDay(Number(hour), time[7]),
      minute: Number(minute),
      second: TimeOffset.parse(second.replace(",", ".")),
      offset: time[8]
        ?.toUpperCase()
        .replace(/^[A-Z]{3}/, "")
        .replace(/^([+-])(\d(?::?\d\d)?)$/, (_, sign: string, digits: string) => `${sign}0${digits}`),
    };
  }
  return undefined;
}
