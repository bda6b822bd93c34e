import {
  checkChoice,
  checkFields,
  checkFlag,
  checkFunction,
  checkInteger,
  checkMethod,
  checkPositive,
  checkText,
  invalidArgument,
} from "../errors/checks.ts";
import type { DeepHash } from "./deep-hash.ts";

/** Turns canonical text into a digest. */
export type HashFunction = (text: string) => string;

/** A class, or `Number`, `BigInt`, `String`, `Boolean` or `Symbol` for the primitive of that name. */
export interface HashType {
  readonly prototype: unknown;
  readonly name: string;
}

/** A value's hash, and how many values it is made of, itself included. */
export type HashEntry = readonly [hash: string, count: number];

/** The finest part of a date that counts. */
export type DateTruncation = "nanosecond" | "microsecond" | "millisecond" | "second" | "minute" | "hour" | "day";

/** Replaces the values that match `types`, `regexPaths` or `match` by the content to hash in their place. */
export interface HashOperator {
  readonly types?: readonly HashType[];
  readonly regexPaths?: readonly (RegExp | string)[];
  match?(value: unknown, path: string): boolean;
  normalizeValueForHashing(value: unknown, path: string): unknown;
}

/** Which content counts. Shared by `DeepHash` and the baseliner. Paths look like `root['orbits'][0].position`. */
export interface ContentOptions {
  readonly excludePaths?: string | Iterable<string>;
  /** Only these paths count, with all that lies under them. */
  readonly includePaths?: string | Iterable<string>;
  readonly excludeRegexPaths?: RegExp | string | Iterable<RegExp | string>;
  /** Subclasses are excluded too. */
  readonly excludeTypes?: Iterable<HashType>;
  /** Return true to leave the value out. */
  excludeObjCallback?(value: unknown, path: string): boolean;
  /** The first that matches a value is applied. */
  readonly customOperators?: Iterable<HashOperator>;
  readonly truncateDatetime?: DateTruncation;
}

/** Options of `DeepHash`. Flags are false unless a default is given. */
export interface DeepHashOptions extends ContentOptions {
  /** Default true. False gives the canonical text in place of each digest. */
  readonly applyHash?: boolean;
  /** Default `DeepHash.sha256hex`. */
  readonly hasher?: HashFunction;
  /** A table to share: its entries are kept and this object's are added. It is never used as a cache. */
  readonly hashes?: Map<unknown, HashEntry> | DeepHash;
  /** The first word of every path. Default `root`. */
  readonly parent?: string;
  /** With one object to look at, the same as `excludeObjCallback`. */
  excludeObjCallbackStrict?(value: unknown, path: string): boolean;
  /** Default true. Typed arrays, vectors and matrices are always ordered; sets and maps never are. */
  readonly ignoreIterableOrder?: boolean;
  /** Default true. Typed arrays, vectors and matrices always keep their repeats. */
  readonly ignoreRepetition?: boolean;
  /** Default true: leaves out `_name` in class instances and `__name` in plain objects. */
  readonly ignorePrivateVariables?: boolean;
  /** `1` equals `1n`, and a `Float32Array` equals a `Float64Array` of the same values. */
  readonly ignoreNumericTypeChanges?: boolean;
  /** Bytes equal the text they decode to. */
  readonly ignoreStringTypeChanges?: boolean;
  /** Applies to keys too. */
  readonly ignoreStringCase?: boolean;
  /** Tried in order when bytes are decoded. Default `["utf-8"]`. */
  readonly encodings?: Iterable<string>;
  /** Bytes that no encoding fits are decoded by the last, with replacement characters. */
  readonly ignoreEncodingErrors?: boolean;
  /** One group of types that count as the same, or several. */
  readonly ignoreTypeInGroups?: readonly HashType[] | readonly (readonly HashType[])[];
  /** An instance counts as one of its base class. */
  readonly ignoreTypeSubclasses?: boolean;
  /** Leaves NaN values out. Without it, every NaN equals every other. */
  readonly ignoreNanEquality?: boolean;
  /** Digits kept after the point, in `numberFormatNotation`. Ties go to the even digit. */
  readonly significantDigits?: number;
  /** `f` (the default) is fixed-point, and `e` scientific. */
  readonly numberFormatNotation?: "f" | "e";
  /** Replaces the built-in text of numbers. */
  numberToStringFunc?(value: number | bigint, significantDigits: number | undefined, notation: "f" | "e"): string;
  /** Numbers are first rounded to a multiple of this. */
  readonly mathEpsilon?: number;
  /** The IANA zone whose hours and days `truncateDatetime` uses. Default UTC. */
  readonly defaultTimezone?: string;
  /** No effect: a UUID is a string. */
  readonly ignoreUuidTypes?: boolean;
  /** No effect: an enum's member is its value. */
  readonly useEnumValue?: boolean;
}

const FLAGS = {
  applyHash: true,
  ignoreIterableOrder: true,
  ignoreRepetition: true,
  ignorePrivateVariables: true,
  ignoreNumericTypeChanges: false,
  ignoreStringTypeChanges: false,
  ignoreStringCase: false,
  ignoreEncodingErrors: false,
  ignoreTypeSubclasses: false,
  ignoreNanEquality: false,
  ignoreUuidTypes: false,
  useEnumValue: false,
};
type Flag = { [K in keyof DeepHashOptions]-?: boolean extends DeepHashOptions[K] ? K : never }[keyof DeepHashOptions];
type ValueTest = (value: unknown, path: string) => boolean;

/** Checked options with their defaults. */
export interface Settings extends Readonly<Record<Flag, boolean>> {
  readonly parent: string;
  readonly excludePaths: readonly string[];
  readonly includePaths: readonly string[];
  readonly excludeTypes: readonly HashType[];
  /** The exclusions that need a path's text. */
  readonly excludeTests: readonly ValueTest[];
  readonly operators: readonly { readonly matches: ValueTest; readonly operator: HashOperator }[];
  readonly groups: readonly (readonly HashType[])[];
  readonly encodings: readonly string[];
  readonly notation: "f" | "e";
  readonly significantDigits: number | undefined;
  readonly numberToStringFunc: DeepHashOptions["numberToStringFunc"];
  readonly mathEpsilon: number | undefined;
  readonly truncateDatetime: DateTruncation | undefined;
  readonly zone: Intl.DateTimeFormat | undefined;
}

export const CONTENT_OPTIONS: readonly (keyof ContentOptions)[] = [
  "excludePaths",
  "includePaths",
  "excludeRegexPaths",
  "excludeTypes",
  "excludeObjCallback",
  "customOperators",
  "truncateDatetime",
];
const OTHER_OPTIONS: readonly (keyof DeepHashOptions)[] = [
  "hasher",
  "hashes",
  "parent",
  "excludeObjCallbackStrict",
  "encodings",
  "ignoreTypeInGroups",
  "significantDigits",
  "numberFormatNotation",
  "numberToStringFunc",
  "mathEpsilon",
  "defaultTimezone",
];
const TRUNCATIONS: readonly DateTruncation[] = [
  "nanosecond",
  "microsecond",
  "millisecond",
  "second",
  "minute",
  "hour",
  "day",
];

/** Whether `value` is of `type` or of a subclass. `Object` stands for plain objects only. */
export function isOfType(value: unknown, type: HashType): boolean {
  if (value === null || value === undefined) return false;
  if (type === Object) return [null, Object.prototype].includes(Object.getPrototypeOf(value));
  return Object(value) instanceof (type as unknown as new () => object);
}

/** Nothing, one item or an iterable of items, as an array. */
function listOf(value: unknown): unknown[] {
  if (value === undefined || value === null) return [];
  return typeof value === "object" && Symbol.iterator in value ? [...(value as Iterable<unknown>)] : [value];
}

function typesOf(name: string, value: unknown): HashType[] {
  return listOf(value).map((type) => {
    if (typeof type === "function" && type.prototype !== undefined) return type;
    throw invalidArgument(`each of ${name}`, "a class, such as Date, Number or String", type);
  });
}

function pathTests(name: string, value: unknown): ValueTest[] {
  return listOf(value).map((item) => {
    let pattern: RegExp;
    try {
      pattern = item instanceof RegExp ? item : new RegExp(checkText(name, item));
    } catch {
      throw invalidArgument(`each of ${name}`, "a regular expression", item);
    }
    // Unlike test(), search() keeps no state in a global pattern.
    return (_, path) => path.search(pattern) >= 0;
  });
}

function operatorTest(operator: HashOperator): ValueTest {
  checkMethod("a custom operator", operator, "normalizeValueForHashing");
  const tests = pathTests("an operator's regexPaths", operator.regexPaths);
  for (const type of typesOf("an operator's types", operator.types)) tests.push((value) => isOfType(value, type));
  if (operator.match !== undefined) tests.push(checkFunction("an operator's match", operator.match).bind(operator));
  if (tests.length === 0) throw invalidArgument("a custom operator", "given types, regexPaths or match", operator);
  return (value, path) => tests.some((test) => test(value, path));
}

function zoneFormat(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat("en-US", { timeZone: checkText("zone", timeZone), timeZoneName: "longOffset" });
  } catch {
    throw invalidArgument("defaultTimezone", "an IANA zone, such as UTC or Europe/Paris", timeZone);
  }
}

function optional<V, R>(value: V | undefined | null, check: (value: V) => R): R | undefined {
  return value === undefined || value === null ? undefined : check(value);
}

export function resolveOptions(options: DeepHashOptions): Settings {
  checkFields("options", options, [...CONTENT_OPTIONS, ...OTHER_OPTIONS, ...Object.keys(FLAGS)]);
  const flags: Record<Flag, boolean> = { ...FLAGS };
  for (const name of Object.keys(FLAGS) as Flag[]) {
    flags[name] = options[name] ?? FLAGS[name];
    checkFlag(name, flags[name]);
  }
  const groups = listOf(options.ignoreTypeInGroups);
  const encodings = listOf(options.encodings).map((name) => checkText("each of encodings", name));
  return {
    ...flags,
    parent: checkText("parent", options.parent ?? "root"),
    excludePaths: listOf(options.excludePaths).map((path) => checkText("each of excludePaths", path)),
    includePaths: listOf(options.includePaths).map((path) => checkText("each of includePaths", path)),
    excludeTypes: typesOf("excludeTypes", options.excludeTypes),
    excludeTests: [
      ...pathTests("excludeRegexPaths", options.excludeRegexPaths),
      ...(["excludeObjCallback", "excludeObjCallbackStrict"] as const).flatMap(
        (name) => optional(options[name], (callback) => checkFunction(name, callback)) ?? [],
      ),
    ],
    operators: (listOf(options.customOperators) as HashOperator[]).map((operator) => ({
      matches: operatorTest(operator),
      operator,
    })),
    groups: (typeof groups[0] === "function" ? [groups] : groups).map((group) => typesOf("ignoreTypeInGroups", group)),
    encodings: encodings.length > 0 ? encodings : ["utf-8"],
    notation: checkChoice("numberFormatNotation", options.numberFormatNotation ?? "f", ["f", "e"]),
    significantDigits: optional(options.significantDigits, (n) => checkInteger("significantDigits", n, 0, 99)),
    numberToStringFunc: optional(options.numberToStringFunc, (format) => checkFunction("numberToStringFunc", format)),
    mathEpsilon: optional(options.mathEpsilon, (epsilon) => checkPositive("mathEpsilon", epsilon)),
    truncateDatetime: optional(options.truncateDatetime, (unit) => checkChoice("truncateDatetime", unit, TRUNCATIONS)),
    zone: optional(options.defaultTimezone, zoneFormat),
  };
}
