import { GnssKitError } from "./error.ts";

/** Text that cannot steer a terminal: control characters, line breaks and direction marks become `\uXXXX`. */
export function safeText(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) =>
    character.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
  );
}

/** A received value as a message shows it: short, on one line, with control characters escaped. */
export function describe(value: unknown): string {
  if (typeof value === "string") return safeText(JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value));
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return `an object (${value.constructor?.name ?? "no class"})`;
  return typeof value === "bigint" ? `${value}n` : String(value);
}

/** Names as a message lists them: the first `most`, and how many are left. */
export function describeNames(names: readonly string[], most = 12): string {
  const shown = names.slice(0, most).map(describe).join(", ");
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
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

export function checkText(name: string, value: unknown): string {
  if (typeof value !== "string") throw invalidArgument(name, "text", value);
  return value;
}

export function checkFlag(name: string, value: boolean): boolean {
  if (typeof value !== "boolean") throw invalidArgument(name, "true or false", value);
  return value;
}

export function checkFunction<F>(name: string, value: F): F {
  if (typeof value !== "function") throw invalidArgument(name, "a function", value);
  return value;
}

/** Refuses a field that is not listed, since a misspelt one would silently leave its default in force. */
export function checkFields<V extends object>(name: string, value: V, allowed: readonly string[]): V {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw invalidArgument(name, `an object with any of ${allowed.join(", ")}`, value);
  }
  for (const field in value) {
    if (!allowed.includes(field)) throw unknownField(name, value, field, allowed);
  }
  return value;
}

/** {@link checkFields} for an argument called `options`. */
export function checkOptions<O extends object>(options: O, names: readonly (keyof O & string)[]): O {
  return checkFields("options", options, names);
}

function unknownField(name: string, value: object, field: string, allowed: readonly string[]): GnssKitError {
  // An instance was most likely meant as the value of one field.
  const isInstance = (value.constructor?.name ?? "Object") !== "Object";
  if (isInstance) return invalidArgument(name, `an object with any of ${allowed.join(", ")}`, value);
  const bare = (text: string): string => text.replaceAll("_", "").toLowerCase();
  const meant = allowed.find((known) => bare(known) === bare(field));
  const advice = meant === undefined ? `the names are ${allowed.join(", ")}` : `write ${meant}`;
  return new GnssKitError("INVALID_ARGUMENT", `unknown name ${describe(field)} in ${name}: ${advice}`);
}

export function toList<V>(name: string, values: Iterable<V>): V[] {
  if (typeof values !== "object" || typeof values?.[Symbol.iterator] !== "function") {
    throw invalidArgument(name, "an array or another iterable", values);
  }
  return [...values];
}
