/** Side of the register tile. Every block's rows and columns are padded with zeros to a multiple of it. */
export const TILE = 4;

/**
 * C += A·B within one heap, for sizes that are multiples of {@link TILE}. A's element (i, k) lies at
 * `a + i·aRow + k·aColumn`. With `upper` set to 1, tiles below the diagonal are skipped.
 * Each element is summed in order of k, so the result does not depend on the blocking.
 */
export function addProductKernel(
  heap: Float64Array,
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
