/**
 * Arithmetic on some kind of number `T`. A formula written over a field runs on plain numbers with
 * {@link realField}, gives derivatives with `gradientField`, and takes any field a user brings.
 */
export interface Field<T> {
  constant(value: number): T;
  /** The plain number that `a` stands for, used in comparisons and table look-ups. */
  value(a: T): number;
  add(a: T, b: T): T;
  sub(a: T, b: T): T;
  mul(a: T, b: T): T;
  div(a: T, b: T): T;
  neg(a: T): T;
  /** `a` times a plain number. */
  scale(a: T, factor: number): T;
  /** `a` plus a plain number. */
  offset(a: T, term: number): T;
  sqrt(a: T): T;
  pow(a: T, exponent: number): T;
  exp(a: T): T;
  log(a: T): T;
  sin(a: T): T;
  cos(a: T): T;
  asin(a: T): T;
  acos(a: T): T;
  atan2(y: T, x: T): T;
}

// A class, so that engines find the methods on one prototype and inline them.
class RealField implements Field<number> {
  constant(value: number): number {
    return value;
  }
  value(a: number): number {
    return a;
  }
  add(a: number, b: number): number {
    return a + b;
  }
  sub(a: number, b: number): number {
    return a - b;
  }
  mul(a: number, b: number): number {
    return a * b;
  }
  div(a: number, b: number): number {
    return a / b;
  }
  neg(a: number): number {
    return -a;
  }
  scale(a: number, factor: number): number {
    return a * factor;
  }
  offset(a: number, term: number): number {
    return a + term;
  }
  sqrt(a: number): number {
    return Math.sqrt(a);
  }
  pow(a: number, exponent: number): number {
    return a ** exponent;
  }
  exp(a: number): number {
    return Math.exp(a);
  }
  log(a: number): number {
    return Math.log(a);
  }
  sin(a: number): number {
    return Math.sin(a);
  }
  cos(a: number): number {
    return Math.cos(a);
  }
  asin(a: number): number {
    return Math.asin(a);
  }
  acos(a: number): number {
    return Math.acos(a);
  }
  atan2(y: number, x: number): number {
    return Math.atan2(y, x);
  }
}

/** The field of plain numbers. */
export const realField: Field<number> = /* @__PURE__ */ new RealField();

/** Whether `T` is `number`, so that a plain-number fast path applies. */
export function isReal(field: unknown): boolean {
  return field === realField;
}

/** An element with the given value and slopes by `inputs`: carries a kernel's analytic partials into any field. */
export function linearized<T>(f: Field<T>, value: number, inputs: readonly T[], slopes: ArrayLike<number>): T {
  let sum = f.constant(value);
  for (let i = 0; i < inputs.length; i++) {
    sum = f.add(sum, f.scale(f.offset(inputs[i], -f.value(inputs[i])), slopes[i]));
  }
  return sum;
}
