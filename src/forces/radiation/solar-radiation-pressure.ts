import { checkMethod, checkPositive } from "../../errors/checks.ts";
import type { PVCoordinatesProvider } from "../../frames/coordinates.ts";
import { EARTH_EQUATORIAL_RADIUS } from "../../math/constants.ts";
import type { FieldVector3D } from "../../math/vector.ts";
import { EclipseDetector } from "../../orbits/events/eclipse-detector.ts";
import type { EventDetector } from "../../orbits/events/event-detector.ts";
import { positionAt } from "../../orbits/provider-position.ts";
import { lightFraction } from "../../orbits/shadow.ts";
import { checkState, type FieldSpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { FieldForceModel } from "../force-model.ts";
import type { RadiationSensitive } from "./radiation-sensitive.ts";

/** Pressure times squared distance (N): 4.56 µN/m² at 149 597 870 km. */
const SOLAR_FORCE: number = 4.56e-6 * 149_597_870_000 ** 2;

/** The edges of the penumbra, where sunlight bends sharply in time. */
export function shadowDetectors(sun: PVCoordinatesProvider, earthRadius: number): EventDetector[] {
  return (["penumbra", "umbra"] as const).map((shadow) => new EclipseDetector(sun, { shadow, earthRadius }));
}

/** Direct sunlight on a spacecraft, with the conical shadow of a spherical Earth. The drivers are the spacecraft's. */
export class SolarRadiationPressure extends FieldForceModel {
  private readonly sun: PVCoordinatesProvider;
  private readonly spacecraft: RadiationSensitive;
  private readonly earthRadius: number;

  constructor(
    sun: PVCoordinatesProvider,
    spacecraft: RadiationSensitive,
    earthRadius: number = EARTH_EQUATORIAL_RADIUS,
  ) {
    super();
    this.sun = checkMethod("sun", sun, "getPosition");
    this.spacecraft = checkMethod("spacecraft", spacecraft, "radiationPressureAcceleration");
    this.earthRadius = checkPositive("earthRadius", earthRadius);
  }

  override getParametersDrivers(): readonly ParameterDriver[] {
    return this.spacecraft.getRadiationParametersDrivers();
  }

  override getEventDetectors(): EventDetector[] {
    return shadowDetectors(this.sun, this.earthRadius);
  }

  /** The visible share of the Sun's disc: 0 in the umbra, 1 in full light. */
  getLightingRatio<T>(state: FieldSpacecraftState<T>): T {
    const { position, date, frame } = checkState("state", state);
    return lightFraction(position, positionAt(this.sun, date, frame), this.earthRadius);
  }

  acceleration<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): FieldVector3D<T> {
    const { field: f, position, date, frame } = checkState("state", state);
    const sun = positionAt(this.sun, date, frame);
    const ray = position.subtract(sun);
    const distanceSq = ray.getNormSq();
    const hasOwnShadow = this.getLightingRatio !== SolarRadiationPressure.prototype.getLightingRatio;
    const ratio = hasOwnShadow ? this.getLightingRatio(state) : lightFraction(position, sun, this.earthRadius);
    const light = f.scale(ratio, SOLAR_FORCE);
    const flux = ray.scalarMultiply(f.div(light, f.mul(distanceSq, f.sqrt(distanceSq))));
    return this.spacecraft.radiationPressureAcceleration(state, flux, parameters);
  }
}
