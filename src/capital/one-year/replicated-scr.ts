// Section 4 of Devineau and Chauvigny on the fund: choose a few scenarios, value them in full, and replicate the values.

import {
  type AnyFundInputs,
  holdsProperty,
  joinRecords,
  type PrecisionRecord,
  sectionsOf,
  singleFunds,
} from '../../alm/door.js';
import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { deepFreeze } from '../../core/specification.js';
import { inTurns, pause } from '../../core/turns.js';
import { withCaveats } from '../../estimators/caveats.js';
import { type NestedRecord, nestedRecord } from '../../estimators/options.js';
import type { NestedProblem } from '../../estimators/problem.js';
import { valueOuterScenarios } from '../../estimators/value-scenarios.js';
import { CREDIT_CLASSES } from '../../models/credit-model.js';
import { type AnyMarketModel, checkMarket } from '../../models/market-model.js';
import { followedIndices } from '../../models/market-parts.js';
import { movingParts } from '../../models/moving-parts.js';
import { chooseByNorm, extractRiskFactors, scenarioNorms } from '../../replication/risk-factors.js';
import { marketPaths } from '../../replication/scenarios.js';
import { type ValueReplication, valueReplicationSteps } from '../../replication/values/replicate-values.js';
import { fitPortfolio, lossesOf } from '../../replication/values/value-fit.js';
import {
  checkValueProblem,
  DEFAULT_TOLERANCE,
  type StandAloneTargetValue,
  type ValueProblem,
} from '../../replication/values/value-inputs.js';
import {
  type OneYearCapital,
  oneYearRisks,
  ownFundsToday,
  ringFencingRecord,
  solvencyRatioOf,
} from './one-year-capital.js';
import { checkOneYearInputs, oneYearLossProblem } from './one-year-loss-problem.js';
import { planReplicatedScr, type ReplicatedScrOptions, type ReplicatedScrPlan } from './replicated-scr-options.js';
import { type StandAloneShock, standAloneShocks, tailScenarios } from './replication-design.js';
import { yearEndScenarios } from './year-end-scenarios.js';

/** The target at the year's end in one scenario, with what it has paid in the year. */
export interface ReplicatedValuation extends Estimate {
  /** In standard deviations from their means. */
  readonly riskFactors: Readonly<Record<string, number>>;
}

export interface ReplicatedScr extends Omit<ValueReplication, 'untradedTerms'>, NestedRecord, OneYearCapital {
  /** Absent from a result that release 1.0.0 saved. */
  readonly kind?: 'replicatedScr';
  readonly target: 'ownFunds' | 'liabilities';
  /** What the portfolio was fitted to: first the scenarios of great norm, then those of the tail. */
  readonly valuations: readonly ReplicatedValuation[];
  /** The real-world scenarios that the capital was read from. */
  readonly outerPaths: number;
  /** Of each valuation. */
  readonly innerPaths: number;
  readonly discounting: 'deflator' | 'zeroCoupon';
}

/** An index that the fund never holds would only take valuations and instruments from the risks that it has. */
function withoutProperty(whole: AnyMarketModel): AnyMarketModel {
  // Other shocks may be tied to property's, and their real-world drifts with them.
  if (whole.correlations || whole.riskPremia.further) return whole;
  const { property: _, propertyCorrelations: __, riskPremia, ...market } = whole;
  return checkMarket({ ...market, riskPremia: { equity: riskPremia.equity, rates: riskPremia.rates } }, 'market');
}

/** The portfolio holds bonds, equity, property and options on them, so its capital would leave out any other risk. */
function requireReplicable({ market, fund }: AnyFundInputs): void {
  const refuse = (field: string, what: string): never => {
    const problem = `is ${what}, whose risk no instrument of the portfolio carries. Use nestedScr or lsmcScr`;
    throw new InputError('type', `market.${field}`, problem);
  };
  for (const name of [
    'rates',
    'equity',
    ...(singleFunds(fund).some(holdsProperty) ? (['property'] as const) : []),
  ] as const) {
    const kind = market[name]?.kind;
    if (kind === 'heston' || kind === 'customIndex' || kind === 'customRates') refuse(name, `a ${kind} model`);
  }
  const moving = movingParts(market);
  for (const name of CREDIT_CLASSES) if (moving.includes(name)) refuse(`credit.${name}`, 'a default intensity');
  for (const name of followedIndices(market)) if (name !== 'equity') refuse(`indices.${name}`, 'a further index');
  for (const own of singleFunds(fund)) {
    const linked = own.expensesFollowInflation
      ? 'expenses'
      : sectionsOf(own).find(({ plan }) => plan.followsInflation)?.list;
    if (linked && moving.includes('inflation')) refuse('inflation', `the index of ${linked}`);
    for (const { index = 'equity' } of own.unitFunds ?? [])
      if (index !== 'equity') refuse(`indices.${index}`, 'a further index');
  }
}

/** Values states of the year's end, in rounds that are independent of each other, and keeps count of the paths. */
function fundValuer(
  problem: NestedProblem,
  { run, innerPaths, batches }: ReplicatedScrPlan,
  report: (paths: number) => void,
) {
  let [spent, stream] = [0, 0];
  /** Own funds with the year's profit, deflated to today. */
  return async (normals: readonly (readonly number[])[]): Promise<Estimate[]> => {
    if (normals.length === 0) return [];
    const request = { normals, innerPaths, batches, sampling: run.sampling, stream: stream++ };
    const valued = await valueOuterScenarios(problem, request, { ...run, onProgress: (done) => report(spent + done) });
    spent += normals.length * innerPaths;
    return valued.map(({ means, standardErrors }) => ({
      value: -means[0],
      standardError: (standardErrors as number[])[0],
    }));
  };
}

/** Of the two ends of rates, the paper's stand-alone capital is the one that loses more. */
function worstOfEach<T extends StandAloneShock & { readonly ownFunds: number }>(shocks: readonly T[]): T[] {
  const worstFirst = [...shocks].sort((a, b) => a.ownFunds - b.ownFunds);
  return shocks.filter((shock) => worstFirst.find(({ name }) => name === shock.name) === shock);
}

/** The one-year value at risk of a fund's own funds under market risk, from a portfolio that replicates them. */
export async function replicatedScr(
  inputs: AnyFundInputs,
  options: ReplicatedScrOptions = {},
): Promise<ReplicatedScr & PrecisionRecord> {
  const { market: whole, fund } = checkOneYearInputs(inputs);
  const market = singleFunds(fund).some(holdsProperty) ? whole : withoutProperty(whole);
  const given = { market, fund };
  requireReplicable(given);
  const risks = oneYearRisks(given);
  const names = risks.risksSimulated.map((risk) => risk.replace('market.', '').replace('interest', 'rates'));
  if (names.length === 0)
    throw new InputError('inconsistent', 'market', 'has no volatility, so there is no risk to replicate');
  const plan = planReplicatedScr(options, names);
  const { run, method, target, relativeToleranceToday, innerPaths, precision } = plan;
  const { confidence } = method;

  const year = await yearEndScenarios(given, { ...run, paths: plan.outerPaths, seed: `${run.seed} outer` });
  const { scenarios, normalsOf } = year;
  const states = marketPaths({ market, scenarios }).statesOn(1);
  await pause(run.signal);
  const factors = extractRiskFactors(states, names);
  await pause(run.signal);
  const indices = await inTurns(chooseByNorm(scenarioNorms(factors), plan.byNorm, plan.normShare), run.signal);
  const { shocks, inseparable } = standAloneShocks(factors, normalsOf, confidence);
  const shocked = await year.statesOf(shocks.map(({ normals }) => normals));
  const assets = target === 'liabilities' ? await year.assets() : undefined;

  const laterPaths = (shocks.length + plan.byNorm + plan.inTail) * innerPaths;
  const today = await ownFundsToday(
    { ...given, precision },
    {
      ...run,
      paths: plan.todayPaths,
      onProgress: (done, total) => plan.onProgress?.(done, total + laterPaths),
    },
  );
  const { ownFunds } = today;
  const paths = today.paths + laterPaths;
  const losses = oneYearLossProblem(given, { ownFunds: 0, precision });
  const value = fundValuer(losses, plan, (done) => plan.onProgress?.(today.paths + done, paths));
  const first = await value([...indices.map(normalsOf), ...shocks.map(({ normals }) => normals)]);
  const targetOf = (estimate: Estimate, cash: number, held?: number): Estimate => ({
    value: assets ? (held as number) - cash * estimate.value : cash * estimate.value,
    standardError: cash * estimate.standardError,
  });
  const valuedShocks = shocks.map((shock, i) => {
    const estimate = first[plan.byNorm + i];
    return { ...shock, ownFunds: estimate.value, estimate: targetOf(estimate, shocked[i].cash, shocked[i].assets) };
  });
  // Tolerances are shares of own funds and of their losses, since 1% of the liabilities can be most of the capital.
  const standAloneValues = worstOfEach(valuedShocks).map(
    (shock): StandAloneTargetValue => ({
      name: `${shock.name} ${shock.level > 0 ? 'up' : 'down'}`,
      riskFactors: { [shock.name]: shock.level },
      ...shock.estimate,
      absoluteTolerance: DEFAULT_TOLERANCE * Math.abs(ownFunds.value - shock.ownFunds),
    }),
  );
  const valueToday = {
    ...targetOf(ownFunds, 1, assets?.valueToday),
    ...(relativeToleranceToday === 'free'
      ? { relativeTolerance: relativeToleranceToday }
      : { absoluteTolerance: relativeToleranceToday * Math.abs(ownFunds.value) }),
  };
  const valuations: ReplicatedValuation[] = [];
  const problemWith = (added: readonly Estimate[]): ValueProblem => {
    for (const estimate of added) {
      const index = indices[valuations.length];
      const riskFactors = Object.fromEntries(names.map((name) => [name, factors[name][index]]));
      valuations.push({ ...targetOf(estimate, states.cash[index], assets?.values[index]), riskFactors });
    }
    const values = valuations.map((valuation) => valuation.value);
    const input = { market, scenarios, indices, values, valueToday, standAloneValues, assets };
    return checkValueProblem(input, { ...method, seed: run.seed }, factors);
  };
  let problem = problemWith(first.slice(0, plan.byNorm));
  const firstFit = plan.inTail > 0 ? await inTurns(fitPortfolio(problem), run.signal) : undefined;
  if (firstFit) {
    const fitted = lossesOf(problem, firstFit.everywhere);
    const tail = await inTurns(tailScenarios(fitted, indices, plan.inTail, confidence), run.signal);
    indices.push(...tail);
    problem = problemWith(await value(tail.map(normalsOf)));
  }
  const { untradedTerms: _, ...replication } = await inTurns(
    valueReplicationSteps(problem, firstFit?.subPortfolios),
    run.signal,
  );
  const known = await withCaveats(
    losses,
    [replication.valueAtRisk, replication.expectedShortfall],
    { paths, normals: indices.slice(-plan.inTail).map(normalsOf), read: ({ means: [loss] }) => [loss, loss] },
    run,
  );
  const [valueAtRisk, expectedShortfall] = known.estimates;
  const warnings = [
    ...replication.warnings,
    ...replication.fit.warnings.map(({ message }) => message),
    ...inseparable.map(
      (name) => `The parametric form has no stand-alone capital for ${name}, which the other risks nearly determine`,
    ),
  ];
  // The ratio counts the error of today's own funds itself.
  const besideToday = Math.sqrt(Math.max(0, valueAtRisk.standardError ** 2 - ownFunds.standardError ** 2));
  return deepFreeze({
    kind: 'replicatedScr',
    ...replication,
    valueAtRisk,
    expectedShortfall,
    ownFunds,
    solvencyRatio: solvencyRatioOf(ownFunds, { ...valueAtRisk, standardError: besideToday }),
    target,
    valuations,
    outerPaths: states.count,
    innerPaths,
    confidence,
    discounting: method.discounting,
    ...risks,
    ...nestedRecord(run, paths, warnings),
    ...joinRecords(precision, [
      { warnings },
      { warnings: known.warnings, ...known.record },
      today.record,
      ringFencingRecord(given),
    ]),
  });
}
