import { describe, safeText } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import { isOfType, type Settings } from "./options.ts";
import { nameStep, type PathTree, pathTree } from "./paths.ts";
import { type Container, type ContainerShape, type Leaf, viewOf } from "./view.ts";

/** Stops getters and operators that make new content without end. */
const MAX_DEPTH = 1_000_000;
/** Stops the count of paths through shared objects, which can be exponential, from exhausting memory. */
const MAX_REVISITS = 2_000_000;

export interface LeafNode extends Leaf {
  readonly source: unknown;
}

export interface Branch {
  readonly shape: ContainerShape;
  readonly tag: string;
  readonly source: unknown;
  /** A record's property names, or a map's keys. */
  readonly keys: readonly unknown[] | undefined;
  /** Undefined where a part is excluded. */
  readonly children: (ContentNode | undefined)[];
  /** The content of a map's keys. */
  readonly keyNodes: (ContentNode | undefined)[] | undefined;
}

/** The content that counts, copied out of a value. Nodes may be shared, and may form cycles. */
export type ContentNode = LeafNode | Branch;

interface Visit {
  readonly branch: Branch;
  readonly values: ArrayLike<unknown>;
  readonly excluded: PathTree | undefined;
  /** Undefined once everything below is included. */
  readonly included: PathTree | undefined;
  readonly isRevisit: boolean;
  readonly path: string;
  /** The place of the part being read. */
  index: number;
}

const isObject = (value: unknown): value is object => Object(value) === value;

/** A part's key as `parsePath` gives it. A map's key that is an object goes by its place: `#0`. */
export function keyAt({ keys }: Branch, index: number): string {
  if (keys === undefined) return String(index);
  return isObject(keys[index]) ? `#${index}` : String(keys[index]);
}

/** What a part adds to its container's path. */
export function stepAt(branch: Branch, index: number): string {
  const key = branch.keys?.[index];
  if (typeof key !== "string") return `[${keyAt(branch, index)}]`;
  return nameStep(key, branch.shape === "record" && branch.tag !== "Object");
}

export function shortPath(path: string): string {
  return safeText(path.length > 200 ? `${path.slice(0, 100)}…${path.slice(-100)}` : path);
}

/** Reads a value depth first, with its own stack so that depth is no limit. */
class GraphBuilder {
  private readonly settings: Settings;
  /** Whether patterns or callbacks look at paths, so that a shared object may differ from path to path. */
  private readonly readsPaths: boolean;
  private readonly stack: Visit[] = [];
  private readonly ancestors: Map<unknown, Branch> = new Map();
  private readonly seen: Map<unknown, Branch> = new Map();
  /** Of the part being read, if anything looks at paths. */
  private path: string;
  private revisits = 0;

  constructor(settings: Settings) {
    this.settings = settings;
    this.readsPaths = settings.excludeTests.length + settings.operators.length > 0;
    this.path = settings.parent;
  }

  build(value: unknown): ContentNode | undefined {
    const { excludePaths, includePaths, parent } = this.settings;
    const [excluded, included] = [pathTree(excludePaths, parent), pathTree(includePaths, parent)];
    const root = excluded?.isEnd || this.isExcluded(value) ? undefined : this.enter(value, excluded, included);
    for (let visit = this.stack.at(-1); visit !== undefined; visit = this.stack.at(-1)) this.advance(visit);
    return root;
  }

  /** Takes the next part of the container on top of the stack, or leaves it. */
  private advance(visit: Visit): void {
    const { branch, values } = visit;
    const { children, keyNodes } = branch;
    const index = children.length;
    if (keyNodes !== undefined && keyNodes.length < index) {
      if (this.readsPaths) this.path = visit.path + stepAt(branch, index - 1);
      keyNodes.push(children[index - 1] && this.enter(branch.keys?.[index - 1], undefined, undefined));
      return;
    }
    if (index === values.length) {
      this.stack.pop();
      this.ancestors.delete(branch.source);
      return;
    }
    if (visit.isRevisit && ++this.revisits > MAX_REVISITS) {
      throw new GnssKitError(
        "LIMIT_EXCEEDED",
        `shared objects are reached along more than ${MAX_REVISITS} paths, and patterns, callbacks and operators ` +
          "must look at each: use excludePaths or excludeTypes instead",
      );
    }
    visit.index = index;
    if (this.readsPaths) this.path = visit.path + stepAt(branch, index);
    const excluded = visit.excluded?.next.get(keyAt(branch, index));
    const included = visit.included?.next.get(keyAt(branch, index));
    const isLeftOut = excluded?.isEnd || (visit.included && !included) || this.isExcluded(values[index]);
    children.push(isLeftOut ? undefined : this.enter(values[index], excluded, included));
  }

  private isExcluded(value: unknown): boolean {
    const { excludeTypes, excludeTests, ignoreNanEquality } = this.settings;
    return (
      (ignoreNanEquality && Number.isNaN(value)) ||
      excludeTypes.some((type) => isOfType(value, type)) ||
      excludeTests.some((test) => test(value, this.path))
    );
  }

  private enter(source: unknown, excluded: PathTree | undefined, inclusion: PathTree | undefined): ContentNode {
    const included = inclusion?.isEnd ? undefined : inclusion;
    const isListed = excluded !== undefined || included !== undefined;
    const isSameOnEveryPath = !this.readsPaths && !isListed;
    if (isObject(source)) {
      const known = this.ancestors.get(source) ?? (isSameOnEveryPath ? this.seen.get(source) : undefined);
      if (known !== undefined) return known;
    }
    const operator = this.settings.operators.find(({ matches }) => matches(source, this.path))?.operator;
    const value = operator === undefined ? source : operator.normalizeValueForHashing(source, this.path);
    const view = viewOf(value, this.settings);
    if (view.shape === "leaf") return { shape: "leaf", tag: view.tag, text: view.text, source };
    if (view.shape === "opaque") {
      const problem = `cannot hash ${describe(value)} at ${this.currentPath()}: ${view.reason}`;
      throw new GnssKitError("UNHASHABLE", `${problem}. Exclude it, or give its content with customOperators`);
    }
    const branch = this.open(source, view, excluded, included);
    if (isObject(source)) {
      this.ancestors.set(source, branch);
      if (!isListed) this.seen.set(source, branch);
    }
    return branch;
  }

  private open(source: unknown, view: Container, excluded?: PathTree, included?: PathTree): Branch {
    if (this.stack.length > MAX_DEPTH) {
      throw new GnssKitError("LIMIT_EXCEEDED", `nesting is deeper than ${MAX_DEPTH} at ${this.currentPath()}`);
    }
    const { shape, tag, keys, values } = view;
    const branch: Branch = { shape, tag, source, keys, children: [], keyNodes: shape === "map" ? [] : undefined };
    const isRevisit = this.readsPaths && this.seen.has(source);
    this.stack.push({ branch, values, excluded, included, isRevisit, path: this.pathToKeep(), index: 0 });
    return branch;
  }

  /**
   * Engines join strings lazily, and expand one in place when it is read. Keeping an unread twin of the path at most
   * levels stops deep nesting from taking quadratic memory.
   */
  private pathToKeep(): string {
    const outer = this.stack.at(-1);
    if (!this.readsPaths || outer === undefined || this.stack.length % 256 === 0) return this.path;
    return outer.path + stepAt(outer.branch, outer.index);
  }

  private currentPath(): string {
    const steps = this.stack.map(({ branch, index }) => stepAt(branch, index));
    return shortPath(this.settings.parent + steps.join(""));
  }
}

/** The content of `value` under `settings`, or undefined if all of it is excluded. */
export function contentGraph(value: unknown, settings: Settings): ContentNode | undefined {
  return new GraphBuilder(settings).build(value);
}
