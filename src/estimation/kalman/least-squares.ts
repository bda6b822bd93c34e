import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { GnssKitError } from "../../errors/error.ts";
import { DenseLdl } from "../../math/dense-ldl.ts";
import { freshWorkspace } from "../../math/dense-workspace.ts";
import { toMatrix, zeros } from "./arguments.ts";
import type { KFChiSquare } from "./chi-square.ts";
import type { Moments } from "./estimate.ts";
import type { KFKey } from "./key.ts";
import type { KFMeas } from "./measurement.ts";
import { SparseMatrix } from "./sparse.ts";

/** Choices for one call of `leastSquareInitStates`. */
export interface KFLeastSquaresOptions {
  /** Keep the new states' covariances with each other and with the old states, not only their variances. */
  readonly initCovars?: boolean;
  /** Use the entries' innovations, rather than computing Y − H·x. */
  readonly innovReady?: boolean;
}

/** What `leastSquareInitStates` found. */
export interface KFLeastSquaresResult {
  /** The states that were initialised. */
  readonly keys: readonly KFKey[];
  /** The change of the whole state vector. */
  readonly dx: readonly number[];
  /** Undefined unless the test is enabled. */
  readonly chiSquare: KFChiSquare | undefined;
}

export interface Initialisation {
  readonly keys: KFKey[];
  readonly chi: number;
  readonly dof: number;
  /** How the errors after the solution depend on those before it. */
  readonly transition: SparseMatrix;
}

/** Singular values of the unit-column design below this share of the largest count as zero. */
const RANK_TOLERANCE = 1e-11;

/** T with T′·T = W = (R + Hk·Pkk·Hk′)⁻¹. */
function whitener(meas: KFMeas, rows: readonly number[], noise: Matrix): Matrix {
  const size = rows.length;
  const space = freshWorkspace();
  const factors = new DenseLdl(space, space.load(Float64Array.from(noise.to1DArray()), 0, size, size, size));
  if (factors.firstSingular >= 0) {
    const row = meas.describeRow(rows[factors.firstSingular]);
    throw new GnssKitError(
      "INVALID_STATE",
      `least squares failed and the filter is unchanged: ${row} has no noise of its own`,
    );
  }
  const { at, stride } = space.scaledRows(factors.forward(space.identity(size)), factors.inversePivots.map(Math.sqrt));
  return toMatrix(space.heap, size, size, at, stride);
}

function unobservable(keys: readonly KFKey[]): GnssKitError {
  return new GnssKitError(
    "UNOBSERVABLE",
    `the measurements do not determine ${keys.join(", ")}: the filter is unchanged`,
  );
}

/** (A′·A)⁻¹·A′, from the singular values of A and not from the normal matrix, whose condition is their square. */
function leftInverse(design: Matrix, keys: readonly KFKey[]): Matrix {
  const norms = keys.map((_, j) => design.getColumnVector(j).norm());
  const tall = Matrix.zeros(Math.max(design.rows, design.columns), design.columns);
  tall.setSubMatrix(design.clone().divRowVector(norms), 0, 0);
  const { diagonal, leftSingularVectors: U, rightSingularVectors: V } = new SingularValueDecomposition(tall);
  const free = diagonal.flatMap((value, k) => (value > RANK_TOLERANCE * diagonal[0] ? [] : [k]));
  if (free.length > 0) throw unobservable(keys.filter((_, j) => free.some((k) => !(Math.abs(V.get(j, k)) < 1e-6))));
  return V.clone().divRowVector(diagonal).mmul(U.transpose()).divColumnVector(norms);
}

/** Solves for the states of negative variance, and leaves the rest as they are. Undefined if there are none. */
export function initialiseUnknowns(moments: Moments, meas: KFMeas, initCovars: boolean): Initialisation | undefined {
  const { size, keys: allKeys } = moments.layout;
  const all = allKeys.map((_, j) => j);
  const unknown = all.filter((j) => moments.variance(j) < 0);
  if (unknown.length === 0) return undefined;
  const keys = unknown.map((j) => allKeys[j]);
  const rows = meas.obsKeys.map((_, i) => i).filter((i) => unknown.some((j) => meas.design.get(i, j) !== 0));
  const unseen = keys.filter((_, u) => rows.every((i) => meas.design.get(i, unknown[u]) === 0));
  if (unseen.length > 0) throw unobservable(unseen);

  const known = meas.H.selection(rows, all);
  const design = known.subMatrixColumn(unknown);
  for (const j of unknown) known.setColumn(j, zeros(rows.length));
  const cross = known.mmul(toMatrix(moments.P, size, size));
  const T = whitener(meas, rows, cross.mmul(known.transpose()).add(meas.R.selection(rows, rows)));
  const solver = leftInverse(T.mmul(design), keys);
  const gain = solver.mmul(T);
  const innovations = Matrix.columnVector(rows.map((i) => meas.innovations[i]));
  const change = gain.mmul(innovations);
  const covariance = solver.mmul(solver.transpose());
  if (![...change.to1DArray(), ...covariance.diag()].every(Number.isFinite)) throw unobservable(keys);

  const dx = zeros(size);
  const coupling = initCovars ? gain.mmul(cross) : Matrix.zeros(unknown.length, size);
  for (const [u, i] of unknown.entries()) {
    dx[i] = change.get(u, 0);
    for (const j of all) {
      const v = unknown.indexOf(j);
      const value = v < 0 ? 0 - coupling.get(u, j) : initCovars || v === u ? covariance.get(u, v) : 0;
      moments.P[i * size + j] = moments.P[j * size + i] = value;
    }
  }
  moments.dx = dx;
  moments.x = moments.x.map((value, j) => value + dx[j]);
  meas.residuals = meas.innovations.map((value, i) => value - meas.design.rowTimes(i, dx));

  const dependence = initCovars ? gain.mmul(known) : undefined;
  const transition = new SparseMatrix(size);
  for (const i of all) {
    const u = unknown.indexOf(i);
    if (u < 0) transition.push(i, 1);
    else if (dependence !== undefined) for (const j of all) transition.push(j, -dependence.get(u, j));
    transition.endRow();
  }
  const chi = T.mmul(innovations.sub(design.mmul(change))).norm() ** 2;
  return { keys, chi, dof: rows.length - unknown.length, transition };
}
