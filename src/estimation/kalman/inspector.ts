import type { Matrix } from "ml-matrix";
import { checkInstance, checkText } from "../../errors/checks.ts";
import { toMatrix, toVector } from "./arguments.ts";
import { type KFCheck, postfitCheck, prefitCheck } from "./checks.ts";
import { changeChiSquare, type KFChiSquare, residualChiSquare, testChiSquare } from "./chi-square.ts";
import { type KFRange, resolveRange, type Span } from "./chunks.ts";
import { checkMeas, KFMeas } from "./measurement.ts";
import { KFModel } from "./model.ts";
import { conditionNumber, formatCorrelations, formatMeasurements, formatStates, formatStatistics } from "./reports.ts";
import { type Correction, postfitResiduals, UpdateSolver } from "./update.ts";

/** What an update would give. */
export interface KFPosterior {
  readonly xp: readonly number[];
  readonly Pp: Matrix;
  readonly dx: readonly number[];
  /** Post-fit residuals of the range's measurements. */
  readonly VV: readonly number[];
}

/**
 * The part of a `KFState` that tests and reports, and never changes the estimate. The tests use the innovations that
 * the `KFMeas` holds. Reports are returned, and also sent to the `trace` option.
 */
export class KFInspector extends KFModel {
  /** Counts of `States`, `Observations` and `Filter iterations N` since `outputStatistics` was last called. */
  readonly statisticsMap: Map<string, number> = new Map();
  /** The totals of all reported counts. */
  readonly statisticsMapSum: Map<string, number> = new Map();
  /** @internal */
  lastTest: KFChiSquare = { chi: 0, dof: 0, chiQCPass: false };

  /** Of the last chi-square test, as are `dof` and `chiQCPass`. */
  get chi(): number {
    return this.lastTest.chi;
  }

  get dof(): number {
    return this.lastTest.dof;
  }

  get chiQCPass(): boolean {
    return this.lastTest.chiQCPass;
  }

  /** One plain update, with no checks, returned and not adopted. */
  kFilter(kfMeas: KFMeas, range?: KFRange): KFPosterior {
    const { moments, settings } = this;
    const solver = this.solver(kfMeas, this.span(kfMeas, range));
    const { dx, residuals } = solver.correction(settings);
    const P = moments.P.slice();
    solver.writePosterior(settings, P);
    return { xp: moments.x.map((value, i) => value + dx[i]), Pp: toMatrix(P, dx.length, dx.length), dx, VV: residuals };
  }

  /** Innovations against H·P·H′ + R, or the w-test if `prefitOpts` chooses it. */
  preFitSigmaCheck(kfMeas: KFMeas, range?: KFRange): KFCheck {
    const span = this.span(kfMeas, range);
    return prefitCheck(this.solver(kfMeas, span), kfMeas, span, this.settings.prefitOpts);
  }

  /** The residuals that `dx` leaves against R, and `dx` against P. */
  postFitSigmaChecks(kfMeas: KFMeas, dx: ArrayLike<number>, range?: KFRange): KFCheck {
    const span = this.span(kfMeas, range);
    return postfitCheck(this.moments, kfMeas, span, this.correction(kfMeas, dx, span), this.settings.postfitOpts);
  }

  /** V′·S⁻¹·V. */
  innovChiSquare(kfMeas: KFMeas, range?: KFRange): number {
    return this.solver(kfMeas, this.span(kfMeas, range)).innovationChiSquare();
  }

  /** VV′·R⁻¹·VV, with VV = V − H·dx. */
  measChiSquare(kfMeas: KFMeas, dx: ArrayLike<number>, range?: KFRange): number {
    const span = this.span(kfMeas, range);
    return residualChiSquare(kfMeas, this.correction(kfMeas, dx, span).residuals, span);
  }

  /** dx′·P⁻¹·dx. */
  stateChiSquare(dx: ArrayLike<number>, range?: Pick<KFRange, "begX" | "numX">): number {
    const { size } = this.moments.layout;
    return changeChiSquare(this.moments, toVector("dx", dx, size), resolveRange(size, Number.MAX_SAFE_INTEGER, range));
  }

  /** Tests Y − H·xp against R, with rows less states as degrees of freedom. Sets `chi`, `dof` and `chiQCPass`. */
  chiQC(kfMeas: KFMeas, xp: ArrayLike<number>): boolean {
    const span = this.span(kfMeas, undefined);
    const residuals = kfMeas.misfit(toVector("xp", xp, kfMeas.layout.size));
    const { sigmaThreshold } = this.settings.chiSquareTest;
    this.lastTest = testChiSquare(residualChiSquare(kfMeas, residuals, span), span.numH - span.numX, sigmaThreshold);
    return this.chiQCPass;
  }

  /** A table of key, value, sigma, dx, mu and comment for a run of indices. */
  outputStates(suffix = "", begX = 0, numX = -1): string {
    const span = resolveRange(this.moments.layout.size, 0, { begX, numX });
    return this.report(formatStates(this.settings.id + checkText("suffix", suffix), this.moments, this.table, span));
  }

  /** A table of correlations, in percent. */
  outputCorrelations(): string {
    return this.report(formatCorrelations(this.settings.id, this.moments));
  }

  /** P's largest singular value over its smallest. */
  outputConditionNumber(): number {
    const value = conditionNumber(this.moments);
    this.report(`Condition number of ${this.settings.id}: ${value.toPrecision(6)}`);
    return value;
  }

  /** A table of each measurement's key, row of H and innovation. */
  outputMeasurements(kfMeas: KFMeas): string {
    return this.report(formatMeasurements(this.settings.id, checkInstance("kfMeas", kfMeas, KFMeas)));
  }

  /** A table of the counts, which are then moved from `statisticsMap` to `statisticsMapSum`. */
  outputStatistics(): string {
    const { statisticsMap: latest, statisticsMapSum: totals } = this;
    for (const [name, count] of latest) totals.set(name, (totals.get(name) ?? 0) + count);
    const text = formatStatistics(this.settings.id, latest, totals);
    latest.clear();
    return this.report(text);
  }

  /** @internal */
  protected count(states: number, observations: number, passes: readonly number[]): void {
    const add = (name: string, count: number): unknown =>
      this.statisticsMap.set(name, (this.statisticsMap.get(name) ?? 0) + count);
    add("States", states);
    add("Observations", observations);
    for (const count of passes) add(`Filter iterations ${count}`, 1);
  }

  private span(meas: KFMeas, range: KFRange | undefined): Span {
    return resolveRange(checkMeas(this, meas).layout.size, meas.length, range);
  }

  private solver(meas: KFMeas, span: Span): UpdateSolver {
    return new UpdateSolver(this.moments, meas, span, this.settings.inverter);
  }

  private correction(meas: KFMeas, change: ArrayLike<number>, span: Span): Correction {
    const inside = (index: number): boolean => index >= span.begX && index < span.begX + span.numX;
    const dx = toVector("dx", change, meas.layout.size).map((value, index) => (inside(index) ? value : 0));
    return { dx, residuals: postfitResiduals(meas, dx, span) };
  }

  private report(text: string): string {
    this.settings.trace?.(text);
    return text;
  }
}
