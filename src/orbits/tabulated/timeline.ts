import { checkNonNegative, checkPositive, invalidArgument } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { lastAtOrBelow } from "../../math/interpolation.ts";
import { lowerMedian } from "../../math/statistics.ts";
import { AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";

/** How a table of samples is read between and beyond them. */
export interface TableOptions {
  /** What the table is of, such as `G05`, for messages. */
  readonly name?: string;
  /** s: a longer step between samples is a gap. Default: 1.5 times the median step. */
  readonly maxGap?: number;
  /** s: how far past the end of an unbroken arc a date is still served. Default: 1, which allows for light time. */
  readonly extrapolation?: number;
}

/** A span of a table with no gap, maneuver or jump. */
export interface TableArc {
  readonly start: AbsoluteDate;
  readonly end: AbsoluteDate;
}

/** Samples `first` to `last` of a table. */
export interface SampleRange {
  readonly first: number;
  readonly last: number;
}

export const GAP_FACTOR = 1.5;

/** The median step (s) between ascending dates, or 0 if there are fewer than two. */
export function medianStep(dates: readonly AbsoluteDate[]): number {
  return medianDifference(dates.map((date) => date.durationFrom(dates[0])));
}

function medianDifference(times: ArrayLike<number>): number {
  if (times.length < 2) return 0;
  const first = times[1] - times[0];
  let alike = 0;
  for (let i = 1; i < times.length; i++) if (times[i] - times[i - 1] === first) alike++;
  // Nearly every table is even, and needs no sorting.
  if (2 * alike >= times.length) return first;
  return lowerMedian(Float64Array.from({ length: times.length - 1 }, (_, i) => times[i + 1] - times[i]));
}

/** The dates of a table, cut into arcs at its gaps and breaks. */
export class Timeline {
  /** Seconds since the first date. */
  readonly times: Float64Array;
  readonly dates: readonly AbsoluteDate[];
  readonly maxGap: number;
  private readonly options: TableOptions;
  private readonly extrapolation: number;
  private readonly minSamples: number;
  private readonly ranges: SampleRange[] = [];
  private readonly rangeStarts: number[] = [];

  /** Arcs of fewer than `minSamples` are left out. `breaksBefore(i)` tells whether sample `i` starts a new arc. */
  constructor(
    dates: readonly AbsoluteDate[],
    breaksBefore: (index: number) => boolean,
    minSamples: number,
    options: TableOptions,
  ) {
    this.dates = dates;
    this.options = options;
    this.minSamples = minSamples;
    this.times = new Float64Array(dates.length);
    for (let i = 0; i < dates.length; i++) {
      this.times[i] = checkFiniteDate("a sample's date", dates[i]).durationFrom(dates[0]);
      if (i > 0 && this.times[i] <= this.times[i - 1]) {
        throw invalidArgument(`the date of sample ${i}`, `after ${dates[i - 1]}`, dates[i].toString());
      }
    }
    const { maxGap, extrapolation = 1 } = options;
    this.maxGap = maxGap === undefined ? GAP_FACTOR * medianDifference(this.times) : checkPositive("maxGap", maxGap);
    this.extrapolation = checkNonNegative("extrapolation", extrapolation);
    for (let i = 1, first = 0; i <= dates.length; i++) {
      if (i < dates.length && this.times[i] - this.times[i - 1] <= this.maxGap && !breaksBefore(i)) continue;
      if (i - first >= minSamples) {
        this.ranges.push({ first, last: i - 1 });
        this.rangeStarts.push(this.times[first]);
      }
      first = i;
    }
  }

  getArcs(): TableArc[] {
    return this.ranges.map(({ first, last }) => ({ start: this.dates[first], end: this.dates[last] }));
  }

  timeOf(date: AbsoluteDate): number {
    return checkFiniteDate("date", date).durationFrom(this.dates[0] ?? AbsoluteDate.J2000_EPOCH);
  }

  /** The arc that holds a time, or else the nearest within the allowed extrapolation. */
  rangeAt(time: number): SampleRange | undefined {
    const index = lastAtOrBelow(this.rangeStarts, time);
    const pastEnd = index < 0 ? Number.POSITIVE_INFINITY : time - this.times[this.ranges[index].last];
    const beforeNext = index + 1 < this.ranges.length ? this.rangeStarts[index + 1] - time : Number.POSITIVE_INFINITY;
    if (Math.min(pastEnd, beforeNext) > this.extrapolation) return undefined;
    return this.ranges[pastEnd <= beforeNext ? index : index + 1];
  }

  /** The error for a date that no arc serves. `what` is like "orbit", and `event` names what breaks an arc. */
  outOfRange(what: string, event: string, date: AbsoluteDate): GnssKitError {
    const { dates, options } = this;
    const subject = options.name === undefined ? `the ${what}` : `the ${what} of ${options.name}`;
    if (dates.length === 0) return new GnssKitError("OUT_OF_RANGE", `${subject} has no samples`);
    const last = dates[dates.length - 1];
    const reason =
      date.isBefore(dates[0]) || date.isAfter(last)
        ? `it runs from ${dates[0].toString("GPS")} to ${last.toString("GPS")}`
        : `there is a gap or ${event} there, or fewer than ${this.minSamples} samples in a row`;
    return new GnssKitError("OUT_OF_RANGE", `${subject} does not cover ${date.toString("GPS")}: ${reason}`);
  }
}
