// Section 4.4 of Devineau and Chauvigny: a polynomial in the risk factors that also gives each stand-alone capital.

import { InputError } from '../../core/errors.js';
import type { Steps } from '../../core/turns.js';
import { COLLINEAR_TOLERANCE } from '../../math/linear/constrained-least-squares.js';
import { qrOfColumns } from '../../math/linear/least-distance.js';
import { combine, type LinearFitter, linearFitter, weighRows } from '../linear-fit.js';
import { type ReplicationQuality, replicationQuality } from '../quality.js';
import type { RiskFactorValues } from '../risk-factors.js';
import { type ReplicationConstraint, reportConstraint } from '../tolerances.js';

/** A product of risk factors, by their powers: `{ equity: 2 }` is the square of one, and `{}` is the constant. */
export type FactorPowers = Readonly<Record<string, number>>;

/** A polynomial in the risk factors, fitted to the target's values. */
export interface ParametricForm {
  /** The terms that add up to the polynomial. */
  readonly terms: readonly {
    /** The product of risk factors. */
    readonly powers: FactorPowers;
    /** What multiplies it, an amount. */
    readonly coefficient: number;
  }[];
  /** The fit to the values that it was made on. */
  readonly inSample: ReplicationQuality;
  /** One for each stand-alone value. */
  readonly constraints: readonly ReplicationConstraint[];
}

export interface ParametricProblem {
  /** At the scenarios that were valued. */
  readonly factors: RiskFactorValues;
  readonly values: Float64Array;
  readonly weights?: ArrayLike<number>;
  /** With the constant. */
  readonly terms: readonly FactorPowers[];
  /** Values at given levels of the factors, of which those left out are 0. */
  readonly standAlone: readonly {
    readonly name: string;
    readonly riskFactors: Readonly<Record<string, number>>;
    readonly target: number;
    readonly allowed?: number;
  }[];
}

export interface ParametricFit {
  readonly form: ParametricForm;
  /** The coefficients for other values, and other stand-alone values. */
  readonly refit: LinearFitter;
}

export function describeTerm(powers: FactorPowers): string {
  const parts = Object.entries(powers).map(([name, power]) => (power === 1 ? name : `${name}^${power}`));
  return parts.sort().join(' * ') || 'the constant';
}

/** The constant, each factor's powers up to `degree`, and the product of each pair. */
export function usualTerms(names: readonly string[], degree = 3): FactorPowers[] {
  const powers = names.flatMap((name) => Array.from({ length: degree }, (_, power) => ({ [name]: power + 1 })));
  const pairs = names.flatMap((first, i) => names.slice(i + 1).map((second) => ({ [first]: 1, [second]: 1 })));
  return [{}, ...powers, ...(degree > 1 ? pairs : [])];
}

export function termValues(powers: FactorPowers, factors: RiskFactorValues): Float64Array {
  const product = new Float64Array(Object.values(factors)[0].length).fill(1);
  for (const [name, power] of Object.entries(powers)) {
    const values = factors[name];
    for (let pass = 0; pass < power; pass++) for (let row = 0; row < product.length; row++) product[row] *= values[row];
  }
  return product;
}

/** The sum of some terms on every scenario. */
export function* polynomialValues(terms: ParametricForm['terms'], factors: RiskFactorValues): Steps<Float64Array> {
  const sum = new Float64Array(Object.values(factors)[0].length);
  for (const { powers, coefficient } of terms) {
    const values = termValues(powers, factors);
    for (let row = 0; row < sum.length; row++) sum[row] += coefficient * values[row];
    yield;
  }
  return sum;
}

export function fitParametricForm({ factors, values, weights, terms, standAlone }: ParametricProblem): ParametricFit {
  if (values.length <= terms.length) {
    const problem = `has ${values.length} items, but a parametric form of ${terms.length} terms needs more than that`;
    throw new InputError('inconsistent', 'values', problem);
  }
  const columns = terms.map((powers) => termValues(powers, factors));
  const qr = qrOfColumns(
    columns.map((column) => weighRows(column, weights)),
    COLLINEAR_TOLERANCE,
  );
  if (qr.rank < terms.length) {
    const repeated = Array.from(qr.order.subarray(qr.rank), (index) => describeTerm(terms[index])).join(', ');
    throw new InputError('unsolvable', 'terms', `cannot be told apart on these scenarios: the others give ${repeated}`);
  }
  const constraints = standAlone.map(({ riskFactors, ...constraint }) => ({
    ...constraint,
    coefficients: terms.map((powers) =>
      Object.entries(powers).reduce((product, [name, power]) => product * (riskFactors[name] ?? 0) ** power, 1),
    ),
  }));
  const refit = linearFitter({ columns, rowWeights: weights, constraints });
  const { solution, multipliers } = refit(values);
  const form = {
    terms: terms.map((powers, index) => ({ powers, coefficient: solution[index] })),
    inSample: replicationQuality(values, combine(columns, solution), weights),
    constraints: constraints.map((constraint, index) => reportConstraint(constraint, solution, multipliers[index])),
  };
  return { form, refit };
}
