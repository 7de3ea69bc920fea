/** Euro par swap rates of 31 December 2025, with the parameters of EIOPA's curve for that date. */
export const euroSwaps = {
  quotes: 'swap',
  maturities: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 20],
  rates: [
    0.02176, 0.022621, 0.023795, 0.0248, 0.02569, 0.02651, 0.02732, 0.028, 0.028631, 0.02927, 0.02979, 0.03027,
    0.030779, 0.03143, 0.03233,
  ],
  ufr: 0.033,
  creditRiskAdjustment: 0.001,
};
