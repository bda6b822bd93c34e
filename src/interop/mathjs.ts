import { isUnit, type Unit, unit } from "mathjs";
import { checkChoice, checkFinite, invalidArgument } from "../errors/checks.ts";

/** What a quantity measures. `impulse` is N·s, and specific impulse is a `time`. */
export type QuantityKind =
  | "length"
  | "area"
  | "time"
  | "frequency"
  | "angle"
  | "angularRate"
  | "speed"
  | "acceleration"
  | "mass"
  | "massFlow"
  | "force"
  | "impulse"
  | "pressure"
  | "temperature";

const SI_UNITS: Readonly<Record<QuantityKind, string>> = {
  length: "m",
  area: "m^2",
  time: "s",
  frequency: "Hz",
  angle: "rad",
  angularRate: "rad/s",
  speed: "m/s",
  acceleration: "m/s^2",
  mass: "kg",
  massFlow: "kg/s",
  force: "N",
  impulse: "N s",
  pressure: "Pa",
  temperature: "K",
};

function siUnit(kind: QuantityKind): string {
  return SI_UNITS[checkChoice("kind", kind, Object.keys(SI_UNITS) as QuantityKind[])];
}

function valueIn(quantity: Unit | string, target: string): number {
  try {
    const parsed = typeof quantity === "string" ? unit(quantity) : quantity;
    // A bare unit such as "km" has a null value.
    return isUnit(parsed) && parsed.value !== null ? parsed.toNumber(target) : Number.NaN;
  } catch {
    return Number.NaN;
  }
}

/** A mathjs quantity, or text such as `"1575.42 MHz"`, in SI units and radians. Another dimension is refused. */
export function toSI(quantity: Unit | string, kind: QuantityKind): number {
  const target = siUnit(kind);
  const value = valueIn(quantity, target);
  if (Number.isFinite(value)) return value;
  const allowed = `a finite number with a unit that converts to ${target}`;
  throw invalidArgument(`the ${kind}`, allowed, isUnit(quantity) ? quantity.toString() : quantity);
}

/** A number in SI units and radians as a mathjs quantity, ready for `.to("deg")` and the like. */
export function toQuantity(value: number, kind: QuantityKind): Unit {
  return unit(checkFinite("value", value), siUnit(kind));
}
