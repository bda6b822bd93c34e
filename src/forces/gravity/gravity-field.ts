import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkOptions,
  checkPositive,
  invalidArgument,
} from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { TWO_PI } from "../../math/constants.ts";
import { checkVector, Vector3D } from "../../math/vector.ts";
import { AbsoluteDate, checkDate, checkFiniteDate } from "../../time/absolute-date.ts";
import { checkOutside } from "./body-fixed.ts";
import { EGM96 } from "./egm96.generated.ts";
import { HarmonicKernel, harmonicIndex } from "./harmonic-kernel.ts";

/** Above this degree, the sectoral harmonics underflow where they still matter. */
export const MAX_GRAVITY_DEGREE = 1800;

/** Whether C20 leaves out the permanent tide's deformation (`tide-free`), or holds it. */
export type TideSystem = "tide-free" | "zero-tide" | "mean-tide";

/** A function of time that multiplies a {@link GravityTerm}. Terms that vary together should share the object. */
export interface GravityVariation {
  /** 1, the seconds since `epoch`, or the cosine or sine of 2π × those seconds / `period`. */
  readonly shape: "constant" | "trend" | "cosine" | "sine";
  readonly epoch: AbsoluteDate;
  /** s. */
  readonly period?: number;
  /** If given, the term applies only from `epoch` up to this date. */
  readonly end?: AbsoluteDate;
}

/** Fully normalised coefficients of one degree and order. Terms of the same degree and order add up. */
export interface GravityTerm {
  readonly degree: number;
  readonly order: number;
  readonly cosine: number;
  readonly sine: number;
  readonly variation?: GravityVariation;
}

/** What a {@link GravityField} is made of. */
export interface GravityFieldOptions {
  /** m³/s². */
  readonly mu: number;
  /** m. */
  readonly radius: number;
  readonly degree: number;
  /** Default: the degree. */
  readonly order?: number;
  /** Default: `tide-free`. */
  readonly tideSystem?: TideSystem;
  /** Those past the degree and order are left out, as is the central term. */
  readonly terms: Iterable<GravityTerm>;
}

function* egm96Terms(): Iterable<GravityTerm> {
  const numbers = EGM96.split(" ");
  for (let degree = 2, i = 0; i < numbers.length; degree++) {
    for (let order = 0; order <= degree; order++) {
      yield { degree, order, cosine: Number(numbers[i++]), sine: Number(numbers[i++]) };
    }
  }
}

function weightAt({ shape, epoch, period, end }: GravityVariation, date: AbsoluteDate): number {
  const elapsed = date.durationFrom(epoch);
  if (end !== undefined && (elapsed < 0 || !date.isBefore(end))) return 0;
  if (shape === "constant") return 1;
  if (shape === "trend") return elapsed;
  const phase = (TWO_PI * elapsed) / (period as number);
  return shape === "cosine" ? Math.cos(phase) : Math.sin(phase);
}

/** An immutable spherical-harmonic gravity field, constant or varying in time. */
export class GravityField {
  readonly mu: number;
  readonly radius: number;
  readonly degree: number;
  readonly order: number;
  readonly tideSystem: TideSystem;
  /** C and S, laid out as in the kernel. */
  private readonly constants: Float64Array;
  private readonly varying: Map<GravityVariation, (GravityTerm & { readonly place: number })[]> = new Map();
  /** The span in which piecewise terms apply. */
  private start: AbsoluteDate = AbsoluteDate.FUTURE_INFINITY;
  private end: AbsoluteDate = AbsoluteDate.PAST_INFINITY;
  private kernel: HarmonicKernel | undefined = undefined;

  constructor(options: GravityFieldOptions) {
    checkOptions(options, ["mu", "radius", "degree", "order", "tideSystem", "terms"]);
    this.mu = checkPositive("mu", options.mu);
    this.radius = checkPositive("radius", options.radius);
    this.degree = checkInteger("degree", options.degree, 0, MAX_GRAVITY_DEGREE);
    this.order = checkInteger("order", options.order ?? this.degree, 0, this.degree);
    this.tideSystem = checkChoice("tideSystem", options.tideSystem ?? "tide-free", [
      "tide-free",
      "zero-tide",
      "mean-tide",
    ]);
    this.constants = new Float64Array(this.place(this.degree, this.order) + 2);
    if (typeof options.terms?.[Symbol.iterator] !== "function")
      throw invalidArgument("terms", "iterable", options.terms);
    for (const term of options.terms) this.addTerm(term);
  }

  /** The built-in field, EGM96, up to degree 36. */
  static egm96(degree = 36, order: number = degree): GravityField {
    checkInteger("the degree of the built-in field (read an ICGEM file for more)", degree, 0, 36);
    return new GravityField({ mu: 3.986004415e14, radius: 6_378_136.3, degree, order, terms: egm96Terms() });
  }

  /** The same field, cut to a lower degree and order. */
  truncate(degree: number, order: number = Math.min(degree, this.order)): GravityField {
    checkInteger("degree", degree, 0, this.degree);
    checkInteger("order", order, 0, Math.min(degree, this.order));
    const { mu, radius, tideSystem } = this;
    return new GravityField({ mu, radius, tideSystem, degree, order, terms: this.terms(degree, order) });
  }

  /** C and S of one degree and order. A field that varies needs the date. */
  getCoefficients(degree: number, order: number, date?: AbsoluteDate): { cosine: number; sine: number } {
    checkInteger("degree", degree, 1, this.degree);
    const place = this.place(degree, checkInteger("order", order, 0, Math.min(degree, this.order)));
    const all = this.varying.size === 0 ? this.constants : this.writeAt(date, new Float64Array(this.constants.length));
    return { cosine: all[place], sine: all[place + 1] };
  }

  /** Non-central acceleration (m/s²) at a position, both in the body's frame. A field that varies needs the date. */
  acceleration(position: Vector3D, date?: AbsoluteDate): Vector3D {
    const { mu, radius } = this;
    checkOutside(checkVector("position", position), radius);
    const kernel = this.kernelAt(date, false);
    kernel.evaluate(position.x / radius, position.y / radius, position.z / radius, false);
    const { result } = kernel;
    return new Vector3D(result[0], result[1], result[2]).scalarMultiply(mu / (radius * radius));
  }

  /** @internal */
  kernelAt(date: AbsoluteDate | undefined, withHessian: boolean): HarmonicKernel {
    const isConstant = this.varying.size === 0;
    if (this.kernel !== undefined && isConstant) return this.kernel;
    this.kernel ??= new HarmonicKernel(this.degree, this.order);
    this.writeAt(date, this.kernel.coefficients);
    this.kernel.update(withHessian || isConstant);
    return this.kernel;
  }

  private place(degree: number, order: number): number {
    return 2 * harmonicIndex(degree, order, this.degree + 2);
  }

  private addTerm(term: GravityTerm): void {
    const degree = checkInteger("a term's degree", term?.degree, 0);
    const order = checkInteger("a term's order", term.order, 0, degree);
    const cosine = checkFinite("a term's cosine", term.cosine);
    const sine = checkFinite("a term's sine", term.sine);
    const { variation } = term;
    if (degree === 0 || degree > this.degree || order > this.order) return;
    const place = this.place(degree, order);
    if (variation === undefined) {
      this.constants[place] += cosine;
      this.constants[place + 1] += sine;
      return;
    }
    if (!this.varying.has(variation)) this.addVariation(variation);
    this.varying.get(variation)?.push({ degree, order, cosine, sine, variation, place });
  }

  private addVariation(variation: GravityVariation): void {
    const { shape, epoch, period, end } = variation;
    checkChoice("a variation's shape", shape, ["constant", "trend", "cosine", "sine"]);
    checkFiniteDate("a variation's epoch", epoch);
    if (shape === "cosine" || shape === "sine") checkPositive("a variation's period", period as number);
    if (end !== undefined && epoch.isBefore(this.start)) this.start = epoch;
    if (end !== undefined && checkDate("a variation's end", end).isAfter(this.end)) this.end = end;
    this.varying.set(variation, []);
  }

  /** Writes all the coefficients at `date` into `out`, and gives it back. */
  private writeAt(date: AbsoluteDate | undefined, out: Float64Array): Float64Array {
    out.set(this.constants);
    if (this.varying.size === 0) return out;
    const at = checkFiniteDate("the date of a time-variable field", date as AbsoluteDate);
    if (this.start.isFinite() && (at.isBefore(this.start) || !at.isBefore(this.end))) {
      throw new GnssKitError("OUT_OF_RANGE", `the gravity field holds from ${this.start} to ${this.end}, got ${at}`);
    }
    for (const [variation, terms] of this.varying) {
      const weight = weightAt(variation, at);
      if (weight === 0) continue;
      for (const { place, cosine, sine } of terms) {
        out[place] += weight * cosine;
        out[place + 1] += weight * sine;
      }
    }
    return out;
  }

  private *terms(topDegree: number, topOrder: number): Iterable<GravityTerm> {
    for (let degree = 1; degree <= topDegree; degree++) {
      for (let order = 0; order <= Math.min(degree, topOrder); order++) {
        const place = this.place(degree, order);
        yield { degree, order, cosine: this.constants[place], sine: this.constants[place + 1] };
      }
    }
    for (const terms of this.varying.values()) yield* terms;
  }
}
