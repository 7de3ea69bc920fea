// The whole way from charges to the two ratios.
import { fields, parse, type Schema } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { deepFreeze } from '../core/specification.js';
import { type McrBasis, type MinimumCapitalRequirement, mcrFields, toMcr } from './minimum-capital.js';
import { type EligibleOwnFunds, type OwnFundsTiers, tierFields, toEligibleOwnFunds } from './own-funds.js';
import type { RuleSet } from './rules/rule-set.js';
import { checkRules, type RulesRecord } from './rules/rules.js';
import { type TotalScr, type TotalScrInputs, totalScrFields, totalScrOf } from './total-scr.js';

/** What `totalScr` takes, with the basis of the MCR and the own funds. */
export interface SolvencyPositionInputs extends TotalScrInputs {
  /** The linear MCR or its volumes, and the absolute floor. */
  readonly mcr: McrBasis;
  /** The amounts available in each tier. */
  readonly ownFunds: OwnFundsTiers;
}

/** Both requirements, the own funds that cover them, and both ratios. */
export interface SolvencyPosition {
  /** Eligible own funds over the SCR: 1.5 is 150%. */
  readonly scrRatio: number;
  /** Eligible own funds over the MCR. */
  readonly mcrRatio: number;
  /** The SCR, with every step from the charges. */
  readonly scr: TotalScr;
  /** The MCR, and which limit sets it. */
  readonly mcr: MinimumCapitalRequirement;
  /** The own funds that are eligible for each requirement. */
  readonly ownFunds: EligibleOwnFunds;
  /** The risks that the SCR leaves out. */
  readonly notCovered: readonly string[];
  /** The rule set, and whether it is the law. */
  readonly rules: RulesRecord;
}

function schema(): Schema<SolvencyPositionInputs> {
  return fields({ ...totalScrFields(), mcr: fields(mcrFields()), ownFunds: fields(tierFields()) });
}

/**
 * The SCR, the MCR, the own funds eligible for each, and both ratios.
 * @example
 * ```js
 * const charges = { market: 100, counterparty: 10, life: 60, operational: 5, discretionaryBenefits: 0 };
 * const inputs = { ...charges, mcr: { linear: 45, absoluteFloor: 4 }, ownFunds: { tier1: 210 } };
 * const { scrRatio, mcrRatio } = solvencyPosition(inputs, rules);
 * ```
 */
export function solvencyPosition(inputs: SolvencyPositionInputs, rules: RuleSet): SolvencyPosition {
  const checked = parse(schema, inputs, '');
  const ruleSet = checkRules(rules, 'rules');
  const scr = totalScrOf(checked, ruleSet);
  const mcr = toMcr(checked.mcr, scr.total, ruleSet);
  if (!(scr.total > 0 && mcr.total > 0)) {
    throw new InputError('unsolvable', 'input', `gives an ${scr.total > 0 ? 'MCR' : 'SCR'} of 0, which has no ratio`);
  }
  const ownFunds = toEligibleOwnFunds(checked.ownFunds, scr.total, mcr.total, ruleSet);
  const ratios = { scrRatio: ownFunds.forScr.ratio, mcrRatio: ownFunds.forMcr.ratio };
  return deepFreeze({ ...ratios, scr, mcr, ownFunds, notCovered: scr.notCovered, rules: scr.rules });
}
