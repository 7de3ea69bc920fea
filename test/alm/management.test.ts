import { inspect } from 'node:util';
import { benchmarkRules, futureScrProblem, inlineExecutor, traceFund, valueFund } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import * as rules from '../support/management-rules.js';

const market = benchmarkMarket();
const ownFunds = async (changes, executor) =>
  (await valueFund({ market, fund: benchmarkFund(changes) }, { paths: 128, executor })).ownFunds.value;

test('the built-in rules, written as functions, give the built-in result', async () => {
  const management = {
    targetRate: ({ competitorRate }) => competitorRate,
    dynamicLapse: ({ creditedRate, competitorRate }) =>
      0.3 * Math.min(1, Math.max(0, (competitorRate - creditedRate - 0.01) / 0.04)),
    equityWeight: ({ year }) => (year < 10 ? 0.05 : 0.2),
  };
  const allocation = { equity: [...Array(10).fill(0.05), 0.2] };
  expectNear(await ownFunds({ management, dynamicLapse: undefined }), await ownFunds({ allocation }), 1e-13);
});

test('a lower target leaves latent gains untaken', async () => {
  const { years } = await traceFund({ market, fund: benchmarkFund({ management: { targetRate: () => 0 } }) });
  expect(years.map((year) => year.case)).not.toContain('C');
  expect((await traceFund({ market, fund: benchmarkFund() })).years.map((year) => year.case)).toContain('C');
});

test("a named rule is found among the executor's modules, inline and on threads, and nowhere else", async () => {
  const named = { management: { equityWeight: { custom: 'fixedWeight', parameters: { weight: 0.1 } } } };
  const pool = threadPool({ threads: 1, modules: ['test/support/management-rules.js'] });
  const inline = await ownFunds(JSON.parse(JSON.stringify(named)), inlineExecutor({ modules: [rules] }));
  expectNear(inline, await ownFunds({ allocation: { equity: [0.05, 0.1] } }), 1e-13);
  expect(await ownFunds(named, pool)).toBe(inline);
  await expectInputError(() => ownFunds(named), 'fund.management.equityWeight.custom', /fixedWeight/);
  await expect(ownFunds({ management: { targetRate: () => 0 } }, pool)).rejects.toThrow(
    /fund.management.targetRate is a function/,
  );
  await pool.close();
});

test('a function cannot be saved, and a bad answer stops the run', async () => {
  await expectInputError(
    () => JSON.stringify(benchmarkFund({ management: { targetRate: () => 0 } })),
    'fund.management.targetRate',
    /saved/,
  );
  await expectInputError(
    () => ownFunds({ management: { equityWeight: () => 5 } }),
    'fund.management.equityWeight',
    /returned 5 in year 1/,
  );
  await expectInputError(
    () => ownFunds({ management: { targetRate: () => Number.NaN } }),
    'fund.management.targetRate',
    /NaN/,
  );
});

test('a rule that runs another projection leaves its own undisturbed', async () => {
  const other = futureScrProblem({ market, fund: benchmarkFund({ horizon: 3 }), rules: benchmarkRules }, { year: 1 });
  const state = other.outer(new Float64Array(other.outerDimension).fill(0.5));
  const normals = new Float64Array(other.innerDimension).fill(-1);
  const alone = other.inner(state, normals);
  let nested = [];
  const targetRate = () => {
    nested = other.inner(state, normals);
    return 0.02;
  };
  const value = (rule) =>
    valueFund({ market, fund: benchmarkFund({ management: { targetRate: rule } }) }, { paths: 128 });
  const [found, plain] = [await value(targetRate), await value(() => 0.02)];
  expect([found.ownFunds, found.bestEstimate]).toEqual([plain.ownFunds, plain.bestEstimate]);
  // What release 1.0.0 gives for the plain rule on these paths.
  expectNear(found.ownFunds.value, 0.019915612972105, 1e-10);
  expectEstimate(found.ownFunds, 0.0207);
  expect(nested).toEqual(alone);
});

function problemWith(targetRate) {
  const fund = benchmarkFund({ horizon: 6, management: { targetRate } });
  const problem = futureScrProblem({ market, fund, rules: benchmarkRules }, { year: 3 });
  const outer = (normal) => problem.outer(new Float64Array(problem.outerDimension).fill(normal));
  return { outer, inner: (state) => problem.inner(state, new Float64Array(problem.innerDimension).fill(-1)) };
}

test('a problem is right after its rule has thrown, in the outer years or the inner', () => {
  let failingYear = 0;
  const { outer, inner } = problemWith(({ year }) => (year === failingYear ? Number.NaN : 0.02));
  const untouched = problemWith(() => 0.02);
  const state = outer(0.5);
  for (const year of [2, 5]) {
    failingYear = year;
    expect(() => inner(outer(-2))).toThrow(/NaN/);
    failingYear = 0;
    expect(inner(state)).toEqual(untouched.inner(untouched.outer(0.5)));
  }
});

test('a rule may run the very problem that is asking it', () => {
  let asked = 0;
  const { outer, inner } = problemWith(({ year }) => {
    if (year === 5 && asked++ === 0) inner(outer(-2));
    return 0.02;
  });
  const untouched = problemWith(() => 0.02);
  expect(inner(outer(0.5))).toEqual(untouched.inner(untouched.outer(0.5)));
});

test('what a rule writes on its state reaches no other call', async () => {
  const modelPoints = [0, 0.01, 0.02].map((guaranteedRate) => ({ reserve: 1, guaranteedRate, lapseRate: 0.05 }));
  const withRule = (dynamicLapse) => ownFunds({ modelPoints, dynamicLapse: undefined, management: { dynamicLapse } });
  const writing = (state) => {
    state.mathematicalReserve /= 30;
    state.answer = state.mathematicalReserve;
    return state.answer;
  };
  expect(await withRule(writing)).toBe(await withRule((state) => state.mathematicalReserve / 30));
});

test("a rule's state prints as numbers, and is still the last call's after the run", async () => {
  let [kept, copy] = [];
  const targetRate = (state) => {
    [kept, copy] = [state, { ...state }];
    return 0.02;
  };
  await ownFunds({ horizon: 3, management: { targetRate } });
  expect(copy.year).toBe(2);
  expect(inspect(kept)).toBe(inspect(copy));
});
