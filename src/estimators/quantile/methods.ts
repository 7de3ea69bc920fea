// What the quantile methods share, and the two that give each scenario they value the same inner paths.
import type { Steps } from '../../core/turns.js';
import { inverseNormal } from '../../math/normal.js';
import type { SampleLayout } from '../../math/statistics/grouped-mean.js';
import { heavyTailWarnings } from '../../math/statistics/heavy-tail.js';
import { increasingOrder } from '../../math/statistics/ordering.js';
import { type MeasuredRisk, measureRisk, rankLosses } from '../../math/statistics/risk-measures.js';
import { type NestedEstimate, nestedEstimate, powerOfTwoBelow } from '../options.js';
import { SCRAMBLES } from '../scenario-sampler.js';
import type { QuantilePlan } from './plan.js';
import { firstScenarios, type Losses, type LossRun, type ScenarioStream } from './scenario-losses.js';

export const STREAM = 1;

export interface ValuedScenarios {
  readonly source: ScenarioStream;
  /** A scenario that was not valued has a loss of minus infinity. */
  readonly values: Omit<Losses, 'rows'>;
  readonly innerPaths: Int32Array;
}

export interface QuantileOutcome {
  readonly valueAtRisk: NestedEstimate;
  readonly expectedShortfall: NestedEstimate;
  /** The quantile function, where it is known. */
  lossAt(probability: number): number | undefined;
  /** The best valued scenarios. */
  readonly sample: ValuedScenarios;
  readonly outerPaths: number;
  readonly warnings: readonly string[];
}

export type QuantileMethod = (run: LossRun, plan: QuantilePlan) => Promise<QuantileOutcome>;

export function layoutOf({ values: { weights } }: ValuedScenarios, { sobol }: QuantilePlan): SampleLayout {
  return { weights, groupSize: sobol ? weights.length / SCRAMBLES : 1, interleaved: true };
}

/** The bias is read from what halving the paths does to the scenarios that have at least `halvedFrom` of them. */
export function* outcomeOf(sample: ValuedScenarios, plan: QuantilePlan, halvedFrom = 1): Steps<QuantileOutcome> {
  const { losses, first, second } = sample.values;
  const layout = layoutOf(sample, plan);
  const full = yield* measureRisk({ losses, ...layout }, plan.confidence);
  const halves: MeasuredRisk[] = [];
  for (const half of [first, second]) {
    const halved = losses.slice();
    for (let at = 0; at < halved.length; at++) if (sample.innerPaths[at] >= halvedFrom) halved[at] = half[at];
    halves.push(yield* measureRisk({ losses: halved, ...layout }, plan.confidence));
  }
  const [valueAtRisk, expectedShortfall] = (['valueAtRisk', 'expectedShortfall'] as const).map((name) => {
    const { value, standardError } = full[name];
    return nestedEstimate(value, standardError, (halves[0][name].value + halves[1][name].value) / 2 - value);
  });
  return {
    valueAtRisk,
    expectedShortfall,
    lossAt: (probability) => full.ranking.lossAt(1 - probability),
    sample,
    outerPaths: losses.length,
    warnings: heavyTailWarnings(sample.values, full.ranking.order),
  };
}

export const uniform: QuantileMethod = async (run, plan) => {
  const paths = plan.budget - run.spent;
  const innerPaths = plan.innerPathsFor(paths);
  const count = plan.scenariosFor(paths, innerPaths);
  const source = plan.streamOf(STREAM, count);
  const values = await run.value(source, firstScenarios(count), innerPaths);
  return run.inTurns(outcomeOf({ source, values, innerPaths: new Int32Array(count).fill(innerPaths) }, plan));
};

export function writeBack(
  { values, innerPaths }: ValuedScenarios,
  scenarios: Int32Array,
  update: Losses,
  paths: number,
): void {
  for (const name of ['losses', 'first', 'second', 'weights'] as const) {
    for (let i = 0; i < scenarios.length; i++) values[name][scenarios[i]] = update[name][i];
  }
  for (const scenario of scenarios) innerPaths[scenario] = paths;
}

/** The value at risk alone. */
export async function quantileOf(run: LossRun, values: ValuedScenarios['values'], plan: QuantilePlan): Promise<number> {
  return (await run.inTurns(rankLosses(values))).lossAt(1 - plan.confidence);
}

async function normsOf(run: LossRun, count: number): Promise<Float64Array> {
  const norms = new Float64Array(count);
  for (let first = 0; first < count; first += 16_384) {
    const scenarios = firstScenarios(Math.min(16_384, count - first)).map((index) => first + index);
    const rows = await run.normals({ stream: STREAM }, scenarios);
    norms.set(
      rows.map((row) => Math.sqrt(row.reduce((sum, normal) => sum + normal ** 2, 0))),
      first,
    );
  }
  return norms;
}

/** Devineau and Loisel: scenarios are valued in batches from the largest norm down, until the quantile stays put. */
export const accelerator: QuantileMethod = async (run, plan) => {
  const paths = plan.budget - run.spent;
  // A loss that is linear in the normals has its tail wholly beyond this norm, so no earlier calm means anything.
  const reach = inverseNormal(plan.confidence);
  const probe = await normsOf(run, 4096);
  const share = Math.max(8 * (1 - plan.confidence), probe.filter((norm) => norm > reach - 0.5).length / probe.length);
  const covered = paths / Math.min(1, share);
  const innerPaths = Math.min(plan.innerPathsFor(covered), plan.innerPaths ?? powerOfTwoBelow(paths / plan.fewest));
  const count = plan.scenariosFor(covered, innerPaths);
  const norms = await normsOf(run, count);
  const order = new Int32Array((await run.inTurns(increasingOrder(norms))).reverse());
  const [losses, first, second] = [0, 0, 0].map(() => new Float64Array(count).fill(-Infinity));
  const values = { losses, first, second, weights: new Float64Array(count).fill(1) };
  const sample = { source: { stream: STREAM }, values, innerPaths: new Int32Array(count) };
  const affordable = Math.min(count, Math.floor(paths / innerPaths));
  const batch = Math.ceil(Math.max(affordable / 8, Math.min(affordable / 2, 4 * (1 - plan.confidence) * count)));
  let settled = false;
  for (let done = 0, quantile = -Infinity; done < affordable && !settled; done += batch) {
    const scenarios = order.slice(done, Math.min(done + batch, affordable));
    writeBack(sample, scenarios, await run.value(sample.source, scenarios, innerPaths), innerPaths);
    const before = quantile;
    quantile = await quantileOf(run, values, plan);
    settled =
      done + scenarios.length === count || (quantile === before && quantile > -Infinity && norms[order[done]] < reach);
  }
  const outcome = await run.inTurns(outcomeOf(sample, plan));
  return {
    ...outcome,
    lossAt: (probability) => (probability >= plan.confidence ? outcome.lossAt(probability) : undefined),
    warnings: settled
      ? outcome.warnings
      : [
          ...outcome.warnings,
          'The budget ran out while scenarios of smaller norm were still raising the quantile, so it may be too low.',
        ],
  };
};
