import type { RiskModelBacktest } from '../../capital/risk-model/backtest.js';
import type { RiskModel } from '../../capital/risk-model/risk-model.js';
import { backtestCharts, riskModelCharts } from '../charts/risk-model.js';
import type { Presentation } from './shapes.js';

const FIT = [
  "Changes over one year are taken between month ends, and overlap. The curve's principal components are factors, in units of one standard deviation. Down and up are the moves that are passed once in 200 years.",
  "A margin has the history's standard deviation, corrected for the overlap. A skew, heavy tails and a Student copula are each kept when a likelihood-ratio test, deflated for the overlap, finds them significant. The copula is fitted to ranks.",
  'Standard errors measure how little history there is. They come from a jackknife over runs of years, and take the chosen families as right.',
];
const BACKTEST = [
  "Each year's market moves are applied to today's fund at once, and the fund is valued directly. The loss is placed in the risk model's distribution of losses, which comes from least-squares Monte Carlo.",
  'A p-value is the binomial probability of so many breaches or more. The test passes at 5% or above. Over a few decades it can reject a model, but cannot confirm a 99.5% level.',
];

export function riskModel(result: RiskModel): Presentation {
  const names = result.factors.map(({ name }) => name);
  const correlations = names.map((factor, row) => ({
    factor,
    byFactor: Object.fromEntries(names.map((name, column) => [name, result.correlation[row][column]])),
  }));
  return {
    title: 'Risk model',
    method: FIT,
    main: /^(period|moves|rateMoves|margins|tests|components|correlations|repair.*)$/,
    digest: { correlations },
    charts: () => riskModelCharts(result),
  };
}

export function backtest(result: RiskModelBacktest): Presentation {
  return { title: 'Back-test of the risk model', method: BACKTEST, charts: () => backtestCharts(result) };
}
