import { checkInteger, invalidArgument } from "../errors/checks.ts";
import type { ParameterDriver } from "../parameters/parameter-driver.ts";
import { ParameterDriversProvider } from "../parameters/provider.ts";
import { Clock } from "./clock.ts";

/** A satellite as measurements know it: which of an estimator's propagators moves it, and its clock. */
export class ObservableSatellite extends ParameterDriversProvider {
  /** @internal */
  readonly clock: Clock;
  private readonly propagatorIndex: number;
  private readonly name: string;
  private readonly drivers: readonly ParameterDriver[];

  constructor(propagatorIndex = 0, name = `sat-${propagatorIndex}`) {
    super();
    this.propagatorIndex = checkInteger("propagatorIndex", propagatorIndex, 0);
    if (typeof name !== "string" || name === "") throw invalidArgument("a satellite's name", "non-empty text", name);
    this.name = name;
    this.clock = new Clock(name);
    this.drivers = Object.freeze([this.clock.offset, this.clock.drift]);
  }

  getPropagatorIndex(): number {
    return this.propagatorIndex;
  }

  getName(): string {
    return this.name;
  }

  /** s, the clock's reading minus true time at the driver's reference date. */
  getClockOffsetDriver(): ParameterDriver {
    return this.clock.offset;
  }

  /** s/s. It shares its reference date with the offset. */
  getClockDriftDriver(): ParameterDriver {
    return this.clock.drift;
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }
}
