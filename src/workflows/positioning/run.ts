import { checkInstance, checkMethod, describe } from "../../errors/checks.ts";
import { GnssKitError, type Warning } from "../../errors/error.ts";
import type { ObservationEpoch } from "../../formats/observations/types.ts";
import { DataContext } from "../../frames/data-context.ts";
import { DEGREE } from "../../math/constants.ts";
import { AbsoluteDate } from "../../time/absolute-date.ts";
import { spanText } from "../../time/span-text.ts";
import { checkPositioningOptions, checkSystems } from "./options.ts";
import type {
  PositionEpoch,
  PositionEstimate,
  PositioningData,
  PositioningMethod,
  PositioningOptions,
  PositioningResult,
  ResidualSummary,
} from "./types.ts";

/** s: receivers with a free-running clock stamp their epochs some milliseconds off the second. */
const STAMP_TOLERANCE = 0.02;

/** A product and the dates that it covers. */
export interface ProductSpan {
  readonly name: string;
  readonly start: AbsoluteDate | undefined;
  readonly end: AbsoluteDate | undefined;
}

/** Counts the residuals of one kind. */
class ResidualTally {
  private count = 0;
  private rejected = 0;
  private sumOfSquares = 0;

  add(residual: number, isRejected: boolean): void {
    if (isRejected) {
      this.rejected++;
      return;
    }
    this.count++;
    this.sumOfSquares += residual * residual;
  }

  summary(): ResidualSummary {
    return { count: this.count, rejected: this.rejected, rms: Math.sqrt(this.sumOfSquares / Math.max(this.count, 1)) };
  }
}

/** What single point and PPP share: checked options, the walk through the epochs, and the account of what was used. */
export class PositioningRun {
  readonly context: DataContext;
  readonly systems: readonly string[];
  readonly kinematic: boolean;
  readonly smooth: boolean;
  readonly smootherStore: PositioningOptions["smootherStore"];
  readonly keepsResiduals: boolean;
  readonly elevationMask: number;
  readonly code: ResidualTally = new ResidualTally();
  readonly phase: ResidualTally = new ResidualTally();
  readonly satellites: Set<string> = new Set();
  cycleSlips = 0;
  /** Epochs that were due for a solution. */
  attempts = 0;
  /** Whether any satellite had the observations that the method needs. */
  hadSignals = false;
  private readonly method: PositioningMethod;
  private readonly data: PositioningData;
  private readonly options: PositioningOptions;
  private readonly warnings: Map<string, Warning> = new Map();
  /** Epochs without a product, by satellite. */
  private readonly lacking: Map<string, number> = new Map();
  private first: AbsoluteDate | undefined;
  private last: AbsoluteDate | undefined;
  private slot: number = Number.NaN;

  constructor(method: PositioningMethod, data: PositioningData, options: PositioningOptions) {
    checkMethod("observations", data?.observations, "records");
    checkPositioningOptions(options);
    this.method = method;
    this.data = data;
    this.options = options;
    this.context = checkInstance("context", data.context ?? DataContext.DEFAULT, DataContext);
    this.systems = checkSystems(method, options.systems);
    this.kinematic = options.kinematic ?? false;
    this.smooth = options.smooth ?? false;
    this.smootherStore = options.smootherStore;
    this.keepsResiduals = options.residuals ?? false;
    this.elevationMask = options.elevationMask ?? 10 * DEGREE;
  }

  /** A repeat of a warning is dropped. */
  warn(code: string, message: string): void {
    this.warnings.set(message, { code, message });
  }

  /** The epochs that move time forward. */
  *epochs(): Generator<ObservationEpoch> {
    const { observations } = this.data;
    const { firstEpoch, lastEpoch, interval } = observations.header;
    const span = firstEpoch && lastEpoch?.durationFrom(firstEpoch);
    const total = span !== undefined && span >= 0 && interval ? Math.round(span / interval) + 1 : undefined;
    let done = 0;
    for (const record of observations.records()) {
      if (!this.kinematic && (record.kind === "antenna-moving" || record.kind === "new-site")) {
        this.warn("ANTENNA_MOVED", "the observation file says that the antenna moved, but the run is static");
      }
      if (record.kind !== "observations" || (this.last !== undefined && !record.date.isAfter(this.last))) continue;
      this.first ??= record.date;
      this.last = record.date;
      yield record;
      done++;
      this.options.onProgress?.({ done, total: total === undefined ? undefined : Math.max(total, done) });
    }
  }

  /** Whether this epoch is the first of its span of `interval`, and so is to be solved. */
  isDue(date: AbsoluteDate): boolean {
    const { interval } = this.options;
    if (interval !== undefined) {
      const tolerance = Math.min(STAMP_TOLERANCE, interval / 10);
      const slot = Math.floor((date.durationFrom(AbsoluteDate.GPS_EPOCH) + tolerance) / interval);
      if (slot === this.slot) return false;
      this.slot = slot;
    }
    this.attempts++;
    return true;
  }

  /** Each item with its product. Those without are noted, unless the whole epoch lies outside the products. */
  withProducts<I extends { readonly satellite: string }, O>(
    items: readonly I[],
    join: (item: I) => O | undefined,
  ): O[] {
    this.hadSignals ||= items.length > 0;
    const joined = items.map(join);
    const found = joined.filter((each) => each !== undefined);
    if (found.length === 0 || found.length === items.length) return found;
    for (const [i, { satellite }] of items.entries()) {
      if (joined[i] === undefined) this.lacking.set(satellite, (this.lacking.get(satellite) ?? 0) + 1);
    }
    return found;
  }

  get observedSpan(): string {
    return spanText(this.first, this.last);
  }

  /**
   * Throws unless there is a solution, and warns of what was left out. `signals` says what a satellite must have been
   * observed with, and `product` what it must have besides.
   */
  conclude(solved: number, signals: string, product: string, spans: readonly ProductSpan[]): void {
    const { first, last, attempts, observedSpan } = this;
    const fail = (message: string): GnssKitError => new GnssKitError("MISSING_DATA", message);
    if (first === undefined || last === undefined) throw fail("the observation file has no epochs");
    const covering = ({ name, start, end }: ProductSpan): string => `the ${name} cover ${spanText(start, end)}`;
    // The products of the day before may end on the first epoch, which is no overlap to speak of.
    const apart = spans.filter(({ start, end }) => !(start?.isBefore(last) && end?.isAfter(first)));
    if (apart.length > 0 && (solved === 0 || (solved === 1 && attempts > 1))) {
      const message = `the observations run from ${observedSpan}, but ${apart.map(covering).join(", and ")}`;
      throw new GnssKitError("OUT_OF_RANGE", message);
    }
    if (!this.hadSignals) {
      const hint = this.method === "ppp" ? "; single point needs only one code" : "";
      throw fail(`no satellite of ${this.systems.join(", ")} was observed with ${signals}${hint}`);
    }
    const needed = `enough satellites above the mask with ${signals} and ${product}`;
    const coverage = spans.map(covering).join(", and ");
    const lacking = [...this.lacking.keys()].sort();
    if (solved === 0) {
      const without = lacking.length === 0 ? "" : `, but not ${lacking.join(", ")} at that time`;
      throw fail(`no epoch from ${observedSpan} has ${needed}; ${coverage}${without}`);
    }
    if (solved < attempts) {
      const isCovered = spans.every(({ start, end }) => !(start?.isAfter(first) || end?.isBefore(last)));
      const why = isCovered ? `they lack ${needed}` : `the observations run from ${observedSpan}, ${coverage}`;
      this.warn("EPOCHS_SKIPPED", `${attempts - solved} of ${attempts} epochs have no solution: ${why}`);
    }
    const share = (id: string): string => `${id} (${this.lacking.get(id)} of ${attempts} epochs)`;
    const named = lacking.map((id) => (this.satellites.has(id) ? share(id) : id));
    if (named.length > 0) this.warn("MISSING_PRODUCT", `left out for want of ${product}: ${named.join(", ")}`);
    for (const system of this.options.systems ?? []) {
      if ([...this.satellites].some((id) => id[0] === system)) continue;
      this.warn("UNUSED_SYSTEM", `no satellite of the system ${describe(system)} could be used`);
    }
  }

  result({ position, sigma, localSigma }: PositionEstimate, epochs: readonly PositionEpoch[]): PositioningResult {
    const { method, data } = this;
    return {
      method,
      kinematic: this.kinematic,
      smoothed: this.smooth && method === "ppp",
      markerName: data.observations.header.markerName,
      position,
      sigma,
      localSigma,
      point: this.context.earth.toGeodetic(position),
      satellites: [...this.satellites].sort(),
      epochs,
      skippedEpochs: this.attempts - epochs.length,
      code: this.code.summary(),
      phase: method === "ppp" ? this.phase.summary() : undefined,
      cycleSlips: this.cycleSlips,
      warnings: [...(data.warnings ?? []), ...data.observations.warnings, ...this.warnings.values()],
    };
  }
}
