import { checkFinite, invalidArgument } from "../../errors/checks.ts";
import type { TopocentricFrame } from "../../frames/topocentric-frame.ts";
import type { FieldVector3D } from "../../math/vector.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters, ParameterDriversProvider } from "../../parameters/provider.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import { parameterAt } from "../troposphere/inputs.ts";
import type { IonosphericModel } from "./ionospheric-model.ts";
import { visiblePath } from "./path.ts";
import { checkLayerHeight, crossings, delayPerTecu, sphericalOffset } from "./shell.ts";

/** m. */
const MEAN_EARTH_RADIUS = 6_371_000;

/** One uniform thin layer, whose vertical content in TEC units (10¹⁶ electrons/m²) is a driver. */
export class EstimatedIonosphericModel extends ParameterDriversProvider implements IonosphericModel {
  static readonly VERTICAL_TOTAL_ELECTRON_CONTENT = "vertical total electron content";

  private readonly radius: number;
  private readonly drivers: readonly ParameterDriver[];

  /** `vtec` is the driver's first value, and `height` that of the layer in metres above a sphere of 6371 km. */
  constructor(vtec: number, height = 450_000) {
    super();
    if (Math.abs(checkFinite("vtec", vtec)) > 1e4) {
      throw invalidArgument("vtec", "at most 10000 TEC units (is it in electrons/m²?)", vtec);
    }
    this.radius = MEAN_EARTH_RADIUS + checkLayerHeight(height);
    const driver = new ParameterDriver(EstimatedIonosphericModel.VERTICAL_TOTAL_ELECTRON_CONTENT, vtec, 2 ** -3);
    this.drivers = Object.freeze([driver]);
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  pathDelay<T>(
    localP1: FieldVector3D<T>,
    localP2: FieldVector3D<T>,
    baseFrame: TopocentricFrame,
    receptionDate: FieldAbsoluteDate<T>,
    frequency: number,
    parameters: readonly T[],
  ): T {
    const path = visiblePath(localP1, localP2, baseFrame, receptionDate, frequency);
    const f = receptionDate.field;
    const vertical = parameterAt(f, checkParameters(parameters, 1), 0);
    let mapping = f.constant(0);
    if (path === undefined) return mapping;
    for (const { obliquity } of crossings(path, sphericalOffset(baseFrame, MEAN_EARTH_RADIUS), this.radius)) {
      mapping = f.add(mapping, obliquity);
    }
    return f.scale(f.mul(mapping, vertical), delayPerTecu(frequency));
  }
}
