import {
  checkFields,
  checkFinite,
  checkFlag,
  checkInteger,
  checkNonNegative,
  checkText,
  describe,
  invalidArgument,
  toList,
} from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { toVector } from "./arguments.ts";
import type { KFChiSquare } from "./chi-square.ts";
import type { Span } from "./chunks.ts";
import { type KFKey, ONE_KEY } from "./key.ts";
import type { KFState } from "./kf-state.ts";
import type { KFOptions, KFOutputs } from "./options.ts";
import { decodeRecord, encodeRecord, readSparse, sparseParts } from "./record-codec.ts";
import type { Smoother } from "./smoother.ts";
import { pack, packedSize, unpack } from "./smoother-record.ts";
import type { RecordLog } from "./smoother-store.ts";
import { checkInitialState, type Link, type StateSettings, type StateTable } from "./state-table.ts";
import {
  readChunks,
  readDate,
  readingStored,
  readKey,
  readLayout,
  type StoredDate,
  type StoredKey,
  writeDate,
  writeKey,
} from "./stored-values.ts";

const FORMAT = "gnsskit-kalman-filter";
const VERSION = 1;
const OUTPUTS = ["trace", "measurementSink", "smoothedSink", "rtsStore"];
const SOURCE = "the saved filter";
/** JSON.stringify drops the sign of −0, so that number travels as this object. */
const NEGATIVE_ZERO = { negativeZero: true };

interface StoredLog {
  readonly stored: number;
  /** Base64. */
  readonly held: readonly string[];
}

interface StoredSmoother {
  readonly records: StoredLog;
  readonly results: StoredLog;
  readonly lastPass: StoredDate;
  readonly pending: { readonly columns: number; readonly numbers: number[] } | null;
}

interface StoredTable {
  readonly states: readonly (Omit<StateSettings, "key" | "lastNamed"> & { key: StoredKey; lastNamed: StoredDate })[];
  readonly links: readonly [kind: Link["kind"], dest: StoredKey, source: StoredKey, value: number][];
  readonly pseudoStates: readonly [key: StoredKey, members: [StoredKey, number][]][];
  readonly noiseElements: readonly [key: StoredKey, variance: number][];
}

interface Snapshot extends StoredTable {
  readonly format: string;
  readonly version: number;
  readonly options: KFOptions;
  readonly time: StoredDate;
  readonly keys: readonly StoredKey[];
  readonly unsorted: boolean;
  readonly x: readonly number[];
  readonly dx: readonly number[];
  /** The lower triangle, by rows. */
  readonly P: readonly number[];
  readonly chunks: readonly Span[];
  readonly test: KFChiSquare;
  readonly metaData: readonly [string, string][];
  readonly statistics: readonly [string, number][];
  readonly statisticsSum: readonly [string, number][];
  readonly smoother: StoredSmoother | null;
}

function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}

const writeLog = ({ stored, held }: RecordLog): StoredLog => ({ stored, held: held.map(encodeRecord).map(toBase64) });

function writeSmoother(smoother: Smoother): StoredSmoother {
  const { records, results, lastPass, pending } = smoother;
  smoother.flush();
  return {
    records: writeLog(records),
    results: writeLog(results),
    lastPass: writeDate(lastPass),
    pending: pending ? { columns: pending.columns, numbers: sparseParts(pending).flat() } : null,
  };
}

function writeTable({ states, links, pseudoStates, noiseElements }: StateTable): StoredTable {
  const pair = ([key, value]: readonly [KFKey, number]): [StoredKey, number] => [writeKey(key), value];
  return {
    states: [...states.values()].map((state) => ({
      ...state,
      key: writeKey(state.key),
      lastNamed: writeDate(state.lastNamed),
    })),
    links: [...links.values()].map(({ kind, dest, source, value }) => [kind, writeKey(dest), writeKey(source), value]),
    pseudoStates: [...pseudoStates.values()].map(({ key, members }) => [writeKey(key), members.map(pair)]),
    noiseElements: [...noiseElements.values()].map(pair),
  };
}

export function writeSnapshot(filter: KFState): string {
  const { time, layout, x, dx, P } = filter.moments;
  const snapshot: Snapshot = {
    format: FORMAT,
    version: VERSION,
    options: Object.fromEntries(Object.entries(filter.settings).filter(([name]) => !OUTPUTS.includes(name))),
    time: writeDate(time),
    keys: layout.keys.map(writeKey),
    unsorted: filter.unsorted,
    x,
    dx,
    P: Array.from(pack(P, layout.size)),
    ...writeTable(filter.table),
    chunks: filter.chunks,
    test: { ...filter.lastTest, chi: Math.min(filter.chi, Number.MAX_VALUE) },
    metaData: [...filter.metaDataMap].map(([name, text]) => [
      checkText("a name in metaDataMap", name),
      checkText(name, text),
    ]),
    statistics: [...filter.statisticsMap],
    statisticsSum: [...filter.statisticsMapSum],
    smoother: filter.smoother ? writeSmoother(filter.smoother) : null,
  };
  return JSON.stringify(snapshot, (_, value) => (Object.is(value, -0) ? NEGATIVE_ZERO : value));
}

function readTable({ table, moments }: KFState, stored: StoredTable): void {
  for (const state of stored.states) {
    const key = readKey(state.key);
    const { initial, Q, tau, mu, sigmaMax, outageLimit, exponential } = state;
    toVector(
      `the settings of ${key}`,
      [Q, tau, mu, sigmaMax, outageLimit, ...(initial ? [initial.x, initial.P] : [0, 0])],
      7,
    );
    checkInitialState(table.checkOrdinary(key), { Q, sigmaMax, outageLimit });
    if (!initial) moments.require(key);
    if (exponential) for (const name of ["value", "tau"] as const) checkNonNegative(name, exponential[name]);
    const lastNamed = readDate(state.lastNamed);
    table.states.set(key.id, {
      key,
      initial: initial || undefined,
      Q,
      tau,
      mu,
      sigmaMax,
      outageLimit,
      exponential: exponential || undefined,
      lastNamed,
    });
  }
  const readState = (storedKey: StoredKey, allowOne = false): KFKey => {
    const key = readKey(storedKey);
    if (table.states.has(key.id) || (allowOne && key.equals(ONE_KEY))) return key;
    throw invalidArgument("a linked key", "one of the states", String(key));
  };
  for (const [kind, dest, source, value] of stored.links) {
    if (kind !== "rate" && kind !== "jump") throw invalidArgument("a link's kind", "rate or jump", kind);
    table.setLink({
      kind,
      dest: readState(dest),
      source: readState(source, true),
      value: checkFinite("a link's value", value),
    });
  }
  const pair = ([key, value]: [StoredKey, number]): [KFKey, number] => [
    readKey(key),
    checkFinite("a coefficient", value),
  ];
  for (const [key, members] of stored.pseudoStates)
    table.registerPseudo({ key: readState(key), members: members.map(pair) });
  for (const element of stored.noiseElements.map(pair)) table.noiseElements.set(element[0].id, element);
}

function readSmoother(smoother: Smoother, stored: StoredSmoother, size: number): void {
  for (const name of ["records", "results"] as const) {
    smoother[name].stored = checkInteger(`the number of ${name}`, stored[name].stored, 0);
    smoother[name].held = stored[name].held.map((text) =>
      decodeRecord(
        Uint8Array.from(atob(text), (c) => c.charCodeAt(0)),
        SOURCE,
      ),
    );
  }
  if (smoother.records.held.some(({ prior }) => prior === undefined))
    throw invalidArgument("a record's prior", "present", undefined);
  smoother.lastPass = readDate(stored.lastPass);
  if (stored.pending === null) return;
  const numbers = toList("the pending transition", stored.pending.numbers);
  smoother.pending = readSparse(size, stored.pending.columns, (count) =>
    toVector("the pending transition", numbers.splice(0, count), count),
  );
}

function readBody(filter: KFState, snapshot: Snapshot): KFState {
  const { moments } = filter;
  moments.layout = readLayout(snapshot.keys);
  const { size } = moments.layout;
  moments.time = readDate(snapshot.time);
  moments.x = toVector("x", snapshot.x, size);
  moments.dx = toVector("dx", snapshot.dx, size);
  moments.P = unpack(toVector("P", snapshot.P, packedSize(size)), size);
  if (moments.x[0] !== 1 || moments.P[0] !== 0) throw invalidArgument("ONE", "1 with variance 0", moments.x[0]);
  readTable(filter, snapshot);
  filter.unsorted = checkFlag("unsorted", snapshot.unsorted);
  filter.chunks = readChunks(snapshot.chunks);
  const { chi, dof, chiQCPass } = snapshot.test;
  filter.lastTest = {
    chi: checkFinite("chi", chi),
    dof: checkFinite("dof", dof),
    chiQCPass: checkFlag("chiQCPass", chiQCPass),
  };
  for (const [name, text] of snapshot.metaData)
    filter.metaDataMap.set(checkText("a label", name), checkText(name, text));
  for (const [name, count] of snapshot.statistics) filter.statisticsMap.set(name, checkFinite(name, count));
  for (const [name, count] of snapshot.statisticsSum) filter.statisticsMapSum.set(name, checkFinite(name, count));
  if (filter.smoother !== undefined) readSmoother(filter.smoother, snapshot.smoother as StoredSmoother, size);
  return filter;
}

function parse(text: string): Snapshot {
  let snapshot: Snapshot | undefined;
  try {
    snapshot = JSON.parse(text, (_, value) => (value?.negativeZero === true ? -0 : value));
  } catch (cause) {
    if (text.slice(0, 100).includes(FORMAT))
      throw new GnssKitError("CORRUPT_FILE", `${SOURCE} is cut short or damaged`, { cause });
  }
  if (snapshot?.format !== FORMAT) {
    throw new GnssKitError("WRONG_FORMAT", `expected the text of KFState.serialize(), got ${describe(text)}`);
  }
  if (snapshot.version !== VERSION) {
    throw new GnssKitError(
      "UNSUPPORTED_VERSION",
      `${SOURCE} has version ${describe(snapshot.version)}; this release reads ${VERSION}`,
    );
  }
  return snapshot;
}

export function readSnapshot(text: string, outputs: KFOutputs, create: (options: KFOptions) => KFState): KFState {
  const snapshot = parse(checkText("text", text));
  // The outputs are checked first, so that a fault in them is not blamed on the text.
  const defaults = create(checkFields("outputs", outputs, OUTPUTS)).settings;
  const filter = readingStored(SOURCE, () =>
    readBody(create({ ...checkFields("options", snapshot.options, Object.keys(defaults)), ...outputs }), snapshot),
  );
  const { smoother, settings } = filter;
  if (smoother === undefined) return filter;
  // Without a lag the results are rebuilt by every pass, so only the records are needed to go on.
  const log = settings.rtsLag > 0 ? smoother.results : smoother.records;
  if (settings.rtsLag < 0 && smoother.results.stored > 0) smoother.results.clear();
  if (log.stored === 0) return filter;
  if (settings.rtsStore === undefined) {
    throw new GnssKitError("MISSING_DATA", `${SOURCE} keeps ${log.stored} records in ${log.name}: pass its rtsStore`);
  }
  settings.rtsStore.truncate(log.name, log.stored);
  return filter;
}
