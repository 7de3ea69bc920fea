// A fund's specification a year on, from the engine's state after that year.
import { InputError } from '../../core/errors.js';
import type { Stress } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import type { Columns } from '../../formula/table.js';
import { totalOf } from '../assets/holdings.js';
import { rollHoldings } from '../assets/roll-holdings.js';
import type { Position } from '../engine/position.js';
import { portfoliosAfter, type Transition } from '../engine/prepared-stress.js';
import type { ValuationBasis } from '../engine/valuation-basis.js';
import { weightIn } from '../fund/fund-terms.js';
import type { Allocation, SavingsFund } from '../fund/specification.js';
import type { CohortState } from '../products/product.js';
import { PRODUCTS } from '../products/products.js';
import type { YearAccounts } from './year-accounts.js';

export interface RolledState {
  readonly year: YearAccounts;
  readonly position: Position;
  /** For each of `PRODUCTS`. */
  readonly cohorts: readonly Columns<CohortState>[];
  readonly coupons: readonly number[];
  /** What each of the last years added to the profit-sharing reserve, newest first. */
  readonly additions: readonly number[];
  /** What the year's inflation has multiplied expenses by, where they follow it. */
  readonly priceIndex: number;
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

export function* rollFund(
  basis: ValuationBasis,
  transition: Transition,
  state: RolledState,
  field: string,
): Steps<RolledFund> {
  const { stress } = transition;
  const { fund, portfolios, logPrices } = basis;
  const { year, position } = state;
  requireLasting(stress, field);
  const policies: Partial<SavingsFund> = {};
  let origins: readonly number[] = [];
  for (const [index, product] of PRODUCTS.entries()) {
    const rolled = yield* product.roll(fund, stress, state.cohorts[index], state.priceIndex);
    Object.assign(policies, rolled.fields);
    if (rolled.fields.modelPoints) origins = rolled.origins;
  }
  if (origins.length === 0) throw new InputError('unsolvable', field, 'is a year in which the last policies leave');

  // Bonds keep today's value through a change in the volatility adjustment, and then earn it like every other asset.
  const stressedLogPrices = (yield* portfoliosAfter(basis, transition))[0].logPrices;
  const growth = Math.exp(-(transition.adjustmentMoves?.[1] ?? 0));
  const bondsOf = (owner: 0 | 1) => ({
    lines: portfolios[owner].lines,
    priceChanges: stress.bondLines?.slice(portfolios[owner].firstLine) ?? [],
    logPrices,
    stressedLogPrices,
    growth,
  });
  const own = yield* rollHoldings(fund.assets ?? {}, year, bondsOf(0), stress);
  const held = fund.shareholderAssets ?? {};
  const shareholders = {
    equityValue: position.shareholderEquity,
    equityBook: totalOf(held.equities, (line) => line.bookValue),
    propertyValue: position.shareholderProperty,
    propertyBook: totalOf(held.properties, (line) => line.bookValue),
    cash: position.shareholderCash + year.profit + year.capitalisationReserve - (fund.capitalisationReserve ?? 0),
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
    ...policies,
    valuationYear: fund.valuationYear === undefined ? undefined : fund.valuationYear + 1,
    lastCreditedRate: year.creditedRate,
    expenseInflation: (fund.expenseInflation ?? 0) + (stress.expenses?.inflation ?? 0),
    assets: { ...own.holdings, ladder },
    shareholderAssets: (yield* rollHoldings(held, shareholders, bondsOf(1), stress)).holdings,
    allocation: rollAllocation(fund, stress),
    profitSharingReserve: fund.profitReserveYears ? vintagesOf(profitReserve, state.additions) : profitReserve,
    capitalisationReserve: year.capitalisationReserve,
  };
  return { fund: rolled, origins };
}
