import { fields, finite, list, nested, optional, parse, requireSameLength } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { logPricesOf } from '../../curves/log-prices.js';
import { inverseNormal } from '../../math/normal.js';
import { groupedMean } from '../../math/statistics/grouped-mean.js';
import type { AnyMarketModel } from '../market-model.js';
import { checkedBasis } from '../pricing/instrument-price.js';
import { checkInstrument, type IndexOption, type Instrument, indexOption } from '../pricing/instruments.js';
import { blackValue } from '../pricing/option-formulas.js';
import { priceToday } from '../pricing/pricer.js';
import { type FlowOption, rateLegs } from '../pricing/rate-legs.js';
import type { AnyRateModel } from '../rate-model.js';
import { deflatedBonds, deflatedIndex } from './martingale-test.js';
import {
  BandJudge,
  type ScenarioBand,
  type ScenarioTestOptions,
  type ScenarioVerdict,
  standardDeviation,
  testableData,
  testOptionFields,
  unseenShare,
} from './scenario-bands.js';
import { acrossScenarios, dateIndex, indexOfTime, type ScenarioData, type ScenarioSet } from './scenario-data.js';

/** Give `market` or `prices`. */
export interface OptionRepricingTestOptions extends ScenarioTestOptions {
  /** Options held long. By default, a call at the forward on each index for each whole year. */
  readonly instruments?: readonly Instrument[];
  /** The model whose closed forms the scenarios should give back. */
  readonly market?: AnyMarketModel | AnyRateModel;
  /** Or today's price of each instrument. */
  readonly prices?: readonly number[];
}

/** The result of {@link optionRepricingTest}. */
export interface OptionRepricingTest extends ScenarioVerdict {
  /** A band for each option, in amounts for its notional. */
  readonly options: readonly (ScenarioBand & {
    /** The option that was repriced. */
    readonly instrument: Instrument;
  })[];
}

/** An option in every scenario: what it would receive and what it would give, both deflated. */
interface Exchange {
  readonly received: Float64Array;
  readonly given: Float64Array;
}

/** With fewer scenarios in the money than this, their spread says little about the error. */
const FEW_EXERCISES = 30;

function exchangeOf(sign: number, underlying: Float64Array, strike: Float64Array): Exchange {
  return sign > 0 ? { received: underlying, given: strike } : { received: strike, given: underlying };
}

function indexExchange(data: ScenarioData, option: IndexOption, field: string): Exchange {
  const index = data[option.index];
  if (!index)
    throw new InputError('inconsistent', `${field}.index`, `is '${option.index}', which the set does not have`);
  const date = dateIndex(data.times, option.expiry, field);
  const units = option.spot * Math.exp(-option.dividendYield * option.expiry);
  const strike = acrossScenarios(data.deflators, date, data.scenarios).map((deflator) => deflator * option.strike);
  return exchangeOf(
    option.type === 'call' ? 1 : -1,
    deflatedIndex(data, index, date).map((value) => units * value),
    strike,
  );
}

function bondExchange(data: ScenarioData, { sign, expiry, strike, flows }: FlowOption, field: string): Exchange {
  const date = dateIndex(data.times, expiry, field);
  const bond = new Float64Array(data.scenarios);
  const price = acrossScenarios(data.deflators, date, data.scenarios).map((deflator) => deflator * strike);
  for (const { time, amount } of flows) {
    // Interpolating would test the interpolation as much as the scenarios.
    const maturity = indexOfTime(data.maturities, time - expiry);
    if (maturity < 0) {
      throw new InputError(
        'inconsistent',
        field,
        `needs zero curves with a maturity of ${Number((time - expiry).toPrecision(9))} years, which the set does not have`,
      );
    }
    const [side, values] = [amount > 0 ? bond : price, deflatedBonds(data, date, maturity)];
    for (let i = 0; i < side.length; i++) side[i] += Math.abs(amount) * values[i];
  }
  return exchangeOf(sign, bond, price);
}

/**
 * The share of what it receives that an option keeps in the outcomes too rare for the sample. A caplet keeps nearly
 * nothing there, so the whole allowance of its bond would hide a large error. Both sides are taken as lognormal.
 */
function keptWhereUnseen({ received, given }: Exchange): number {
  const logs = received.map(Math.log);
  const logCosts = given.map((value, i) => Math.log(value) - logs[i]);
  const [deviation, costDeviation] = [logs, logCosts].map(standardDeviation);
  const [mean, meanCost] = [logs, logCosts].map((values) => groupedMean(values).value);
  const covariance = logs.reduce((sum, log, i) => sum + (log - mean) * (logCosts[i] - meanCost), 0) / (logs.length - 1);
  const slope = covariance / deviation;
  // Weighted by value, those outcomes lie within about one deviation past the sample's edge or their own mode.
  const rare = Math.max(-inverseNormal(1 / logs.length), deviation) + 1;
  const rest = Math.sqrt(Math.max(costDeviation ** 2 - slope ** 2, 0));
  const cost = Math.exp(meanCost + slope * rare + rest ** 2 / 2);
  // A strike of 0 has no logarithm, and a sure amount no slope.
  return Number.isFinite(cost) ? blackValue(-1, cost, 1, rest) : 1;
}

export function optionBand(
  data: ScenarioData,
  judge: BandJudge,
  instrument: Instrument,
  expected: number,
  field: string,
): ScenarioBand {
  const { kind, notional } = instrument;
  if (
    kind === 'cashAccount' ||
    kind === 'indexHolding' ||
    kind === 'zeroCouponBond' ||
    kind === 'couponBond' ||
    kind === 'interestRateSwap'
  ) {
    throw new InputError('inconsistent', `${field}.kind`, `is '${kind}', which is no option. Use martingaleTest`);
  }
  if (notional <= 0) throw new InputError('range', `${field}.notional`, `is ${notional}, expected a number above 0`);
  const logPrices = logPricesOf(data.curve);
  const legs = kind === 'indexOption' ? undefined : rateLegs(instrument, logPrices);
  const exchanges = legs?.options.map((option) => bondExchange(data, option, field)) ?? [
    indexExchange(data, instrument as IndexOption, field),
  ];
  const fixedToday = legs?.flows.reduce((sum, { time, amount }) => sum + amount * Math.exp(logPrices(time)), 0) ?? 0;
  const payoffs = new Float64Array(data.scenarios).fill(notional * fixedToday);
  let [unseen, scale] = [0, fixedToday];
  for (const { received, given } of exchanges) {
    const gains = received.map((value, i) => value - given[i]);
    let [exercises, worth] = [0, 0];
    for (let i = 0; i < gains.length; i++) {
      worth += received[i] / gains.length;
      if (gains[i] <= 0) continue;
      payoffs[i] += notional * gains[i];
      exercises++;
    }
    scale += worth;
    if (worth > 0) unseen += worth * unseenShare(received) * keptWhereUnseen({ received, given });
    // The rule of three: a sample can easily lack three exercises that it was due.
    if (exercises < FEW_EXERCISES) unseen += (3 * standardDeviation(gains)) / gains.length;
  }
  return judge.band(payoffs, expected, notional * unseen, notional * scale);
}

function callsAtTheForward(data: ScenarioData): Instrument[] {
  const logPrices = logPricesOf(data.curve);
  const wholeYears = data.times.filter((time) => time > 0 && Number.isInteger(time));
  const expiries = wholeYears.length > 0 ? wholeYears : data.times.slice(-1);
  const indices = data.property ? (['equity', 'property'] as const) : (['equity'] as const);
  return indices.flatMap((index) =>
    expiries.map((expiry) => indexOption({ index, type: 'call', expiry, strike: Math.exp(-logPrices(expiry)) })),
  );
}

function optionsSchema() {
  return fields({
    instruments: optional(list(nested('an option'), 1, 100_000)),
    market: optional(nested('a market model')),
    prices: optional(list(finite())),
    ...testOptionFields(),
  });
}

/**
 * Whether a risk-neutral set gives back today's prices of options, within its sampling noise.
 *
 * @example
 * ```js
 * const scenarios = await generateScenarios(market, { years: 5, paths: 1024 });
 * const { passed, options } = optionRepricingTest(scenarios, { market });
 * ```
 */
export function optionRepricingTest(set: ScenarioSet, options: OptionRepricingTestOptions): OptionRepricingTest {
  const data = testableData(set);
  const { instruments: given, market, prices, ...settings } = parse(optionsSchema, options ?? {}, '');
  if (market && prices) throw new InputError('inconsistent', 'prices', 'are given beside market: give only one');
  if (!market && !prices) throw new InputError('missing', 'market', 'is missing: give a model, or prices');
  if (prices && !given) throw new InputError('missing', 'instruments', 'is missing beside prices');
  const instruments = given?.map((value, i) => checkInstrument(value, `instruments[${i}]`)) ?? callsAtTheForward(data);
  if (prices) requireSameLength(prices, 'prices', instruments, 'instruments');
  const basis = market ? checkedBasis(market, 'market') : undefined;
  const judge = new BandJudge(data, settings);
  const bands = instruments.map((instrument, i) => {
    const field = `instruments[${i}]`;
    const expected = basis ? priceToday(instrument, basis, field) : (prices as number[])[i];
    return { instrument, ...optionBand(data, judge, instrument, expected, field) };
  });
  return deepFreeze({ ...judge.verdict(), options: bands });
}
