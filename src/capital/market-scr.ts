import { planProjection } from '../alm/projection-plan.js';
import { checkFundInputs, type FundInputs, fundInputFields } from '../alm/valuation-inputs.js';
import { outputIndex, valueScenarios } from '../alm/valuation-task.js';
import { type BalanceSheet, readBalanceSheet } from '../alm/value-fund.js';
import { fields, finite, nested, oneOf, optional, parse, withDefault } from '../core/checks.js';
import type { Estimate } from '../core/estimate.js';
import { deepFreeze } from '../core/specification.js';
import { stress } from '../core/stress.js';
import { resolveCurveStress } from '../curves/curve.js';
import { covarianceOfMeans } from '../math/moments.js';
import { propagate } from '../math/propagate.js';
import {
  planSampling,
  type SamplingOptions,
  type SamplingRecord,
  samplingOptionFields,
  samplingRecord,
} from '../math/sampling.js';
import { checkSymmetricAdjustment, equityShock } from '../standard-formula/equity.js';
import { interestDirectionOf, type MarketAggregation, marketPart } from '../standard-formula/market.js';
import type { InterestDirection, RuleSet } from '../standard-formula/rule-set.js';
import { checkRules, type RulesRecord } from '../standard-formula/rules.js';
import {
  checkExtrapolation,
  type ExtrapolationOptions,
  extrapolationOptionFields,
} from '../standard-formula/shocks.js';

export interface MarketScrInputs extends FundInputs {
  readonly rules: RuleSet;
  /** EIOPA's figure for the month, as a decimal. Required beside an EU rule set. */
  readonly symmetricAdjustment?: number;
}

export interface MarketScrOptions extends SamplingOptions, ExtrapolationOptions {
  /** `'standard'` by default. `'continuous'` is not the law. */
  readonly aggregation?: MarketAggregation;
}

/** Each charge is a fall in own funds, net of profit sharing, and never below zero. */
export interface MarketScr extends BalanceSheet, SamplingRecord {
  readonly equity: Estimate;
  readonly interestUp: Estimate;
  readonly interestDown: Estimate;
  /** The larger of the two. */
  readonly interest: Estimate;
  readonly interestDirection: InterestDirection;
  /** Near a tie between the two directions, its error includes the jump that a change of direction would make. */
  readonly scr: Estimate;
  readonly rules: RulesRecord;
  readonly symmetricAdjustment: number;
  readonly aggregation: MarketAggregation;
  /** The risks that this figure leaves out. */
  readonly notCovered: readonly string[];
}

const NOT_COVERED = [
  'property',
  'spread',
  'concentration',
  'currency',
  'counterparty',
  'life',
  'health',
  'nonLife',
  'intangibles',
  'operational',
];

function inputsSchema() {
  return fields({ ...fundInputFields(), rules: nested('a rule set'), symmetricAdjustment: optional(finite()) });
}

function optionsSchema() {
  return fields({
    aggregation: withDefault(oneOf('standard', 'continuous'), 'standard'),
    ...extrapolationOptionFields(),
    ...samplingOptionFields(),
  });
}

/** The standard formula's market SCR, from central and shocked valuations on the same paths. */
export async function marketScr(inputs: MarketScrInputs, options: MarketScrOptions = {}): Promise<MarketScr> {
  const given = parse(inputsSchema, inputs, '');
  const { market, fund } = checkFundInputs(given);
  const rules = checkRules(given.rules, 'rules');
  const symmetricAdjustment = checkSymmetricAdjustment(given.symmetricAdjustment, rules);
  const checked = parse(optionsSchema, options, '');
  const { aggregation } = checked;
  const { curve } = market.rates;
  const suited = checkExtrapolation(curve, rules, checked, 'market.rates.curve');
  const sampling = planSampling(checked);

  const stresses = [
    stress({}),
    stress({ equity: -equityShock('type1', symmetricAdjustment, rules) }),
    stress({ curve: resolveCurveStress(rules.interest.up, curve) }),
    stress({ curve: resolveCurveStress(rules.interest.down, curve) }),
  ];
  const moments = await valueScenarios(planProjection(market, fund, stresses), sampling, checked);
  const { ownFunds } = outputIndex(stresses.length);
  const chargesOf = (means: ArrayLike<number>) => {
    const loss = (scenario: number): number => Math.max(0, means[ownFunds(0)] - means[ownFunds(scenario)]);
    return { equity: loss(1), interest: { up: loss(2), down: loss(3) } };
  };
  const figures = (means: ArrayLike<number>): number[] => {
    const charges = chargesOf(means);
    const { up, down } = charges.interest;
    return [charges.equity, up, down, Math.max(up, down), marketPart(charges, rules, '', aggregation).net];
  };
  const [equity, interestUp, interestDown, interest, scr] = propagate(
    moments.means,
    covarianceOfMeans(moments),
    figures,
  );
  return deepFreeze({
    ...readBalanceSheet(moments, stresses.length, sampling),
    equity,
    interestUp,
    interestDown,
    interest,
    interestDirection: interestDirectionOf(marketPart(chargesOf(moments.means), rules)),
    scr,
    rules: { name: rules.name, isLaw: rules.isLaw && suited && aggregation === 'standard' },
    symmetricAdjustment,
    aggregation,
    notCovered: [...NOT_COVERED],
    ...samplingRecord(sampling),
  });
}
