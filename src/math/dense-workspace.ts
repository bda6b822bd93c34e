import { type DenseKernels, PlainKernels, simdKernels, TILE } from "./dense-kernel.ts";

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
  heap: Float64Array;
  private kernels: DenseKernels;
  private used = 0;

  constructor(kernels: DenseKernels = simdKernels() ?? new PlainKernels()) {
    this.kernels = kernels;
    this.heap = kernels.heap;
  }

  /** Whether the heap is large, and the last job had no need of it. */
  get isOversized(): boolean {
    return this.heap.length > RETAINED && this.used <= RETAINED / 2;
  }

  /** Frees every block. */
  reset(): void {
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
    const block = this.zeros(source.rows, source.columns);
    for (let i = 0; i < block.rows; i++) this.addRow(block, i, source, i, factors[i]);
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

  /** Row i of `target` gains `factor` times row k of `source`. */
  addRow(target: Block, i: number, source: Block, k: number, factor: number): void {
    this.kernels.addScaled(
      target.at + i * target.stride,
      source.at + k * source.stride,
      factor,
      padded(target.columns),
    );
  }

  /** A′·v. */
  transposedTimes(a: Block, vector: readonly number[]): number[] {
    const sum = this.zeros(1, a.columns);
    for (let k = 0; k < a.rows; k++) this.addRow(sum, 0, a, k, vector[k]);
    const result: number[] = [];
    for (let j = 0; j < a.columns; j++) result.push(this.heap[sum.at + j]);
    return result;
  }

  private sweep(c: Block, a: number, aRow: number, aColumn: number, b: Block, upper: boolean): void {
    const rows = padded(c.rows);
    const columns = padded(c.columns);
    if (rows === 0 || columns === 0) return;
    for (let k = 0; k < b.rows; k += SWEEP) {
      const depth = Math.min(SWEEP, b.rows - k);
      const left = a + k * aColumn;
      const right = b.at + k * b.stride;
      this.kernels.addProduct(c.at, c.stride, left, aRow, aColumn, right, b.stride, rows, columns, depth, +upper);
    }
  }

  private allocate(rows: number, columns: number): Block {
    const block = { at: this.used, rows, columns, stride: padded(columns) };
    const needed = this.used + padded(rows) * block.stride;
    if (needed > this.heap.length) {
      const length = Math.ceil(1.5 * needed);
      // WebAssembly's memory ends at 4 GB, and sooner on some devices.
      if (!this.kernels.grow(length)) {
        this.kernels = new PlainKernels(this.heap);
        this.kernels.grow(length);
      }
      this.heap = this.kernels.heap;
    }
    this.used = needed;
    return block;
  }
}

let shared: DenseWorkspace | undefined;

/** The library's workspace, emptied. Its blocks last until the next call, so no user code may run while they are needed. */
export function freshWorkspace(): DenseWorkspace {
  if (shared === undefined || shared.isOversized) shared = new DenseWorkspace();
  shared.reset();
  return shared;
}
