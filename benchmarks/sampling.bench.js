// Are the standard errors honest, and how much does Sobol sampling gain?
import { benchmarkRules, marketScr } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { coverage, overSeeds, report, rootMeanSquareError } from './measure.js';

const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
const executor = threadPool();
const run = (options) => marketScr(inputs, { executor, ...options });
const truth = await run({ paths: 2 ** 22, seed: 'long run' });

for (const sampling of ['plain', 'antithetic', 'sobol']) {
  const results = await overSeeds(400, (seed) => run({ paths: 4096, sampling, seed }));
  for (const figure of ['ownFunds', 'scr']) {
    const covered = coverage(
      results.map((result) => result[figure]),
      truth[figure].value,
    );
    report(`${sampling}, ${figure}: share of 400 runs within two errors`, covered, { atLeast: 0.9 });
  }
}

// Plain sampling's variance is known well from one run. Sobol's is measured from its actual misses.
const plain = await run({ paths: 65_536, sampling: 'plain' });
const sobol = await overSeeds(100, (seed) => run({ paths: 65_536, seed }));
for (const [figure, atLeast] of [
  ['ownFunds', 25],
  ['scr', 7],
]) {
  const error = rootMeanSquareError(
    sobol.map((result) => result[figure].value),
    truth[figure].value,
  );
  report(`${figure}: plain variance over Sobol's at 65,536 paths`, (plain[figure].standardError / error) ** 2, {
    atLeast,
  });
}
