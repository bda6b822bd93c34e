import { expect, it } from "vitest";
import { lowerMedian, quantile } from "../../src/math/statistics.ts";

it("interpolates quantiles between the sorted values", () => {
  expect([0, 0.25, 0.5, 1].map((fraction) => quantile([100, 9, -1, 20], fraction))).toEqual([-1, 6.5, 14.5, 100]);
});

it("takes the middle value as the median, or the lower of two", () => {
  expect([[100, 9, 20], [100, 9, -1, 20], [7]].map(lowerMedian)).toEqual([20, 9, 7]);
});
