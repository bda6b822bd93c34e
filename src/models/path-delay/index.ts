export { type PathDelay, type PathDelayOptions, type PathDelays, pathDelay, pathDelays } from "./path-delay.ts";
