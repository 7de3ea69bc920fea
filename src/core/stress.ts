import {
  decimal,
  either,
  fields,
  kind,
  list,
  numberIn,
  oneOf,
  optional,
  parse,
  requireIncreasing,
  requireSameLength,
  type Schema,
} from './checks.js';
import { isSealed, seal } from './specification.js';

export type Compounding = 'annual' | 'continuous';

/** One number for all maturities, or a table that is linear between its points and flat outside them. */
export type ByMaturity = number | { readonly maturities: readonly number[]; readonly values: readonly number[] };

/** A change to zero rates: `r` becomes `r + relative * r + absolute`, then the limits apply. */
export interface CurveStress {
  /** The compounding of the rates that are changed. */
  readonly compounding: Compounding;
  readonly relative?: ByMaturity;
  readonly absolute?: ByMaturity;
  /**
   * What `relative` multiplies when the rate is negative: the rate itself (`'scaled'`, the default), its size
   * (`'mirrored'`), or nothing (`'unchanged'`).
   */
  readonly negativeRates?: 'scaled' | 'mirrored' | 'unchanged';
  /** Every rate rises by at least this much. */
  readonly minimumRise?: number;
}

export interface StressInput {
  readonly curve?: CurveStress;
  /** The relative change in equity prices: -0.39 is a fall of 39%. */
  readonly equity?: number;
}

/** An instantaneous change to a market and a fund, just after the allocation of its date. */
export interface Stress extends StressInput {
  readonly kind: 'stress';
}

export function compoundingSchema(): Schema<Compounding> {
  return oneOf('annual', 'continuous');
}

export function byMaturitySchema(value: Schema<number>): Schema<ByMaturity> {
  return either(value, fields({ maturities: list(numberIn(0, 1000), 1, 10_000), values: list(value, 1, 10_000) }));
}

export function checkByMaturity(table: ByMaturity | undefined, field: string): void {
  if (typeof table !== 'object') return;
  requireIncreasing(table.maturities, `${field}.maturities`);
  requireSameLength(table.values, `${field}.values`, table.maturities, `${field}.maturities`);
}

function curveStressSchema(): Schema<CurveStress> {
  return fields({
    compounding: compoundingSchema(),
    relative: optional(byMaturitySchema(decimal(-1, 5))),
    absolute: optional(byMaturitySchema(decimal(-0.2, 0.2))),
    negativeRates: optional(oneOf('scaled', 'mirrored', 'unchanged')),
    minimumRise: optional(decimal(0, 0.2)),
  });
}

export function checkCurveStress(value: unknown, field: string): CurveStress {
  const checked = parse(curveStressSchema, value, field);
  checkByMaturity(checked.relative, `${field}.relative`);
  checkByMaturity(checked.absolute, `${field}.absolute`);
  return checked;
}

function stressSchema(): Schema<Stress> {
  return fields({ kind: kind('stress'), curve: optional(curveStressSchema()), equity: optional(decimal(-1, 5)) });
}

export function checkStress(value: unknown, field: string): Stress {
  if (isSealed<Stress>(value, 'stress')) return value;
  const checked = parse(stressSchema, value, field);
  if (checked.curve) checkCurveStress(checked.curve, `${field}.curve`);
  return seal(checked);
}

/** An instantaneous change to value a fund under. With no fields it changes nothing. */
export function stress(input: StressInput): Stress {
  return checkStress(input, 'stress');
}
