// Each year of history, replayed on today's fund and placed in the risk model's distribution of losses.
import { median } from 'simple-statistics';
import { type AnyFundInputs, checkFundInputs, fundInputFields } from '../../alm/door.js';
import { fields, nested, optional, parse, wholeNumber, withDefault } from '../../core/checks.js';
import { dateSchema } from '../../core/dates.js';
import { renamed } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { type RunOptions, type RunRecord, runOptionFields } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import { version } from '../../core/version.generated.js';
import { powerOfTwoBelow } from '../../estimators/options.js';
import { valueOuterScenarios } from '../../estimators/value-scenarios.js';
import { MAXIMUM_PATHS } from '../../math/sampling.js';
import { confidenceSchema, firstAbove } from '../../math/statistics/risk-measures.js';
import type { IndicatorHistory } from '../../monitoring/series.js';
import { compileProxy } from '../../proxy/compile.js';
import { isOutside } from '../../proxy/factors.js';
import { straightBeyondCube } from '../../proxy/forecast/beyond-cube.js';
import { type LsmcScr, lsmcScr } from '../one-year/lsmc-scr.js';
import { factorProblem } from '../problems/factor-problem.js';
import { stressAt, unitStresses } from '../problems/stress-factors.js';
import { type BreachCount, breachCount } from './breaches.js';
import { type YearlyChange, yearlyChanges } from './changes.js';
import { curveMove, scoreOf } from './components.js';
import { checkRiskModel, type RiskModel } from './risk-model.js';

/** The inputs of `backtestRiskModel`. */
export interface BacktestRiskModelInputs extends AnyFundInputs {
  /** A result of `fitRiskModel` or `loadRiskModel`. */
  readonly riskModel: RiskModel;
  /** The series that the model names. They may run past the period of its fit. */
  readonly history: IndicatorHistory;
}

/** The options of `backtestRiskModel`. */
export interface BacktestRiskModelOptions extends RunOptions {
  /** The paths for the model's distribution of losses, as for `lsmcScr`: 200,000 by default. */
  readonly budget?: number;
  /** A ceiling on the paths of each year's valuation: 8,192 by default. */
  readonly pathsPerYear?: number;
  /** 0.995 by default. */
  readonly confidence?: number;
  /** The most scenarios in that distribution: 131,072 by default. */
  readonly outerPaths?: number;
  /** Years run from the end of this month: 12 by default, for calendar years. */
  readonly yearEndMonth?: number;
  /** The first date to use. By default the history is all that the series share. */
  readonly from?: string;
  /** The last date to use. */
  readonly to?: string;
}

/** One year of history, applied to today's fund. */
export interface ReplayedYear {
  /** The date on which the year starts. */
  readonly from: string;
  /** The date on which it ends. */
  readonly to: string;
  /** The fall in today's own funds under the year's moves, by direct valuation. */
  readonly loss: Estimate;
  /** The model's probability of a loss that is no greater. */
  readonly percentile: Estimate;
  /** Whether the loss is above the value at risk. */
  readonly breach: boolean;
  /** Whether the model was fitted to any part of this year. */
  readonly inSample: boolean;
  /** The loss by the proxy, on the model's factors alone. A gap shows a poor proxy, or too few components. */
  readonly proxyLoss: number;
  /** The factors' values. The valuation takes the whole move of the curve, and not just its components. */
  readonly byFactor: Readonly<Record<string, number>>;
}

/** Each year of history on today's fund, and a test of the count of breaches. Amounts are in the fund's money. */
export interface RiskModelBacktest extends RunRecord {
  readonly kind: 'riskModelBacktest';
  /** Of the fitted factors alone, since history moves no other. */
  readonly valueAtRisk: Estimate;
  /** Today's, which losses are measured from. */
  readonly ownFunds: Estimate;
  /** The level of the value at risk: 0.995 is 99.5%. */
  readonly confidence: number;
  /** The number of years whose loss is above the value at risk. */
  readonly breaches: number;
  /** The probability of so many breaches or more, if the model is right. */
  readonly pValue: number;
  /** Whether that is 5% or more. */
  readonly passed: boolean;
  /** The same test at lower levels too, where a short history says more. */
  readonly levels: readonly BreachCount[];
  /** Oldest first. */
  readonly years: readonly ReplayedYear[];
  /** The risks that the figures leave out. */
  readonly notCovered: readonly string[];
  /** What was taken as given, in plain words. */
  readonly assumptions: readonly string[];
  /** Reasons to distrust the figures, in plain words. */
  readonly warnings: readonly string[];
}

const BATCHES = 16;
const LOWER_LEVELS = [0.5, 0.75, 0.9, 0.95];
const SIGNIFICANCE = 0.05;
/** Apart from those of `lsmcScr`. */
const STREAM = 100;
const PERCENT = 0.01;

const inputsSchema = () =>
  fields({ ...fundInputFields(), riskModel: nested('a result of fitRiskModel'), history: nested('series by name') });

const optionsSchema = () =>
  fields({
    budget: withDefault(wholeNumber(1, MAXIMUM_PATHS), 200_000),
    pathsPerYear: withDefault(wholeNumber(8 * BATCHES, 2 ** 24), 8192),
    confidence: confidenceSchema(),
    outerPaths: optional(wholeNumber(4096, 2 ** 22)),
    yearEndMonth: withDefault(wholeNumber(1, 12), 12),
    from: optional(dateSchema()),
    to: optional(dateSchema()),
    ...runOptionFields(),
  });

/** A year's value of each factor that follows one series. */
function seriesValues({ indicators }: RiskModel, { others }: YearlyChange): number[] {
  return others.map((change, at) => (indicators.factors[at].change === 'relative' ? Math.expm1(change) : change));
}

/** The years as points of a problem that has a factor for each maturity, so that no part of the curve's move is lost. */
function replayOf(model: RiskModel, changes: readonly YearlyChange[], book: AnyFundInputs) {
  const { rates, factors } = model.indicators;
  const byMaturity = (rates?.maturities ?? []).map((maturity, _, all) => ({
    name: `${maturity}`,
    stress:
      rates &&
      curveMove(
        rates,
        all.map((other) => (other === maturity ? PERCENT : 0)),
      ),
  }));
  const units = unitStresses([...byMaturity, ...factors], book.fund);
  const points = changes.map((change) => {
    const point = [...change.rates.map((move) => move / PERCENT), ...seriesValues(model, change)];
    try {
      stressAt(units, point);
    } catch (error) {
      throw renamed(error, () => `history: the moves of the year to ${change.to}`);
    }
    return point;
  });
  return { problem: factorProblem({ ...book, target: 'ownFunds', units }), points };
}

/**
 * The model's distribution function. Direct valuations corrected the proxy at the value at risk. That correction fades
 * to nothing at the median, so a year is a breach just when its percentile is above the confidence.
 */
function distributionOf({ forecast, valueAtRisk }: LsmcScr): (loss: number) => number {
  const middle = median(forecast.losses as number[]);
  const reach = forecast.valueAtRisk.value - middle;
  const weight = (loss: number): number => (reach > 0 ? Math.max(0, Math.min(1, (loss - middle) / reach)) : 1);
  const losses = Float64Array.from(
    forecast.losses,
    (loss) => loss + weight(loss) * valueAtRisk.correction.value,
  ).sort();
  return (loss) => firstAbove(losses, loss) / losses.length;
}

function yearWarnings({ to, loss, byFactor }: ReplayedYear, { valueAtRisk, proxy }: LsmcScr): string[] {
  const outside = proxy.factors.filter((factor) => isOutside(factor, byFactor[factor.name])).map(({ name }) => name);
  const isClose =
    Math.abs(loss.value - valueAtRisk.value) < 2 * Math.hypot(loss.standardError, valueAtRisk.standardError);
  return [
    ...(outside.length > 0
      ? [`The year to ${to} is outside the proxy's fitted range in ${outside.join(', ')}. Its direct valuation stands.`]
      : []),
    ...(isClose ? [`The year to ${to} is too close to the value at risk to call. Raise budget and pathsPerYear.`] : []),
  ];
}

/**
 * Applies each historical year's market moves to today's fund at once, values it directly, and counts the losses above
 * the risk model's value at risk. The years do not overlap, so the count is binomial.
 * @example
 * ```js
 * const random = randomStream(1); // made-up month ends: use readHistory for your own
 * const dates = Array.from({ length: 121 }, (_, month) => new Date(Date.UTC(2016, month, 0)).toISOString().slice(0, 10));
 * let level = 100;
 * const history = { index: { dates, values: dates.map(() => (level *= Math.exp(0.05 * random.normal()))) } };
 * const riskModel = await fitRiskModel(history, { factors: [{ name: 'equity', series: 'index' }] });
 * const options = { budget: 8192, outerPaths: 8192, pathsPerYear: 256 };
 * const { breaches, pValue, years } = await backtestRiskModel({ market, fund, riskModel, history }, options);
 * ```
 */
export async function backtestRiskModel(
  inputs: BacktestRiskModelInputs,
  options: BacktestRiskModelOptions = {},
): Promise<RiskModelBacktest> {
  const { riskModel, history, ...rest } = parse(inputsSchema, inputs, '');
  const { pathsPerYear, yearEndMonth, from, to, onProgress, ...run } = parse(optionsSchema, options, '');
  const model = checkRiskModel(riskModel, 'riskModel');
  const book = checkFundInputs(rest);
  const { period, indicators, degreesOfFreedom } = model;
  const calendar = { from, to, stepMonths: 12, month: yearEndMonth, leastYears: 1, staleMonths: period.stepMonths };
  const changes = yearlyChanges(history as IndicatorHistory, indicators, calendar);
  const { problem, points } = replayOf(model, changes, book);

  const innerPaths = powerOfTwoBelow(pathsPerYear);
  const normals = [points[0].map(() => 0), ...points];
  const replayPaths = normals.length * innerPaths;
  const fitted = model.margins.length;
  let total = 0;
  const capital = await lsmcScr(book, {
    ...run,
    factors: model.factors.slice(0, fitted),
    correlation: model.correlation.slice(0, fitted).map((row) => row.slice(0, fitted)),
    degreesOfFreedom,
    onProgress(done, paths) {
      total = paths + replayPaths;
      onProgress?.(done, total);
    },
  });
  const [today, ...replayed] = await valueOuterScenarios(
    problem,
    { normals, innerPaths, batches: BATCHES, stream: STREAM },
    { ...run, onProgress: (done) => onProgress?.(capital.paths + done, total) },
  );

  const { valueAtRisk, confidence, proxy, forecast } = capital;
  const compiled = straightBeyondCube(compileProxy(proxy));
  const percentileOf = distributionOf(capital);
  const components = model.components.filter(({ kept }) => kept);
  const years = changes.map((change, at): ReplayedYear => {
    const value = today.means[0] - replayed[at].means[0];
    const standardError = Math.hypot(...[today, replayed[at]].map(({ standardErrors = [] }) => standardErrors[0]));
    const point = [...components.map((component) => scoreOf(component, change.rates)), ...seriesValues(model, change)];
    const blur = Math.hypot(standardError, valueAtRisk.standardError);
    return {
      from: change.from,
      to: change.to,
      loss: { value, standardError },
      percentile: {
        value: percentileOf(value),
        standardError: (percentileOf(value + blur) - percentileOf(value - blur)) / 2,
      },
      breach: value > valueAtRisk.value,
      inSample: change.to > period.from && change.from < period.to,
      proxyLoss: forecast.baseValue - compiled.value(point),
      byFactor: Object.fromEntries(point.map((move, factor) => [model.factors[factor].name, move])),
    };
  });
  const main = breachCount(
    confidence,
    years.map(({ breach }) => breach),
  );
  const lower = LOWER_LEVELS.filter((level) => level < confidence).map((level) =>
    breachCount(
      level,
      years.map(({ percentile }) => percentile.value > level),
    ),
  );
  const passed = main.pValue >= SIGNIFICANCE;
  const judged = model.factors.slice(fitted).map(({ name }) => name);
  const inSample = years.filter((year) => year.inSample).length;
  const breached = years.filter(({ breach }) => breach).map((year) => year.to);
  return deepFreeze({
    kind: 'riskModelBacktest',
    valueAtRisk: { value: valueAtRisk.value, standardError: valueAtRisk.standardError },
    ownFunds: capital.ownFunds,
    confidence,
    breaches: main.breaches,
    pValue: main.pValue,
    passed,
    levels: [...lower, main],
    years,
    notCovered: capital.notCovered,
    assumptions: [
      "Each year's moves strike today's balance sheet at once. These are not the losses that were made at the time.",
      ...(judged.length > 0
        ? [`With no history, these factors are in neither the years nor the value at risk: ${judged.join(', ')}.`]
        : []),
      ...(inSample > 0
        ? [`The model was fitted to ${inSample} of these ${years.length} years, which flatters it.`]
        : []),
    ],
    warnings: [
      ...(breached.length > 0
        ? [
            `The loss is above the value at risk in the year to ${breached.join(', ')}.${passed ? '' : ' That count rejects the model.'}`,
          ]
        : []),
      ...years.flatMap((year) => yearWarnings(year, capital)),
      // The forecast's own are about the shortfall and the mean loss, which a back-test does not give.
      ...capital.warnings.filter((warning) => !forecast.warnings.includes(warning)),
    ],
    paths: capital.paths + replayPaths,
    seed: run.seed,
    version,
  });
}
