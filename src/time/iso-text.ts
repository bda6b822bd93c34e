import { checkInteger, describe } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import { checkCalendarField, DateComponents, MJD_2000, padded } from "./date-components.ts";
import { FEMTO, TimeOffset } from "./time-offset.ts";
import type { ClockReading, TimeScale } from "./time-scale.ts";
import { resolveScale, type TimeScaleLike, TimeScales } from "./time-scales.ts";

const ISO =
  /^([+-]?\d+-\d+(?:-\d+)?)(?:T(\d\d):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(Z|[+-]\d\d(?::?\d\d)?)?)?(?: ([A-Za-z]\w*))?$/;

/** Minutes since 2000-01-01T00:00 on any clock. */
export function clockMinute(day: DateComponents, hour: number, minute: number): number {
  const minuteOfDay =
    60 * checkCalendarField("the hour", hour, 0, 23) + checkCalendarField("the minute", minute, 0, 59);
  return (day.mjd - MJD_2000) * 1440 + minuteOfDay;
}

/** The day, hour and minute of a clock minute. */
export function splitMinute(clock: number): [day: DateComponents, hour: number, minute: number] {
  const days = Math.floor(clock / 1440);
  const minuteOfDay = clock - 1440 * days;
  return [DateComponents.fromMjd(MJD_2000 + days), Math.floor(minuteOfDay / 60), minuteOfDay % 60];
}

function minuteText(clock: number): string {
  const [day, hour, minute] = splitMinute(clock);
  return `${day}T${padded(hour, 2)}:${padded(minute, 2)}`;
}

function fitsMinute(second: TimeOffset, duration: number): boolean {
  return (
    second.seconds >= 0 &&
    (second.seconds < 59 || second.compareTo(new TimeOffset(0, Math.round(duration * 1e6) * 1e9)) < 0)
  );
}

/** The instant of a reading, refusing a second that its minute does not have. */
export function checkedInstant(clock: ClockReading, scale: TimeScale): TimeOffset {
  const duration = scale.minuteDuration(clock.minute);
  if (fitsMinute(clock.second, duration)) return scale.toInstant(clock);
  throw new GnssKitError(
    "INVALID_DATE",
    `the second of ${minuteText(clock.minute)} ${scale.name} must be from 0 to below ${duration}, got ${clock.second}`,
  );
}

function minutesEast(zone: string): number {
  if (zone === "Z") return 0;
  const digits = zone.slice(1).replace(":", "");
  const hours = checkCalendarField("the zone's hours", Number(digits.slice(0, 2)), 0, 23);
  const minutes = checkCalendarField("the zone's minutes", Number(digits.slice(2)), 0, 59);
  return (zone[0] === "-" ? -1 : 1) * (60 * hours + minutes);
}

function scaleOfText(text: string, named: string | undefined, given?: TimeScaleLike | TimeScales): TimeScale {
  if (given === undefined || given instanceof TimeScales) {
    if (named !== undefined) return (given ?? TimeScales.DEFAULT).get(named);
    const advice = 'end it with Z or a scale such as " GPS", or pass the scale';
    throw new GnssKitError("INVALID_DATE", `${describe(text)} names no zone or time scale: ${advice}`);
  }
  const scale = resolveScale(given);
  if (named === undefined || named === scale.name || TimeScales.DEFAULT.get(named).name === scale.name) return scale;
  throw new GnssKitError("INVALID_DATE", `${describe(text)} is in ${named}, but ${scale.name} was asked for`);
}

/** The instant, from 2000-01-01T00:00 TAI, that ISO 8601 text names. */
export function parseIso(text: string, given?: TimeScaleLike | TimeScales): TimeOffset {
  const match = typeof text === "string" ? ISO.exec(text) : null;
  if (match === null) {
    const examples = "2020-06-25T12:00:00Z or 2020-06-25T12:00:18 GPS";
    throw new GnssKitError("INVALID_DATE", `a date must be ISO 8601 text like ${examples}, got ${describe(text)}`);
  }
  const [, day, hour = "0", minute = "0", second = "0", zone, name] = match;
  if (zone !== undefined && name !== undefined && name.toUpperCase() !== "UTC") {
    throw new GnssKitError("INVALID_DATE", `${describe(text)} has a zone, which means UTC, and the scale ${name}`);
  }
  const scale = scaleOfText(text, zone === undefined ? name : "UTC", given);
  const clock = clockMinute(DateComponents.parse(day), Number(hour), Number(minute)) - minutesEast(zone ?? "Z");
  return checkedInstant({ minute: clock, second: TimeOffset.parse(second.replace(",", ".")) }, scale);
}

/** ISO text with no zone. Without `decimals`, it has every digit, in groups of three. */
export function formatIso({ minute, second }: ClockReading, scale: TimeScale, decimals?: number): string {
  const unit = decimals === undefined ? 1 : Number(`1e${15 - checkInteger("decimals", decimals, 0, 15)}`);
  const rest = second.femtoseconds % unit;
  const rounded = new TimeOffset(second.seconds, second.femtoseconds - rest + (2 * rest >= unit ? unit : 0));
  const carries = !fitsMinute(rounded, scale.minuteDuration(minute));
  const { seconds, femtoseconds } = carries ? TimeOffset.ZERO : rounded;
  const digits = String(FEMTO + femtoseconds).slice(1);
  const fraction = decimals === undefined ? digits.replace(/(000){1,4}$/, "") : digits.slice(0, decimals);
  return `${minuteText(carries ? minute + 1 : minute)}:${padded(seconds, 2)}${fraction && "."}${fraction}`;
}
