import { type SpacecraftState, stateComponents, stateFromComponents } from "../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../parameters/parameter-driver.ts";
import type { EstimatedMeasurement } from "./estimated-measurement.ts";

/** m and m/s: far above the rounding of a 26,000 km range, far below the distance over which geometry bends. */
const STATE_STEPS: readonly number[] = [1, 1, 1, 0.1, 0.1, 0.1];

/** One term of an estimate, in plain numbers, for these states and the drivers' current values. */
export type PlainTerm = (states: readonly SpacecraftState[]) => readonly number[];

/**
 * Gives `estimated` the central differences of `term`, by each selected driver and, if `byStates`, by the states.
 * Derivatives that the user's code has set are left alone. With `add`, the others are added to those already there.
 */
export function differentiate(
  estimated: EstimatedMeasurement,
  term: PlainTerm,
  drivers: Iterable<ParameterDriver>,
  { byStates, add }: { readonly byStates: boolean; readonly add: boolean },
): void {
  const { evaluation, given = [] } = estimated;
  const { states, measurement } = evaluation;
  const slopes = (high: readonly number[], low: readonly number[], width: number): number[] =>
    measurement.difference(high, low).map((change) => change / width);

  for (const [index, state] of states.entries()) {
    if (!byStates || given.includes(index)) continue;
    for (const [k, step] of STATE_STEPS.entries()) {
      const at = (change: number): readonly number[] => {
        const y = stateComponents(state);
        y[k] += change;
        return term(states.with(index, stateFromComponents(state, state.date, y, state.perturbation)));
      };
      estimated.setColumn(6 * index + k, slopes(at(step), at(-step), 2 * step), add);
    }
  }

  for (const driver of drivers) {
    if (!driver.isSelected() || given.includes(driver)) continue;
    const value = driver.getValue();
    try {
      // Bounds may cut either step short, so the width is read back.
      driver.setValue(value + driver.getScale());
      const [top, high] = [driver.getValue(), term(states)];
      driver.setValue(value - driver.getScale());
      const width = top - driver.getValue();
      if (width > 0) estimated.setColumn(evaluation.variableOf(driver), slopes(high, term(states), width), add);
    } finally {
      driver.setValue(value);
    }
  }
}
