// What a chunk costs on BullMQ, and a ten-second job on two worker processes beside two threads. Needs redis-server.
// With the argument `costs` it leaves out the timed job: CPU times and bytes can be measured on a busy machine.
import { once } from 'node:events';
import * as kit from 'solvency-kit';
import { bullmqExecutor } from 'solvency-kit/bullmq';
import { threadPool } from 'solvency-kit/threads';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bookMarket, bookUndertaking, exampleBook } from '../examples/support/book.js';
import { hasRedis, startRedis, startWorkerProcess, stopAll } from '../test/bullmq/processes.js';
import { bestOf, report, seconds } from './measure.js';

if (!hasRedis) {
  console.log('Skipped: redis-server is not installed');
  process.exit();
}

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
const CALLS = {
  marketScr: (run) => kit.marketScr(inputs, { paths: 2 ** 19, sampling: 'plain', ...run }),
  'standardFormulaScr of 10,000 points': (run) => kit.standardFormulaScr(book, run),
  futureScr: (run) => kit.futureScr(inputs, { year: 10, budget: 2 ** 18, ...run }),
  'a run of one chunk': (run) => kit.marketScr(brief, { paths: 64, sampling: 'plain', ...run }),
  // Chunks that come thick and fast, as they do from many workers.
  'near-empty chunks': (run) => kit.marketScr(brief, { paths: 2 ** 21, sampling: 'plain', ...run }),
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

async function counters() {
  const { user, system } = process.cpuUsage();
  const [first, second] = await Promise.all(workers.map(workerMicroseconds));
  return {
    // BullMQ pushes each job once.
    jobs: await redis.statistic('cmdstat_lpush'),
    bytes: await redis.statistic('total_net_input_bytes'),
    workers: (first + second) / 1000,
    caller: (user + system) / 1000,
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

async function reportCosts(name, call) {
  report(`${name}: input, kB`, (await inputBytes(call)) / 1000);
  const before = await counters();
  let chunks = 0;
  await call({ executor, onProgress: () => chunks++ });
  const after = await counters();
  const each = (counter) => (after[counter] - before[counter]) / chunks;
  report(`${name}: chunks`, chunks);
  report(`${name}: chunks a job`, 1 / each('jobs'));
  report(`${name}: kB into Redis a chunk`, each('bytes') / 1000);
  for (const part of ['workers', 'redis', 'caller']) report(`${name}: ${part}, CPU ms a chunk`, each(part));
  await call({ executor: pool });
  const start = process.cpuUsage();
  await call({ executor: pool });
  const { user, system } = process.cpuUsage(start);
  report(`${name}: on threads, all CPU ms a chunk`, (user + system) / 1000 / chunks);
}

async function reportLongJob() {
  const time = (paths, on) => seconds(() => kit.marketScr(inputs, { paths, sampling: 'plain', executor: on }));
  const trial = 2 ** 18;
  const paths = Math.round((10 * trial) / (await bestOf(2, { pool: () => time(trial, pool) })).pool);
  const best = await bestOf(3, { threads: () => time(paths, pool), processes: () => time(paths, executor) });
  report('two threads, seconds', best.threads);
  report('two worker processes, seconds', best.processes);
  report('two worker processes over two threads', best.processes / best.threads, { atMost: 1.25 });
}

try {
  for (const [name, call] of Object.entries(CALLS)) await reportCosts(name, call);
  if (process.argv[2] !== 'costs') await reportLongJob();
} finally {
  await redis.remove();
  await stopAll();
}
