import { invalidArgument } from "../../errors/checks.ts";
import { KFKey, type KFKeyLike, toKey } from "./key.ts";
import { checkFilter, type KFModel } from "./model.ts";
import { checkInitialState, type InitialState } from "./state-table.ts";

export const UNNAMED: KFKey = /* @__PURE__ */ new KFKey();

export interface NoiseTerm {
  readonly key: KFKey;
  readonly coefficient: number;
  readonly variance: number | undefined;
}

/** One scalar measurement, described by key. Build entries before the transition, since they add the states they name. */
export class KFMeasEntry {
  readonly obsKey: KFKey;
  /** Anything of the caller's. It comes back in reject callbacks and residuals. */
  metadata: unknown;
  /** @internal */
  value: number | undefined = undefined;
  /** @internal */
  innovation: number | undefined = undefined;
  /** @internal */
  variance = 0;
  /** @internal */
  readonly designKeys: KFKey[] = [];
  /**
   * For each design key, its coefficient and then the state's value at which it was linearised.
   * @internal
   */
  readonly designTerms: number[] = [];
  /** @internal */
  noiseTerms: NoiseTerm[] | undefined = undefined;
  private readonly kfState: KFModel;

  constructor(kfState: KFModel, obsKey: KFKeyLike = UNNAMED, metadata: unknown = undefined) {
    this.kfState = checkFilter("kfState", kfState);
    this.obsKey = toKey(obsKey);
    this.metadata = metadata;
  }

  /** The measured value Y, for a measurement that is linear in the states. */
  setValue(value: number): this {
    this.value = this.finite("value", value);
    return this;
  }

  /** The innovation V, observed minus computed. Filter such entries with `innovReady`. */
  setInnov(innovation: number): this {
    this.innovation = this.finite("innovation", innovation);
    return this;
  }

  /** The variance of the measurement's own, independent error. */
  setNoise(variance: number): this {
    if (this.finite("variance", variance) < 0)
      throw invalidArgument(`the variance of ${this.obsKey}`, "0 or more", variance);
    this.variance = variance;
    return this;
  }

  /**
   * Adds `coefficient` to the derivative by a state, and adds that state to the filter. A zero is ignored.
   * A negative `Q` makes the key a noise element of variance `P` instead.
   */
  addDsgnEntry(key: KFKeyLike, coefficient: number, initialState?: InitialState): this {
    const stateKey = toKey(key);
    this.finite("design coefficient", coefficient);
    if (initialState !== undefined) checkInitialState(stateKey, initialState, true);
    if (coefficient === 0) return this;
    if ((initialState?.Q ?? 0) < 0) return this.addNoiseEntry(stateKey, coefficient, initialState?.P);
    const settings = this.kfState.table.add(stateKey, initialState);
    if (settings !== undefined) settings.lastNamed = undefined;
    this.designKeys.push(stateKey);
    this.designTerms.push(coefficient, initialState?.x ?? 0);
    return this;
  }

  /**
   * Adds `coefficient` times an error that is shared by every entry of the list that names `key`. The last variance
   * given wins; with none, that of `addNoiseElement` is used. A variance of 0 or less makes this call do nothing.
   */
  addNoiseEntry(key: KFKeyLike, coefficient: number, variance?: number): this {
    const term = { key: toKey(key), coefficient: this.finite("noise coefficient", coefficient), variance };
    if (variance !== undefined && this.finite("noise variance", variance) <= 0) return this;
    this.noiseTerms ??= [];
    this.noiseTerms.push(term);
    return this;
  }

  private finite(name: string, value: number): number {
    if (!Number.isFinite(value)) throw invalidArgument(`the ${name} of ${this.obsKey}`, "a finite number", value);
    return value;
  }
}
