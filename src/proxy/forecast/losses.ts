// Risk measures of a proxy's losses, with the fitting noise in their standard errors.

import type { Estimate } from '../../core/estimate.js';
import { inTurns, pause } from '../../core/turns.js';
import { interpolate } from '../../math/interpolation.js';
import { groupedMean } from '../../math/statistics/grouped-mean.js';
import { quantileIndex } from '../../math/statistics/quantile.js';
import { measureRisk } from '../../math/statistics/risk-measures.js';
import type { CompiledProxy } from '../compile.js';
import { finiteValue } from '../evaluate.js';
import { pointAt } from '../points.js';

/** Its standard error joins these independent parts. None of them covers a proxy of the wrong shape. */
export interface ForecastEstimate extends Estimate {
  /** From the finite number of scenarios. */
  readonly samplingError: number;
  /** From the noise in the fitting points. Absent for a lone network, which cannot measure it. */
  readonly fittingError?: number;
  /** From a `baseValue` that was given as an estimate. */
  readonly baseError: number;
}

/** What a loss is measured from. With a point, the proxy's error there cancels part of its error elsewhere. */
export interface Origin extends Estimate {
  readonly point?: readonly number[];
}

interface Context {
  readonly compiled: CompiledProxy;
  readonly settings: {
    readonly confidence: number;
    readonly loss: 'fall' | 'rise';
    readonly signal?: AbortSignal;
  };
  readonly groupSize: number;
  readonly field: string;
}

/** Real-world scenarios, as one array for each factor, and how losses are measured in them. */
export interface ScenarioSample extends Omit<Context, 'compiled'> {
  readonly columns: readonly Float64Array[];
}

/** The mean of the gradient over this many scenarios is close enough for a standard error. */
const GRADIENT_SCENARIOS = 1024;

/** The losses in a set of scenarios, and the figures that they give. */
export async function measureLosses(
  { compiled, settings, groupSize, field }: Context,
  columns: readonly Float64Array[],
  origin: Origin,
) {
  const { confidence, signal } = settings;
  const count = columns[0].length;
  const sign = settings.loss === 'fall' ? -1 : 1;
  const losses = new Float64Array(count);
  const point = new Float64Array(columns.length);
  for (let index = 0; index < count; index++) {
    for (let factor = 0; factor < point.length; factor++) point[factor] = columns[factor][index];
    losses[index] = sign * (finiteValue(compiled, point, field) - origin.value);
    if (index % 256 === 0) await pause(signal);
  }
  const sample = { losses, groupSize };
  const { valueAtRisk, expectedShortfall, ...measured } = await inTurns(measureRisk(sample, confidence), signal);
  const [{ order }, tail] = [measured.ranking, measured.tail()];
  const around = (size: number): number[] => {
    const first = Math.max(0, Math.min(tail.length - 1 - (size >> 1), order.length - size));
    return Array.from(order.subarray(first, first + size));
  };
  // To first order, noise in the proxy moves a figure by its mean over the scenarios that make the figure: those
  // next to the quantile, those in the tail, or all of them.
  const complete = (
    { value, standardError: samplingError }: Estimate,
    indices: ArrayLike<number>,
  ): ForecastEstimate => {
    const used = Math.min(indices.length, GRADIENT_SCENARIOS);
    const mix = Array.from({ length: used }, (_, at): [number, readonly number[]] => [
      1 / used,
      pointAt(columns, indices[at]),
    ]);
    const fittingError = compiled.fittingError(origin.point ? [...mix, [-1, origin.point]] : mix);
    const standardError = Math.hypot(samplingError, fittingError ?? 0, origin.standardError);
    return {
      value,
      standardError,
      samplingError,
      ...(fittingError !== undefined && { fittingError }),
      baseError: origin.standardError,
    };
  };
  // In the scenarios' order, the first few of a set are a fair sample of it.
  const inOrder = (indices: readonly number[]): Uint32Array => Uint32Array.from(indices).sort();
  return {
    losses,
    order,
    tail,
    around,
    /** The scenario of a rank from the worst. The tail ends at the value at risk. */
    indexAt: (rank: number): number => order[Math.min(rank, order.length - 1)],
    valueAtRisk: complete(valueAtRisk, inOrder(around(Math.ceil(tail.length / 2)))),
    expectedShortfall: () => complete(expectedShortfall, inOrder(tail.map(({ index }) => index))),
    meanLoss: () =>
      complete(
        groupedMean(losses, sample),
        Uint32Array.from(losses.subarray(0, GRADIENT_SCENARIOS), (_, index) => index),
      ),
  };
}

export type MeasuredLosses = Awaited<ReturnType<typeof measureLosses>>;

/** Some of a factor's sorted values, densest in the tails, at which to tabulate a smooth function of it. */
export function knotsAmong(sorted: Float64Array): number[] {
  const level = (step: number): number => Math.sin((Math.PI * step) / 2048) ** 2;
  return [...new Set(Array.from({ length: 1025 }, (_, step) => sorted[quantileIndex(sorted.length, level(step))]))];
}

/** A network is slow and smooth, so along one factor it is read from a table. */
export function alongOneFactor(
  compiled: CompiledProxy,
  base: readonly number[],
  factor: number,
  values: Float64Array,
): CompiledProxy {
  const whole = (point: ArrayLike<number>): number[] => base.with(factor, point[0]);
  const moving = Float64Array.from(base);
  let value = (point: ArrayLike<number>): number => {
    moving[factor] = point[0];
    return compiled.value(moving);
  };
  if (compiled.proxy.kind === 'networkProxy') {
    const knots = knotsAmong(values.slice().sort());
    const table = knots.map((knot) => value([knot]));
    value = (point) => interpolate(knots, table, point[0]);
  }
  const fittingError: CompiledProxy['fittingError'] = (mix) =>
    compiled.fittingError(Array.from(mix, ([weight, point]) => [weight, whole(point)] as const));
  return { proxy: compiled.proxy, value, fittingError };
}
