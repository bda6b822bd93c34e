import { checkOptions, checkText } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { checkStore, defaultOptions, type KFSettings, type ResolvedOptions, resolveOptions } from "./options.ts";
import { type EpochRecord, KFSmoothedEpoch } from "./smoother-record.ts";
import { smoothBackwards } from "./smoother-step.ts";
import { type KFSmootherStore, mapLazily, RecordLog, readStored } from "./smoother-store.ts";
import type { SparseMatrix } from "./sparse.ts";

/** Seconds between two times in either order; 0 if one is unset. */
const gap = (a: AbsoluteDate | undefined, b: AbsoluteDate | undefined): number =>
  a && b ? Math.abs(a.durationFrom(b)) : 0;

function recordsName({ rtsFilename, rtsDirectory, rtsBasename }: KFSettings): string {
  const directory = rtsDirectory === "" ? "." : rtsDirectory.replace(/[/\\]$/, "");
  return rtsFilename.replace(/<RTS_DIRECTORY>|<RECEIVER>/g, (tag) => (tag === "<RECEIVER>" ? rtsBasename : directory));
}

/** Replaces `results` by the smoothing of records given latest first. A scratch list turns them back into time order. */
function smoothInto(
  results: RecordLog,
  records: Iterable<EpochRecord>,
  { rtsStore, rtsInverter }: ResolvedOptions,
): void {
  const reversed = new RecordLog(rtsStore, `${results.name}.reversed`);
  reversed.queued = true;
  try {
    for (const result of smoothBackwards(records, rtsInverter)) reversed.append(result);
    results.clear();
    for (const result of reversed.read("backward")) results.append(result);
    results.flush();
  } finally {
    if (reversed.stored > 0) rtsStore?.remove(reversed.name);
  }
}

/** Records a filter's updates, and runs the smoothing passes over them. */
export class Smoother {
  /** Every update; with a lag, only those not yet finished, which stay in memory. */
  readonly records: RecordLog;
  readonly results: RecordLog;
  /** The product of the transitions since the last record; undefined if there was none. */
  pending: SparseMatrix | undefined = undefined;
  lastPass: AbsoluteDate | undefined = undefined;
  private options: ResolvedOptions;

  constructor(options: ResolvedOptions) {
    const name = recordsName(options);
    this.records = new RecordLog(options.rtsLag > 0 ? undefined : options.rtsStore, name);
    this.results = new RecordLog(options.rtsStore, name + options.rtsSmoothedSuffix);
    this.options = options;
    this.records.queued = this.results.queued = options.queueRtsOutputs;
  }

  /** The smoother for these options: `current` unless they name other records or another lag, which starts afresh. */
  static following(current: Smoother | undefined, options: ResolvedOptions): Smoother | undefined {
    current?.flush();
    if (options.rtsBasename === "" || options.rtsLag === 0) return undefined;
    const fresh = new Smoother(options);
    const same =
      current?.results.name === fresh.results.name &&
      current.options.rtsStore === options.rtsStore &&
      Math.max(current.options.rtsLag, 0) === Math.max(options.rtsLag, 0);
    if (!same) return fresh;
    current.options = options;
    current.records.queued = current.results.queued = options.queueRtsOutputs;
    return current;
  }

  addTransition(F: SparseMatrix): void {
    if (this.records.length > 0) this.pending = this.pending === undefined ? F : F.compose(this.pending);
  }

  addUpdate(record: EpochRecord): void {
    this.records.append(record);
    this.pending = undefined;
  }

  /** Runs a pass if one is due. */
  advance(time: AbsoluteDate | undefined): void {
    const { rtsLag, rtsInterval, smoothedSink } = this.options;
    this.lastPass ??= time;
    if (rtsInterval > 0 ? gap(time, this.lastPass) < rtsInterval : rtsLag < 0) return;
    this.lastPass = time;
    if (rtsLag > 0) {
      this.finishDue();
      return;
    }
    smoothInto(this.results, this.records.read("backward"), this.options);
    if (smoothedSink !== undefined) for (const epoch of this.finished()) smoothedSink(epoch);
  }

  /** Everything recorded, smoothed with the data so far. */
  smooth(): Iterable<KFSmoothedEpoch> {
    if (this.options.rtsLag < 0) {
      smoothInto(this.results, this.records.read("backward"), this.options);
      return this.finished();
    }
    this.finishDue();
    const done = this.results.read("forward");
    const count = this.results.length;
    const rest = [...smoothBackwards(this.records.read("backward"), this.options.rtsInverter)].reverse();
    return mapLazily(function* (): Generator<EpochRecord> {
      // The filter may have gone on, and finished some of `rest`, by the time this is read.
      let left = count;
      for (const record of done) if (left-- > 0) yield record;
      yield* rest;
    }, KFSmoothedEpoch.from);
  }

  /** The results of the passes so far. */
  finished(): Iterable<KFSmoothedEpoch> {
    const results = this.results.read("forward");
    return mapLazily(() => results, KFSmoothedEpoch.from);
  }

  flush(): void {
    this.records.flush();
    this.results.flush();
  }

  /** Smooths each record that has an update at least the lag after it from the first such update, and drops it. */
  private finishDue(): void {
    const { rtsLag, rtsInverter, smoothedSink } = this.options;
    const window = this.records.held;
    for (;;) {
      const end = window.findIndex(
        (record) => gap(record.time, window[0].time ?? window.find(({ time }) => time)?.time) >= rtsLag,
      );
      if (end < 0) return;
      const { time } = window[end];
      const results = [...smoothBackwards(window.slice(0, end + 1).reverse(), rtsInverter)].reverse();
      for (const result of results) {
        if (result.time !== undefined && gap(time, result.time) < rtsLag) break;
        if (smoothedSink === undefined) this.results.append(result);
        window.shift();
        smoothedSink?.(KFSmoothedEpoch.from(result));
      }
    }
  }
}

/**
 * Smooths the records that a filter left in a store, after a crash for instance. The results are stored beside them,
 * and come back in time order.
 */
export function smoothStoredRecords(
  store: KFSmootherStore,
  name: string,
  options: Partial<Pick<KFSettings, "rtsInverter" | "rtsSmoothedSuffix">> = {},
): Iterable<KFSmoothedEpoch> {
  checkOptions(options, ["rtsInverter", "rtsSmoothedSuffix"]);
  const resolved = resolveOptions(defaultOptions(), { ...options, rtsStore: checkStore(store) });
  const results = new RecordLog(store, checkText("name", name) + resolved.rtsSmoothedSuffix);
  results.queued = true;
  const records = mapLazily(
    () => readStored(store, name, "backward"),
    (record) => {
      if (record.prior !== undefined) return record;
      throw new GnssKitError("WRONG_FORMAT", `${name} holds smoothed results, not a filter's records`, { file: name });
    },
  );
  smoothInto(results, records, resolved);
  return mapLazily(() => results.read("forward"), KFSmoothedEpoch.from);
}
