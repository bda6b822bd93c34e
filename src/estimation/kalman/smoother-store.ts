import { decodeRecord, encodeRecord } from "./record-codec.ts";
import type { EpochRecord } from "./smoother-record.ts";

/** Named lists of opaque records, for smoothing runs too long for memory. `gnsskit/node` has one that uses files. */
export interface KFSmootherStore {
  /** Keeps the first `count` records, and throws if there are fewer. With 0 it creates a missing list. */
  truncate(name: string, count: number): void;
  append(name: string, records: readonly Uint8Array[]): void;
  read(name: string, direction: "forward" | "backward"): Iterable<Uint8Array>;
  remove(name: string): void;
}

/** Records that `queueRtsOutputs` holds back. */
const QUEUE_LENGTH = 64;

/** One list of records, in a store or in memory. */
export class RecordLog {
  readonly name: string;
  /** In the store; always 0 without one. */
  stored = 0;
  /** Waiting for the store, or all of them if there is none. */
  held: EpochRecord[] = [];
  queued = false;
  private readonly store: KFSmootherStore | undefined;

  constructor(store: KFSmootherStore | undefined, name: string) {
    this.store = store;
    this.name = name;
  }

  get length(): number {
    return this.stored + this.held.length;
  }

  /** If the store refuses the record, the list stays as it was. */
  append(record: EpochRecord): void {
    this.held.push(record);
    if (this.queued && this.held.length < QUEUE_LENGTH) return;
    try {
      this.flush();
    } catch (error) {
      this.held.pop();
      throw error;
    }
  }

  flush(): void {
    if (this.store === undefined || this.held.length === 0) return;
    if (this.stored === 0) this.store.truncate(this.name, 0);
    this.store.append(this.name, this.held.map(encodeRecord));
    this.stored += this.held.length;
    this.held = [];
  }

  /** Forgets the records. The store's are overwritten by the next write. */
  clear(): void {
    this.stored = 0;
    this.held = [];
  }

  /** The records there are now; it can be iterated more than once. */
  read(direction: "forward" | "backward"): Iterable<EpochRecord> {
    this.flush();
    if (this.store === undefined || this.stored === 0)
      return direction === "forward" ? [...this.held] : this.held.toReversed();
    return readStored(this.store, this.name, direction);
  }
}

export function mapLazily<A, B>(items: () => Iterable<A>, convert: (item: A) => B): Iterable<B> {
  return {
    *[Symbol.iterator](): Iterator<B> {
      for (const item of items()) yield convert(item);
    },
  };
}

export function readStored(
  store: KFSmootherStore,
  name: string,
  direction: "forward" | "backward",
): Iterable<EpochRecord> {
  return mapLazily(
    () => store.read(name, direction),
    (bytes) => decodeRecord(bytes, name),
  );
}
