import { checkFinite, checkInstance, invalidArgument } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import { type Field, realField } from "../math/field.ts";
import { DAY, DateComponents, MJD_2000 } from "./date-components.ts";
import { checkedInstant, clockMinute, formatIso, parseIso, splitMinute } from "./iso-text.ts";
import { compareSplit, FEMTO, joinSplit, MAX_SECONDS, type SplitSeconds, TimeOffset, toOffset } from "./time-offset.ts";
import type { ClockReading, TimeScale } from "./time-scale.ts";
import { resolveScale, type TimeScaleLike, type TimeScales } from "./time-scales.ts";

const JD_OF_MJD_0 = 2_400_000.5;
const UNIX_MINUTE_OF_2000 = 15_778_080;

/** Anything that has a date. */
export interface TimeStamped {
  getDate(): AbsoluteDate;
}

/** A date as a calendar and a clock show it. `second` reaches 60 only in a leap second. */
export interface DateTimeComponents {
  readonly date: DateComponents;
  readonly hour: number;
  readonly minute: number;
  readonly second: TimeOffset;
}

/**
 * An immutable instant, exact to the femtosecond and tied to no time scale.
 * It can be given wherever a `FieldAbsoluteDate<number>` is asked for.
 */
export class AbsoluteDate implements SplitSeconds, TimeStamped {
  /** 2000-01-01T12:00:00 TT. */
  static readonly J2000_EPOCH: AbsoluteDate = new AbsoluteDate(43_167, 816e12);
  /** 1980-01-06T00:00:00 GPS. */
  static readonly GPS_EPOCH: AbsoluteDate = new AbsoluteDate(-7300 * DAY + 19, 0);
  static readonly PAST_INFINITY: AbsoluteDate = new AbsoluteDate(Number.NEGATIVE_INFINITY, 0);
  static readonly FUTURE_INFINITY: AbsoluteDate = new AbsoluteDate(Number.POSITIVE_INFINITY, 0);

  /** Whole seconds since 2000-01-01T00:00:00 TAI. */
  readonly seconds: number;
  readonly femtoseconds: number;

  private constructor(seconds: number, femtoseconds: number) {
    this.seconds = seconds;
    this.femtoseconds = femtoseconds;
  }

  /** The date with these `seconds` and `femtoseconds`, as left by `structuredClone` or a worker's message. */
  static fromSplit(split: SplitSeconds): AbsoluteDate {
    if (split?.seconds === Number.POSITIVE_INFINITY) return AbsoluteDate.FUTURE_INFINITY;
    if (split?.seconds === Number.NEGATIVE_INFINITY) return AbsoluteDate.PAST_INFINITY;
    const exact = split instanceof TimeOffset ? split : new TimeOffset(split?.seconds, split?.femtoseconds);
    return new AbsoluteDate(exact.seconds, exact.femtoseconds);
  }

  /** @internal Unchecked: both are whole numbers, and `femtoseconds` is from 0 to 10¹⁵. */
  static fromParts(seconds: number, femtoseconds: number): AbsoluteDate {
    const carry = femtoseconds === FEMTO ? 1 : 0;
    return new AbsoluteDate(seconds + carry, femtoseconds - carry * FEMTO);
  }

  /**
   * Reads ISO 8601 text: `2020-06-25T12:00:00.5` or `2020-177T12:00`, then `Z`, an offset, or a space and a scale's
   * name. Text with none of these needs `scale`. A `TimeScales` is used to look up the name in the text.
   */
  static parse(text: string, scale?: TimeScaleLike | TimeScales): AbsoluteDate {
    if (text === "+Infinity") return AbsoluteDate.FUTURE_INFINITY;
    if (text === "-Infinity") return AbsoluteDate.PAST_INFINITY;
    return AbsoluteDate.fromSplit(parseIso(text, scale));
  }

  /** From a clock's reading in `scale`. `month` is 1 to 12, and `second` reaches 60 only in a leap second. */
  static fromCalendar(
    year: number,
    month: number,
    day: number,
    hour: number,
    minute: number,
    second: number | TimeOffset,
    scale: TimeScaleLike,
  ): AbsoluteDate {
    const clock = { minute: clockMinute(new DateComponents(year, month, day), hour, minute), second: toOffset(second) };
    return AbsoluteDate.fromSplit(checkedInstant(clock, resolveScale(scale)));
  }

  /** A day, and seconds since its midnight: below 86400, or 86401 on a day that ends with a leap second. */
  static fromDay(day: DateComponents, secondsInDay: number | TimeOffset, scale: TimeScaleLike): AbsoluteDate {
    const { seconds, femtoseconds } = toOffset(secondsInDay);
    const minuteOfDay = Math.max(0, Math.min(Math.floor(seconds / 60), 1439));
    const minute = clockMinute(checkInstance("day", day, DateComponents), 0, 0) + minuteOfDay;
    const second = new TimeOffset(seconds - 60 * minuteOfDay, femtoseconds);
    return AbsoluteDate.fromSplit(checkedInstant({ minute, second }, resolveScale(scale)));
  }

  /** From a modified Julian date, whose fraction counts days of 86400 s. A double resolves about 1 µs. */
  static fromMjd(mjd: number, scale: TimeScaleLike): AbsoluteDate {
    const day = Math.floor(checkFinite("the modified Julian date", mjd));
    // Just below MJD 0 the fraction rounds up to a whole day.
    if (mjd - day === 1) return AbsoluteDate.fromMjd(day + 1, scale);
    return AbsoluteDate.fromDay(DateComponents.fromMjd(day), (mjd - day) * DAY, scale);
  }

  /** From a Julian date. A double resolves about 40 µs. */
  static fromJd(jd: number, scale: TimeScaleLike): AbsoluteDate {
    return AbsoluteDate.fromMjd(checkFinite("the Julian date", jd) - JD_OF_MJD_0, scale);
  }

  /** The instant whose reading in `scale` is the `Date`'s UTC reading. */
  static fromJsDate(date: Date, scale: TimeScaleLike = "UTC"): AbsoluteDate {
    const milliseconds = checkInstance("date", date, Date).getTime();
    if (Number.isNaN(milliseconds)) {
      throw new GnssKitError("INVALID_DATE", "date must be a valid Date, got Invalid Date");
    }
    const minute = Math.floor(milliseconds / 60_000);
    const rest = milliseconds - 60_000 * minute;
    const second = new TimeOffset(Math.floor(rest / 1000), (rest % 1000) * 1e12);
    return AbsoluteDate.fromSplit(
      checkedInstant({ minute: minute - UNIX_MINUTE_OF_2000, second }, resolveScale(scale)),
    );
  }

  get field(): Field<number> {
    return realField;
  }

  /** Always undefined: see `FieldAbsoluteDate`. */
  get variation(): number | undefined {
    return undefined;
  }

  getDate(): AbsoluteDate {
    return this;
  }

  toAbsoluteDate(): AbsoluteDate {
    return this;
  }

  /** False only for past and future infinity. */
  isFinite(): boolean {
    return Number.isFinite(this.seconds);
  }

  /** The instant `duration` SI seconds later. Infinite dates stay where they are. */
  shiftedBy(duration: number | TimeOffset): AbsoluteDate {
    let seconds: number;
    let femtoseconds: number;
    if (typeof duration === "number" && Math.abs(duration) <= MAX_SECONDS) {
      // Truncating makes a shift and its opposite cancel exactly.
      seconds = Math.trunc(duration);
      femtoseconds = Math.sign(duration) * Math.round(Math.abs(duration - seconds) * FEMTO);
    } else if (duration instanceof TimeOffset) {
      ({ seconds, femtoseconds } = duration);
    } else {
      throw invalidArgument("a shift", "a finite number of seconds or a TimeOffset", duration);
    }
    if (!Number.isFinite(this.seconds)) return this;
    femtoseconds += this.femtoseconds;
    const carry = femtoseconds >= FEMTO ? 1 : femtoseconds < 0 ? -1 : 0;
    seconds += this.seconds + carry;
    if (Math.abs(seconds) > MAX_SECONDS) throw invalidArgument("a shifted date", "within ±2^52 s of 2000", seconds);
    return new AbsoluteDate(seconds, femtoseconds - carry * FEMTO);
  }

  /** SI seconds from `other` to this date. */
  durationFrom(other: AbsoluteDate): number {
    checkDate("other", other);
    const seconds = this.seconds === other.seconds ? 0 : this.seconds - other.seconds;
    return joinSplit(seconds, this.femtoseconds - other.femtoseconds);
  }

  /** The same as {@link durationFrom}, with no rounding. */
  accurateDurationFrom(other: AbsoluteDate): TimeOffset {
    const seconds = checkFiniteDate("the date", this).seconds - checkFiniteDate("other", other).seconds;
    return new TimeOffset(seconds, this.femtoseconds - other.femtoseconds);
  }

  /** −1, 0 or 1 as this date is before, at or after `other`. */
  compareTo(other: AbsoluteDate): number {
    return compareSplit(this, checkDate("other", other));
  }

  equals(other: AbsoluteDate): boolean {
    return this.compareTo(other) === 0;
  }

  isBefore(other: AbsoluteDate): boolean {
    return this.compareTo(other) < 0;
  }

  isAfter(other: AbsoluteDate): boolean {
    return this.compareTo(other) > 0;
  }

  /** The calendar day and time of day in `scale`. */
  getComponents(scale: TimeScaleLike): DateTimeComponents {
    const clock = this.read(resolveScale(scale));
    const [date, hour, minute] = splitMinute(clock.minute);
    return { date, hour, minute, second: clock.second };
  }

  /** Day of year with its fraction: 1.0 at the start of 1 January. */
  getDayOfYear(scale: TimeScaleLike): number {
    const [mjd, fraction] = this.dayAndFraction(scale);
    return DateComponents.fromMjd(mjd).dayOfYear + fraction;
  }

  /** Modified Julian date. It stands still during a leap second. */
  getMjd(scale: TimeScaleLike): number {
    const [mjd, fraction] = this.dayAndFraction(scale);
    return mjd + fraction;
  }

  /** Julian date. A double resolves about 40 µs. */
  getJd(scale: TimeScaleLike): number {
    const [mjd, fraction] = this.dayAndFraction(scale);
    return mjd + JD_OF_MJD_0 + fraction;
  }

  /** The reading in `scale` as a `Date`, cut to the millisecond. A leap second gives the millisecond before it. */
  toJsDate(scale: TimeScaleLike = "UTC"): Date {
    const { minute, second } = this.read(resolveScale(scale));
    const milliseconds = Math.min(1000 * second.seconds + Math.floor(second.femtoseconds / 1e12), 59_999);
    const date = new Date((minute + UNIX_MINUTE_OF_2000) * 60_000 + milliseconds);
    if (!Number.isNaN(date.getTime())) return date;
    throw new GnssKitError("OUT_OF_RANGE", `a Date holds the years −271821 to 275760, got ${this}`);
  }

  /** ISO text with no zone, rounded to `decimals`; by default exact, with at least three. */
  format(scale: TimeScaleLike, decimals?: number): string {
    const resolved = resolveScale(scale);
    if (!this.isFinite()) return this.seconds > 0 ? "+Infinity" : "-Infinity";
    return formatIso(resolved.readClock(this), resolved, decimals);
  }

  /** {@link format} followed by the scale's name, which {@link AbsoluteDate.parse} reads back. */
  toString(scale: TimeScaleLike = "UTC", decimals?: number): string {
    const text = this.format(scale, decimals);
    return this.isFinite() ? `${text} ${resolveScale(scale).name}` : text;
  }

  /** Exact text in TAI, whose meaning no later leap second can change. */
  toJSON(): string {
    return this.toString("TAI");
  }

  private read(scale: TimeScale): ClockReading {
    if (!this.isFinite()) throw new GnssKitError("INVALID_DATE", `${this} has no calendar date`);
    return scale.readClock(this);
  }

  private dayAndFraction(scale: TimeScaleLike): [mjd: number, fraction: number] {
    const { minute, second } = this.read(resolveScale(scale));
    const days = Math.floor(minute / 1440);
    return [MJD_2000 + days, (60 * (minute - 1440 * days) + Math.min(second.toNumber(), 60)) / DAY];
  }
}

export function checkDate(name: string, date: AbsoluteDate): AbsoluteDate {
  if (!(date instanceof AbsoluteDate)) throw invalidArgument(name, "an AbsoluteDate", date);
  return date;
}

export function checkFiniteDate(name: string, date: AbsoluteDate): AbsoluteDate {
  if (!checkDate(name, date).isFinite()) throw new GnssKitError("INVALID_DATE", `${name} must be finite, got ${date}`);
  return date;
}
