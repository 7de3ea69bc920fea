// The deterministic part of the short rate at whole years, which is all that tells the rate models apart.
import { instantaneousForward, logPricesOf } from '../../curves/log-prices.js';
import { decayIntegral, integralOfDecay } from '../../math/decay.js';
import { factorMeans, gaussianRates, integratedRateVariance } from '../pricing/gaussian-factors.js';
import type { AnyRateModel } from '../rate-model.js';
import type { Grid } from './process.js';

/**
 * A short rate at the start of each year, from its means over the years, as `a` times last year's value plus `b`
 * times last year's mean plus `c` times this year's mean.
 */
export type ShortRateRule = readonly [a: number, b: number, c: number];

/** How a change to the yearly forward rates moves the short rate. */
export function shortRateRule(model: AnyRateModel): ShortRateRule {
  if (model.kind !== 'hullWhite' || model.drift === 'continuous') return [0, 0, 1];
  // The year's mean fixes the level that the rate reverts to, and so where it ends the year.
  const k = model.meanReversion;
  const response = decayIntegral(k, 1) / integralOfDecay(k, 1);
  return [Math.exp(-k) - response * decayIntegral(k, 1), response, 0];
}

function follow([a, b, c]: ShortRateRule, start: number, means: readonly number[]): number[] {
  const values = [start];
  for (let year = 1; year < means.length; year++) {
    values.push(a * values[year - 1] + b * means[year - 1] + c * means[year]);
  }
  return values;
}

/** The short rate is the factors plus `level` plus `convexity`, which goes with the square of the volatilities. */
interface ShortRateLevel {
  readonly level: number;
  readonly convexity: number;
}

/** At the start of each year. */
function yearlyLevels(model: AnyRateModel, years: number): ShortRateLevel[] {
  const logPrices = logPricesOf(model.curve);
  const eachYear = (of: (t: number) => number): number[] => Array.from({ length: years }, (_, t) => of(t));
  if (!(model.kind === 'vasicekPlusPlus' || (model.kind === 'hullWhite' && model.drift === 'yearly')))
    return eachYear((t) => instantaneousForward(logPrices, t)).map((level) => ({ level, convexity: 0 }));
  const [k, rule, rates] = [model.meanReversion, shortRateRule(model), gaussianRates(model)];
  const gap = model.kind === 'vasicekPlusPlus' ? (model.initialRate ?? 0) - (model.longTermMean ?? 0) : 0;
  const forwards = eachYear((t) => logPrices(t) - logPrices(t + 1));
  const levels = follow(rule, instantaneousForward(logPrices, 0), forwards).map(
    (level, t) => level + gap * Math.exp(-k * t) * (1 - decayIntegral(k, 1)),
  );
  // The factor's own mean is replaced by what the yearly rule makes of its mean over each year.
  const yearlyMeans = eachYear(
    (t) => (integratedRateVariance(rates, 0, t + 1) - integratedRateVariance(rates, 0, t)) / 2,
  );
  const convexities = follow(rule, 0, yearlyMeans).map((mean, t) => mean - factorMeans(rates, t)[0]);
  return levels.map((level, year) => ({ level, convexity: convexities[year] }));
}

/** The model's own at whole years, where the last that the curve allows repeats, and the instantaneous forward elsewhere. */
export function shortRateLevels(
  model: AnyRateModel,
  { times, shortRateYears }: Pick<Grid, 'times' | 'shortRateYears'>,
): ShortRateLevel[] {
  if (shortRateYears === 0) return times.map(() => ({ level: 0, convexity: 0 }));
  const logPrices = logPricesOf(model.curve);
  const yearly = yearlyLevels(model, shortRateYears);
  return times.map((time) =>
    time > 0 && Number.isInteger(time)
      ? yearly[Math.min(time, shortRateYears - 1)]
      : { level: instantaneousForward(logPrices, time), convexity: 0 },
  );
}
