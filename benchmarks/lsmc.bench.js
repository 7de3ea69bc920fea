// lsmcScr's accuracy over seeds on the benchmark, and what life factors cost on a large book.
import { readFileSync } from 'node:fs';
import { benchmarkRules, futureScr, lsmcScr, summarise } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bookMarket, exampleBook } from '../examples/support/book.js';
import { bestOf, coverage, mean, overSeeds, report, rootMeanSquareError, seconds } from './measure.js';

const reference = JSON.parse(readFileSync(new URL('../test/reference/fund-values.json', import.meta.url), 'utf8'));
const benchmark = { market: benchmarkMarket(), fund: benchmarkFund() };
const parts = process.argv.length > 2 ? process.argv.slice(2) : ['accuracy', 'future', 'book'];

function reportAccuracy(name, estimates, truth, targets = {}) {
  const values = estimates.map(({ value }) => value);
  const ratio = mean(estimates.map(({ standardError }) => standardError)) / Math.sqrt(summarise(values).variance);
  report(`${name}: root mean square error, %`, (100 * rootMeanSquareError(values, truth)) / truth, targets.error);
  report(`${name}: standard error over the spread`, ratio, targets.ratio);
  report(`${name}: share within two standard errors`, coverage(estimates, truth));
}

if (parts.includes('accuracy')) {
  const runs = await overSeeds(20, async (seed) => {
    const { valueAtRisk, expectedShortfall, forecast } = await lsmcScr(benchmark, { budget: 200_000, seed });
    return { valueAtRisk, expectedShortfall, alone: forecast.valueAtRisk };
  });
  const of = (figure) => runs.map((run) => run[figure]);
  const targets = { error: { atMost: 1.5 }, ratio: { atLeast: 0.667, atMost: 1.5 } };
  reportAccuracy('value at risk', of('valueAtRisk'), reference.oneYear.valueAtRisk, targets);
  reportAccuracy('expected shortfall', of('expectedShortfall'), reference.oneYear.expectedShortfall);
  reportAccuracy("the proxy's own value at risk", of('alone'), reference.oneYear.valueAtRisk);
}

if (parts.includes('future')) {
  const { year, scr } = reference.futureScr[1];
  for (const method of ['regression', 'cubes']) {
    const inputs = { ...benchmark, rules: benchmarkRules };
    const runs = await overSeeds(
      10,
      async (seed) => (await futureScr(inputs, { year, method, budget: 50_000, seed })).scr,
    );
    reportAccuracy(`SCR at year ${year} by ${method}`, runs, scr);
  }
}

if (parts.includes('book')) {
  const book = { market: bookMarket(), fund: exampleBook() };
  const run = (deviations) => {
    const factors = Object.entries(deviations).map(([name, standardDeviation]) => ({
      name,
      margin: { kind: 'normal', mean: 0, standardDeviation },
    }));
    const correlation = factors.map((row) => factors.map((column) => Number(row === column)));
    return lsmcScr(book, { factors, correlation, budget: 50_000 });
  };
  const market = { shortRate: 0.004, longRate: 0.005, equity: 0.15, property: 0.08 };
  let result;
  const best = await bestOf(1, {
    market: () => seconds(() => run(market)),
    life: () =>
      seconds(async () => {
        result = await run({ ...market, lapse: 0.2, mortality: 0.06, expense: 0.04 });
      }),
  });
  report('10,000 model points: time with three life factors over the time without', best.life / best.market);
  const gap = (100 * result.interpolationGap) / result.valueAtRisk.value;
  report('10,000 model points: interpolation gap, % of the value at risk', gap);
}
