import { inSlices } from '../../core/turns.js';
import type { Asset, AssetKind } from './asset.js';
import { LINES_AT_ONCE } from './bond-lines.js';
import { addAmount, amountHeld, realiseGain, repayDeposit, scaleAmount } from './cash.formula.generated.js';
import type { Amount } from './cash.formula.js';
import { type CurrencyShares, currencyShares, lineCurrencyChange, ownCurrency } from './currency.js';
import { totalOf } from './holdings.js';
import { cashOf } from './look-through.js';

export const cash: AssetKind<Amount> = {
  *plan({ holdings, lines }) {
    let value = cashOf(holdings);
    // A bond's flow dated within the year is split with today, and that part is cash.
    const addFlows = (first: number, end: number): void => {
      for (let index = first; index < end; index++) value += lines[index].promised[0];
    };
    yield* inSlices(lines.length, addFlows, LINES_AT_ONCE);
    return [{ placement: 'cash', book: value, plan: { value } }];
  },
  create: (opening): Asset<Amount> => ({
    opening,
    collect: repayDeposit,
    value: amountHeld,
    scale: scaleAmount,
    buy: addAmount,
  }),
};

/** What exchange rates add to today's deposits. They are repaid in the first year, and all later cash is the fund's own currency. */
export const foreignCash: AssetKind<CurrencyShares, number> = {
  *plan({ holdings, fund }) {
    const amounts = currencyShares(holdings.deposits, ownCurrency(fund), 1);
    yield;
    return Object.keys(amounts).length > 0 ? [{ placement: 'cash', book: 0, plan: amounts }] : [];
  },
  *effectOf({ holdings }, _, { stress, earlier = {}, year }) {
    yield;
    if (year > 0 || !stress.currencies) return undefined;
    return totalOf(
      holdings.deposits,
      (line) => line.marketValue * (1 + lineCurrencyChange(line, earlier)) * lineCurrencyChange(line, stress),
    );
  },
  create: (): Asset<Amount, unknown, number, number> => ({
    opening: { value: 0 },
    changeUnder: ({ effect = 0 }) => effect,
    applyChange: addAmount,
    collect: realiseGain,
    value: amountHeld,
    scale: scaleAmount,
  }),
};
