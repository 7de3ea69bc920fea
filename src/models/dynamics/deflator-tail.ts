// The deflator's right tail. With little mean reversion the variance of its logarithm grows as the cube of the date,
// and its mean comes to rest on paths so rare that a sample shows neither them nor the error of missing them.
import { contextOf, type TaskContext } from '../../core/executor.js';
import { mapLeaves } from '../../formula/table.js';
import { dot } from '../../math/linear/dot.js';
import { summarise } from '../../math/statistics/moments.js';
import type { MarketPlan } from './market-plan.js';
import { processOf } from './processes.js';

/** Up to this variance of the deflator's logarithm, plain means and their errors can be trusted. */
export const LIGHT_TAIL = 1;

/** Enough imported scenarios to know a variance within a tenth. */
const SCENARIOS_READ = 256;

/** Follows the rate process alone, and gives the deflator's logarithm at each date from 0. */
function logDeflators({ dynamics: { rates } }: MarketPlan, years: number, scale: number, context: TaskContext) {
  const { step, state: today = rates.state } = processOf(rates, context);
  const { terms } = rates;
  return (shocksIn: (year: number) => readonly number[]): number[] => {
    const state = mapLeaves(today, (leaf) => leaf);
    const outcome = { accrual: 0, shortRate: 0 };
    const logs = [0];
    for (let year = 0; year < years; year++) {
      step(state, shocksIn(year), terms[year], outcome, scale);
      logs.push(logs[year] - outcome.accrual);
    }
    return logs;
  };
}

/**
 * For each date from 0, what a unit of each of a path's normals adds to the logarithm of that date's deflator. They are
 * read from the process's own step, so they are exact for any Gaussian model, and a linear approximation for another.
 * `scale` multiplies the rates' volatility.
 */
export function deflatorLoadings(
  market: MarketPlan,
  scale: number,
  context: TaskContext,
  years = market.years,
): Float64Array[] {
  const { normalsPerYear, dynamics } = market;
  const follow = logDeflators(market, years, scale, context);
  const none = dynamics.rates.shocks.map(() => 0);
  const central = follow(() => none);
  const loadings = central.map(() => new Float64Array(years * normalsPerYear));
  for (let normal = 0; normal < normalsPerYear; normal++) {
    const units = dynamics.mixings.map((mixing) => dynamics.rates.shocks.map((shock) => mixing[shock][normal]));
    for (let year = 0; year < years; year++) {
      const unit = units[dynamics.mixingOfStep[year]];
      if (!unit.some(Boolean)) continue;
      const moved = follow((other) => (other === year ? unit : none));
      for (let date = year + 1; date <= years; date++)
        loadings[date][year * normalsPerYear + normal] = moved[date] - central[date];
    }
  }
  return loadings;
}

/** Of the deflator's logarithm after some years: the model's, that of a sample of the imported scenarios, or NaN if unknown. */
export function deflatorVariance(market: MarketPlan, scale: number, years = market.years): number {
  // A user's own process may exist only among an executor's modules, and results must not depend on where it does.
  if (market.dynamics.rates.kind === 'customRates') return Number.NaN;
  const { imported } = market;
  const context = contextOf([]);
  if (!imported) {
    const last = deflatorLoadings(market, scale, context, years)[years];
    return dot(last, last);
  }
  const follow = logDeflators(market, years, scale, context);
  const count = Math.min(imported, SCENARIOS_READ);
  const scenarios = Array.from({ length: count }, (_, at) => [Math.floor((at * imported) / count)]);
  return summarise(scenarios.map((scenario) => follow(() => scenario)[years])).variance;
}
