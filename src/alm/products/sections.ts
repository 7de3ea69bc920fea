// A fund's policies, product by product, and what they add up to.
import { InputError } from '../../core/errors.js';
import { atOnce, type Steps } from '../../core/turns.js';
import { sumOf } from '../../formula/arithmetic.formula.js';
import { totalOf } from '../assets/holdings.js';
import { unitFundsOf } from '../assets/unit-fund.js';
import { openingVintages } from '../fund/fund-terms.js';
import { type AnyFund, type Fund, singleFunds } from '../fund/specification.js';
import type { PolicyTotals, Section } from './product.js';
import { PRODUCTS } from './products.js';

export interface FundSection extends Section {
  /** Its name in `PRODUCTS`. */
  readonly product: string;
}

// A fund is frozen, so its sections can be kept for as long as it is.
const known = /* @__PURE__ */ new WeakMap<Fund, readonly FundSection[]>();

/** Stresses, tables and the risk margin know a list by its name, whether or not the fund has the built-in one. */
function checkOwnNames(fund: Fund, field: string): void {
  for (const [index, { name }] of (fund.customProducts ?? []).entries())
    if (name in PRODUCTS || name in fund)
      throw new InputError(
        'inconsistent',
        `${field}.customProducts[${index}].name`,
        `is '${name}', which names a field of a fund`,
      );
}

export function* findSections(fund: Fund, field: string): Steps<readonly FundSection[]> {
  checkOwnNames(fund, field);
  const sections: FundSection[] = [];
  for (const [name, product] of Object.entries(PRODUCTS)) {
    const given = fund[name as keyof Fund];
    if (given === undefined || (Array.isArray(given) && given.length === 0)) continue;
    for (const section of yield* product.sectionsOf(fund, field, sections))
      sections.push({ ...section, product: name });
  }
  known.set(fund, sections);
  return sections;
}

/** Checking a fund finds these, so this is immediate. */
export function sectionsOf(fund: Fund): readonly FundSection[] {
  return known.get(fund) ?? atOnce(findSections(fund, 'fund'));
}

export function totalIn(fund: Fund, name: Exclude<keyof PolicyTotals, 'units'>): number {
  return totalOf(sectionsOf(fund), ({ totals }) => totals[name]);
}

/** The value held in each unit fund. Empty for a fund that needs no units. */
export function unitsHeld(fund: Fund): number[] {
  const all = sectionsOf(fund).flatMap(({ totals: { units } }) => (units.length > 0 ? [units] : []));
  return all.length > 0 ? unitFundsOf(fund).map((_, index) => totalOf(all, (units) => units[index])) : [];
}

/** The statutory reserves and provisions that the fund's own assets back. */
export function owedToday(fund: Fund): number {
  return totalIn(fund, 'reserves') + sumOf(openingVintages(fund)) + (fund.latentLossProvision ?? 0);
}

/** The points in all of the funds' lists. */
export function pointCount(fund: AnyFund): number {
  const sizes = singleFunds(fund).flatMap((one) => [
    ...new Map(sectionsOf(one).map(({ list, size }) => [list, size])).values(),
  ]);
  return sumOf(sizes);
}

/**
 * Whether there are premiums, loadings, expenses or legal limits on sharing. A valuation of such a fund always follows
 * its guaranteed benefits, so that the errors propagated from its means are the same from one release to the next.
 */
export function hasPolicyAccounts(fund: AnyFund): boolean {
  if (fund.kind !== 'savingsFund') return true;
  const hasTerms = fund.profitReserveYears || fund.legalMinimum || totalIn(fund, 'premiums');
  return Boolean(hasTerms || fund.modelPoints.some((point) => point.expensePerPolicy || point.reserveLoading));
}
