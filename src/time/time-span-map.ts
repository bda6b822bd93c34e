import { GnssKitError } from "../errors/error.ts";
import { AbsoluteDate, checkDate, checkFiniteDate, type TimeStamped } from "./absolute-date.ts";
import { compareSplit, type SplitSeconds } from "./time-offset.ts";

/** An entry of a {@link TimeSpanMap}, valid from its start up to but not including its end. */
export class TimeSpan<V> {
  private readonly map: TimeSpanMap<V>;
  private readonly data: V;
  private readonly start: AbsoluteDate;
  private readonly end: AbsoluteDate;

  /** @internal */
  constructor(map: TimeSpanMap<V>, data: V, start: AbsoluteDate, end: AbsoluteDate) {
    this.map = map;
    this.data = data;
    this.start = start;
    this.end = end;
  }

  getData(): V {
    return this.data;
  }

  getStart(): AbsoluteDate {
    return this.start;
  }

  getEnd(): AbsoluteDate {
    return this.end;
  }

  next(): TimeSpan<V> | undefined {
    return this.end.isFinite() ? this.map.getSpan(this.end) : undefined;
  }

  previous(): TimeSpan<V> | undefined {
    return this.start.isFinite() ? this.map.getSpan(this.start.shiftedBy(-1e-15)) : undefined;
  }

  getStartTransition(): TimeSpanTransition<V> | undefined {
    const previous = this.previous();
    return previous && new TimeSpanTransition(previous, this);
  }

  getEndTransition(): TimeSpanTransition<V> | undefined {
    const next = this.next();
    return next && new TimeSpanTransition(this, next);
  }
}

/** The change from one span of a {@link TimeSpanMap} to the next. */
export class TimeSpanTransition<V> implements TimeStamped {
  private readonly before: TimeSpan<V>;
  private readonly after: TimeSpan<V>;

  /** @internal */
  constructor(before: TimeSpan<V>, after: TimeSpan<V>) {
    this.before = before;
    this.after = after;
  }

  getDate(): AbsoluteDate {
    return this.after.getStart();
  }

  getBefore(): V {
    return this.before.getData();
  }

  getAfter(): V {
    return this.after.getData();
  }

  getSpanBefore(): TimeSpan<V> {
    return this.before;
  }

  getSpanAfter(): TimeSpan<V> {
    return this.after;
  }

  next(): TimeSpanTransition<V> | undefined {
    return this.after.getEndTransition();
  }

  previous(): TimeSpanTransition<V> | undefined {
    return this.before.getStartTransition();
  }
}

/** Values that each hold over a half-open span, together covering all time. Look-ups are binary searches. */
export class TimeSpanMap<V> implements Iterable<TimeSpan<V>> {
  /** Transition `i` separates entries `i` and `i + 1`. */
  private dates: AbsoluteDate[] = [];
  private entries: V[];

  /** A map with `entry` valid at all times. */
  constructor(entry: V) {
    this.entries = [entry];
  }

  /**
   * Makes `entry` valid up to `date`, from the transition before it, or from the infinite past if `erasesEarlier`.
   * At an existing transition it replaces the entry that ends there.
   */
  addValidBefore(entry: V, date: AbsoluteDate, erasesEarlier = false): TimeSpan<V> {
    const index = this.indexAt(checkFiniteDate("date", date).shiftedBy(-1e-15));
    return this.addValidBetween(entry, this.startOf(erasesEarlier ? 0 : index), date);
  }

  /**
   * Makes `entry` valid from `date`, up to the transition after it, or for ever if `erasesLater`.
   * At an existing transition it replaces the entry that starts there.
   */
  addValidAfter(entry: V, date: AbsoluteDate, erasesLater = false): TimeSpan<V> {
    const index = this.indexAt(checkFiniteDate("date", date));
    return this.addValidBetween(entry, date, this.startOf(erasesLater ? this.entries.length : index + 1));
  }

  /** Makes `entry` valid from `start` up to `end`, replacing whatever was there. */
  addValidBetween(entry: V, start: AbsoluteDate, end: AbsoluteDate): TimeSpan<V> {
    if (!checkDate("start", start).isBefore(checkDate("end", end))) throw reversed(start, end);
    const first = start.isFinite() ? this.indexAt(start.shiftedBy(-1e-15)) : 0;
    const last = this.indexAt(end);
    const before = start.isFinite() ? [this.entries[first]] : [];
    const after = end.isFinite() ? [this.entries[last]] : [];
    this.entries.splice(first, last - first + 1, ...before, entry, ...after);
    this.dates.splice(first, last - first, ...[start, end].filter((date) => date.isFinite()));
    return this.spanAt(first + before.length);
  }

  get(date: AbsoluteDate): V {
    return this.entries[this.indexAt(checkDate("date", date))];
  }

  getSpan(date: AbsoluteDate): TimeSpan<V> {
    return this.spanAt(this.indexAt(checkDate("date", date)));
  }

  getSpansNumber(): number {
    return this.entries.length;
  }

  getFirstSpan(): TimeSpan<V> {
    return this.spanAt(0);
  }

  getLastSpan(): TimeSpan<V> {
    return this.spanAt(this.dates.length);
  }

  getFirstTransition(): TimeSpanTransition<V> | undefined {
    return this.getFirstSpan().getEndTransition();
  }

  getLastTransition(): TimeSpanTransition<V> | undefined {
    return this.getLastSpan().getStartTransition();
  }

  /** In time order. */
  getTransitions(): TimeSpanTransition<V>[] {
    return this.dates.map((_, i) => new TimeSpanTransition(this.spanAt(i), this.spanAt(i + 1)));
  }

  /** An independent map with the transitions from `start` to `end`, both included. Its outer spans are infinite. */
  extractRange(start: AbsoluteDate, end: AbsoluteDate): TimeSpanMap<V> {
    if (checkDate("start", start).isAfter(checkDate("end", end))) throw reversed(start, end);
    const first = this.indexAt(start.shiftedBy(-1e-15));
    const last = this.indexAt(end);
    const range = new TimeSpanMap(this.entries[first]);
    range.dates = this.dates.slice(first, last);
    range.entries = this.entries.slice(first, last + 1);
    return range;
  }

  /** The spans, in time order. */
  *[Symbol.iterator](): Iterator<TimeSpan<V>> {
    for (let i = 0; i < this.entries.length; i++) yield this.spanAt(i);
  }

  /** @internal Place, in time order, of the span that holds `date`. */
  indexAt(date: SplitSeconds): number {
    let low = 0;
    let high = this.dates.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compareSplit(this.dates[middle], date) <= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private startOf(index: number): AbsoluteDate {
    return index === 0 ? AbsoluteDate.PAST_INFINITY : (this.dates[index - 1] ?? AbsoluteDate.FUTURE_INFINITY);
  }

  private spanAt(index: number): TimeSpan<V> {
    return new TimeSpan(this, this.entries[index], this.startOf(index), this.startOf(index + 1));
  }
}

function reversed(start: AbsoluteDate, end: AbsoluteDate): GnssKitError {
  return new GnssKitError("INVALID_ARGUMENT", `start must be before end, got ${start} and ${end}`);
}
