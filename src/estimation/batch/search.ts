import { describe, describeNames } from "../../errors/checks.ts";
import { GnssKitError, type Warning } from "../../errors/error.ts";
import { type Gate, type Linearization, type Problem, reducedChiSquareOf } from "./problem.ts";
import { type Step, StepSolver } from "./step.ts";

/** Where a batch estimation stands after an iteration. The propagators and drivers hold that iteration's values. */
export interface BatchLSProgress {
  /** From 1. */
  readonly iteration: number;
  /** Propagations so far. */
  readonly evaluations: number;
  readonly reducedChiSquare: number;
  /** The length of the next correction, in the units of `threshold`. */
  readonly correction: number;
  readonly rejected: number;
}

/** Settings of a `BatchLSEstimator`. */
export interface BatchLSOptions {
  /**
   * The fit has converged when no parameter would move by more than this many of its sigmas. Where the residuals are
   * larger than the measurements' sigmas, the sigmas are scaled up to match them. Default: 0.001.
   */
  readonly threshold?: number;
  /** Default: 50. */
  readonly maxIterations?: number;
  /** Called after each iteration. Throw from it to abandon the estimation. */
  readonly onProgress?: (progress: BatchLSProgress) => void;
}

export interface Solution {
  readonly point: Linearization;
  readonly covariance: Float64Array;
  readonly iterations: number;
  readonly evaluations: number;
  readonly warnings: readonly Warning[];
}

/** A correction that promises less than this share of chi-square changes the RMS by under 0.5%. */
const NEGLIGIBLE_GAIN = 0.01;
/** In sigmas: where damping gives up. */
const SHORTEST_STEP = 0.01;
/** Residuals this many times their sigmas earn a warning. */
const POOR_FIT = 10;

/** Gauss-Newton iterations, damped only after a step fails to lower chi-square. */
export class Search {
  private readonly problem: Problem;
  private readonly options: Required<BatchLSOptions>;
  private readonly warnings: Warning[] = [];
  private iteration = 1;
  private evaluations = 1;
  /** The longest step to try. */
  private radius: number = Number.POSITIVE_INFINITY;
  private point: Linearization;
  private solver: StepSolver;
  /** Why the last failed step could not be evaluated, if it could not. */
  private refusal: GnssKitError | undefined = undefined;

  constructor(problem: Problem, options: Required<BatchLSOptions>) {
    this.problem = problem;
    this.options = options;
    this.point = problem.linearize(1, 1);
    this.solver = this.solverAt(this.point);
  }

  run(): Solution {
    const { problem, options } = this;
    for (let isSettled = true; ; ) {
      const { point, solver, iteration } = this;
      const freedom = point.rows - point.values.length;
      if (freedom < 0) throw this.unobservable();
      const unit = Math.sqrt(Math.max(1, point.system.getLeastSquares() / Math.max(1, freedom)));
      const step = solver.full();
      const correction = step.sigmas / unit;
      const reducedChiSquare = reducedChiSquareOf(point);
      const rejected = point.rejectedCount;
      options.onProgress({ iteration, evaluations: this.evaluations, reducedChiSquare, correction, rejected });

      const areFiltersDone = problem.warmup === undefined || (isSettled && iteration > problem.warmup);
      const isSmall = correction <= options.threshold;
      if (isSmall && areFiltersDone) return this.solution();
      if (iteration >= options.maxIterations) {
        const why = isSmall ? "the outlier filters have not settled" : this.describeCorrection(step, correction);
        throw this.failure(`in ${iteration} iteration(s): ${why}`);
      }
      const varianceFactor = Math.max(1, reducedChiSquare);
      const gate = solver.unobservable.length === 0 ? { covariance: solver.covariance, varianceFactor } : undefined;
      let next = isSmall ? undefined : this.descend(step, unit, gate);
      if (next === undefined) {
        problem.unknowns.write(point.values);
        if (areFiltersDone) return this.solution(correction);
        next = problem.linearize(iteration + 1, ++this.evaluations, point, gate);
      }
      const isGateCurrent = varianceFactor < 1.05 * Math.max(1, reducedChiSquareOf(next));
      isSettled = isGateCurrent && next.rejected.every((flag, m) => flag === point.rejected[m]);
      this.point = next;
      this.solver = this.solverAt(next);
      this.iteration++;
    }
  }

  /** The next point, or undefined if only noise is left to fit. `unit` is the size of a sigma. */
  private descend(full: Step, unit: number, gate: Gate | undefined): Linearization | undefined {
    const { point, solver } = this;
    for (;;) {
      const step = full.length <= this.radius ? full : solver.within(this.radius);
      const trial = this.tryStep(step, gate);
      const gain = trial === undefined ? -1 : point.chiSquare - trial.comparableChiSquare;
      if (gain > 0) {
        if (gain > 0.75 * step.gain) this.radius *= 4;
        else if (gain < 0.25 * step.gain) this.radius = step.length / 2;
        return trial;
      }
      // What a step under one sigma fails to gain is lost in the noise of the integration or of rounding.
      const isNegligible = full.sigmas <= unit || full.gain <= NEGLIGIBLE_GAIN * point.chiSquare;
      if (trial !== undefined && step.sigmas <= unit && isNegligible) {
        this.radius = Number.POSITIVE_INFINITY;
        return undefined;
      }
      if (step.sigmas <= SHORTEST_STEP * unit) {
        const cause =
          this.refusal?.message ??
          "the guess may be too far off, a derivative wrong, or the propagator's tolerance too loose for these sigmas";
        const correction = this.describeCorrection(full, full.sigmas / unit);
        throw this.failure(`because no step lowers chi-square, though ${correction}: ${cause}`);
      }
      this.radius = step.length / 4;
    }
  }

  /** Undefined if the step leads where the models refuse to go, such as into the Earth. */
  private tryStep({ change }: Step, gate: Gate | undefined): Linearization | undefined {
    const { problem, point } = this;
    const [lower, upper] = [problem.unknowns.getLowerBounds(), problem.unknowns.getUpperBounds()];
    // A step to a bound lands on it exactly, whatever the rounding.
    const moved = (value: number, j: number): number =>
      change[j] === lower[j] - value ? lower[j] : change[j] === upper[j] - value ? upper[j] : value + change[j];
    this.evaluations++;
    this.refusal = undefined;
    try {
      problem.unknowns.write(point.values.map(moved));
      return problem.linearize(this.iteration + 1, this.evaluations, point, gate);
    } catch (error) {
      if (!(error instanceof GnssKitError)) throw error;
      this.refusal = error;
      return undefined;
    }
  }

  private solverAt({ system, values }: Linearization): StepSolver {
    const { unknowns } = this.problem;
    const relative = (bounds: number[]): number[] => bounds.map((bound, j) => bound - values[j]);
    return new StepSolver(system, relative(unknowns.getLowerBounds()), relative(unknowns.getUpperBounds()));
  }

  /** Observability is judged here, since a poor guess can hide a satellite from a station for a while. */
  private solution(correctionLeft = 0): Solution {
    const { point, solver, iteration, evaluations, warnings } = this;
    if (solver.unobservable.length > 0) throw this.unobservable();
    if (correctionLeft > 1) {
      const left = `a correction of ${correctionLeft.toPrecision(2)} sigma is left that does not lower chi-square`;
      warnings.push({ code: "NOISE_FLOOR", message: `${left}: a tighter propagator tolerance may remove it` });
    }
    const excess = Math.sqrt(reducedChiSquareOf(point));
    if (excess > POOR_FIT) {
      const causes = "the sigmas are too small, a model is missing, or the fit has settled on a wrong orbit";
      const message = `the residuals are ${excess.toPrecision(3)} times their sigmas: ${causes}`;
      warnings.push({ code: "POOR_FIT", message });
    }
    return { point, covariance: solver.covariance, iterations: iteration, evaluations, warnings };
  }

  private describeCorrection({ change }: Step, correction: number): string {
    const { covariance } = this.solver;
    const moves = change.map((value, j) => Math.abs(value) / Math.sqrt(covariance[j * change.length + j]));
    const worst = moves.reduce((best, move, j) => (move > moves[best] ? j : best), 0);
    const most = `most of all in ${describe(this.problem.unknowns.names[worst])}, by ${change[worst].toPrecision(3)}`;
    return `the correction is still ${correction.toPrecision(3)} sigma (${most}), above ${this.options.threshold}`;
  }

  private failure(reason: string): GnssKitError {
    const { point, solver } = this;
    if (solver.unobservable.length > 0) return this.unobservable();
    const reduced = reducedChiSquareOf(point).toPrecision(3);
    const message = `the fit did not converge ${reason}; the reduced chi-square is ${reduced}`;
    return new GnssKitError("NO_CONVERGENCE", message, { cause: this.refusal });
  }

  private unobservable(): GnssKitError {
    const { point, solver, problem } = this;
    const { names } = problem.unknowns;
    const named = (isUnseen: boolean): string[] =>
      solver.unobservable.filter((j) => (solver.norms[j] === 0) === isUnseen).map((j) => names[j]);
    const [unseen, tangled] = [named(true), named(false)];
    const causes = [
      point.rows < names.length && `there are ${point.rows} measured values for ${names.length} unknowns`,
      unseen.length > 0 && `no measurement in use depends on ${describeNames(unseen, 20)}`,
      tangled.length > 0 && `the measurements cannot separate ${describeNames(tangled, 20)}`,
      point.rejectedCount > 0 &&
        `outlier filters rejected ${point.rejectedCount} of ${problem.measurements.length} measurements in ` +
          `iteration ${this.iteration} (is their warm-up too short?)`,
    ];
    const remedy = "add measurements, or unselect or constrain parameters";
    return new GnssKitError("UNOBSERVABLE", `${causes.filter(Boolean).join("; ")}: ${remedy}`);
  }
}
