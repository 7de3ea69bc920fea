// Krah's out-of-sample test (section 3.3.3).
import { fields, optional, parse, positive } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { deepFreeze } from '../core/specification.js';
import { type CompiledProxy, compileProxy } from './compile.js';
import { checkData, type ProxyData } from './data.js';
import { finiteValue } from './evaluate.js';
import { isOutsideCube } from './factors.js';
import type { FittedProxy } from './kinds.js';
import { pointAt } from './points.js';

/** A proxy beside one precise valuation. */
export interface ValidatedPoint {
  /** One value for each factor. */
  readonly point: readonly number[];
  /** The precise value. */
  readonly actual: number;
  /** The proxy's value. */
  readonly predicted: number;
  /** Predicted less actual. */
  readonly error: number;
  /** The size of the error as a share of the assets, or of the scale. */
  readonly deviation: number;
  /** The actual value's own noise, where it was given. */
  readonly standardError?: number;
  /** Whether the point is outside the fitting cube. */
  readonly outside: boolean;
}

/** A proxy's errors on points that it has not seen, in its own unit, and Krah's two numerical criteria. */
export interface ProxyValidation {
  /** At least 90% of the deviations are within 0.5%, and none is above 1%. */
  readonly firstCriterion: {
    /** Whether the criterion is met. */
    readonly passed: boolean;
    /** The share of the deviations that are within 0.5%. */
    readonly shareWithin: number;
    /** As a decimal: 0.01 is 1%. */
    readonly largestDeviation: number;
  };
  /** The mean deviation, weighted by the assets, is within 0.5%. */
  readonly secondCriterion: {
    /** Whether the criterion is met. */
    readonly passed: boolean;
    /** That mean, as a decimal. */
    readonly weightedDeviation: number;
  };
  /** The mean of predicted less actual. */
  readonly meanError: number;
  /** The mean size of the errors. */
  readonly meanAbsoluteError: number;
  /** The root of the errors' mean square. */
  readonly rootMeanSquareError: number;
  /** The largest size of an error. */
  readonly largestError: number;
  /** What the points' own noise would leave of those errors for a perfect proxy. It needs `standardErrors`. */
  readonly noise?: {
    /** The mean size of the errors. */
    readonly meanAbsoluteError: number;
    /** The root of the errors' mean square. */
    readonly rootMeanSquareError: number;
    /** The share of errors above two standard errors: about 5% for a perfect proxy. */
    readonly shareSignificant: number;
  };
  /** In the data's order. */
  readonly points: readonly ValidatedPoint[];
}

const TOLERANCE = 0.005;
const optionsSchema = () => fields({ scale: optional(positive()) });

/**
 * Compares a proxy with precisely valued points. Deviations are shares of the data's `assets`, or else of `scale`.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const proxy = await fitProxy({ factors, inputs: [[-0.5], [-0.2], [0.1], [0.5]], outputs: [80, 92.1, 103.9, 120] });
 * const precise = { inputs: [[-0.4], [0.3]], outputs: [84, 112] };
 * const { firstCriterion, largestError } = validateProxy(proxy, precise, { scale: 1000 });
 * ```
 */
export function validateProxy(
  proxy: FittedProxy,
  data: ProxyData,
  options: {
    /** What deviations are shares of, when the data has no `assets`. */
    readonly scale?: number;
  } = {},
): ProxyValidation {
  return validateCompiled(compileProxy(proxy), data, options);
}

/** The same for a compiled proxy, which may be continued beyond its cube. */
export function validateCompiled(compiled: CompiledProxy, data: ProxyData, options: object = {}): ProxyValidation {
  const { factors } = compiled.proxy;
  const { columns, outputs, standardErrors, assets } = checkData(data, '', factors);
  const { scale } = parse(optionsSchema, options, '');
  if (assets && scale) throw new InputError('inconsistent', 'scale', 'cannot go with assets: give one of them');
  if (!assets && !scale) {
    throw new InputError(
      'missing',
      'assets',
      'is missing: the criteria need the assets at each point, or the option scale',
    );
  }
  const scaleAt = (index: number): number => assets?.[index] ?? (scale as number);
  const points = Array.from(outputs, (actual, index): ValidatedPoint => {
    const point = pointAt(columns, index);
    const predicted = finiteValue(compiled, point, `inputs[${index}]`);
    const error = predicted - actual;
    const noise = standardErrors && { standardError: standardErrors[index] };
    const deviation = Math.abs(error) / scaleAt(index);
    return { point, actual, predicted, error, deviation, ...noise, outside: isOutsideCube(factors, point) };
  });
  type Figure = (point: ValidatedPoint, index: number) => number;
  const mean = (of: Figure): number => points.reduce((sum, point, index) => sum + of(point, index), 0) / points.length;
  const largest = (of: Figure): number => points.reduce((most, point, index) => Math.max(most, of(point, index)), 0);
  const shareWithin = mean(({ deviation }) => Number(deviation <= TOLERANCE));
  const largestDeviation = largest(({ deviation }) => deviation);
  const meanAbsoluteError = mean(({ error }) => Math.abs(error));
  const weightedDeviation = meanAbsoluteError / mean((_, index) => scaleAt(index));
  return deepFreeze({
    firstCriterion: { passed: shareWithin >= 0.9 && largestDeviation <= 2 * TOLERANCE, shareWithin, largestDeviation },
    secondCriterion: { passed: weightedDeviation <= TOLERANCE, weightedDeviation },
    meanError: mean(({ error }) => error),
    meanAbsoluteError,
    rootMeanSquareError: Math.sqrt(mean(({ error }) => error ** 2)),
    largestError: largest(({ error }) => Math.abs(error)),
    ...(standardErrors && {
      noise: {
        meanAbsoluteError: Math.sqrt(2 / Math.PI) * mean((_, index) => standardErrors[index]),
        rootMeanSquareError: Math.sqrt(mean((_, index) => standardErrors[index] ** 2)),
        shareSignificant: mean(({ error }, index) => Number(Math.abs(error) > 2 * standardErrors[index])),
      },
    }),
    points,
  });
}
