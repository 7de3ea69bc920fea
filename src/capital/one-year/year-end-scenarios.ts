// One real-world year of the market, in the two forms that a replication needs: a scenario set to price instruments on,
// and the normals that take the fund to the same states.

import { type FundInputs, NO_STRESS, Projection, type ProjectionPlan, planProjection } from '../../alm/door.js';
import type { Task } from '../../core/executor.js';
import { type RunOptions, type Seed, withTask } from '../../core/run.js';
import { inTurns } from '../../core/turns.js';
import { LANES } from '../../kernels/lanes.js';
import { createSampler } from '../../math/normal-sampler.js';
import { type PathRange, runPaths } from '../../math/path-means.js';
import { planSampling, type Sampling, type SamplingPlan } from '../../math/sampling.js';
import { pathLayout } from '../../models/dynamics/market-plan.js';
import { driftsOf } from '../../models/dynamics/processes.js';
import type { ScenarioSet } from '../../models/scenarios/scenario-data.js';
import { generateScenarios } from '../../models/scenarios/scenario-generator.js';

export interface YearEndScenarios {
  readonly scenarios: ScenarioSet;
  /** Those of one scenario, before the real-world drifts. */
  normalsOf(index: number): number[];
  /** For up to 64 states, given by their normals: one over the deflator, and the assets. */
  statesOf(normals: readonly (readonly number[])[]): Promise<{ cash: number; assets: number }[]>;
  /** The fund's and the shareholders' assets, today and in every scenario, with what the year has paid out. */
  assets(): Promise<{ valueToday: number; values: Float64Array }>;
}

interface AssetsInput {
  readonly plan: ProjectionPlan;
  readonly sampling: SamplingPlan;
  readonly drifts: readonly number[];
}

/** On each lane, with what has been paid out so far, and what 1 deposited today has grown to. */
function assetsOn(projection: Projection): { assets: number[]; cash: number[] } {
  const { assets, shareholderAssets, ownFunds, bestEstimate, deflator } = projection.positionOf();
  return {
    assets: Array.from(
      assets,
      (own, lane) => own + shareholderAssets[lane] + (ownFunds[lane] + bestEstimate[lane]) / deflator[lane],
    ),
    cash: Array.from(deflator, (value) => 1 / value),
  };
}

/** A range of the drawn scenarios, or else one block's table of normals. */
type AssetsChunk = PathRange & { readonly normals?: Float64Array };

export const yearEndAssetsTask: Task<
  AssetsInput,
  AssetsChunk,
  { today: number; later: Float64Array; cash: Float64Array }
> = {
  name: 'yearEndAssets',
  async start({ plan, sampling, drifts }, context) {
    const projection = await inTurns(new Projection(plan, context).link(), context.signal);
    const sampler = await createSampler(pathLayout(1, drifts.length));
    projection.open();
    const [today] = assetsOn(projection).assets;
    return function* ({ first, count, normals }) {
      const [later, cash] = [new Float64Array(count), new Float64Array(count)];
      for (let done = 0; done < count; done += LANES) {
        if (!normals) sampler.draw(sampling, first + done);
        projection.open();
        yield* projection.runOuter(
          (normals ?? sampler.normals).map((normal, at) => normal + drifts[Math.floor(at / LANES)]),
        );
        const held = assetsOn(projection);
        later.set(held.assets.slice(0, count - done), done);
        cash.set(held.cash.slice(0, count - done), done);
        yield;
      }
      return { today, later, cash };
    };
  },
};

export async function yearEndScenarios(
  { market, fund }: FundInputs,
  options: RunOptions & { readonly paths: number; readonly sampling: Sampling; readonly seed: Seed },
): Promise<YearEndScenarios> {
  const scenarios = await generateScenarios(market, { ...options, years: 1, measure: 'realWorld' });
  // The generator's own plan and layout, so these are its draws.
  const sampling = planSampling(options);
  const drifts = driftsOf(market);
  const sampler = await createSampler(pathLayout(1, drifts.length));
  const input = {
    plan: await inTurns(planProjection({ market, fund }, [NO_STRESS], { year: 1 }), options.signal),
    sampling,
    drifts,
  };
  let drawn = -1;
  return {
    scenarios,
    normalsOf(index) {
      const lane = index % LANES;
      if (drawn !== index - lane) sampler.draw(sampling, index - lane);
      drawn = index - lane;
      return drifts.map((_, row) => sampler.normals[row * LANES + lane]);
    },
    async statesOf(rows) {
      const normals = new Float64Array(drifts.length * LANES).map(
        (_, at) => rows[at % LANES]?.[Math.floor(at / LANES)] ?? 0,
      );
      const states: { cash: number; assets: number }[] = [];
      await withTask(yearEndAssetsTask, input, options, (runChunks) =>
        runChunks(
          1,
          () => ({ first: 0, count: rows.length, normals }),
          ({ later, cash }) => states.push(...rows.map((_, lane) => ({ cash: cash[lane], assets: later[lane] }))),
        ),
      );
      return states;
    },
    async assets() {
      const assets = { valueToday: 0, values: new Float64Array(sampling.paths) };
      await runPaths(yearEndAssetsTask, input, options, ({ today, later }, { first }) => {
        assets.valueToday = today;
        assets.values.set(later, first);
      });
      return assets;
    },
  };
}
