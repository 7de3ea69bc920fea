// The one place that recognises results. They carry no kind, so each is known by its fields; the first match wins.
import type { OwnFundsDistribution } from '../alm/distribution.js';
import type { FundValuation } from '../alm/value-fund.js';
import type { FutureScr, ScrProfile } from '../capital/future-scr.js';
import type { LsmcScr } from '../capital/lsmc-scr.js';
import type { MarketScr } from '../capital/market-scr.js';
import type { ScrSensitivities } from '../capital/scr-sensitivities.js';
import type { StandardFormulaScr } from '../capital/standard-formula-scr.js';
import { checkCurve } from '../curves/curve.js';
import type { MultilevelExpectation } from '../estimators/multilevel-expectation.js';
import type { NestedQuantile } from '../estimators/nested-quantile.js';
import type { MartingaleTest } from '../models/martingale-test.js';
import { scenarioDataOf } from '../models/scenario-data.js';
import type { DailyReading } from '../monitoring/history.js';
import type { SolvencyMonitor } from '../monitoring/monitor.js';
import type { MonitorReading } from '../monitoring/reading.js';
import type { RatioSplit } from '../monitoring/studies.js';
import type { ProxyForecast } from '../proxy/forecast.js';

import { type ValidationPlots, validationPlots } from '../proxy/profiles.js';
import type { ProxyValidation } from '../proxy/validate.js';
import type { ValueReplication } from '../replication/replicate-values.js';
import type { ReplicationValidation } from '../replication/validate.js';
import type { SolvencyPosition } from '../standard-formula/solvency-position.js';
import type { CapitalResult } from '../standard-formula/tree.js';
import { CURVE_DEFAULTS, curvesChart } from './charts/curves.js';
import { lossesChart, ownFundsChart, percentilesChart } from './charts/distributions.js';
import type { Drawing } from './charts/drawing.js';
import { profilesChart, replicationChart, validationChart } from './charts/fits.js';
import { historyCharts, splitChart } from './charts/monitor.js';
import { fanCharts, martingaleChart } from './charts/scenarios.js';
import { cashFlowChart, levelsChart, riskMarginRunOff, scrOverTime, sensitivityChart } from './charts/series.js';
import { marketWaterfall, readingWaterfall, treeWaterfalls } from './charts/waterfalls.js';
import { type Fields, hasFields, isEstimate, isRecord } from './data.js';
import { METHODS } from './methods.js';
import { historyDigest, historyWarnings, readingWarnings } from './readings.js';
import { isTree } from './tabulate.js';
import { inWords, labelOf } from './wording.js';

/** What the outputs need to know of a result, beyond its shape. */
export interface Recognised {
  readonly title: string;
  readonly method?: readonly string[];
  /** The names of the tables that matter most, besides its own figures. The rest are details. By default all matter. */
  readonly main?: RegExp;
  /** Figures picked from a result that is too wide to read, which come before its own. */
  readonly digest?: Fields;
  /** What the result says only in a flag. */
  readonly warnings?: readonly string[];
  /** What is not covered, and the rules, where the result keeps them in one of its parts. */
  readonly inherited?: Fields;
  charts?(monitor?: SolvencyMonitor): Drawing[];
}

/** A field that must be there, or pass a test. */
type Shape = Readonly<Record<string, true | ((value: unknown) => boolean)>>;
/** Where the SCR is among the outputs of a future SCR's levels. */
const SCR_OUTPUT = 4;

const listOf =
  (...keys: string[]) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.length > 0 && value.every((item) => hasFields(item, ...keys));
const holding =
  (...keys: string[]) =>
  (value: unknown): boolean =>
    hasFields(value, ...keys);
const named =
  (pattern: RegExp) =>
  (value: unknown): boolean =>
    typeof value === 'string' && pattern.test(value);

function has<T>(result: unknown, shape: Shape): result is T {
  if (!isRecord(result)) return false;
  return Object.entries(shape).every(([key, test]) => (test === true ? result[key] !== undefined : test(result[key])));
}

export const isCurve = (value: unknown): boolean => has(value, { kind: named(/^(\w+Curve|smithWilson)$/) });

function standardFormulaResult(result: unknown): Recognised | undefined {
  const withTree = (value: unknown): boolean => has(value, { tree: isTree });
  if (
    has<StandardFormulaScr>(result, {
      scrRatio: isEstimate,
      trees: (trees) => has(trees, { scr: withTree, riskMargin: withTree }),
    })
  ) {
    return {
      title: 'Solvency position under the standard formula',
      method: [METHODS.standardFormula],
      main: /^(balanceSheet|losses|trees\.scr\.tree|withoutVolatilityAdjustment)$/,
      charts: () => [...treeWaterfalls(result.trees.scr.tree), ...riskMarginRunOff(result.trees.riskMargin.tree)],
    };
  }
  if (has<SolvencyPosition>(result, { scrRatio: true, scr: withTree, mcr: withTree })) {
    const charts = () => treeWaterfalls(result.scr.tree);
    return { title: 'Solvency position', method: [METHODS.formula], main: /^(scr|scr\.tree|mcr|ownFunds)$/, charts };
  }
  if (has<CapitalResult>(result, { total: true, tree: isTree })) {
    const { tree } = result;
    const charts = () => (tree.name === 'riskMargin' ? riskMarginRunOff(tree) : treeWaterfalls(tree));
    return { title: `Standard formula: ${labelOf([tree.name])}`, method: [METHODS.formula], main: /^tree$/, charts };
  }
}

function fundResult(result: unknown): Recognised | undefined {
  const charges = {
    scr: isEstimate,
    equity: isEstimate,
    interest: isEstimate,
    property: isEstimate,
    spread: isEstimate,
  };
  if (has<MarketScr>(result, { ...charges, interestDirection: true })) {
    return { title: 'Market SCR', method: [METHODS.market], charts: () => [marketWaterfall(result)] };
  }
  if (has<FutureScr>(result, { ...charges, year: true })) {
    const levels = listOf('innerPaths', 'mean', 'variance')(result.levels) ? result.levels : [];
    const estimator = [
      ...(levels.length > 0 ? [METHODS.multilevel] : []),
      ...('regression' in result ? [METHODS.regression] : []),
    ];
    return {
      title: `Expected market SCR at year ${result.year}`,
      method: [METHODS.future, ...estimator],
      main: /^$/,
      charts: () => (levels.length > 0 ? [levelsChart(levels, SCR_OUTPUT, 'the SCR')] : []),
    };
  }
  if (has<ScrProfile>(result, { profile: listOf('year', ...Object.keys(charges)), costOfMarketCapital: true })) {
    const charts = () => [scrOverTime(result)];
    return { title: 'Expected market SCR by year', method: [METHODS.future], main: /^profile$/, charts };
  }
  if (has<ScrSensitivities>(result, { base: holding('scr'), sensitivities: listOf('stress', 'stressed', 'change') })) {
    const byStress = result.sensitivities.map(({ stress, stressed, change }) => ({
      stress: stressText(stress),
      scr: stressed.scr,
      change: change.scr,
    }));
    return {
      title: 'Sensitivities of the expected market SCR',
      method: [METHODS.future, METHODS.sensitivities],
      main: /^(base|byStress)$/,
      digest: { byStress },
      charts: () => [sensitivityChart(byStress, result.year)],
    };
  }
  if (
    has<FundValuation>(result, {
      bestEstimate: isEstimate,
      cashFlows: listOf('year', 'benefits', 'guaranteedBenefits'),
    })
  ) {
    const charts = () => [cashFlowChart(result)];
    return { title: 'Valuation of the fund', method: [METHODS.valuation], main: /^cashFlows$/, charts };
  }
  if (has<OwnFundsDistribution>(result, { mean: isEstimate, paths: true, histogram: listOf('from', 'to', 'paths') })) {
    const charts = () => [ownFundsChart(result)];
    return { title: 'Distribution of own funds', method: [METHODS.valuation], main: /^quantiles$/, charts };
  }
}

/** Such as "equity -0.1". A part with many figures is only named. */
function stressText({ kind: _, ...parts }: object & { readonly kind?: string }): string {
  const texts = Object.entries(parts).map(([key, value]) => {
    const sizes = isRecord(value) ? Object.entries(value).filter(([, size]) => typeof size === 'number') : [];
    const size = typeof value === 'number' ? [value] : sizes.map(([name, figure]) => `${inWords(name)} ${figure}`);
    return [inWords(key), ...size].join(' ');
  });
  return texts.join(', ') || 'none';
}

function estimatorResult(result: unknown): Recognised | undefined {
  if (has<NestedQuantile>(result, { ...TAIL, distribution: listOf('probability', 'loss') })) {
    const oneYear = 'solvencyRatio' in result;
    return {
      title: oneYear ? 'One-year value at risk, by nested simulation' : 'Value at risk, by nested simulation',
      method: [...(oneYear ? [METHODS.oneYear] : []), METHODS.nested, METHODS.quantile],
      main: /^$/,
      charts: () => [percentilesChart(result)],
    };
  }
  if (
    has<MultilevelExpectation>(result, { estimates: listOf('value'), levels: listOf('innerPaths', 'mean', 'variance') })
  ) {
    return {
      title: 'Multilevel expectation',
      method: [METHODS.multilevel],
      charts: () => result.estimates.map((_, output) => levelsChart(result.levels, output, `output ${output}`)),
    };
  }
  if (has(result, { estimates: listOf('value'), innerPaths: true }))
    return { title: 'Nested expectation', method: [METHODS.nested] };
}

const TAIL = { valueAtRisk: holding('value'), expectedShortfall: holding('value'), confidence: true } as const;
const FORECAST = { ...TAIL, losses: Array.isArray, capitalRegion: true } as const;
const VALIDATION = {
  firstCriterion: true,
  secondCriterion: true,
  points: listOf('actual', 'predicted', 'error'),
} as const;

function proxyResult(result: unknown): Recognised | undefined {
  const parts = {
    forecast: (part: unknown) => has(part, FORECAST),
    validation: (part: unknown) => has(part, VALIDATION),
  };
  if (has<LsmcScr>(result, { ...TAIL, ...parts, proxy: true, data: true })) {
    return {
      title: 'One-year value at risk, by least-squares Monte Carlo',
      method: [METHODS.oneYear, METHODS.lsmc, METHODS.quantile, METHODS.validation],
      main: /^(validation|forecast\.standAlone)$/,
      charts: () => [
        lossesChart(result.forecast.losses, result),
        validationChart(result.validation),
        profilesChart(validationPlots(result.proxy, result.data)),
      ],
    };
  }
  if (has<ProxyForecast>(result, FORECAST)) {
    const charts = () => [lossesChart(result.losses, result)];
    const method = [METHODS.forecast, METHODS.quantile];
    return { title: 'Capital from a proxy', method, main: /^(standAlone|outside)$/, charts };
  }
  if (has<ProxyValidation>(result, VALIDATION)) {
    const failed = (['first', 'second'] as const).filter((which) => !result[`${which}Criterion`].passed);
    return {
      title: 'Validation of a proxy',
      method: [METHODS.validation],
      warnings: failed.map((which) => `The ${which} criterion is not met.`),
      charts: () => [validationChart(result)],
    };
  }
  if (has<ValidationPlots>(result, { histogram: true, factors: listOf('name', 'curve', 'fitting', 'validation') })) {
    return {
      title: 'Profiles of a proxy',
      method: [METHODS.proxy],
      main: /^histogram$/,
      charts: () => [profilesChart(result)],
    };
  }
  if (has(result, { kind: named(/^(polynomial|cube|network)Proxy$/) })) {
    return { title: 'Proxy', method: [METHODS.proxy], main: /^(factors|fit)$/ };
  }
}

function replicationResult(result: unknown): Recognised | undefined {
  const isQuality = (value: unknown): boolean => has(value, { quantiles: listOf('target', 'replicated') });
  const isFit = (fit: unknown): boolean => has(fit, { inSample: isQuality, warnings: Array.isArray });
  if (has<ValueReplication>(result, { portfolio: true, fit: isFit })) {
    const { inSample, crossValidated, warnings } = result.fit;
    return {
      title: result.valueAtRisk ? 'Value at risk, by a replicating portfolio' : 'Replicating portfolio',
      method: [METHODS.replication, ...(result.valueAtRisk ? [METHODS.quantile] : [])],
      main: /^(portfolio\.positions|fit)$/,
      warnings: warnings.map(({ message }) => message),
      charts: () => [replicationChart({ 'In sample': inSample, 'Cross-validated': crossValidated })],
    };
  }
  if (has<ReplicationValidation>(result, { stresses: Array.isArray, outOfSample: isQuality })) {
    return {
      title: 'Validation of a replicating portfolio',
      method: [METHODS.replication],
      main: /^stresses$/,
      charts: () => [replicationChart({ 'Out of sample': result.outOfSample })],
    };
  }
}

function marketResult(result: unknown): Recognised | undefined {
  const failure = (passed: boolean): string[] => (passed ? [] : ['The scenarios failed the test.']);
  if (
    has<MartingaleTest>(result, { passed: true, deflators: listOf('time', 'expected', 'mean'), equity: Array.isArray })
  ) {
    return {
      title: 'Martingale test',
      method: [METHODS.martingale],
      main: /^(deflators|equity|property)$/,
      warnings: failure(result.passed),
      charts: () => [martingaleChart(result)],
    };
  }
  if (has<{ passed: boolean }>(result, { passed: true, options: listOf('instrument', 'expected', 'mean') })) {
    return { title: 'Repricing test', method: [METHODS.martingale], warnings: failure(result.passed) };
  }
  if (has(result, { kind: named(/^scenarioSet$/) })) {
    const inherited = (result as Fields).generated as Fields | undefined;
    return { title: 'Scenario set', main: /^$/, inherited, charts: () => fanCharts(scenarioDataOf(result, 'result')) };
  }
  if (isCurve(result)) {
    return { title: 'Curve', charts: () => [curvesChart([['Curve', checkCurve(result, 'result')]], CURVE_DEFAULTS)] };
  }
}

function monitorResult(result: unknown): Recognised | undefined {
  const method = [METHODS.monitor];
  const isReading = (value: unknown): boolean =>
    has(value, { scrRatio: isEstimate, transition: isRecord, modules: isRecord, flags: holding('outsideZone') });
  const basis = ({ rules, notCovered }: MonitorReading): Fields => ({ rules, notCovered });
  if (isReading(result)) {
    const reading = result as MonitorReading;
    return {
      title: `Monitor reading${reading.date ? ` of ${reading.date}` : ''}`,
      method,
      main: /^(transition|modules)$/,
      warnings: readingWarnings(reading),
      charts: () => [readingWaterfall(reading)],
    };
  }
  // A list arrives as the one field of a record.
  const isHistory = (list: unknown) => listOf('date', 'averageScrRatio')(list) && (list as unknown[]).every(isReading);
  if (has<{ result: DailyReading[] }>(result, { result: isHistory })) {
    const readings = result.result;
    return {
      title: 'The solvency ratio, day by day',
      method,
      main: /^days$/,
      digest: { days: historyDigest(readings) },
      warnings: historyWarnings(readings),
      inherited: basis(readings[0]),
      charts: (monitor) => historyCharts(readings, monitor),
    };
  }
  if (has<RatioSplit>(result, { from: isReading, to: isReading, inOrder: isRecord, shapley: isRecord })) {
    const at = (end: 'from' | 'to') => readingWarnings(result[end]).map((warning) => `${labelOf([end])}: ${warning}`);
    return {
      title: 'The change in the ratio, split by risk',
      method,
      main: /^(inOrder|shapley)$/,
      warnings: [...at('from'), ...at('to')],
      inherited: basis(result.to),
      charts: () => [splitChart(result)],
    };
  }
  if (has<SolvencyMonitor>(result, { kind: named(/^solvencyMonitor$/) })) {
    return { title: 'Solvency monitor', method, main: /^(zone|base|calibration)$/ };
  }
}

export function recognise(result: Fields): Recognised | undefined {
  const families = [
    standardFormulaResult,
    fundResult,
    estimatorResult,
    proxyResult,
    replicationResult,
    marketResult,
    monitorResult,
  ];
  for (const family of families) {
    const recognised = family(result);
    if (recognised) return recognised;
  }
}
