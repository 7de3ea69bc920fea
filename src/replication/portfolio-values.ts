// A portfolio's value today, and its values and cash flows in scenarios, on any market.
import { fields, optional, parse } from '../core/checks.js';
import type { AnyMarketModel } from '../models/market-model.js';
import { type InstrumentPriceOptions, stressedBasis } from '../models/pricing/instrument-price.js';
import type { Instrument } from '../models/pricing/instruments.js';
import { priceToday } from '../models/pricing/pricer.js';
import type { PricingBasis } from '../models/pricing/pricing-basis.js';
import type { AnyRateModel } from '../models/rate-model.js';
import { yearsUpTo } from './cash-flow-target.js';
import { bucketedCashFlows, valuesOnPaths } from './cash-flows.js';
import { checkPortfolio, type ReplicatingPortfolio } from './portfolio.js';
import { checkYear, marketPaths, type ReplicationScenarios, scenarioFields, yearSchema } from './scenarios.js';

/** The weighted sum of some figures of each instrument. One instrument's figures are held at a time. */
export function sumOverPositions(
  { positions }: ReplicatingPortfolio,
  figuresOf: (instrument: Instrument, field: string) => ArrayLike<number>,
): Float64Array {
  let sum: Float64Array | undefined;
  for (const [index, { instrument, weight }] of positions.entries()) {
    const figures = figuresOf(instrument, `portfolio.positions[${index}].instrument`);
    sum ??= new Float64Array(figures.length);
    for (let row = 0; row < sum.length; row++) sum[row] += weight * figures[row];
  }
  return sum as Float64Array;
}

export function valueOnBasis(portfolio: ReplicatingPortfolio, basis: PricingBasis): number {
  return sumOverPositions(portfolio, (instrument, field) => [priceToday(instrument, basis, field)])[0];
}

const scenariosSchema = () => fields(scenarioFields());
const yearOptionSchema = () => fields({ year: optional(yearSchema()) });

/**
 * Today's value in closed form, on any market, and after a stress if one is given.
 *
 * @example
 * ```js
 * const positions = [{ instrument: indexHolding({ index: 'equity' }), weight: 100 }];
 * const portfolio = replicatingPortfolio({ positions });
 * portfolioValue(portfolio, market, { stress: { equity: -0.39 } }); // 61
 * ```
 */
export function portfolioValue(
  portfolio: ReplicatingPortfolio,
  market: AnyMarketModel | AnyRateModel,
  options: InstrumentPriceOptions = {},
): number {
  const checked = checkPortfolio(portfolio, 'portfolio');
  return valueOnBasis(checked, stressedBasis(market, options));
}

/**
 * The value in each scenario at the end of `year`, 1 by default, with all that it has paid kept in the cash account.
 *
 * @example
 * ```js
 * const positions = [{ instrument: zeroCouponBond({ maturity: 10 }), weight: 100 }];
 * const portfolio = replicatingPortfolio({ positions });
 * const scenarios = await generateScenarios(market, { years: 1, paths: 64 });
 * const values = portfolioScenarioValues(portfolio, { market, scenarios });
 * ```
 */
export function portfolioScenarioValues(
  portfolio: ReplicatingPortfolio,
  input: ReplicationScenarios,
  options: {
    /** The whole year at whose end the portfolio is valued. 1 by default. */
    readonly year?: number;
  } = {},
): number[] {
  const checked = checkPortfolio(portfolio, 'portfolio');
  const paths = marketPaths(parse(scenariosSchema, input, ''));
  const year = checkYear(parse(yearOptionSchema, options, '').year ?? 1, paths);
  return Array.from(sumOverPositions(checked, (instrument, field) => valuesOnPaths(instrument, paths, year, field)));
}

/**
 * A row for each scenario, with each year's payments. What is left at `year`, the last by default, is sold then.
 *
 * @example
 * ```js
 * const positions = [{ instrument: zeroCouponBond({ maturity: 2 }), weight: 100 }];
 * const portfolio = replicatingPortfolio({ positions });
 * const scenarios = await generateScenarios(market, { years: 3, paths: 64 });
 * portfolioCashFlows(portfolio, { market, scenarios })[0]; // [0, 100, 0]
 * ```
 */
export function portfolioCashFlows(
  portfolio: ReplicatingPortfolio,
  input: ReplicationScenarios,
  options: {
    /** The whole year at whose end what is left is sold. The scenarios' last by default. */
    readonly year?: number;
  } = {},
): number[][] {
  const checked = checkPortfolio(portfolio, 'portfolio');
  const paths = marketPaths(parse(scenariosSchema, input, ''));
  const years = checkYear(parse(yearOptionSchema, options, '').year ?? paths.years, paths);
  const bucketing = { ends: yearsUpTo(years), discounted: false };
  const table = sumOverPositions(checked, (instrument, field) =>
    bucketedCashFlows(instrument, paths, bucketing, field),
  );
  return Array.from({ length: paths.count }, (_, path) => Array.from(table.subarray(path * years, (path + 1) * years)));
}
