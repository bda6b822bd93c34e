export { PoleTideDisplacement } from "./pole-tide.ts";
export { SolidEarthTideDisplacement } from "./solid-earth-tide.ts";
export type { StationDisplacement } from "./station-displacement.ts";
