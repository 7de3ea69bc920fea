// What `replicateValues` takes, and its checks.
import {
  checkArgument,
  fields,
  finite,
  flag,
  list,
  nested,
  numberIn,
  oneOf,
  optional,
  parse,
  text,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { type Seed, seedSchema } from '../../core/run.js';
import { confidenceSchema, scenariosNeeded } from '../../math/statistics/risk-measures.js';
import type { Instrument } from '../../models/pricing/instruments.js';
import { refuseBeside, requireOneEach } from '../input-checks.js';
import {
  checkInstruments,
  checkScenarioWeights,
  instrumentsSchema,
  type PositionOptions,
  positionFields,
} from '../position-options.js';
import { MOST_SCENARIOS, type RiskFactorValues } from '../risk-factors.js';
import {
  checkIndices,
  checkYear,
  indicesSchema,
  marketPaths,
  type ReplicationScenarios,
  riskFactorsOf,
  scenarioFields,
  yearSchema,
} from '../scenarios.js';
import { allowedError, type TargetValue, toleratedValueFields } from '../tolerances.js';
import { describeTerm, type FactorPowers, usualTerms } from './parametric-form.js';

/** The paper's own limit on today's value. It serves for the stand-alone capitals too. */
export const DEFAULT_TOLERANCE = 0.01;

/** A value of the target that may come with a standard error. */
export interface SimulatedTargetValue extends TargetValue {
  /** Of `value`, if it was simulated. It counts in the capital's standard error. */
  readonly standardError?: number;
}

/** The target's value at `year` after one risk alone. The tolerance, 1% by default, is a share of its loss. */
export interface StandAloneTargetValue extends SimulatedTargetValue {
  /** Such as `{ equity: -2.576 }`. The factors left out are 0. */
  readonly riskFactors: Readonly<Record<string, number>>;
  /** A name for this value in reports and errors. */
  readonly name?: string;
}

/** The input of `replicateValues`. */
export interface ReplicateValuesInputs extends ReplicationScenarios {
  /** Their values in every scenario. By default they are extracted from the scenarios. */
  readonly riskFactors?: RiskFactorValues;
  /** The scenarios that were valued. All by default. */
  readonly indices?: readonly number[];
  /** The target's value at `year` in each of them, with what it has paid until then. */
  readonly values: ArrayLike<number>;
  /** The target's value today. The tolerance is 1% of it by default. */
  readonly valueToday: SimulatedTargetValue;
  /** The values after single risks, which the parametric form must come close to. */
  readonly standAloneValues?: readonly StandAloneTargetValue[];
  /** Makes the target a liability: own funds are these assets, today and in every scenario, less the target. */
  readonly assets?: {
    /** The assets' value today, an amount. */
    readonly valueToday: number;
    /** Their value at `year` in every scenario of the set. */
    readonly values: ArrayLike<number>;
  };
}

/** The options of `replicateValues`. */
export interface ReplicateValuesOptions extends PositionOptions {
  /** The whole year at whose end the values stand. 1 by default. */
  readonly year?: number;
  /** The probability of the quantile. 0.995 by default. */
  readonly confidence?: number;
  /** Of the loss: by today's price of a `'zeroCoupon'` bond, the paper's and the default, or each scenario's `'deflator'`. */
  readonly discounting?: 'zeroCoupon' | 'deflator';
  /** The highest power of one factor, 3 by default. Above 1, each pair of factors has its product too. */
  readonly degree?: number;
  /** In place of `degree`. The constant is always there. */
  readonly terms?: readonly FactorPowers[];
  /** Whether a product of rates and an index gets instruments of its own. True by default. */
  readonly crossTerms?: boolean;
  /** No instrument of the search pays later than this: by default, 19 years after `year`. */
  readonly longestMaturity?: number;
  /** Instruments of your own to fit, with no search. */
  readonly instruments?: readonly Instrument[];
  /** For the draws that measure the fit's noise. It changes only the standard errors. */
  readonly seed?: Seed;
}

function valueInputSchema() {
  const simulated = { ...toleratedValueFields(), standardError: optional(numberIn(0, Infinity)) };
  const standAlone = fields({
    riskFactors: nested('a level for some risk factors'),
    name: optional(text()),
    ...simulated,
  });
  const values = list(finite(), 2, MOST_SCENARIOS);
  return fields({
    ...scenarioFields(),
    riskFactors: optional(nested('a list of values for each risk factor')),
    indices: optional(indicesSchema()),
    values,
    valueToday: fields(simulated),
    standAloneValues: optional(list(standAlone, 0, 1000)),
    assets: optional(fields({ valueToday: finite(), values })),
  });
}

/** The options that shape the method, for calls that are built on it. */
export function valueOptionFields() {
  return {
    ...positionFields(),
    confidence: confidenceSchema(),
    discounting: optional(oneOf('zeroCoupon', 'deflator')),
    degree: optional(wholeNumber(1, 8)),
    terms: optional(list(nested('the powers of some risk factors'), 1, 1000)),
    crossTerms: optional(flag()),
    longestMaturity: optional(wholeNumber(2, 150)),
    instruments: optional(instrumentsSchema()),
  };
}

function valueOptionsSchema() {
  return fields({ ...valueOptionFields(), year: withDefault(yearSchema(), 1), seed: seedSchema() });
}

/** An object with a number for some of the risk factors. */
function checkByFactor(
  value: unknown,
  field: string,
  names: readonly string[],
  item = finite(),
): Record<string, number> {
  const shape = Object.fromEntries(names.map((name) => [name, optional(item)]));
  return checkArgument(fields(shape), value, field) as Record<string, number>;
}

function checkTerms(
  given: readonly unknown[] | undefined,
  degree: number | undefined,
  names: readonly string[],
): FactorPowers[] {
  if (!given) return usualTerms(names, degree);
  if (degree !== undefined) throw new InputError('inconsistent', 'degree', 'is given beside terms, expected only one');
  const terms = given.map((term, index) => checkByFactor(term, `terms[${index}]`, names, wholeNumber(1, 8)));
  const repeated = terms.map(describeTerm).findIndex((name, index, all) => all.indexOf(name) < index);
  if (repeated >= 0) throw new InputError('inconsistent', `terms[${repeated}]`, 'repeats an earlier term');
  return [{}, ...terms.filter((powers) => Object.keys(powers).length > 0)];
}

interface SearchOptions extends Pick<ReplicateValuesOptions, 'degree' | 'crossTerms' | 'longestMaturity' | 'bounds'> {
  readonly year: number;
  readonly terms?: readonly unknown[];
  readonly instruments?: readonly unknown[];
}

/** The options that say which terms and instruments to fit, for factors of these names. They need no value. */
export function checkSearch(chosen: SearchOptions, names: readonly string[]) {
  const { year, crossTerms = true, longestMaturity = year + 19 } = chosen;
  if (chosen.instruments) {
    refuseBeside('beside instruments', { crossTerms: chosen.crossTerms, longestMaturity: chosen.longestMaturity });
  } else if (Array.isArray(chosen.bounds)) {
    throw new InputError(
      'inconsistent',
      'bounds',
      'is a list, but the instruments are not known until the search ends',
    );
  }
  if (longestMaturity <= year) {
    throw new InputError('inconsistent', 'longestMaturity', `is ${longestMaturity}, expected more than year, ${year}`);
  }
  const instruments = chosen.instruments && checkInstruments(chosen.instruments);
  return { crossTerms, longestMaturity, instruments, terms: checkTerms(chosen.terms, chosen.degree, names) };
}

/** The input and options, checked together and with their defaults. `extracted` are factors that need no check. */
export function checkValueProblem(input: unknown, options: unknown, extracted?: RiskFactorValues) {
  const { valueToday, standAloneValues = [], assets, ...given } = parse(valueInputSchema, input, '');
  const chosen = parse(valueOptionsSchema, options, '');
  const { confidence, scenarioWeights } = chosen;
  const paths = marketPaths(given);
  const { basis, count, groupSize } = paths;
  const year = checkYear(chosen.year, paths);
  const states = paths.statesOn(year);
  const factors = extracted ?? riskFactorsOf(given.riskFactors, states);
  const indices = given.indices
    ? checkIndices(given.indices, count)
    : Array.from({ length: count }, (_, index) => index);
  requireOneEach(given.values, 'values', indices.length);
  checkScenarioWeights(scenarioWeights, indices.length);
  if (assets) requireOneEach(assets.values, 'assets.values', count);
  if (count < scenariosNeeded(confidence)) {
    const problem = `has ${count} scenarios, but a confidence of ${confidence} needs at least ${scenariosNeeded(confidence)}`;
    throw new InputError('range', 'scenarios', problem);
  }
  if (count < 2 * groupSize) {
    throw new InputError('range', 'scenarios', 'are one group drawn together, and a standard error needs two');
  }
  if (factors.property && !(basis.indices.has('property') && states.property)) {
    const field = basis.indices.has('property') ? 'scenarios.property' : 'market.property';
    throw new InputError('missing', field, 'is missing, but property is a risk factor');
  }
  const values = Float64Array.from(given.values);
  const discount = Math.exp(basis.logPrices(year));

  const standAlone = standAloneValues.map((shock, index) => {
    const field = `standAloneValues[${index}]`;
    return {
      name: shock.name === undefined ? field : `${field} (${shock.name})`,
      riskFactors: checkByFactor(shock.riskFactors, `${field}.riskFactors`, Object.keys(factors)),
      target: shock.value,
      allowed: allowedError(shock, field, valueToday.value / discount - shock.value, DEFAULT_TOLERANCE),
    };
  });
  return {
    ...chosen,
    ...checkSearch(chosen, Object.keys(factors)),
    paths,
    states,
    factors,
    indices,
    values,
    assets,
    discount,
    valueToday,
    standAloneValues,
    standAlone,
    allowedToday: allowedError(valueToday, 'valueToday', valueToday.value, DEFAULT_TOLERANCE),
  };
}

export type ValueProblem = ReturnType<typeof checkValueProblem>;
