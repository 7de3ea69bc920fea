// The deterministic part of the short rate at whole years, which is all that tells the rate models apart.
import { instantaneousForward, logPricesOf } from '../../curves/log-prices.js';
import { decayIntegral, integralOfDecay, integralOfSquaredDecay } from '../../math/decay.js';
import type { RateModel } from '../rate-model.js';
import type { Grid } from './process.js';

/**
 * A short rate at the start of each year, from its means over the years, as `a` times last year's value plus `b`
 * times last year's mean plus `c` times this year's mean.
 */
export type ShortRateRule = readonly [a: number, b: number, c: number];

/** How a change to the yearly forward rates moves the short rate. */
export function shortRateRule(model: RateModel): ShortRateRule {
  if (model.kind === 'vasicekPlusPlus' || model.drift === 'continuous') return [0, 0, 1];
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

/** The short rate is x + level + convexity sigma^2. */
interface ShortRateLevel {
  readonly level: number;
  readonly convexity: number;
}

/** At the start of each year. */
function yearlyLevels(model: RateModel, years: number): ShortRateLevel[] {
  const k = model.meanReversion;
  const logPrices = logPricesOf(model.curve);
  const eachYear = (of: (t: number) => number): number[] => Array.from({ length: years }, (_, t) => of(t));
  const forwards = eachYear((t) => logPrices(t) - logPrices(t + 1));
  let levels: number[];
  let convexities: number[];
  if (model.kind === 'hullWhite' && model.drift === 'continuous') {
    levels = eachYear((t) => instantaneousForward(logPrices, t));
    convexities = eachYear(() => 0);
  } else {
    const rule = shortRateRule(model);
    const gap = model.kind === 'vasicekPlusPlus' ? (model.initialRate ?? 0) - (model.longTermMean ?? 0) : 0;
    levels = follow(rule, instantaneousForward(logPrices, 0), forwards).map(
      (level, t) => level + gap * Math.exp(-k * t) * (1 - decayIntegral(k, 1)),
    );
    // The factor's own mean, g(t)^2 / 2 for a volatility of 1, is replaced by what the yearly rule makes of it.
    const factorMeans = eachYear((t) => (integralOfSquaredDecay(k, t + 1) - integralOfSquaredDecay(k, t)) / 2);
    convexities = follow(rule, 0, factorMeans).map((mean, t) => mean - decayIntegral(k, t) ** 2 / 2);
  }
  return levels.map((level, year) => ({ level, convexity: convexities[year] }));
}

/** The model's own at whole years, where the last that the curve allows repeats, and the instantaneous forward elsewhere. */
export function shortRateLevels(model: RateModel, { times, shortRateYears }: Grid): ShortRateLevel[] {
  if (shortRateYears === 0) return times.map(() => ({ level: 0, convexity: 0 }));
  const logPrices = logPricesOf(model.curve);
  const yearly = yearlyLevels(model, shortRateYears);
  return times.map((time) =>
    time > 0 && Number.isInteger(time)
      ? yearly[Math.min(time, shortRateYears - 1)]
      : { level: instantaneousForward(logPrices, time), convexity: 0 },
  );
}
