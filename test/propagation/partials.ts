import { NumericalPropagator } from "gnsskit/propagation";
import { expectClose } from "../support/expect.ts";
import { componentsOf, nudged, slopeOf, withChanged } from "../support/orbits.ts";

const STATE_STEPS = [10, 10, 10, 0.01, 0.01, 0.01, 1];
const TOLERANCE = 1e-7;

/** Holds the variational equations to central differences of whole propagations, with each driver's scale as its step. */
export function expectPartials(start, forces, duration, drivers, relative = 1e-5) {
  const target = start.date.shiftedBy(duration);
  const propagatorOf = (state) => new NumericalPropagator(state, { forces, tolerance: TOLERANCE });
  const end = (state) => componentsOf(propagatorOf(state).propagate(target));
  const compare = (got, want, step, label) => {
    // Each block is allowed the integration error that its differences carry.
    for (const [first, last, noise] of [
      [0, 3, 1e-5],
      [3, 6, 1e-8],
      [6, 7, 1e-9],
    ]) {
      const wanted = want.slice(first, Math.min(last, got.length));
      expectClose(got.slice(first, last), wanted, relative * Math.hypot(...wanted) + noise / step, label);
    }
  };
  for (const driver of drivers) driver.setSelected(true);
  const partials = propagatorOf(start).propagateWithPartials(target);
  for (const [i, step] of STATE_STEPS.entries()) {
    const column = i < 6 ? partials.stateTransition.getColumn(i) : partials.byInitialMass;
    compare(
      column,
      slopeOf((h) => end(nudged(start, i, h)), step),
      step,
      `by component ${i}`,
    );
  }
  for (const driver of drivers) {
    const i = partials.drivers.indexOf(driver);
    const column = [...partials.parameterJacobian.getColumn(i), partials.massByParameter[i]];
    const step = driver.getScale();
    compare(
      column,
      slopeOf((h) => withChanged(driver, h, () => end(start)), step),
      step,
      `by ${driver.getName()}`,
    );
  }
  for (const driver of drivers) driver.setSelected(false);
}
