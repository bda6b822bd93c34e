/** m, of one band's code and phase: equal parts that are constant and that grow as 1 / sin(elevation). */
export const CODE_SIGMA = 0.3;
export const PHASE_SIGMA = 0.003;

/** The variance at an elevation, of a measurement with one of the sigmas above. */
export function varianceAt(sigma: number, sinElevation: number): number {
  return sigma * sigma * (1 + 1 / Math.max(sinElevation * sinElevation, 1e-4));
}
