import { fields, leaf, parse, type Schema, withDefault } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { Estimate } from '../core/estimate.js';
import { inverseNormal } from '../math/normal.js';
import { inverseStudent } from '../math/student.js';
import { type CompiledProxy, compileProxy } from './compile.js';
import { isOutsideCube } from './factors.js';
import type { FittedProxy } from './kinds.js';
import { checkPoint } from './points.js';

/** The value at a checked point. Far outside the cube a power can overflow, and Chebyshev's weight does not exist. */
export function finiteValue(compiled: CompiledProxy, point: ArrayLike<number>, field: string): number {
  const value = compiled.value(point);
  if (Number.isFinite(value)) return value;
  const problem = `reaches [${Array.from(point).join(', ')}], too far outside the fitting cube for the proxy to have a value`;
  throw new InputError('range', field, problem);
}

/**
 * The value of a proxy of any kind at a point, which has one number for each factor.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const proxy = await fitProxy({ factors, inputs: [[-0.5], [-0.2], [0.1], [0.5]], outputs: [80, 92.1, 103.9, 120] });
 * evaluateProxy(proxy, [-0.25]); // about 90
 * ```
 */
export function evaluateProxy(proxy: FittedProxy, point: ArrayLike<number>): number {
  const compiled = compileProxy(proxy);
  return finiteValue(compiled, checkPoint(point, compiled.proxy.factors.length, 'point'), 'point');
}

/** A proxy's value at a point, with its confidence interval. */
export interface ProxyPrediction extends Estimate {
  /** The lower end of the confidence interval. */
  readonly lower: number;
  /** The upper end of the confidence interval. */
  readonly upper: number;
  /** Whether the point is outside the fitting cube. */
  readonly outside: boolean;
}

export function levelSchema(usual: number): Schema<number> {
  const isLevel = (value: unknown): boolean => typeof value === 'number' && value > 0 && value < 1;
  return withDefault(
    leaf<number>(isLevel, { text: `a decimal between 0 and 1, such as ${usual}`, type: 'number' }),
    usual,
  );
}

const optionsSchema = () => fields({ confidence: levelSchema(0.95) });

/**
 * A value with the confidence interval, 95% by default, that the noise in the fitting points leaves around it.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const proxy = await fitProxy({ factors, inputs: [[-0.5], [-0.2], [0.1], [0.5]], outputs: [80, 92.1, 103.9, 120] });
 * const { value, lower, upper } = predictProxy(proxy, [-0.25]);
 * ```
 */
export function predictProxy(
  proxy: FittedProxy,
  point: ArrayLike<number>,
  options: {
    /** Of the interval: 0.95 by default. */
    readonly confidence?: number;
  } = {},
): ProxyPrediction {
  const value = evaluateProxy(proxy, point);
  const level = (1 + parse(optionsSchema, options, '').confidence) / 2;
  const { proxy: checked, fittingError } = compileProxy(proxy);
  const standardError = fittingError([[1, point]]);
  if (standardError === undefined) {
    throw new InputError('unsolvable', 'proxy.members', 'has one network, and an interval needs at least two');
  }
  const multiple =
    checked.kind === 'polynomialProxy' ? inverseStudent(level, checked.fit.degreesOfFreedom) : inverseNormal(level);
  const [lower, upper] = [value - multiple * standardError, value + multiple * standardError];
  return Object.freeze({ value, standardError, lower, upper, outside: isOutsideCube(checked.factors, point) });
}
