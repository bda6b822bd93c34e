import {
  checkChoice,
  checkFields,
  checkFunction,
  checkInteger,
  checkPositive,
  describe,
  invalidArgument,
} from "../errors/checks.ts";
import { GnssKitError, type Warning } from "../errors/error.ts";
import {
  announce,
  type BaselineFiles,
  baselineFiles,
  environment,
  readIfPresent,
  resolveFolder,
  writeAtomically,
} from "./file-baseline-store.ts";
import { contentGraph, shortPath } from "./graph.ts";
import { CONTENT_OPTIONS, type ContentOptions, resolveOptions } from "./options.ts";
import { readSnapshot, type Snapshot, snapshotDigest, takeSnapshot, writeSnapshot } from "./snapshot.ts";
import { describeDifferences } from "./snapshot-diff.ts";

/** `verify` compares results with their baseline, and `baseline` writes it. */
export type BaselineMode = "verify" | "baseline";

/** What counts in a comparison. In paths, `root` is the list of results. */
export interface ComparisonOptions extends ContentOptions {
  /** Compares numbers rounded to this many significant digits, 1 to 17. By default every bit counts. */
  readonly significantDigits?: number;
  /** Numbers smaller in size than this count as zero: for rounding noise, which has no stable digit. */
  readonly zeroBelow?: number;
}

/** A baseliner's settings, and the defaults of its comparisons. */
export interface BaselinerOptions extends ComparisonOptions {
  /** Where baselines are kept. Default: `baselines` in the working folder, or with Vitest beside the test's file. */
  readonly folder?: string | URL;
  /** Default: the environment variable `GNSSKIT_BASELINE_MODE`, or else `verify`. */
  readonly mode?: BaselineMode;
  /** Is told of each baseline written. Default: `process.emitWarning`. */
  readonly onWarning?: (warning: Warning) => void;
}

/** The baseline that was written or matched. */
export interface BaselineResult extends BaselineFiles {
  /** SHA-256, in hexadecimal. */
  readonly digest: string;
  readonly warnings: readonly Warning[];
}

/** @internal The test that a call belongs to. */
export interface Caller {
  readonly folder: string;
  readonly suite: readonly string[];
  readonly test: string;
  /** Records the use of a baseline, and says whether it is the first. */
  claim(file: string): boolean;
}

const MODES: readonly BaselineMode[] = ["verify", "baseline"];
const MODE_VARIABLE = "GNSSKIT_BASELINE_MODE";
const COMPARISON_OPTIONS = [...CONTENT_OPTIONS, "significantDigits", "zeroBelow"];
const HOW_TO_WRITE = `call createBaseline() in baseline mode, or run a test that calls check() with ${MODE_VARIABLE}=baseline`;

const label = ({ suite, test }: Caller): string => shortPath(`"${[...suite, test].join(" > ")}"`);

function refuseInCi(): void {
  if (environment("CI") === undefined) return;
  throw new GnssKitError(
    "INVALID_STATE",
    "baseline mode is refused while CI is set: write baselines on your own machine",
  );
}

function checkResults(results: readonly unknown[]): void {
  if (!Array.isArray(results) || results.length === 0) throw invalidArgument("results", "a non-empty array", results);
  const places = new Map<unknown, number>();
  for (const [i, result] of results.entries()) {
    if (places.has(result)) {
      const problem = `results ${places.get(result)} and ${i} are the same object`;
      throw new GnssKitError("INVALID_ARGUMENT", `${problem}: list it once, or copy it before changing it`);
    }
    if (Object(result) === result) places.set(result, i);
  }
}

function snapshotOf(results: readonly unknown[], options: ComparisonOptions): Snapshot {
  const { significantDigits: digits, zeroBelow, ...content } = options;
  const settings = resolveOptions({ ...content, ignorePrivateVariables: false });
  const precision = {
    significantDigits: digits === undefined ? null : checkInteger("significantDigits", digits, 1, 17),
    zeroBelow: zeroBelow === undefined ? null : checkPositive("zeroBelow", zeroBelow),
  };
  const root = contentGraph(results, settings);
  if (root === undefined || (root.shape !== "leaf" && root.children.every((child) => child === undefined))) {
    throw new GnssKitError("INVALID_ARGUMENT", "the options exclude every result, so nothing would be compared");
  }
  return takeSnapshot(root, precision);
}

/** Why `now` does not have the stored digest. */
function mismatch(caller: Caller, now: Snapshot, old: Snapshot, digest: string, files: BaselineFiles): GnssKitError {
  const lines = describeDifferences(old.results, now.results, now);
  const changedOptions = (["significantDigits", "zeroBelow"] as const)
    .filter((name) => old[name] !== now[name])
    .map((name) => `The baseline has ${name} ${old[name] ?? "unset"}, and this call has ${now[name] ?? "none"}.`);
  if (snapshotDigest(old) !== digest) {
    const problem = `${files.hashFile} is not the hash of its snapshot: one of the two was edited or badly merged.`;
    if (lines.length === 0) return new GnssKitError("CORRUPT_FILE", problem, { file: files.hashFile });
    lines.push(problem);
  }
  const message = [
    `the results of ${label(caller)} differ from their baseline, ${files.snapshotFile}`,
    ...changedOptions,
    ...lines,
    `If the change is meant, ${HOW_TO_WRITE}.`,
  ];
  return new GnssKitError("BASELINE_MISMATCH", message.join("\n"), { file: files.snapshotFile });
}

/**
 * Keeps a test's results as a SHA-256 file and a JSON snapshot, and fails with a diff when they change.
 * Order and repetition count. `Test` is how a call names its test: see `UnitTestBaseliner` and `VitestBaseliner`.
 */
export abstract class Baseliner<Test> {
  /** @internal */
  protected readonly folder: string | undefined;
  private readonly defaults: ComparisonOptions;
  private readonly onWarning: (warning: Warning) => void;
  private currentMode: BaselineMode = "verify";

  constructor(options: BaselinerOptions = {}) {
    checkFields("options", options, [...COMPARISON_OPTIONS, "folder", "mode", "onWarning"]);
    const { folder, mode, onWarning = announce, ...defaults } = options;
    this.folder = folder === undefined ? undefined : resolveFolder(folder);
    this.defaults = defaults;
    this.onWarning = checkFunction("onWarning", onWarning);
    this.mode = mode ?? checkChoice(MODE_VARIABLE, (environment(MODE_VARIABLE) ?? "verify") as BaselineMode, MODES);
  }

  /** Setting it to `baseline` is refused while the environment variable `CI` is set. */
  get mode(): BaselineMode {
    return this.currentMode;
  }

  set mode(mode: BaselineMode) {
    if (checkChoice("mode", mode, MODES) === "baseline") refuseInCi();
    this.currentMode = mode;
  }

  /** Writes the test's baseline, over any old one, and warns. Only in baseline mode. */
  createBaseline(results: readonly unknown[], options?: Test & ComparisonOptions): BaselineResult {
    const { caller, snapshot, files } = this.prepare("baseline", results, options);
    refuseInCi();
    this.claim(caller, files);
    const digest = snapshotDigest(snapshot);
    writeAtomically([
      [files.snapshotFile, writeSnapshot(snapshot, caller.suite, caller.test)],
      [files.hashFile, `${digest}\n`],
    ]);
    const warning: Warning = {
      code: "BASELINE_WRITTEN",
      message:
        `BASELINE MODE IS ON: ${label(caller)} was NOT verified. ` +
        `Review ${files.snapshotFile}, and switch baseline mode off before you commit.`,
      file: files.snapshotFile,
    };
    this.onWarning(warning);
    return { ...files, digest, warnings: [warning] };
  }

  /** Throws `BASELINE_MISMATCH`, with a diff, unless the results have their baseline's hash. Only in verify mode. */
  verify(results: readonly unknown[], options?: Test & ComparisonOptions): BaselineResult {
    const { caller, snapshot, files } = this.prepare("verify", results, options);
    const [hashText, snapshotText] = [files.hashFile, files.snapshotFile].map((file) => {
      const text = readIfPresent(file);
      if (text !== undefined) return text;
      const message = `${label(caller)} has no baseline: ${file} is missing. To write it, ${HOW_TO_WRITE}`;
      throw new GnssKitError("BASELINE_MISSING", message, { file });
    });
    this.claim(caller, files);
    const digest = hashText.trim();
    if (digest === snapshotDigest(snapshot)) return { ...files, digest, warnings: [] };
    throw mismatch(caller, snapshot, readSnapshot(snapshotText, files.snapshotFile), digest, files);
  }

  /** {@link verify} or {@link createBaseline}, as the mode says, so that renewing a baseline needs no edit. */
  check(results: readonly unknown[], options?: Test & ComparisonOptions): BaselineResult {
    return this.mode === "verify" ? this.verify(results, options) : this.createBaseline(results, options);
  }

  /** @internal Takes the options that name the test out of a call's options. */
  protected abstract identify(options: Partial<Test>): [caller: Caller, rest: ComparisonOptions];

  private prepare(
    mode: BaselineMode,
    results: readonly unknown[],
    options: Partial<Test> = {},
  ): { caller: Caller; snapshot: Snapshot; files: BaselineFiles } {
    if (mode !== this.mode) {
      const method = mode === "verify" ? "verify" : "createBaseline";
      throw new GnssKitError(
        "INVALID_STATE",
        `${method}() needs mode "${mode}", and the mode is ${describe(this.mode)}`,
      );
    }
    checkResults(results);
    if (typeof options !== "object" || options === null) throw invalidArgument("options", "an object", options);
    const [caller, comparison] = this.identify(options);
    checkFields("options", comparison, COMPARISON_OPTIONS);
    const snapshot = snapshotOf(results, { ...this.defaults, ...comparison });
    return { caller, snapshot, files: baselineFiles(caller.folder, caller.suite, caller.test) };
  }

  private claim(caller: Caller, { hashFile }: BaselineFiles): void {
    if (caller.claim(hashFile)) return;
    throw new GnssKitError(
      "INVALID_STATE",
      `${label(caller)} has already used its baseline: hand over all results in one call, and give each test its own name`,
    );
  }
}
