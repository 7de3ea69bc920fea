import type { Estimate } from '../../core/estimate.js';
import { call } from '../../formula/call.js';
import { mapLeaves } from '../../formula/table.js';
import { estimateOf, type Moments } from '../../math/statistics/moments.js';
import { rateWeights, weightsFor } from '../engine/combine.js';
import type { Projection, YearObserver } from '../engine/projection.js';
import { CREDITING_CASES, type CreditingCase } from '../sharing/crediting-case.js';
import { recordYear } from './yearly-means.formula.generated.js';
import type { YearRecord } from './yearly-means.formula.js';

/** One year's cash flows, each deflated along its path, so that a column adds up to a present value. */
export interface YearCashFlows {
  /** The year at whose end they are paid, from 1. */
  readonly year: number;
  /** The amount paid to policyholders. */
  readonly benefits: Estimate;
  /** The part of `benefits` that crediting only the guarantees would have given. */
  readonly guaranteedBenefits: Estimate;
  /** The amount spent on expenses and commissions. */
  readonly expenses: Estimate;
  /** The amount received from policyholders. */
  readonly premiums: Estimate;
  /** The amount paid to the shareholders. A loss is negative. */
  readonly profit: Estimate;
}

/** Means over the paths at one year's end, not deflated. For combined funds, rates are weighted by today's with-profit reserves. */
export interface YearMeans {
  /** The year that has just ended, from 1. */
  readonly year: number;
  /** The rate credited over all cohorts, before loadings, as a decimal. */
  readonly creditedRate: Estimate;
  /** The share of the opening reserve that left or matured during the year. */
  readonly exitRate: Estimate;
  /** The ladder's coupons over its nominal. */
  readonly meanCoupon: Estimate;
  /** The amount that the accounts owe to the policies of every line of business, without units. */
  readonly mathematicalReserve: Estimate;
  /** The amount that is set aside for policyholders, but not yet credited. */
  readonly profitSharingReserve: Estimate;
  /** The amount of past bond gains that can absorb bond losses. */
  readonly capitalisationReserve: Estimate;
  /** The share of the paths in each case. */
  readonly cases: Readonly<Record<CreditingCase, Estimate>>;
}

function blankRecord(): YearRecord {
  return {
    cashFlows: { benefits: 0, guaranteedBenefits: 0, expenses: 0, premiums: 0, profit: 0 },
    means: {
      creditedRate: 0,
      meanCoupon: 0,
      mathematicalReserve: 0,
      profitSharingReserve: 0,
      capitalisationReserve: 0,
      exitRate: 0,
    },
    cases: CREDITING_CASES.map(() => 0),
  };
}

/** The numbers in a year's record. */
export const YEARLY_OUTPUTS = 15;

/** Follows the first shock's years. Make it before the projection is linked. `write` gives each year's outputs in turn. */
export function yearlyRecorder({ program, funds, plan }: Projection): {
  observe: YearObserver;
  write(into: Float64Array): void;
} {
  const recorders = funds.map(({ tables, plan: { fund } }) => {
    const records = program.table(blankRecord(), { count: fund.horizon });
    const meanCoupon = tables.assets.shown().meanCoupon as number;
    program.keep(records.fields);
    return {
      records,
      record: program.step(call(recordYear, records.fields, tables.accounts, tables.flows, meanCoupon)),
    };
  });
  const { cashFlows, means, cases } = blankRecord();
  const names = [...Object.keys(cashFlows), ...Object.keys(means), ...cases.map(() => 'cases')];
  // A fund that is closing or closed has no rates, so the others take its weight.
  const weights = Array.from({ length: plan.market.years }, (_, year) => {
    const open = rateWeights(
      plan.funds,
      plan.funds.map(({ horizon }) => horizon > year + 1),
    );
    return names.map((name) => weightsFor(name, open));
  }).flat();
  return {
    observe(shock, year) {
      for (const { records, record } of shock === 0 ? recorders : []) {
        if (year > records.count) continue;
        records.moveTo(year - 1);
        record();
      }
    },
    write(into) {
      if (recorders.length === 1) return into.set(recorders[0].records.numbers());
      into.fill(0);
      for (const [fund, { records }] of recorders.entries()) {
        const numbers = records.numbers();
        for (let row = 0, at = 0; at < numbers.length; row++) {
          const weight = weights[row][fund];
          for (const end = at + program.lanes; at < end; at++) into[at] += weight * numbers[at];
        }
      }
    },
  };
}

export function readYearlyMeans(
  moments: Moments,
  first: number,
  horizon: number,
): { years: YearMeans[]; cashFlows: YearCashFlows[] } {
  let next = first;
  const rows = Array.from({ length: horizon }, (_, index) => {
    const { cashFlows, means, cases } = mapLeaves(blankRecord(), () => estimateOf(moments, next++)) as Record<
      keyof YearRecord,
      never
    >;
    const byCase = Object.fromEntries(CREDITING_CASES.map((name, place) => [name, cases[place]]));
    return {
      means: { year: index + 1, ...(means as object), cases: byCase } as unknown as YearMeans,
      cash: { year: index + 1, ...(cashFlows as object) } as YearCashFlows,
    };
  });
  return { years: rows.slice(0, -1).map(({ means }) => means), cashFlows: rows.map(({ cash }) => cash) };
}
