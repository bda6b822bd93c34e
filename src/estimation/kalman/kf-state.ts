import type { Matrix } from "ml-matrix";
import { checkFlag, checkOptions, checkText, invalidArgument, toList } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { type AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import { type KFMatrixLike, toCovariance, toVector, zeros } from "./arguments.ts";
import { testChiSquare } from "./chi-square.ts";
import { type FilterChunk, resolveChunks, resolveRange, type Span } from "./chunks.ts";
import { KFInspector } from "./inspector.ts";
import { type KFKey, type KFKeyLike, type KFKeyType, keyOrder, ONE_KEY, toKey } from "./key.ts";
import { initialiseUnknowns, type KFLeastSquaresOptions, type KFLeastSquaresResult } from "./least-squares.ts";
import { checkMeas, type KFMeas } from "./measurement.ts";
import {
  type KFChiSquareOptions,
  type KFInverter,
  type KFOptions,
  type KFOutputs,
  type KFPostfitOptions,
  type KFPrefitOptions,
  type KFRtsInverter,
  resolveOptions,
  SETTING_NAMES,
} from "./options.ts";
import type { KFRejectCallback, RejectCallbackDetails } from "./reject-callbacks.ts";
import { Smoother } from "./smoother.ts";
import { type KFSmoothedEpoch, pack } from "./smoother-record.ts";
import { readSnapshot, writeSnapshot } from "./snapshot.ts";
import { SparseMatrix } from "./sparse.ts";
import { defaultSettings } from "./state-table.ts";
import { applyManualTransition, type KFTransition, TransitionStep } from "./transition.ts";
import { type KFUpdateOptions, type KFUpdateResult, UpdateRun } from "./update-run.ts";

/**
 * A Kalman filter whose states are named by keys and may come and go, with quality control and RTS smoothing.
 * Each epoch: build `KFMeasEntry`s, call `stateTransition`, then `filterKalman(new KFMeas(filter, entries))`.
 * A transition or an update that fails throws, and leaves the estimate as it was.
 */
export class KFState extends KFInspector {
  /** The state at index 0: value 1 and variance 0, the carrier of constant terms. */
  static readonly oneKey: KFKey = ONE_KEY;

  /** Run in order on the state that a check flags. Empty at first: flagging alone changes nothing. */
  readonly stateRejectCallbacks: KFRejectCallback[] = [];
  /** Run in order on the measurement that a check flags. Push `deweightMeas` to screen outliers. */
  readonly measRejectCallbacks: KFRejectCallback[] = [];
  /** Labels of the caller's. */
  readonly metaDataMap: Map<string, string> = new Map();
  /** @internal */
  chunks: readonly Span[] = [];
  /** @internal */
  smoother: Smoother | undefined;
  /**
   * Whether the keys may be out of order, as in a sub-state.
   * @internal
   */
  unsorted = false;
  private updating = false;

  // Each of the `options` is a field too, as in Ginan. Assigning to one calls `configure`.
  declare id: string;
  declare keyTypes: readonly string[];
  declare simulateFilterOnly: boolean;
  declare assumeLinearity: boolean;
  declare advancedPostfits: boolean;
  declare josephStabilisation: boolean;
  declare inverter: KFInverter;
  declare prefitOpts: KFPrefitOptions;
  declare postfitOpts: KFPostfitOptions;
  declare chiSquareTest: KFChiSquareOptions;
  declare outputResiduals: boolean;
  declare rtsBasename: string;
  declare rtsLag: number;
  declare rtsInterval: number;
  declare rtsInverter: KFRtsInverter;
  declare rtsFilename: string;
  declare rtsDirectory: string;
  declare rtsSmoothedSuffix: string;
  declare queueRtsOutputs: boolean;

  static {
    for (const name of SETTING_NAMES) {
      Object.defineProperty(KFState.prototype, name, {
        get(this: KFState): unknown {
          return this.settings[name];
        },
        set(this: KFState, value: unknown): void {
          this.configure({ [name]: value });
        },
      });
    }
  }

  constructor(options: KFOptions = {}) {
    super(options);
    this.smoother = Smoother.following(undefined, this.settings);
  }

  /** Restores what `serialize` saved. Give the outputs again, and then the callbacks and `alternate`. */
  static deserialize(text: string, outputs: KFOutputs = {}): KFState {
    return readSnapshot(text, outputs, (options) => new KFState(options));
  }

  /** The chunks of the last update, by id, with their counts filled in and ONE left out. */
  get filterChunkMap(): Map<string, Required<FilterChunk>> {
    return new Map(this.chunks.map((chunk) => [chunk.id, { ...chunk }]));
  }

  /** Changes the given options. A new `rtsLag`, store or name for the records starts recording afresh. */
  configure(options: KFOptions): void {
    this.checkIdle("configure");
    const settings = resolveOptions(this.settings, options);
    this.smoother = Smoother.following(this.smoother, settings);
    this.settings = settings;
    this.order = keyOrder(settings.keyTypes);
    this.unsorted ||= options.keyTypes !== undefined;
  }

  /** Overwrites a present state's value. The smoother takes the change for a known input. */
  setKFValue(key: KFKeyLike, value: number): void {
    const index = this.moments.require(this.table.checkOrdinary(toKey(key)));
    this.setEstimate(this.moments.x.with(index, value));
  }

  /** Overwrites `x`, `P` or both, ONE included. The smoother takes a change of `P` for process noise. */
  setEstimate(x: ArrayLike<number> | undefined, P?: KFMatrixLike): void {
    const { moments } = this;
    const { size, keys } = moments.layout;
    const values = x === undefined ? moments.x : toVector("x", x, size, (i) => keys[i]);
    const covariance = P === undefined ? moments.P : toCovariance("P", P, size, (i) => keys[i], true);
    if (values[0] !== 1) throw invalidArgument("x[0], the constant ONE,", "1", values[0]);
    if (covariance[0] !== 0) throw invalidArgument("P[0][0], the variance of ONE,", "0", covariance[0]);
    moments.x = values;
    moments.P = covariance;
  }

  /** Moves to `newTime` with exact process noise, adds and removes the pending states, and sorts the keys. */
  stateTransition(newTime?: AbsoluteDate): KFTransition {
    const step = this.stepTo("stateTransition", newTime);
    const transition = new TransitionStep(this.moments, this.table, step, this.order, this.unsorted);
    const F = transition.apply(!this.settings.simulateFilterOnly);
    this.unsorted = false;
    this.smoother?.addTransition(F);
    this.endEpoch(newTime);
    return { step, getMatrix: (): Matrix => F.toMatrix() };
  }

  /** x ← F·x and P ← F·P·F′ + Q, for square matrices that include ONE. The keys stay, and links are not applied. */
  manualStateTransition(newTime: AbsoluteDate | undefined, F: KFMatrixLike, Q: KFMatrixLike): void {
    const step = this.stepTo("manualStateTransition", newTime);
    if (!this.settings.simulateFilterOnly) {
      const transition = applyManualTransition(this.moments, F, Q, step);
      this.smoother?.addTransition(transition);
    }
    this.endEpoch(newTime);
  }

  /** Updates the filter: pre-fit checks, the update with its post-fit checks, then the chi-square test. */
  filterKalman(kfMeas: KFMeas, options: KFUpdateOptions = {}): KFUpdateResult {
    this.checkIdle("filterKalman");
    const { suffix = "", innovReady = false, chunks } = checkOptions(options, ["suffix", "innovReady", "chunks"]);
    const given = chunks === undefined ? [] : resolveChunks(checkMeas(this, kfMeas), chunks);
    const { length, layout } = checkMeas(this, kfMeas);
    const spans = (given.length > 0 ? given : [resolveRange(layout.size, length)]).filter(({ numH }) => numH > 0);
    const run = new UpdateRun(this, kfMeas, checkFlag("innovReady", innovReady), checkText("suffix", suffix));
    let result: KFUpdateResult;
    this.updating = true;
    try {
      result = run.run(spans);
      this.commit(kfMeas, run.dx, spans, given);
      if (result.chiSquare !== undefined) this.lastTest = result.chiSquare;
      if (length > 0) this.count(layout.size - 1, length, run.passes);
      this.endEpoch(kfMeas.time);
      this.smoother?.advance(this.time);
    } finally {
      this.updating = false;
    }
    if (length > 0) this.settings.measurementSink?.(kfMeas.getResiduals());
    return result;
  }

  /** Solves for the states of unknown variance from the rows that touch them. Filtering those rows too counts them twice. */
  leastSquareInitStates(kfMeas: KFMeas, options: KFLeastSquaresOptions = {}): KFLeastSquaresResult {
    this.checkIdle("leastSquareInitStates");
    const { initCovars = false, innovReady = false } = checkOptions(options, ["initCovars", "innovReady"]);
    checkMeas(this, kfMeas);
    if (!checkFlag("innovReady", innovReady)) kfMeas.computeInnovations(this.moments.x);
    const solution = initialiseUnknowns(this.moments, kfMeas, checkFlag("initCovars", initCovars));
    if (solution === undefined) return { keys: [], dx: zeros(kfMeas.layout.size), chiSquare: undefined };
    this.smoother?.addTransition(solution.transition);
    const { enable, sigmaThreshold } = this.settings.chiSquareTest;
    if (enable) this.lastTest = testChiSquare(solution.chi, solution.dof, sigmaThreshold);
    return { keys: solution.keys, dx: this.dx, chiSquare: enable ? this.lastTest : undefined };
  }

  /** Runs `stateRejectCallbacks` in order. Stops at, and returns, the first false. */
  doStateRejectCallbacks(details: RejectCallbackDetails): boolean {
    return this.stateRejectCallbacks.every((callback) => callback(details) !== false);
  }

  /** Runs `measRejectCallbacks` in order. Stops at, and returns, the first false. */
  doMeasRejectCallbacks(details: RejectCallbackDetails): boolean {
    return this.measRejectCallbacks.every((callback) => callback(details) !== false);
  }

  /** Smooths everything recorded so far, and gives one epoch for each update, in time order. Filtering may go on. */
  smooth(): Iterable<KFSmoothedEpoch> {
    return this.requireSmoother().smooth();
  }

  /** What earlier passes have stored, with no new pass. */
  getSmoothed(): Iterable<KFSmoothedEpoch> {
    return this.requireSmoother().finished();
  }

  /** Writes what `queueRtsOutputs` has held back. */
  flushRtsOutputs(): void {
    this.smoother?.flush();
  }

  /**
   * A new filter with x, P, dx and time for ONE and some states: keys in the order listed, pairs of key and position
   * (from 0), or types in this filter's order (`ALL` for every one). Settings and links are not copied.
   */
  getSubState(selection: Iterable<KFKeyLike> | Iterable<readonly [KFKeyLike, number]> | readonly KFKeyType[]): KFState {
    const part = new KFState({ keyTypes: this.settings.keyTypes });
    part.moments = this.moments.select([0, ...this.selectIndices(toList<unknown>("selection", selection))]);
    for (const key of part.moments.layout.keys.slice(1)) part.table.states.set(key.id, defaultSettings(key));
    part.unsorted = true;
    return part;
  }

  /** A deep copy that shares the callbacks, outputs and `alternate`, and records nothing for the smoother. */
  clone(): KFState {
    const copy = new KFState({ ...this.settings, rtsBasename: "" });
    copy.moments = this.moments.select(this.moments.x.map((_, i) => i));
    copy.table = this.table.clone();
    copy.chunks = this.chunks;
    copy.unsorted = this.unsorted;
    copy.lastTest = this.lastTest;
    copy.alternate = this.alternate;
    copy.stateRejectCallbacks.push(...this.stateRejectCallbacks);
    copy.measRejectCallbacks.push(...this.measRejectCallbacks);
    for (const [name, text] of this.metaDataMap) copy.metaDataMap.set(name, text);
    for (const [name, count] of this.statisticsMap) copy.statisticsMap.set(name, count);
    for (const [name, count] of this.statisticsMapSum) copy.statisticsMapSum.set(name, count);
    return copy;
  }

  /** The whole filter as versioned JSON text, from which it continues bit for bit. Functions are left out. */
  serialize(): string {
    this.checkIdle("serialize");
    return writeSnapshot(this);
  }

  private selectIndices(items: readonly unknown[]): number[] {
    const { moments } = this;
    if (items.every((item) => typeof item === "string")) {
      const all = items.includes("ALL");
      return moments.layout.keys.flatMap(({ type }, i) => (i > 0 && (all || items.includes(type)) ? [i] : []));
    }
    const indices = new Array<number>(items.length);
    for (const [place, item] of items.entries()) {
      const [key, position] = Array.isArray(item) ? item : [item, place];
      const index = moments.require(toKey(key));
      if (!(Number.isInteger(position) && position >= 0 && position < items.length) || position in indices) {
        throw invalidArgument(`the position of ${toKey(key)}`, `a free one from 0 to ${items.length - 1}`, position);
      }
      if (indices.includes(index)) throw new GnssKitError("DUPLICATE_PARAMETER", `${toKey(key)} is selected twice`);
      indices[position] = index;
    }
    return indices.filter((index) => index > 0);
  }

  /** Records the update before adopting it, so that a store that fails leaves the filter as it was. */
  private commit(meas: KFMeas, change: number[], spans: readonly Span[], chunks: readonly Span[]): void {
    const { moments } = this;
    const { layout } = moments;
    const simulated = this.settings.simulateFilterOnly;
    const dx = simulated ? zeros(layout.size) : change;
    const x = moments.x.map((value, i) => value + dx[i]);
    const P = moments.draft(layout.size);
    copyOutsideSpans(moments.P, P, layout.size, simulated ? [] : spans);
    this.smoother?.addUpdate({
      time: meas.time ?? moments.time,
      layout,
      chunks,
      x,
      dx,
      P: pack(P, layout.size),
      obsKeys: meas.obsKeys,
      innovations: meas.innovations,
      residuals: simulated ? meas.innovations : meas.VV,
      variances: [...meas.variances],
      prior: {
        transition: this.smoother.pending ?? SparseMatrix.identity(layout.size),
        x: moments.x,
        P: pack(moments.P, layout.size),
        design: meas.design,
      },
    });
    moments.x = x;
    if (meas.length > 0) moments.dx = dx;
    moments.adoptDraft();
    this.chunks = chunks;
  }

  private stepTo(method: string, newTime: AbsoluteDate | undefined): number {
    this.checkIdle(method);
    return newTime === undefined ? 0 : checkFiniteDate("newTime", newTime).durationFrom(this.time ?? newTime);
  }

  private endEpoch(time: AbsoluteDate | undefined): void {
    this.moments.time = time ?? this.moments.time;
    this.initFilterEpoch();
  }

  private checkIdle(method: string): void {
    if (this.updating)
      throw new GnssKitError("INVALID_STATE", `${method} cannot be called during this filter's update`);
  }

  private requireSmoother(): Smoother {
    if (this.smoother !== undefined) return this.smoother;
    throw new GnssKitError(
      "INVALID_STATE",
      "nothing is recorded for smoothing: set rtsBasename, and an rtsLag other than 0",
    );
  }
}

/** Completes a matrix of which only the spans' diagonal blocks have been written. */
function copyOutsideSpans(source: Float64Array, target: Float64Array, size: number, spans: readonly Span[]): void {
  for (let i = 0; i < size; i++) {
    let first = 0;
    let end = 0;
    for (const { begX, numX } of spans) {
      if (i < begX || i >= begX + numX) continue;
      first = begX;
      end = begX + numX;
    }
    const row = i * size;
    for (let j = 0; j < first; j++) target[row + j] = source[row + j];
    for (let j = end; j < size; j++) target[row + j] = source[row + j];
  }
}
