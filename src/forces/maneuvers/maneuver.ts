import { checkInstance, checkMethod, checkOptions } from "../../errors/checks.ts";
import { FieldVector3D, Vector3D } from "../../math/vector.ts";
import { type AttitudeProvider, fromAxes } from "../../orbits/attitude.ts";
import type { EventDetector } from "../../orbits/events/event-detector.ts";
import { checkState, type FieldSpacecraftState, type SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters } from "../../parameters/provider.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import { FieldForceModel } from "../force-model.ts";
import type { Columns, ForceSum } from "../force-sum.ts";
import { AttitudeRotationModel } from "./attitude-rotation-model.ts";
import type { Control3DVectorCostType, PropulsionOptions } from "./propellant.ts";
import { BasicConstantThrustPropulsionModel, PropulsionModel } from "./propulsion.ts";
import { DateBasedManeuverTriggers, ManeuverTriggers } from "./triggers.ts";

/** A burn of finite length, which uses up mass. Its drivers are the propulsion's, the triggers', then the attitude's. */
export class Maneuver extends FieldForceModel {
  private readonly attitudeOverride: AttitudeProvider | undefined;
  private readonly triggers: ManeuverTriggers;
  private readonly propulsion: PropulsionModel;
  private readonly drivers: readonly ParameterDriver[];
  /** Where the triggers' values, and the attitude's, begin. */
  private readonly triggersStart: number;
  private readonly attitudeStart: number;

  /** With no `attitudeOverride`, the thrust is in the state's attitude. An `AttitudeRotationModel` is estimable. */
  constructor(
    attitudeOverride: AttitudeProvider | null | undefined,
    maneuverTriggers: ManeuverTriggers,
    propulsionModel: PropulsionModel,
  ) {
    super();
    this.attitudeOverride =
      attitudeOverride === null || attitudeOverride === undefined
        ? undefined
        : checkMethod("attitudeOverride", attitudeOverride, "getAxes");
    this.triggers = checkInstance("maneuverTriggers", maneuverTriggers, ManeuverTriggers);
    this.propulsion = checkInstance("propulsionModel", propulsionModel, PropulsionModel);
    this.triggersStart = propulsionModel.getNbParametersDriversValue();
    this.attitudeStart = this.triggersStart + maneuverTriggers.getNbParametersDriversValue();
    this.drivers = [
      ...propulsionModel.getParametersDrivers(),
      ...maneuverTriggers.getParametersDrivers(),
      ...(attitudeOverride instanceof AttitudeRotationModel ? attitudeOverride.getParametersDrivers() : []),
    ];
  }

  /** The propulsion's name, or else the triggers'. */
  override getName(): string {
    return this.propulsion.getName() || this.triggers.getName();
  }

  getAttitudeOverride(): AttitudeProvider | undefined {
    return this.attitudeOverride;
  }

  getPropulsionModel(): PropulsionModel {
    return this.propulsion;
  }

  getManeuverTriggers(): ManeuverTriggers {
    return this.triggers;
  }

  getControl3DVectorCostType(): Control3DVectorCostType {
    return this.propulsion.getControl3DVectorCostType();
  }

  override getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  getPropulsionModelParameters<T>(parameters: readonly T[]): T[] {
    return checkParameters(parameters, this.drivers.length).slice(0, this.triggersStart);
  }

  getManeuverTriggersParameters<T>(parameters: readonly T[]): T[] {
    return checkParameters(parameters, this.drivers.length).slice(this.triggersStart, this.attitudeStart);
  }

  getAttitudeModelParameters<T>(parameters: readonly T[]): T[] {
    return checkParameters(parameters, this.drivers.length).slice(this.attitudeStart);
  }

  override init<T>(initialState: FieldSpacecraftState<T>, _target: FieldAbsoluteDate<T>): void {
    this.triggers.init(checkState("initialState", initialState).toSpacecraftState());
  }

  override getEventDetectors(): EventDetector[] {
    return [...this.triggers.getEventDetectors(), ...this.propulsion.getEventDetectors()];
  }

  acceleration<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): FieldVector3D<T> {
    const { field: f, date, frame, mass } = checkState("state", state);
    if (!this.isFiring(state, parameters)) return FieldVector3D.constant(f, Vector3D.ZERO);
    const attitude = this.attitudeOverride ?? state.attitude;
    const axes =
      this.attitudeOverride instanceof AttitudeRotationModel
        ? this.attitudeOverride.getAxes(state, date, frame, this.getAttitudeModelParameters(parameters))
        : attitude.getAxes(state, date, frame);
    const thrust = this.propulsion.getThrustVector(state, this.getPropulsionModelParameters(parameters));
    return fromAxes(axes, thrust.scalarMultiply(f.div(f.constant(1), mass)));
  }

  override massRate<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): T {
    if (!this.isFiring(checkState("state", state), parameters)) return state.field.constant(0);
    return this.propulsion.getFlowRate(state, this.getPropulsionModelParameters(parameters));
  }

  /** @internal */
  override getMaxStep(state: SpacecraftState): number {
    const attitude = this.attitudeOverride ?? state.attitude;
    if (attitude.getMaxStep === undefined || !this.isFiring(state, this.getParameters()))
      return Number.POSITIVE_INFINITY;
    return attitude.getMaxStep(state, state.date, state.frame);
  }

  /** @internal */
  override getSwitchDrivers(): readonly ParameterDriver[] {
    return this.triggers.getParametersDrivers();
  }

  /** @internal */
  override accumulate(state: SpacecraftState, parameters: readonly number[], sum: ForceSum, columns: Columns): void {
    if (this.isFiring(state, parameters)) super.accumulate(state, parameters, sum, columns);
  }

  private isFiring<T>({ field, date }: FieldSpacecraftState<T>, parameters: readonly T[]): boolean {
    const values = this.getManeuverTriggersParameters(parameters).map((value) => field.value(value));
    return this.triggers.isFiring(date.toAbsoluteDate(), values);
  }
}

/** Settings of a {@link ConstantThrustManeuver} or an `ImpulseManeuver`. */
export interface ManeuverOptions extends PropulsionOptions {
  /** The attitude that the thrust is given in. Default: the state's. */
  readonly attitudeOverride?: AttitudeProvider;
}

export const MANEUVER_OPTIONS: readonly (keyof ManeuverOptions)[] = ["name", "costType", "attitudeOverride"];

/** Constant thrust between two dates. Its drivers are `thrust`, `flow rate`, `start`, `stop`, `median` and `duration`. */
export class ConstantThrustManeuver extends Maneuver {
  /** `date` is the start, or the end if `duration` (s) is negative. `thrust` is in N, and `isp` in seconds. */
  constructor(
    date: AbsoluteDate,
    duration: number,
    thrust: number,
    isp: number,
    direction: Vector3D,
    options: ManeuverOptions = {},
  ) {
    const { attitudeOverride, ...engine } = checkOptions(options, MANEUVER_OPTIONS);
    super(
      attitudeOverride,
      new DateBasedManeuverTriggers(date, duration, options.name),
      new BasicConstantThrustPropulsionModel(thrust, isp, direction, engine),
    );
  }

  override getManeuverTriggers(): DateBasedManeuverTriggers {
    return super.getManeuverTriggers() as DateBasedManeuverTriggers;
  }

  getThrustDriver(): ParameterDriver {
    return this.getParametersDrivers()[0];
  }

  getFlowRateDriver(): ParameterDriver {
    return this.getParametersDrivers()[1];
  }
}
