// What an auditor asks of scenarios: the fit to the quotes, the prices that they give back, and their correlations.
import { fields, nested, optional, parse } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import type { SamplingRecord } from '../../math/sampling.js';
import {
  type AnyCalibration,
  type CalibrationSummary,
  checkCalibration,
  type FittedParameter,
  fitDoubts,
  fitSummary,
  fittedParameters,
  type QuoteResidual,
  quoteErrors,
} from '../calibration/fit-summary.js';
import { type AnyMarketModel, byName, checkMarket } from '../market-model.js';
import { indicesOf } from '../market-parts.js';
import { marketShocks } from '../market-shocks.js';
import { type MartingaleBand, martingalesOf } from './martingale-test.js';
import { type RealisedCorrelation, realisedCorrelations } from './realised-correlations.js';
import {
  BandJudge,
  type ScenarioTestOptions,
  type ScenarioVerdict,
  testableData,
  testOptionFields,
} from './scenario-bands.js';
import { type ScenarioData, type ScenarioMeasure, type ScenarioSet, scenarioDataOf } from './scenario-data.js';
import { type RepricedSeries, repriceSeries } from './series-repricing.js';

/** The options of {@link scenarioReport}. */
export interface ScenarioReportOptions extends ScenarioTestOptions {
  /** The model that the scenarios should follow. Without it there is only the martingale test. */
  readonly market?: AnyMarketModel;
  /** By the market's part: `rates`, `equity`, `property`, an index's name, `sovereign`, `corporate` or `inflation`. */
  readonly calibrations?: Readonly<Record<string, AnyCalibration>>;
}

/** One tested mean of a report, with what it prices. */
export interface TestedPrice extends MartingaleBand {
  /** The series that is tested, such as `rates` or `equity`. */
  readonly series: string;
  /** What is priced, in words, such as `10-year bond`. */
  readonly instrument: string;
}

/** How one instrument on one series fared over all its dates. */
export interface TestedSeries {
  /** The test that it belongs to. */
  readonly test: 'martingale' | 'repricing';
  /** The series that is tested, such as `rates` or `equity`. */
  readonly series: string;
  /** What is priced, in words, such as `10-year bond`. */
  readonly instrument: string;
  /** How many means were tested. */
  readonly tested: number;
  /** How many of them are outside their own band. */
  readonly outside: number;
  /** The mean's greatest distance from today's price, as a share of that price. */
  readonly largestGap: number;
}

/** The result of {@link scenarioReport}. */
export interface ScenarioReport extends Partial<SamplingRecord> {
  readonly kind: 'scenarioReport';
  /** Whether every test passed. Real-world scenarios have none. */
  readonly passed?: boolean;
  /** How many scenarios the set has. */
  readonly scenarios: number;
  /** How many scenarios in a row were drawn together. */
  readonly groupSize: number;
  /** The set's last date, in years. */
  readonly years: number;
  /** Whether the scenarios are risk-neutral or real-world. */
  readonly measure: ScenarioMeasure;
  /** The outcome of each test that was run. */
  readonly verdicts: readonly ({
    /** The test that it is the outcome of. */
    readonly test: TestedSeries['test'];
  } & Omit<ScenarioVerdict, 'scenarios'>)[];
  /** How well each calibration meets its quotes. */
  readonly fits: readonly CalibrationSummary[];
  /** The parameters of those calibrations. */
  readonly fittedParameters: readonly FittedParameter[];
  /** A summary for each test, series and instrument. */
  readonly tests: readonly TestedSeries[];
  /** For each pair of shocks that the set shows. */
  readonly correlations: readonly RealisedCorrelation[];
  /** Every quote, by the market's part. */
  readonly quotes: Readonly<Record<string, readonly QuoteResidual[]>>;
  /** Every mean of the martingale test, by series. */
  readonly martingale: Readonly<Record<string, readonly TestedPrice[]>>;
  /** Every mean of the repricing test, by series. */
  readonly repricing: Readonly<Record<string, readonly TestedPrice[]>>;
  /** Failed tests and doubtful fits, in plain words. Usually empty. */
  readonly warnings: readonly string[];
  /** What could not be tested, and why. */
  readonly notCovered: readonly string[];
}

function schema() {
  return fields({
    ...testOptionFields(),
    market: optional(nested('a market model')),
    calibrations: optional(nested('calibrations by the part of the market')),
  });
}

/** A fit of another model than the one simulated would vouch for the wrong scenarios. */
function requireOwnFit(part: string, { model }: AnyCalibration, market: AnyMarketModel): void {
  const { rates, inflation, credit } = market;
  const parts = new Map<string, object | undefined>([
    ...Object.entries({ rates, inflation, ...credit }),
    ...indicesOf(market),
  ]);
  const own = parts.get(part) as Record<string, unknown> | undefined;
  // No price depends on a Hull-White drift, so a fit leaves it at its default.
  const isSame = ([key, value]: [string, unknown]) =>
    key === 'drift' || JSON.stringify(value) === JSON.stringify(own?.[key]);
  if (Object.entries(model).every(isSame)) return;
  const problem = own ? `fits another model than the market's ${part}` : 'is no part of the market';
  throw new InputError('inconsistent', `calibrations.${part}`, problem);
}

function martingaleSeries(data: ScenarioData, settings: Required<ScenarioTestOptions>, market?: AnyMarketModel) {
  const test = martingalesOf({ ...data, credit: market?.credit ?? data.credit }, settings, market?.inflation);
  const { deflators, equity, property, further = {}, bonds = [], untestedBonds } = test;
  const found: RepricedSeries[] = [
    { series: 'rates', instrument: 'deflator', bands: deflators },
    ...data.maturities.map((years) => ({
      series: 'bonds',
      instrument: `${years}-year bond`,
      bands: bonds.filter(({ maturity }) => maturity === years).map(({ maturity: _, ...band }) => band),
    })),
    { series: 'equity', instrument: 'index', bands: equity },
    { series: 'property', instrument: 'index', bands: property ?? [] },
    ...Object.entries(further).map(([name, bands]) => {
      const [series, quantity] = name.split('.');
      const index = series === 'inflation' ? 'index-linked payment' : 'index';
      return { series, instrument: quantity === 'remaining' ? 'payment after defaults' : index, bands };
    }),
  ];
  const untested = Object.keys(data.further ?? {}).filter(
    (name) => /^inflation\.index$|\.remaining$/.test(name) && !further[name],
  );
  const notCovered = [
    ...(untestedBonds > 0 ? [`${untestedBonds} bonds mature after today's curve ends, and are not tested.`] : []),
    ...untested.map((name) => `No martingale test of ${name}: its mean needs the market's model.`),
  ];
  return { verdict: test as ScenarioVerdict, found: found.filter(({ bands }) => bands.length > 0), notCovered };
}

function testsOf(set: ScenarioSet, settings: Required<ScenarioTestOptions>, market?: AnyMarketModel) {
  const data = testableData(set);
  const martingale = { test: 'martingale' as const, ...martingaleSeries(data, settings, market) };
  if (!market) return { tests: [martingale], notCovered: martingale.notCovered };
  const judge = new BandJudge(data, settings);
  const { repriced: found, notCovered } = repriceSeries(data, market, judge);
  const repricing = found.length > 0 ? [{ test: 'repricing' as const, verdict: judge.verdict(), found }] : [];
  return { tests: [martingale, ...repricing], notCovered: [...martingale.notCovered, ...notCovered] };
}

function summaryOf(test: TestedSeries['test'], { series, instrument, bands }: RepricedSeries): TestedSeries {
  const gaps = bands.map(({ mean, expected }) => (expected > 0 ? Math.abs(mean.value / expected - 1) : 0));
  const outside = bands.filter(({ inside }) => !inside).length;
  return { test, series, instrument, tested: bands.length, outside, largestGap: Math.max(...gaps) };
}

function bySeries(found: readonly RepricedSeries[] = []): Record<string, TestedPrice[]> {
  const prices = found.flatMap(({ bands, ...names }) => bands.map((band) => ({ ...names, ...band })));
  const names = new Set(found.map(({ series }) => series));
  return Object.fromEntries([...names].map((name) => [name, prices.filter(({ series }) => series === name)]));
}

function correlationsOf(data: ScenarioData, market?: AnyMarketModel) {
  if (!market) return { correlations: [], notCovered: ['Repricing and correlations need the market model.'] };
  if (data.scenarios < 2 * data.groupSize) throw new InputError('range', 'set', 'is too small for a standard error');
  const correlations = realisedCorrelations(data, market);
  const shown = new Set(correlations.flatMap(({ first, second }) => [first, second]));
  const absent = marketShocks(market).names.filter((name) => !shown.has(name));
  const reason = 'the set does not show these shocks, or they move nothing';
  return { correlations, notCovered: absent.length > 0 ? [`No correlations of ${absent.join(', ')}: ${reason}.`] : [] };
}

/**
 * The fit to every quote, martingale and repricing tests of every series, and realised correlations.
 *
 * @example
 * ```js
 * const scenarios = await generateScenarios(market, { years: 5, paths: 256, maturities: [1, 5] });
 * const { passed, tests, correlations } = scenarioReport(scenarios, { market });
 * ```
 */
export function scenarioReport(set: ScenarioSet, options: ScenarioReportOptions = {}): ScenarioReport {
  const data = scenarioDataOf(set, 'set');
  const { market: givenMarket, calibrations = {}, ...settings } = parse(schema, options, '');
  const market = givenMarket === undefined ? undefined : checkMarket(givenMarket, 'market');
  const fits = Object.entries(byName(calibrations, 'calibrations', checkCalibration));
  if (market) for (const [part, fit] of fits) requireOwnFit(part, fit, market);
  const { tests, notCovered } =
    data.measure === 'realWorld'
      ? { tests: [], notCovered: ['Real-world scenarios give back no prices, so none is tested.'] }
      : testsOf(set, settings, market);
  const moves = correlationsOf(data, market);
  const failed = tests.filter(({ verdict }) => !verdict.passed);
  return deepFreeze({
    kind: 'scenarioReport',
    ...(tests.length > 0 && { passed: failed.length === 0 }),
    scenarios: set.scenarios,
    groupSize: set.groupSize,
    years: set.years,
    measure: set.measure,
    verdicts: tests.map(({ test, verdict: { passed, tested, outside, confidence } }) => ({
      ...{ test, passed, tested, outside, confidence },
    })),
    fits: fits.map(([part, fit]) => fitSummary(part, fit)),
    fittedParameters: fits.flatMap(([part, fit]) => fittedParameters(part, fit)),
    tests: tests.flatMap(({ test, found }) => found.map((series) => summaryOf(test, series))),
    correlations: moves.correlations,
    quotes: Object.fromEntries(fits.map(([part, fit]) => [part, quoteErrors(fit)])),
    martingale: bySeries(tests[0]?.found),
    repricing: bySeries(tests[1]?.found),
    warnings: [
      ...failed.map(({ test }) => `The scenarios failed the ${test} test.`),
      ...fits.flatMap(([part, fit]) => fitDoubts(part, fit).map((doubt) => `${doubt}.`)),
    ],
    notCovered: [...notCovered, ...moves.notCovered],
    ...data.generated,
  });
}
