import { inverse } from "ml-matrix";
import { GnssKitError } from "../../errors/error.ts";
import { DenseLdl } from "../../math/dense-ldl.ts";
import { type Block, type DenseWorkspace, freshWorkspace } from "../../math/dense-workspace.ts";
import { toMatrix, zeros } from "./arguments.ts";
import type { Span } from "./chunks.ts";
import type { Moments } from "./estimate.ts";
import type { KFMeas } from "./measurement.ts";
import type { KFInverter, KFSettings } from "./options.ts";

/** What one element of a sparse H costs, in multiply-adds of the blocked product: its overhead, and a row of P. */
const sparseCost = (states: number): number => 200 + 3 * states;
/** A variance that shrinks by more than this keeps under six digits in P − K·H·P, so Joseph's form takes over. */
const CANCELLATION = 1e-10;

/** The change of state, with zeros outside the span, and the span's post-fit residuals. */
export interface Correction {
  readonly dx: number[];
  readonly residuals: number[];
}

/** The span's part of R. */
export function loadNoise(space: DenseWorkspace, meas: KFMeas, { begH, numH }: Span): Block {
  if (meas.covariance) return space.load(meas.covariance, begH * (meas.length + 1), meas.length, numH, numH);
  const R = space.zeros(numH, numH);
  for (let i = 0; i < numH; i++) space.heap[R.at + i * (R.stride + 1)] = meas.variances[begH + i];
  return R;
}

/** The span's part of P. */
export function loadPrior(space: DenseWorkspace, { P, layout }: Moments, { begX, numX }: Span): Block {
  return space.load(P, begX * (layout.size + 1), layout.size, numX, numX);
}

/** V − H·dx over the span, where `dx` is zero outside it. */
export function postfitResiduals(meas: KFMeas, dx: readonly number[], { begH, numH }: Span): number[] {
  const residuals: number[] = [];
  for (let i = begH; i < begH + numH; i++) residuals.push(meas.innovations[i] - meas.design.rowTimes(i, dx));
  return residuals;
}

/**
 * The algebra of one update, in stages, so that checks and the update share H·P and the factors of S = H·P·H′ + R.
 * It lives in the shared workspace: make a new one after user code or other algebra has run.
 */
export class UpdateSolver {
  readonly innovations: readonly number[];
  private readonly moments: Moments;
  private readonly meas: KFMeas;
  private readonly span: Span;
  private readonly inverter: KFInverter;
  private readonly space: DenseWorkspace = freshWorkspace();
  private readonly prior: Block;
  /** H·P. */
  private readonly cross: Block;
  /** Upper triangle. */
  private readonly S: Block;
  private factors: DenseLdl | undefined = undefined;
  private explicitInverse: Block | undefined = undefined;

  constructor(moments: Moments, meas: KFMeas, span: Span, inverter: KFInverter) {
    const { space } = this;
    const { begH, numH, numX } = span;
    this.moments = moments;
    this.meas = meas;
    this.span = span;
    this.inverter = inverter;
    this.innovations = meas.innovations.slice(begH, begH + numH);
    this.checkInputs();
    this.prior = loadPrior(space, moments, span);
    this.cross = space.zeros(numH, numX);
    this.S = loadNoise(space, meas, span);
    const elements = meas.design.starts[begH + numH] - meas.design.starts[begH];
    if (elements * sparseCost(numX) > numH * numX * numX) {
      const transposed = this.loadDesign(true);
      space.addTransposedProduct(this.cross, transposed, this.prior);
      space.addProduct(this.S, this.cross, transposed, true);
    } else {
      this.multiplySparse();
    }
  }

  /** Sii, for the span's row i. */
  innovationVariance(row: number): number {
    return this.space.heap[this.S.at + row * (this.S.stride + 1)];
  }

  /** V′·S⁻¹·V. */
  innovationChiSquare(): number {
    return this.factorise().quadraticForm(this.innovations);
  }

  /** Squares of the w-test statistics for a fault in each measurement and in each state. */
  omegaRatios(): [measurements: number[], states: number[]] {
    const { space } = this;
    const factors = this.factorise();
    const weighted = factors.solveVector(this.innovations);
    const H = this.loadDesign(false);
    const projected = space.transposedTimes(H, weighted);
    return [
      factors.quadraticDiagonal(space.identity(this.span.numH)).map((variance, i) => weighted[i] ** 2 / variance),
      factors.quadraticDiagonal(H).map((variance, j) => projected[j] ** 2 / variance),
    ];
  }

  correction({ advancedPostfits }: KFSettings): Correction {
    const { space, span, meas, moments } = this;
    const factors = this.factorise();
    const weighted =
      this.explicitInverse === undefined
        ? factors.solveVector(this.innovations)
        : space.transposedTimes(this.explicitInverse, this.innovations);
    const change = space.transposedTimes(this.cross, weighted);
    const dx = zeros(moments.layout.size);
    for (let j = 0; j < span.numX; j++) {
      if (!Number.isFinite(change[j] + moments.x[span.begX + j])) throw this.failure(`${this.stateName(j)} overflows`);
      dx[span.begX + j] = change[j];
    }
    const residuals = advancedPostfits
      ? space.transposedTimes(loadNoise(space, meas, span), weighted)
      : postfitResiduals(meas, dx, span);
    return { dx, residuals };
  }

  /** Writes the span's block of the posterior covariance into a matrix laid out like P. */
  writePosterior({ josephStabilisation }: KFSettings, target: Float64Array): void {
    const { size } = this.moments.layout;
    let posterior = josephStabilisation ? undefined : this.standardForm();
    if (posterior === undefined || !this.keepsDigits(posterior)) posterior = this.josephForm();
    this.space.storeSymmetric(posterior, target, this.span.begX * (size + 1), size);
  }

  /** P − W′·D⁻¹·W with W = L⁻¹·H·P: half the work of forming the gain, and symmetric by construction. */
  private standardForm(): Block {
    const { space } = this;
    const factors = this.factorise();
    const posterior = space.copy(this.prior);
    if (this.explicitInverse !== undefined) {
      space.addTransposedProduct(posterior, this.negatedGain(), this.cross);
      space.symmetrise(posterior);
      return posterior;
    }
    let whitened = factors.forward(this.cross);
    const cholesky = this.inverter === "LLT";
    if (cholesky) whitened = space.scaledRows(whitened, factors.inversePivots.map(Math.sqrt));
    const weights = factors.inversePivots.map((weight) => (cholesky ? -1 : -weight));
    space.addTransposedProduct(posterior, space.scaledRows(whitened, weights), whitened, true);
    return posterior;
  }

  /** (I − K·H)·P·(I − K·H)′ + K·R·K′, arranged as T − (T·H′ − K·R)·K′ with T = P − K·H·P. */
  private josephForm(): Block {
    const { space, span } = this;
    const gain = this.negatedGain();
    const posterior = space.copy(this.prior);
    space.addTransposedProduct(posterior, gain, this.cross);
    const defect = space.zeros(span.numX, span.numH);
    space.addProduct(defect, posterior, this.loadDesign(true));
    space.addTransposedProduct(defect, gain, loadNoise(space, this.meas, span));
    space.addProduct(posterior, defect, gain);
    space.symmetrise(posterior);
    this.settleExactStates(posterior);
    return posterior;
  }

  /** −K′. */
  private negatedGain(): Block {
    const { space, cross } = this;
    const factors = this.factorise();
    const negated = space.scaledRows(cross, new Array(cross.rows).fill(-1));
    if (this.explicitInverse === undefined) return factors.solve(negated);
    const gain = space.zeros(cross.rows, cross.columns);
    space.addProduct(gain, this.explicitInverse, negated);
    return gain;
  }

  private keepsDigits({ at, rows, stride }: Block): boolean {
    for (let j = 0; j < rows; j++) {
      const before = this.moments.variance(this.span.begX + j);
      if (before > 0 && !(this.space.heap[at + j * (stride + 1)] > CANCELLATION * before)) return false;
    }
    return true;
  }

  /** A noiseless measurement leaves a variance of zero, which rounding must not turn into the mark for unknown. */
  private settleExactStates({ at, rows, stride }: Block): void {
    const { heap } = this.space;
    for (let j = 0; j < rows; j++) {
      const before = this.moments.variance(this.span.begX + j);
      const after = heap[at + j * (stride + 1)];
      if (before <= 0 || (after > 0 && after < Number.POSITIVE_INFINITY)) continue;
      if (!(Math.abs(after) <= CANCELLATION * before)) {
        throw this.failure(`the variance of ${this.stateName(j)} would be ${after}, so P or R is not a covariance`);
      }
      for (let k = 0; k < rows; k++) heap[at + j * stride + k] = heap[at + k * stride + j] = 0;
    }
  }

  private factorise(): DenseLdl {
    if (this.factors !== undefined) return this.factors;
    const factors = new DenseLdl(this.space, this.S);
    if (factors.firstSingular >= 0) {
      throw this.failure(
        `H·P·H′ + R is not positive definite at ${this.meas.describeRow(this.span.begH + factors.firstSingular)}, ` +
          "whose noise is zero or is lost in rounding beside the states' variances",
      );
    }
    if (this.inverter === "INV") this.explicitInverse = this.invert();
    this.factors = factors;
    return factors;
  }

  /** S⁻¹ by LU decomposition; undefined if that fails, which leaves the work to LDLT. */
  private invert(): Block | undefined {
    const { rows } = this.S;
    const full = new Float64Array(rows * rows);
    this.space.storeSymmetric(this.S, full, 0, rows);
    try {
      full.set(inverse(toMatrix(full, rows, rows)).to1DArray());
    } catch {
      return undefined;
    }
    return full.every(Number.isFinite) ? this.space.load(full, 0, rows, rows, rows) : undefined;
  }

  private loadDesign(transposed: boolean): Block {
    const { begX, numX, begH, numH } = this.span;
    const { starts, indices, values } = this.meas.design;
    const block = transposed ? this.space.zeros(numX, numH) : this.space.zeros(numH, numX);
    const { heap } = this.space;
    const rowStep = transposed ? 1 : block.stride;
    const columnStep = transposed ? block.stride : 1;
    for (let i = 0; i < numH; i++) {
      const row = block.at + i * rowStep;
      for (let at = starts[begH + i], end = starts[begH + i + 1]; at < end; at++) {
        const j = indices[at] - begX;
        if (j >= 0 && j < numX) heap[row + j * columnStep] = values[at];
      }
    }
    return block;
  }

  /** H·P from rows of P, then H·P·H′ from elements of H·P. */
  private multiplySparse(): void {
    const { begX, numX, begH, numH } = this.span;
    const { starts, indices, values } = this.meas.design;
    const { space, prior, cross, S } = this;
    const { heap } = space;
    const step = cross.stride;
    for (let i = 0; i < numH; i++) {
      const end = starts[begH + i + 1];
      for (let at = starts[begH + i]; at < end; at++) {
        const k = indices[at] - begX;
        if (k >= 0 && k < numX) space.addRow(cross, i, prior, k, values[at]);
      }
      for (let at = starts[begH + i]; at < end; at++) {
        const k = indices[at] - begX;
        if (k < 0 || k >= numX) continue;
        const h = values[at];
        for (let j = 0, to = S.at + i, from = cross.at + k; j <= i; j++, to += S.stride, from += step) {
          heap[to] += h * heap[from];
        }
      }
    }
  }

  private checkInputs(): void {
    const { begX, numX, begH, numH } = this.span;
    const { meas, moments } = this;
    for (let i = begH; i < begH + numH; i++) {
      if (!Number.isFinite(meas.innovations[i] + meas.variances[i]))
        throw this.failure(`${meas.describeRow(i)} overflows`);
    }
    for (let j = begX; j < begX + numX; j++) {
      if (moments.variance(j) >= 0) continue;
      for (let i = begH; i < begH + numH; i++) {
        if (meas.design.get(i, j) === 0) continue;
        throw this.failure(
          `${meas.describeRow(i)} names ${moments.layout.keys[j]}, whose variance is unknown: ` +
            "give it an initial P, or call leastSquareInitStates",
        );
      }
    }
  }

  private stateName(column: number): string {
    return String(this.moments.layout.keys[this.span.begX + column]);
  }

  private failure(reason: string): GnssKitError {
    return new GnssKitError("INVALID_STATE", `the update failed and the filter is unchanged: ${reason}`);
  }
}
