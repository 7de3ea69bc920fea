// The engine's columns. Each holds one number for each path of a block.
import type { SimulationWorkspace } from '../kernels/simulation.js';
import { rowsOf } from '../kernels/workspace.js';
import type { FundPlan } from './fund-plan.js';

/** Hands out the rows of one table in order, so that the whole can be copied or cleared at once. */
function rowDispenser(table: Float64Array): (count?: number) => Float64Array {
  let used = 0;
  return (count = 1) => {
    used += count;
    return rowsOf(table, used - count, count);
  };
}

export interface CohortAccount {
  readonly reserve: Float64Array;
  /** The coming year's dynamic lapse rate. */
  readonly dynamicLapse: Float64Array;
}

/** All that one scenario carries from one year to the next. */
export class Ledger {
  readonly table: Float64Array;
  readonly cohorts: readonly CohortAccount[];
  readonly profitReserve: Float64Array;
  readonly capitalisationReserve: Float64Array;
  /** The price paid for the one-year bond that holds the capitalisation reserve. */
  readonly oneYearPrice: Float64Array;
  /** The last year's, averaged over the cohorts. */
  readonly creditedRate: Float64Array;
  readonly equityValue: Float64Array;
  readonly equityBook: Float64Array;
  readonly bondNominal: Float64Array;
  readonly bondBook: Float64Array;
  /** One row for each place in the ladder, shortest first. */
  readonly coupons: Float64Array;
  readonly deflator: Float64Array;
  /** The deflated cash flows so far, to shareholders and to policyholders. */
  readonly ownFunds: Float64Array;
  readonly bestEstimate: Float64Array;
  /** 1 once the assets have failed to cover a year's claims. */
  readonly shortfall: Float64Array;

  constructor(workspace: SimulationWorkspace, plan: FundPlan) {
    this.table = workspace.rows(12 + 2 * plan.cohorts.length + plan.ladderYears);
    const next = rowDispenser(this.table);
    this.cohorts = plan.cohorts.map(() => ({ reserve: next(), dynamicLapse: next() }));
    this.profitReserve = next();
    this.capitalisationReserve = next();
    this.oneYearPrice = next();
    this.creditedRate = next();
    this.equityValue = next();
    this.equityBook = next();
    this.bondNominal = next();
    this.bondBook = next();
    this.coupons = next(plan.ladderYears);
    this.deflator = next();
    this.ownFunds = next();
    this.bestEstimate = next();
    this.shortfall = next();
  }
}

/** What one step of the year passes to the next. Scenarios take turns with the same columns, which stay in cache. */
export class Flows {
  /** The five sums over the cohorts, which start each year at zero. */
  readonly sums: Float64Array;
  /** Paid to policyholders. */
  readonly benefits: Float64Array;
  /** The part of `benefits` that is this year's interest. */
  readonly exitInterest: Float64Array;
  /** The reserves of those who stay, before crediting. */
  readonly staying: Float64Array;
  /** What their guarantees cost, and what matching the competitor as well would. */
  readonly guaranteed: Float64Array;
  readonly target: Float64Array;

  readonly competitorRate: Float64Array;
  /** Per unit of nominal: the coupon received, and the value of the bonds not yet redeemed. */
  readonly meanCoupon: Float64Array;
  readonly unitValue: Float64Array;
  readonly bondsBought: Float64Array;
  readonly bondGain: Float64Array;
  readonly equityGain: Float64Array;
  /** Coupons, less interest paid on exits and bond losses that the capitalisation reserve could not absorb. */
  readonly income: Float64Array;
  /** Of the portfolio after claims. Below zero, the claims were more than everything it held. */
  readonly marketValue: Float64Array;
  /** What must leave the portfolio: the margin and the capitalisation reserve's change. */
  readonly leaving: Float64Array;
  /** The shareholders' cash flow. */
  readonly profit: Float64Array;
  /** The rate of every cohort whose guarantee is below it. */
  readonly commonRate: Float64Array;
  /** 0 to 3, for the cases A to D. */
  readonly creditingCase: Float64Array;

  constructor(workspace: SimulationWorkspace) {
    this.sums = workspace.rows(5);
    const next = rowDispenser(this.sums);
    this.benefits = next();
    this.exitInterest = next();
    this.staying = next();
    this.guaranteed = next();
    this.target = next();
    this.competitorRate = workspace.rows();
    this.meanCoupon = workspace.rows();
    this.unitValue = workspace.rows();
    this.bondsBought = workspace.rows();
    this.bondGain = workspace.rows();
    this.equityGain = workspace.rows();
    this.income = workspace.rows();
    this.marketValue = workspace.rows();
    this.leaving = workspace.rows();
    this.profit = workspace.rows();
    this.commonRate = workspace.rows();
    this.creditingCase = workspace.rows();
  }
}

/** The mathematical reserve of one path. */
export function totalReserve({ cohorts }: Ledger, path: number): number {
  let total = 0;
  for (const { reserve } of cohorts) total += reserve[path];
  return total;
}
