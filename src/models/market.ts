// A valuation today takes either a model or another generator's scenarios.
import type { Curve } from '../curves/curve.js';
import type { MarketModel } from './market-model.js';
import type { ImportedMarket } from './scenarios/imported-market.js';
import { type ScenarioData, scenarioDataOf } from './scenarios/scenario-data.js';

export type Market = MarketModel | ImportedMarket;

export function scenariosOf({ scenarios }: ImportedMarket): ScenarioData {
  return scenarioDataOf(scenarios, 'market.scenarios');
}

/** Today's. */
export function curveOf(market: Market): Curve {
  return market.kind === 'importedMarket' ? scenariosOf(market).curve : market.rates.curve;
}

export function hasProperty(market: Market): boolean {
  return Boolean(market.kind === 'importedMarket' ? scenariosOf(market).property : market.property);
}
