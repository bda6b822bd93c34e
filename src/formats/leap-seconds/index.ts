export { type LeapSecondFile, readLeapSeconds } from "./read-leap-seconds.ts";
