import { bytesToHex } from "@noble/hashes/utils.js";
import { decodeBytes } from "./bytes-text.ts";
import { timeValueText } from "./date-text.ts";
import { numberText } from "./number-text.ts";
import { type HashType, isOfType, type Settings } from "./options.ts";
import { isOrdered, ordered } from "./ordered.ts";
import { libraryContent } from "./value-types.ts";

/** A value with no parts. Tags and texts enter digests, so they never change. */
export interface Leaf {
  readonly shape: "leaf";
  readonly tag: string;
  readonly text: string;
}

/** An `array` follows the options on order and repetition, a `sequence` keeps both, and a `set` has no order. */
export type ContainerShape = "array" | "sequence" | "set" | "record" | "map";

/** The first level of a value with parts. */
export interface Container {
  readonly shape: ContainerShape;
  readonly tag: string;
  /** A record's property names, or a map's keys. */
  readonly keys?: readonly unknown[];
  readonly values: ArrayLike<unknown>;
}

/** A value whose content cannot be seen, and why. */
export interface Opaque {
  readonly shape: "opaque";
  readonly reason: string;
}

export type View = Leaf | Container | Opaque;
type Fields = Record<string, unknown>;

interface MatrixLike {
  readonly rows: number;
  readonly columns: number;
  getRow(index: number): number[];
}

const leaf = (tag: string, text: string): Leaf => ({ shape: "leaf", tag, text });
const opaque = (reason: string): Opaque => ({ shape: "opaque", reason });

function record(tag: string, fields: object, keys: string[] = Object.keys(fields)): Container {
  return { shape: "record", tag, keys: keys.sort(), values: keys.map((key) => (fields as Fields)[key]) };
}

/** True for `Object.prototype` of any realm. */
function isRootPrototype(prototype: object | null): boolean {
  return prototype === null || (Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, "isPrototypeOf"));
}

/** From the object's own class to its furthest base. Empty for a plain object. */
function classPrototypes(value: object): object[] {
  const chain: object[] = [];
  for (let at = Object.getPrototypeOf(value); !isRootPrototype(at); at = Object.getPrototypeOf(at)) chain.push(at);
  return chain;
}

const privateFieldUse = new WeakMap<object, boolean>();

/** Reflection cannot list `#` fields: the source of the class is the only sign of them. */
function usesPrivateFields(prototype: object): boolean {
  let uses = privateFieldUse.get(prototype);
  if (uses === undefined) {
    const type = prototype.constructor;
    uses = typeof type === "function" && /this\.#[\w$]+(?![\w$(])/.test(Function.prototype.toString.call(type));
    privateFieldUse.set(prototype, uses);
  }
  return uses;
}

function instanceView(value: object, settings: Settings): View {
  const chain = classPrototypes(value);
  const hidden = chain.length === 0 ? "__" : "_";
  const all = Object.keys(value);
  const keys = settings.ignorePrivateVariables ? all.filter((key) => !key.startsWith(hidden)) : all;
  if (Object.getOwnPropertySymbols(value).some((key) => Object.prototype.propertyIsEnumerable.call(value, key))) {
    return opaque("it has a property whose key is a symbol");
  }
  if (chain.length === 0) {
    const isHidden = all.length === 0 && Reflect.ownKeys(value).length > 0;
    return isHidden ? opaque("none of its properties is enumerable") : record("Object", value, keys);
  }
  if (chain.some(usesPrivateFields)) return opaque("it has #private fields");
  if (all.length === 0) return opaque("it shows no properties");
  if (keys.length === 0) return opaque("all its properties start with _, and ignorePrivateVariables is true");
  const type = chain[settings.ignoreTypeSubclasses ? chain.length - 1 : 0].constructor;
  return record(`class ${JSON.stringify(String(type?.name ?? ""))}`, value, keys);
}

function textView(text: string, settings: Settings): Leaf {
  return leaf("String", settings.ignoreStringCase ? text.toLowerCase() : text);
}

function bytesView(bytes: Uint8Array, settings: Settings, asText: boolean): View {
  if (!asText) return leaf("Bytes", bytesToHex(bytes));
  const text = decodeBytes(bytes, settings);
  if (text !== undefined) return textView(text, settings);
  return opaque(`its bytes are not ${settings.encodings.join(" or ")} (see encodings and ignoreEncodingErrors)`);
}

/** Properties set on a collection, as by a subclass, are content too. */
function withProperties(view: Container, value: object, copy: () => unknown, settings: Settings): Container {
  const isIndex = (key: string): boolean => view.shape === "array" && /^(0|[1-9]\d*)$/.test(key);
  const all = Object.keys(value);
  // Indices are listed first.
  if (all.length === 0 || isIndex(all[all.length - 1])) return view;
  const names = all.filter((key) => !isIndex(key) && !(settings.ignorePrivateVariables && key.startsWith("_")));
  if (names.length === 0) return view;
  const properties = Object.fromEntries(names.map((name) => [name, (value as Fields)[name]]));
  return record(`${view.tag}WithProperties`, { items: copy(), properties });
}

/** Luxon's and ml-matrix's types are known by their own marks, so any copy of those packages works. */
function packageView(value: Fields, settings: Settings): View | undefined {
  if (value.isLuxonDateTime === true) return leaf("DateTime", timeValueText(Number(value), settings));
  if (value.isLuxonDuration === true) return record("Duration", (value.toObject as () => object)());
  if (value.isLuxonInterval === true) return record("Interval", { start: value.start, end: value.end });
  if (value.klass !== "Matrix" || typeof value.getRow !== "function") return undefined;
  const matrix = value as unknown as MatrixLike;
  if (matrix.rows === 0) return leaf("Matrix", `0x${matrix.columns}`);
  const rows = Array.from({ length: matrix.rows }, (_, i) => ordered(matrix.getRow(i)));
  return { shape: "sequence", tag: "Matrix", values: rows };
}

function objectView(value: object, settings: Settings, group: readonly HashType[]): View {
  if (Array.isArray(value)) {
    if (isOrdered(value)) return { shape: "sequence", tag: "Array", values: value };
    return withProperties({ shape: "array", tag: "Array", values: value }, value, () => Array.from(value), settings);
  }
  const content = libraryContent(value, settings);
  if (content !== undefined) {
    return typeof content[1] === "string" ? leaf(content[0], content[1]) : record(content[0], content[1]);
  }
  if (isRootPrototype(Object.getPrototypeOf(value))) return instanceView(value, settings);
  // Unlike instanceof, this also knows the built-in objects of another realm.
  const builtIn = Object.prototype.toString.call(value).slice(8, -1);
  const bytesAsText = settings.ignoreStringTypeChanges || group.includes(String);
  if (ArrayBuffer.isView(value)) {
    if (builtIn === "Uint8Array" && group.some((type) => type !== Uint8Array && isListType(type))) {
      return { shape: "sequence", tag: builtIn, values: value as Uint8Array };
    }
    if (builtIn === "Uint8Array" || builtIn === "DataView") {
      return bytesView(new Uint8Array(value.buffer, value.byteOffset, value.byteLength), settings, bytesAsText);
    }
    const tag = settings.ignoreNumericTypeChanges ? "Float64Array" : builtIn;
    return { shape: "sequence", tag, values: value as Float64Array };
  }
  switch (builtIn) {
    case "ArrayBuffer":
    case "SharedArrayBuffer":
      return bytesView(new Uint8Array(value as ArrayBuffer), settings, bytesAsText);
    case "Set": {
      const values = [...(value as Set<unknown>)];
      return withProperties({ shape: "set", tag: "Set", values }, value, () => new Set(values), settings);
    }
    case "Map": {
      const map = value as Map<unknown, unknown>;
      const view: Container = { shape: "map", tag: "Map", keys: [...map.keys()], values: [...map.values()] };
      return withProperties(view, value, () => new Map(map), settings);
    }
    case "Date":
      return leaf("Date", timeValueText((value as Date).getTime(), settings));
    case "RegExp":
    case "URL":
      return leaf(builtIn, String(value));
    case "Number":
    case "BigInt":
    case "String":
    case "Boolean":
      return ungroupedView(value.valueOf(), settings, group);
    case "Error": {
      const { name, message, cause, errors } = value as AggregateError;
      return record("Error", { ...value, name, message, cause, errors });
    }
    case "WeakMap":
    case "WeakSet":
    case "WeakRef":
    case "Promise":
      return opaque("its content cannot be read");
    default:
      return packageView(value as Fields, settings) ?? instanceView(value, settings);
  }
}

function ungroupedView(value: unknown, settings: Settings, group: readonly HashType[]): View {
  switch (typeof value) {
    case "number":
    case "bigint": {
      const tag = typeof value === "number" || settings.ignoreNumericTypeChanges ? "Number" : "BigInt";
      return leaf(tag, numberText(value, settings, settings.ignoreNumericTypeChanges || group.includes(BigInt)));
    }
    case "string":
      return textView(value, settings);
    case "boolean":
      return leaf("Boolean", String(value));
    case "undefined":
      return leaf("Undefined", "");
    case "symbol": {
      const key = Symbol.keyFor(value);
      return key === undefined ? opaque("only a symbol from Symbol.for has content") : leaf("Symbol", key);
    }
    case "function":
      return opaque("what a function holds cannot be seen");
    default:
      return value === null ? leaf("Null", "") : objectView(value as object, settings, group);
  }
}

const isTypedArrayType = (type: HashType): boolean => "BYTES_PER_ELEMENT" in type;
const isListType = (type: HashType): boolean => type === Array || isTypedArrayType(type);
const NO_GROUP: readonly HashType[] = [];

function isMember(value: unknown, type: HashType, subclasses: boolean): boolean {
  if (!isOfType(value, type)) return false;
  // Node's Buffer is a subclass of Uint8Array.
  return subclasses || type === Object || type === Uint8Array || Object.getPrototypeOf(value) === type.prototype;
}

/** What `value` is, one level deep. */
export function viewOf(value: unknown, settings: Settings): View {
  const { groups, ignoreTypeSubclasses } = settings;
  const index = groups.findIndex((group) => group.some((type) => isMember(value, type, ignoreTypeSubclasses)));
  const view = ungroupedView(value, settings, index < 0 ? NO_GROUP : groups[index]);
  if (index < 0 || view.shape === "opaque") return view;
  const tag = `Group${index}`;
  // An array can only equal a typed array, which is always ordered, by being ordered too.
  if (view.shape === "array" && groups[index].some(isTypedArrayType)) return { ...view, tag, shape: "sequence" };
  return { ...view, tag };
}
