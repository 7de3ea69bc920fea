// Equity risk: Articles 168 to 172.
import { EQUITY_CLASSES, type EquityClass } from '../../core/asset-classes.js';
import { checkArgument, decimal, fields, finite, optional, parse, positive, type Schema } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { amount, chargeOr, detailForm, lossOr, objectForm } from '../forms.js';
import type { RuleSet } from '../rules/rule-set.js';
import { checkRules } from '../rules/rules.js';
import { correlatedPair, factored, given, inside, isLoss, type Loss, type Part, sum } from '../tree.js';

/** The classes that fall together in one scenario. */
export const EQUITY_BUCKETS = {
  type1: ['type1', 'strategicType1'],
  type2: ['type2', 'strategicType2'],
  infrastructure: ['infrastructure'],
  infrastructureCorporate: ['infrastructureCorporate'],
} as const;

/** One of the four equity scenarios. Strategic equity falls with its type. */
export type EquityBucket = keyof typeof EQUITY_BUCKETS;

/** The sub-module's charge, the loss in each of its four scenarios, or the market value of each class. */
export type EquityRiskInput =
  | Loss
  | {
      /** The fall in own funds in each scenario. One that is left out is 0. */
      readonly losses: Readonly<Partial<Record<EquityBucket, Loss>>>;
    }
  | {
      /** The market value of each class. One that is left out is 0. */
      readonly exposures: Readonly<Partial<Record<EquityClass, number>>>;
      /** EIOPA's figure for the month, as a decimal. Required beside an EU rule set. */
      readonly symmetricAdjustment?: number;
    };

export function equitySchema(): Schema<EquityRiskInput> {
  const each = <T>(keys: readonly string[], item: Schema<T>) =>
    fields(Object.fromEntries(keys.map((key) => [key, optional(item)])));
  return chargeOr(
    objectForm({ losses: each(Object.keys(EQUITY_BUCKETS), lossOr()) }),
    detailForm({ exposures: each(EQUITY_CLASSES, amount()), symmetricAdjustment: optional(finite()) }, ['losses']),
  );
}

/** The adjustment changes every month, so a rule set that has one never assumes it. */
export function checkSymmetricAdjustment(value: unknown, rules: RuleSet, field = 'symmetricAdjustment'): number {
  const limit = rules.equity.symmetricAdjustmentLimit;
  if (limit > 0 && value === undefined) {
    throw new InputError('missing', field, `is missing: the ${rules.name} rules need EIOPA's figure for the month`);
  }
  if (limit > 0) return checkArgument(decimal(-limit, limit), value, field);
  if (value === undefined || value === 0) return 0;
  throw new InputError('inconsistent', field, `is given, but the ${rules.name} rules have none`);
}

/** The fall in the value of one class, as a positive share. */
export function equityShock(equityClass: EquityClass, symmetricAdjustment: number, { equity }: RuleSet): number {
  if (equityClass === 'strategicType1' || equityClass === 'strategicType2') return equity.strategic;
  const weight =
    equityClass === 'type1' || equityClass === 'type2' ? 1 : equity.symmetricAdjustmentWeights[equityClass];
  const fall = equity[equityClass] + weight * symmetricAdjustment;
  if (fall >= 0 && fall <= 1) return fall;
  const problem = `is ${equity[equityClass]}, which the symmetric adjustment takes to ${fall}, outside 0 to 1`;
  throw new InputError('inconsistent', `rules.equity.${equityClass}`, problem);
}

/** The levels of the equity index behind the symmetric adjustment. */
export interface EquityIndexLevels {
  /** Its level today. */
  readonly currentIndex: number;
  /** The mean of its daily levels over the last 36 months. */
  readonly averageIndex: number;
}

function levelsSchema() {
  return fields({ currentIndex: positive(), averageIndex: positive() });
}

/**
 * The symmetric adjustment to the equity shocks, as a decimal. Article 172: `0.5 * ((current - average) / average -
 * 0.08)`, held within the rule set's corridor.
 * @example
 * ```js
 * const symmetricAdjustment = symmetricAdjustmentOf({ currentIndex: 118, averageIndex: 100 }, rules); // 0.05
 * ```
 */
export function symmetricAdjustmentOf(levels: EquityIndexLevels, rules: RuleSet): number {
  const { currentIndex, averageIndex } = parse(levelsSchema, levels, '');
  const { symmetricAdjustmentLimit: limit, symmetricAdjustmentFormula: terms } = checkRules(rules, 'rules').equity;
  const unbounded = terms.slope * ((currentIndex - averageIndex) / averageIndex - terms.trend);
  return Math.min(Math.max(unbounded, -limit), limit) + 0;
}

function aggregateEquity(bucket: (name: EquityBucket) => Part, rules: RuleSet): Part {
  const other = sum('other', '168(4)', [bucket('type2'), bucket('infrastructure'), bucket('infrastructureCorporate')]);
  return correlatedPair('equity', '168', [bucket('type1'), other], rules.correlations.equity);
}

export type EquityLosses = Extract<EquityRiskInput, { readonly losses: unknown }>;

export function equityLossesPart({ losses }: EquityLosses, rules: RuleSet): Part {
  return aggregateEquity((name) => given(name, '169', losses[name] ?? 0), rules);
}

export function equityPart(input: EquityRiskInput | undefined, rules: RuleSet, field: string): Part {
  if (isLoss(input)) return given('equity', '168', input);
  if ('losses' in input) return equityLossesPart(input, rules);
  const symmetricAdjustment = checkSymmetricAdjustment(
    input.symmetricAdjustment,
    rules,
    inside(field, 'symmetricAdjustment'),
  );
  const holding = (name: EquityClass): Part =>
    factored(name, '169', input.exposures[name] ?? 0, equityShock(name, symmetricAdjustment, rules));
  const bucket = (name: EquityBucket): Part => sum(name, '169', EQUITY_BUCKETS[name].map(holding));
  return { ...aggregateEquity(bucket, rules), inputs: { symmetricAdjustment } };
}
