// Bonds under a square-root intensity x that is independent of rates. A default takes `1 - recovery` of the market
// value, so a well-spread holding wastes at the rate (1 - recovery) x, plus a sure shift that is each bond's own.
import { decayIntegral } from '../../math/decay.js';
import type { SquareRootIntensityInput } from '../credit-model.js';

/** The share of a holding that is expected to outlast `years` more, before any shift, is `exp(-constant - loading x)`. */
export function intensityLoadings(
  model: SquareRootIntensityInput,
  years: number,
): { constant: number; loading: number } {
  const { meanReversion: k, longTermIntensity, volatility, recovery } = model;
  const loss = 1 - recovery;
  const noise = volatility * volatility * loss;
  const speed = Math.sqrt(k * k + 2 * noise);
  if (speed === 0) return { constant: 0, loading: loss * years };
  // The textbook's form divides by the squared volatility. This one takes 0 for it, or for the mean reversion.
  const decayed = decayIntegral(speed, years);
  const bend = (-noise * decayed) / (k + speed);
  const damped = decayed * (bend === 0 ? 1 : Math.log1p(bend) / bend);
  return {
    constant: ((2 * k * longTermIntensity * loss) / (k + speed)) * (years - damped),
    loading: (loss * decayed) / (1 + bend),
  };
}

/** Today's continuous spread of a zero-coupon bond with no shift, times its maturity. */
export function cumulativeSpread(model: SquareRootIntensityInput, maturity: number): number {
  const { constant, loading } = intensityLoadings(model, maturity);
  return constant + loading * model.initialIntensity;
}

/** The shift's integral from today to `date`, for a bond whose every payment is discounted today at `spread`. */
export function cumulativeShift(model: SquareRootIntensityInput, spread: number, date: number): number {
  return spread * date - cumulativeSpread(model, date);
}
