// A swap rate is nearly linear in the rate factors. Its slopes on today's curve give an option's normal volatility to
// within a few parts in a thousand, with no root or integral, which is enough to choose between starts.
import type { LogPrices } from '../../curves/log-prices.js';
import { decayIntegral } from '../../math/decay.js';
import { factorCovariances, type GaussianRates, varianceOfSum } from '../pricing/gaussian-factors.js';
import { type RateOption, swapOptionsOf } from '../pricing/rate-legs.js';
import type { Target } from './quote-fit.js';

/** Each target's normal volatility under some rates. A cap's is the mean of its periods', weighted as at the money. */
export function roughVolatilities(
  targets: readonly Target[],
  logPrices: LogPrices,
): (rates: GaussianRates) => number[] {
  // The quotes of a grid share their dates, so what depends on a date alone is worked out once.
  const [expiries, maturities] = [new Map<number, number>(), new Map<number, number>()];
  const placeOf = (known: Map<number, number>, date: number): number =>
    known.get(date) ?? known.set(date, known.size).size - 1;
  const options = targets.map(({ instrument, option }) =>
    swapOptionsOf(instrument as RateOption).map(({ expiry, payments }, i) => {
      const { forward, strike, annuity } = option.terms[i];
      const values = payments.map(
        ({ time, accrual }, j) =>
          ((accrual * (forward + strike)) / 2 + Number(j === payments.length - 1)) * Math.exp(logPrices(time)),
      );
      const places = payments.map(({ time }) => placeOf(maturities, time - expiry));
      return { place: placeOf(expiries, expiry), values, places, size: annuity * Math.sqrt(expiry) };
    }),
  );
  return (rates) => {
    const covariances = [...expiries.keys()].map((expiry) => factorCovariances(rates, 0, expiry));
    const loadings = rates.factors.map(({ meanReversion }) =>
      [...maturities.keys()].map((maturity) => decayIntegral(meanReversion, maturity)),
    );
    return options.map((terms) => {
      let deviations = 0;
      let sizes = 0;
      for (const { place, values, places, size } of terms) {
        const slopes = loadings.map((loading) => values.reduce((sum, value, j) => sum + value * loading[places[j]], 0));
        deviations += Math.sqrt(varianceOfSum(covariances[place], slopes));
        sizes += size;
      }
      return deviations / sizes;
    });
  };
}
