import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import {
  benchmarkRules,
  futureScrProblem,
  InputError,
  marketScr,
  nestedExpectation,
  ownFundsDistribution,
} from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { expectInputError } from '../support/assertions.js';
import { endlessModules, expectCancellingToFree } from './cancelling.js';

const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
const pools = [threadPool({ threads: 2 }), threadPool({ threads: 3 })];
afterAll(() => Promise.all(pools.map((pool) => pool.close())));

test.each([
  ['plain', 1001],
  ['antithetic', 5001],
  ['sobol', 1001],
  ['sobol', 20_000],
])('%s sampling of %s paths gives the same bits inline and on 2 or 3 threads', async (sampling, paths) => {
  const inline = await marketScr(inputs, { paths, sampling });
  for (const executor of pools) expect(await marketScr(inputs, { paths, sampling, executor })).toEqual(inline);
});

test('a distribution is the same on threads', async () => {
  const { market, fund } = inputs;
  const run = (executor) => ownFundsDistribution({ market, fund }, { paths: 1001, sampling: 'plain', executor });
  expect(await run(pools[1])).toEqual(await run());
});

describe.each([
  ['inline', undefined],
  ['on threads', pools[0]],
])('%s', (_, executor) => {
  test('runs that interleave give what they give alone', async () => {
    const runs = [5, 10, 15, 20, 25, 30].map(
      (ladderYears) => () => marketScr({ ...inputs, fund: benchmarkFund({ ladderYears }) }, { paths: 4096, executor }),
    );
    const together = await Promise.all(runs.map((run) => run()));
    for (const [i, run] of runs.entries()) expect(await run()).toEqual(together[i]);
  });

  test('progress rises to the paths spent', async () => {
    const seen = [];
    const { paths } = await marketScr(inputs, {
      paths: 3000,
      executor,
      onProgress: (done, total) => seen.push([done, total]),
    });
    expect(seen.length).toBeGreaterThan(10);
    expect(seen.every(([done], i) => i === 0 || done > seen[i - 1][0])).toBe(true);
    expect(seen.at(-1)).toEqual([paths, paths]);
  });

  test("a timer can cancel an endless run, which rejects with the signal's reason", async () => {
    const controller = new AbortController();
    const reason = new Error('enough');
    setTimeout(() => controller.abort(reason), 20);
    await expect(marketScr(inputs, { paths: 2 ** 30, executor, signal: controller.signal })).rejects.toBe(reason);
    await expect(marketScr(inputs, { executor, signal: controller.signal })).rejects.toBe(reason);
    expect((await marketScr(inputs, { paths: 64, executor })).paths).toBe(64);
  });
});

test('cancelling stops a thread in the middle of a chunk, and frees its memory', async () => {
  const executor = threadPool({ threads: 1, modules: endlessModules });
  onTestFinished(() => executor.close());
  await expectCancellingToFree(executor);
});

test('a copy of an executor is one, and an object of the same shape is refused', async () => {
  const run = (executor) => marketScr(inputs, { paths: 64, executor });
  expect(await run({ ...pools[0], close: async () => {} })).toEqual(await run());
  await expectInputError(() => run({ kind: 'executor', close: async () => {} }), 'executor');
});

describe("a copy of a fund's problem", () => {
  const problem = futureScrProblem({ ...inputs, fund: benchmarkFund({ horizon: 4 }) }, { year: 1 });
  const run = (copy, executor) => nestedExpectation(copy, { outerPaths: 64, innerPaths: 2, executor });

  test.each(['outer', 'inner', 'measure', 'weight', 'block'])(
    'with its own %s is refused under that name',
    async (key) => {
      for (const copy of [{ ...problem, [key]: () => 1 }, Object.create(problem, { [key]: { value: () => 1 } })]) {
        await expectInputError(() => run(copy, pools[0]), `problem.${key}`, /is a function/);
      }
    },
  );

  test('with no function of its own runs on threads, with its changes', async () => {
    expect(await run({ ...problem }, pools[0])).toEqual(await run(problem));
    const unmeasured = { ...problem, measure: undefined };
    const result = await run(unmeasured, pools[0]);
    expect(result.estimates).toHaveLength(1);
    expect(result).toEqual(await run(unmeasured));
  });
});

test('closing a pool stops its runs, and can be repeated', async () => {
  const executor = threadPool({ threads: 1 });
  const run = marketScr(inputs, { paths: 2 ** 30, executor, onProgress: () => executor.close() });
  await expect(run).rejects.toThrow(/closed/);
  await executor.close();
  await expectInputError(() => threadPool({ threads: 0 }), 'threads');
});

test('an idle pool lets Node exit, used or not', () => {
  const script = `
    import { valueFund } from 'solvency-kit';
    import { threadPool } from 'solvency-kit/threads';
    import { benchmarkFund, benchmarkMarket } from './examples/support/benchmark.js';
    threadPool({ threads: 1 });
    const options = { paths: 128, executor: threadPool({ threads: 2 }) };
    console.log((await valueFund({ market: benchmarkMarket(), fund: benchmarkFund() }, options)).paths);`;
  expect(String(execFileSync(process.execPath, ['--input-type=module', '-e', script], { timeout: 60_000 }))).toMatch(
    /128/,
  );
});

test('specifications, executors and errors cross between ESM and CommonJS', async () => {
  const require = createRequire(import.meta.url);
  const common = require('solvency-kit');
  const executor = require('solvency-kit/threads').threadPool({ threads: 1 });
  expect(common.InputError).not.toBe(InputError);
  expect(await common.marketScr(inputs, { paths: 256, executor: pools[0] })).toEqual(
    await marketScr(inputs, { paths: 256, executor }),
  );
  await expectInputError(() => common.blackScholes({ volatility: 20 }), 'equity.volatility');
  await executor.close();
});
