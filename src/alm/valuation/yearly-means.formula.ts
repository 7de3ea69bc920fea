import type { Accounts, YearFlows } from '../engine/accounts.js';
import { allReserves } from '../engine/lines.formula.js';

export interface YearRecord {
  readonly cashFlows: Record<'benefits' | 'guaranteedBenefits' | 'expenses' | 'premiums' | 'profit', number>;
  readonly means: Record<
    | 'creditedRate'
    | 'meanCoupon'
    | 'mathematicalReserve'
    | 'profitSharingReserve'
    | 'capitalisationReserve'
    | 'exitRate',
    number
  >;
  /** 1 for the crediting case that the path is in. */
  readonly cases: number[];
}

export function recordYear(
  { cashFlows, means, cases }: YearRecord,
  accounts: Accounts,
  flows: YearFlows,
  meanCoupon: number,
): void {
  const { deflator } = accounts;
  cashFlows.benefits = deflator * flows.total.benefits;
  cashFlows.guaranteedBenefits = deflator * flows.total.guaranteedBenefits;
  cashFlows.expenses = deflator * flows.total.expenses;
  cashFlows.premiums = deflator * flows.total.premiums;
  cashFlows.profit = deflator * flows.profit;
  means.creditedRate = accounts.creditedRate;
  means.meanCoupon = meanCoupon;
  means.mathematicalReserve = allReserves(accounts);
  means.profitSharingReserve = accounts.profitReserve;
  means.capitalisationReserve = accounts.capitalisationReserve;
  means.exitRate = flows.opening > 0 ? 1 - flows.staying / flows.opening : 0;
  for (let index = 0; index < cases.length; index++) cases[index] = flows.creditingCase === index ? 1 : 0;
}
