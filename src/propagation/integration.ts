import { checkPositive } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import type { ForceModel } from "../forces/force-model.ts";
import { STATE_SIZE } from "../forces/force-sum.ts";
import { type DenseStep, DormandPrince853 } from "../math/dormand-prince.ts";
import { type EventDetector, isWanted, SAME_DATE } from "../orbits/events/event-detector.ts";
import { type SpacecraftState, stateFromComponents } from "../orbits/spacecraft-state.ts";
import { AbsoluteDate } from "../time/absolute-date.ts";
import { compareSplit } from "../time/time-offset.ts";
import type { Equations } from "./equations.ts";
import { crossEvent, eventDelays } from "./event-crossing.ts";
import { EventWatch } from "./event-watch.ts";

/** The error allowed in one step (m), and the longest step (s). */
export interface StepControl {
  readonly tolerance: number;
  readonly maxStep: number;
}

/** The accepted steps in the order they were taken, and the date reached. */
export interface Branch {
  readonly steps: DenseStep[];
  readonly date: AbsoluteDate;
}

/** An event whose time is known: from its date, or from a search on a trial step. */
interface Appointment {
  readonly t: number;
  readonly date: AbsoluteDate;
  readonly detector: EventDetector;
  readonly owner: ForceModel | undefined;
  readonly watch?: EventWatch;
}

const FEMTOSECOND = 1e-15;
/** Steps (s) shorter than this mean that the equations cannot be integrated. */
const MIN_STEP = 1e-7;
/** Events of the state closer than this (s) are taken as one instant. */
const SIMULTANEOUS = 1e-7;

/**
 * One run of the integrator from the initial state, forward or backward. Times are seconds from the initial date.
 *
 * Steps end at the events of force models, and never at the target, which is read from the dense output: so the
 * trajectory does not depend on the dates asked for. The state at a date includes the events up to and at that date.
 */
export class Integration {
  private readonly equations: Equations;
  private readonly control: StepControl;
  private readonly sense: 1 | -1;
  private readonly target: AbsoluteDate;
  private readonly stepper: DormandPrince853;
  private readonly watches: EventWatch[] = [];
  /** Events of force models, and of observers, that are still ahead; the next is last. */
  private readonly breaks: Appointment[] = [];
  private readonly observations: Appointment[] = [];
  /** Forces see only dates within these, so that a switch at either end never leaks into the piece between. */
  private earliest: AbsoluteDate = AbsoluteDate.PAST_INFINITY;
  private latest: AbsoluteDate = AbsoluteDate.FUTURE_INFINITY;
  private stepSize: number;
  private readonly scratch: number[] = new Array<number>(STATE_SIZE).fill(0.5);

  constructor(equations: Equations, observers: readonly EventDetector[], control: StepControl, target: AbsoluteDate) {
    const { initial, forces } = equations;
    const sense = target.isBefore(initial.date) ? -1 : 1;
    const radius = checkPositive("the distance from the Earth's centre", initial.position.getNorm());
    const meanMotion = Math.sqrt(initial.mu / radius ** 3);
    const { tolerance } = control;
    const speed = tolerance * meanMotion;
    const tolerances = [tolerance, tolerance, tolerance, speed, speed, speed, (initial.mass * tolerance) / radius];
    this.equations = equations;
    this.control = control;
    this.sense = sense;
    this.target = target;
    this.stepSize = (0.5 * (tolerance / radius) ** 0.125) / meanMotion;
    this.stepper = new DormandPrince853(
      equations.size,
      (t, y, rates) => equations.writeRates(this.forceDate(t), y, rates),
      tolerances,
    );
    equations.writeInitial(this.stepper.y);
    for (const force of forces) force.init(initial, target);
    for (const force of forces) for (const detector of force.getEventDetectors()) this.register(detector, force);
    for (const detector of observers) this.register(detector, undefined);
    for (const list of [this.breaks, this.observations]) {
      // Events of one date are met in the order given, and undone in the opposite order.
      if (sense > 0) list.reverse();
      list.sort((a, b) => sense * b.date.compareTo(a.date));
    }
    if (sense < 0) this.watches.reverse();
    this.enterPiece(initial.date);
  }

  /** Integrates until the target is covered or a handler stops. Only the last step is kept, unless `keepsSteps`. */
  run(keepsSteps: boolean): Branch {
    const { stepper, sense } = this;
    const steps: DenseStep[] = [];
    let date = this.target;
    let end = date.durationFrom(this.equations.initial.date);
    let found: Appointment[] = [];
    stepper.restart();
    while (sense * stepper.t <= sense * end) {
      const due = found.length > 0 ? found : this.breaks.slice(-1);
      const limit = due[0]?.t ?? sense * Number.POSITIVE_INFINITY;
      if (sense < 0 && stepper.t === end && steps.length > 0) break;
      if (stepper.t === limit) {
        if (this.cross(due)) [end, date] = [stepper.t, due[0].date];
        found = [];
        continue;
      }
      const isAtEnd = stepper.t === end;
      const stepEnd = isAtEnd ? end : this.findStep(limit, end);
      // A stop going backward is read from the step before it, where the event is not yet undone.
      const mayBeLast = sense * stepEnd >= sense * end || (sense < 0 && stepEnd === limit);
      if (keepsSteps || mayBeLast || this.watches.length + this.observations.length > 0) {
        const step = isAtEnd ? stepper.tangent() : stepper.interpolant();
        if (found.length === 0 && !isAtEnd) {
          found = this.searchForces(step);
          if (found.length > 0) continue;
        }
        if (!keepsSteps) steps.length = 0;
        steps.push(step);
        const stop = this.observe(step, end);
        if (stop !== undefined || isAtEnd) return { steps, date: stop ?? date };
      }
      stepper.accept();
    }
    return { steps, date };
  }

  private register(detector: EventDetector, owner: ForceModel | undefined): void {
    const { initial } = this.equations;
    const date = detector.getEventDate();
    if (date === undefined) {
      this.watches.push(new EventWatch(detector, owner, this.sense, initial));
    } else if (date.isAfter(initial.date) === this.sense > 0) {
      (owner === undefined ? this.observations : this.breaks).push({
        t: date.durationFrom(initial.date),
        date,
        detector,
        owner,
      });
    }
  }

  /** Sets the dates that forces may see, from `date` to the next break. */
  private enterPiece(date: AbsoluteDate): void {
    const next = this.breaks.at(-1)?.date;
    if (this.sense > 0) {
      this.earliest = date;
      this.latest = (next ?? AbsoluteDate.FUTURE_INFINITY).shiftedBy(-FEMTOSECOND);
    } else {
      this.earliest = next ?? AbsoluteDate.PAST_INFINITY;
      this.latest = date.shiftedBy(-FEMTOSECOND);
    }
  }

  private forceDate(t: number): AbsoluteDate {
    const date = this.equations.initial.date.shiftedBy(t);
    if (compareSplit(date, this.latest) > 0) return this.latest;
    return compareSplit(date, this.earliest) < 0 ? this.earliest : date;
  }

  /** Attempts steps towards `limit` until one is accurate enough, and gives its end. */
  private findStep(limit: number, target: number): number {
    const { stepper, sense } = this;
    const maxStep = this.longestStep();
    for (let growth = 5; ; growth = 1) {
      const remaining = Math.abs(limit - stepper.t);
      const size = Math.min(this.stepSize, maxStep, remaining);
      const end = size === remaining ? limit : stepper.t + sense * size;
      let error = Number.NaN;
      let cause: GnssKitError | undefined;
      try {
        error = stepper.attempt(end);
      } catch (thrown) {
        if (!(thrown instanceof GnssKitError)) throw thrown;
        // Data may end, or the motion become impossible, just past the target. Only then does a step end at it.
        if (sense * end > sense * target) return this.findStep(target, target);
        cause = thrown;
      }
      const factor = Math.min(growth, Math.max(0.2, 0.85 * error ** -0.125)) || 0.2;
      // A step cut short by the limit says little about the size that the next can have.
      if (!(error <= 1) || size !== remaining) this.stepSize = factor * size;
      if (error <= 1) return end;
      if (!(this.stepSize >= MIN_STEP * Math.max(1, 1e-6 * Math.abs(stepper.t)))) throw this.failure(cause);
    }
  }

  private longestStep(): number {
    const { equations, stepper } = this;
    let longest = this.control.maxStep;
    for (const force of equations.forces) {
      if (force.getMaxStep === undefined) continue;
      const state = stateFromComponents(equations.initial, this.forceDate(stepper.t), stepper.y);
      longest = Math.min(longest, force.getMaxStep(state));
    }
    return longest;
  }

  private failure(cause: GnssKitError | undefined): GnssKitError {
    if (cause !== undefined && cause.code !== "INVALID_ARGUMENT") return cause;
    const { t, y } = this.stepper;
    const date = this.equations.initial.date.shiftedBy(t).toString("UTC", 3);
    const where = `${Math.hypot(y[0], y[1], y[2]).toFixed(0)} m from the centre with a mass of ${y[6].toPrecision(6)} kg`;
    const reason = cause?.message ?? "no step is short enough for the tolerance";
    return new GnssKitError("PROPAGATION_FAILED", `propagation failed at ${date}, ${where}: ${reason}`, { cause });
  }

  private stateOn(step: DenseStep): (t: number) => SpacecraftState {
    const { initial } = this.equations;
    return (t: number): SpacecraftState => {
      step.evaluate(t, this.scratch, 0, STATE_SIZE);
      return stateFromComponents(initial, initial.date.shiftedBy(t), this.scratch);
    };
  }

  private appointment(watch: EventWatch, t: number): Appointment {
    return { t, date: this.equations.initial.date.shiftedBy(t), detector: watch.detector, owner: watch.owner, watch };
  }

  /** The first events of force models within a trial step, which must then be redone to end there. */
  private searchForces(step: DenseStep): Appointment[] {
    const found: Appointment[] = [];
    for (const watch of this.watches) {
      const t = watch.owner && watch.findNext(this.stateOn(step), step.start, step.end);
      if (t !== undefined) found.push(this.appointment(watch, t));
    }
    found.sort((a, b) => this.sense * (a.t - b.t));
    return found.filter(({ t }) => Math.abs(t - found[0].t) <= SIMULTANEOUS);
  }

  /** Calls the observers' handlers over an accepted step, in order, up to `end`. Gives the date of a stop. */
  private observe(step: DenseStep, end: number): AbsoluteDate | undefined {
    const { sense, observations } = this;
    const stateAt = this.stateOn(step);
    const last = sense * step.end < sense * end ? step.end : end;
    const due: Appointment[] = [];
    const search = (watch: EventWatch, from: number): void => {
      const t = sense * from < sense * last ? watch.findNext(stateAt, from, last) : undefined;
      if (t !== undefined) due.push(this.appointment(watch, t));
    };
    for (const watch of this.watches) if (watch.owner === undefined) search(watch, step.start);
    // A dated event lies on the later side of its date: forward, one at the step's end waits for the next step.
    const isDue = (t: number): boolean => (sense > 0 ? t <= end && t < step.end : t > end && t >= step.end);
    while (observations.length > 0 && isDue(observations[observations.length - 1].t))
      due.push(observations.pop() as Appointment);
    while (due.length > 0) {
      const event = due.sort((a, b) => sense * (a.t - b.t)).shift() as Appointment;
      const { t, date, watch } = event;
      stateAt(t);
      if (this.tell(event, stateFromComponents(this.equations.initial, date, this.scratch))) return date;
      if (watch !== undefined) search(watch, t);
    }
    return undefined;
  }

  /** Passes an observer's event, and says whether it stops the run. */
  private tell(event: Appointment, state: SpacecraftState): boolean {
    const increasing = pass(event);
    if (increasing === undefined) return false;
    return event.detector.eventOccurred(state, increasing, this.sense > 0) === "stop" && this.canStopAt(event.t);
  }

  /** A run backward meets the events at its initial date: to stop there again, it could never be resumed. */
  private canStopAt(t: number): boolean {
    return this.sense > 0 || t < -SAME_DATE;
  }

  /** Crosses events of force models at the current time, and says whether one of them stops the run. */
  private cross(events: readonly Appointment[]): boolean {
    const { equations, stepper } = this;
    const forward = this.sense > 0;
    const current = (): SpacecraftState => stateFromComponents(equations.initial, events[0].date, stepper.y);
    const delays = this.delaysBeforeJumps(events, current());
    const due = [...events];
    const jumpers = new Set<EventWatch | undefined>();
    const moved = new Set<EventWatch>();
    let stops = false;
    for (const [i, event] of due.entries()) {
      const { date, detector, owner, watch } = event;
      const state = current();
      if (owner === undefined) {
        stops = this.tell(event, state) || stops;
        continue;
      }
      const increasing = pass(event);
      const inPiece = this.forceDate(stepper.t);
      const sides = watch === undefined ? [date.shiftedBy(-FEMTOSECOND), date] : [inPiece, inPiece];
      const [behind, ahead] = forward ? sides : sides.reverse();
      if (watch === undefined) {
        this.breaks.pop();
        this.enterPiece(date);
      }
      if (increasing === undefined) continue;
      const crossing = { detector, owner, state, increasing, forward, behind, ahead, delays: delays[i] };
      stops = (crossEvent(equations, stepper.y, crossing) === "stop" && this.canStopAt(stepper.t)) || stops;
      if (detector.jump === undefined) continue;
      jumpers.add(watch);
      for (const other of this.watches) {
        if (moved.has(other) || !other.isMoved(state, current())) continue;
        moved.add(other);
        // An event at the instant of the jump would be lost in it.
        if (!due.some((known) => known.watch === other) && other.isDue(state))
          due.push(this.appointment(other, stepper.t));
      }
    }
    for (const watch of moved) watch.settle(current(), jumpers.has(watch));
    stepper.restart();
    return stops;
  }

  /** Events found together were all triggered by the state before the first jump. */
  private delaysBeforeJumps(events: readonly Appointment[], state: SpacecraftState): number[][] {
    if (events.length === 1 || events.every(({ detector }) => detector.jump === undefined)) return [];
    const { equations, stepper } = this;
    const date = this.forceDate(stepper.t);
    const rates = equations.stateRates(date, stepper.y, events[0].owner as ForceModel, date);
    return events.map(({ detector, owner }) =>
      eventDelays(
        equations,
        stepper.y,
        { detector, owner: owner as ForceModel, state, forward: this.sense > 0 },
        rates,
      ),
    );
  }
}

/** Whether `g` increases at an appointment as time runs forward, or undefined if its detector takes it as no event. */
function pass({ t, detector, watch }: Appointment): boolean | undefined {
  return watch === undefined ? isWanted(detector, true) || undefined : watch.cross(t);
}
