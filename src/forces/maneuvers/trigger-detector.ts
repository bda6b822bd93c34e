import { checkInstance } from "../../errors/checks.ts";
import { EventDetector, FieldEventDetector } from "../../orbits/events/event-detector.ts";
import type { FieldSpacecraftState, SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";

/** A user's detector in the service of a maneuver. It counts increasing crossings, unless the detector says otherwise. */
export class TriggerDetector extends FieldEventDetector {
  protected readonly source: EventDetector;
  private readonly onEvent: ((forward: boolean) => void) | undefined;

  constructor(source: EventDetector, onEvent?: (forward: boolean) => void) {
    super({ direction: checkInstance("a trigger", source, EventDetector).direction ?? "increasing" });
    this.source = source;
    this.onEvent = onEvent;
  }

  g<T>(state: FieldSpacecraftState<T>): T {
    return (this.source as FieldEventDetector).g(state);
  }

  /** Whether `state` lies on the later side of the event. */
  hasPassed(state: SpacecraftState): boolean {
    const g = this.source.g(state);
    return this.direction === "decreasing" ? g <= 0 : g >= 0;
  }

  override getMaxCheck(state: SpacecraftState, g: number): number {
    return this.source.getMaxCheck(state, g);
  }

  override getEventDate(): AbsoluteDate | undefined {
    return this.source.getEventDate();
  }

  override eventOccurred(state: SpacecraftState, increasing: boolean, forward: boolean): "stop" | "continue" {
    this.onEvent?.(forward);
    return this.source.eventOccurred(state, increasing, forward);
  }
}
