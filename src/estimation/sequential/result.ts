import type { Warning } from "../../errors/error.ts";
import { type ResidualStatistics, residualStatistics } from "../batch/residuals.ts";
import { SequentialEpoch } from "./epoch.ts";

export interface Solution {
  readonly filtered: readonly SequentialEpoch[];
  readonly smoothed: readonly SequentialEpoch[];
  readonly chiSquare: number;
  readonly rows: number;
  readonly iterations: number;
  readonly warnings: readonly Warning[];
}

/**
 * What a sequential estimation found. Its states, parameters and covariance are those at the last measurement.
 * Its residuals are those of every measurement, against the smoothed orbit if there is one.
 */
export class SequentialResult extends SequentialEpoch {
  /** The a-priori epoch, then one for each date that has measurements, each with the data up to its date. */
  readonly filtered: readonly SequentialEpoch[];
  /** The same epochs with all the data; the first is what batch least squares estimates. Empty if `smooth` is off. */
  readonly smoothed: readonly SequentialEpoch[];
  /** The sum of the accepted innovations' squares over their variances. */
  readonly chiSquare: number;
  readonly degreesOfFreedom: number;
  /** Near 1 when sigmas, process noise and models are right. */
  readonly reducedChiSquare: number;
  readonly byType: readonly ResidualStatistics[];
  /** For each type, one entry for each station. */
  readonly byStation: readonly ResidualStatistics[];
  /** Passes through the measurements. */
  readonly iterations: number;
  readonly warnings: readonly Warning[];

  /** @internal */
  constructor({ filtered, smoothed, chiSquare, rows, iterations, warnings }: Solution) {
    const residuals = (smoothed.length > 0 ? smoothed : filtered).flatMap((epoch) => epoch.residuals);
    super({ ...filtered[filtered.length - 1].data, residuals });
    this.filtered = filtered;
    this.smoothed = smoothed;
    this.chiSquare = chiSquare;
    this.degreesOfFreedom = rows;
    this.reducedChiSquare = chiSquare / Math.max(rows, 1);
    ({ byType: this.byType, byStation: this.byStation } = residualStatistics(residuals));
    this.iterations = iterations;
    this.warnings = warnings;
  }
}
