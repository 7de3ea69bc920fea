// A fund valued under every market and life shock of the standard formula, on shared paths.
import {
  type AnyFund,
  deflatorWarnings,
  fundValues,
  joinRecords,
  NO_STRESS,
  outputIndex,
  type ProjectionPlan,
  planProjection,
  type Simulated,
  singleFunds,
  type ValuedShocks,
  valueShocks,
} from '../../alm/door.js';
import type { RunOptions } from '../../core/run.js';
import type { Stress } from '../../core/stress.js';
import { inTurns } from '../../core/turns.js';
import type { SamplingPlan } from '../../math/sampling.js';
import type { FundFigures } from '../../standard-formula/economic-position.js';
import type { LifeShockName, ShockName } from '../../standard-formula/named-losses.js';
import { accountsOf, businessOf, coverWarnings, type ShockRuns, type ValuedFund } from './business-figures.js';
import { lifeShocks, modelledLifeShocks } from './life-shocks.js';
import { lineChargesAdder } from './line-charges.js';
import { marketShocks, type RuleInputs } from './market-shocks.js';

export type ShockedInputs = Simulated & Required<RuleInputs> & { readonly stress: Stress };

export interface ShockedValuation extends ValuedShocks {
  /** Its first shock is the central valuation, whose yearly means are among the moments. */
  readonly plan: ProjectionPlan;
  /** For each life shock that the fund models, how many points it touches. */
  readonly touched: Readonly<Partial<Record<LifeShockName, number>>>;
  readonly runs: ShockRuns;
  /** Of the plan's shocks from the second on. */
  readonly marketNames: readonly ShockName[];
  readonly inputs: Simulated;
  readonly byFund: readonly ValuedFund[];
  /** The figures at the moments' means, or at others near them. A ring-fenced fund has no share of the risk margin yet. */
  figuresAt(means: readonly number[]): FundFigures;
}

export function accountingFigures({ fund }: { readonly fund: AnyFund }): ReturnType<typeof accountsOf> {
  return accountsOf(singleFunds(fund));
}

interface ShockSettings {
  readonly checked?: boolean;
  readonly batched?: boolean;
  /** Leaves out the market shocks, which the risk margin does not need. */
  readonly lifeAlone?: boolean;
}

export async function valueUnderShocks(
  inputs: ShockedInputs,
  sampling: SamplingPlan,
  options: RunOptions,
  { checked = true, batched, lifeAlone }: ShockSettings = {},
): Promise<ShockedValuation> {
  const { stress: transition, fund, rules } = inputs;
  const market = lifeAlone ? [] : await inTurns(marketShocks(inputs, { transition }), options.signal);
  const stresses = [NO_STRESS, ...market.map(({ stress }) => stress)];
  const marketPlan = await inTurns(planProjection(inputs, stresses, { transition, guaranteed: true }), options.signal);
  const life = await lifeShocks(inputs, marketPlan, sampling, options);
  const shocks = [
    ...marketPlan.shocks,
    ...life.flatMap(({ shock, unshocked }) => (unshocked ? [shock, unshocked] : shock)),
  ];
  const plan = { ...marketPlan, shocks };
  const isSavings = fund.kind === 'savingsFund';
  const valued = await valueShocks(plan, sampling, options, {
    detail: isSavings ? 'central' : 'detailed',
    checked,
    batched,
  });
  const { means: centre } = valued.moments;
  const index = outputIndex(plan);

  type Places = Omit<(typeof index.ringFenced)[number], 'fund'>;
  const lossOf = (means: ArrayLike<number>, [before, after]: readonly number[], places: Places = index) => {
    const net = means[places.ownFunds(before)] - means[places.ownFunds(after)];
    return { gross: net + (means[places.discretionary(before)] - means[places.discretionary(after)]), net };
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

  const byFund = fundValues(fund, valued.funds).map((value, at) => ({
    fund: singleFunds(fund)[at],
    rows: valued.funds[at],
    value,
  }));
  const figuresOf = (places: Places, funds: readonly ValuedFund[], assets: number) => {
    const accounts = accountsOf(funds.map((own) => own.fund));
    const businessAt = isSavings ? undefined : businessOf(funds, worst, rules);
    return (means: readonly number[]): FundFigures => {
      const losses: Record<string, { gross: number; net: number }> = {};
      for (const name of names) {
        const loss = lossOf(means, worst.get(name) ?? [0, 0], places);
        losses[name] = loss.net > 0 ? loss : { gross: 0, net: 0 };
      }
      for (const [at, { name }] of market.entries()) losses[name] = lossOf(means, [0, 1 + at], places);
      const [bestEstimate, discretionaryBenefits] = [means[places.bestEstimate(0)], means[places.discretionary(0)]];
      const business = businessAt?.(means[places.recoverables] ?? 0);
      return { assets, bestEstimate, discretionaryBenefits, losses, ...accounts, ...(business && { business }) };
    };
  };
  const wholeAt = figuresOf(index, byFund, centre[index.assets(0)]);
  const fenced = index.ringFenced.map((places) => {
    const [own, { name = '', futureTransfers = 0 } = {}] = [
      byFund[places.fund],
      fund.kind === 'combinedFunds' ? fund.funds[places.fund] : undefined,
    ];
    const ownAt = figuresOf(places, [own], own.value.assets);
    return (means: readonly number[]) => ({ ...ownAt(means), name, futureTransfers, riskMarginShare: 0 });
  });
  const simulatedAt = (means: readonly number[]): FundFigures =>
    fenced.length > 0 ? { ...wholeAt(means), ringFenced: fenced.map((ownAt) => ownAt(means)) } : wholeAt(means);
  const withLines = await inTurns(lineChargesAdder(inputs, market, simulatedAt([...centre])), options.signal);
  const figuresAt = (means: readonly number[]): FundFigures => withLines(simulatedAt(means));
  // The backward pass runs on plain paths.
  const consequence =
    'The valuation allows for them. The choice of policies for each life shock does not, so a life charge may be too low';
  const warnings = modelledLifeShocks(inputs).length > 0 ? deflatorWarnings(plan, { consequence }) : [];
  return {
    ...valued,
    record: joinRecords(plan.precision, [valued.record, { warnings }, { warnings: coverWarnings(byFund, worst) }]),
    plan,
    touched,
    runs: worst,
    marketNames: market.map(({ name }) => name),
    inputs,
    byFund,
    figuresAt,
  };
}
