// Least-squares Monte Carlo for a monitor: every antithetic pair of paths starts from its own transition.
import { Account } from '../alm/ledger.js';
import { transitionPreparer } from '../alm/prepared-stress.js';
import { type ProjectionPlan, planProjection } from '../alm/projection-plan.js';
import { assetValue } from '../alm/scenario.js';
import { createSimulator } from '../alm/simulator.js';
import { basisOf } from '../alm/valuation-basis.js';
import { checkFundInputs, type FundInputs } from '../alm/valuation-inputs.js';
import type { Task } from '../core/executor.js';
import type { RunOptions, Seed } from '../core/run.js';
import { stress } from '../core/stress.js';
import { LANES } from '../kernels/lanes.js';
import { type PathRange, runPaths } from '../math/path-means.js';
import { planSampling, type SamplingPlan } from '../math/sampling.js';
import { sobolPoints } from '../math/sobol.js';
import { factorsOf, type MonitorZone, transitionAt } from '../monitoring/factors.js';
import { adjustmentAt, shockGrowth } from '../monitoring/position.js';
import { alongRange } from '../proxy/factors.js';
import { EQUITY_SHOCKS, type MarketShockName } from '../standard-formula/named-losses.js';
import { bucketShock, marketShocks } from './market-shocks.js';
import type { MonitorAnchor, Sample } from './monitor-fit.js';
import { type CheckedSetup, stressOf } from './monitor-setup.js';

/** Sobol points of the zone, drawn a little towards its edges, where a polynomial is least sure. */
export function fittingPoints(zone: MonitorZone, seed: Seed, start: number, count: number): number[][] {
  const ranges = factorsOf(zone).map((name) => zone[name] as number[]);
  return sobolPoints({ dimensions: ranges.length, start, count, seed }).map((shares) =>
    shares.map((share, i) => alongRange({ range: ranges[i] }, (share + Math.sin((share * Math.PI) / 2) ** 2) / 2)),
  );
}

interface LsmcInput extends FundInputs, Pick<CheckedSetup, 'zone' | 'indicators' | 'rules' | 'symmetricAdjustment'> {
  readonly plan: ProjectionPlan;
  readonly sampling: SamplingPlan;
  /** Scenario i + 1 is under shock i. */
  readonly shocks: readonly MarketShockName[];
}

const PAIRS = LANES / 2;

function designSeed({ seed }: SamplingPlan): string {
  return `${seed} design`;
}

/** For each pair: assets, net assets and discretionary benefits, then each shock's gross and net loss. */
export const monitorTask: Task<LsmcInput, PathRange, Float64Array> = {
  name: 'monitor',
  async start(input, context) {
    const { plan, sampling, shocks, zone, rules } = input;
    const { market, fund } = checkFundInputs(input);
    const prepare = transitionPreparer(basisOf(market, fund), {
      reach: plan.market.logPrices.length - 1,
      byPath: true,
    });
    const { projection, simulate } = await createSimulator(plan, context);
    const [central, ...shocked] = projection.scenarios;
    const factors = factorsOf(zone);
    const width = 3 + 2 * shocks.length;
    const benefitsOf = ({ accounts }: typeof central, path: number): number =>
      accounts[Account.BestEstimate + path] - accounts[Account.GuaranteedEstimate + path];

    return function* ({ first, count }) {
      const blocks = Math.ceil(count / LANES);
      const points = fittingPoints(zone, designSeed(sampling), first / 2, blocks * PAIRS);
      const table = new Float64Array(points.length * width);
      for (let block = 0; block < blocks; block++) {
        const moves = points.slice(block * PAIRS, (block + 1) * PAIRS).map((point) => transitionAt(point, factors));
        const transitions = moves.map((move) => prepare(stressOf(move, input.indicators.rateYears)));
        projection.open(transitions.flatMap((transition) => [transition, transition]));
        projection.applyStresses((scenario, path) => {
          const bucket = EQUITY_SHOCKS[shocks[scenario - 1] as keyof typeof EQUITY_SHOCKS];
          return bucket && bucketShock(bucket, adjustmentAt(input, moves[path >> 1].equity), rules);
        });
        projection.revalue(central);
        const { accounts } = central;
        const assets = moves.map((_, pair) => assetValue(central, 2 * pair) + accounts[Account.OwnFunds + 2 * pair]);
        yield* simulate(sampling, first + block * LANES);
        for (let path = 0; path < LANES; path++) {
          const pair = path >> 1;
          const row = (block * PAIRS + pair) * width;
          const ownFunds = accounts[Account.OwnFunds + path];
          // Where nothing leaks the two have the same mean, and the shareholders' cash flows are far less noisy.
          const net = fund.marginPaidAt === 'book' ? assets[pair] - accounts[Account.BestEstimate + path] : ownFunds;
          table[row] = assets[pair];
          table[row + 1] += net / 2;
          table[row + 2] += benefitsOf(central, path) / 2;
          for (const [shock, scenario] of shocked.entries()) {
            const share = 0.5 / shockGrowth(input, shocks[shock], moves[pair].equity);
            const loss = ownFunds - scenario.accounts[Account.OwnFunds + path];
            table[row + 3 + 2 * shock] += share * (loss + benefitsOf(central, path) - benefitsOf(scenario, path));
            table[row + 4 + 2 * shock] += share * loss;
          }
        }
      }
      return table.slice(0, (count / 2) * width);
    };
  },
};

/** The central figures and the monitored market losses. `paths` must be even. */
export async function lsmcSample(
  inputs: FundInputs,
  anchor: MonitorAnchor,
  paths: number,
  options: RunOptions,
): Promise<Sample> {
  const { zone, indicators, rules, symmetricAdjustment } = anchor;
  const transition = stress(zone.propertyWeight ? { allocation: { property: 1 } } : {});
  const shocks = marketShocks({ ...inputs, rules, symmetricAdjustment: adjustmentAt(anchor) }, { transition }).filter(
    ({ name }) => !anchor.unmonitored[name],
  );
  const plan = planProjection(inputs.market, inputs.fund, [stress({}), ...shocks.map((shock) => shock.stress)], {
    detailed: true,
  });
  const sampling = planSampling({ paths, sampling: 'antithetic', seed: `${options.seed} lsmc` });
  const names = [
    'assets',
    'netAssets',
    'discretionaryBenefits',
    ...shocks.flatMap(({ name }) => [`${name}.gross`, `${name}.net`]),
  ];
  const columns = names.map(() => new Float64Array(paths / 2));
  const input = {
    ...inputs,
    zone,
    indicators,
    rules,
    symmetricAdjustment,
    plan,
    sampling,
    shocks: shocks.map(({ name }) => name),
  };
  await runPaths(monitorTask, input, options, (table, { first }) => {
    for (const [at, value] of table.entries())
      columns[at % names.length][first / 2 + Math.floor(at / names.length)] = value;
  });
  const points = fittingPoints(zone, designSeed(sampling), 0, paths / 2);
  return { points, values: Object.fromEntries(names.map((name, i) => [name, columns[i]])) };
}
