/**
 * Yield curves, their extrapolation and their stresses.
 * @module
 */
export {
  type AdjustedCurve,
  basicCurve,
  type Curve,
  type StressedCurve,
  stressCurve,
  withVolatilityAdjustment,
} from './curve.js';
export {
  type Eu2027VolatilityAdjustment,
  type Eu2027VolatilityAdjustmentInput,
  eu2027VolatilityAdjustment,
  type RiskCorrectedSpreads,
} from './eu2027-adjustment.js';
export { type Eu2027Curve, eu2027Alpha, eu2027Curve } from './eu2027-curve.js';
export type { PublishedCurve } from './published-curve.js';
export { discountFactor, forwardRate, parRate, zeroRate } from './rates.js';
export { type SmithWilsonCurve, smithWilson } from './smith-wilson.js';
export { type VasicekCurve, vasicekCurve } from './vasicek-curve.js';
export { discountCurve, type ZeroCurve, zeroCurve } from './zero-curve.js';
