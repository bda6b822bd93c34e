import { zeros } from "./arguments.ts";
import { type KFCheck, type KFStatistics, postfitCheck, prefitCheck } from "./checks.ts";
import { changeChiSquare, type KFChiSquare, residualChiSquare, testChiSquare } from "./chi-square.ts";
import type { FilterChunk, Span } from "./chunks.ts";
import type { KFState } from "./kf-state.ts";
import type { KFMeas } from "./measurement.ts";
import type { KFSettings } from "./options.ts";
import type { KFRejection } from "./reject-callbacks.ts";
import { formatResiduals } from "./reports.ts";
import { type Correction, UpdateSolver } from "./update.ts";

/** Choices for one call of `filterKalman`. */
export interface KFUpdateOptions {
  /** Added to the title of traced residuals. */
  readonly suffix?: string;
  /** Use the entries' innovations, rather than computing Y − H·x. */
  readonly innovReady?: boolean;
  /** Blocks to update independently. By default everything is one block. */
  readonly chunks?: Iterable<FilterChunk>;
}

/** What an update found. Its residuals are in the `KFMeas`. */
export interface KFUpdateResult {
  /** Everything that the checks flagged, in order. */
  readonly rejections: readonly KFRejection[];
  /** The most post-fit passes that any chunk needed. */
  readonly iterations: number;
  /** Of the last pre-fit pass; undefined if there was none. */
  readonly prefit: KFStatistics | undefined;
  /** Of the last post-fit check; undefined if there was none. */
  readonly postfit: KFStatistics | undefined;
  /** Undefined unless the test is enabled. */
  readonly chiSquare: KFChiSquare | undefined;
}

/** The checking loops of one update. It leaves the filter alone: the posterior covariance goes to the draft. */
export class UpdateRun {
  readonly dx: number[];
  /** Post-fit passes of each chunk. */
  readonly passes: number[] = [];
  private readonly kfState: KFState;
  private readonly meas: KFMeas;
  private readonly options: KFSettings;
  private readonly innovReady: boolean;
  private readonly suffix: string;
  private readonly rejections: KFRejection[] = [];
  private readonly prefits: KFCheck[] = [];
  private readonly postfits: KFCheck[] = [];
  private chi = 0;
  private dof = 0;
  /** Dropped whenever user code has run, since that may change R, x or P, or use the workspace. */
  private solver: UpdateSolver | undefined = undefined;

  constructor(kfState: KFState, meas: KFMeas, innovReady: boolean, suffix: string) {
    this.kfState = kfState;
    this.meas = meas;
    this.options = kfState.settings;
    this.innovReady = innovReady;
    this.suffix = suffix;
    this.dx = zeros(meas.layout.size);
  }

  run(spans: readonly Span[]): KFUpdateResult {
    const { meas, options } = this;
    if (!this.innovReady) meas.computeInnovations(this.kfState.moments.x);
    meas.residuals = [...meas.innovations];
    for (const span of spans) {
      this.solver = undefined;
      this.prefitLoop(span);
      const correction = this.postfitLoop(span);
      for (let j = span.begX; j < span.begX + span.numX; j++) this.dx[j] = correction.dx[j];
      if (options.chiSquareTest.enable) this.addChiSquare(span, correction);
    }
    const { enable, sigmaThreshold } = options.chiSquareTest;
    return {
      rejections: this.rejections,
      iterations: Math.max(0, ...this.passes),
      prefit: pooled(this.prefits),
      postfit: pooled(this.postfits),
      chiSquare: enable ? testChiSquare(this.chi, this.dof, sigmaThreshold) : undefined,
    };
  }

  private solverFor(span: Span): UpdateSolver {
    this.solver ??= new UpdateSolver(this.kfState.moments, this.meas, span, this.options.inverter);
    return this.solver;
  }

  private prefitLoop(span: Span): void {
    const options = this.options.prefitOpts;
    if (!options.sigmaCheck && !options.omegaTest) return;
    let check: KFCheck | undefined;
    for (let pass = 0; pass < options.maxIterations && (check === undefined || !isClean(check)); pass++) {
      check = prefitCheck(this.solverFor(span), this.meas, span, options);
      this.reject(check, false);
    }
    if (check !== undefined) this.prefits.push(check);
  }

  private postfitLoop(span: Span): Correction {
    const { kfState, meas, options } = this;
    const { moments } = kfState;
    const { sigmaCheck, maxIterations } = options.postfitOpts;
    for (let pass = 1; ; pass++) {
      const solver = this.solverFor(span);
      const correction = solver.correction(options);
      for (let i = 0; i < span.numH; i++) (meas.residuals as number[])[span.begH + i] = correction.residuals[i];
      const check = sigmaCheck ? postfitCheck(moments, meas, span, correction, options.postfitOpts) : undefined;
      const last = check === undefined || isClean(check) || pass >= maxIterations;
      // The checks need only dx, so the covariance, which costs most, is computed once.
      if (last && !options.simulateFilterOnly) solver.writePosterior(options, moments.draft(moments.layout.size));
      const { trace } = kfState.settings;
      if (options.outputResiduals && trace !== undefined) {
        this.solver = undefined;
        trace(formatResiduals(`${options.id}${this.suffix}`, meas, span, pass));
      }
      if (check !== undefined) this.reject(check, true);
      if (!last) continue;
      if (check !== undefined) this.postfits.push(check);
      this.passes.push(pass);
      return correction;
    }
  }

  private reject({ kfKey, measIndex }: KFCheck, postFit: boolean): void {
    const { kfState, meas: kfMeas } = this;
    if (kfKey === undefined && measIndex < 0) return;
    const { x } = kfState.moments;
    if (kfKey !== undefined) {
      const rejection = { kfKey, measIndex: -1, postFit };
      this.rejections.push(rejection);
      kfState.doStateRejectCallbacks({ ...rejection, kfState, kfMeas });
    }
    if (measIndex >= 0) {
      const rejection = { kfKey: kfMeas.obsKeys[measIndex], measIndex, postFit };
      this.rejections.push(rejection);
      kfState.doMeasRejectCallbacks({ ...rejection, kfState, kfMeas });
    }
    if (kfState.stateRejectCallbacks.length + kfState.measRejectCallbacks.length > 0) this.solver = undefined;
    if (kfState.moments.x !== x) {
      const shift = kfState.moments.x.map((value, j) => value - x[j]);
      kfMeas.innovations = kfMeas.innovations.map((value, i) => value - kfMeas.design.rowTimes(i, shift));
    }
  }

  private addChiSquare(span: Span, { dx, residuals }: Correction): void {
    const { mode } = this.options.chiSquareTest;
    if (mode === "INNOVATION") this.chi += this.solverFor(span).innovationChiSquare();
    else if (mode === "MEASUREMENT") this.chi += residualChiSquare(this.meas, residuals, span);
    else this.chi += changeChiSquare(this.kfState.moments, dx, span);
    this.dof += mode === "STATE" ? span.numX : span.numH;
  }
}

const isClean = (check: KFCheck): boolean => check.kfKey === undefined && check.measIndex < 0;

function pooled(checks: readonly KFCheck[]): KFStatistics | undefined {
  if (checks.length <= 1) return checks[0]?.statistics;
  const sumOfSquares = checks.reduce((sum, check) => sum + check.statistics.sumOfSquares, 0);
  return { sumOfSquares, averageRatio: sumOfSquares / checks.reduce((sum, check) => sum + check.measRatios.length, 0) };
}
