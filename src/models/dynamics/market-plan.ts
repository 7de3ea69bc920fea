import type { Stress } from '../../core/stress.js';
import { curveStressor } from '../../curves/curve-stress.js';
import { logPricesOf } from '../../curves/log-prices.js';
import type { PathLayout } from '../../math/normal-sampler.js';
import type { CreditClass } from '../credit-model.js';
import { curveOf, type Market, scenariosOf } from '../market.js';
import { movingParts } from '../moving-parts.js';
import { importedDynamics } from './imported-paths.js';
import { modelDynamics } from './model-dynamics.js';
import { planIndexation } from './price-index.js';
import type { AffineCurve, Dynamics } from './process.js';
import { type ShortRateRule, shortRateRule } from './short-rate.js';

export type LastFlows = Readonly<Partial<Record<CreditClass, number>>>;

/** What the price index is expected to be on a path, over what today's swaps expect, up to the date `lastFlow`. */
export interface Indexation {
  readonly curve: AffineCurve;
  readonly lastFlow: number;
  /** For each year from 0, one over the growth that those swaps expect. */
  readonly corrections: readonly number[];
}

/** A market reduced to the numbers that a yearly simulation needs. It crosses to a worker by value. */
export interface MarketPlan {
  readonly years: number;
  /** The longest bond that is priced in every year, and a date up to which bonds are priced as well. */
  readonly maturities: number;
  readonly lastFlow: number;
  /** The same date for the bonds of each class of issuer. */
  readonly lastFlows: LastFlows;
  /** And how far ahead each class's defaults are needed in every year. */
  readonly creditMaturities: LastFlows;
  /** Only where bonds follow the price index. */
  readonly indexation?: Indexation;
  /** For some years, a longer bond that is priced in that year alone. */
  readonly longBonds: Readonly<Record<number, number>>;
  /** The last date of any cash flow. */
  readonly span: number;
  /** For each year, and whole maturities from 1. */
  readonly dynamics: Dynamics;
  /** ln P(0, t) for each whole year from 0. */
  readonly logPrices: readonly number[];
  readonly normalsPerYear: number;
  /** How many imported scenarios there are. Each path then takes the number of one in place of its normals. */
  readonly imported?: number;
  /** False when every path is the same. */
  readonly isRandom: boolean;
  readonly shortRateRule: ShortRateRule;
}

/** A savings fund runs off by some 6% a year, and its later years matter that much less. */
export function pathLayout(steps: number, { importance, stepsPerYear }: Dynamics): PathLayout {
  return { steps, importance, fading: 0.06 / stepsPerYear };
}

/** How many maturities are priced at a date. */
export function maturitiesAt({ maturities, lastFlow, longBonds }: MarketPlan, year: number): number {
  return Math.max(maturities, lastFlow - year, longBonds[year] ?? 0);
}

/** The most at any date. */
export function longestMaturity(plan: MarketPlan): number {
  return Math.max(maturitiesAt(plan, 0), ...Object.values(plan.longBonds));
}

/** What a fund needs priced. */
export type Reach = Pick<MarketPlan, 'years' | 'maturities'> &
  Partial<Pick<MarketPlan, 'lastFlow' | 'lastFlows' | 'creditMaturities' | 'longBonds'>> & {
    readonly lastIndexedFlow?: number;
  };

export function spanOf({ years, maturities, lastFlow = 0, longBonds = {} }: Reach): number {
  return Math.max(
    years + maturities - 1,
    lastFlow,
    ...Object.entries(longBonds).map(([year, length]) => Number(year) + length),
  );
}

/** The maturities that a curve stress at `year` changes. */
export function stressedMaturities(span: number, year: number): number[] {
  return Array.from({ length: span - year }, (_, i) => i + 1);
}

/**
 * For `years` of simulation with bonds of up to `maturities` years, of which the last year prices one fewer.
 * A stress may need to see further along the curve than the bonds do, up to its date `stressYear`.
 */
export function planMarket(market: Market, reach: Reach, stresses: readonly Stress[] = [], stressYear = 0): MarketPlan {
  const logPrices = logPricesOf(curveOf(market));
  const {
    years,
    maturities,
    lastFlow = 0,
    lastFlows = {},
    creditMaturities = {},
    longBonds = {},
    lastIndexedFlow,
  } = reach;
  const span = spanOf(reach);
  const needed = stresses.flatMap(({ curve }) =>
    curve ? curveStressor(curve, stressedMaturities(span, stressYear)).maturities : [],
  );
  const end = needed.reduce((longest, maturity) => Math.max(longest, stressYear + maturity), span);
  // Asked first, so that a curve that is too short says how long it must be.
  logPrices(end);
  const times = Array.from({ length: years + 1 }, (_, year) => year);
  const grid = { times, stepsPerYear: 1, maturities: stressedMaturities(end + 1, 0), shortRateYears: years };
  const common = {
    years,
    maturities,
    lastFlow,
    lastFlows,
    creditMaturities,
    longBonds,
    span,
    logPrices: Array.from({ length: end + 1 }, (_, t) => logPrices(t)),
  };
  if (market.kind === 'importedMarket') {
    const data = scenariosOf(market);
    const dynamics = importedDynamics(data, grid, Math.max(maturities, lastFlow - 1, ...Object.values(longBonds)));
    return {
      ...common,
      dynamics,
      normalsPerYear: 1,
      imported: data.scenarios,
      isRandom: true,
      shortRateRule: [0, 0, 1],
    };
  }
  const dynamics = modelDynamics(market, grid);
  return {
    ...common,
    dynamics,
    ...(lastIndexedFlow && { indexation: planIndexation(market, years, lastIndexedFlow) }),
    isRandom: movingParts(market).length > 0,
    normalsPerYear: dynamics.mixings[0][0].length,
    shortRateRule: shortRateRule(market.rates),
  };
}
