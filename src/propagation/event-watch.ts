import { invalidArgument } from "../errors/checks.ts";
import { ForceModel } from "../forces/force-model.ts";
import { findSignChange } from "../math/root.ts";
import type { EventDetector } from "../orbits/events/event-detector.ts";
import type { SpacecraftState } from "../orbits/spacecraft-state.ts";

/** Shortest time (s) between two looks at a switching function. */
const MIN_CHECK = 1e-3;

/** Follows the sign of one detector's `g` along a propagation. Times are seconds from the initial date. */
export class EventWatch {
  readonly detector: EventDetector;
  /** The force model that the detector belongs to; undefined if it only observes. */
  readonly owner: ForceModel | undefined;
  private readonly sense: 1 | -1;
  private isPositive = false;

  constructor(detector: EventDetector, owner: ForceModel | undefined, sense: 1 | -1) {
    this.detector = detector;
    this.owner = owner;
    this.sense = sense;
  }

  /** Takes the sign from `state`, or from just after it when `g` is exactly zero there. */
  reset(state: SpacecraftState): void {
    this.isPositive = (this.g(state) || this.g(state.shiftedBy(MIN_CHECK))) >= 0;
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
      if (nextValue >= 0 !== this.isPositive) {
        const g = (time: number): number => this.g(stateAt(time));
        return findSignChange(g, t, value, next, nextValue, ForceModel.DATATION_ACCURACY);
      }
      [t, value] = [next, nextValue];
    }
    return undefined;
  }

  /** Passes the sign change, and says whether `g` increases there as time runs forward. */
  cross(): boolean {
    this.isPositive = !this.isPositive;
    return this.isPositive === this.sense > 0;
  }

  private g(state: SpacecraftState): number {
    const value = this.detector.g(state);
    if (!Number.isFinite(value))
      throw invalidArgument(`g of ${this.detector.constructor.name}`, "a finite number", value);
    return value;
  }
}

/** Whether a detector takes a crossing in this direction as an event. */
export function isWanted({ direction }: EventDetector, increasing: boolean): boolean {
  return direction !== (increasing ? "decreasing" : "increasing");
}
