import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { checkFinite, checkPositive, invalidArgument } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";

/** A-priori knowledge of consecutive unknowns: each row of `weights`, times (`values` − unknowns), is a unit residual. */
export interface Prior {
  readonly values: readonly number[];
  readonly weights: readonly (readonly number[])[];
}

/** A state's uncertainty: a 6 × 6 covariance (m, m/s), or one sigma for each of position and velocity. */
export type StateUncertainty =
  Matrix | readonly (readonly number[])[] | { readonly position: number; readonly velocity: number };

function covarianceOf(uncertainty: StateUncertainty): number[][] {
  if (typeof uncertainty === "object" && uncertainty !== null && "position" in uncertainty) {
    const position = checkPositive("the position's sigma", uncertainty.position) ** 2;
    const velocity = checkPositive("the velocity's sigma", uncertainty.velocity) ** 2;
    return Matrix.diag([position, position, position, velocity, velocity, velocity]).to2DArray();
  }
  const rows = Matrix.isMatrix(uncertainty) ? uncertainty.to2DArray() : (uncertainty as number[][]);
  if (!(Array.isArray(rows) && rows.length === 6 && rows.every((row) => row?.length === 6))) {
    throw invalidArgument("a state's uncertainty", "a 6 × 6 covariance, or { position, velocity } sigmas", uncertainty);
  }
  return rows.map((row) => Array.from(row, (entry) => checkFinite("each entry of the covariance", entry)));
}

/** The weights are the inverse of the covariance's Cholesky factor. */
export function statePrior(values: readonly number[], uncertainty: StateUncertainty): Prior {
  const covariance = covarianceOf(uncertainty);
  const isSymmetric = covariance.every((row, i) =>
    row.every((entry, j) => Math.abs(entry - covariance[j][i]) <= 1e-9 * Math.sqrt(row[i] * covariance[j][j])),
  );
  const cholesky = isSymmetric
    ? new CholeskyDecomposition(covariance.map((row, i) => row.map((entry, j) => (entry + covariance[j][i]) / 2)))
    : undefined;
  if (!cholesky?.isPositiveDefinite()) {
    const diagonal = covariance.map((row, i) => row[i]).join(", ");
    const message = `a state's covariance must be symmetric and positive definite, got one with diagonal ${diagonal}`;
    throw new GnssKitError("INVALID_ARGUMENT", message);
  }
  // With P = LL′, L⁻¹ = L′P⁻¹.
  const weights = cholesky.lowerTriangularMatrix.transpose().mmul(cholesky.solve(Matrix.eye(6)));
  return { values, weights: weights.to2DArray() };
}
