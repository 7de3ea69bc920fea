import type { Stress } from '../core/stress.js';
import type { IndexModel } from './index-model.js';
import { type MarketParts, withIndices, withIntensities } from './market-parts.js';
import { withRateVolatilities } from './rate-model.js';
import { scaleVolatility } from './volatility.js';

/** Relative changes, as in a stress. That of `equity` applies to the named indices too. */
export type VolatilityChanges = NonNullable<Stress['volatilities']> & {
  readonly credit?: number;
  readonly inflation?: number;
};

/** Under Heston, this multiplies the volatility on every path and date by the factor. */
function scaleIndex(model: IndexModel, factor: number): IndexModel {
  if (model.kind === 'customIndex') return { ...model, scale: model.scale * factor };
  if (model.kind === 'blackScholes') return { ...model, volatility: scaleVolatility(model.volatility, factor) };
  return {
    ...model,
    initialVariance: model.initialVariance * factor * factor,
    longTermVariance: model.longTermVariance * factor * factor,
    varianceVolatility: model.varianceVolatility * factor,
  };
}

/** The result is unchecked, since a stress may take a volatility past the limit of an input. */
export function scaleVolatilities<Market extends MarketParts>(market: Market, changes: VolatilityChanges = {}): Market {
  const factor = (name: keyof VolatilityChanges): number => 1 + (changes[name] ?? 0);
  const { rates, inflation } = market;
  const scaled = withIndices(market, (model, name) => scaleIndex(model, factor(name === 'property' ? name : 'equity')));
  return {
    ...withIntensities(scaled, (model) => ({ ...model, volatility: model.volatility * factor('credit') })),
    rates:
      rates.kind === 'customRates'
        ? { ...rates, scale: rates.scale * factor('rates') }
        : withRateVolatilities(rates, (volatility) => scaleVolatility(volatility, factor('rates'))),
    ...(inflation && { inflation: { ...inflation, volatility: inflation.volatility * factor('inflation') } }),
  };
}
