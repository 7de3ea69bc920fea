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
import type { LifeShockName, ShockName } from '../../standard-formula/named-losses.js';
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
  const plan = { ...marketPlan, shocks: [...marketPlan.shocks, ...life.map(({ shock }) => shock)] };
  const valued = await valueShocks(plan, sampling, options, { yearly: true, checked });
  const { means: centre } = valued.moments;
  const index = outputIndex(plan.shocks.length);

  // A life shock is taken the way that loses most, and on no point at all if every way gains. That is shock 0.
  const places = new Map<ShockName, number>(modelledLifeShocks(inputs).map((name) => [name, 0]));
  const touched = Object.fromEntries([...places]);
  for (const [at, { name, points }] of life.entries()) {
    if (!(centre[index.ownFunds(stresses.length + at)] < centre[index.ownFunds(places.get(name) as number)])) continue;
    places.set(name, stresses.length + at);
    touched[name] = points;
  }
  for (const [at, { name }] of market.entries()) places.set(name, 1 + at);

  const accounts = accountingFigures(inputs);
  const figuresAt = (means: readonly number[]): FundFigures => {
    const losses: Record<string, { gross: number; net: number }> = {};
    for (const [name, shock] of places) {
      const net = means[index.ownFunds(0)] - means[index.ownFunds(shock)];
      losses[name] = { gross: net + (means[index.discretionary(0)] - means[index.discretionary(shock)]), net };
    }
    const [bestEstimate, discretionaryBenefits] = [means[index.bestEstimate(0)], means[index.discretionary(0)]];
    return { assets: centre[index.assets(0)], bestEstimate, discretionaryBenefits, losses, ...accounts };
  };
  // The backward pass runs on plain paths.
  const consequence = 'The figures allow for that, but the choice of the policies that life shocks touch does not';
  const warnings = modelledLifeShocks(inputs).length > 0 ? deflatorWarnings(plan, { consequence }) : [];
  return { ...valued, record: joinRecords(plan.precision, [valued.record, { warnings }]), plan, touched, figuresAt };
}
