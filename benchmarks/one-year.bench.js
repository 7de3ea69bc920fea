// The three routes to the benchmark's one-year loss, over seeds, against an independent implementation.
import { readFileSync } from 'node:fs';
import { lsmcScr, nestedScr, replicatedScr, summarise } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bestOf, coverage, mean, overSeeds, seconds } from './measure.js';
import { ACCURACY, accuracy, figures, goal, percent, table } from './tables.js';

const { oneYear } = JSON.parse(readFileSync(new URL('../test/reference/fund-values.json', import.meta.url), 'utf8'));
const inputs = { market: benchmarkMarket(), fund: benchmarkFund() };
const executor = threadPool();
const large = { budget: 2_000_000 };
const runsOf = (call, options) => overSeeds(20, (seed) => call(inputs, { ...options, seed, executor }));
const nested = await runsOf(nestedScr, large);
const lsmc = await runsOf(lsmcScr, { budget: 200_000 });
const replicated = await runsOf(replicatedScr, { ...large, valuations: 150 });

function row(name, runs, { part, atMost, shortfallAtMost }) {
  const estimatesOf = (measure) => runs.map((run) => (part ? run[part] : run)[measure]);
  return [
    name,
    mean(runs.map(({ paths }) => paths)),
    ...accuracy(estimatesOf('valueAtRisk'), oneYear.valueAtRisk, atMost),
    accuracy(estimatesOf('expectedShortfall'), oneYear.expectedShortfall, shortfallAtMost)[0],
  ];
}

table(
  ['Value at risk by', 'Paths', ...ACCURACY, "The shortfall's error"],
  [
    row('`nestedScr`', nested, { atMost: 0.015, shortfallAtMost: 0.015 }),
    row('`lsmcScr`', lsmc, { atMost: 0.015 }),
    row('Its proxy alone, uncorrected', lsmc, { part: 'forecast' }),
    row('`replicatedScr`, from 150 valuations', replicated, { atMost: 0.02 }),
    row('Its parametric form alone', replicated, { part: 'parametricForm' }),
  ],
);

// The same call with hardly any inner paths does all the other work: the scenarios, the search, both fits and the capital.
const { whole, rest } = await bestOf(2, {
  whole: () => seconds(() => replicatedScr(inputs, large)),
  rest: () => seconds(() => replicatedScr(inputs, { budget: 6000, outerPaths: replicated[0].outerPaths })),
});
const spread = Math.sqrt(summarise(lsmc.map(({ valueAtRisk }) => valueAtRisk.value)).variance);
// The reference is itself good to 0.0001, taken as two standard errors, and that is as large as the error measured here.
const widened = replicated.map(({ valueAtRisk: { value, standardError } }) => ({
  value,
  standardError: Math.hypot(standardError, 5e-5),
}));
figures({
  "`lsmcScr`'s standard error over the spread between seeds": goal(
    mean(lsmc.map(({ valueAtRisk }) => valueAtRisk.standardError)) / spread,
    { atLeast: 0.667, atMost: 1.5 },
  ),
  "`replicatedScr` within two standard errors, the reference's included": goal(
    coverage(widened, oneYear.valueAtRisk),
    { atLeast: 0.85 },
    percent,
  ),
  'Its instruments': mean(replicated.map(({ portfolio }) => portfolio.positions.length)),
  "The time to choose and fit them, over the valuations'": goal(rest / (whole - rest), { atMost: 1 }),
});
