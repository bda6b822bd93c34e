export type { KFMatrixLike } from "./arguments.ts";
export type { KFCheck, KFStatistics } from "./checks.ts";
export type { KFChiSquare } from "./chi-square.ts";
export type { FilterChunk, KFRange } from "./chunks.ts";
export type { KFEstimate, KFValue } from "./estimate.ts";
export type { KFInspector, KFPosterior } from "./inspector.ts";
export { KF_KEY_TYPES, KFKey, type KFKeyLike, KFKeyMap, type KFKeyType } from "./key.ts";
export { KFState } from "./kf-state.ts";
export type { KFLeastSquaresOptions, KFLeastSquaresResult } from "./least-squares.ts";
export { KFMeas, type KFMeasMatrices, type KFResidual } from "./measurement.ts";
export { KFMeasEntry } from "./measurement-entry.ts";
export type { KFLinkTerms, KFModel } from "./model.ts";
export type {
  KFChiSquareMode,
  KFChiSquareOptions,
  KFInverter,
  KFOptions,
  KFOutputs,
  KFPostfitOptions,
  KFPrefitOptions,
  KFRtsInverter,
  KFSettings,
} from "./options.ts";
export {
  deweightMeas,
  type KFRejectCallback,
  type KFRejection,
  type RejectCallbackDetails,
  rejectMeasByState,
} from "./reject-callbacks.ts";
export { smoothStoredRecords } from "./smoother.ts";
export type { KFSmoothedEpoch } from "./smoother-record.ts";
export type { KFSmootherStore } from "./smoother-store.ts";
export type { InitialState, KFExponentialNoise } from "./state-table.ts";
export type { KFTransition } from "./transition.ts";
export type { KFUpdateOptions, KFUpdateResult } from "./update-run.ts";
