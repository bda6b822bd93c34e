import { inverse, Matrix } from "ml-matrix";
import { checkFields, checkNonNegative } from "../../errors/checks.ts";
import type { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { Ephemeris } from "../../propagation/ephemeris.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";

/** The density (m²/s³) of a white acceleration that the forces leave out: one for all axes, or one for each. */
export type AccelerationNoise =
  number | { readonly radial?: number; readonly alongTrack?: number; readonly crossTrack?: number };

/** How an estimated driver wanders. */
export interface ParameterNoise {
  /** Variance per second. */
  readonly Q: number;
  /** Gauss-Markov correlation time (s). Without it the driver is a random walk. */
  readonly tau?: number;
  /** Gauss-Markov mean. Default: the a-priori value. */
  readonly mu?: number;
}

const AXES = ["radial", "alongTrack", "crossTrack"] as const;
/** Radians of circular motion that one three-point Gauss rule covers, for an error below 10⁻⁶. */
const PANEL = 0.25;

/** Radial, along-track and cross-track. */
export function toDensities(noise: AccelerationNoise): number[] {
  if (typeof noise !== "object") return AXES.map(() => checkNonNegative("the acceleration noise", noise));
  checkFields("the acceleration noise", noise, AXES);
  return AXES.map((axis) => checkNonNegative(`the ${axis} noise`, noise[axis] ?? 0));
}

/** 6 × 3: each column is a change of velocity along one axis, of the size that `variances` gives. */
function kicks({ position, velocity }: SpacecraftState, variances: readonly number[]): Matrix {
  const radial = position.normalize();
  const crossTrack = position.crossProduct(velocity).normalize();
  const columns = [radial, crossTrack.crossProduct(radial), crossTrack].map((axis, k) => [
    ...[0, 0, 0],
    ...axis.scalarMultiply(Math.sqrt(variances[k])).toArray(),
  ]);
  return new Matrix(columns).transpose();
}

/**
 * ∫ Φ(end, s)·G·q·G′·Φ(end, s)′ ds, the 6 × 6 covariance that white acceleration adds between two dates.
 * It follows the orbit's own dynamics, since the straight-line q·Δ³/3 is far off across a gap between passes.
 */
export function integrateNoise(
  ephemeris: Ephemeris,
  start: AbsoluteDate,
  end: AbsoluteDate,
  densities: readonly number[],
): Matrix {
  const step = end.durationFrom(start);
  const span = Math.abs(step);
  const total = Matrix.zeros(6, 6);
  // Rounding can put the last node of a very short step just past its end.
  const dateAt = (elapsed: number): AbsoluteDate => (elapsed < span ? start.shiftedBy(Math.sign(step) * elapsed) : end);
  const final = ephemeris.getPartials(end).stateTransition;
  for (let done = 0; done < span; ) {
    const { position, mu } = ephemeris.getState(dateAt(done));
    const next = Math.min(span, done + PANEL * Math.sqrt(position.getNorm() ** 3 / mu));
    const half = (next - done) / 2;
    for (const node of [-Math.sqrt(0.6), 0, Math.sqrt(0.6)]) {
      const weight = (half * (node === 0 ? 8 : 5)) / 9;
      const { state, stateTransition } = ephemeris.getPartials(dateAt(done + half * (1 + node)));
      const variances = densities.map((density) => density * weight);
      const effect = final.mmul(inverse(stateTransition).mmul(kicks(state, variances)));
      total.add(effect.mmul(effect.transpose()));
    }
    done = next;
  }
  return total;
}
