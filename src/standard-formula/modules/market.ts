// The market module: Article 164, with interest (165), property (174) and currency (188).
import { fields, finite, optional, parse, type Schema, text } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { amount, anyOf, chargeOr, detailForm, listForm, lossOr, objectForm } from '../forms.js';
import type { InterestDirection, RuleSet } from '../rules/rule-set.js';
import { checkRules } from '../rules/rules.js';
import {
  type CapitalResult,
  correlated,
  factored,
  formula,
  given,
  inside,
  isLoss,
  type Loss,
  type Part,
  sum,
  toResult,
  worstOf,
  worstScenario,
} from '../tree.js';
import { type ConcentrationRiskInput, concentrationPart, concentrationSchema } from './concentration.js';
import { type EquityLosses, type EquityRiskInput, equityLossesPart, equityPart, equitySchema } from './equity.js';
import { requireOneSpelling } from './names.js';
import { type SpreadRiskInput, spreadLossPart, spreadPart, spreadSchema } from './spread.js';

/**
 * `'standard'` takes the correlation of the larger interest charge, so the SCR jumps where the two cross.
 * `'continuous'` aggregates each direction with its own correlation and takes the larger, which does not.
 */
export type MarketAggregation = 'standard' | 'continuous';

/** The losses under an upward and a downward shock. A gain is negative. */
export interface UpAndDownLosses {
  /** The fall in own funds under the upward shock. */
  readonly up: Loss;
  /** The fall in own funds under the downward shock. */
  readonly down: Loss;
}

/** The losses under an upward and a downward shock to one currency, or to its rates. */
export type CurrencyLosses = UpAndDownLosses & {
  /** The currency's code, such as `'USD'`. */
  readonly currency: string;
};

/** A foreign currency's losses when it rises and falls, or its assets less its liabilities, in the local currency. */
export type CurrencyRiskInput =
  | CurrencyLosses
  | {
      /** The currency's code, such as `'USD'`. */
      readonly currency: string;
      /** Its assets less its liabilities, as an amount in the local currency. */
      readonly exposure: number;
    };

/** The six market sub-modules. One that is left out counts as zero, and the result lists it in `notCovered`. */
export interface MarketRiskInputs {
  /** The losses under the two shocks to rates, in all or for each currency. */
  readonly interest?: UpAndDownLosses | readonly CurrencyLosses[];
  /** The equity charge, or the losses or market values behind it. */
  readonly equity?: EquityRiskInput;
  /** The loss under the property shock, or the value that it applies to. */
  readonly property?:
    | Loss
    | {
        /** The market value of all property. */
        readonly exposure: number;
      };
  /** The spread charge, or its components. */
  readonly spread?: SpreadRiskInput;
  /** The concentration charge, or the exposures behind it. */
  readonly concentration?: ConcentrationRiskInput;
  /** The currency charge, or each foreign currency's losses or exposure. */
  readonly currency?: Loss | readonly CurrencyRiskInput[];
}

/** As a valuation gives them: equity and spread as losses, and not as exposures. */
export interface MarketLosses extends MarketRiskInputs {
  readonly equity: EquityLosses;
  readonly spread: Loss;
  /** True when `currency` leaves out some funds, which do not say what they hold. */
  readonly lacksCurrencies?: boolean;
}

/** The market module. Its `total` is gross of what discretionary benefits absorb. */
export interface MarketRisk extends CapitalResult {
  /** The amount net of what they absorb. */
  readonly netTotal: number;
  /** The shock with the larger net loss, which sets the correlations. */
  readonly interestDirection: InterestDirection;
}

export function marketFields() {
  const scenarios = { up: lossOr(), down: lossOr() };
  const byCurrency = { currency: text(), ...scenarios };
  const position = anyOf(
    objectForm({ currency: text(), exposure: finite() }, ['exposure']),
    detailForm(byCurrency, ['exposure']),
  );
  return {
    interest: optional(anyOf(detailForm(scenarios), listForm('currencies', fields(byCurrency)))),
    equity: optional(equitySchema()),
    property: optional(lossOr(detailForm({ exposure: amount() }))),
    spread: optional(spreadSchema()),
    concentration: optional(concentrationSchema()),
    currency: optional(chargeOr(listForm('currencies', position))),
  };
}

function requireDistinct(items: readonly { currency: string }[], field: string): void {
  requireOneSpelling(items, 'currency', field);
  const seen = new Set<string>();
  for (const [i, { currency }] of items.entries()) {
    if (seen.has(currency)) throw new InputError('inconsistent', `${field}[${i}].currency`, `repeats ${currency}`);
    seen.add(currency);
  }
}

function interestScenario(input: MarketRiskInputs['interest'] & object, direction: InterestDirection): Part {
  const article = direction === 'up' ? '166' : '167';
  if ('up' in input) return given(direction, article, input[direction]);
  // Each currency has a requirement of its own, so a gain in one does not offset a loss in another.
  const currencies = input.map((losses) => given(losses.currency, article, losses[direction]));
  return sum(direction, article, currencies);
}

type AnyMarketInputs = MarketRiskInputs & Pick<MarketLosses, 'lacksCurrencies'>;

function currencyPart({ currency: input, lacksCurrencies }: AnyMarketInputs, rules: RuleSet, field: string): Part {
  if (isLoss(input)) return given('currency', '188', input);
  requireDistinct(input, field);
  const currencies = input.map((item) => {
    if ('exposure' in item) {
      const inputs = { exposure: item.exposure, factor: rules.currency };
      return formula(item.currency, '188', Math.abs(item.exposure) * rules.currency, inputs);
    }
    return worstScenario(item.currency, '188', [given('up', '188(3)', item.up), given('down', '188(4)', item.down)]);
  });
  if (lacksCurrencies) currencies.push(given('otherFunds', '188', undefined));
  return sum('currency', '188', currencies);
}

/** The one market aggregation, for checked inputs. */
function aggregateMarket(
  inputs: AnyMarketInputs,
  equity: Part,
  spread: Part,
  rules: RuleSet,
  field: string,
  aggregation: MarketAggregation = 'standard',
): Part {
  const { interest, property } = inputs;
  const others = [
    equity,
    isLoss(property)
      ? given('property', '174', property)
      : factored('property', '174', property.exposure, rules.property),
    spread,
    concentrationPart(inputs.concentration, rules, inside(field, 'concentration')),
    currencyPart(inputs, rules, inside(field, 'currency')),
  ];
  const aggregate = (part: Part): Part =>
    correlated('market', '164', [part, ...others], rules.correlations.market[directionOf(part)]);
  if (!interest) return aggregate(given('interest', '165', undefined));
  if (!('up' in interest)) requireDistinct(interest, inside(field, 'interest'));
  // A tie goes to the last, the downward shock, whose correlations are the more prudent.
  const scenarios = [interestScenario(interest, 'up'), interestScenario(interest, 'down')];
  const under = (chosen: Part): Part => aggregate(worstScenario('interest', '165', scenarios, chosen));
  return aggregation === 'standard' ? under(worstOf(scenarios)) : worstOf(scenarios.map(under));
}

export function marketPart(
  inputs: MarketRiskInputs,
  rules: RuleSet,
  field = '',
  aggregation?: MarketAggregation,
): Part {
  const equity = equityPart(inputs.equity, rules, inside(field, 'equity'));
  const spread = spreadPart(inputs.spread, rules, inside(field, 'spread'));
  return aggregateMarket(inputs, equity, spread, rules, field, aggregation);
}

/** The same part, by a way that keeps the code for shares and bonds out of a monitor's bundle. */
export function marketLossesPart(losses: MarketLosses, rules: RuleSet): Part {
  return aggregateMarket(
    losses,
    equityLossesPart(losses.equity, rules),
    spreadLossPart(losses.spread),
    rules,
    'market',
  );
}

function directionOf(interest: Part | undefined): InterestDirection {
  return interest?.chosen?.name === 'up' ? 'up' : 'down';
}

/** The interest shock whose correlations a market part was aggregated with. */
export function interestDirectionOf(market: Part): InterestDirection {
  return directionOf(market.children?.[0]);
}

function schema(): Schema<MarketRiskInputs> {
  return fields(marketFields());
}

/**
 * The market module, from charges, scenario losses or exposures.
 * @example
 * ```js
 * const equity = { exposures: { type1: 100 }, symmetricAdjustment: 0 };
 * const inputs = { interest: { up: -10, down: 25 }, equity, property: { exposure: 60 } };
 * const { total, notCovered } = marketRisk(inputs, rules);
 * ```
 */
export function marketRisk(inputs: MarketRiskInputs, rules: RuleSet): MarketRisk {
  const checked = parse(schema, inputs, '');
  const ruleSet = checkRules(rules, 'rules');
  const market = marketPart(checked, ruleSet);
  return toResult(market, ruleSet, { netTotal: market.net, interestDirection: interestDirectionOf(market) });
}
