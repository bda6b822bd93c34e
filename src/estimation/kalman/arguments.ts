import { type AbstractMatrix, Matrix } from "ml-matrix";
import { invalidArgument, toList } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";

/** An ml-matrix matrix, or an array of rows. */
export type KFMatrixLike = AbstractMatrix | readonly ArrayLike<number>[];

export function toPairs<A, B>(name: string, pairs: Iterable<readonly [A, B]>): (readonly [A, B])[] {
  const list = toList(name, pairs);
  for (const pair of list) {
    if (!Array.isArray(pair) || pair.length !== 2) throw invalidArgument(`each item of ${name}`, "a pair", pair);
  }
  return list;
}

export function zeros(length: number): number[] {
  // Filled with a fraction first, so that V8 stores doubles from the start and never converts the array.
  return new Array<number>(length).fill(0.5).fill(0);
}

/** A checked copy. `label` names an element in errors. */
export function toVector(
  name: string,
  values: ArrayLike<number>,
  length: number,
  label: (index: number) => unknown = (index) => index,
): number[] {
  if (values?.length !== length) throw invalidArgument(name, `an array of ${length} numbers`, values);
  const result: number[] = [];
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(values[i])) throw invalidArgument(`${name}[${label(i)}]`, "a finite number", values[i]);
    result.push(values[i]);
  }
  return result;
}

/** The number of rows and of columns. */
export function shapeOf(name: string, matrix: KFMatrixLike): [rows: number, columns: number] {
  if (Matrix.isMatrix(matrix)) return [matrix.rows, matrix.columns];
  if (!Array.isArray(matrix)) throw invalidArgument(name, "a Matrix or an array of rows", matrix);
  const columns = matrix[0]?.length ?? 0;
  for (const row of matrix) {
    if (row?.length !== columns) throw invalidArgument(`each row of ${name}`, `an array of ${columns} numbers`, row);
  }
  return [matrix.length, columns];
}

/** A checked row-major copy. `label` names a row in errors. */
export function toFlat(
  name: string,
  matrix: KFMatrixLike,
  rows: number,
  columns: number,
  label: (row: number) => unknown = (row) => row,
): Float64Array {
  const shape = shapeOf(name, matrix);
  if (shape[0] !== rows || (rows > 0 && shape[1] !== columns)) {
    throw new GnssKitError("INVALID_ARGUMENT", `${name} must be ${rows}×${columns}, got ${shape.join("×")}`);
  }
  const flat = new Float64Array(rows * columns);
  const wrapped = Matrix.isMatrix(matrix) ? matrix : undefined;
  for (let i = 0; i < rows; i++) {
    const row = (matrix as readonly ArrayLike<number>[])[i];
    for (let j = 0; j < columns; j++) {
      const value = wrapped === undefined ? row[j] : wrapped.get(i, j);
      if (!Number.isFinite(value)) throw invalidArgument(`${name}[${label(i)}][${j}]`, "a finite number", value);
      flat[i * columns + j] = value;
    }
  }
  return flat;
}

/** Asymmetry, and excess of a correlation over 1, that rounding can explain. */
const ROUNDING = 1e-6;

/**
 * A checked, exactly symmetric copy of a covariance. With `allowUnknown`, a negative variance is let through
 * if its state is uncorrelated.
 */
export function toCovariance(
  name: string,
  matrix: KFMatrixLike,
  size: number,
  label: (row: number) => unknown = (row) => row,
  allowUnknown = false,
): Float64Array {
  const flat = toFlat(name, matrix, size, size, label);
  const sigmas: number[] = [];
  for (let i = 0; i < size; i++) {
    const variance = flat[i * size + i];
    if (variance < 0 && !allowUnknown)
      throw invalidArgument(`the variance ${name}[${label(i)}]`, "0 or more", variance);
    sigmas.push(Math.sqrt(Math.max(variance, 0)));
    for (let j = 0; j < i; j++) {
      const below = flat[i * size + j];
      const above = flat[j * size + i];
      const limit = sigmas[i] * sigmas[j];
      if (Math.abs(below - above) > ROUNDING * limit || Math.abs(below) > (1 + ROUNDING) * limit) {
        throw new GnssKitError(
          "INVALID_ARGUMENT",
          `${name} must be symmetric with correlations from -1 to 1, got ${below} and ${above} ` +
            `between ${label(i)} and ${label(j)}, whose sigmas are ${sigmas[i]} and ${sigmas[j]}`,
        );
      }
      if (below !== above) flat[i * size + j] = flat[j * size + i] = (below + above) / 2;
    }
  }
  return flat;
}

/** The matrix whose element (i, j) is `flat[offset + i·stride + j]`. */
export function toMatrix(
  flat: ArrayLike<number>,
  rows: number,
  columns: number,
  offset = 0,
  stride: number = columns,
): Matrix {
  const matrix = new Matrix(rows, columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) matrix.set(i, j, flat[offset + i * stride + j]);
  }
  return matrix;
}
