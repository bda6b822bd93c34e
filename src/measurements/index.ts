export { AbstractMeasurement } from "./abstract-measurement.ts";
export type { Components } from "./components.ts";
export { type AppliedEffect, EstimatedMeasurement, type MeasurementStatus } from "./estimated-measurement.ts";
export type { EstimationModifier } from "./estimation-modifier.ts";
export { GroundStation } from "./ground-station.ts";
export type { MeasurementEvaluation } from "./measurement-evaluation.ts";
export { ObservableSatellite } from "./observable-satellite.ts";
export { Position, PV } from "./types/position.ts";
