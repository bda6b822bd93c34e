import { checkInteger, checkPositive } from "../../errors/checks.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { EstimatedMeasurement } from "../estimated-measurement.ts";
import type { EstimationModifier } from "../estimation-modifier.ts";

/** Rejects a measurement when a component of its residual exceeds `maxSigma` times the measurement's own sigma. */
export class OutlierFilter implements EstimationModifier {
  private readonly warmup: number;
  private readonly maxSigma: number;

  /** Nothing is rejected in the first `warmup` iterations, which should bring the fit near its solution. */
  constructor(warmup: number, maxSigma: number) {
    this.warmup = checkInteger("warmup", warmup, 0);
    this.maxSigma = checkPositive("maxSigma", maxSigma);
  }

  getEffectName(): string {
    return "outlier filter";
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return [];
  }

  getWarmup(): number {
    return this.warmup;
  }

  getMaxSigma(): number {
    return this.maxSigma;
  }

  rejects(estimated: EstimatedMeasurement, _variances?: readonly number[]): boolean {
    return this.exceeds(estimated, estimated.getObservedMeasurement().getTheoreticalStandardDeviation());
  }

  /** Components with no weight are not tested. */
  protected exceeds(estimated: EstimatedMeasurement, sigmas: readonly number[]): boolean {
    if (this.warmup > 0 && estimated.getIteration() <= this.warmup) return false;
    const weights = estimated.getObservedMeasurement().getBaseWeight();
    return estimated.getResidual().some((value, i) => weights[i] > 0 && Math.abs(value) > this.maxSigma * sigmas[i]);
  }
}

/**
 * Rejects on √(HPH′ + R), the sigma that an estimator expects of the residual, and accepts everything without one.
 * A batch estimator scales that up to the residuals it finds, so that gross errors do not take good data with them.
 */
export class DynamicOutlierFilter extends OutlierFilter {
  override getEffectName(): string {
    return "dynamic outlier filter";
  }

  override rejects(estimated: EstimatedMeasurement, variances?: readonly number[]): boolean {
    return variances !== undefined && this.exceeds(estimated, variances.map(Math.sqrt));
  }
}
