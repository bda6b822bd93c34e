import { invalidArgument } from "../errors/checks.ts";
import { type Field, isReal } from "../math/field.ts";
import { AbsoluteDate, checkDate, checkFiniteDate } from "./absolute-date.ts";
import { TimeOffset } from "./time-offset.ts";

/** A date over a {@link Field}: an exact instant, and how it depends on the field's variables. */
export class FieldAbsoluteDate<T> {
  readonly field: Field<T>;
  /** Seconds added to the instant. Its value is zero; it is undefined for a constant date. */
  readonly variation: T | undefined;
  /** Whole seconds of the plain date since 2000-01-01T00:00:00 TAI. */
  readonly seconds: number;
  readonly femtoseconds: number;

  /** `date`, or `shift` seconds after it. */
  constructor(field: Field<T>, date: AbsoluteDate, shift?: T) {
    if (typeof field?.constant !== "function") throw invalidArgument("field", "a Field", field);
    checkDate("date", date);
    const plain = shift === undefined ? date : date.shiftedBy(field.value(shift));
    this.field = field;
    this.variation = shift === undefined ? undefined : field.offset(shift, -field.value(shift));
    this.seconds = plain.seconds;
    this.femtoseconds = plain.femtoseconds;
  }

  /** The plain date. */
  toAbsoluteDate(): AbsoluteDate {
    return AbsoluteDate.fromSplit(this);
  }

  shiftedBy(duration: T | TimeOffset): FieldAbsoluteDate<T> {
    if (duration instanceof TimeOffset) {
      return new FieldAbsoluteDate(this.field, this.toAbsoluteDate().shiftedBy(duration), this.variation);
    }
    const shift = this.variation === undefined ? duration : this.field.add(this.variation, duration);
    return new FieldAbsoluteDate(this.field, this.toAbsoluteDate(), shift);
  }

  /** SI seconds from `other` to this date. */
  durationFrom(other: AbsoluteDate): T {
    const plain = this.toAbsoluteDate().durationFrom(other);
    return this.variation === undefined ? this.field.constant(plain) : this.field.offset(this.variation, plain);
  }
}

/** SI seconds from `start` to `end`. */
export function fieldDuration<T>(end: FieldAbsoluteDate<T>, start: FieldAbsoluteDate<T>): T {
  const duration = end.durationFrom(start.toAbsoluteDate());
  return start.variation === undefined ? duration : end.field.sub(duration, start.variation);
}

/** A constant date of `field`: the date itself when the field is that of plain numbers. */
export function dateOf<T>(field: Field<T>, date: AbsoluteDate): FieldAbsoluteDate<T> {
  return isReal(field) ? (date as unknown as FieldAbsoluteDate<T>) : new FieldAbsoluteDate(field, date);
}

/** The finite plain date of a plain or field date, or an error. */
export function plainDate<T>(name: string, date: FieldAbsoluteDate<T>): AbsoluteDate {
  if (!(date instanceof AbsoluteDate || date instanceof FieldAbsoluteDate)) {
    throw invalidArgument(name, "an AbsoluteDate", date);
  }
  return checkFiniteDate(name, date.toAbsoluteDate());
}
