// Sequential allocation, after Broadie, Du and Moallemi: inner paths go to the scenarios near the quantile.
import type { Estimate } from '../../core/estimate.js';
import type { Steps } from '../../core/turns.js';
import { groupedMean } from '../../math/statistics/grouped-mean.js';
import { increasingOrder } from '../../math/statistics/ordering.js';
import { type NestedEstimate, nestedEstimate } from '../options.js';
import {
  layoutOf,
  outcomeOf,
  type QuantileMethod,
  quantileOf,
  STREAM,
  type ValuedScenarios,
  writeBack,
} from './methods.js';
import { innerVariance, type QuantilePlan } from './plan.js';
import { firstScenarios, type Losses, type LossRun } from './scenario-losses.js';

/** A scenario within this many of its inner errors of the quantile may be on the wrong side of it. */
const DOUBT = 3;
/** Refining a narrower band than this moves more scenarios out of the tail than into it, which biases the quantile. */
const LEAST_DOUBT = 2;
const MOST_INNER_PATHS = 1_048_576;
/** Of the paths, for the first valuation of all scenarios, and kept back for the shortfall. */
const FIRST_SHARE = 0.25;
const SHORTFALL_SHARE = 0.1;

/**
 * The mean inner variance at each number of paths, over every scenario that ever had that many. Those that still have
 * it would not do: where the noise is a rare jump, the scenarios that met none are the ones that get left behind.
 */
class UsualNoise {
  private readonly sums = new Float64Array(32);
  private readonly counts = new Float64Array(32);

  add(values: Losses, innerPaths: number): void {
    const size = Math.clz32(innerPaths);
    for (let scenario = 0; scenario < values.losses.length; scenario++)
      this.sums[size] += innerVariance(values, scenario);
    this.counts[size] += values.losses.length;
  }

  at(innerPaths: number): number {
    return this.sums[Math.clz32(innerPaths)] / this.counts[Math.clz32(innerPaths)];
  }
}

/** Each scenario's distance from the quantile in inner errors. Its own noise is one reading, so it only adds to the usual. */
function distancesOf({ values, innerPaths }: ValuedScenarios, quantile: number, noise: UsualNoise): Float64Array {
  const distances = new Float64Array(innerPaths.length);
  for (let scenario = 0; scenario < distances.length; scenario++) {
    const variance = noise.at(innerPaths[scenario]) + innerVariance(values, scenario) / 4;
    distances[scenario] = Math.abs(values.losses[scenario] - quantile) / Math.sqrt(variance);
  }
  return distances;
}

/** The scenarios in doubt, nearest first. A distance is NaN where there is no noise, and so no doubt. */
function* doubtfulOf(distances: Float64Array): Steps<Int32Array> {
  const near: number[] = [];
  for (let scenario = 0; scenario < distances.length; scenario++) if (distances[scenario] < DOUBT) near.push(scenario);
  const order = yield* increasingOrder(near.map((scenario) => distances[scenario]));
  return new Int32Array(order).map((place) => near[place]);
}

async function doublePaths(
  run: LossRun,
  sample: ValuedScenarios,
  { rows }: Losses,
  scenarios: Int32Array,
): Promise<Losses> {
  const width = rows.length / sample.innerPaths.length;
  const paths = 2 * sample.innerPaths[scenarios[0]];
  const known = new Float64Array(scenarios.length * width);
  for (const [i, scenario] of scenarios.entries())
    known.set(rows.subarray(scenario * width, (scenario + 1) * width), i * width);
  const update = await run.value(sample.source, scenarios, paths, known);
  for (const [i, scenario] of scenarios.entries())
    rows.set(update.rows.subarray(i * width, (i + 1) * width), scenario * width);
  writeBack(sample, scenarios, update, paths);
  return update;
}

/**
 * A scenario that was left alone because it looked bad is likely to look too bad, so the shortfall values the tail
 * again on fresh paths. Scenarios on the wrong side of the quantile lower it by about the quantile's own bias.
 */
async function shortfallOf(
  run: LossRun,
  plan: QuantilePlan,
  sample: ValuedScenarios,
  valueAtRisk: NestedEstimate,
): Promise<NestedEstimate | undefined> {
  const { losses } = sample.values;
  const tail = firstScenarios(losses.length).filter((scenario) => losses[scenario] > valueAtRisk.value);
  const innerPaths = Math.min(MOST_INNER_PATHS, Math.floor((plan.budget - run.spent) / tail.length));
  if (tail.length === 0 || innerPaths < 2) return undefined;
  const again = await run.value({ ...sample.source, fresh: true }, tail, innerPaths);
  function* meanExcess(values: ArrayLike<number>): Steps<Estimate> {
    const excesses = new Float64Array(losses.length);
    for (let i = 0; i < tail.length; i++) excesses[tail[i]] = (values[i] - valueAtRisk.value) / (1 - plan.confidence);
    yield;
    return groupedMean(excesses, layoutOf(sample, plan));
  }
  const excess = await run.inTurns(meanExcess(again.losses));
  const first = await run.inTurns(meanExcess(again.first));
  const second = await run.inTurns(meanExcess(again.second));
  const bias = (first.value + second.value) / 2 - excess.value - Math.abs(valueAtRisk.bias);
  return nestedEstimate(valueAtRisk.value + excess.value, excess.standardError, bias);
}

export const sequential: QuantileMethod = async (run, plan) => {
  const paths = plan.budget - run.spent;
  // As many scenarios as uniform nesting has. With more, the paths can run out before those in doubt are precise.
  const start = plan.innerPathsFor(paths, FIRST_SHARE);
  const count = plan.scenariosFor(FIRST_SHARE * paths, start);
  const source = plan.streamOf(STREAM, count);
  const values = await run.value(source, firstScenarios(count), start);
  const sample = { source, values, innerPaths: new Int32Array(count).fill(start) };
  const ceiling = plan.budget - SHORTFALL_SHARE * paths;
  const noise = new UsualNoise();
  noise.add(values, start);
  let reached = start;
  for (let spent = -1; spent < run.spent && reached < MOST_INNER_PATHS; ) {
    spent = run.spent;
    const distances = distancesOf(sample, await quantileOf(run, values, plan), noise);
    const doubtful = await run.inTurns(doubtfulOf(distances));
    // The scenarios are now further apart than their noise, so more paths would not move the quantile.
    if (doubtful.length < 3) break;
    // A sweep goes one size further, after taking along any smaller scenarios that the quantile has moved towards.
    for (let size = start, last = reached; size <= last; size *= 2) {
      const due = doubtful.filter((scenario) => sample.innerPaths[scenario] === size);
      const affordable = Math.floor((ceiling - run.spent) / size);
      if (due.length === 0 || affordable < 1) continue;
      if (affordable < due.length && distances[due[affordable]] < LEAST_DOUBT) break;
      noise.add(await doublePaths(run, sample, values, due.slice(0, affordable)), 2 * size);
      reached = Math.max(reached, 2 * size);
    }
  }
  const outcome = await run.inTurns(outcomeOf(sample, plan, reached));
  const expectedShortfall = await shortfallOf(run, plan, sample, outcome.valueAtRisk);
  if (!expectedShortfall) return outcome;
  if (expectedShortfall.value >= outcome.valueAtRisk.value) return { ...outcome, expectedShortfall };
  const warning =
    'On fresh paths the tail loses less than the value at risk, so inner noise has made both figures too high. Raise the budget.';
  return { ...outcome, warnings: [...outcome.warnings, warning] };
};
