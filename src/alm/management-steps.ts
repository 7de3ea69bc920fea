// Where a user's own rules enter the year.
import { show } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { TaskContext } from '../core/executor.js';
import { LANES } from '../kernels/lanes.js';
import { parCoupon } from './bond-strategies.js';
import type { Management, ManagementState } from './fund/management.js';
import { Account, CohortAccount, cohortStart, Flow, flows } from './ledger.js';
import { type Scenario, totalReserve } from './scenario.js';

type RuleName = keyof Management;
export type ManagementRules = Readonly<Partial<Record<RuleName, (state: ManagementState) => number>>>;

const RANGES = { targetRate: [-1, 1], dynamicLapse: [0, 1], equityWeight: [0, 1] };

export function resolveRules(management: Management | undefined, context: TaskContext): ManagementRules {
  const entries = Object.entries(management ?? {}).map(([name, rule]) => {
    const field = `fund.management.${name}`;
    const resolved = typeof rule === 'function' ? rule : context.resolve(rule, field);
    if (typeof resolved === 'function') return [name, resolved];
    throw new InputError('type', `${field}.custom`, `returned ${show(resolved)}, expected a function of the state`);
  });
  return Object.fromEntries(entries);
}

const state = {} as { -readonly [Key in keyof ManagementState]: number };

function ask(
  scenario: Scenario,
  name: RuleName,
  year: number,
  path: number,
  creditedRate = Account.CreditedRate as number,
): number {
  const { fund, view, accounts } = scenario;
  state.year = year;
  state.shortRate = view.shortRate[path];
  state.longRate = parCoupon(view, fund.ladderYears, path);
  state.competitorRate = flows[Flow.CompetitorRate + path];
  state.equityReturn = view.equityGrowth[path] - 1;
  state.creditedRate = accounts[creditedRate + path];
  state.mathematicalReserve = totalReserve(scenario, path);
  state.profitSharingReserve = accounts[Account.ProfitReserve + path];
  state.capitalisationReserve = accounts[Account.CapitalisationReserve + path];
  state.equityValue = accounts[Account.EquityValue + path];
  state.equityBook = accounts[Account.EquityBook + path];
  const answer = scenario.rules[name]?.(state);
  const [least, most] = RANGES[name];
  if (typeof answer === 'number' && answer >= least && answer <= most) return answer;
  const problem = `returned ${show(answer)} in year ${year}, expected ${least} to ${most}. It was given ${JSON.stringify(state)}`;
  throw new InputError(Number.isFinite(answer) ? 'range' : 'type', `fund.management.${name}`, problem);
}

/** Target weights, where a rule or a stress makes them differ between paths. */
export function setWeightsByPath(scenario: Scenario, year: number): void {
  const { fund, rules, accounts } = scenario;
  for (let path = 0; path < LANES; path++) {
    const planned = rules.equityWeight ? ask(scenario, 'equityWeight', year, path) : fund.equityWeights[year];
    const equity = planned + accounts[Account.EquityTilt + path];
    const property = fund.propertyWeights[year] + accounts[Account.PropertyTilt + path];
    if (Math.min(equity, property, 1 - equity - property - fund.cashWeights[year]) < -1e-12) {
      const field = rules.equityWeight ? 'fund.management.equityWeight' : 'stress.allocation';
      const problem = `gives weights of ${equity} in equity and ${property} in property in year ${year}, which no fund can hold`;
      throw new InputError('range', field, problem);
    }
    flows[Flow.EquityWeight + path] = Math.max(0, equity);
    flows[Flow.PropertyWeight + path] = Math.max(0, property);
  }
}

export function setOwnTarget(scenario: Scenario, year: number): void {
  const { liabilities, accounts } = scenario;
  for (let path = 0; path < LANES; path++) {
    const rate = ask(scenario, 'targetRate', year, path);
    flows[Flow.Target + path] = 0;
    for (const index of liabilities.order[year]) {
      const { guarantees, loading } = liabilities.cohorts[index];
      const reserve = accounts[cohortStart(index) + CohortAccount.Reserve + path];
      flows[Flow.Target + path] += reserve * (Math.max(rate, guarantees[year]) + loading);
    }
  }
}

export function setOwnLapses(scenario: Scenario, year: number): void {
  for (const index of scenario.liabilities.order[year]) {
    const cohort = cohortStart(index);
    for (let path = 0; path < LANES; path++) {
      const rate = ask(scenario, 'dynamicLapse', year, path, cohort + CohortAccount.CreditedRate);
      scenario.accounts[cohort + CohortAccount.DynamicLapse + path] = rate;
    }
  }
}
