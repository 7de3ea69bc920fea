// Inflation as a process, stepped exactly. pricing/inflation-index.ts gives its equations.
import { decayIntegral } from '../../math/decay.js';
import { type GaussianRates, integralOf } from '../pricing/gaussian-factors.js';
import { type InflationDynamics, inflationDrift } from '../pricing/inflation-index.js';
import { deviationOver } from './gaussian-rates.js';
import { stepPriceIndex } from './price-index.formula.generated.js';
import type { PriceIndexTerms } from './price-index.formula.js';
import type { AffineState, Grid, IndexOutcome, Process, ProcessPlan } from './process.js';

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
