import type { TaskContext } from '../../core/executor.js';
import type { Steps } from '../../core/turns.js';
import { createSimulationWorkspace } from '../../kernels/simulation.js';
import { NormalSampler } from '../../math/normal-sampler.js';
import type { SamplingPlan } from '../../math/sampling.js';
import { pathLayout } from '../../models/dynamics/market-plan.js';
import { ImportedBlock } from '../../models/scenarios/imported-market.js';
import { requireFinite } from '../future-projection.js';
import { Account } from '../ledger.js';
import { assetValue } from '../scenario.js';
import { Projection, type YearObserver } from './projection.js';
import type { ProjectionPlan } from './projection-plan.js';

/** A projection from today, with its own source of paths. Its scenarios stand at today until the first block. */
export interface Simulator {
  readonly projection: Projection;
  readonly sampler: NormalSampler;
  /** Each scenario's assets today, the shareholders' included, before any mass lapse is paid. */
  readonly assets: readonly number[];
  /** Projects the block of a sampling plan that starts at `firstPath`. */
  simulate(sampling: SamplingPlan, firstPath: number, observe?: YearObserver): Steps<void>;
}

export function createSimulator(plan: ProjectionPlan, context: TaskContext): Promise<Simulator> {
  return createSimulationWorkspace((workspace) => {
    const imported = plan.imported && new ImportedBlock(workspace, plan.market, plan.imported);
    const projection = new Projection(workspace, plan, context, imported);
    const sampler = new NormalSampler(workspace, pathLayout(plan.market.years, plan.market.normalsPerYear));
    projection.open();
    projection.applyStresses();
    const assets = projection.scenarios.map((scenario) => {
      projection.revalue(scenario);
      return assetValue(scenario, 0) + scenario.accounts[Account.OwnFunds] + scenario.accounts[Account.BestEstimate];
    });
    return {
      projection,
      sampler,
      assets,
      *simulate(sampling, firstPath, observe) {
        if (imported) imported.firstPath = firstPath;
        else sampler.draw(sampling, firstPath);
        yield* projection.run(sampler.normals, observe);
        requireFinite(projection, firstPath);
      },
    };
  });
}
