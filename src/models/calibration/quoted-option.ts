// An option as the market quotes it: one volatility in Black's or Bachelier's formula.
import { decimal, type Schema } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { LogPrices } from '../../curves/log-prices.js';
import { findRoot } from '../../math/roots.js';
import type { AnyInstrument } from '../pricing/instruments.js';
import { bachelierValue, blackValue } from '../pricing/option-formulas.js';
import { rateLegs, swapOptionsOf } from '../pricing/rate-legs.js';
import { HIGHEST_RATE_VOLATILITY, rateUnits } from '../volatility.js';

/** A normal volatility is in rate units, so 0.008 is 80 basis points a year. A lognormal one is a share of the forward. */
export type VolatilityConvention = 'normal' | 'lognormal';

/** One payoff on a forward rate or price. A cap has one for each period. */
interface Term {
  readonly sign: number;
  readonly expiry: number;
  readonly forward: number;
  readonly strike: number;
  /** Today's value of a payoff of 1. */
  readonly annuity: number;
}

/** A price is for a notional of 1. */
export interface QuotedOption {
  readonly terms: readonly Term[];
  readonly convention: VolatilityConvention;
}

export function isRateOption({ kind }: AnyInstrument): boolean {
  return ['caplet', 'floorlet', 'interestRateCap', 'interestRateFloor', 'swaption'].includes(kind);
}

export function volatilitySchema(convention: VolatilityConvention): Schema<number> {
  return convention === 'normal' ? rateUnits(HIGHEST_RATE_VOLATILITY) : decimal(0, 5);
}

function termsOf(instrument: AnyInstrument, logPrices: LogPrices, field: string): Term[] {
  const price = (time: number): number => Math.exp(logPrices(time));
  switch (instrument.kind) {
    case 'indexOption': {
      const { type, expiry, strike, spot, dividendYield } = instrument;
      const forward = (spot * Math.exp(-dividendYield * expiry)) / price(expiry);
      return [{ sign: type === 'call' ? 1 : -1, expiry, forward, strike, annuity: price(expiry) }];
    }
    case 'bondOption':
      return rateLegs(instrument, logPrices).options.map(({ sign, expiry, strike, flows }) => {
        const forward = flows.reduce((sum, { time, amount }) => sum + amount * price(time), 0) / price(expiry);
        return { sign, expiry, forward, strike, annuity: price(expiry) };
      });
    case 'caplet':
    case 'floorlet':
    case 'interestRateCap':
    case 'interestRateFloor':
    case 'swaption':
      return swapOptionsOf(instrument).map(({ sign, expiry, payments }) => {
        const annuity = payments.reduce((sum, { time, accrual }) => sum + accrual * price(time), 0);
        const forward = (price(expiry) - price(payments[payments.length - 1].time)) / annuity;
        return { sign, expiry, forward, strike: instrument.strike, annuity };
      });
    default:
      throw new InputError('inconsistent', `${field}.kind`, `is '${instrument.kind}', which is no option`);
  }
}

/** `fields` names the instrument, and the field that chose the convention. */
export function quotedOption(
  instrument: AnyInstrument,
  logPrices: LogPrices,
  convention: VolatilityConvention,
  shift: number,
  fields: { readonly instrument: string; readonly convention: string },
): QuotedOption {
  const terms = termsOf(instrument, logPrices, fields.instrument).map((term) => ({
    ...term,
    forward: term.forward + shift,
    strike: term.strike + shift,
  }));
  if (!isRateOption(instrument) && (convention === 'normal' || shift !== 0)) {
    throw new InputError(
      'inconsistent',
      fields.convention,
      'must be lognormal, with no shift, for an option on an index or a bond',
    );
  }
  const odd = terms.find(({ expiry, forward, strike }) => expiry > 0 && Math.min(forward, strike) <= 0);
  if (convention === 'lognormal' && odd) {
    const [forward, strike] = [odd.forward, odd.strike].map((value) => Number((value - shift).toPrecision(4)));
    const remedy = isRateOption(instrument) ? '. Use a normal volatility, or a larger shift' : '';
    const problem = `cannot apply: no lognormal volatility exists for a forward of ${forward} and a strike of ${strike}${remedy}`;
    throw new InputError('unsolvable', fields.convention, problem);
  }
  return { terms, convention };
}

export function quotedPrice({ terms, convention }: QuotedOption, volatility: number): number {
  const value = convention === 'normal' ? bachelierValue : blackValue;
  return terms.reduce(
    (sum, { sign, expiry, forward, strike, annuity }) =>
      sum + annuity * value(sign, forward, strike, volatility * Math.sqrt(expiry)),
    0,
  );
}

/** 0 for a price with no time value, and infinity for one that no volatility reaches. */
export function solveVolatility(option: QuotedOption, price: number): number {
  if (price <= quotedPrice(option, 0)) return 0;
  const guess = option.convention === 'normal' ? 0.01 : 0.2;
  const gap = (volatility: number): number => quotedPrice(option, volatility) - price;
  return findRoot(gap, { guess, step: guess / 2, minimum: 0, maximum: 1e4 }) ?? Infinity;
}

/** As {@link solveVolatility}, but refuses under the name `field` a price that fixes no single volatility. */
export function requireVolatility(option: QuotedOption, price: number, field: string): number {
  const { terms } = option;
  if (terms.every(({ expiry }) => expiry === 0))
    throw new InputError('unsolvable', field, 'is for an option that expires today, which has no volatility');
  const intrinsic = quotedPrice(option, 0);
  const rounding = 1e-14 * terms.reduce((sum, { annuity, forward }) => sum + annuity * Math.max(1, forward), 0);
  const refuse = (problem: string): never => {
    throw new InputError('unsolvable', field, `gives ${price} for a notional of 1, ${problem}`);
  };
  if (price < intrinsic - rounding) refuse(`less than the ${intrinsic} that the option is worth with no volatility`);
  if (price <= (intrinsic > 0 ? intrinsic + rounding : 0)) {
    if (
      terms.some(
        ({ expiry, forward, strike, annuity }) => expiry > 0 && annuity * Math.abs(forward - strike) <= rounding,
      )
    )
      return 0;
    refuse('which has no time value, so any small volatility fits it');
  }
  const volatility = solveVolatility(option, price);
  if (option.convention === 'lognormal' && price >= quotedPrice(option, 1e4) - rounding)
    refuse('which no lognormal volatility reaches');
  return volatility < Infinity ? volatility : refuse('which no volatility reaches');
}
