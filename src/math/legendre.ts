import { type Field, isReal, linearized } from "./field.ts";
import { gradientField } from "./gradient.ts";

/** The fully normalised Legendre function of degree `n` and order `m` over the unnormalised one. */
export function legendreNormalization(n: number, m: number): number {
  let square = (m === 0 ? 1 : 2) * (2 * n + 1);
  for (let k = n - m + 1; k <= n + m; k++) square /= k;
  return Math.sqrt(square);
}

/** Numbers stored for each term: the two factors of the recurrence over degree, then C and S. */
const STRIDE = 4;

/**
 * A function on the unit sphere: Σ P̄nm(sin φ) (Cnm cos mλ + Snm sin mλ), with fully normalised Legendre functions
 * and no Condon-Shortley sign. It is summed as a polynomial in x, y and z, so the poles are ordinary points.
 */
export class SurfaceHarmonics {
  private readonly degree: number;
  private readonly order: number;
  /** By order, then degree. */
  private readonly terms: number[] = [];
  /** P̄mm / cosᵐ φ, which is a constant. */
  private readonly sectorals: number[] = [];

  /** `coefficients` gives [Cnm, Snm] for every m ≤ `order` and m ≤ n ≤ `degree`. */
  constructor(degree: number, order: number, coefficients: (n: number, m: number) => readonly [number, number]) {
    this.degree = degree;
    this.order = order;
    for (let m = 0; m <= order; m++) {
      this.sectorals.push(m === 0 ? 1 : this.sectorals[m - 1] * Math.sqrt(m === 1 ? 3 : (2 * m + 1) / (2 * m)));
      for (let n = m; n <= degree; n++) {
        // The factors that lead from degrees n and n − 1 to degree n + 1.
        const shared = (2 * n + 3) / ((n + 1 - m) * (n + 1 + m));
        const previous = n === m ? 0 : Math.sqrt((shared * (n - m) * (n + m)) / (2 * n - 1));
        this.terms.push(Math.sqrt(shared * (2 * n + 1)), previous, ...coefficients(n, m));
      }
    }
  }

  /** The value at the unit vector (x, y, z). */
  valueAt<T>(f: Field<T>, x: T, y: T, z: T): T {
    if (isReal(f)) return this.plainValue(x as number, y as number, z as number) as T;
    if ((f as unknown) !== gradientField) return this.fieldValue(f, x, y, z);
    const [value, ...slopes] = this.valueAndSlopes(f.value(x), f.value(y), f.value(z));
    return linearized(f, value, [x, y, z], slopes);
  }

  private fieldValue<T>(f: Field<T>, x: T, y: T, z: T): T {
    const { terms } = this;
    const zero = f.constant(0);
    let total = zero;
    // The real and imaginary parts of (x + iy)ᵐ.
    let [real, imaginary] = [f.constant(1), zero];
    for (let m = 0, k = 0; m <= this.order; m++) {
      let [current, previous, c, s] = [f.constant(this.sectorals[m]), zero, zero, zero];
      for (let n = m; n <= this.degree; n++, k += STRIDE) {
        c = f.add(c, f.scale(current, terms[k + 2]));
        s = f.add(s, f.scale(current, terms[k + 3]));
        [current, previous] = [f.sub(f.scale(f.mul(z, current), terms[k]), f.scale(previous, terms[k + 1])), current];
      }
      total = f.add(total, f.add(f.mul(c, real), f.mul(s, imaginary)));
      [real, imaginary] = [f.sub(f.mul(real, x), f.mul(imaginary, y)), f.add(f.mul(real, y), f.mul(imaginary, x))];
    }
    return total;
  }

  private plainValue(x: number, y: number, z: number): number {
    const { terms, degree } = this;
    let total = 0;
    let real = 1;
    let imaginary = 0;
    for (let m = 0, k = 0; m <= this.order; m++) {
      let current = this.sectorals[m];
      let previous = 0;
      for (let n = m; n <= degree; n++, k += STRIDE) {
        total += current * (terms[k + 2] * real + terms[k + 3] * imaginary);
        const next = terms[k] * z * current - terms[k + 1] * previous;
        previous = current;
        current = next;
      }
      const nextReal = real * x - imaginary * y;
      imaginary = real * y + imaginary * x;
      real = nextReal;
    }
    return total;
  }

  /** The value, and the polynomial's derivatives by x, y and z. */
  private valueAndSlopes(x: number, y: number, z: number): [number, number, number, number] {
    const { terms, degree } = this;
    const sums: [number, number, number, number] = [0, 0, 0, 0];
    let real = 1;
    let imaginary = 0;
    let lowerReal = 0;
    let lowerImaginary = 0;
    for (let m = 0, k = 0; m <= this.order; m++) {
      let current = this.sectorals[m];
      let previous = 0;
      let slope = 0;
      let previousSlope = 0;
      let c = 0;
      let s = 0;
      for (let n = m; n <= degree; n++, k += STRIDE) {
        c += current * terms[k + 2];
        s += current * terms[k + 3];
        sums[3] += slope * (terms[k + 2] * real + terms[k + 3] * imaginary);
        const next = terms[k] * z * current - terms[k + 1] * previous;
        const nextSlope = terms[k] * (current + z * slope) - terms[k + 1] * previousSlope;
        previous = current;
        current = next;
        previousSlope = slope;
        slope = nextSlope;
      }
      sums[0] += c * real + s * imaginary;
      sums[1] += m * (c * lowerReal + s * lowerImaginary);
      sums[2] += m * (s * lowerReal - c * lowerImaginary);
      lowerReal = real;
      lowerImaginary = imaginary;
      real = lowerReal * x - lowerImaginary * y;
      imaginary = lowerReal * y + lowerImaginary * x;
    }
    return sums;
  }
}
