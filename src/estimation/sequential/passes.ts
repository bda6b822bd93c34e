import {
  checkFlag,
  checkFunction,
  checkInteger,
  checkOptions,
  checkPositive,
  invalidArgument,
} from "../../errors/checks.ts";
import type { Warning } from "../../errors/error.ts";
import type { AbstractMeasurement } from "../../measurements/abstract-measurement.ts";
import type { SequentialEpoch } from "./epoch.ts";
import type { OrbitModel } from "./orbit-model.ts";
import { FilterPass } from "./pass.ts";
import type { Solution } from "./result.ts";

/** Where a sequential estimation stands after an update. */
export interface SequentialProgress {
  /** The pass, from 1. */
  readonly iteration: number;
  readonly epoch: SequentialEpoch;
}

/** Settings of a `SequentialEstimator`. */
export interface SequentialOptions {
  /** Rejects a measurement whose innovation exceeds this many times √(H·P·H′ + R). Default: no gate. */
  readonly outlierThreshold?: number;
  /** Default: true. */
  readonly smooth?: boolean;
  /**
   * Passes after the first are linearised on the smoothed orbit, which undoes the errors that a poor start or a loose
   * prior leaves in an extended Kalman filter. Default: 10, or 1 without smoothing.
   */
  readonly maxIterations?: number;
  /** Passes stop once no smoothed value moves by more than this many of its sigmas. Default: 0.001. */
  readonly threshold?: number;
  /** Called after each update. Throw from it to abandon the estimation. */
  readonly onProgress?: (progress: SequentialProgress) => void;
}

export function resolveSequentialOptions(options: SequentialOptions): Required<SequentialOptions> {
  checkOptions(options, ["outlierThreshold", "smooth", "maxIterations", "threshold", "onProgress"]);
  const { outlierThreshold, smooth = true, threshold = 1e-3, onProgress = (): void => {} } = options;
  const { maxIterations = smooth ? 10 : 1 } = options;
  checkFunction("onProgress", onProgress);
  if (checkInteger("maxIterations", maxIterations, 1) > 1 && smooth === false) {
    throw invalidArgument("maxIterations", "1 when smooth is false", maxIterations);
  }
  return {
    outlierThreshold:
      outlierThreshold === undefined ? Number.POSITIVE_INFINITY : checkPositive("outlierThreshold", outlierThreshold),
    smooth: checkFlag("smooth", smooth),
    maxIterations,
    threshold: checkPositive("threshold", threshold),
    onProgress,
  };
}

/** The enabled measurements in time order, those of one date together. */
export function groupByDate(measurements: Iterable<AbstractMeasurement>): AbstractMeasurement[][] {
  const groups: AbstractMeasurement[][] = [];
  const enabled = [...measurements].filter((measurement) => measurement.isEnabled());
  for (const measurement of enabled.sort((a, b) => a.getDate().compareTo(b.getDate()))) {
    const last = groups.at(-1);
    if (last?.[0].getDate().equals(measurement.getDate())) last.push(measurement);
    else groups.push([measurement]);
  }
  return groups;
}

/** Sigmas. A change below this that has stopped shrinking is the integrator's own error, which no pass removes. */
const NOISE_FLOOR = 0.1;

/** In sigmas. */
function largestChange(before: readonly SequentialEpoch[], after: readonly SequentialEpoch[]): number {
  let largest = 0;
  for (const [k, { parameters }] of after.entries()) {
    for (const [j, { value, sigma }] of parameters.entries()) {
      if (sigma > 0) largest = Math.max(largest, Math.abs(value - before[k].parameters[j].value) / sigma);
    }
  }
  return largest;
}

/** A filter that has lost the orbit rejects all that follows, and would otherwise look as if it had succeeded. */
function divergenceWarnings(filtered: readonly SequentialEpoch[]): Warning[] {
  const residuals = filtered.flatMap((epoch) => epoch.residuals);
  const rejected = residuals.filter(({ status }) => status === "rejected").length;
  const trailing = residuals.length - 1 - residuals.findLastIndex(({ status }) => status !== "rejected");
  if (2 * rejected <= residuals.length && trailing < 10) return [];
  const message =
    `${rejected} of ${residuals.length} measurements were rejected, the last ${trailing} in a row: ` +
    "the a-priori sigmas or the process noise may be too small";
  return [{ code: "MANY_REJECTED", message }];
}

/** Filters and smooths, again and again if asked: each further pass is a Gauss-Newton step on the whole arc. */
export function runPasses(
  model: OrbitModel,
  groups: readonly AbstractMeasurement[][],
  options: Required<SequentialOptions>,
): Solution {
  const { outlierThreshold, smooth, maxIterations, threshold, onProgress } = options;
  let previous: SequentialEpoch[] | undefined;
  let previousChange = Number.POSITIVE_INFINITY;
  for (let iteration = 1; ; iteration++) {
    const pass = new FilterPass(model, outlierThreshold, smooth);
    const filtered = [pass.current];
    for (const [k, group] of groups.entries()) {
      const epoch = pass.step(group, previous?.[k].data, previous?.[k + 1].data);
      filtered.push(epoch);
      onProgress({ iteration, epoch });
    }
    const smoothed = smooth ? pass.smooth() : [];
    const change = previous === undefined ? Number.POSITIVE_INFINITY : largestChange(previous, smoothed);
    const settled = change <= threshold || (change < NOISE_FLOOR && change > previousChange / 2);
    [previous, previousChange] = [smoothed, change];
    if (!settled && iteration < maxIterations) continue;
    const warnings = divergenceWarnings(filtered);
    if (!settled && iteration > 1) {
      const message = `the smoothed orbit still moved by ${change.toPrecision(2)} sigma in pass ${iteration}, the last allowed`;
      warnings.push({ code: "NO_CONVERGENCE", message });
    }
    return { filtered, smoothed, chiSquare: pass.chiSquare, rows: pass.rows, iterations: iteration, warnings };
  }
}
