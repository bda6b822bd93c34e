import { checkFinite, checkInteger, checkMethod, checkPositive } from "../../errors/checks.ts";
import type { PVCoordinatesProvider } from "../../frames/coordinates.ts";
import { ASTRONOMICAL_UNIT, EARTH_EQUATORIAL_RADIUS } from "../../math/constants.ts";
import type { FieldVector3D } from "../../math/vector.ts";
import { stepNearYawTurn } from "../../orbits/attitude.ts";
import type { EventDetector } from "../../orbits/events/event-detector.ts";
import { positionAt } from "../../orbits/provider-position.ts";
import { lightFraction } from "../../orbits/shadow.ts";
import { checkState, type FieldSpacecraftState, type SpacecraftState } from "../../orbits/spacecraft-state.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters } from "../../parameters/provider.ts";
import { FieldForceModel } from "../force-model.ts";
import type { Columns, ForceSum } from "../force-sum.ts";
import { Ecom2Kernel } from "./ecom2-kernel.ts";
import { shadowDetectors } from "./solar-radiation-pressure.ts";

/**
 * The extended CODE orbit model (Arnold et al. 2015): accelerations towards the Sun (D), along the panel axis (Y) and
 * across both (B), in harmonics of the angle from the Sun in the orbit plane. The coefficients are m/s² at 1 au, and
 * the whole is scaled by the light fraction and the inverse square of the Sun's distance.
 */
export class ECOM2 extends FieldForceModel {
  private readonly nD: number;
  private readonly nB: number;
  private readonly sun: PVCoordinatesProvider;
  private readonly earthRadius: number;
  private readonly drivers: readonly ParameterDriver[];
  private readonly kernel: Ecom2Kernel;

  /**
   * `nD` even harmonics in D, and `nB` odd ones in B; every coefficient starts at `value`. With 2 and 1, the drivers
   * are `ECOM2 D0`, then `D2 cos`, `D2 sin`, `D4 cos`, `D4 sin`, `Y0`, `B0`, `B1 cos` and `B1 sin`.
   */
  constructor(
    nD: number,
    nB: number,
    value: number,
    sun: PVCoordinatesProvider,
    earthRadius: number = EARTH_EQUATORIAL_RADIUS,
  ) {
    super();
    this.nD = checkInteger("nD", nD, 0, 20);
    this.nB = checkInteger("nB", nB, 0, 20);
    this.sun = checkMethod("sun", sun, "getPosition");
    this.earthRadius = checkPositive("earthRadius", earthRadius);
    const harmonics = (axis: string, count: number, first: number): string[] =>
      Array.from({ length: count }, (_, i) => [`${axis}${first + 2 * i} cos`, `${axis}${first + 2 * i} sin`]).flat();
    const names = ["D0", ...harmonics("D", nD, 2), "Y0", "B0", ...harmonics("B", nB, 1)];
    this.drivers = names.map((name) => new ParameterDriver(`ECOM2 ${name}`, checkFinite("value", value), 1e-9));
    this.kernel = new Ecom2Kernel(nD, nB);
  }

  override getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  override getEventDetectors(): EventDetector[] {
    return shadowDetectors(this.sun, this.earthRadius);
  }

  /** @internal Y and B turn sharply at noon. Their turn at midnight is in the shadow. */
  override getMaxStep(state: SpacecraftState): number {
    return stepNearYawTurn(state, state.position.angle(this.sun.getPosition(state.date, state.frame)));
  }

  acceleration<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): FieldVector3D<T> {
    const { field: f, position, velocity, date, frame } = checkState("state", state);
    checkParameters(parameters, this.drivers.length);
    const sun = positionAt(this.sun, date, frame);
    const toSun = sun.subtract(position);
    const d = toSun.normalize();
    const y = sun.crossProduct(position).normalize();
    const ahead = position.crossProduct(velocity).normalize().crossProduct(position);
    const angle = f.atan2(f.neg(sun.dotProduct(ahead)), sun.dotProduct(position));
    const series = (start: number, count: number, firstMultiple: number): T => {
      let sum = parameters[start];
      for (let i = 0; i < count; i++) {
        const phase = f.scale(angle, firstMultiple + 2 * i);
        const pair = f.add(
          f.mul(parameters[start + 2 * i + 1], f.cos(phase)),
          f.mul(parameters[start + 2 * i + 2], f.sin(phase)),
        );
        sum = f.add(sum, pair);
      }
      return sum;
    };
    const yIndex = 1 + 2 * this.nD;
    const light = f.scale(lightFraction(position, sun, this.earthRadius), ASTRONOMICAL_UNIT ** 2);
    return d
      .scalarMultiply(series(0, this.nD, 2))
      .addScaled(parameters[yIndex], y)
      .addScaled(series(yIndex + 1, this.nB, 1), d.crossProduct(y))
      .scalarMultiply(f.div(light, toSun.getNormSq()));
  }

  /** @internal */
  override accumulate(state: SpacecraftState, parameters: readonly number[], sum: ForceSum, columns: Columns): void {
    const sun = this.sun.getPosition(state.date, state.frame);
    const light = lightFraction(state.position, sun, this.earthRadius);
    if (light === 1) this.kernel.addInFullLight(sum, state, sun, parameters, columns);
    else if (light > 0) super.accumulate(state, parameters, sum, columns);
  }
}
