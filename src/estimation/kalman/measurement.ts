import { Matrix } from "ml-matrix";
import {
  checkFields,
  checkInstance,
  checkInteger,
  checkPositive,
  invalidArgument,
  toList,
} from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { type AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import { type KFMatrixLike, shapeOf, toCovariance, toFlat, toMatrix, toVector } from "./arguments.ts";
import { type KFKey, type KFKeyLike, type Layout, toKey } from "./key.ts";
import { KFMeasEntry, UNNAMED } from "./measurement-entry.ts";
import { checkFilter, type KFModel } from "./model.ts";
import { SparseMatrix } from "./sparse.ts";

/** One measurement after an update. */
export interface KFResidual {
  readonly time: AbsoluteDate | undefined;
  readonly obsKey: KFKey;
  /** The innovation V. */
  readonly prefit: number;
  /** The residual VV. */
  readonly postfit: number;
  /** √Rii, after any deweighting. */
  readonly sigma: number;
  /** The entry's; absent from smoothed epochs. */
  readonly metadata?: unknown;
}

/** Measurements given as matrices. At least one of `Y` and `V` is needed. */
export interface KFMeasMatrices {
  /** A column for each state, with or without the first one for ONE. */
  readonly H: KFMatrixLike;
  readonly R: KFMatrixLike;
  readonly Y?: ArrayLike<number>;
  readonly V?: ArrayLike<number>;
  readonly obsKeys?: readonly KFKeyLike[];
  readonly time?: AbsoluteDate;
}

/** The measurements of one update, laid out for the filter's current states. Build it after the transition. */
export class KFMeas {
  /** The update moves the filter's time here. By default it is the filter's time already. */
  readonly time: AbsoluteDate | undefined;
  readonly obsKeys: readonly KFKey[];
  readonly metadata: readonly unknown[];
  /** @internal */
  readonly layout: Layout;
  /** @internal */
  design: SparseMatrix;
  /** @internal */
  values: (number | undefined)[] = [];
  /** @internal */
  innovations: number[] = [];
  /** @internal */
  residuals: number[] | undefined = undefined;
  /** @internal */
  variances: number[] = [];
  /**
   * All of R, row-major; undefined while it is diagonal.
   * @internal
   */
  covariance: Float64Array | undefined = undefined;

  /** `noiseMatrix` replaces the entries' own variances; their noise elements are still added. */
  constructor(kfState: KFModel, entries: Iterable<KFMeasEntry>, time?: AbsoluteDate, noiseMatrix?: KFMatrixLike) {
    const { moments } = checkFilter("kfState", kfState);
    const list = toList("entries", entries);
    this.time = time === undefined ? moments.time : checkFiniteDate("time", time);
    this.layout = moments.layout;
    let elements = 0;
    for (const entry of list) {
      if (!(entry instanceof KFMeasEntry)) throw invalidArgument("each entry", "a KFMeasEntry", entry);
      elements += entry.designKeys.length;
    }
    this.design = new SparseMatrix(moments.layout.size, elements);
    for (const entry of list) this.addRow(kfState, entry);
    this.obsKeys = list.map((entry) => entry.obsKey);
    this.metadata = list.map((entry) => entry.metadata);
    if (noiseMatrix !== undefined)
      this.setCovariance(toCovariance("noiseMatrix", noiseMatrix, list.length, this.namer()));
    if (list.some((entry) => entry.noiseTerms !== undefined)) this.addNoiseElements(kfState, list);
  }

  /** For dense problems, where naming every element by key would cost more than the update. */
  static fromMatrices(kfState: KFModel, matrices: KFMeasMatrices): KFMeas {
    const fields = ["H", "R", "Y", "V", "obsKeys", "time"];
    const { H, R, Y, V, obsKeys, time } = checkFields("matrices", matrices, fields);
    const [rows, given] = shapeOf("H", H);
    const meas = new KFMeas(kfState, [], time);
    const keys = obsKeys === undefined ? new Array<KFKey>(rows).fill(UNNAMED) : toList("obsKeys", obsKeys).map(toKey);
    if (keys.length !== rows) throw invalidArgument("obsKeys", `an array of ${rows} keys`, obsKeys);
    Object.assign(meas, { obsKeys: keys, metadata: new Array(rows).fill(undefined) });
    const label = meas.namer();
    const shift = given === meas.layout.size ? 0 : 1;
    const columns = meas.layout.size - shift;
    meas.design = SparseMatrix.fromFlat(toFlat("H", H, rows, columns, label), rows, columns, shift);
    meas.setCovariance(toCovariance("R", R, rows, label));
    if (Y === undefined && V === undefined) throw invalidArgument("Y or V", `an array of ${rows} numbers`, undefined);
    meas.values = Y === undefined ? new Array(rows).fill(undefined) : toVector("Y", Y, rows, label);
    if (V === undefined) meas.computeInnovations(kfState.moments.x);
    else meas.innovations = toVector("V", V, rows, label);
    return meas;
  }

  get length(): number {
    return this.obsKeys.length;
  }

  /** A copy of the design matrix, with a column for each state and the first for ONE. */
  get H(): Matrix {
    return this.design.toMatrix();
  }

  /** A copy of the noise covariance. */
  get R(): Matrix {
    return this.covariance === undefined
      ? Matrix.diag(this.variances)
      : toMatrix(this.covariance, this.length, this.length);
  }

  /** A copy of the values; undefined where an entry has only an innovation. */
  get Y(): readonly (number | undefined)[] {
    return [...this.values];
  }

  /** A copy of the innovations. */
  get V(): readonly number[] {
    return [...this.innovations];
  }

  /** A copy of the post-fit residuals, which are the innovations until an update. */
  get VV(): readonly number[] {
    return [...(this.residuals ?? this.innovations)];
  }

  getResiduals(): KFResidual[] {
    return this.obsKeys.map((obsKey, i) => ({
      time: this.time,
      obsKey,
      prefit: this.innovations[i],
      postfit: (this.residuals ?? this.innovations)[i],
      sigma: Math.sqrt(this.variances[i]),
      metadata: this.metadata[i],
    }));
  }

  /** The derivative of one measurement by one state. */
  getDesign(index: number, key: KFKeyLike): number {
    return this.design.get(this.checkIndex(index), this.layout.indexOf(toKey(key)));
  }

  /** Multiplies a measurement's row and column of R by `factor`, and so its sigma too. */
  deweight(index: number, factor = 1000): void {
    const { covariance, length } = this;
    const variance = this.variances[this.checkIndex(index)] * checkPositive("factor", factor) * factor;
    if (!Number.isFinite(variance))
      throw invalidArgument(`the new variance of ${this.describeRow(index)}`, "finite", variance);
    this.variances[index] = variance;
    if (covariance === undefined) return;
    for (let j = 0; j < length; j++) {
      covariance[index * length + j] = j === index ? variance : covariance[index * length + j] * factor;
      covariance[j * length + index] = covariance[index * length + j];
    }
  }

  /** @internal */
  computeInnovations(x: readonly number[]): void {
    this.innovations = this.misfit(x);
  }

  /**
   * Y − H·x.
   * @internal
   */
  misfit(x: readonly number[]): number[] {
    const innovations: number[] = [];
    for (let i = 0; i < this.length; i++) {
      const value = this.values[i];
      if (value === undefined) {
        throw new GnssKitError(
          "MISSING_DATA",
          `${this.describeRow(i)} has only an innovation: pass innovReady, or give its value`,
        );
      }
      innovations.push(value - this.design.rowTimes(i, x));
    }
    return innovations;
  }

  /** @internal */
  describeRow(index: number): string {
    return this.obsKeys[index] === UNNAMED ? `measurement ${index}` : `measurement ${index} (${this.obsKeys[index]})`;
  }

  private namer(): (index: number) => string {
    return (index) => this.describeRow(index);
  }

  private checkIndex(index: number): number {
    return checkInteger("a measurement's index", index, 0, this.length - 1);
  }

  private addRow(kfState: KFModel, entry: KFMeasEntry): void {
    const { design, layout } = this;
    const { designKeys, designTerms, value } = entry;
    const { x } = kfState.moments;
    let drift = 0;
    for (let k = 0; k < designKeys.length; k++) {
      const column = layout.indexOf(designKeys[k]);
      if (column < 0) {
        kfState.table.checkOrdinary(designKeys[k]);
        throw new GnssKitError(
          "UNKNOWN_PARAMETER",
          `${entry.obsKey} names ${designKeys[k]}, which is not a state yet: call stateTransition after building the entries`,
        );
      }
      design.accumulate(column, designTerms[2 * k]);
      if (column > 0) drift += designTerms[2 * k] * (x[column] - designTerms[2 * k + 1]);
    }
    design.endRow();
    if (entry.innovation !== undefined) {
      this.innovations.push(kfState.settings.assumeLinearity ? entry.innovation - drift : entry.innovation);
    } else if (value !== undefined) {
      this.innovations.push(value - design.rowTimes(design.rows - 1, x));
    } else {
      throw new GnssKitError("MISSING_DATA", `${entry.obsKey} measures nothing: call setValue or setInnov`);
    }
    this.values.push(value);
    this.variances.push(entry.variance);
  }

  private setCovariance(covariance: Float64Array): void {
    this.covariance = covariance;
    this.variances = this.obsKeys.map((_, i) => covariance[i * (this.length + 1)]);
  }

  /** R += G·diag(variances)·G′. */
  private addNoiseElements(kfState: KFModel, entries: readonly KFMeasEntry[]): void {
    const elements = new Map<string, { key: KFKey; variance: number | undefined; rows: Map<number, number> }>();
    for (const [row, entry] of entries.entries()) {
      for (const { key, coefficient, variance } of entry.noiseTerms ?? []) {
        const element = elements.get(key.id) ?? { key, variance, rows: new Map<number, number>() };
        elements.set(key.id, element);
        element.variance = variance ?? element.variance;
        element.rows.set(row, (element.rows.get(row) ?? 0) + coefficient);
      }
    }
    const size = this.length;
    const R = this.covariance ?? new Float64Array(size * size);
    for (let i = 0; i < size; i++) R[i * (size + 1)] = this.variances[i];
    for (const { key, rows, variance = kfState.table.noiseElements.get(key.id)?.[1] } of elements.values()) {
      if (variance === undefined) {
        throw new GnssKitError(
          "MISSING_DATA",
          `the noise element ${key} has no variance: give one, or call addNoiseElement`,
        );
      }
      for (const [i, first] of rows) for (const [j, second] of rows) R[i * size + j] += first * second * variance;
    }
    this.setCovariance(R);
  }
}

/** The measurements must have been laid out for the states that the filter has now. */
export function checkMeas(kfState: KFModel, meas: KFMeas): KFMeas {
  if (!checkInstance("kfMeas", meas, KFMeas).layout.equals(kfState.moments.layout)) {
    throw new GnssKitError("INVALID_STATE", "this KFMeas was built for other states: build it after the transition");
  }
  return meas;
}
