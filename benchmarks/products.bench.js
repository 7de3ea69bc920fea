// A fund of all products against the savings book, and the set-up of a million protection policies against C++.
import { lifeFund, ownFundsDistribution, randomStream, statutoryReserves } from 'solvency-kit';
import { benchmarkFund } from '../examples/support/benchmark.js';
import { bookMarket, exampleBook, mortality } from '../examples/support/book.js';
import { generalFund, loanPoint } from '../examples/support/insurer.js';
import { bestOf, inOwnProcess, seconds } from './measure.js';
import { figures, goal } from './tables.js';
import { protectionYardstick } from './yardstick.js';

async function setUpTimes() {
  const table = mortality(86);
  const random = randomStream('a million loans');
  const policies = Array.from({ length: 1_000_000 }, () => ({
    ...loanPoint(random, 120_000),
    count: 1,
    lapseRate: 0.04 + 0.06 * random.uniform(),
    mortalityFactor: 0.6 + 0.8 * random.uniform(),
  }));
  const numbers = policies.flatMap((one) => [
    one.age,
    one.term,
    one.deathBenefit,
    one.loanRate,
    one.premium,
    one.lapseRate,
    one.mortalityFactor,
    one.expensePerPolicy,
  ]);
  const cpp = protectionYardstick(Float64Array.from([...table.deathRates, ...numbers]));
  const rules = { ...benchmarkFund(), modelPoints: [], mortality: table, expenseInflation: 0.02 };
  const checked = lifeFund({ ...rules, protection: policies });
  if (Math.abs(statutoryReserves(checked).total / cpp().reserve - 1) > 1e-9) throw new Error('The two loops disagree');
  return bestOf(5, {
    cpp: () => cpp().seconds,
    // A list that has been checked is not copied or checked again.
    ours: () => seconds(() => lifeFund({ ...checked })),
    whole: () => seconds(() => lifeFund({ ...rules, protection: policies })),
  });
}

if (process.argv[2]) console.log(JSON.stringify(await setUpTimes()));
else {
  const setUp = inOwnProcess(import.meta.url, 'setUp');
  const market = bookMarket();
  const PATHS = 16_384;
  const perPath = (fund) => async () =>
    (await seconds(() =>
      ownFundsDistribution({ market, fund }, { paths: PATHS, sampling: 'plain', probabilities: [] }),
    )) *
    (1e6 / PATHS);
  const path = await bestOf(7, {
    book: perPath(exampleBook()),
    mixed: perPath(generalFund()),
    million: perPath(generalFund({ points: 1_000_000 })),
  });

  figures({
    'Microseconds for a path of the savings book': path.book,
    'A path of the fund with all products, over that': goal(path.mixed / path.book, { atMost: 2 }),
    'Its growth from 10,000 to 1,000,000 points': goal(path.million / path.mixed, { atMost: 1.1 }),
    'Seconds to set up 1,000,000 different loan policies': setUp.ours,
    'That over a plain C++ loop': goal(setUp.ours / setUp.cpp, { atMost: 3 }),
    'The same with the copy and check of every field': setUp.whole / setUp.cpp,
  });
}
