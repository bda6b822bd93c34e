import { checkFields, checkFinite, checkFlag, checkNonNegative, invalidArgument } from "../../errors/checks.ts";
import { toPairs } from "./arguments.ts";
import { KFEstimate, type KFValue } from "./estimate.ts";
import { type KeyOrder, type KFKey, type KFKeyLike, KFKeyMap, keyOrder, ONE_KEY, toKey } from "./key.ts";
import { defaultOptions, type KFOptions, type KFOutputs, type KFSettings, resolveOptions } from "./options.ts";
import {
  checkInitialState,
  type InitialState,
  type KFExponentialNoise,
  type StateSettings,
  StateTable,
} from "./state-table.ts";

/** How one state drives another: `rate` is set by `setKFTransRate` and `setAccelerator`, `jump` by `setKFTrans`. */
export interface KFLinkTerms {
  readonly rate?: number;
  readonly jump?: number;
}

/** The part of a `KFState` that says which states exist and how they move. Changes act at the next transition. */
export class KFModel extends KFEstimate {
  /** Where `getKFValue` looks for states that this filter lacks. */
  alternate: KFModel | undefined = undefined;
  /** @internal */
  table: StateTable = new StateTable();
  /** @internal */
  order: KeyOrder;
  /** @internal */
  settings: KFSettings & KFOutputs;

  protected constructor(options: KFOptions) {
    super();
    this.settings = resolveOptions(defaultOptions(), options);
    this.order = keyOrder(this.settings.keyTypes);
  }

  /** The options in force, frozen. */
  get options(): KFSettings & KFOutputs {
    return this.settings;
  }

  /** True if the state is new. It appears at the end of the next transition, uncorrelated, with exactly its x and P. */
  addKFState(key: KFKeyLike, initialState: InitialState = {}): boolean {
    const { states } = this.table;
    const before = states.size;
    const stateKey = toKey(key);
    this.table.add(stateKey, checkInitialState(stateKey, initialState));
    return states.size > before;
  }

  /** Drops the state, with its settings and links. Adding it again restarts it. An absent state is ignored. */
  removeState(key: KFKeyLike, allowDeleteParent = true): void {
    this.table.remove(toKey(key), checkFlag("allowDeleteParent", allowDeleteParent));
  }

  /** Replaces states added since the last transition by their combination, which measurements then name. True if new. */
  addPseudoState(key: KFKeyLike, coefficients: Iterable<readonly [KFKeyLike, number]>): boolean {
    const members = toPairs("coefficients", coefficients).map(([member, c]) => [toKey(member), c] as const);
    members.sort(([a], [b]) => this.order(a, b));
    return this.table.addPseudo(toKey(key), members);
  }

  /** The members of a pseudo state in key order, or else the key itself. */
  decomposedStateKeys(composedKey: KFKeyLike): KFKey[] {
    const key = toKey(composedKey);
    return this.table.pseudoStates.get(key.id)?.members.map(([member]) => member) ?? [key];
  }

  /** After each propagation, dest += value·source. Values accumulate. With `oneKey` as the source it acts once. */
  setKFTrans(dest: KFKeyLike, source: KFKeyLike, value: number, initialState: InitialState = {}): void {
    const [to, from] = [this.checkEnd(dest, initialState), this.checkSource(source, {})];
    const total = (this.table.getLink("jump", to, from) ?? 0) + checkFinite("value", value);
    this.table.add(to, initialState);
    this.link("jump", to, from, total);
  }

  /** d(integral)/dt = value·rate, from the step after both states have appeared. */
  setKFTransRate(
    integral: KFKeyLike,
    rate: KFKeyLike,
    value: number,
    initialRateState: InitialState = {},
    initialIntegralState: InitialState = {},
  ): void {
    const [to, from] = [this.checkEnd(integral, initialIntegralState), this.checkSource(rate, initialRateState)];
    checkFinite("value", value);
    this.table.add(from, initialRateState);
    this.table.add(to, initialIntegralState);
    this.link("rate", to, from, value);
  }

  /** d(dot)/dt = value·dotDot, and d(element)/dt = dot unless that link is set. `initialState` is dotDot's. */
  setAccelerator(
    element: KFKeyLike,
    dotElement: KFKeyLike,
    dotDotElement: KFKeyLike,
    value: number,
    initialState: InitialState = {},
  ): void {
    const [top, dot] = [this.checkEnd(element, {}), toKey(dotElement)];
    this.setKFTransRate(dot, dotDotElement, value, initialState);
    this.link("rate", top, dot, this.table.getLink("rate", top, dot) ?? 1);
  }

  /** Adds decaying process noise to a state. With `tau` 0 it acts at the next non-zero step only. */
  setExponentialNoise(key: KFKeyLike, exponential: KFExponentialNoise): void {
    const { value, tau } = checkFields("the exponential noise", exponential, ["value", "tau"]);
    const noise = Object.freeze({ value: checkNonNegative("value", value), tau: checkNonNegative("tau", tau) + 0 });
    (this.table.add(this.checkEnd(key, {}), undefined) as StateSettings).exponential = noise;
  }

  /** Sets the variance of a noise element for entries that give none. 0 or less forgets it. */
  addNoiseElement(obsKey: KFKeyLike, variance: number): void {
    const key = toKey(obsKey);
    if (checkFinite(`the variance of ${key}`, variance) > 0) this.table.noiseElements.set(key.id, [key, variance]);
    else this.table.noiseElements.delete(key.id);
  }

  /** Discards one-off terms and removes states past their limits. Every transition and update ends with this. */
  initFilterEpoch(): void {
    this.table.endEpoch(this.moments);
  }

  /** Looks among the states, then the pseudo states, then in the chain of alternate filters. */
  override getKFValue(key: KFKeyLike, allowAlternate = true): KFValue {
    const stateKey = toKey(key);
    checkFlag("allowAlternate", allowAlternate);
    const own = super.getKFValue(stateKey);
    const found = own.source === "NONE" ? this.getPseudoValue(stateKey) : own;
    if (found.source !== "NONE" || !allowAlternate || this.alternate === undefined) return found;
    const seen = new Set<KFModel>([this]);
    for (let other: KFModel | undefined = this.alternate; other && !seen.has(other); other = other.alternate) {
      seen.add(checkFilter("alternate", other));
      const remote = other.getKFValue(stateKey, false);
      if (remote.source !== "NONE") return { ...remote, source: "REMOTE" };
    }
    return found;
  }

  /** A member's share of its pseudo state: all of it for the first member in key order, and zeros for the rest. */
  getPseudoValue(key: KFKeyLike): KFValue {
    const { id } = toKey(key);
    const parent = this.table.parents.get(id);
    const whole = parent && super.getKFValue(parent.key);
    if (parent === undefined || whole?.source !== "KALMAN") return { source: "NONE" };
    const [first, c] = parent.members[0];
    if (first.id !== id) return { source: "PSEUDO", value: 0, variance: 0, adjustment: 0 };
    return {
      source: "PSEUDO",
      value: whole.value / c,
      variance: whole.variance / c ** 2,
      adjustment: whole.adjustment / c,
    };
  }

  /** Whether a state, present or about to appear, has an unknown variance. */
  get lsqRequired(): boolean {
    const { moments } = this;
    for (const { key, initial } of this.table.states.values()) {
      if ((initial?.P ?? moments.variance(moments.layout.indexOf(key))) < 0) return true;
    }
    return false;
  }

  /** Initial variances of the states about to appear. Like the maps below it is a copy, of the settings in use. */
  get initNoiseMap(): KFKeyMap<number> {
    return this.mapOf(({ initial }) => initial?.P);
  }

  get procNoiseMap(): KFKeyMap<number> {
    return this.mapOf(({ Q }) => Q || undefined);
  }

  get gaussMarkovTauMap(): KFKeyMap<number> {
    return this.mapOf(({ tau }) => (tau > 0 ? tau : undefined));
  }

  get gaussMarkovMuMap(): KFKeyMap<number> {
    return this.mapOf(({ mu }) => mu || undefined);
  }

  get sigmaMaxMap(): KFKeyMap<number> {
    return this.mapOf(({ sigmaMax }) => sigmaMax || undefined);
  }

  get outageLimitMap(): KFKeyMap<number> {
    return this.mapOf(({ outageLimit }) => outageLimit || undefined);
  }

  get exponentialNoiseMap(): KFKeyMap<KFExponentialNoise> {
    return this.mapOf(({ exponential }) => exponential && { ...exponential });
  }

  /** From each pseudo state to its members' coefficients. */
  get pseudoStateMap(): KFKeyMap<KFKeyMap<number>> {
    return new KFKeyMap([...this.table.pseudoStates.values()].map(({ key, members }) => [key, new KFKeyMap(members)]));
  }

  /** From each member to its pseudo state. */
  get pseudoParentMap(): KFKeyMap<KFKey> {
    const pseudoStates = [...this.table.pseudoStates.values()];
    return new KFKeyMap(pseudoStates.flatMap(({ key, members }) => members.map(([member]) => [member, key] as const)));
  }

  /** The links, by destination and then by source. */
  get stateTransitionMap(): KFKeyMap<KFKeyMap<KFLinkTerms>> {
    const byDest = new Map<string, Map<string, [KFKey, KFLinkTerms]>>();
    for (const { kind, dest, source, value } of this.table.links.values()) {
      const sources = byDest.get(dest.id) ?? new Map<string, [KFKey, KFLinkTerms]>();
      byDest.set(dest.id, sources.set(source.id, [source, { ...sources.get(source.id)?.[1], [kind]: value }]));
    }
    return this.mapOf(({ key }) => (byDest.has(key.id) ? new KFKeyMap(byDest.get(key.id)?.values()) : undefined));
  }

  private mapOf<V>(read: (settings: StateSettings) => V | undefined): KFKeyMap<V> {
    const pairs = [...this.table.states.values()].map((settings) => [settings.key, read(settings)] as const);
    const set = pairs.filter((pair): pair is readonly [KFKey, V] => pair[1] !== undefined);
    return new KFKeyMap(set.sort(([a], [b]) => this.order(a, b)));
  }

  private checkEnd(key: KFKeyLike, initialState: InitialState): KFKey {
    const stateKey = this.table.checkOrdinary(toKey(key));
    checkInitialState(stateKey, initialState);
    return stateKey;
  }

  private checkSource(key: KFKeyLike, initialState: InitialState): KFKey {
    return toKey(key).id === ONE_KEY.id ? ONE_KEY : this.checkEnd(key, initialState);
  }

  private link(kind: "rate" | "jump", dest: KFKey, source: KFKey, value: number): void {
    if (!Number.isFinite(value)) throw invalidArgument(`the link from ${source} to ${dest}`, "finite", value);
    this.table.add(dest, undefined);
    this.table.add(source, undefined);
    this.table.setLink({ kind, dest, source, value });
  }
}

export function checkFilter(name: string, filter: KFModel): KFModel {
  if (!(filter instanceof KFModel)) throw invalidArgument(name, "a KFState", filter);
  return filter;
}
