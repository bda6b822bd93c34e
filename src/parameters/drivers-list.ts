import { checkInstance, describe } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import { ParameterDriver } from "./parameter-driver.ts";
import { ParameterDriversProvider } from "./provider.ts";

/** Drivers gathered from several models: each object once, and each name for one object only. */
export class ParameterDriversList extends ParameterDriversProvider implements Iterable<ParameterDriver> {
  private readonly drivers: ParameterDriver[] = [];
  private readonly indices: Map<ParameterDriver, number> = new Map();
  private readonly owners: Map<string, { readonly driver: ParameterDriver; readonly label: string }> = new Map();

  constructor(drivers: Iterable<ParameterDriver> = []) {
    super();
    for (const driver of drivers) this.add(driver);
  }

  /** Adds `driver` unless it is there. `owner` is how an error calls the model it came from. */
  add(driver: ParameterDriver, owner?: string): void {
    if (this.indices.has(driver)) return;
    const name = checkInstance("driver", driver, ParameterDriver).getName();
    const label = owner ?? `item ${this.drivers.length + 1} of the list`;
    const rival = this.owners.get(name);
    // The rival may have been renamed since, as the error advises.
    if (rival?.driver.getName() === name) {
      throw new GnssKitError(
        "DUPLICATE_PARAMETER",
        `two different drivers are named ${describe(name)}, one from ${rival.label} and one from ${label}: ` +
          "rename one with setName(), or give both models the same driver",
      );
    }
    this.owners.set(name, { driver, label });
    this.indices.set(driver, this.drivers.length);
    this.drivers.push(driver);
  }

  /** In the order they were added. */
  getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  /** Place of `driver` in the list, or −1. */
  indexOf(driver: ParameterDriver): number {
    return this.indices.get(driver) ?? -1;
  }

  /** A new list of the selected drivers. */
  getSelected(): ParameterDriversList {
    return new ParameterDriversList(this.drivers.filter((driver) => driver.isSelected()));
  }

  [Symbol.iterator](): Iterator<ParameterDriver> {
    return this.drivers[Symbol.iterator]();
  }
}
