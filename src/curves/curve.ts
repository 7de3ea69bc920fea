// What counts as a curve, and the kinds that are built on another.
import { byKind, fields, kind, nested, parse } from '../core/checks.js';
import { type CurveStress, checkCurveStress } from '../core/curve-stress.js';
import { InputError } from '../core/errors.js';
import { deepFreeze, seal } from '../core/specification.js';
import { adjustmentGap, volatilityAdjustmentSchema } from './adjustment-gap.js';
import { stressedRates } from './curve-stress.js';
import { checkEu2027Curve, type Eu2027Curve } from './eu2027-curve.js';
import { carryLogPrices, hasLogPrices, logPricesOf } from './log-prices.js';
import { checkPublishedCurve, type PublishedCurve } from './published-curve.js';
import { checkSmithWilson, type SmithWilsonCurve } from './smith-wilson.js';
import { stressedExtrapolation, withContext } from './stress-context.js';
import { type CurveExtrapolation, carryTraits, traitsOf } from './traits.js';
import { checkVasicekCurve, type VasicekCurve } from './vasicek-curve.js';
import { checkZeroCurve, type ZeroCurve } from './zero-curve.js';

/** Another curve after a stress, exact at every maturity. */
export interface StressedCurve {
  readonly kind: 'stressedCurve';
  /** The curve before the stress. */
  readonly base: Curve;
  /** The change to its zero rates. */
  readonly stress: CurveStress;
}

/** A basic curve with a volatility adjustment. */
export interface AdjustedCurve {
  readonly kind: 'adjustedCurve';
  /** The curve without the adjustment. */
  readonly basic: Curve;
  /** The spread on the curve's liquid part, a decimal a year. */
  readonly volatilityAdjustment: number;
}

/** A risk-free yield curve. */
export type Curve =
  ZeroCurve | VasicekCurve | SmithWilsonCurve | Eu2027Curve | PublishedCurve | StressedCurve | AdjustedCurve;

export function checkCurve(value: unknown, field: string): Curve {
  if (hasLogPrices(value)) return value as Curve;
  const checkers = {
    zeroCurve: checkZeroCurve,
    vasicekCurve: checkVasicekCurve,
    smithWilson: checkSmithWilson,
    eu2027Curve: checkEu2027Curve,
    publishedCurve: checkPublishedCurve,
    stressedCurve: checkStressedCurve,
    adjustedCurve: checkAdjustedCurve,
  };
  return byKind<Curve>(checkers, value, field);
}

/** How the curve was extrapolated, seen through any stress or volatility adjustment. */
export function extrapolationOf(curve: Curve): CurveExtrapolation {
  return traitsOf(checkCurve(curve, 'curve')).extrapolation;
}

function stressedCurveSchema() {
  return fields({ kind: kind('stressedCurve'), base: nested('a curve'), stress: nested('a curve stress') });
}

function checkStressedCurve(value: unknown, field: string): StressedCurve {
  const input = parse(stressedCurveSchema, value, field);
  return stressedCurve(checkCurve(input.base, `${field}.base`), checkCurveStress(input.stress, `${field}.stress`));
}

function stressedCurve(base: Curve, stress: CurveStress): StressedCurve {
  const { extrapolation, lastMaturity, adjustment } = traitsOf(base);
  const curve = carryTraits(seal<StressedCurve>({ kind: 'stressedCurve', base, stress }), {
    extrapolation: stressedExtrapolation(extrapolation, stress),
    lastMaturity,
    adjustment: adjustment && { ...adjustment, basic: stressedCurve(adjustment.basic, stress) },
  });
  const logPrices = logPricesOf(base);
  const rateAt = (years: number): number => -logPrices(years) / years;
  // Only an adjustment's gap depends on the maturity that is asked for.
  const fixed = adjustment ? undefined : withContext(stress, base, []);
  return carryLogPrices(curve, (years) =>
    years === 0 ? 0 : -years * stressedRates(fixed ?? withContext(stress, base, [years]), rateAt, [years])[0],
  );
}

/**
 * The curve after a change to its basic zero rates. The gap of a volatility adjustment stays as it was.
 *
 * @example
 * ```js
 * const higher = stressCurve(curve, { compounding: 'annual', absolute: 0.01 });
 * zeroRate(higher, 10, 'annual') - zeroRate(curve, 10, 'annual'); // 0.01
 * ```
 */
export function stressCurve(curve: Curve, stress: CurveStress): StressedCurve {
  return stressedCurve(checkCurve(curve, 'curve'), checkCurveStress(stress, 'stress'));
}

/**
 * A checked stress, with all that `curveStressor` must know of this curve at whole maturities up to `years`.
 * The curves of later dates keep today's gaps, maturity by maturity.
 */
export function resolveCurveStress(stress: CurveStress, curve: Curve, years = 200): CurveStress {
  const checked = checkCurve(curve, 'curve');
  const length = Math.floor(Math.min(years, traitsOf(checked).lastMaturity));
  return deepFreeze(
    withContext(
      stress,
      checked,
      Array.from({ length }, (_, i) => i + 1),
    ),
  );
}

function adjustedCurveSchema() {
  return fields({
    kind: kind('adjustedCurve'),
    basic: nested('a curve'),
    volatilityAdjustment: volatilityAdjustmentSchema(),
  });
}

function checkAdjustedCurve(value: unknown, field: string): AdjustedCurve {
  const { basic, volatilityAdjustment } = parse(adjustedCurveSchema, value, field);
  return adjustedCurve(checkCurve(basic, `${field}.basic`), volatilityAdjustment, `${field}.volatilityAdjustment`);
}

function adjustedCurve(basic: Curve, spread: number, field: string): AdjustedCurve {
  const traits = traitsOf(basic);
  if (traits.adjustment) {
    const problem = `is given for a curve that already has one, of ${traits.adjustment.spread}. Start from basicCurve(curve)`;
    throw new InputError('inconsistent', field, problem);
  }
  const logPrices = logPricesOf(basic);
  const gap = adjustmentGap(logPrices, traits.extrapolation, spread, field);
  const curve = seal<AdjustedCurve>({ kind: 'adjustedCurve', basic, volatilityAdjustment: spread });
  carryTraits(curve, { ...traits, adjustment: { basic, spread } });
  return carryLogPrices(curve, (years) => logPrices(years) + gap(years));
}

/**
 * A basic curve with this spread on its liquid part, which then fades as the curve's own extrapolation has it.
 *
 * @example
 * ```js
 * const adjusted = withVolatilityAdjustment(curve, 0.002);
 * zeroRate(adjusted, 10, 'annual') - zeroRate(curve, 10, 'annual'); // about 0.002
 * ```
 */
export function withVolatilityAdjustment(curve: Curve, volatilityAdjustment: number): AdjustedCurve {
  const field = 'volatilityAdjustment';
  return adjustedCurve(
    checkCurve(curve, 'curve'),
    parse(volatilityAdjustmentSchema, volatilityAdjustment, field),
    field,
  );
}

/**
 * The curve without its volatility adjustment, and with any stress kept. A basic curve is returned as it is.
 *
 * @example
 * ```js
 * basicCurve(withVolatilityAdjustment(curve, 0.002)) === curve; // true
 * ```
 */
export function basicCurve(curve: Curve): Curve {
  const checked = checkCurve(curve, 'curve');
  return traitsOf(checked).adjustment?.basic ?? checked;
}

/** The spread of the curve's volatility adjustment, if it has one. */
export function volatilityAdjustmentOf(curve: Curve): number | undefined {
  return traitsOf(checkCurve(curve, 'curve')).adjustment?.spread;
}
