import { fields, parse } from '../../core/checks.js';
import type { Estimate } from '../../core/estimate.js';
import { deepFreeze } from '../../core/specification.js';
import { inTurns } from '../../core/turns.js';
import {
  type SamplingOptions,
  type SamplingPlan,
  type SamplingRecord,
  samplingOptionFields,
  samplingRecord,
} from '../../math/sampling.js';
import { estimateOf, type Moments } from '../../math/statistics/moments.js';
import { NO_STRESS, type ProjectionPlan, planProjection } from '../engine/projection-plan.js';
import { type FundValue, fundValues } from './fund-values.js';
import { type PrecisionOptions, type PrecisionRecord, precisionFields } from './precision.js';
import { type AnyValuationInputs, parseValuationInputs, planPaths } from './valuation-inputs.js';
import { outputIndex, valueShocks } from './valuation-task.js';
import { readYearlyMeans, type YearCashFlows, type YearMeans } from './yearly-means.js';

/** A fund's market-consistent balance sheet today, as amounts, before any risk margin or tax. */
export interface FundBalanceSheet {
  /** The market value of the assets, with units and the shareholders' own, and without recoverables. */
  readonly assets: number;
  /** The present value of the shareholders' cash flows, with their own assets. */
  readonly ownFunds: Estimate;
  /** The present value of benefits and expenses, less premiums, gross of reinsurance. */
  readonly bestEstimate: Estimate;
  /** What reinsurers owe, after their expected default. Absent where there is no treaty. */
  readonly recoverables?: Estimate;
  /** Assets and recoverables, less own funds and best estimate. Zero within its error, unless the margin is paid at book value. */
  readonly leakage: Estimate;
  /**
   * The number of paths on which, in some year and scenario, the claims were more than the assets and shareholders
   * paid.
   */
  readonly shortfallPaths: number;
}

/** What `valueFund` gives: the balance sheet, and the years that lie behind it. */
export interface FundValuation extends FundBalanceSheet, SamplingRecord, Partial<PrecisionRecord> {
  /** Absent from a result that release 1.0.0 saved. */
  readonly kind?: 'fundValuation';
  /** The part of the best estimate that crediting only the guarantees would not have given. */
  readonly discretionaryBenefits: Estimate;
  /** The mean deflated cash flows, from year 1 to the closing. */
  readonly cashFlows: readonly YearCashFlows[];
  /** The mean rates and reserves, from year 1 to the year before the closing. */
  readonly years: readonly YearMeans[];
  /** The values by fund and line of business. `valueFund` always gives them. */
  readonly funds?: readonly FundValue[];
}

/** The first shock's balance sheet. */
export function readBalanceSheet(
  moments: Moments,
  plan: ProjectionPlan,
  { paths }: Pick<SamplingPlan, 'paths'>,
): FundBalanceSheet {
  const index = outputIndex(plan);
  return {
    assets: moments.means[index.assets(0)],
    ownFunds: estimateOf(moments, index.ownFunds(0)),
    bestEstimate: estimateOf(moments, index.bestEstimate(0)),
    ...(plan.funds.some(({ accounts }) => accounts.treaties.length > 0) && {
      recoverables: estimateOf(moments, index.recoverables),
    }),
    leakage: estimateOf(moments, index.leakage),
    shortfallPaths: Math.round(moments.means[index.shortfall] * paths),
  };
}

/** How `valueFund` simulates. */
export interface ValueFundOptions extends SamplingOptions, PrecisionOptions {}

function optionsSchema() {
  return fields({ ...samplingOptionFields(), ...precisionFields() });
}

/**
 * The market-consistent balance sheet of a fund, and how it behaves year by year.
 * @example
 * ```js
 * const { ownFunds, bestEstimate } = await valueFund({ market, fund }, { paths: 1024 });
 * ```
 */
export async function valueFund(
  inputs: AnyValuationInputs,
  options: ValueFundOptions = {},
): Promise<FundValuation & Required<Pick<FundValuation, 'funds'>> & PrecisionRecord> {
  const { stress, ...given } = parseValuationInputs(inputs);
  const checked = parse(optionsSchema, options, '');
  const sampling = planPaths(given.market, checked);
  const plan = await inTurns(
    planProjection({ ...given, precision: checked.precision }, [NO_STRESS], { transition: stress, guaranteed: true }),
    checked.signal,
  );
  const { moments, funds, record } = await valueShocks(plan, sampling, checked, { detail: 'central' });
  const index = outputIndex(plan);
  const discretionaryBenefits = estimateOf(moments, index.discretionary(0));
  return deepFreeze({
    kind: 'fundValuation',
    ...readBalanceSheet(moments, plan, sampling),
    discretionaryBenefits,
    ...readYearlyMeans(moments, index.yearly, plan.market.years),
    funds: fundValues(given.fund, funds),
    ...samplingRecord(sampling),
    ...record,
  });
}
