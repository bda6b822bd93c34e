export { precisePointPosition, solvePosition } from "./precise-point.ts";
export { type PositioningReadOptions, readPositioningFiles } from "./read-files.ts";
export { singlePointPosition } from "./single-point.ts";
export type {
  PositionEpoch,
  PositionEstimate,
  PositioningData,
  PositioningMethod,
  PositioningOptions,
  PositioningProgress,
  PositioningResult,
  ResidualSummary,
  SatelliteResidual,
  TroposphereEstimate,
} from "./types.ts";
