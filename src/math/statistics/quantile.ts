/**
 * The position, from 0, of the smallest of `count` sorted values that has at least `probability` of them at or
 * below it. A product that is whole but for rounding, such as 0.995 times 1,000, counts as whole.
 */
export function quantileIndex(count: number, probability: number): number {
  return Math.min(count - 1, Math.max(0, Math.ceil(probability * count * (1 - 1e-14)) - 1));
}

/** Woodruff's standard error of a quantile: that of the share of the sample beyond it, read back through `quantileAt`. */
export function quantileError(quantileAt: (share: number) => number, share: number, shareError: number): number {
  return Math.abs(quantileAt(share + 2 * shareError) - quantileAt(share - 2 * shareError)) / 4;
}
