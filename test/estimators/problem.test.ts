import { inlineExecutor, multilevelExpectation, nestedExpectation, nestedQuantile } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { afterAll, expect, test } from 'vitest';
import { valueOuterScenarios } from '../../src/estimators/value-scenarios.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import * as problems from './problems.js';

const { square } = problems;
const pool = threadPool({ threads: 2, modules: [new URL('./problems.js', import.meta.url)] });
afterAll(() => pool.close());
const small = { outerPaths: 200, innerPaths: 4 };

test.each([
  ['nesting', nestedExpectation, 'butterfly'],
  ['multilevel', multilevelExpectation, 'butterfly'],
  ['the quantile', nestedQuantile, 'normalLoss'],
])('%s gives the same bits from functions, by name and on threads', async (_, estimator, custom) => {
  const parameters = { noise: 2, volatility: 0.2 };
  const direct = await estimator({ ...problems }[custom](parameters), { budget: 30_000 });
  for (const executor of [pool, inlineExecutor({ modules: [problems] })]) {
    expect(await estimator({ custom, parameters }, { budget: 30_000, executor })).toEqual(direct);
  }
});

test('functions cannot go to a thread, in an object or in a class', async () => {
  class Problem {
    outerDimension = 1;
    innerDimension = 0;
    level = 5;
    outer() {}
    inner() {
      return this.level;
    }
  }
  expect((await nestedExpectation(new Problem(), small)).estimates[0].value).toBe(5);
  for (const problem of [square(), new Problem()]) {
    await expectInputError(() => nestedExpectation(problem, { ...small, executor: pool }), 'problem.outer', /custom/);
  }
  await expectInputError(() => nestedExpectation({ custom: 'square' }, small), 'problem.custom');
});

test('a block form gives the bits of the scalar one', async () => {
  const block = () => {
    let states = [];
    return {
      outer(normals) {
        states = Array.from(normals);
        return states;
      },
      inner: (normals) => normals.map((normal, lane) => states[lane] + 2 * normal),
    };
  };
  const problem = { ...square(), block, inner: () => Number.NaN };
  for (const options of [small, { outerPaths: 37, innerPaths: 301 }]) {
    expect(await nestedExpectation(problem, options)).toEqual(await nestedExpectation(square(), options));
  }
});

test('a layout keeps the law and lets Sobol points find the end of a path', async () => {
  const end = (normals) => normals.reduce((sum, normal) => sum + normal) / 4;
  const problem = { outerDimension: 16, innerDimension: 0, outer: end, inner: (x) => x * x };
  const options = { outerPaths: 4096, innerPaths: 1 };
  const bridged = await nestedExpectation({ ...problem, outerLayout: { steps: 16, importance: [[0]] } }, options);
  expectEstimate(bridged.estimates[0], 1);
  expect(bridged.estimates[0].standardError).toBeLessThan(Math.sqrt(2 / 4096) / 3);
});

test('a function that fails stops the run with the index of its scenario', async () => {
  const seen = [];
  await nestedExpectation({ ...square(), outer: (normals) => seen.push(normals[0]) }, small);
  const index = seen.findIndex((normal) => normal > 2);
  const bad = (value) => (x) => (x > 2 ? value : 1);
  for (const [field, changes, text] of [
    ['inner', problems.failing(), 'threw: no price'],
    ['inner', { inner: bad(Number.NaN) }, 'returned NaN'],
    ['inner', { inner: bad(undefined) }, 'returned undefined'],
    ['inner', { inner: bad([1, 2]) }, 'returned 2 values, but 1'],
    ['inner', { inner: bad([]) }, 'returned an empty list'],
    ['measure', { measure: (_, x) => bad(Infinity)(x) }, 'returned Infinity'],
    ['weight', { weight: bad(-1) }, 'returned -1'],
    ['outer', { outer: ([x]) => (x > 2 ? x.missing.field : x) }, 'threw'],
  ]) {
    const run = () => nestedExpectation({ ...square(), ...changes }, small);
    await expectInputError(run, `problem.${field}`, new RegExp(`scenario ${index} ${text}`));
  }
  const onThreads = () => nestedExpectation({ custom: 'failing' }, { ...small, executor: pool });
  await expectInputError(onThreads, 'problem.inner', new RegExp(`scenario ${index} threw: no price`));
});

test('a malformed problem is refused', async () => {
  await expectInputError(() => nestedExpectation({ ...square(), wieght: () => 2 }, small), 'problem.wieght');
  await expectInputError(
    () => nestedExpectation({ ...square(), innerDimension: 1.5 }, small),
    'problem.innerDimension',
  );
  await expectInputError(() => nestedExpectation({ ...square(), innerDimension: 5000 }, small), 'sampling');
  const innerLayout = { steps: 2, importance: [[0]] };
  await expectInputError(() => nestedExpectation({ ...square(), innerLayout }, small), 'problem.innerLayout');
});

test.each([multilevelExpectation, nestedQuantile])(
  'progress rises to its total, and a signal stops it',
  async (run) => {
    const reports = [];
    const { paths } = await run(square(), { budget: 20_000, onProgress: (...report) => reports.push(report) });
    expect(reports.at(-1)).toEqual([paths, paths]);
    expect(reports.every(([done, total], i) => done <= total && done >= (reports[i - 1]?.[0] ?? 0))).toBe(true);
    await expect(run(square(), { budget: 1e9, signal: AbortSignal.timeout(20) })).rejects.toThrow(/timeout/);
  },
);

test('chosen scenarios get their means with an honest noise, on any executor', async () => {
  const normals = Array.from({ length: 500 }, (_, i) => [i / 100]);
  const request = { normals, innerPaths: 64, batches: 8 };
  const valued = await valueOuterScenarios(square(), request, { seed: 1 });
  expect(await valueOuterScenarios({ custom: 'square' }, request, { seed: 1, executor: pool })).toEqual(valued);
  const total = (of) => valued.reduce((sum, scenario, i) => sum + of(scenario, i) ** 2, 0);
  expectNear(total(({ means }, i) => means[0] - i / 100) / total(({ standardErrors }) => standardErrors[0]), 1, 0.3);
  expect(valued[7].measures).toEqual([valued[7].means[0] ** 2]);
});
