// A fund's specification a year on, from the engine's state after that year.
import { InputError } from '../../core/errors.js';
import type { Stress } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import { purchasesOf } from '../assets/bought-bonds.js';
import { totalOf } from '../assets/holdings.js';
import type { Position } from '../engine/position.js';
import type { Transition } from '../engine/prepared-stress.js';
import type { ValuationBasis } from '../engine/valuation-basis.js';
import { weightIn } from '../fund/fund-terms.js';
import type { Allocation, Fund } from '../fund/specification.js';
import type { NamedColumns, RolledYear } from '../products/product.js';
import { PRODUCTS } from '../products/products.js';
import { sectionsOf } from '../products/sections.js';
import { type RolledAsset, rollPortfolio } from './roll-portfolio.js';
import type { YearAccounts } from './year-accounts.js';

export interface RolledState {
  readonly year: YearAccounts;
  readonly position: Position;
  /** For each section. */
  readonly cohorts: readonly NamedColumns[];
  /** For each of the plan's assets. */
  readonly assets: readonly RolledAsset[];
  readonly unitPrices: readonly number[];
  readonly debitBalance: number;
  readonly coupons: readonly number[];
  /** What each of the last years added to the profit-sharing reserve, newest first. */
  readonly additions: readonly number[];
  /** What the year's inflation has multiplied expenses by, where they follow it. */
  readonly priceIndex: number;
}

export interface RolledFund {
  readonly fund: Fund;
  /** For each list, the index that each of its points had a year before. */
  readonly origins: Readonly<Record<string, readonly number[]>>;
}

/** A lasting stress must become part of the specification, which cannot hold these. */
function requireLasting({ lapses, mortality, expenses, modelPoints, points }: Stress, field: string): void {
  if (lapses?.discontinuance === 'paidUp')
    throw new InputError(
      'inconsistent',
      `${field}.lapses.discontinuance`,
      "is 'paidUp', which cannot be carried into later years. Lower the premiums",
    );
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
  if (expenses?.inflation && (modelPoints || points)) {
    throw new InputError(
      'inconsistent',
      `${field}.expenses.inflation`,
      `is one rate for the whole fund, so leave out ${modelPoints ? 'modelPoints' : 'points'}`,
    );
  }
}

function rollAllocation({ allocation, horizon }: Fund, { allocation: tilt }: Stress): Allocation {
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

function* rollPolicies(
  fund: Fund,
  year: RolledYear,
  cohorts: RolledState['cohorts'],
): Steps<{ policies: Partial<Fund> } & Pick<RolledFund, 'origins'>> {
  const lists = new Map<string, unknown[]>();
  for (const [index, section] of sectionsOf(fund).entries()) {
    const into = lists.get(section.list) ?? new Array(section.size).fill(undefined);
    lists.set(section.list, into);
    if (section.roll) yield* section.roll(year, cohorts[index], into);
  }
  const pointsOf = (list: string): unknown[] => lists.get(list)?.filter(Boolean) ?? [];
  const policies = Object.entries(PRODUCTS).flatMap(([name, { rolled }]) =>
    name in fund ? [[name, rolled ? rolled(fund, pointsOf) : pointsOf(name)]] : [],
  );
  const origins = [...lists].map(([list, points]) => [list, [...points.keys()].filter((index) => points[index])]);
  return { policies: Object.fromEntries(policies), origins: Object.fromEntries(origins) };
}

/** For the basis of one fund. */
export function* rollFund(
  basis: ValuationBasis,
  transition: Transition,
  state: RolledState,
  field: string,
): Steps<RolledFund> {
  const { stress } = transition;
  const [{ fund, portfolios }] = basis.funds;
  const { year, position } = state;
  requireLasting(stress, field);
  const { policies, origins } = yield* rollPolicies(fund, { ...state, stress }, state.cohorts);
  if (!Object.entries(origins).some(([list, { length }]) => length > 0 && list !== 'costs'))
    throw new InputError('unsolvable', field, 'is a year in which the last policies leave');

  const own = yield* rollPortfolio(basis, transition, 0, year, state.assets, 1 / year.deflator);
  const held = portfolios[1].holdings;
  const bookOf = (lines: readonly { bookValue: number }[], assetClass: string): number =>
    totalOf(
      [...lines, ...held.customAssets.filter((asset) => asset.assetClass === assetClass)],
      (line) => line.bookValue,
    );
  const shareholders = {
    equityValue: position.shareholderEquity,
    equityBook: bookOf(held.equities, 'equity'),
    propertyValue: position.shareholderProperty,
    propertyBook: bookOf(held.properties, 'property'),
    cash: position.shareholderCash + year.profit + year.capitalisationReserve - (fund.capitalisationReserve ?? 0),
    linesHeld: 1,
  };
  const ladder = {
    nominal: Math.max(0, year.bondNominal),
    bookValue: year.bondBook - own.lineBook,
    couponRates: state.coupons,
  };
  const profitReserve = Math.max(0, year.profitSharingReserve);
  const rolled: Fund = {
    ...fund,
    horizon: fund.horizon - 1,
    ...policies,
    valuationYear: fund.valuationYear === undefined ? undefined : fund.valuationYear + 1,
    lastCreditedRate: year.creditedRate,
    expenseInflation: (fund.expenseInflation ?? 0) + (stress.expenses?.inflation ?? 0),
    assets: { ...own.holdings, ladder },
    shareholderAssets: (yield* rollPortfolio(basis, transition, 1, shareholders, state.assets, 1 / year.deflator))
      .holdings,
    reinvestment: fund.reinvestment && purchasesOf(portfolios[0]),
    allocation: rollAllocation(fund, stress),
    profitSharingReserve: fund.profitReserveYears ? vintagesOf(profitReserve, state.additions) : profitReserve,
    capitalisationReserve: year.capitalisationReserve,
    latentLossProvision: year.latentLossProvision,
    ...(fund.legalMinimum?.debitBalance !== undefined && {
      legalMinimum: { ...fund.legalMinimum, debitBalance: state.debitBalance },
    }),
  };
  return { fund: rolled, origins };
}
