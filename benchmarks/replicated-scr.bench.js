// replicatedScr from 150 valuations and 2,000,000 paths: its accuracy over seeds, and the time of the fit.
// With `study` as an argument, it also compares tolerances on today's value and designs, on three funds.
import { readFileSync } from 'node:fs';
import { nestedScr, replicatedScr } from 'solvency-kit';
import { benchmarkCurve, benchmarkFund, benchmarkMarket, lowRateFund } from '../examples/support/benchmark.js';
import { bookMarket, exampleBook } from '../examples/support/book.js';
import { bestOf, coverage, mean, overSeeds, report, rootMeanSquareError, seconds } from './measure.js';

const { oneYear } = JSON.parse(readFileSync(new URL('../test/reference/fund-values.json', import.meta.url)));
const benchmark = { market: benchmarkMarket(), fund: benchmarkFund() };
const size = { valuations: 150, budget: 2_000_000 };

function reportAccuracy(name, estimates, truth, target = {}) {
  const values = estimates.map(({ value }) => value);
  report(`${name}: root mean square error, %`, (100 * rootMeanSquareError(values, truth)) / truth, target);
  report(`${name}: mean standard error, %`, (100 * mean(estimates.map(({ standardError }) => standardError))) / truth);
  report(`${name}: share within two standard errors`, coverage(estimates, truth));
}

const runs = await overSeeds(20, (seed) => replicatedScr(benchmark, { ...size, seed }));
const targets = { valueAtRisk: { atMost: 2 } };
for (const measure of ['valueAtRisk', 'expectedShortfall']) {
  const [portfolio, parametric] = [runs.map((run) => run[measure]), runs.map((run) => run.parametricForm[measure])];
  reportAccuracy(`portfolio, ${measure}`, portfolio, oneYear[measure], targets[measure]);
  reportAccuracy(`parametric form, ${measure}`, parametric, oneYear[measure]);
}
report('paths', Math.max(...runs.map(({ paths }) => paths)), { atMost: size.budget });
report('instruments', mean(runs.map(({ portfolio }) => portfolio.positions.length)));
// The reference is itself good to 0.0001, taken as two standard errors, and that is as large as the error measured here.
const widened = runs.map(({ valueAtRisk: { value, standardError } }) => ({
  value,
  standardError: Math.hypot(standardError, 5e-5),
}));
report("share within two standard errors, the reference's included", coverage(widened, oneYear.valueAtRisk), {
  atLeast: 0.85,
});

// The same call with hardly any inner paths does all the other work: the scenarios, the search, both fits and the capital.
const { whole, rest } = await bestOf(2, {
  whole: () => seconds(() => replicatedScr(benchmark, size)),
  rest: () => seconds(() => replicatedScr(benchmark, { ...size, budget: 6000, outerPaths: runs[0].outerPaths })),
});
report('time of choosing and fitting over that of the valuations', rest / (whole - rest), { atMost: 1 });

if (process.argv[2] === 'study') {
  const funds = {
    benchmark,
    'low rates': { market: benchmarkMarket({ curve: benchmarkCurve(0.005) }), fund: lowRateFund(12) },
    book: { market: bookMarket(), fund: exampleBook({ points: 6, bonds: 20, horizon: 25 }) },
  };
  const variants = {
    default: {},
    "today's value free": { todayTolerance: 'free' },
    "today's value exact": { todayTolerance: 0 },
    'by norm alone': { tailShare: 0 },
  };
  for (const [fund, inputs] of Object.entries(funds)) {
    const { value: truth } = (await nestedScr(inputs, { budget: 8_000_000 })).valueAtRisk;
    for (const [variant, options] of Object.entries(variants)) {
      const results = await overSeeds(10, (seed) => replicatedScr(inputs, { ...options, seed }));
      reportAccuracy(
        `${fund}, ${variant}`,
        results.map(({ valueAtRisk }) => valueAtRisk),
        truth,
      );
    }
  }
}
