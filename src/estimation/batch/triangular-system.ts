/** Rows gathered before each sweep: enough to amortise it, few enough to stay in the processor's cache. */
const BLOCK = 48;

/**
 * A least-squares problem A x ≈ b reduced by Householder reflections to R x ≈ z, a block of rows at a time, so that
 * memory does not grow with the rows.
 */
export class TriangularSystem {
  readonly size: number;
  /** [R z] and, in the last corner, the norm of what no x can fit: `size` + 1 rows and columns, row after row. */
  private readonly triangle: Float64Array;
  /** Rows not yet reduced, column after column. */
  private readonly block: Float64Array;
  private pending = 0;

  constructor(size: number) {
    const width = size + 1;
    const memory = new Float64Array(width * (width + BLOCK));
    this.size = size;
    this.triangle = memory.subarray(0, width * width);
    this.block = memory.subarray(width * width);
  }

  /** `row` holds `size` coefficients, then the right-hand side. */
  addRow(row: ArrayLike<number>): void {
    const { block, size, pending } = this;
    for (let j = 0; j <= size; j++) block[j * BLOCK + pending] = row[j];
    if (++this.pending === BLOCK) this.reduce();
  }

  /** [R z], with `size` + 1 numbers in each row. */
  getTriangle(): Float64Array {
    if (this.pending > 0) this.reduce();
    return this.triangle;
  }

  /** The least sum of squares that any x leaves. */
  getLeastSquares(): number {
    return (this.getTriangle().at(-1) as number) ** 2;
  }

  /** The norms of the columns of A. */
  getColumnNorms(): number[] {
    const [r, width] = [this.getTriangle(), this.size + 1];
    const norms: number[] = [];
    for (let j = 0; j < this.size; j++) {
      let sum = 0;
      for (let i = 0; i <= j; i++) sum += r[i * width + j] ** 2;
      norms.push(Math.sqrt(sum));
    }
    return norms;
  }

  /** The best x, by back-substitution. */
  solve(): number[] {
    const [r, n] = [this.getTriangle(), this.size];
    const x = new Array<number>(n).fill(0.5);
    for (let i = n - 1; i >= 0; i--) {
      const row = i * (n + 1);
      let sum = r[row + n];
      for (let j = i + 1; j < n; j++) sum -= r[row + j] * x[j];
      x[i] = sum / r[row + i];
    }
    return x;
  }

  /** R x. */
  multiply(x: readonly number[]): number[] {
    const [r, n] = [this.getTriangle(), this.size];
    return x.map((_, i) => {
      let sum = 0;
      for (let j = i; j < n; j++) sum += r[i * (n + 1) + j] * x[j];
      return sum;
    });
  }

  /** z − R x. */
  misfit(x: readonly number[]): number[] {
    const [r, n] = [this.getTriangle(), this.size];
    return this.multiply(x).map((value, i) => r[i * (n + 1) + n] - value);
  }

  /** (A′A)⁻¹ as R⁻¹R⁻′, row after row. Not finite where R is singular. */
  getCovariance(): Float64Array {
    const [r, n] = [this.getTriangle(), this.size];
    const inverse = new Float64Array(n * n);
    for (let i = n - 1; i >= 0; i--) {
      const pivot = r[i * (n + 1) + i];
      inverse[i * n + i] = 1 / pivot;
      for (let k = i + 1; k < n; k++) {
        const factor = -r[i * (n + 1) + k] / pivot;
        if (factor !== 0) for (let j = k; j < n; j++) inverse[i * n + j] += factor * inverse[k * n + j];
      }
    }
    const covariance = new Float64Array(n * n);
    for (let i = 0; i < n; i++) {
      for (let j = i; j < n; j++) {
        let sum = 0;
        for (let k = j; k < n; k++) sum += inverse[i * n + k] * inverse[j * n + k];
        covariance[i * n + j] = covariance[j * n + i] = sum;
      }
    }
    return covariance;
  }

  /** The problem for the unknowns in `free`, with the others held at `x`, and a row `weights[j]` xⱼ ≈ 0 for each. */
  restricted(free: readonly number[], x: readonly number[], weights: readonly number[]): TriangularSystem {
    const [r, n] = [this.getTriangle(), this.size];
    const held = x.slice();
    for (const j of free) held[j] = 0;
    const misfit = this.misfit(held);
    const system = new TriangularSystem(free.length);
    const row = new Float64Array(free.length + 1);
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < free.length; k++) row[k] = r[i * (n + 1) + free[k]];
      row[free.length] = misfit[i];
      system.addRow(row);
    }
    for (const [k, j] of free.entries()) {
      if (weights[j] === 0) continue;
      row.fill(0)[k] = weights[j];
      system.addRow(row);
    }
    return system;
  }

  private reduce(): void {
    const { triangle, block, pending: rows } = this;
    const width = this.size + 1;
    for (let j = 0; j < width; j++) {
      const column = j * BLOCK;
      // The reflection leaves alone the rows that are zero in this column: with many satellites, nearly all.
      let first = 0;
      let end = rows;
      while (first < end && block[column + first] === 0) first++;
      while (first < end && block[column + end - 1] === 0) end--;
      let below = 0;
      for (let i = first; i < end; i++) below += block[column + i] * block[column + i];
      if (below === 0) continue;
      const top = j * width;
      const pivot = triangle[top + j];
      const reflected = (pivot > 0 ? -1 : 1) * Math.sqrt(pivot * pivot + below);
      const head = pivot - reflected;
      triangle[top + j] = reflected;
      for (let k = j + 1; k < width; k++) {
        const other = k * BLOCK;
        let dot = head * triangle[top + k];
        for (let i = first; i < end; i++) dot += block[column + i] * block[other + i];
        if (dot === 0) continue;
        const factor = dot / (reflected * head);
        triangle[top + k] += factor * head;
        for (let i = first; i < end; i++) block[other + i] += factor * block[column + i];
      }
    }
    this.pending = 0;
  }
}
