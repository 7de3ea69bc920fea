// One year of one stressed fund, in the order of the accounts.

import type { TaskContext } from '../../core/executor.js';
import { clearValues, copyValues } from '../../formula/arithmetic.formula.generated.js';
import { type Call, call } from '../../formula/call.js';
import type { Step } from '../../formula/program.js';
import { listOf } from '../../formula/table.js';
import { keepTheRest, payOut, sellEverything } from '../sharing/closing.formula.generated.js';
import {
  addReserve,
  addStaying,
  addTarget,
  creditTarget,
  provideForLosses,
  setCohortRate,
  shareProfit,
  startCrediting,
} from '../sharing/crediting.formula.generated.js';
import { releaseOldVintages, shareTechnicalIncome } from '../sharing/legal.formula.generated.js';
import { blankPolicyFlows, type PolicyFlows } from './accounts.js';
import { byClass } from './asset-tables.js';
import type { CohortFields } from './cohort-tables.js';
import type { FundTables } from './fund-tables.js';
import {
  addUpLines,
  chargeCosts,
  payInvestmentExpenses,
  setAsideUnshared,
  settleLines,
  settleTreaties,
} from './lines.formula.generated.js';
import { ManagementCalls } from './management-calls.js';
import { unitMarket } from './unit-plan.js';
import { chargeUnits, growUnits, sellUnits } from './units.formula.generated.js';
import {
  absorbBondGain,
  addToOwnFunds,
  beginYear,
  compound,
  endYear,
  payMargin,
  rebalance,
  settlePolicies,
  setWeights,
} from './year.formula.generated.js';

/** A step for each section, to run on each cohort of one of the liabilities' lists. */
export interface CohortPhase {
  readonly steps: readonly Step[];
  readonly list: 'order' | 'others';
}

/** `'later'` stands where the years past the horizon are valued. */
export type Phase = Step | CohortPhase | 'later';

export interface YearPhases {
  /** They come before any year's phases, unless the last shock has left the same prices. */
  readonly prices: readonly Step[];
  readonly ordinary: readonly Phase[];
  /** An ordinary year before the shocks, which also follows the shareholders' own assets. */
  readonly early: readonly Phase[];
  readonly closing: readonly Phase[];
}

/** The shareholders hold their own assets with the income reinvested, and keep their bonds' flows in cash. */
function growShareholderAssets({ program, assets, frames, market }: FundTables): Step {
  const receipts = program.table({ cash: 0, income: 0, book: 0 }).fields;
  return program.step(
    call(clearValues, [receipts.cash]),
    assets.collect(1, () => receipts),
    assets.buy(
      1,
      byClass(() => ({ bought: receipts.cash })),
      false,
      ['cash'],
    ),
    call(compound, frames.fields, market),
  );
}

/** Where the shareholders' derivatives do not count at their price, own funds take what they pay. */
function payShareholders({ program, assets, accounts, plan }: FundTables): Step[] {
  if (plan.isPriced || !assets.held.some(({ owner, placement }) => owner === 1 && placement === 'apart')) return [];
  const receipts = program.table({ cash: 0, income: 0, book: 0 }).fields;
  return [
    program.step(
      call(clearValues, [receipts.cash]),
      assets.collect(1, () => receipts, ['apart']),
      call(addToOwnFunds, accounts, receipts.cash),
    ),
  ];
}

/** What the cohorts and the steps after them add to, so that each year must start it from 0. */
function sumsOf({ flows }: FundTables): number[] {
  const names = Object.keys(blankPolicyFlows()) as (keyof PolicyFlows)[];
  const { staying, guaranteed, target, unshared, recovered, costs, lines, units } = flows;
  const policies = [flows, ...lines].map((line) => names.map((name) => line[name]));
  return listOf([
    policies,
    staying,
    guaranteed,
    target,
    unshared,
    recovered,
    costs,
    units.map(({ held, redeemed }) => [held, redeemed]),
  ]);
}

export function yearPhases(tables: FundTables, context: TaskContext): YearPhases {
  const { program, market, accounts, flows, holdings, rules, assets, cohorts } = tables;
  const { units, unitLine, sections } = tables.plan.fund;
  const management = new ManagementCalls(tables, context);
  const { targetRate, dynamicLapse } = management.rules;
  const credited = (callsOf: (fields: CohortFields) => (Call | Call[])[]): CohortPhase => ({
    steps: cohorts.creditedSteps(callsOf),
    list: 'order',
  });
  const claims = (isClosing: boolean): CohortPhase[] => {
    const steps = cohorts.steps(({ rules: own, isCredited, state, terms, flows: into }) => [
      own.prepare?.(state, terms, into, market) ?? [],
      call((isClosing && own.close) || own.payClaims, state, terms, into, market),
      isCredited ? call(addStaying, state, terms, flows) : [],
      isCredited && !(isClosing || targetRate) ? call(addTarget, state, terms, flows, flows.competitorRate) : [],
    ]);
    const anyOthers = sections.some(({ isCredited }) => !isCredited);
    return [{ steps, list: 'order' }, ...(anyOthers ? [{ steps, list: 'others' } as const] : [])];
  };

  const ifUnits = (calls: () => Call): Call[] => (units.length > 0 ? [calls()] : []);
  const begin = program.step(
    call(beginYear, accounts, flows, market, rules),
    call(clearValues, sumsOf(tables)),
    ifUnits(() =>
      call(
        growUnits,
        accounts,
        flows,
        rules,
        units.map((unit) => unitMarket(unit, market)),
      ),
    ),
  );
  const reinsure = call(settleTreaties, accounts, flows, rules);
  const charge = (paidOutLine = -1): Call[] => [
    call(chargeCosts, accounts, flows, rules, market.discount, paidOutLine),
    ...ifUnits(() => call(chargeUnits, accounts, flows, flows.lines[unitLine], market.discount)),
  ];
  const held = assets.year(
    (name) => ({ cash: flows.cash, income: flows.income, book: name === 'apart' ? 0 : holdings[name].book }),
    holdings,
  );
  const settle = [
    call(settlePolicies, accounts, flows, market, rules),
    ...ifUnits(() => call(sellUnits, accounts, flows, accounts.lines[unitLine])),
    call(settleLines, accounts, flows, rules),
  ];
  /** One step where no asset is large. */
  const collect = (before: Call[], ...after: (Call | readonly Call[])[]): Step[] => {
    const [first, last] = [
      [...before, ...settle],
      [...held.rest, call(payInvestmentExpenses, accounts, flows, holdings), ...after.flat()],
    ];
    return (held.large.length > 0 ? [first, ...held.large, last] : [[...first, ...last]]).map((calls) =>
      program.step(calls),
    );
  };
  const credit = ({ rules: own, state, terms }: CohortFields): Call[] => [
    call(setCohortRate, state, terms, flows),
    call(own.credit as NonNullable<typeof own.credit>, state, terms, flows.competitorRate),
  ];
  const askForLapses = (): Phase[] => [
    program.step(management.describe(accounts.mathematicalReserve)),
    credited(({ state }) => [
      call(copyValues, [management.state.creditedRate], [state.creditedRate]),
      management.ask('dynamicLapse', state.dynamicLapse),
    ]),
  ];
  const askForTarget = (): Phase[] => [
    program.step(management.describe(flows.staying), management.ask('targetRate', management.answer)),
    credited(({ state, terms }) => [call(addTarget, state, terms, flows, management.answer)]),
  ];
  const planned = management.weights();

  const ordinary = [
    begin,
    ...claims(false),
    ...collect(
      [...charge(), reinsure],
      planned.calls,
      call(setWeights, holdings, accounts, planned.weights),
      call(rebalance, holdings, flows),
      call(absorbBondGain, accounts, flows, market, rules),
      assets.scale(holdings),
      assets.buy(0, holdings, false),
    ),
    ...(targetRate ? askForTarget() : []),
    program.step(
      rules.providesForLosses ? call(provideForLosses, holdings, accounts, flows) : [],
      call(setAsideUnshared, flows),
      call(rules.creditsTarget ? creditTarget : shareProfit, holdings, accounts, flows, rules),
      call(shareTechnicalIncome, accounts, flows, rules),
      call(releaseOldVintages, accounts, flows),
      call(startCrediting, accounts, flows),
    ),
    credited((fields) => [credit(fields), call(addReserve, fields.state, accounts)]),
    ...(dynamicLapse ? askForLapses() : []),
    program.step(
      call(payMargin, holdings, accounts, flows, rules),
      call(endYear, accounts, flows),
      call(addUpLines, flows),
      assets.scale(holdings),
      assets.buy(0, holdings, true),
    ),
  ];
  const closing: Phase[] = [
    begin,
    ...claims(true),
    program.step(reinsure),
    'later',
    ...collect(
      charge(unitLine),
      call(sellEverything, holdings, accounts, flows, rules),
      call(startCrediting, accounts, flows),
    ),
    credited((fields) => [
      credit(fields),
      call(fields.rules.payOut ?? payOut, fields.state, fields.terms, fields.flows),
    ]),
    program.step(call(keepTheRest, flows), call(endYear, accounts, flows), call(addUpLines, flows)),
  ];
  const [early, paid] = [
    tables.plan.year > 0 ? [...ordinary, growShareholderAssets(tables)] : [],
    payShareholders(tables),
  ];
  return {
    prices: held.prices.map((calls) => program.step(calls)),
    ordinary: [...ordinary, ...paid],
    early,
    closing: [...closing, ...paid],
  };
}
