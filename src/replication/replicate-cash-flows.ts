// The usual programs P1 to P4, from section 3.2 of Devineau and Chauvigny.
import { fields, list, nested, optional, parse, text } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { deepFreeze } from '../core/specification.js';
import { checkStress, type StressInput } from '../core/stress.js';
import { type AnyMarketModel, checkMarket } from '../models/market-model.js';
import type { Instrument } from '../models/pricing/instruments.js';
import { priceToday } from '../models/pricing/pricer.js';
import { type PricingBasis, pricingBasis } from '../models/pricing/pricing-basis.js';
import {
  type CashFlowMatching,
  type CashFlowTarget,
  cashFlowTargetFields,
  matchedFigures,
  matchingFields,
} from './cash-flow-target.js';
import { bucketedCashFlows } from './cash-flows.js';
import { type ReplicationFit, reportFit } from './fit-report.js';
import { linearFitter } from './linear-fit.js';
import { portfolioOf, type ReplicatingPortfolio } from './portfolio.js';
import {
  checkInstruments,
  checkScenarioWeights,
  instrumentsSchema,
  namedBounds,
  type PositionOptions,
  positionFields,
} from './position-options.js';
import { marketPaths, type ReplicationScenarios, scenarioFields } from './scenarios.js';
import { allowedError, type TargetValue, toleratedValueFields, type ValueConstraint } from './tolerances.js';

/** The table of instruments by scenarios and buckets is held a few times over, at 8 bytes a figure. */
const MOST_FIGURES = 50_000_000;

/** The target's value today, just after a stress. */
export interface StressedTargetValue extends TargetValue {
  /** The stress of the market that gives this value. */
  readonly stress: StressInput;
  /** A name for this value in reports and errors. */
  readonly name?: string;
}

/** The input of {@link replicateCashFlows}. */
export interface ReplicateCashFlowsInputs extends ReplicationScenarios, CashFlowTarget {
  /** The instruments whose weights are sought, at most 1,000. */
  readonly instruments: readonly Instrument[];
  /** The target's value today, which the portfolio's price must come close to. */
  readonly valueToday?: TargetValue;
  /** The target's values today, just after some stresses. */
  readonly stressedValues?: readonly StressedTargetValue[];
}

/** The options of {@link replicateCashFlows}. */
export interface ReplicateCashFlowsOptions extends CashFlowMatching, PositionOptions {}

/** The result of {@link replicateCashFlows}. */
export interface CashFlowReplication {
  /** A position for each instrument, in order. */
  readonly portfolio: ReplicatingPortfolio;
  /** How well the portfolio matches, with any warnings. */
  readonly fit: ReplicationFit;
}

function inputSchema() {
  const stressed = fields({ stress: nested('a stress'), name: optional(text()), ...toleratedValueFields() });
  return fields({
    ...scenarioFields(),
    ...cashFlowTargetFields(),
    instruments: instrumentsSchema(),
    valueToday: optional(fields(toleratedValueFields())),
    stressedValues: optional(list(stressed, 0, 1000)),
  });
}

const optionsSchema = () => fields({ ...matchingFields(), ...positionFields() });

/**
 * Finds the weights of given instruments whose cash flows, or their present values, best match a target's.
 *
 * @example
 * ```js
 * const scenarios = await generateScenarios(market, { years: 1, paths: 256 });
 * const cashFlows = scenariosAt(scenarios, 1).equity.map((level) => [100 * Math.max(level, 1)]);
 * const call = indexOption({ index: 'equity', type: 'call', expiry: 1, strike: 1 });
 * const instruments = [zeroCouponBond({ maturity: 1 }), call];
 * const { portfolio, fit } = replicateCashFlows({ market, scenarios, cashFlows, instruments }); // 100 of each
 * ```
 */
export function replicateCashFlows(
  input: ReplicateCashFlowsInputs,
  options: ReplicateCashFlowsOptions = {},
): CashFlowReplication {
  const checked = parse(inputSchema, input, '');
  const { scenarioWeights, bounds, offsetPenalty, ...matching } = parse(optionsSchema, options, '');
  const market: AnyMarketModel = checkMarket(checked.market, 'market');
  const paths = marketPaths(checked);
  const instruments = checkInstruments(checked.instruments);
  const { target, bucketing } = matchedFigures(checked, matching, paths);
  checkScenarioWeights(scenarioWeights, paths.count);
  if (target.length * instruments.length > MOST_FIGURES) {
    const problem = `times scenarios times buckets is ${target.length * instruments.length}, expected at most ${MOST_FIGURES}`;
    throw new InputError('range', 'instruments', problem);
  }

  const constraintOn = (
    given: TargetValue & { name?: string },
    field: string,
    basis: PricingBasis,
  ): ValueConstraint => ({
    name: given.name === undefined ? field : `${field} (${given.name})`,
    coefficients: instruments.map((instrument, index) => priceToday(instrument, basis, `instruments[${index}]`)),
    target: given.value,
    allowed: allowedError(given, field, given.value),
  });
  const stressed = (checked.stressedValues ?? []).map((given, index) => {
    const field = `stressedValues[${index}]`;
    return constraintOn(given, field, pricingBasis(market, checkStress(given.stress, `${field}.stress`)));
  });
  const design = {
    constraints: checked.valueToday
      ? [constraintOn(checked.valueToday, 'valueToday', paths.basis), ...stressed]
      : stressed,
    columns: instruments.map((instrument, index) =>
      bucketedCashFlows(instrument, paths, bucketing, `instruments[${index}]`),
    ),
    rowWeights: scenarioWeights && target.map((_, row) => scenarioWeights[Math.floor(row / bucketing.ends.length)]),
    bounds: namedBounds(bounds, instruments),
    offsetPenalty,
  };
  const solved = linearFitter(design)(target);
  return deepFreeze({
    portfolio: portfolioOf(instruments, solved.solution),
    fit: reportFit({ design, instruments, target, scenarios: paths.count, solved }),
  });
}
