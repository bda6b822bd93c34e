export type { SequentialEpoch, SequentialResidual } from "./epoch.ts";
export type { SequentialOptions, SequentialProgress } from "./passes.ts";
export type { AccelerationNoise, ParameterNoise } from "./process-noise.ts";
export type { SequentialResult } from "./result.ts";
export { SequentialEstimator } from "./sequential-estimator.ts";
