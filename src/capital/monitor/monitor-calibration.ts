// Calibrating a monitor on this library's engine, and validating it against full calculations.

import {
  type AnyFund,
  checkFundInputs,
  type FundInputs,
  fundInputFields,
  joinRecords,
  type PrecisionOptions,
  type PrecisionRecord,
  precisionFields,
  type SavingsFund,
} from '../../alm/door.js';
import { fields, oneOf, optional, parse, wholeNumber, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { type RunOptions, type RunRecord, runOptionFields, type Seed } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import { version } from '../../core/version.generated.js';
import { randomStream } from '../../math/random.js';
import { MAXIMUM_PATHS, planSampling } from '../../math/sampling.js';
import type { AnyMarketModel, MarketModel } from '../../models/market-model.js';
import { backtestMonitor, type MonitorBacktest } from '../../monitoring/backtest.js';
import { factorsOf, type MonitorTransition, transitionAt } from '../../monitoring/factors.js';
import type { SolvencyMonitor } from '../../monitoring/monitor.js';
import { compileMonitor, withUpdatedTax } from '../../monitoring/position.js';
import { alongRange } from '../../proxy/factors.js';
import { economicPosition } from '../../standard-formula/economic-position.js';
import { type ExtrapolationOptions, extrapolationOptionFields } from '../../standard-formula/rules/shocks.js';
import { type RiskMarginBasis, riskMarginBasisSchema, withMarginShares } from '../standard/fund-risk-margin.js';
import { modelledLifeShocks } from '../standard/life-shocks.js';
import { chargesFromLines } from '../standard/line-assumptions.js';
import { referenceChargesOf } from '../standard/reference-charges.js';
import { accountingFigures } from '../standard/shocked-valuation.js';
import { NO_RATIO } from '../standard/solvency-figures.js';
import { fullCalculation } from '../standard/standard-formula-scr.js';
import { assembleMonitor } from './monitor-assembly.js';
import {
  anchorOf,
  defaultTransitions,
  type EstimatedFigures,
  fewestTransitions,
  plainFigures,
  valuedPoints,
} from './monitor-fit.js';
import { fittingPoints, lsmcSample } from './monitor-lsmc.js';
import { type FittingFigures, followingScr } from './monitor-margin.js';
import { figuresWithErrors, valueFittingPoint } from './monitor-point.js';
import { type CheckedSetup, checkSetup, type MonitorSetup, setupFields, transitionInputs } from './monitor-setup.js';

/** The market and the fund that a monitor stands for. */
export interface MonitoredBook<Model extends AnyMarketModel = MarketModel, Fund extends AnyFund = SavingsFund>
  extends FundInputs<Model, Fund> {
  /** How the risk margin is worked out, as for `standardFormulaScr`. */
  readonly riskMargin?: RiskMarginBasis;
}

/** The inputs of `calibrateMonitor`. */
export interface CalibrateMonitorInputs<Model extends AnyMarketModel = MarketModel, Fund extends AnyFund = SavingsFund>
  extends MonitoredBook<Model, Fund>,
    MonitorSetup {}

/** The options of `calibrateMonitor`. */
export interface CalibrateMonitorOptions extends RunOptions, ExtrapolationOptions, PrecisionOptions {
  /** `'curveFitting'` by default. With `'lsmc'`, only the life losses and the risk margin are fitted that way. */
  readonly method?: 'curveFitting' | 'lsmc';
  /** Of the full calculation that anchors the monitor: 4,096 by default. */
  readonly paths?: number;
  /** The points of curve fitting: by default 32 for one factor, 64 for up to four, 80 for five, 96 for six, then 14 for each. */
  readonly transitions?: number;
  /** 256 by default. */
  readonly pathsPerTransition?: number;
  /** The paths of least-squares Monte Carlo, two for each of its transitions: 65,536 by default. */
  readonly lsmcPaths?: number;
}

function bookFields() {
  return { ...fundInputFields(), riskMargin: optional(riskMarginBasisSchema()) };
}

function inputsSchema() {
  return fields({ ...bookFields(), ...setupFields() });
}

function sharedOptionFields() {
  return {
    ...runOptionFields(),
    ...extrapolationOptionFields(),
    ...precisionFields(),
    paths: withDefault(wholeNumber(2, MAXIMUM_PATHS), 4096),
  };
}

function optionsSchema() {
  return fields({
    ...sharedOptionFields(),
    method: withDefault(oneOf('curveFitting', 'lsmc'), 'curveFitting'),
    transitions: optional(wholeNumber(1, 100_000)),
    pathsPerTransition: withDefault(wholeNumber(2, MAXIMUM_PATHS), 256),
    lsmcPaths: optional(wholeNumber(1024, 2 ** 21)),
  });
}

type FullCalculation = Awaited<ReturnType<typeof fullCalculation>>;

function spent(paths: number): number {
  return planSampling({ paths, sampling: 'sobol', seed: 1 }).paths;
}

/** Runs full calculations one after another, and reports their progress as one run of `total` paths. */
function calculator(
  book: MonitoredBook<AnyMarketModel, AnyFund>,
  setup: CheckedSetup,
  options: RunOptions & ExtrapolationOptions & PrecisionOptions,
  total: number,
) {
  const { executor, signal, acceptOtherExtrapolation, precision, onProgress } = options;
  const { rules, undertaking } = setup;
  let done = 0;
  const stage = (paths: number): RunOptions => {
    const start = done;
    done += paths;
    return {
      executor,
      signal,
      onProgress: (part, whole) => onProgress?.(start + Math.floor((paths * part) / whole), total),
    };
  };
  const calculate = (transition: MonitorTransition, paths: number, seed?: Seed): Promise<FullCalculation> =>
    fullCalculation(
      { ...book, rules, undertaking, ...transitionInputs(setup, transition) },
      { ...stage(spent(paths)), paths, seed, acceptOtherExtrapolation, precision },
    );
  return { calculate, stage };
}

/** The fund's own figures, before the rest of the undertaking and the surplus funds. */
function figuresOf(
  { result, valuation, margin, lineCharges }: FullCalculation,
  { undertaking }: CheckedSetup,
): EstimatedFigures {
  const { balanceSheet, losses } = result;
  const { business, ringFenced } = balanceSheet.recoverables
    ? figuresWithErrors(valuation.moments, (means) => withMarginShares(valuation.figuresAt(means), valuation, margin))
    : { business: undefined, ringFenced: undefined };
  const { otherAssets = 0, intangibleAssets = 0 } = undertaking;
  const plus = ({ value, standardError }: Estimate, amount: number): Estimate => ({
    value: value + amount,
    standardError,
  });
  return {
    assets: balanceSheet.assets.value - otherAssets - intangibleAssets - (balanceSheet.recoverables?.value ?? 0),
    bestEstimate: plus(balanceSheet.bestEstimate, balanceSheet.surplusFunds.value),
    discretionaryBenefits: plus(balanceSheet.discretionaryBenefits, balanceSheet.surplusFunds.value),
    riskMargin: balanceSheet.riskMargin,
    losses,
    ...(business && { business }),
    ...(ringFenced && { ringFenced }),
    ...(lineCharges && { lineCharges }),
  };
}

function unfittedLineWarnings({ lineCharges }: FullCalculation, { undertaking }: CheckedSetup): string[] {
  const { concentration, counterparty } = chargesFromLines(lineCharges, undertaking.charges);
  return [
    concentration && 'the concentration charge',
    counterparty && 'the counterparty exposures of deposits and derivatives',
  ]
    .filter((name) => name !== false)
    .map((name) => `Readings keep ${name} as in the full calculation. validateMonitor measures what that misses.`);
}

/** Where least-squares Monte Carlo fits everything, points are valued only to validate it. */
const VALIDATING_TRANSITIONS = 12;

/**
 * A full calculation, and proxies of how each of its figures moves across the zone.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
 * const monitor = await calibrateMonitor(inputs, { paths: 256, transitions: 12 });
 * monitor.validation.passed; // whether its readings can be trusted
 * ```
 */
export async function calibrateMonitor(
  inputs: CalibrateMonitorInputs<AnyMarketModel, AnyFund>,
  options: CalibrateMonitorOptions = {},
): Promise<SolvencyMonitor> {
  const given = parse(inputsSchema, inputs, '');
  const checked = parse(optionsSchema, options, '');
  const book = checkFundInputs(given);
  const setup = checkSetup(given);
  const { zone, unmonitored } = setup;
  const factors = factorsOf(zone);
  const {
    method,
    paths,
    pathsPerTransition,
    seed,
    precision,
    transitions = defaultTransitions(factors.length),
  } = checked;
  if (transitions < fewestTransitions(factors.length)) {
    const problem = `is ${transitions}, expected at least ${fewestTransitions(factors.length)} for these factors`;
    throw new InputError('range', 'transitions', problem);
  }
  if (method !== 'lsmc' && checked.lsmcPaths)
    throw new InputError('inconsistent', 'lsmcPaths', "is given, but the method is not 'lsmc'");
  const lsmcPaths = method === 'lsmc' ? 2 * Math.floor((checked.lsmcPaths ?? 65_536) / 2) : 0;
  // Which policies a life shock touches depends on the transition, so it cannot be chosen path by path.
  const lifeShocks = modelledLifeShocks(book);
  const needsPoints =
    method !== 'lsmc' ||
    book.fund.kind !== 'savingsFund' ||
    !unmonitored.riskMargin ||
    lifeShocks.some((name) => !unmonitored[name]);
  const count = needsPoints ? transitions : (checked.transitions ?? VALIDATING_TRANSITIONS);
  const points = fittingPoints(zone, `${seed} design`, count);
  const total = spent(paths) + points.length * spent(pathsPerTransition) + lsmcPaths;
  const { calculate, stage } = calculator({ ...book, riskMargin: given.riskMargin }, setup, checked, total);

  const calculated = await calculate({}, paths, seed);
  const [full, base] = [calculated.result, figuresOf(calculated, setup)];
  // A fund that holds no property gains the shock once it buys some.
  const losses = { ...(zone.propertyWeight && { property: { gross: 0, net: 0 } }), ...base.losses };
  const rules = { ...setup.rules, isLaw: full.rules.isLaw };
  const anchor = anchorOf({ ...setup, rules }, { ...base, losses }, accountingFigures(book));
  const lsmc = lsmcPaths
    ? await lsmcSample(book, anchor, lsmcPaths, { ...stage(lsmcPaths), seed, precision })
    : undefined;
  // Each point has its own paths, so that the regression averages their noise and its residuals measure it.
  const results: (FittingFigures & PrecisionRecord)[] = [];
  for (const [index, point] of points.entries()) {
    const sampling = planSampling({ paths: pathsPerTransition, sampling: 'sobol', seed: `${seed} point ${index}` });
    const shocked = {
      ...book,
      precision,
      rules: setup.rules,
      ...transitionInputs(setup, transitionAt(point, factors)),
    };
    const rest = { undertaking: setup.undertaking, riskMargin: given.riskMargin };
    // Measuring the rounding at every point would cost more than single precision saves.
    results.push(await valueFittingPoint(shocked, rest, sampling, stage(sampling.paths), index % 32 === 0));
  }
  const { charges } = referenceChargesOf(
    setup.undertaking.charges,
    given.riskMargin?.charges,
    rules,
    anchor.base.business?.reinsurers,
  );
  const fitted = given.riskMargin?.scrs ? { anchor, results } : followingScr(anchor, points, results, charges);
  const calibration = {
    method,
    transitions: points.length + lsmcPaths / 2,
    paths: total,
    seed,
    assumptions: full.assumptions,
    ...joinRecords(precision, [full, lsmc ?? {}, ...results, { warnings: unfittedLineWarnings(calculated, setup) }]),
  };
  const levels = { ...fitted.anchor.levels, ...lsmc?.levels };
  const valued = valuedPoints(fitted.anchor, points, fitted.results);
  return assembleMonitor(
    { ...fitted.anchor, levels },
    { valued, lsmc, calibration },
    { tolerance: given.validationTolerance, signal: checked.signal },
  );
}

/** The options of `validateMonitor`. */
export interface ValidateMonitorOptions extends RunOptions, ExtrapolationOptions, PrecisionOptions {
  /** Of each full calculation: 4,096 by default. */
  readonly paths?: number;
  /** How many transitions lead in equal steps from the base to the worst case: 10 by default. */
  readonly steps?: number;
  /** How many transitions are drawn evenly from the zone: 10 by default. */
  readonly randomPoints?: number;
}

/** A monitor's readings beside full calculations of the same book. */
export interface MonitorValidation extends MonitorBacktest, RunRecord, Partial<PrecisionRecord> {
  /** Each factor at the end of its range that, alone, gives the lower ratio. The first points are the steps to it. */
  readonly worstCase: MonitorTransition;
  /** The transitions that are not among the points, because the full or the fitted SCR is 0 there. Absent when there are none. */
  readonly withoutRatio?: readonly MonitorTransition[];
}

function bookSchema() {
  return fields(bookFields());
}

function validationSchema() {
  const count = withDefault(wholeNumber(0, 10_000), 10);
  return fields({ ...sharedOptionFields(), steps: count, randomPoints: count });
}

/** Cash has no market risk once rates are below 0, so a fund can have an SCR at the base and none at a transition. */
function unlessNoRatio(error: unknown): undefined {
  if (!(error instanceof InputError && error.message === `fund ${NO_RATIO}`)) throw error;
}

/**
 * Compares a monitor with full calculations of the book that it was calibrated on, at transitions it has not seen.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
 * const monitor = await calibrateMonitor(inputs, { paths: 256, transitions: 12 });
 * const { trusted } = await validateMonitor(monitor, { market, fund }, { steps: 2, randomPoints: 2, paths: 256 });
 * ```
 */
export async function validateMonitor(
  monitor: SolvencyMonitor,
  book: MonitoredBook<AnyMarketModel, AnyFund>,
  options: ValidateMonitorOptions = {},
): Promise<MonitorValidation & PrecisionRecord> {
  const { monitor: checkedMonitor, factors, ranges, stateAt } = compileMonitor(monitor);
  const given = parse(bookSchema, book, '');
  const inputs = checkFundInputs(given);
  const checked = parse(validationSchema, options, '');
  const { steps, randomPoints, paths, seed } = checked;
  if (steps + randomPoints === 0) throw new InputError('inconsistent', 'steps', 'is 0, and so is randomPoints');
  const worst = ranges.map((range, place) => {
    const [atLow, atHigh] = range.map((end) => stateAt(factors.map((_, i) => (i === place ? end : 0))).scrRatio);
    return range[atLow < atHigh ? 0 : 1];
  });
  const random = randomStream(`${seed} validation`);
  const points = [
    ...Array.from({ length: steps }, (_, step) => worst.map((end) => end * ((step + 1) / steps))),
    ...Array.from({ length: randomPoints }, () => ranges.map((range) => alongRange({ range }, random.uniform()))),
  ];
  const total = points.length * spent(paths);
  const { calculate } = calculator({ ...inputs, riskMargin: given.riskMargin }, checkedMonitor, checked, total);
  const rows = [];
  let record = joinRecords(checked.precision, []);
  const withoutRatio: MonitorTransition[] = [];
  for (const [index, point] of points.entries()) {
    const transition = transitionAt(point, factors);
    const full = await calculate(transition, paths, `${seed} validation ${index}`).catch(unlessNoRatio);
    if (!full || stateAt(point).position.scr.total === 0) {
      withoutRatio.push(transition);
      continue;
    }
    record = joinRecords(checked.precision, [record, full.result]);
    // A full calculation holds a given tax liability fixed, where the monitor updates it.
    const fund = plainFigures(figuresOf(full, checkedMonitor), accountingFigures(inputs));
    const undertaking = withUpdatedTax(checkedMonitor, fund, fund.riskMargin);
    const { eligibleForScr, scr } = economicPosition(fund, fund.riskMargin, undertaking, checkedMonitor.rules);
    rows.push({ transition, full: { scrRatio: { ...full.result.scrRatio, value: eligibleForScr / scr.total } } });
  }
  const worstCase = transitionAt(worst, factors);
  const backtest = { ...backtestMonitor(checkedMonitor, rows), ...(withoutRatio.length > 0 && { withoutRatio }) };
  return deepFreeze({ ...backtest, worstCase, paths: total, seed, version, ...record });
}
