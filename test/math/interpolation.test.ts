import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ChebyshevCache } from "../../src/math/chebyshev-cache.ts";
import { lastAtOrBelow } from "../../src/math/interpolation.ts";
import { expectClose } from "../support/expect.ts";

describe("interpolation", () => {
  it("finds the last item at or below a value as a scan does", () => {
    const small = fc.integer({ min: -5, max: 5 });
    fc.assert(
      fc.property(fc.array(small), small, (values, x) => {
        values.sort((a, b) => a - b);
        expect(lastAtOrBelow(values, x)).toBe(values.findLastIndex((value) => value <= x));
      }),
      { seed: 9 },
    );
  });
});

describe("ChebyshevCache", () => {
  const wave = (t) => [Math.sin(t), 3 * Math.cos(2 * t)];
  const valuesAt = (cache, t) => {
    const values = [];
    cache.evaluate(t, values);
    return values;
  };

  it("gives values and rates on both sides of zero, the same whatever was asked before", () => {
    const cache = new ChebyshevCache(2, 0.5, 12, wave);
    fc.assert(
      fc.property(fc.double({ min: -200, max: 200, noNaN: true }), (t) => {
        const [values, rates] = [[], []];
        cache.evaluate(t, values, rates);
        expectClose(values, wave(t), 1e-12);
        expectClose(rates, [Math.cos(t), -6 * Math.sin(2 * t)], 1e-9);
        expect(valuesAt(new ChebyshevCache(2, 0.5, 12, wave), t)).toEqual(values);
      }),
      { seed: 10, numRuns: 200 },
    );
  });

  it("samples a segment once while it is held", () => {
    let samples = 0;
    const cache = new ChebyshevCache(1, 1, 5, () => [samples++]);
    for (const t of [0, 0.5, 1.5, 0.9, 1]) valuesAt(cache, t);
    expect(samples).toBe(10);
  });

  it("keeps nothing of a fit that failed", () => {
    const cache = new ChebyshevCache(1, 1, 4, (t) => {
      if (t > 64 && t < 64.5) throw new Error("no data");
      return [t];
    });
    valuesAt(cache, 0.25);
    expect(() => valuesAt(cache, 64.75)).toThrow("no data");
    expectClose(valuesAt(cache, 0.25), [0.25], 1e-15);
  });
});
