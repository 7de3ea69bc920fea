// Are the standard errors honest where the deflator has a heavy tail?
import { valueFund } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { slowReversion } from '../examples/support/slow-reversion.js';
import { coverage, overSeeds, rootMeanSquareError } from './measure.js';
import { goal, percent, table } from './tables.js';

const executor = threadPool();
const rows = [];
for (const horizon of [60, 100]) {
  const run = (options) => valueFund(slowReversion({ horizon }), { executor, ...options });
  const long = await run({ paths: 2 ** 19, seed: 'long run' });
  const results = await overSeeds(200, (seed) => run({ paths: 4096, seed }));
  const truths = { ownFunds: long.ownFunds.value, bestEstimate: long.bestEstimate.value, leakage: 0 };
  for (const [figure, truth] of Object.entries(truths)) {
    const estimates = results.map((result) => result[figure]);
    const within = goal(coverage(estimates, truth), { atLeast: 0.9 }, percent);
    const warned = results.filter(({ warnings }) => warnings.length > 0).length;
    rows.push([horizon, `\`${figure}\``, truth, rootMeanSquareError(estimates, truth), within, warned]);
  }
}
table(['Horizon', 'Figure', 'Truth', 'Error', 'Within two errors', 'Runs with a warning'], rows);
