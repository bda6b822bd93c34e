import { GnssKitError } from "./error.ts";

/** A received value as a message shows it: short, on one line, with control characters escaped. */
export function describe(value: unknown): string {
  if (typeof value === "string") {
    const quoted = JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
    return quoted.replace(/[\p{Cc}\p{Cf}]/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
  }
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return `an object (${value.constructor?.name ?? "no class"})`;
  return typeof value === "bigint" ? `${value}n` : String(value);
}

/** The error for an argument that is not what `allowed` says. */
export function invalidArgument(name: string, allowed: string, value: unknown): GnssKitError {
  return new GnssKitError("INVALID_ARGUMENT", `${name} must be ${allowed}, got ${describe(value)}`);
}

export function checkFinite(name: string, value: number): number {
  if (!Number.isFinite(value)) throw invalidArgument(name, "a finite number", value);
  return value;
}

export function checkPositive(name: string, value: number): number {
  if (!(Number.isFinite(value) && value > 0)) throw invalidArgument(name, "a finite number above 0", value);
  return value;
}

export function checkNonNegative(name: string, value: number): number {
  if (!(Number.isFinite(value) && value >= 0)) throw invalidArgument(name, "a finite number, 0 or more", value);
  return value;
}

/** Both bounds are allowed. */
export function checkBetween(name: string, value: number, min: number, max: number): number {
  if (!(Number.isFinite(value) && value >= min && value <= max)) {
    throw invalidArgument(name, `a number from ${min} to ${max}`, value);
  }
  return value;
}

export function checkInteger(name: string, value: number, min: number, max: number = Number.MAX_SAFE_INTEGER): number {
  if (!(Number.isInteger(value) && value >= min && value <= max)) {
    const range = max === Number.MAX_SAFE_INTEGER ? `, ${min} or more` : ` from ${min} to ${max}`;
    throw invalidArgument(name, `a whole number${range}`, value);
  }
  return value;
}

export function checkChoice<C extends string>(name: string, value: C, choices: readonly C[]): C {
  if (!choices.includes(value)) throw invalidArgument(name, `one of ${choices.join(", ")}`, value);
  return value;
}

/** `type` is any class, abstract or with a private constructor too. */
export function checkInstance<V>(
  name: string,
  value: V,
  type: { readonly prototype: object; readonly name: string },
): V {
  if (!(value instanceof (type as unknown as new () => object))) {
    throw invalidArgument(name, `an instance of ${type.name}`, value);
  }
  return value;
}

/** For arguments typed by an interface: the value must at least have the method that will be called. */
export function checkMethod<V>(name: string, value: V, method: keyof V & string): V {
  if (typeof value?.[method] !== "function") throw invalidArgument(name, `an object with ${method}()`, value);
  return value;
}
