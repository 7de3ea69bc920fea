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
import { bestOf, peakMegabytes, report, seconds } from './measure.js';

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
  report('nanoseconds for a path, scenario and year of the benchmark', time.benchmarkYear);
  report('the same for the book', time.bookYear);
  report('book over benchmark', time.bookYear / time.benchmarkYear, { atMost: 5 });
  report('seconds for standardFormulaScr at 4,096 paths', time.whole);
  report('that over 200,000 paths of the benchmark', time.whole / time.benchmarkScr, { atMost: 4 });
  report('its peak MB', peakMegabytes(fileURLToPath(import.meta.url), 'memory'), { atMost: 500 });
  report('set-up, with ten times the model points', time.largeSetUp / time.setUp, { atMost: 12 });
  report(
    'simulation, with ten times the model points',
    (time.largeWhole - time.largeSetUp) / (time.whole - time.setUp),
  );
}
