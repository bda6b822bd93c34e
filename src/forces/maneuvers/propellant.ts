import { checkChoice, checkPositive, checkText } from "../../errors/checks.ts";
import { STANDARD_GRAVITY } from "../../math/constants.ts";
import type { FieldVector3D } from "../../math/vector.ts";

/**
 * Which size of a thrust or ΔV, in spacecraft axes, uses propellant: none, the sum of the components (one thruster
 * for each axis), the length (one thruster), or the largest component.
 */
export type Control3DVectorCostType = "NONE" | "ONE_NORM" | "TWO_NORM" | "INF_NORM";

/** Settings common to propulsion models and impulses. */
export interface PropulsionOptions {
  /** Put before the names of the drivers, to tell maneuvers apart. Default: none. */
  readonly name?: string;
  /** Default: `TWO_NORM`. */
  readonly costType?: Control3DVectorCostType;
}

export function checkCostType({ costType = "TWO_NORM" }: PropulsionOptions): Control3DVectorCostType {
  return checkChoice<Control3DVectorCostType>("costType", costType, ["NONE", "ONE_NORM", "TWO_NORM", "INF_NORM"]);
}

export function checkManeuverName(name = ""): string {
  checkText("name", name);
  return name;
}

export function driverName(maneuver: string, quantity: string): string {
  return maneuver === "" ? quantity : `${maneuver} ${quantity}`;
}

/** m/s, from a specific impulse in seconds. */
export function exhaustSpeed(isp: number): number {
  return STANDARD_GRAVITY * checkPositive("isp", isp);
}

export function controlCost<T>(type: Control3DVectorCostType, control: FieldVector3D<T>): T {
  const f = control.field;
  // A norm has no derivative at zero, where the estimate of an unknown ΔV begins.
  if (type === "NONE" || control.toArray().every((component) => f.value(component) === 0)) return f.constant(0);
  if (type === "TWO_NORM") return control.getNorm();
  const sizes = control.toArray().map((component) => f.scale(component, Math.sign(f.value(component))));
  return sizes.reduce((a, b) => (type === "ONE_NORM" ? f.add(a, b) : f.value(a) >= f.value(b) ? a : b));
}
