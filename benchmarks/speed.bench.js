// The benchmark's market SCR on 200,000 plain paths, beside hand-written C++ and NumPy. Needs g++, python3 and NumPy.
import { benchmarkRules, marketScr } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bestOf, seconds } from './measure.js';
import { figures, goal } from './tables.js';
import { numpyYardstick, scalarYardstick } from './yardstick.js';

const paths = 200_000;
const scalar = scalarYardstick();

const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
const ours = async () => (await seconds(() => marketScr(inputs, { paths, sampling: 'plain' }))) * (1e6 / paths);

const time = await bestOf(7, {
  'one thread': ours,
  'scalar C++': () => scalar(paths),
  NumPy: () => numpyYardstick(paths),
});
figures({
  'Microseconds a path': time['one thread'],
  'The same in scalar C++': time['scalar C++'],
  'The same in NumPy': time.NumPy,
  'Ours over C++': goal(time['one thread'] / time['scalar C++'], { atMost: 1.3 }),
  'Ours over NumPy': goal(time['one thread'] / time.NumPy, { atMost: 0.333 }),
});
