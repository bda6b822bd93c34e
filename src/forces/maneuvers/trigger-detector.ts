import { checkInstance } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { TWO_PI } from "../../math/constants.ts";
import { findSignChange } from "../../math/root.ts";
import { EventDetector, FieldEventDetector, isWanted } from "../../orbits/events/event-detector.ts";
import type { FieldSpacecraftState, SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { DAY } from "../../time/date-components.ts";

type TriggerListener = (state: SpacecraftState, forward: boolean) => void;

/** Seconds in a little over one revolution, and at most two days. */
function lookBackSpan({ position, velocity, mu }: SpacecraftState): number {
  const inverseAxis = Math.max(0, 2 / position.getNorm() - velocity.getNormSq() / mu);
  return Math.min((1.01 * TWO_PI) / Math.sqrt(mu * inverseAxis ** 3), 2 * DAY);
}

/** A user's detector in the service of a maneuver. It counts increasing crossings, unless the detector says otherwise. */
export class TriggerDetector extends FieldEventDetector {
  protected readonly source: EventDetector;
  private readonly onEvent: TriggerListener | undefined;

  constructor(source: EventDetector, onEvent?: TriggerListener) {
    super({ direction: checkInstance("a trigger", source, EventDetector).direction ?? "increasing" });
    this.source = source;
    this.onEvent = onEvent;
  }

  g<T>(state: FieldSpacecraftState<T>): T {
    return (this.source as FieldEventDetector).g(state);
  }

  /** Whether `g`, `lead` seconds after `state`, has the sign that it takes after the event. */
  hasPassed(state: SpacecraftState, lead: number): boolean {
    const date = this.getEventDate();
    if (date !== undefined) return !date.isAfter(state.date);
    const g = this.source.g(state.shiftedBy(lead));
    return this.direction === "decreasing" ? g <= 0 : g >= 0;
  }

  /** Seconds from the latest event to `state`. One with no date is sought over a two-body revolution, up to `lead`. */
  getAge(state: SpacecraftState, lead: number): number | undefined {
    const date = this.getEventDate();
    if (date !== undefined) return date.isAfter(state.date) ? undefined : state.date.durationFrom(date);
    const g = (t: number): number => this.source.g(state.shiftedBy(t));
    try {
      let [t, value] = [lead, g(lead)];
      // A `g` that coasting conserves, such as an orbital element, changes by rounding alone.
      const change = (dt: number): number => Math.abs(g(lead + dt) - value);
      if (!(change(0.01) > 0 && Math.max(change(-1), change(1)) > 30 * change(0.01))) return undefined;
      for (const oldest = -lookBackSpan(state); t > oldest; ) {
        const next = Math.max(oldest, t - Math.max(this.getMaxCheck(state.shiftedBy(t), value), 1));
        const nextValue = g(next);
        if (nextValue >= 0 !== value >= 0 && isWanted(this, value >= 0)) {
          return -findSignChange(g, t, value, next, nextValue, 1e-6);
        }
        [t, value] = [next, nextValue];
      }
    } catch (error) {
      // The detector's data need not reach back before the propagation.
      if (!(error instanceof GnssKitError)) throw error;
    }
    return undefined;
  }

  override getMaxCheck(state: SpacecraftState, g: number): number {
    return this.source.getMaxCheck(state, g);
  }

  override getEventDate(): AbsoluteDate | undefined {
    return this.source.getEventDate();
  }

  override eventOccurred(state: SpacecraftState, increasing: boolean, forward: boolean): "stop" | "continue" {
    this.onEvent?.(state, forward);
    return this.source.eventOccurred(state, increasing, forward);
  }
}
