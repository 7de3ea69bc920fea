// The standard formula's market shocks for one fund, and their aggregation.
import { modifiedDuration } from '../../alm/assets/bond-lines.js';
import type { Portfolio } from '../../alm/engine/fund-plan.js';
import { bondMarketAfter, transitionPreparer } from '../../alm/engine/prepared-stress.js';
import { basisOf, holdsProperty } from '../../alm/engine/valuation-basis.js';
import type { FundInputs } from '../../alm/valuation/valuation-inputs.js';
import { finite, nested, optional } from '../../core/checks.js';
import { type Stress, stress } from '../../core/stress.js';
import {
  checkSymmetricAdjustment,
  EQUITY_BUCKETS,
  type EquityBucket,
  equityShock,
} from '../../standard-formula/modules/equity.js';
import { interestDirectionOf, type MarketAggregation, marketPart } from '../../standard-formula/modules/market.js';
import { spreadLossRate } from '../../standard-formula/modules/spread.js';
import {
  EQUITY_SHOCKS,
  type MarketShockName,
  marketLosses,
  type ShockName,
} from '../../standard-formula/named-losses.js';
import type { InterestDirection, RuleSet } from '../../standard-formula/rules/rule-set.js';
import { checkRules } from '../../standard-formula/rules/rules.js';

export interface RuleInputs {
  readonly rules: RuleSet;
  /** EIOPA's figure for the month, as a decimal. Required beside an EU rule set. */
  readonly symmetricAdjustment?: number;
}

/** The fields of {@link RuleInputs}, to spread into a call's own inputs before {@link checkRuleInputs}. */
export function ruleInputFields() {
  return { rules: nested('a rule set'), symmetricAdjustment: optional(finite()) };
}

export function checkRuleInputs(given: { rules: unknown; symmetricAdjustment?: number }): Required<RuleInputs> {
  const rules = checkRules(given.rules, 'rules');
  return { rules, symmetricAdjustment: checkSymmetricAdjustment(given.symmetricAdjustment, rules) };
}

export interface NamedShock<Name extends ShockName = ShockName> {
  readonly name: Name;
  readonly stress: Stress;
}

/** The fall in each class of one bucket. */
export function bucketShock(bucket: EquityBucket, symmetricAdjustment: number, rules: RuleSet): Stress['equity'] {
  return Object.fromEntries(
    EQUITY_BUCKETS[bucket].map((name) => [name, -equityShock(name, symmetricAdjustment, rules)]),
  );
}

/** Durations at a later year are those of the forward curve. */
function spreadShock(
  { market, fund }: FundInputs,
  rules: RuleSet,
  year: number,
  transition: Stress,
): Stress | undefined {
  const basis = basisOf(market, fund);
  if (basis.lastFlow <= year) return undefined;
  const prepared = transitionPreparer(basis, {
    reach: basis.logPrices.length - 1,
    liabilitiesUnder: () => basis.liabilities,
  })(transition);
  const { lines, logPrices } = bondMarketAfter(basis, prepared);
  const bondLines = lines.flat().map((priced) => {
    const { issuer, creditStep, maturity } = priced.line;
    return maturity > year
      ? 0 - spreadLossRate(issuer, creditStep, modifiedDuration(priced, logPrices, year), rules)
      : 0;
  });
  return bondLines.some(Boolean) ? stress({ bondLines }) : undefined;
}

/** Those that the fund is exposed to at `year`, after any stress today. For checked inputs. */
export function marketShocks(
  inputs: FundInputs & Required<RuleInputs>,
  { year = 0, transition = stress({}) }: { year?: number; transition?: Stress } = {},
): NamedShock<MarketShockName>[] {
  const { market, fund, rules, symmetricAdjustment } = inputs;
  const { portfolio, shareholders } = basisOf(market, fund).plan;
  const holds = ({ equityMix }: Portfolio, bucket: EquityBucket): boolean =>
    EQUITY_BUCKETS[bucket].some((name) => equityMix[name] > 0);
  const shocks: NamedShock<MarketShockName>[] = [];
  for (const [name, bucket] of Object.entries(EQUITY_SHOCKS)) {
    if (!holds(portfolio, bucket) && !(shareholders.equityValue > 0 && holds(shareholders, bucket))) continue;
    shocks.push({
      name: name as MarketShockName,
      stress: stress({ equity: bucketShock(bucket, symmetricAdjustment, rules) }),
    });
  }
  shocks.push({ name: 'interestUp', stress: stress({ curve: rules.interest.up }) });
  shocks.push({ name: 'interestDown', stress: stress({ curve: rules.interest.down }) });
  if (holdsProperty(fund) || transition.allocation?.property)
    shocks.push({ name: 'property', stress: stress({ property: -rules.property }) });
  const spread = spreadShock(inputs, rules, year, transition);
  return spread ? [...shocks, { name: 'spread', stress: spread }] : shocks;
}

export interface MarketFigures {
  readonly equity: number;
  readonly interestUp: number;
  readonly interestDown: number;
  readonly interest: number;
  readonly property: number;
  readonly spread: number;
  readonly scr: number;
  readonly interestDirection: InterestDirection;
}

/** The charges from each shock's fall in own funds, in the order of `names`. A gain is a negative loss. */
export function marketFigures(
  names: readonly MarketShockName[],
  losses: ArrayLike<number>,
  rules: RuleSet,
  aggregation?: MarketAggregation,
): MarketFigures {
  const named: Partial<Record<MarketShockName, number>> = {};
  for (let index = 0; index < names.length; index++) named[names[index]] = losses[index];
  const market = marketPart(marketLosses(named), rules, '', aggregation);
  const [, equity, property, spread] = market.children ?? [];
  const interestUp = Math.max(0, named.interestUp ?? 0);
  const interestDown = Math.max(0, named.interestDown ?? 0);
  const others = { equity: equity.net, property: property.net, spread: spread.net, scr: market.net };
  return {
    ...others,
    interestUp,
    interestDown,
    interest: Math.max(interestUp, interestDown),
    interestDirection: interestDirectionOf(market),
  };
}

/** What a figure for these market risks alone leaves out. */
export function risksBeyondMarket(): string[] {
  return [
    'market.concentration',
    'market.currency',
    'counterparty',
    'life',
    'health',
    'nonLife',
    'intangibles',
    'operational',
  ];
}
