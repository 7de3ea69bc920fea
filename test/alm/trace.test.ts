import { benchmarkRules, stress, traceFund, valueFund } from 'solvency-kit';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';

const inputs = { market: benchmarkMarket(), fund: benchmarkFund() };
const { up, down } = benchmarkRules.interest;
const stresses = {
  central: stress({}),
  equity: stress({ equity: -0.39 }),
  up: stress({ curve: up }),
  down: stress({ curve: down }),
};

test.each(Object.keys(stresses))('every year of every %s path matches an independent implementation', async (name) => {
  for (const { normals, runs } of reference('fund-traces').paths) {
    const trace = await traceFund({ ...inputs, stress: stresses[name] }, { normals });
    expectNear(trace.ownFunds, runs[name].ownFunds, 1e-11);
    expectNear(trace.bestEstimate, runs[name].bestEstimate, 1e-11);
    for (const [i, year] of [...trace.years, trace.closing].entries()) {
      for (const [key, expected] of Object.entries(runs[name].years[i])) {
        if (key === 'case') expect(year.case).toBe(expected);
        else expectNear(year[key], expected, 1e-11, `${key} in year ${year.year}`);
      }
    }
  }
});

test('drawn paths are those of a plain run, and the yearly means are theirs', async () => {
  const traces = await Promise.all([0, 1, 2].map((path) => traceFund(inputs, { path, seed: 'three' })));
  const { ownFunds, years } = await valueFund(inputs, { paths: 3, sampling: 'plain', seed: 'three' });
  const meanOf = (of) => traces.reduce((sum, trace) => sum + of(trace) / 3, 0);
  expectNear(
    ownFunds.value,
    meanOf((trace) => trace.ownFunds),
    1e-13,
  );
  expect(years).toHaveLength(29);
  for (const [i, { creditedRate, exitRate, cases }] of years.entries()) {
    expectNear(
      creditedRate.value,
      meanOf((trace) => trace.years[i].creditedRate),
      1e-13,
    );
    expectNear(exitRate.value, i === 0 ? 0.05 : meanOf((trace) => trace.years[i - 1].nextExitRate), 1e-12);
    for (const name of 'ABCD')
      expectNear(
        cases[name].value,
        meanOf((trace) => trace.years[i].case === name),
        1e-15,
      );
  }
});

test('the competitor rate can remember the last credited rate', async () => {
  const { years } = await traceFund({ ...inputs, fund: benchmarkFund({ competitorRate: { lastCreditedShare: 0.9 } }) });
  const remembered = years.map((_, i) => 0.9 * (years[i - 1]?.creditedRate ?? 0.015));
  for (const [i, year] of years.entries())
    expectNear(year.competitorRate, Math.max(year.shortRate, remembered[i]), 1e-16);
  expect(years.some((year, i) => remembered[i] > year.shortRate)).toBe(true);
});

test('normals of the wrong shape are refused', async () => {
  await expectInputError(() => traceFund(inputs, { normals: [[0, 0, 0]] }), 'normals', /30/);
  await expectInputError(() => traceFund(inputs, { normals: [[0, 0]] }), 'normals[0]');
});
