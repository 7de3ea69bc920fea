// What a projection does about a heavy-tailed deflator: it draws its paths under another measure, or else it warns.
import type { TaskContext } from '../../core/executor.js';
import { LANES } from '../../kernels/lanes.js';
import { dot } from '../../math/linear/dot.js';
import { deflatorLoadings, deflatorVariance, LIGHT_TAIL } from '../../models/dynamics/deflator-tail.js';
import type { ProjectionPlan } from './projection-plan.js';

/** Beyond this variance of the deflator's logarithm, the change of measure has not been shown to suffice. */
const HEAVIEST_TAIL = 20;

/** The share of the mixture that stays risk-neutral, which keeps the weights below about its inverse. */
const UNMOVED_SHARE = 0.5;

/** The mixture's measures lie about this far apart, as the squared distance between their normals' means. */
const SPACING = 1;

function scaleOf({ transition }: ProjectionPlan): number {
  return 1 + (transition.stress.volatilities?.rates ?? 0);
}

export interface DeflatorUse {
  /** Whether the paths were drawn through {@link pathTiltOf}. */
  readonly tilted?: boolean;
  /** The largest multiple of the rates' volatility on any path, where that is not the plan's own. */
  readonly scale?: number;
  /** What follows for the result. */
  readonly consequence?: string;
}

/** The one test of whether means of a plan's deflated cash flows can be trusted. */
export function deflatorWarnings(plan: ProjectionPlan, use: DeflatorUse = {}): string[] {
  const { market, year } = plan;
  const { tilted, scale = scaleOf(plan), consequence = 'Figures may be off by more than their errors' } = use;
  const years = market.years - year;
  const variance = deflatorVariance(market, scale, years);
  if (!(variance > (tilted && !market.imported ? HEAVIEST_TAIL : LIGHT_TAIL))) return [];
  const cause = `Over ${years} years, rare paths of very low rates carry much of the value`;
  const measure = `the deflator's logarithm has a variance of ${variance.toFixed(1)}`;
  const remedy = market.imported ? 'Use a market model' : 'Raise the mean reversion';
  return [`${cause} (${measure}). ${consequence}. ${remedy}, or shorten the horizon.`];
}

/** The means of the normals under the forward measures of the last date and of some before it, and under today's. */
function mixtureOf(loadings: readonly Float64Array[]): Float64Array[] {
  const apart = (first: Float64Array, second: Float64Array): number =>
    dot(first, first) - 2 * dot(first, second) + dot(second, second);
  const means = [loadings[loadings.length - 1]];
  for (const mean of loadings.toReversed()) {
    if (apart(mean, means[means.length - 1]) >= SPACING && dot(mean, mean) >= SPACING / 2) means.push(mean);
  }
  return [loadings[0], ...means];
}

/** Moves a block's normals in place, and returns each path's likelihood ratio. The row lasts until the next call. */
export type PathTilt = (normals: Float64Array) => Float64Array;

/**
 * Undefined where the tail is light, or the paths are not ours to draw.
 *
 * Under a date's forward measure, its deflator times the likelihood ratio is a constant. Under a mixture of such
 * measures, that product is bounded for all their dates at once. No path picks one of them: each year's normals get the
 * mixture's mean given the years before. That keeps a path smooth in its Sobol point, and the ratio is exact all the same.
 */
export function pathTiltOf(plan: ProjectionPlan, context: TaskContext): PathTilt | undefined {
  const { market } = plan;
  if (market.imported) return undefined;
  const { years, normalsPerYear } = market;
  const loadings = deflatorLoadings(market, scaleOf(plan), context);
  if (!(dot(loadings[years], loadings[years]) > LIGHT_TAIL)) return undefined;
  const means = mixtureOf(loadings);
  const { length } = means;
  // Most normals of a market of many models do not move its rates.
  const moving = Array.from({ length: years }, (_, year) =>
    Int32Array.from({ length: normalsPerYear }, (_, normal) => year * normalsPerYear + normal).filter((row) =>
      means.some((mean) => mean[row] !== 0),
    ),
  );
  const [weights, drifts, totals] = [0, 1, 2].map(() => new Float64Array(LANES));
  const [shares, exponents] = [0, 1].map(() => new Float64Array(length * LANES));
  const moveRow = (normals: Float64Array, row: number): void => {
    const start = row * LANES;
    drifts.fill(0);
    for (let part = 1; part < length; part++) {
      const mean = means[part][row];
      for (let lane = 0; mean !== 0 && lane < LANES; lane++) drifts[lane] += shares[part * LANES + lane] * mean;
    }
    for (let lane = 0; lane < LANES; lane++) {
      normals[start + lane] += drifts[lane];
      weights[lane] -= drifts[lane] * (normals[start + lane] - drifts[lane] / 2);
    }
    for (let part = 1; part < length; part++) {
      const mean = means[part][row];
      for (let lane = 0; mean !== 0 && lane < LANES; lane++)
        exponents[part * LANES + lane] += mean * (normals[start + lane] - mean / 2);
    }
  };
  const updateShares = (): void => {
    totals.fill(0);
    for (let at = 0; at < shares.length; at++) {
      if (exponents[at] !== 0) shares[at] *= Math.exp(exponents[at]);
      totals[at % LANES] += shares[at];
    }
    for (let at = 0; at < shares.length; at++) shares[at] /= totals[at % LANES];
  };
  return (normals) => {
    shares.fill((1 - UNMOVED_SHARE) / (length - 1)).fill(UNMOVED_SHARE, 0, LANES);
    // They are logarithms until the last year is done.
    weights.fill(0);
    for (const rows of moving) {
      exponents.fill(0);
      for (const row of rows) moveRow(normals, row);
      updateShares();
    }
    for (let lane = 0; lane < LANES; lane++) weights[lane] = Math.exp(weights[lane]);
    return weights;
  };
}
