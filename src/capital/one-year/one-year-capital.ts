// What the three routes to the one-year value at risk share.

import {
  type AnyFundInputs,
  creditClassOf,
  holdsProperty,
  linesHeldBy,
  NO_STRESS,
  outputIndex,
  type PrecisionRecord,
  planProjection,
  type Simulated,
  singleFunds,
  valueShocks,
} from '../../alm/door.js';
import type { Estimate } from '../../core/estimate.js';
import type { RunOptions, RunRecord, Seed } from '../../core/run.js';
import { inTurns } from '../../core/turns.js';
import { planSampling, type Sampling } from '../../math/sampling.js';
import { estimateOf } from '../../math/statistics/moments.js';
import { followedIndices } from '../../models/market-parts.js';
import { varianceShock } from '../../models/market-shocks.js';
import { movingParts } from '../../models/moving-parts.js';
import { risksBeyondMarket } from '../standard/market-shocks.js';

/** The fields that `nestedScr`, `lsmcScr` and `replicatedScr` all give, so that one can stand in for another. */
export interface OneYearCapital extends RunRecord, Partial<PrecisionRecord> {
  /** The loss, in money, that is passed with a probability of 1 less the confidence. */
  readonly valueAtRisk: Estimate;
  /** The mean loss from the value at risk upwards, in money. */
  readonly expectedShortfall: Estimate;
  /** The level of the value at risk: 0.995 is 99.5%. */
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
): Promise<{ ownFunds: Estimate; paths: number; record: PrecisionRecord }> {
  const sampling = planSampling(options);
  const plan = await inTurns(planProjection(inputs, [NO_STRESS]), options.signal);
  const { moments, record } = await valueShocks(plan, sampling, options);
  return { ownFunds: estimateOf(moments, outputIndex(plan).ownFunds(0)), paths: sampling.paths, record };
}

/** Which risks a one-year simulation of the market moves, and which it leaves out. */
export function oneYearRisks({ market, fund }: AnyFundInputs): Pick<OneYearCapital, 'risksSimulated' | 'notCovered'> {
  const moving = movingParts(market);
  const followed = followedIndices(market);
  const issuers = singleFunds(fund).flatMap((own) => [
    ...linesHeldBy(own).flatMap(({ bonds }) => bonds.map(creditClassOf)),
    ...(own.unitFunds ?? []).flatMap(({ bonds, issuer }) => (bonds && issuer ? creditClassOf({ issuer }) : [])),
  ]);
  const risks = Object.entries({
    'market.interest': moving.includes('rates'),
    'market.equity': followed.some((name) => moving.includes(name)),
    ...(singleFunds(fund).some(holdsProperty) && { 'market.property': moving.includes('property') }),
    'market.spread': issuers.length > 0 && issuers.every((name) => moving.includes(name)),
    'market.volatility': followed.some((name) => moving.includes(varianceShock(name))),
  });
  const named = (simulated: boolean): string[] => risks.flatMap(([name, moves]) => (moves === simulated ? name : []));
  return { risksSimulated: named(true), notCovered: [...named(false), ...risksBeyondMarket()] };
}

/** A value at risk is that of all the funds' own funds together. */
export function ringFencingRecord({ fund }: AnyFundInputs): Pick<PrecisionRecord, 'warnings'> {
  const isFenced = fund.kind === 'combinedFunds' && fund.funds.some(({ ringFenced }) => ringFenced);
  const warning =
    "These figures ignore ring-fencing: one fund's gains offset another's losses, and no own funds are restricted.";
  return { warnings: isFenced ? [warning] : [] };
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
