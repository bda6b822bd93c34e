import { checkNonNegative, checkPositive } from "../../errors/checks.ts";
import type { FieldVector3D } from "../../math/vector.ts";
import type { FieldSpacecraftState } from "../../orbits/spacecraft-state.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters } from "../../parameters/provider.ts";

/** How a spacecraft responds to light. */
export interface RadiationSensitive {
  getRadiationParametersDrivers(): readonly ParameterDriver[];
  /** m/s², from one beam. `flux` is its pressure (N/m²) along the way it travels, in the frame of the state. */
  radiationPressureAcceleration<T>(
    state: FieldSpacecraftState<T>,
    flux: FieldVector3D<T>,
    parameters: readonly T[],
  ): FieldVector3D<T>;
}

/** A sphere: acceleration = reflection coefficient × cross-section / mass × flux. */
export class IsotropicRadiationSingleCoefficient implements RadiationSensitive {
  /** Name of the one driver. */
  static readonly REFLECTION_COEFFICIENT: string = "reflection coefficient";

  private readonly crossSection: number;
  private readonly drivers: readonly ParameterDriver[];

  /** `crossSection` is in m². The coefficient is 1 for a black body. */
  constructor(crossSection: number, reflectionCoefficient: number) {
    this.crossSection = checkPositive("crossSection", crossSection);
    const name = IsotropicRadiationSingleCoefficient.REFLECTION_COEFFICIENT;
    this.drivers = [new ParameterDriver(name, checkNonNegative("reflectionCoefficient", reflectionCoefficient), 0.125)];
  }

  getRadiationParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  radiationPressureAcceleration<T>(
    state: FieldSpacecraftState<T>,
    flux: FieldVector3D<T>,
    parameters: readonly T[],
  ): FieldVector3D<T> {
    const f = state.field;
    return flux.scalarMultiply(f.div(f.scale(checkParameters(parameters, 1)[0], this.crossSection), state.mass));
  }
}
