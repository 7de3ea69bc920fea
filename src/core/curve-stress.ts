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
} from './checks.js';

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
