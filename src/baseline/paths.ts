import { invalidArgument } from "../errors/checks.ts";

const STEP = /\['((?:[^'\\]|\\.)*)'\]|\["((?:[^"\\]|\\.)*)"\]|\[([^\]'"]+)\]|\.([^.[\]]+)/sy;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** `['name']`, or `.name` for a property of a class instance. */
export function nameStep(name: string, dotted: boolean): string {
  return dotted && IDENTIFIER.test(name) ? `.${name}` : `['${name.replace(/['\\]/g, "\\$&")}']`;
}

/** The keys along a path, however each is written. Text that does not start at `root` is one key of the root. */
export function parsePath(path: string, root: string): string[] {
  if (!(path === root || path.startsWith(`${root}[`) || path.startsWith(`${root}.`))) {
    if (!path.includes("[")) return [path];
    throw invalidArgument("a path", `one that starts with ${root}`, path);
  }
  const keys: string[] = [];
  for (let at = root.length; at < path.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const step = STEP.exec(path);
    if (step === null) throw invalidArgument("a path", `like ${root}['key'][0].property`, path);
    keys.push((step[1] ?? step[2])?.replace(/\\(.)/gs, "$1") ?? step[3] ?? step[4]);
  }
  return keys;
}

/** A set of paths, merged where they start alike. */
export interface PathTree {
  isEnd: boolean;
  readonly next: Map<string, PathTree>;
}

export function pathTree(paths: readonly string[], root: string): PathTree | undefined {
  if (paths.length === 0) return undefined;
  const tree: PathTree = { isEnd: false, next: new Map() };
  for (const path of paths) {
    let branch = tree;
    for (const key of parsePath(path, root)) {
      const next = branch.next.get(key) ?? { isEnd: false, next: new Map() };
      branch.next.set(key, next);
      branch = next;
    }
    branch.isEnd = true;
  }
  return tree;
}
