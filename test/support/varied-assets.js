// A market and lines for tests of results that must count every kind of asset.
import * as kit from 'solvency-kit';
import { bookMarket } from '../../examples/support/book.js';

const swaps = { maturities: [10], rates: [0.02] };

export function marketWithInflation(curve) {
  const { kind: _, ...parts } = bookMarket(curve);
  return kit.marketModel({
    ...parts,
    inflation: kit.gaussianInflation({ swaps, meanReversion: 0.3, volatility: 0.008 }),
  });
}

export const worth = (marketValue) => ({ marketValue, bookValue: marketValue });

export function bondWorth(value, changes) {
  return {
    ...worth(value),
    nominal: value,
    couponRate: 0.03,
    maturity: 5,
    issuer: 'corporate',
    creditStep: 2,
    ...changes,
  };
}

/** Pays 1 in four years. Slopes nudge its state, so it rounds the years. */
export const ownBond = {
  ...worth(30),
  assetClass: 'bonds',
  issuer: 'corporate',
  creditStep: 2,
  duration: 4,
  maturities: 4,
  state: { left: 4 },
  rules: () => ({
    value: ({ left }, { prices }) => (left > 0.5 ? prices[Math.round(left)] : 0),
    step(state, payments) {
      state.left -= 1;
      if (Math.abs(state.left) < 0.5) [payments.cash, payments.repayment] = [1, 1];
    },
  }),
};
