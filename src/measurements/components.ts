import { checkFinite, invalidArgument } from "../errors/checks.ts";

/** One number for each component of a measurement; a scalar measurement takes a bare number too. */
export type Components = number | readonly number[];

/** A checked copy of `values`, with `dimension` components. */
export function toComponents(
  name: string,
  values: Components,
  dimension: number,
  check: (name: string, value: number) => number = checkFinite,
): number[] {
  if (typeof values === "number" && dimension === 1) return [check(name, values)];
  if (typeof values !== "object" || values?.length !== dimension) {
    throw invalidArgument(name, dimension === 1 ? "one number" : `an array of ${dimension} numbers`, values);
  }
  const copy: number[] = [];
  for (let i = 0; i < dimension; i++) copy.push(check(name, values[i]));
  return copy;
}

/** As {@link toComponents}, but one number stands for all the components. */
export function spreadComponents(
  name: string,
  values: Components,
  dimension: number,
  check: (name: string, value: number) => number,
): number[] {
  if (typeof values !== "number") return toComponents(name, values, dimension, check);
  const copy = [check(name, values)];
  while (copy.length < dimension) copy.push(values);
  return copy;
}
