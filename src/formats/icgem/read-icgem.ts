import { checkInteger, checkOptions, describe } from "../../errors/checks.ts";
import type { Warning } from "../../errors/error.ts";
import {
  GravityField,
  type GravityTerm,
  type GravityVariation,
  MAX_GRAVITY_DEGREE,
  type TideSystem,
} from "../../forces/gravity/gravity-field.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { JULIAN_YEAR } from "../../time/date-components.ts";
import { FILE_LIMITS } from "../input/limits.ts";
import { LineReader } from "../input/line-reader.ts";
import type { FileInput, ReadOptions } from "../input/source.ts";

/** Options of {@link readIcgem}. */
export interface IcgemReadOptions extends ReadOptions {
  /** The degree to keep. Default: the file's, up to 360. */
  readonly degree?: number;
  /** Default: the degree. */
  readonly order?: number;
}

/** What {@link readIcgem} gives. */
export interface IcgemFile {
  readonly field: GravityField;
  readonly modelName: string;
  /** The degree that the file goes up to. */
  readonly maxDegree: number;
  readonly warnings: readonly Warning[];
}

interface Header {
  readonly modelName: string;
  readonly mu: number;
  readonly radius: number;
  readonly maxDegree: number;
  readonly tideSystem: TideSystem;
  readonly isNormalized: boolean;
  /** Version 2.0 gives every varying term a start and an end. */
  readonly isPiecewise: boolean;
}

const DEFAULT_DEGREE = 360;
const SHAPES: ReadonlyMap<string, GravityVariation["shape"]> = new Map([
  ["gfct", "constant"],
  ["trnd", "trend"],
  ["dot", "trend"],
  ["acos", "cosine"],
  ["asin", "sine"],
]);

function readHeader(lines: LineReader): Header {
  const values = new Map<string, string>();
  for (;;) {
    lines.require("end_of_head");
    if (lines.lineNumber > FILE_LIMITS.headerLines)
      throw lines.error("the header has no end_of_head", "LIMIT_EXCEEDED");
    const [word = "", value = ""] = lines.words();
    const key = word.toLowerCase();
    if (key.startsWith("end_of_head")) break;
    // Free text comes before the keywords, and may begin with one.
    if (key.startsWith("begin_of_head")) values.clear();
    values.set(key.endsWith("gravity_constant") ? "gravity_constant" : key, value);
  }
  const positive = (key: string): number => {
    const value = lines.toNumber(values.get(key), `the header's ${key}`);
    if (!(value > 0 && value < 1e30)) throw lines.error(`the header's ${key} must be above 0, got ${value}`);
    return value;
  };
  const choice = (key: string, choices: readonly string[]): string => {
    const value = values.get(key)?.toLowerCase() ?? choices[0];
    if (choices.includes(value)) return value;
    throw lines.error(`the header's ${key} must be one of ${choices.join(", ")}, got ${describe(value)}`);
  };
  choice("product_type", ["gravity_field"]);
  const maxDegree = positive("max_degree");
  if (!Number.isInteger(maxDegree))
    throw lines.error(`the header's max_degree must be a whole number, got ${maxDegree}`);
  const tide = choice("tide_system", ["unknown", "tide_free", "zero_tide", "mean_tide"]);
  if (tide === "unknown") lines.warn("UNKNOWN_TIDE_SYSTEM", "the tide system is unknown, and is taken as tide-free");
  return {
    modelName: values.get("modelname") ?? "",
    mu: positive("gravity_constant"),
    radius: positive("radius"),
    maxDegree,
    tideSystem: tide === "unknown" ? "tide-free" : (tide.replace("_", "-") as TideSystem),
    isNormalized: choice("norm", ["fully_normalized", "unnormalized"]) === "fully_normalized",
    isPiecewise: choice("format", ["icgem1.0", "icgem2.0"]) === "icgem2.0",
  };
}

/** `yyyymmdd`, or `yyyymmdd.hhmm`. */
function readDate(lines: LineReader, word: string | undefined): AbsoluteDate {
  const match = /^(\d{4})(\d\d)(\d\d)(?:\.(\d{0,4})\d*)?$/.exec(word ?? "");
  if (match === null) throw lines.error(`a date must be yyyymmdd or yyyymmdd.hhmm, got ${describe(word)}`);
  const time = Number((match[4] ?? "").padEnd(4, "0"));
  return lines.epoch(
    Number(match[1]),
    Number(match[2]),
    Number(match[3]),
    Math.floor(time / 100),
    time % 100,
    0,
    lines.timeScales.tt,
  );
}

/** The factor from an unnormalised coefficient to a normalised one. */
function normalization(degree: number, order: number): number {
  let factor = 1 / Math.sqrt((order === 0 ? 1 : 2) * (2 * degree + 1));
  for (let k = degree - order + 1; k <= degree + order; k++) factor *= Math.sqrt(k);
  return factor;
}

/** Reads the dates and period at the end of a varying term's line. Terms that vary alike share one object. */
class Variations {
  private readonly known: Map<string, GravityVariation> = new Map();
  /** In version 1.0, the epoch of each `gfct` line serves the lines of that degree and order. */
  private readonly epochs: Map<string, string> = new Map();

  read(
    lines: LineReader,
    words: readonly string[],
    shape: GravityVariation["shape"],
    isPiecewise: boolean,
  ): GravityVariation | undefined {
    // The columns of errors are optional, so these are counted from the end, or from a comment there.
    const comment = words.findIndex((word, i) => i >= 5 && !/^[-+.\d]/.test(word));
    const extra = words.slice(5, comment < 0 ? undefined : comment);
    const period =
      shape === "cosine" || shape === "sine" ? lines.toNumber(extra.pop(), "the period") * JULIAN_YEAR : undefined;
    if (period !== undefined && !(period > 0 && period < 1e20))
      throw lines.error(`the period must be above 0, got ${period / JULIAN_YEAR}`);
    const end = isPiecewise ? extra.pop() : undefined;
    const place = `${Number(words[1])} ${Number(words[2])}`;
    const epoch = isPiecewise || shape === "constant" ? extra.pop() : this.epochs.get(place);
    if (epoch === undefined) throw lines.error(`this ${words[0]} term has no epoch`);
    const key = `${shape} ${epoch} ${end} ${period}`;
    const variation = this.known.get(key) ?? {
      shape,
      epoch: readDate(lines, epoch),
      period,
      end: isPiecewise ? readDate(lines, end) : undefined,
    };
    this.known.set(key, variation);
    if (isPiecewise || shape !== "constant") return variation;
    this.epochs.set(place, epoch);
    return undefined;
  }
}

/** The optional columns of errors that a line has, and the digits in the exponent of its S. */
function layoutOf(
  words: readonly string[],
  shape: GravityVariation["shape"] | undefined,
  isPiecewise: boolean,
): number[] {
  const dates = shape === undefined ? 0 : isPiecewise ? 2 : shape === "constant" ? 1 : 0;
  const periods = shape === "cosine" || shape === "sine" ? 1 : 0;
  return [words.length - 5 - dates - periods, /[dDeE][+-]?(\d+)$/.exec(words[4] ?? "")?.[1].length ?? Number.NaN];
}

function* readTerms(lines: LineReader, header: Header, keptDegree: number): Iterable<GravityTerm> {
  const variations = new Variations();
  const isGiven = new Uint8Array((keptDegree + 1) ** 2);
  let [topDegree, topOrder] = [0, 0];
  let lastLayout = [0, 0];
  while (lines.nextFilled()) {
    const words = lines.words();
    const key = words[0]?.toLowerCase();
    const shape = SHAPES.get(key);
    if (key !== "gfc" && shape === undefined) {
      throw lines.error(`a line must begin with gfc, gfct, trnd, dot, acos or asin, got ${describe(words[0])}`);
    }
    // With columns optional, a cut line can still parse, and would give an error's value for a period.
    const layout = layoutOf(words, shape, header.isPiecewise);
    if (!lines.terminated && layout.some((size, i) => size < lastLayout[i])) {
      throw lines.error("the last line has fewer columns or digits than the one before");
    }
    lastLayout = layout;
    const degree = lines.toInteger(words[1], "the degree");
    const order = lines.toInteger(words[2], "the order");
    if (!(order >= 0 && order <= degree && degree <= header.maxDegree)) {
      throw lines.error(`order and degree must rise from 0 to ${header.maxDegree}, got ${order} and ${degree}`);
    }
    if (degree > topDegree) [topDegree, topOrder] = [degree, order];
    else if (degree === topDegree) topOrder = Math.max(topOrder, order);
    if (degree > keptDegree) continue;
    // Terms add up, so a repeated line would double its coefficient.
    if (
      (key === "gfc" || (key === "gfct" && !header.isPiecewise)) &&
      isGiven[degree * (keptDegree + 1) + order]++ > 0
    ) {
      throw lines.error(`degree ${degree}, order ${order} is given twice`);
    }
    const scale = (header.isNormalized ? 1 : normalization(degree, order)) / (shape === "trend" ? JULIAN_YEAR : 1);
    const cosine = scale * lines.toNumber(words[3], "C");
    const sine = scale * lines.toNumber(words[4], "S");
    // A number cut before its exponent still parses, but is then far too large.
    const limit = (degree === 0 ? 2 : 0.01) / (shape === "trend" ? JULIAN_YEAR : 1);
    if (!(Math.abs(cosine) < limit && Math.abs(sine) < limit)) {
      throw lines.error(`normalised coefficients must be below 0.01, got ${words[3]} and ${words[4]}`);
    }
    yield { degree, order, cosine, sine, variation: shape && variations.read(lines, words, shape, header.isPiecewise) };
  }
  lines.warnIfUnterminated();
  const reached = `degree ${topDegree}, order ${topOrder}`;
  if (topDegree < Math.min(keptDegree, header.maxDegree)) {
    throw lines.error(`the file ends at ${reached}, short of its max_degree ${header.maxDegree}`, "TRUNCATED_FILE");
  }
  if (topOrder < header.maxDegree) {
    lines.warn(
      "POSSIBLY_TRUNCATED",
      `the coefficients stop at ${reached}, short of ${header.maxDegree}: the file may be cut`,
    );
  }
}

/** Reads a gravity field in the ICGEM format, version 1.0 or 2.0, with its trends and periodic terms. */
export function readIcgem(input: FileInput, options: IcgemReadOptions = {}): IcgemFile {
  const lines = new LineReader(input, "icgem", options);
  checkOptions(options, ["name", "context", "maxBytes", "degree", "order"]);
  const header = readHeader(lines);
  const { mu, radius, tideSystem, maxDegree, modelName } = header;
  const { degree = Math.min(maxDegree, DEFAULT_DEGREE), order } = options;
  checkInteger("degree", degree, 0, Math.min(maxDegree, MAX_GRAVITY_DEGREE));
  if (options.degree === undefined && degree < maxDegree) {
    lines.warn("DEGREE_REDUCED", `degrees above ${degree}, up to ${maxDegree}, are left out: pass degree to keep more`);
  }
  const field = new GravityField({ mu, radius, tideSystem, degree, order, terms: readTerms(lines, header, degree) });
  return { field, modelName, maxDegree, warnings: lines.warnings };
}
