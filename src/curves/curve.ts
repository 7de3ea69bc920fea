// What counts as a curve, and the kind that is built on another.
import { byKind, fields, kind, nested, parse } from '../core/checks.js';
import { type CurveStress, checkCurveStress } from '../core/curve-stress.js';
import { seal } from '../core/specification.js';
import { curveStressor } from './curve-stress.js';
import { carryLogPrices, hasLogPrices, type LogPrices, logPricesOf } from './log-prices.js';
import { checkSmithWilson, type SmithWilsonCurve } from './smith-wilson.js';
import { checkVasicekCurve, type VasicekCurve } from './vasicek-curve.js';
import { checkZeroCurve, type ZeroCurve } from './zero-curve.js';

/** Another curve after a stress, exact at every maturity. */
export interface StressedCurve {
  readonly kind: 'stressedCurve';
  readonly base: Curve;
  readonly stress: CurveStress;
}

/** A risk-free yield curve. */
export type Curve = ZeroCurve | VasicekCurve | SmithWilsonCurve | StressedCurve;

export function checkCurve(value: unknown, field: string): Curve {
  if (hasLogPrices(value)) return value as Curve;
  const checkers = {
    zeroCurve: checkZeroCurve,
    vasicekCurve: checkVasicekCurve,
    smithWilson: checkSmithWilson,
    stressedCurve: checkStressedCurve,
  };
  return byKind<Curve>(checkers, value, field);
}

/** The stressed curve's log prices at some positive maturities. */
export function stressedLogPrices(base: LogPrices, stress: CurveStress, maturities: readonly number[]): number[] {
  const stressor = curveStressor(stress, maturities);
  const rates = Float64Array.from(stressor.maturities, (years) => -base(years) / years);
  stressor.apply(rates, 1);
  return maturities.map((years, i) => -rates[i] * years);
}

function stressedCurveSchema() {
  return fields({ kind: kind('stressedCurve'), base: nested('a curve'), stress: nested('a curve stress') });
}

function checkStressedCurve(value: unknown, field: string): StressedCurve {
  const input = parse(stressedCurveSchema, value, field);
  return stressedCurve(checkCurve(input.base, `${field}.base`), checkCurveStress(input.stress, `${field}.stress`));
}

function stressedCurve(base: Curve, stress: CurveStress): StressedCurve {
  return carryLogPrices(seal<StressedCurve>({ kind: 'stressedCurve', base, stress }), (years) =>
    years === 0 ? 0 : stressedLogPrices(logPricesOf(base), stress, [years])[0],
  );
}

/** The curve after a change to its zero rates. */
export function stressCurve(curve: Curve, stress: CurveStress): StressedCurve {
  return stressedCurve(checkCurve(curve, 'curve'), checkCurveStress(stress, 'stress'));
}
