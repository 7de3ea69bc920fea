// Are the standard errors honest, and how much does Sobol sampling gain?
import { benchmarkRules, marketScr } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { coverage, overSeeds, rootMeanSquareError } from './measure.js';
import { goal, percent, table } from './tables.js';

const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
const executor = threadPool();
const run = (options) => marketScr(inputs, { executor, ...options });
const truth = await run({ paths: 2 ** 22, seed: 'long run' });

const FIGURES = ['ownFunds', 'scr'];
const estimatesOf = (results, figure) => results.map((result) => result[figure]);
const rows = [];
for (const sampling of ['plain', 'antithetic', 'sobol']) {
  const results = await overSeeds(400, (seed) => run({ paths: 4096, sampling, seed }));
  const shares = FIGURES.map((figure) => coverage(estimatesOf(results, figure), truth[figure].value));
  rows.push([`Within two errors, \`'${sampling}'\``, ...shares.map((share) => goal(share, { atLeast: 0.9 }, percent))]);
}

// Plain sampling's variance is known well from one run. Sobol's is measured from its actual misses.
const plain = await run({ paths: 65_536, sampling: 'plain' });
const sobol = await overSeeds(100, (seed) => run({ paths: 65_536, seed }));
const gains = FIGURES.map((figure) => {
  const error = rootMeanSquareError(estimatesOf(sobol, figure), truth[figure].value);
  return goal((plain[figure].standardError / error) ** 2, { atLeast: figure === 'scr' ? 7 : 25 });
});
table(['Figure', 'Own funds', 'SCR'], [...rows, ["Plain variance over Sobol's", ...gains]]);
