// A valuation today takes either a model or another generator's scenarios.
import type { Curve } from '../curves/curve.js';
import type { AnyMarketModel } from './market-model.js';
import { type AssetModels, followedIndices, indicesOf } from './market-parts.js';
import type { ImportedMarket } from './scenarios/imported-market.js';
import { type ScenarioData, scenarioDataOf } from './scenarios/scenario-data.js';

export type Market = AnyMarketModel | ImportedMarket;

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

/** Which index each class of equity follows, and which issuers can default. */
export function assetModelsOf(market: Market): AssetModels {
  const { equityClasses, credit } = market.kind === 'importedMarket' ? scenariosOf(market) : market;
  return { equityClasses, credit };
}

export function hasInflation(market: Market): boolean {
  return Boolean(
    market.kind === 'importedMarket' ? scenariosOf(market).further?.['inflation.index'] : market.inflation,
  );
}

/** The indices that a path follows. */
export function indexNamesOf(market: Market): string[] {
  return market.kind === 'importedMarket'
    ? followedIndices(scenariosOf(market))
    : indicesOf(market).map(([name]) => name);
}
