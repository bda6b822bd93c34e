import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { Span } from "./chunks.ts";
import { KFEstimate } from "./estimate.ts";
import type { KFKey, Layout } from "./key.ts";
import type { KFResidual } from "./measurement.ts";
import type { SparseMatrix } from "./sparse.ts";

/** One update as the smoother keeps it, or its smoothed result. Covariances are packed lower triangles. */
export interface EpochRecord {
  readonly time: AbsoluteDate | undefined;
  readonly layout: Layout;
  readonly chunks: readonly Span[];
  readonly x: readonly number[];
  readonly dx: readonly number[];
  readonly P: Float64Array;
  readonly obsKeys: readonly KFKey[];
  readonly innovations: readonly number[];
  readonly residuals: readonly number[];
  readonly variances: readonly number[];
  /** Absent from smoothed results. */
  readonly prior: PriorRecord | undefined;
}

export interface PriorRecord {
  /** From the previous record's states to these. */
  readonly transition: SparseMatrix;
  readonly x: readonly number[];
  readonly P: Float64Array;
  readonly design: SparseMatrix;
}

export const packedSize = (size: number): number => (size * (size + 1)) / 2;

export const packedIndex = (i: number, j: number): number => (i >= j ? packedSize(i) + j : packedSize(j) + i);

export function pack(P: Float64Array, size: number): Float64Array {
  const packed = new Float64Array(packedSize(size));
  for (let i = 0, at = 0; i < size; i++) for (let j = 0; j <= i; j++) packed[at++] = P[i * size + j];
  return packed;
}

export function unpack(packed: ArrayLike<number>, size: number): Float64Array {
  const P = new Float64Array(size * size);
  for (let i = 0, at = 0; i < size; i++) for (let j = 0; j <= i; j++) P[i * size + j] = P[j * size + i] = packed[at++];
  return P;
}

/** The smoothed estimate at one update, with that epoch's own keys. `dx` is what smoothing changed. */
export class KFSmoothedEpoch extends KFEstimate {
  /** The update's measurements, with `postfit` taken from the smoothed state. */
  readonly residuals: readonly KFResidual[];

  private constructor(residuals: readonly KFResidual[]) {
    super();
    this.residuals = residuals;
  }

  /** @internal */
  static from(record: EpochRecord): KFSmoothedEpoch {
    const { time, layout, x, dx } = record;
    const epoch = new KFSmoothedEpoch(
      record.obsKeys.map((obsKey, i) => ({
        time,
        obsKey,
        prefit: record.innovations[i],
        postfit: record.residuals[i],
        sigma: Math.sqrt(record.variances[i]),
      })),
    );
    Object.assign(epoch.moments, { time, layout, x, dx, P: unpack(record.P, layout.size) });
    return epoch;
  }
}
