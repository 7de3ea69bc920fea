// The standard formula's market shocks for one fund, and their aggregation.

import {
  basisOf,
  equityClassesOf,
  foreignCurrenciesOf,
  holdsProperty,
  LINES_AT_ONCE,
  linesHeldBy,
  modifiedDuration,
  NO_STRESS,
  portfoliosAfter,
  type Shock,
  type Simulated,
  sectionsOf,
  singleFunds,
  type Transition,
  transitionPreparer,
  unitsHeld,
  type ValuationBasis,
} from '../../alm/door.js';
import { finite, nested, optional } from '../../core/checks.js';
import { type Stress, stress } from '../../core/stress.js';
import { inSlices, type Steps } from '../../core/turns.js';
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

/** The rules that a fund is shocked under. */
export interface RuleInputs {
  /** The standard formula's parameters, such as `eu2026Rules`. */
  readonly rules: RuleSet;
  /** What is added to the equity shocks: EIOPA's figure for the month, as a decimal. Required beside an EU rule set. */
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
  readonly stress: Shock;
}

/** The fall in each class of one bucket. */
export function bucketShock(bucket: EquityBucket, symmetricAdjustment: number, rules: RuleSet): Stress['equity'] {
  return Object.fromEntries(
    EQUITY_BUCKETS[bucket].map((name) => [name, -equityShock(name, symmetricAdjustment, rules)]),
  );
}

/** The part of a stress today that reprices bond lines. */
export function priceTransition(basis: ValuationBasis, transition: Stress): Steps<Transition> {
  const { curve, volatilityAdjustment, spreads, bondLines } = transition;
  const reach = Math.max(...basis.funds.map(({ logPrices }) => logPrices.length - 1));
  return transitionPreparer(basis, reach, true)({ kind: 'stress', curve, volatilityAdjustment, spreads, bondLines });
}

/** Durations at a later year are those of the forward curve. */
function* spreadShock(
  { market, fund }: Simulated,
  rules: RuleSet,
  year: number,
  transition: Stress,
): Steps<Shock | undefined> {
  const basis = yield* basisOf(market, fund);
  const hasUnitBonds = singleFunds(fund).some(({ unitFunds }) => unitFunds?.some(({ bonds }) => bonds));
  // These work out their own losses, from the rules.
  const hasOthers = singleFunds(fund).some(
    (own) =>
      (year > 0 && own.reinvestment) ||
      linesHeldBy(own).some(
        ({ derivatives, customAssets }) =>
          derivatives.some((line) => line.issuerCreditStep !== undefined) ||
          customAssets.some(({ assetClass }) => assetClass === 'bonds'),
      ),
  );
  if (basis.reach.lastFlow <= year && !hasUnitBonds && !hasOthers) return undefined;
  const prepared = yield* priceTransition(basis, transition);
  const [bondLines, unitBonds]: number[][] = [[], []];
  for (const [index, { fund: own }] of basis.funds.entries()) {
    const portfolios = yield* portfoliosAfter(basis, prepared, index);
    for (const { bonds, bondYears = 0, issuer = 'sovereign', creditStep = 0 } of own.unitFunds ?? []) {
      const { logPrices } = portfolios[0];
      const duration = bondYears * Math.exp((logPrices[year + bondYears] - logPrices[year]) / bondYears);
      unitBonds.push(bonds && unitsHeld(own).length > 0 ? 0 - spreadLossRate(issuer, creditStep, duration, rules) : 0);
    }
    for (const { lines, logPrices } of portfolios) {
      const addLines = (first: number, end: number): void => {
        for (const priced of lines.slice(first, end)) {
          const [{ issuer, creditStep }, { maturity }] = [priced.line, priced.redemption];
          bondLines.push(
            maturity > year
              ? 0 - spreadLossRate(issuer, creditStep, modifiedDuration(priced, logPrices, year), rules)
              : 0,
          );
        }
      };
      yield* inSlices(lines.length, addLines, LINES_AT_ONCE);
    }
  }
  const inUnits = unitBonds.some(Boolean);
  if (!(hasOthers || inUnits || bondLines.some(Boolean))) return undefined;
  return { kind: 'stress', bondLines, ...(inUnits && { unitBonds }), spreadRules: rules };
}

/** Those that the fund is exposed to at `year`, after any stress today. For checked inputs. */
export function* marketShocks(
  inputs: Simulated & Required<RuleInputs>,
  { year = 0, transition = NO_STRESS }: { year?: number; transition?: Stress } = {},
): Steps<NamedShock<MarketShockName>[]> {
  const { fund, rules, symmetricAdjustment } = inputs;
  const funds = singleFunds(fund);
  const classes = funds.flatMap((own) => equityClassesOf(own, inputs.market));
  const isGiven = (name: string): boolean => funds.flatMap(sectionsOf).some(({ plan }) => plan.losses?.[name]);
  const shocks: NamedShock<MarketShockName>[] = [];
  const add = (name: MarketShockName, own: Shock): number => shocks.push({ name, stress: { ...own, name } });
  for (const [name, bucket] of Object.entries(EQUITY_SHOCKS)) {
    if (isGiven(name) || EQUITY_BUCKETS[bucket].some((equityClass) => classes.includes(equityClass)))
      add(name as MarketShockName, stress({ equity: bucketShock(bucket, symmetricAdjustment, rules) }));
  }
  add('interestUp', stress({ curve: rules.interest.up }));
  add('interestDown', stress({ curve: rules.interest.down }));
  if (funds.some(holdsProperty) || transition.allocation?.property || isGiven('property'))
    add('property', stress({ property: -rules.property }));
  const spread = yield* spreadShock(inputs, rules, year, transition);
  if (spread || isGiven('spread')) add('spread', spread ?? NO_STRESS);
  for (const currency of new Set(funds.flatMap(foreignCurrenciesOf))) {
    add(`currency${currency}`, stress({ currencies: { [currency]: -rules.currency } }));
    // No line is held short, so a rise can lose only where it raises what is owed too, as it does with units.
    if (funds.some(({ unitFunds }) => unitFunds?.some(({ currencies }) => currencies?.[currency])))
      add(`currency${currency}Up`, stress({ currencies: { [currency]: rules.currency } }));
  }
  return shocks;
}

export interface MarketFigures {
  readonly equity: number;
  readonly interestUp: number;
  readonly interestDown: number;
  readonly interest: number;
  readonly property: number;
  readonly spread: number;
  readonly currency: number;
  readonly scr: number;
  readonly interestDirection: InterestDirection;
}

/** The charges from each shock's fall in own funds, in the order of `names`. A gain is a negative loss. */
export function marketFigures(
  names: readonly MarketShockName[],
  losses: ArrayLike<number>,
  rules: RuleSet,
  aggregation?: MarketAggregation,
  concentration?: number,
): MarketFigures {
  const named: Partial<Record<MarketShockName, number>> = {};
  for (let index = 0; index < names.length; index++) named[names[index]] = losses[index];
  const market = marketPart(marketLosses(named, { concentration }), rules, '', aggregation);
  const [, equity, property, spread, , currency] = market.children ?? [];
  const interestUp = Math.max(0, named.interestUp ?? 0);
  const interestDown = Math.max(0, named.interestDown ?? 0);
  // This runs for every outer path, where spreading one object into another took a tenth of the whole time.
  return {
    equity: equity.net,
    property: property.net,
    spread: spread.net,
    currency: currency.net,
    scr: market.net,
    interestUp,
    interestDown,
    interest: Math.max(interestUp, interestDown),
    interestDirection: interestDirectionOf(market),
  };
}

/** What a figure for these market risks alone leaves out, with the two that it covers only where the lines allow. */
export function risksBeyondMarket(covered: { concentration?: boolean; currency?: boolean } = {}): string[] {
  return [
    ...(covered.concentration ? [] : ['market.concentration']),
    ...(covered.currency ? [] : ['market.currency']),
    'counterparty',
    'life',
    'health',
    'nonLife',
    'intangibles',
    'operational',
  ];
}
