// The basic SCR: Article 87, and Annex IV of the Directive.
import { fields, optional, parse, type Schema } from '../core/checks.js';
import { amount, chargeOr } from './forms.js';
import type { RuleSet } from './rules/rule-set.js';
import { checkRules } from './rules/rules.js';
import { type CapitalResult, correlated, factored, given, type Loss, type Part, sum, toResult } from './tree.js';

/** The modules' charges, as amounts. `totalScr` also takes what they are worked out from. */
export interface BasicScrInputs {
  /** The market charge. */
  readonly market: Loss;
  /** The counterparty default charge. */
  readonly counterparty: Loss;
  /** The life underwriting charge. */
  readonly life: Loss;
  /** The health underwriting charge. Left out, it counts as 0 and is listed in `notCovered`. */
  readonly health?: Loss;
  /** The non-life underwriting charge. Left out, it counts as 0 and is listed in `notCovered`. */
  readonly nonLife?: Loss;
  /** The value of the intangible assets, not their charge. */
  readonly intangibleAssets?: number;
}

/** The basic SCR. Its `total` is gross of what discretionary benefits absorb. */
export interface BasicScr extends CapitalResult {
  /** The amount net of what they absorb. */
  readonly netTotal: number;
  /** What correlation between the five modules saves. Reporting templates print it with a minus sign. */
  readonly diversification: number;
}

export function basicScrFields() {
  return {
    market: chargeOr(),
    counterparty: chargeOr(),
    life: chargeOr(),
    health: optional(chargeOr()),
    nonLife: optional(chargeOr()),
    intangibleAssets: optional(amount()),
  };
}

type DetailedModule = 'market' | 'counterparty' | 'life';

const ARTICLES = { market: '164', counterparty: '189', life: '136' };

export function givenModule(name: DetailedModule, charge: Loss | undefined): Part {
  return given(name, ARTICLES[name], charge);
}

/** It is handed the first three modules, so that a bundle of `basicScr` holds none of their code. */
export function basicScrPart(
  firstThree: readonly Part[],
  inputs: Omit<BasicScrInputs, DetailedModule>,
  rules: RuleSet,
): Part {
  const { intangibleAssets } = inputs;
  const modules = [...firstThree, given('health', '144', inputs.health), given('nonLife', '114', inputs.nonLife)];
  return sum('basicScr', '87', [
    correlated('modules', 'Annex IV of the Directive', modules, rules.correlations.basic),
    intangibleAssets === undefined
      ? given('intangibles', '203', undefined)
      : factored('intangibles', '203', intangibleAssets, rules.intangibles),
  ]);
}

function schema(): Schema<BasicScrInputs> {
  return fields(basicScrFields());
}

/**
 * The basic SCR: the modules combined by their correlations, plus the charge on intangible assets.
 * @example
 * ```js
 * const { total, diversification } = basicScr({ market: 100, counterparty: 10, life: 60 }, rules);
 * ```
 */
export function basicScr(inputs: BasicScrInputs, rules: RuleSet): BasicScr {
  const checked = parse(schema, inputs, '');
  const ruleSet = checkRules(rules, 'rules');
  const firstThree = (['market', 'counterparty', 'life'] as const).map((name) => givenModule(name, checked[name]));
  const basic = basicScrPart(firstThree, checked, ruleSet);
  const result = toResult(basic, ruleSet, { netTotal: basic.net });
  const { total, ...rest } = result;
  return Object.freeze({ total, diversification: result.tree.children[0].diversification, ...rest });
}
