export { coxIngersollRoss } from '../../examples/support/cox-ingersoll-ross.js';

/** Ho and Lee's model from the textbook, which a shift makes the library's Vasicek++ with no mean reversion. */
export function hoLee({ volatility }) {
  return {
    state: { rate: 0 },
    step(state, shocks, { start, end }, outcome, scale) {
      const [years, sigma] = [end - start, scale * volatility];
      const move = sigma * Math.sqrt(years) * shocks[0];
      outcome.accrual = years * (state.rate + move / 2 - sigma * Math.sqrt(years / 12) * shocks[1]);
      state.rate += move;
      outcome.shortRate = state.rate;
    },
    bondPrice: ({ rate }, _date, maturity, scale) =>
      Math.exp(-rate * maturity + ((scale * volatility) ** 2 * maturity ** 3) / 6),
  };
}

export function lognormal({ volatility }) {
  return {
    state: {},
    step(_state, [shock], { start, end }, outcome, scale) {
      const deviation = scale * volatility * Math.sqrt(end - start);
      outcome.growth = Math.exp(outcome.accrual + deviation * shock - deviation ** 2 / 2);
    },
  };
}
