import { checkMethod } from "../../errors/checks.ts";
import { checkVector, FieldVector3D, type Vector3D } from "../../math/vector.ts";
import { type AttitudeProvider, fromAxes } from "../../orbits/attitude.ts";
import type { FieldSpacecraftState, SpacecraftState } from "../../orbits/spacecraft-state.ts";

/** A direction that is inertial (`true`), in the state's attitude (`false`), or in another attitude. */
export class Direction {
  private readonly unit: Vector3D;
  private readonly axes: boolean | AttitudeProvider;

  constructor(direction: Vector3D, axes: boolean | AttitudeProvider) {
    this.unit = checkVector("direction", direction).normalize();
    this.axes = typeof axes === "boolean" ? axes : checkMethod("the attitude override", axes, "getAxes");
  }

  get isInertial(): boolean {
    return this.axes === true;
  }

  /** The longest step (s) that the attitude's turns allow. */
  getMaxStep(state: SpacecraftState): number {
    const attitude = this.axes === true ? undefined : this.axes || state.attitude;
    return attitude?.getMaxStep?.(state, state.date, state.frame) ?? Number.POSITIVE_INFINITY;
  }

  /** The vector of length `amplitude`, in the frame of the state. */
  scaled<T>(state: FieldSpacecraftState<T>, amplitude: T): FieldVector3D<T> {
    const { axes } = this;
    const unit = FieldVector3D.constant(state.field, this.unit);
    if (axes === true) return unit.scalarMultiply(amplitude);
    const attitude = axes === false ? state.attitude : axes;
    return fromAxes(attitude.getAxes(state, state.date, state.frame), unit).scalarMultiply(amplitude);
  }
}
