import { checkMethod, checkOptions } from "../../errors/checks.ts";
import type { PVCoordinates } from "../../frames/coordinates.ts";
import type { Frame } from "../../frames/frame.ts";
import type { FieldVector3D } from "../../math/vector.ts";
import type { AttitudeAxes, AttitudeProvider } from "../../orbits/attitude.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters, ParameterDriversProvider } from "../../parameters/provider.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import { checkManeuverName, driverName } from "./propellant.ts";

/** The first angles (rad, default 0) of an {@link AttitudeRotationModel}, and a name to put before its drivers'. */
export interface AttitudeRotationOptions {
  readonly roll?: number;
  readonly pitch?: number;
  readonly yaw?: number;
  readonly name?: string;
}

function turned<T>(a: FieldVector3D<T>, b: FieldVector3D<T>, angle: T): [FieldVector3D<T>, FieldVector3D<T>] {
  const f = a.field;
  const [cos, sin] = [f.cos(angle), f.sin(angle)];
  return [a.scalarMultiply(cos).addScaled(sin, b), b.scalarMultiply(cos).addScaled(f.neg(sin), a)];
}

/** An attitude turned from another by estimable angles: `yaw` about z, `pitch` about the new y, `roll` about the new x. */
export class AttitudeRotationModel extends ParameterDriversProvider implements AttitudeProvider {
  private readonly base: AttitudeProvider;
  private readonly drivers: readonly ParameterDriver[];

  constructor(base: AttitudeProvider, options: AttitudeRotationOptions = {}) {
    super();
    checkOptions(options, ["roll", "pitch", "yaw", "name"]);
    this.base = checkMethod("base", base, "getAxes");
    this.drivers = (["roll", "pitch", "yaw"] as const).map(
      (angle) => new ParameterDriver(driverName(checkManeuverName(options.name), angle), options[angle] ?? 0, 1e-3),
    );
  }

  /** Roll, pitch and yaw. */
  getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  /** @internal */
  getMaxStep(pv: PVCoordinates, date: AbsoluteDate, frame: Frame): number {
    return this.base.getMaxStep?.(pv, date, frame) ?? Number.POSITIVE_INFINITY;
  }

  /** `parameters` defaults to the drivers' current values. */
  getAxes<T>(
    pv: PVCoordinates<T>,
    date: FieldAbsoluteDate<T>,
    frame: Frame,
    parameters: readonly T[] = this.getParameters(date.field),
  ): AttitudeAxes<T> {
    const [roll, pitch, yaw] = checkParameters(parameters, 3);
    let { x, y, z } = this.base.getAxes(pv, date, frame);
    [x, y] = turned(x, y, yaw);
    [z, x] = turned(z, x, pitch);
    [y, z] = turned(y, z, roll);
    return { x, y, z };
  }
}
