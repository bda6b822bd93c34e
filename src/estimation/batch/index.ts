export { BatchLSEstimator } from "./batch-ls-estimator.ts";
export type { EstimatedParameter } from "./parameters.ts";
export type { StateUncertainty } from "./priors.ts";
export type { MeasurementResidual, ResidualStatistics } from "./residuals.ts";
export type { BatchLSResult } from "./result.ts";
export type { BatchLSOptions, BatchLSProgress } from "./search.ts";
