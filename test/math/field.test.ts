import fc from "fast-check";
import { Gradient, gradientField, realField } from "gnsskit/math";
import { describe, expect, it } from "vitest";
import { linearized } from "../../src/math/field.ts";
import { expectClose, expectError } from "../support/expect.ts";

/** Each operation over a field, beside the same in plain JavaScript. */
const OPERATIONS = [
  ["add", (f, a, b) => f.add(a, b), (a, b) => a + b],
  ["sub", (f, a, b) => f.sub(a, b), (a, b) => a - b],
  ["sub, longer first", (f, a, b) => f.sub(b, a), (a, b) => b - a],
  ["mul", (f, a, b) => f.mul(a, b), (a, b) => a * b],
  ["div", (f, a, b) => f.div(a, b), (a, b) => a / b],
  ["atan2", (f, a, b) => f.atan2(a, f.neg(b)), (a, b) => Math.atan2(a, -b)],
  ["scale", (f, a) => f.scale(a, -3), (a) => -3 * a],
  ["offset", (f, a) => f.offset(a, 7), (a) => a + 7],
  ["constant", (f, a) => f.div(f.constant(2), a), (a) => 2 / a],
  ["pow", (f, a) => f.pow(a, -1.5), (a) => a ** -1.5],
  ...["sqrt", "exp", "log", "sin", "cos", "asin", "acos"].map((name) => [name, (f, a) => f[name](a), Math[name]]),
];

describe("realField and gradientField", () => {
  it.each(OPERATIONS)("%s has the plain value and the slopes of finite differences", (_, overField, plain) => {
    const argument = fc.double({ min: 0.2, max: 0.9, noNaN: true });
    fc.assert(
      fc.property(argument, argument, (a, b) => {
        const result = overField(gradientField, Gradient.variable(a, 0), Gradient.variable(b, 2));
        expect([overField(realField, a, b), gradientField.value(result)]).toEqual([plain(a, b), plain(a, b)]);
        const h = 1e-6;
        const slopes = [plain(a + h, b) - plain(a - h, b), 0, plain(a, b + h) - plain(a, b - h), 0];
        expectClose(
          [0, 1, 2, 3].map((i) => result.getPartialDerivative(i)),
          slopes.map((d) => d / (2 * h)),
          1e-7,
        );
      }),
      { seed: 8, numRuns: 15 },
    );
  });

  it("gives no NaN where a slope is undefined but nothing varies", () => {
    const f = gradientField;
    const zero = Gradient.variable(0, 1);
    for (const result of [f.sqrt(f.mul(zero, zero)), f.atan2(zero, zero), f.pow(zero, 0)]) {
      expectClose([result.getPartialDerivative(0), result.getPartialDerivative(1)], [0, 0], 0);
    }
  });

  it("carries given slopes through the chain rule", () => {
    const inputs = [new Gradient(5, [1, 2]), new Gradient(-1, [0, 10])];
    expect(linearized(gradientField, 9, inputs, [3, 4])).toEqual(new Gradient(9, [3, 46]));
    expect(linearized(realField, 9, [5, -1], [3, 4])).toBe(9);
  });

  it("refuses bad variables", () => {
    expectError(() => Gradient.variable(Number.NaN, 0), "INVALID_ARGUMENT");
    expectError(() => Gradient.variable(1, -1), "INVALID_ARGUMENT");
  });
});
