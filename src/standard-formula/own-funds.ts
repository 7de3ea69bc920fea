// The limits on the tiers of own funds: Article 82.
import { fields, finite, optional, parse, positive, type Schema } from '../core/checks.js';
import { deepFreeze } from '../core/specification.js';
import { amount } from './forms.js';
import type { RuleSet } from './rules/rule-set.js';
import { checkRules, type RulesRecord, rulesRecord } from './rules/rules.js';
import { type CapitalNode, formula, type Part, sum, toTree } from './tree.js';

/** The own funds available, before any limit. */
export interface OwnFundsTiers {
  /** Unrestricted tier 1, which losses can make negative. */
  readonly tier1: number;
  readonly restrictedTier1?: number;
  /** Basic own funds only. */
  readonly tier2?: number;
  /** It counts for the SCR, but not for the MCR. */
  readonly ancillaryTier2?: number;
  /** Basic and ancillary. */
  readonly tier3?: number;
}

export interface EligibleOwnFundsInputs extends OwnFundsTiers {
  readonly scr: number;
  readonly mcr: number;
}

/** What counts towards one requirement. In the tree, each node's `charge` is an eligible amount. */
export interface CapitalCover {
  readonly total: number;
  /** `total` over the requirement: 1.5 is 150%. */
  readonly ratio: number;
  readonly tree: CapitalNode;
}

export interface EligibleOwnFunds {
  readonly forScr: CapitalCover;
  readonly forMcr: CapitalCover;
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

/** The own funds that count towards the SCR and the MCR, and both ratios. */
export function eligibleOwnFunds(inputs: EligibleOwnFundsInputs, rules: RuleSet): EligibleOwnFunds {
  const checked = parse(schema, inputs, '');
  return toEligibleOwnFunds(checked, checked.scr, checked.mcr, checkRules(rules, 'rules'));
}
