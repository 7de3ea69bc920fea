import {
  type AnyFundInputs,
  joinRecords,
  type PrecisionOptions,
  type PrecisionRecord,
  precisionFields,
} from '../../alm/door.js';
import { fields, flag, parse, wholeNumber, withDefault } from '../../core/checks.js';
import type { RunOptions } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import { type NestedEstimate, nestedEstimate } from '../../estimators/options.js';
import {
  checkQuantileOptions,
  type NestedQuantile,
  type NestedQuantileOptions,
  nestedQuantile,
  type QuantileScenario,
  quantileOptionFields,
} from '../../estimators/quantile/nested-quantile.js';
import { MAXIMUM_PATHS } from '../../math/sampling.js';
import {
  type OneYearCapital,
  oneYearRisks,
  ownFundsToday,
  ringFencingRecord,
  solvencyRatioOf,
} from './one-year-capital.js';
import { checkOneYearInputs, oneYearLossProblem } from './one-year-loss-problem.js';
import { yearEndStates } from './year-end-scenarios.js';

/** The options of `nestedScr`. */
export interface NestedScrOptions extends Omit<NestedQuantileOptions, 'budget'>, PrecisionOptions {
  /** A ceiling on the paths, those that value the fund today included. 500,000 by default. */
  readonly budget?: number;
  /** True by default. The thesis's loss (3.1.4) leaves it out. */
  readonly firstYearProfit?: boolean;
}

/** An outer scenario of `nestedScr`, with the market at the year's end. */
export interface NestedScrScenario extends QuantileScenario {
  /** At the year's end. The index starts at 1. */
  readonly equityIndex: number;
  /** The short rate, as a continuous yearly decimal. */
  readonly shortRate: number;
}

/** The one-year capital by nested simulation. */
export interface NestedScr extends NestedQuantile, OneYearCapital {
  /** Absent from a result that release 1.0.0 saved. */
  readonly kind?: 'nestedScr';
  /** The loss, in money, that is passed with a probability of 1 less the confidence. */
  readonly valueAtRisk: NestedEstimate;
  /** The mean loss from the value at risk upwards, in money. */
  readonly expectedShortfall: NestedEstimate;
  /** The 20 scenarios nearest the value at risk, nearest first. */
  readonly scenarios: readonly NestedScrScenario[];
  /** Whether the loss counts the first year's profit. */
  readonly firstYearProfit: boolean;
}

/** Of the budget, for own funds today. */
const TODAY_SHARE = 1 / 32;

function optionsSchema() {
  return fields({
    ...quantileOptionFields(),
    budget: withDefault(wholeNumber(1, MAXIMUM_PATHS), 500_000),
    firstYearProfit: withDefault(flag(), true),
    ...precisionFields(),
  });
}

async function withMarkets(
  inputs: AnyFundInputs,
  scenarios: readonly QuantileScenario[],
  { executor, signal }: RunOptions,
): Promise<NestedScrScenario[]> {
  const rows = scenarios.map(({ normals }) => normals);
  const states = await yearEndStates(inputs, rows, { executor, signal });
  return scenarios.map((scenario, i) => ({
    ...scenario,
    equityIndex: states[i].equityIndex,
    shortRate: states[i].shortRate,
  }));
}

/**
 * The one-year value at risk and expected shortfall of a fund's own funds under market risk, by nested simulation.
 * @example
 * ```js
 * const { valueAtRisk, solvencyRatio } = await nestedScr({ market, fund }, { budget: 50_000 });
 * ```
 */
export async function nestedScr(
  inputs: AnyFundInputs,
  options: NestedScrOptions = {},
): Promise<NestedScr & PrecisionRecord> {
  const given = checkOneYearInputs(inputs);
  const { firstYearProfit, precision, ...checked } = parse(optionsSchema, options, '');
  const { budget, onProgress } = checked;
  checkQuantileOptions(checked, 1 - TODAY_SHARE);
  const today = await ownFundsToday(
    { ...given, precision },
    {
      ...checked,
      paths: Math.floor(TODAY_SHARE * budget),
      onProgress: (done) => onProgress?.(done, budget),
    },
  );
  const { ownFunds } = today;
  const problem = oneYearLossProblem(given, { firstYearProfit, ownFunds: ownFunds.value, precision });
  const quantile = await nestedQuantile(problem, {
    ...checked,
    budget: budget - today.paths,
    onProgress: (done, total) => onProgress?.(today.paths + done, today.paths + total),
  });
  const withToday = ({ value, samplingError, bias }: NestedEstimate): NestedEstimate =>
    nestedEstimate(value, Math.hypot(samplingError, ownFunds.standardError), bias);
  return deepFreeze({
    kind: 'nestedScr',
    ...quantile,
    valueAtRisk: withToday(quantile.valueAtRisk),
    expectedShortfall: withToday(quantile.expectedShortfall),
    ownFunds,
    solvencyRatio: solvencyRatioOf(ownFunds, quantile.valueAtRisk),
    scenarios: await withMarkets(given, quantile.scenarios, checked),
    firstYearProfit,
    ...oneYearRisks(given),
    paths: today.paths + quantile.paths,
    ...joinRecords(precision, [quantile, today.record, ringFencingRecord(given)]),
  });
}
