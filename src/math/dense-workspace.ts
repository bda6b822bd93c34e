import { addProductKernel, TILE } from "./dense-kernel.ts";

/** A row-major matrix inside a workspace's heap. */
export interface Block {
  readonly at: number;
  readonly rows: number;
  readonly columns: number;
  readonly stride: number;
}

/** Terms of a product summed in one sweep: few enough for the right factor's strip to stay in the first cache. */
const SWEEP = 128;
/** Doubles (32 MB) that a workspace may keep from one job to the next. */
const RETAINED = 1 << 22;

const padded = (size: number): number => (size + TILE - 1) & -TILE;

/** Part of a block. `row` and `column` are multiples of the tile. */
export function subBlock(block: Block, row: number, rows: number, column: number, columns: number): Block {
  return { at: block.at + row * block.stride + column, rows, columns, stride: block.stride };
}

/** Scratch matrices in one reused array, so that dense algebra allocates nothing once it is warm. */
export class DenseWorkspace {
  /** Replaced when it grows: read it again after every allocation. */
  heap: Float64Array = new Float64Array(0);
  private used = 0;

  /** Frees every block. */
  reset(): void {
    if (this.heap.length > RETAINED && this.used <= RETAINED / 2) this.heap = new Float64Array(0);
    this.used = 0;
  }

  zeros(rows: number, columns: number): Block {
    const block = this.allocate(rows, columns);
    this.heap.fill(0, block.at, this.used);
    return block;
  }

  identity(size: number): Block {
    const block = this.zeros(size, size);
    for (let i = 0; i < size; i++) this.heap[block.at + i * block.stride + i] = 1;
    return block;
  }

  /** A copy of a whole block. */
  copy(source: Block): Block {
    const block = this.allocate(source.rows, source.columns);
    this.heap.copyWithin(block.at, source.at, source.at + this.used - block.at);
    return block;
  }

  /** A copy of the matrix whose element (i, j) is `source[offset + i·stride + j]`. */
  load(source: Float64Array, offset: number, stride: number, rows: number, columns: number): Block {
    const block = this.zeros(rows, columns);
    const heap = this.heap;
    for (let i = 0; i < rows; i++) {
      const from = offset + i * stride;
      const to = block.at + i * block.stride;
      for (let j = 0; j < columns; j++) heap[to + j] = source[from + j];
    }
    return block;
  }

  /** A new block whose row i is that of `source` times `factors[i]`. */
  scaledRows(source: Block, factors: readonly number[]): Block {
    const block = this.copy(source);
    const heap = this.heap;
    for (let i = 0; i < block.rows; i++) {
      const factor = factors[i];
      for (let at = block.at + i * block.stride, end = at + block.columns; at < end; at++) heap[at] *= factor;
    }
    return block;
  }

  /** Replaces the upper triangle by the mean of both triangles. */
  symmetrise({ at, rows, stride }: Block): void {
    const heap = this.heap;
    for (let i = 0; i < rows; i++) {
      for (let j = i + 1; j < rows; j++) {
        heap[at + i * stride + j] = (heap[at + i * stride + j] + heap[at + j * stride + i]) / 2;
      }
    }
  }

  /** Writes the symmetric matrix given by a block's upper triangle. */
  storeSymmetric(block: Block, target: Float64Array, offset: number, stride: number): void {
    const heap = this.heap;
    for (let i = 0; i < block.rows; i++) {
      const from = block.at + i * block.stride;
      const row = offset + i * stride;
      for (let j = i, mirror = row + i; j < block.rows; j++, mirror += stride) {
        const value = heap[from + j];
        target[row + j] = value;
        target[mirror] = value;
      }
    }
  }

  /** C += A·B. With `upper`, only C's upper triangle is meaningful afterwards. */
  addProduct(c: Block, a: Block, b: Block, upper = false): void {
    this.sweep(c, a.at, a.stride, 1, b, upper);
  }

  /** C += A′·B. */
  addTransposedProduct(c: Block, a: Block, b: Block, upper = false): void {
    this.sweep(c, a.at, 1, a.stride, b, upper);
  }

  /** Row `target` of a block gains `factor` times its row `source`, from column `first` on. */
  addRow(block: Block, target: number, source: number, factor: number, first = 0): void {
    const heap = this.heap;
    const to = block.at + target * block.stride;
    const from = block.at + source * block.stride;
    for (let j = first; j < block.columns; j++) heap[to + j] += factor * heap[from + j];
  }

  /** A′·v. */
  transposedTimes(a: Block, vector: readonly number[]): number[] {
    const heap = this.heap;
    const result: number[] = [];
    for (let j = 0; j < a.columns; j++) {
      let sum = 0;
      for (let i = 0, at = a.at + j; i < a.rows; i++, at += a.stride) sum += heap[at] * vector[i];
      result.push(sum);
    }
    return result;
  }

  private sweep(c: Block, a: number, aRow: number, aColumn: number, b: Block, upper: boolean): void {
    const rows = padded(c.rows);
    const columns = padded(c.columns);
    for (let k = 0; k < b.rows; k += SWEEP) {
      const depth = Math.min(SWEEP, b.rows - k);
      const left = a + k * aColumn;
      const right = b.at + k * b.stride;
      addProductKernel(this.heap, c.at, c.stride, left, aRow, aColumn, right, b.stride, rows, columns, depth, +upper);
    }
  }

  private allocate(rows: number, columns: number): Block {
    const block = { at: this.used, rows, columns, stride: padded(columns) };
    const needed = this.used + padded(rows) * block.stride;
    if (needed > this.heap.length) {
      const larger = new Float64Array(Math.ceil(1.5 * needed));
      larger.set(this.heap);
      this.heap = larger;
    }
    this.used = needed;
    return block;
  }
}

let shared: DenseWorkspace | undefined;

/** The library's workspace, emptied. Its blocks last until the next call, so no user code may run while they are needed. */
export function freshWorkspace(): DenseWorkspace {
  shared ??= new DenseWorkspace();
  shared.reset();
  return shared;
}
