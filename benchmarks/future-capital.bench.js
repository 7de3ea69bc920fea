// The error of the future SCR and of the one-year value at risk on the benchmark fund. It takes some minutes.
import { readFileSync } from 'node:fs';
import { benchmarkRules, futureScr, nestedScr } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { coverage, overSeeds, report, rootMeanSquareError } from './measure.js';

const { oneYear } = JSON.parse(readFileSync(new URL('../test/reference/fund-values.json', import.meta.url), 'utf8'));
const inputs = { market: benchmarkMarket(), fund: benchmarkFund() };
const executor = threadPool();

const atYear10 = (budget, seed) =>
  futureScr({ ...inputs, rules: benchmarkRules }, { year: 10, budget, seed, executor });
const long = await atYear10(10_000_000, 'long run');
const runs = await overSeeds(20, (seed) => atYear10(200_000, seed));
for (const [name, target] of [
  ['interest', { atMost: 2e-5 }],
  ['scr', {}],
]) {
  const estimates = runs.map((run) => run[name]);
  report(`year-10 ${name} at 10,000,000 paths`, long[name].value);
  report(
    '  error at 200,000 paths',
    rootMeanSquareError(
      estimates.map(({ value }) => value),
      long[name].value,
    ),
    target,
  );
  report('  share within two errors', coverage(estimates, long[name].value));
}

const years = await overSeeds(20, (seed) => nestedScr(inputs, { budget: 2_000_000, seed, executor }));
for (const name of ['valueAtRisk', 'expectedShortfall']) {
  const error = rootMeanSquareError(
    years.map((run) => run[name].value),
    oneYear[name],
  );
  report(`one-year ${name} at 2,000,000 paths: relative error`, error / oneYear[name], { atMost: 0.015 });
}
