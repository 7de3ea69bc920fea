export { type Curve, type StressedCurve, stressCurve } from './curve.js';
export { discountFactor, forwardRate, parRate, zeroRate } from './rates.js';
export { type SmithWilsonCurve, type SmithWilsonInput, smithWilson } from './smith-wilson.js';
export { type VasicekCurve, type VasicekCurveInput, vasicekCurve } from './vasicek-curve.js';
export {
  type DiscountCurveInput,
  discountCurve,
  type Extrapolation,
  type ZeroCurve,
  type ZeroCurveInput,
  zeroCurve,
} from './zero-curve.js';
