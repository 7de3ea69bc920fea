// A pool of fixed-rate mortgages whose borrowers prepay as rates fall. Threads load this module, so it imports nothing.

/**
 * The loans repay the same principal each year. A borrower who prepays owes the market value of the instalments that are
 * left, so prepayment changes when the cash comes and not what it is worth. That makes `value` exact.
 * @param {{ rate: number, prepayment: number, sensitivity: number }} parameters
 * @returns {import('solvency-kit').AssetRules<{ balance: number, years: number }>}
 */
export function mortgagePool({ rate, prepayment, sensitivity }) {
  function value({ balance, years }, { prices }) {
    let total = 0;
    for (let year = 1; year <= years; year++)
      total += (balance / years) * (1 + rate * (years - year + 1)) * prices[year];
    return total;
  }
  function step(state, payments, market) {
    if (state.years === 0) return;
    const due = state.balance / state.years;
    const interest = rate * state.balance;
    state.balance -= due;
    state.years -= 1;
    const saving = Math.max(0, rate - (1 / market.prices[1] - 1));
    const prepaid = Math.min(1, prepayment + sensitivity * saving);
    payments.cash = interest + due + prepaid * value(state, market);
    payments.repayment = due + prepaid * state.balance;
    state.balance *= 1 - prepaid;
  }
  return { value, step };
}
