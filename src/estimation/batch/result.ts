import { Matrix } from "ml-matrix";
import { checkInteger } from "../../errors/checks.ts";
import type { Warning } from "../../errors/error.ts";
import type { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { Ephemeris } from "../../propagation/ephemeris.ts";
import { correlationsOf, type EstimatedParameter, estimatedParameter, findParameter } from "./parameters.ts";
import { type Problem, reducedChiSquareOf } from "./problem.ts";
import { listResiduals, type MeasurementResidual, type ResidualStatistics, residualStatistics } from "./residuals.ts";
import type { Solution } from "./search.ts";

/** What a batch estimation found. */
export class BatchLSResult {
  /** The fitted initial state of each propagator. */
  readonly states: readonly SpacecraftState[];
  /** The fitted motion of each, over its measurements and its initial date. */
  readonly ephemerides: readonly Ephemeris[];
  /** The free states, then the selected drivers. Rows and columns of the matrices are in this order. */
  readonly parameters: readonly EstimatedParameter[];
  readonly covariance: Matrix;
  readonly correlations: Matrix;
  /** The sum of squared weighted residuals, a-priori constraints included and rejected measurements left out. */
  readonly chiSquare: number;
  readonly degreesOfFreedom: number;
  /** Near 1 when sigmas and models are right. With no degree of freedom, the same as `chiSquare`. */
  readonly reducedChiSquare: number;
  /** Of every enabled measurement, in time order. */
  readonly residuals: readonly MeasurementResidual[];
  readonly byType: readonly ResidualStatistics[];
  /** For each type, one entry for each station. */
  readonly byStation: readonly ResidualStatistics[];
  readonly iterations: number;
  /** Propagations of each satellite: the iterations, and the steps that failed. */
  readonly evaluations: number;
  readonly warnings: readonly Warning[];
  private readonly stateColumns: readonly number[];

  /** @internal */
  constructor(problem: Problem, solution: Solution, states: readonly SpacecraftState[], warnings: readonly Warning[]) {
    const { names, drivers, firstDriver, stateColumns } = problem.unknowns;
    const { point, covariance } = solution;
    const n = names.length;
    this.states = states;
    this.stateColumns = stateColumns;
    this.ephemerides = point.ephemerides;
    this.parameters = names.map((name, j) => {
      const driver = j < firstDriver ? undefined : drivers[j - firstDriver];
      return estimatedParameter(name, driver, point.values[j], covariance[j * n + j]);
    });
    this.covariance = Matrix.from1DArray(n, n, covariance);
    this.correlations = correlationsOf(this.covariance);
    this.chiSquare = point.chiSquare;
    this.degreesOfFreedom = point.rows - n;
    this.reducedChiSquare = reducedChiSquareOf(point);
    this.residuals = listResiduals(problem.measurements, point);
    ({ byType: this.byType, byStation: this.byStation } = residualStatistics(this.residuals));
    this.iterations = solution.iterations;
    this.evaluations = solution.evaluations;
    this.warnings = [...warnings, ...solution.warnings];
  }

  /** The estimate of a driver, or of the parameter with this name. */
  getParameter(key: ParameterDriver | string): EstimatedParameter {
    return findParameter(this.parameters, key);
  }

  /** The 6 × 6 covariance of a propagator's initial position and velocity: zero for a state held fixed. */
  getStateCovariance(index = 0): Matrix {
    const first = this.stateColumns[checkInteger("the propagator's index", index, 0, this.states.length - 1)];
    return first < 0 ? Matrix.zeros(6, 6) : this.covariance.subMatrix(first, first + 5, first, first + 5);
  }
}
