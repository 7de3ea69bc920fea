// Closed forms in the model of gaussian-step.ts. Whatever does not depend on the state is worked out once, so a
// pricer costs an exponential for each payment, and a normal probability more where the payment is optional.
import { InputError } from '../../core/errors.js';
import { decayIntegral, integralOfDecay, integralOfSquaredDecay } from '../../math/decay.js';
import { normalCdf } from '../../math/normal.js';
import { findRoot } from '../../math/roots.js';
import type { IndexOption, Instrument } from './instruments.js';
import { blackValue } from './option-formulas.js';
import { indexOf, type MarketState, type PricingBasis } from './pricing-basis.js';
import { type Flow, type FlowOption, rateLegs } from './rate-legs.js';

/** A value in the money of the pricer's date. It keeps nothing of the state, so one object can serve many calls. */
export type Pricer = (state: MarketState) => number;

/** Dates that differ by less than this are the same, since a schedule's are rounded. */
export const SAME_DATE = 1e-9;

/** Payments seen from a date. Each is worth `forward exp(-loading (x + loading v / 2))` there. */
interface Strip {
  readonly forwards: Float64Array;
  readonly loadings: Float64Array;
}

function stripOf(flows: readonly Flow[], { logPrices, meanReversion }: PricingBasis, date: number): Strip {
  const start = logPrices(date);
  return {
    forwards: Float64Array.from(flows, ({ time, amount }) => amount * Math.exp(logPrices(time) - start)),
    loadings: Float64Array.from(flows, ({ time }) => decayIntegral(meanReversion, Math.max(time - date, 0))),
  };
}

function flowsPricer(flows: readonly Flow[], basis: PricingBasis, date: number): Pricer {
  const { forwards, loadings } = stripOf(flows, basis, date);
  return ({ factor, variance }) => {
    let sum = 0;
    for (let i = 0; i < forwards.length; i++) {
      sum += forwards[i] * Math.exp(-loadings[i] * (factor + 0.5 * loadings[i] * variance));
    }
    return sum;
  };
}

/**
 * The factor at expiry below which the payments are worth more than the strike. Negative coupons stand with the
 * strike before the one positive payment, so the amounts change sign once and there is at most one such factor.
 */
function exerciseBoundary({ forwards, loadings }: Strip, strike: number, variance: number): number {
  if (forwards.every((forward) => forward <= 0)) return -Infinity;
  if (forwards.length === 1) return Math.log(forwards[0] / strike) / loadings[0] - 0.5 * loadings[0] * variance;
  const exponent = (loading: number, factor: number): number => -loading * (factor + 0.5 * loading * variance);
  // Scaled by the largest exponential, so that a wide bracket cannot overflow.
  const gain = (factor: number): number => {
    const scale = loadings.reduce(
      (most, loading) => Math.max(most, exponent(loading, factor)),
      strike > 0 ? 0 : -Infinity,
    );
    const paid = strike > 0 ? strike * Math.exp(-scale) : 0;
    return forwards.reduce((sum, forward, i) => sum + forward * Math.exp(exponent(loadings[i], factor) - scale), -paid);
  };
  return findRoot(gain, { guess: 0, step: 0.02, minimum: -1e4, maximum: 1e4, tolerance: 1e-15 }) ?? gain(0) * Infinity;
}

/** Jamshidian's decomposition, written as the value of the payments over the region of exercise. */
function flowOptionPricer({ sign, expiry, strike, flows }: FlowOption, basis: PricingBasis, date: number): Pricer {
  const k = basis.meanReversion;
  const wait = Math.max(expiry - date, 0);
  const deviation = basis.rateVolatility * Math.sqrt(decayIntegral(2 * k, wait));
  const exchange = [{ time: expiry, amount: -strike }, ...flows];
  if (deviation === 0) {
    const forward = flowsPricer(exchange, basis, date);
    return (state) => Math.max(sign * forward(state), 0);
  }
  const { forwards, loadings } = stripOf(exchange, basis, date);
  const atExpiry = stripOf(flows, basis, expiry);
  const shifts = Float64Array.from([0, ...atExpiry.loadings], (loading) => loading * deviation);
  const decay = Math.exp(-k * wait);
  // The boundary depends on the variance alone, which the states of one date usually share.
  let knownVariance = Number.NaN;
  let boundary = 0;
  return ({ factor, variance }) => {
    if (variance !== knownVariance) {
      boundary = exerciseBoundary(atExpiry, strike, decay * decay * variance + deviation * deviation);
      knownVariance = variance;
    }
    const distance = (boundary - decay * (factor + loadings[0] * variance)) / deviation;
    let sum = 0;
    for (let i = 0; i < forwards.length; i++) {
      const value = forwards[i] * Math.exp(-loadings[i] * (factor + 0.5 * loadings[i] * variance));
      sum += value * normalCdf(sign * (distance + shifts[i]));
    }
    return Math.max(sign * sum, 0);
  };
}

function indexOptionPricer(option: IndexOption, basis: PricingBasis, date: number, field: string): Pricer {
  const { index, type, expiry, strike, spot, dividendYield, notional } = option;
  const { volatility, correlation } = indexOf(basis, index, field);
  const { meanReversion: k, rateVolatility } = basis;
  const wait = Math.max(expiry - date, 0);
  // Of the forward price, which also moves with the bond that matures at expiry.
  const variance =
    volatility * volatility * wait +
    2 * correlation * volatility * rateVolatility * integralOfDecay(k, wait) +
    rateVolatility * rateVolatility * integralOfSquaredDecay(k, wait);
  const deviation = Math.sqrt(Math.max(variance, 0));
  const strikeValue = flowsPricer([{ time: expiry, amount: strike }], basis, date);
  const units = spot * Math.exp(-dividendYield * expiry);
  const sign = type === 'call' ? 1 : -1;
  return (state) => notional * blackValue(sign, units * state[index], strikeValue(state), deviation);
}

function requireNothingBefore(date: number, events: readonly number[], field: string): void {
  const first = events.reduce((least, time) => Math.min(least, time), Infinity);
  if (first >= date - SAME_DATE) return;
  const problem = `pays, fixes or expires at ${first} years, so its value at ${date} depends on the path taken`;
  throw new InputError('inconsistent', field, problem);
}

/**
 * Prices a checked instrument on any state of `date`, with what it pays on that date. An instrument that pays or
 * expires earlier is refused under the name `field`.
 */
export function pricerAt(instrument: Instrument, basis: PricingBasis, date = 0, field = 'instrument'): Pricer {
  const { notional } = instrument;
  if (instrument.kind === 'cashAccount') return (state) => notional * state.cash;
  if (instrument.kind === 'indexHolding') {
    const { index } = instrument;
    indexOf(basis, index, field);
    return (state) => notional * state[index];
  }
  if (instrument.kind === 'indexOption') {
    requireNothingBefore(date, [instrument.expiry], field);
    return indexOptionPricer(instrument, basis, date, field);
  }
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
export function priceToday(instrument: Instrument, basis: PricingBasis, field = 'instrument'): number {
  return pricerAt(instrument, basis, 0, field)(basis.today);
}
