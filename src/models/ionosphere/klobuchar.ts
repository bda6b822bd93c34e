import { invalidArgument } from "../../errors/checks.ts";
import { azimuthOf, elevationOf, type TopocentricFrame } from "../../frames/topocentric-frame.ts";
import { SPEED_OF_LIGHT, TWO_PI } from "../../math/constants.ts";
import type { Field } from "../../math/field.ts";
import type { FieldVector3D } from "../../math/vector.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters, ParameterDriversProvider } from "../../parameters/provider.ts";
import { DAY } from "../../time/date-components.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import { SIGNAL_FREQUENCIES } from "./frequencies.ts";
import type { IonosphericModel } from "./ionospheric-model.ts";
import { gpsSecondOfDay, visiblePath } from "./path.ts";

/** s, at the zenith on L1. */
const NIGHT_DELAY = 5e-9;

function checkCoefficients(name: string, values: readonly number[], limit: number, hint: string): readonly number[] {
  if (values?.length !== 4) throw invalidArgument(name, "an array of 4 numbers", values);
  return Array.from(values, (value) => {
    if (Number.isFinite(value) && Math.abs(value) <= limit) return value;
    throw invalidArgument(`each of ${name}`, `in broadcast units, at most ${limit} in size${hint}`, value);
  });
}

function cubic<T>(f: Field<T>, k: readonly number[], x: T): T {
  return f.offset(f.mul(f.offset(f.mul(f.offset(f.scale(x, k[3]), k[2]), x), k[1]), x), k[0]);
}

function clamped<T>(f: Field<T>, x: T, min: number, max: number): T {
  return f.value(x) < min ? f.constant(min) : f.value(x) > max ? f.constant(max) : x;
}

/**
 * The GPS broadcast ionosphere (IS-GPS-200, 20.3.3.5.2.5), which removes about half of the true delay.
 * It is made for a site near the ground and a target above the ionosphere, and ignores the heights of both.
 */
export class KlobucharIonoModel extends ParameterDriversProvider implements IonosphericModel {
  private readonly alpha: readonly number[];
  private readonly beta: readonly number[];

  /** Four coefficients each, as broadcast: in seconds over powers of semicircles. */
  constructor(alpha: readonly number[], beta: readonly number[]) {
    super();
    this.alpha = checkCoefficients("alpha", alpha, 1e-3, " (are alpha and beta swapped?)");
    this.beta = checkCoefficients("beta", beta, 1e9, "");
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
    const path = visiblePath(localP1, localP2, baseFrame, receptionDate, frequency);
    const f = receptionDate.field;
    checkParameters(parameters, 0);
    const direction = path?.far.subtract(path.near);
    if (direction === undefined || f.value(direction.z) < 0) return f.constant(0);
    const site = baseFrame.getPoint();
    const azimuth = azimuthOf(direction);

    // As in the standard, the other angles are in semicircles.
    const elevation = f.scale(elevationOf(direction), 1 / Math.PI);
    const arc = f.offset(f.div(f.constant(0.0137), f.offset(elevation, 0.11)), -0.022);
    const latitude = clamped(f, f.offset(f.mul(arc, f.cos(azimuth)), site.latitude / Math.PI), -0.416, 0.416);
    const eastward = f.div(f.mul(arc, f.sin(azimuth)), f.cos(f.scale(latitude, Math.PI)));
    const longitude = f.offset(eastward, site.longitude / Math.PI);
    const geomagnetic = f.add(latitude, f.scale(f.cos(f.scale(f.offset(longitude, -1.617), Math.PI)), 0.064));

    const time = f.add(f.scale(longitude, DAY / 2), gpsSecondOfDay(f, receptionDate));
    const sincePeak = f.offset(time, -DAY * Math.floor(f.value(time) / DAY) - 50_400);
    const period = clamped(f, cubic(f, this.beta, geomagnetic), 72_000, Number.POSITIVE_INFINITY);
    const phase = f.div(f.scale(sincePeak, TWO_PI), period);
    let vertical = f.constant(NIGHT_DELAY);
    if (Math.abs(f.value(phase)) < 1.57) {
      const amplitude = clamped(f, cubic(f, this.alpha, geomagnetic), 0, Number.POSITIVE_INFINITY);
      const phaseSq = f.mul(phase, phase);
      const cosine = f.offset(f.mul(f.offset(f.scale(phaseSq, 1 / 24), -0.5), phaseSq), 1);
      vertical = f.offset(f.mul(amplitude, cosine), NIGHT_DELAY);
    }
    const lowness = f.offset(f.neg(elevation), 0.53);
    const obliquity = f.offset(f.scale(f.mul(f.mul(lowness, lowness), lowness), 16), 1);
    return f.scale(f.mul(obliquity, vertical), SPEED_OF_LIGHT * (SIGNAL_FREQUENCIES.L1 / frequency) ** 2);
  }
}
