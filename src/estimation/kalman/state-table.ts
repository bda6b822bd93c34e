import { checkFields, checkFinite, invalidArgument } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { Moments } from "./estimate.ts";
import { type KeyOrder, type KFKey, Layout, ONE_KEY } from "./key.ts";

/** How a state starts and behaves. For a state already there, `x` and `P` are ignored and omitted settings are kept. */
export interface InitialState {
  /** Default 0. */
  readonly x?: number;
  /** Variance. Negative, the default, means unknown: to be found by `leastSquareInitStates`. */
  readonly P?: number;
  /** Process noise, as variance per second; default 0. Negative in `addDsgnEntry` makes a noise element instead. */
  readonly Q?: number;
  /** Gauss-Markov correlation time (s). 0 or less, the default, gives a random walk. */
  readonly tau?: number;
  /** Gauss-Markov mean; default 0. */
  readonly mu?: number;
  /** The state is removed once its sigma exceeds this. 0, the default, is no limit. */
  readonly sigmaMax?: number;
  /** The state is removed when no `addDsgnEntry` has named it for longer than this (s). 0, the default, is no limit. */
  readonly outageLimit?: number;
  /** For the caller's own use, as are `useRemoteSigma` and `comment`. */
  readonly estimate?: boolean;
  readonly useRemoteSigma?: boolean;
  readonly comment?: string;
}

/** Extra process noise that starts at `value` (variance per second) and decays with time constant `tau` (s). */
export interface KFExponentialNoise {
  readonly value: number;
  readonly tau: number;
}

export interface StateSettings {
  readonly key: KFKey;
  /** Present until the state appears. */
  initial: { readonly x: number; readonly P: number } | undefined;
  Q: number;
  tau: number;
  mu: number;
  sigmaMax: number;
  outageLimit: number;
  exponential: KFExponentialNoise | undefined;
  /** The end of the last step before which a measurement named the state; undefined if one has since. */
  lastNamed: AbsoluteDate | undefined;
}

/** `rate`: d(dest)/dt gains value·source. `jump`: dest gains value·source after each propagation. */
export interface Link {
  readonly kind: "rate" | "jump";
  readonly dest: KFKey;
  readonly source: KFKey;
  readonly value: number;
}

export interface PseudoState {
  readonly key: KFKey;
  /** In key order. */
  readonly members: readonly (readonly [key: KFKey, coefficient: number])[];
}

const FIELDS = ["x", "P", "Q", "tau", "mu", "sigmaMax", "outageLimit", "estimate", "useRemoteSigma", "comment"];

function checkSetting(key: KFKey, name: string, value: number | undefined, signed: boolean): void {
  if (value === undefined || (Number.isFinite(value) && (signed || value >= 0))) return;
  throw invalidArgument(`${name} of ${key}`, signed ? "a finite number" : "a finite number, 0 or more", value);
}

export function checkInitialState(key: KFKey, state: InitialState, allowNegativeQ = false): InitialState {
  checkFields("an initial state", state, FIELDS);
  const { x = 0, P = 0, Q = 0, tau = 0, mu = 0, sigmaMax = 0, outageLimit = 0 } = state;
  // This runs for every design entry: one test passes the usual case, and the calls below name the fault.
  const finite = Number.isFinite(x) && Number.isFinite(P) && Number.isFinite(Q) && Number.isFinite(tau);
  if (finite && Q >= 0 && mu === 0 && sigmaMax === 0 && outageLimit === 0) return state;
  checkSetting(key, "x", state.x, true);
  checkSetting(key, "P", state.P, true);
  checkSetting(key, "Q", state.Q, allowNegativeQ);
  checkSetting(key, "tau", state.tau, true);
  checkSetting(key, "mu", state.mu, true);
  checkSetting(key, "sigmaMax", state.sigmaMax, false);
  checkSetting(key, "outageLimit", state.outageLimit, false);
  return state;
}

export function defaultSettings(key: KFKey, initial?: StateSettings["initial"]): StateSettings {
  return {
    key,
    initial,
    Q: 0,
    tau: -1,
    mu: 0,
    sigmaMax: 0,
    outageLimit: 0,
    exponential: undefined,
    lastNamed: undefined,
  };
}

const linkId = (kind: Link["kind"], dest: KFKey, source: KFKey): string =>
  `${kind}${dest.id.length},${dest.id}${source.id}`;

/** The states that a filter will have after its next transition, with their settings and links. Maps go by key id. */
export class StateTable {
  readonly states: Map<string, StateSettings> = new Map();
  readonly links: Map<string, Link> = new Map();
  readonly pseudoStates: Map<string, PseudoState> = new Map();
  /** From a member to the pseudo state that stands for it. */
  readonly parents: Map<string, PseudoState> = new Map();
  readonly noiseElements: Map<string, readonly [key: KFKey, variance: number]> = new Map();

  /** Adds the state or updates its settings. Undefined for ONE and for members of pseudo states. */
  add(key: KFKey, state: InitialState | undefined): StateSettings | undefined {
    let settings = this.states.get(key.id);
    if (settings === undefined) {
      if (key.id === ONE_KEY.id || this.parents.has(key.id)) return undefined;
      settings = defaultSettings(key, { x: state?.x ?? 0, P: state?.P ?? -1 });
      this.states.set(key.id, settings);
    }
    if (state !== undefined) {
      settings.Q = state.Q ?? settings.Q;
      settings.tau = state.tau ?? settings.tau;
      settings.mu = state.mu ?? settings.mu;
      settings.sigmaMax = state.sigmaMax ?? settings.sigmaMax;
      settings.outageLimit = state.outageLimit ?? settings.outageLimit;
    }
    return settings;
  }

  remove(key: KFKey, allowDeleteParent: boolean): void {
    const parent = this.parents.get(key.id);
    if (parent !== undefined && allowDeleteParent) this.remove(parent.key, true);
    if (!this.states.delete(key.id)) return;
    for (const [id, link] of this.links) {
      if (link.dest.id === key.id || link.source.id === key.id) this.links.delete(id);
    }
    for (const [member] of this.pseudoStates.get(key.id)?.members ?? []) this.parents.delete(member.id);
    this.pseudoStates.delete(key.id);
  }

  getLink(kind: Link["kind"], dest: KFKey, source: KFKey): number | undefined {
    return this.links.get(linkId(kind, dest, source))?.value;
  }

  setLink(link: Link): void {
    this.links.set(linkId(link.kind, link.dest, link.source), link);
  }

  /** Refuses a key whose state cannot change, or does not exist on its own. */
  checkOrdinary(key: KFKey): KFKey {
    if (key.id === ONE_KEY.id)
      throw new GnssKitError("INVALID_ARGUMENT", "the state ONE is constant: it cannot be changed");
    const parent = this.parents.get(key.id);
    if (parent === undefined) return key;
    throw new GnssKitError("INVALID_ARGUMENT", `${key} is part of the pseudo state ${parent.key}: name that instead`);
  }

  /** Replaces pending states by one combination of them. False if that combination exists already. */
  addPseudo(key: KFKey, members: PseudoState["members"]): boolean {
    const existing = this.pseudoStates.get(key.id)?.members;
    const same = ([member, c]: PseudoState["members"][number], i: number): boolean =>
      member.id === members[i][0].id && c === members[i][1];
    if (existing?.length === members.length && existing.every(same)) return false;
    if (this.states.has(this.checkOrdinary(key).id)) {
      throw new GnssKitError("DUPLICATE_PARAMETER", `${key} is already a state: a pseudo state needs a new key`);
    }
    this.add(key, this.combine(key, members));
    for (const [member] of members) this.remove(member, false);
    this.registerPseudo({ key, members });
    return true;
  }

  registerPseudo(pseudo: PseudoState): void {
    this.pseudoStates.set(pseudo.key.id, pseudo);
    for (const [member] of pseudo.members) this.parents.set(member.id, pseudo);
  }

  /** The next layout, which is `current` itself if nothing moves, and the settings of its states after ONE. */
  arrange(current: Layout, order: KeyOrder, resort: boolean): [Layout, StateSettings[]] {
    const ordered: StateSettings[] = [];
    let same = true;
    for (let i = 1; i < current.size; i++) {
      const settings = this.states.get(current.keys[i].id);
      if (settings !== undefined) ordered.push(settings);
      same &&= settings?.key.comment === current.keys[i].comment;
    }
    if (resort || ordered.length < this.states.size) {
      for (const settings of this.states.values()) if (current.indexOf(settings.key) < 0) ordered.push(settings);
      ordered.sort((a, b) => order(a.key, b.key));
      same = false;
    }
    return [same ? current : new Layout([ONE_KEY, ...ordered.map(({ key }) => key)]), ordered];
  }

  /** Clears one-off terms, and removes the states that are past their limits. */
  endEpoch(moments: Moments): void {
    for (const [id, link] of this.links) {
      if (link.kind === "jump" && link.source.id === ONE_KEY.id) this.links.delete(id);
    }
    const { time, layout } = moments;
    for (const settings of this.states.values()) {
      if (settings.initial !== undefined) continue;
      const { key, sigmaMax, outageLimit } = settings;
      settings.lastNamed ??= time;
      const lost = outageLimit > 0 && Math.abs(time?.durationFrom(settings.lastNamed ?? time) ?? 0) > outageLimit;
      if (lost || (sigmaMax > 0 && moments.variance(layout.indexOf(key)) > sigmaMax ** 2)) this.remove(key, true);
    }
  }

  clone(): StateTable {
    const copy = new StateTable();
    for (const [id, settings] of this.states) copy.states.set(id, { ...settings });
    for (const link of this.links.values()) copy.setLink(link);
    for (const pseudo of this.pseudoStates.values()) copy.registerPseudo(pseudo);
    for (const [id, element] of this.noiseElements) copy.noiseElements.set(id, element);
    return copy;
  }

  private combine(key: KFKey, members: PseudoState["members"]): InitialState {
    const refuse = (reason: string): GnssKitError =>
      new GnssKitError("INVALID_ARGUMENT", `cannot form the pseudo state ${key}: ${reason}`);
    if (members.length === 0) throw refuse("it needs at least one member");
    const sum = { x: 0, P: 0, Q: 0, mu: 0, sigmaMax: 0, tau: -1 };
    for (const [i, [member, c]] of members.entries()) {
      const parent = this.parents.get(member.id);
      if (parent !== undefined) throw refuse(`${member} already belongs to ${parent.key}`);
      if (this.pseudoStates.has(member.id)) throw refuse(`${member} is itself a pseudo state`);
      if (member.id === members[i - 1]?.[0].id) throw refuse(`${member} is listed twice`);
      if (checkFinite(`the coefficient of ${member}`, c) === 0) throw refuse(`the coefficient of ${member} is 0`);
      const settings = this.states.get(member.id);
      if (settings?.initial === undefined) throw refuse(`${member} must have been added since the last transition`);
      const tau = settings.tau > 0 ? settings.tau : -1;
      if (i > 0 && tau !== sum.tau) throw refuse(`its members must share one tau, got ${sum.tau} and ${tau}`);
      sum.tau = tau;
      sum.x += c * settings.initial.x;
      sum.P = sum.P < 0 || settings.initial.P < 0 ? -1 : sum.P + c * c * settings.initial.P;
      sum.Q += c * c * settings.Q;
      sum.mu += c * settings.mu;
      sum.sigmaMax += Math.abs(c) * settings.sigmaMax;
    }
    return checkInitialState(key, sum);
  }
}
