// The mean of the positive part of a sum of lognormal amounts that two normals drive: a swaption under two factors.
// The plane is turned so that one normal moves the sum as much as any can. That one is integrated in closed form, and
// so little is left to the other that a few points of Gauss-Hermite quadrature usually reach rounding.
import { gaussHermite } from '../../math/gauss-hermite.js';
import { dot } from '../../math/linear/dot.js';
import { normalCdf } from '../../math/normal.js';
import { findRoot } from '../../math/roots.js';

/** Standard deviations beyond which a normal has no weight. */
const REACH = 9;
const RULE_SIZES = [2, 4, 8, 16, 32, 64];
/** Of the amounts' total size. */
const TOLERANCE = 1e-12;

/** Where the sum of `sizes[i] exp(-slopes[i] z)` is 0, between two points where its signs differ. */
function rootBetween(sizes: readonly number[], slopes: readonly number[], positive: number, negative: number): number {
  let z = (positive + negative) / 2;
  for (let turn = 0; turn < 100; turn++) {
    let gains = 0;
    let losses = 0;
    let gainSlope = 0;
    let lossSlope = 0;
    for (let i = 0; i < sizes.length; i++) {
      const term = sizes[i] * Math.exp(-slopes[i] * z);
      if (term > 0) {
        gains += term;
        gainSlope += slopes[i] * term;
      } else {
        losses -= term;
        lossSlope -= slopes[i] * term;
      }
    }
    if (gains > losses) positive = z;
    else negative = z;
    // Newton's step on the logarithm of gains over losses, which is nearly straight.
    const next = z + Math.log(gains / losses) / (gainSlope / gains - lossSlope / losses);
    // The sum is 0 at the root, so an error there moves the option's value only by its square.
    if (Math.abs(next - z) < 1e-5) return next;
    z = (next - positive) * (next - negative) < 0 ? next : (positive + negative) / 2;
  }
  return z;
}

function sumAt(sizes: readonly number[], slopes: readonly number[], z: number): number {
  let sum = 0;
  for (let i = 0; i < sizes.length; i++) sum += sizes[i] * Math.exp(-slopes[i] * z);
  return sum;
}

/** The sum's mean over the outcomes below z, for a side of 1, or above it, for -1. */
function meanOnSide(means: readonly number[], slopes: readonly number[], z: number, side: number): number {
  let sum = 0;
  for (let i = 0; i < means.length; i++) sum += means[i] * normalCdf(side * (z + slopes[i]));
  return sum;
}

/** The mean positive part of the sum of `sizes[i] exp(-slopes[i] z)`, whose terms have the `means`, for a standard normal z. */
function alongOneNormal(
  means: readonly number[],
  slopes: readonly number[],
  sizes: readonly number[],
  edge: number,
): number {
  const left = sumAt(sizes, slopes, -edge) > 0;
  if (left !== sumAt(sizes, slopes, edge) > 0) {
    const side = left ? 1 : -1;
    return meanOnSide(means, slopes, rootBetween(sizes, slopes, -side * edge, side * edge), side);
  }
  // Factors that offset each other can move early and late payments opposite ways, and the sum may then turn back.
  const total = means.reduce((sum, mean) => sum + mean, 0);
  const pulls = sizes.map((size, i) => size * slopes[i]);
  const turn = findRoot((z) => sumAt(pulls, slopes, z), {
    guess: 0,
    step: edge,
    minimum: -edge,
    maximum: edge,
    tolerance: 1e-9,
  });
  if (turn === undefined || sumAt(sizes, slopes, turn) > 0 === left) return left ? total : 0;
  const [low, high] = [-edge, edge].map((end) =>
    left ? rootBetween(sizes, slopes, end, turn) : rootBetween(sizes, slopes, turn, end),
  );
  const between = meanOnSide(means, slopes, high, 1) - meanOnSide(means, slopes, low, 1);
  return left ? total - between : between;
}

/** For the rare integrand with a kink, which defeats Gauss-Hermite: Simpson's rule, halved wherever it is unsure. */
function adaptiveMean(f: (y: number) => number, edge: number, tolerance: number): number {
  const weighted = (y: number): number => (f(y) * Math.exp(-0.5 * y * y)) / Math.sqrt(2 * Math.PI);
  const refine = (from: number, width: number, [first, middle, last]: readonly number[]): number => {
    const [early, late] = [weighted(from + width / 4), weighted(from + (3 * width) / 4)];
    const coarse = (width * (first + 4 * middle + last)) / 6;
    const fine = (width * (first + 4 * early + 2 * middle + 4 * late + last)) / 12;
    if (width < 0.5 && !(Math.abs(fine - coarse) > tolerance)) return fine + (fine - coarse) / 15;
    return refine(from, width / 2, [first, early, middle]) + refine(from + width / 2, width / 2, [middle, late, last]);
  };
  return refine(-edge, 2 * edge, [-edge, 0, edge].map(weighted));
}

/** Amount i has the mean `means[i]`, and its logarithm falls by `first[i]` and `second[i]` for a unit of each normal. */
export function meanPositivePart(
  means: readonly number[],
  first: readonly number[],
  second: readonly number[],
): number {
  const angle = Math.atan2(dot(means, second), dot(means, first));
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  const along = first.map((loading, i) => cosine * loading + sine * second[i]);
  const across = first.map((loading, i) => cosine * second[i] - sine * loading);
  const edge = REACH + along.reduce((most, slope) => Math.max(most, Math.abs(slope)), 0);
  const medianShares = along.map((slope) => Math.exp(-0.5 * slope * slope));
  const [meansGiven, sizes] = [means.slice(), means.slice()];
  const given = (y: number): number => {
    for (let i = 0; i < means.length; i++) {
      meansGiven[i] = means[i] * Math.exp(-across[i] * (y + 0.5 * across[i]));
      sizes[i] = meansGiven[i] * medianShares[i];
    }
    return alongOneNormal(meansGiven, along, sizes, edge);
  };
  const intrinsic = Math.max(
    means.reduce((sum, mean) => sum + mean, 0),
    0,
  );
  const tolerance = TOLERANCE * means.reduce((sum, mean) => sum + Math.abs(mean), 0);
  let before = Number.NaN;
  for (const size of RULE_SIZES) {
    const { nodes, weights } = gaussHermite(size);
    const value = nodes.reduce((sum, y, node) => sum + weights[node] * given(y), 0);
    // Two rules that see no exercise, or nothing else, agree without having looked far enough.
    const sure = size >= 16 || value > intrinsic + 1e3 * tolerance;
    if (sure && Math.abs(value - before) <= tolerance) return Math.max(value, 0);
    before = value;
  }
  return Math.max(adaptiveMean(given, REACH + Math.max(...across.map(Math.abs)), tolerance), 0);
}
