import { invalidArgument } from "../../errors/checks.ts";
import { TabulatedClock } from "../../orbits/tabulated/tabulated-clock.ts";
import { AbsoluteDate } from "../../time/absolute-date.ts";

/** The items in order of date, keeping for each date the one that `choose` picks: by default, the later in the list. */
export function inDateOrder<T>(
  items: readonly T[],
  dateOf: (item: T) => AbsoluteDate,
  choose: (earlier: T, later: T) => T = (_, later) => later,
): T[] {
  const ordered: T[] = [];
  for (const item of items.toSorted((a, b) => dateOf(a).compareTo(dateOf(b)))) {
    const last = ordered.length - 1;
    if (last >= 0 && dateOf(ordered[last]).equals(dateOf(item))) ordered[last] = choose(ordered[last], item);
    else ordered.push(item);
  }
  return ordered;
}

/** Files by their first epoch, so that a merge does not depend on the order in which days were given. */
export function byFirstEpoch<F extends { readonly epochs: readonly AbsoluteDate[] }>(
  files: readonly F[],
  reader: string,
): F[] {
  if (!Array.isArray(files) || files.length === 0 || !files.every((file) => Array.isArray(file?.epochs))) {
    throw invalidArgument("files", `an array of one or more results of ${reader}`, files);
  }
  const start = (file: F): AbsoluteDate => file.epochs[0] ?? AbsoluteDate.FUTURE_INFINITY;
  return files.toSorted((a, b) => start(a).compareTo(start(b)));
}

/** The values of several maps, gathered under each key, with the keys in order. */
export function gather<V>(maps: readonly ReadonlyMap<string, V>[]): [key: string, values: V[]][] {
  const keys = [...new Set(maps.flatMap((map) => [...map.keys()]))].sort();
  return keys.map((key) => [key, maps.flatMap((map) => map.get(key) ?? [])]);
}

/** A clock from samples in any order. Of two at one date, the later in the list is kept. */
export function clockFromSamples(
  dates: readonly AbsoluteDate[],
  offsets: readonly number[],
  options: ConstructorParameters<typeof TabulatedClock>[2],
): TabulatedClock {
  if (dates.every((date, i) => i === 0 || date.isAfter(dates[i - 1])))
    return new TabulatedClock(dates, offsets, options);
  const order = inDateOrder([...dates.keys()], (i) => dates[i]);
  return new TabulatedClock(
    order.map((i) => dates[i]),
    order.map((i) => offsets[i]),
    options,
  );
}

/** One clock from several tables of it. A step is a gap only if it would be one in each. */
export function joinClocks(clocks: readonly TabulatedClock[], name: string): TabulatedClock {
  if (clocks.length === 1) return clocks[0];
  const maxGap = clocks.reduce((longest, clock) => Math.max(longest, clock.maxGap), 0) || undefined;
  const dates = clocks.flatMap((clock) => clock.dates);
  const offsets = clocks.flatMap((clock) => Array.from(clock.offsets));
  return clockFromSamples(dates, offsets, { name, maxGap, jumps: clocks.flatMap((clock) => clock.jumps) });
}
