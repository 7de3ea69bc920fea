import { fields, flag, list, parse, positive, requireIncreasing, wholeNumber, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { LONGEST_MATURITY } from '../../curves/compounding.js';
import { instantaneousForward, logPricesOf, meanForward } from '../../curves/log-prices.js';
import { type PathRange, runPaths } from '../../math/path-means.js';
import {
  MAXIMUM_PATHS,
  planSampling,
  type SamplingOptions,
  type SamplingPlan,
  samplingOptionFields,
  samplingRecord,
} from '../../math/sampling.js';
import { pathLayout } from '../dynamics/market-plan.js';
import { driftsOf, modelDynamics } from '../dynamics/model-dynamics.js';
import { type AnyMarketModel, checkMarket } from '../market-model.js';
import { cumulativeSpread } from '../pricing/intensity.js';
import {
  acrossScenarios,
  isLevel,
  requireRoom,
  type ScenarioMeasure,
  type ScenarioSet,
  wrapScenarioData,
} from './scenario-data.js';
import { measureSchema } from './scenario-set.js';
import { emptyColumns, type ScenarioColumns, type ScenarioPlan, scenarioTask, seriesOf } from './scenario-task.js';

/** The options of {@link generateScenarios}. */
export interface GenerateScenariosOptions extends SamplingOptions {
  /** The last date, a whole number of years, at most 100. */
  readonly years: number;
  /** 1 by default. More steps add dates, and no accuracy but for Heston and credit. */
  readonly stepsPerYear?: number;
  /** A ceiling on the scenarios, 4,096 by default. Sobol sampling may give up to 3% fewer. */
  readonly paths?: number;
  /** `'riskNeutral'` by default. `'realWorld'` applies the market's `riskPremia`. */
  readonly measure?: ScenarioMeasure;
  /** The maturities of the zero rates to keep at each date, in years, increasing. None by default. */
  readonly maturities?: readonly number[];
  /** Whether to keep the short rate. True by default, which needs the curve for one year after the last date. */
  readonly shortRates?: boolean;
}

const MAXIMUM_STEPS = 6000;
const SOBOL_DIMENSIONS = 4096;

function optionsSchema() {
  return fields({
    ...samplingOptionFields(),
    paths: withDefault(wholeNumber(2, MAXIMUM_PATHS), 4096),
    years: wholeNumber(1, 100),
    stepsPerYear: withDefault(wholeNumber(1, 366), 1),
    measure: measureSchema(),
    maturities: withDefault(list(positive(LONGEST_MATURITY), 0, 2000), []),
    shortRates: withDefault(flag(), true),
  });
}

type Settings = Required<Omit<GenerateScenariosOptions, keyof SamplingOptions>>;

function requireWithinLimits(market: AnyMarketModel, settings: Settings, { sampling }: SamplingPlan): void {
  const { years, stepsPerYear } = settings;
  const steps = years * stepsPerYear;
  const sobolSteps = Math.floor(SOBOL_DIMENSIONS / driftsOf(market, stepsPerYear).length);
  if (steps > MAXIMUM_STEPS) {
    throw new InputError(
      'range',
      'stepsPerYear',
      `makes ${steps} steps in ${years} years, and the limit is ${MAXIMUM_STEPS}`,
    );
  }
  if (sampling === 'sobol' && steps > sobolSteps) {
    const problem = `makes ${steps} steps, but Sobol points have dimensions for ${sobolSteps}. Set sampling to 'antithetic'`;
    throw new InputError('range', 'stepsPerYear', problem);
  }
}

function planScenarios(
  market: AnyMarketModel,
  settings: Settings,
  times: readonly number[],
  sampling: SamplingPlan,
): ScenarioPlan {
  const { years, stepsPerYear, maturities, shortRates, measure } = settings;
  const logPrices = logPricesOf(market.rates.curve);
  // Asked first, so that a curve that is too short says how long it must be.
  const lastMaturity = years + Math.max(Number(shortRates), ...maturities);
  logPrices(lastMaturity);
  const premia = driftsOf(market, stepsPerYear);
  const grid = { times, stepsPerYear, maturities, shortRateYears: shortRates ? years + 1 : 0 };
  const dynamics = modelDynamics(market, grid);
  const survivals = Object.entries(market.credit ?? {}).map(([name, model]) => [
    name,
    times.slice(1).map((end, step) => Math.exp(cumulativeSpread(model, times[step]) - cumulativeSpread(model, end))),
  ]);
  return {
    sampling,
    pathLayout: pathLayout(times.length - 1, dynamics),
    dynamics,
    survivals: Object.fromEntries(survivals),
    normalMeans: premia.map((premium) => (measure === 'realWorld' ? premium / Math.sqrt(stepsPerYear) : 0)),
    initialShortRate: shortRates ? instantaneousForward(logPrices, 0) : undefined,
    maturities,
    forwardRates: Float64Array.from(
      times.flatMap((time) =>
        maturities.map((maturity) => meanForward(logPrices, time, time + maturity, lastMaturity)),
      ),
    ),
  };
}

function place(into: ScenarioColumns, scenarios: number, chunk: ScenarioColumns, { first, count }: PathRange): void {
  for (const [name, values] of Object.entries(chunk)) {
    for (let row = 0; row < values.length / count; row++)
      into[name].set(acrossScenarios(values, row, count), row * scenarios + first);
    if (!(isLevel(name) || ['deflators', 'equity', 'property'].includes(name))) continue;
    // A product that leaves the range of doubles never comes back, so the last date tells.
    const odd = values.subarray(-count).findIndex((value) => !(value > 1e-300 && value < 1e300));
    if (odd >= 0)
      throw new InputError(
        'unsolvable',
        'market',
        `takes ${name} out of range in scenario ${first + odd}. Check its volatilities`,
      );
  }
}

/**
 * Simulates deflators, indices, short rates, every further series of the market and, on request, zero curves.
 *
 * @example
 * ```js
 * const scenarios = await generateScenarios(market, { years: 10, paths: 256, maturities: [1, 10], seed: 1 });
 * const { deflators, equity, zeroCurves } = scenariosAt(scenarios, 10);
 * ```
 */
export async function generateScenarios(
  market: AnyMarketModel,
  options: GenerateScenariosOptions,
): Promise<ScenarioSet> {
  const model = checkMarket(market, 'market');
  const checked = parse(optionsSchema, options ?? {}, '');
  const { years, stepsPerYear, maturities, measure } = checked;
  requireIncreasing(maturities, 'maturities');
  const sampling = planSampling(checked);
  requireWithinLimits(model, checked, sampling);
  const times = Array.from({ length: years * stepsPerYear + 1 }, (_, date) => date / stepsPerYear);
  const plan = planScenarios(model, checked, times, sampling);
  const { paths: scenarios, groupSize } = sampling;
  const perDate = seriesOf(plan.dynamics).length + Number(checked.shortRates) + maturities.length;
  requireRoom(perDate * times.length * scenarios, 'paths', 'Ask for fewer paths, dates or maturities');
  const columns = emptyColumns(plan, scenarios);
  await runPaths(scenarioTask, plan, checked, (chunk, range) => place(columns, scenarios, chunk, range));
  const generated = samplingRecord(sampling);
  const { deflators, equity, property, shortRates, zeroRates, ...further } = columns;
  return wrapScenarioData({
    scenarios,
    times,
    maturities,
    measure,
    groupSize,
    curve: model.rates.curve,
    generated,
    ...{ deflators, equity, property, shortRates, zeroRates },
    further: Object.keys(further).length > 0 ? further : undefined,
    equityClasses: model.equityClasses,
    credit: model.credit,
  });
}
