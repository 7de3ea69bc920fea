// Steps 2 to 4 of Devineau and Chauvigny: the instruments, their weights, and their value in every scenario.
import { inSlices } from '../../core/turns.js';
import { valuesOnPaths } from '../cash-flows.js';
import { portfolioOf } from '../portfolio.js';
import { namedBounds } from '../position-options.js';
import { factorsAt } from '../risk-factors.js';
import { pathsAt } from '../states.js';
import { prepareGlobalFit } from './global-fit.js';
import { polynomialValues, termValues } from './parametric-form.js';
import { findSubPortfolios, instrumentsOf, isTraded, type SubPortfolio } from './sub-portfolios.js';
import type { ValueProblem } from './value-inputs.js';

const PRICES_A_STEP = 50_000;

/** `found` are the sub-portfolios of an earlier fit with the same terms, which spare the search. */
export function* fitPortfolio(problem: ValueProblem, found?: readonly SubPortfolio[]) {
  const { paths, states, factors, indices, terms, discount } = problem;
  const { basis, count } = paths;
  const subPortfolios = found ?? (problem.instruments ? [] : yield* findSubPortfolios({ ...problem, basis }));
  const instruments = problem.instruments ?? instrumentsOf(subPortfolios, states);
  const untraded = terms.filter((powers) => !Object.keys(powers).every(isTraded));
  /** The instruments, and then the untraded terms. */
  const columnsAt = (some: readonly number[]): Float64Array[] => {
    const [picked, levels] = [pathsAt(paths, some), factorsAt(factors, some)];
    return [
      ...instruments.map((instrument, index) =>
        valuesOnPaths(instrument, picked, states.date, `instruments[${index}]`),
      ),
      ...untraded.map((powers) => termValues(powers, levels)),
    ];
  };
  const columns = columnsAt(indices);
  yield;
  const { design, refit } = prepareGlobalFit({
    basis,
    instruments,
    columns: columns.slice(0, instruments.length),
    standIns: untraded.map((powers, index) => ({
      column: columns[instruments.length + index],
      price: discount * termValues(powers, factors).reduce((sum, value) => sum + value / count, 0),
    })),
    valueToday: { target: problem.valueToday.value, allowed: problem.allowedToday },
    scenarioWeights: problem.scenarioWeights,
    bounds: namedBounds(problem.bounds, instruments),
    offsetPenalty: problem.offsetPenalty,
  });
  const solved = refit(problem.values);
  const portfolio = portfolioOf(instruments, solved.solution);
  const untradedTerms = untraded.map((powers, index) => ({
    powers,
    coefficient: solved.solution[instruments.length + index],
  }));
  const everywhere = yield* polynomialValues(untradedTerms, factors);
  yield;
  const addPortfolio = (first: number, end: number): void => {
    const some = pathsAt(
      paths,
      Array.from({ length: end - first }, (_, place) => first + place),
    );
    for (const [index, { instrument, weight }] of portfolio.positions.entries()) {
      const each = valuesOnPaths(instrument, some, states.date, `instruments[${index}]`);
      for (let place = 0; place < each.length; place++) everywhere[first + place] += weight * each[place];
    }
  };
  yield* inSlices(count, addPortfolio, Math.ceil(PRICES_A_STEP / instruments.length));
  return { subPortfolios, instruments, columnsAt, design, refit, solved, portfolio, untradedTerms, everywhere };
}

export function discountIn({ discounting, states, discount }: ValueProblem, scenario: number): number {
  return discounting === 'deflator' ? 1 / states.cash[scenario] : discount;
}

/** The fall in own funds in every scenario, from the target's values there. */
export function lossesOf(problem: ValueProblem, values: Float64Array): Float64Array {
  const { assets, valueToday } = problem;
  const today = assets ? assets.valueToday - valueToday.value : valueToday.value;
  return values.map(
    (value, index) => today - discountIn(problem, index) * (assets ? assets.values[index] - value : value),
  );
}
