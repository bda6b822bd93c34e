import { DAY } from "./date-components.ts";
import { checkSplit, joinSplit, type SplitSeconds, TimeOffset } from "./time-offset.ts";

/** @internal What a clock shows. In a leap second, `second` is 60 or more. */
export interface ClockReading {
  /** Minutes since the clock showed 2000-01-01T00:00. */
  readonly minute: number;
  readonly second: TimeOffset;
}

/** A way of labelling instants. Get the usual ones from `TimeScales`. */
export abstract class TimeScale {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }

  /** This scale's reading minus TAI's, at `date` (an `AbsoluteDate`). */
  abstract offsetFromTai(date: SplitSeconds): TimeOffset;

  /** @internal Seconds in a clock minute. */
  minuteDuration(_minute: number): number {
    return 60;
  }

  /** @internal */
  readClock(date: SplitSeconds): ClockReading {
    const reading = this.offsetFromTai(date).add(date);
    return clockAt(Math.floor(reading.seconds / 60), reading);
  }

  /** @internal The instant, from 2000-01-01T00:00 TAI, at which the clock shows the reading. */
  toInstant({ minute, second }: ClockReading): TimeOffset {
    const reading = new TimeOffset(60 * minute).add(second);
    // Offsets drift by less than 10⁻⁷ s/s, so three rounds reach the femtosecond.
    let instant = reading;
    for (let round = 0; round < 3; round++) instant = reading.subtract(this.offsetFromTai(instant));
    return instant;
  }

  toString(): string {
    return this.name;
  }
}

/** @internal */
export function clockAt(minute: number, reading: SplitSeconds): ClockReading {
  return { minute, second: new TimeOffset(reading.seconds - 60 * minute, reading.femtoseconds) };
}

/** A scale a constant offset from TAI. */
export class FixedScale extends TimeScale {
  private readonly offset: TimeOffset;

  constructor(name: string, offset: TimeOffset) {
    super(name);
    this.offset = offset;
  }

  offsetFromTai(): TimeOffset {
    return this.offset;
  }

  /** @internal */
  override toInstant({ minute, second }: ClockReading): TimeOffset {
    const { seconds, femtoseconds } = this.offset;
    return new TimeOffset(60 * minute + second.seconds - seconds, second.femtoseconds - femtoseconds);
  }
}

export const TT_MINUS_TAI: TimeOffset = /* @__PURE__ */ new TimeOffset(32, 184e12);

/** Seconds of TT since J2000.0, the argument of astronomical series. A double holds it to about 0.1 µs. */
export function ttSinceJ2000(date: SplitSeconds): number {
  return joinSplit(date.seconds - DAY / 2 + TT_MINUS_TAI.seconds, date.femtoseconds + TT_MINUS_TAI.femtoseconds);
}

export const JULIAN_CENTURY: number = 36_525 * DAY;

/** Barycentric dynamical time, by the leading terms of Fairhead and Bretagnon (1990): 10 µs from 1600 to 2200. */
export class TdbScale extends TimeScale {
  offsetFromTai(date: SplitSeconds): TimeOffset {
    const t = ttSinceJ2000(checkSplit("date", date)) / JULIAN_CENTURY;
    const periodic =
      1657e-6 * Math.sin(628.3076 * t + 6.2401) +
      22e-6 * Math.sin(575.3385 * t + 4.297) +
      14e-6 * Math.sin(1256.6152 * t + 6.1969) +
      5e-6 * Math.sin(606.9777 * t + 4.0212) +
      5e-6 * Math.sin(52.9691 * t + 0.4444) +
      2e-6 * Math.sin(21.3299 * t + 5.5431) +
      10e-6 * t * Math.sin(628.3076 * t + 4.249);
    return TT_MINUS_TAI.add(new TimeOffset(periodic));
  }
}
