// Full calculations of a monitor's book, which calibration and validation share.

import {
  type AnyFund,
  type FundInputs,
  fundInputFields,
  type PrecisionOptions,
  precisionFields,
  type SavingsFund,
} from '../../alm/door.js';
import { optional, wholeNumber, withDefault } from '../../core/checks.js';
import type { Estimate } from '../../core/estimate.js';
import { type RunOptions, runOptionFields, type Seed } from '../../core/run.js';
import { MAXIMUM_PATHS, planSampling } from '../../math/sampling.js';
import type { AnyMarketModel, MarketModel } from '../../models/market-model.js';
import type { MonitorTransition } from '../../monitoring/factors.js';
import { type ExtrapolationOptions, extrapolationOptionFields } from '../../standard-formula/rules/shocks.js';
import { type RiskMarginBasis, riskMarginBasisSchema, withMarginShares } from '../standard/fund-risk-margin.js';
import { fullCalculation } from '../standard/standard-formula-scr.js';
import type { EstimatedFigures } from './monitor-fit.js';
import { figuresWithErrors } from './monitor-point.js';
import { type CheckedSetup, transitionInputs } from './monitor-setup.js';

/** The market and the fund that a monitor stands for. */
export interface MonitoredBook<Model extends AnyMarketModel = MarketModel, Fund extends AnyFund = SavingsFund>
  extends FundInputs<Model, Fund> {
  /** How the risk margin is worked out, as for `standardFormulaScr`. */
  readonly riskMargin?: RiskMarginBasis;
}

export function bookFields() {
  return { ...fundInputFields(), riskMargin: optional(riskMarginBasisSchema()) };
}

export function sharedOptionFields() {
  return {
    ...runOptionFields(),
    ...extrapolationOptionFields(),
    ...precisionFields(),
    paths: withDefault(wholeNumber(2, MAXIMUM_PATHS), 4096),
  };
}

export type FullCalculation = Awaited<ReturnType<typeof fullCalculation>>;

export function spent(paths: number): number {
  return planSampling({ paths, sampling: 'sobol', seed: 1 }).paths;
}

/** Runs full calculations one after another, and reports their progress as one run of `total` paths. */
export function calculator(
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
export function figuresOf(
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
