import { fields, flag, list, parse, positive, requireIncreasing, wholeNumber, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { LONGEST_MATURITY } from '../../curves/compounding.js';
import { instantaneousForward, logPricesOf } from '../../curves/log-prices.js';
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
import { driftsOf, modelDynamics } from '../dynamics/processes.js';
import { checkMarket, type MarketModel } from '../market-model.js';
import {
  acrossScenarios,
  requireRoom,
  type ScenarioMeasure,
  type ScenarioSet,
  wrapScenarioData,
} from './scenario-data.js';
import { measureSchema } from './scenario-set.js';
import { emptyColumns, type ScenarioColumns, type ScenarioPlan, scenarioTask } from './scenario-task.js';

export interface GenerateScenariosOptions extends SamplingOptions {
  /** A whole number, at most 100. */
  readonly years: number;
  /** 1 by default. Every step is exact, so more steps add dates and no accuracy. */
  readonly stepsPerYear?: number;
  /** A ceiling on the scenarios, 4,096 by default. Sobol sampling may give up to 3% fewer. */
  readonly paths?: number;
  /** `'riskNeutral'` by default. `'realWorld'` applies the market's `riskPremia`. */
  readonly measure?: ScenarioMeasure;
  /** The zero rates to keep at each date, by increasing maturity. None by default. */
  readonly maturities?: readonly number[];
  /** True by default, which needs the curve for one year after the last date. */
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

function requireWithinLimits(market: MarketModel, settings: Settings, { sampling, paths }: SamplingPlan): void {
  const { years, stepsPerYear, maturities, shortRates } = settings;
  const steps = years * stepsPerYear;
  const sobolSteps = Math.floor(SOBOL_DIMENSIONS / (market.property ? 4 : 3));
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
  const perDate = 2 + Number(shortRates) + Number(Boolean(market.property)) + maturities.length;
  requireRoom(perDate * (steps + 1) * paths, 'paths', 'Ask for fewer paths, dates or maturities');
}

function planScenarios(
  market: MarketModel,
  settings: Settings,
  times: readonly number[],
  sampling: SamplingPlan,
): ScenarioPlan {
  const { years, stepsPerYear, maturities, shortRates, measure } = settings;
  const logPrices = logPricesOf(market.rates.curve);
  // Asked first, so that a curve that is too short says how long it must be.
  logPrices(years + Math.max(Number(shortRates), ...maturities));
  const premia = driftsOf(market);
  const yearly = pathLayout(times.length - 1, premia.length);
  return {
    sampling,
    pathLayout: { ...yearly, fading: (yearly.fading ?? 0) / stepsPerYear },
    dynamics: modelDynamics(market, { times, maturities, shortRateYears: shortRates ? years + 1 : 0 }),
    normalMeans: premia.map((premium) => (measure === 'realWorld' ? premium / Math.sqrt(stepsPerYear) : 0)),
    initialShortRate: shortRates ? instantaneousForward(logPrices, 0) : undefined,
    maturities,
    forwardRates: Float64Array.from(
      times.flatMap((time) => maturities.map((maturity) => (logPrices(time) - logPrices(time + maturity)) / maturity)),
    ),
  };
}

function place(into: ScenarioColumns, scenarios: number, chunk: ScenarioColumns, { first, count }: PathRange): void {
  for (const [name, values] of Object.entries(chunk) as [keyof ScenarioColumns, Float64Array][]) {
    for (let row = 0; row < values.length / count; row++)
      into[name]?.set(acrossScenarios(values, row, count), row * scenarios + first);
    if (name === 'shortRates' || name === 'zeroRates') continue;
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

/** Simulates deflators, indices, short rates and, on request, zero curves, with no discretisation error. */
export async function generateScenarios(market: MarketModel, options: GenerateScenariosOptions): Promise<ScenarioSet> {
  const model = checkMarket(market, 'market');
  const checked = parse(optionsSchema, options ?? {}, '');
  const { years, stepsPerYear, maturities, measure } = checked;
  requireIncreasing(maturities, 'maturities');
  const sampling = planSampling(checked);
  requireWithinLimits(model, checked, sampling);
  const times = Array.from({ length: years * stepsPerYear + 1 }, (_, date) => date / stepsPerYear);
  const plan = planScenarios(model, checked, times, sampling);
  const { paths: scenarios, groupSize } = sampling;
  const columns = emptyColumns(plan, scenarios);
  await runPaths(scenarioTask, plan, checked, (chunk, range) => place(columns, scenarios, chunk, range));
  const generated = samplingRecord(sampling);
  return wrapScenarioData({
    scenarios,
    times,
    maturities,
    measure,
    groupSize,
    curve: model.rates.curve,
    generated,
    ...columns,
  });
}
