import { AbsoluteDate } from "../time/absolute-date.ts";
import type { SplitSeconds } from "../time/time-offset.ts";
import type { DateTruncation, Settings } from "./options.ts";

const FEMTOSECONDS: Partial<Record<DateTruncation, number>> = {
  nanosecond: 1e6,
  microsecond: 1e9,
  millisecond: 1e12,
  second: 1e15,
};
const MILLISECONDS: Partial<Record<DateTruncation, number>> = { second: 1e3, minute: 6e4, hour: 3.6e6, day: 8.64e7 };
/** About 1,900 years either side of 2000: years of four digits. */
const CALENDAR_SECONDS = 6e10;

const floorTo = (value: number, step: number): number => value - (((value % step) + step) % step);

/** The zone's lead on UTC at an instant, in milliseconds. */
function zoneOffset(zone: Intl.DateTimeFormat | undefined, milliseconds: number): number {
  const offset = zone && /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(zone.format(milliseconds));
  if (!offset) return 0;
  const seconds = 3600 * Number(offset[2]) + 60 * Number(offset[3]) + Number(offset[4] ?? 0);
  return (offset[1] === "+" ? 1000 : -1000) * seconds;
}

/** ISO text of a JavaScript time value. Cut to the day, it is the zone's calendar date. */
export function timeValueText(milliseconds: number, { truncateDatetime: unit, zone }: Settings): string {
  if (Number.isNaN(milliseconds)) return "Invalid Date";
  const step = unit && MILLISECONDS[unit];
  if (step === undefined) return new Date(milliseconds).toISOString();
  const offset = zoneOffset(zone, milliseconds);
  const local = floorTo(milliseconds + offset, step);
  const cut = new Date(unit === "day" ? local : local - offset).toJSON() ?? String(local);
  return unit === "day" ? cut.split("T")[0] : cut;
}

/** Exact decimal seconds. A truncation coarser than the second cuts to the second. */
export function durationText({ seconds, femtoseconds }: SplitSeconds, { truncateDatetime: unit }: Settings): string {
  if (!Number.isFinite(seconds)) return String(seconds);
  const fraction = unit === undefined ? femtoseconds : floorTo(femtoseconds, FEMTOSECONDS[unit] ?? 1e15);
  const total = BigInt(seconds) * 10n ** 15n + BigInt(fraction);
  const digits = String(total < 0n ? -total : total).padStart(16, "0");
  return `${total < 0n ? "-" : ""}${digits.slice(0, -15)}.${digits.slice(-15)}`.replace(/\.?0*$/, "");
}

/** Exact text in TAI, which no leap second can change. Minutes, hours and days are cut on the civil clock. */
export function absoluteDateText(date: SplitSeconds, settings: Settings): string {
  if (!(Math.abs(date.seconds) < CALENDAR_SECONDS)) return durationText(date, settings);
  const unit = settings.truncateDatetime;
  if (unit !== undefined && FEMTOSECONDS[unit] === undefined) {
    return timeValueText(AbsoluteDate.fromSplit(date).toJsDate("UTC").getTime(), settings);
  }
  const clock = new Date(Date.UTC(2000, 0, 1) + 1000 * date.seconds).toISOString().slice(0, 19);
  return `${clock}${durationText({ seconds: 0, femtoseconds: date.femtoseconds }, settings).slice(1)} TAI`;
}
