// Another generator's scenarios as the source of a valuation's paths.
import { fields, flag, nested, parse, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { LANES } from '../../kernels/lanes.js';
import { DISCOUNT, EQUITY_GROWTH, PROPERTY_GROWTH, SHORT_RATE } from '../../kernels/market-layout.js';
import { interpolate } from '../../math/interpolation.js';
import { MarketBlock } from '../dynamics/market-block.js';
import type { MarketPlan } from '../dynamics/market-plan.js';
import { blackScholes } from '../index-model.js';
import { type MarketModel, marketModel } from '../market-model.js';
import { vasicekPlusPlus } from '../rate-model.js';
import { type MartingaleTest, martingaleTest } from './martingale-test.js';
import { dateIndex, type ScenarioData, type ScenarioSet, scenarioDataOf } from './scenario-data.js';

export interface ImportedMarketInput {
  /** Risk-neutral, with zero curves at every whole year. */
  readonly scenarios: ScenarioSet;
  /** Takes scenarios that fail the martingale test. Expect them to show as leakage. */
  readonly acceptFailedTest?: boolean;
}

/** Takes the place of a market model in any valuation today. It has as many paths as scenarios. */
export interface ImportedMarket extends Required<ImportedMarketInput> {
  readonly kind: 'importedMarket';
  readonly martingaleTest: MartingaleTest;
}

function schema() {
  return fields({ scenarios: nested('a scenario set'), acceptFailedTest: withDefault(flag(), false) });
}

/** Runs the martingale test, and refuses scenarios that fail it. */
export function importedMarket(input: ImportedMarketInput): ImportedMarket {
  const { scenarios, acceptFailedTest } = parse(schema, input, '') as Required<ImportedMarketInput>;
  const { zeroRates, groupSize } = scenarioDataOf(scenarios, 'scenarios');
  if (!zeroRates) throw new InputError('missing', 'scenarios.zeroCurves', 'is missing, but bonds are priced on them');
  if (groupSize & (groupSize - 1))
    throw new InputError('range', 'scenarios.groupSize', `is ${groupSize}, expected a power of two`);
  const test = martingaleTest(scenarios);
  if (!test.passed && !acceptFailedTest) {
    const remedy = 'See martingaleTest(scenarios) for where, or pass acceptFailedTest: true';
    throw new InputError('inconsistent', 'scenarios', `do not give back today's prices within their noise. ${remedy}`);
  }
  return deepFreeze({ kind: 'importedMarket', scenarios, acceptFailedTest, martingaleTest: test });
}

const sources = /* @__PURE__ */ new WeakMap<MarketModel, ScenarioData>();

/** A model with the scenarios' curve and no volatility, which everything but the paths themselves is planned on. */
export function standInFor({ scenarios }: ImportedMarket, field: string): MarketModel {
  const data = scenarioDataOf(scenarios, `${field}.scenarios`);
  const still = blackScholes({ volatility: 0 });
  const model = marketModel({
    rates: vasicekPlusPlus({ curve: data.curve, meanReversion: 0, volatility: 0 }),
    equity: still,
    correlation: 0,
    ...(data.property && { property: still, propertyCorrelations: { equity: 0, rates: 0 } }),
  });
  sources.set(model, data);
  return model;
}

/** The scenarios that a model stands in for, if it does. */
export function scenariosBehind(model: MarketModel): ScenarioData | undefined {
  return sources.get(model);
}

/** The scenarios without their curve, and with the index of each whole year's date. */
export type ImportedPaths = Omit<ScenarioData, 'curve'> & { readonly dates: readonly number[] };

export function importedPaths({ curve: _, ...data }: ScenarioData, plan: MarketPlan): ImportedPaths {
  const dates = Array.from({ length: plan.years + 1 }, (_, year) => dateIndex(data.times, year, 'fund.horizon'));
  const [needed, longest] = [Math.max(plan.maturities, plan.lastFlow - 1), data.maturities[data.maturities.length - 1]];
  if (needed > longest) {
    throw new InputError(
      'inconsistent',
      'market.scenarios',
      `has curves of up to ${longest} years, but the fund's bonds need ${needed}`,
    );
  }
  return { ...data, dates };
}

/** Reads each year from the scenarios. Curves are log-linear in price, and stand in for a missing short rate. */
export class ImportedBlock extends MarketBlock {
  /** The scenario in the first lane. Lanes past the last scenario repeat it. */
  firstPath = 0;

  constructor(
    workspace: ConstructorParameters<typeof MarketBlock>[0],
    plan: MarketPlan,
    private readonly paths: ImportedPaths,
  ) {
    super(workspace, plan);
  }

  override step(): void {
    const { table, prices, paths } = this;
    const { scenarios, maturities, deflators, equity, property, shortRates } = paths;
    const [before, now] = [paths.dates[this.year], paths.dates[++this.year]];
    const knots = [0, ...maturities];
    const logPrices = new Float64Array(knots.length);
    for (let lane = 0; lane < LANES; lane++) {
      const scenario = Math.min(this.firstPath + lane, scenarios - 1);
      const growth = (series: Float64Array): number =>
        series[now * scenarios + scenario] / series[before * scenarios + scenario];
      for (const [i, years] of maturities.entries()) {
        logPrices[i + 1] =
          -years * (paths.zeroRates as Float64Array)[(now * maturities.length + i) * scenarios + scenario];
      }
      for (let row = 0; row < this.maturitiesAt(this.year); row++)
        prices[row * LANES + lane] = Math.exp(interpolate(knots, logPrices, row + 1));
      table[DISCOUNT * LANES + lane] = growth(deflators);
      table[EQUITY_GROWTH * LANES + lane] = growth(equity);
      table[PROPERTY_GROWTH * LANES + lane] = property ? growth(property) : 0;
      table[SHORT_RATE * LANES + lane] = shortRates?.[now * scenarios + scenario] ?? -Math.log(prices[lane]);
    }
  }
}
