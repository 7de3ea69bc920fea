// The processes that a plan may name, and which of them each market model is made of.
import { type MarketModel, propertyLoadings } from '../market-model.js';
import { gaussianCurve, gaussianRates, planGaussianRates } from './gaussian-rates.js';
import { importedIndex, importedRates } from './imported-paths.js';
import { lognormalIndex, planLognormalIndex } from './lognormal-index.js';
import type { Dynamics, Grid, Process, ProcessPlan } from './process.js';

const PROCESSES: Readonly<Record<string, (parameters: never) => Process>> = {
  gaussianRates,
  lognormalIndex,
  importedRates,
  importedIndex,
};

export function processOf({ kind, parameters }: ProcessPlan): Process<unknown, unknown, unknown> {
  return PROCESSES[kind](parameters as never) as Process<unknown, unknown, unknown>;
}

/** A step's normals are equity's, the rate's own, one for the rate within the step, and property's own if any. */
export function modelDynamics(market: MarketModel, grid: Grid): Dynamics {
  const { rates, equity, property, correlation } = market;
  const mixing = [[1], [correlation, Math.sqrt(1 - correlation * correlation)], [0, 0, 1]];
  const [onEquity, onRates, own] = propertyLoadings(market);
  return {
    rates: planGaussianRates(rates, grid, [1, 2]),
    curve: gaussianCurve(rates, grid),
    indices: {
      equity: planLognormalIndex(equity, grid, [0]),
      ...(property && { property: planLognormalIndex(property, grid, [3]) }),
    },
    mixing: property ? [...mixing, [onEquity, onRates, 0, own]] : mixing,
  };
}

/** The real-world mean of each of a year's normals. That for the rate within the year measures a shape, and has none. */
export function driftsOf({ riskPremia, property }: MarketModel): number[] {
  return [riskPremia.equity, riskPremia.rates, 0, ...(property ? [riskPremia.property ?? 0] : [])];
}
