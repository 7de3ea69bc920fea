// Operational risk: Article 204.
import { fields, finite, optional, parse, type Schema } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { amount } from '../forms.js';
import type { RuleSet } from '../rules/rule-set.js';
import { checkRules } from '../rules/rules.js';
import { type CapitalResult, factored, formula, inside, type Part, sum, toResult } from '../tree.js';

/** Amounts by kind of business, gross of reinsurance. */
export interface BusinessVolumes {
  /** All life business, the unit-linked part included. */
  readonly life: number;
  /** The part of `life` on which policyholders bear the investment risk. 0 by default. */
  readonly unitLinked?: number;
  /** All non-life business. 0 by default. */
  readonly nonLife?: number;
}

/** The amounts that the operational charge is worked out from. */
export interface OperationalVolumes {
  /** The premiums earned in the last twelve months. */
  readonly premiums: BusinessVolumes;
  /** The premiums earned in the twelve months before those. */
  readonly previousPremiums: BusinessVolumes;
  /** Technical provisions, without the risk margin. */
  readonly provisions: BusinessVolumes;
  /** The last twelve months' expenses of unit-linked business. Required when there is any. */
  readonly unitLinkedExpenses?: number;
}

/** What `operationalRisk` takes. */
export interface OperationalRiskInputs extends OperationalVolumes {
  /** The amount of the basic SCR, a share of which caps the charge. */
  readonly basicScr: number;
}

export function operationalFields() {
  const volumes = (item: Schema<number>) => fields({ life: item, unitLinked: optional(item), nonLife: optional(item) });
  return {
    premiums: volumes(amount()),
    previousPremiums: volumes(amount()),
    provisions: volumes(finite()),
    unitLinkedExpenses: optional(amount()),
  };
}

function checkUnitLinked(volumes: OperationalVolumes, field: string): void {
  for (const key of ['premiums', 'previousPremiums'] as const) {
    const { life, unitLinked = 0 } = volumes[key];
    if (unitLinked <= life) continue;
    const problem = `is ${unitLinked}, more than the ${life} of life premiums that include it`;
    throw new InputError('inconsistent', inside(field, `${key}.unitLinked`), problem);
  }
  if (volumes.unitLinkedExpenses === undefined && (volumes.premiums.unitLinked || volumes.provisions.unitLinked)) {
    throw new InputError(
      'missing',
      inside(field, 'unitLinkedExpenses'),
      'is missing, but there is unit-linked business',
    );
  }
}

function otherLife({ life, unitLinked = 0 }: BusinessVolumes): number {
  return life - unitLinked;
}

export function operationalPart(volumes: OperationalVolumes, basicScr: number, rules: RuleSet, field = ''): Part {
  checkUnitLinked(volumes, field);
  const { cap, growth, premiums, provisions, unitLinkedExpenses } = rules.operational;
  const base = {
    lifePremiums: otherLife(volumes.premiums),
    previousLifePremiums: otherLife(volumes.previousPremiums),
    nonLifePremiums: volumes.premiums.nonLife ?? 0,
    previousNonLifePremiums: volumes.previousPremiums.nonLife ?? 0,
    lifeProvisions: otherLife(volumes.provisions),
    nonLifeProvisions: volumes.provisions.nonLife ?? 0,
    basicScr,
    onPremiums: 0,
    onProvisions: 0,
    cap: cap * basicScr,
  };
  const withGrowth = (now: number, before: number): number => now + Math.max(0, now - (1 + growth) * before);
  base.onPremiums =
    premiums.life * withGrowth(base.lifePremiums, base.previousLifePremiums) +
    premiums.nonLife * withGrowth(base.nonLifePremiums, base.previousNonLifePremiums);
  base.onProvisions =
    provisions.life * Math.max(0, base.lifeProvisions) + provisions.nonLife * Math.max(0, base.nonLifeProvisions);
  return sum('operational', '204', [
    formula('notUnitLinked', '204', Math.min(base.cap, Math.max(base.onPremiums, base.onProvisions)), base),
    factored('unitLinked', '204(1)', volumes.unitLinkedExpenses ?? 0, unitLinkedExpenses),
  ]);
}

function schema(): Schema<OperationalRiskInputs> {
  return fields({ basicScr: amount(), ...operationalFields() });
}

/**
 * The larger of a charge on premiums and one on provisions, at most 30% of the basic SCR, plus one on unit-linked
 * expenses.
 * @example
 * ```js
 * const volumes = { premiums: { life: 120 }, previousPremiums: { life: 110 }, provisions: { life: 1000 } };
 * const { total } = operationalRisk({ basicScr: 80, ...volumes }, rules); // 4.8
 * ```
 */
export function operationalRisk(inputs: OperationalRiskInputs, rules: RuleSet): CapitalResult {
  const checked = parse(schema, inputs, '');
  const ruleSet = checkRules(rules, 'rules');
  return toResult(operationalPart(checked, checked.basicScr, ruleSet), ruleSet, {});
}
