// The nested estimators on problems with known answers: error against cost, honest errors and flat memory.
import { fileURLToPath } from 'node:url';
import { multilevelExpectation, nestedExpectation, nestedQuantile } from 'solvency-kit';
import { BUTTERFLY_VALUE, butterfly, normalLoss, normalLossMeasures } from '../examples/support/nested-problems.js';
import { coverage, mean, overSeeds, peakMegabytes, report, rootMeanSquareError } from './measure.js';

const errorOf = (estimates, truth) =>
  rootMeanSquareError(
    estimates.map(({ value }) => value),
    truth,
  );
const firstOf = (results) => results.map(({ estimates }) => estimates[0]);

async function tolerances() {
  const costs = {};
  for (const tolerance of [0.02, 0.01, 0.005]) {
    const results = await overSeeds(200, (seed) => multilevelExpectation(butterfly(), { tolerance, seed }));
    const name = `butterfly at a tolerance of ${tolerance}`;
    costs[tolerance] = mean(results.map(({ paths }) => paths));
    report(`${name}: error`, errorOf(firstOf(results), BUTTERFLY_VALUE), { atMost: 1.2 * tolerance });
    report(`${name}: paths`, costs[tolerance], tolerance === 0.01 ? { atMost: 15_000_000 } : {});
    report(`${name}: share within two errors`, coverage(firstOf(results), BUTTERFLY_VALUE), { atLeast: 0.9 });
  }
  report('growth of the cost from 0.02 to 0.005', costs[0.005] / costs[0.02], { atMost: 24 });
}

async function expectations() {
  for (const sampling of ['sobol', 'antithetic', 'plain']) {
    for (const [name, estimator, options] of [
      ['nesting', nestedExpectation, {}],
      ['multilevel', multilevelExpectation, {}],
      ['Richardson-Romberg', multilevelExpectation, { richardsonRomberg: true }],
    ]) {
      const run = (seed) => estimator(butterfly(), { budget: 50_000, sampling, seed, ...options });
      const estimates = firstOf(await overSeeds(200, run));
      report(`butterfly, ${name}, ${sampling}, 50,000 paths: error`, errorOf(estimates, BUTTERFLY_VALUE));
      report('  share within two errors', coverage(estimates, BUTTERFLY_VALUE), { atLeast: 0.9 });
    }
  }
}

async function quantiles() {
  for (const method of ['sequential', 'uniform', 'multilevel', 'accelerator']) {
    const results = await overSeeds(200, (seed) => nestedQuantile(normalLoss(), { budget: 200_000, method, seed }));
    for (const [name, truth] of Object.entries(normalLossMeasures())) {
      const estimates = results.map((result) => result[name]);
      report(`normal loss, ${method}, 200,000 paths: error of ${name}`, errorOf(estimates, truth));
      report('  share within two errors', coverage(estimates, truth), { atLeast: 0.9 });
    }
  }
}

if (process.argv[2]) {
  await multilevelExpectation(butterfly(), { budget: Number(process.argv[2]) });
} else {
  await tolerances();
  await expectations();
  await quantiles();
  const [few, many] = [5e6, 5e7].map((budget) => peakMegabytes(fileURLToPath(import.meta.url), budget));
  report('growth of peak memory from 5,000,000 to 50,000,000 paths', many / few, { atMost: 1.2 });
}
