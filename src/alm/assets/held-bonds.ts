// The bond lines held today, merged into schedules of cash flows: one for each kind of coupon, and within that one for
// each class of issuer that has a default intensity. None is ever bought again.
import type { Stress } from '../../core/stress.js';
import { inSlices, type Steps } from '../../core/turns.js';
import type { Columns } from '../../formula/table.js';
import { CREDIT_CLASSES, type CreditClass } from '../../models/credit-model.js';
import type { CreditView } from '../../models/dynamics/credit-curve.js';
import type { Asset, AssetKind, Planned, Portfolio, StressSetting } from './asset.js';
import {
  adjustedFlows,
  type BondSchedule,
  creditClassOf,
  creditGroup,
  LINES_AT_ONCE,
  mergeLines,
  type PricedLine,
  repriceFlows,
  scaleFlows,
} from './bond-lines.js';
import { forwardRate } from './bond-terms.js';
import { lineCurrencyChange } from './currency.js';
import {
  collectBondFlows,
  fixCoupons,
  heldBondPrice,
  heldBondValue,
  scaleHeldBonds,
} from './held-bonds.formula.generated.js';
import type { BondMarket, BondYear, HeldBonds } from './held-bonds.formula.js';
import type { BondLine } from './lines.js';

interface BondGroup {
  /** Absent for the lines that follow no default intensity. */
  readonly issuers?: CreditClass;
  readonly couponType: NonNullable<BondLine['couponType']>;
}

interface BondPlan extends BondGroup, BondSchedule {
  /** Today's, for each year from 0. */
  readonly forwardRates: Float64Array;
}

interface LineEffect {
  /** What multiplies each year's flows, for sovereign issuers and for the others. */
  readonly factors: BondSchedule['flows'];
  /** What a change in the volatility adjustment adds to each forward rate, but not to a floating coupon. */
  readonly rateMoves?: Float64Array;
}

function groupOf({ models }: Portfolio, { line }: PricedLine): BondGroup {
  const own = creditClassOf(line);
  return { issuers: models.credit?.[own] ? own : undefined, couponType: line.couponType ?? 'fixed' };
}

function isIn({ issuers, couponType }: BondGroup, other: BondGroup): boolean {
  return issuers === other.issuers && couponType === other.couponType;
}

export function spreadChanges({ spreads }: Stress): number[] {
  return [spreads?.sovereign ?? 0, spreads?.corporate ?? 0];
}

/** Multiplies `factors` by what moving each line's price does to its group's flows. */
function* addPriceChanges(
  factors: LineEffect['factors'],
  portfolio: Portfolio,
  plan: BondPlan,
  { stress, year }: StressSetting,
): Steps<void> {
  const { lines, logPrices, firstLine } = portfolio;
  const [before, after] = [0, 1].map(() => factors.map(({ length }) => new Float64Array(length)));
  const addLines = (first: number, end: number): void => {
    for (let index = first; index < end; index++) {
      if (!isIn(plan, groupOf(portfolio, lines[index]))) continue;
      const [flows, group] = [adjustedFlows(lines[index]), creditGroup(lines[index].line)];
      const repriced = repriceFlows(flows, stress.bondLines?.[firstLine + index] ?? 0, logPrices, year);
      const moved = scaleFlows(repriced, lineCurrencyChange(lines[index].line, stress), logPrices, year);
      for (let date = 0; date < flows.length; date++) {
        before[group][date] += flows[date];
        after[group][date] += moved[date];
      }
    }
  };
  yield* inSlices(lines.length, addLines, LINES_AT_ONCE);
  for (const [group, flows] of before.entries()) {
    for (const [date, amount] of flows.entries()) if (amount !== 0) factors[group][date] *= after[group][date] / amount;
  }
}

function* effectOf(portfolio: Portfolio, plan: BondPlan, setting: StressSetting): Steps<LineEffect | undefined> {
  const { stress, year, adjustment } = setting;
  const { releases } = plan;
  if (!(stress.spreads || stress.bondLines || stress.currencies || adjustment)) return undefined;
  // The adjustment moves the discount curve but not what the assets are worth, so their spreads make up for it.
  const [sovereign, others] = spreadChanges(stress).map((change) =>
    releases.map((_, date) => Math.exp(-change * Math.max(0, date - year) - (adjustment?.moves[date] ?? 0))),
  );
  if (stress.bondLines || stress.currencies) yield* addPriceChanges([sovereign, others], portfolio, plan, setting);
  const factors = [sovereign, others] as const;
  if (!(adjustment && plan.couponType === 'floating')) return { factors };
  const after = adjustment.before.map((value, date) => value + adjustment.moves[date]);
  return {
    factors,
    rateMoves: releases.map((_, date) => forwardRate(after, date) - forwardRate(adjustment.before, date)),
  };
}

/** A change in a redemption is amortised evenly from the date of its stress, as it would be for a line bought then. */
function yearsUnder(plan: BondPlan, today?: LineEffect, later?: LineEffect, since = 0): Columns<Partial<BondYear>> {
  const [flow, floating] = [0, 1].map(() => new Float64Array(plan.releases.length));
  const release = plan.releases.slice();
  let [fromToday, fromSince] = [0, 0];
  for (let year = flow.length - 1; year > 0; year--) {
    for (let group = 0; group < 2; group++) {
      const first = today ? today.factors[group][year] : 1;
      const both = later && year > since ? first * later.factors[group][year] : first;
      const redemption = plan.redemptions[group][year];
      flow[year] += plan.flows[group][year] * both;
      floating[year] += plan.floating[group][year] * both;
      release[year] += redemption * (both - 1);
      fromToday += (redemption * (first - 1)) / year;
      if (year > since) fromSince += (redemption * (both - first)) / (year - since);
    }
    flow[year] -= floating[year] * (plan.forwardRates[year] + (today?.rateMoves?.[year] ?? 0));
    release[year] -= fromToday + (year > since ? fromSince : 0);
  }
  const own = { flow, release, ...(plan.couponType === 'floating' && { floating }) };
  if (!(plan.issuers || plan.couponType === 'inflationLinked')) return own;
  const book = release.slice();
  for (let year = book.length - 2; year > 0; year--) book[year] += book[year + 1];
  return { ...own, book };
}

export const heldBonds: AssetKind<BondPlan, LineEffect> = {
  *plan(portfolio) {
    const planned: Planned<BondPlan>[] = [];
    for (const couponType of ['fixed', 'floating', 'inflationLinked'] as const) {
      for (const issuers of [undefined, ...CREDIT_CLASSES]) {
        const lines = portfolio.lines.filter((line) => isIn({ issuers, couponType }, groupOf(portfolio, line)));
        if (lines.length === 0) continue;
        const schedule = yield* mergeLines(lines);
        const forwardRates = schedule.releases.map((_, year) => forwardRate(portfolio.logPrices, year));
        const book = schedule.releases.subarray(1).reduce((sum, amount) => sum + amount, 0);
        planned.push({ placement: 'bonds', book, plan: { ...schedule, issuers, couponType, forwardRates } });
      }
    }
    return planned;
  },
  effectOf,
  create: (plan): Asset<HeldBonds, BondYear, unknown, LineEffect, BondMarket> => ({
    opening: { held: 1, surprise: 1, fixing: 0 },
    view: ({ curve, credit, indexation }) => ({
      curve,
      surprises: [
        ...(plan.issuers ? [credit[plan.issuers]] : []),
        ...(plan.couponType === 'inflationLinked' ? [indexation as CreditView] : []),
      ],
      isFloating: plan.couponType === 'floating',
    }),
    schedule: {
      ahead: plan.releases.length - 1,
      termsUnder: (today, later, year) => yearsUnder(plan, today, later, year) as Columns<BondYear>,
    },
    applyChange: fixCoupons,
    collect: collectBondFlows,
    price: heldBondPrice,
    value: heldBondValue,
    scale: scaleHeldBonds,
    shown: ({ held }) => ({ linesHeld: held }),
  }),
};
