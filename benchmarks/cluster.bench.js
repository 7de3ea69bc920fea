// What a chunk costs on BullMQ, and a ten-second job on two worker processes beside two threads. Needs redis-server.
import { once } from 'node:events';
import * as kit from 'solvency-kit';
import { bullmqExecutor } from 'solvency-kit/bullmq';
import { threadPool } from 'solvency-kit/threads';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bookMarket, bookUndertaking, exampleBook } from '../examples/support/book.js';
import { hasRedis, startRedis, startWorkerProcess, stopAll } from '../test/bullmq/processes.js';
import { bestOf, seconds } from './measure.js';
import { figures, goal, skip, table } from './tables.js';

if (!hasRedis) skip('redis-server is not installed');

const pair = { market: benchmarkMarket(), fund: benchmarkFund() };
const inputs = { ...pair, rules: kit.benchmarkRules };
const brief = { ...inputs, fund: benchmarkFund({ horizon: 2, ladderYears: 1 }) };
const book = {
  market: bookMarket(),
  fund: exampleBook(),
  rules: kit.eu2026Rules,
  symmetricAdjustment: 0,
  undertaking: bookUndertaking,
};
const BOOK_PATHS = 4096;
const CALLS = {
  market: [
    '`marketScr` on the benchmark',
    (run) => kit.marketScr(inputs, { paths: 2 ** 19, sampling: 'plain', ...run }),
  ],
  future: ['`futureScr` on the benchmark', (run) => kit.futureScr(inputs, { year: 10, budget: 2 ** 18, ...run })],
  book: ['`standardFormulaScr` on the book', (run) => kit.standardFormulaScr(book, { paths: BOOK_PATHS, ...run })],
  // Chunks that come thick and fast, as they do from many workers.
  empty: ['Near-empty chunks', (run) => kit.marketScr(brief, { paths: 2 ** 21, sampling: 'plain', ...run })],
};

// Exiting, unlike the signal's default, stops the processes started here.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
const redis = await startRedis('--appendonly', 'yes');
const { connection } = redis;
const workers = await Promise.all([startWorkerProcess({ connection }), startWorkerProcess({ connection })]);
const pool = threadPool({ threads: 2 });
const executor = bullmqExecutor({ connection });

async function workerMicroseconds(worker) {
  worker.kill('SIGUSR2');
  return Number(await once(worker.stdout, 'data'));
}

function callerMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function counters() {
  const [first, second] = await Promise.all(workers.map(workerMicroseconds));
  return {
    // BullMQ pushes each job once.
    jobs: await redis.statistic('cmdstat_lpush'),
    bytes: await redis.statistic('total_net_input_bytes'),
    workers: (first + second) / 1000,
    caller: callerMilliseconds(),
    redis: 1000 * ((await redis.statistic('used_cpu_user')) + (await redis.statistic('used_cpu_sys'))),
  };
}

/** The bytes of the largest input that a call stores. It also warms the workers up. */
async function inputBytes(call) {
  let largest = 0;
  const look = async () => {
    for (const key of await redis.client.keys('*:input')) largest = Math.max(largest, await redis.client.strlen(key));
  };
  const timer = setInterval(look, 50);
  await call({ executor }).finally(() => clearInterval(timer));
  return largest;
}

/** What one chunk costs each party. The caller's work before the first and after the last is its own, and kept apart. */
async function costsOf(call) {
  const input = await inputBytes(call);
  const before = await counters();
  const marks = [];
  await call({ executor, onProgress: () => marks.push(callerMilliseconds()) });
  const after = await counters();
  const each = (counter) => (after[counter] - before[counter]) / marks.length;
  const streaming = marks.at(-1) - marks[0];
  return {
    input,
    chunks: marks.length,
    perJob: 1 / each('jobs'),
    bytes: each('bytes'),
    workers: each('workers'),
    redis: each('redis'),
    caller: streaming / (marks.length - 1),
    alone: (after.caller - before.caller - streaming) / 1000,
  };
}

/** If a chunk computes for t and costs the caller or Redis c, that one core can keep t / c workers busy. */
function scaling(name, { workers, caller, redis, bytes }) {
  const most = workers / Math.max(caller, redis);
  return [
    name,
    workers,
    workers / caller,
    workers / redis,
    Math.min(100, most),
    Math.min(1000, most),
    bytes / 1000 / Math.max(caller, redis),
  ];
}

async function longJob() {
  const time = (paths, on) => seconds(() => kit.marketScr(inputs, { paths, sampling: 'plain', executor: on }));
  const trial = 2 ** 18;
  const paths = Math.round((10 * trial) / (await bestOf(2, { pool: () => time(trial, pool) })).pool);
  const best = await bestOf(3, { threads: () => time(paths, pool), processes: () => time(paths, executor) });
  const tiny = await bestOf(5, {
    run: () => seconds(() => kit.marketScr(brief, { paths: 64, sampling: 'plain', executor })),
  });
  figures({
    'Seconds for a long job on two threads': best.threads,
    'On two worker processes, over that': goal(best.processes / best.threads, { atMost: 1.25 }),
    'Milliseconds for a run of one short chunk': 1000 * tiny.run,
  });
}

try {
  await longJob();
  const costs = {};
  for (const [key, [name, call]] of Object.entries(CALLS)) costs[key] = { name, ...(await costsOf(call)) };
  table(
    [
      'Call',
      'Input, kB',
      "Caller's own work, s",
      'Chunks a job',
      'A chunk: kB into Redis',
      'Worker, ms',
      'Caller, ms',
      'Redis, ms',
    ],
    Object.values(costs).map((cost) => [
      cost.name,
      cost.input / 1000,
      cost.alone,
      cost.perJob,
      cost.bytes / 1000,
      cost.workers,
      cost.caller,
      cost.redis,
    ]),
  );
  const { market, empty, book: lines } = costs;
  table(
    [
      'Long run',
      'A chunk, ms',
      "Caller's limit",
      "Redis's limit",
      '100 workers',
      '1,000 workers',
      'MB a second into Redis at the limit',
    ],
    [
      scaling('The benchmark, its chunks grouped', { ...empty, workers: market.workers }),
      // Each chunk is then a job by itself.
      scaling('The book, in chunks of 2,048 paths', {
        workers: (lines.workers * lines.chunks * 2048) / BOOK_PATHS,
        caller: lines.caller * lines.perJob,
        redis: lines.redis * lines.perJob,
        bytes: lines.bytes,
      }),
    ],
  );
} finally {
  await redis.remove();
  await stopAll();
}
