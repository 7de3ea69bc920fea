// One real-world year of the market, in the two forms that a replication needs: a scenario set to price instruments on,
// and the normals that take the fund to the same states.

import { type AnyFundInputs, NO_STRESS, Projection, type ProjectionPlan, planProjection } from '../../alm/door.js';
import type { Task } from '../../core/executor.js';
import { type RunOptions, type Seed, withTask } from '../../core/run.js';
import { inTurns } from '../../core/turns.js';
import type { Numbers } from '../../formula/table.js';
import { LANES } from '../../kernels/lanes.js';
import { createSampler } from '../../math/normal-sampler.js';
import { type PathRange, runPaths } from '../../math/path-means.js';
import { planSampling, type Sampling, type SamplingPlan } from '../../math/sampling.js';
import { pathLayout } from '../../models/dynamics/market-plan.js';
import { driftsOf } from '../../models/dynamics/model-dynamics.js';
import type { ScenarioSet } from '../../models/scenarios/scenario-data.js';
import { generateScenarios } from '../../models/scenarios/scenario-generator.js';

export interface YearEndScenarios {
  readonly scenarios: ScenarioSet;
  /** Those of one scenario, before the real-world drifts. */
  normalsOf(index: number): number[];
  statesOf(normals: readonly (readonly number[])[]): Promise<YearEndState[]>;
  /** The fund's and the shareholders' assets, today and in every scenario, with what the year has paid out. */
  assets(): Promise<{ valueToday: number; values: Float64Array }>;
}

interface AssetsInput {
  readonly plan: ProjectionPlan;
  readonly sampling?: SamplingPlan;
  readonly drifts: readonly number[];
}

const FIGURES = ['assets', 'cash', 'equityIndex', 'shortRate'] as const;

/** The assets are with what has been paid out so far, and `cash` is what 1 deposited today has grown to. */
export type YearEndState<Figure = number> = Readonly<Record<(typeof FIGURES)[number], Figure>>;

function byFigure<T>(of: (name: keyof YearEndState) => T): YearEndState<T> {
  return Object.fromEntries(FIGURES.map((name) => [name, of(name)])) as YearEndState<T>;
}

function statesOn(projection: Projection): YearEndState<Numbers> {
  const { assets, shareholderAssets, ownFunds, bestEstimate, deflator, equityIndex, shortRate } =
    projection.positionOf();
  return {
    assets: assets.map(
      (own, lane) => own + shareholderAssets[lane] + (ownFunds[lane] + bestEstimate[lane]) / deflator[lane],
    ),
    cash: deflator.map((value) => 1 / value),
    equityIndex,
    shortRate,
  };
}

/** A range of the drawn scenarios, or else one block's table of normals. */
type AssetsChunk = PathRange & { readonly normals?: Float64Array };

interface YearEndChunk {
  readonly today: number;
  readonly later: YearEndState<Float64Array>;
}

export const yearEndAssetsTask: Task<AssetsInput, AssetsChunk, YearEndChunk> = {
  name: 'yearEndAssets',
  async start({ plan, sampling, drifts }, context) {
    const projection = await inTurns(new Projection(plan, context).link(), context.signal);
    const sampler = await createSampler(pathLayout(1, plan.market.dynamics));
    projection.open();
    const [today] = statesOn(projection).assets;
    return function* ({ first, count, normals }) {
      const later = byFigure(() => new Float64Array(count));
      for (let done = 0; done < count; done += LANES) {
        if (sampling && !normals) sampler.draw(sampling, first + done);
        projection.open();
        yield* projection.runOuter(
          (normals ?? sampler.normals).map((normal, at) => normal + drifts[Math.floor(at / LANES)]),
        );
        const held = statesOn(projection);
        for (const name of FIGURES) later[name].set(held[name].subarray(0, count - done), done);
        yield;
      }
      return { today, later };
    };
  },
};

async function planYear({ market, fund }: AnyFundInputs, { signal }: RunOptions): Promise<AssetsInput> {
  const plan = await inTurns(planProjection({ market, fund }, [NO_STRESS], { year: 1 }), signal);
  return { plan, drifts: driftsOf(market) };
}

/** Where each row of normals, before the real-world drifts, leads. It runs on the executor, which has any code of the user's. */
export async function yearEndStates(
  inputs: AnyFundInputs,
  rows: readonly (readonly number[])[],
  options: RunOptions,
): Promise<YearEndState[]> {
  const input = await planYear(inputs, options);
  const blockAt = (block: number): AssetsChunk => {
    const some = rows.slice(block * LANES, (block + 1) * LANES);
    const table = new Float64Array(input.drifts.length * LANES);
    return {
      first: 0,
      count: some.length,
      normals: table.map((_, at) => some[at % LANES]?.[Math.floor(at / LANES)] ?? 0),
    };
  };
  const states: YearEndState[] = [];
  await withTask(yearEndAssetsTask, input, options, (runChunks) =>
    runChunks(Math.ceil(rows.length / LANES), blockAt, ({ later }) => {
      for (const lane of later.cash.keys()) states.push(byFigure((name) => later[name][lane]));
    }),
  );
  return states;
}

export async function yearEndScenarios(
  { market, fund }: AnyFundInputs,
  options: RunOptions & { readonly paths: number; readonly sampling: Sampling; readonly seed: Seed },
): Promise<YearEndScenarios> {
  const scenarios = await generateScenarios(market, { ...options, years: 1, measure: 'realWorld' });
  // The generator's own plan and layout, so these are its draws.
  const sampling = planSampling(options);
  const input = { ...(await planYear({ market, fund }, options)), sampling };
  const { drifts, plan } = input;
  const sampler = await createSampler(pathLayout(1, plan.market.dynamics));
  let drawn = -1;
  return {
    scenarios,
    normalsOf(index) {
      const lane = index % LANES;
      if (drawn !== index - lane) sampler.draw(sampling, index - lane);
      drawn = index - lane;
      return drifts.map((_, row) => sampler.normals[row * LANES + lane]);
    },
    statesOf: (rows) => yearEndStates({ market, fund }, rows, options),
    async assets() {
      const assets = { valueToday: 0, values: new Float64Array(sampling.paths) };
      await runPaths<typeof input, YearEndChunk>(yearEndAssetsTask, input, options, ({ today, later }, { first }) => {
        assets.valueToday = today;
        assets.values.set(later.assets, first);
      });
      return assets;
    },
  };
}
