// Who causes the value at risk: each factor's and each fund's mean loss, given that the whole loss is at its quantile.
import type { Estimate } from '../../core/estimate.js';
import { pause } from '../../core/turns.js';
import { summarise } from '../../math/statistics/moments.js';
import type { CompiledProxy, PointMix } from '../../proxy/compile.js';
import { pointAt } from '../../proxy/points.js';
import type { LsmcRun } from '../one-year/lsmc-scr.js';
import { ranksBetween } from '../one-year/proxy-correction.js';
import { byFund } from '../problems/factor-problem.js';
import { REMAINDER } from './internal-model-inputs.js';

/** Gauss-Legendre on 0 to 1, as a share of the way and its weight. It is exact for a proxy of degree 8. */
const RAY = [-1, 1].flatMap((side) =>
  [-1, 1].map((pair) => [
    (1 + side * Math.sqrt(3 / 7 + (pair * 2 * Math.sqrt(1.2)) / 7)) / 2,
    (18 - pair * Math.sqrt(30)) / 72,
  ]),
);
const STEP = 1e-4;
const MOST_SCENARIOS = 2048;
/** Enough for the error that the fit leaves in a mean. */
const ERROR_SCENARIOS = 64;

const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** Aumann-Shapley: a factor's value times the mean slope of the loss in it, on the way from today to the scenario. */
function shareOfLoss(point: readonly number[], factor: number, scale = 1): [number, number[]][] {
  return RAY.flatMap(([share, weight]) => {
    const along = point.map((value) => share * value);
    return [-1, 1].map((side): [number, number[]] => [
      (-side * weight * scale) / (2 * STEP),
      along.with(factor, (share + side * STEP) * point[factor]),
    ]);
  });
}

function valueOfMix(compiled: CompiledProxy, mix: PointMix): number {
  let sum = 0;
  for (const [weight, point] of mix) sum += weight * compiled.value(point);
  return sum;
}

/** The least-squares line of some amounts on the losses, read at `level`, whose own error moves it along the line. */
function givenLoss(amounts: readonly number[], losses: readonly number[], level: Estimate): Estimate {
  const [amount, loss] = [summarise(amounts), summarise(losses)];
  const products = amounts.map((own, at) => (own - amount.mean.value) * (losses[at] - loss.mean.value));
  const slope = loss.variance > 0 ? sumOf(products) / (losses.length - 1) / loss.variance : 0;
  const { mean } = summarise(amounts.map((own, at) => own + slope * (level.value - losses[at])));
  return { value: mean.value, standardError: Math.hypot(mean.standardError, slope * level.standardError) };
}

/** By factor, and the remainder that direct valuations add to the proxy's loss from its own value today. */
export async function factorContributions({
  result,
  compiled,
  sample,
  joint,
}: LsmcRun): Promise<Record<string, Estimate>> {
  const { factors } = compiled.proxy;
  const size = joint.tail.length;
  const [first, end] = [Math.floor(size / 4), Math.max(Math.ceil(2.5 * size), 32)];
  const indices = ranksBetween(first, end, Math.min(end - first, MOST_SCENARIOS)).map(joint.indexAt);
  const points = indices.map((index) => pointAt(sample.columns, index));
  const losses = indices.map((index) => joint.losses[index]);
  const few = ranksBetween(0, points.length, ERROR_SCENARIOS).map((at) => points[at]);
  const level = { value: joint.valueAtRisk.value, standardError: joint.valueAtRisk.samplingError };

  const contributions: [string, Estimate][] = [];
  for (const [factor, { name }] of factors.entries()) {
    const shares: number[] = [];
    for (const point of points) {
      shares.push(valueOfMix(compiled, shareOfLoss(point, factor)));
      if (shares.length % 32 === 0) await pause(sample.settings.signal);
    }
    const { value, standardError } = givenLoss(shares, losses, level);
    const fitting = compiled.fittingError(few.flatMap((point) => shareOfLoss(point, factor, 1 / few.length)));
    contributions.push([name, { value, standardError: Math.hypot(standardError, fitting ?? 0) }]);
  }
  const { valueAtRisk, valueToday } = result;
  const fitting = compiled.fittingError([
    [1, factors.map(() => 0)],
    ...few.map((point) => [-1 / few.length, point] as const),
  ]);
  const remainder = {
    value: valueAtRisk.value - sumOf(contributions.map(([, { value }]) => value)),
    standardError: Math.hypot(
      valueAtRisk.correction.standardError,
      valueAtRisk.bias,
      valueToday.standardError,
      fitting ?? 0,
    ),
  };
  return Object.fromEntries([...contributions, [REMAINDER, remainder]]);
}

/** Euler's, from the direct valuations around the quantile. In the funds' order. */
export function fundContributions({ result, today, region }: LsmcRun): Estimate[] {
  const [before, after] = [today, region.valued].map((valued) => valued.map(({ means }) => byFund(means)));
  if (before[0].length === 1)
    return [{ value: result.valueAtRisk.value, standardError: result.valueAtRisk.standardError }];
  const losses = before[0].map((_, fund) => {
    const [start, end] = [before, after].map((rows) => summarise(rows.map((row) => row[fund])).mean);
    return { value: start.value - end.value, standardError: Math.hypot(start.standardError, end.standardError) };
  });
  // The region's mean loss is not quite the quantile, which has an error of its own. The funds share both by size.
  const gap = result.valueAtRisk.value - sumOf(losses.map(({ value }) => value));
  const error = Math.hypot(result.forecast.valueAtRisk.samplingError, result.valueAtRisk.bias);
  const size = sumOf(losses.map(({ value }) => Math.abs(value)));
  return losses.map(({ value, standardError }) => {
    const share = size > 0 ? Math.abs(value) / size : 1 / losses.length;
    return { value: value + share * gap, standardError: Math.hypot(standardError, share * error) };
  });
}
