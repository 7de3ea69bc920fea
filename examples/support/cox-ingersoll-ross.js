// A rate model that the library does not have: dr = meanReversion (longTermRate - r) dt + volatility sqrt(r) dW.
// The library shifts it to fit a curve, which makes it CIR++.

/** A `RateProcess`. Its step needs `volatility^2` to be at most 4 times `meanReversion * longTermRate`. */
export function coxIngersollRoss({ initialRate, longTermRate, meanReversion: k, volatility }) {
  return {
    state: { rate: initialRate },

    // A squared normal plus a constant, which has the rate's exact mean and variance and is never negative.
    step(state, [shock], { start, end }, outcome, scale) {
      const [before, years] = [state.rate, end - start];
      const decay = Math.exp(-k * years);
      const noise = ((scale * volatility) ** 2 * (1 - decay)) / (4 * k);
      const floor = (longTermRate * (1 - decay) - noise) / 2;
      const rate = (Math.sqrt(decay * before + floor) + Math.sqrt(noise) * shock) ** 2 + floor;
      const weight = Math.tanh((k * years) / 2) / k;
      state.rate = rate;
      // The integral's mean given both ends, less half of its variance, which a discount factor feels.
      const variance = ((scale * volatility) ** 2 * (before + rate) * years ** 3) / 24;
      outcome.accrual = weight * (before + rate) + longTermRate * (years - 2 * weight) - variance / 2;
      outcome.shortRate = rate;
    },

    bondPrice({ rate }, _date, maturity, scale) {
      const variance = (scale * volatility) ** 2;
      const speed = Math.sqrt(k * k + 2 * variance);
      const grown = -Math.expm1(-speed * maturity) / speed;
      const bend = (-variance * grown) / (k + speed);
      const damped = bend === 0 ? grown : (grown * Math.log1p(bend)) / bend;
      return Math.exp((-2 * k * longTermRate * (maturity - damped)) / (k + speed) - (rate * grown) / (1 + bend));
    },
  };
}
