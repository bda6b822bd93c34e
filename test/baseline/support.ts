import { DeepHash } from "gnsskit/baseline";
import { expect } from "vitest";

export const hash = (value, options?) => new DeepHash(value, options).hexdigest();
export const canonical = (value, options?) => hash(value, { ...options, applyHash: false });
export const expectSame = (a, b, options?) => expect(hash(a, options)).toBe(hash(b, options));
export const expectDifferent = (a, b, options?) => expect(hash(a, options)).not.toBe(hash(b, options));

/** `a` and `b` differ by default, and are equal under `options`. */
export function expectMerged(a, b, options) {
  expectDifferent(a, b);
  expectSame(a, b, options);
}

export const STRICT = { ignoreIterableOrder: false, ignoreRepetition: false, ignorePrivateVariables: false };

/** The message of the error that `action` must throw. */
export function failureOf(action, code = "BASELINE_MISMATCH") {
  let thrown: unknown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toMatchObject({ code });
  return (thrown as Error).message;
}
