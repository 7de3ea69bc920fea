// An equity-indexed annuity with an annual ratchet. Threads load this module, so it imports nothing.

/**
 * Each year the account gains `participation` of the index's rise, up to `cap`, and never falls. Death and maturity
 * pay the account, and a lapse pays it less `surrenderCharge`.
 * @param {{ participation: number, cap: number, surrenderCharge: number }} parameters
 * @returns {import('solvency-kit').Contract<{ account: number }>}
 */
export function indexedAnnuity({ participation, cap, surrenderCharge }) {
  return (state, payments, { growth }) => {
    state.account *= 1 + Math.min(cap, Math.max(0, participation * (growth.equity - 1)));
    payments.death = state.account;
    payments.maturity = state.account;
    payments.surrender = state.account * (1 - surrenderCharge);
    payments.reserve = state.account;
  };
}
