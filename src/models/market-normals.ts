import { normalsOf } from './dynamics/model-dynamics.js';
import { type AnyMarketModel, checkMarket } from './market-model.js';

/**
 * The names of a year's independent normals, in the order that `traceFund` and nested problems have them.
 *
 * @example
 * ```js
 * const normalsPerYear = marketNormals(market).length;
 * ```
 */
export function marketNormals(market: AnyMarketModel): readonly string[] {
  return Object.freeze(normalsOf(checkMarket(market, 'market')));
}
