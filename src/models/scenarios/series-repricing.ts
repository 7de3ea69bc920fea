// For each of a market's series, prices that depend on how it moves, and that its scenarios must give back.
import { InputError } from '../../core/errors.js';
import { type LogPrices, logPricesOf } from '../../curves/log-prices.js';
import { atTheMoneyRate } from '../calibration/at-the-money.js';
import type { SquareRootIntensity } from '../credit-model.js';
import { type GaussianInflation, logForwardIndex } from '../inflation-model.js';
import type { AnyMarketModel } from '../market-model.js';
import { indicesOf } from '../market-parts.js';
import { integralOf, stepCovariance } from '../pricing/gaussian-factors.js';
import { indexOption, swaption } from '../pricing/instruments.js';
import { cumulativeSpread, intensityLoadings } from '../pricing/intensity.js';
import { blackValue } from '../pricing/option-formulas.js';
import { priceToday } from '../pricing/pricer.js';
import { pricingBasis } from '../pricing/pricing-basis.js';
import { deflatedBonds, type MartingaleBand } from './martingale-test.js';
import { optionBand } from './repricing-test.js';
import { type BandJudge, unseenShare } from './scenario-bands.js';
import { acrossScenarios, indexOfTime, type ScenarioData } from './scenario-data.js';

/** One kind of instrument, at each of its dates. */
export interface RepricedSeries {
  readonly series: string;
  readonly instrument: string;
  readonly bands: readonly MartingaleBand[];
}

interface Trial {
  readonly data: ScenarioData;
  readonly market: AnyMarketModel;
  readonly judge: BandJudge;
  readonly logPrices: LogPrices;
  /** The whole years, or else the last date. */
  readonly times: readonly number[];
}

type Repriced = Omit<RepricedSeries, 'series'>[];

const LONGEST_TENOR = 10;

function lacks(what: string): never {
  throw new InputError('missing', 'set', `has no ${what}`);
}

/** The values of a series by its name in a set. */
export function seriesValues(data: ScenarioData, name: string): Float64Array | undefined {
  return name === 'equity.index' ? data.equity : name === 'property.index' ? data.property : data.further?.[name];
}

const needed = (data: ScenarioData, name: string): Float64Array => seriesValues(data, name) ?? lacks(`series ${name}`);

function swaptions({ data, market, judge, logPrices, times }: Trial): Repriced {
  let longest = 0;
  while (longest < LONGEST_TENOR && indexOfTime(data.maturities, longest + 1) >= 0) longest++;
  if (longest === 0) lacks('zero rates of 1 year, 2 years and so on');
  const basis = pricingBasis({ rates: market.rates });
  return [...new Set([1, longest])].map((tenor) => ({
    instrument: `${tenor}-year payer swaption at the money`,
    bands: times.map((expiry) => {
      const terms = { type: 'payer', expiry, tenor } as const;
      const option = swaption({ ...terms, strike: atTheMoneyRate(swaption({ ...terms, strike: 0 }), logPrices) });
      return { time: expiry, ...optionBand(data, judge, option, priceToday(option, basis), 'instrument') };
    }),
  }));
}

function indexOptions({ data, market, judge, logPrices, times }: Trial, name: string): Repriced {
  const asEquity = { ...data, equity: needed(data, `${name}.index`) };
  const underlying = name === 'equity' || name === 'property' ? { index: name } : { index: 'equity', name };
  const basis = pricingBasis(market);
  const kinds = [
    { type: 'call', share: 1, instrument: 'call at the forward' },
    { type: 'put', share: 0.8, instrument: 'put at 80% of the forward' },
  ] as const;
  // Every price comes first, so that one with no closed form leaves nothing in the verdict.
  const priced = kinds.map(({ type, share }) =>
    times.map((expiry) => {
      const terms = { type, expiry, strike: share * Math.exp(-logPrices(expiry)) };
      const price = priceToday(indexOption({ ...(underlying as { index: 'equity' }), ...terms }), basis, 'an option');
      return { option: indexOption({ index: 'equity', ...terms }), price };
    }),
  );
  return kinds.map(({ instrument }, i) => ({
    instrument,
    bands: priced[i].map(({ option, price }) => ({
      time: option.expiry,
      ...optionBand(asEquity, judge, option, price, 'instrument'),
    })),
  }));
}

/** The index is lognormal whatever its tie to rates, so a zero-coupon cap has Black's price on the swap's forward. */
function inflationCaps({ data, judge, logPrices, times }: Trial, model: GaussianInflation): Repriced {
  const asEquity = { ...data, equity: needed(data, 'inflation.index') };
  const [logIndex, noise] = [logForwardIndex(model), integralOf(model)];
  const bands = times.map((expiry) => {
    const strike = Math.exp(logIndex(expiry));
    const deviation = Math.sqrt(stepCovariance(noise, noise, 0, expiry));
    const price = Math.exp(logPrices(expiry)) * blackValue(1, strike, strike, deviation);
    const option = indexOption({ index: 'equity', type: 'call', expiry, strike });
    return { time: expiry, ...optionBand(asEquity, judge, option, price, 'instrument') };
  });
  return [{ instrument: 'zero-coupon cap at the swap rate', bands }];
}

/** A bond that is sold before it matures, so that its price depends on the intensity as well as on past defaults. */
function creditBonds({ data, judge, logPrices, times }: Trial, name: string, model: SquareRootIntensity): Repriced {
  const [remaining, intensities] = [needed(data, `${name}.remaining`), needed(data, `${name}.intensity`)];
  if (data.maturities.length === 0) lacks('zero rates');
  const maturity = Math.max(
    data.maturities.findLastIndex((years) => years <= LONGEST_TENOR),
    0,
  );
  const years = data.maturities[maturity];
  const { constant, loading } = intensityLoadings(model, years);
  const bands = times.map((time) => {
    const date = indexOfTime(data.times, time);
    const [left, intensity] = [remaining, intensities].map((values) => acrossScenarios(values, date, data.scenarios));
    const values = deflatedBonds(data, date, maturity).map(
      (value, i) => value * left[i] * Math.exp(-constant - loading * intensity[i]),
    );
    const expected = Math.exp(logPrices(time + years) - cumulativeSpread(model, time + years));
    return { time, ...judge.band(values, expected, expected * unseenShare(values)) };
  });
  return [{ instrument: `bond with ${years} years left`, bands }];
}

/** `notCovered` says which series have no such price, and why. */
export function repriceSeries(
  data: ScenarioData,
  market: AnyMarketModel,
  judge: BandJudge,
): { repriced: RepricedSeries[]; notCovered: string[] } {
  const wholeYears = data.times.filter((time) => time > 0 && Number.isInteger(time));
  const times = wholeYears.length > 0 ? wholeYears : data.times.slice(-1);
  const trial: Trial = { data, market, judge, logPrices: logPricesOf(data.curve), times };
  const [repriced, notCovered]: [RepricedSeries[], string[]] = [[], []];
  const add = (series: string, reprice: () => Repriced): void => {
    try {
      repriced.push(...reprice().map((found) => ({ series, ...found })));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notCovered.push(`No repricing test of ${series}: ${error.message}.`);
    }
  };
  const { credit = {}, inflation } = market;
  add('rates', () => swaptions(trial));
  for (const [name] of indicesOf(market)) add(name, () => indexOptions(trial, name));
  for (const [name, model] of Object.entries(credit)) add(name, () => creditBonds(trial, name, model));
  if (inflation) add('inflation', () => inflationCaps(trial, inflation));
  return { repriced, notCovered };
}
