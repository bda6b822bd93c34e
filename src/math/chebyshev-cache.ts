const SLOTS = 64;

/**
 * Stands in for a smooth, costly function of one variable, by Chebyshev fits on a fixed grid of segments.
 * A segment's fit depends only on its place in the grid, so results never depend on the order of calls,
 * and at most 64 segments are held.
 */
export class ChebyshevCache {
  private readonly dimension: number;
  private readonly segmentLength: number;
  private readonly terms: number;
  private readonly sample: (t: number) => ArrayLike<number>;
  private readonly segmentInSlot: number[] = new Array<number>(SLOTS).fill(Number.NaN);
  private readonly coefficients: Float64Array;

  /** `sample` gives `dimension` values; each segment is fitted through `terms` samples. */
  constructor(dimension: number, segmentLength: number, terms: number, sample: (t: number) => ArrayLike<number>) {
    this.dimension = dimension;
    this.segmentLength = segmentLength;
    this.terms = terms;
    this.sample = sample;
    this.coefficients = new Float64Array(SLOTS * dimension * terms);
  }

  /** Writes the values at `t`, and their derivatives by `t` when `rates` is given. */
  evaluate(t: number, values: Float64Array | number[], rates?: Float64Array | number[]): void {
    const { dimension, terms, coefficients, segmentLength } = this;
    const segment = Math.floor(t / segmentLength);
    const slot = segment & (SLOTS - 1);
    if (this.segmentInSlot[slot] !== segment) this.fit(segment, slot);
    const twiceX = (4 * (t - segment * segmentLength)) / segmentLength - 2;
    const rateScale = 2 / segmentLength;
    for (let d = 0, start = slot * dimension * terms; d < dimension; d++, start += terms) {
      // Clenshaw's recurrence, and its derivative. Each sum takes its newest term last, so that steps overlap.
      let b1 = 0;
      let b2 = 0;
      let rate1 = 0;
      let rate2 = 0;
      for (let k = terms - 1; k > 0; k--) {
        if (rates !== undefined) {
          const rate = 2 * b1 - rate2 + twiceX * rate1;
          rate2 = rate1;
          rate1 = rate;
        }
        const b = coefficients[start + k] - b2 + twiceX * b1;
        b2 = b1;
        b1 = b;
      }
      values[d] = coefficients[start] - b2 + 0.5 * twiceX * b1;
      if (rates !== undefined) rates[d] = (b1 - rate2 + 0.5 * twiceX * rate1) * rateScale;
    }
  }

  private fit(segment: number, slot: number): void {
    const { dimension, terms, coefficients } = this;
    const start = slot * dimension * terms;
    this.segmentInSlot[slot] = Number.NaN;
    coefficients.fill(0, start, start + dimension * terms);
    for (let node = 0; node < terms; node++) {
      const angle = (Math.PI * (node + 0.5)) / terms;
      const values = this.sample((segment + 0.5 + 0.5 * Math.cos(angle)) * this.segmentLength);
      for (let k = 0; k < terms; k++) {
        const weight = ((k === 0 ? 1 : 2) * Math.cos(k * angle)) / terms;
        for (let d = 0; d < dimension; d++) coefficients[start + d * terms + k] += weight * values[d];
      }
    }
    this.segmentInSlot[slot] = segment;
  }
}
