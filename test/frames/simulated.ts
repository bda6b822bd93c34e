import { DataContext, EarthOrientation } from "gnsskit/frames";

export const ARCSECOND = Math.PI / 648_000;

/** Simulated daily entries from `first` on; `valuesAt(day)` replaces any of the zeros. */
export const simulatedEntries = (first, count, valuesAt = (_day) => ({})) =>
  Array.from({ length: count }, (_, day) => ({ mjd: first + day, x: 0, y: 0, ut1MinusUtc: 0, ...valuesAt(day) }));

/** A context for 2020-06-20 to 2020-06-29 whose simulated parameters all vary, faster than the real ones. */
export const movingContext = (options = {}) =>
  new DataContext({
    earthOrientation: new EarthOrientation(
      simulatedEntries(59_020, 10, (day) => ({
        x: (0.15 + 0.02 * day) * ARCSECOND,
        y: (0.43 - 0.003 * day * day) * ARCSECOND,
        ut1MinusUtc: -0.24 - 0.003 * day,
        dX: 0.004 * day * ARCSECOND,
        dY: -0.003 * day * ARCSECOND,
      })),
    ),
    ...options,
  });
