import type { Matrix } from "ml-matrix";
import { GnssKitError } from "../../errors/error.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { toMatrix } from "./arguments.ts";
import { type KFKey, type KFKeyLike, KFKeyMap, Layout, ONE_KEY, toKey } from "./key.ts";

/** What a look-up found, and where: among the filter's states, its pseudo states, or in its alternate filter. */
export type KFValue =
  | {
      readonly source: "KALMAN" | "PSEUDO" | "REMOTE";
      readonly value: number;
      /** Negative while the state waits for least squares. */
      readonly variance: number;
      /** The last change of the value. */
      readonly adjustment: number;
    }
  | {
      readonly source: "NONE";
      readonly value?: undefined;
      readonly variance?: undefined;
      readonly adjustment?: undefined;
    };

/** The numbers of a keyed estimate. The vectors are replaced, never written to, so records can share them. */
export class Moments {
  layout: Layout = new Layout([ONE_KEY]);
  time: AbsoluteDate | undefined = undefined;
  x: readonly number[] = [1];
  dx: readonly number[] = [0];
  /** Row-major, in the first size² elements. */
  P: Float64Array = new Float64Array(1);
  private spare: Float64Array = new Float64Array(1);

  variance(index: number): number {
    return this.P[index * (this.layout.size + 1)];
  }

  require(key: KFKey): number {
    const index = this.layout.indexOf(key);
    if (index < 0) throw new GnssKitError("UNKNOWN_PARAMETER", `the filter has no state ${key}`);
    return index;
  }

  /** Room for the next covariance, which {@link adoptDraft} makes current. A step that fails never adopts it. */
  draft(size: number): Float64Array {
    if (this.spare.length < size * size) this.spare = new Float64Array(Math.ceil(1.25 * size) ** 2);
    return this.spare;
  }

  adoptDraft(): void {
    const previous = this.P;
    this.P = this.spare;
    this.spare = previous;
  }

  /** A copy of the states at `indices`, of which the first is 0. */
  select(indices: readonly number[]): Moments {
    const { size, keys } = this.layout;
    const part = new Moments();
    part.layout = new Layout(indices.map((i) => keys[i]));
    part.time = this.time;
    part.x = indices.map((i) => this.x[i]);
    part.dx = indices.map((i) => this.dx[i]);
    part.P = new Float64Array(indices.length ** 2);
    let at = 0;
    for (const i of indices) for (const j of indices) part.P[at++] = this.P[i * size + j];
    return part;
  }
}

/** A state vector and its covariance, read by key. Index 0 is always the constant ONE. */
export class KFEstimate {
  /** @internal */
  moments: Moments = new Moments();

  protected constructor() {}

  /** Undefined until a transition or a measurement has given one. */
  get time(): AbsoluteDate | undefined {
    return this.moments.time;
  }

  /** A copy of the keys, in the order of `x`. */
  get keys(): KFKey[] {
    return [...this.moments.layout.keys];
  }

  /** A copy of the state vector. */
  get x(): readonly number[] {
    return [...this.moments.x];
  }

  /** A copy of the last change of the state vector. */
  get dx(): readonly number[] {
    return [...this.moments.dx];
  }

  /** A copy of the covariance. {@link getCovariance} reads one element without copying. */
  get P(): Matrix {
    const { P, layout } = this.moments;
    return toMatrix(P, layout.size, layout.size);
  }

  get kfIndexMap(): KFKeyMap<number> {
    return new KFKeyMap(this.moments.layout.keys.map((key, index) => [key, index]));
  }

  /** The state's place in `x`, or −1. */
  getKFIndex(key: KFKeyLike): number {
    return this.moments.layout.indexOf(toKey(key));
  }

  getKFValue(key: KFKeyLike): KFValue {
    const { moments } = this;
    const index = this.getKFIndex(key);
    if (index < 0) return { source: "NONE" };
    return {
      source: "KALMAN",
      value: moments.x[index],
      variance: moments.variance(index),
      adjustment: moments.dx[index],
    };
  }

  /** Undefined unless the state is one of this estimate's own, with a known variance. */
  getKFSigma(key: KFKeyLike): number | undefined {
    const index = this.getKFIndex(key);
    return index < 0 || this.moments.variance(index) < 0 ? undefined : Math.sqrt(this.moments.variance(index));
  }

  /** Both states must be present. */
  getCovariance(first: KFKeyLike, second: KFKeyLike): number {
    const { moments } = this;
    return moments.P[moments.require(toKey(first)) * moments.layout.size + moments.require(toKey(second))];
  }
}
