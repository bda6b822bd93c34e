import { checkChoice, checkFunction, checkOptions, checkPositive } from "../../errors/checks.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { FieldSpacecraftState, SpacecraftState } from "../spacecraft-state.ts";

/** How `g` crosses zero as time runs forward, whichever way the propagation runs. */
export type EventDirection = "increasing" | "decreasing" | "both";

/** Called at each event. Returning `"stop"` ends the propagation there. */
// biome-ignore lint/suspicious/noConfusingVoidType: a handler that only records needs no return statement
export type EventHandler = (state: SpacecraftState, increasing: boolean) => "stop" | "continue" | void;

/** Settings common to all detectors. */
export interface EventOptions {
  readonly handler?: EventHandler;
  /** Which crossings count. Default: both, except as a maneuver's trigger, where it is increasing. */
  readonly direction?: EventDirection;
  /** Longest time (s) between two looks at `g`: a pair of crossings closer than this may be missed. Default: 60. */
  readonly maxCheck?: number;
}

export const EVENT_OPTIONS: readonly (keyof EventOptions)[] = ["handler", "direction", "maxCheck"];

/** s: an event of the state this near a date is at that date. It is far above the noise of the integration. */
export const SAME_DATE = 1e-5;

/** Whether a detector takes a crossing in this direction as an event. */
export function isWanted({ direction }: EventDetector, increasing: boolean): boolean {
  return direction !== (increasing ? "decreasing" : "increasing");
}

/** Finds the dates at which a function of the state changes sign. Subclasses give {@link g}. */
export abstract class EventDetector {
  readonly direction: EventDirection | undefined;
  private readonly handler: EventHandler | undefined;
  private readonly maxCheck: number;

  constructor(options: EventOptions = {}) {
    const { handler, direction, maxCheck = 60 } = checkOptions(options, EVENT_OPTIONS);
    if (handler !== undefined) checkFunction("handler", handler);
    this.handler = handler;
    this.direction =
      direction === undefined
        ? undefined
        : checkChoice<EventDirection>("direction", direction, ["increasing", "decreasing", "both"]);
    this.maxCheck = checkPositive("maxCheck", maxCheck);
  }

  /** The switching function: continuous, and zero at the event. */
  abstract g(state: SpacecraftState): number;

  /** Seconds until the next look, given the value of `g` at `state`. */
  getMaxCheck(_state: SpacecraftState, _g: number): number {
    return this.maxCheck;
  }

  /** The event's date if it is known beforehand, so that no search is needed. */
  getEventDate(): AbsoluteDate | undefined {
    return undefined;
  }

  /** Called by the propagator at each event; `forward` is the direction of the propagation. */
  eventOccurred(state: SpacecraftState, increasing: boolean, _forward: boolean): "stop" | "continue" {
    const answer = this.handler?.(state, increasing);
    return typeof answer === "string" ? checkChoice("a handler's answer", answer, ["stop", "continue"]) : "continue";
  }

  /** @internal The drivers that move {@link getEventDate}, each with the seconds it moves per unit. */
  getDateSlopes(): readonly (readonly [ParameterDriver, number])[] {
    return [];
  }

  /** @internal The state on the far side of the event, for one that changes it. */
  jump?<T>(
    state: FieldSpacecraftState<T>,
    parameter: (driver: ParameterDriver) => T,
    forward: boolean,
  ): FieldSpacecraftState<T>;
}

/** A detector whose switching function also takes states over a field. All the built-in ones do. */
export abstract class FieldEventDetector extends EventDetector {
  abstract override g<T>(state: FieldSpacecraftState<T>): T;
}
