import { planProjection } from '../alm/projection-plan.js';
import { holdsProperty } from '../alm/valuation-basis.js';
import type { FundInputs } from '../alm/valuation-inputs.js';
import { outputIndex, valueScenarios } from '../alm/valuation-task.js';
import { fields, flag, parse, wholeNumber, withDefault } from '../core/checks.js';
import type { Estimate } from '../core/estimate.js';
import type { RunOptions, Seed } from '../core/run.js';
import { deepFreeze } from '../core/specification.js';
import { stress } from '../core/stress.js';
import {
  checkQuantileOptions,
  type NestedQuantile,
  type NestedQuantileOptions,
  nestedQuantile,
  type QuantileScenario,
  quantileOptionFields,
} from '../estimators/nested-quantile.js';
import { type NestedEstimate, nestedEstimate } from '../estimators/options.js';
import { estimateOf } from '../math/moments.js';
import { MAXIMUM_PATHS, planSampling, type Sampling } from '../math/sampling.js';
import { risksBeyondMarket } from './market-shocks.js';
import { checkOneYearInputs, oneYearLossProblem } from './one-year-loss-problem.js';

export interface NestedScrOptions extends Omit<NestedQuantileOptions, 'budget'> {
  /** A ceiling on the paths, those that value the fund today included. 500,000 by default. */
  readonly budget?: number;
  /** True by default. The thesis's loss (3.1.4) leaves it out. */
  readonly firstYearProfit?: boolean;
}

export interface NestedScrScenario extends QuantileScenario {
  /** At the year's end. The index starts at 1. */
  readonly equityIndex: number;
  readonly shortRate: number;
}

export interface NestedScr extends NestedQuantile {
  /** Today's. Their error is part of the value at risk's and the shortfall's. */
  readonly ownFunds: Estimate;
  /** Own funds over the value at risk, or null when that is not above 0. */
  readonly solvencyRatio: Estimate | null;
  readonly scenarios: readonly NestedScrScenario[];
  readonly firstYearProfit: boolean;
  readonly risksSimulated: readonly string[];
  /** The risks that this figure leaves out. */
  readonly notCovered: readonly string[];
}

/** Of the budget, for own funds today. */
const TODAY_SHARE = 1 / 32;

function optionsSchema() {
  return fields({
    ...quantileOptionFields(),
    budget: withDefault(wholeNumber(1, MAXIMUM_PATHS), 500_000),
    firstYearProfit: withDefault(flag(), true),
  });
}

/** Spends at most `paths`. */
export async function ownFundsToday(
  { market, fund }: FundInputs,
  options: RunOptions & { readonly paths: number; readonly sampling: Sampling; readonly seed: Seed },
): Promise<{ ownFunds: Estimate; paths: number }> {
  const sampling = planSampling(options);
  const moments = await valueScenarios(planProjection(market, fund, [stress({})]), sampling, options);
  return { ownFunds: estimateOf(moments, outputIndex(1).ownFunds(0)), paths: sampling.paths };
}

/** Which risks a one-year simulation of the market moves, and which it leaves out. */
export function oneYearRisks({ market, fund }: FundInputs): Pick<NestedScr, 'risksSimulated' | 'notCovered'> {
  const volatilities = Object.entries({
    'market.interest': market.rates.volatility,
    'market.equity': market.equity.volatility,
    ...(holdsProperty(fund) && { 'market.property': market.property?.volatility ?? 0 }),
  });
  const named = (moving: boolean): string[] =>
    volatilities.filter(([, volatility]) => volatility > 0 === moving).map(([name]) => name);
  const notCovered = [...named(false), 'market.spread', 'market.volatility', ...risksBeyondMarket()];
  return { risksSimulated: named(true), notCovered };
}

/** `loss` was worked out with own funds as exact. They are in both parts of the ratio, so their error partly cancels. */
export function solvencyRatioOf(ownFunds: Estimate, loss: Estimate): Estimate | null {
  if (!(loss.value > 0)) return null;
  const value = ownFunds.value / loss.value;
  return {
    value,
    standardError: Math.hypot((1 - value) * ownFunds.standardError, value * loss.standardError) / loss.value,
  };
}

function withMarkets({ market, fund }: FundInputs, scenarios: readonly QuantileScenario[]): NestedScrScenario[] {
  // The market does not depend on the management rules, which may exist only among an executor's modules.
  const { outer } = oneYearLossProblem({ market, fund: { ...fund, management: undefined } }, { ownFunds: 0 });
  return scenarios.map((scenario) => {
    const { equityIndex, shortRate } = outer(Float64Array.from(scenario.normals)).variables;
    return { ...scenario, equityIndex, shortRate };
  });
}

/** The one-year value at risk and expected shortfall of a fund's own funds under market risk, by nested simulation. */
export async function nestedScr(inputs: FundInputs, options: NestedScrOptions = {}): Promise<NestedScr> {
  const given = checkOneYearInputs(inputs);
  const { firstYearProfit, ...checked } = parse(optionsSchema, options, '');
  const { budget, onProgress } = checked;
  checkQuantileOptions(checked, 1 - TODAY_SHARE);
  const today = await ownFundsToday(given, {
    ...checked,
    paths: Math.floor(TODAY_SHARE * budget),
    onProgress: (done) => onProgress?.(done, budget),
  });
  const { ownFunds } = today;
  const quantile = await nestedQuantile(oneYearLossProblem(given, { firstYearProfit, ownFunds: ownFunds.value }), {
    ...checked,
    budget: budget - today.paths,
    onProgress: (done, total) => onProgress?.(today.paths + done, today.paths + total),
  });
  const withToday = ({ value, samplingError, bias }: NestedEstimate): NestedEstimate =>
    nestedEstimate(value, Math.hypot(samplingError, ownFunds.standardError), bias);
  return deepFreeze({
    ...quantile,
    valueAtRisk: withToday(quantile.valueAtRisk),
    expectedShortfall: withToday(quantile.expectedShortfall),
    ownFunds,
    solvencyRatio: solvencyRatioOf(ownFunds, quantile.valueAtRisk),
    scenarios: withMarkets(given, quantile.scenarios),
    firstYearProfit,
    ...oneYearRisks(given),
    paths: today.paths + quantile.paths,
  });
}
