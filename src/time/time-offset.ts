import { invalidArgument } from "../errors/checks.ts";

/** Femtoseconds in a second. Twice this is still an exact integer in a double. */
export const FEMTO = 1e15;
/** Largest count of seconds, about 140 million years: sums of two stay exact. */
export const MAX_SECONDS: number = 2 ** 52;

/** Whole seconds, and whole femtoseconds from 0 to 10¹⁵ − 1 added to them. */
export interface SplitSeconds {
  readonly seconds: number;
  readonly femtoseconds: number;
}

/** An exact, immutable duration. */
export class TimeOffset implements SplitSeconds {
  static readonly ZERO: TimeOffset = new TimeOffset(0);

  /** Whole seconds, rounded down: −0.25 s is −1 s and 0.75 s. */
  readonly seconds: number;
  readonly femtoseconds: number;

  /** The sum of `seconds` and `femtoseconds`, to the nearest femtosecond. Either may be negative or fractional. */
  constructor(seconds: number, femtoseconds = 0) {
    if (!(typeof seconds === "number" && Math.abs(seconds) <= MAX_SECONDS)) {
      throw invalidArgument("seconds", "a finite number within ±2^52", seconds);
    }
    if (!(typeof femtoseconds === "number" && Math.abs(femtoseconds) <= 1e30)) {
      throw invalidArgument("femtoseconds", "a finite number within ±10^30", femtoseconds);
    }
    const whole = Math.floor(seconds);
    const rest = Math.round((seconds - whole) * FEMTO + femtoseconds);
    // Past 2^53 a product is rounded, but a remainder is exact.
    const part = Math.abs(rest) < 2 ** 53 ? rest - Math.floor(rest / FEMTO) * FEMTO : ((rest % FEMTO) + FEMTO) % FEMTO;
    // Adding 0 turns −0 into 0, so that equal durations have equal fields.
    this.seconds = whole + Math.round((rest - part) / FEMTO) + 0;
    this.femtoseconds = part + 0;
  }

  /** Reads a decimal number of seconds such as `604799.999999999999`, with no loss to a double. */
  static parse(text: string): TimeOffset {
    const match = typeof text === "string" ? /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(text) : null;
    if (match === null) throw invalidArgument("a duration", "a decimal number of seconds", text);
    // Digits past the femtosecond are cut, so that 59.999… never becomes 60.
    const size = new TimeOffset(Number(match[2]), Number((match[3] ?? "").slice(0, 15).padEnd(15, "0")));
    return match[1] === "-" ? size.negate() : size;
  }

  add(other: SplitSeconds): TimeOffset {
    checkSplit("other", other);
    return new TimeOffset(this.seconds + other.seconds, this.femtoseconds + other.femtoseconds);
  }

  subtract(other: SplitSeconds): TimeOffset {
    checkSplit("other", other);
    return new TimeOffset(this.seconds - other.seconds, this.femtoseconds - other.femtoseconds);
  }

  negate(): TimeOffset {
    return new TimeOffset(-this.seconds, -this.femtoseconds);
  }

  /** −1, 0 or 1 as this duration is less than, equal to or more than `other`. */
  compareTo(other: TimeOffset): number {
    return compareSplit(this, checkSplit("other", other));
  }

  equals(other: TimeOffset): boolean {
    return this.compareTo(other) === 0;
  }

  /** Seconds, rounded to a double. */
  toNumber(): number {
    return joinSplit(this.seconds, this.femtoseconds);
  }

  /** Exact decimal seconds, as {@link TimeOffset.parse} reads them. */
  toString(): string {
    if (this.seconds < 0) return `-${this.negate()}`;
    return `${this.seconds}.${String(this.femtoseconds).padStart(15, "0")}`.replace(/\.?0*$/, "");
  }

  toJSON(): string {
    return this.toString();
  }
}

export function checkSplit(name: string, value: SplitSeconds): SplitSeconds {
  if (typeof value?.seconds === "number" && !Number.isNaN(value.seconds) && Number.isFinite(value.femtoseconds)) {
    return value;
  }
  throw invalidArgument(name, "a TimeOffset or an AbsoluteDate", value);
}

export function compareSplit(a: SplitSeconds, b: SplitSeconds): number {
  if (a.seconds !== b.seconds) return a.seconds < b.seconds ? -1 : 1;
  return Math.sign(a.femtoseconds - b.femtoseconds);
}

/** Seconds as one double. Parts of opposite sign are aligned first, so that a tiny sum keeps every digit. */
export function joinSplit(seconds: number, femtoseconds: number): number {
  if (seconds < 0 && femtoseconds > 0) return seconds + 1 + (femtoseconds - FEMTO) / FEMTO;
  if (seconds > 0 && femtoseconds < 0) return seconds - 1 + (femtoseconds + FEMTO) / FEMTO;
  return seconds + femtoseconds / FEMTO;
}

export function toOffset(duration: number | TimeOffset): TimeOffset {
  return duration instanceof TimeOffset ? duration : new TimeOffset(duration);
}
