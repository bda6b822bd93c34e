import { zeros } from "./arguments.ts";

/** Terms that bring a series in a matrix of norm 1/2 below rounding, once every chain of links has been reached. */
const SERIES_TERMS = 18;

function product(a: readonly number[], b: readonly number[], size: number, transposeB = false): number[] {
  const result: number[] = [];
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      let sum = 0;
      for (let k = 0; k < size; k++) sum += a[i * size + k] * b[transposeB ? j * size + k : k * size + j];
      result.push(sum);
    }
  }
  return result;
}

/**
 * The exact step of ẋ = A·x + w, for white noise w of the given densities: F = exp(A·step) and the covariance that
 * the noise adds, both row-major. Series over a short step are doubled up to the full one, which unlike Van Loan's
 * exponential cannot overflow when the step is many correlation times long.
 */
export function discretise(
  A: readonly number[],
  densities: readonly number[],
  step: number,
): { F: number[]; noise: number[] } {
  const size = densities.length;
  const cells = size * size;
  const norm = Math.abs(step) * A.reduce((sum, value) => sum + Math.abs(value), 0);
  const doublings = Math.min(Math.max(0, Math.ceil(Math.log2(2 * norm))), 1023);
  const short = step / 2 ** doublings;
  const scaled = A.map((value) => value * short);

  // F − I is carried instead of F, so that slow changes are not rounded away against the ones.
  const change = [...scaled];
  let term = scaled;
  let noiseTerm = zeros(cells);
  for (let i = 0; i < size; i++) noiseTerm[i * size + i] = densities[i] * Math.abs(short);
  const noise = [...noiseTerm];
  for (let k = 2, moving = true; moving && k < SERIES_TERMS + 2 * size; k++) {
    term = product(scaled, term, size);
    const half = product(scaled, noiseTerm, size);
    noiseTerm = half.map((value, at) => (value + half[(at % size) * size + Math.floor(at / size)]) / k);
    moving = false;
    for (let at = 0; at < cells; at++) {
      term[at] /= k;
      moving ||= change[at] + term[at] !== change[at] || noise[at] + noiseTerm[at] !== noise[at];
      change[at] += term[at];
      noise[at] += noiseTerm[at];
    }
  }

  const withIdentity = (): number[] => change.map((value, at) => (at % (size + 1) === 0 ? value + 1 : value));
  for (let pass = 0; pass < doublings; pass++) {
    const F = withIdentity();
    const carried = product(product(F, noise, size), F, size, true);
    const square = product(change, change, size);
    for (let at = 0; at < cells; at++) {
      noise[at] += carried[at];
      change[at] = 2 * change[at] + square[at];
    }
  }
  return { F: withIdentity(), noise };
}
