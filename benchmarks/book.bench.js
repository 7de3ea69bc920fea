// The example book against the benchmark fund: a path, the whole call, memory, and ten times the model points.
import { fileURLToPath } from 'node:url';
import {
  benchmarkRules,
  eu2026Rules,
  marketScr,
  ownFundsDistribution,
  savingsFund,
  standardFormulaScr,
} from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bookMarket, bookUndertaking, exampleBook } from '../examples/support/book.js';
import { bestOf, peakMegabytes, seconds } from './measure.js';
import { figures, goal } from './tables.js';

const book = { market: bookMarket(), fund: exampleBook() };
// A copy of the fund, so that checking it and setting it up are timed too.
const wholeCall = (fund, paths) =>
  standardFormulaScr(
    {
      market: book.market,
      fund: savingsFund({ ...fund }),
      rules: eu2026Rules,
      symmetricAdjustment: 0,
      undertaking: bookUndertaking,
    },
    { paths },
  );

if (process.argv[2]) {
  await wholeCall(book.fund, 4096);
} else {
  const benchmark = { market: benchmarkMarket(), fund: benchmarkFund() };
  const large = exampleBook({ points: 100_000 });
  const perYear = async (inputs, paths) =>
    (await seconds(() => ownFundsDistribution(inputs, { paths, sampling: 'plain', probabilities: [] }))) *
    (1e9 / paths / inputs.fund.horizon);
  const time = await bestOf(3, {
    benchmarkYear: () => perYear(benchmark, 131_072),
    bookYear: () => perYear(book, 32_768),
    benchmarkScr: () =>
      seconds(() => marketScr({ ...benchmark, rules: benchmarkRules }, { paths: 200_000, sampling: 'plain' })),
    whole: () => seconds(() => wholeCall(book.fund, 4096)),
    setUp: () => seconds(() => wholeCall(book.fund, 64)),
    largeWhole: () => seconds(() => wholeCall(large, 4096)),
    largeSetUp: () => seconds(() => wholeCall(large, 64)),
  });
  figures({
    'Seconds for `standardFormulaScr` at 4,096 paths': time.whole,
    "That over the benchmark's market SCR on 200,000 paths": goal(time.whole / time.benchmarkScr, { atMost: 4 }),
    'Its peak MB': goal(peakMegabytes(fileURLToPath(import.meta.url), 'memory'), { atMost: 500 }),
    'Nanoseconds for a path, scenario and year': time.bookYear,
    "That over the benchmark's": goal(time.bookYear / time.benchmarkYear, { atMost: 5 }),
    'Growth of the set-up with ten times the model points': goal(time.largeSetUp / time.setUp, { atMost: 12 }),
    'Growth of the simulation': (time.largeWhole - time.largeSetUp) / (time.whole - time.setUp),
  });
}
