// What a checked curve remembers besides its prices. Like those, it is kept beside the curve's plain data.
import type { SmoothingParameters } from '../core/curve-stress.js';

export interface SmithWilsonExtrapolation {
  readonly method: 'smithWilson';
  readonly ufr: number;
  readonly lastLiquidPoint: number;
  readonly convergencePoint: number;
  readonly alpha: number;
  readonly alphaSearched: boolean;
}

export interface Eu2027Extrapolation {
  readonly method: 'eu2027';
  readonly smoothing: SmoothingParameters;
  /** The market's continuous zero rates at the weighted maturities, which the curve itself does not pass through. */
  readonly liquidRates: readonly number[];
}

export type CurveExtrapolation = { readonly method: 'none' } | SmithWilsonExtrapolation | Eu2027Extrapolation;

/** `Curve` is a parameter because the union of all curves is built on this file. */
export interface CurveTraits<Curve = object> {
  /** Of the basic curve. */
  readonly extrapolation: CurveExtrapolation;
  /** Past it the curve refuses to answer. */
  readonly lastMaturity: number;
  /** Only on a curve with a volatility adjustment. */
  readonly adjustment?: { readonly basic: Curve; readonly spread: number };
}

const BARE: CurveTraits = { extrapolation: { method: 'none' }, lastMaturity: Infinity };
const carried = /* @__PURE__ */ new WeakMap<object, CurveTraits>();

export function carryTraits<T extends object>(curve: T, traits: Partial<CurveTraits>): T {
  carried.set(curve, { ...BARE, ...traits });
  return curve;
}

/** For a curve that has been checked. */
export function traitsOf<Curve extends object>(curve: Curve): CurveTraits<Curve> {
  return (carried.get(curve) ?? BARE) as CurveTraits<Curve>;
}
