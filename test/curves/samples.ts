import { eu2027Curve } from 'solvency-kit';

export const quotes = {
  quotes: 'swap',
  maturities: [1, 5, 10, 15, 20, 25, 30, 40, 50],
  rates: [0.018, 0.022, 0.026, 0.028, 0.029, 0.0285, 0.028, 0.027, 0.0255],
  ufr: 0.033,
};
export const llfrWeights = { maturities: [20, 25, 30, 40, 50], values: [0.33, 0.12, 0.48, 0.04, 0.03] };
export const reviewCurve = eu2027Curve({ ...quotes, firstSmoothingPoint: 20, llfrWeights });
