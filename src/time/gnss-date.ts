import { checkInstance, checkInteger, invalidArgument } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import { AbsoluteDate, checkFiniteDate, type TimeStamped } from "./absolute-date.ts";
import { DAY, DateComponents, MJD_2000 } from "./date-components.ts";
import { FEMTO, TimeOffset } from "./time-offset.ts";
import { TimeScales } from "./time-scales.ts";

/** A constellation. GLONASS counts no weeks, so {@link GNSSDate} refuses it. */
export type SatelliteSystem = "GPS" | "GALILEO" | "BEIDOU" | "QZSS" | "NAVIC" | "SBAS" | "GLONASS";

export const WEEK: number = 7 * DAY;
const MAX_WEEK = 50e6;
/** 2026-12-21: the rollover reference when nothing else gives one. Fixed, so that old logs keep their dates. */
const RELEASE_MJD = 61_395;

interface WeekCount {
  readonly epochMjd: number;
  readonly epoch: AbsoluteDate;
  /** Weeks after which the broadcast number wraps. */
  readonly cycle: number;
}

function weekCount(epochMjd: number, behindTai: number, cycle: number): WeekCount {
  const epoch = AbsoluteDate.fromSplit({ seconds: (epochMjd - MJD_2000) * DAY + behindTai, femtoseconds: 0 });
  return { epochMjd, epoch, cycle };
}

const GPS_WEEKS: WeekCount = /* @__PURE__ */ weekCount(44_244, 19, 1024);
const GALILEO_WEEKS: WeekCount = /* @__PURE__ */ weekCount(51_412, 19, 4096);
const NAVIC_WEEKS: WeekCount = /* @__PURE__ */ weekCount(51_412, 19, 1024);
const BEIDOU_WEEKS: WeekCount = /* @__PURE__ */ weekCount(53_736, 33, 8192);

function weeksOf(system: SatelliteSystem): WeekCount {
  if (system === "GPS" || system === "QZSS" || system === "SBAS") return GPS_WEEKS;
  if (system === "GALILEO") return GALILEO_WEEKS;
  if (system === "BEIDOU") return BEIDOU_WEEKS;
  if (system === "NAVIC") return NAVIC_WEEKS;
  throw invalidArgument("a system that counts weeks", "GPS, GALILEO, BEIDOU, QZSS, NAVIC or SBAS", system);
}

let sharedReference: DateComponents | undefined;
const systemReferences: Map<SatelliteSystem, DateComponents> = new Map();

function defaultReferenceMjd(system?: SatelliteSystem, timeScales?: TimeScales): number {
  if (timeScales !== undefined) checkInstance("timeScales", timeScales, TimeScales);
  const own = system === undefined || systemReferences.size === 0 ? undefined : systemReferences.get(system);
  return (own ?? sharedReference ?? timeScales?.earthOrientation?.lastDay)?.mjd ?? RELEASE_MJD;
}

function wholeSecondsOf(secondsInWeek: number | TimeOffset): number {
  const seconds = secondsInWeek instanceof TimeOffset ? secondsInWeek.seconds : secondsInWeek;
  if (typeof seconds === "number" && seconds >= 0 && seconds < WEEK) return Math.floor(seconds);
  const got = secondsInWeek instanceof TimeOffset ? secondsInWeek.toNumber() : secondsInWeek;
  throw invalidArgument("seconds in week", "from 0 to below 604800", got);
}

/** Built in one step, as each date in between would cost as much as all the arithmetic. */
function dateInWeek(week: number, secondsInWeek: number | TimeOffset, { epoch }: WeekCount): AbsoluteDate {
  const whole = wholeSecondsOf(secondsInWeek);
  const femtoseconds =
    typeof secondsInWeek === "number" ? Math.round((secondsInWeek - whole) * FEMTO) : secondsInWeek.femtoseconds;
  return AbsoluteDate.fromParts(epoch.seconds + week * WEEK + whole, femtoseconds);
}

function unrolledDate(
  week: number,
  secondsInWeek: number | TimeOffset,
  system: SatelliteSystem,
  reference?: DateComponents | TimeScales,
  timeScales?: TimeScales,
): AbsoluteDate {
  const count = weeksOf(system);
  const { cycle } = count;
  checkInteger("the week number", week, 0, MAX_WEEK);
  let referenceMjd: number;
  if (reference instanceof DateComponents) referenceMjd = reference.mjd;
  else if (reference === undefined || reference instanceof TimeScales) {
    referenceMjd = defaultReferenceMjd(system, reference ?? timeScales);
  } else throw invalidArgument("the rollover reference", "an instance of DateComponents", reference);
  const mjd = count.epochMjd + 7 * week + Math.floor(wholeSecondsOf(secondsInWeek) / DAY);
  const cycles = week >= cycle ? 0 : Math.max(0, Math.ceil((referenceMjd - 3.5 * cycle - mjd) / (7 * cycle)));
  return dateInWeek(week + cycles * cycle, secondsInWeek, count);
}

/** An instant as a constellation's week number and seconds in that week. */
export class GNSSDate implements TimeStamped {
  private readonly date: AbsoluteDate;
  private readonly system: SatelliteSystem;
  private readonly week: number;
  private readonly wholeSeconds: number;

  /** The week and seconds of `date`. The week is negative before the constellation's epoch. */
  constructor(date: AbsoluteDate, system: SatelliteSystem, timeScales?: TimeScales);
  /**
   * A week below the constellation's cycle is taken as rolled over: it moves forward by whole cycles until it is
   * no more than half a cycle before the reference. A larger week is kept.
   */
  constructor(week: number, secondsInWeek: number | TimeOffset, system: SatelliteSystem, timeScales?: TimeScales);
  /** The same, with a rollover reference for this call only. */
  constructor(
    week: number,
    secondsInWeek: number | TimeOffset,
    system: SatelliteSystem,
    reference: DateComponents | undefined,
    timeScales?: TimeScales,
  );
  constructor(
    first: AbsoluteDate | number,
    second: SatelliteSystem | number | TimeOffset,
    third?: SatelliteSystem | TimeScales,
    reference?: DateComponents | TimeScales,
    timeScales?: TimeScales,
  ) {
    const fromDate = typeof first === "object";
    const system = (fromDate ? second : third) as SatelliteSystem;
    this.date = fromDate
      ? checkFiniteDate("date", first)
      : unrolledDate(first, second as number | TimeOffset, system, reference, timeScales);
    const elapsed = this.date.seconds - weeksOf(system).epoch.seconds;
    this.system = system;
    this.week = Math.floor(elapsed / WEEK);
    this.wholeSeconds = elapsed - this.week * WEEK;
  }

  /** From a week counted from the constellation's epoch, which is never moved. */
  static fromFullWeek(week: number, secondsInWeek: number | TimeOffset, system: SatelliteSystem): GNSSDate {
    checkInteger("the week number", week, -MAX_WEEK, MAX_WEEK);
    return new GNSSDate(dateInWeek(week, secondsInWeek, weeksOf(system)), system);
  }

  /** The instant with this second of week that is within half a week of `near`. */
  static fromSecondsInWeek(secondsInWeek: number | TimeOffset, system: SatelliteSystem, near: AbsoluteDate): GNSSDate {
    const first = dateInWeek(0, secondsInWeek, weeksOf(system));
    const week = Math.round(checkFiniteDate("near", near).durationFrom(first) / WEEK);
    return new GNSSDate(first.shiftedBy(week * WEEK), system);
  }

  /** Weeks and seconds of many dates. */
  static toWeeks(
    dates: readonly AbsoluteDate[],
    system: SatelliteSystem,
  ): { weeks: Int32Array; seconds: Float64Array } {
    if (!Array.isArray(dates)) throw invalidArgument("dates", "an array", dates);
    const weeks = new Int32Array(dates.length);
    const seconds = new Float64Array(dates.length);
    for (let i = 0; i < dates.length; i++) {
      const converted = new GNSSDate(checkFiniteDate("each date", dates[i]), system);
      weeks[i] = converted.week;
      seconds[i] = converted.getSecondsInWeek();
    }
    return { weeks, seconds };
  }

  /** Dates of many weeks and seconds, with the constructor's rollover rule. */
  static toDates(
    weeks: ArrayLike<number>,
    seconds: ArrayLike<number>,
    system: SatelliteSystem,
    reference?: DateComponents,
  ): AbsoluteDate[] {
    if (weeks?.length === undefined || weeks.length !== seconds?.length) {
      const got = `${weeks?.length} and ${seconds?.length}`;
      throw new GnssKitError("INVALID_ARGUMENT", `weeks and seconds must be arrays of one length, got ${got}`);
    }
    return Array.from(weeks, (week, i) => unrolledDate(week, seconds[i], system, reference));
  }

  /**
   * Sets the rollover reference of one constellation, or of all of them, which also drops their own references.
   * `undefined` restores the default. This is the library's only global setting.
   */
  static setRolloverReference(reference: DateComponents | undefined, system?: SatelliteSystem): void {
    if (reference !== undefined) checkInstance("the rollover reference", reference, DateComponents);
    if (system === undefined) {
      sharedReference = reference;
      systemReferences.clear();
      return;
    }
    weeksOf(system);
    if (reference === undefined) systemReferences.delete(system);
    else systemReferences.set(system, reference);
  }

  /** The reference that was set, else the last day of Earth orientation in `timeScales`, else 2026-12-21. */
  static getRolloverReference(system?: SatelliteSystem, timeScales?: TimeScales): DateComponents {
    if (system !== undefined) weeksOf(system);
    return DateComponents.fromMjd(defaultReferenceMjd(system, timeScales));
  }

  getDate(): AbsoluteDate {
    return this.date;
  }

  getSystem(): SatelliteSystem {
    return this.system;
  }

  /** Weeks since the constellation's epoch, with no rollover. */
  getWeekNumber(): number {
    return this.week;
  }

  /** Always below 604800. A double resolves about 0.1 ns here: {@link getSplitSecondsInWeek} is exact. */
  getSecondsInWeek(): number {
    return Math.min(this.wholeSeconds + this.date.femtoseconds / FEMTO, 604_799.999_999_999_9);
  }

  getMilliInWeek(): number {
    return Math.min(1000 * this.wholeSeconds + this.date.femtoseconds / 1e12, 604_799_999.999_999_9);
  }

  getSplitSecondsInWeek(): TimeOffset {
    return new TimeOffset(this.wholeSeconds, this.date.femtoseconds);
  }

  /** SI seconds from `other` to this date. */
  durationFrom(other: TimeStamped): number {
    return this.date.durationFrom(other?.getDate?.());
  }

  toString(): string {
    return `${this.system} ${this.week}:${this.getSplitSecondsInWeek()}`;
  }

  /** Exact: `seconds` is text that `TimeOffset.parse` reads, and `week` is for {@link GNSSDate.fromFullWeek}. */
  toJSON(): { system: SatelliteSystem; week: number; seconds: string } {
    return { system: this.system, week: this.week, seconds: this.getSplitSecondsInWeek().toString() };
  }
}
