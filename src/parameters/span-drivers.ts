import type { AbsoluteDate } from "../time/absolute-date.ts";
import type { SplitSeconds } from "../time/time-offset.ts";
import { TimeSpanMap } from "../time/time-span-map.ts";
import type { ParameterDriver } from "./parameter-driver.ts";
import { checkParameters, type ParameterDriversProvider } from "./provider.ts";

export const DATE_BEFORE = " - Before ";
export const DATE_AFTER = " - After ";

interface Layout<M> {
  readonly drivers: readonly ParameterDriver[];
  /** For each span, its model, and where that model's values lie in the array of all values. */
  readonly spans: readonly { readonly model: M; readonly indices: readonly number[] }[];
}

/** Models that follow each other in time, and the one list of their drivers: in time order, each object once. */
export class SpanDrivers<M extends ParameterDriversProvider> {
  /** Read it freely; add to it through this class only. */
  readonly map: TimeSpanMap<M>;
  private cachedLayout: Layout<M> | undefined = undefined;

  constructor(first: M) {
    this.map = new TimeSpanMap(first);
  }

  addValidBefore(model: M, date: AbsoluteDate): void {
    this.map.addValidBefore(model, date);
    this.cachedLayout = undefined;
  }

  addValidAfter(model: M, date: AbsoluteDate): void {
    this.map.addValidAfter(model, date);
    this.cachedLayout = undefined;
  }

  getDrivers(): readonly ParameterDriver[] {
    return this.layout().drivers;
  }

  /** The model valid at `date`, and where its values lie in the array of all values. */
  at(date: SplitSeconds): { readonly model: M; readonly indices: readonly number[] } {
    return this.layout().spans[this.map.indexAt(date)];
  }

  /** The values, out of those of all the drivers, that belong to the model valid at `date`. */
  extract<T>(parameters: readonly T[], date: SplitSeconds): T[] {
    checkParameters(parameters, this.getDrivers().length);
    return this.at(date).indices.map((index) => parameters[index]);
  }

  private layout(): Layout<M> {
    if (this.cachedLayout === undefined) {
      const places = new Map<ParameterDriver, number>();
      const placeOf = (driver: ParameterDriver): number => {
        if (!places.has(driver)) places.set(driver, places.size);
        return places.get(driver) as number;
      };
      const spans = Array.from(this.map, (span) => {
        const model = span.getData();
        return { model, indices: model.getParametersDrivers().map(placeOf) };
      });
      this.cachedLayout = { drivers: Object.freeze([...places.keys()]), spans };
    }
    return this.cachedLayout;
  }
}
