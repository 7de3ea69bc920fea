// Which policies each life shock touches: those for which it raises the whole fund's best estimate.
import {
  type AnyFund,
  basisOf,
  type ListFigures,
  outputIndex,
  type PreparedStress,
  type ProjectionPlan,
  planPaths,
  pointLosses,
  prepareShock,
  type Simulated,
  singleFunds,
  totalIn,
  valueShocks,
} from '../../alm/door.js';
import type { RunOptions } from '../../core/run.js';
import type { PointSelection, Stress } from '../../core/stress.js';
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
  /** How many points it touches, in all lists. */
  readonly points: number;
}

/** Only signs are read from the backward pass, and only a rough ranking from the trial, so few paths are enough. */
const SLOPE_PATHS = 512;
const TRIAL_PATHS = 128;
/**
 * Cover with no surrender value loses the same whether it is surrendered or made paid-up. A mass-lapse treaty tells the
 * two apart, so rounding must not choose.
 */
const TIE = 1e-6;

export function modelledLifeShocks({ fund }: { readonly fund: AnyFund }): LifeShockName[] {
  const funds = singleFunds(fund);
  const hasTable = funds.some(({ mortality, mortalityTables }) => mortality || mortalityTables);
  const isModelled: Partial<Record<LifeShockName, boolean>> = {
    mortality: hasTable,
    longevity: hasTable,
    expense: funds.some((own) => own.costs || totalIn(own, 'expenses') > 0),
  };
  const given = funds.flatMap(({ givenLiabilities = [] }) => givenLiabilities);
  const isGiven = (name: string): boolean =>
    given.some(({ losses, shockedCashFlows }) => name in { ...losses, ...shockedCashFlows });
  return LIFE_SHOCKS.filter((name) => (isModelled[name] ?? true) || isGiven(name));
}

type Losses = readonly ListFigures<Float64Array>[];

interface Choice {
  readonly points: readonly PointSelection[];
  /** How many points are chosen, and how many the shock moves at all. The fund's costs count as one in `items`, but not in `count`. */
  readonly count: number;
  readonly items: number;
  readonly moved: number;
  readonly movedItems: number;
}

/** The points that lose, and by more than under `other`, where that is given. A tie goes to `losses` unless `yields`. */
function* choose(fund: AnyFund, losses: Losses, other?: Losses, yields = false): Steps<Choice> {
  const points: PointSelection[] = [];
  let [count, items, moved, movedItems] = [0, 0, 0, 0];
  for (const [at, { fund: index, list, figures }] of losses.entries()) {
    const [indices, rival]: [number[], Float64Array | undefined] = [[], other?.[at].figures];
    let own = 0;
    yield* inSlices(figures.length, (first, end) => {
      for (let point = first; point < end; point++) {
        const loss = figures[point];
        const isBeaten = rival && (yields ? rival[point] * (1 + TIE) >= loss : rival[point] > loss * (1 + TIE));
        if (loss > 0 && !isBeaten) indices.push(point);
        if (loss !== 0) own++;
      }
    });
    if (indices.length > 0)
      points.push({ ...(fund.kind === 'combinedFunds' && { fund: fund.funds[index].name }), list, indices });
    [items, movedItems] = [items + indices.length, movedItems + own];
    if (list !== 'costs') [count, moved] = [count + indices.length, moved + own];
  }
  return { points, count, items, moved, movedItems };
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
  const { ownFunds } = outputIndex({ ...plan, shocks });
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
 * the same shock on every point follows wherever it might lose more.
 * In a mass lapse each point is surrendered or made paid-up, whichever loses more. The plan's first shock must change nothing.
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
      const hasPremiums = singleFunds(fund).some((own) => totalIn(own, 'premiums') > 0);
      const paidUp: Stress | undefined =
        name === 'massLapse' && hasPremiums
          ? { ...stress, lapses: { ...stress.lapses, discontinuance: 'paidUp' } }
          : undefined;
      const [losses, paidUpLosses] = [yield* lossesUnder(stress), paidUp && (yield* lossesUnder(paidUp))];
      const { points, count, items, moved, movedItems } = yield* choose(fund, losses, paidUpLosses);
      const stopping = paidUpLosses && (yield* choose(fund, paidUpLosses, losses, true));
      const others = paidUp && stopping?.items ? [{ ...paidUp, points: stopping.points }] : [];
      const isWhole = items === movedItems && others.length === 0;
      if (!isWhole) rivals.push({ name, points: moved, shock: yield* prepareShock(basis, stress, plan.transition, 0) });
      if (items === 0 && others.length === 0) continue;
      const own = isWhole ? stress : { ...stress, points };
      const shock = yield* prepareShock(basis, own, plan.transition, 0, others);
      const unshocked =
        own.points && own.lapses?.relative
          ? yield* prepareShock(basis, { ...own, lapses: { relative: 0 } }, plan.transition, 0)
          : undefined;
      chosen.push({ name, points: count + (stopping?.count ?? 0), shock, unshocked });
    }
  }
  await inTurns(prepare(), run.signal);
  if (rivals.length === 0 || sampling.paths <= 2 * TRIAL_PATHS) return [...chosen, ...rivals];
  return [...chosen, ...(await thoseThatCouldBind(plan, chosen, rivals, fewer(TRIAL_PATHS), options))];
}
