import { EigenvalueDecomposition, inverse, Matrix, QrDecomposition } from "ml-matrix";
import { GnssKitError } from "../../errors/error.ts";
import { DenseLdl } from "../../math/dense-ldl.ts";
import { type Block, type DenseWorkspace, freshWorkspace } from "../../math/dense-workspace.ts";
import { toMatrix, zeros } from "./arguments.ts";
import type { KFRtsInverter } from "./options.ts";
import { type EpochRecord, type PriorRecord, packedIndex, packedSize } from "./smoother-record.ts";

/** A run of states. */
interface Run {
  readonly begX: number;
  readonly numX: number;
}

/** Eigenvalues of a correlation matrix below this are rounding error. */
const RANK_TOLERANCE = 1e-14;
/** With a pivot below this share of its variance, an explicit inverse loses too many digits. */
const EXPLICIT_TOLERANCE = 1e-4;

function loadPacked(space: DenseWorkspace, packed: Float64Array, { begX, numX }: Run): Block {
  const block = space.zeros(numX, numX);
  const { heap } = space;
  const { at, stride } = block;
  for (let i = 0; i < numX; i++) {
    const from = packedSize(begX + i) + begX;
    for (let j = 0; j <= i; j++) heap[at + i * stride + j] = heap[at + j * stride + i] = packed[from + j];
  }
  return block;
}

/** F·P⁺. States with no positive predicted variance carry no information: they get a zero row, and 1 in `predicted`. */
function crossCovariance(
  space: DenseWorkspace,
  prior: PriorRecord,
  filtered: Block,
  predicted: Block,
  here: Run,
  there: Run,
): Block {
  const { starts, indices, values } = prior.transition;
  const cross = space.zeros(there.numX, here.numX);
  const { heap } = space;
  for (let i = 0; i < there.numX; i++) {
    const diagonal = predicted.at + i * (predicted.stride + 1);
    if (!(heap[diagonal] > 0)) {
      heap[diagonal] = 1;
      continue;
    }
    const row = cross.at + i * cross.stride;
    for (let at = starts[there.begX + i]; at < starts[there.begX + i + 1]; at++) {
      const k = indices[at] - here.begX;
      if (k < 0 || k >= here.numX) continue;
      for (let j = 0, from = filtered.at + k * filtered.stride; j < here.numX; j++)
        heap[row + j] += values[at] * heap[from + j];
    }
  }
  return cross;
}

/** The predicted covariance as correlations and sigmas, so that the states' units do not decide its rank. */
function normalise(space: DenseWorkspace, { at, rows, stride }: Block): [correlation: Matrix, sigmas: number[]] {
  const covariance = toMatrix(space.heap, rows, rows, at, stride);
  const sigmas = covariance.diag().map(Math.sqrt);
  return [covariance.divRowVector(sigmas).divColumnVector(sigmas), sigmas];
}

function loadMatrix(space: DenseWorkspace, matrix: Matrix): Block {
  return space.load(Float64Array.from(matrix.to1DArray()), 0, matrix.columns, matrix.rows, matrix.columns);
}

function explicitInverse(space: DenseWorkspace, predicted: Block, inverter: "INV" | "COLPIVHQR"): Block {
  const [correlation, sigmas] = normalise(space, predicted);
  const result =
    inverter === "INV" ? inverse(correlation) : new QrDecomposition(correlation).solve(Matrix.eye(predicted.rows));
  return loadMatrix(space, result.divRowVector(sigmas).divColumnVector(sigmas));
}

/**
 * T such that T·T′ is the pseudo-inverse. It is applied as two factors: multiplied out, the reciprocals of
 * eigenvalues that are only rounding error would swamp all the others.
 */
function pseudoInverseRoot(space: DenseWorkspace, predicted: Block): Block {
  const [correlation, sigmas] = normalise(space, predicted);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(correlation, { assumeSymmetric: true });
  const floor = RANK_TOLERANCE * Math.max(...realEigenvalues);
  const weights = realEigenvalues.map((value) => (value > floor ? 1 / Math.sqrt(value) : 0));
  return loadMatrix(space, eigenvectorMatrix.mulRowVector(weights).divColumnVector(sigmas));
}

/** Returns C′ = (P⁻)⁻¹·F·P⁺, and takes C·P⁻·C′ from the upper triangle of `filtered`. */
function condition(
  space: DenseWorkspace,
  filtered: Block,
  predicted: Block,
  cross: Block,
  inverter: KFRtsInverter,
): Block {
  const explicit = inverter === "INV" || inverter === "COLPIVHQR";
  const factors = new DenseLdl(space, predicted, explicit ? EXPLICIT_TOLERANCE : RANK_TOLERANCE);
  const regular = factors.firstSingular < 0;
  const minusOnes = new Array(cross.rows).fill(-1);
  const subtract = (a: Block, b: Block): void =>
    space.addTransposedProduct(filtered, space.scaledRows(a, minusOnes), b, true);
  if (regular && (inverter === "LDLT" || inverter === "LLT")) {
    const whitened = factors.forward(cross);
    const weighted = space.scaledRows(whitened, factors.inversePivots);
    subtract(weighted, whitened);
    return factors.backward(weighted);
  }
  const gain = space.zeros(cross.rows, cross.columns);
  if (regular && explicit) {
    space.addProduct(gain, explicitInverse(space, predicted, inverter), cross);
    subtract(gain, cross);
    return gain;
  }
  const root = pseudoInverseRoot(space, predicted);
  const whitened = space.zeros(cross.rows, cross.columns);
  space.addTransposedProduct(whitened, root, cross);
  subtract(whitened, whitened);
  space.addProduct(gain, root, whitened);
  return gain;
}

/** Chunks with the same id, or all states if either update had no chunks. */
function pairRuns(record: EpochRecord, next: EpochRecord): [here: Run, there: Run][] {
  if (record.chunks.length === 0 || next.chunks.length === 0) {
    return [
      [
        { begX: 1, numX: record.layout.size - 1 },
        { begX: 1, numX: next.layout.size - 1 },
      ],
    ];
  }
  return record.chunks.flatMap((here) =>
    next.chunks.filter(({ id }) => id === here.id).map((there): [Run, Run] => [here, there]),
  );
}

/**
 * One Rauch-Tung-Striebel step, from the next update's record and its smoothed result. The covariance is summed as
 * (P⁺ − C·P⁻·C′) + C·Ps·C′, so that a small Ps is not rounded away against a large P⁻.
 */
function smoothRecord(
  record: EpochRecord,
  next: EpochRecord,
  later: EpochRecord,
  inverter: KFRtsInverter,
): EpochRecord {
  const prior = next.prior as PriorRecord;
  if (prior.transition.columns !== record.layout.size) {
    throw new GnssKitError(
      "CORRUPT_FILE",
      `the smoother's record at ${next.time} does not follow the one at ${record.time}`,
    );
  }
  const dx = zeros(record.layout.size);
  const P = record.P.slice();
  for (const [here, there] of pairRuns(record, next)) {
    if (here.numX === 0 || there.numX === 0) continue;
    const space = freshWorkspace();
    const covariance = loadPacked(space, record.P, here);
    const predicted = loadPacked(space, prior.P, there);
    const cross = crossCovariance(space, prior, covariance, predicted, here, there);
    const gain = condition(space, covariance, predicted, cross, inverter);
    const carried = space.zeros(there.numX, here.numX);
    space.addProduct(carried, loadPacked(space, later.P, there), gain);
    space.addTransposedProduct(covariance, gain, carried, true);
    const surprise = later.x
      .slice(there.begX, there.begX + there.numX)
      .map((value, i) => value - prior.x[there.begX + i]);
    const change = space.transposedTimes(gain, surprise);
    for (let i = 0; i < here.numX; i++) {
      dx[here.begX + i] = change[i];
      const to = packedSize(here.begX + i) + here.begX;
      for (let j = 0; j <= i; j++) P[to + j] = space.heap[covariance.at + j * covariance.stride + i];
      const diagonal = packedIndex(here.begX + i, here.begX + i);
      if (record.P[diagonal] >= 0 && P[diagonal] < 0) P[diagonal] = 0;
    }
  }
  const { design } = record.prior as PriorRecord;
  const residuals = record.residuals.map((value, i) => value - design.rowTimes(i, dx));
  return { ...record, x: record.x.map((value, i) => value + dx[i]), dx, P, residuals, prior: undefined };
}

/** Smoothed results, latest first, for records given latest first. It holds two records at a time. */
export function* smoothBackwards(records: Iterable<EpochRecord>, inverter: KFRtsInverter): Generator<EpochRecord> {
  let next: EpochRecord | undefined;
  let later: EpochRecord | undefined;
  for (const record of records) {
    later =
      next === undefined || later === undefined
        ? { ...record, dx: zeros(record.layout.size), prior: undefined }
        : smoothRecord(record, next, later, inverter);
    next = record;
    yield later;
  }
}
