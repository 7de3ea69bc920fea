// Which policies each life shock touches: those for which it raises the whole fund's best estimate.
import {
  basisOf,
  outputIndex,
  type PreparedStress,
  type ProjectionPlan,
  planPaths,
  pointLosses,
  pointTotals,
  prepareShock,
  type SavingsFund,
  type Simulated,
  valueShocks,
} from '../../alm/door.js';
import type { RunOptions } from '../../core/run.js';
import type { Stress } from '../../core/stress.js';
import { inSlices, inTurns, type Steps } from '../../core/turns.js';
import type { SamplingPlan } from '../../math/sampling.js';
import { covarianceOfMeans } from '../../math/statistics/moments.js';
import { lifeStresses } from '../../standard-formula/modules/life.js';
import { LIFE_SHOCKS, type LifeShockName } from '../../standard-formula/named-losses.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';

/** One way to apply a life shock. */
export interface LifeShock {
  readonly name: LifeShockName;
  readonly shock: PreparedStress;
  /** Where the shock splits cohorts: the same split with no shock, so that the gap of pooling is not taken for a loss. */
  readonly unshocked?: PreparedStress;
  /** How many model points it touches. */
  readonly points: number;
}

/** Only signs are read from the backward pass, and only a rough ranking from the trial, so few paths are enough. */
const SLOPE_PATHS = 512;
const TRIAL_PATHS = 128;

export function modelledLifeShocks({ fund }: { readonly fund: SavingsFund }): LifeShockName[] {
  const isModelled: Partial<Record<LifeShockName, boolean>> = {
    mortality: Boolean(fund.mortality),
    longevity: Boolean(fund.mortality),
    expense: pointTotals(fund).hasExpenses,
  };
  return LIFE_SHOCKS.filter((name) => isModelled[name] ?? true);
}

/** The points that lose, and how many the shock moves at all. */
function* choose(losses: Float64Array): Steps<{ losing: number[]; moved: number }> {
  const losing: number[] = [];
  let moved = 0;
  yield* inSlices(losses.length, (first, end) => {
    for (let point = first; point < end; point++) {
      if (losses[point] > 0) losing.push(point);
      if (losses[point] !== 0) moved++;
    }
  });
  return { losing, moved };
}

/** Keeps those of `rivals` whose loss could be above that of the same shock's `chosen` points, or above 0 without any. */
async function thoseThatCouldBind(
  plan: ProjectionPlan,
  chosen: readonly LifeShock[],
  rivals: readonly LifeShock[],
  sampling: SamplingPlan,
  options: RunOptions,
): Promise<LifeShock[]> {
  const tried = [...chosen.filter(({ name }) => rivals.some((rival) => rival.name === name)), ...rivals];
  const shocks = [plan.shocks[0], ...tried.map(({ shock }) => shock)];
  const { moments } = await valueShocks({ ...plan, shocks }, sampling, options, { checked: false });
  const { ownFunds } = outputIndex(shocks.length);
  const covariance = covarianceOfMeans(moments);
  return rivals.filter((rival) => {
    const first = tried.findIndex(({ name }) => name === rival.name);
    const [own, other] = [ownFunds(1 + tried.indexOf(rival)), ownFunds(tried[first] === rival ? 0 : 1 + first)];
    const error = Math.sqrt(Math.max(0, covariance[own][own] + covariance[other][other] - 2 * covariance[own][other]));
    return moments.means[other] - moments.means[own] + 5 * error > 0;
  });
}

/**
 * Each modelled shock on the points that lose by it alone. Slopes can mislead for a shock as large as a mass lapse, so
 * the same shock on every point follows wherever it might lose more. The plan's first shock must change nothing.
 */
export async function lifeShocks(
  inputs: Simulated & { readonly rules: RuleSet },
  plan: ProjectionPlan,
  sampling: SamplingPlan,
  run: RunOptions,
): Promise<LifeShock[]> {
  const { market, fund, rules } = inputs;
  const options = { ...run, onProgress: undefined };
  const fewer = (paths: number): SamplingPlan =>
    paths < sampling.paths
      ? planPaths(market, { ...sampling, paths: Math.max(paths, sampling.imported ? 2 * sampling.groupSize : 0) })
      : sampling;
  const lossesUnder = await pointLosses(fund, plan, fewer(SLOPE_PATHS), options);
  const [chosen, rivals]: LifeShock[][] = [[], []];
  function* prepare(): Steps<void> {
    const basis = yield* basisOf(market, fund);
    for (const name of modelledLifeShocks(inputs)) {
      const stress: Stress = { kind: 'stress', ...lifeStresses(rules)[name] };
      const { losing, moved } = yield* choose(yield* lossesUnder(stress));
      if (losing.length < moved)
        rivals.push({ name, points: moved, shock: yield* prepareShock(basis, stress, plan.transition, 0) });
      if (losing.length === 0) continue;
      const own = losing.length < moved ? { ...stress, modelPoints: losing } : stress;
      const shock = yield* prepareShock(basis, own, plan.transition, 0);
      const unshocked =
        own.modelPoints && own.lapses?.relative
          ? yield* prepareShock(basis, { ...own, lapses: { relative: 0 } }, plan.transition, 0)
          : undefined;
      chosen.push({ name, points: losing.length, shock, unshocked });
    }
  }
  await inTurns(prepare(), run.signal);
  if (rivals.length === 0 || sampling.paths <= 2 * TRIAL_PATHS) return [...chosen, ...rivals];
  return [...chosen, ...(await thoseThatCouldBind(plan, chosen, rivals, fewer(TRIAL_PATHS), options))];
}
