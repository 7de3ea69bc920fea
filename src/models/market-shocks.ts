// The one correlation matrix over all of a market's Brownian motions.
import { InputError } from '../core/errors.js';
import { deepFreeze } from '../core/specification.js';
import { type CorrelationMatrix, choleskyFactor } from '../math/correlation.js';
import { CREDIT_CLASSES } from './credit-model.js';
import { indexField, indicesOf, type MarketParts } from './market-parts.js';
import type { G2PlusPlus } from './rate-model.js';
import { type Volatility, volatilityAt } from './volatility.js';

export const SECOND_RATE_FACTOR = 'secondRateFactor';

/** The shocks whose names no index may take. */
export const FIXED_SHOCKS: readonly string[] = [
  'equity',
  'rates',
  'property',
  SECOND_RATE_FACTOR,
  'inflation',
  'sovereign',
  'corporate',
];

export function varianceShock(index: string): string {
  return `${index}Variance`;
}

export interface MarketShocks {
  /**
   * Those that the market has of: `equity`, `rates` (the first factor), `property`, `secondRateFactor`, the named
   * indices, `inflation`, `sovereign`, `corporate`, and the variance of each Heston index.
   */
  readonly names: readonly string[];
  readonly correlations: CorrelationMatrix;
  /** Lower triangular, in full rows: shock i is the sum over j of `loadings[i][j]` times independent normal j. */
  readonly loadings: CorrelationMatrix;
}

const ROUNDING = 1e-12;

function shockNames(market: MarketParts): string[] {
  const present = (parts: Record<string, unknown>): string[] => Object.keys(parts).filter((name) => parts[name]);
  const { equity, rates, property, indices, inflation, credit } = market;
  return [
    ...present({ equity, rates, property, [SECOND_RATE_FACTOR]: rates.kind === 'g2PlusPlus' }),
    ...present({ ...indices, inflation, sovereign: credit?.sovereign, corporate: credit?.corporate }),
    ...indicesOf(market).flatMap(([name, { kind }]) => (kind === 'heston' ? [varianceShock(name)] : [])),
  ];
}

/** A correlation as the market gives it, and where. With `rates` it is with the short rate, whatever its factors. */
type Stated = (first: string, second: string) => { readonly value: number; readonly field: string } | undefined;

function statedCorrelations(market: MarketParts, names: readonly string[], field: string): Stated {
  const known = new Map<string, ReturnType<Stated>>();
  const state = (first: string, second: string, value: number | undefined, path: string): void => {
    if (value === undefined) return;
    const earlier = first === second ? { value: 1, field: '' } : known.get(`${first} ${second}`);
    if (earlier && Math.abs(earlier.value - value) > ROUNDING) {
      const reason = earlier.field ? `as in ${earlier.field}` : 'for a shock with itself';
      throw new InputError('inconsistent', `${field}.${path}`, `is ${value}, expected ${earlier.value} ${reason}`);
    }
    if (earlier) return;
    for (const key of [`${first} ${second}`, `${second} ${first}`])
      known.set(key, { value, field: `${field}.${path}` });
  };
  const { rates, propertyCorrelations } = market;
  state('equity', 'rates', market.correlation, 'correlation');
  state('property', 'equity', propertyCorrelations?.equity, 'propertyCorrelations.equity');
  state('property', 'rates', propertyCorrelations?.rates, 'propertyCorrelations.rates');
  if (rates.kind === 'g2PlusPlus') state('rates', SECOND_RATE_FACTOR, rates.correlation, 'rates.correlation');
  for (const [name, model] of indicesOf(market)) {
    if (model.kind === 'heston') state(name, varianceShock(name), model.correlation, `${indexField(name)}.correlation`);
  }
  const requireShock = (name: string, path: string): void => {
    if (names.includes(name)) return;
    throw new InputError('unknownKey', `${field}.${path}`, `is no shock of this market, which has ${names.join(', ')}`);
  };
  for (const [first, row] of Object.entries(market.correlations ?? {})) {
    requireShock(first, `correlations.${first}`);
    for (const [second, value] of Object.entries(row)) {
      requireShock(second, `correlations.${first}.${second}`);
      state(first, second, value, `correlations.${first}.${second}`);
    }
  }
  return (first, second) => known.get(`${first} ${second}`);
}

/**
 * The short rate's shock as a mix of the two factors'. Volatilities by period count as they are in the last one, so
 * that the matrix stays the same when the market is rolled on. Where the short rate has no noise, it is the first's.
 */
export function shortRateWeights({ volatilities, correlation }: G2PlusPlus<Volatility>): [number, number] {
  const starts = volatilities.flatMap((volatility) => (typeof volatility === 'number' ? 0 : volatility.starts));
  for (const date of starts.sort((a, b) => b - a)) {
    const [first, second] = volatilities.map((volatility) => volatilityAt(volatility, date));
    const size = Math.sqrt((first - second) ** 2 + 2 * (1 + correlation) * first * second);
    if (size > 0) return [first / size, second / size];
  }
  return [1, 0];
}

/** A shock's correlations with the two factors. Unless the second is stated, it is tied to them by the short rate alone. */
function withFactors(rates: G2PlusPlus<Volatility>, withShortRate: number, stated: ReturnType<Stated>): number[] {
  const [first, second] = shortRateWeights(rates);
  const { correlation } = rates;
  if (stated && first > 0) return [(withShortRate - second * stated.value) / first, stated.value];
  if (stated && Math.abs(stated.value - withShortRate) > ROUNDING) {
    const problem = `is ${stated.value}, expected ${withShortRate} as with rates, since the first factor has no volatility`;
    throw new InputError('inconsistent', stated.field, problem);
  }
  return [withShortRate * (first + correlation * second), withShortRate * (second + correlation * first)];
}

function correlationMatrix(market: MarketParts, names: readonly string[], stated: Stated): number[][] {
  const { rates } = market;
  const matrix = names.map((first) =>
    names.map((second) => (first === second ? 1 : (stated(first, second)?.value ?? 0))),
  );
  const set = (i: number, j: number, value: number): void => {
    matrix[i][j] = value;
    matrix[j][i] = value;
  };
  // Unless stated otherwise, a variance is tied to the rest through its own index alone. That is always possible.
  for (const [name, model] of indicesOf(market)) {
    if (model.kind !== 'heston') continue;
    const [index, variance] = [names.indexOf(name), names.indexOf(varianceShock(name))];
    for (let j = 0; j < variance; j++)
      if (!stated(names[variance], names[j])) set(variance, j, model.correlation * matrix[index][j]);
  }
  if (rates.kind !== 'g2PlusPlus') return matrix;
  const factors = [names.indexOf('rates'), names.indexOf(SECOND_RATE_FACTOR)];
  for (const [i, name] of names.entries()) {
    if (factors.includes(i)) continue;
    const index = indicesOf(market).find(([other]) => varianceShock(other) === name)?.[0];
    // A variance with nothing stated of rates follows its index there too.
    const inherited = index && !stated(name, 'rates') && stated(index, SECOND_RATE_FACTOR);
    const second =
      stated(name, SECOND_RATE_FACTOR) ?? (inherited ? { ...inherited, value: matrix[i][factors[1]] } : undefined);
    for (const [factor, value] of withFactors(rates, matrix[i][factors[0]], second).entries())
      set(i, factors[factor], value);
  }
  return matrix;
}

function requireWhatModelsNeed(market: MarketParts, stated: Stated, field: string): void {
  for (const name of Object.keys(market.indices ?? {})) {
    if (stated(name, 'equity')) continue;
    throw new InputError('missing', `${field}.correlations.${name}.equity`, `is missing beside the index ${name}`);
  }
  const inflation = stated('inflation', 'rates');
  if (market.rates.kind === 'customRates' && inflation?.value) {
    const problem = `is ${inflation.value}, expected 0: the index fits its swaps only if it is independent of a rate process of your own`;
    throw new InputError('inconsistent', inflation.field, problem);
  }
  for (const name of CREDIT_CLASSES) {
    const tie = [stated(name, 'rates'), stated(name, SECOND_RATE_FACTOR)].find((pair) => pair?.value);
    if (!tie) continue;
    const problem = `is ${tie.value}, expected 0: a bond has a closed form only when its default intensity is independent of rates`;
    throw new InputError('inconsistent', tie.field, problem);
  }
}

/** Names the first shock whose correlations with those before it cannot all hold. */
function impossible(
  market: MarketParts,
  { names, correlations }: Omit<MarketShocks, 'loadings'>,
  field: string,
): never {
  for (let size = 2; ; size++) {
    try {
      choleskyFactor(correlations.slice(0, size).map((row) => row.slice(0, size)));
    } catch {
      const name = names[size - 1];
      if (name === 'property' && !market.correlations) {
        const problem = `are impossible beside a correlation of ${market.correlation}`;
        throw new InputError('inconsistent', `${field}.propertyCorrelations`, problem);
      }
      const own = [...correlations[size - 1]];
      // The matrix holds the first factor, but the user wrote a correlation with the short rate.
      if (market.rates.kind === 'g2PlusPlus' && name !== SECOND_RATE_FACTOR) {
        const [first, second] = shortRateWeights(market.rates);
        const at = names.indexOf('rates');
        own[at] = first * own[at] + second * own[names.indexOf(SECOND_RATE_FACTOR)];
      }
      const row = names.slice(0, size - 1).map((other, j) => `${Number(own[j].toFixed(4))} with ${other}`);
      const problem = `make an impossible correlation matrix, which is not positive semi-definite: ${name} cannot have ${row.join(', ')}. A pair that is left out counts as 0`;
      throw new InputError(
        'inconsistent',
        `${field}.${market.correlations ? 'correlations' : 'propertyCorrelations'}`,
        problem,
      );
    }
  }
}

const found = /* @__PURE__ */ new WeakMap<MarketParts, MarketShocks>();

/** A market's shocks in their order, and how to draw them. A singular matrix has loadings too. */
export function marketShocks(market: MarketParts, field = 'market'): MarketShocks {
  const known = found.get(market);
  if (known) return known;
  const names = shockNames(market);
  const stated = statedCorrelations(market, names, field);
  requireWhatModelsNeed(market, stated, field);
  const correlations = correlationMatrix(market, names, stated);
  let loadings: CorrelationMatrix;
  try {
    loadings = choleskyFactor(correlations);
  } catch {
    impossible(market, { names, correlations }, field);
  }
  const shocks = deepFreeze({ names, correlations, loadings });
  found.set(market, shocks);
  return shocks;
}

/** A shock's correlation with each rate factor. */
export function rateCorrelations({ names, correlations }: MarketShocks, name: string): number[] {
  const row = correlations[names.indexOf(name)];
  return ['rates', SECOND_RATE_FACTOR]
    .filter((factor) => names.includes(factor))
    .map((factor) => row[names.indexOf(factor)]);
}
