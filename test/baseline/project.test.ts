// After a change that is meant: GNSSKIT_BASELINE_MODE=baseline npx vitest run test/baseline/project.test.ts
import { UnitTestBaseliner, VitestBaseliner } from "gnsskit/baseline";
import { describe, expect, it } from "vitest";
import { delayTable, filterRun, propagation } from "./runs.ts";
import { failureOf } from "./support.ts";

/** Far above the last bits, in which engines differ, and below one part in 10⁹. */
const significantDigits = 11;
const baseliner = new VitestBaseliner({ significantDigits });

describe.each([
  ["delay table", delayTable, "estimatedGmf"],
  ["propagation", propagation, "acceleration"],
  ["filter run", filterRun, "clockVariance"],
])("%s", (name, run, column) => {
  it("is unchanged", () => {
    expect(baseliner.check(run()).digest).toHaveLength(64);
  });

  it("would fail if a constant changed by one part in 10⁹", () => {
    const verifier = new UnitTestBaseliner({
      folder: new URL("baselines", import.meta.url),
      mode: "verify",
      significantDigits,
    });
    const message = failureOf(() =>
      verifier.verify(run(1 + 1e-9), { suite: ["project.test.ts", name], test: "is unchanged" }),
    );
    expect(message).toMatch(new RegExp(`\\(row 1, column ${column}\\): -?[\\d.]+ → -?[\\d.]+ \\(change`));
    expect(message).toContain("Largest absolute change");
    const largest = Number(/Largest relative change: (\S+)/.exec(message)[1]);
    expect(largest).toBeGreaterThan(1e-10);
    expect(largest).toBeLessThan(1e-8);
  });
});
