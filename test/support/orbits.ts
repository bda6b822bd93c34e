import { DEGREE, EARTH_MU } from "gnsskit/math";
import { keplerianToCartesian, SpacecraftState } from "gnsskit/orbits";
import { AbsoluteDate } from "gnsskit/time";

export const EPOCH = AbsoluteDate.parse("2024-03-20T06:00:00Z");
export const at = (seconds) => EPOCH.shiftedBy(seconds);

/** A state at EPOCH: by default on an inclined, slightly eccentric orbit 800 km up. */
export function orbitState(elements = {}, options = {}) {
  const defaults = {
    semiMajorAxis: 7.178e6,
    eccentricity: 0.01,
    inclination: 55 * DEGREE,
    ascendingNode: 0.2,
    perigeeArgument: 0.7,
    trueAnomaly: 0.3,
  };
  return new SpacecraftState({ date: EPOCH, ...keplerianToCartesian({ ...defaults, ...elements }), ...options });
}

export const periodOf = (semiMajorAxis) => 2 * Math.PI * Math.sqrt(semiMajorAxis ** 3 / EARTH_MU);

/** Position, velocity and mass. */
export const componentsOf = (state) => [...state.position.toArray(), ...state.velocity.toArray(), state.mass];

/** `state` with one of those seven numbers changed by `step`. */
export function nudged(state, index, step) {
  const y = componentsOf(state).map((value, i) => (i === index ? value + step : value));
  const vector = (first) => state.position.constructor.fromArray(y.slice(first, first + 3));
  return new SpacecraftState({ ...state, position: vector(0), velocity: vector(3), mass: y[6] });
}

/** Central difference of a function that gives an array. */
export function slopeOf(evaluate, step) {
  const [high, low] = [evaluate(step), evaluate(-step)];
  return high.map((value, i) => (value - low[i]) / (2 * step));
}

/** What `evaluate` gives while `driver` is changed by `step`. */
export function withChanged(driver, step, evaluate) {
  const value = driver.getValue();
  driver.setValue(value + step);
  try {
    return evaluate();
  } finally {
    driver.setValue(value);
  }
}
