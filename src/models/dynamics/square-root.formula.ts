// Andersen's quadratic-exponential step of dx = k (theta - x) dt + sigma sqrt(x) dW, which a Heston variance and a
// default intensity share. It keeps x from going below 0, and gives it its exact mean and variance.
//
// Both multiply something by the exponential of a multiple of x's surprise, u = (x - its mean) / sigma. That is divided
// here by its exact mean under the scheme, so no bias reaches a forward price. Nothing divides by a sigma of 0.
import { exp, log, rarely } from '../../formula/intrinsics.js';

export interface SquareRootState {
  /** x alone. */
  readonly factors: number[];
  /** The last sub-step's multiplier, whose mean is 1, is exp(exponent) times the square root of `weight`. */
  exponent: number;
  weight: number;
}

/** Over one sub-step. The mean is linear in x, and so is the variance of u. */
export interface SquareRootTerms {
  readonly decay: number;
  readonly drift: number;
  readonly varianceOnLevel: number;
  readonly varianceAtZero: number;
  readonly volatility: number;
}

/** Above this variance over squared mean, x has a mass at 0 and an exponential tail. */
const SWITCH = 1.5;
const TINY = 1e-15;

/** The normal tail times exp(z^2 / 2), within 2e-7 of its size from z = -0.85 up. Fitted by least squares. */
function scaledTail(z: number): number {
  const t = 4 / (4 + z);
  const high = 0.205835134535 + t * (-0.173656395978 + t * (0.0627519886346 - t * 0.00841597844023));
  const middle = 0.0499249181018 + t * (0.0980587047502 + t * (-0.110293629562 + t * high));
  return t * (0.0997355535332 + t * (0.099739304635 + t * (0.0933653651308 + t * (0.0829549756817 + t * middle))));
}

/** `tilt` is the multiple of u in the exponential. */
export function stepSquareRoot(state: SquareRootState, shock: number, terms: SquareRootTerms, tilt: number): void {
  const { volatility } = terms;
  const mean = state.factors[0] * terms.decay + terms.drift;
  const variance = state.factors[0] * terms.varianceOnLevel + terms.varianceAtZero;
  const inverse = volatility / Math.max(mean, TINY);
  const ratio = variance * inverse * inverse;
  const root = Math.sqrt(1 - Math.min(ratio, SWITCH) / 2);
  const shared = variance / (1 + root);
  const onSquare = shared * inverse * 0.5;
  const onShockSquared = 2 * shared * root;
  const noise = shock * (Math.sqrt(onShockSquared) + onSquare * shock);
  const weight = 1 - 2 * tilt * onSquare;
  state.factors[0] = Math.max(mean + volatility * (noise - onSquare), 0);
  state.exponent = tilt * noise - (((tilt * tilt) / 2) * onShockSquared) / weight;
  state.weight = weight;
  if (rarely(ratio > SWITCH)) {
    // The chance of being above 0 is less than 0.8, so every shock below -0.85 gives 0.
    const above = 2 / (ratio + 1);
    const z = Math.max(shock, -0.85);
    const tailMean = mean / above;
    const level = tailMean * Math.max((z * z) / 2 + log(above / scaledTail(z)), 0);
    const reach = (tilt / volatility) * tailMean;
    const correction = (1 - reach) / (1 - (1 - above) * reach);
    state.factors[0] = level;
    state.exponent = (tilt / volatility) * level;
    state.weight = reach < 1 ? correction * correction : NaN;
  }
}

export function multiplierOf(exponent: number, weight: number): number {
  return exp(exponent) * Math.sqrt(weight);
}
