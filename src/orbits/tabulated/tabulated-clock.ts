import { checkFinite, checkInstance, checkOptions, invalidArgument } from "../../errors/checks.ts";
import { lastAtOrBelow } from "../../math/interpolation.ts";
import { type AbsoluteDate, checkDate } from "../../time/absolute-date.ts";
import { type TableArc, type TableOptions, Timeline } from "./timeline.ts";

/** Options of a {@link TabulatedClock}. */
export interface TabulatedClockOptions extends TableOptions {
  /** The dates of samples that follow a jump of the clock. */
  readonly jumps?: readonly AbsoluteDate[];
}

const keyOf = (date: AbsoluteDate): string => `${checkDate("a jump's date", date).seconds} ${date.femtoseconds}`;

/**
 * A clock's offset from a table, interpolated linearly, as suits a random walk.
 * It never interpolates across a gap or a jump: such dates throw `OUT_OF_RANGE`.
 */
export class TabulatedClock {
  readonly dates: readonly AbsoluteDate[];
  /** s, one for each date. */
  readonly offsets: Readonly<Float64Array>;
  readonly jumps: readonly AbsoluteDate[];
  private readonly timeline: Timeline;

  /** `dates` are in order; `offsets` (s) are the clock's reading minus the reference time. */
  constructor(dates: readonly AbsoluteDate[], offsets: ArrayLike<number>, options: TabulatedClockOptions = {}) {
    checkOptions(options, ["name", "maxGap", "extrapolation", "jumps"]);
    if (!Array.isArray(dates)) throw invalidArgument("dates", "an array", dates);
    if (offsets?.length !== dates.length) throw invalidArgument("offsets", `${dates.length} numbers`, offsets);
    if (typeof options !== "object" || options === null) throw invalidArgument("options", "an object", options);
    for (let i = 0; i < offsets.length; i++) checkFinite("a clock offset", offsets[i]);
    this.dates = dates.slice();
    this.offsets = new Float64Array(offsets);
    this.jumps = checkInstance("jumps", options.jumps ?? [], Array).slice();
    const jumps = new Set(this.jumps.map(keyOf));
    this.timeline = new Timeline(this.dates, (i) => jumps.size > 0 && jumps.has(keyOf(dates[i])), 1, options);
  }

  /** s: the longest step that is not a gap. */
  get maxGap(): number {
    return this.timeline.maxGap;
  }

  /** The spans that can be interpolated. */
  getArcs(): TableArc[] {
    return this.timeline.getArcs();
  }

  covers(date: AbsoluteDate): boolean {
    return this.timeline.rangeAt(this.timeline.timeOf(date)) !== undefined;
  }

  /** s. Precise products leave out the periodic relativistic term. */
  getOffset(date: AbsoluteDate): number {
    const time = this.timeline.timeOf(date);
    const [index, rate] = this.lineAt(time, date);
    return this.offsets[index] + rate * (time - this.timeline.times[index]);
  }

  /** s/s: the slope between the samples around `date`, or 0 at a sample that stands alone. */
  getRate(date: AbsoluteDate): number {
    return this.lineAt(this.timeline.timeOf(date), date)[1];
  }

  private lineAt(time: number, date: AbsoluteDate): [index: number, rate: number] {
    const { timeline, offsets } = this;
    const range = timeline.rangeAt(time);
    if (range === undefined) throw timeline.outOfRange("clock", "jump", date);
    if (range.first === range.last) return [range.first, 0];
    const index = Math.max(range.first, Math.min(lastAtOrBelow(timeline.times, time), range.last));
    const left = Math.min(index, range.last - 1);
    return [index, (offsets[left + 1] - offsets[left]) / (timeline.times[left + 1] - timeline.times[left])];
  }
}
