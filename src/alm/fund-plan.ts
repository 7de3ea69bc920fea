import type { Stress } from '../core/stress.js';
import type { MarketModel } from '../models/market-model.js';
import { type MarketPlan, planMarket } from '../models/market-plan.js';
import { type Cohort, cohortsOf } from './cohorts.js';
import type { SavingsFund, SingleBond } from './fund.js';

/** A fund reduced to what the engine needs, whose size does not depend on the number of model points. */
export interface FundPlan {
  readonly horizon: number;
  readonly cohorts: readonly Cohort[];
  /** For each year from 0. */
  readonly equityWeights: Float64Array;
  readonly ladderYears: number;
  readonly singleBond: SingleBond | undefined;
  readonly lapseTrigger: number;
  /** The trigger less the saturation point. */
  readonly lapseBand: number;
  readonly lapseMaximum: number;
  readonly lastCreditedShare: number | undefined;
  readonly participationRate: number;
  readonly profitReserveRelease: number;
  readonly marginAtMarket: boolean;
}

/** Everything that a worker needs to project a fund under some stresses. */
export interface ProjectionPlan {
  readonly market: MarketPlan;
  readonly fund: FundPlan;
  /** One for each scenario. They share the paths. */
  readonly stresses: readonly Stress[];
}

function planFund(fund: SavingsFund): FundPlan {
  const weights = [fund.allocation.equity].flat();
  const { trigger, saturation, maximum } = fund.dynamicLapse ?? { trigger: 0, saturation: -1, maximum: 0 };
  return {
    horizon: fund.horizon,
    cohorts: cohortsOf(fund),
    equityWeights: Float64Array.from(
      { length: fund.horizon },
      (_, year) => weights[Math.min(year, weights.length - 1)],
    ),
    ladderYears: fund.ladderYears,
    singleBond: fund.singleBond,
    lapseTrigger: trigger,
    lapseBand: trigger - saturation,
    lapseMaximum: maximum,
    lastCreditedShare: fund.competitorRate?.lastCreditedShare,
    participationRate: fund.participationRate,
    profitReserveRelease: fund.profitReserveRelease,
    marginAtMarket: fund.marginPaidAt === 'market',
  };
}

export function planProjection(market: MarketModel, fund: SavingsFund, stresses: readonly Stress[]): ProjectionPlan {
  const maturities = Math.max(fund.ladderYears, fund.singleBond?.years ?? 0);
  return { market: planMarket(market, { years: fund.horizon, maturities }, stresses), fund: planFund(fund), stresses };
}
