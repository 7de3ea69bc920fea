// Calibrating a monitor on this library's engine.

import {
  type AnyFund,
  checkFundInputs,
  joinRecords,
  type PrecisionOptions,
  type PrecisionRecord,
  type SavingsFund,
} from '../../alm/door.js';
import { fields, oneOf, optional, parse, wholeNumber, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { RunOptions } from '../../core/run.js';
import { MAXIMUM_PATHS, planSampling } from '../../math/sampling.js';
import type { AnyMarketModel, MarketModel } from '../../models/market-model.js';
import { factorsOf, transitionAt } from '../../monitoring/factors.js';
import type { SolvencyMonitor } from '../../monitoring/monitor.js';
import type { ExtrapolationOptions } from '../../standard-formula/rules/shocks.js';
import { modelledLifeShocks } from '../standard/life-shocks.js';
import { chargesFromLines } from '../standard/line-assumptions.js';
import { referenceChargesOf } from '../standard/reference-charges.js';
import { accountingFigures } from '../standard/shocked-valuation.js';
import { assembleMonitor } from './monitor-assembly.js';
import { anchorOf, defaultTransitions, fewestTransitions, valuedPoints } from './monitor-fit.js';
import { fittingPoints, lsmcSample } from './monitor-lsmc.js';
import { type FittingFigures, followingScr } from './monitor-margin.js';
import { valueFittingPoint } from './monitor-point.js';
import { type CheckedSetup, checkSetup, type MonitorSetup, setupFields, transitionInputs } from './monitor-setup.js';
import {
  bookFields,
  calculator,
  type FullCalculation,
  figuresOf,
  type MonitoredBook,
  sharedOptionFields,
  spent,
} from './monitored-book.js';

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

function inputsSchema() {
  return fields({ ...bookFields(), ...setupFields() });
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
