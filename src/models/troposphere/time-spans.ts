import { checkInstance, checkInteger } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { ParameterDriversProvider } from "../../parameters/provider.ts";
import { DATE_AFTER, DATE_BEFORE, SpanDrivers } from "../../parameters/span-drivers.ts";
import { type AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import { type FieldAbsoluteDate, plainDate } from "../../time/field-absolute-date.ts";
import type { TimeScale } from "../../time/time-scale.ts";
import { resolveScale, type TimeScaleLike } from "../../time/time-scales.ts";
import type { TimeSpan } from "../../time/time-span-map.ts";
import { EstimatedModel } from "./estimated-model.ts";

const MAX_EQUAL_SPANS = 1e6;

/** The `count` − 1 dates that cut the interval from `start` to `end` into equal spans. */
export function equalSpanTransitions(start: AbsoluteDate, end: AbsoluteDate, count: number): AbsoluteDate[] {
  const duration = checkFiniteDate("end", end).durationFrom(checkFiniteDate("start", start));
  if (duration <= 0) throw new GnssKitError("INVALID_ARGUMENT", `start must be before end, got ${start} and ${end}`);
  checkInteger("the number of spans", count, 1, MAX_EQUAL_SPANS);
  return Array.from({ length: count - 1 }, (_, i) => start.shiftedBy((duration * (i + 1)) / count));
}

/** Estimated tropospheres that follow each other in time: all that the two time-span models share. */
export abstract class TroposphereTimeSpans<M extends ParameterDriversProvider> extends ParameterDriversProvider {
  /** Joins a default driver name to the date that ends its span. */
  static readonly DATE_BEFORE: string = DATE_BEFORE;
  /** Joins a default driver name to the date that starts its span. */
  static readonly DATE_AFTER: string = DATE_AFTER;

  /** @internal */
  protected readonly spans: SpanDrivers<M>;
  private readonly timeScale: TimeScale;
  private readonly modelType: { readonly prototype: object; readonly name: string };
  /** A driver that an earlier span brought in keeps its name. */
  private readonly known: Set<ParameterDriver>;

  /** @internal */
  protected constructor(
    modelType: { readonly prototype: object; readonly name: string },
    model: M,
    timeScale: TimeScaleLike,
  ) {
    super();
    this.modelType = modelType;
    this.spans = new SpanDrivers(checkInstance("model", model, modelType));
    this.timeScale = resolveScale(timeScale);
    this.known = new Set(model.getParametersDrivers());
  }

  /** The drivers of all the spans, in time order, each once. */
  getParametersDrivers(): readonly ParameterDriver[] {
    return this.spans.getDrivers();
  }

  /**
   * Makes `model` valid up to, but not at, the date, from the transition before it.
   * At an existing transition it replaces the model that ends there.
   */
  addTroposphericModelValidBefore(model: M, latestValidityDate: AbsoluteDate): void {
    this.spans.addValidBefore(checkInstance("model", model, this.modelType), latestValidityDate);
    this.nameDrivers(model, DATE_BEFORE, latestValidityDate);
  }

  /**
   * Makes `model` valid from the date on, up to the transition after it.
   * At an existing transition it replaces the model that starts there.
   */
  addTroposphericModelValidAfter(model: M, earliestValidityDate: AbsoluteDate): void {
    this.spans.addValidAfter(checkInstance("model", model, this.modelType), earliestValidityDate);
    this.nameDrivers(model, DATE_AFTER, earliestValidityDate);
  }

  /** The model valid at `date`, by binary search. */
  getTroposphericModel(date: AbsoluteDate): M {
    return this.spans.map.get(date);
  }

  getFirstSpan(): TimeSpan<M> {
    return this.spans.map.getFirstSpan();
  }

  /** The values, out of those of all the drivers, that belong to the model valid at `date`. */
  extractParameters<T>(parameters: readonly T[], date: AbsoluteDate | FieldAbsoluteDate<T>): T[] {
    return this.spans.extract(parameters, plainDate("date", date as FieldAbsoluteDate<T>));
  }

  private nameDrivers(model: M, joint: string, date: AbsoluteDate): void {
    const defaults = [EstimatedModel.TOTAL_ZENITH_DELAY, EstimatedModel.NORTH_GRADIENT, EstimatedModel.EAST_GRADIENT];
    for (const driver of model.getParametersDrivers()) {
      if (!this.known.has(driver) && defaults.includes(driver.getName())) {
        driver.setName(driver.getName() + joint + date.format(this.timeScale));
      }
      this.known.add(driver);
    }
  }
}
