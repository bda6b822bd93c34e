/**
 * Narrows a sign change of `g`, between `near` and `far`, to `accuracy`, and returns the bracket's far end:
 * there the sign has already changed. Zero counts as positive. Regula falsi (Illinois), guarded by bisection.
 */
export function findSignChange(
  g: (t: number) => number,
  near: number,
  nearValue: number,
  far: number,
  farValue: number,
  accuracy: number,
): number {
  const isFarPositive = farValue >= 0;
  let lastMovedFar: boolean | undefined;
  for (let round = 1; Math.abs(far - near) > accuracy; round++) {
    const width = far - near;
    const secant = Math.abs(nearValue) / (Math.abs(nearValue) + Math.abs(farValue));
    // Staying half the accuracy inside the bracket closes it from both sides.
    const margin = (0.5 * accuracy) / Math.abs(width);
    const fraction = round % 8 === 0 || Number.isNaN(secant) ? 0.5 : Math.min(Math.max(secant, margin), 1 - margin);
    let t = near + fraction * width;
    if (t === near || t === far) t = near + 0.5 * width;
    if (t === near || t === far) break;
    const value = g(t);
    const movesFar = value >= 0 === isFarPositive;
    const damping = movesFar === lastMovedFar ? 0.5 : 1;
    if (movesFar) [far, farValue, nearValue] = [t, value, damping * nearValue];
    else [near, nearValue, farValue] = [t, value, damping * farValue];
    lastMovedFar = movesFar;
  }
  return far;
}
