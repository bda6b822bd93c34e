import { type ForceModel, gradientState } from "../forces/force-model.ts";
import { STATE_SIZE } from "../forces/force-sum.ts";
import { Gradient } from "../math/gradient.ts";
import type { EventDetector } from "../orbits/events/event-detector.ts";
import { type SpacecraftState, stateComponents, stateFromComponents } from "../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../parameters/parameter-driver.ts";
import type { AbsoluteDate } from "../time/absolute-date.ts";
import type { Equations } from "./equations.ts";
import { triggeringState } from "./event-watch.ts";

/** An event of a force model, about to be crossed. */
export interface Crossing {
  readonly detector: EventDetector;
  readonly owner: ForceModel;
  readonly state: SpacecraftState;
  readonly increasing: boolean;
  readonly forward: boolean;
  /** Dates that put a date-switched force on the side left behind, and on the side ahead. */
  readonly behind: AbsoluteDate;
  readonly ahead: AbsoluteDate;
  /** From {@link eventDelays}, if they had to be taken before another jump at the same instant. */
  readonly delays: readonly number[] | undefined;
}

/**
 * Tells the detector, applies its jump to `y`, and carries the columns of derivatives over the event.
 * A perturbed trajectory meets the event δt later, so it keeps the old rates for that long, and the new ones for that
 * much less: δy⁺ = δjump(δy⁻ + f⁻ δt) − f⁺ δt. Mass is part of y, so its change reaches every other force.
 */
export function crossEvent(equations: Equations, y: Float64Array, crossing: Crossing): "stop" | "continue" {
  const { detector, owner, state, increasing, forward, behind, ahead } = crossing;
  const ratesBehind = equations.stateRates(behind, y, owner, behind);
  const action = detector.eventOccurred(state, increasing, forward);
  const changesRates = (): boolean =>
    equations.stateRates(behind, y, owner, ahead).some((rate, i) => rate !== ratesBehind[i]);
  if (detector.jump === undefined && (equations.columnCount === 0 || !changesRates())) return action;

  const delays = crossing.delays ?? eventDelays(equations, y, crossing, ratesBehind);
  let components = ratesBehind.map(
    (rate, i) =>
      new Gradient(
        y[i],
        delays.map((delay, column) => y[STATE_SIZE * (1 + column) + i] + rate * delay),
      ),
  );
  if (detector.jump !== undefined) {
    const parameter = (driver: ParameterDriver): Gradient => {
      const column = equations.columnOf(driver);
      return column < 0 ? new Gradient(driver.getValue()) : Gradient.variable(driver.getValue(), column);
    };
    const after = detector.jump(gradientState(state, components, new Gradient(0, delays)), parameter, forward);
    components = [...after.position.toArray(), ...after.velocity.toArray(), after.mass];
  }
  y.set(components.map(({ value }) => value));
  const ratesAhead = equations.stateRates(behind, y, owner, ahead);
  delays.forEach((delay, column) => {
    for (let i = 0; i < STATE_SIZE; i++) {
      y[STATE_SIZE * (1 + column) + i] = components[i].getPartialDerivative(column) - ratesAhead[i] * delay;
    }
  });
  return action;
}

/** For each column, how much later the event comes. */
export function eventDelays(
  equations: Equations,
  y: Float64Array,
  { detector, owner, state, forward }: Pick<Crossing, "detector" | "owner" | "state" | "forward">,
  rates: number[],
): number[] {
  const delays = new Array<number>(equations.columnCount).fill(0);
  if (delays.length === 0) return delays;
  if (detector.getEventDate() !== undefined) {
    for (const [driver, slope] of detector.getDateSlopes()) {
      const column = equations.columnOf(driver);
      if (column >= 0) delays[column] += slope;
    }
    return delays;
  }
  const components = stateComponents(state);
  const g = (dt: number, values: number[]): number =>
    detector.g(triggeringState(detector, stateFromComponents(state, state.date.shiftedBy(dt), values), forward));
  const byState = components.map((value, i) => {
    const step = i < 3 ? 10 : i < 6 ? 0.01 : 1e-6 * value;
    return (g(0, components.with(i, value + step)) - g(0, components.with(i, value - step))) / (2 * step);
  });
  const along = (dt: number): number =>
    g(
      dt,
      components.map((value, i) => value + dt * rates[i]),
    );
  const byTime = (along(0.01) - along(-0.01)) / 0.02;
  // Going backward, the state that triggered a jump also depends on the jump's own drivers.
  for (const driver of forward || detector.jump === undefined ? [] : new Set(owner.getParametersDrivers())) {
    const column = equations.columnOf(driver);
    if (column < 0) continue;
    const step = driver.getScale();
    const [high, low] = [step, -step].map((change) =>
      detector.g(
        triggeringState(detector, state, false, (other) => other.getValue() + (other === driver ? change : 0)),
      ),
    );
    delays[column] = (high - low) / (2 * step);
  }
  return delays.map(
    (direct, column) =>
      -byState.reduce((sum, slope, i) => sum + slope * y[STATE_SIZE * (1 + column) + i], direct) / byTime,
  );
}
