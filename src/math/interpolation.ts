/** The index i of the interval from `knots[i]` to `knots[i + 1]` that holds x, or of the nearest one. */
export function intervalOf(knots: ArrayLike<number>, x: number): number {
  let low = 0;
  for (let high = knots.length - 1; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (knots[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** Linear between increasing knots, and flat outside them. */
export function interpolate(knots: ArrayLike<number>, values: ArrayLike<number>, x: number): number {
  if (x <= knots[0]) return values[0];
  if (x >= knots[knots.length - 1]) return values[knots.length - 1];
  const i = intervalOf(knots, x);
  return values[i] + ((values[i + 1] - values[i]) * (x - knots[i])) / (knots[i + 1] - knots[i]);
}
