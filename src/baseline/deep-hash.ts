import { checkFunction, checkText, describe, invalidArgument } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import { branchText, leafText } from "./canonical-text.ts";
import { components, cycleTexts, innerBranches } from "./cycles.ts";
import { type Branch, type ContentNode, contentGraph, keyAt, shortPath, stepAt } from "./graph.ts";
import { sha1hex, sha256hex } from "./hashers.ts";
import {
  type DeepHashOptions,
  type HashEntry,
  type HashFunction,
  type HashType,
  resolveOptions,
  type Settings,
} from "./options.ts";
import { parsePath } from "./paths.ts";

/** SHA-256 as a `hasher`. It is the default. */
export const SHA256_HASHER: HashFunction = sha256hex;
/** SHA-1 as a `hasher`. */
export const SHA1_HASHER: HashFunction = sha1hex;
/** Numbers and bigints, as a group for `ignoreTypeInGroups` or a list for `excludeTypes`. */
export const NumericTypes: readonly HashType[] = [Number, BigInt];
/** Text and bytes, as a group for `ignoreTypeInGroups` or a list for `excludeTypes`. */
export const StringTypes: readonly HashType[] = [String, Uint8Array, ArrayBuffer];

/** The hashes of values, by value for primitives and by identity for objects. */
export type HashTable = ReadonlyMap<unknown, HashEntry> | DeepHash;

function tableOf(hashes: HashTable): ReadonlyMap<unknown, HashEntry> {
  if (hashes instanceof DeepHash) return hashes.hashes;
  if (hashes instanceof Map) return hashes;
  throw invalidArgument("hashes", "a Map or a DeepHash", hashes);
}

/**
 * A hash of a value's content, the same on every platform and in every release. By default the order and repetition
 * of an array's items do not count. The value is read once, by the constructor.
 */
export class DeepHash {
  private readonly settings: Settings;
  private readonly hasher: HashFunction;
  private readonly root: ContentNode | undefined;
  private readonly entries: Map<Branch, HashEntry> = new Map();
  private table: Map<unknown, HashEntry> | undefined;

  constructor(value: unknown, options: DeepHashOptions = {}) {
    this.settings = resolveOptions(options);
    this.hasher = checkFunction("hasher", options.hasher ?? sha256hex);
    const shared = options.hashes ?? undefined;
    const table = shared === undefined ? undefined : (tableOf(shared) as Map<unknown, HashEntry>);
    this.root = contentGraph(value, this.settings);
    if (this.root !== undefined && this.root.shape !== "leaf") {
      for (const group of components(this.root)) this.hashGroup(group);
    }
    if (table !== undefined) this.table = this.fill(shared instanceof DeepHash ? new Map(table) : table);
  }

  /** SHA-256 of bytes, or of text in UTF-8, in hexadecimal. */
  static sha256hex(data: string | Uint8Array): string {
    return sha256hex(data);
  }

  /** SHA-1 of bytes, or of text in UTF-8, in hexadecimal. */
  static sha1hex(data: string | Uint8Array): string {
    return sha1hex(data);
  }

  /** The hash of `value` in a table, or with `extractIndex` 1 its count of values. An error if it is not there. */
  static getItem(hashes: HashTable, value: unknown, extractIndex?: 0): string;
  static getItem(hashes: HashTable, value: unknown, extractIndex: 1): number;
  static getItem(hashes: HashTable, value: unknown, extractIndex: 0 | 1 = 0): string | number {
    const item = DeepHash.getKey(hashes, value, undefined, extractIndex as 0);
    if (item !== undefined) return item;
    throw new GnssKitError("MISSING_DATA", `${describe(value)} was not hashed: it is excluded, or not in the object`);
  }

  /** The same as {@link DeepHash.getItem}, but gives `fallback` for a value that is not there. */
  static getKey<D = undefined>(hashes: HashTable, key: unknown, fallback?: D, extractIndex?: 0): string | D;
  static getKey<D>(hashes: HashTable, key: unknown, fallback: D, extractIndex: 1): number | D;
  static getKey(hashes: HashTable, key: unknown, fallback?: unknown, extractIndex: 0 | 1 = 0): unknown {
    if (extractIndex !== 0 && extractIndex !== 1) throw invalidArgument("extractIndex", "0 or 1", extractIndex);
    const zero = key === 0 && hashes instanceof DeepHash ? hashes.findZero(key) : undefined;
    return (zero ?? tableOf(hashes).get(key))?.[extractIndex] ?? fallback;
  }

  /** Every value that was hashed. An object whose hash differs from path to path has that of its shortest path. */
  get hashes(): ReadonlyMap<unknown, HashEntry> {
    this.table ??= this.fill(new Map());
    return this.table;
  }

  /** The hash of the whole. */
  hexdigest(): string {
    return this.root === undefined ? this.digest("_") : this.entryOf(this.root)[0];
  }

  /** The hash of the part at a path such as `root['orbits'][0]`, or of the whole. */
  get(path?: string): string {
    if (path === undefined) return this.hexdigest();
    let node = this.root;
    for (const key of parsePath(checkText("path", path), this.settings.parent)) {
      const branch = node?.shape === "leaf" ? undefined : node;
      node = branch?.children.find((_, index) => keyAt(branch, index) === key);
    }
    if (node !== undefined) return this.entryOf(node)[0];
    throw new GnssKitError("MISSING_DATA", `nothing was hashed at ${shortPath(path)}: it is excluded, or absent`);
  }

  /** The hash of a contained value, or with `extractIndex` 1 its count of values. An error if it was not hashed. */
  getItem(value: unknown, extractIndex?: 0): string;
  getItem(value: unknown, extractIndex: 1): number;
  getItem(value: unknown, extractIndex: 0 | 1 = 0): string | number {
    return DeepHash.getItem(this, value, extractIndex as 0);
  }

  /** Whether `value` was hashed. */
  has(value: unknown): boolean {
    return this.hashes.has(value);
  }

  /** Every value that was hashed, outermost first. */
  keys(): IterableIterator<unknown> {
    return this.hashes.keys();
  }

  /** The hashes of {@link keys}. */
  *values(): IterableIterator<string> {
    for (const [hash] of this.hashes.values()) yield hash;
  }

  /** Each value with its hash. */
  *items(): IterableIterator<[value: unknown, hash: string]> {
    for (const [value, [hash]] of this.hashes) yield [value, hash];
  }

  /** The paths that were hashed, outermost first. The parts of a shared object are listed under its first path only. */
  *paths(): IterableIterator<string> {
    if (this.root === undefined) return;
    const queue: [ContentNode, string][] = [[this.root, this.settings.parent]];
    const listed = new Set<Branch>();
    for (const [node, path] of queue) {
      yield path;
      if (node.shape === "leaf" || listed.has(node)) continue;
      listed.add(node);
      for (const [i, child] of node.children.entries()) if (child) queue.push([child, path + stepAt(node, i)]);
    }
  }

  /** Whether `other` is a `DeepHash` with the same hash of the whole. */
  equals(other: unknown): boolean {
    return other instanceof DeepHash && other.hexdigest() === this.hexdigest();
  }

  /** Whether there are no hashes, because the value itself was excluded. */
  isEmpty(): boolean {
    return this.root === undefined && this.hashes.size === 0;
  }

  /** The same as {@link hexdigest}. */
  toString(): string {
    return this.hexdigest();
  }

  private digest(text: string): string {
    const { hasher } = this;
    return this.settings.applyHash ? checkText("the result of hasher", hasher(text)) : text;
  }

  private entryOf(node: ContentNode): HashEntry {
    return node.shape === "leaf"
      ? [this.digest(leafText(node.tag, node.text)), 1]
      : (this.entries.get(node) as HashEntry);
  }

  /** Hashes one container, or all the members of a cycle, once everything else they hold has been hashed. */
  private hashGroup(group: readonly Branch[]): void {
    const textOf = (branch: Branch, labelOf?: (inner: Branch) => string | undefined): string =>
      branchText(branch, this.settings, (inner) => {
        const label = labelOf?.(inner);
        if (label !== undefined) return `@"${label}"`;
        const [hash] = this.entryOf(inner);
        return this.settings.applyHash ? `#${JSON.stringify(hash)}` : hash;
      });
    const isCycle = group.length > 1 || innerBranches(group[0]).includes(group[0]);
    const texts = isCycle ? cycleTexts(group, textOf) : [textOf(group[0])];
    let count = group.length;
    for (const { children } of group) {
      for (const child of children)
        if (child) count += child.shape === "leaf" ? 1 : (this.entries.get(child)?.[1] ?? 0);
    }
    for (const [i, branch] of group.entries()) this.entries.set(branch, [this.digest(texts[i]), count]);
  }

  /** Every node, breadth first. */
  private nodes(): Set<ContentNode> {
    const nodes = new Set<ContentNode>(this.root && [this.root]);
    for (const node of nodes) {
      if (node.shape === "leaf") continue;
      for (const part of node.children.concat(node.keyNodes ?? [])) if (part) nodes.add(part);
    }
    return nodes;
  }

  private fill(table: Map<unknown, HashEntry>): Map<unknown, HashEntry> {
    const added = new Set<unknown>();
    for (const node of this.nodes()) {
      if (!added.has(node.source)) table.set(node.source, this.entryOf(node));
      added.add(node.source);
    }
    return table;
  }

  /** A `Map` takes 0 and −0 for one key, but their hashes differ. */
  private findZero(zero: number): HashEntry | undefined {
    const node = [...this.nodes()].find(({ source }) => Object.is(source, zero));
    return node && this.entryOf(node);
  }
}
