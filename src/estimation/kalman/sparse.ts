import { Matrix } from "ml-matrix";

/** A matrix that holds only its non-zero elements, built row by row and never changed afterwards. */
export class SparseMatrix {
  readonly columns: number;
  /** Row i's elements are those from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: number[] = [0];
  readonly indices: number[];
  readonly values: number[];
  /** Elements so far. The two arrays may be longer. */
  private count = 0;

  /** Room for `capacity` elements is made at once, which costs far less than growing to it. */
  constructor(columns: number, capacity = 0) {
    this.columns = columns;
    this.indices = new Array(capacity);
    this.values = new Array(capacity);
  }

  /** From a row-major array, whose columns are moved right by `shift`. */
  static fromFlat(flat: Float64Array, rows: number, columns: number, shift = 0): SparseMatrix {
    let count = 0;
    for (let at = 0; at < rows * columns; at++) if (flat[at] !== 0) count++;
    const matrix = new SparseMatrix(columns + shift, count);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) matrix.push(j + shift, flat[i * columns + j]);
      matrix.endRow();
    }
    return matrix;
  }

  static identity(size: number): SparseMatrix {
    const matrix = new SparseMatrix(size, size);
    for (let i = 0; i < size; i++) {
      matrix.push(i, 1);
      matrix.endRow();
    }
    return matrix;
  }

  get rows(): number {
    return this.starts.length - 1;
  }

  /** Sets an element of the open row that has not been set yet. */
  push(column: number, value: number): void {
    if (value === 0) return;
    this.indices[this.count] = column;
    this.values[this.count++] = value;
  }

  /** Adds to an element of the open row. */
  accumulate(column: number, value: number): void {
    const { indices } = this;
    for (let at = this.starts[this.starts.length - 1]; at < this.count; at++) {
      if (indices[at] === column) {
        this.values[at] += value;
        return;
      }
    }
    this.push(column, value);
  }

  endRow(): void {
    this.starts.push(this.count);
  }

  get(row: number, column: number): number {
    for (let at = this.starts[row]; at < this.starts[row + 1]; at++) {
      if (this.indices[at] === column) return this.values[at];
    }
    return 0;
  }

  rowTimes(row: number, vector: readonly number[]): number {
    const { indices, values } = this;
    let sum = 0;
    for (let at = this.starts[row], end = this.starts[row + 1]; at < end; at++) sum += values[at] * vector[indices[at]];
    return sum;
  }

  times(vector: readonly number[]): number[] {
    const result: number[] = [];
    for (let i = 0; i < this.rows; i++) result.push(this.rowTimes(i, vector));
    return result;
  }

  /** This matrix times `right`. */
  compose(right: SparseMatrix): SparseMatrix {
    const product = new SparseMatrix(right.columns);
    for (let i = 0; i < this.rows; i++) {
      for (let at = this.starts[i]; at < this.starts[i + 1]; at++) {
        const k = this.indices[at];
        for (let other = right.starts[k]; other < right.starts[k + 1]; other++) {
          product.accumulate(right.indices[other], this.values[at] * right.values[other]);
        }
      }
      product.endRow();
    }
    return product;
  }

  /** Writes F·P·F′, exactly symmetric, where F is this matrix. `target` is not `P`. */
  transformCovariance(P: Float64Array, target: Float64Array): void {
    const { starts, indices, values, rows, columns } = this;
    let combined: number[] | undefined;
    for (let i = 0; i < rows; i++) {
      // Most rows have one element, and then row i of F·P is a multiple of a row of P.
      const single = starts[i + 1] - starts[i] === 1;
      const from = single ? indices[starts[i]] * columns : 0;
      const factor = single ? values[starts[i]] : 1;
      if (!single) combined = this.combineRows(i, P, combined ?? []);
      for (let j = 0, at = 0; j <= i; j++) {
        let sum = 0;
        const end = starts[j + 1];
        if (single) for (; at < end; at++) sum += P[from + indices[at]] * values[at];
        else for (; at < end; at++) sum += (combined as number[])[indices[at]] * values[at];
        target[i * rows + j] = target[j * rows + i] = factor * sum;
      }
    }
  }

  toMatrix(): Matrix {
    const matrix = new Matrix(this.rows, this.columns);
    for (let i = 0; i < this.rows; i++) {
      for (let at = this.starts[i]; at < this.starts[i + 1]; at++) matrix.set(i, this.indices[at], this.values[at]);
    }
    return matrix;
  }

  private combineRows(row: number, P: Float64Array, result: number[]): number[] {
    const { indices, values, columns } = this;
    const first = this.starts[row];
    const end = this.starts[row + 1];
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let at = first; at < end; at++) sum += values[at] * P[indices[at] * columns + j];
      result[j] = sum;
    }
    return result;
  }
}
