// The MCR: Articles 248 to 251.
import { fields, finite, optional, parse, type Schema } from '../core/checks.js';
import { amount, anyOf, detailForm } from './forms.js';
import type { RuleSet } from './rules/rule-set.js';
import { checkRules } from './rules/rules.js';
import { type CapitalResult, formula, given, type Part, sum, toResult } from './tree.js';

/**
 * The amounts behind the linear MCR. Provisions are net of reinsurance and without the risk margin. The law counts a
 * negative one as zero.
 */
export interface LinearMcrVolumes {
  /** The guaranteed benefits of with-profit business. */
  readonly guaranteed: number;
  /** Its future discretionary benefits. */
  readonly discretionary: number;
  /** The provisions of unit-linked and index-linked business. */
  readonly unitLinked: number;
  /** The provisions of all other life business. */
  readonly otherLife: number;
  /** What would be paid on death or disability beyond the provisions, net of reinsurance. */
  readonly capitalAtRisk: number;
  /** The non-life component of the linear MCR itself, by Article 250. */
  readonly nonLifeComponent?: number;
}

/** What the MCR needs beside the SCR. */
export interface McrBasis {
  /** The linear MCR, or the volumes that it is worked out from. */
  readonly linear: number | LinearMcrVolumes;
  /**
   * The least MCR, in the currency and unit of the other amounts, so it has no default. For a life insurer it is 4
   * million euros.
   */
  readonly absoluteFloor: number;
}

/** What `minimumCapitalRequirement` takes. */
export interface MinimumCapitalRequirementInputs extends McrBasis {
  /** The amount of the SCR, whose shares bound the MCR. */
  readonly scr: number;
}

/** The MCR, as `total`, and what sets it. */
export interface MinimumCapitalRequirement extends CapitalResult {
  /** The amount of the linear MCR, before any limit. */
  readonly linear: number;
  /** Which of the four sets the MCR. `'floor'` and `'cap'` are the shares of the SCR. */
  readonly binding: 'linear' | 'floor' | 'cap' | 'absoluteFloor';
}

type McrFigures = Omit<MinimumCapitalRequirement, keyof CapitalResult>;

export function mcrFields() {
  const provisions = { guaranteed: finite(), discretionary: finite(), unitLinked: finite(), otherLife: finite() };
  const volumes = detailForm({ ...provisions, capitalAtRisk: amount(), nonLifeComponent: optional(amount()) });
  return { linear: anyOf(finite(), volumes), absoluteFloor: amount() };
}

function linearPart(input: McrBasis['linear'], rules: RuleSet): Part {
  if (typeof input === 'number') return { ...formula('linear', '249', input, {}), method: 'given' };
  const terms = (['guaranteed', 'discretionary', 'unitLinked', 'otherLife', 'capitalAtRisk'] as const).map((name) => {
    const factor = rules.minimumCapital.linear[name];
    return formula(name, '251', factor * Math.max(input[name], 0), { amount: input[name], factor });
  });
  return sum('linear', '249', [...terms, given('nonLifeComponent', '250', input.nonLifeComponent)]);
}

/** For checked inputs. The tree is the linear MCR plus what the limits add to it. */
export function aggregateMcr(basis: McrBasis, scr: number, rules: RuleSet): McrFigures & { total: number; root: Part } {
  const { absoluteFloor } = basis;
  const linear = linearPart(basis.linear, rules);
  const [floor, cap] = [rules.minimumCapital.floor * scr, rules.minimumCapital.cap * scr];
  const total = Math.max(absoluteFloor, Math.min(Math.max(linear.gross, floor), cap));
  const candidates = { linear: linear.gross, floor, cap, absoluteFloor };
  const binding = (['linear', 'floor', 'cap'] as const).find((key) => candidates[key] === total) ?? 'absoluteFloor';
  const limits = formula('limits', '248', total - linear.gross, { scr, ...candidates, binding });
  const root = { ...sum('mcr', '248', [linear, limits]), gross: total, net: total };
  return { total, linear: linear.gross, binding, root };
}

export function toMcr(basis: McrBasis, scr: number, rules: RuleSet): MinimumCapitalRequirement {
  const { root, ...figures } = aggregateMcr(basis, scr, rules);
  return toResult(root, rules, figures);
}

function schema(): Schema<MinimumCapitalRequirementInputs> {
  return fields({ scr: amount(), ...mcrFields() });
}

/**
 * The linear MCR, held between 25% and 45% of the SCR, and at least the absolute floor.
 * @example
 * ```js
 * const linear = { guaranteed: 900, discretionary: 100, unitLinked: 200, otherLife: 50, capitalAtRisk: 3000 };
 * const { total, binding } = minimumCapitalRequirement({ scr: 80, linear, absoluteFloor: 4 }, rules);
 * ```
 */
export function minimumCapitalRequirement(
  inputs: MinimumCapitalRequirementInputs,
  rules: RuleSet,
): MinimumCapitalRequirement {
  const checked = parse(schema, inputs, '');
  return toMcr(checked, checked.scr, checkRules(rules, 'rules'));
}
