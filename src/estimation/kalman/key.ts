import { checkFields, checkInteger, checkText, invalidArgument } from "../../errors/checks.ts";

/** The built-in kinds of state and observation, in sorting order. Any other text is a type of the user's own. */
export const KF_KEY_TYPES = [
  "NONE",
  "ONE",
  "REC_POS",
  "REC_VEL",
  "REC_ACC",
  "ORBIT",
  "REC_CLOCK",
  "REC_CLOCK_RATE",
  "REC_SYS_BIAS",
  "SAT_CLOCK",
  "SAT_CLOCK_RATE",
  "TROP",
  "TROP_GRAD",
  "IONO_STEC",
  "CODE_BIAS",
  "PHASE_BIAS",
  "AMBIGUITY",
  "PARAMETER",
  "CODE_MEAS",
  "PHAS_MEAS",
  "LASER_MEAS",
  "PSEUDO_MEAS",
] as const;

/** A built-in type, or any non-empty text but `ALL`. */
export type KFKeyType = (typeof KF_KEY_TYPES)[number] | (string & Record<never, never>);

/** The fields of a key. Every method that takes a key takes these, or a `KFKey`, which is faster to look up. */
export interface KFKeyLike {
  readonly type?: KFKeyType;
  /** A satellite, such as `G05`. */
  readonly sat?: string;
  /** A receiver, or any other name. */
  readonly str?: string;
  /** A whole number: an axis, a frequency, an arc. */
  readonly num?: number;
  /** Shown in reports; no part of the key's identity. */
  readonly comment?: string;
}

const FIELDS = ["type", "sat", "str", "num", "comment"];

/** The immutable name of a state, an observation or a noise element. Keys with equal fields are the same key. */
export class KFKey implements KFKeyLike {
  readonly type: KFKeyType;
  readonly sat: string;
  readonly str: string;
  readonly num: number;
  readonly comment: string;
  /** @internal */
  readonly id: string;

  constructor(fields: KFKeyLike = {}) {
    if (!(fields instanceof KFKey)) checkFields("a key", fields, FIELDS);
    const { type = "NONE", sat = "", str = "", num = 0, comment = "" } = fields;
    if (typeof type !== "string" || type === "" || type === "ALL") {
      throw invalidArgument("a key's type", "non-empty text other than ALL", type);
    }
    this.type = type;
    this.sat = checkText("a key's sat", sat);
    this.str = checkText("a key's str", str);
    this.num = checkInteger("a key's num", num, Number.MIN_SAFE_INTEGER) + 0;
    this.comment = checkText("a key's comment", comment);
    // The lengths keep one field from running into the next.
    this.id = `${this.num},${sat.length},${str.length},${sat}${str}${type}`;
  }

  equals(other: KFKeyLike): boolean {
    return this.id === toKey(other).id;
  }

  /** Like `AMBIGUITY G05 ESBC 1`. Empty fields and a zero number are left out. */
  toString(): string {
    return [this.type, this.sat, this.str, this.num].filter(Boolean).join(" ");
  }

  toJSON(): Required<KFKeyLike> {
    return { type: this.type, sat: this.sat, str: this.str, num: this.num, comment: this.comment };
  }
}

export const ONE_KEY: KFKey = /* @__PURE__ */ new KFKey({ type: "ONE" });

export function toKey(key: KFKeyLike): KFKey {
  if (key instanceof KFKey) return key;
  if (key === undefined) throw invalidArgument("a key", "a KFKey or an object with its fields", key);
  return new KFKey(key);
}

export type KeyOrder = (a: KFKey, b: KFKey) => number;

const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** By str, sat, type and num. Built-in types come first, then `userTypes`, then any others by name. */
export function keyOrder(userTypes: readonly string[]): KeyOrder {
  const declared: readonly string[] = [...KF_KEY_TYPES, ...userTypes];
  const rank = (type: string): number => (declared.includes(type) ? declared.indexOf(type) : declared.length);
  return (a, b) =>
    compareText(a.str, b.str) ||
    compareText(a.sat, b.sat) ||
    (a.type === b.type ? a.num - b.num : rank(a.type) - rank(b.type) || compareText(a.type, b.type));
}

/** The keys of a state vector, ONE first. Immutable, and shared by all the epochs that have the same states. */
export class Layout {
  readonly keys: readonly KFKey[];
  readonly size: number;
  private readonly indices: Map<string, number> = new Map();

  constructor(keys: readonly KFKey[]) {
    this.keys = keys;
    this.size = keys.length;
    for (let i = 0; i < keys.length; i++) this.indices.set(keys[i].id, i);
  }

  indexOf(key: KFKey): number {
    return this.indices.get(key.id) ?? -1;
  }

  equals(other: Layout): boolean {
    return this === other || (this.size === other.size && this.keys.every((key, i) => key.id === other.keys[i].id));
  }
}

/** A read-only map in which keys with equal fields find the same entry. */
export class KFKeyMap<V> implements Iterable<[KFKey, V]> {
  private readonly byId: Map<string, [KFKey, V]> = new Map();

  constructor(entries: Iterable<readonly [KFKeyLike, V]> = []) {
    for (const [fields, value] of entries) {
      const key = toKey(fields);
      this.byId.set(key.id, [key, value]);
    }
  }

  get size(): number {
    return this.byId.size;
  }

  get(key: KFKeyLike): V | undefined {
    return this.byId.get(toKey(key).id)?.[1];
  }

  has(key: KFKeyLike): boolean {
    return this.byId.has(toKey(key).id);
  }

  keys(): KFKey[] {
    return Array.from(this, ([key]) => key);
  }

  values(): V[] {
    return Array.from(this, ([, value]) => value);
  }

  [Symbol.iterator](): Iterator<[KFKey, V]> {
    return this.byId.values();
  }
}
