// The longest that each call keeps the event loop waiting when it runs inline.
import * as kit from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bookMarket, exampleBook } from '../examples/support/book.js';
import { normalLoss } from '../examples/support/nested-problems.js';
import { bestOf, inOwnProcess } from './measure.js';
import { goal, table } from './tables.js';

const pair = { market: benchmarkMarket(), fund: benchmarkFund() };
const inputs = { ...pair, rules: kit.benchmarkRules };
const book = { market: bookMarket(), fund: exampleBook(), rules: kit.eu2026Rules, symmetricAdjustment: 0 };

function manyLines() {
  const { bonds } = book.fund.assets;
  const slivers = Array.from({ length: 100_000 }, (_, i) => {
    const { nominal, marketValue, bookValue, ...line } = bonds[i % bonds.length];
    const share = bonds.length / 100_000;
    return { ...line, nominal: share * nominal, marketValue: share * marketValue, bookValue: share * bookValue };
  });
  return kit.savingsFund({ ...book.fund, assets: { ...book.fund.assets, bonds: slivers } });
}

function manyCohorts() {
  const point = (_, i) => ({ reserve: 1, guaranteedRate: 5e-7 * i, lapseRate: 0.05 });
  return kit.savingsFund({ ...pair.fund, modelPoints: Array.from({ length: 50_000 }, point) });
}

const LINES = 'The same with 100,000 bond lines, on 64 paths';
const COHORTS = '`marketScr` with 50,000 cohorts, on 64 paths';
const LARGE_FUNDS = { [LINES]: manyLines, [COHORTS]: manyCohorts };
const quantile = (method) => () =>
  kit.nestedQuantile(normalLoss({ noise: 0.1 }), { budget: 2 ** 22, innerPaths: 4, method });
const CALLS = {
  '`marketScr`': () => kit.marketScr(inputs),
  '`futureScr`': () => kit.futureScr(inputs, { year: 10 }),
  '`nestedScr`': () => kit.nestedScr(pair),
  '`lsmcScr`': () => kit.lsmcScr(pair),
  '`replicatedScr`, with 262,144 scenarios': () => kit.replicatedScr(pair, { outerPaths: 2 ** 18 }),
  "`nestedQuantile`, `'sequential'`, with 4 million paths of 4 a scenario": quantile('sequential'),
  "The same, `'uniform'`": quantile('uniform'),
  "The same, `'multilevel'`": quantile('multilevel'),
  '`standardFormulaScr` on the book': () => kit.standardFormulaScr(book),
  [LINES]: (fund) => kit.standardFormulaScr({ ...book, fund }, { paths: 64 }),
  [COHORTS]: (fund) => kit.marketScr({ ...inputs, fund }, { paths: 64 }),
  '`fundSensitivities` on the book': () =>
    kit.fundSensitivities({ market: book.market, fund: book.fund }, { paths: 1024 }),
};

async function longestWait(call) {
  let [last, longest, running] = [performance.now(), 0, true];
  const turn = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
    if (running) setImmediate(turn);
  };
  turn();
  await call();
  running = false;
  turn();
  return longest;
}

const [asked] = process.argv.slice(2);
if (asked) {
  const fund = LARGE_FUNDS[asked]?.();
  console.log((await bestOf(4, { wait: () => longestWait(() => CALLS[asked](fund)) })).wait);
} else {
  const rows = Object.keys(CALLS).map((name) => [name, goal(inOwnProcess(import.meta.url, name), { atMost: 50 })]);
  table(['Call', 'Milliseconds'], rows);
}
