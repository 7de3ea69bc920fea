// A fund's specification a year on, from the engine's state after that year.
import { InputError } from '../../core/errors.js';
import type { Stress } from '../../core/stress.js';
import { type Holdings, totalOf } from '../assets/holdings.js';
import { rollHoldings } from '../assets/roll-holdings.js';
import { bondMarketAfter, type Transition } from '../engine/prepared-stress.js';
import type { ValuationBasis } from '../engine/valuation-basis.js';
import type { Allocation, SavingsFund } from '../fund/fund.js';
import { deathRateFinder, weightIn } from '../fund/fund-terms.js';
import { Account, CohortAccount, cohortStart } from '../ledger.js';
import { groupPoints } from '../products/savings/cohorts.js';
import { decrementsOf, touchTest } from '../products/savings/decrements.js';
import type { ModelPoint } from '../products/savings/model-point.js';
import type { YearAccounts } from './year-accounts.js';

export interface RolledState {
  readonly year: YearAccounts;
  /** The first path is the one to read. */
  readonly accounts: Float64Array;
  readonly coupons: readonly number[];
  /** What each of the last years added to the profit-sharing reserve, newest first. */
  readonly additions: readonly number[];
}

export interface RolledFund {
  readonly fund: SavingsFund;
  /** The index that each of its model points had a year before. */
  readonly origins: readonly number[];
}

/** A lasting stress must become part of the specification, which cannot hold these. */
function requireLasting({ lapses, mortality, expenses, modelPoints }: Stress, field: string): void {
  if (mortality?.trend) {
    throw new InputError(
      'inconsistent',
      `${field}.mortality.trend`,
      'cannot be carried into later years. Give relative in each',
    );
  }
  if (lapses?.maximumFall !== undefined) {
    throw new InputError(
      'inconsistent',
      `${field}.lapses.maximumFall`,
      'cannot be carried into later years. Give relative alone',
    );
  }
  if (expenses?.inflation && modelPoints) {
    throw new InputError(
      'inconsistent',
      `${field}.expenses.inflation`,
      'is one rate for the whole fund, so leave out modelPoints',
    );
  }
}

/** A point that matures, or reaches the end of its mortality table, becomes undefined. */
function rollPoints(fund: SavingsFund, stress: Stress, accounts: Float64Array): (ModelPoint | undefined)[] {
  const decrementsAt = decrementsOf(fund, [stress]);
  const deathRatesOf = deathRateFinder(fund);
  const touches = touchTest(stress);
  const cohortOf = new Map(
    groupPoints(fund, [stress]).flatMap((members, cohort) => members.map((index) => [index, cohort] as const)),
  );
  return fund.modelPoints.map((point, index) => {
    if (point.term === 1 || deathRatesOf(point)[0] === 1) return undefined;
    const { mass, survival, lapseFactor, inflation } = decrementsAt(index);
    const cohort = cohortStart(cohortOf.get(index) as number);
    const inForce = (1 - mass) * survival[1] * accounts[cohort + CohortAccount.Persistence];
    const { mortality, expenses } = touches(index) ? stress : ({} as Stress);
    const later = (value: number | undefined, change: (value: number) => number): number | undefined =>
      value === undefined ? undefined : change(value);
    const credited = point.reserve * (1 + accounts[cohort + CohortAccount.CreditedRate]);
    return {
      ...point,
      reserve: inForce * (credited + (point.premium ?? 0) * (1 - (point.premiumLoading ?? 0))),
      count: later(point.count, (count) => count * inForce),
      premium: later(point.premium, (premium) => premium * inForce),
      expensePerPolicy: later(
        point.expensePerPolicy,
        (expense) => expense * (1 + (expenses?.relative ?? 0)) * (1 + inflation),
      ),
      age: later(point.age, (age) => age + 1),
      seniority: later(point.seniority, (seniority) => seniority + 1),
      term: later(point.term, (term) => term - 1),
      guaranteeYears: later(point.guaranteeYears, (years) => Math.max(0, years - 1)),
      mortalityFactor: mortality?.relative
        ? (point.mortalityFactor ?? 1) * (1 + mortality.relative)
        : point.mortalityFactor,
      lapseFactor: lapseFactor === 1 ? undefined : lapseFactor,
      dynamicLapseRate: Math.min(1, Math.max(0, accounts[cohort + CohortAccount.DynamicLapse])),
    };
  });
}

function rollAllocation({ allocation, horizon }: SavingsFund, { allocation: tilt }: Stress): Allocation {
  const later = (weights: Allocation['property'], change = 0): number | number[] =>
    typeof weights === 'object'
      ? Array.from({ length: Math.max(1, Math.min(weights.length, horizon) - 1) }, (_, year) =>
          Math.max(0, weightIn(weights, year + 1) + change),
        )
      : Math.max(0, (weights ?? 0) + change);
  return {
    equity: later(allocation.equity, tilt?.equity),
    property: later(allocation.property, tilt?.property),
    cash: later(allocation.cash),
  };
}

/** The oldest vintage is used first, so what is left is the newest. */
function vintagesOf(total: number, additions: readonly number[]): number[] {
  return additions.map((added, age) =>
    Math.max(0, Math.min(added, total - totalOf(additions.slice(0, age), (amount) => amount))),
  );
}

export function rollFund(basis: ValuationBasis, transition: Transition, state: RolledState, field: string): RolledFund {
  const { stress } = transition;
  const { fund, lines, logPrices, plan } = basis;
  const { year, accounts } = state;
  requireLasting(stress, field);
  const points = rollPoints(fund, stress, accounts);
  const modelPoints = points.filter((point) => point !== undefined);
  if (modelPoints.length === 0) throw new InputError('unsolvable', field, 'is a year in which the last policies leave');

  // Bonds keep today's value through a change in the volatility adjustment, and then earn it like every other asset.
  const stressedLogPrices = bondMarketAfter(basis, transition).logPrices;
  const growth = Math.exp(-(transition.adjustmentMoves?.[1] ?? 0));
  const bondsOf = (owner: 0 | 1) => ({
    lines: lines[owner],
    priceChanges: stress.bondLines?.slice(owner * lines[0].length) ?? [],
    logPrices,
    stressedLogPrices,
    growth,
  });
  const own = rollHoldings(fund.assets ?? {}, year, bondsOf(0), stress);
  const held: Holdings = fund.shareholderAssets ?? {};
  const shareholders = {
    equityValue: accounts[Account.ShareholderEquity],
    equityBook: plan.shareholders.equityBook,
    propertyValue: accounts[Account.ShareholderProperty],
    propertyBook: plan.shareholders.propertyBook,
    cash: accounts[Account.ShareholderCash] + year.profit + year.capitalisationReserve - plan.capitalisationReserve,
    linesHeld: 1,
  };
  const ladder = {
    nominal: Math.max(0, year.bondNominal),
    bookValue: year.bondBook - own.lineBook,
    couponRates: state.coupons,
  };
  const profitReserve = Math.max(0, year.profitSharingReserve);
  const rolled: SavingsFund = {
    ...fund,
    horizon: fund.horizon - 1,
    modelPoints,
    valuationYear: fund.valuationYear === undefined ? undefined : fund.valuationYear + 1,
    lastCreditedRate: year.creditedRate,
    expenseInflation: (fund.expenseInflation ?? 0) + (stress.expenses?.inflation ?? 0),
    assets: { ...own.holdings, ladder },
    shareholderAssets: rollHoldings(held, shareholders, bondsOf(1), stress).holdings,
    allocation: rollAllocation(fund, stress),
    profitSharingReserve: fund.profitReserveYears ? vintagesOf(profitReserve, state.additions) : profitReserve,
    capitalisationReserve: year.capitalisationReserve,
  };
  return { fund: rolled, origins: [...points.keys()].filter((index) => points[index]) };
}
