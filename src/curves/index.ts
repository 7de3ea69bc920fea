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
  type SensitivityRatioTerms,
} from './eu2027-adjustment.js';
export {
  type Eu2027AlphaInput,
  type Eu2027Curve,
  type Eu2027CurveInput,
  eu2027Alpha,
  eu2027Curve,
} from './eu2027-curve.js';
export type { PublishedCurve } from './published-curve.js';
export type { CurveQuotes } from './quotes.js';
export { discountFactor, forwardRate, parRate, zeroRate } from './rates.js';
export { type SmithWilsonCurve, type SmithWilsonInput, smithWilson } from './smith-wilson.js';
export { type VasicekCurve, type VasicekCurveInput, vasicekCurve } from './vasicek-curve.js';
export {
  type DiscountCurveInput,
  discountCurve,
  type ZeroCurve,
  type ZeroCurveInput,
  zeroCurve,
} from './zero-curve.js';
