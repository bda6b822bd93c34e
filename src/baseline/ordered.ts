const marked = new WeakSet<readonly unknown[]>();

/** A copy of `items` whose order and repeats count under every option. */
export function ordered(items: Iterable<unknown>): unknown[] {
  const copy = Array.from(items);
  marked.add(copy);
  return copy;
}

export function orderedRows(rows: Iterable<Iterable<unknown>>): unknown[] {
  return ordered(Array.from(rows, ordered));
}

export function isOrdered(items: readonly unknown[]): boolean {
  return marked.has(items);
}
