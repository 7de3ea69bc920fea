// The data for plots of a proxy.

import { fields, list, nested, optional, parse, text, wholeNumber, withDefault } from '../core/checks.js';
import { deepFreeze } from '../core/specification.js';
import { type HistogramBin, histogramOf } from '../math/statistics/histogram.js';
import { compileProxy } from './compile.js';
import { checkData, type ProxyData } from './data.js';
import { finiteValue } from './evaluate.js';
import { alongRange, factorIndices, requireBasePoint } from './factors.js';
import type { FittedProxy } from './kinds.js';
import { checkPoint } from './points.js';

/** The options of `proxyProfile`. */
export interface ProxyProfileOptions {
  /** The names of the one or two factors that move over their ranges. */
  readonly factors: readonly string[];
  /** The levels of each: 41 by default. */
  readonly points?: number;
  /** Where the other factors stay: by default, at their base. */
  readonly at?: ArrayLike<number>;
}

/** One point of a proxy's profile. */
export interface ProxyProfilePoint {
  /** The level of the first factor. */
  readonly x: number;
  /** The level of the second factor, if there is one. */
  readonly y?: number;
  /** The proxy's value there. */
  readonly value: number;
  /** From the noise in the fitting points. A lone network has none. */
  readonly standardError?: number;
}

const profileSchema = () =>
  fields({
    factors: list(text(), 1, 2),
    points: withDefault(wholeNumber(2, 1001), 41),
    at: optional(nested('a point')),
  });

/**
 * A proxy along one factor, or on a grid of two.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const proxy = await fitProxy({ factors, inputs: [[-0.5], [-0.2], [0.1], [0.5]], outputs: [80, 92.1, 103.9, 120] });
 * const points = proxyProfile(proxy, { factors: ['equity'], points: 11 });
 * ```
 */
export function proxyProfile(proxy: FittedProxy, options: ProxyProfileOptions): readonly ProxyProfilePoint[] {
  const compiled = compileProxy(proxy);
  const { factors } = compiled.proxy;
  const { factors: names, points, at } = parse(profileSchema, options, '');
  const [first, second] = factorIndices(factors, names, 'factors');
  const allMove = names.length === factors.length;
  let point = factors.map(() => 0);
  if (at) point = Array.from(checkPoint(at, factors.length, 'at'));
  else if (!allMove) point = requireBasePoint(factors, 'proxy.factors', 'a profile without the option at');
  const levels = (index: number): number[] =>
    Array.from({ length: points }, (_, step) => alongRange(factors[index], step / (points - 1)));
  const pointOf = (x: number, y?: number): ProxyProfilePoint => {
    point[first] = x;
    if (y !== undefined) point[second] = y;
    const standardError = compiled.fittingError([[1, point]]);
    return {
      x,
      ...(y !== undefined && { y }),
      value: finiteValue(compiled, point, 'at'),
      ...(standardError !== undefined && { standardError }),
    };
  };
  return deepFreeze(
    levels(first).flatMap((x) => (names.length === 1 ? [pointOf(x)] : levels(second).map((y) => pointOf(x, y)))),
  );
}

/** The data of the plots by which a proxy is judged. */
export interface ValidationPlots {
  /** Of the fitting values. */
  readonly histogram: readonly HistogramBin[];
  /** One set of plots for each factor. */
  readonly factors: readonly {
    /** The factor's name. */
    readonly name: string;
    /** The proxy, with the other factors at their base. */
    readonly curve: readonly ProxyProfilePoint[];
    /** The first 2,000 fitting points, wherever their other factors are. */
    readonly fitting: readonly ProxyProfilePoint[];
    /** The validation points that stress no other factor. */
    readonly validation: readonly ProxyProfilePoint[];
  }[];
}

const BINS = 40;
const SCATTER = 2000;
const plotsSchema = () =>
  fields({ fitting: nested('the fitting data'), validation: optional(nested('the validation data')) });

/**
 * What Krah's third, graphical criterion looks at.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const inputs = fittingDesign({ factors, count: 64 }).scenarios.map(({ point }) => point);
 * const data = { factors, inputs, outputs: inputs.map(([equity]) => 100 + 40 * equity - 20 * equity ** 2) };
 * const { histogram } = validationPlots(await fitProxy(data), { fitting: data });
 * ```
 */
export function validationPlots(
  proxy: FittedProxy,
  data: {
    /** The points that the proxy was fitted to. */
    readonly fitting: ProxyData;
    /** Precisely valued points that it has not seen. */
    readonly validation?: ProxyData;
  },
): ValidationPlots {
  const { factors } = compileProxy(proxy).proxy;
  const given = parse(plotsSchema, data, '');
  const fitting = checkData(given.fitting, 'fitting', factors);
  const validation = given.validation ? checkData(given.validation, 'validation', factors) : undefined;
  const base = factors.length > 1 ? requireBasePoint(factors, 'proxy.factors', 'a plot') : [];
  const stressing = (factor: number): ProxyProfilePoint[] => {
    if (!validation) return [];
    const { columns, outputs, standardErrors } = validation;
    // A base that passed through a file may have been rounded.
    const isAtBase = (other: number, at: number): boolean =>
      Math.abs(columns[other][at] - base[other]) <= 1e-9 * (factors[other].range[1] - factors[other].range[0]);
    return [...outputs.keys()]
      .filter((at) => factors.every((_, other) => other === factor || isAtBase(other, at)))
      .map((at) => ({
        x: columns[factor][at],
        value: outputs[at],
        ...(standardErrors && { standardError: standardErrors[at] }),
      }));
  };
  return deepFreeze({
    histogram: histogramOf(fitting.outputs, BINS),
    factors: factors.map(({ name }, factor) => ({
      name,
      curve: proxyProfile(proxy, { factors: [name] }),
      fitting: Array.from(fitting.outputs.subarray(0, SCATTER), (value, at) => ({
        x: fitting.columns[factor][at],
        value,
      })),
      validation: stressing(factor),
    })),
  });
}
