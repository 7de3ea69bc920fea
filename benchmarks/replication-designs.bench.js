// What replicatedScr's defaults rest on: tolerances on today's value and designs, on three funds, against nesting.
import { nestedScr, replicatedScr } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { benchmarkCurve, benchmarkFund, benchmarkMarket, lowRateFund } from '../examples/support/benchmark.js';
import { bookMarket, exampleBook } from '../examples/support/book.js';
import { overSeeds, rootMeanSquareError } from './measure.js';
import { percent, sideBySide } from './tables.js';

const FUNDS = {
  'The benchmark': { market: benchmarkMarket(), fund: benchmarkFund() },
  'Low rates': { market: benchmarkMarket({ curve: benchmarkCurve(0.005) }), fund: lowRateFund(12) },
  'A small book': { market: bookMarket(), fund: exampleBook({ points: 6, bonds: 20, horizon: 25 }) },
};
const VARIANTS = {
  'Error with the defaults': {},
  "With today's value free": { relativeToleranceToday: 'free' },
  "With today's value exact": { relativeToleranceToday: 0 },
  'With scenarios by norm alone': { tailShare: 0 },
};

const executor = threadPool();
const columns = {};
for (const [fund, inputs] of Object.entries(FUNDS)) {
  const { value, standardError } = (await nestedScr(inputs, { budget: 4_000_000, executor })).valueAtRisk;
  columns[fund] = { "Nesting's own standard error": percent(standardError / value) };
  for (const [variant, options] of Object.entries(VARIANTS)) {
    const run = async (seed) => (await replicatedScr(inputs, { ...options, seed, executor })).valueAtRisk;
    columns[fund][variant] = percent(rootMeanSquareError(await overSeeds(10, run), value) / value);
  }
}
sideBySide(columns);
