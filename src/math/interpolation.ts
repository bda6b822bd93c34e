/** Index of the last item of ascending `values` that is at most `x`, or −1. */
export function lastAtOrBelow(values: ArrayLike<number>, x: number): number {
  let low = -1;
  let high = values.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * Lagrange weights at `x` for the `weights.length` nodes from `nodes[first]` on, and their derivatives by `x`.
 * The interpolated value is the weighted sum of the samples. `x` may be a node.
 */
export function lagrangeWeights(
  nodes: ArrayLike<number>,
  first: number,
  x: number,
  weights: Float64Array | number[],
  rates: Float64Array | number[],
): void {
  const count = weights.length;
  for (let i = 0; i < count; i++) {
    let product = 1;
    let derivative = 0;
    let denominator = 1;
    for (let j = 0; j < count; j++) {
      if (j === i) continue;
      const distance = x - nodes[first + j];
      derivative = derivative * distance + product;
      product *= distance;
      denominator *= nodes[first + i] - nodes[first + j];
    }
    weights[i] = product / denominator;
    rates[i] = derivative / denominator;
  }
}
