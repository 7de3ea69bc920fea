// Krah's four steps on the engine: design, fit, validate and forecast.
import { type AnyFundInputs, joinRecords, type PrecisionRecord, pointCount } from '../../alm/door.js';
import type { Estimate } from '../../core/estimate.js';
import { deepFreeze } from '../../core/specification.js';
import { version } from '../../core/version.generated.js';
import { withCaveats } from '../../estimators/caveats.js';
import { type ValuedScenario, valueOuterScenarios } from '../../estimators/value-scenarios.js';
import { summarise } from '../../math/statistics/moments.js';
import { compileProxy } from '../../proxy/compile.js';
import type { ProxyData } from '../../proxy/data.js';
import { validationDesign } from '../../proxy/design.js';
import { straightBeyondCube } from '../../proxy/forecast/beyond-cube.js';
import { forecastWithScenarios, type ProxyForecast } from '../../proxy/forecast/forecast.js';
import type { PolynomialProxy } from '../../proxy/kinds.js';
import { pointAt } from '../../proxy/points.js';
import { type ProxyValidation, validateCompiled } from '../../proxy/validate.js';
import { type FactorModel, factorProblem, type LsmcTarget } from '../problems/factor-problem.js';
import { splitUnit } from '../problems/stress-factors.js';
import { type LsmcProxies, type ProxyCrossValidation, valueAndFit } from './lsmc-fit.js';
import {
  BATCHES,
  type CheckedLsmcOptions,
  checkLsmcOptions,
  type LsmcScrOptions,
  type RiskSpace,
  riskSpaceOf,
  type Stage,
  splitBudget,
} from './lsmc-options.js';
import { type OneYearCapital, ringFencingRecord, solvencyRatioOf } from './one-year-capital.js';
import { correct, type LsmcEstimate, ranksBetween, regionOf } from './proxy-correction.js';
import { standAloneCapitals } from './stand-alone.js';

/** The one-year capital by least-squares Monte Carlo, with its proxy and that proxy's validation. */
export interface LsmcScr<Fitted = PolynomialProxy> extends OneYearCapital {
  /** Absent from a result that release 1.0.0 saved. */
  readonly kind?: 'lsmcScr';
  /** The loss, in money, that is passed with a probability of 1 less the confidence. */
  readonly valueAtRisk: LsmcEstimate;
  /** The mean loss from the value at risk upwards, in money. */
  readonly expectedShortfall: LsmcEstimate;
  /** The figure that the proxy stands for. */
  readonly target: LsmcTarget;
  /** The target today, which losses are measured from. */
  readonly valueToday: Estimate;
  /** Own funds over the value at risk. Null for another target, or when that is not above 0. */
  readonly solvencyRatio: Estimate | null;
  /** Of the target, in today's money. */
  readonly proxy: Fitted;
  /** With `proxy: 'best'`: what the kind was chosen by. */
  readonly crossValidation?: ProxyCrossValidation;
  /** On points of the capital region, of the tail beyond it, and of the whole cube, in that order. */
  readonly validation: ProxyValidation;
  /** The proxy's own figures. Only `standAlone` and `diversification` are corrected by direct valuations. */
  readonly forecast: ProxyForecast;
  /** As `validationPlots` takes it, and to fit other proxies to. */
  readonly data: {
    /** The many rough valuations that the proxy was fitted to. */
    readonly fitting: ProxyData;
    /** The few precise ones that it was tested on. */
    readonly validation: ProxyData;
  };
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
    const names = Object.keys(outside.byFactor).filter((name) => outside.byFactor[name] > 0);
    const where = `Scenarios leave the range of ${names.join(', ')}.`;
    warnings.push(`${percent(outside.shareOfTail)} of the tail lies outside the fitting cube. ${where}`);
  }
  return warnings;
}

/** The four steps, with the valuations behind their result. The budget keeps a capital region for each of `parts`. */
export async function runLsmc(space: RiskSpace, checked: CheckedLsmcOptions, parts = 0) {
  const { target, precision, confidence, seed, signal } = checked;
  const { model, factors, copula } = space;
  const quick = quickModel(space);
  const split = splitBudget(checked, factors.length, Boolean(quick), 1 + parts);
  let paths = 0;
  const value = async (
    of: FactorModel,
    normals: readonly (readonly number[])[],
    { innerPaths }: Stage,
    stream: number,
    batches = 1,
    period?: number,
  ): Promise<ValuedScenario[]> => {
    const onProgress = (done: number): void => checked.onProgress?.(paths + done, split.paths);
    const request = { normals, innerPaths, batches, stream, period };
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

  const roughly = (at: readonly (readonly number[])[]) => value(quick ?? model, at, split.fitting, 1);
  const { points, fitted, fitting, proxy, crossValidation } = await valueAndFit(
    factors,
    split.fitting.points,
    roughly,
    checked,
  );
  let interpolationGap: number | undefined;
  if (quick) {
    const some = ranksBetween(0, Math.min(points.length, split.gap.points), split.gap.points).map((at) => points[at]);
    const exact = targets(await value(model, some, split.gap, 2));
    const gaps = targets(await value(quick, some, split.gap, 2)).map((close, at) => Math.abs(close - exact[at]));
    interpolationGap = Math.max(...gaps);
  }

  const loss = target === 'ownFunds' ? 'fall' : 'rise';
  const count = space.scenarios ? undefined : checked.outerPaths;
  const settings = { confidence, count, loss, baseValue: valueToday, standAlone: false, seed, signal } as const;
  const compiled = straightBeyondCube(compileProxy(proxy));
  const { forecast, sample, joint } = await forecastWithScenarios(compiled, space.scenarios ?? copula, settings);
  const scenario = (index: number): number[] => pointAt(sample.columns, index);
  const regionIndices = regionOf(joint, split.region.points);
  const region = regionIndices.map(scenario);
  // The quantile's own scenario has only a part of its weight in the shortfall, or none.
  const tail = ranksBetween(0, (1 - confidence) * joint.losses.length, split.tail.points)
    .map(joint.indexAt)
    .map(scenario);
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
  const validation = validateCompiled(compiled, precise);

  const sign = loss === 'fall' ? -1 : 1;
  const meanExcess = forecast.expectedShortfall.value - forecast.valueAtRisk.value;
  const inTail = validation.points.slice(region.length, region.length + tail.length);
  const inRegion = validation.points.slice(0, region.length);
  const quantile = correct(forecast.valueAtRisk, inRegion, sign, meanExcess);
  const shortfall = correct(forecast.expectedShortfall, inTail, sign, meanExcess, inRegion);
  const onCommonPaths = async (at: readonly number[][], stage: Stage, stream: number) => {
    // Each point is repeated once for each set of paths. The few places left over keep the count of paths as planned.
    const sets = Math.floor(stage.points / at.length);
    const repeated = Array.from({ length: stage.points }, (_, index) => at[Math.floor(index / sets)] ?? at[0]);
    const all = targets(await value(model, repeated, stage, stream, 1, sets));
    return at.map((_, index) => all.slice(index * sets, (index + 1) * sets));
  };
  const standAlone = await standAloneCapitals(compiled, sample, {
    roughly: (at) => onCommonPaths(at, split.bothTails, 6),
    precisely: (at) => onCommonPaths(at, split.alone, 7),
  });
  const known = await withCaveats(
    factorProblem(model, highestVolatility(model, region)),
    [quantile.estimate, shortfall.estimate, quantile.withExactBase],
    { paths, normals: region, read: ({ means: [mean] }) => [sign * mean, sign * mean, sign * mean] },
    checked,
  );
  const [valueAtRisk, expectedShortfall, withExactBase] = known.estimates;
  const diversification = standAlone.reduce((sum, own) => sum + own.valueAtRisk.value, -valueAtRisk.value);
  const result = {
    valueAtRisk,
    expectedShortfall,
    confidence,
    target,
    valueToday,
    ownFunds,
    solvencyRatio: target === 'ownFunds' ? solvencyRatioOf(valueToday, withExactBase) : null,
    proxy,
    ...(crossValidation && { crossValidation }),
    validation,
    forecast: { ...forecast, standAlone, diversification },
    data: { fitting, validation: precise },
    ...(quick && { interpolationGap }),
    ...space.risks,
    ...joinRecords(precision, [
      { warnings: [...warningsOf(quantile.estimate, validation, forecast), ...forecast.warnings] },
      ...[known, knownToday].map(({ warnings, record }) => ({ warnings, ...record })),
    ]),
    paths,
    seed,
    version,
  };
  return {
    result,
    compiled,
    sample,
    joint,
    today,
    fitted,
    /** The scenarios around the quantile, and their direct valuations. */
    region: { indices: regionIndices, valued: valued.slice(0, region.length) },
    /** Values a part's capital region directly. */
    valueRegion: (indices: readonly number[], part: number) =>
      value(model, indices.map(scenario), split.region, 2 ** 10 + part, BATCHES),
    paths: split.paths,
  };
}

export type LsmcRun = Awaited<ReturnType<typeof runLsmc>>;

/**
 * The value at risk and expected shortfall of a fund by least-squares Monte Carlo, with the validated proxy.
 * @example
 * ```js
 * const { valueAtRisk, validation } = await lsmcScr({ market, fund }, { budget: 8192, outerPaths: 8192 });
 * ```
 */
export function lsmcScr<Kind extends keyof LsmcProxies>(
  inputs: AnyFundInputs,
  options: LsmcScrOptions<Kind> & {
    /** The kind of proxy to fit. */
    readonly proxy: Kind;
  },
): Promise<LsmcScr<LsmcProxies[Kind]> & PrecisionRecord>;
export function lsmcScr(inputs: AnyFundInputs, options?: LsmcScrOptions): Promise<LsmcScr & PrecisionRecord>;
export async function lsmcScr(
  inputs: AnyFundInputs,
  options: LsmcScrOptions<keyof LsmcProxies> = {},
): Promise<LsmcScr<LsmcProxies['best']> & PrecisionRecord> {
  const checked = checkLsmcOptions(options);
  const space = riskSpaceOf(inputs, checked);
  const { result } = await runLsmc(space, checked);
  return deepFreeze({
    kind: 'lsmcScr',
    ...result,
    warnings: [...result.warnings, ...ringFencingRecord(space.model).warnings],
  });
}
