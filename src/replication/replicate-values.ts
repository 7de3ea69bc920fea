// Section 4 of Devineau and Chauvigny, from the values of a few scenarios to a portfolio and its capital.
import type { Seed } from '../core/run.js';
import { deepFreeze } from '../core/specification.js';
import { version } from '../core/version.generated.js';
import { randomStream } from '../math/random.js';
import { valuesOnPaths } from './cash-flows.js';
import { type ReplicationFit, type ReplicationWarning, reportFit } from './fit-report.js';
import { fittedRisk, type ReplicatedRisk } from './fitted-risk.js';
import { prepareGlobalFit } from './global-fit.js';
import { crossValidated, type LinearFitter } from './linear-fit.js';
import {
  describeTerm,
  fitParametricForm,
  type ParametricForm,
  polynomialValues,
  termValues,
} from './parametric-form.js';
import { portfolioOf, type ReplicatingPortfolio } from './portfolio.js';
import { namedBounds } from './position-options.js';
import { type ReplicationQuality, replicationQuality } from './quality.js';
import { factorsAt, type RiskFactorValues } from './risk-factors.js';
import { pathsAt, pick } from './states.js';
import { findSubPortfolios, instrumentsOf, isTraded, type SubPortfolio } from './sub-portfolios.js';
import {
  checkValueProblem,
  type SimulatedValue,
  type ValueReplicationInput,
  type ValueReplicationOptions,
} from './value-inputs.js';

const REPEATS = 200;

export interface ValueReplication extends ReplicatedRisk {
  readonly portfolio: ReplicatingPortfolio;
  /** Terms in risk factors that no instrument follows. The capital comes from the portfolio plus these. */
  readonly untradedTerms: ParametricForm['terms'];
  readonly fit: ReplicationFit & {
    /** Each value against a fit that left its tenth of them out. */
    readonly crossValidated: ReplicationQuality;
  };
  /** With the capital that it gives by itself. */
  readonly parametricForm: ParametricForm & ReplicatedRisk;
  readonly subPortfolios: readonly SubPortfolio[];
  readonly seed: Seed;
  readonly version: string;
}

interface FitToRepeat {
  readonly refit: LinearFitter;
  readonly fitted: Float64Array;
  readonly values: Float64Array;
  readonly unknowns: number;
  /** The targets of its constraints, in order. */
  readonly constrained: readonly SimulatedValue[];
}

/** A wild bootstrap: each residual comes back with a random sign, scaled up for the freedom that the fit used. */
function repeatFit({ refit, fitted, values, unknowns, constrained }: FitToRepeat, today: SimulatedValue, seed: Seed) {
  const { uniform, normal } = randomStream(seed);
  const scale = Math.sqrt(values.length / Math.max(1, values.length - unknowns));
  return Array.from({ length: REPEATS }, () => {
    const shift = (today.standardError ?? 0) * normal();
    const drawn = fitted.map((value, row) => value + (uniform() < 0.5 ? -scale : scale) * (values[row] - value));
    const targets = constrained.map(
      (given) => given.value + (given === today ? shift : (given.standardError ?? 0) * normal()),
    );
    return { solution: refit(drawn, targets).solution, shift };
  });
}

function untradedWarnings(terms: ParametricForm['terms']): ReplicationWarning[] {
  if (terms.length === 0) return [];
  const names = terms.map(({ powers }) => describeTerm(powers)).join(', ');
  const message = `No instrument follows ${names}. The capital counts these terms, but the portfolio does not hold them`;
  return [{ code: 'untradedFactor', message, positions: [] }];
}

/** {@link replicateValues} in short steps, for a caller that must not hold up the event loop. */
export function* valueReplicationSteps(
  input: ValueReplicationInput,
  options: ValueReplicationOptions,
  extracted?: RiskFactorValues,
): Generator<void, ValueReplication, void> {
  const problem = checkValueProblem(input, options, extracted);
  yield;
  const { paths, states, factors, indices, values, terms, valueToday, standAlone, assets, discount } = problem;
  const { confidence, scenarioWeights, seed } = problem;
  const { basis, count, groupSize } = paths;
  const year = states.date;
  const valued = factorsAt(factors, indices);
  const parametric = fitParametricForm({ factors: valued, values, weights: scenarioWeights, terms, standAlone });

  const subPortfolios = problem.instruments ? [] : yield* findSubPortfolios({ ...problem, basis });
  const instruments = problem.instruments ?? instrumentsOf(subPortfolios, states);
  const untraded = terms.filter((powers) => !Object.keys(powers).every(isTraded));
  const instrumentsAt = (some: readonly number[]): Float64Array[] => {
    const picked = pathsAt(paths, some);
    return instruments.map((instrument, index) => valuesOnPaths(instrument, picked, year, `instruments[${index}]`));
  };
  const { design, refit } = prepareGlobalFit({
    basis,
    instruments,
    columns: instrumentsAt(indices),
    standIns: untraded.map((powers) => ({
      column: termValues(powers, valued),
      price: discount * termValues(powers, factors).reduce((sum, value) => sum + value / count, 0),
    })),
    valueToday: { target: valueToday.value, allowed: problem.allowedToday },
    scenarioWeights,
    bounds: namedBounds(problem.bounds, instruments),
    offsetPenalty: problem.offsetPenalty,
  });
  const solved = refit(values);
  const portfolio = portfolioOf(instruments, solved.solution);
  const untradedTerms = untraded.map((powers, index) => ({
    powers,
    coefficient: solved.solution[instruments.length + index],
  }));
  const fit = reportFit({ design, instruments, target: values, scenarios: indices.length, solved });

  const discounts = states.cash.map((cash) => (problem.discounting === 'deflator' ? 1 / cash : discount));
  const sign = assets ? -1 : 1;
  const riskOf = (
    all: Float64Array,
    columnsAt: (some: readonly number[]) => Float64Array[],
    toRepeat: Pick<FitToRepeat, 'refit' | 'unknowns' | 'constrained'>,
  ): ReplicatedRisk => {
    const ownFundsToday = (assets?.valueToday ?? 0) + sign * valueToday.value;
    const losses = all.map(
      (value, index) => ownFundsToday - discounts[index] * ((assets?.values[index] ?? 0) + sign * value),
    );
    // A liability turns the sign of every move, which leaves their spread as it is.
    const slopesAt = (some: readonly number[]) =>
      columnsAt(some).map((column) => column.map((value, row) => -discounts[some[row]] * value));
    const repeats = repeatFit({ ...toRepeat, values, fitted: pick(all, indices) }, valueToday, seed);
    const residuals = indices.map((index, row) => ({
      loss: losses[index],
      error: sign * discounts[index] * (values[row] - all[index]),
    }));
    return fittedRisk({ losses, groupSize, slopesAt, repeats, residuals }, confidence);
  };
  const termsAt = (some: readonly number[], which = terms): Float64Array[] => {
    const picked = factorsAt(factors, some);
    return which.map((powers) => termValues(powers, picked));
  };
  const held = polynomialValues(untradedTerms, factors);
  for (const [index, { instrument, weight }] of portfolio.positions.entries()) {
    yield;
    const each = valuesOnPaths(instrument, paths, year, `instruments[${index}]`);
    for (let scenario = 0; scenario < count; scenario++) held[scenario] += weight * each[scenario];
  }
  yield;
  const portfolioRisk = riskOf(held, (some) => [...instrumentsAt(some), ...termsAt(some, untraded)], {
    refit,
    unknowns: fit.rank,
    constrained: [valueToday],
  });
  yield;
  const parametricRisk = riskOf(polynomialValues(parametric.form.terms, factors), termsAt, {
    refit: parametric.refit,
    unknowns: terms.length,
    constrained: problem.standAloneValues,
  });
  yield;
  return deepFreeze({
    ...portfolioRisk,
    portfolio,
    untradedTerms,
    fit: {
      ...fit,
      crossValidated: replicationQuality(values, crossValidated(design, values), scenarioWeights),
      warnings: [...fit.warnings, ...untradedWarnings(untradedTerms)],
    },
    parametricForm: { ...parametricRisk, ...parametric.form },
    subPortfolios,
    seed,
    version,
  });
}

/**
 * Chooses instruments and weights whose value follows own funds at the end of a year, from their values in a few
 * scenarios, and reads the capital from all the scenarios. The loss is today's value less the discounted later one.
 */
export function replicateValues(input: ValueReplicationInput, options: ValueReplicationOptions = {}): ValueReplication {
  const steps = valueReplicationSteps(input, options);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}
