import type { AbsoluteDate } from "./absolute-date.ts";

/** A span as messages show it: in GPS time, to the second. */
export function spanText(start: AbsoluteDate | undefined, end: AbsoluteDate | undefined): string {
  return start && end ? `${start.format("GPS", 0)} to ${end.toString("GPS", 0)}` : "no dates";
}
