export { mergeClocks } from "./merge-clocks.ts";
export { readClock } from "./read-clock.ts";
export type { ClockFile, ClockReadOptions } from "./types.ts";
