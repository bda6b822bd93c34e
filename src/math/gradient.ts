import { checkFinite, checkInteger } from "../errors/checks.ts";
import type { Field } from "./field.ts";

const NO_PARTIALS: readonly number[] = [];

/** A value with its first derivatives by numbered variables (forward-mode differentiation). */
export class Gradient {
  readonly value: number;
  /** Derivatives by variables 0, 1, …; those past the end are zero. */
  readonly partials: readonly number[];

  constructor(value: number, partials: readonly number[] = NO_PARTIALS) {
    this.value = value;
    this.partials = partials;
  }

  /** Independent variable number `index`. */
  static variable(value: number, index: number): Gradient {
    checkFinite("value", value);
    checkInteger("variable index", index, 0, 1e6);
    const partials: number[] = [];
    for (let i = 0; i < index; i++) partials.push(0);
    partials.push(1);
    return new Gradient(value, partials);
  }

  getPartialDerivative(index: number): number {
    return index < this.partials.length ? this.partials[index] : 0;
  }
}

function unary(value: number, a: Gradient, slope: number): Gradient {
  const source = a.partials;
  const count = source.length;
  if (count === 0) return new Gradient(value, NO_PARTIALS);
  const partials = new Array<number>(count);
  // A zero partial stays zero where the slope is infinite, as for the square root of a constant 0.
  for (let i = 0; i < count; i++) partials[i] = source[i] === 0 ? 0 : slope * source[i];
  return new Gradient(value, partials);
}

function binary(value: number, a: Gradient, slopeA: number, b: Gradient, slopeB: number): Gradient {
  const long = a.partials;
  const short = b.partials;
  if (long.length < short.length) return binary(value, b, slopeB, a, slopeA);
  if (long.length === 0) return new Gradient(value, NO_PARTIALS);
  const partials = new Array<number>(long.length);
  let i = 0;
  for (; i < short.length; i++) partials[i] = slopeA * long[i] + slopeB * short[i];
  for (; i < long.length; i++) partials[i] = slopeA * long[i];
  return new Gradient(value, partials);
}

class GradientField implements Field<Gradient> {
  constant(value: number): Gradient {
    return new Gradient(value, NO_PARTIALS);
  }
  value(a: Gradient): number {
    return a.value;
  }
  add(a: Gradient, b: Gradient): Gradient {
    return binary(a.value + b.value, a, 1, b, 1);
  }
  sub(a: Gradient, b: Gradient): Gradient {
    return binary(a.value - b.value, a, 1, b, -1);
  }
  mul(a: Gradient, b: Gradient): Gradient {
    return binary(a.value * b.value, a, b.value, b, a.value);
  }
  div(a: Gradient, b: Gradient): Gradient {
    const quotient = a.value / b.value;
    return binary(quotient, a, 1 / b.value, b, -quotient / b.value);
  }
  neg(a: Gradient): Gradient {
    return unary(-a.value, a, -1);
  }
  scale(a: Gradient, factor: number): Gradient {
    return unary(a.value * factor, a, factor);
  }
  offset(a: Gradient, term: number): Gradient {
    return new Gradient(a.value + term, a.partials);
  }
  sqrt(a: Gradient): Gradient {
    const root = Math.sqrt(a.value);
    return unary(root, a, 0.5 / root);
  }
  pow(a: Gradient, exponent: number): Gradient {
    return unary(a.value ** exponent, a, exponent === 0 ? 0 : exponent * a.value ** (exponent - 1));
  }
  exp(a: Gradient): Gradient {
    const power = Math.exp(a.value);
    return unary(power, a, power);
  }
  log(a: Gradient): Gradient {
    return unary(Math.log(a.value), a, 1 / a.value);
  }
  sin(a: Gradient): Gradient {
    return unary(Math.sin(a.value), a, Math.cos(a.value));
  }
  cos(a: Gradient): Gradient {
    return unary(Math.cos(a.value), a, -Math.sin(a.value));
  }
  asin(a: Gradient): Gradient {
    return unary(Math.asin(a.value), a, 1 / Math.sqrt(1 - a.value * a.value));
  }
  acos(a: Gradient): Gradient {
    return unary(Math.acos(a.value), a, -1 / Math.sqrt(1 - a.value * a.value));
  }
  atan2(y: Gradient, x: Gradient): Gradient {
    const normSq = x.value * x.value + y.value * y.value;
    // The angle of a zero vector is 0 by convention, and does not vary.
    if (normSq === 0) return new Gradient(Math.atan2(y.value, x.value), NO_PARTIALS);
    return binary(Math.atan2(y.value, x.value), y, x.value / normSq, x, -y.value / normSq);
  }
}

/** The field of {@link Gradient}. Elements with different numbers of variables mix freely. */
export const gradientField: Field<Gradient> = /* @__PURE__ */ new GradientField();
