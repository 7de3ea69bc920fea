// A fund valued under every market and life shock of the standard formula, on shared paths.
import {
  bookValueOf,
  deflatorWarnings,
  joinRecords,
  NO_STRESS,
  openingVintages,
  outputIndex,
  owedToday,
  type ProjectionPlan,
  planProjection,
  pointTotals,
  type SavingsFund,
  type Simulated,
  totalOf,
  type ValuedShocks,
  valueShocks,
} from '../../alm/door.js';
import type { RunOptions } from '../../core/run.js';
import type { Stress } from '../../core/stress.js';
import { inTurns } from '../../core/turns.js';
import type { SamplingPlan } from '../../math/sampling.js';
import type { FundFigures } from '../../standard-formula/economic-position.js';
import type { LifeShockName } from '../../standard-formula/named-losses.js';
import { lifeShocks, modelledLifeShocks } from './life-shocks.js';
import { marketShocks, type RuleInputs } from './market-shocks.js';

export type ShockedInputs = Simulated & Required<RuleInputs> & { readonly stress: Stress };

export interface ShockedValuation extends ValuedShocks {
  /** Its first shock is the central valuation, whose yearly means are among the moments. */
  readonly plan: ProjectionPlan;
  /** For each life shock that the fund models, how many points it touches. */
  readonly touched: Readonly<Partial<Record<LifeShockName, number>>>;
  /** The figures at the moments' means, or at others near them. */
  figuresAt(means: readonly number[]): FundFigures;
}

/** What the accounts, rather than a valuation, give of {@link FundFigures}. */
export function accountingFigures({
  fund,
}: {
  readonly fund: SavingsFund;
}): Pick<FundFigures, 'bookNetAssets' | 'profitSharingReserve' | 'premiums'> {
  const surplus = fund.assets ? bookValueOf(fund.assets) - owedToday(fund) : 0;
  return {
    bookNetAssets: surplus + bookValueOf(fund.shareholderAssets ?? {}),
    profitSharingReserve: totalOf(openingVintages(fund), (amount) => amount),
    premiums: pointTotals(fund).premiums,
  };
}

export async function valueUnderShocks(
  inputs: ShockedInputs,
  sampling: SamplingPlan,
  options: RunOptions,
  { checked = true } = {},
): Promise<ShockedValuation> {
  const { stress: transition } = inputs;
  const market = await inTurns(marketShocks(inputs, { transition }), options.signal);
  const stresses = [NO_STRESS, ...market.map(({ stress }) => stress)];
  const marketPlan = await inTurns(planProjection(inputs, stresses, { transition, guaranteed: true }), options.signal);
  const life = await lifeShocks(inputs, marketPlan, sampling, options);
  const shocks = [
    ...marketPlan.shocks,
    ...life.flatMap(({ shock, unshocked }) => (unshocked ? [shock, unshocked] : shock)),
  ];
  const plan = { ...marketPlan, shocks };
  const valued = await valueShocks(plan, sampling, options, { yearly: true, checked });
  const { means: centre } = valued.moments;
  const index = outputIndex(plan.shocks.length);

  const lossOf = (means: ArrayLike<number>, [before, after]: readonly number[]) => {
    const net = means[index.ownFunds(before)] - means[index.ownFunds(after)];
    return { gross: net + (means[index.discretionary(before)] - means[index.discretionary(after)]), net };
  };

  // A life shock is taken the way that loses most. One that gains counts as 0, but keeps the error of that verdict.
  const names = modelledLifeShocks(inputs);
  const worst = new Map<LifeShockName, readonly number[]>();
  const touched = Object.fromEntries(names.map((name) => [name, 0]));
  for (const { name, points, shock, unshocked } of life) {
    const runs = [unshocked ? shocks.indexOf(unshocked) : 0, shocks.indexOf(shock)];
    const [{ net }, rival] = [lossOf(centre, runs), worst.get(name)];
    if (rival && lossOf(centre, rival).net >= net) continue;
    worst.set(name, runs);
    touched[name] = net > 0 ? points : 0;
  }

  const accounts = accountingFigures(inputs);
  const figuresAt = (means: readonly number[]): FundFigures => {
    const losses: Record<string, { gross: number; net: number }> = {};
    for (const name of names) {
      const loss = lossOf(means, worst.get(name) ?? [0, 0]);
      losses[name] = loss.net > 0 ? loss : { gross: 0, net: 0 };
    }
    for (const [at, { name }] of market.entries()) losses[name] = lossOf(means, [0, 1 + at]);
    const [bestEstimate, discretionaryBenefits] = [means[index.bestEstimate(0)], means[index.discretionary(0)]];
    return { assets: centre[index.assets(0)], bestEstimate, discretionaryBenefits, losses, ...accounts };
  };
  // The backward pass runs on plain paths.
  const consequence = 'The figures allow for that, but the choice of the policies that life shocks touch does not';
  const warnings = modelledLifeShocks(inputs).length > 0 ? deflatorWarnings(plan, { consequence }) : [];
  return { ...valued, record: joinRecords(plan.precision, [valued.record, { warnings }]), plan, touched, figuresAt };
}
