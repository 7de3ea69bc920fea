// Section 4 of Devineau and Chauvigny, from the values of a few scenarios to a portfolio and its capital.

import type { Seed } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import { atOnce, type Steps } from '../../core/turns.js';
import { version } from '../../core/version.generated.js';
import { randomStream } from '../../math/random.js';
import { type ReplicationFit, type ReplicationWarning, reportFit } from '../fit-report.js';
import { crossValidated, type LinearFitter } from '../linear-fit.js';
import type { ReplicatingPortfolio } from '../portfolio.js';
import { type ReplicationQuality, replicationQuality } from '../quality.js';
import { factorsAt } from '../risk-factors.js';
import { pick } from '../states.js';
import { fittedRisk, type ReplicatedRisk } from './fitted-risk.js';
import {
  describeTerm,
  fitParametricForm,
  type ParametricForm,
  polynomialValues,
  termValues,
} from './parametric-form.js';
import type { SubPortfolio } from './sub-portfolios.js';
import { discountIn, fitPortfolio, lossesOf } from './value-fit.js';
import {
  checkValueProblem,
  type ReplicateValuesInputs,
  type ReplicateValuesOptions,
  type SimulatedTargetValue,
  type ValueProblem,
} from './value-inputs.js';

const REPEATS = 200;

/** The result of {@link replicateValues}. */
export interface ValueReplication extends ReplicatedRisk {
  /** The instruments, with their fitted weights. */
  readonly portfolio: ReplicatingPortfolio;
  /** Terms in risk factors that no instrument follows. The capital comes from the portfolio plus these. */
  readonly untradedTerms: ParametricForm['terms'];
  /** How well the portfolio follows the values, with any warnings. */
  readonly fit: ReplicationFit & {
    /** Each value against a fit that left its tenth of them out. */
    readonly crossValidated: ReplicationQuality;
  };
  /** With the capital that it gives by itself. */
  readonly parametricForm: ParametricForm & ReplicatedRisk;
  /** The instruments that the search found for each term of that form. */
  readonly subPortfolios: readonly SubPortfolio[];
  /** The seed of the draws that measured the fit's noise. */
  readonly seed: Seed;
  /** The version of this library. */
  readonly version: string;
}

interface FitToRepeat {
  readonly refit: LinearFitter;
  readonly fitted: Float64Array;
  readonly values: Float64Array;
  readonly unknowns: number;
  /** The targets of its constraints, in order. */
  readonly constrained: readonly SimulatedTargetValue[];
}

/** A wild bootstrap: each residual comes back with a random sign, scaled up for the freedom that the fit used. */
function* repeatFit(
  { refit, fitted, values, unknowns, constrained }: FitToRepeat,
  today: SimulatedTargetValue,
  seed: Seed,
): Steps<{ solution: ReturnType<LinearFitter>['solution']; shift: number }[]> {
  const { uniform, normal } = randomStream(seed);
  const scale = Math.sqrt(values.length / Math.max(1, values.length - unknowns));
  const repeats = [];
  while (repeats.length < REPEATS) {
    const shift = (today.standardError ?? 0) * normal();
    const drawn = fitted.map((value, row) => value + (uniform() < 0.5 ? -scale : scale) * (values[row] - value));
    const targets = constrained.map(
      (given) => given.value + (given === today ? shift : (given.standardError ?? 0) * normal()),
    );
    repeats.push({ solution: refit(drawn, targets).solution, shift });
    yield;
  }
  return repeats;
}

function untradedWarnings(terms: ParametricForm['terms']): ReplicationWarning[] {
  if (terms.length === 0) return [];
  const names = terms.map(({ powers }) => describeTerm(powers)).join(', ');
  const message = `No instrument follows ${names}. The capital counts these terms, but the portfolio does not hold them`;
  return [{ code: 'untradedFactor', message, positions: [] }];
}

/** {@link replicateValues} in short steps, for a caller that must not hold up the event loop. */
export function* valueReplicationSteps(
  problem: ValueProblem,
  found?: readonly SubPortfolio[],
): Steps<ValueReplication> {
  const { factors, indices, values, terms, valueToday, standAlone, confidence, scenarioWeights, seed } = problem;
  const valued = factorsAt(factors, indices);
  const parametric = fitParametricForm({ factors: valued, values, weights: scenarioWeights, terms, standAlone });
  const fitted = yield* fitPortfolio(problem, found);
  const { subPortfolios, portfolio, untradedTerms, design } = fitted;
  const fit = reportFit({ ...fitted, target: values, scenarios: indices.length });

  function* riskOf(
    all: Float64Array,
    columnsAt: (some: readonly number[]) => Float64Array[],
    toRepeat: Pick<FitToRepeat, 'refit' | 'unknowns' | 'constrained'>,
  ): Steps<ReplicatedRisk> {
    yield;
    const losses = lossesOf(problem, all);
    yield;
    // A liability turns the sign of every move, which leaves their spread and the misfit's square as they are.
    const slopesAt = (some: readonly number[]) =>
      columnsAt(some).map((column) => column.map((value, row) => -discountIn(problem, some[row]) * value));
    const repeats = yield* repeatFit({ ...toRepeat, values, fitted: pick(all, indices) }, valueToday, seed);
    const residuals = indices.map((index, row) => ({
      loss: losses[index],
      error: discountIn(problem, index) * (values[row] - all[index]),
    }));
    return yield* fittedRisk({ losses, groupSize: problem.paths.groupSize, slopesAt, repeats, residuals }, confidence);
  }
  const portfolioRisk = yield* riskOf(fitted.everywhere, fitted.columnsAt, {
    refit: fitted.refit,
    unknowns: fit.rank,
    constrained: [valueToday],
  });
  const parametricRisk = yield* riskOf(
    yield* polynomialValues(parametric.form.terms, factors),
    (some) => terms.map((powers) => termValues(powers, factorsAt(factors, some))),
    { refit: parametric.refit, unknowns: terms.length, constrained: problem.standAloneValues },
  );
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
 *
 * @example
 * ```js
 * const scenarios = await generateScenarios(market, { years: 1, paths: 1024, measure: 'realWorld' });
 * const { indices } = adverseScenarios({ market, scenarios }, { count: 40 });
 * const { equity } = scenariosAt(scenarios, 1);
 * const values = indices.map((index) => 100 * equity[index]); // in practice, a full valuation of each
 * const input = { market, scenarios, indices, values, valueToday: { value: 100 } };
 * const { portfolio, valueAtRisk } = replicateValues(input, { degree: 1 });
 * ```
 */
export function replicateValues(input: ReplicateValuesInputs, options: ReplicateValuesOptions = {}): ValueReplication {
  return atOnce(valueReplicationSteps(checkValueProblem(input, options)));
}
