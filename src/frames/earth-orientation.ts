import { checkBetween, checkFlag, checkInstance, invalidArgument } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import { lastAtOrBelow } from "../math/interpolation.ts";
import { AbsoluteDate, checkDate } from "../time/absolute-date.ts";
import { DAY, DateComponents, MJD_2000 } from "../time/date-components.ts";
import { LeapSecondTable } from "../time/leap-seconds.ts";
import { FEMTO, type SplitSeconds } from "../time/time-offset.ts";
import type { Ut1Source } from "../time/time-scales.ts";

/** Coordinates (rad) of the celestial intermediate pole in ITRF: x towards Greenwich, y towards 90° west. */
export interface PoleCoordinates {
  readonly x: number;
  readonly y: number;
}

/** The Earth's orientation at one date, as the IERS tabulates it: without the sub-daily terms. */
export interface EarthOrientationEntry extends PoleCoordinates {
  /** Modified Julian date in UTC. */
  readonly mjd: number;
  /** s. */
  readonly ut1MinusUtc: number;
  /** Offsets (rad) of the celestial pole from IAU 2006/2000A. Default: 0. */
  readonly dX?: number;
  readonly dY?: number;
  /** Default: false. */
  readonly predicted?: boolean;
}

/** Entries more than this many days apart have a gap between them. */
export const MAX_SPACING = 2;
/** Seconds served beyond the end of a run, for light time, integrator steps, and days that start in GPS time. */
const MARGIN = 3600;
/** The largest sizes in an entry. The angle is about 2″; UT1 − UTC is to pass 0.9 s once leap seconds end. */
export const ENTRY_LIMITS = { mjd: 400_000, angle: 1e-5, ut1: 300 } as const;
const PARAMETERS = 5;

/**
 * An immutable history of polar motion, UT1 and celestial pole offsets, interpolated through four entries.
 * UT1 is interpolated as UT1 − TAI, which has no steps. `readEarthOrientation` makes one from an IERS file.
 */
export class EarthOrientation implements Ut1Source {
  /** In time order. */
  readonly entries: readonly Required<EarthOrientationEntry>[];
  readonly leapSeconds: LeapSecondTable;
  /** The day of the first entry. */
  readonly firstDay: DateComponents;
  /** The day of the last entry, predicted or not. */
  readonly lastDay: DateComponents;
  /** @internal The first day whose UT1 − UTC disagrees with the leap seconds. No entry from it on is used. */
  readonly leapSecondConflict: DateComponents | undefined;

  /** Seconds since 2000-01-01T00:00 TAI, and UT1 − TAI, of each entry in use. */
  private readonly times: number[] = [];
  private readonly ut1: number[] = [];
  /** The cubics last used, valid from `start` up to `end`: three nodes, then divided differences by parameter. */
  private readonly piece: { start: number; end: number; readonly terms: Float64Array } = {
    start: Number.NaN,
    end: Number.NaN,
    terms: new Float64Array(3 + 4 * PARAMETERS),
  };

  /** `entries` come in any order, one for each date. */
  constructor(entries: readonly EarthOrientationEntry[], leapSeconds: LeapSecondTable = LeapSecondTable.BUILT_IN) {
    if (!Array.isArray(entries) || entries.length === 0) throw invalidArgument("entries", "a non-empty array", entries);
    this.leapSeconds = checkInstance("leapSeconds", leapSeconds, LeapSecondTable);
    this.entries = Array.from(entries, checkedEntry).sort((a, b) => a.mjd - b.mjd);
    this.firstDay = dayOf(this.entries[0].mjd);
    this.lastDay = dayOf(this.entries[this.entries.length - 1].mjd);
    const repeated = this.entries.find(({ mjd }, i) => i > 0 && mjd - this.entries[i - 1].mjd < 1 / DAY);
    if (repeated) throw invalidArgument("each entry's mjd", "different from the others", repeated.mjd);

    // A memo is no part of the value: hashes and copies must not see it.
    Object.defineProperty(this, "piece", { enumerable: false });

    const steps = leapSeconds.entries;
    let step = -1;
    for (const { mjd, ut1MinusUtc } of this.entries) {
      while (step + 1 < steps.length && mjd >= steps[step + 1].day.mjd) step++;
      const taiMinusUtc = step < 0 ? driftingTaiMinusUtc(mjd) : steps[step].taiMinusUtc;
      const last = this.times.length - 1;
      const follows = last >= 0 && mjd - this.entries[last].mjd <= MAX_SPACING;
      if (follows && Math.abs(ut1MinusUtc - taiMinusUtc - this.ut1[last]) > 0.5) {
        this.leapSecondConflict = dayOf(mjd);
        break;
      }
      this.times.push((mjd - MJD_2000) * DAY + taiMinusUtc);
      this.ut1.push(ut1MinusUtc - taiMinusUtc);
    }
  }

  /** One history from several. On a day they share, measured values win over predicted ones, then the later source. */
  static merge(sources: readonly EarthOrientation[]): EarthOrientation {
    if (!Array.isArray(sources) || sources.length === 0) throw invalidArgument("sources", "a non-empty array", sources);
    for (const source of sources) checkInstance("each source", source, EarthOrientation);
    if (sources.length === 1) return sources[0];
    const days = new Map<number, { source: number; entries: EarthOrientationEntry[] }>();
    sources.forEach(({ entries }: EarthOrientation, source) => {
      for (const entry of entries) {
        const day = Math.floor(entry.mjd);
        const held = days.get(day);
        if (held?.source === source) held.entries.push(entry);
        else if (!held || held.entries[0].predicted || !entry.predicted) days.set(day, { source, entries: [entry] });
      }
    });
    const tables = sources.map((source: EarthOrientation) => source.leapSeconds);
    const longest = tables.reduce((best, table) => (table.entries.length > best.entries.length ? table : best));
    return new EarthOrientation(
      [...days.values()].flatMap((day) => day.entries),
      longest,
    );
  }

  /** Whether `date` lies between entries at most two days apart, or within an hour of an entry. */
  covers(date: AbsoluteDate): boolean {
    return this.entryFor(secondsOf(checkDate("date", date))) >= 0;
  }

  /** Polar motion, without the sub-daily terms. */
  getPole(date: AbsoluteDate): PoleCoordinates {
    const t = this.select(checkDate("date", date));
    return { x: this.valueAt(t, 0), y: this.valueAt(t, 1) };
  }

  /** UT1 − TAI in seconds at `date` (an `AbsoluteDate`), without the sub-daily terms. */
  ut1MinusTai(date: SplitSeconds): number {
    if (typeof date?.seconds !== "number") throw invalidArgument("date", "an AbsoluteDate", date);
    return this.valueAt(this.select(date), 2);
  }

  /** @internal Writes x, y, UT1 − TAI, dX and dY, and their rates. */
  interpolate(date: SplitSeconds, values: Float64Array, rates: Float64Array): void {
    const t = this.select(date);
    const { terms } = this.piece;
    const d0 = t - terms[0];
    const d1 = t - terms[1];
    const d2 = t - terms[2];
    for (let p = 0, at = 3; p < PARAMETERS; p++, at += 4) {
      const inner = terms[at + 2] + d2 * terms[at + 3];
      const outer = terms[at + 1] + d1 * inner;
      values[p] = terms[at] + d0 * outer;
      rates[p] = outer + d0 * (inner + d1 * terms[at + 3]);
    }
  }

  private valueAt(t: number, parameter: number): number {
    const { terms } = this.piece;
    const at = 3 + 4 * parameter;
    const inner = terms[at + 2] + (t - terms[2]) * terms[at + 3];
    return terms[at] + (t - terms[0]) * (terms[at + 1] + (t - terms[1]) * inner);
  }

  /** Makes `piece` the one for `date`, and returns the date in seconds. */
  private select(date: SplitSeconds): number {
    const t = secondsOf(date);
    if (t >= this.piece.start && t < this.piece.end) return t;
    const index = this.entryFor(t);
    if (index < 0) throw this.notCovered(date);
    this.fit(index);
    return t;
  }

  /** Whether entry `index` and the next are both in use, with no gap between them. */
  private isJoined(index: number): boolean {
    return (
      index >= 0 &&
      index + 1 < this.times.length &&
      this.entries[index + 1].mjd - this.entries[index].mjd <= MAX_SPACING
    );
  }

  /** The entry whose piece serves time `t`, or −1. */
  private entryFor(t: number): number {
    const { times } = this;
    const index = lastAtOrBelow(times, t);
    if (index >= 0 && (this.isJoined(index) || t < times[index] + MARGIN)) return index;
    return index + 1 < times.length && t >= times[index + 1] - MARGIN ? index + 1 : -1;
  }

  /** Lagrange's polynomial, in Newton's form, through the four nearest entries of the run, or all of a shorter run. */
  private fit(index: number): void {
    const { times, piece } = this;
    let first = index;
    let last = this.isJoined(index) ? index + 1 : index;
    for (let round = 0; round < 3; round++) {
      if (last - first < 3 && this.isJoined(first - 1)) first--;
      if (last - first < 3 && this.isJoined(last)) last++;
    }
    const { terms } = piece;
    terms.fill(0);
    for (let k = 0; k <= last - first; k++) {
      const { x, y, dX, dY } = this.entries[first + k];
      if (k < 3) terms[k] = times[first + k];
      [x, y, this.ut1[first + k], dX, dY].forEach((value, p) => {
        let difference = value;
        for (let j = 0; j < k; j++) {
          difference = (difference - terms[3 + 4 * p + j]) / (times[first + k] - times[first + j]);
        }
        terms[3 + 4 * p + k] = difference;
      });
    }
    piece.start = times[index] - (this.isJoined(index - 1) ? 0 : MARGIN);
    piece.end = this.isJoined(index) ? times[index + 1] : times[index] + MARGIN;
  }

  private notCovered(date: SplitSeconds): GnssKitError {
    const { times, leapSecondConflict } = this;
    const index = lastAtOrBelow(times, secondsOf(date));
    const day = (i: number): DateComponents => dayOf(this.entries[i].mjd);
    let reason = `the data loaded runs from ${day(0)} to ${day(times.length - 1)}`;
    if (index >= 0 && index + 1 < times.length) reason += `, with a gap from ${day(index)} to ${day(index + 1)}`;
    else if (index >= 0 && leapSecondConflict) {
      reason += `, as its UT1 − UTC disagrees with the leap seconds on ${leapSecondConflict}: load a newer table of them`;
    }
    return new GnssKitError("OUT_OF_RANGE", `no Earth orientation for ${AbsoluteDate.fromSplit(date)}: ${reason}`);
  }
}

function secondsOf(date: SplitSeconds): number {
  return date.seconds + date.femtoseconds / FEMTO;
}

/** Before 1972, when UTC ran at a rate of its own. */
function driftingTaiMinusUtc(mjd: number): number {
  return AbsoluteDate.fromMjd(mjd, "UTC").durationFrom(AbsoluteDate.fromMjd(mjd, "TAI"));
}

function dayOf(mjd: number): DateComponents {
  return DateComponents.fromMjd(Math.floor(mjd));
}

function checkedEntry(entry: EarthOrientationEntry): Required<EarthOrientationEntry> {
  const mjd = checkBetween("an entry's mjd", entry?.mjd, 0, ENTRY_LIMITS.mjd);
  const { x, y, ut1MinusUtc, dX = 0, dY = 0, predicted = false } = entry;
  checkFlag("an entry's predicted", predicted);
  return {
    mjd,
    x: checkBetween("an entry's x (rad)", x, -ENTRY_LIMITS.angle, ENTRY_LIMITS.angle),
    y: checkBetween("an entry's y (rad)", y, -ENTRY_LIMITS.angle, ENTRY_LIMITS.angle),
    ut1MinusUtc: checkBetween("an entry's ut1MinusUtc (s)", ut1MinusUtc, -ENTRY_LIMITS.ut1, ENTRY_LIMITS.ut1),
    dX: checkBetween("an entry's dX (rad)", dX, -ENTRY_LIMITS.angle, ENTRY_LIMITS.angle),
    dY: checkBetween("an entry's dY (rad)", dY, -ENTRY_LIMITS.angle, ENTRY_LIMITS.angle),
    predicted,
  };
}
