// The engine's own costs: a cohort's year, the first call's compilation, and the backward pass.
import { benchmarkRules, fundSensitivities, marketScr, valueFund } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bookMarket, exampleBook } from '../examples/support/book.js';
import { bestOf, inOwnProcess, seconds } from './measure.js';
import { figures, goal } from './tables.js';

const benchmark = { market: benchmarkMarket(), fund: benchmarkFund() };

function withCohorts(count) {
  const point = { reserve: 1, lapseRate: 0.05, premium: 0.01, count: 1, expensePerPolicy: 1e-3, reserveLoading: 0.005 };
  const modelPoints = Array.from({ length: count }, (_, i) => ({ ...point, guaranteedRate: (0.03 * i) / count }));
  return { ...benchmark, fund: benchmarkFund({ modelPoints }) };
}

if (process.argv[2]) {
  const call = () => seconds(() => marketScr({ ...benchmark, rules: benchmarkRules }, { paths: 2, sampling: 'plain' }));
  console.log(1000 * (await call()));
} else {
  const paths = 16_384;
  const book = { market: bookMarket(), fund: exampleBook() };
  const [few, many] = [withCohorts(1), withCohorts(64)];
  const time = await bestOf(5, {
    few: () => seconds(() => valueFund(few, { paths })),
    many: () => seconds(() => valueFund(many, { paths })),
    cold: () => inOwnProcess(import.meta.url, 'cold'),
    benchmarkValue: () => seconds(() => valueFund(benchmark, { paths })),
    benchmarkSlopes: () => seconds(() => fundSensitivities(benchmark, { paths })),
    bookValue: () => seconds(() => valueFund(book, { paths })),
    bookSlopes: () => seconds(() => fundSensitivities(book, { paths })),
  });
  figures({
    'Nanoseconds for a path, cohort and year, at 64 cohorts': ((time.many - time.few) * 1e9) / (paths * 30 * 63),
    "Milliseconds for a new process's first `marketScr` of two paths, tracing and compiling included": goal(time.cold, {
      atMost: 150,
    }),
    '`fundSensitivities` on the benchmark, in valuations': goal(time.benchmarkSlopes / time.benchmarkValue, {
      atMost: 8,
    }),
    "On the book, with its 10,000 points' contributions": goal(time.bookSlopes / time.bookValue, { atMost: 8 }),
  });
}
