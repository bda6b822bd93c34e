export { relativisticClockOffset, shapiroDelay } from "./relativity.ts";
