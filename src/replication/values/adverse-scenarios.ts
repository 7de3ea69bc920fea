import { decimal, fields, nested, optional, parse, wholeNumber, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { atOnce } from '../../core/turns.js';
import { refuseBeside } from '../input-checks.js';
import {
  checkRiskFactors,
  chooseByNorm,
  extractRiskFactors,
  MOST_SCENARIOS,
  type RiskFactorValues,
  scenarioNorms,
} from '../risk-factors.js';
import {
  checkYear,
  marketPaths,
  type ReplicationScenarios,
  riskFactorsOf,
  scenarioFields,
  yearSchema,
} from '../scenarios.js';

/** The options of {@link adverseScenarios}. */
export interface AdverseScenariosOptions {
  /** How many scenarios to choose. 150 by default. */
  readonly count?: number;
  /** Spreads them evenly, by rank, over this share of the most extreme. 0.05 by default; 0 takes the very top. */
  readonly normShare?: number;
  /** The whole year at whose end the risk factors are extracted. 1 by default. */
  readonly year?: number;
}

/** The result of {@link adverseScenarios}. */
export interface AdverseScenarios {
  /** Positions in the scenario set, from 0, the most extreme first. */
  readonly indices: readonly number[];
  /** Each one's Mahalanobis distance from the mean, in standard deviations. */
  readonly norms: readonly number[];
  /** Each factor's values in those scenarios. */
  readonly riskFactors: Readonly<Record<string, readonly number[]>>;
}

function inputSchema() {
  return fields({
    market: optional(nested('a market model')),
    scenarios: optional(nested('a scenario set')),
    riskFactors: optional(nested('a list of values for each risk factor')),
  });
}

function optionsSchema() {
  return fields({
    count: withDefault(wholeNumber(1, MOST_SCENARIOS), 150),
    normShare: optional(decimal(0, 1)),
    year: optional(yearSchema()),
  });
}

const scenariosSchema = () => fields(scenarioFields());
const yearOptionSchema = () => fields({ year: withDefault(yearSchema(), 1) });

function listed(factors: RiskFactorValues, indices?: readonly number[]): Record<string, number[]> {
  return Object.fromEntries(
    Object.entries(factors).map(([name, values]) => [
      name,
      indices?.map((index) => values[index]) ?? Array.from(values),
    ]),
  );
}

/**
 * The standardised level of rates and log return of each index at the end of `year`, 1 by default, in every scenario.
 *
 * @example
 * ```js
 * const scenarios = await generateScenarios(market, { years: 1, paths: 256 });
 * const { rates, equity } = scenarioRiskFactors({ market, scenarios });
 * ```
 */
export function scenarioRiskFactors(
  input: ReplicationScenarios,
  options: {
    /** The whole year at whose end the factors are read. 1 by default. */
    readonly year?: number;
  } = {},
): Readonly<Record<string, readonly number[]>> {
  const paths = marketPaths(parse(scenariosSchema, input, ''));
  const { year } = parse(yearOptionSchema, options, '');
  return deepFreeze(listed(extractRiskFactors(paths.statesOn(checkYear(year, paths)))));
}

/**
 * The scenarios worth a full valuation: those whose risk factors are furthest from their mean, in any direction.
 *
 * @example
 * ```js
 * const scenarios = await generateScenarios(market, { years: 1, paths: 1024, measure: 'realWorld' });
 * const { indices } = adverseScenarios({ market, scenarios }, { count: 30 });
 * ```
 */
export function adverseScenarios(
  input:
    | (ReplicationScenarios & {
        /** Each factor's value in every scenario. By default they are extracted from the scenarios. */
        readonly riskFactors?: RiskFactorValues;
      })
    | {
        /** Each factor's value in every scenario. */
        readonly riskFactors: RiskFactorValues;
      },
  options: AdverseScenariosOptions = {},
): AdverseScenarios {
  const { riskFactors, ...rest } = parse(inputSchema, input, '');
  const { count, normShare, year } = parse(optionsSchema, options, '');
  if (riskFactors) refuseBeside('beside riskFactors', { year });
  const paths = riskFactors && !rest.scenarios ? undefined : marketPaths(parse(scenariosSchema, rest, ''));
  const factors = paths
    ? riskFactorsOf(riskFactors, paths.statesOn(checkYear(year ?? 1, paths)))
    : checkRiskFactors(riskFactors, 'riskFactors');
  const norms = scenarioNorms(factors);
  if (count > norms.length) {
    throw new InputError('inconsistent', 'count', `is ${count}, but there are only ${norms.length} scenarios`);
  }
  const indices = atOnce(chooseByNorm(norms, count, normShare));
  return deepFreeze({ indices, norms: indices.map((index) => norms[index]), riskFactors: listed(factors, indices) });
}
