// Each instrument's closed form on the state of a date. Whatever does not depend on the state is worked out once.
import { InputError } from '../../core/errors.js';
import { flowOptionPricer } from './flow-option.js';
import { indexOptionPricer } from './index-option.js';
import { inflationLoadings } from './inflation-index.js';
import type { AnyInstrument, CreditBond, InflationSwap } from './instruments.js';
import { cumulativeShift, intensityLoadings } from './intensity.js';
import { indexLevel, indexOf, type MarketState, type Pricer, type PricingBasis } from './pricing-basis.js';
import { bondFlows, rateLegs } from './rate-legs.js';
import { flowsPricer, paymentValue, stripOf } from './strip.js';

/** Dates that differ by less than this are the same, since a schedule's are rounded. */
export const SAME_DATE = 1e-9;

function requireNothingBefore(date: number, events: readonly number[], field: string): void {
  const first = events.reduce((least, time) => Math.min(least, time), Infinity);
  if (first >= date - SAME_DATE) return;
  const problem = `pays, fixes or expires at ${first} years, so its value at ${date} depends on the path taken`;
  throw new InputError('inconsistent', field, problem);
}

function inflationSwapPricer(swap: InflationSwap, basis: PricingBasis, date: number, field: string): Pricer {
  if (!basis.inflation)
    throw new InputError('inconsistent', field, 'is an inflation swap, but the market has no inflation model');
  const { type, maturity, fixedRate, notional } = swap;
  const { constant, loading } = inflationLoadings(basis.inflation, basis.rates, date, maturity);
  const bond = flowsPricer([{ time: maturity, amount: type === 'payer' ? notional : -notional }], basis, date);
  const fixed = Math.exp(maturity * Math.log1p(fixedRate));
  return (state) => {
    const { factor, index } = state.inflation as NonNullable<MarketState['inflation']>;
    return bond(state) * (index * Math.exp(constant + loading * factor) - fixed);
  };
}

/** Of a well-spread holding, with what defaults have taken from it since today. */
function creditBondPricer(bond: CreditBond, basis: PricingBasis, date: number, field: string): Pricer {
  const { issuer, spread, notional } = bond;
  const model = basis.credit?.[issuer];
  if (!model)
    throw new InputError(
      'inconsistent',
      `${field}.issuer`,
      `is '${issuer}', but the market has no ${issuer} credit model`,
    );
  const flows = bondFlows(bond, 0);
  requireNothingBefore(
    date,
    flows.map(({ time }) => time),
    field,
  );
  const shift = (time: number): number =>
    (spread === undefined ? 0 : cumulativeShift(model, spread, time)) + (basis.spreads?.[issuer] ?? 0) * time;
  const strip = stripOf(
    flows.map(({ time, amount }) => ({ time, amount: amount * Math.exp(-shift(time)) })),
    basis,
    date,
  );
  const losses = flows.map(({ time }) => intensityLoadings(model, Math.max(time - date, 0)));
  return (state) => {
    const { intensity, remaining } = (state.credit as Required<NonNullable<MarketState['credit']>>)[issuer];
    const value = losses.reduce(
      (sum, { constant, loading }, i) =>
        sum + paymentValue(strip, i, state) * Math.exp(-constant - loading * intensity),
      0,
    );
    return notional * remaining * value;
  };
}

/**
 * Prices a checked instrument on any state of `date`, with what it pays on that date. An instrument that pays or
 * expires earlier is refused under the name `field`.
 */
export function pricerAt(instrument: AnyInstrument, basis: PricingBasis, date = 0, field = 'instrument'): Pricer {
  const { notional } = instrument;
  if (instrument.kind === 'cashAccount') return (state) => notional * state.cash;
  if (instrument.kind === 'indexHolding') {
    const level = indexLevel(indexOf(basis, instrument, field));
    return (state) => notional * level(state);
  }
  if (instrument.kind === 'indexOption') {
    requireNothingBefore(date, [instrument.expiry], field);
    return indexOptionPricer(instrument, basis, date, field);
  }
  if (instrument.kind === 'inflationSwap') {
    requireNothingBefore(date, [instrument.maturity], field);
    return inflationSwapPricer(instrument, basis, date, field);
  }
  if (instrument.kind === 'creditBond') return creditBondPricer(instrument, basis, date, field);
  const { flows, options } = rateLegs(instrument, basis.logPrices);
  requireNothingBefore(date, [...flows.map(({ time }) => time), ...options.map(({ expiry }) => expiry)], field);
  const parts = options.map((option) => flowOptionPricer(option, basis, date));
  if (flows.length > 0) parts.push(flowsPricer(flows, basis, date));
  return (state) => {
    let sum = 0;
    for (let i = 0; i < parts.length; i++) sum += parts[i](state);
    return notional * sum;
  };
}

/** The price today of a checked instrument, after the basis's stress. */
export function priceToday(instrument: AnyInstrument, basis: PricingBasis, field = 'instrument'): number {
  return pricerAt(instrument, basis, 0, field)(basis.today);
}
