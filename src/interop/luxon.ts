import { DateTime, Info, type Zone } from "luxon";
import { checkChoice, checkInstance, checkOptions, invalidArgument } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import { AbsoluteDate, checkFiniteDate } from "../time/absolute-date.ts";
import { TimeScales } from "../time/time-scales.ts";

/** How {@link toDateTime} shows an instant. */
export interface ToDateTimeOptions {
  /** A Luxon zone or its name. Default: UTC, never the local zone. */
  readonly zone?: string | Zone;
  /** Luxon has no second 60: `"clamp"` (the default) gives the millisecond before it, and `"refuse"` throws. */
  readonly leapSecond?: "clamp" | "refuse";
  /** Default: built-in leap seconds. */
  readonly timeScales?: TimeScales;
}

/** The instant of a Luxon `DateTime` in any zone. */
export function fromDateTime(dateTime: DateTime, timeScales: TimeScales = TimeScales.DEFAULT): AbsoluteDate {
  if (!DateTime.isDateTime(dateTime)) throw invalidArgument("dateTime", "a Luxon DateTime", dateTime);
  if (!dateTime.isValid) {
    const reason = dateTime.invalidExplanation ?? dateTime.invalidReason;
    throw new GnssKitError("INVALID_DATE", `dateTime must be valid, got one that is not: ${reason}`);
  }
  return AbsoluteDate.fromJsDate(dateTime.toJSDate(), checkInstance("timeScales", timeScales, TimeScales).utc);
}

/** A Luxon `DateTime`, cut to the millisecond. A leap second gives 23:59:59.999 UTC, so that order is kept. */
export function toDateTime(date: AbsoluteDate, options: ToDateTimeOptions = {}): DateTime<true> {
  checkOptions(options, ["zone", "leapSecond", "timeScales"]);
  const { zone = "utc", leapSecond = "clamp", timeScales = TimeScales.DEFAULT } = options;
  const { utc } = checkInstance("timeScales", timeScales, TimeScales);
  checkFiniteDate("date", date);
  checkChoice("leapSecond", leapSecond, ["clamp", "refuse"]);
  if (leapSecond === "refuse" && date.getComponents(utc).second.seconds >= 60) {
    throw new GnssKitError("INVALID_DATE", `a DateTime cannot hold a leap second, got ${date.toString(utc)}`);
  }
  if (zone === null || !Info.normalizeZone(zone).isValid) {
    throw invalidArgument("zone", "a Luxon zone or a name like Europe/Berlin", zone);
  }
  return DateTime.fromJSDate(date.toJsDate(utc), { zone }) as DateTime<true>;
}
