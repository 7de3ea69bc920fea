import { EQUITY_CLASSES, type EquityClass } from './asset-classes.js';
import {
  decimal,
  either,
  fields,
  kind,
  list,
  nested,
  numbersByName,
  oneOf,
  optional,
  parse,
  requireIncreasing,
  text,
  wholeNumber,
} from './checks.js';
import { type CurveStress, checkCurveStress } from './curve-stress.js';
import { InputError } from './errors.js';
import { isSealed, seal } from './specification.js';

/** Some points of one list of a fund. */
export interface PointSelection {
  /** The fund's name, among combined funds. */
  readonly fund?: string;
  /**
   * The list's name, such as `'annuities'` or `'modelPoints'`, or that of a product of your own. `'costs'` is the
   * fund's own costs.
   */
  readonly list: string;
  /** The points' places in the list, from 0 and increasing. All by default. */
  readonly indices?: readonly number[];
}

/** What `stress` takes. A relative change is a share of the present figure: -0.39 is a fall of 39%. */
export interface StressInput {
  /** The change to the risk-free zero rates. */
  readonly curve?: CurveStress;
  /** Added to the market's volatility adjustment, as a decimal. */
  readonly volatilityAdjustment?: number;
  /** The relative change in the prices of all equity, or of each class named. */
  readonly equity?: number | Readonly<Partial<Record<EquityClass, number>>>;
  /** The relative change in property prices. */
  readonly property?: number;
  /** Added to the continuous spreads of the bonds held: 0.01 is 100 basis points. */
  readonly spreads?: {
    /** For government bonds. */
    readonly sovereign?: number;
    /** For corporate and covered bonds. */
    readonly corporate?: number;
  };
  /** The relative change in each bond line's price, by a change in its spread: the fund's lines, then the shareholders'. Each one's own come before those in its `funds`. */
  readonly bondLines?: readonly number[];
  /** The same for the bonds in each of the fund's `unitFunds`. */
  readonly unitBonds?: readonly number[];
  /** The relative change in the value of each foreign currency named, such as `{ USD: -0.25 }`. */
  readonly currencies?: Readonly<Record<string, number>>;
  /** The relative change in each volatility of the market model, for good. */
  readonly volatilities?: {
    /** In that of interest rates. */
    readonly rates?: number;
    /** In that of equity. */
    readonly equity?: number;
    /** In that of property. */
    readonly property?: number;
  };
  /** Added to the fund's target weights in every year. Its holdings are switched at once, with no gain realised. */
  readonly allocation?: {
    /** The share of the portfolio that moves from bonds to equity. */
    readonly equity?: number;
    /** The share of the portfolio that moves from bonds to property. */
    readonly property?: number;
  };
  /** The change in how policyholders leave of their own accord. */
  readonly lapses?: {
    /** The relative change in structural and dynamic lapse rates, for good. A rate stops at 1. */
    readonly relative?: number;
    /** No structural rate falls by more than this. */
    readonly maximumFall?: number;
    /** The share of the policies that leave at once. */
    readonly mass?: number;
    /** The same for group pensions. `mass` by default. */
    readonly groupPensionMass?: number;
    /** With `'paidUp'`, those policies stay but pay no more premiums. `'surrender'` by default. */
    readonly discontinuance?: 'surrender' | 'paidUp';
  };
  /** The change in death rates. */
  readonly mortality?: {
    /** The relative change in death rates, for good. A rate stops at 1. */
    readonly relative?: number;
    /** Added to the death rates of the next twelve months. */
    readonly firstYear?: number;
    /** A further relative change each year: the rates of year t are multiplied by (1 + trend)^t. */
    readonly trend?: number;
  };
  /** The change in expenses. */
  readonly expenses?: {
    /** The relative change in their level, for good. */
    readonly relative?: number;
    /** Added to their yearly inflation, as a decimal. */
    readonly inflation?: number;
  };
  /** The indices, increasing, of the model points that `lapses`, `mortality` and `expenses` touch. All by default. */
  readonly modelPoints?: readonly number[];
  /** The same for any lists of any funds. Whatever is not named is left alone. */
  readonly points?: readonly PointSelection[];
}

/** An instantaneous change to a market and a fund, just after the allocation of its date. */
export interface Stress extends StressInput {
  readonly kind: 'stress';
}

export function isLifeStress({ lapses, mortality, expenses }: StressInput): boolean {
  return Boolean(lapses || mortality || expenses);
}

function schema() {
  const relative = optional(decimal(-1, 5));
  const spread = optional(decimal(-0.2, 0.5));
  const weight = optional(decimal(-1, 1));
  const share = optional(decimal(0, 1));
  const indices = optional(list(wholeNumber(0, 999_999), 0));
  const byClass = fields(Object.fromEntries(EQUITY_CLASSES.map((name) => [name, relative])));
  return fields({
    kind: kind('stress'),
    curve: optional(nested('a curve stress')),
    volatilityAdjustment: optional(decimal(-0.05, 0.05)),
    equity: optional(either(decimal(-1, 5), byClass)),
    property: relative,
    spreads: optional(fields({ sovereign: spread, corporate: spread })),
    bondLines: optional(list(decimal(-1, 5), 0)),
    unitBonds: optional(list(decimal(-1, 5), 0)),
    currencies: optional(numbersByName(-1, 5)),
    volatilities: optional(fields({ rates: relative, equity: relative, property: relative })),
    allocation: optional(fields({ equity: weight, property: weight })),
    lapses: optional(
      fields({
        relative,
        maximumFall: share,
        mass: share,
        groupPensionMass: share,
        discontinuance: optional(oneOf('surrender', 'paidUp')),
      }),
    ),
    mortality: optional(fields({ relative, firstYear: share, trend: optional(decimal(-0.2, 0.2)) })),
    expenses: optional(fields({ relative, inflation: optional(decimal(-0.2, 0.2)) })),
    modelPoints: indices,
    points: optional(list(fields({ fund: optional(text()), list: text(), indices }), 0, 10_000)),
  });
}

export function checkStress(value: unknown, field: string): Stress {
  if (isSealed<Stress>(value, 'stress')) return value;
  const { curve, ...rest } = parse(schema, value, field);
  if (rest.modelPoints) requireIncreasing(rest.modelPoints, `${field}.modelPoints`);
  if (rest.modelPoints && rest.points)
    throw new InputError(
      'inconsistent',
      `${field}.modelPoints`,
      "is given beside points. Name the list 'modelPoints' there",
    );
  for (const [at, { indices = [] }] of rest.points?.entries() ?? [])
    requireIncreasing(indices, `${field}.points[${at}].indices`);
  if (rest.currencies) rest.currencies = { ...rest.currencies };
  return seal<Stress>(curve ? { ...rest, curve: checkCurveStress(curve, `${field}.curve`) } : rest);
}

/**
 * An instantaneous change to value a fund under. With no fields it changes nothing.
 * @example
 * ```js
 * const crash = stress({ equity: -0.3, curve: { compounding: 'annual', absolute: -0.005 } });
 * const { ownFunds } = await valueFund({ market, fund, stress: crash }, { paths: 512 });
 * ```
 */
export function stress(input: StressInput): Stress {
  return checkStress(input, 'stress');
}
