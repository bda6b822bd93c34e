import { checkInstance, invalidArgument } from "../../errors/checks.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { ParameterDriversProvider } from "../../parameters/provider.ts";
import type { AbstractMeasurement } from "../abstract-measurement.ts";
import type { EstimationModifier } from "../estimation-modifier.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import { notApplicable } from "./path-modifier.ts";

/** A constant added to any measurement, in its own units. Select its drivers to estimate it. */
export class Bias extends ParameterDriversProvider implements EstimationModifier {
  private readonly drivers: readonly ParameterDriver[];

  /** One driver for each component of the measurement. */
  constructor(drivers: ParameterDriver | readonly ParameterDriver[]) {
    super();
    const list: readonly ParameterDriver[] = Array.isArray(drivers) ? drivers : [drivers];
    if (list.length === 0) throw invalidArgument("drivers", "at least one ParameterDriver", drivers);
    this.drivers = Object.freeze(list.map((driver) => checkInstance("a bias's driver", driver, ParameterDriver)));
  }

  getEffectName(): string {
    return "bias";
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  checkApplicable(measurement: AbstractMeasurement): void {
    const [needed, given] = [measurement.getDimension(), this.drivers.length];
    if (needed !== given) throw notApplicable(this, measurement, `it needs ${needed} driver(s), got ${given}`);
  }

  fieldCorrection<T>(evaluation: MeasurementEvaluation<T>): T[] {
    return evaluation.getParameters(this.drivers);
  }
}
