import type { Span } from "./chunks.ts";
import type { Moments } from "./estimate.ts";
import type { KFKey } from "./key.ts";
import type { KFMeas } from "./measurement.ts";
import type { KFPostfitOptions, KFPrefitOptions } from "./options.ts";
import type { Correction, UpdateSolver } from "./update.ts";

/** The sum and the mean of a check's measurement ratios. */
export interface KFStatistics {
  readonly sumOfSquares: number;
  readonly averageRatio: number;
}

/** One pass of a check. A ratio is a squared error over its variance. */
export interface KFCheck {
  readonly statistics: KFStatistics;
  /** For each measurement of the range. */
  readonly measRatios: readonly number[];
  /** For each state of the range, ONE left out. */
  readonly stateRatios: readonly number[];
  /** The worst state, if it exceeds its threshold and every measurement. */
  readonly kfKey: KFKey | undefined;
  /** The worst measurement if it exceeds its threshold, or else −1. */
  readonly measIndex: number;
}

/** The place of the largest ratio, or −1 if none is above 0. Ratios that are not finite become 0. */
function worst(ratios: number[]): number {
  let place = -1;
  let largest = 0;
  for (let i = 0; i < ratios.length; i++) {
    if (!Number.isFinite(ratios[i])) ratios[i] = 0;
    if (ratios[i] > largest) {
      largest = ratios[i];
      place = i;
    }
  }
  return place;
}

/** Rounding must not decide between a state and the one measurement that sees it, whose w-tests are equal. */
const TIE = 1 + 1e-9;

function judge(
  meas: KFMeas,
  span: Span,
  measRatios: number[],
  stateRatios: number[],
  options: KFPostfitOptions,
): KFCheck {
  const row = worst(measRatios);
  const column = worst(stateRatios);
  const measRatio = row < 0 ? 0 : measRatios[row];
  const badState = column >= 0 && stateRatios[column] > Math.max(options.stateSigmaThreshold ** 2, TIE * measRatio);
  let sumOfSquares = 0;
  for (const ratio of measRatios) sumOfSquares += ratio;
  return {
    statistics: { sumOfSquares, averageRatio: sumOfSquares / Math.max(span.numH, 1) },
    measRatios,
    stateRatios,
    kfKey: badState ? meas.layout.keys[span.begX + column] : undefined,
    measIndex: measRatio > options.measSigmaThreshold ** 2 ? span.begH + row : -1,
  };
}

/** Innovations against H·P·H′ + R, or the w-test if the options choose it. */
export function prefitCheck(solver: UpdateSolver, meas: KFMeas, span: Span, options: KFPrefitOptions): KFCheck {
  if (options.omegaTest && !options.sigmaCheck) return judge(meas, span, ...solver.omegaRatios(), options);
  const ratios = solver.innovations.map((value, i) => (value * value) / solver.innovationVariance(i));
  return judge(meas, span, ratios, new Array(span.numX).fill(0), options);
}

/** Residuals against R, and the change of state against the prior P. */
export function postfitCheck(
  moments: Moments,
  meas: KFMeas,
  span: Span,
  { dx, residuals }: Correction,
  options: KFPostfitOptions,
): KFCheck {
  const measRatios = residuals.map((value, i) => (value * value) / meas.variances[span.begH + i]);
  const stateRatios: number[] = [];
  for (let j = span.begX; j < span.begX + span.numX; j++) {
    stateRatios.push(dx[j] === 0 ? 0 : (dx[j] * dx[j]) / moments.variance(j));
  }
  return judge(meas, span, measRatios, stateRatios, options);
}
