// Which processes a market model is made of, and which shocks each takes.
import type { IndexModel } from '../index-model.js';
import type { AnyMarketModel } from '../market-model.js';
import { followedIndices, indexField, indicesOf } from '../market-parts.js';
import { marketShocks, rateCorrelations } from '../market-shocks.js';
import { gaussianRates } from '../pricing/gaussian-factors.js';
import { customShocks, planCustomIndex, planCustomRates } from './custom-process.js';
import { factorShocks, gaussianCurve, gaussianShocks, planGaussianRates } from './gaussian-rates.js';
import { hestonShocks, planHestonIndex } from './heston-index.js';
import { intensityCurve, intensityShocks, planIntensity } from './intensity.js';
import { lognormalShocks, planLognormalIndex } from './lognormal-index.js';
import { normalNames, planMixing, type Shock } from './mixing.js';
import { planPriceIndex } from './price-index.js';
import type { Dynamics, Grid, PlacedProcess, ProcessPlan } from './process.js';

function indexShocks(name: string, model: IndexModel, stepsPerYear: number): Shock[] {
  if (model.kind === 'customIndex') return customShocks(name, model);
  return model.kind === 'heston' ? hestonShocks(name, model, stepsPerYear) : lognormalShocks(name, model, stepsPerYear);
}

function planIndex(name: string, model: IndexModel, grid: Grid): ProcessPlan {
  if (model.kind === 'customIndex') return planCustomIndex(model, grid, `market.${indexField(name)}`);
  return model.kind === 'heston' ? planHestonIndex(model, grid) : planLognormalIndex(model, grid);
}

/** By the name of the process that takes them. */
function shocksOf(market: AnyMarketModel, stepsPerYear: number): Record<string, Shock[]> {
  const { rates, inflation, credit = {} } = market;
  return Object.fromEntries([
    ['rates', rates.kind === 'customRates' ? customShocks('rates', rates) : gaussianShocks(rates, stepsPerYear)],
    ...indicesOf(market).map(([name, model]) => [name, indexShocks(name, model, stepsPerYear)]),
    ['inflation', inflation ? factorShocks('inflation', inflation, stepsPerYear) : []],
    ...Object.entries(credit).map(([name, model]) => [name, intensityShocks(name, model, stepsPerYear)]),
  ]);
}

export function modelDynamics(market: AnyMarketModel, grid: Grid): Dynamics {
  const { rates, inflation } = market;
  const motions = marketShocks(market);
  const byProcess = shocksOf(market, grid.stepsPerYear);
  const shocks = Object.values(byProcess).flat();
  const place = (name: string, plan: ProcessPlan, scaledBy?: PlacedProcess['scaledBy']): PlacedProcess => ({
    ...plan,
    shocks: byProcess[name].map((shock) => shocks.indexOf(shock)),
    scaledBy,
  });
  const isCustom = rates.kind === 'customRates';
  const indices = indicesOf(market).map(([name, model]) => [
    name,
    place(name, planIndex(name, model, grid), name === 'property' ? name : 'equity'),
  ]);
  const credit = Object.entries(market.credit ?? {}).map(([name, model]) => [
    name,
    { ...place(name, planIntensity(model, grid)), curve: intensityCurve(model, grid) },
  ]);
  const prices =
    inflation &&
    planPriceIndex(
      { model: inflation, correlations: rateCorrelations(motions, 'inflation') },
      grid,
      isCustom ? undefined : gaussianRates(rates),
    );
  return {
    stepsPerYear: grid.stepsPerYear,
    rates: place('rates', isCustom ? planCustomRates(rates, grid) : planGaussianRates(rates, grid), 'rates'),
    curve: isCustom ? undefined : gaussianCurve(rates, grid),
    indices: Object.fromEntries(indices),
    followed: followedIndices(market),
    inflation: prices && place('inflation', prices, 'rates'),
    credit: Object.fromEntries(credit),
    ...planMixing(motions, shocks, grid),
  };
}

/** The names of a step's independent normals, in their order. */
export function normalsOf(market: AnyMarketModel, stepsPerYear = 1): string[] {
  return normalNames(marketShocks(market), Object.values(shocksOf(market, stepsPerYear)).flat());
}

/** The real-world drift a year of each of those. A normal for a shape within the step has none. */
export function driftsOf(market: AnyMarketModel, stepsPerYear = 1): number[] {
  const { further, ...own } = market.riskPremia;
  const premia = new Map<string, number | undefined>(Object.entries({ ...further, ...own }));
  return normalsOf(market, stepsPerYear).map((name) => premia.get(name) ?? 0);
}
