import { GnssKitError } from "gnsskit/errors";
import { expect } from "vitest";

const toList = (value) => (typeof value === "number" ? [value] : (value.toArray?.() ?? Array.from(value)));

/** Numbers, arrays or vectors agree within an absolute tolerance on each component. */
export function expectClose(actual, expected, tolerance, label = "") {
  const [got, want] = [toList(actual), toList(expected)];
  expect(got.length, label).toBe(want.length);
  for (const [i, value] of got.entries()) {
    expect(Math.abs(value - want[i]), `${label}[${i}]: got ${value}, want ${want[i]}`).toBeLessThanOrEqual(tolerance);
  }
}

/** `action` throws the library's error with this code and, if given, a message that matches. */
export function expectError(action, code, message = /./) {
  let thrown: unknown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(GnssKitError);
  expect(thrown).toMatchObject({ code, message: expect.stringMatching(message) });
}
