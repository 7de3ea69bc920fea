// A quantile from a multilevel estimate of the chance of exceeding each loss.
import type { Estimate } from '../../core/estimate.js';
import { inSlices, type Steps } from '../../core/turns.js';
import { groupedMean } from '../../math/statistics/grouped-mean.js';
import { heavyTailWarnings } from '../../math/statistics/heavy-tail.js';
import { increasingOrder } from '../../math/statistics/ordering.js';
import { quantileError } from '../../math/statistics/quantile.js';
import { firstAbove, rankLosses, runningSums } from '../../math/statistics/risk-measures.js';
import { nestedEstimate, powerOfTwoBelow } from '../options.js';
import { layoutOf, type QuantileMethod, type ValuedScenarios } from './methods.js';
import type { QuantilePlan } from './plan.js';
import { firstScenarios } from './scenario-losses.js';

const MOST_LEVELS = 3;

/** The mean of a function of the loss, with its sampling error and the last level's part. */
function* sumOverLevels(levels: readonly ValuedScenarios[], plan: QuantilePlan, of: (loss: number) => number) {
  const terms: Estimate[] = [];
  for (const [l, level] of levels.entries()) {
    const { losses, first, second } = level.values;
    const own = new Float64Array(losses.length);
    yield* inSlices(own.length, (start, end) => {
      for (let i = start; i < end; i++) own[i] = of(losses[i]) - (l === 0 ? 0 : (of(first[i]) + of(second[i])) / 2);
    });
    terms.push(groupedMean(own, layoutOf(level, plan)));
    yield;
  }
  return {
    value: terms.reduce((sum, { value }) => sum + value, 0),
    error: Math.hypot(...terms.map(({ standardError }) => standardError)),
    lastTerm: terms[terms.length - 1].value,
  };
}

/**
 * Corrections have both signs, so the estimated chance may cross a level several times. Sorting its values undoes
 * that: the quantile is the loss with as many losses above it as there are chances at or below the level.
 */
function* quantileFunction(levels: readonly ValuedScenarios[]): Steps<(beyond: number) => number> {
  const size = levels.reduce((sum, { innerPaths }, l) => sum + (l === 0 ? 1 : 3) * innerPaths.length, 0);
  const [all, steps] = [new Float64Array(size), new Float64Array(size)];
  let at = 0;
  for (const [l, { values }] of levels.entries()) {
    const { losses, first, second, weights } = values;
    for (const table of l === 0 ? [losses] : [losses, first, second]) {
      all.set(table, at);
      const sign = table === losses ? 1 : -0.5;
      yield* inSlices(weights.length, (start, end) => {
        for (let i = start; i < end; i++) steps[at++] = (sign * weights[i]) / losses.length;
      });
    }
  }
  const { order } = yield* rankLosses({ losses: all });
  const chances = yield* runningSums(steps, order);
  const rising = yield* increasingOrder(chances);
  const sorted = new Float64Array(size);
  yield* inSlices(size, (first, end) => {
    for (let rank = first; rank < end; rank++) sorted[rank] = chances[rising[rank]];
  });
  return (beyond) => all[order[firstAbove(sorted, beyond)]];
}

export const multilevel: QuantileMethod = async (run, plan) => {
  const paths = plan.budget - run.spent;
  const finest =
    plan.innerPaths ?? Math.max(4, Math.min(2 * plan.innerPathsFor(paths), powerOfTwoBelow(paths / 6 / plan.fewest)));
  const count = Math.min(MOST_LEVELS, Math.log2(finest));
  const levels: ValuedScenarios[] = [];
  for (let l = 0; l < count; l++) {
    // An indicator's correction falls so slowly that the best split gives each level about the same paths.
    const innerPaths = finest / 2 ** (count - 1 - l);
    const scenarios = plan.scenariosFor((plan.budget - run.spent) / (count - l), innerPaths);
    const source = { ...plan.streamOf(1 + l, scenarios), netSize: finest / 2 ** (count - 1) };
    const values = await run.value(source, firstScenarios(scenarios), innerPaths);
    levels.push({ source, values, innerPaths: new Int32Array(scenarios).fill(innerPaths) });
  }
  const beyond = 1 - plan.confidence;
  const lossAt = await run.inTurns(quantileFunction(levels));
  const value = lossAt(beyond);
  const chance = await run.inTurns(sumOverLevels(levels, plan, (loss) => Number(loss > value)));
  const excess = await run.inTurns(sumOverLevels(levels, plan, (loss) => Math.max(loss - value, 0)));
  const error = quantileError(lossAt, beyond, chance.error);
  const widest = levels[0].values;
  const { order } = await run.inTurns(rankLosses(widest));
  // With a bias in 1 / innerPaths, what is left of it equals the last correction.
  return {
    valueAtRisk: nestedEstimate(value, error, lossAt(beyond + chance.lastTerm) - value),
    expectedShortfall: nestedEstimate(value + excess.value / beyond, excess.error / beyond, -excess.lastTerm / beyond),
    lossAt: (probability) => lossAt(1 - probability),
    sample: levels[count - 1],
    outerPaths: levels.reduce((sum, { innerPaths }) => sum + innerPaths.length, 0),
    warnings: heavyTailWarnings(widest, order),
  };
};
