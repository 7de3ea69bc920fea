import { inTurns, type Steps } from '../../core/turns.js';
import { LANES } from '../../kernels/lanes.js';
import { createSampler } from '../../math/normal-sampler.js';
import type { SamplingPlan } from '../../math/sampling.js';
import { type MarketPlan, pathLayout } from '../../models/dynamics/market-plan.js';
import type { PathTilt } from './heavy-deflators.js';
import type { Projection, YearObserver } from './projection.js';

/** Gives the table of normals for the block of a sampling plan that starts at a path. */
export type PathSource = (sampling: SamplingPlan, firstPath: number) => Float64Array;

/** Imported paths take their scenario's number in each year. Lanes past the last scenario repeat it. */
export function importedBlock({ years, imported = 0 }: MarketPlan, firstPath: number): Float64Array {
  return new Float64Array(years * LANES).map((_, at) => Math.min(firstPath + (at % LANES), imported - 1));
}

export async function pathSourceOf(market: MarketPlan): Promise<PathSource> {
  if (market.imported) return (_, firstPath) => importedBlock(market, firstPath);
  const sampler = await createSampler(pathLayout(market.years, market.dynamics));
  return (sampling, firstPath) => {
    sampler.draw(sampling, firstPath);
    return sampler.normals;
  };
}

/** A projection from today, with its own source of paths. */
export interface Simulator {
  /** Each shock's assets today, the shareholders' included, before any mass lapse is paid. */
  readonly assets: readonly number[];
  /** The first shock's, for each fund. */
  readonly assetsByFund: readonly number[];
  /** Projects the block of a sampling plan that starts at `firstPath`. Under a tilt, it returns the paths' weights. */
  simulate(sampling: SamplingPlan, firstPath: number, observe?: YearObserver): Steps<Float64Array | undefined>;
}

/** Links the projection. */
export async function createSimulator(
  projection: Projection,
  signal?: AbortSignal,
  tilt?: PathTilt,
): Promise<Simulator> {
  const draw = await pathSourceOf(projection.plan.market);
  await inTurns(projection.link(), signal);
  projection.open();
  projection.applyShocks();
  const assetsOf = (shock: number, fund?: number): number => {
    const { assets, ownFunds, bestEstimate } = projection.positionOf(shock, fund);
    return assets[0] + ownFunds[0] + bestEstimate[0];
  };
  return {
    assets: projection.plan.shocks.map((_, shock) => assetsOf(shock)),
    assetsByFund: projection.funds.map((_, fund) => assetsOf(0, fund)),
    *simulate(sampling, firstPath, observe) {
      const normals = draw(sampling, firstPath);
      const weights = tilt?.(normals);
      yield* projection.run(normals, observe);
      projection.requireFinite(firstPath);
      return weights;
    },
  };
}
