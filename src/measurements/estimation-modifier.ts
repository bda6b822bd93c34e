import type { ParameterDriver } from "../parameters/parameter-driver.ts";
import type { AbstractMeasurement } from "./abstract-measurement.ts";
import type { EstimatedMeasurement } from "./estimated-measurement.ts";
import type { MeasurementEvaluation } from "./measurement-evaluation.ts";

/** An effect added to a measurement's theoretical value, or a test of it. Give `modify`, `fieldCorrection` or `rejects`. */
export interface EstimationModifier {
  /** They become drivers of each measurement that has this modifier. */
  getParametersDrivers(): readonly ParameterDriver[];

  /** Default: the name of the class. */
  getEffectName?(): string;

  /**
   * Changes the estimate in plain numbers, usually with `addCorrection`. Derivatives that it does not set come from
   * finite differences, so it is called several times for one estimate and should keep no state.
   */
  modify?(estimated: EstimatedMeasurement): void;

  /** What to add to each component, over any field: exact derivatives in one call. It is preferred to `modify`. */
  fieldCorrection?<T>(evaluation: MeasurementEvaluation<T>): readonly T[];

  /**
   * Whether the finished estimate is an outlier. Estimators that have a covariance call it again with the variance
   * they expect of each component of the residual.
   */
  rejects?(estimated: EstimatedMeasurement, variances?: readonly number[]): boolean;

  /** The number of first iterations in which `rejects` accepts everything. A batch estimator goes on past them. */
  getWarmup?(): number;

  /** Throws if the modifier makes no sense for `measurement`. Called by `addModifier`. */
  checkApplicable?(measurement: AbstractMeasurement): void;
}

export function effectName(modifier: EstimationModifier): string {
  const className = modifier.constructor?.name;
  return modifier.getEffectName?.() ?? (className && className !== "Object" ? className : "modifier");
}
