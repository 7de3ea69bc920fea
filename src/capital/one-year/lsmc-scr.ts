// Krah's four steps on the engine: design, fit, validate and forecast.
import { type AnyFundInputs, joinRecords, type PrecisionRecord, pointCount } from '../../alm/door.js';
import type { Estimate } from '../../core/estimate.js';
import { deepFreeze } from '../../core/specification.js';
import { version } from '../../core/version.generated.js';
import { withCaveats } from '../../estimators/caveats.js';
import { type NestedEstimate, nestedEstimate } from '../../estimators/options.js';
import { type ValuedScenario, valueOuterScenarios } from '../../estimators/value-scenarios.js';
import { summarise } from '../../math/statistics/moments.js';
import type { ProxyData } from '../../proxy/data.js';
import { fittingDesign, validationDesign } from '../../proxy/design.js';
import { fitProxy } from '../../proxy/fit/fit-proxy.js';
import { forecastWithScenarios, type ProxyForecast } from '../../proxy/forecast/forecast.js';
import type { ForecastEstimate } from '../../proxy/forecast/losses.js';
import type { PolynomialProxy } from '../../proxy/kinds.js';
import { type ProxyValidation, type ValidatedPoint, validateProxy } from '../../proxy/validate.js';
import { type FactorModel, factorProblem, type LsmcTarget } from '../problems/factor-problem.js';
import { splitUnit } from '../problems/stress-factors.js';
import {
  BATCHES,
  checkLsmcOptions,
  type LsmcScrOptions,
  type RiskSpace,
  riskSpaceOf,
  type Stage,
  splitBudget,
} from './lsmc-options.js';
import { type OneYearCapital, ringFencingRecord, solvencyRatioOf } from './one-year-capital.js';

/** The proxy's own figure plus `correction`. Its `bias` comes from the spread of the proxy's errors. */
export interface LsmcEstimate extends NestedEstimate {
  /** The mean of the precise loss less the proxy's, over the scenarios that make the figure. */
  readonly correction: Estimate;
}

export interface LsmcScr extends OneYearCapital {
  readonly valueAtRisk: LsmcEstimate;
  readonly expectedShortfall: LsmcEstimate;
  readonly target: LsmcTarget;
  /** The target today, which losses are measured from. */
  readonly valueToday: Estimate;
  /** Own funds over the value at risk. Null for another target, or when that is not above 0. */
  readonly solvencyRatio: Estimate | null;
  /** Of the target, in today's money. */
  readonly proxy: PolynomialProxy;
  /** On points of the capital region, of the tail beyond it, and of the whole cube, in that order. */
  readonly validation: ProxyValidation;
  /** The proxy's own figures, with no correction. */
  readonly forecast: ProxyForecast;
  /** As `validationPlots` takes it, and to fit other proxies to. */
  readonly data: { readonly fitting: ProxyData; readonly validation: ProxyData };
  /** Where a large book's run-offs were interpolated for the fit: the most that this moved the target at 16 points. */
  readonly interpolationGap?: number;
}

/** Up to here, going through every model point costs about as much as a fitting point's paths. */
const MOST_EXACT_POINTS = 100;

/** The model to fit on, where it is not the exact one. */
function quickModel({ model, factors }: RiskSpace): FactorModel | undefined {
  if (!('units' in model) || pointCount(model.fund) <= MOST_EXACT_POINTS) return undefined;
  if (!model.units.some((unit) => splitUnit(unit).life)) return undefined;
  return { ...model, ranges: factors.map(({ range }) => range) };
}

/** The largest multiple of the rates' volatility at these points. */
function highestVolatility(model: FactorModel, points: readonly (readonly number[])[]): number {
  if (!('units' in model)) return 1;
  const changes = points.map((point) =>
    point.reduce((sum, value, i) => sum + value * (model.units[i].volatilities?.rates ?? 0), 0),
  );
  return 1 + changes.reduce((highest, change) => Math.max(highest, change), 0);
}

/** `count` ranks that are evenly spread from `first` to before `end`. They repeat when there are too few. */
function ranksBetween(first: number, end: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => Math.floor(first + ((index + 0.5) * (end - first)) / count));
}

/**
 * To first order, a proxy's error moves a quantile by its mean where the loss is near that quantile, and a shortfall by
 * its mean over the tail. To second order its spread lowers both, by half its variance over the tail's mean excess.
 */
function correct(own: ForecastEstimate, points: readonly ValidatedPoint[], sign: number, meanExcess: number) {
  const { mean: correction, variance } = summarise(points.map(({ error }) => -sign * error));
  const noise = points.reduce((sum, { standardError = 0 }) => sum + standardError ** 2, 0) / points.length;
  const misfit = Math.max(0, variance - noise);
  // Where the tail is as thin as the misfit, the expansion fails, and the misfit itself is the measure.
  const bias = misfit > 0 ? -misfit / Math.max(2 * meanExcess, Math.sqrt(misfit)) : 0;
  const apart = Math.hypot(own.samplingError, correction.standardError);
  const estimate = nestedEstimate(own.value + correction.value, Math.hypot(apart, own.baseError), bias);
  return {
    estimate: { ...estimate, correction },
    withExactBase: { ...nestedEstimate(estimate.value, apart, bias), correction },
  };
}

/** Each point's assets, which deviations are shares of. The year may pay them all out, so they count for half of today's at least. */
function scalesOf(valued: readonly ValuedScenario[], today: readonly ValuedScenario[]): number[] {
  const assetsOf = ({ means }: ValuedScenario): number => means[1] + means[2];
  const least = Math.max(0, summarise(today.map(assetsOf)).mean.value / 2);
  return valued.map((point) => Math.max(assetsOf(point), least) || 1);
}

function warningsOf(
  { value, bias, correction }: LsmcEstimate,
  validation: ProxyValidation,
  { outside }: ProxyForecast,
) {
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const warnings: string[] = [];
  if (!validation.firstCriterion.passed && !validation.secondCriterion.passed) {
    warnings.push('The proxy fails both validation criteria. Raise the budget, or narrow the ranges.');
  }
  if (Math.abs(correction.value) > Math.max(0.05 * Math.abs(value), 3 * correction.standardError)) {
    warnings.push(`The proxy alone misses the value at risk by ${percent(Math.abs(correction.value / value))}.`);
  }
  if (-bias > 0.02 * Math.abs(value)) {
    warnings.push(
      `The proxy ranks scenarios poorly, so the value at risk may be ${percent(Math.abs(bias / value))} too low.`,
    );
  }
  if (outside.shareOfTail > 0.25) {
    warnings.push(`${percent(outside.shareOfTail)} of the tail lies outside the fitting cube.`);
  }
  return warnings;
}

/** The value at risk and expected shortfall of a fund by least-squares Monte Carlo, with the validated proxy. */
export async function lsmcScr(inputs: AnyFundInputs, options: LsmcScrOptions = {}): Promise<LsmcScr & PrecisionRecord> {
  const checked = checkLsmcOptions(options);
  const { target, precision, confidence, seed, signal } = checked;
  const space = riskSpaceOf(inputs, checked);
  const { model, factors, copula } = space;
  const quick = quickModel(space);
  const split = splitBudget(checked, factors.length, Boolean(quick));
  let paths = 0;
  const value = async (
    of: FactorModel,
    normals: readonly (readonly number[])[],
    { innerPaths }: Stage,
    stream: number,
    batches = 1,
  ): Promise<ValuedScenario[]> => {
    const onProgress = (done: number): void => checked.onProgress?.(paths + done, split.paths);
    const request = { normals, innerPaths, batches, stream };
    const valued = await valueOuterScenarios(factorProblem(of), request, { ...checked, onProgress });
    paths += normals.length * innerPaths;
    return valued;
  };
  const targets = (valued: readonly ValuedScenario[]): number[] => valued.map(({ means }) => means[0]);

  const unstressed = { market: model.market, fund: model.fund, target, precision, units: [] };
  const noFactors = Array.from({ length: split.today.points }, () => []);
  const today = await value(unstressed, noFactors, split.today, 0);
  const knownToday = await withCaveats(
    factorProblem(unstressed),
    [0, 1].map((output) => summarise(today.map(({ means }) => means[output])).mean),
    { paths, read: ({ means }) => means },
    checked,
  );
  const [valueToday, ownFunds] = knownToday.estimates;

  const points = fittingDesign({ factors, count: split.fitting.points, seed }).scenarios.map(({ point }) => point);
  const fitting = { factors, inputs: points, outputs: targets(await value(quick ?? model, points, split.fitting, 1)) };
  const proxy = await fitProxy(fitting, { ...checked.fit, signal });
  let interpolationGap: number | undefined;
  if (quick) {
    const some = ranksBetween(0, Math.min(points.length, split.gap.points), split.gap.points).map((at) => points[at]);
    const exact = targets(await value(model, some, split.gap, 2));
    const gaps = targets(await value(quick, some, split.gap, 2)).map((close, at) => Math.abs(close - exact[at]));
    interpolationGap = Math.max(...gaps);
  }

  const loss = target === 'ownFunds' ? 'fall' : 'rise';
  const settings = { confidence, count: checked.outerPaths, loss, baseValue: valueToday, seed, signal } as const;
  const { forecast, tailSize, ranked } = await forecastWithScenarios(proxy, copula, settings);
  const reach = Math.floor(tailSize / 10);
  const region = ranksBetween(tailSize - 1 - reach, tailSize + reach, split.region.points).map(ranked);
  const tail = ranksBetween(0, tailSize, split.tail.points).map(ranked);
  const quasiRandom = split.cube.points - 1 - 2 * factors.length;
  const design = validationDesign({ factors, oneFactor: true, margins: copula.margins, quasiRandom, seed });
  const cube = design.scenarios.map(({ point }) => point);
  const valued = [
    ...(await value(model, region, split.region, 3, BATCHES)),
    ...(await value(model, tail, split.tail, 4, BATCHES)),
    ...(await value(model, cube, split.cube, 5, BATCHES)),
  ];
  const precise = {
    factors,
    inputs: [...region, ...tail, ...cube],
    outputs: targets(valued),
    standardErrors: valued.map(({ standardErrors }) => (standardErrors as number[])[0]),
    assets: scalesOf(valued, today),
  };
  const validation = validateProxy(proxy, precise);

  const sign = loss === 'fall' ? -1 : 1;
  const meanExcess = forecast.expectedShortfall.value - forecast.valueAtRisk.value;
  const inTail = validation.points.slice(region.length, region.length + tail.length);
  const quantile = correct(forecast.valueAtRisk, validation.points.slice(0, region.length), sign, meanExcess);
  const shortfall = correct(forecast.expectedShortfall, inTail, sign, meanExcess);
  const known = await withCaveats(
    factorProblem(model, highestVolatility(model, region)),
    [quantile.estimate, shortfall.estimate, quantile.withExactBase],
    { paths, normals: region, read: ({ means: [mean] }) => [sign * mean, sign * mean, sign * mean] },
    checked,
  );
  const [valueAtRisk, expectedShortfall, withExactBase] = known.estimates;
  return deepFreeze({
    valueAtRisk,
    expectedShortfall,
    confidence,
    target,
    valueToday,
    ownFunds,
    solvencyRatio: target === 'ownFunds' ? solvencyRatioOf(valueToday, withExactBase) : null,
    proxy,
    validation,
    forecast,
    data: { fitting, validation: precise },
    ...(quick && { interpolationGap }),
    ...space.risks,
    ...joinRecords(precision, [
      { warnings: [...warningsOf(quantile.estimate, validation, forecast), ...forecast.warnings] },
      ...[known, knownToday].map(({ warnings, record }) => ({ warnings, ...record })),
      ringFencingRecord(model),
    ]),
    paths,
    seed,
    version,
  });
}
