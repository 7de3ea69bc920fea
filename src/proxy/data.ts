import {
  checkArgument,
  fields,
  finite,
  list,
  numberIn,
  optional,
  parse,
  positive,
  requireSameLength,
  type Schema,
} from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { extentOf } from '../math/statistics/histogram.js';
import { checkFactors, factorFields, MAXIMUM_FACTORS, type ProxyFactor } from './factors.js';
import { columnsOf, longList } from './points.js';

/** Points and their values, for a fit or a validation. */
export interface ProxyData {
  /** One row for each point, with one value for each factor. */
  readonly inputs: readonly ArrayLike<number>[];
  /** The value at each point. */
  readonly outputs: ArrayLike<number>;
  /** By default they are named x1, x2 and so on. A range defaults to that of the inputs. */
  readonly factors?: readonly (Omit<ProxyFactor, 'range'> & {
    /** The lowest and highest value. */
    readonly range?: readonly number[];
  })[];
  /** For a fit: one row for each point, with the output's slope in each factor. They count as further observations. */
  readonly slopes?: readonly ArrayLike<number>[];
  /** For a fit: in proportion to the inverse of each output's variance. */
  readonly weights?: ArrayLike<number>;
  /** For a validation: each output's own noise. */
  readonly standardErrors?: ArrayLike<number>;
  /** For a validation: the market value of the assets at each point. */
  readonly assets?: ArrayLike<number>;
}

export interface CheckedData {
  readonly factors: ProxyData['factors'];
  readonly columns: Float64Array[];
  readonly outputs: Float64Array;
  readonly slopes?: Float64Array[];
  readonly weights?: Float64Array;
  readonly standardErrors?: Float64Array;
  readonly assets?: Float64Array;
}

export interface FittingData {
  readonly factors: readonly ProxyFactor[];
  readonly columns: readonly Float64Array[];
  readonly outputs: Float64Array;
  /** One list for each factor. */
  readonly slopes?: readonly Float64Array[];
  /** With a geometric mean of 1. */
  readonly weights: Float64Array;
}

function dataSchema() {
  const { range, ...others } = factorFields();
  return fields({
    inputs: longList<ArrayLike<number>>(),
    outputs: longList<number>(),
    factors: optional(list(fields({ ...others, range: optional(range) }), 1, MAXIMUM_FACTORS)),
    slopes: optional(longList<ArrayLike<number>>()),
    weights: optional(longList<number>()),
    standardErrors: optional(longList<number>()),
    assets: optional(longList<number>()),
  });
}

/** A copy of one number for each input. `schema` must refuse what is not finite or is below `least`. */
function checkValues(
  values: ArrayLike<number>,
  field: string,
  inputs: ArrayLike<unknown>,
  schema: Schema<number> = finite(),
  least = -Infinity,
): Float64Array {
  requireSameLength(values, field, inputs, 'inputs');
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index]) || values[index] < least)
      checkArgument(schema, values[index], `${field}[${index}]`);
  }
  return Float64Array.from(values);
}

/** With `known` factors, the data must be on those. */
export function checkData(data: unknown, field: string, known?: readonly ProxyFactor[]): CheckedData {
  const { inputs, outputs, factors, slopes, weights, standardErrors, assets } = parse(dataSchema, data, field);
  const at = (key: string): string => (field ? `${field}.${key}` : key);
  const [given, expected] = [factors, known].map((each) => each?.map(({ name }) => name).join(', '));
  if (given && expected && given !== expected) {
    throw new InputError('inconsistent', at('factors'), `are ${given}, but the proxy's are ${expected}`);
  }
  const first = () => checkArgument(list(finite(), 1, MAXIMUM_FACTORS), inputs[0], at('inputs[0]'));
  const dimension = (known ?? factors ?? first()).length;
  if (slopes) requireSameLength(slopes, at('slopes'), inputs, 'inputs');
  return {
    factors,
    columns: columnsOf(inputs, dimension, at('inputs')),
    slopes: slopes && columnsOf(slopes, dimension, at('slopes')),
    outputs: checkValues(outputs, at('outputs'), inputs),
    weights: weights && checkValues(weights, at('weights'), inputs, positive(), Number.MIN_VALUE),
    standardErrors:
      standardErrors && checkValues(standardErrors, at('standardErrors'), inputs, numberIn(0, Infinity), 0),
    assets: assets && checkValues(assets, at('assets'), inputs, positive(), Number.MIN_VALUE),
  };
}

/** A geometric mean of 1 leaves the weights' own term out of the likelihood, so criteria stay comparable. */
export function normaliseWeights(weights: Float64Array): Float64Array {
  const scale = Math.exp(weights.reduce((sum, weight) => sum + Math.log(weight), 0) / weights.length);
  return weights.map((weight) => weight / scale);
}

/** The tests on the residuals take fourth powers, which must neither overflow nor vanish. */
export function checkMagnitude(outputs: Float64Array, field: string): Float64Array {
  const size = Math.max(...extentOf(outputs).map(Math.abs));
  if (size === 0 || (size >= 1e-50 && size <= 1e50)) return outputs;
  throw new InputError('range', field, `has a largest size of ${size}, expected 1e-50 to 1e50. Change its units`);
}

export function checkFittingData(data: unknown): FittingData {
  const { factors: given, columns, outputs, slopes, weights } = checkData(data, '');
  if (outputs.length < 2) throw new InputError('range', 'inputs', 'has 1 point, expected at least 2');
  checkMagnitude(outputs, 'outputs');
  if (slopes) checkMagnitude(Float64Array.from(slopes.flatMap((column) => extentOf(column))), 'slopes');
  const factors = columns.map((column, index) => {
    const { name = `x${index + 1}`, range, base } = given?.[index] ?? {};
    const [low, high] = extentOf(column);
    // A spread of a few roundings is no information either.
    if (high - low <= 1e-14 * Math.abs(high)) {
      throw new InputError('unsolvable', 'inputs', `has a constant factor: ${name} is ${low} at every point`);
    }
    const reached = [Math.min(low, base ?? low), Math.max(high, base ?? high)];
    return { name, range: range ?? reached, ...(base !== undefined && { base }) };
  });
  checkFactors(factors, 'factors');
  factors.forEach(({ name, range: [low, high] }, factor) => {
    // Values that passed through a file may be rounded just past an end.
    const slack = 1e-4 * (high - low);
    const index = columns[factor].findIndex((value) => value < low - slack || value > high + slack);
    if (index < 0) return;
    const problem = `is ${columns[factor][index]}, outside the range of ${name}, ${low} to ${high}`;
    throw new InputError('range', `inputs[${index}][${factor}]`, problem);
  });
  return { factors, columns, outputs, slopes, weights: weights ? normaliseWeights(weights) : outputs.map(() => 1) };
}
