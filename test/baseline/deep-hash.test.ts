import { createHash } from "node:crypto";
import { runInNewContext } from "node:vm";
import { DeepHash, NumericTypes, SHA1_HASHER, SHA256_HASHER, StringTypes } from "gnsskit/baseline";
import { DateTime, Duration, Interval } from "luxon";
import { Matrix, MatrixTransposeView } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { expectError } from "../support/expect.ts";
import { canonical, expectDifferent, expectMerged, expectSame, hash, STRICT } from "./support.ts";

const nodeHash = (name) => (text) => createHash(name).update(text).digest("hex");
const bytes = (...values) => Uint8Array.from(values);

class Site {
  constructor(name, secret = 0) {
    Object.assign(this, { name, _secret: secret });
  }
}
class Marker extends Site {}
class Antenna {
  constructor(name) {
    Object.assign(this, { name });
  }
}

describe("digests", () => {
  it("are the SHA-256 of the documented text", () => {
    const sha256 = nodeHash("sha256");
    const list = sha256('Array[Number("1"),String("é")]');
    expect(hash({ b: ["é", 1, 1], a: null })).toBe(sha256(`Object{String("a"):Null(""),String("b"):#"${list}"}`));
    expect(canonical({ a: [2n] })).toBe('Object{String("a"):Array[BigInt("2")]}');
  });

  it("give the FIPS 180 examples", () => {
    expect(DeepHash.sha256hex("abc")).toBe("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    expect(DeepHash.sha1hex(bytes(97, 98, 99))).toBe("a9993e364706816aba3e25717850c26c9cd0d89d");
    expectError(() => DeepHash.sha1hex(1), "INVALID_ARGUMENT");
  });

  it("use the hasher given", () => {
    expect(hash(1, { hasher: SHA1_HASHER })).toBe(nodeHash("sha1")('Number("1")'));
    expect(hash([[1]], { hasher: DeepHash.sha1hex })).toBe(hash([[1]], { hasher: nodeHash("sha1") }));
    expect(hash([[1]], { hasher: SHA256_HASHER })).toBe(hash([[1]]));
    expect(hash([[1]], { hasher: nodeHash("md5") })).toHaveLength(32);
    expectError(() => hash(1, { hasher: () => 1 }), "INVALID_ARGUMENT", /result of hasher/);
  });

  it("tell apart values that look alike", () => {
    const values = [
      ...[undefined, null, "", "null", true, "true", false, 0, -0, 0n, "0", Number.NaN, "NaN", Infinity, -Infinity],
      ...[[], {}, new Map(), new Set(), bytes(), new Float64Array(), new Float32Array(), [[]], [undefined], [null]],
      ...[{ a: undefined }, ["a,b"], ["a", "b"], ['a"),String("b'], { "a:b": "c" }, { a: "b:c" }, "\ud800", "\ufffd"],
      ...[new Map([[1, 1]]), new Map([["1", 1]]), { 1: 1 }, /a/, /a/g, "/a/", new Date(0), new Date(Number.NaN)],
      ...[new Error("a"), new Error("b"), new TypeError("a"), Symbol.for("a"), "a", bytes(97), new Matrix(0, 2)],
      ...[new Matrix(0, 3), JSON.parse('{"__proto__":1}'), Object.assign([], { unit: "m" }), new URL("file:///a")],
      ...[Object.assign(new Map(), { unit: "m" }), Object.assign(new Set(), { unit: "m" })],
    ];
    for (const options of [STRICT, { ...STRICT, hasher: (text) => text }]) {
      expect(new Set(values.map((value) => hash(value, options))).size).toBe(values.length);
    }
  });

  it("do not depend on the realm or the wrapper", () => {
    const source = "({ a: [new Map([[1, new Set([2])]]), new Date(5), new Float32Array([1]), /x/] })";
    expectSame(runInNewContext(source), { a: [new Map([[1, new Set([2])]]), new Date(5), new Float32Array([1]), /x/] });
    expectSame(Object.assign(Object.create(null), { a: Object(1) }), { a: 1 });
    expectSame(Buffer.from("xab").subarray(1), bytes(97, 98).buffer);
    expectSame(new Array(1), [undefined]);
  });
});

describe("order and repetition", () => {
  it("count on request, each apart from the other", () => {
    expectSame([1, 2, 2], [2, 1]);
    expectSame([1, 2, 2], [1, 2], { ignoreIterableOrder: false });
    expectDifferent([1, 2], [2, 1], { ignoreIterableOrder: false });
    expectSame([1, 2, 2], [2, 1, 2], { ignoreRepetition: false });
    expectDifferent([1, 2, 2], [1, 1, 2], { ignoreRepetition: false });
    expectDifferent([1, 2, 1], [1, 1, 2], STRICT);
  });

  it("always count in typed arrays and matrices", () => {
    expectDifferent(Float64Array.of(1, 2), Float64Array.of(2, 1));
    expectDifferent(Int32Array.of(1, 1), Int32Array.of(1));
    expectDifferent(Float64Array.of(1, Number.NaN), Float64Array.of(Number.NaN, 1), { ignoreNanEquality: true });
    const matrix = Matrix.from1DArray(2, 2, [1, 2, 3, 4]);
    for (const other of [matrix.clone().swapRows(0, 1), matrix.clone().swapColumns(0, 1), matrix.transpose()]) {
      expectDifferent(matrix, other);
    }
    expectDifferent(Matrix.zeros(2, 3), Matrix.zeros(3, 2));
    expectSame(new MatrixTransposeView(matrix), matrix.transpose());
    expect(new DeepHash(matrix).get("root[1][0]")).toBe(hash(3));
  });

  it("of sets and maps never count", () => {
    expectSame(new Set([1, 2]), new Set([2, 1]), STRICT);
    const entries = [
      [{ k: 1 }, 1],
      [{ k: 2 }, 2],
    ];
    expectSame(new Map(entries), new Map(entries.toReversed()), STRICT);
    expectDifferent(
      new Map(entries),
      new Map([
        [{ k: 1 }, 2],
        [{ k: 2 }, 1],
      ]),
    );
  });
});

describe("numbers", () => {
  // Expected texts are those of Python's format().
  it.each([
    [0.125, 2, "f", "0.12"],
    [0.375, 2, "f", "0.38"],
    [2.5, 0, "f", "2"],
    [-3.5, 0, "f", "-4"],
    [2.675, 2, "f", "2.67"],
    [0.025, 2, "f", "0.03"],
    [1e22, 1, "f", "10000000000000000000000.0"],
    [125, 1, "e", "1.2e+2"],
    [2.5e10, 0, "e", "2e+10"],
    [9.996e-12, 2, "e", "1.00e-11"],
  ])("round %s to %s digits in %s notation", (value, significantDigits, numberFormatNotation, text) => {
    expect(canonical(value, { significantDigits, numberFormatNotation })).toBe(`Number("${text}")`);
  });

  it("lose the sign of zero when rounded", () => {
    expectMerged(0, -0, { significantDigits: 3, numberFormatNotation: "e" });
    expectMerged(1e-4, -1e-4, { significantDigits: 2 });
    expectMerged(Float64Array.of(1.001), Float64Array.of(1.002), { significantDigits: 2 });
  });

  it("can equal bigints", () => {
    for (const more of [{}, { significantDigits: 2 }, { significantDigits: 2, numberFormatNotation: "e" }]) {
      for (const options of [{ ignoreNumericTypeChanges: true }, { ignoreTypeInGroups: NumericTypes }]) {
        expectMerged([42, 2 ** 80], [42n, 2n ** 80n], { ...options, ...more });
        expectDifferent(1, true, { ...options, ...more });
      }
    }
    expectDifferent(2 ** 60, 2n ** 60n + 1n, { ignoreNumericTypeChanges: true });
    expectMerged(Float32Array.of(2), BigInt64Array.of(2n), { ignoreNumericTypeChanges: true });
  });

  it("take a format, an epsilon, and leave NaN out", () => {
    const numberToStringFunc = (value, digits, notation) => `${Math.abs(value)} ${digits} ${notation}`;
    expect(canonical(-2, { numberToStringFunc, significantDigits: 4 })).toBe('Number("2 4 f")');
    expectMerged([1.01, -0.01], [0.99, 0.01], { mathEpsilon: 0.25 });
    expectDifferent(1, 1.25, { mathEpsilon: 0.25 });
    expectMerged({ a: [1, Number.NaN], b: Number.NaN }, { a: [1] }, { ignoreNanEquality: true });
  });
});

describe("text and bytes", () => {
  it("can ignore case and type", () => {
    expectMerged({ Key: "GPS" }, { key: "gps" }, { ignoreStringCase: true });
    expectMerged("é", bytes(0xc3, 0xa9), { ignoreStringTypeChanges: true });
    expectMerged("é", bytes(0xc3, 0xa9), { ignoreTypeInGroups: [StringTypes] });
  });

  it("try each encoding", () => {
    const options = { ignoreStringTypeChanges: true };
    expectError(() => hash(bytes(0xe9), options), "UNHASHABLE", /not utf-8/);
    expectSame("é\x80", bytes(0xe9, 0x80), { ...options, encodings: ["utf-8", "latin1"] });
    expectSame("a\ufffd", bytes(97, 0xe9), { ...options, ignoreEncodingErrors: true });
    expectError(() => hash(bytes(1), { ...options, encodings: ["nonsense"] }), "INVALID_ARGUMENT", /nonsense/);
  });
});

describe("dates", () => {
  it.each([
    ["second", "1969-07-20T20:17:40.000Z", "1969-07-20T20:17:40.999Z"],
    ["minute", "2020-06-25T12:30:00.000Z", "2020-06-25T12:30:59.999Z"],
    ["hour", "2020-06-25T12:00:00.000Z", "2020-06-25T12:59:59.999Z"],
    ["day", "2020-06-25T00:00:00.000Z", "2020-06-25T23:59:59.999Z"],
  ])("are cut to the %s", (truncateDatetime, first, last) => {
    for (const make of [(ms) => new Date(ms), (ms) => DateTime.fromMillis(ms)]) {
      expectMerged(make(Date.parse(first)), make(Date.parse(last)), { truncateDatetime });
      expectDifferent(make(Date.parse(last)), make(Date.parse(last) + 1), { truncateDatetime });
    }
  });

  it("use the days of defaultTimezone, a 25-hour one too", () => {
    const options = { truncateDatetime: "day", defaultTimezone: "Europe/Paris" };
    expectSame(new Date("2020-10-24T22:00Z"), new Date("2020-10-25T22:59Z"), options);
    expectDifferent(new Date("2020-10-25T22:59Z"), new Date("2020-10-25T23:00Z"), options);
    const india = { truncateDatetime: "hour", defaultTimezone: "Asia/Kolkata" };
    expectSame(new Date("2020-01-01T00:30Z"), new Date("2020-01-01T01:29Z"), india);
  });

  it("of Luxon hash by instant or length", () => {
    const noon = DateTime.utc(2020, 6, 25, 12);
    expectSame(noon, noon.setZone("Asia/Tokyo"));
    expectMerged(noon, noon.toJSDate(), { ignoreTypeInGroups: [Date, DateTime] });
    expectDifferent(Duration.fromObject({ hours: 1 }), Duration.fromObject({ hours: 2 }));
    expectDifferent(Interval.after(noon, 1), Interval.after(noon, 2));
  });
});

describe("class instances", () => {
  it("hash by class and properties", () => {
    expectSame(new Site("a", 1), new Site("a", 2));
    expectDifferent(new Site("a", 1), new Site("a", 2), { ignorePrivateVariables: false });
    expectDifferent(new Site("a"), new Site("b"));
    expectDifferent({ _id: 1 }, { _id: 2 });
    expectSame({ __cache: 1 }, { __cache: 2 });
  });

  it("can be grouped", () => {
    const ignoreTypeInGroups = [
      [Site, Antenna, Object],
      [Array, Set],
    ];
    expectMerged([new Site("a"), new Set([1])], [new Antenna("a"), [1]], { ignoreTypeInGroups });
    expectMerged(new Site("a"), { name: "a" }, { ignoreTypeInGroups });
    expectDifferent(new Marker("a"), new Antenna("a"), { ignoreTypeInGroups });
    expectSame(new Marker("a"), new Antenna("a"), { ignoreTypeInGroups, ignoreTypeSubclasses: true });
    expectMerged(new Marker("a"), new Site("a"), { ignoreTypeSubclasses: true });
    expectMerged({ a: 1 }, new Map([["a", 1]]), { ignoreTypeInGroups: [Object, Map] });
    const lists = { ignoreTypeInGroups: [Array, Float64Array, Uint8Array] };
    expectMerged([2, 1, 1], Float64Array.of(2, 1, 1), lists);
    expectMerged([2, 1, 1], bytes(2, 1, 1), lists);
  });

  class Sealed {
    label = "visible";
    #value = 1;
    read() {
      return this.#value;
    }
  }
  class Underscored {
    _value = 1;
  }

  it.each([
    ["a function", () => 1],
    ["a symbol", Symbol("a")],
    ["a symbol key", { [Symbol("a")]: 1 }],
    ["a WeakMap", new WeakMap()],
    ["a promise", Promise.resolve(1)],
    ["an iterator", [1].values()],
    ["#private fields", new Sealed()],
    ["inherited #private fields", new (class extends Sealed {})()],
    ["only ignored fields", new Underscored()],
    ["only inherited properties", Object.create({ a: 1 })],
    ["only hidden properties", Object.defineProperty({}, "a", { value: 1 })],
  ])("refuse %s, and say where", (_, value) => {
    const holder = { list: [0, new Antenna(new Map([["k", value]]))] };
    expectError(() => hash(holder), "UNHASHABLE", /at root\['list'\]\[1\]\.name\['k'\]:/);
  });

  it("take their content from a custom operator", () => {
    const customOperators = [
      { types: [Sealed], normalizeValueForHashing: (sealed) => ({ value: sealed.read() }) },
      { regexPaths: [/\['angle'\]$/], normalizeValueForHashing: (angle) => angle % 360 },
      { match: (value) => value === "?", normalizeValueForHashing: (_, path) => path },
    ];
    const plain = { a: { value: 1 }, angle: 10, b: "root['b']" };
    expect(hash({ a: new Sealed(), angle: 370, b: "?" }, { customOperators })).toBe(hash(plain));
  });
});

describe("exclusions", () => {
  const data = { id: 1, "it's": 2, meta: { at: new Date(0), by: "x" }, sites: [new Antenna("a"), 7] };
  const without = (key) => Object.fromEntries(Object.entries(data).filter(([name]) => name !== key));

  it.each([
    [{ excludePaths: "root['meta']" }, without("meta")],
    [{ excludePaths: new Set(["root.meta"]) }, without("meta")],
    [{ excludePaths: ["meta"] }, without("meta")],
    [{ excludePaths: [`root["it's"]`] }, without("it's")],
    [{ excludePaths: ["root['it\\'s']"] }, without("it's")],
    [{ excludePaths: ["top['id']"], parent: "top" }, without("id")],
    [{ excludePaths: ["root['sites'][0]"] }, { ...data, sites: [7] }],
    [{ excludeRegexPaths: /\['(at|by)'\]/g }, { ...data, meta: {} }],
    [{ excludeTypes: [Date, Antenna] }, { ...data, meta: { by: "x" }, sites: [7] }],
    [{ excludeTypes: [Number] }, { meta: data.meta, sites: [data.sites[0]] }],
    [{ excludeObjCallback: (value, path) => value === 1 && path === "root['id']" }, without("id")],
    [{ excludeObjCallbackStrict: (value) => value === 1 }, without("id")],
    [{ includePaths: ["root['meta']['by']", "root['sites']"] }, { meta: { by: "x" }, sites: data.sites }],
    [{ includePaths: "root['meta']", excludePaths: "root['meta']['at']" }, { meta: { by: "x" } }],
    [{ ignoreUuidTypes: true, useEnumValue: true }, data],
  ])("%o leaves the rest", (options, rest) => expect(hash(data, options)).toBe(hash(rest)));

  it("apply to one path of a shared object, whichever comes first", () => {
    const shared = { x: 1, y: 2 };
    for (const [cut, whole] of ["ab", "ba"]) {
      const expected = hash({ [cut]: { y: 2 }, [whole]: shared });
      expect(hash({ a: shared, b: shared }, { excludePaths: `root.${cut}.x` })).toBe(expected);
      expect(hash({ a: shared, b: shared }, { excludeRegexPaths: `'${cut}'..'x'` })).toBe(expected);
    }
  });

  it("keep what they leave out from being read", () => {
    expect(hash({ a: 1, run: () => 1 }, { excludeTypes: [Function] })).toBe(hash({ a: 1 }));
  });
});

describe("access", () => {
  const list = [1, 2];
  const data = { a: { list }, zeros: [0, -0], skipped: "s" };
  const hashed = new DeepHash(data, { excludePaths: "skipped" });

  it("gives the hash of a path or a contained value", () => {
    expect([hashed.get(), hashed.get("root"), hashed.getItem(data), `${hashed}`]).toEqual(
      Array(4).fill(hashed.hexdigest()),
    );
    expect([hashed.get("root['a']['list']"), hashed.getItem(list)]).toEqual([hash(list), hash(list)]);
    expect([hashed.getItem(0), hashed.getItem(-0), hashed.getItem(2)]).toEqual([hash(0), hash(-0), hash(2)]);
    expect(hashed.getItem(data.a, 1)).toBe(4);
    expect([hashed.has(list), hashed.has([1, 2]), hashed.has("s")]).toEqual([true, false, false]);
    for (const path of ["root['skipped']", "root['a']['list'][2]", "root['a']['list'][0][0]"]) {
      expectError(() => hashed.get(path), "MISSING_DATA");
    }
    expectError(() => hashed.getItem("s"), "MISSING_DATA");
    expect(DeepHash.getItem(hashed.hashes, list)).toBe(hash(list));
    expect(DeepHash.getKey(hashed.hashes, "s", "none")).toBe("none");
  });

  it("lists values, hashes and paths", () => {
    const small = new DeepHash({ list });
    expect([...small.keys()]).toEqual([{ list }, list, 1, 2]);
    expect([...small.values()]).toEqual([...small.keys()].map((value) => hash(value)));
    expect([...small.items()][1]).toEqual([list, hash(list)]);
    expect([...small.paths()]).toEqual(["root", "root['list']", "root['list'][0]", "root['list'][1]"]);
  });

  it("compares, and knows when nothing was hashed", () => {
    expect([new DeepHash([2, 1]), hashed, hash(list)].map((other) => new DeepHash(list).equals(other))).toEqual([
      true,
      false,
      false,
    ]);
    expect([hashed.isEmpty(), new DeepHash(1, { excludeTypes: [Number] }).isEmpty()]).toEqual([false, true]);
  });

  it("shares a table without trusting it", () => {
    const [hashes, changing] = [new Map(), [1]];
    const first = new DeepHash(changing, { hashes });
    changing.push(2);
    expect(first.hexdigest()).toBe(hash([1]));
    expect(new DeepHash([changing], { hashes }).get("root[0]")).toBe(hash([1, 2]));
    expect(hashes.get(changing)).toEqual([hash([1, 2]), 3]);
    expect(new DeepHash("other", { hashes: hashed }).getItem(list)).toBe(hash(list));
  });
});

it.each([
  [{ significant_digits: 2 }, /write significantDigits/],
  [{ ignoreOrder: true }, /unknown name "ignoreOrder"/],
  [{ significantDigits: -1 }, /got -1/],
  [{ significantDigits: Number.NaN }, /got NaN/],
  [{ ignoreRepetition: "no" }, /true or false/],
  [{ excludePaths: ["root['a"] }, /a path/],
  [{ excludePaths: ["data['a']"] }, /starts with root/],
  [{ excludeRegexPaths: ["("] }, /regular expression/],
  [{ excludeTypes: ["string"] }, /a class/],
  [{ truncateDatetime: "week" }, /second, minute, hour, day/],
  [{ defaultTimezone: "Moon/Base" }, /IANA/],
  [{ customOperators: [{ normalizeValueForHashing: () => 1 }] }, /types, regexPaths or match/],
  [{ hashes: {} }, /a Map or a DeepHash/],
  [null, /options/],
])("refuses the options %o", (options, message) => expectError(() => hash(1, options), "INVALID_ARGUMENT", message));
