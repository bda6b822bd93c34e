import { describe, invalidArgument } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { AbsoluteDate } from "../../time/absolute-date.ts";
import { checkCalendarField, DAY, DateComponents, padded } from "../../time/date-components.ts";
import { GNSSDate, type SatelliteSystem } from "../../time/gnss-date.ts";
import { TimeOffset } from "../../time/time-offset.ts";
import type { TimeScale } from "../../time/time-scale.ts";
import { TimeScales } from "../../time/time-scales.ts";
import { ambiguous, readWallClock, type WallClock } from "./calendar-text.ts";
import { tidy } from "./quantities.ts";

/** What a date's text may leave unsaid. */
export interface DateOptions {
  /** Default: built-in leap seconds. */
  readonly timeScales?: TimeScales;
  /** Whose weeks, unless the text says. Default: GPS. */
  readonly system?: SatelliteSystem;
  /** Resolves a rolled-over week, or a second of week given alone. */
  readonly near?: AbsoluteDate;
  /** Takes every week as counted from the constellation's epoch. */
  readonly fullWeek?: boolean;
}

const SYSTEM_WORDS: readonly (readonly [SatelliteSystem, ...string[]])[] = [
  ["GPS", "G", "GPST"],
  ["GALILEO", "E", "GAL", "GST"],
  ["BEIDOU", "C", "BDS", "BDT"],
  ["QZSS", "J", "QZS"],
  ["NAVIC", "I", "IRN", "IRNSS"],
  ["SBAS", "S"],
];
const FORMS = "2020-06-25 12:00, 2020-06-25T12:00:18 GPS, 2020-177, 20:177:43200, MJD 59025.5 or 2111:388800";

/** A constellation that counts weeks, by name, time scale or RINEX letter, in any letter case. */
export function parseSystem(text: string): SatelliteSystem {
  const found = SYSTEM_WORDS.find((words) => words.includes(tidy(text).toUpperCase()));
  if (found !== undefined) return found[0];
  throw invalidArgument("a system that counts weeks", "gps, galileo, beidou, qzss, navic or sbas", text);
}

function scaleNamed(name: string | undefined, scales: TimeScales): TimeScale {
  if (name === undefined || name.toUpperCase() === "GMT") return scales.utc;
  try {
    return scales.get(name);
  } catch (error) {
    const message = `${(error as Error).message}; give a civil zone as an offset or a name like Europe/Berlin`;
    throw new GnssKitError("INVALID_DATE", message);
  }
}

/** The offset of an IANA zone when its clocks show `clock`. */
async function zoneOffset(text: string, clock: WallClock, zone: string): Promise<string> {
  const { DateTime, IANAZone } = await import("luxon");
  if (!IANAZone.create(zone).isValid) throw invalidArgument("a zone", "an IANA name like Europe/Berlin", zone);
  const { year, month, day } = clock.day;
  const hour = checkCalendarField("the hour", clock.hour, 0, 23);
  const minute = checkCalendarField("the minute", clock.minute, 0, 59);
  const local = DateTime.fromObject({ year, month, day, hour, minute }, { zone });
  if (local.day !== day || local.hour !== hour || local.minute !== minute) {
    throw new GnssKitError("INVALID_DATE", `${describe(text)} never happened: the clocks of ${zone} skipped it`);
  }
  const offsets = local.getPossibleOffsets().map((each) => each.toFormat("ZZ"));
  if (clock.offset !== undefined) {
    const given = clock.offset === "Z" ? "+0000" : clock.offset.replace(":", "").padEnd(5, "0");
    if (offsets.some((each) => each.replace(":", "") === given)) return clock.offset;
    throw new GnssKitError("INVALID_DATE", `${describe(text)} disagrees with ${zone}, then at ${offsets.join(" or ")}`);
  }
  if (offsets.length > 1) throw ambiguous(text, `the clocks showed it twice, so add ${offsets.join(" or ")}`);
  return offsets[0];
}

async function fromWallClock(
  text: string,
  clock: WallClock,
  name: string | undefined,
  scales: TimeScales,
): Promise<AbsoluteDate> {
  const { day, hour, minute, second } = clock;
  const isZone = name?.includes("/") === true;
  const offset = isZone ? await zoneOffset(text, clock, name) : clock.offset;
  const scale = isZone ? scales.utc : scaleNamed(name, scales);
  if (offset === undefined) return AbsoluteDate.fromCalendar(day.year, day.month, day.day, hour, minute, second, scale);
  if (scale !== scales.utc) throw ambiguous(text, `${offset} means UTC, but ${scale.name} is named too`);
  const seconds = `${second.seconds < 10 ? "0" : ""}${second}`;
  return AbsoluteDate.parse(`${day}T${padded(hour, 2)}:${padded(minute, 2)}:${seconds}${offset}`, scale);
}

/** SINEX's YY:DDD:SSSSS, whose years run from 1951 to 2050, and whose second 86400 may mean the end of the day. */
function fromSinex([, digits, dayOfYear, secondText]: RegExpExecArray, scale: TimeScale): AbsoluteDate {
  const year = Number(digits) + (digits.length === 4 ? 0 : Number(digits) <= 50 ? 2000 : 1900);
  const day = DateComponents.fromDayOfYear(year, Number(dayOfYear));
  const second = TimeOffset.parse(secondText);
  if (second.toNumber() === DAY) return AbsoluteDate.fromDay(day, DAY - 1, scale).shiftedBy(1);
  return AbsoluteDate.fromDay(day, second, scale);
}

/** The fraction is scaled as an integer, as a double would lose a microsecond. */
function fromDayCount(days: number, decimals: string, julian: boolean, scale: TimeScale): AbsoluteDate {
  const femtoseconds = (BigInt(decimals.slice(0, 20).padEnd(20, "0")) * 864n) / 1000n;
  const seconds = Number(femtoseconds / 10n ** 15n) + (julian ? DAY / 2 : 0);
  const day = DateComponents.fromMjd(days - (julian ? 2_400_001 : 0) + Math.floor(seconds / DAY));
  return AbsoluteDate.fromDay(day, new TimeOffset(seconds % DAY, Number(femtoseconds % 10n ** 15n)), scale);
}

/** Refuses a week and seconds that are as likely a time of day, or a year and a day. */
function refuseLookalike(text: string): void {
  const asWeek = `"${text} GPS" for a week and seconds`;
  if (/^([01]?\d|2[0-3]):[0-5]\d$/.test(text)) throw ambiguous(text, `add a day for a time, or write ${asWeek}`);
  if (/^(19[89]|20[0-3])\d( [0-3]|:0)\d\d$/.test(text)) {
    throw ambiguous(text, `write ${text.replace(/[ :]/, "-")} for a day of year, or ${asWeek}`);
  }
}

function fromWeek(
  text: string,
  week: string | undefined,
  secondText: string,
  name: string | undefined,
  options: DateOptions,
): AbsoluteDate {
  const { near, fullWeek, timeScales } = options;
  const system = name === undefined ? (options.system ?? "GPS") : parseSystem(name);
  const seconds = TimeOffset.parse(secondText.replace(",", "."));
  if (week === undefined) {
    if (near !== undefined) return GNSSDate.fromSecondsInWeek(seconds, system, near).getDate();
    throw ambiguous(text, "a second of week needs its week, as in 2111:388800");
  }
  if (!(options.system || near || fullWeek)) refuseLookalike(text);
  if (fullWeek) return GNSSDate.fromFullWeek(Number(week), seconds, system).getDate();
  return new GNSSDate(Number(week), seconds, system, near?.getComponents("GPS").date, timeScales).getDate();
}

/**
 * A date as people write it: calendar, day of year, SINEX, MJD, JD, week and seconds, or `now`. It is in UTC unless
 * it ends with an offset, a time scale or an IANA zone. Text with two readings is refused.
 */
export async function parseDate(input: string, options: DateOptions = {}): Promise<AbsoluteDate> {
  const scales = options.timeScales ?? TimeScales.DEFAULT;
  const text = tidy(input)
    .replace(/^(["'])(.*)\1$/, "$2")
    .trim();
  if (text.toLowerCase() === "now") return AbsoluteDate.fromJsDate(new Date(), scales.utc);
  const named = /^(.*\d(?: ?(?:[AP]M|Z))?)[ ,]?[[(]?([a-z][a-z_]*\/[\w/+-]+|[a-z]{2,}1?)[\])]?$/i.exec(text);
  const [body, name] = named === null || /^[AP]M$/i.test(named[2]) ? [text, undefined] : [named[1], named[2]];

  const sinex = /^(\d\d|\d{4}):(\d{3}):(\d{1,5}(?:\.\d+)?)$/.exec(body);
  if (sinex !== null) return fromSinex(sinex, scaleNamed(name, scales));

  const count = /^(?:(M?JD)[ :=]?(\d{1,7})|(\d{5}|24\d{5}))(?:[.,](\d*))?$/i.exec(body);
  if (count !== null) {
    const julian = count[1] === undefined ? count[3].length === 7 : count[1].length === 2;
    return fromDayCount(Number(count[2] ?? count[3]), count[4] ?? "", julian, scaleNamed(name, scales));
  }

  const alone = /^(?::|[ST]OW ?)(\d+(?:[.,]\d+)?)$/i.exec(body);
  if (alone !== null) return fromWeek(text, undefined, alone[1], name, options);
  const week = /^(?:([a-z]+) )?(\d{1,5})(?: ?[:,;] ?| )(\d+(?:[.,]\d+)?)$/i.exec(body);
  if (week !== null && !(week[1] && name)) return fromWeek(text, week[2], week[3], week[1] ?? name, options);

  const clock = readWallClock(body);
  if (clock !== undefined) return fromWallClock(text, clock, name, scales);
  if (/^\d+(\.\d*)?$/.test(body)) {
    throw ambiguous(text, "a bare number is read only as a five-digit MJD or a JD; write a week as WEEK:SECONDS");
  }
  throw new GnssKitError("INVALID_DATE", `a date must be like ${FORMS}, got ${describe(input)}`);
}
