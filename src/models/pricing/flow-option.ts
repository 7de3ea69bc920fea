// Options on sure payments: bond options, caplets and swaptions.
import { normalCdf } from '../../math/normal.js';
import { findRoot } from '../../math/roots.js';
import { bondLoadings, factorCovariances, stepCovariance, varianceOfSum } from './gaussian-factors.js';
import { meanPositivePart } from './lognormal-sum.js';
import { blackValue } from './option-formulas.js';
import type { Pricer, PricingBasis } from './pricing-basis.js';
import type { Flow, FlowOption } from './rate-legs.js';
import { flowsPricer, paymentValue, type Strip, stripOf } from './strip.js';

/** What a call's holder pays and receives on exercise. */
function exchangeOf({ expiry, strike, flows }: FlowOption): Flow[] {
  return [{ time: expiry, amount: -strike }, ...flows];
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
function oneFactorPricer(option: FlowOption, basis: PricingBasis, date: number): Pricer {
  const { sign, expiry, strike, flows } = option;
  const [noise] = basis.rates.factors;
  const deviation = Math.sqrt(stepCovariance(noise, noise, date, expiry));
  if (deviation === 0) {
    const forward = flowsPricer(exchangeOf(option), basis, date);
    return (state) => Math.max(sign * forward(state), 0);
  }
  const strip = stripOf(exchangeOf(option), basis, date);
  const atExpiry = stripOf(flows, basis, expiry);
  const shifts = [0, ...atExpiry.loadings].map((loading) => loading * deviation);
  const decay = Math.exp(-noise.meanReversion * (expiry - date));
  // The boundary depends on the variance alone, which the states of one date usually share.
  let knownVariance = Number.NaN;
  let boundary = 0;
  return (state) => {
    const { factor, variance } = state;
    if (variance !== knownVariance) {
      boundary = exerciseBoundary(atExpiry, strike, decay * decay * variance + deviation * deviation);
      knownVariance = variance;
    }
    const distance = (boundary - decay * (factor + strip.loadings[0] * variance)) / deviation;
    let sum = 0;
    for (let i = 0; i < shifts.length; i++)
      sum += paymentValue(strip, i, state) * normalCdf(sign * (distance + shifts[i]));
    return Math.max(sign * sum, 0);
  };
}

/** Under the expiry's forward measure each payment's value is lognormal, around its forward value on the state. */
function twoFactorPricer(option: FlowOption, basis: PricingBasis, date: number): Pricer {
  const { sign, expiry, flows } = option;
  const exchange = exchangeOf(option);
  const strip = stripOf(exchange, basis, date);
  const covariances = factorCovariances(basis.rates, date, expiry);
  if (flows.length === 1) {
    const deviation = Math.sqrt(varianceOfSum(covariances, bondLoadings(basis.rates, flows[0].time - expiry)));
    return (state) => blackValue(sign, paymentValue(strip, 1, state), -paymentValue(strip, 0, state), deviation);
  }
  // The two factors, from two independent normals.
  const own = Math.sqrt(covariances[0][0]);
  const shared = own > 0 ? covariances[0][1] / own : 0;
  const rest = Math.sqrt(Math.max(covariances[1][1] - shared * shared, 0));
  const { loadings, secondLoadings } = stripOf(exchange, basis, expiry) as Required<Strip>;
  const first = loadings.map((loading, i) => own * loading + shared * secondLoadings[i]);
  const second = secondLoadings.map((loading) => rest * loading);
  return (state) =>
    meanPositivePart(
      exchange.map((_, i) => sign * paymentValue(strip, i, state)),
      first,
      second,
    );
}

export function flowOptionPricer(option: FlowOption, basis: PricingBasis, date: number): Pricer {
  return (basis.rates.factors.length === 1 ? oneFactorPricer : twoFactorPricer)(option, basis, date);
}
