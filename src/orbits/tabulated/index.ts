export { TabulatedClock, type TabulatedClockOptions } from "./tabulated-clock.ts";
export { type EphemerisSample, TabulatedEphemeris, type TabulatedEphemerisOptions } from "./tabulated-ephemeris.ts";
export type { TableArc, TableOptions } from "./timeline.ts";
