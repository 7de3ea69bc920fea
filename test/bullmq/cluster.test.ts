/** @module-tag slow */
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import * as kit from 'solvency-kit';
import { bullmqExecutor, startBullmqWorker } from 'solvency-kit/bullmq';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { bookMarket, bookUndertaking, exampleBook } from '../../examples/support/book.js';
import { square } from '../estimators/problems.js';
import { expectInputError } from '../support/assertions.js';
import { endlessModules, expectCancellingToFree } from '../threads/cancelling.js';
import { freePort, hasRedis, startRedis, startScript, startWorkerProcess, stop, stopAll } from './processes.js';

const { benchmarkRules, eu2026Rules, marketScr, nestedExpectation } = kit;
const pair = { market: benchmarkMarket(), fund: benchmarkFund({ horizon: 6, ladderYears: 4 }) };
const inputs = { ...pair, rules: benchmarkRules };
const book = {
  market: bookMarket(),
  fund: exampleBook({ points: 6, bonds: 4, horizon: 8 }),
  rules: eu2026Rules,
  symmetricAdjustment: 0,
  undertaking: bookUndertaking,
};
const CALLS = [
  ['marketScr', (run) => marketScr(inputs, { paths: 2048, ...run })],
  ['standardFormulaScr', (run) => kit.standardFormulaScr(book, { paths: 2048, ...run })],
  ['futureScr', (run) => kit.futureScr(inputs, { year: 2, budget: 10_000, ...run })],
  ['lsmcScr', (run) => kit.lsmcScr(pair, { budget: 20_000, outerPaths: 4096, ...run })],
];
const monitored = { ...book, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
const OTHER_CALLS = {
  valueFund: (run) => kit.valueFund(pair, { paths: 256, ...run }),
  ownFundsDistribution: (run) => kit.ownFundsDistribution(pair, { paths: 256, ...run }),
  fundDurations: (run) => kit.fundDurations(pair, { paths: 256, ...run }),
  traceFund: (run) => kit.traceFund(pair, { path: 3, ...run }),
  projectFund: (run) => kit.projectFund(pair, { stresses: [{ equity: -0.2 }], ...run }),
  scrSensitivities: (run) => kit.scrSensitivities(inputs, { stresses: [{ equity: -0.1 }], budget: 256, ...run }),
  nestedScr: (run) => kit.nestedScr(pair, { budget: 20_000, ...run }),
  replicatedScr: (run) => kit.replicatedScr(pair, { budget: 6000, outerPaths: 4096, target: 'liabilities', ...run }),
  calibrateMonitor: (run) =>
    kit.calibrateMonitor(monitored, {
      method: 'lsmc',
      paths: 64,
      lsmcPaths: 1024,
      transitions: 8,
      pathsPerTransition: 64,
      ...run,
    }),
  async 'a valuation on generated scenarios'(run) {
    const scenarios = await kit.generateScenarios(pair.market, {
      years: 6,
      paths: 256,
      maturities: [1, 2, 3, 4],
      ...run,
    });
    return kit.valueFund({ ...pair, market: kit.importedMarket({ scenarios, acceptFailedTest: true }) }, run);
  },
};
const modules = [new URL('./problems.js', import.meta.url).href];
const small = { outerPaths: 200, innerPaths: 4 };
const oneChunk = { outerPaths: 2, innerPaths: 2, sampling: 'plain' };

if (!hasRedis) console.warn('Skipping the tests on Redis: redis-server is not installed');

describe.skipIf(!hasRedis)('on Redis', () => {
  let redis: Awaited<ReturnType<typeof startRedis>>;
  let connection: string;
  let executor: kit.Executor;
  let workers: ChildProcess[];
  const workerProcess = () => startWorkerProcess({ connection, modules, leaseSeconds: 0.6, timeoutSeconds: 3 });
  const jobsAdded = () => redis.statistic('cmdstat_lpush');
  /** All but what idle workers keep for themselves. */
  const leftovers = async () =>
    (await redis.client.keys('*')).filter((key) => !/:(workers|meta|stalled-check)$/.test(key));

  async function localWorker(options, start = startBullmqWorker) {
    const worker = await start({ connection, threads: 1, ...options });
    onTestFinished(() => worker.close());
    return worker;
  }

  /** Runs a call, and brings a fault about when its first chunk is in. */
  async function disturbed(call, fault) {
    let done: Promise<unknown> | undefined;
    const onProgress = (paths, total) => {
      if (paths > 0 && paths < total) done ??= fault();
    };
    const result = await call({ executor, onProgress });
    expect(done).toBeDefined();
    await done;
    return result;
  }

  beforeAll(async () => {
    redis = await startRedis('--appendonly', 'yes');
    connection = redis.connection;
    executor = bullmqExecutor({ connection });
    workers = await Promise.all([workerProcess(), workerProcess()]);
  }, 60_000);

  afterAll(async () => {
    await redis?.remove();
    await stopAll();
  });

  describe.each(CALLS)('%s gives the same bits as inline', (_, call) => {
    let inline: unknown;
    beforeAll(async () => {
      inline = await call({});
    }, 60_000);

    test('on two worker processes, and leaves nothing in Redis', async () => {
      expect(await call({ executor })).toEqual(inline);
      expect(await leftovers()).toEqual([]);
    });

    test('when a worker is killed', async () => {
      const replace = async () => {
        await stop(workers.pop());
        workers.push(await workerProcess());
      };
      expect(await disturbed(call, replace)).toEqual(inline);
    });

    test('when Redis is killed and restarts from its log', async () => {
      expect(await disturbed(call, redis.restart)).toEqual(inline);
    });
  });

  test.each(Object.keys(OTHER_CALLS))('%s runs there unchanged too', async (name) => {
    expect(await OTHER_CALLS[name]({ executor })).toEqual(await OTHER_CALLS[name]({}));
  });

  test('a run outlives the loss of every key', async () => {
    const [, call] = CALLS[0];
    expect(await disturbed(call, () => redis.client.flushall())).toEqual(await call({}));
  });

  test('runs that interleave stay apart, from either module format', async () => {
    const common = createRequire(import.meta.url)('solvency-kit/bullmq').bullmqExecutor({ connection });
    const run = (seed, on) => kit.ownFundsDistribution(pair, { paths: 200, sampling: 'plain', seed, executor: on });
    const together = await Promise.all([run(1, executor), run(2, executor), run(3, common)]);
    expect(together).toEqual([await run(1), await run(2), await run(3)]);
  });

  test('typed arrays, NaN and -0 arrive whole, and a large input is sent once', async () => {
    const values = new Float64Array(250_000);
    values.set([-0, Number.NaN]);
    const [bytes, jobs] = [await redis.statistic('total_net_input_bytes'), await jobsAdded()];
    const problem = { custom: 'awkward', parameters: { gap: Number.NaN, values } };
    const { estimates } = await nestedExpectation(problem, { outerPaths: 4096, innerPaths: 16, executor });
    expect(estimates[0].value).toBe(4);
    expect((await jobsAdded()) - jobs).toBeGreaterThan(4);
    expect((await redis.statistic('total_net_input_bytes')) - bytes).toBeLessThan(1.5 * values.byteLength);
  });

  test('an InputError reaches the caller as one, with no second try', async () => {
    const jobs = await jobsAdded();
    await expectInputError(() => nestedExpectation({ custom: 'absent' }, { ...oneChunk, executor }), 'problem.custom');
    expect((await jobsAdded()) - jobs).toBe(1);
    await expectInputError(() => nestedExpectation({ custom: 'failing' }, { ...small, executor }), 'problem.inner');
    await expectInputError(() => nestedExpectation(square(), { ...small, executor }), 'problem.outer', /function/);
    expect(await leftovers()).toEqual([]);
  });

  test('a chunk that ends its thread is tried three times', async () => {
    const run = (times) => {
      const parameters = { file: join(redis.folder, `crashes-${times}`), times };
      return nestedExpectation({ custom: 'crashing', parameters }, { ...oneChunk, executor });
    };
    expect(await run(1)).toEqual(await nestedExpectation(square(), oneChunk));
    await expect(run(3)).rejects.toThrow(/A chunk failed 3 times, last on worker .*exited/);
  });

  test('cancelling, or closing the executor, stops a run and leaves nothing', async () => {
    const controller = new AbortController();
    const reason = new Error('enough');
    const long = (options) => marketScr(inputs, { paths: 2 ** 14, ...options });
    const { signal } = controller;
    await expect(long({ executor, signal, onProgress: () => controller.abort(reason) })).rejects.toBe(reason);
    expect(await leftovers()).toEqual([]);
    const closing = bullmqExecutor({ connection });
    await expect(long({ executor: closing, onProgress: () => closing.close() })).rejects.toThrow(/closed/);
    await closing.close();
    await expect(long({ executor: closing })).rejects.toThrow(/closed/);
    expect(await leftovers()).toEqual([]);
  });

  test('cancelling stops a worker in the middle of a chunk, and frees its memory', async () => {
    const faults = [];
    const onError = (fault) => faults.push(fault);
    const worker = await localWorker({ queue: 'endless', modules: endlessModules, onError });
    await expectCancellingToFree(bullmqExecutor({ connection, queue: 'endless' }));
    await worker.close();
    expect(faults).toEqual([]);
    expect(await leftovers()).toEqual([]);
  });

  test('a checkpoint lets a second caller finish the run of one that died', async () => {
    const [paths, chunks, checkpoint] = [2048, 32, 'year-end'];
    await stop(await startScript('caller-process.js', { connection, inputs, checkpoint, paths, hangAt: 0.75 }));
    const orphans = await redis.client.keys('*:run:*:input');
    expect(orphans).toHaveLength(1);
    expect(await redis.client.ttl(orphans[0])).toBeGreaterThan(0);
    await expect.poll(() => redis.client.exists('solvency-kit:default:wait', 'solvency-kit:default:active')).toBe(0);
    for (const key of await redis.client.keys('*:run:*')) await redis.client.del(key);

    const resumed = bullmqExecutor({ connection, checkpoint });
    const saved = () => redis.client.hlen(`solvency-kit:default:checkpoint:${checkpoint}`);
    expect(await saved()).toBeGreaterThanOrEqual(0.75 * chunks);
    const inline = await marketScr(inputs, { paths });
    expect(await marketScr(inputs, { paths, executor: resumed })).toEqual(inline);
    // Both callers file a chunk under the same name, and one that is filed is not sent again.
    expect(await saved()).toBe(chunks);
    const before = await jobsAdded();
    expect(await marketScr(inputs, { paths, executor: resumed })).toEqual(inline);
    expect(await jobsAdded()).toBe(before);
    const other = { paths, seed: 2 };
    expect(await marketScr(inputs, { ...other, executor: resumed })).toEqual(await marketScr(inputs, other));
    await resumed.close();
    expect(await leftovers()).toEqual([]);
  });

  test('an idle executor lets Node exit, used or not', async () => {
    const caller = await startScript('caller-process.js', { connection, inputs, paths: 64 });
    expect(caller.exitCode ?? (await once(caller, 'exit'))[0]).toBe(0);
  });

  test('with no worker a run fails in the stated time, and keeps its checkpoint', async () => {
    const options = { connection, queue: 'deserted', checkpoint: 'kept', timeoutSeconds: 0.5 };
    const key = 'solvency-kit:deserted:checkpoint:kept';
    await redis.client.hset(key, 'earlier', 'work');
    const lonely = bullmqExecutor(options);
    await expect(marketScr(inputs, { executor: lonely })).rejects.toThrow(
      /No worker has served queue 'deserted'.* 0.5 s/,
    );
    await lonely.close();
    expect(await leftovers()).toEqual([key]);
    await bullmqExecutor({ ...options, timeoutSeconds: 10 }).close();
    expect(await leftovers()).toEqual([]);
  });

  test('a worker of another version refuses the job and names both versions', async () => {
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    const copy = join(redis.folder, 'cjs');
    cpSync('dist/cjs/bullmq', join(copy, 'bullmq'), { recursive: true });
    cpSync('dist/cjs/worker', join(copy, 'worker'), { recursive: true });
    cpSync('dist/cjs/package.json', join(copy, 'package.json'));
    symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
    const file = join(copy, 'bullmq/index.js');
    writeFileSync(file, readFileSync(file, 'utf8').replaceAll(`"${version}"`, '"0.0.1"'));
    await localWorker({ queue: 'old' }, createRequire(import.meta.url)(file).startBullmqWorker);
    await expect(marketScr(inputs, { executor: bullmqExecutor({ connection, queue: 'old' }) })).rejects.toThrow(
      `has solvency-kit 0.0.1 and refuses a job from version ${version}`,
    );
  });

  test('workers with different modules cannot share a run', async () => {
    await localWorker({ modules: [] });
    await expect(marketScr(inputs, { paths: 2 ** 30, executor })).rejects.toThrow(/has other modules than/);
  });

  test('a database that Redis does not have is an error', async () => {
    const options = { connection: `${connection}/99` };
    await expect(startBullmqWorker(options)).rejects.toThrow(/refused: .*DB index/);
    await expect(marketScr(inputs, { executor: bullmqExecutor(options) })).rejects.toThrow(/refused: .*DB index/);
  });

  test('a Redis in cluster mode is refused at the start, with slots or without', async () => {
    const sharded = await startRedis('--cluster-enabled', 'yes', '--cluster-port', String(await freePort()));
    onTestFinished(sharded.remove);
    async function expectRefusal(url) {
      const options = { connection: url, timeoutSeconds: 600 };
      await expectInputError(() => startBullmqWorker(options), 'connection', /cluster mode/);
      const run = () => marketScr(inputs, { executor: bullmqExecutor(options) });
      await expectInputError(run, 'connection', /cluster mode/);
    }
    await expectRefusal(sharded.connection);
    await sharded.client.cluster('ADDSLOTSRANGE', 0, 16_383);
    await expect.poll(() => sharded.client.cluster('INFO'), { timeout: 30_000 }).toMatch(/cluster_state:ok/);
    await expectRefusal(sharded.connection);
    await expectRefusal(`${sharded.connection}/1`);
    expect(await sharded.client.dbsize()).toBe(0);
  });

  test('a chunk that was with a worker when it died goes to another', async () => {
    const parameters = { file: join(redis.folder, 'kills'), times: 1, wholeProcess: true };
    const result = await nestedExpectation({ custom: 'crashing', parameters }, { ...oneChunk, executor });
    expect(result).toEqual(await nestedExpectation(square(), oneChunk));
    workers = workers.filter(({ signalCode }) => !signalCode);
    expect(workers).toHaveLength(1);
  });

  test('the last worker to close leaves no key of its queue', async () => {
    const worker = await localWorker({ queue: 'brief' });
    await marketScr(inputs, { paths: 64, executor: bullmqExecutor({ connection, queue: 'brief' }) });
    await worker.close();
    expect(await redis.client.keys('solvency-kit:brief:*')).toEqual([]);
  });

  test('a worker exits when it is closed just as Redis goes away', async () => {
    await Promise.all([stop(workers[0], 'SIGTERM'), redis.kill()]);
    expect(workers[0].exitCode).toBe(0);
  });

  test('a wrong password, or a Redis that has gone, gives a clear error that shows no password', async () => {
    const guarded = await startRedis('--requirepass', 'p@ss/word');
    onTestFinished(guarded.remove);
    const as = (password) => guarded.connection.replace('//', `//:${encodeURIComponent(password)}@`);
    const run = (options) => marketScr(inputs, { executor: bullmqExecutor(options) });
    await expect(run({ connection: as('secret') })).rejects.toThrow(/^Redis at 127.0.0.1:\d+ refused: WRONGPASS/);
    const worker = await localWorker({ connection: as('p@ss/word') });
    await guarded.kill();
    const options = { connection: as('p@ss/word'), timeoutSeconds: 0.5 };
    const message = /^Redis at 127.0.0.1:\d+ has not answered for 0.5 s \(connect ECONNREFUSED [\d.:]+\)$/;
    await Promise.all([run(options), startBullmqWorker(options)].map((call) => expect(call).rejects.toThrow(message)));
    await worker.close();
  });
});
