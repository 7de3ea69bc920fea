// A user's scenario set beside the market model that prices instruments on it.

import { list, nested, wholeNumber } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { logPricesOf } from '../curves/log-prices.js';
import { decayIntegral } from '../math/decay.js';
import { shortRateLevels } from '../models/dynamics/short-rate.js';
import { type AnyMarketModel, checkMarket } from '../models/market-model.js';
import { movingParts } from '../models/moving-parts.js';
import { bondLoadings, factorCovariances } from '../models/pricing/gaussian-factors.js';
import { type PricingBasis, pricingBasis } from '../models/pricing/pricing-basis.js';
import {
  acrossScenarios,
  dateIndex,
  type ScenarioData,
  type ScenarioSet,
  scenarioDataOf,
} from '../models/scenarios/scenario-data.js';
import { requireOneEach } from './input-checks.js';
import { combine } from './linear-fit.js';
import { checkRiskFactors, extractRiskFactors, MOST_SCENARIOS, type RiskFactorValues } from './risk-factors.js';
import type { DatedStates, MarketPaths } from './states.js';

/** How far the two curves of today may be apart, in yield: a file's rounding. */
const CURVE_GAP = 1e-4;

/** Scenarios, and the model that prices instruments in them. */
export interface ReplicationScenarios {
  /** Its closed forms price the instruments. It must have the scenarios' curve of today. */
  readonly market: AnyMarketModel;
  /** The scenarios to work on, of at least one year. */
  readonly scenarios: ScenarioSet;
}

export function scenarioFields() {
  return { market: nested('a market model'), scenarios: nested('a scenario set') };
}

export function yearSchema() {
  return wholeNumber(1, 1000);
}

export function indicesSchema() {
  return list(wholeNumber(0, Number.MAX_SAFE_INTEGER), 1, MOST_SCENARIOS);
}

export function checkYear(year: number, { years }: MarketPaths): number {
  if (year > years) throw new InputError('inconsistent', 'year', `is ${year}, but the scenarios end at ${years}`);
  return year;
}

export function checkIndices(indices: readonly number[], count: number): readonly number[] {
  const at = indices.findIndex((index) => index >= count);
  if (at < 0) return indices;
  throw new InputError('range', `indices[${at}]`, `is ${indices[at]}, but the scenarios run from 0 to ${count - 1}`);
}

/** The user's own risk factors, checked, or else those of the states. */
export function riskFactorsOf(given: unknown, states: DatedStates): RiskFactorValues {
  if (given === undefined) return extractRiskFactors(states);
  const factors = checkRiskFactors(given, 'riskFactors');
  for (const [name, values] of Object.entries(factors)) requireOneEach(values, `riskFactors.${name}`, states.count);
  return factors;
}

/** The rate factor whose curve is closest to each scenario's, and what is left of theirs if that is not rounding. */
function factorOfCurves(data: ScenarioData, row: number, basis: PricingBasis, meanReversion: number, variance: number) {
  const { maturities, scenarios, times } = data;
  const slopes = maturities.map((maturity) => decayIntegral(meanReversion, maturity) / maturity);
  const gaps = maturities.map((maturity, i) => {
    const forward = (basis.logPrices(times[row]) - basis.logPrices(times[row] + maturity)) / maturity;
    const atZero = forward + 0.5 * slopes[i] * slopes[i] * maturity * variance;
    return acrossScenarios(data.zeroRates as Float64Array, row * maturities.length + i, scenarios).map(
      (rate) => rate - atZero,
    );
  });
  const squares = slopes.reduce((sum, slope) => sum + slope * slope, 0);
  const factor = combine(
    gaps,
    slopes.map((slope) => slope / squares),
  );
  let largest = 0;
  gaps.forEach((gap, i) => {
    for (let scenario = 0; scenario < scenarios; scenario++) {
      gap[scenario] -= slopes[i] * factor[scenario];
      largest = Math.max(largest, Math.abs(gap[scenario]));
    }
  });
  return { factor, curveGaps: largest > 1e-11 ? { maturities, gaps } : undefined };
}

function factorOfShortRates(data: ScenarioData, row: number, { rates }: AnyMarketModel): Float64Array | undefined {
  const year = data.times[row];
  if (!movingParts({ rates }).includes('rates') && !data.shortRates) return new Float64Array(data.scenarios);
  if (!data.shortRates || !Number.isInteger(year)) return undefined;
  const [{ level, convexity }] = shortRateLevels(rates, { times: [year], shortRateYears: year + 1 });
  return acrossScenarios(data.shortRates, row, data.scenarios).map((rate) => rate - level - convexity);
}

/** The maturity of the rate that stands for both factors of G2++. */
const LONG_RATE = 10;

function twoFactors(data: ScenarioData, row: number, { rates }: PricingBasis): Pick<DatedStates, 'factor' | 'second'> {
  const [first, second] = ['rates.firstFactor', 'rates.secondFactor'].map((name) => {
    const series = data.further?.[name];
    if (series) return acrossScenarios(series, row, data.scenarios);
    throw new InputError('missing', `scenarios.further.${name}`, 'is missing, but a g2PlusPlus model prices on it');
  });
  const [, [covariance, variance]] = factorCovariances(rates, 0, data.times[row]);
  const level = combine([first, second], bondLoadings(rates, LONG_RATE));
  return { factor: first, second: { factor: second, level, variance, covariance } };
}

function requireSameCurve({ curve, times }: ScenarioData, basis: PricingBasis): void {
  const theirs = logPricesOf(curve);
  for (let year = 1; year <= times[times.length - 1]; year++) {
    const gap = Math.abs(theirs(year) - basis.logPrices(year)) / year;
    if (gap <= CURVE_GAP) continue;
    const problem = `is ${(gap * 1e4).toFixed(1)} basis points from the scenarios' curve of today at ${year} years`;
    throw new InputError('inconsistent', 'market.rates.curve', problem);
  }
}

export function marketPaths(input: { readonly market: unknown; readonly scenarios: unknown }): MarketPaths {
  const market = checkMarket(input.market, 'market');
  const data = scenarioDataOf(input.scenarios, 'scenarios');
  const { scenarios: count, times, groupSize } = data;
  const basis = pricingBasis(market);
  const { factors } = basis.rates;
  const years = Math.floor(times[times.length - 1] + 1e-9);
  if (years < 1) throw new InputError('range', 'scenarios', `end at ${times.at(-1)} years, expected at least 1`);
  requireSameCurve(data, basis);
  const read = (row: number): DatedStates => {
    const date = times[row];
    const [[variance]] = factorCovariances(basis.rates, 0, date);
    const growth = (index: Float64Array): Float64Array =>
      acrossScenarios(index, row, count).map((level) => level / index[0]);
    const rates =
      factors.length > 1
        ? twoFactors(data, row, basis)
        : row === 0
          ? { factor: new Float64Array(count) }
          : data.zeroRates
            ? factorOfCurves(data, row, basis, factors[0].meanReversion, variance)
            : { factor: factorOfShortRates(data, row, market) };
    const cash = acrossScenarios(data.deflators, row, count).map((deflator) => 1 / deflator);
    return {
      date,
      count,
      variance,
      ...rates,
      indexVariances: Object.fromEntries(
        ['equity', 'property'].flatMap((name) => {
          const series = data.further?.[`${name}.variance`];
          return series ? [[name, acrossScenarios(series, row, count)]] : [];
        }),
      ),
      cash,
      equity: growth(data.equity),
      property: data.property && growth(data.property),
    };
  };
  const known: DatedStates[] = [];
  const statesOn = (date: number, field = 'scenarios'): DatedStates => {
    const row = dateIndex(times, date, field);
    known[row] ??= read(row);
    return known[row];
  };
  return { basis, count, years, groupSize, statesOn };
}
