import type { AbsoluteDate } from "../../time/absolute-date.ts";

/** One thin layer of an {@link SsrVtecMessage}. */
export interface SsrVtecLayer {
  /** m above a sphere of 6370 km. */
  readonly height: number;
  /** Cosine coefficients in TEC units, as [degree][order], each up to 16. Those with order above degree are zero. */
  readonly cnm: readonly (readonly number[])[];
  /** Sine coefficients, in the same shape. */
  readonly snm: readonly (readonly number[])[];
}

/** Vertical electron content as spherical harmonics: IGS SSR message IM201, or RTCM message 1264. */
export interface SsrVtecMessage {
  /** GPS second of week. */
  readonly epoch: number;
  readonly layers: readonly SsrVtecLayer[];
  /** The epoch as a date, where the week is known. */
  readonly date?: AbsoluteDate;
  /** RTCM message number: 4076 for IM201, or 1264. */
  readonly messageNumber?: number;
  /** s. */
  readonly updateInterval?: number;
  /** Whether more messages follow for this epoch. */
  readonly multipleMessage?: boolean;
  readonly issueOfData?: number;
  readonly providerId?: number;
  readonly solutionId?: number;
  /** The provider's estimate of the error, in TEC units; 0 means unknown. */
  readonly quality?: number;
}
