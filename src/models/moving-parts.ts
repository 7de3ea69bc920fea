import type { IndexModel } from './index-model.js';
import { indicesOf, type MarketParts } from './market-parts.js';
import { varianceShock } from './market-shocks.js';
import type { AnyRateModel } from './rate-model.js';
import { isStill } from './volatility.js';

function moves(model: AnyRateModel | IndexModel): boolean {
  if (model.kind === 'customRates' || model.kind === 'customIndex') return model.scale > 0;
  if (model.kind === 'g2PlusPlus') return !model.volatilities.every(isStill);
  if (model.kind === 'heston') return model.initialVariance + model.longTermVariance * model.meanReversion > 0;
  return !isStill(model.volatility);
}

/** The names of the shocks whose models have any volatility. `rates` stands for all their factors. */
export function movingParts(market: MarketParts): string[] {
  const { rates, inflation, credit = {} } = market;
  const parts: [string, unknown][] = [
    ['rates', moves(rates)],
    ...indicesOf(market).flatMap(([name, model]): [string, unknown][] => [
      [name, moves(model)],
      [varianceShock(name), model.kind === 'heston' && moves(model) && model.varianceVolatility],
    ]),
    ['inflation', inflation?.volatility],
    ...Object.entries(credit).map(([name, model]): [string, unknown] => [name, model.volatility]),
  ];
  return parts.flatMap(([name, moving]) => (moving ? name : []));
}
