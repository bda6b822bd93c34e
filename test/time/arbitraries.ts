import fc from "fast-check";
import { AbsoluteDate, TimeOffset } from "gnsskit/time";

export const SEEDED = { seed: 20200625, numRuns: 300 };
const YEAR = 31_557_600;

export const femtoseconds = fc.oneof(fc.constantFrom(0, 1, 1e15 - 1), fc.integer({ min: 0, max: 1e15 - 1 }));

/** Dates between two years, to the femtosecond. */
export const datesBetween = (first, last) =>
  fc
    .record({ seconds: fc.integer({ min: (first - 2000) * YEAR, max: (last - 2000) * YEAR }), femtoseconds })
    .map((split) => AbsoluteDate.fromSplit(split));

export const offsets = fc
  .tuple(fc.oneof(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -1e4 * YEAR, max: 1e4 * YEAR })), femtoseconds)
  .map(([seconds, rest]) => new TimeOffset(seconds, rest));
