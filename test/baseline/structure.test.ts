import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { DeepHash } from "gnsskit/baseline";
import { describe, expect, it } from "vitest";
import { canonical, expectDifferent, expectSame, hash, STRICT } from "./support.ts";

const RUNS = { seed: 8, numRuns: 300 };

/** Few leaves, made of the grammar's own delimiters, so that equal and nearly equal pairs are common. */
const text = fc.string({ unit: fc.constantFrom('"', ",", ":", ")", "]", "\\", "#", "_"), maxLength: 2 });
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.constantFrom(0, -0, 1, 1n, "1", Number.NaN, null, undefined, true)),
    fc.array(tie("tree"), { maxLength: 3 }),
    fc.dictionary(text, tie("tree"), { maxKeys: 3, noNullPrototype: true }),
  ),
}));

/** A copy with keys reversed and, if asked, arrays reversed and doubled. */
function rearranged(value, arrays) {
  if (typeof value !== "object" || value === null) return value;
  const inner = (part) => rearranged(part, arrays);
  if (Array.isArray(value)) return (arrays ? [...value, ...value].reverse() : value).map(inner);
  return Object.fromEntries(
    Object.entries(value)
      .reverse()
      .map(([key, part]) => [key, inner(part)]),
  );
}

describe("trees", () => {
  it("are equal to their rearranged copies", () => {
    fc.assert(
      fc.property(tree, (value) => {
        expectSame(value, rearranged(value, true));
        expectSame(value, rearranged(value, false), STRICT);
      }),
      RUNS,
    );
  });

  it("share a strict hash only when deeply equal", () => {
    const byHash = new Map();
    for (const value of fc.sample(tree, { seed: 8, numRuns: 4000 })) {
      const digest = hash(value, STRICT);
      if (byHash.has(digest)) expect(isDeepStrictEqual(value, byHash.get(digest))).toBe(true);
      byHash.set(digest, value);
    }
    expect(byHash.size).toBeGreaterThan(1000);
  });

  it("change with the last bit of one number", () => {
    fc.assert(
      fc.property(tree, fc.double({ noNaN: true, noDefaultInfinity: true }), (rest, number) => {
        const neighbour = Float64Array.of(number);
        new BigUint64Array(neighbour.buffer)[0] ^= 1n;
        expectDifferent([rest, { number }], [rest, { number: neighbour[0] }]);
      }),
      RUNS,
    );
  });
});

/** Objects that point to each other: node i has `labels[i]`, and `links[i]` in an array. */
function network(labels, links, reverse = false) {
  const nodes = labels.map((label) => ({ label, links: [] }));
  for (const [i, node] of nodes.entries()) {
    node.links = links[i].map((target) => nodes[target]);
    if (reverse) node.links.reverse();
  }
  return nodes;
}

/** What a walk of `depth` steps can see: an oracle that knows nothing of cycles. */
function unfolded(nodes, depth) {
  let views = nodes.map(() => "");
  for (let step = 0; step < depth; step++) {
    const texts = nodes.map(({ label, links }) => `${label}:${links.map((link) => views[nodes.indexOf(link)])}`);
    views = texts.map((view) => `${texts.indexOf(view)}`);
  }
  return views;
}

describe("cycles", () => {
  const six = (item) => fc.array(item, { minLength: 6, maxLength: 6 });
  const networks = fc.tuple(six(fc.nat(1)), six(fc.array(fc.nat(5), { maxLength: 2 })));

  it("hash alike from any entry, in any order and under any path option", () => {
    fc.assert(
      fc.property(networks, ([labels, links]) => {
        const nodes = network(labels, links);
        const all = new DeepHash(nodes);
        expect(hash(network(labels, links, true).reverse())).toBe(all.hexdigest());
        expect(hash(nodes[3])).toBe(all.get("root[3]"));
        expect(hash(nodes[3], { excludeObjCallback: () => false })).toBe(all.get("root[3]"));
      }),
      { ...RUNS, numRuns: 100 },
    );
  });

  it("differ whenever a walk can tell them apart", () => {
    fc.assert(
      fc.property(networks, networks, (a, b) => {
        const nodes = [...network(...a), ...network(...b)];
        const [all, views] = [new DeepHash(nodes, STRICT), unfolded(nodes, nodes.length)];
        const pairs = nodes.map((node, i) => `${all.getItem(node)} ${views[i]}`);
        expect(new Set(pairs).size).toBe(new Set(nodes.map((node) => all.getItem(node))).size);
      }),
      { ...RUNS, numRuns: 150 },
    );
  });

  it("run through maps, their keys and sets", () => {
    const make = (label) => {
      const map = new Map();
      return map.set(map, new Set([map, label]));
    };
    expectSame(make(1), make(1));
    expectDifferent(make(1), make(2));
  });

  it("can be dense", () => {
    const indices = [...Array(60).keys()];
    const complete = (last) =>
      network(
        indices.with(59, last),
        indices.map(() => indices),
      )[0];
    expectSame(complete(59), complete(59));
    expectDifferent(complete(59), complete(60));
  });
});

describe("size", () => {
  const nest = (depth, inner, wrap) => Array.from({ length: depth }).reduce(wrap, inner);

  it("takes nesting 100,000 deep", () => {
    const deep = nest(100_000, 1, (inner) => [inner]);
    expect(canonical(deep)).toBe(`${"Array[".repeat(100_000)}Number("1")${"]".repeat(100_000)}`);
    const sha256 = (text) => createHash("sha256").update(text).digest("hex");
    const digest = nest(99_999, sha256('Array[Number("1")]'), (inner) => sha256(`Array[#"${inner}"]`));
    expect(hash(deep, { excludeObjCallback: () => false })).toBe(digest);
  });

  it("takes a long ring whose links look alike", () => {
    const ring = (length) => {
      const end = { end: true, next: undefined };
      end.next = nest(length, end, (next) => ({ next }));
      return end;
    };
    expectDifferent(ring(10_000), ring(10_001));
  });

  it("counts a shared object as its copies, and reads it once", () => {
    const doubled = (depth, leaf) => nest(depth, leaf, (inner) => ({ a: inner, b: inner }));
    expectSame(doubled(4, 1), JSON.parse(JSON.stringify(doubled(4, 1))));
    expectDifferent(doubled(200, 1), doubled(200, 2), { excludePaths: "root.a.b" });
  });
});
