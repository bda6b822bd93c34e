import { GnssKitError } from "../../errors/error.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { ParameterDriversProvider } from "../../parameters/provider.ts";
import type { AbstractMeasurement } from "../abstract-measurement.ts";
import { type EstimationModifier, effectName } from "../estimation-modifier.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import { SignalMeasurement } from "../signal/signal-measurement.ts";
import type { SignalPath } from "../signal/signal-path.ts";

/** s, each way. The difference is within 10⁻⁵ of the rate, even for a low pass near the horizon. */
const RATE_STEP = 0.05;
const NO_DRIVERS: readonly ParameterDriver[] = [];

export function notApplicable(
  modifier: EstimationModifier,
  measurement: AbstractMeasurement,
  why: string,
): GnssKitError {
  const message = `the ${effectName(modifier)} modifier cannot apply to ${measurement.getMeasurementType()}: ${why}`;
  return new GnssKitError("INVALID_ARGUMENT", message);
}

/** An effect that lengthens a signal's path. It is written once: ranges take it, phases its cycles, range rates its rate. */
export abstract class PathModifier extends ParameterDriversProvider implements EstimationModifier {
  /** Metres to add to a one-way path, or to half of a two-way path. */
  abstract pathDelay<T>(path: SignalPath<T>, evaluation: MeasurementEvaluation<T>): T;

  getParametersDrivers(): readonly ParameterDriver[] {
    return NO_DRIVERS;
  }

  checkApplicable(measurement: AbstractMeasurement): void {
    if (!(measurement instanceof SignalMeasurement) || measurement.getObservable() === "angles") {
      throw notApplicable(this, measurement, "it needs a range, a phase or a range rate");
    }
  }

  fieldCorrection<T>(evaluation: MeasurementEvaluation<T>): T[] {
    const f = evaluation.field;
    const measurement = evaluation.measurement as SignalMeasurement;
    const path = measurement.getPath(evaluation);
    if (measurement.getObservable() === "range-rate") {
      const later = this.pathDelay(path.shiftedBy(RATE_STEP), evaluation);
      return [f.scale(f.sub(later, this.pathDelay(path.shiftedBy(-RATE_STEP), evaluation)), 0.5 / RATE_STEP)];
    }
    const delay = this.pathDelay(path, evaluation);
    const wavelength = measurement.getWavelength();
    return [wavelength === undefined ? delay : f.scale(delay, 1 / wavelength)];
  }
}
