// Figures 4.1 and 4.2 of the thesis: how a nested estimate's bias and its corrections fall with the inner paths.
import { multilevelExpectation, nestedExpectation } from 'solvency-kit';
import { BUTTERFLY_VALUE, butterfly } from './support/nested-problems.js';
import { printTable, withError } from './support/print.js';

const biases = [];
for (const innerPaths of [2, 4, 8, 16, 32, 64]) {
  const { estimates } = await nestedExpectation(butterfly(), { outerPaths: 20_000, innerPaths, sampling: 'plain' });
  const [{ value, samplingError, bias }] = estimates;
  biases.push({
    innerPaths,
    bias: { value: value - BUTTERFLY_VALUE, standardError: samplingError },
    'its own estimate': bias.toFixed(5),
  });
}
printTable('Plain nesting: the bias halves as the inner paths double', biases);

const result = await multilevelExpectation(butterfly(), {
  budget: 2_000_000,
  sampling: 'plain',
  coarsestInnerPaths: 4,
});
printTable(
  'Antithetic multilevel on plain draws',
  result.levels.map(({ innerPaths, outerPaths, mean, variance, kurtosis }) => ({
    innerPaths,
    outerPaths,
    mean: mean[0].toFixed(4),
    variance: variance[0].toFixed(4),
    kurtosis: kurtosis[0].toFixed(1),
  })),
);
const [{ mean, variance }] = result.decayRates;
console.log(
  `\nMeans fall at the power ${mean.toFixed(2)} and variances at ${variance.toFixed(2)}, against 1 and 1.5 in theory.`,
);
console.log(`On plain draws:   ${withError(result.estimates[0])} from ${result.paths} paths`);
const sobol = await multilevelExpectation(butterfly(), { tolerance: 0.01 });
console.log(`On Sobol points:  ${withError(sobol.estimates[0])} from ${sobol.paths} paths`);
console.log(`By quadrature:    ${BUTTERFLY_VALUE.toFixed(5)}`);
