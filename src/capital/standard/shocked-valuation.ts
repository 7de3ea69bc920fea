// A fund valued under every market and life shock of the standard formula, on shared paths.

import { bookValueOf, totalOf } from '../../alm/assets/holdings.js';
import { prepareShock } from '../../alm/engine/prepared-stress.js';
import { type ProjectionPlan, planProjection } from '../../alm/engine/projection-plan.js';
import { basisOf } from '../../alm/engine/valuation-basis.js';
import { openingVintages, owedToday } from '../../alm/fund/fund-terms.js';
import { pointValuer } from '../../alm/valuation/point-values.js';
import type { FundInputs } from '../../alm/valuation/valuation-inputs.js';
import { outputIndex, valueScenarios } from '../../alm/valuation/valuation-task.js';
import type { RunOptions } from '../../core/run.js';
import { type Stress, stress } from '../../core/stress.js';
import { pause } from '../../core/turns.js';
import type { SamplingPlan } from '../../math/sampling.js';
import type { Moments } from '../../math/statistics/moments.js';
import type { FundFigures } from '../../standard-formula/economic-position.js';
import { lifeStresses } from '../../standard-formula/modules/life.js';
import { LIFE_SHOCKS, type LifeShockName, type ShockName } from '../../standard-formula/named-losses.js';
import { marketShocks, type RuleInputs } from './market-shocks.js';

export type ShockedInputs = FundInputs & Required<RuleInputs> & { readonly stress: Stress };

export interface ShockPlan {
  /** Scenario 0 is the central one, and scenario i + 1 is under shock i. */
  readonly plan: ProjectionPlan;
  readonly names: readonly ShockName[];
  /** For each life shock that the fund models, how many points it touches. With none it is not simulated. */
  readonly touched: Readonly<Partial<Record<LifeShockName, number>>>;
}

export function modelledLifeShocks({ fund }: FundInputs): LifeShockName[] {
  const hasExpenses = fund.modelPoints.some((point) => point.expensePerPolicy);
  const isModelled: Partial<Record<LifeShockName, boolean>> = {
    mortality: Boolean(fund.mortality),
    longevity: Boolean(fund.mortality),
    expense: hasExpenses,
  };
  return LIFE_SHOCKS.filter((name) => isModelled[name] ?? true);
}

/** Runs a short pilot, to find the points whose best estimate each life shock raises. */
async function planShocks(inputs: ShockedInputs, sampling: SamplingPlan, options: RunOptions): Promise<ShockPlan> {
  const { market, fund, rules, stress: transition } = inputs;
  const shocks = marketShocks(inputs, { transition });
  await pause(options.signal);
  const plan = planProjection(market, fund, [stress({}), ...shocks.map((shock) => shock.stress)], {
    transition,
    detailed: true,
  });
  const valuesUnder = await pointValuer(fund, plan, sampling, options);
  await pause(options.signal);
  const central = valuesUnder();
  const names: ShockName[] = shocks.map(({ name }) => name);
  const stresses = [...plan.stresses];
  const touched: Partial<Record<LifeShockName, number>> = {};
  for (const name of modelledLifeShocks(inputs)) {
    await pause(options.signal);
    const shock = stress(lifeStresses(rules)[name]);
    const values = valuesUnder(shock);
    const modelPoints = [...values.keys()].filter(
      (index) => values[index] - central[index] > 1e-12 * Math.abs(central[index]),
    );
    touched[name] = modelPoints.length;
    if (modelPoints.length === 0) continue;
    await pause(options.signal);
    names.push(name);
    const prepared = prepareShock(basisOf(market, fund), { ...shock, modelPoints }, plan.transition, 0);
    // The run-offs hold all that the engine needs of the list.
    stresses.push({ ...prepared, stress: shock });
  }
  return { plan: { ...plan, stresses }, names, touched };
}

export interface ShockedValuation extends ShockPlan {
  /** With the central scenario's yearly means. */
  readonly moments: Moments;
  /** The figures at these means, or at others near them. */
  figuresAt(means: readonly number[]): FundFigures;
}

/** What the accounts, rather than a valuation, give of {@link FundFigures}. */
export function accountingFigures({
  fund,
}: FundInputs): Pick<FundFigures, 'bookNetAssets' | 'profitSharingReserve' | 'premiums'> {
  const surplus = fund.assets ? bookValueOf(fund.assets) - owedToday(fund) : 0;
  return {
    bookNetAssets: surplus + bookValueOf(fund.shareholderAssets ?? {}),
    profitSharingReserve: totalOf(openingVintages(fund), (amount) => amount),
    premiums: totalOf(fund.modelPoints, (point) => point.premium ?? 0),
  };
}

export async function valueUnderShocks(
  inputs: ShockedInputs,
  sampling: SamplingPlan,
  options: RunOptions,
): Promise<ShockedValuation> {
  const shocks = await planShocks(inputs, sampling, options);
  await pause(options.signal);
  const moments = await valueScenarios(shocks.plan, sampling, options, true);
  const index = outputIndex(shocks.plan.stresses.length);
  const accounts = accountingFigures(inputs);
  const untouched = Object.fromEntries(Object.keys(shocks.touched).map((name) => [name, { gross: 0, net: 0 }]));
  const figuresAt = (means: readonly number[]): FundFigures => {
    const fall = (at: (scenario: number) => number, shock: number): number => means[at(0)] - means[at(shock + 1)];
    const losses = shocks.names.map((name, shock) => {
      const net = fall(index.ownFunds, shock);
      return [name, { gross: net + fall(index.discretionary, shock), net }];
    });
    return {
      assets: moments.means[index.assets(0)],
      bestEstimate: means[index.bestEstimate(0)],
      discretionaryBenefits: means[index.discretionary(0)],
      losses: { ...untouched, ...Object.fromEntries(losses) },
      ...accounts,
    };
  };
  return { ...shocks, moments, figuresAt };
}
