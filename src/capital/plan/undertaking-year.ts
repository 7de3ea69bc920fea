// What a year does to the undertaking around the funds: its rules, debt, volumes and dividend.
import { totalOf } from '../../alm/door.js';
import { addMonths } from '../../core/dates.js';
import { InputError } from '../../core/errors.js';
import { findRoot } from '../../math/roots.js';
import type { FundFigures, Undertaking } from '../../standard-formula/economic-position.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import { rulesInForce } from '../../standard-formula/rules/rules.js';

/** A loan to the undertaking, valued at its nominal. */
export interface PlannedDebt {
  /** The nominal, in money. */
  readonly amount: number;
  /** A decimal, paid at each year's end and before tax. */
  readonly interestRate: number;
  /** Where it counts in own funds. Senior debt has none. */
  readonly tier?: 'restrictedTier1' | 'tier2' | 'tier3';
  /** At that year's end. 0, the default, is for a loan that is among the undertaking's `otherLiabilities` and `tiers` today. */
  readonly issueYear?: number;
  /** At that year's end. After the plan by default. */
  readonly repaymentYear?: number;
}

const TIERS = ['restrictedTier1', 'tier2', 'tier3'] as const;

/** Rules that are not the law belong to no date, and so never change. */
export function rulesIn(today: RuleSet, date: string | undefined, year: number): RuleSet {
  return date && today.isLaw && year > 0 ? rulesInForce(addMonths(date, 12 * year)) : today;
}

export function checkDebt(
  debt: readonly PlannedDebt[],
  { otherLiabilities = 0, tiers }: Undertaking,
  years: number,
): void {
  for (const [at, { issueYear = 0, repaymentYear = Infinity }] of debt.entries()) {
    if (issueYear > years)
      throw new InputError('inconsistent', `debt[${at}].issueYear`, `is ${issueYear}, but the plan has ${years} years`);
    if (repaymentYear <= issueYear)
      throw new InputError(
        'inconsistent',
        `debt[${at}].repaymentYear`,
        `is ${repaymentYear}, expected a year after its issue`,
      );
  }
  for (const tier of [undefined, ...TIERS]) {
    const owed = totalOf(debt, (loan) => (!loan.issueYear && (!tier || loan.tier === tier) ? loan.amount : 0));
    const [field, held] = tier ? [`tiers.${tier}`, tiers?.[tier] ?? 0] : ['otherLiabilities', otherLiabilities];
    if (owed > held * (1 + 1e-12))
      throw new InputError(
        'inconsistent',
        `undertaking.${field}`,
        `is ${held}, but must include the ${owed} of debt that has no issueYear`,
      );
  }
}

/** The year's interest, and its issues less its repayments, in one tier or in all. */
export function debtFlows(debt: readonly PlannedDebt[], year: number, tier?: PlannedDebt['tier']) {
  const loans = debt.filter((loan) => !tier || loan.tier === tier);
  return {
    interest: totalOf(loans, ({ amount, interestRate, issueYear = 0, repaymentYear = Infinity }) =>
      issueYear < year && year <= repaymentYear ? amount * interestRate : 0,
    ),
    borrowed: totalOf(
      loans,
      (loan) => loan.amount * (Number(loan.issueYear === year) - Number(loan.repaymentYear === year)),
    ),
  };
}

/** Operational risk rests on the premiums of the last two years: those that were due as each began, and its single ones. */
function laterCharges(
  { charges }: Undertaking,
  { premiums, business }: FundFigures,
  sold?: { premiums: number; units: number },
) {
  const given = charges?.operational;
  if (typeof given === 'number' || !(given || sold)) return charges;
  const earned = (single = 0, units = 0) => {
    const life = Math.max(0, premiums - (business?.nonLifePremiums ?? 0)) + single;
    const unitLinked = Math.min(life, (business?.unitLinkedPremiums ?? 0) + units);
    return { life, ...(business && { unitLinked }), nonLife: given?.premiums.nonLife ?? business?.nonLifePremiums };
  };
  const previousPremiums = given?.premiums ?? earned();
  return { ...charges, operational: { ...given, premiums: earned(sold?.premiums, sold?.units), previousPremiums } };
}

/** The undertaking at the end of `year`, from that at its start and the funds' figures then. */
export function rollUndertaking(
  undertaking: Undertaking,
  opening: FundFigures,
  { year, debt, sold }: { year: number; debt: readonly PlannedDebt[]; sold?: { premiums: number; units: number } },
): Undertaking {
  const { otherLiabilities, tiers, transitional, deferredTax } = undertaking;
  const moved = (amount = 0, tier?: PlannedDebt['tier']): number =>
    Math.max(0, amount + debtFlows(debt, year, tier).borrowed);
  return {
    ...undertaking,
    charges: laterCharges(undertaking, opening, sold),
    otherLiabilities: moved(otherLiabilities),
    deferredTax: deferredTax && { ...deferredTax, netLiability: undefined },
    tiers: { ...tiers, ...Object.fromEntries(TIERS.map((tier) => [tier, moved(tiers?.[tier], tier)])) },
    ...(transitional && 'year' in transitional && { transitional: { ...transitional, year: transitional.year + 1 } }),
  };
}

/** As much of the planned dividend as leaves the ratio at its minimum. */
export function affordableDividend(
  ratioWith: (dividend: number) => number,
  planned: number,
  minimumRatio: number,
): number {
  const excess = (dividend: number): number => ratioWith(dividend) - minimumRatio;
  if (excess(planned) >= 0) return planned;
  return excess(0) <= 0 ? 0 : (findRoot(excess, { guess: 0, step: planned, minimum: 0, maximum: planned }) ?? 0);
}
