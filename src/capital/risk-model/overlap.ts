// What overlapping years are worth. Two changes that share a part of their year have that part as their correlation,
// when moves in different periods are independent. `perYear` is the number of changes that start in each year.
import { sampleVariance, variance } from 'simple-statistics';

/**
 * How many times the overlap multiplies the variance of a mean of `count` terms. Of normal changes, a term in their
 * third power has the cube of their correlation, and so on, so a test of shape loses less than the mean does.
 */
export function inflation(count: number, perYear: number, power = 1): number {
  let total = 1;
  for (let lag = 1; lag < Math.min(count, perYear); lag++)
    total += 2 * (1 - lag / count) * (1 - lag / perYear) ** power;
  return total;
}

/** The variance of the changes' mean, over that of one change. It is also the share of it that their spread misses. */
export function varianceOfMean(count: number, perYear: number): number {
  return inflation(count, perYear) / count;
}

export function unbiasedDeviation(changes: number[], perYear: number): number {
  return Math.sqrt(variance(changes) / (1 - varianceOfMean(changes.length, perYear)));
}

/** The standard error of each figure, by the jackknife: runs of two years or more are left out in turn. */
export function standardErrors<Row>(
  rows: readonly Row[],
  perYear: number,
  figuresOf: (kept: Row[]) => number[],
): number[] {
  const count = rows.length;
  const runs = Math.max(4, Math.min(20, Math.floor(count / (2 * perYear))));
  const refits = Array.from({ length: runs }, (_, run) =>
    figuresOf(rows.filter((_, row) => Math.floor((row * runs) / count) !== run)),
  );
  // Neighbouring runs overlap, which the plain jackknife misses. This scale makes it exact for a mean.
  const [whole, part] = [count, Math.round(count / runs)].map((size) => varianceOfMean(size, perYear));
  const scale = ((runs - 1) ** 3 * whole) / (runs * (part - whole));
  return refits[0].map((_, figure) => Math.sqrt(scale * sampleVariance(refits.map((refit) => refit[figure]))));
}
