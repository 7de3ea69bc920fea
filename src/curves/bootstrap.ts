import { InputError } from '../core/errors.js';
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
    let [low, high] = [-WIDEST_FORWARD, WIDEST_FORWARD];
    if (!(excessAt(low) > 0 && excessAt(high) < 0)) {
      const problem = `cannot be met by any forward rate from ${knots[i]} to ${knots[i + 1]} years. Check the quotes`;
      throw new InputError('unsolvable', `${field}[${i}]`, problem);
    }
    // Bisection, because negative coupons spoil the convexity that Newton's method relies on.
    for (let step = 0; step < 60; step++) {
      const middle = (low + high) / 2;
      if (excessAt(middle) > 0) low = middle;
      else high = middle;
    }
  }
  return curve;
}
