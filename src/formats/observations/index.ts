export { mergeObservations } from "./merge-observations.ts";
export { readObservations } from "./read-observations.ts";
export type { SatelliteObservations } from "./satellite-observations.ts";
export type { ObservationEpoch, ObservationEvent, ObservationFile, ObservationHeader } from "./types.ts";
