// The benchmark's market SCR on 200,000 plain paths, beside hand-written C++ and NumPy. Needs g++, python3 and NumPy.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { benchmarkRules, marketScr } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bestOf, seconds } from './measure.js';
import { figures, goal } from './tables.js';

const paths = 200_000;
process.chdir(fileURLToPath(new URL('.', import.meta.url)));
mkdirSync('.build', { recursive: true });
const flags = '-std=c++20 -O3 -march=native -mprefer-vector-width=512 -fno-math-errno -DLANES=1';
execFileSync('g++', [...flags.split(' '), 'yardsticks/fund.cpp', '-o', '.build/fund']);

const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
const ours = async () => (await seconds(() => marketScr(inputs, { paths, sampling: 'plain' }))) * (1e6 / paths);
const theirs = (program, ...script) =>
  JSON.parse(execFileSync(program, [...script, String(paths)])).microsecondsPerPath;

const time = await bestOf(7, {
  'one thread': ours,
  'scalar C++': () => theirs('.build/fund'),
  NumPy: () => theirs('python3', 'yardsticks/fund_numpy.py'),
});
figures({
  'Microseconds a path': time['one thread'],
  'The same in scalar C++': time['scalar C++'],
  'The same in NumPy': time.NumPy,
  'Ours over C++': goal(time['one thread'] / time['scalar C++'], { atMost: 1.3 }),
  'Ours over NumPy': goal(time['one thread'] / time.NumPy, { atMost: 0.333 }),
});
