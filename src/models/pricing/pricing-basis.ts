import { InputError } from '../../core/errors.js';
import type { Stress } from '../../core/stress.js';
import { stressCurve } from '../../curves/curve.js';
import { type LogPrices, logPricesOf } from '../../curves/log-prices.js';
import type { MarketModel } from '../market-model.js';
import type { MarketIndex } from './instruments.js';

/** All that a price at one date depends on. */
export interface MarketState {
  /** x and v of gaussian-step.ts. */
  factor: number;
  variance: number;
  /** Total-return indices, over their levels today before any stress. */
  equity: number;
  property: number;
  /** What 1 deposited today has grown to: one over the deflator. */
  cash: number;
}

export interface IndexDynamics {
  readonly volatility: number;
  /** With the short rate. */
  readonly correlation: number;
}

/** A market reduced to what its closed forms need. */
export interface PricingBasis {
  readonly logPrices: LogPrices;
  readonly meanReversion: number;
  readonly rateVolatility: number;
  readonly equity?: IndexDynamics;
  readonly property?: IndexDynamics;
  readonly today: Readonly<MarketState>;
}

/** A stressed curve is slow to read, and the instruments of one portfolio share their dates. */
function remembered(logPrices: LogPrices): LogPrices {
  const known = new Map<number, number>();
  return (years) => {
    if (!known.has(years)) known.set(years, logPrices(years));
    return known.get(years) as number;
  };
}

/**
 * For a checked market, or its rates alone, just after a checked stress today. The index counts as type 1 equity.
 * Spreads, the volatility adjustment and the stresses of a fund move none of these prices.
 */
export function pricingBasis(market: Pick<MarketModel, 'rates'> & Partial<MarketModel>, stress?: Stress): PricingBasis {
  const { rates, equity, property, correlation = 0, propertyCorrelations } = market;
  const scale = (name: MarketIndex | 'rates'): number => 1 + (stress?.volatilities?.[name] ?? 0);
  const equityChange = typeof stress?.equity === 'object' ? stress.equity.type1 : stress?.equity;
  return {
    logPrices: remembered(logPricesOf(stress?.curve ? stressCurve(rates.curve, stress.curve) : rates.curve)),
    meanReversion: rates.meanReversion,
    rateVolatility: rates.volatility * scale('rates'),
    equity: equity && { volatility: equity.volatility * scale('equity'), correlation },
    property: property && {
      volatility: property.volatility * scale('property'),
      correlation: propertyCorrelations?.rates ?? 0,
    },
    today: { factor: 0, variance: 0, equity: 1 + (equityChange ?? 0), property: 1 + (stress?.property ?? 0), cash: 1 },
  };
}

/** `field` names the instrument that needs the index. */
export function indexOf(basis: PricingBasis, index: MarketIndex, field: string): IndexDynamics {
  const dynamics = basis[index];
  if (dynamics) return dynamics;
  throw new InputError('inconsistent', `${field}.index`, `is '${index}', but the market has no ${index} model`);
}
