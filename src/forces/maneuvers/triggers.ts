import { checkFinite, invalidArgument } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { DateDetector } from "../../orbits/events/detectors.ts";
import { type EventDetector, SAME_DATE } from "../../orbits/events/event-detector.ts";
import type { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters, ParameterDriversProvider } from "../../parameters/provider.ts";
import { type AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import { checkManeuverName, driverName } from "./propellant.ts";
import { TriggerDetector } from "./trigger-detector.ts";

/** When a maneuver's engine fires. */
export abstract class ManeuverTriggers extends ParameterDriversProvider {
  private readonly name: string;

  constructor(name?: string) {
    super();
    this.name = checkManeuverName(name);
  }

  abstract isFiring(date: AbsoluteDate, parameters: readonly number[]): boolean;

  /** The events at which {@link isFiring} changes. */
  abstract getEventDetectors(): EventDetector[];

  /** Called before each propagation. */
  init(_initialState: SpacecraftState): void {}

  getName(): string {
    return this.name;
  }
}

type DateSlopes = readonly (readonly [ParameterDriver, number])[];

class MovableDateDetector extends DateDetector {
  private readonly slopes: DateSlopes;

  constructor(date: AbsoluteDate, slopes: DateSlopes) {
    super(date);
    this.slopes = slopes;
  }

  override getDateSlopes(): DateSlopes {
    return this.slopes;
  }
}

/** How start, stop, median and duration each depend on the start and the stop. */
const WEIGHTS: readonly (readonly [number, number])[] = [
  [1, 0],
  [0, 1],
  [0.5, 0.5],
  [-1, 1],
];

/**
 * A burn between two dates. The drivers `start`, `stop` and `median` are shifts (s) from the dates first given, and
 * `duration` is the length (s). They stay consistent, so at most two can be selected. When one changes, the other
 * selected one is held; failing that, start and stop hold each other, as do median and duration.
 * A change goes only as far as the bounds of all four allow.
 */
export class DateBasedManeuverTriggers extends ManeuverTriggers {
  private readonly start: AbsoluteDate;
  private readonly end: AbsoluteDate;
  private readonly drivers: readonly ParameterDriver[];
  private isUpdating = false;

  /** `date` is the start, or the end if `duration` is negative. */
  constructor(date: AbsoluteDate, duration: number, name?: string) {
    super(name);
    if (checkFinite("duration", duration) === 0) throw invalidArgument("duration", "non-zero (see ImpulseManeuver)", 0);
    this.start = checkFiniteDate("date", date).shiftedBy(Math.min(duration, 0));
    this.end = date.shiftedBy(Math.max(duration, 0));
    this.drivers = ["start", "stop", "median", "duration"].map((quantity, i) => {
      const driver = new ParameterDriver(driverName(this.getName(), quantity), i === 3 ? Math.abs(duration) : 0, 1);
      driver.addObserver({ valueChanged: (previous: number): void => this.follow(i, driver.getValue() - previous) });
      return driver;
    });
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  getStartDriver(): ParameterDriver {
    return this.drivers[0];
  }

  getStopDriver(): ParameterDriver {
    return this.drivers[1];
  }

  getMedianDriver(): ParameterDriver {
    return this.drivers[2];
  }

  getDurationDriver(): ParameterDriver {
    return this.drivers[3];
  }

  getStartDate(): AbsoluteDate {
    return this.start.shiftedBy(this.drivers[0].getValue());
  }

  getEndDate(): AbsoluteDate {
    return this.end.shiftedBy(this.drivers[1].getValue());
  }

  /** From the start, up to but not including the stop. */
  isFiring(date: AbsoluteDate, parameters: readonly number[]): boolean {
    checkParameters(parameters, 4);
    return (
      !checkFiniteDate("date", date).isBefore(this.start.shiftedBy(parameters[0])) &&
      date.isBefore(this.end.shiftedBy(parameters[1]))
    );
  }

  getEventDetectors(): EventDetector[] {
    const selected = this.drivers.filter((driver) => driver.isSelected());
    if (selected.length > 2) {
      const names = selected.map((driver) => driver.getName()).join(", ");
      throw new GnssKitError(
        "UNOBSERVABLE",
        `two dates fix a burn, so select at most two of its drivers, got ${names}`,
      );
    }
    return [this.getStartDate(), this.getEndDate()].map(
      (date, end) =>
        new MovableDateDetector(
          date,
          this.drivers.map((driver, i) => [driver, this.movesOfEnds(i)[end]]),
        ),
    );
  }

  /** Seconds that the start and the stop move for one second of driver `changed`. */
  private movesOfEnds(changed: number): [start: number, stop: number] {
    const others = [0, 1, 2, 3].filter((i) => i !== changed && this.drivers[i].isSelected());
    const [a, b] = WEIGHTS[changed];
    const [c, d] = WEIGHTS[others.length === 1 && this.drivers[changed].isSelected() ? others[0] : changed ^ 1];
    return [d / (a * d - b * c), -c / (a * d - b * c)];
  }

  private follow(changed: number, change: number): void {
    if (this.isUpdating) return;
    this.isUpdating = true;
    try {
      const [start, stop] = this.movesOfEnds(changed);
      const slopes = WEIGHTS.map(([a, b], i) => (i === changed ? 0 : a * start + b * stop));
      let allowed = change;
      for (const [i, driver] of this.drivers.entries()) {
        const wanted = driver.getValue() + slopes[i] * allowed;
        const bounded = Math.min(Math.max(wanted, driver.getMinValue()), driver.getMaxValue());
        if (bounded !== wanted) allowed = (bounded - driver.getValue()) / slopes[i];
      }
      for (const [i, driver] of this.drivers.entries()) {
        const shift = i === changed ? allowed - change : slopes[i] * allowed;
        if (shift !== 0) driver.setValue(driver.getValue() + shift);
      }
    } finally {
      this.isUpdating = false;
    }
  }
}

/**
 * A burn from each start event to the next stop event. None starts after a dated stop. A propagation begins inside a
 * burn if the latest of those events was a start, looking back over one two-body revolution.
 */
export class EventBasedManeuverTriggers extends ManeuverTriggers {
  private readonly start: TriggerDetector;
  private readonly stop: TriggerDetector;
  private firing = false;

  constructor(startDetector: EventDetector, stopDetector: EventDetector, name?: string) {
    super(name);
    this.start = new TriggerDetector(startDetector, (state, forward) => {
      const isOver = this.stop.getEventDate()?.isAfter(state.date) === false;
      this.firing = forward ? !isOver : this.firesAt(state, this.start);
    });
    this.stop = new TriggerDetector(stopDetector, (state, forward) => {
      this.firing = !forward && this.firesAt(state, this.stop);
    });
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return [];
  }

  override init(initialState: SpacecraftState): void {
    this.firing = this.firesAt(initialState, undefined);
  }

  /** Whether the engine fires at the point that the propagation has reached. */
  isFiring(): boolean {
    return this.firing;
  }

  getEventDetectors(): EventDetector[] {
    return [this.start, this.stop];
  }

  /** Whether the engine fires at `state`, or just before it if that is the state at the event `next`. */
  private firesAt(state: SpacecraftState, next: TriggerDetector | undefined): boolean {
    const { start, stop } = this;
    const lead = next === undefined ? SAME_DATE : -100 * SAME_DATE;
    const [isStartDated, isStopDated] = [start, stop].map((trigger) => trigger.getEventDate() !== undefined);
    const [hasStarted, hasStopped] = [start, stop].map((trigger) => trigger !== next && trigger.hasPassed(state, lead));
    if (isStartDated && !hasStarted) return false;
    const sinceStop = isStopDated ? undefined : stop.getAge(state, lead);
    const sinceStart = sinceStop === undefined ? undefined : start.getAge(state, lead);
    if (sinceStart !== undefined && sinceStop !== undefined) return sinceStart < sinceStop;
    // Events that do not come round with the orbit leave only the signs of `g` to go by.
    return !hasStopped && (hasStarted || next === stop);
  }
}
