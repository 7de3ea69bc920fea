import {
  type AnyFund,
  checkValuationInputs,
  type FundBalanceSheet,
  hasPolicyAccounts,
  NO_STRESS,
  outputIndex,
  type PrecisionOptions,
  type PrecisionRecord,
  planPaths,
  planProjection,
  precisionFields,
  readBalanceSheet,
  type SavingsFund,
  type ValuationInputs,
  valuationInputFields,
  valueShocks,
} from '../../alm/door.js';
import { fields, oneOf, parse, withDefault } from '../../core/checks.js';
import type { Estimate } from '../../core/estimate.js';
import { deepFreeze } from '../../core/specification.js';
import { inTurns } from '../../core/turns.js';
import {
  type SamplingOptions,
  type SamplingRecord,
  samplingOptionFields,
  samplingRecord,
} from '../../math/sampling.js';
import { estimateFigures } from '../../math/statistics/figures.js';
import { curveOf } from '../../models/market.js';
import type { AnyMarketModel, MarketModel } from '../../models/market-model.js';
import type { MarketAggregation } from '../../standard-formula/modules/market.js';
import type { InterestDirection } from '../../standard-formula/rules/rule-set.js';
import type { RulesRecord } from '../../standard-formula/rules/rules.js';
import {
  checkExtrapolation,
  type ExtrapolationOptions,
  extrapolationOptionFields,
} from '../../standard-formula/rules/shocks.js';
import { wholeConcentration } from './line-charges.js';
import { areCurrenciesKnown } from './line-exposures.js';
import {
  checkRuleInputs,
  marketFigures,
  marketShocks,
  type RuleInputs,
  risksBeyondMarket,
  ruleInputFields,
} from './market-shocks.js';

/** A market, a fund and the rules that shock them. */
export interface MarketScrInputs<Model extends AnyMarketModel = MarketModel, Fund extends AnyFund = SavingsFund>
  extends ValuationInputs<Model, Fund>,
    RuleInputs {}

/** How `marketScr` simulates and aggregates. */
export interface MarketScrOptions extends SamplingOptions, ExtrapolationOptions, PrecisionOptions {
  /** How the two interest shocks enter the market SCR. `'standard'` by default. `'continuous'` is not the law. */
  readonly aggregation?: MarketAggregation;
}

/**
 * The market SCR with its charges. Each is an amount: a fall in own funds, net of profit sharing, and never below zero.
 */
export interface MarketScr extends FundBalanceSheet, SamplingRecord, Partial<PrecisionRecord> {
  /** Absent from a result that release 1.0.0 saved. */
  readonly kind?: 'marketScr';
  /** The equity charge, for all classes together. */
  readonly equity: Estimate;
  /** The charge under the upward shock to rates. */
  readonly interestUp: Estimate;
  /** The charge under the downward shock to rates. */
  readonly interestDown: Estimate;
  /** The larger of the two. */
  readonly interest: Estimate;
  /** The shock that was aggregated. Under the continuous aggregation it need not be the larger. */
  readonly interestDirection: InterestDirection;
  /** The property charge, which is 0 for a fund that holds none. */
  readonly property: Estimate;
  /** The spread charge, which is 0 for a fund with no credit risk. */
  readonly spread: Estimate;
  /** The sum over foreign currencies. Absent when no fund says which of its lines are foreign. */
  readonly currency?: Estimate;
  /** The concentration charge. Absent unless every line at risk names its issuer. */
  readonly concentration?: Estimate;
  /**
   * The charges combined by their correlations. Near a tie between the two directions, its error includes the jump that
   * a change of direction would make.
   */
  readonly scr: Estimate;
  /** The rule set, and whether the figures are those of the law. */
  readonly rules: RulesRecord;
  /** What was added to the equity shocks, as a decimal. */
  readonly symmetricAdjustment: number;
  /** How the two interest shocks entered the SCR. */
  readonly aggregation: MarketAggregation;
  /** The risks that this figure leaves out. */
  readonly notCovered: readonly string[];
}

function inputsSchema() {
  return fields({ ...valuationInputFields(), ...ruleInputFields() });
}

function optionsSchema() {
  return fields({
    aggregation: withDefault(oneOf('standard', 'continuous'), 'standard'),
    ...extrapolationOptionFields(),
    ...samplingOptionFields(),
    ...precisionFields(),
  });
}

/**
 * The standard formula's market SCR, from central and shocked valuations on the same paths.
 * @example
 * ```js
 * const { scr, equity, interest } = await marketScr({ market, fund, rules, symmetricAdjustment: 0 }, { paths: 512 });
 * ```
 */
export async function marketScr(
  inputs: MarketScrInputs<AnyMarketModel, AnyFund>,
  options: MarketScrOptions = {},
): Promise<MarketScr & PrecisionRecord> {
  const given = parse(inputsSchema, inputs, '');
  const { market, fund, stress: transition } = checkValuationInputs(given);
  const { rules, symmetricAdjustment } = checkRuleInputs(given);
  const checked = parse(optionsSchema, options, '');
  const { aggregation } = checked;
  const suited = checkExtrapolation(curveOf(market), rules, checked, 'market.rates.curve');
  const sampling = planPaths(market, checked);

  const simulated = { market, fund, precision: checked.precision };
  const shocks = await inTurns(
    marketShocks({ ...simulated, rules, symmetricAdjustment }, { transition }),
    checked.signal,
  );
  const stresses = [NO_STRESS, ...shocks.map((shock) => shock.stress)];
  const plan = await inTurns(
    planProjection(simulated, stresses, { transition, guaranteed: hasPolicyAccounts(fund) }),
    checked.signal,
  );
  const { moments, record } = await valueShocks(plan, sampling, checked);
  const { ownFunds } = outputIndex(plan);
  const names = shocks.map(({ name }) => name);
  const concentration = await inTurns(wholeConcentration(simulated, transition, rules), checked.signal);
  const currencies = areCurrenciesKnown(fund);
  const figuresAt = (means: readonly number[]) => {
    const losses = names.map((_, shock) => means[ownFunds(0)] - means[ownFunds(shock + 1)]);
    const { currency, ...figures } = marketFigures(names, losses, rules, aggregation, concentration);
    return {
      ...figures,
      ...(currencies !== undefined && { currency }),
      ...(concentration !== undefined && { concentration }),
    };
  };
  const charges = await inTurns(estimateFigures(moments, figuresAt), checked.signal);
  return deepFreeze({
    kind: 'marketScr',
    ...readBalanceSheet(moments, plan, sampling),
    ...charges,
    rules: { name: rules.name, isLaw: rules.isLaw && suited && aggregation === 'standard' },
    symmetricAdjustment,
    aggregation,
    notCovered: risksBeyondMarket({ concentration: concentration !== undefined, currency: currencies }),
    ...samplingRecord(sampling),
    ...record,
  });
}
