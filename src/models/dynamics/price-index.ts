// Inflation as a process, stepped exactly. pricing/inflation-index.ts gives its equations.

import { decayIntegral } from '../../math/decay.js';
import { type GaussianInflation, logForwardIndex } from '../inflation-model.js';
import type { MarketParts } from '../market-parts.js';
import { marketShocks, rateCorrelations } from '../market-shocks.js';
import { type GaussianRates, gaussianRates, integralOf } from '../pricing/gaussian-factors.js';
import { type InflationDynamics, inflationDrift, inflationLoadings } from '../pricing/inflation-index.js';
import { deviationOver } from './gaussian-rates.js';
import { stepPriceIndex } from './price-index.formula.generated.js';
import type { PriceIndexTerms } from './price-index.formula.js';
import type { AffineCurve, AffineState, Grid, IndexOutcome, Process, ProcessPlan } from './process.js';

const SURE_RATES: GaussianRates = { factors: [], correlation: 0 };

export function priceIndex(): Process<AffineState, PriceIndexTerms, IndexOutcome> {
  return { step: stepPriceIndex };
}

/** Leave out `rates` that are independent of the index. */
export function planPriceIndex(
  inflation: InflationDynamics,
  { times }: Grid,
  rates = SURE_RATES,
): ProcessPlan<AffineState, PriceIndexTerms> {
  const { model } = inflation;
  const [alone, whole] = [SURE_RATES, rates].map((given) =>
    times.map((time) => inflationDrift(inflation, given, time)),
  );
  const terms = times.slice(1).map((end, step): PriceIndexTerms => {
    const [start, drift] = [times[step], alone[step + 1] - alone[step]];
    return {
      decay: Math.exp(-model.meanReversion * (end - start)),
      deviation: deviationOver(model, start, end),
      integralOnFactor: decayIntegral(model.meanReversion, end - start),
      integralDeviation: deviationOver(integralOf(model), start, end),
      drift,
      driftOnRates: whole[step + 1] - whole[step] - drift,
    };
  });
  return { kind: 'priceIndex', state: { factors: [0] }, terms, shown: { factor: 0 } };
}

/** For a market with a model of inflation, `years` of simulation, and bonds that follow the index until `lastFlow`. */
export function planIndexation(market: MarketParts, years: number, lastFlow: number) {
  const model = market.inflation as GaussianInflation;
  const isGaussian = market.rates.kind !== 'customRates';
  const inflation = { model, correlations: isGaussian ? rateCorrelations(marketShocks(market), 'inflation') : [] };
  const [rates, logIndex] = [isGaussian ? gaussianRates(market.rates) : SURE_RATES, logForwardIndex(model)];
  const maturities = Array.from({ length: lastFlow }, (_, at) => at + 1);
  const dates = Array.from({ length: years + 1 }, (_, date) => date);
  const convexityAt = (date: number, paid: number): number =>
    paid > lastFlow ? 0 : logIndex(paid) - logIndex(date) - inflationLoadings(inflation, rates, date, paid).constant;
  const curve: AffineCurve = {
    loadings: maturities.map((maturity) => [-decayIntegral(model.meanReversion, maturity)]),
    convexities: dates.map((date) => Float64Array.from(maturities, (maturity) => convexityAt(date, date + maturity))),
  };
  return {
    curve,
    lastFlow,
    corrections: dates.map((date) => (date === 0 ? 1 : Math.exp(logIndex(date - 1) - logIndex(date)))),
  };
}
