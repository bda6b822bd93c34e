import { invalidArgument } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import { ForceModel } from "../forces/force-model.ts";
import { findSignChange } from "../math/root.ts";
import { type EventDetector, isWanted, SAME_DATE } from "../orbits/events/event-detector.ts";
import type { SpacecraftState } from "../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../parameters/parameter-driver.ts";

/** Shortest time (s) between two looks at a switching function. */
const MIN_CHECK = 1e-3;

function currentValue(driver: ParameterDriver): number {
  return driver.getValue();
}

/**
 * The state that a detector's `g` is asked about. An impulse is triggered by the state before it, so going backward
 * the search looks at each state as it would be with the impulse undone.
 */
export function triggeringState(
  detector: EventDetector,
  state: SpacecraftState,
  forward: boolean,
  parameter: (driver: ParameterDriver) => number = currentValue,
): SpacecraftState {
  if (forward || detector.jump === undefined) return state;
  try {
    return detector.jump(state, parameter, false).toSpacecraftState();
  } catch (error) {
    // An impulse that cannot be undone fails at its event, if there is one.
    if (error instanceof GnssKitError) return state;
    throw error;
  }
}

/** Follows the sign of one detector's `g` along a propagation. Times are seconds from the initial date. */
export class EventWatch {
  readonly detector: EventDetector;
  /** The force model that the detector belongs to; undefined if it only observes. */
  readonly owner: ForceModel | undefined;
  private readonly sense: 1 | -1;
  private isPositive: boolean;
  /** Right after a crossing, the sign of `g` is the integration's noise. */
  private lastCrossing: number = Number.NaN;
  /** The detector's own jump has thrown `g` back, so the next crossing is the last one over again. */
  private isRepeating = false;

  /** The initial state includes the events at its date, so the sign is that of just after it. */
  constructor(detector: EventDetector, owner: ForceModel | undefined, sense: 1 | -1, initial: SpacecraftState) {
    this.detector = detector;
    this.owner = owner;
    this.sense = sense;
    if (owner === undefined) {
      this.isPositive = (this.g(initial) || this.g(initial.shiftedBy(MIN_CHECK))) >= 0;
      return;
    }
    this.lastCrossing = 0;
    this.isPositive = this.g(initial.shiftedBy(SAME_DATE)) >= 0;
    if (sense < 0 || detector.jump === undefined) return;
    // The initial state may be the very one that this jump left.
    const undone = triggeringState(detector, initial, false);
    const [before, after] = [-SAME_DATE, SAME_DATE].map((dt) => this.g(undone.shiftedBy(dt)) >= 0);
    if (before === after || !isWanted(detector, after)) return;
    this.isPositive = after;
    this.settle(initial, true);
  }

  /** The first sign change after `start`, up to `end`. */
  findNext(stateAt: (t: number) => SpacecraftState, start: number, end: number): number | undefined {
    let t = start;
    let state = stateAt(t);
    let value = this.g(state);
    while (t !== end) {
      const interval = Math.max(this.detector.getMaxCheck(state, value), MIN_CHECK);
      const next = interval < Math.abs(end - t) ? t + this.sense * interval : end;
      state = stateAt(next);
      const nextValue = this.g(state);
      if (nextValue >= 0 !== this.isPositive && !(Math.abs(next - this.lastCrossing) < SAME_DATE)) {
        const g = (time: number): number => this.g(stateAt(time));
        return findSignChange(g, t, value, next, nextValue, ForceModel.DATATION_ACCURACY);
      }
      [t, value] = [next, nextValue];
    }
    return undefined;
  }

  /** Passes the sign change at `t`. Says whether `g` increases there as time runs forward, or undefined if no event. */
  cross(t: number): boolean | undefined {
    const { isRepeating } = this;
    this.isPositive = !this.isPositive;
    this.isRepeating = false;
    this.lastCrossing = t;
    const increasing = this.isPositive === this.sense > 0;
    return !isRepeating && isWanted(this.detector, increasing) ? increasing : undefined;
  }

  /** Whether a jump between these states moves `g`. */
  isMoved(before: SpacecraftState, after: SpacecraftState): boolean {
    return this.g(before) !== this.g(after);
  }

  /** Whether the next crossing is at `state`, as far as the integration can tell. */
  isDue(state: SpacecraftState): boolean {
    return this.g(state.shiftedBy(this.sense * SAME_DATE)) >= 0 !== this.isPositive;
  }

  /** Takes the sign anew after a jump, which may move `g` across zero with no event. `isOwn` if it was this one's. */
  settle(state: SpacecraftState, isOwn: boolean): void {
    const [near, far] = [1, 2].map((count) => this.g(state.shiftedBy(count * this.sense * MIN_CHECK)));
    if (near >= 0 === this.isPositive) return;
    this.isPositive = near >= 0;
    this.isRepeating = isOwn && Math.abs(far) < Math.abs(near);
  }

  private g(state: SpacecraftState): number {
    const { detector } = this;
    const value = detector.g(triggeringState(detector, state, this.sense > 0));
    if (!Number.isFinite(value)) throw invalidArgument(`g of ${detector.constructor.name}`, "a finite number", value);
    return value;
  }
}
