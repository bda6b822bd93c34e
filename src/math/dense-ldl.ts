import { TILE } from "./dense-kernel.ts";
import { type Block, type DenseWorkspace, subBlock } from "./dense-workspace.ts";

/**
 * S = L·D·L′ for a symmetric matrix, a tile of rows at a time. A pivot that is not above `tolerance` times its
 * diagonal element is dropped, so that solving applies a generalised inverse of a semi-definite matrix.
 */
export class DenseLdl {
  /** 1/D, and 0 for a dropped pivot. */
  readonly inversePivots: number[] = [];
  /** The first row whose pivot was dropped, or −1. */
  readonly firstSingular: number = -1;
  private readonly space: DenseWorkspace;
  /** −L′ above the diagonal, zero elsewhere. */
  private readonly multipliers: Block;

  /** Reads the upper triangle of `matrix`, which is left as it is. */
  constructor(space: DenseWorkspace, matrix: Block, tolerance: number = 4 * Number.EPSILON) {
    const size = matrix.rows;
    const reduced = space.copy(matrix);
    const multipliers = space.zeros(size, size);
    const { heap } = space;
    const { stride } = matrix;
    for (let first = 0; first < size; first += TILE) {
      const count = Math.min(TILE, size - first);
      const strip = subBlock(reduced, first, count, first, size - first);
      space.addTransposedProduct(
        strip,
        subBlock(multipliers, 0, first, first, count),
        subBlock(reduced, 0, first, first, size - first),
      );
      for (let i = first; i < first + count; i++) {
        for (let k = first; k < i; k++) {
          space.addRow(strip, i - first, strip, k - first, heap[multipliers.at + k * stride + i]);
        }
        const row = i * stride;
        const pivot = heap[reduced.at + row + i];
        const usable = pivot > 0 && pivot > tolerance * heap[matrix.at + row + i];
        if (!usable && this.firstSingular < 0) this.firstSingular = i;
        const inverse = usable ? 1 / pivot : 0;
        this.inversePivots.push(inverse);
        for (let j = i + 1; j < size; j++) heap[multipliers.at + row + j] = -inverse * heap[reduced.at + row + j];
      }
    }
    this.space = space;
    this.multipliers = multipliers;
  }

  /** L⁻¹·B, as a new block. */
  forward(right: Block): Block {
    const { space, multipliers } = this;
    const result = space.copy(right);
    for (let first = 0; first < result.rows; first += TILE) {
      const count = Math.min(TILE, result.rows - first);
      space.addTransposedProduct(
        subBlock(result, first, count, 0, result.columns),
        subBlock(multipliers, 0, first, first, count),
        subBlock(result, 0, first, 0, result.columns),
      );
      for (let i = first + 1; i < first + count; i++) {
        for (let k = first; k < i; k++) space.addRow(result, i, result, k, this.multiplier(k, i));
      }
    }
    return result;
  }

  /** Replaces Z by (L′)⁻¹·Z. */
  backward(block: Block): Block {
    const { space, multipliers } = this;
    for (let first = (block.rows - 1) & -TILE; first >= 0; first -= TILE) {
      const end = Math.min(first + TILE, block.rows);
      space.addProduct(
        subBlock(block, first, end - first, 0, block.columns),
        subBlock(multipliers, first, end - first, end, block.rows - end),
        subBlock(block, end, block.rows - end, 0, block.columns),
      );
      for (let i = end - 2; i >= first; i--) {
        for (let k = i + 1; k < end; k++) space.addRow(block, i, block, k, this.multiplier(i, k));
      }
    }
    return block;
  }

  /** S⁻¹·B, as a new block. */
  solve(right: Block): Block {
    return this.backward(this.space.scaledRows(this.forward(right), this.inversePivots));
  }

  /** S⁻¹·v. */
  solveVector(vector: readonly number[]): number[] {
    const { at, stride, rows } = this.multipliers;
    const { heap } = this.space;
    const result = this.forwardVector(vector);
    for (let i = rows - 1; i >= 0; i--) {
      let sum = result[i] * this.inversePivots[i];
      for (let k = i + 1, row = at + i * stride; k < rows; k++) sum += heap[row + k] * result[k];
      result[i] = sum;
    }
    return result;
  }

  /** v′·S⁻¹·v. */
  quadraticForm(vector: readonly number[]): number {
    return this.forwardVector(vector).reduce((sum, value, i) => sum + value * value * this.inversePivots[i], 0);
  }

  /** The diagonal of B′·S⁻¹·B. */
  quadraticDiagonal(right: Block): number[] {
    const whitened = this.forward(right);
    const { heap } = this.space;
    for (let at = whitened.at, end = at + whitened.rows * whitened.stride; at < end; at++) heap[at] *= heap[at];
    return this.space.transposedTimes(whitened, this.inversePivots);
  }

  private forwardVector(vector: readonly number[]): number[] {
    const { at, stride, rows } = this.multipliers;
    const { heap } = this.space;
    const result: number[] = [];
    for (let i = 0; i < rows; i++) {
      let sum = vector[i];
      for (let k = 0, from = at + i; k < i; k++, from += stride) sum += heap[from] * result[k];
      result.push(sum);
    }
    return result;
  }

  private multiplier(row: number, column: number): number {
    return this.space.heap[this.multipliers.at + row * this.multipliers.stride + column];
  }
}
