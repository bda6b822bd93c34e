import {
  checkChoice,
  checkFlag,
  checkFunction,
  checkOptions,
  checkPositive,
  invalidArgument,
} from "../../errors/checks.ts";
import type { PositioningMethod, PositioningOptions } from "./types.ts";

/** The constellations that each method can use. */
const METHOD_SYSTEMS: Readonly<Record<PositioningMethod, readonly string[]>> = {
  ppp: ["G", "E"],
  "single-point": ["G", "E", "C", "J", "R"],
};

const OPTION_NAMES: readonly (keyof PositioningOptions)[] = [
  "systems",
  "kinematic",
  "smooth",
  "smootherStore",
  "elevationMask",
  "interval",
  "residuals",
  "onProgress",
];

export function checkMethodName(method: PositioningMethod): PositioningMethod {
  return checkChoice("method", method, ["ppp", "single-point"]);
}

export function checkSystems(method: PositioningMethod, systems: readonly string[] | undefined): readonly string[] {
  const allowed = METHOD_SYSTEMS[method];
  if (systems === undefined) return allowed;
  if (!Array.isArray(systems) || systems.length === 0) {
    throw invalidArgument("systems", 'an array of letters such as ["G", "E"]', systems);
  }
  for (const system of systems) {
    const title = method === "ppp" ? "PPP" : "single point";
    if (!allowed.includes(system))
      throw invalidArgument(`a system for ${title}`, `one of ${allowed.join(", ")}`, system);
  }
  return [...new Set(systems)];
}

export function checkPositioningOptions(options: PositioningOptions): void {
  checkOptions(options, OPTION_NAMES);
  for (const name of ["kinematic", "smooth", "residuals"] as const) checkFlag(name, options[name] ?? false);
  const { elevationMask: mask = 0, interval, onProgress } = options;
  if (!(typeof mask === "number" && mask >= 0 && mask < Math.PI / 2)) {
    throw invalidArgument("elevationMask", `from 0 to below π/2 rad${mask > 1 ? " (is it in degrees?)" : ""}`, mask);
  }
  if (interval !== undefined) checkPositive("interval", interval);
  if (onProgress !== undefined) checkFunction("onProgress", onProgress);
}
