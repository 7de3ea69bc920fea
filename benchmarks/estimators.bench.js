// The nested estimators on problems with known answers: error against cost, honest errors and flat memory.
import { fileURLToPath } from 'node:url';
import { multilevelExpectation, nestedExpectation, nestedQuantile } from 'solvency-kit';
import { BUTTERFLY_VALUE, butterfly, normalLoss, normalLossMeasures } from '../examples/support/nested-problems.js';
import { coverage, mean, overSeeds, peakMegabytes, rootMeanSquareError } from './measure.js';
import { figures, goal, percent, table } from './tables.js';

const firstOf = (results) => results.map(({ estimates }) => estimates[0]);
const honesty = (estimates, truth) => goal(coverage(estimates, truth), { atLeast: 0.9 }, percent);

/** Gives the growth of the cost from the first tolerance to the last. */
async function tolerances() {
  const [rows, costs] = [[], []];
  for (const tolerance of [0.02, 0.01, 0.005]) {
    const results = await overSeeds(200, (seed) => multilevelExpectation(butterfly(), { tolerance, seed }));
    const cost = mean(results.map(({ paths }) => paths));
    costs.push(cost);
    rows.push([
      tolerance,
      goal(rootMeanSquareError(firstOf(results), BUTTERFLY_VALUE), { atMost: 1.2 * tolerance }),
      tolerance === 0.01 ? goal(cost, { atMost: 15_000_000 }) : cost,
      honesty(firstOf(results), BUTTERFLY_VALUE),
    ]);
  }
  table(['The butterfly at a tolerance of', 'Error', 'Paths', 'Within two'], rows);
  return costs[2] / costs[0];
}

async function expectations() {
  const rows = [];
  for (const sampling of ['sobol', 'antithetic', 'plain']) {
    for (const [name, estimator, options] of [
      ['Nesting', nestedExpectation, {}],
      ['Multilevel', multilevelExpectation, {}],
      ['Richardson-Romberg', multilevelExpectation, { richardsonRomberg: true }],
    ]) {
      const run = (seed) => estimator(butterfly(), { budget: 50_000, sampling, seed, ...options });
      const estimates = firstOf(await overSeeds(200, run));
      const error = rootMeanSquareError(estimates, BUTTERFLY_VALUE);
      rows.push([`${name}, \`'${sampling}'\``, error, honesty(estimates, BUTTERFLY_VALUE)]);
    }
  }
  table(['The butterfly at 50,000 paths', 'Error', 'Within two'], rows);
}

async function quantiles() {
  const rows = [];
  for (const method of ['sequential', 'uniform', 'multilevel', 'accelerator']) {
    const results = await overSeeds(200, (seed) => nestedQuantile(normalLoss(), { budget: 200_000, method, seed }));
    const cells = Object.entries(normalLossMeasures()).flatMap(([name, truth]) => {
      const estimates = results.map((result) => result[name]);
      return [rootMeanSquareError(estimates, truth), honesty(estimates, truth)];
    });
    rows.push([`\`'${method}'\``, ...cells]);
  }
  table(
    ['A normal loss at 200,000 paths', 'Error of the value at risk', 'Within two', 'Of the shortfall', 'Within two'],
    rows,
  );
}

if (process.argv[2]) {
  await multilevelExpectation(butterfly(), { budget: Number(process.argv[2]) });
} else {
  const growth = await tolerances();
  await expectations();
  await quantiles();
  const [few, many] = [5e6, 5e7].map((budget) => peakMegabytes(fileURLToPath(import.meta.url), budget));
  figures({
    'Growth of the cost from a tolerance of 0.02 to 0.005': goal(growth, { atMost: 24 }),
    "Growth of an expectation's peak memory from 5 to 50 million paths": goal(many / few, { atMost: 1.2 }),
  });
}
