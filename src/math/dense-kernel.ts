import { DENSE_KERNEL_WASM } from "./dense-kernel.generated.ts";

/** Side of the register tile. Every block's rows and columns are padded with zeros to a multiple of it. */
export const TILE = 4;

/** The inner loops of dense algebra, on one heap of doubles. Both implementations give the same bits. */
export interface DenseKernels {
  readonly heap: Float64Array;
  /** Replaces the heap by one of at least `length` doubles with the same contents. False if it cannot. */
  grow(length: number): boolean;
  /**
   * C += A·B, for sizes above zero; `rows` and `columns` are multiples of {@link TILE}. A's element (i, k) lies at
   * `a + i·aRow + k·aColumn`. With `upper` 1, tiles below the diagonal are skipped. Each sum runs in order of k.
   */
  addProduct(
    c: number,
    cStride: number,
    a: number,
    aRow: number,
    aColumn: number,
    b: number,
    bStride: number,
    rows: number,
    columns: number,
    depth: number,
    upper: number,
  ): void;
  /** heap[to + j] += factor·heap[from + j], for a `count` that is a multiple of {@link TILE}. */
  addScaled(to: number, from: number, factor: number, count: number): void;
}

/** Doubles in a page of WebAssembly memory. */
const PAGE = 8192;

/** The kernels of dense-kernel.wat; undefined where WebAssembly or its SIMD is missing or forbidden. */
export function simdKernels(): DenseKernels | undefined {
  let exports: WebAssembly.Exports;
  try {
    const bytes = Uint8Array.from(atob(DENSE_KERNEL_WASM), (character) => character.charCodeAt(0));
    ({ exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes)));
  } catch {
    return undefined;
  }
  const memory = exports.memory as WebAssembly.Memory;
  const kernels = {
    heap: new Float64Array(memory.buffer),
    addProduct: exports.addProduct as DenseKernels["addProduct"],
    addScaled: exports.addScaled as DenseKernels["addScaled"],
    grow(length: number): boolean {
      try {
        memory.grow(Math.ceil((length - kernels.heap.length) / PAGE));
      } catch {
        return false;
      }
      kernels.heap = new Float64Array(memory.buffer);
      return true;
    },
  };
  return kernels;
}

export class PlainKernels implements DenseKernels {
  heap: Float64Array;

  constructor(heap: Float64Array = new Float64Array(0)) {
    this.heap = heap;
  }

  grow(length: number): boolean {
    const larger = new Float64Array(length);
    larger.set(this.heap);
    this.heap = larger;
    return true;
  }

  addScaled(to: number, from: number, factor: number, count: number): void {
    const { heap } = this;
    for (let j = 0; j < count; j++) heap[to + j] += factor * heap[from + j];
  }

  /** Two rows of a tile at a time, which is what fits in sixteen scalar registers. */
  addProduct(
    c: number,
    cStride: number,
    a: number,
    aRow: number,
    aColumn: number,
    b: number,
    bStride: number,
    rows: number,
    columns: number,
    depth: number,
    upper: number,
  ): void {
    const { heap } = this;
    for (let j = 0; j < columns; j += 4) {
      const lastRow = upper ? Math.min(rows, j + 4) : rows;
      for (let i = 0; i < lastRow; i += 2) {
        const top = (c + i * cStride + j) | 0;
        const bottom = (top + cStride) | 0;
        let c00 = heap[top];
        let c01 = heap[top + 1];
        let c02 = heap[top + 2];
        let c03 = heap[top + 3];
        let c10 = heap[bottom];
        let c11 = heap[bottom + 1];
        let c12 = heap[bottom + 2];
        let c13 = heap[bottom + 3];
        let left = (a + i * aRow) | 0;
        let right = (b + j) | 0;
        for (let k = depth; k > 0; k = (k - 1) | 0) {
          const a0 = heap[left];
          const a1 = heap[(left + aRow) | 0];
          const b0 = heap[right];
          const b1 = heap[(right + 1) | 0];
          const b2 = heap[(right + 2) | 0];
          const b3 = heap[(right + 3) | 0];
          c00 += a0 * b0;
          c10 += a1 * b0;
          c01 += a0 * b1;
          c11 += a1 * b1;
          c02 += a0 * b2;
          c12 += a1 * b2;
          c03 += a0 * b3;
          c13 += a1 * b3;
          left = (left + aColumn) | 0;
          right = (right + bStride) | 0;
        }
        heap[top] = c00;
        heap[top + 1] = c01;
        heap[top + 2] = c02;
        heap[top + 3] = c03;
        heap[bottom] = c10;
        heap[bottom + 1] = c11;
        heap[bottom + 2] = c12;
        heap[bottom + 3] = c13;
      }
    }
  }
}
