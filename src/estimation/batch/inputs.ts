import { checkInstance, checkInteger, describe, invalidArgument, toList } from "../../errors/checks.ts";
import type { Warning } from "../../errors/error.ts";
import { AbstractMeasurement } from "../../measurements/abstract-measurement.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { NumericalPropagator } from "../../propagation/numerical-propagator.ts";

/** An estimator's propagators, as a list of its own. */
export function checkPropagators(
  propagators: NumericalPropagator | readonly NumericalPropagator[],
): NumericalPropagator[] {
  const list: readonly NumericalPropagator[] = Array.isArray(propagators) ? propagators : [propagators];
  if (list.length === 0 || new Set(list).size < list.length) {
    throw invalidArgument("propagators", "at least one, and a different one for each satellite", propagators);
  }
  return list.map((propagator) => checkInstance("a propagator", propagator, NumericalPropagator));
}

export function checkPropagatorIndex(index: number, count: number): number {
  return checkInteger("the propagator's index", index, 0, count - 1);
}

/** Measurements whose satellites are all among `count` propagators. */
export function checkMeasurements(measurements: Iterable<AbstractMeasurement>, count: number): AbstractMeasurement[] {
  const list = toList("measurements", measurements);
  for (const measurement of list) {
    for (const satellite of checkInstance("a measurement", measurement, AbstractMeasurement).getSatellites()) {
      checkPropagatorIndex(satellite.getPropagatorIndex(), count);
    }
  }
  return list;
}

/** For a driver that was given a constraint or noise, and is not estimated. */
export function unusedConstraint(driver: ParameterDriver): Warning {
  const why = driver.isSelected() ? "no force or enabled measurement has it" : "it is not selected";
  return {
    code: "UNUSED_CONSTRAINT",
    message: `the constraint on ${describe(driver.getName())} has no effect: ${why}`,
  };
}
