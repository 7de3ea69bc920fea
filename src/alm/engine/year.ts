// One year of one stressed fund, in the order of the accounts.
import type { TaskContext } from '../../core/executor.js';
import { clearValues, copyValues } from '../../formula/arithmetic.formula.generated.js';
import { type Call, call } from '../../formula/call.js';
import type { Step } from '../../formula/program.js';
import { keepTheRest, payOut, sellEverything } from '../sharing/closing.formula.generated.js';
import {
  addReserve,
  addStaying,
  addTarget,
  setCohortRate,
  shareProfit,
  startCrediting,
} from '../sharing/crediting.formula.generated.js';
import { releaseOldVintages, shareTechnicalIncome } from '../sharing/legal.formula.generated.js';
import { byClass } from './asset-tables.js';
import type { CohortFields } from './cohort-tables.js';
import type { FundTables } from './fund-tables.js';
import { ManagementCalls } from './management-calls.js';
import {
  absorbBondGain,
  beginYear,
  compound,
  endYear,
  payMargin,
  rebalance,
  settlePolicies,
  setWeights,
} from './year.formula.generated.js';

/** One step for the fund, or a step for each product to run on each of its cohorts. */
export type Phase = Step | readonly Step[];

export interface YearPhases {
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
    assets.collect(
      1,
      byClass(() => receipts),
    ),
    assets.buy(
      1,
      byClass(() => ({ bought: receipts.cash })),
      false,
      ['cash'],
    ),
    call(compound, frames.fields, market),
  );
}

export function yearPhases(tables: FundTables, context: TaskContext): YearPhases {
  const { program, market, accounts, flows, holdings, rules, assets, cohorts } = tables;
  const management = new ManagementCalls(tables, context);
  const { targetRate, dynamicLapse } = management.rules;
  const { benefits, guaranteedBenefits, exitInterest, expenses, premiums, loadings, staying, guaranteed, target } =
    flows;

  const begin = program.step(
    call(beginYear, accounts, flows, market, rules),
    call(clearValues, [
      benefits,
      guaranteedBenefits,
      exitInterest,
      expenses,
      premiums,
      loadings,
      staying,
      guaranteed,
      target,
    ]),
  );
  const collect = [
    call(settlePolicies, accounts, flows, market, rules),
    ...assets.collect(
      0,
      byClass((name) => ({ cash: flows.cash, income: flows.income, book: holdings[name].book })),
    ),
    ...assets.value(0, holdings),
  ];
  const credit = ({ product, state, terms }: CohortFields): Call[] => [
    call(setCohortRate, state, terms, flows),
    call(product.credit, state, terms, flows.competitorRate),
  ];
  const askForLapses = (): Phase[] => [
    program.step(management.describe(accounts.mathematicalReserve)),
    cohorts.steps(({ state }) => [
      call(copyValues, [management.state.creditedRate], [state.creditedRate]),
      management.ask('dynamicLapse', state.dynamicLapse),
    ]),
  ];
  const askForTarget = (): Phase[] => [
    program.step(management.describe(staying), management.ask('targetRate', management.answer)),
    cohorts.steps(({ state, terms }) => [call(addTarget, state, terms, flows, management.answer)]),
  ];
  const planned = management.weights();

  const ordinary = [
    begin,
    cohorts.steps(({ product, state, terms }) => [
      call(product.payClaims, state, terms, flows, market),
      call(addStaying, state, terms, flows),
      targetRate ? [] : call(addTarget, state, terms, flows, flows.competitorRate),
    ]),
    program.step(
      collect,
      planned.calls,
      call(setWeights, holdings, accounts, planned.weights),
      call(rebalance, holdings, flows),
      call(absorbBondGain, accounts, flows, market, rules),
      assets.scale(holdings),
      assets.buy(0, holdings, false),
    ),
    ...(targetRate ? askForTarget() : []),
    program.step(
      call(shareProfit, holdings, accounts, flows, rules),
      call(shareTechnicalIncome, accounts, flows, rules),
      call(releaseOldVintages, accounts, flows),
      call(startCrediting, accounts, flows),
    ),
    cohorts.steps((fields) => [credit(fields), call(addReserve, fields.state, accounts)]),
    ...(dynamicLapse ? askForLapses() : []),
    program.step(
      call(payMargin, holdings, accounts, flows, rules),
      call(endYear, accounts, flows),
      assets.scale(holdings),
      assets.buy(0, holdings, true),
    ),
  ];
  const closing = [
    begin,
    cohorts.steps(({ product, state, terms }) => [
      call(product.close, state, terms, flows, market),
      call(addStaying, state, terms, flows),
    ]),
    program.step(
      collect,
      call(sellEverything, holdings, accounts, flows, rules),
      call(startCrediting, accounts, flows),
    ),
    cohorts.steps((fields) => [credit(fields), call(payOut, fields.state, flows)]),
    program.step(call(keepTheRest, flows), call(endYear, accounts, flows)),
  ];
  return { ordinary, early: tables.plan.year > 0 ? [...ordinary, growShareholderAssets(tables)] : [], closing };
}
