import { InputError } from '../../core/errors.js';
import type { Stress } from '../../core/stress.js';
import { stressCurve } from '../../curves/curve.js';
import { type LogPrices, logPricesOf } from '../../curves/log-prices.js';
import type { CreditClass, CreditModels } from '../credit-model.js';
import type { IndexModel } from '../index-model.js';
import { classOfIndex, indicesOf, type MarketParts } from '../market-parts.js';
import { marketShocks, rateCorrelations, varianceShock } from '../market-shocks.js';
import { scaleVolatilities } from '../scale-volatilities.js';
import { type GaussianRates, gaussianRates } from './gaussian-factors.js';
import type { InflationDynamics } from './inflation-index.js';
import type { MarketIndex } from './instruments.js';

/** All that a price at one date depends on. A state must have the optional fields that its market's models use. */
export interface MarketState {
  /** x and v of gaussian-factors.ts, for the first rate factor. */
  factor: number;
  variance: number;
  /** The same for the second, and the v of the two together. */
  second?: { factor: number; variance: number; covariance: number };
  /** Total-return indices, over their levels today before any stress. */
  equity: number;
  property: number;
  indices?: Record<string, number>;
  /** Of each Heston index, by its name. */
  indexVariances?: Record<string, number>;
  /** x of intensity.ts, and the share of a holding that it has left since today, before any shift. */
  credit?: Partial<Record<CreditClass, { intensity: number; remaining: number }>>;
  /** z of inflation-index.ts, and the price index over its level today. */
  inflation?: { factor: number; index: number };
  /** What 1 deposited today has grown to: one over the deflator. */
  cash: number;
}

/** A value in the money of the pricer's date. It keeps nothing of the state, so one object can serve many calls. */
export type Pricer = (state: MarketState) => number;

export interface IndexDynamics {
  /** `equity`, `property` or its own. */
  readonly name: string;
  readonly model: IndexModel;
  /** With each rate factor: of the index's shock, and of its variance's under Heston. */
  readonly correlations: readonly number[];
  readonly varianceCorrelations: readonly number[];
}

/** A market reduced to what its closed forms need. */
export interface PricingBasis {
  readonly logPrices: LogPrices;
  readonly rates: GaussianRates;
  readonly indices: ReadonlyMap<string, IndexDynamics>;
  readonly credit?: CreditModels;
  /** What a stress adds to the spreads of bonds that can default. */
  readonly spreads?: Stress['spreads'];
  readonly inflation?: InflationDynamics;
  readonly today: Readonly<MarketState>;
}

/** A stressed curve is slow to read, and the instruments of one portfolio share their dates. */
export function remembered(logPrices: LogPrices): LogPrices {
  const known = new Map<number, number>();
  return (years) => {
    if (!known.has(years)) known.set(years, logPrices(years));
    return known.get(years) as number;
  };
}

function equityLevel(market: MarketParts, name: string, change: Stress['equity']): number {
  return 1 + ((typeof change === 'object' ? change[classOfIndex(market, name)] : change) ?? 0);
}

function stateToday(market: MarketParts, stress?: Stress): MarketState {
  const level = (name: string): number => equityLevel(market, name, stress?.equity);
  const variances = indicesOf(market).flatMap(([name, model]) =>
    model.kind === 'heston' ? [[name, model.initialVariance]] : [],
  );
  const credit = Object.entries(market.credit ?? {}).map(([name, model]) => [
    name,
    { intensity: model.initialIntensity, remaining: 1 },
  ]);
  return {
    factor: 0,
    variance: 0,
    second: { factor: 0, variance: 0, covariance: 0 },
    equity: level('equity'),
    property: 1 + (stress?.property ?? 0),
    indices: Object.fromEntries(Object.keys(market.indices ?? {}).map((name) => [name, level(name)])),
    indexVariances: Object.fromEntries(variances),
    credit: Object.fromEntries(credit),
    inflation: { factor: 0, index: 1 },
    cash: 1,
  };
}

/**
 * For a checked market, or some of its parts, just after a checked stress today. The volatility adjustment and the
 * stresses of a fund move none of these prices.
 */
export function pricingBasis(given: MarketParts, stress?: Stress): PricingBasis {
  const shocks = marketShocks(given);
  const market = scaleVolatilities(given, stress?.volatilities);
  const { rates, credit, inflation } = market;
  const indices = indicesOf(market).map(([name, model]): [string, IndexDynamics] => {
    const varianceCorrelations = model.kind === 'heston' ? rateCorrelations(shocks, varianceShock(name)) : [];
    return [name, { name, model, correlations: rateCorrelations(shocks, name), varianceCorrelations }];
  });
  return {
    logPrices: remembered(logPricesOf(stress?.curve ? stressCurve(rates.curve, stress.curve) : rates.curve)),
    rates: gaussianRates(rates),
    indices: new Map(indices),
    credit,
    spreads: stress?.spreads,
    inflation: inflation && { model: inflation, correlations: rateCorrelations(shocks, 'inflation') },
    today: stateToday(market, stress),
  };
}

/** `field` names the instrument that needs the index. */
export function indexOf(
  basis: PricingBasis,
  { index, name }: { readonly index: MarketIndex; readonly name?: string },
  field: string,
): IndexDynamics {
  const dynamics = basis.indices.get(name ?? index);
  if (name !== undefined && (!dynamics || name === 'property')) {
    const known = [...basis.indices.keys()].filter((other) => other !== 'property');
    throw new InputError(
      'inconsistent',
      `${field}.name`,
      `is '${name}', but the market's equity indices are: ${known.join(', ') || 'none'}`,
    );
  }
  if (dynamics) return dynamics;
  throw new InputError('inconsistent', `${field}.index`, `is '${index}', but the market has no ${index} model`);
}

export function indexLevel({ name }: IndexDynamics): Pricer {
  if (name === 'equity' || name === 'property') return (state) => state[name];
  return (state) => (state.indices as Record<string, number>)[name];
}
