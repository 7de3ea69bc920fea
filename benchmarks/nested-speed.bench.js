// What a path costs inside a nested run, against the same path in today's market SCR.
import { benchmarkRules, futureScr, futureScrProblem, marketScr, nestedExpectation } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bestOf, report, seconds } from './measure.js';

const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
const [paths, year, horizon] = [200_000, 10, 30];
const coarsest = { outerPaths: paths / 16, innerPaths: 16 };
const times = await bestOf(3, {
  today: () => seconds(() => marketScr(inputs, { paths })),
  future: () => seconds(() => futureScr(inputs, { year, budget: paths })),
  coarsest: () => seconds(() => nestedExpectation(futureScrProblem(inputs, { year }), coarsest)),
});

report('year-10 SCR at 200,000 paths: seconds', times.future);
report('  over marketScr on as many paths', times.future / times.today, { atMost: 1.3 });
// Only the inner years are counted, so the outer years and the shocks' set-up are charged to them.
const yearsShare = (horizon - year) / horizon;
report('an inner year over a year of marketScr', times.future / yearsShare / times.today, { atMost: 1.3 });
report("  with the coarsest level's 16 paths", times.coarsest / yearsShare / times.today, { atMost: 1.3 });
