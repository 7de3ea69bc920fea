// The benchmark's market SCR on 200,000 plain paths, on one thread and on two.
// Shared cores slow each other, so two processes that share nothing show the most that this machine can give.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { benchmarkRules, marketScr } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bestOf, seconds } from './measure.js';
import { figures, goal } from './tables.js';

const paths = 200_000;
const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
const run = (options) => marketScr(inputs, { paths, sampling: 'plain', ...options });

function runHalfIn(child) {
  child.send({ paths: paths / 2 });
  return once(child, 'message');
}

if (process.send) {
  process.on('message', (options) => run(options).then(() => process.send('done')));
} else {
  const executor = threadPool({ threads: 2 });
  const children = [0, 1].map(() => fork(fileURLToPath(import.meta.url)));
  const time = await bestOf(12, {
    one: () => seconds(() => run()),
    two: () => seconds(() => run({ executor })),
    apart: () => seconds(() => Promise.all(children.map(runHalfIn))),
  });
  for (const child of children) child.disconnect();
  figures({
    'Speed-up on two threads': goal(time.one / time.two, { atLeast: 1.7 }),
    'On two processes that share nothing': time.one / time.apart,
  });
}
