// The benchmark's expected SCR at year 10: its error, and what a path costs beside one of today's market SCR.
import { benchmarkRules, futureScr, futureScrProblem, marketScr, nestedExpectation } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bestOf, overSeeds, rootMeanSquareError, seconds } from './measure.js';
import { ACCURACY, accuracy, figures, goal, table } from './tables.js';

const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
const [paths, year] = [200_000, 10];
const coarsest = { outerPaths: paths / 16, innerPaths: 16 };
const time = await bestOf(5, {
  today: () => seconds(() => marketScr(inputs, { paths })),
  future: () => seconds(() => futureScr(inputs, { year, budget: paths })),
  coarsest: () => seconds(() => nestedExpectation(futureScrProblem(inputs, { year }), coarsest)),
});
// Only the inner years are counted, so the outer years and the shocks' set-up are charged to them.
const innerYears = time.today * (1 - year / inputs.fund.horizon);

const executor = threadPool();
const run = (budget, seed, method) => futureScr(inputs, { year, budget, seed, method, executor });
const long = await run(50 * paths, 'long run');
const runs = {};
for (const method of ['multilevel', 'regression', 'cubes'])
  runs[method] = await overSeeds(20, (seed) => run(paths, seed, method));

const interest = runs.multilevel.map((result) => result.interest);
figures({
  'Error of the interest SCR': goal(rootMeanSquareError(interest, long.interest.value), { atMost: 2e-5 }),
  Seconds: time.future,
  "That over `marketScr`'s on as many paths": goal(time.future / time.today, { atMost: 1.3 }),
  "An inner year's time over a year of `marketScr`": goal(time.future / innerYears, { atMost: 1.3 }),
  "The same with the coarsest level's 16 paths": goal(time.coarsest / innerYears, { atMost: 1.3 }),
});
table(
  ['The market SCR, by', ...ACCURACY],
  Object.entries(runs).map(([method, results]) => [
    `\`'${method}'\``,
    ...accuracy(
      results.map(({ scr }) => scr),
      long.scr.value,
    ),
  ]),
);
