import { DenseLdl } from "../../math/dense-ldl.ts";
import { freshWorkspace } from "../../math/dense-workspace.ts";
import type { Span } from "./chunks.ts";
import type { Moments } from "./estimate.ts";
import type { KFMeas } from "./measurement.ts";
import { loadNoise, loadPrior } from "./update.ts";

/** The outcome of a chi-square test. */
export interface KFChiSquare {
  readonly chi: number;
  readonly dof: number;
  readonly chiQCPass: boolean;
}

/** Pivots of a covariance below this share of their variance are rounding error. */
const RANK_TOLERANCE = 1e-14;

/** r′·R⁻¹·r over the span's rows. */
export function residualChiSquare(meas: KFMeas, residuals: readonly number[], span: Span): number {
  const space = freshWorkspace();
  return new DenseLdl(space, loadNoise(space, meas, span), RANK_TOLERANCE).quadraticForm(residuals);
}

/** dx′·P⁻¹·dx over the span's states. */
export function changeChiSquare(moments: Moments, dx: readonly number[], span: Span): number {
  const space = freshWorkspace();
  const change = dx.slice(span.begX, span.begX + span.numX);
  return new DenseLdl(space, loadPrior(space, moments, span), RANK_TOLERANCE).quadraticForm(change);
}

/**
 * The logarithm of the chance that χ² exceeds `chi`, which is the incomplete gamma function Q(dof/2, chi/2):
 * by its series below the mean and its continued fraction above (Abramowitz and Stegun 6.5.29 and 6.5.31).
 */
function logUpperTail(chi: number, dof: number): number {
  const a = dof / 2;
  const x = chi / 2;
  let logGamma = dof % 2 === 0 ? 0 : Math.log(Math.PI) / 2;
  for (let factor = a - 1; factor > 0; factor--) logGamma += Math.log(factor);
  const logFront = a * Math.log(x) - x - logGamma;
  if (x < a + 1) {
    let sum = 0;
    for (let k = 1, term = 1 / a; sum + term > sum; term *= x / (a + k++)) sum += term;
    return Math.log1p(-sum * Math.exp(logFront));
  }
  let tail = 0;
  for (let k = 100 + 4 * Math.ceil(Math.sqrt(a)); k > 0; k--) tail = (k * (a - k)) / (x - a + 2 * k + 1 + tail);
  return logFront - Math.log(x - a + 1 + tail);
}

/** Passes unless `chi` is rarer than a normal error beyond ±`sigmaThreshold`. */
export function testChiSquare(chi: number, dof: number, sigmaThreshold: number): KFChiSquare {
  if (dof < 1 || chi <= 0) return { chi, dof, chiQCPass: true };
  const limit = Math.min(sigmaThreshold ** 2, Number.MAX_VALUE);
  return { chi, dof, chiQCPass: logUpperTail(chi, dof) >= logUpperTail(limit, 1) };
}
