import type { TopocentricFrame } from "../../frames/topocentric-frame.ts";
import type { FieldVector3D } from "../../math/vector.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { ParameterDriversProvider } from "../../parameters/provider.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { type FieldAbsoluteDate, plainDate } from "../../time/field-absolute-date.ts";
import type { IonosphericModel } from "./ionospheric-model.ts";
import { KlobucharIonoModel } from "./klobuchar.ts";
import { lastAtOrBefore } from "./search.ts";

/** Broadcast coefficients that change with time: at each date the latest set, or the first before any. */
export class KlobucharSeriesModel extends ParameterDriversProvider implements IonosphericModel {
  private readonly entries: readonly { readonly date: AbsoluteDate; readonly model: KlobucharIonoModel }[];

  /** One or more sets, in time order. */
  constructor(sets: readonly { date: AbsoluteDate; alpha: readonly number[]; beta: readonly number[] }[]) {
    super();
    this.entries = sets.map(({ date, alpha, beta }) => ({ date, model: new KlobucharIonoModel(alpha, beta) }));
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return [];
  }

  pathDelay<T>(
    localP1: FieldVector3D<T>,
    localP2: FieldVector3D<T>,
    baseFrame: TopocentricFrame,
    receptionDate: FieldAbsoluteDate<T>,
    frequency: number,
    parameters: readonly T[],
  ): T {
    const index = Math.max(0, lastAtOrBefore(this.entries, plainDate("receptionDate", receptionDate)));
    return this.entries[index].model.pathDelay(localP1, localP2, baseFrame, receptionDate, frequency, parameters);
  }
}
