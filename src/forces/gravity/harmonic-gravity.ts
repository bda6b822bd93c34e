import { checkInstance } from "../../errors/checks.ts";
import { DataContext } from "../../frames/data-context.ts";
import type { Frame } from "../../frames/frame.ts";
import type { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { ForceSum } from "../force-sum.ts";
import { KernelForceModel } from "../kernel-force-model.ts";
import { addHarmonics } from "./body-fixed.ts";
import { GravityField } from "./gravity-field.ts";

/** The Earth's non-central attraction. A propagator takes its central attraction from this field too. */
export class HarmonicGravity extends KernelForceModel {
  private readonly field: GravityField;
  private readonly bodyFrame: Frame;

  constructor(field: GravityField, context: DataContext = DataContext.DEFAULT) {
    super();
    this.field = checkInstance("field", field, GravityField);
    this.bodyFrame = checkInstance("context", context, DataContext).itrf;
  }

  override dependsOnPositionOnly(): boolean {
    return true;
  }

  /** @internal */
  override getCentralMu(): number {
    return this.field.mu;
  }

  /** @internal */
  protected addTo(sum: ForceSum, { date, frame, position }: SpacecraftState, withPartials: boolean): void {
    const { rotation } = frame.getTransformTo(this.bodyFrame, date);
    addHarmonics(this.field.kernelAt(date, withPartials), this.field, rotation, position, sum, withPartials);
  }
}
