import { checkInstance } from "../../errors/checks.ts";
import type { FieldVector3D, Vector3D } from "../../math/vector.ts";
import type { AttitudeProvider } from "../../orbits/attitude.ts";
import { checkState, type FieldSpacecraftState, type SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import { FieldForceModel } from "../force-model.ts";
import { AccelerationModel } from "./acceleration-model.ts";
import { Direction } from "./direction.ts";

/** An empirical acceleration along one direction, whose size a model gives. */
export class ParametricAcceleration extends FieldForceModel {
  private readonly direction: Direction;
  private readonly model: AccelerationModel;

  /** `direction` is in the state's frame if `axes` is true, in the spacecraft's if false, or under the attitude given. */
  constructor(direction: Vector3D, axes: boolean | AttitudeProvider, accelerationModel: AccelerationModel) {
    super();
    this.direction = new Direction(direction, axes);
    this.model = checkInstance("accelerationModel", accelerationModel, AccelerationModel);
  }

  override getParametersDrivers(): readonly ParameterDriver[] {
    return this.model.getParametersDrivers();
  }

  override dependsOnPositionOnly(): boolean {
    return this.direction.isInertial;
  }

  override init<T>(initialState: FieldSpacecraftState<T>, _target: FieldAbsoluteDate<T>): void {
    this.model.init(checkState("initialState", initialState).date.toAbsoluteDate());
  }

  /** @internal */
  override getMaxStep(state: SpacecraftState): number {
    return this.direction.getMaxStep(state);
  }

  acceleration<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): FieldVector3D<T> {
    return this.direction.scaled(checkState("state", state), this.model.signedAmplitude(state, parameters));
  }
}
