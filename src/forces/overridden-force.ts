import { checkFinite } from "../errors/checks.ts";
import { checkPlainVector, Vector3D } from "../math/vector.ts";
import type { EventDetector } from "../orbits/events/event-detector.ts";
import type { SpacecraftState } from "../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../parameters/parameter-driver.ts";
import type { AbsoluteDate } from "../time/absolute-date.ts";
import { FieldForceModel, ForceModel } from "./force-model.ts";

function overridesContribution({ addContribution }: ForceModel): boolean {
  return [ForceModel, FieldForceModel].every(({ prototype }) => addContribution !== prototype.addContribution);
}

/** Whether `acceleration` or `massRate` is replaced below the class that first gave an acceleration. */
function overridesFormula(force: ForceModel): boolean {
  let isReplaced = false;
  for (let level: object | null = force; level !== null; level = Object.getPrototypeOf(level)) {
    const hasAcceleration = Object.hasOwn(level, "acceleration");
    if (hasAcceleration && isReplaced) return true;
    isReplaced ||= hasAcceleration || Object.hasOwn(level, "massRate");
  }
  return false;
}

/** A force reached through its public methods alone, in plain numbers, and so differentiated by differences. */
class OverriddenForce extends ForceModel {
  private readonly force: ForceModel;
  private readonly usesContribution: boolean;

  constructor(force: ForceModel) {
    super();
    this.force = force;
    this.usesContribution = overridesContribution(force);
  }

  acceleration(state: SpacecraftState, parameters: readonly number[]): Vector3D {
    return this.usesContribution ? this.contribution(state, parameters)[0] : this.force.acceleration(state, parameters);
  }

  override massRate(state: SpacecraftState, parameters: readonly number[]): number {
    return this.usesContribution ? this.contribution(state, parameters)[1] : this.force.massRate(state, parameters);
  }

  override getName(): string {
    return this.force.getName();
  }

  override getParametersDrivers(): readonly ParameterDriver[] {
    return this.force.getParametersDrivers();
  }

  override init(initialState: SpacecraftState, target: AbsoluteDate): void {
    this.force.init(initialState, target);
  }

  override getEventDetectors(): EventDetector[] {
    return this.force.getEventDetectors();
  }

  override getMaxStep(state: SpacecraftState): number {
    return this.force.getMaxStep?.(state) ?? Number.POSITIVE_INFINITY;
  }

  override getSwitchDrivers(): readonly ParameterDriver[] {
    return this.force.getSwitchDrivers();
  }

  /** `addContribution` reads the drivers themselves, so they hold `parameters` for the time of the call. */
  private contribution(state: SpacecraftState, parameters: readonly number[]): [Vector3D, number] {
    const drivers = this.getParametersDrivers();
    const held = this.getParameters();
    const changed = [...held.keys()].filter((i) => held[i] !== parameters[i]);
    const total: [Vector3D, number] = [Vector3D.ZERO, 0];
    try {
      for (const i of changed) drivers[i].setValue(parameters[i]);
      this.force.addContribution(state, {
        addNonKeplerianAcceleration: (vector: Vector3D): void => {
          total[0] = total[0].add(checkPlainVector("an acceleration", vector));
        },
        addMassDerivative: (rate: number): void => {
          total[1] += checkFinite("a mass rate", rate);
        },
      });
    } finally {
      for (const i of changed) drivers[i].setValue(held[i]);
    }
    return total;
  }
}

/** What a propagator integrates for `force`: itself, unless its fast paths would pass by a subclass's override. */
export function honouringOverrides(force: ForceModel): ForceModel {
  const isOverridden = overridesContribution(force) || (force instanceof FieldForceModel && overridesFormula(force));
  return isOverridden ? new OverriddenForce(force) : force;
}
