import { decimal, fields, flag, kind, nested, parse, text } from '../core/checks.js';
import { type CurveStress, checkCurveStress } from '../core/curve-stress.js';
import { isSealed, seal } from '../core/specification.js';

export type InterestDirection = 'up' | 'down';

/** The parameters of a standard formula. */
export interface RuleSet {
  readonly kind: 'ruleSet';
  readonly name: string;
  /** False for a study's conventions. */
  readonly isLaw: boolean;
  readonly interest: Readonly<Record<InterestDirection, CurveStress>>;
  readonly equity: {
    /** The fall in listed equity, before the symmetric adjustment. */
    readonly type1: number;
    /** The adjustment lies within plus and minus this. 0 when the rule set has none. */
    readonly symmetricAdjustmentLimit: number;
  };
  /** Between the interest and equity charges, by the direction that sets the interest charge. */
  readonly interestEquityCorrelation: Readonly<Record<InterestDirection, number>>;
}

function schema() {
  return fields({
    kind: kind('ruleSet'),
    name: text(),
    isLaw: flag(),
    interest: fields({ up: nested('a curve stress'), down: nested('a curve stress') }),
    equity: fields({ type1: decimal(0, 1), symmetricAdjustmentLimit: decimal(0, 0.5) }),
    interestEquityCorrelation: fields({ up: decimal(-1, 1), down: decimal(-1, 1) }),
  });
}

export function checkRules(value: unknown, field: string): RuleSet {
  if (isSealed<RuleSet>(value, 'ruleSet')) return value;
  const rules = parse(schema, value, field);
  const up = checkCurveStress(rules.interest.up, `${field}.interest.up`);
  const down = checkCurveStress(rules.interest.down, `${field}.interest.down`);
  return seal({ ...rules, interest: { up, down } });
}
