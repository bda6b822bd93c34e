import {
  checkChoice,
  checkFields,
  checkFinite,
  checkFlag,
  checkFunction,
  checkInteger,
  checkMethod,
  checkNonNegative,
  checkPositive,
  checkText,
  invalidArgument,
  toList,
} from "../../errors/checks.ts";
import type { KFResidual } from "./measurement.ts";
import type { KFSmoothedEpoch } from "./smoother-record.ts";
import type { KFSmootherStore } from "./smoother-store.ts";

/** How an update solves with the innovation covariance. */
export type KFInverter = "LDLT" | "LLT" | "INV";

/** How the smoother solves with the predicted covariance. Each falls back to a pseudo-inverse. */
export type KFRtsInverter = KFInverter | "COLPIVHQR" | "BDCSVD" | "JACOBISVD";

/** What the chi-square test measures: the innovations, the post-fit residuals or the change of state. */
export type KFChiSquareMode = "INNOVATION" | "MEASUREMENT" | "STATE";

/** The checks after an update. Defaults: on, 2 passes, thresholds of 4 sigma. */
export interface KFPostfitOptions {
  readonly sigmaCheck: boolean;
  readonly maxIterations: number;
  readonly measSigmaThreshold: number;
  readonly stateSigmaThreshold: number;
}

/** The checks before an update, with the same defaults. */
export interface KFPrefitOptions extends KFPostfitOptions {
  /** The w-test, used only when `sigmaCheck` is off. Default false. */
  readonly omegaTest: boolean;
}

/** The test of a whole update, which never blocks it. Defaults: off, INNOVATION, 4 sigma. */
export interface KFChiSquareOptions {
  readonly enable: boolean;
  readonly mode: KFChiSquareMode;
  readonly sigmaThreshold: number;
}

/** A filter's settings, all of which are serialised. Flags default to false. */
export interface KFSettings {
  /** A label for reports. */
  readonly id: string;
  /** The user's own key types, in the order they sort in. Types not listed follow by name. */
  readonly keyTypes: readonly string[];
  /** Updates give residuals and tests but change nothing, and transitions add no noise. */
  readonly simulateFilterOnly: boolean;
  /** Innovations are taken as computed at each design entry's initial `x`, and are moved to the current state. */
  readonly assumeLinearity: boolean;
  /** Post-fit residuals are computed as R·S⁻¹·V, which keeps the digits of very precise measurements. */
  readonly advancedPostfits: boolean;
  /** Always use Joseph's form. Otherwise it is used when a variance shrinks by more than 10¹⁰. */
  readonly josephStabilisation: boolean;
  /** Default LDLT. */
  readonly inverter: KFInverter;
  readonly prefitOpts: KFPrefitOptions;
  readonly postfitOpts: KFPostfitOptions;
  readonly chiSquareTest: KFChiSquareOptions;
  /** Sends each pass's residuals to `trace`. */
  readonly outputResiduals: boolean;
  /** Any non-empty name turns on recording for the smoother. */
  readonly rtsBasename: string;
  /** Seconds of later data that each epoch is smoothed with. Negative, the default: all. 0: no smoothing. */
  readonly rtsLag: number;
  /** Seconds between interim smoothing passes. Default 0. */
  readonly rtsInterval: number;
  /** Default LDLT. */
  readonly rtsInverter: KFRtsInverter;
  /** The records' name in `rtsStore`. Default `<RTS_DIRECTORY>/Filter-<RECEIVER>.rts`, `<RECEIVER>` being `rtsBasename`. */
  readonly rtsFilename: string;
  /** Default `./`. */
  readonly rtsDirectory: string;
  /** Appended to the records' name to name the results. Default `_smoothed`. */
  readonly rtsSmoothedSuffix: string;
  /** Writes to `rtsStore` are made in batches, in order. */
  readonly queueRtsOutputs: boolean;
}

/** Where a filter sends things. These are not serialised. */
export interface KFOutputs {
  /** Receives reports, a block of text at a time. */
  readonly trace?: (text: string) => void;
  /** Receives the final residuals of each update. */
  readonly measurementSink?: (residuals: readonly KFResidual[]) => void;
  /** Receives the results of interim passes. With a positive `rtsLag` they are then not kept. */
  readonly smoothedSink?: (epoch: KFSmoothedEpoch) => void;
  /** Holds the smoother's records in place of memory. */
  readonly rtsStore?: KFSmootherStore;
}

/** Any of a filter's settings and outputs. */
export interface KFOptions
  extends Partial<Omit<KFSettings, "prefitOpts" | "postfitOpts" | "chiSquareTest">>,
    KFOutputs {
  readonly prefitOpts?: Partial<KFPrefitOptions>;
  readonly postfitOpts?: Partial<KFPostfitOptions>;
  readonly chiSquareTest?: Partial<KFChiSquareOptions>;
}

export type ResolvedOptions = KFSettings & KFOutputs;

const RTS_INVERTERS: readonly KFRtsInverter[] = ["LDLT", "LLT", "INV", "COLPIVHQR", "BDCSVD", "JACOBISVD"];

function defaultSettings(): KFSettings {
  const checks = { sigmaCheck: true, maxIterations: 2, measSigmaThreshold: 4, stateSigmaThreshold: 4 };
  return {
    id: "KFState",
    keyTypes: [],
    simulateFilterOnly: false,
    assumeLinearity: false,
    advancedPostfits: false,
    josephStabilisation: false,
    inverter: "LDLT",
    prefitOpts: { ...checks, omegaTest: false },
    postfitOpts: checks,
    chiSquareTest: { enable: false, mode: "INNOVATION", sigmaThreshold: 4 },
    outputResiduals: false,
    rtsBasename: "",
    rtsLag: -1,
    rtsInterval: 0,
    rtsInverter: "LDLT",
    rtsFilename: "<RTS_DIRECTORY>/Filter-<RECEIVER>.rts",
    rtsDirectory: "./",
    rtsSmoothedSuffix: "_smoothed",
    queueRtsOutputs: false,
  };
}

export const SETTING_NAMES = Object.keys(defaultSettings()) as readonly (keyof KFSettings)[];

export function defaultOptions(): ResolvedOptions {
  const outputs = { trace: undefined, measurementSink: undefined, smoothedSink: undefined, rtsStore: undefined };
  return { ...defaultSettings(), ...outputs };
}

/** `base` with the defined fields of `changes`. Each flag and text must be replaced by another. */
function merge<V extends object>(name: string, base: V, changes: object = {}): V {
  const merged = { ...base } as Record<string, unknown>;
  for (const [field, value] of Object.entries(checkFields(name, changes, Object.keys(base)))) {
    if (value === undefined) continue;
    if (typeof merged[field] === "boolean") checkFlag(`${name}.${field}`, value);
    if (typeof merged[field] === "string") checkText(`${name}.${field}`, value);
    merged[field] = value;
  }
  return merged as V;
}

function mergeChecks<V extends KFPostfitOptions>(name: string, base: V, changes: object | undefined): V {
  const checks = merge(name, base, changes);
  checkInteger(`${name}.maxIterations`, checks.maxIterations, 0);
  checkPositive(`${name}.measSigmaThreshold`, checks.measSigmaThreshold);
  checkPositive(`${name}.stateSigmaThreshold`, checks.stateSigmaThreshold);
  return Object.freeze(checks);
}

/** Checked and frozen. An output given as undefined is turned off. */
export function resolveOptions(base: ResolvedOptions, changes: KFOptions): ResolvedOptions {
  const merged = merge("options", base, changes);
  const output = <N extends keyof KFOutputs>(name: N): KFOutputs[N] => (name in changes ? changes : base)[name];
  const options: ResolvedOptions = {
    ...merged,
    keyTypes: Object.freeze(toList("keyTypes", merged.keyTypes).map((type) => checkText("a key type", type))),
    prefitOpts: mergeChecks("prefitOpts", base.prefitOpts, changes.prefitOpts),
    postfitOpts: mergeChecks("postfitOpts", base.postfitOpts, changes.postfitOpts),
    chiSquareTest: Object.freeze(merge("chiSquareTest", base.chiSquareTest, changes.chiSquareTest)),
    trace: output("trace"),
    measurementSink: output("measurementSink"),
    smoothedSink: output("smoothedSink"),
    rtsStore: output("rtsStore"),
  };
  checkChoice("inverter", options.inverter, ["LDLT", "LLT", "INV"]);
  checkChoice("rtsInverter", options.rtsInverter, RTS_INVERTERS);
  checkChoice("chiSquareTest.mode", options.chiSquareTest.mode, ["INNOVATION", "MEASUREMENT", "STATE"]);
  checkPositive("chiSquareTest.sigmaThreshold", options.chiSquareTest.sigmaThreshold);
  checkFinite("rtsLag", options.rtsLag);
  checkNonNegative("rtsInterval", options.rtsInterval);
  for (const name of ["rtsFilename", "rtsSmoothedSuffix"] as const) {
    if (options[name] === "") throw invalidArgument(name, "non-empty text", "");
  }
  for (const name of ["trace", "measurementSink", "smoothedSink"] as const) {
    const sink = options[name];
    if (sink !== undefined) checkFunction(name, sink);
  }
  if (options.rtsStore !== undefined) checkStore(options.rtsStore);
  return Object.freeze(options);
}

export function checkStore(store: KFSmootherStore): KFSmootherStore {
  for (const method of ["truncate", "append", "read", "remove"] as const) checkMethod("rtsStore", store, method);
  return store;
}
