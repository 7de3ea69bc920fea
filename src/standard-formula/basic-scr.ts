// The basic SCR: Article 87, and Annex IV of the Directive.
import { fields, optional, parse, type Schema } from '../core/checks.js';
import { amount, chargeOr } from './forms.js';
import type { RuleSet } from './rules/rule-set.js';
import { checkRules } from './rules/rules.js';
import { type CapitalResult, correlated, factored, given, type Loss, type Part, sum, toResult } from './tree.js';

/** The modules' charges. `totalScr` also takes what they are worked out from. */
export interface BasicScrInputs {
  readonly market: Loss;
  readonly counterparty: Loss;
  readonly life: Loss;
  readonly health?: Loss;
  readonly nonLife?: Loss;
  /** The value of the intangible assets, not their charge. */
  readonly intangibleAssets?: number;
}

export interface BasicScr extends CapitalResult {
  /** The net basic SCR. */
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
 * @example basicScr({ market: 100, counterparty: 10, life: 60, health: 0, nonLife: 0 }, eu2026Rules).total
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
