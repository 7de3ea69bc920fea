// The benchmark's market SCR on 200,000 plain paths, beside hand-written C++ and NumPy. Needs g++, python3 and NumPy.
import { benchmarkRules, marketScr } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bestOf, seconds } from './measure.js';
import { figures, goal } from './tables.js';
import { cppYardstick, numpyYardstick } from './yardstick.js';

const paths = 200_000;
const [scalar, twoLanes, fourLanes] = [1, 2, 4].map(cppYardstick);

const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
const scrs = {};
async function ours(precision) {
  const run = async () => {
    scrs[precision] = (await marketScr(inputs, { paths, sampling: 'plain', precision })).scr;
  };
  return (await seconds(run)) * (1e6 / paths);
}

const time = await bestOf(7, {
  double: () => ours('double'),
  single: () => ours('single'),
  scalar: () => scalar(paths),
  twoLanes: () => twoLanes(paths),
  fourLanes: () => fourLanes(paths),
  numpy: () => numpyYardstick(paths),
});
const gap = Math.abs(scrs.single.value - scrs.double.value) / scrs.double.standardError;
figures({
  'Microseconds a path': time.double,
  'Over scalar C++': goal(time.double / time.scalar, { atMost: 0.65 }),
  'Over two-lane C++': time.double / time.twoLanes,
  'Over NumPy': goal(time.double / time.numpy, { atMost: 0.333 }),
  'Microseconds a path in single precision': time.single,
  'Single over scalar C++': goal(time.single / time.scalar, { atMost: 0.42 }),
  'Single over four-lane C++': time.single / time.fourLanes,
  "Its SCR's gap from double precision's, in standard errors": goal(gap, { atMost: 0.1 }),
});
