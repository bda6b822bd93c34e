import { expect, it } from "vitest";
import { findFault, MUTATION_TARGETS, runMutations } from "./samples/mutation.ts";

// scripts/mutate-files.ts runs many more rounds.
it.each(MUTATION_TARGETS)("damaged $name gives finite numbers or a located error", (target) => {
  expect(runMutations(target, 1, 120)).toEqual([]);
});

it("would notice a NaN or a crash", () => {
  const bytes = Buffer.alloc(0);
  expect(findFault({ read: () => ({ a: new Map([["b", Float64Array.of(Number.NaN)]]) }) }, bytes)).toBe(
    "result.a.b.0 = NaN",
  );
  expect(findFault({ read: (input) => input.a.b }, bytes)).toMatch(/TypeError/);
});
