import { MOON, SUN } from "../../bodies/celestial-body.ts";
import { checkInstance } from "../../errors/checks.ts";
import { DataContext } from "../../frames/data-context.ts";
import { seriesTime } from "../../frames/fundamental-arguments.ts";
import { secularPole } from "../../frames/secular-pole.ts";
import { ChebyshevCache } from "../../math/chebyshev-cache.ts";
import { ARCSECOND } from "../../math/constants.ts";
import type { Vector3D } from "../../math/vector.ts";
import type { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { DAY } from "../../time/date-components.ts";
import type { ForceSum } from "../force-sum.ts";
import { KernelForceModel } from "../kernel-force-model.ts";
import { addHarmonics } from "./body-fixed.ts";
import { GravityField } from "./gravity-field.ts";
import { HarmonicKernel } from "./harmonic-kernel.ts";
import { tideCorrections } from "./tide-corrections.ts";

// Love numbers of the anelastic Earth by order (IERS Conventions 2010, table 6.3).
const K2_REAL: readonly number[] = [0.3019, 0.2983, 0.30102];
const K2_IMAGINARY: readonly number[] = [0, -0.00144, -0.0013];
const K2_PLUS: readonly number[] = [-0.00089, -0.0008, -0.00057];
const K3: readonly number[] = [0.093, 0.093, 0.093, 0.094];
/** A₀H₀: the permanent tide's potential as a C20 (equation 6.14). */
const PERMANENT_TIDE: number = 4.4228e-8 * -0.3146;

let corrections: ChebyshevCache | undefined;

/**
 * The pull of the solid Earth's tides (IERS Conventions 2010, section 6.2, both steps), with the solid pole tide
 * (section 6.4) when the context has Earth orientation. `field` gives the constants and the tide system.
 */
export class SolidTides extends KernelForceModel {
  private readonly field: GravityField;
  private readonly context: DataContext;
  /** The part of the tide's C20 that the field already holds. */
  private readonly heldByField: number;
  private readonly kernel: HarmonicKernel = new HarmonicKernel(4, 3);
  private readonly changes: Float64Array = new Float64Array(5);

  constructor(field: GravityField, context: DataContext = DataContext.DEFAULT) {
    super();
    this.field = checkInstance("field", field, GravityField);
    this.context = checkInstance("context", context, DataContext);
    const share = { "tide-free": 0, "zero-tide": K2_REAL[0], "mean-tide": 1 + K2_REAL[0] }[field.tideSystem];
    this.heldByField = share * PERMANENT_TIDE;
  }

  override dependsOnPositionOnly(): boolean {
    return true;
  }

  /** @internal */
  protected addTo(sum: ForceSum, { date, frame, position }: SpacecraftState, withPartials: boolean): void {
    const { kernel, changes } = this;
    const { rotation } = frame.getTransformTo(this.context.itrf, date);
    kernel.coefficients.fill(0);
    this.addBody(MOON.getGM(), rotation.applyTo(MOON.getPosition(date, frame)));
    this.addBody(SUN.getGM(), rotation.applyTo(SUN.getPosition(date, frame)));
    corrections ??= new ChebyshevCache(5, DAY / 4, 6, tideCorrections());
    corrections.evaluate(seriesTime(date), changes);
    this.add(2, 0, changes[0] - this.heldByField, 0);
    this.add(2, 1, changes[1], changes[2]);
    this.add(2, 2, changes[3], changes[4]);
    this.addPoleTide(date);
    kernel.update(withPartials);
    addHarmonics(kernel, this.field, rotation, position, sum, withPartials);
  }

  private add(degree: number, order: number, cosine: number, sine: number): void {
    const place = 2 * this.kernel.index(degree, order);
    this.kernel.coefficients[place] += cosine;
    this.kernel.coefficients[place + 1] += sine;
  }

  /** Equations 6.6 and 6.7, for a body at an Earth-fixed position. */
  private addBody(gm: number, body: Vector3D): void {
    const distance = body.getNorm();
    const x = body.x / distance;
    const y = body.y / distance;
    const z = body.z / distance;
    const ratio = this.field.radius / distance;
    const second = ((gm / this.field.mu) * ratio * ratio * ratio) / 5;
    const third = (second * ratio * 5) / 7;
    // (x + iy)^m carries the longitude and the cosines of latitude.
    let real = 1;
    let imaginary = 0;
    for (let m = 0; m <= 3; m++) {
      const p3 = third * K3[m] * legendre3(m, z);
      this.add(3, m, p3 * real, p3 * imaginary);
      if (m === 3) break;
      const p2 = second * legendre2(m, z);
      const v = p2 * real;
      const w = p2 * imaginary;
      this.add(2, m, K2_REAL[m] * v + K2_IMAGINARY[m] * w, K2_REAL[m] * w - K2_IMAGINARY[m] * v);
      this.add(4, m, K2_PLUS[m] * v, K2_PLUS[m] * w);
      const next = real * x - imaginary * y;
      imaginary = real * y + imaginary * x;
      real = next;
    }
  }

  private addPoleTide(date: AbsoluteDate): void {
    const pole = this.context.earthOrientation?.getPole(date);
    if (pole === undefined) return;
    const mean = secularPole(date);
    const m1 = (pole.x - mean.x) / ARCSECOND;
    const m2 = (mean.y - pole.y) / ARCSECOND;
    this.add(2, 1, -1.333e-9 * (m1 + 0.0115 * m2), -1.333e-9 * (m2 - 0.0115 * m1));
  }
}

/** The normalised Legendre function of degree 2, over cosᵐ of the latitude whose sine is `z`. */
function legendre2(m: number, z: number): number {
  return m === 0 ? Math.sqrt(5) * (1.5 * z * z - 0.5) : Math.sqrt(15) * (m === 1 ? z : 0.5);
}

/** The same for degree 3. */
function legendre3(m: number, z: number): number {
  if (m === 0) return Math.sqrt(7) * z * (2.5 * z * z - 1.5);
  if (m === 1) return Math.sqrt(21 / 8) * (5 * z * z - 1);
  return m === 2 ? Math.sqrt(105 / 4) * z : Math.sqrt(35 / 8);
}
