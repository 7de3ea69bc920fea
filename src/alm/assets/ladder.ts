// Set-up for the bonds of ladder.formula.ts.
import type { Steps } from '../../core/turns.js';
import type { Fund } from '../fund/specification.js';
import type { Asset, AssetKind, Planned, Portfolio, StressSetting } from './asset.js';
import type { LadderHolding } from './holdings.js';
import {
  buyLadder,
  buyLadderAlike,
  buySingleBond,
  buySingleBondAlike,
  changeCoupons,
  changeSingleBond,
  ladderValue,
  nominalOf,
  rollLadder,
  rollSingleBond,
  scaleNominal,
  singleBondValue,
  standStill,
} from './ladder.formula.generated.js';
import type { Ladder, SingleBondState } from './ladder.formula.js';

/** The maturity of each place in the fund's own bond holding. */
function maturitiesOf({ singleBond, ladderYears }: Fund): number[] {
  return singleBond ? [singleBond.years] : Array.from({ length: ladderYears }, (_, i) => i + 1);
}

function annuityOf(logPrices: readonly number[], years: number): number {
  let sum = 0;
  for (let year = 1; year <= years; year++) sum += Math.exp(logPrices[year]);
  return sum;
}

export function ladderAtPar(fund: Fund, amount: number, logPrices: readonly number[]): LadderHolding {
  const couponRates = maturitiesOf(fund).map((years) => -Math.expm1(logPrices[years]) / annuityOf(logPrices, years));
  return { nominal: amount, bookValue: amount, couponRates };
}

/**
 * The coupons that give each place the same value on another curve. A change in the nominal would do that too, but it
 * would never be income, so the policyholders would have no share of it.
 */
export function couponsKeepingValue(
  fund: Fund,
  couponRates: readonly number[],
  from: readonly number[],
  to: readonly number[],
): number[] {
  return maturitiesOf(fund).map((years, place) => {
    const value = couponRates[place] * annuityOf(from, years) + Math.exp(from[years]);
    return (value - Math.exp(to[years])) / annuityOf(to, years);
  });
}

/** A change in the volatility adjustment leaves the holding's value alone. */
function* couponChanges(
  { fund }: Portfolio,
  { coupons }: Ladder,
  { adjustment }: StressSetting,
): Steps<number[] | undefined> {
  if (!adjustment) return undefined;
  yield;
  const after = adjustment.before.map((value, year) => value + adjustment.moves[year]);
  return couponsKeepingValue(fund, coupons, adjustment.before, after).map((rate, place) => rate - coupons[place]);
}

function* planOf<Rest>({ holdings }: Portfolio, rest: Rest | undefined): Steps<Planned<Ladder & Rest>[]> {
  if (!(holdings.ladder && rest)) return [];
  yield;
  const { nominal, bookValue, couponRates } = holdings.ladder;
  return [
    { placement: 'bonds', book: bookValue, plan: { nominal, coupons: [...couponRates], meanCoupon: 0, ...rest } },
  ];
}

function common<State extends Ladder>(opening: State) {
  const unchanged = opening.coupons.map(() => 0);
  return {
    opening,
    changeUnder: ({ effect = unchanged }: { effect?: number[] }): number[] => effect,
    scale: scaleNominal,
    shown: ({ nominal, coupons, meanCoupon }: State) => ({ bondNominal: nominal, coupons, meanCoupon }),
  };
}

/** A fund that reinvests in a mix of its own buys no more of these. */
export const ladder: AssetKind<Ladder & { readonly isBought: boolean }, number[]> = {
  plan: (portfolio) =>
    planOf(portfolio, portfolio.fund.singleBond ? undefined : { isBought: !portfolio.fund.reinvestment }),
  effectOf: couponChanges,
  create: (opening): Asset<Ladder, unknown, number[], number[]> => ({
    ...common(opening),
    applyChange: changeCoupons,
    ...(opening.isBought || opening.nominal !== 0
      ? { collect: rollLadder, value: ladderValue }
      : { collect: standStill, value: nominalOf }),
    ...(opening.isBought && { buy: buyLadder, buyAlike: buyLadderAlike }),
  }),
};

export const singleBond: AssetKind<SingleBondState, number[]> = {
  plan(portfolio) {
    const { singleBond: bond, ladderYears } = portfolio.fund;
    const years = (length: number): boolean[] => new Array(length).fill(true);
    return planOf(
      portfolio,
      bond && {
        maturity: years(bond.years),
        ladder: years(ladderYears),
        matchLadderShock: bond.matchLadderShock ?? false,
      },
    );
  },
  effectOf: couponChanges,
  create: (opening): Asset<SingleBondState, unknown, number[], number[]> => ({
    ...common(opening),
    applyChange: changeSingleBond,
    collect: rollSingleBond,
    value: singleBondValue,
    buy: buySingleBond,
    buyAlike: buySingleBondAlike,
  }),
};
