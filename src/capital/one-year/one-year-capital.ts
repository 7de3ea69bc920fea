// What the three routes to the one-year value at risk share.
import {
  type FundInputs,
  holdsProperty,
  NO_STRESS,
  outputIndex,
  planProjection,
  type Simulated,
  valueShocks,
} from '../../alm/door.js';
import type { Estimate } from '../../core/estimate.js';
import type { RunOptions, RunRecord, Seed } from '../../core/run.js';
import { inTurns } from '../../core/turns.js';
import { planSampling, type Sampling } from '../../math/sampling.js';
import { estimateOf } from '../../math/statistics/moments.js';
import { risksBeyondMarket } from '../standard/market-shocks.js';

/** The fields that `nestedScr`, `lsmcScr` and `replicatedScr` all give, so that one can stand in for another. */
export interface OneYearCapital extends RunRecord {
  readonly valueAtRisk: Estimate;
  readonly expectedShortfall: Estimate;
  readonly confidence: number;
  /** Today's. Their error is part of the value at risk's and the shortfall's. */
  readonly ownFunds: Estimate;
  /** Own funds over the value at risk, or null when that is not above 0. No tier limit applies. */
  readonly solvencyRatio: Estimate | null;
  /** Named as in `notCovered`, such as `'market.equity'`. */
  readonly risksSimulated: readonly string[];
  /** The risks that this figure leaves out. */
  readonly notCovered: readonly string[];
  /** Reasons to distrust the figures, in plain words. Usually empty. */
  readonly warnings: readonly string[];
}

/** Spends at most `paths`. */
export async function ownFundsToday(
  inputs: Simulated,
  options: RunOptions & { readonly paths: number; readonly sampling: Sampling; readonly seed: Seed },
): Promise<{ ownFunds: Estimate; paths: number }> {
  const sampling = planSampling(options);
  const { moments } = await valueShocks(
    await inTurns(planProjection(inputs, [NO_STRESS]), options.signal),
    sampling,
    options,
  );
  return { ownFunds: estimateOf(moments, outputIndex(1).ownFunds(0)), paths: sampling.paths };
}

/** Which risks a one-year simulation of the market moves, and which it leaves out. */
export function oneYearRisks({ market, fund }: FundInputs): Pick<OneYearCapital, 'risksSimulated' | 'notCovered'> {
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
