import {
  either,
  fields,
  finite,
  flag,
  list,
  oneOf,
  optional,
  parse,
  requireSameLength,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { runOptionFields } from '../../core/run.js';
import { BASES, MAXIMUM_DEGREE, MAXIMUM_TERMS, type ProxyBasis } from '../basis.js';
import { MAXIMUM_FACTORS, type ProxyFactor } from '../factors.js';
import { CRITERIA, type ProxyCriterion, type ProxySelection, SELECTIONS } from '../kinds.js';
import type { SelectionPlan } from './selection.js';
import type { TermTable } from './term-table.js';
import { allTerms } from './terms.js';

/** The options of `fitProxy`. */
export interface FitProxyOptions {
  /** `'monomial'` by default. */
  readonly basis?: ProxyBasis;
  /** Multiplies each polynomial by the square root of its family's weight function. */
  readonly weighted?: boolean;
  /** `'adaptive'` by default: forward selection under the principle of marginality. */
  readonly selection?: ProxySelection;
  /** `'aic'` by default. */
  readonly criterion?: ProxyCriterion;
  /** The constant counts. A selection that adds terms stops by default at 150, or at half the observations. */
  readonly maxTerms?: number;
  /** The largest sum of a term's exponents: by default 20 for adaptive selection, and 3 for the others. */
  readonly maxDegree?: number;
  /** The largest exponent, for all factors or for each. */
  readonly maxPower?: number | readonly number[];
  /** The largest exponent in a term of several factors. */
  readonly maxPowerInProducts?: number;
  /** The most factors in one term. */
  readonly maxFactorsPerTerm?: number;
  /** The exponents of terms that enter first and never leave, whatever the limits on powers. */
  readonly forcedTerms?: readonly (readonly number[])[];
  /** Where adaptive selection would stop short of a term that clearly matters, admits its derivatives and goes on. */
  readonly lookAhead?: boolean;
  /** The proxy takes exactly this value at the factors' base. */
  readonly baseValue?: number;
  /** Models the residuals' variance, and fits again with its inverse as weights. */
  readonly varianceCorrection?: boolean;
  /** `'white'` by default, which holds under unequal variance. */
  readonly covariance?: 'white' | 'classical';
  /** Aborts the work when it fires. */
  readonly signal?: AbortSignal;
  /** Called with the terms so far and the most there can be, as each one enters. */
  onProgress?(done: number, total: number): void;
}

function optionsSchema() {
  const { signal, onProgress } = runOptionFields();
  const power = wholeNumber(0, MAXIMUM_DEGREE);
  return fields({
    basis: withDefault(oneOf(...BASES), 'monomial'),
    weighted: withDefault(flag(), false),
    selection: withDefault(oneOf(...SELECTIONS), 'adaptive'),
    criterion: withDefault(oneOf(...CRITERIA), 'aic'),
    maxTerms: optional(wholeNumber(1, MAXIMUM_TERMS)),
    maxDegree: optional(power),
    maxPower: withDefault(either(power, list(power)), MAXIMUM_DEGREE),
    maxPowerInProducts: withDefault(wholeNumber(1, MAXIMUM_DEGREE), MAXIMUM_DEGREE),
    maxFactorsPerTerm: withDefault(wholeNumber(1, MAXIMUM_FACTORS), MAXIMUM_FACTORS),
    forcedTerms: withDefault(list(list(power), 0, MAXIMUM_TERMS - 1), []),
    lookAhead: withDefault(flag(), false),
    baseValue: optional(finite()),
    varianceCorrection: withDefault(flag(), false),
    covariance: withDefault(oneOf('white', 'classical'), 'white'),
    signal,
    onProgress,
  });
}

export function checkFitOptions(options: unknown, field = '') {
  return parse(optionsSchema, options, field);
}

export type CheckedFitOptions = ReturnType<typeof checkFitOptions>;

export function planSelection(
  options: CheckedFitOptions,
  factors: readonly ProxyFactor[],
  { terms, points }: TermTable,
  withSlopes = false,
): SelectionPlan {
  const { selection, criterion, lookAhead, maxPower, maxPowerInProducts, maxFactorsPerTerm, forcedTerms } = options;
  const maxDegree = options.maxDegree ?? (selection === 'adaptive' ? MAXIMUM_DEGREE : 3);
  const maxPowers = typeof maxPower === 'number' ? factors.map(() => maxPower) : maxPower;
  requireSameLength(maxPowers, 'maxPower', factors, 'factors');
  const limits = { maxDegree, maxPowers, maxPowerInProducts, maxFactorsPerTerm };
  const forced = new Set([terms.constant]);
  forcedTerms.forEach((exponents, index) => {
    const field = `forcedTerms[${index}]`;
    requireSameLength(exponents, field, factors, 'factors');
    const degree = exponents.reduce((sum, power) => sum + power);
    if (degree > MAXIMUM_DEGREE)
      throw new InputError('range', field, `has degree ${degree}, expected at most ${MAXIMUM_DEGREE}`);
    forced.add(terms.of(exponents));
  });
  const pool = selection === 'adaptive' ? [] : allTerms(terms, limits).filter((term) => !forced.has(term));

  const observations = withSlopes ? points * (1 + factors.length) : points;
  const requireRoom = (count: number, field: string, most = MAXIMUM_TERMS): void => {
    if (count >= observations) {
      const what = withSlopes ? 'values and slopes' : 'points';
      const problem = `asks for ${count} terms on ${observations} ${what}, but a fit needs more ${what} than terms`;
      throw new InputError('inconsistent', field, problem);
    }
    if (count > most) throw new InputError('range', field, `asks for ${count} terms, but the limit is ${most}`);
  };
  requireRoom(forced.size, 'forcedTerms', options.maxTerms);
  const startsFull = selection === 'full' || selection === 'backward';
  if (startsFull)
    requireRoom(forced.size + pool.length, 'maxDegree', selection === 'full' ? options.maxTerms : undefined);
  else if (options.maxTerms) requireRoom(options.maxTerms, 'maxTerms');
  const usual = startsFull ? MAXIMUM_TERMS : Math.max(forced.size, Math.min(150, Math.ceil(observations / 2)));
  return { selection, criterion, maxTerms: options.maxTerms ?? usual, limits, lookAhead, forced: [...forced], pool };
}
