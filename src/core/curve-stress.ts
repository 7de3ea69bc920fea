import {
  decimal,
  either,
  fields,
  list,
  numberIn,
  oneOf,
  optional,
  parse,
  requireIncreasing,
  requireSameLength,
  type Schema,
  wholeNumber,
} from './checks.js';
import { InputError } from './errors.js';

/** How a rate r discounts over t years: by `(1 + r) ** -t`, or by `exp(-r * t)`. */
export type Compounding = 'annual' | 'continuous';

/** One number for all maturities, or a table that is linear between its points and flat outside them. */
export type ByMaturity =
  | number
  | {
      /** In years, increasing. */
      readonly maturities: readonly number[];
      /** One for each maturity. */
      readonly values: readonly number[];
    };

/** What the 2027 extrapolation needs besides the rates. Its maturities are whole years. */
export interface SmoothingParameters {
  /** The maturity at which the extrapolation starts. */
  readonly firstSmoothingPoint: number;
  /** The last liquid maturity before that point, or 0 if there is none. */
  readonly previousLiquidPoint: number;
  /** Each liquid maturity's share of the last liquid forward rate. */
  readonly llfrWeights: {
    /** In whole years, increasing from the first smoothing point. */
    readonly maturities: readonly number[];
    /** One share for each maturity. They add up to 1. */
    readonly values: readonly number[];
  };
  /** The speed of convergence to the ultimate forward rate, a year. */
  readonly alpha: number;
  /** The ultimate forward rate, annually compounded. */
  readonly ufr: number;
}

/** How a stressed curve is extrapolated again, by the method of 2027. */
export interface Reextrapolation {
  /** Added to the annual ultimate forward rate. */
  readonly ufrShift: number;
  /** The parameters for a curve that lacks its own. By default the euro's, from EIOPA's demonstration of May 2026. */
  readonly defaults?: SmoothingParameters;
}

/** A change to zero rates: `r` becomes `r + relative * r + absolute`, then the limits apply. */
export interface CurveStress {
  /** The compounding of the rates that are changed. */
  readonly compounding: Compounding;
  /** The change as a share of each rate: 0.7 is a rise of 70%. */
  readonly relative?: ByMaturity;
  /** What is added to each rate, as a decimal: 0.01 is 100 basis points. */
  readonly absolute?: ByMaturity;
  /**
   * What `relative` multiplies when the rate is negative: the rate itself (`'scaled'`, the default), its size
   * (`'mirrored'`), or nothing (`'unchanged'`).
   */
  readonly negativeRates?: 'scaled' | 'mirrored' | 'unchanged';
  /** Every rate that is not extrapolated again rises by at least this much. */
  readonly minimumRise?: number;
  /** Past the first smoothing point, rates move as their 2027 extrapolation from the stressed liquid rates does. */
  readonly reextrapolation?: Reextrapolation;
  /** No basic rate ends below this, even one that started below it. It applies last. */
  readonly floor?: ByMaturity;
}

export function compoundingSchema(): Schema<Compounding> {
  return oneOf('annual', 'continuous');
}

function byMaturitySchema(value: Schema<number>): Schema<ByMaturity> {
  return either(value, fields({ maturities: list(numberIn(0, 1000), 1, 10_000), values: list(value, 1, 10_000) }));
}

function checkByMaturity(table: ByMaturity | undefined, field: string): void {
  if (typeof table !== 'object') return;
  requireIncreasing(table.maturities, `${field}.maturities`);
  requireSameLength(table.values, `${field}.values`, table.maturities, `${field}.maturities`);
}

export function ufrSchema(): Schema<number> {
  return decimal(-0.02, 0.2);
}

export function smoothingFields() {
  return {
    firstSmoothingPoint: wholeNumber(1, 200),
    previousLiquidPoint: wholeNumber(0, 199),
    llfrWeights: fields({ maturities: list(wholeNumber(1, 200), 1, 200), values: list(decimal(0, 1), 1, 200) }),
    alpha: decimal(0.001, 2),
    ufr: ufrSchema(),
  };
}

export function checkSmoothing(smoothing: SmoothingParameters | undefined, field: string): void {
  if (!smoothing) return;
  const { firstSmoothingPoint, previousLiquidPoint, llfrWeights } = smoothing;
  checkByMaturity(llfrWeights, `${field}.llfrWeights`);
  if (previousLiquidPoint >= firstSmoothingPoint) {
    const problem = `is ${previousLiquidPoint}, expected less than the first smoothing point, ${firstSmoothingPoint}`;
    throw new InputError('inconsistent', `${field}.previousLiquidPoint`, problem);
  }
  if (llfrWeights.maturities[0] !== firstSmoothingPoint) {
    const problem = `is ${llfrWeights.maturities[0]}, expected the first smoothing point, ${firstSmoothingPoint}`;
    throw new InputError('inconsistent', `${field}.llfrWeights.maturities[0]`, problem);
  }
  const total = llfrWeights.values.reduce((sum, weight) => sum + weight, 0);
  if (Math.abs(total - 1) > 1e-9) {
    const problem = `add up to ${Number(total.toPrecision(12))}, expected 1`;
    throw new InputError('inconsistent', `${field}.llfrWeights.values`, problem);
  }
}

function curveStressSchema(): Schema<CurveStress> {
  const smoothing = optional(fields(smoothingFields()));
  return fields({
    compounding: compoundingSchema(),
    relative: optional(byMaturitySchema(decimal(-1, 5))),
    absolute: optional(byMaturitySchema(decimal(-0.2, 0.2))),
    negativeRates: optional(oneOf('scaled', 'mirrored', 'unchanged')),
    minimumRise: optional(decimal(0, 0.2)),
    reextrapolation: optional(fields({ ufrShift: decimal(-0.02, 0.02), defaults: smoothing })),
    floor: optional(byMaturitySchema(decimal(-0.2, 0.2))),
  });
}

export function checkCurveStress(value: unknown, field: string): CurveStress {
  const checked = parse(curveStressSchema, value, field);
  checkByMaturity(checked.relative, `${field}.relative`);
  checkByMaturity(checked.absolute, `${field}.absolute`);
  checkByMaturity(checked.floor, `${field}.floor`);
  checkSmoothing(checked.reextrapolation?.defaults, `${field}.reextrapolation.defaults`);
  return checked;
}
