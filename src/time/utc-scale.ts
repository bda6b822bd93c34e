import { DAY, MJD_2000 } from "./date-components.ts";
import type { LeapSecondTable } from "./leap-seconds.ts";
import { checkSplit, compareSplit, type SplitSeconds, TimeOffset } from "./time-offset.ts";
import { type ClockReading, clockAt, TimeScale } from "./time-scale.ts";

/** Before 1972, TAI − UTC = offset + (MJD − reference) × rate. Rows are first MJD, offset, reference, rate (BIPM). */
const DRIFTING_UTC: readonly (readonly [number, number, number, number])[] = [
  [37_300, 1.422818, 37_300, 0.001296],
  [37_512, 1.372818, 37_300, 0.001296],
  [37_665, 1.845858, 37_665, 0.0011232],
  [38_334, 1.945858, 37_665, 0.0011232],
  [38_395, 3.24013, 38_761, 0.001296],
  [38_486, 3.34013, 38_761, 0.001296],
  [38_639, 3.44013, 38_761, 0.001296],
  [38_761, 3.54013, 38_761, 0.001296],
  [38_820, 3.64013, 38_761, 0.001296],
  [38_942, 3.74013, 38_761, 0.001296],
  [39_004, 3.84013, 38_761, 0.001296],
  [39_126, 4.31317, 39_126, 0.002592],
  [39_887, 4.21317, 39_126, 0.002592],
];

/** A stretch between two steps of the clock. */
interface Era {
  readonly firstMinute: number;
  readonly start: SplitSeconds;
  /** Clock minus TAI at the start. */
  readonly offset: TimeOffset;
  /** Seconds that TAI gains in each second of the clock. */
  readonly drift: number;
}

/** UTC, or a clock a whole number of minutes ahead of it. It equals TAI before 1961. */
export class UtcScale extends TimeScale {
  private readonly eras: Era[];

  constructor(name: string, table: LeapSecondTable, minutesAhead = 0) {
    super(name);
    const era = (mjd: number, taiMinusUtc: number, drift: number): Era => {
      const firstMinute = (mjd - MJD_2000) * 1440 + minutesAhead;
      const offset = new TimeOffset(60 * minutesAhead, -Math.round(taiMinusUtc * 1e7) * 1e8);
      return { firstMinute, start: new TimeOffset(60 * firstMinute).subtract(offset), offset, drift };
    };
    this.eras = [
      era(-1e10, 0, 0),
      ...DRIFTING_UTC.map(([mjd, offset, reference, rate]) => era(mjd, offset + (mjd - reference) * rate, rate / DAY)),
      ...table.entries.map(({ day, taiMinusUtc }) => era(day.mjd, taiMinusUtc, 0)),
    ];
  }

  offsetFromTai(date: SplitSeconds): TimeOffset {
    return offsetIn(this.eras[this.indexAt(checkSplit("date", date))], date);
  }

  /** @internal */
  override minuteDuration(minute: number): number {
    const index = this.indexOfMinute(minute);
    const next = this.eras[index + 1];
    if (next?.firstMinute !== minute + 1) return 60;
    const step = offsetIn(this.eras[index], next.start).subtract(next.offset);
    // Steps are whole numbers of microseconds; the rest is rounding of the drift.
    return 60 + Math.round(step.toNumber() * 1e6) / 1e6;
  }

  /** @internal */
  override readClock(date: SplitSeconds): ClockReading {
    const index = this.indexAt(date);
    const reading = offsetIn(this.eras[index], date).add(date);
    const lastMinute = (this.eras[index + 1]?.firstMinute ?? Number.POSITIVE_INFINITY) - 1;
    return clockAt(Math.min(Math.floor(reading.seconds / 60), lastMinute), reading);
  }

  /** @internal */
  override toInstant({ minute, second }: ClockReading): TimeOffset {
    const { firstMinute, offset, drift } = this.eras[this.indexOfMinute(minute)];
    const instant = new TimeOffset(60 * minute).add(second).subtract(offset);
    return drift === 0 ? instant : instant.add(gained(drift, new TimeOffset(60 * (minute - firstMinute)).add(second)));
  }

  // Both searches run backward, as most dates are recent.
  private indexAt(date: SplitSeconds): number {
    let index = this.eras.length - 1;
    while (index > 0 && compareSplit(date, this.eras[index].start) < 0) index--;
    return index;
  }

  private indexOfMinute(minute: number): number {
    let index = this.eras.length - 1;
    while (index > 0 && minute < this.eras[index].firstMinute) index--;
    return index;
  }
}

/** What TAI gains while the clock counts `elapsed`. */
function gained(drift: number, elapsed: TimeOffset): TimeOffset {
  return new TimeOffset(drift * elapsed.toNumber());
}

function offsetIn({ start, offset, drift }: Era, date: SplitSeconds): TimeOffset {
  if (drift === 0) return offset;
  const elapsed = new TimeOffset(date.seconds, date.femtoseconds).subtract(start);
  const guess = gained(drift / (1 + drift), elapsed);
  // Rounding as `toInstant` does keeps midnight from reading a femtosecond short, on the day before.
  return offset.subtract(gained(drift, elapsed.subtract(guess)));
}
