import { ASTRONOMICAL_UNIT } from "../../math/constants.ts";
import { Vector3D } from "../../math/vector.ts";
import type { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { Columns, ForceSum } from "../force-sum.ts";

const AXES: readonly Vector3D[] = [Vector3D.PLUS_I, Vector3D.PLUS_J, Vector3D.PLUS_K];

/** ECOM2 outside the shadow, in plain numbers with analytic partials: the hot path of a GNSS orbit fit. */
export class Ecom2Kernel {
  private readonly nD: number;
  private readonly nB: number;
  /** What each coefficient multiplies, and that factor's derivative by the angle from the Sun. */
  private readonly factors: Float64Array;
  private readonly slopes: Float64Array;

  constructor(nD: number, nB: number) {
    this.nD = nD;
    this.nB = nB;
    this.factors = new Float64Array(3 + 2 * (nD + nB)).fill(1);
    this.slopes = new Float64Array(this.factors.length);
  }

  addInFullLight(
    sum: ForceSum,
    state: SpacecraftState,
    sun: Vector3D,
    parameters: readonly number[],
    columns: Columns,
  ): void {
    const { position: r, velocity: v } = state;
    const { factors, slopes } = this;
    const toSun = sun.subtract(r);
    const distance = toSun.getNorm();
    const d = toSun.scalarMultiply(1 / distance);
    const across = sun.crossProduct(r);
    const y = across.normalize();
    const b = d.crossProduct(y);
    const momentum = r.crossProduct(v);
    const normal = momentum.normalize();
    // The Sun's components, times r, along the radius and against the motion.
    const cosine = sun.dotProduct(r);
    const sine = across.dotProduct(normal);
    const normSq = cosine * cosine + sine * sine;
    this.fillHarmonics(cosine / Math.sqrt(normSq), sine / Math.sqrt(normSq));

    const yIndex = 1 + 2 * this.nD;
    const scale = (ASTRONOMICAL_UNIT / distance) ** 2;
    const alongY = scale * parameters[yIndex];
    let alongD = 0;
    let slopeD = 0;
    let alongB = 0;
    let slopeB = 0;
    for (let i = 0; i < yIndex; i++) {
      alongD += scale * parameters[i] * factors[i];
      slopeD += scale * parameters[i] * slopes[i];
    }
    for (let i = yIndex + 1; i < factors.length; i++) {
      alongB += scale * parameters[i] * factors[i];
      slopeB += scale * parameters[i] * slopes[i];
    }
    const total = d.scalarMultiply(alongD).addScaled(alongY, y).addScaled(alongB, b);
    sum.add(total.x, total.y, total.z);
    if (columns === undefined) return;

    for (let i = 0; i < factors.length; i++) {
      const axis = i < yIndex ? d : i === yIndex ? y : b;
      const size = scale * factors[i];
      if (columns[i] >= 0) sum.addToColumn(columns[i], size * axis.x, size * axis.y, size * axis.z);
    }
    const byAngle = d.scalarMultiply(slopeD).addScaled(slopeB, b);
    const sineByMomentum = across.addScaled(-sine, normal).scalarMultiply(1 / momentum.getNorm());
    const sineByPosition = normal.crossProduct(sun).add(v.crossProduct(sineByMomentum));
    const angleByPosition = sineByPosition.scalarMultiply(cosine / normSq).addScaled(-sine / normSq, sun);
    const angleByVelocity = sineByMomentum.crossProduct(r).scalarMultiply(cosine / normSq);
    // A move across D tilts the triad, a move along Y also twists it about D, and one along D changes the scale.
    const twistByY = (1 + r.dotProduct(d) / distance) / r.dotProduct(b);
    const byTwist = b.scalarMultiply(-alongY).addScaled(alongB, y);
    for (let i = 0; i < 3; i++) {
      const axis = AXES[i];
      const moveY = axis.dotProduct(y);
      const moveB = axis.dotProduct(b);
      const column = total
        .scalarMultiply((2 * axis.dotProduct(d)) / distance)
        .addScaled((moveY * alongY + moveB * alongB) / distance, d)
        .addScaled((-alongD * moveY) / distance, y)
        .addScaled((-alongD * moveB) / distance, b)
        .addScaled(twistByY * moveY, byTwist)
        .addScaled(axis.dotProduct(angleByPosition), byAngle);
      sum.addToColumn(i, column.x, column.y, column.z);
      const turn = axis.dotProduct(angleByVelocity);
      sum.addToColumn(3 + i, turn * byAngle.x, turn * byAngle.y, turn * byAngle.z);
    }
  }

  private fillHarmonics(cosine: number, sine: number): void {
    const { factors, slopes, nD, nB } = this;
    let c = cosine;
    let s = sine;
    for (let multiple = 1; multiple <= 2 * Math.max(nD, nB); multiple++) {
      const isEven = multiple % 2 === 0;
      if (multiple <= 2 * (isEven ? nD : nB)) {
        const i = isEven ? multiple - 1 : 2 * nD + 2 + multiple;
        factors[i] = c;
        factors[i + 1] = s;
        slopes[i] = -multiple * s;
        slopes[i + 1] = multiple * c;
      }
      const next = c * cosine - s * sine;
      s = s * cosine + c * sine;
      c = next;
    }
  }
}
