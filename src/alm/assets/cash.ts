import { inSlices } from '../../core/turns.js';
import type { Asset, AssetKind } from './asset.js';
import { LINES_AT_ONCE } from './bond-lines.js';
import { addAmount, amountHeld, repayDeposit, scaleAmount } from './cash.formula.generated.js';
import type { Amount } from './cash.formula.js';

export const cash: AssetKind<Amount> = {
  assetClass: 'cash',
  *plan({ holdings, lines }) {
    let value = holdings.cash ?? 0;
    // A bond's flow dated within the year is split with today, and that part is cash.
    const addFlows = (first: number, end: number): void => {
      for (let index = first; index < end; index++) value += lines[index].promised[0];
    };
    yield* inSlices(lines.length, addFlows, LINES_AT_ONCE);
    return { book: value, plan: { value } };
  },
  create: (opening): Asset<Amount> => ({
    opening,
    collect: repayDeposit,
    value: amountHeld,
    scale: scaleAmount,
    buy: addAmount,
  }),
};
