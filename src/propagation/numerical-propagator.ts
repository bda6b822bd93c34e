import { checkBetween, checkFlag, checkInstance, checkOptions, invalidArgument } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import { ForceModel } from "../forces/force-model.ts";
import { honouringOverrides } from "../forces/overridden-force.ts";
import type { PVCoordinates, PVCoordinatesProvider } from "../frames/coordinates.ts";
import type { Frame } from "../frames/frame.ts";
import type { Vector3D } from "../math/vector.ts";
import { EventDetector } from "../orbits/events/event-detector.ts";
import { SpacecraftState } from "../orbits/spacecraft-state.ts";
import { ParameterDriversList } from "../parameters/drivers-list.ts";
import type { ParameterDriver } from "../parameters/parameter-driver.ts";
import { ParameterDriversProvider } from "../parameters/provider.ts";
import { type AbsoluteDate, checkFiniteDate } from "../time/absolute-date.ts";
import { Ephemeris, type StatePartials } from "./ephemeris.ts";
import { Equations } from "./equations.ts";
import { type Branch, Integration, type StepControl } from "./integration.ts";

/** Settings of a {@link NumericalPropagator}. */
export interface PropagatorOptions {
  /** Forces besides the central attraction, which is always there. */
  readonly forces?: readonly ForceModel[];
  /** Observers of events. They do not change the trajectory, but can stop it. */
  readonly detectors?: readonly EventDetector[];
  /** Position error (m) allowed in one step. Default: 10⁻⁶, for under 0.3 mm after a day. */
  readonly tolerance?: number;
  /** Longest step (s). Default: no limit. */
  readonly maxStep?: number;
}

/**
 * Integrates an orbit and its mass with the adaptive Dormand-Prince 8(5,3) method, forward or backward.
 * Every call starts from the initial state, with the drivers' current values, and leaves that state unchanged.
 * The central attraction takes its constant from the gravity field if there is one, and else from the state.
 */
export class NumericalPropagator extends ParameterDriversProvider implements PVCoordinatesProvider {
  private initialState: SpacecraftState;
  private readonly forces: ForceModel[] = [];
  private readonly detectors: EventDetector[] = [];
  private readonly control: StepControl;

  constructor(initialState: SpacecraftState, options: PropagatorOptions = {}) {
    super();
    const {
      forces = [],
      detectors = [],
      tolerance = 1e-6,
      maxStep,
    } = checkOptions(options, ["forces", "detectors", "tolerance", "maxStep"]);
    this.initialState = checkInstance("initialState", initialState, SpacecraftState);
    this.control = {
      tolerance: checkBetween("tolerance (m)", tolerance, 1e-10, 1e4),
      maxStep: maxStep === undefined ? Number.POSITIVE_INFINITY : checkBetween("maxStep (s)", maxStep, 1e-3, 1e12),
    };
    if (!Array.isArray(forces)) throw invalidArgument("forces", "an array", forces);
    if (!Array.isArray(detectors)) throw invalidArgument("detectors", "an array", detectors);
    for (const force of forces) this.addForceModel(force);
    for (const detector of detectors) this.addEventDetector(detector);
  }

  addForceModel(force: ForceModel): void {
    if (this.forces.includes(checkInstance("a force", force, ForceModel))) {
      throw new GnssKitError(
        "INVALID_ARGUMENT",
        `this ${force.constructor.name} is already one of the propagator's forces`,
      );
    }
    this.forces.push(force);
  }

  addEventDetector(detector: EventDetector): void {
    if (detector instanceof ForceModel)
      throw invalidArgument("a detector", "an EventDetector (add a maneuver as a force)", detector);
    this.detectors.push(checkInstance("a detector", detector, EventDetector));
  }

  getAllForceModels(): ForceModel[] {
    return [...this.forces];
  }

  /** The drivers of all the forces, each once. */
  getParametersDrivers(): readonly ParameterDriver[] {
    return [...new Set(this.forces.flatMap((force) => force.getParametersDrivers()))];
  }

  getInitialState(): SpacecraftState {
    return this.initialState;
  }

  resetInitialState(state: SpacecraftState): void {
    this.initialState = checkInstance("state", state, SpacecraftState);
  }

  /** The state at `date`, or at the event whose handler stopped the propagation. */
  propagate(date: AbsoluteDate): SpacecraftState {
    const ephemeris = this.reach(date, undefined);
    return ephemeris.getState(ephemeris.end);
  }

  /** The same, with derivatives by the initial state and the selected drivers, from the variational equations. */
  propagateWithPartials(date: AbsoluteDate): StatePartials {
    const ephemeris = this.reach(date, this.selectedDrivers());
    return ephemeris.getPartials(ephemeris.end);
  }

  /** The motion from `start` to `end`, on either side of the initial date or on both. A stop event shortens it. */
  getEphemeris(start: AbsoluteDate, end: AbsoluteDate, options: { readonly partials?: boolean } = {}): Ephemeris {
    if (checkFiniteDate("start", start).isAfter(checkFiniteDate("end", end))) {
      throw new GnssKitError("INVALID_ARGUMENT", `start must not be after end, got ${start} and ${end}`);
    }
    const { partials = false } = checkOptions(options, ["partials"]);
    checkFlag("partials", partials);
    const selected = partials ? this.selectedDrivers() : undefined;
    const equations = this.equations(selected);
    const epoch = equations.initial.date;
    const past = start.isBefore(epoch) ? this.integrate(equations, start, true) : undefined;
    const future = end.isBefore(epoch) ? undefined : this.integrate(equations, end, true);
    const first = past?.date ?? start;
    const last = future?.date ?? end;
    if (first.isAfter(last)) {
      const stop = first.equals(start) ? last : first;
      throw new GnssKitError(
        "PROPAGATION_FAILED",
        `an event stopped the propagation at ${stop}, short of ${start} to ${end}`,
      );
    }
    const steps = [...(past?.steps.reverse() ?? []), ...(future?.steps ?? [])];
    return new Ephemeris(equations.initial, steps, first, last, selected?.getParametersDrivers());
  }

  /** Propagates anew on every call: for many dates, use {@link getEphemeris}. */
  getPosition(date: AbsoluteDate, frame: Frame): Vector3D {
    return this.reach(date, undefined).getPosition(date, frame);
  }

  /** Propagates anew on every call: for many dates, use {@link getEphemeris}. */
  getPVCoordinates(date: AbsoluteDate, frame: Frame): PVCoordinates {
    return this.reach(date, undefined).getPVCoordinates(date, frame);
  }

  private selectedDrivers(): ParameterDriversList {
    const selected = new ParameterDriversList();
    this.forces.forEach((force, i) => {
      for (const driver of force.getParametersDrivers()) {
        if (driver.isSelected()) selected.add(driver, `force ${i + 1} (${force.getName() || force.constructor.name})`);
      }
    });
    return selected;
  }

  private equations(selected: ParameterDriversList | undefined): Equations {
    const mu = this.forces.map((force) => force.getCentralMu()).find((value) => value !== undefined);
    const initial = mu === undefined ? this.initialState : new SpacecraftState({ ...this.initialState, mu });
    return new Equations(initial, this.forces.map(honouringOverrides), selected);
  }

  /** An ephemeris of the one date reached. */
  private reach(target: AbsoluteDate, selected: ParameterDriversList | undefined): Ephemeris {
    const equations = this.equations(selected);
    const { steps, date } = this.integrate(equations, checkFiniteDate("date", target), false);
    return new Ephemeris(equations.initial, steps, date, date, selected?.getParametersDrivers());
  }

  private integrate(equations: Equations, target: AbsoluteDate, keepsSteps: boolean): Branch {
    return new Integration(equations, this.detectors, this.control, target).run(keepsSteps);
  }
}
