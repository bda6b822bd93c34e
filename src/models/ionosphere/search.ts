import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { compareSplit, type SplitSeconds } from "../../time/time-offset.ts";

/** The place of the last of `items`, which are in time order, that is not after `date`; −1 if all are. */
export function lastAtOrBefore(items: readonly { readonly date: AbsoluteDate }[], date: SplitSeconds): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compareSplit(items[middle].date, date) <= 0) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
