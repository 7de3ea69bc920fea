import { planProjection } from '../alm/fund-plan.js';
import { checkFundInputs, type FundInputs, fundInputFields } from '../alm/valuation-inputs.js';
import { outputIndex, valueScenarios } from '../alm/valuation-task.js';
import { type BalanceSheet, readBalanceSheet } from '../alm/value-fund.js';
import { fields, finite, nested, oneOf, optional, parse, withDefault } from '../core/checks.js';
import type { Estimate } from '../core/estimate.js';
import { deepFreeze } from '../core/specification.js';
import { stress } from '../core/stress.js';
import { covarianceOfMeans } from '../math/moments.js';
import { propagate } from '../math/propagate.js';
import {
  planSampling,
  type SamplingOptions,
  type SamplingRecord,
  samplingOptionFields,
  samplingRecord,
} from '../math/sampling.js';
import {
  aggregateMarket,
  interestDirection,
  type MarketAggregation,
  type MarketCharges,
} from '../standard-formula/market.js';
import { checkRules, type InterestDirection, type RuleSet } from '../standard-formula/rule-set.js';
import { checkSymmetricAdjustment } from '../standard-formula/shocks.js';

export interface MarketScrInputs extends FundInputs {
  readonly rules: RuleSet;
  /** EIOPA's figure for the month, as a decimal. Required beside an EU rule set. */
  readonly symmetricAdjustment?: number;
}

export interface MarketScrOptions extends SamplingOptions {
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
  readonly rules: { readonly name: string; readonly isLaw: boolean };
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
  return fields({ aggregation: withDefault(oneOf('standard', 'continuous'), 'standard'), ...samplingOptionFields() });
}

/** The standard formula's market SCR, from central and shocked valuations on the same paths. */
export async function marketScr(inputs: MarketScrInputs, options: MarketScrOptions = {}): Promise<MarketScr> {
  const given = parse(inputsSchema, inputs, '');
  const { market, fund } = checkFundInputs(given);
  const rules = checkRules(given.rules, 'rules');
  const symmetricAdjustment = checkSymmetricAdjustment(given.symmetricAdjustment, rules);
  const checked = parse(optionsSchema, options, '');
  const { aggregation } = checked;
  const sampling = planSampling(checked);

  const stresses = [
    stress({}),
    stress({ equity: -(rules.equity.type1 + symmetricAdjustment) }),
    stress({ curve: rules.interest.up }),
    stress({ curve: rules.interest.down }),
  ];
  const moments = await valueScenarios(planProjection(market, fund, stresses), sampling, checked);
  const { ownFunds } = outputIndex(stresses.length);
  const chargesOf = (means: ArrayLike<number>): MarketCharges => {
    const loss = (scenario: number): number => Math.max(0, means[ownFunds(0)] - means[ownFunds(scenario)]);
    return { equity: loss(1), interestUp: loss(2), interestDown: loss(3) };
  };
  const [equity, interestUp, interestDown, interest, scr] = propagate(
    moments.means,
    covarianceOfMeans(moments),
    (means) => {
      const charges = chargesOf(means);
      const larger = Math.max(charges.interestUp, charges.interestDown);
      return [
        charges.equity,
        charges.interestUp,
        charges.interestDown,
        larger,
        aggregateMarket(charges, rules, aggregation),
      ];
    },
  );
  return deepFreeze({
    ...readBalanceSheet(moments, stresses.length, sampling),
    equity,
    interestUp,
    interestDown,
    interest,
    interestDirection: interestDirection(chargesOf(moments.means)),
    scr,
    rules: { name: rules.name, isLaw: rules.isLaw && aggregation === 'standard' },
    symmetricAdjustment,
    aggregation,
    notCovered: [...NOT_COVERED],
    ...samplingRecord(sampling),
  });
}
