/** Coefficient sets in the table: the three first derivatives, then xx, xy, xz, yy and yz. */
const SETS = 8;
const STRIDE = 2 * SETS;

/** Place of degree `n` and order `m` in a triangle stored order after order, up to degree `top`. */
export function harmonicIndex(n: number, m: number, top: number): number {
  return m * (top + 1) - (m * (m - 1)) / 2 + n - m;
}

/**
 * Gradient and Hessian of a sum of fully normalised solid harmonics, with no singularity at the poles.
 * The derivative of such a sum is another, one degree higher (Cunningham 1970). So the coefficients are
 * differentiated once, and each evaluation is one recursion and a few dot products.
 */
export class HarmonicKernel {
  /** Input: C and S at twice {@link index}. Call {@link update} after changing them. */
  readonly coefficients: Float64Array;
  /** Output for a unit radius and constant: x, y, z, then xx, xy, xz, yy and yz. */
  readonly result: Float64Array = new Float64Array(SETS);
  private readonly degree: number;
  private readonly order: number;
  private readonly top: number;
  private readonly table: Float64Array;
  /** For each harmonic, the two factors of the recursion in degree. */
  private readonly recursion: Float64Array;
  /** For each harmonic, the factors that lead to the next degree's order m + 1, m − 1 and m. */
  private readonly ladder: Float64Array;

  constructor(degree: number, order: number) {
    const top = degree + 2;
    const topOrder = order + 2;
    const count = harmonicIndex(top, topOrder, top) + 1;
    this.degree = degree;
    this.order = order;
    this.top = top;
    this.coefficients = new Float64Array(2 * count);
    this.table = new Float64Array(STRIDE * count);
    this.recursion = new Float64Array(2 * count);
    this.ladder = new Float64Array(3 * count);
    for (let m = 0, k = 0; m <= topOrder; m++) {
      for (let n = m; n <= top; n++, k++) {
        if (n === m) {
          this.recursion[2 * k] = m === 0 ? 1 : Math.sqrt(((m === 1 ? 2 : 1) * (2 * m + 1)) / (2 * m));
        } else {
          const ratio = (2 * n + 1) / ((n - m) * (n + m));
          this.recursion[2 * k] = Math.sqrt(ratio * (2 * n - 1));
          this.recursion[2 * k + 1] = n === m + 1 ? 0 : Math.sqrt((ratio * (n + m - 1) * (n - m - 1)) / (2 * n - 3));
        }
        const shrink = (2 * n + 1) / (2 * n + 3);
        this.ladder[3 * k] = 0.5 * Math.sqrt((m === 0 ? 2 : 1) * shrink * (n + m + 1) * (n + m + 2));
        this.ladder[3 * k + 1] = 0.5 * Math.sqrt((m === 1 ? 2 : 1) * shrink * (n - m + 1) * (n - m + 2));
        this.ladder[3 * k + 2] = Math.sqrt(shrink * (n - m + 1) * (n + m + 1));
      }
    }
  }

  index(n: number, m: number): number {
    return harmonicIndex(n, m, this.top);
  }

  update(withHessian: boolean): void {
    const { table, degree, order } = this;
    table.fill(0);
    this.differentiate(this.coefficients, 2, 0, degree, order, 0, 2, 4);
    if (!withHessian) return;
    this.differentiate(table, STRIDE, 0, degree + 1, order + 1, 6, 8, 10);
    this.differentiate(table, STRIDE, 2, degree + 1, order + 1, -1, 12, 14);
  }

  /** Fills {@link result} at a position in units of the reference radius. */
  evaluate(x: number, y: number, z: number, withHessian: boolean): void {
    const { table: t, recursion, result, top } = this;
    const lastDegree = withHessian ? top : top - 1;
    const lastOrder = this.order + (withHessian ? 2 : 1);
    const inverseSq = 1 / (x * x + y * y + z * z);
    const height = z * inverseSq;
    let sectoralV = Math.sqrt(inverseSq);
    let sectoralW = 0;
    let gx = 0;
    let gy = 0;
    let gz = 0;
    let xx = 0;
    let xy = 0;
    let xz = 0;
    let yy = 0;
    let yz = 0;
    for (let m = 0, first = 0; m <= lastOrder; first += top + 1 - m, m++) {
      if (m > 0) {
        const factor = recursion[2 * first] * inverseSq;
        const next = factor * (x * sectoralV - y * sectoralW);
        sectoralW = factor * (x * sectoralW + y * sectoralV);
        sectoralV = next;
      }
      let v = sectoralV;
      let w = sectoralW;
      let lastV = 0;
      let lastW = 0;
      for (let k = first, end = first + lastDegree - m; ; ) {
        const i = STRIDE * k;
        gx += t[i] * v + t[i + 1] * w;
        gy += t[i + 2] * v + t[i + 3] * w;
        gz += t[i + 4] * v + t[i + 5] * w;
        if (withHessian) {
          xx += t[i + 6] * v + t[i + 7] * w;
          xy += t[i + 8] * v + t[i + 9] * w;
          xz += t[i + 10] * v + t[i + 11] * w;
          yy += t[i + 12] * v + t[i + 13] * w;
          yz += t[i + 14] * v + t[i + 15] * w;
        }
        if (++k > end) break;
        const a = recursion[2 * k] * height;
        const b = recursion[2 * k + 1] * inverseSq;
        const nextV = a * v - b * lastV;
        const nextW = a * w - b * lastW;
        lastV = v;
        lastW = w;
        v = nextV;
        w = nextW;
      }
    }
    result[0] = gx;
    result[1] = gy;
    result[2] = gz;
    result[3] = xx;
    result[4] = xy;
    result[5] = xz;
    result[6] = yy;
    result[7] = yz;
  }

  /** Adds to the table, at three offsets, the x (unless −1), y and z derivatives of one coefficient set. */
  private differentiate(
    source: Float64Array,
    stride: number,
    offset: number,
    degree: number,
    order: number,
    toX: number,
    toY: number,
    toZ: number,
  ): void {
    const { table, ladder, top } = this;
    for (let m = 0, first = 0; m <= order; first += top + 1 - m, m++) {
      for (let k = first; k <= first + degree - m; k++) {
        const c = source[stride * k + offset];
        const s = m === 0 ? 0 : source[stride * k + offset + 1];
        if (c === 0 && s === 0) continue;
        const same = STRIDE * (k + 1);
        table[same + toZ] -= ladder[3 * k + 2] * c;
        table[same + toZ + 1] -= ladder[3 * k + 2] * s;
        const above = same + STRIDE * (top - m);
        const up = ladder[3 * k];
        table[above + toY] += up * s;
        table[above + toY + 1] -= up * c;
        if (toX >= 0) {
          table[above + toX] -= up * c;
          table[above + toX + 1] -= up * s;
        }
        if (m === 0) continue;
        const below = same - STRIDE * (top - m + 1);
        const down = ladder[3 * k + 1];
        table[below + toY] += down * s;
        table[below + toY + 1] -= down * c;
        if (toX >= 0) {
          table[below + toX] += down * c;
          table[below + toX + 1] += down * s;
        }
      }
    }
  }
}
