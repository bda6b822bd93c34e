import { expect, it } from "vitest";
import { realField } from "../../src/math/field.ts";
import { legendreNormalization, SurfaceHarmonics } from "../../src/math/legendre.ts";

function term(degree, order, [c, s], latitude, longitude) {
  const series = new SurfaceHarmonics(16, 16, (n, m) => (n === degree && m === order ? [c, s] : [0, 0]));
  const cos = Math.cos(latitude);
  return series.valueAt(realField, cos * Math.cos(longitude), cos * Math.sin(longitude), Math.sin(latitude));
}

it("matches the closed forms of low degree", () => {
  const [sin, cos] = [Math.sin(0.7), Math.cos(0.7)];
  expect(term(1, 1, [1, 0], 0.7, 0.4)).toBeCloseTo(Math.sqrt(3) * cos * Math.cos(0.4), 14);
  expect(term(2, 0, [1, 0], 0.7, 0.4)).toBeCloseTo((Math.sqrt(5) * (3 * sin * sin - 1)) / 2, 14);
  expect(term(3, 2, [0, 1], 0.7, 0.4)).toBeCloseTo((Math.sqrt(105) / 2) * sin * cos * cos * Math.sin(0.8), 14);
  expect(15 * legendreNormalization(3, 2)).toBeCloseTo(Math.sqrt(105) / 2, 14);
});

it("obeys the addition theorem up to degree 16, at the pole too", () => {
  for (const latitude of [-1.1, 0, Math.PI / 2]) {
    for (let n = 0; n <= 16; n++) {
      let sum = 0;
      for (let m = 0; m <= n; m++) sum += term(n, m, [1, 0], latitude, 2) ** 2 + term(n, m, [0, 1], latitude, 2) ** 2;
      expect(sum).toBeCloseTo(2 * n + 1, 11);
    }
  }
});
