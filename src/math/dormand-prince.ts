import { COUPLING, DENSE, ERROR_5, NODES, WEIGHTS_3 } from "./dormand-prince-tableau.ts";

/** Writes dy/dt at (t, y) into `rate`. */
export type RateFunction = (t: number, y: Float64Array, rate: Float64Array) => void;

const END_STAGE = 12;
const DENSE_TERMS = 8;

/** The solution within one step, as a polynomial of degree 7. */
export class DenseStep {
  readonly start: number;
  readonly end: number;
  /** {@link DENSE_TERMS} coefficients for each component. */
  private readonly terms: Float64Array;

  constructor(start: number, end: number, terms: Float64Array) {
    this.start = start;
    this.end = end;
    this.terms = terms;
  }

  /** Writes `count` components, from number `first` on, at the start of `out`. */
  evaluate(t: number, out: Float64Array | number[], first: number, count: number): void {
    const c = this.terms;
    const s = (t - this.start) / (this.end - this.start);
    const u = 1 - s;
    for (let i = 0, k = DENSE_TERMS * first; i < count; i++, k += DENSE_TERMS) {
      const inner = c[k + 4] + s * (c[k + 5] + u * (c[k + 6] + s * c[k + 7]));
      out[i] = c[k] + s * (c[k + 1] + u * (c[k + 2] + s * (c[k + 3] + u * inner)));
    }
  }

  /** Derivative of one component by time. */
  rate(t: number, component: number): number {
    const s = (t - this.start) / (this.end - this.start);
    let value = 0;
    let slope = 0;
    for (let k = DENSE_TERMS - 1; k > 0; k--) {
      const sum = this.terms[DENSE_TERMS * component + k] + value;
      slope = k % 2 === 1 ? s * slope + sum : (1 - s) * slope - sum;
      value = (k % 2 === 1 ? s : 1 - s) * sum;
    }
    return slope / (this.end - this.start);
  }
}

/** Single steps of the Dormand-Prince 8(5,3) method. The caller chooses their sizes from the error they report. */
export class DormandPrince853 {
  /** Time and state at the start of the next step. */
  t = 0;
  y: Float64Array;
  private trial: Float64Array;
  private trialEnd = 0;
  private hasEndRate = false;
  private readonly argument: Float64Array;
  private readonly stages: Float64Array[];
  private readonly rate: RateFunction;
  private readonly tolerances: readonly number[];

  /** Only the first `tolerances.length` of the `size` components count in the error. */
  constructor(size: number, rate: RateFunction, tolerances: readonly number[]) {
    const buffer = new Float64Array(size * (NODES.length + 3));
    const slice = (index: number): Float64Array => buffer.subarray(index * size, (index + 1) * size);
    this.stages = NODES.map((_, stage) => slice(stage));
    this.y = slice(NODES.length);
    this.trial = slice(NODES.length + 1);
    this.argument = slice(NODES.length + 2);
    this.rate = rate;
    this.tolerances = tolerances;
  }

  /** Call before the first step, and whenever `y` or the equations change. */
  restart(): void {
    this.rate(this.t, this.y, this.stages[0]);
  }

  /** Tries a step to `end`. Its error is at most 1 if the step is good enough, and scales as the size to the 8th. */
  attempt(end: number): number {
    const { stages, tolerances } = this;
    this.trialEnd = end;
    this.hasEndRate = false;
    for (let stage = 1; stage < END_STAGE; stage++) this.evaluateStage(stage);
    this.combine(COUPLING[END_STAGE], this.y, this.trial);
    let fifth = 0;
    let third = 0;
    for (let i = 0; i < tolerances.length; i++) {
      let miss5 = 0;
      let miss3 = 0;
      for (let stage = 0; stage < END_STAGE; stage++) {
        miss5 += ERROR_5[stage] * stages[stage][i];
        miss3 += (COUPLING[END_STAGE][stage] - WEIGHTS_3[stage]) * stages[stage][i];
      }
      fifth += (miss5 / tolerances[i]) ** 2;
      third += (miss3 / tolerances[i]) ** 2;
    }
    return fifth === 0 ? 0 : (Math.abs(end - this.t) * fifth) / Math.sqrt(tolerances.length * (fifth + 0.01 * third));
  }

  /** The dense output of the last attempt. It costs three more evaluations. */
  interpolant(): DenseStep {
    const { y, trial, stages, argument } = this;
    const h = this.trialEnd - this.t;
    this.evaluateEnd();
    for (let stage = END_STAGE + 1; stage < NODES.length; stage++) this.evaluateStage(stage);
    const terms = new Float64Array(DENSE_TERMS * y.length);
    const [startRate, endRate] = [stages[0], stages[END_STAGE]];
    for (let i = 0, k = 0; i < y.length; i++, k += DENSE_TERMS) {
      const change = trial[i] - y[i];
      terms[k] = y[i];
      terms[k + 1] = change;
      terms[k + 2] = h * startRate[i] - change;
      terms[k + 3] = 2 * change - h * (startRate[i] + endRate[i]);
    }
    for (let row = 0; row < DENSE.length; row++) {
      this.combine(DENSE[row], undefined, argument);
      for (let i = 0; i < y.length; i++) terms[DENSE_TERMS * i + 4 + row] = argument[i];
    }
    return new DenseStep(this.t, this.trialEnd, terms);
  }

  /** The current state and rate, as the output of a step that is not taken. */
  tangent(): DenseStep {
    const terms = new Float64Array(DENSE_TERMS * this.y.length);
    this.y.forEach((value, i) => {
      terms.set([value, this.stages[0][i]], DENSE_TERMS * i);
    });
    return new DenseStep(this.t, this.t + 1, terms);
  }

  /** Moves to the end of the last attempt. */
  accept(): void {
    const { stages } = this;
    this.evaluateEnd();
    [this.y, this.trial] = [this.trial, this.y];
    [stages[0], stages[END_STAGE]] = [stages[END_STAGE], stages[0]];
    this.t = this.trialEnd;
  }

  private evaluateEnd(): void {
    if (!this.hasEndRate) this.rate(this.trialEnd, this.trial, this.stages[END_STAGE]);
    this.hasEndRate = true;
  }

  private evaluateStage(stage: number): void {
    this.combine(COUPLING[stage], this.y, this.argument);
    this.rate(this.t + NODES[stage] * (this.trialEnd - this.t), this.argument, this.stages[stage]);
  }

  /** out = base + h Σ weights × stages. The small terms are summed first, which keeps rounding down. */
  private combine(weights: readonly number[], base: Float64Array | undefined, out: Float64Array): void {
    const { stages } = this;
    const h = this.trialEnd - this.t;
    const size = out.length;
    const first = stages[0];
    const firstWeight = h * weights[0];
    for (let i = 0; i < size; i++) out[i] = firstWeight * first[i];
    for (let stage = 1; stage < weights.length; stage++) {
      if (weights[stage] === 0) continue;
      const a = stages[stage];
      const weightA = h * weights[stage];
      // Two stages a pass halve the traffic on `out`.
      const isPair = stage + 1 < weights.length;
      const b = isPair ? stages[++stage] : a;
      const weightB = isPair ? h * weights[stage] : 0;
      for (let i = 0; i < size; i++) out[i] += weightA * a[i] + weightB * b[i];
    }
    if (base !== undefined) for (let i = 0; i < size; i++) out[i] += base[i];
  }
}
