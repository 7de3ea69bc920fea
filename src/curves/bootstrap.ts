import { InputError } from '../core/errors.js';
import { findRoot } from '../math/roots.js';
import { constantForwards, type LogPrices } from './log-prices.js';
import type { PricedInstrument } from './quotes.js';

/** No continuous forward rate is sought beyond this, either way. */
const WIDEST_FORWARD = 2;

/** The curve that reprices instruments of increasing maturity, with a constant forward rate from each to the next. */
export function bootstrap(instruments: readonly PricedInstrument[], field: string): LogPrices {
  const knots = [0];
  const logPrices = [0];
  const curve = constantForwards(knots, logPrices);
  for (const [i, { price, times, amounts }] of instruments.entries()) {
    knots.push(times[times.length - 1]);
    const excessAt = (forward: number): number => {
      logPrices[i + 1] = logPrices[i] - forward * (knots[i + 1] - knots[i]);
      return times.reduce((sum, time, j) => sum + amounts[j] * Math.exp(curve(time)), -price);
    };
    const search = { guess: 0, step: 0.05, minimum: -WIDEST_FORWARD, maximum: WIDEST_FORWARD, tolerance: 1e-18 };
    const forward = findRoot(excessAt, search);
    if (forward === undefined) {
      const problem = `cannot be met by any forward rate from ${knots[i]} to ${knots[i + 1]} years. Check the quotes`;
      throw new InputError('unsolvable', `${field}[${i}]`, problem);
    }
    // The search may have ended on another trial.
    excessAt(forward);
  }
  return curve;
}
