import type { TopocentricFrame } from "../../frames/topocentric-frame.ts";
import type { FieldVector3D } from "../../math/vector.ts";
import type { ParameterDriversProvider } from "../../parameters/provider.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";

/** The first-order delay of a signal in the ionosphere. */
export interface IonosphericModel extends ParameterDriversProvider {
  /**
   * The one-way delay of the code, in metres; the phase is advanced by as much. The two ends of the path are in
   * `baseFrame`, the frame of the lower one, and the delay is zero below its horizon. `frequency` is in Hz.
   */
  pathDelay<T>(
    localP1: FieldVector3D<T>,
    localP2: FieldVector3D<T>,
    baseFrame: TopocentricFrame,
    receptionDate: FieldAbsoluteDate<T>,
    frequency: number,
    parameters: readonly T[],
  ): T;
}
