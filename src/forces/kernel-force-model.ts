import { isReal, linearized } from "../math/field.ts";
import { FieldVector3D, Vector3D } from "../math/vector.ts";
import { checkState, type FieldSpacecraftState, SpacecraftState } from "../orbits/spacecraft-state.ts";
import { FieldForceModel } from "./force-model.ts";
import { ForceSum, RATE_SIZE } from "./force-sum.ts";

/** Half the span, in seconds, of the difference that gives the rate by date. */
const DATE_STEP = 0.1;

/**
 * A force with no drivers, computed in plain numbers with analytic partials by position and velocity.
 * Its `Field` form is built from those, and so is exact to the first order.
 */
export abstract class KernelForceModel extends FieldForceModel {
  acceleration<T>(state: FieldSpacecraftState<T>, _parameters: readonly T[] = []): FieldVector3D<T> {
    const f = checkState("state", state).field;
    const plain = state.toSpacecraftState();
    const sum = new ForceSum(0);
    this.addTo(sum, plain, !isReal(f));
    if (isReal(f)) return new Vector3D(sum.value[0], sum.value[1], sum.value[2]) as unknown as FieldVector3D<T>;
    const inputs = [...state.position.toArray(), ...state.velocity.toArray()];
    const [x, y, z] = [0, 1, 2].map((row) => {
      const slopes = inputs.map((_, column) => sum.partials[RATE_SIZE * column + row]);
      return linearized(f, sum.value[row], inputs, slopes);
    });
    const acceleration = new FieldVector3D(f, x, y, z);
    if (state.date.variation === undefined) return acceleration;
    const at = (dt: number): Vector3D =>
      this.acceleration(new SpacecraftState({ ...plain, date: plain.date.shiftedBy(dt) }));
    const rate = at(DATE_STEP)
      .subtract(at(-DATE_STEP))
      .scalarMultiply(0.5 / DATE_STEP);
    return acceleration.addScaled(state.date.variation, FieldVector3D.constant(f, rate));
  }

  /** @internal */
  override accumulate(state: SpacecraftState, _parameters: readonly number[], sum: ForceSum, columns: unknown): void {
    this.addTo(sum, state, columns !== undefined);
  }

  /** @internal */
  protected abstract addTo(sum: ForceSum, state: SpacecraftState, withPartials: boolean): void;
}
