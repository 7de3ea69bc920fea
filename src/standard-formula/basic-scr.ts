// The basic SCR: Article 87, and Annex IV of the Directive.
import { fields, optional, parse, type Schema } from '../core/checks.js';
import { type CounterpartyRiskInputs, counterpartyFields, counterpartyPart } from './counterparty.js';
import { amount, chargeOr, detailForm } from './forms.js';
import { type LifeRiskInputs, lifeFields, lifePart } from './life.js';
import { type MarketAggregation, type MarketRiskInputs, marketFields, marketPart } from './market.js';
import type { RuleSet } from './rule-set.js';
import { checkRules } from './rules.js';
import {
  type CapitalResult,
  correlated,
  factored,
  given,
  isLoss,
  type Loss,
  type Part,
  sum,
  toResult,
} from './tree.js';

/** Each of the first three is the module's charge, or what its own function takes. */
export interface BasicScrInputs {
  readonly market: Loss | MarketRiskInputs;
  readonly counterparty: Loss | CounterpartyRiskInputs;
  readonly life: Loss | LifeRiskInputs;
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
    market: chargeOr(detailForm(marketFields())),
    counterparty: chargeOr(detailForm(counterpartyFields())),
    life: chargeOr(detailForm(lifeFields())),
    health: optional(chargeOr()),
    nonLife: optional(chargeOr()),
    intangibleAssets: optional(amount()),
  };
}

/** The modules may be left out here, for a caller that values only some of them. */
export function basicScrPart(inputs: Partial<BasicScrInputs>, rules: RuleSet, aggregation?: MarketAggregation): Part {
  const { market, counterparty, life, intangibleAssets } = inputs;
  const modules = [
    isLoss(market) ? given('market', '164', market) : marketPart(market, rules, 'market', aggregation),
    isLoss(counterparty)
      ? given('counterparty', '189', counterparty)
      : counterpartyPart(counterparty, rules, 'counterparty'),
    isLoss(life) ? given('life', '136', life) : lifePart(life, rules),
    given('health', '144', inputs.health),
    given('nonLife', '114', inputs.nonLife),
  ];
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
  const basic = basicScrPart(checked, ruleSet);
  const result = toResult(basic, ruleSet, { netTotal: basic.net });
  const { total, ...rest } = result;
  return Object.freeze({ total, diversification: result.tree.children[0].diversification, ...rest });
}
