import { Matrix } from "ml-matrix";
import { describe, describeNames } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";

export const STATE_NAMES: readonly string[] = ["Px", "Py", "Pz", "Vx", "Vy", "Vz"];

/** One estimated number. */
export interface EstimatedParameter {
  /** `Px` to `Vz` for a state, followed by `[index]` if there are several propagators; else the driver's name. */
  readonly name: string;
  /** Undefined for a component of a state. */
  readonly driver: ParameterDriver | undefined;
  readonly value: number;
  /** From the measurements' stated sigmas, not scaled by the residuals, and as if there were no bounds. */
  readonly sigma: number;
  readonly atBound: boolean;
}

export function estimatedParameter(
  name: string,
  driver: ParameterDriver | undefined,
  value: number,
  variance: number,
): EstimatedParameter {
  const atBound = value === driver?.getMinValue() || value === driver?.getMaxValue();
  return { name, driver, value, sigma: Math.sqrt(variance), atBound };
}

export function findParameter(
  parameters: readonly EstimatedParameter[],
  key: ParameterDriver | string,
): EstimatedParameter {
  const found = parameters.find(({ name, driver }) => name === key || (driver !== undefined && driver === key));
  if (found !== undefined) return found;
  const wanted = describe(key instanceof ParameterDriver ? key.getName() : key);
  const known = describeNames(parameters.map(({ name }) => name));
  throw new GnssKitError("UNKNOWN_PARAMETER", `${wanted} was not estimated (was it selected?): there are ${known}`);
}

/** A parameter with no variance is correlated with no other. */
export function correlationsOf(covariance: Matrix): Matrix {
  const sigmas = covariance.diag().map(Math.sqrt);
  const correlations = Matrix.eye(sigmas.length);
  for (const [i, sigma] of sigmas.entries()) {
    for (let j = 0; j < i; j++) {
      const correlation = Math.max(-1, Math.min(covariance.get(i, j) / (sigma * sigmas[j]) || 0, 1));
      correlations.set(i, j, correlation).set(j, i, correlation);
    }
  }
  return correlations;
}
