import { expect, it, vi } from "vitest";

it("shows three jobs, each with estimates that match the truth beside them", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await import("../../examples/demo.ts");
  const text = log.mock.calls.join("\n");
  log.mockRestore();
  const [weeks, delays, orbit] = text
    .split(/^\d\. .*$/m)
    .slice(1)
    .map((section) =>
      section
        .trim()
        .split("\n\n")[0]
        .split("\n")
        .slice(1)
        .map((line) => line.trim().split(/ {2,}/)),
    );
  expect([weeks.length, delays.length, orbit.length]).toEqual([3, 4, 19]);
  for (const [, truth, recovered] of weeks) expect(recovered).toBe(truth);
  // The combination multiplies the rounding of the logged values, half a millimetre each, by at most 4.1.
  for (const row of delays) for (const i of [1, 3]) expect(Math.abs(row[i] - row[i + 1])).toBeLessThan(0.0022);
  for (const [, , truth, estimate, sigma] of orbit) expect(Math.abs(estimate - truth)).toBeLessThan(4 * sigma);
});
