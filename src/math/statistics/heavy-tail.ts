// Whether a sample's tail is too heavy for a mean over it to have an honest standard error.

/** Deep enough to lie past the body of a large sample, and enough to tell a Student tail of 2 degrees from one of 4. */
const TAIL_SIZE = 256;
/** The far end of that tail. With weights it has at least the same share of the tail's probability. */
const TIP_SIZE = 32;
const LEAST_TAIL_SIZE = 10;
/** The variance is infinite from a shape of 1/2, and standard errors fail a little before that. */
const DOUBTFUL_SHAPE = 0.45;
const GRID_SIZE = 48;

interface WeightedLosses {
  readonly losses: ArrayLike<number>;
  readonly weights?: ArrayLike<number>;
}

/** How many of the first shares it takes to reach a probability. */
function countHolding(shares: readonly number[], probability: number): number {
  let count = 0;
  for (let reached = 0; reached < probability; count++) reached += shares[count];
  return count;
}

/**
 * The shape of a generalised Pareto law for positive excesses, largest first, whose shares add up to 1. It is 0 for an
 * exponential tail and 1 / a for one that falls as the power a. The estimator is Zhang and Stephens's: the mean of the
 * ratio of shape to scale over a grid, weighted by the profile likelihood.
 */
function paretoShape(excesses: readonly number[], shares: readonly number[], size: number): number {
  const shapeAt = (ratio: number): number =>
    excesses.reduce((sum, excess, i) => sum + shares[i] * Math.log1p(ratio * excess), 0);
  const quartile = excesses[countHolding(shares, 0.75) - 1];
  const ratios = Array.from(
    { length: GRID_SIZE },
    (_, j) => (Math.sqrt(GRID_SIZE / (j + 0.5)) - 1) / (3 * quartile) - 1 / excesses[0],
  ).filter((ratio) => ratio !== 0);
  const logLikelihoods = ratios.map((ratio) => {
    const shape = shapeAt(ratio);
    return size * (Math.log(ratio / shape) - shape);
  });
  const best = Math.max(...logLikelihoods);
  const likelihoods = logLikelihoods.map((value) => Math.exp(value - best));
  const total = likelihoods.reduce((sum, value) => sum + value, 0);
  return shapeAt(ratios.reduce((sum, ratio, j) => sum + (ratio * likelihoods[j]) / total, 0));
}

/** The shape of the first `most` losses of an order, and their effective number. Too few distinct ones have none. */
function fitTail({ losses, weights }: WeightedLosses, order: Uint32Array, most: number) {
  let depth = Math.min(most, Math.floor(order.length / 5));
  while (depth > 0 && !Number.isFinite(losses[order[depth]])) depth--;
  const excessOf = (index: number): number => Math.abs(losses[index] - losses[order[depth]]);
  const tail = Array.from(order.subarray(0, depth)).filter((index) => excessOf(index) > 0);
  const mass = tail.reduce((sum, index) => sum + (weights?.[index] ?? 1), 0);
  const shares = tail.map((index) => (weights?.[index] ?? 1) / mass);
  const size = 1 / shares.reduce((sum, share) => sum + share ** 2, 0);
  if (tail.length === 0 || size < LEAST_TAIL_SIZE) return undefined;
  return { shape: paretoShape(tail.map(excessOf), shares, size), size, shares };
}

/** The power at which a tail's probability falls, if that is too slow. */
function slowPower(sample: WeightedLosses, order: Uint32Array): number | undefined {
  const tail = fitTail(sample, order, TAIL_SIZE);
  // An exponential tail's estimate has an error of 1 / sqrt(size), so a small sample must show more.
  if (!tail || !(tail.shape > Math.max(DOUBTFUL_SHAPE, 3 / Math.sqrt(tail.size)))) return undefined;
  // A jump in the losses, such as a default, also looks heavy, but then the losses beyond it do not.
  const tip = fitTail(sample, order, Math.max(TIP_SIZE, countHolding(tail.shares, TIP_SIZE / TAIL_SIZE)));
  return tip && tip.shape <= 0 ? undefined : 1 / tail.shape;
}

/** What to say of `figures`, which are means over the tail of the losses at which `order` starts. Usually nothing. */
export function heavyTailWarnings(
  sample: WeightedLosses,
  order: Uint32Array,
  figures = 'The expected shortfall',
  side: 'losses' | 'gains' = 'losses',
): string[] {
  const power = slowPower(sample, order);
  if (power === undefined) return [];
  return [
    `${figures} cannot be trusted: the largest ${side} look like a power tail of index ${power.toFixed(1)}. ` +
      'At an index of 2 or less a mean has no standard error, and at 1 or less it is infinite. ' +
      'The value at risk is not affected.',
  ];
}
