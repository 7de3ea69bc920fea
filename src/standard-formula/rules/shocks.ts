// Where a rule set meets a curve.
import { checkArgument, fields, flag, oneOf, parse, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { type Curve, extrapolationOf, type StressedCurve, stressCurve } from '../../curves/curve.js';
import type { InterestDirection, RuleSet } from './rule-set.js';
import { checkRules } from './rules.js';

/** What to do with a curve that was not extrapolated as the rule set asks. */
export interface ExtrapolationOptions {
  /** Takes a curve that was extrapolated by the other rule set's method. A result then says that it is not the law. */
  readonly acceptOtherExtrapolation?: boolean;
}

export function extrapolationOptionFields() {
  return { acceptOtherExtrapolation: withDefault(flag(), false) };
}

export function extrapolationOptionsSchema() {
  return fields(extrapolationOptionFields());
}

const METHODS = { smithWilson: 'Smith-Wilson', eu2027: 'the 2027 method' };

/**
 * Whether the curve suits the rules, or an error where it does not and that was not accepted.
 * A curve that names no method, such as a table of rates, suits all.
 */
export function checkExtrapolation(
  curve: Curve,
  rules: RuleSet,
  options: ExtrapolationOptions,
  field: string,
): boolean {
  const { method } = extrapolationOf(curve);
  if (method === 'none' || rules.extrapolation === 'any' || method === rules.extrapolation) return true;
  if (options.acceptOtherExtrapolation) return false;
  const builder = rules.extrapolation === 'eu2027' ? 'eu2027Curve' : 'smithWilson';
  const problem = `was extrapolated by ${METHODS[method]}, but the ${rules.name} rules use ${METHODS[rules.extrapolation]}`;
  const remedy = `Build it with ${builder}, or pass the option acceptOtherExtrapolation: true`;
  throw new InputError('inconsistent', field, `${problem}. ${remedy}`);
}

/**
 * The curve after the rule set's upward or downward shock.
 * @example
 * ```js
 * const shocked = shockCurve(curve, 'down', rules);
 * const priceInTenYears = discountFactor(shocked, 10);
 * ```
 */
export function shockCurve(
  curve: Curve,
  direction: InterestDirection,
  rules: RuleSet,
  options: ExtrapolationOptions = {},
): StressedCurve {
  const ruleSet = checkRules(rules, 'rules');
  checkArgument(oneOf('up', 'down'), direction, 'direction');
  checkExtrapolation(curve, ruleSet, parse(extrapolationOptionsSchema, options, ''), 'curve');
  return stressCurve(curve, ruleSet.interest[direction]);
}
