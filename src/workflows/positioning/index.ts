export { precisePointPosition, solvePosition } from "./precise-point.ts";
export { type PositioningFile, type PositioningReadOptions, readPositioningFiles } from "./read-files.ts";
export { singlePointPosition } from "./single-point.ts";
export type {
  PositionEpoch,
  PositionEstimate,
  PositioningData,
  PositioningMethod,
  PositioningOptions,
  PositioningResult,
  ResidualSummary,
  SatelliteResidual,
  TroposphereEstimate,
} from "./types.ts";
