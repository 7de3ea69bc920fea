// The limits on the tiers of own funds: Article 82.
import { fields, finite, optional, parse, positive, type Schema } from '../core/checks.js';
import { deepFreeze } from '../core/specification.js';
import { amount } from './forms.js';
import type { RuleSet } from './rules/rule-set.js';
import { checkRules, type RulesRecord, rulesRecord } from './rules/rules.js';
import { type CapitalNode, formula, type Part, sum, toTree } from './tree.js';

/** The amounts of own funds that are available, before any limit. */
export interface OwnFundsTiers {
  /** Unrestricted tier 1, which losses can make negative. */
  readonly tier1: number;
  /** Tier 1 items such as subordinated debt and preference shares. What is over their limit counts as tier 2. */
  readonly restrictedTier1?: number;
  /** Basic own funds of tier 2. */
  readonly tier2?: number;
  /** Ancillary own funds of tier 2, which count for the SCR but not for the MCR. */
  readonly ancillaryTier2?: number;
  /** Basic and ancillary own funds of tier 3. */
  readonly tier3?: number;
}

/** The tiers, with the two requirements that set their limits. */
export interface EligibleOwnFundsInputs extends OwnFundsTiers {
  /** The amount of the SCR. */
  readonly scr: number;
  /** The amount of the MCR. */
  readonly mcr: number;
}

/** What counts towards one requirement. In the tree, each node's `charge` is an eligible amount. */
export interface CapitalCover {
  /** The amount of own funds that is eligible. */
  readonly total: number;
  /** `total` over the requirement: 1.5 is 150%. */
  readonly ratio: number;
  /** That amount tier by tier, with what was available and the limit on it. */
  readonly tree: CapitalNode;
}

/** The own funds that count towards each requirement, once the limits on the tiers apply. */
export interface EligibleOwnFunds {
  /** What counts towards the SCR. */
  readonly forScr: CapitalCover;
  /** What counts towards the MCR. */
  readonly forMcr: CapitalCover;
  /** The rule set that gave the limits. */
  readonly rules: RulesRecord;
}

export function tierFields() {
  const held = optional(amount());
  return { tier1: finite(), restrictedTier1: held, tier2: held, ancillaryTier2: held, tier3: held };
}

function limited(name: string, available: number, limit: number): Part {
  return formula(name, '82', Math.min(available, limit), { available, limit });
}

/** For checked inputs. Tier 2 is used before tier 3, and takes the restricted tier 1 that is over its limit. */
export function eligibleParts(tiers: OwnFundsTiers, scr: number, mcr: number, { ownFunds: limits }: RuleSet) {
  const { tier1, restrictedTier1 = 0, tier2 = 0, ancillaryTier2 = 0, tier3 = 0 } = tiers;
  const unrestricted = formula('tier1', '82', tier1, { available: tier1 });
  const restrictedLimit = (Math.max(tier1, 0) * limits.restrictedTier1) / (1 - limits.restrictedTier1);
  const restricted = limited('restrictedTier1', restrictedTier1, restrictedLimit);
  const basicTier2 = tier2 + (restrictedTier1 - restricted.gross);
  const second = limited('tier2', basicTier2 + ancillaryTier2, limits.tiers2And3 * scr);
  const third = limited('tier3', tier3, Math.min(limits.tier3 * scr, limits.tiers2And3 * scr - second.gross));
  return {
    forScr: sum('forScr', '82(1)', [unrestricted, restricted, second, third]),
    forMcr: sum('forMcr', '82(2)', [unrestricted, restricted, limited('tier2', basicTier2, limits.tier2ForMcr * mcr)]),
  };
}

export function toEligibleOwnFunds(tiers: OwnFundsTiers, scr: number, mcr: number, rules: RuleSet): EligibleOwnFunds {
  const { forScr, forMcr } = eligibleParts(tiers, scr, mcr, rules);
  const cover = (part: Part, requirement: number): CapitalCover => ({
    total: part.gross,
    ratio: part.gross / requirement,
    tree: toTree({ ...part, inputs: { requirement } }),
  });
  return deepFreeze({ forScr: cover(forScr, scr), forMcr: cover(forMcr, mcr), rules: rulesRecord(rules) });
}

function schema(): Schema<EligibleOwnFundsInputs> {
  return fields({ ...tierFields(), scr: positive(), mcr: positive() });
}

/**
 * The own funds that count towards the SCR and the MCR, and both ratios.
 * @example
 * ```js
 * const { forScr } = eligibleOwnFunds({ tier1: 120, tier2: 60, scr: 100, mcr: 45 }, rules);
 * const { ratio } = forScr; // 1.7, since tier 2 counts up to half the SCR
 * ```
 */
export function eligibleOwnFunds(inputs: EligibleOwnFundsInputs, rules: RuleSet): EligibleOwnFunds {
  const checked = parse(schema, inputs, '');
  return toEligibleOwnFunds(checked, checked.scr, checked.mcr, checkRules(rules, 'rules'));
}
