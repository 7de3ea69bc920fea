import type { Stress } from '../../core/stress.js';
import { curveStressor } from '../../curves/curve-stress.js';
import { logPricesOf } from '../../curves/log-prices.js';
import { decayIntegral } from '../../math/decay.js';
import type { PathLayout } from '../../math/normal-sampler.js';
import { type MarketModel, propertyLoadings } from '../market-model.js';
import { stepCoefficients } from './gaussian-step.js';
import { type ShortRateRule, shortRateRule, yearlyDrifts } from './short-rate.js';

/** A market model reduced to the numbers that a yearly simulation needs. It crosses to a worker by value. */
export interface MarketPlan {
  readonly years: number;
  /** The longest bond that is priced in every year, and a date up to which bonds are priced as well. */
  readonly maturities: number;
  readonly lastFlow: number;
  /** The last date of any cash flow. */
  readonly span: number;
  /** The coefficients of each year's step. */
  readonly steps: readonly Float64Array[];
  /** ln P(0, t) for each whole year from 0. */
  readonly logPrices: readonly number[];
  /** g(i) for each whole maturity from 1. */
  readonly loadings: readonly number[];
  readonly rateVolatility: number;
  readonly equityVolatility: number;
  readonly propertyVolatility: number;
  /** Three, and a fourth for property. */
  readonly normalsPerYear: number;
  readonly shortRateRule: ShortRateRule;
}

/**
 * Rates and equity matter most, and the third normal only refines the rate within the year. A savings fund runs off
 * by some 6% a year, and its later years matter that much less.
 */
export function pathLayout(years: number, normalsPerYear = 3): PathLayout {
  return { steps: years, importance: normalsPerYear > 3 ? [[1, 0], [3], [2]] : [[1, 0], [2]], fading: 0.06 };
}

/** The maturities that a curve stress at `year` changes. */
export function stressedMaturities(span: number, year: number): number[] {
  return Array.from({ length: span - year }, (_, i) => i + 1);
}

/**
 * For `years` of simulation with bonds of up to `maturities` years, of which the last year prices one fewer.
 * A stress may need to see further along the curve than the bonds do, up to its date `stressYear`.
 */
export function planMarket(
  market: MarketModel,
  {
    years,
    maturities,
    lastFlow = 0,
  }: { readonly years: number; readonly maturities: number; readonly lastFlow?: number },
  stresses: readonly Stress[] = [],
  stressYear = 0,
): MarketPlan {
  const { rates, equity, correlation } = market;
  const logPrices = logPricesOf(rates.curve);
  const span = Math.max(years + maturities - 1, lastFlow);
  const needed = stresses.flatMap(({ curve }) =>
    curve ? curveStressor(curve, stressedMaturities(span, stressYear)).maturities : [],
  );
  const end = needed.reduce((longest, maturity) => Math.max(longest, stressYear + maturity), span);
  // Asked first, so that a curve that is too short says how long it must be.
  logPrices(end);
  const loadings = Array.from({ length: end + 1 }, (_, i) => decayIntegral(rates.meanReversion, i + 1));
  return {
    years,
    maturities,
    lastFlow,
    span,
    steps: yearlyDrifts(rates, years).map((drift) =>
      stepCoefficients(rates.meanReversion, correlation, 1, drift, propertyLoadings(market)),
    ),
    logPrices: Array.from({ length: end + 1 }, (_, t) => logPrices(t)),
    loadings,
    rateVolatility: rates.volatility,
    equityVolatility: equity.volatility,
    propertyVolatility: market.property?.volatility ?? 0,
    normalsPerYear: market.property ? 4 : 3,
    shortRateRule: shortRateRule(rates),
  };
}
