import { fields, finite, list, nested, optional, parse, text } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { deepFreeze } from '../core/specification.js';
import { checkStress, type StressInput } from '../core/stress.js';
import { type AnyMarketModel, checkMarket } from '../models/market-model.js';
import { pricingBasis } from '../models/pricing/pricing-basis.js';
import {
  type CashFlowMatching,
  type CashFlowTarget,
  cashFlowTargetFields,
  matchedFigures,
  matchingFields,
} from './cash-flow-target.js';
import { bucketedCashFlows, valuesOnPaths } from './cash-flows.js';
import { refuseBeside, requireOneEach } from './input-checks.js';
import { checkPortfolio, type ReplicatingPortfolio } from './portfolio.js';
import { sumOverPositions, valueOnBasis } from './portfolio-values.js';
import { type ReplicationQuality, replicationQuality } from './quality.js';
import { MOST_SCENARIOS } from './risk-factors.js';
import {
  checkIndices,
  checkYear,
  indicesSchema,
  marketPaths,
  type ReplicationScenarios,
  yearSchema,
} from './scenarios.js';
import { pathsAt } from './states.js';

/** Beside `scenarios`, give one of `values`, `cashFlows` and `presentValues`. */
export interface ValidateReplicationInputs extends CashFlowTarget {
  /** Its closed forms price the portfolio. It must have the scenarios' curve of today. */
  readonly market: AnyMarketModel;
  /** The scenarios of `values`, `cashFlows` or `presentValues`. Stressed values need none. */
  readonly scenarios?: ReplicationScenarios['scenarios'];
  /** The scenarios that the figures belong to. All by default. */
  readonly indices?: readonly number[];
  /** The target's values at the end of `year`. */
  readonly values?: ArrayLike<number>;
  /** The target's values today, just after some stresses. An empty stress gives today's value. */
  readonly stressedValues?: readonly {
    /** The stress of the market. */
    readonly stress: StressInput;
    /** The target's value after it, an amount. */
    readonly value: number;
    /** For the result. By default its place in this list. */
    readonly name?: string;
  }[];
}

/** The options of {@link validateReplication}. */
export interface ValidateReplicationOptions extends CashFlowMatching {
  /** The whole year at whose end `values` stand. 1 by default. */
  readonly year?: number;
}

/** The result of {@link validateReplication}. */
export interface ReplicationValidation {
  /** Present where scenarios were given. */
  readonly outOfSample?: ReplicationQuality;
  /** One for each of `stressedValues`, in order. */
  readonly stresses: readonly {
    /** The name that was given, or the stress's place in the list. */
    readonly name: string;
    /** The target's value after the stress, an amount. */
    readonly target: number;
    /** The portfolio's value after it, an amount. */
    readonly replicated: number;
    /** The replicated value less the target. */
    readonly error: number;
  }[];
}

function inputSchema() {
  return fields({
    market: nested('a market model'),
    scenarios: optional(nested('a scenario set')),
    indices: optional(indicesSchema()),
    values: optional(list(finite(), 1, MOST_SCENARIOS)),
    ...cashFlowTargetFields(),
    stressedValues: optional(
      list(fields({ stress: nested('a stress'), value: finite(), name: optional(text()) }), 1, 10_000),
    ),
  });
}

const optionsSchema = () => fields({ ...matchingFields(), year: optional(yearSchema()) });

/**
 * Compares a portfolio with figures of its target that the fit did not see.
 *
 * @example
 * ```js
 * const positions = [{ instrument: indexHolding({ index: 'equity' }), weight: 100 }];
 * const portfolio = replicatingPortfolio({ positions });
 * const stressedValues = [{ stress: { equity: -0.39 }, value: 63 }];
 * validateReplication(portfolio, { market, stressedValues }).stresses[0].error; // -2
 * ```
 */
export function validateReplication(
  portfolio: ReplicatingPortfolio,
  input: ValidateReplicationInputs,
  options: ValidateReplicationOptions = {},
): ReplicationValidation {
  const checked = checkPortfolio(portfolio, 'portfolio');
  const {
    market: givenMarket,
    scenarios,
    stressedValues = [],
    indices,
    values,
    ...flows
  } = parse(inputSchema, input, '');
  const { year, ...matching } = parse(optionsSchema, options, '');
  const market = checkMarket(givenMarket, 'market');
  const stresses = stressedValues.map(({ stress, value, name }, index) => {
    const field = `stressedValues[${index}]`;
    const replicated = valueOnBasis(checked, pricingBasis(market, checkStress(stress, `${field}.stress`)));
    return { name: name ?? field, target: value, replicated, error: replicated - value };
  });
  if (!scenarios) {
    if (stresses.length === 0) throw new InputError('missing', 'scenarios', 'is missing, and so is stressedValues');
    refuseBeside('without scenarios', { indices, values, ...flows, year, ...matching });
    return deepFreeze({ stresses });
  }
  const all = marketPaths({ market, scenarios });
  const paths = indices ? pathsAt(all, checkIndices(indices, all.count)) : all;
  if (values) {
    refuseBeside('beside values', { ...flows, ...matching });
    requireOneEach(values, 'values', paths.count);
    const date = checkYear(year ?? 1, paths);
    const replicated = sumOverPositions(checked, (instrument, field) => valuesOnPaths(instrument, paths, date, field));
    return deepFreeze({ outOfSample: replicationQuality(Float64Array.from(values), replicated), stresses });
  }
  refuseBeside('without values', { year });
  const { target, bucketing } = matchedFigures(flows, matching, paths);
  const replicated = sumOverPositions(checked, (instrument, field) =>
    bucketedCashFlows(instrument, paths, bucketing, field),
  );
  return deepFreeze({ outOfSample: replicationQuality(target, replicated), stresses });
}
