import { checkArgument, decimal, oneOf } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { type Curve, type StressedCurve, stressCurve } from '../curves/curve.js';
import { checkRules, type InterestDirection, type RuleSet } from './rule-set.js';

/** The curve after the rule set's upward or downward shock. */
export function shockCurve(curve: Curve, direction: InterestDirection, rules: RuleSet): StressedCurve {
  const { interest } = checkRules(rules, 'rules');
  return stressCurve(curve, interest[checkArgument(oneOf('up', 'down'), direction, 'direction')]);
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
