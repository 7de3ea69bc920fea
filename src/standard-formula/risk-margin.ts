// The risk margin: Articles 37 to 39.
import { fields, list, nested, parse } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { type Curve, checkCurve, volatilityAdjustmentOf } from '../curves/curve.js';
import { discountFactor } from '../curves/rates.js';
import { traitsOf } from '../curves/traits.js';
import { amount } from './forms.js';
import type { RuleSet } from './rules/rule-set.js';
import { checkRules } from './rules/rules.js';
import { checkExtrapolation, type ExtrapolationOptions, extrapolationOptionsSchema } from './rules/shocks.js';
import { type CapitalResult, formula, sum, toResult } from './tree.js';

/** The future SCRs whose cost is the risk margin, and the curve that discounts it. */
export interface RiskMarginInputs {
  /** The SCR of the reference undertaking at the start of each year, from today until the obligations have run off. */
  readonly scrs: readonly number[];
  /** The basic curve, with no volatility adjustment. */
  readonly curve: Curve;
}

function schema() {
  return fields({ scrs: list(amount(), 1, 200), curve: nested('a curve') });
}

/**
 * The cost of capital times the sum of `weight(t) * scrs[t] * discountFactor(t + 1)`. The weights are 1 before 2027.
 * @example
 * ```js
 * const { total } = riskMargin({ scrs: [50, 40, 28, 15, 5], curve }, rules);
 * ```
 */
export function riskMargin(
  inputs: RiskMarginInputs,
  rules: RuleSet,
  options: ExtrapolationOptions = {},
): CapitalResult {
  const checked = parse(schema, inputs, '');
  const curve = checkCurve(checked.curve, 'curve');
  const ruleSet = checkRules(rules, 'rules');
  const suited = checkExtrapolation(curve, ruleSet, parse(extrapolationOptionsSchema, options, ''), 'curve');
  if (volatilityAdjustmentOf(curve)) {
    const problem = 'has a volatility adjustment, which the risk margin may not use. Pass basicCurve(curve)';
    throw new InputError('inconsistent', 'curve', problem);
  }
  const { lastMaturity } = traitsOf(curve);
  if (checked.scrs.length > lastMaturity) {
    const problem = `covers ${checked.scrs.length} years, but the curve ends at ${lastMaturity}`;
    throw new InputError('inconsistent', 'scrs', problem);
  }
  const { costOfCapital, decay, minimumWeight } = ruleSet.riskMargin;
  const years = checked.scrs.map((scr, year) => {
    const terms = { weight: Math.max(decay ** year, minimumWeight), discountFactor: discountFactor(curve, year + 1) };
    const cost = costOfCapital * terms.weight * scr * terms.discountFactor;
    return formula(`year ${year}`, '37', cost, { scr, costOfCapital, ...terms });
  });
  return toResult(sum('riskMargin', '37', years), { ...ruleSet, isLaw: ruleSet.isLaw && suited }, {});
}
