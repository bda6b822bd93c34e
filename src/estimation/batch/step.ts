import type { TriangularSystem } from "./triangular-system.ts";

/** A sigma this many times what the parameter would have if it were the only unknown is lost in rounding. */
const MAX_INFLATION = 1e9;
/** The least damping, relative to each column's norm. It keeps a singular problem's step finite. */
const LEAST_DAMPING = 1e-8;

/** A correction to the unknowns. */
export interface Step {
  readonly change: readonly number[];
  /** Its length in standard deviations: no unknown, and no combination of them, moves by more of its own sigma. */
  readonly sigmas: number;
  /** Its length with each unknown weighted by its column's norm: what damping limits. */
  readonly length: number;
  /** The fall in chi-square if the problem were linear. */
  readonly gain: number;
}

function sumOfSquares(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value * value, 0);
}

/** The steps that one linearisation allows, within the bounds `lower` ≤ change ≤ `upper`. */
export class StepSolver {
  /** Row after row. Meaningful only if nothing is {@link unobservable}. */
  readonly covariance: Float64Array;
  /** The unknowns that the rows do not determine. */
  readonly unobservable: readonly number[];
  /** The norm of each column: zero for an unknown that no row depends on. */
  readonly norms: readonly number[];
  private readonly system: TriangularSystem;
  private readonly scales: readonly number[];
  private readonly lower: readonly number[];
  private readonly upper: readonly number[];

  constructor(system: TriangularSystem, lower: readonly number[], upper: readonly number[]) {
    this.system = system;
    this.lower = lower;
    this.upper = upper;
    this.norms = system.getColumnNorms();
    this.scales = this.norms.map((norm) => norm || 1);
    this.covariance = system.getCovariance();
    this.unobservable = this.inflated(this.covariance).length === 0 ? [] : this.findUnobservable();
  }

  /** The Gauss-Newton step. */
  full(): Step {
    return this.damped(this.unobservable.length === 0 ? 0 : LEAST_DAMPING);
  }

  /** The Levenberg-Marquardt step whose `length` is just under `radius`. */
  within(radius: number): Step {
    // Damping d gives a length of at most |z| / 2d.
    const zero = this.scales.map(() => 0);
    let high = Math.max(Math.sqrt(sumOfSquares(this.system.misfit(zero))) / (2 * radius), LEAST_DAMPING);
    let low = LEAST_DAMPING;
    let best = this.damped(high);
    while (best.length < 0.8 * radius && high > 1.05 * low) {
      const middle = Math.sqrt(low * high);
      const step = this.damped(middle);
      if (step.length > radius) low = middle;
      else [high, best] = [middle, step];
    }
    return best;
  }

  private inflated(covariance: Float64Array): number[] {
    const n = this.system.size;
    return [...this.scales.keys()].filter((j) => !(Math.sqrt(covariance[j * n + j]) * this.scales[j] < MAX_INFLATION));
  }

  /** Faint damping makes the covariance finite, and leaves it huge for just the unknowns in the null space. */
  private findUnobservable(): number[] {
    const { scales } = this;
    const weights = scales.map((scale) => 1e-13 * scale);
    const zero = scales.map(() => 0);
    return this.inflated(this.system.restricted([...scales.keys()], zero, weights).getCovariance());
  }

  private damped(damping: number): Step {
    const { system, scales } = this;
    const change = this.bounded(scales.map((scale) => damping * scale));
    const moved = system.multiply(change);
    const misfit = system.misfit(change);
    return {
      change,
      sigmas: Math.sqrt(sumOfSquares(moved)),
      length: Math.sqrt(sumOfSquares(change.map((value, j) => value * scales[j]))),
      gain: moved.reduce((sum, value, i) => sum + value * (value + 2 * misfit[i]), 0),
    };
  }

  /** An active-set method: unknowns are held at the bounds they cross, and let go when they pull back inside. */
  private bounded(weights: readonly number[]): number[] {
    const { system, lower, upper } = this;
    const held = weights.map(() => false);
    let x = weights.map(() => 0);
    let hasLetGo = false;
    for (let round = 0; round < 3 * system.size + 10; round++) {
      const target = this.optimum(held, x, weights);
      const crossing = [...target.keys()].filter((j) => target[j] < lower[j] || target[j] > upper[j]);
      const clipped = target.map((value, j) => Math.min(Math.max(value, lower[j]), upper[j]));
      if (crossing.length === 0) {
        x = target;
        const loose = this.strongestPull(held, x, weights);
        if (loose < 0) break;
        held[loose] = false;
        hasLetGo = true;
      } else if (!hasLetGo) {
        x = clipped;
        for (const j of crossing) held[j] = true;
      } else {
        // Going only as far as the first bound makes the cost fall in every round, so that none repeats.
        const fractions = crossing.map((j) => (clipped[j] - x[j]) / (target[j] - x[j]));
        const fraction = Math.min(...fractions);
        const first = crossing[fractions.indexOf(fraction)];
        x = x.map((value, j) => (j === first ? clipped[j] : value + fraction * (target[j] - value)));
        held[first] = true;
      }
    }
    return x;
  }

  private optimum(held: readonly boolean[], x: readonly number[], weights: readonly number[]): number[] {
    if (!held.includes(true) && weights.every((weight) => weight === 0)) return this.system.solve();
    const free = [...held.keys()].filter((j) => !held[j]);
    const solution = this.system.restricted(free, x, weights).solve();
    const target = x.slice();
    for (const [k, j] of free.entries()) target[j] = solution[k];
    return target;
  }

  /** The held unknown whose release lowers the cost fastest, or −1. */
  private strongestPull(held: readonly boolean[], x: readonly number[], weights: readonly number[]): number {
    if (!held.includes(true)) return -1;
    const { system, lower, upper, scales } = this;
    const [r, misfit] = [system.getTriangle(), system.misfit(x)];
    let [strongest, index] = [1e-12 * Math.sqrt(sumOfSquares(misfit)), -1];
    for (let j = 0; j < system.size; j++) {
      if (!held[j] || lower[j] === upper[j]) continue;
      let pull = -(weights[j] ** 2) * x[j];
      for (let i = 0; i <= j; i++) pull += r[i * (system.size + 1) + j] * misfit[i];
      const inward = (x[j] <= lower[j] ? pull : -pull) / scales[j];
      if (inward > strongest) [strongest, index] = [inward, j];
    }
    return index;
  }
}
