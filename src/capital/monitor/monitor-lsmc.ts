// Least-squares Monte Carlo for a monitor: every antithetic pair of paths starts from its own transition.

import { type ProjectionPlan, planProjection } from '../../alm/engine/projection-plan.js';
import { basisOf } from '../../alm/engine/valuation-basis.js';
import { Account } from '../../alm/ledger.js';
import { assetValue, type Scenario } from '../../alm/scenario.js';
import { checkFundInputs, type FundInputs } from '../../alm/valuation/valuation-inputs.js';
import type { TaskContext } from '../../core/executor.js';
import type { RunOptions, Seed } from '../../core/run.js';
import { stress } from '../../core/stress.js';
import { type NestedProblem, namedProblem } from '../../estimators/problem.js';
import { valueOuterScenarios } from '../../estimators/value-scenarios.js';
import { LANES } from '../../kernels/lanes.js';
import { sobolPoints } from '../../math/sobol.js';
import { factorsOf, type MonitorZone, transitionAt } from '../../monitoring/factors.js';
import { adjustmentAt, shockGrowth } from '../../monitoring/position.js';
import { alongRange } from '../../proxy/factors.js';
import { EQUITY_SHOCKS, type MarketShockName } from '../../standard-formula/named-losses.js';
import { type TransitionSetup, transitionProblem } from '../problems/transition-problem.js';
import { bucketShock, marketShocks } from '../standard/market-shocks.js';
import type { MonitorAnchor, Sample } from './monitor-fit.js';
import { type CheckedSetup, stressOf } from './monitor-setup.js';

/** Sobol points of the zone, drawn a little towards its edges, where a polynomial is least sure. */
export function fittingPoints(zone: MonitorZone, seed: Seed, count: number): number[][] {
  const ranges = factorsOf(zone).map((name) => zone[name] as number[]);
  return sobolPoints({ dimensions: ranges.length, count, seed }).map((shares) =>
    shares.map((share, i) => alongRange({ range: ranges[i] }, (share + Math.sin((share * Math.PI) / 2) ** 2) / 2)),
  );
}

export const MONITOR_PROBLEM = 'solvency-kit/monitorProblem';

/** Plain data, which crosses to a worker. */
interface MonitorModel
  extends FundInputs,
    Pick<CheckedSetup, 'zone' | 'indicators' | 'rules' | 'symmetricAdjustmentLine'> {
  readonly plan: ProjectionPlan;
  /** Scenario i + 1 is under shock i. */
  readonly shocks: readonly MarketShockName[];
}

function outputNames(shocks: readonly MarketShockName[]): string[] {
  const losses = shocks.flatMap((name) => [`${name}.gross`, `${name}.net`]);
  return ['assets', 'netAssets', 'discretionaryBenefits', ...losses];
}

function benefitsOf({ accounts }: Scenario, path: number): number {
  return accounts[Account.BestEstimate + path] - accounts[Account.GuaranteedEstimate + path];
}

/** An inner path gives the figures of {@link outputNames}. */
export function makeMonitorProblem(model: MonitorModel, context: TaskContext): NestedProblem {
  const { plan, shocks, rules } = model;
  const { market, fund } = checkFundInputs(model);
  const factors = factorsOf(model.zone);
  const valuerOf: TransitionSetup['valuerOf'] = (projection, prepare) => {
    const [central, ...shocked] = projection.scenarios;
    const { accounts } = central;
    const table = new Float64Array(outputNames(shocks).length * LANES);
    let equityMoves: (number | undefined)[] = [];
    return {
      transitionAt: (point) => prepare(stressOf(transitionAt(point, factors), model.indicators.rateYears)),
      start(points) {
        equityMoves = points.map((point) => point[factors.indexOf('equity')]);
        projection.applyStresses((scenario, path) => {
          const bucket = EQUITY_SHOCKS[shocks[scenario - 1] as keyof typeof EQUITY_SHOCKS];
          return bucket && bucketShock(bucket, adjustmentAt(model, equityMoves[path]), rules);
        });
        projection.revalue(central);
        for (let path = 0; path < LANES; path++)
          table[path] = assetValue(central, path) + accounts[Account.OwnFunds + path];
      },
      read() {
        for (let path = 0; path < LANES; path++) {
          const ownFunds = accounts[Account.OwnFunds + path];
          const benefits = benefitsOf(central, path);
          // Where nothing leaks the two have the same mean, and the shareholders' cash flows are far less noisy.
          table[LANES + path] =
            fund.marginPaidAt === 'book' ? table[path] - accounts[Account.BestEstimate + path] : ownFunds;
          table[2 * LANES + path] = benefits;
          for (const [shock, scenario] of shocked.entries()) {
            const growth = shockGrowth(model, shocks[shock], equityMoves[path]);
            const loss = ownFunds - scenario.accounts[Account.OwnFunds + path];
            table[(3 + 2 * shock) * LANES + path] = (loss + benefits - benefitsOf(scenario, path)) / growth;
            table[(4 + 2 * shock) * LANES + path] = loss / growth;
          }
        }
        return table;
      },
    };
  };
  return transitionProblem({ basis: basisOf(market, fund), plan, factors: factors.length, valuerOf }, context);
}

/** The central figures and the monitored market losses. `paths` must be even. */
export async function lsmcSample(
  inputs: FundInputs,
  anchor: MonitorAnchor,
  paths: number,
  options: RunOptions,
): Promise<Sample> {
  const { zone, indicators, rules, symmetricAdjustmentLine } = anchor;
  const transition = stress(zone.propertyWeight ? { allocation: { property: 1 } } : {});
  const monitored = marketShocks(
    { ...inputs, rules, symmetricAdjustment: adjustmentAt(anchor) },
    { transition },
  ).filter(({ name }) => !anchor.unmonitored[name]);
  const stresses = [stress({}), ...monitored.map((shock) => shock.stress)];
  const plan = planProjection(inputs.market, inputs.fund, stresses, { detailed: true });
  const shocks = monitored.map(({ name }) => name);
  const model = { ...inputs, zone, indicators, rules, symmetricAdjustmentLine, plan, shocks };
  const problem = namedProblem((context) => makeMonitorProblem(model, context), {
    custom: MONITOR_PROBLEM,
    parameters: model,
  });
  const seed = `${options.seed} lsmc`;
  const points = fittingPoints(zone, `${seed} design`, paths / 2);
  const request = { normals: points, innerPaths: 2, sampling: 'antithetic' } as const;
  const valued = await valueOuterScenarios(problem, request, { ...options, seed });
  const columns = outputNames(shocks).map((name, output) => [name, valued.map(({ means }) => means[output])]);
  return { points, values: Object.fromEntries(columns) };
}
