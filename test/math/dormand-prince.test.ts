import { expect, it } from "vitest";
import { DormandPrince853 } from "../../src/math/dormand-prince.ts";
import { COUPLING, NODES } from "../../src/math/dormand-prince-tableau.ts";
import { gaussLegendre } from "../../src/math/gauss-legendre.ts";
import { findSignChange } from "../../src/math/root.ts";
import { expectClose } from "../support/expect.ts";

const sum = (values) => values.reduce((a, b) => a + b, 0);

it("has a tableau whose rows sum to its nodes, and whose weights integrate degree 7 exactly", () => {
  expectClose(COUPLING.map(sum), NODES, 1e-14);
  for (let power = 0; power < 8; power++) {
    expectClose(sum(COUPLING[12].map((weight, i) => weight * NODES[i] ** power)), 1 / (power + 1), 1e-14);
  }
});

it("converges with order 8, and its dense output with order 7", () => {
  // y′ = −2 t y² has the solution 1 / (1 + t²).
  const exact = (t) => 1 / (1 + t * t);
  const errors = (h) => {
    const stepper = new DormandPrince853(1, (t, y, rate) => rate.fill(-2 * t * y[0] ** 2), [1]);
    stepper.t = 0.3;
    stepper.y[0] = exact(0.3);
    stepper.restart();
    stepper.attempt(0.3 + h);
    const [dense, t, out] = [stepper.interpolant(), 0.3 + 0.4 * h, [0]];
    dense.evaluate(t, out, 0, 1);
    stepper.accept();
    return [stepper.y[0] - exact(0.3 + h), out[0] - exact(t), dense.rate(t, 0) + 2 * t * exact(t) ** 2];
  };
  const [coarse, fine] = [errors(0.2), errors(0.1)];
  const orders = coarse.map((error, i) => Math.log2(Math.abs(error / fine[i])));
  expect(orders[0]).toBeGreaterThan(8);
  expect(orders[1]).toBeGreaterThan(7);
  expect(orders[2]).toBeGreaterThan(6);
});

it("integrates polynomials exactly by Gauss-Legendre", () => {
  for (const count of [1, 2, 8, 41]) {
    const { nodes, weights } = gaussLegendre(count);
    const power = 2 * count - 1;
    expectClose(sum(nodes.map((x, i) => weights[i] * x ** power)), 1 / (power + 1), 1e-14);
  }
});

it("gives the far side of a sign change, in either direction, of smooth and of flat functions", () => {
  for (const g of [(t) => t * t - 2, (t) => (t - Math.SQRT2) ** 9, (t) => Math.sign(t - Math.SQRT2)]) {
    const ahead = findSignChange(g, 0, g(0), 9, g(9), 1e-9) - Math.SQRT2;
    const behind = Math.SQRT2 - findSignChange(g, 9, g(9), 0, g(0), 1e-9);
    expectClose([ahead, behind], [5e-10, 5e-10], 5.00001e-10);
  }
});
