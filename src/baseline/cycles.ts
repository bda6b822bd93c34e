import type { Branch } from "./graph.ts";
import { sha256hex } from "./hashers.ts";

export function innerBranches({ children, keyNodes }: Branch): Branch[] {
  const parts = keyNodes === undefined ? children : children.concat(keyNodes);
  return parts.filter((node): node is Branch => node !== undefined && node.shape !== "leaf");
}

/** Groups of containers that all reach each other, each after the groups it holds (Tarjan 1972). */
export function* components(root: Branch): Generator<Branch[]> {
  /** A container's place in `pending`, or infinity once its group is complete. */
  const places = new Map<Branch, number>();
  const pending: Branch[] = [];
  const stack: { readonly place: number; readonly rest: Branch[]; lowest: number }[] = [];
  const open = (branch: Branch): void => {
    const place = pending.push(branch) - 1;
    places.set(branch, place);
    stack.push({ place, rest: innerBranches(branch), lowest: place });
  };
  open(root);
  for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
    const next = top.rest.pop();
    if (next !== undefined) {
      const place = places.get(next);
      if (place === undefined) open(next);
      else top.lowest = Math.min(top.lowest, place);
      continue;
    }
    stack.pop();
    if (top.lowest < top.place) {
      const outer = stack[stack.length - 1];
      outer.lowest = Math.min(outer.lowest, top.lowest);
      continue;
    }
    const group = pending.splice(top.place);
    for (const member of group) places.set(member, Number.POSITIVE_INFINITY);
    yield group;
  }
}

function append<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [item]);
  else list.push(item);
}

type TextOf = (member: Branch, labelOf: (inner: Branch) => string | undefined) => string;

/**
 * Partition refinement: all members start with one label, and those whose text differs under the present labels get
 * new ones, until none does. `standIn` gives the member that an inner container counts as, if any.
 */
function refine(members: readonly Branch[], standIn: (inner: Branch) => Branch, textOf: TextOf): Map<Branch, string> {
  const labels = new Map(members.map((member) => [member, ""]));
  const sizes = new Map([["", members.length]]);
  const holders = new Map<Branch, Branch[]>();
  for (const member of members) for (const inner of innerBranches(member)) append(holders, standIn(inner), member);
  const labelOf = (inner: Branch): string | undefined => labels.get(standIn(inner));

  // Only the holders of a relabelled member are looked at again, so a long ring takes linear time.
  for (let stale = new Set(members); stale.size > 0; ) {
    const byLabel = new Map<string, Branch[]>();
    for (const member of stale) append(byLabel, labels.get(member) as string, member);
    const moves: [label: string, part: Branch[]][] = [];
    for (const [old, group] of byLabel) {
      const size = sizes.get(old) as number;
      if (size === 1) continue;
      const parts = new Map<string, Branch[]>();
      for (const member of group) append(parts, textOf(member, labelOf), member);
      const ranked = [...parts].sort(([a, x], [b, y]) => y.length - x.length || (a < b ? -1 : 1));
      // The old label stays with the members that were not looked at, or else with the largest part.
      for (const [text, part] of ranked.slice(group.length === size ? 1 : 0)) {
        moves.push([sha256hex(`${old}=${text}`), part]);
        sizes.set(old, (sizes.get(old) as number) - part.length);
      }
    }
    stale = new Set();
    for (const [label, part] of moves) {
      sizes.set(label, part.length);
      for (const member of part) {
        labels.set(member, label);
        for (const holder of holders.get(member) ?? []) stale.add(holder);
      }
    }
  }
  return labels;
}

/** The canonical text of each member of a cycle, whichever member was met first. */
export function cycleTexts(members: readonly Branch[], textOf: TextOf): string[] {
  const first = refine(members, (inner) => inner, textOf);
  // Labels depend on how many members are alike, and a copy must count as a shared object does: keep one of each.
  const byLabel = new Map(Array.from(first, ([member, label]) => [label, member]));
  const standIn = (inner: Branch): Branch => (first.has(inner) && byLabel.get(first.get(inner) as string)) || inner;
  const labels = byLabel.size === members.length ? first : refine([...byLabel.values()], standIn, textOf);
  const labelOf = (inner: Branch): string | undefined => labels.get(standIn(inner));
  const lines = Array.from(labels, ([member, label]) => `${label}=${textOf(member, labelOf)}`);
  const whole = sha256hex(lines.sort().join("\n"));
  return members.map((member) => `Cycle("${whole}","${labelOf(member)}")`);
}
