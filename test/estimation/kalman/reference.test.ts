import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import evaluate from "../../reference/kinds/kalman.ts";
import { expectClose } from "../../support/expect.ts";

// Computed with a dense numpy filter and smoother, and checked there against Van Loan's method and batch least squares.
const cases = JSON.parse(readFileSync(new URL("./fixtures/numpy-cases.json", import.meta.url), "utf8"));

describe("scripted runs on simulated data", () => {
  it.each(cases)("agree with numpy: $name", ({ input, expected }) => {
    const outputs = evaluate(input);
    expect(Object.keys(expected).length).toBeGreaterThan(2);
    for (const [name, want] of Object.entries(expected)) {
      const values = want.flat();
      const got = outputs[name].flat();
      expect(got).toHaveLength(values.length);
      for (const [i, value] of values.entries()) expectClose(got[i], value, 1e-9 + 1e-7 * Math.abs(value), name);
    }
  });
});
