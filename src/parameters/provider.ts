import { describe, describeNames, invalidArgument } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import type { Field } from "../math/field.ts";
import { AbsoluteDate } from "../time/absolute-date.ts";
import type { FieldAbsoluteDate } from "../time/field-absolute-date.ts";
import type { ParameterDriver } from "./parameter-driver.ts";

/** Anything with parameter drivers. Subclasses give {@link getParametersDrivers} and inherit the rest. */
export abstract class ParameterDriversProvider {
  /** The drivers, in the order of the `parameters` arrays that this object's methods take. */
  abstract getParametersDrivers(): readonly ParameterDriver[];

  /** Current values of all the drivers. A driver has one value at all times, so `date` changes nothing. */
  getParameters(date?: AbsoluteDate): number[];
  /** The same, as constants of `field`. */
  getParameters<T>(field: Field<T>, date?: FieldAbsoluteDate<T>): T[];
  getParameters<T>(field?: Field<T> | AbsoluteDate): T[] | number[] {
    const values = this.getParametersDrivers().map((driver) => driver.getValue());
    return field === undefined || field instanceof AbsoluteDate ? values : values.map((value) => field.constant(value));
  }

  /** The same as {@link getParameters}, under its other Orekit name. */
  getParametersAllValues(): number[];
  getParametersAllValues<T>(field: Field<T>): T[];
  getParametersAllValues<T>(field?: Field<T>): T[] | number[] {
    return field === undefined ? this.getParameters() : this.getParameters(field);
  }

  /** Length of the array that {@link getParameters} gives. */
  getNbParametersDriversValue(): number {
    return this.getParametersDrivers().length;
  }

  getParameterDriver(name: string): ParameterDriver {
    const drivers = this.getParametersDrivers();
    const driver = drivers.find((candidate) => candidate.getName() === name);
    if (driver !== undefined) return driver;
    const known = describeNames(drivers.map((other) => other.getName())) || "none";
    throw new GnssKitError("UNKNOWN_PARAMETER", `no parameter is named ${describe(name)}: there are ${known}`);
  }

  isSupported(name: string): boolean {
    return this.getParametersDrivers().some((driver) => driver.getName() === name);
  }

  /** Throws `UNKNOWN_PARAMETER` unless a driver has this name. */
  complainIfNotSupported(name: string): void {
    this.getParameterDriver(name);
  }
}

/** Refuses a `parameters` array that does not hold one value for each of `count` drivers. */
export function checkParameters<T>(parameters: readonly T[], count: number): readonly T[] {
  if (parameters?.length !== count) {
    throw invalidArgument("parameters", `an array of ${count}, as getParameters() gives`, parameters);
  }
  return parameters;
}
