// Least-squares Monte Carlo for a monitor: every antithetic pair of paths starts from its own transition.

import {
  type AnyFundInputs,
  basisOf,
  checkFundInputs,
  deflatorWarnings,
  linesHeldBy,
  NO_STRESS,
  type PrecisionOptions,
  type PrecisionRecord,
  type ProjectionPlan,
  planProjection,
  singleFunds,
} from '../../alm/door.js';
import type { TaskContext } from '../../core/executor.js';
import type { RunOptions, Seed } from '../../core/run.js';
import { stress } from '../../core/stress.js';
import { atOnce, inTurns } from '../../core/turns.js';
import { withCaveats } from '../../estimators/caveats.js';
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
  extends AnyFundInputs,
    Pick<CheckedSetup, 'zone' | 'indicators' | 'reextrapolate' | 'rules' | 'symmetricAdjustmentLine'> {
  readonly plan: ProjectionPlan;
  /** The names of the plan's shocks after the first. */
  readonly shocks: readonly MarketShockName[];
}

function outputNames(shocks: readonly MarketShockName[]): string[] {
  const losses = shocks.flatMap((name) => [`${name}.gross`, `${name}.net`]);
  return ['assets', 'netAssets', 'discretionaryBenefits', ...losses];
}

/** An inner path gives the figures of {@link outputNames}. */
export function makeMonitorProblem(model: MonitorModel, context: TaskContext): NestedProblem {
  const { plan, shocks, rules } = model;
  const { market, fund } = checkFundInputs(model);
  const factors = factorsOf(model.zone);
  const hasDerivatives = singleFunds(fund)
    .flatMap(linesHeldBy)
    .some(({ derivatives }) => derivatives.length > 0);
  const leaks = singleFunds(fund).some(({ marginPaidAt }) => marginPaidAt === 'book');
  const valuerOf: TransitionSetup['valuerOf'] = (projection, prepare) => {
    const table = new Float64Array(outputNames(shocks).length * LANES);
    let equityMoves: (number | undefined)[] = [];
    return {
      transitionAt: (point) => prepare(stressOf(transitionAt(point, factors), model)),
      start(points) {
        equityMoves = points.map((point) => point[factors.indexOf('equity')]);
        projection.applyShocks((shock, path) => {
          const bucket = EQUITY_SHOCKS[shocks[shock - 1] as keyof typeof EQUITY_SHOCKS];
          return bucket && bucketShock(bucket, adjustmentAt(model, equityMoves[path]), rules);
        });
        const { assets, ownFunds } = projection.positionOf(0);
        for (let path = 0; path < LANES; path++) table[path] = assets[path] + ownFunds[path];
      },
      read() {
        const [central, ...shocked] = plan.shocks.map((_, shock) => ({
          ownFunds: projection.output(shock, 'ownFunds'),
          best: projection.output(shock, 'bestEstimate'),
          guaranteed: projection.output(shock, 'guaranteedEstimate'),
        }));
        const beforeReinsurance = projection.output(0, 'ownFundsBeforeReinsurance');
        for (let path = 0; path < LANES; path++) {
          const benefits = central.best[path] - central.guaranteed[path];
          // By path a derivative has no price, but what it pays is in the two values that the assets add up to.
          if (hasDerivatives) table[path] = beforeReinsurance[path] + central.best[path];
          // Where nothing leaks the two have the same mean, and the shareholders' cash flows are far less noisy.
          table[LANES + path] = leaks ? table[path] - central.best[path] : beforeReinsurance[path];
          table[2 * LANES + path] = benefits;
          for (const [shock, { ownFunds, best, guaranteed }] of shocked.entries()) {
            const growth = shockGrowth(model, shocks[shock], equityMoves[path]);
            const loss = central.ownFunds[path] - ownFunds[path];
            table[(3 + 2 * shock) * LANES + path] = (loss + benefits - (best[path] - guaranteed[path])) / growth;
            table[(4 + 2 * shock) * LANES + path] = loss / growth;
          }
        }
        return table;
      },
    };
  };
  return transitionProblem({ basis: atOnce(basisOf(market, fund)), plan, factors: factors.length, valuerOf }, context);
}

function monitorProblem(model: MonitorModel): NestedProblem {
  const { plan, zone } = model;
  const inDouble = () => monitorProblem({ ...model, plan: { ...plan, precision: 'double' } });
  return namedProblem(
    (context) => makeMonitorProblem(model, context),
    { custom: MONITOR_PROBLEM, parameters: model },
    () => ({
      warnings: deflatorWarnings(plan, { scale: 1 + (zone.rateVolatility?.[1] ?? 0) }),
      ...(plan.precision === 'single' && { inDouble }),
    }),
  );
}

export interface LsmcSample extends Sample, Partial<PrecisionRecord> {
  /** The anchor's levels of the sampled figures, with the sample's rounding in their errors. */
  readonly levels: MonitorAnchor['levels'];
}

/** The central figures and the monitored market losses. `paths` must be even. */
export async function lsmcSample(
  inputs: AnyFundInputs,
  anchor: MonitorAnchor,
  paths: number,
  { precision, ...options }: RunOptions & PrecisionOptions,
): Promise<LsmcSample> {
  const { zone, indicators, reextrapolate = false, rules, symmetricAdjustmentLine } = anchor;
  const transition = stress(zone.propertyWeight ? { allocation: { property: 1 } } : {});
  const all = marketShocks({ ...inputs, rules, symmetricAdjustment: adjustmentAt(anchor) }, { transition });
  const monitored = (await inTurns(all, options.signal)).filter(({ name }) => !anchor.unmonitored[name]);
  const stresses = [NO_STRESS, ...monitored.map((shock) => shock.stress)];
  const byPath = { life: false, allocation: Boolean(zone.equityWeight || zone.propertyWeight) };
  const plan = await inTurns(
    planProjection({ ...inputs, precision }, stresses, { guaranteed: true, byPath }),
    options.signal,
  );
  const shocks = monitored.map(({ name }) => name);
  const model = { ...inputs, zone, indicators, reextrapolate, rules, symmetricAdjustmentLine, plan, shocks };
  const problem = monitorProblem(model);
  const seed = `${options.seed} lsmc`;
  const points = fittingPoints(zone, `${seed} design`, paths / 2);
  const request = { normals: points, innerPaths: 2, sampling: 'antithetic' } as const;
  const valued = await valueOuterScenarios(problem, request, { ...options, seed });
  const columns = outputNames(shocks).map((name, output) => [name, valued.map(({ means }) => means[output])]);
  // The assets are not simulated, so they have no error that their rounding could be set against.
  const simulated = outputNames(shocks).slice(1);
  const { estimates, warnings, record } = await withCaveats(
    problem,
    simulated.map((name) => anchor.levels[name]),
    { paths, normals: points, read: ({ means }) => means.slice(1) },
    { ...options, seed },
  );
  const levels = Object.fromEntries(simulated.map((name, at) => [name, estimates[at]]));
  return { points, values: Object.fromEntries(columns), levels, warnings, ...record };
}
