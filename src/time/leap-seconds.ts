import { checkInstance, checkInteger, invalidArgument } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import { DateComponents } from "./date-components.ts";
import { LEAP_SECONDS, LEAP_SECONDS_EXPIRY } from "./leap-seconds.generated.ts";

/** TAI − UTC in whole seconds, from the start of `day` on. */
export interface LeapSecondEntry {
  readonly day: DateComponents;
  readonly taiMinusUtc: number;
}

function copyEntry(entry: LeapSecondEntry): LeapSecondEntry {
  return Object.freeze({
    day: checkInstance("a leap second's day", entry?.day, DateComponents),
    taiMinusUtc: checkInteger("TAI − UTC", entry.taiMinusUtc, -1e6, 1e6),
  });
}

let builtIn: LeapSecondTable | undefined;

/** The history of TAI − UTC since 1972. `readLeapSeconds` makes one from an IERS or NIST file. */
export class LeapSecondTable {
  readonly entries: readonly LeapSecondEntry[];
  /** The first day that the table cannot vouch for, if its source says. */
  readonly expiry: DateComponents | undefined;

  /** `entries` start with 10 s on 1972-01-01, and each later one changes the offset by one second. */
  constructor(entries: readonly LeapSecondEntry[], expiry?: DateComponents) {
    if (!Array.isArray(entries) || entries.length === 0) throw invalidArgument("entries", "a non-empty array", entries);
    this.entries = Object.freeze(Array.from(entries, copyEntry));
    this.entries.forEach(({ day, taiMinusUtc }, i) => {
      const last = this.entries[i - 1];
      const follows = last
        ? day.mjd > last.day.mjd && Math.abs(taiMinusUtc - last.taiMinusUtc) === 1
        : day.mjd === 41_317 && taiMinusUtc === 10;
      if (follows) return;
      const rule = last
        ? `come after ${last.day} and differ by 1 s from ${last.taiMinusUtc} s`
        : "be 10 s on 1972-01-01";
      throw new GnssKitError("INVALID_ARGUMENT", `leap second ${i + 1} must ${rule}, got ${taiMinusUtc} s on ${day}`);
    });
    this.expiry = expiry === undefined ? undefined : checkInstance("expiry", expiry, DateComponents);
  }

  /** The table shipped with this release. */
  static get BUILT_IN(): LeapSecondTable {
    builtIn ??= new LeapSecondTable(
      LEAP_SECONDS.map(([mjd, taiMinusUtc]) => ({ day: DateComponents.fromMjd(mjd), taiMinusUtc })),
      DateComponents.fromMjd(LEAP_SECONDS_EXPIRY),
    );
    return builtIn;
  }
}
