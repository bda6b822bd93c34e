import { checkInteger, checkPositive, checkText } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { TWO_PI } from "../../math/constants.ts";
import type { FieldSpacecraftState } from "../../orbits/spacecraft-state.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters, ParameterDriversProvider } from "../../parameters/provider.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";

/** The size of an empirical acceleration, as a function of the state and of drivers. */
export abstract class AccelerationModel extends ParameterDriversProvider {
  /** m/s², along the direction that the force model gives. */
  abstract signedAmplitude<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): T;

  /** Called before each propagation. Drivers with no reference date take the initial date, and keep it. */
  init(initialDate: AbsoluteDate): void {
    for (const driver of this.getParametersDrivers()) {
      if (driver.getReferenceDate() === undefined) driver.setReferenceDate(initialDate);
    }
  }
}

function namedDriver(
  prefix: string,
  suffix: string,
  scale: number,
  referenceDate: AbsoluteDate | undefined,
): ParameterDriver {
  checkText("prefix", prefix);
  const driver = new ParameterDriver(`${prefix}${suffix}`.trim(), 0, scale);
  driver.setReferenceDate(referenceDate ?? undefined);
  return driver;
}

function sinceReference<T>(state: FieldSpacecraftState<T>, driver: ParameterDriver): T {
  const reference = driver.getReferenceDate();
  if (reference !== undefined) return state.date.durationFrom(reference);
  throw new GnssKitError("MISSING_DATA", `${driver.getName()} has no reference date: give one, or propagate first`);
}

/** A polynomial in the seconds since a reference date. Its drivers, `prefix[0]` and so on, start at zero. */
export class PolynomialAccelerationModel extends AccelerationModel {
  private readonly drivers: readonly ParameterDriver[];

  /** Without `referenceDate`, time counts from the start of the first propagation. */
  constructor(prefix: string, referenceDate: AbsoluteDate | undefined, degree: number) {
    super();
    const length = checkInteger("degree", degree, 0, 20) + 1;
    this.drivers = Array.from({ length }, (_, i) => namedDriver(prefix, `[${i}]`, 1e-9 / 1e4 ** i, referenceDate));
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  signedAmplitude<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): T {
    if (checkParameters(parameters, this.drivers.length).length === 1) return parameters[0];
    const f = state.field;
    const t = sinceReference(state, this.drivers[1]);
    return parameters.reduceRight((sum, coefficient) => f.add(f.mul(sum, t), coefficient));
  }
}

/** amplitude × sin(2π × multiplier × t / period + phase). Its drivers, `prefix amplitude` and `prefix phase`, start at zero. */
export class HarmonicAccelerationModel extends AccelerationModel {
  private readonly drivers: readonly ParameterDriver[];
  /** rad/s. */
  private readonly pulsation: number;

  /** `fundamentalPeriod` is in seconds. Without `referenceDate`, time counts from the start of the first propagation. */
  constructor(
    prefix: string,
    referenceDate: AbsoluteDate | undefined,
    fundamentalPeriod: number,
    harmonicMultiplier = 1,
  ) {
    super();
    const multiplier = checkInteger("harmonicMultiplier", harmonicMultiplier, 1);
    this.pulsation = (TWO_PI * multiplier) / checkPositive("fundamentalPeriod", fundamentalPeriod);
    this.drivers = [
      namedDriver(prefix, " amplitude", 1e-9, referenceDate),
      namedDriver(prefix, " phase", 1e-3, referenceDate),
    ];
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  signedAmplitude<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): T {
    const f = state.field;
    const [amplitude, phase] = checkParameters(parameters, 2);
    return f.mul(amplitude, f.sin(f.add(f.scale(sinceReference(state, this.drivers[1]), this.pulsation), phase)));
  }
}
