import { readFileSync } from 'node:fs';
import { benchmarkRules, futureScr } from 'solvency-kit';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';

const reference = JSON.parse(readFileSync(new URL('../reference/fund-values.json', import.meta.url), 'utf8')).futureScr;
const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
const [, yearTen, , , withPremia] = reference;

test.each([
  ['regression', {}],
  ['network', { members: 2, hiddenLayers: [16], epochs: 60 }],
])('the %s method gives the reference charges at year 10', async (method, fit) => {
  const result = await futureScr(inputs, { year: 10, budget: 16_000, method, fit });
  for (const name of ['equity', 'interestUp', 'interestDown', 'interest', 'scr']) {
    expectEstimate(result[name], yearTen[name], 6e-5, name);
  }
  expect(result.scr.standardError).toBeLessThan(0.03 * yearTen.scr);
  expect(result.paths).toBeLessThanOrEqual(16_000);
  expect(Object.keys(result.regression.proxies)).toHaveLength(3);
});

test('cubes on a variable that says little have a bias, which the validation measures', async () => {
  const { interest } = await futureScr(inputs, {
    year: 10,
    budget: 16_000,
    method: 'cubes',
    variables: ['equityIndex'],
  });
  expect(interest.value).toBeLessThan(yearTen.interest - 4 * interest.samplingError);
  expectNear(interest.bias, interest.value - yearTen.interest, Math.abs(interest.bias));
  expectEstimate(interest, yearTen.interest);
});

test('likelihood ratios weight the scenarios', async () => {
  const market = benchmarkMarket({ riskPremia: { equity: 0.3, rates: 0.1 } });
  const options = { year: 10, budget: 12_000, method: 'regression', innerPaths: 2, riskPremiaBy: 'likelihoodRatio' };
  expectEstimate((await futureScr({ ...inputs, market }, options)).equity, withPremia.equity, 6e-5);
});

test('a profile needs no proxy for today, and warns when nothing is validated', async () => {
  const options = { year: [0, 25], budget: 2000, method: 'regression', validationShare: 0 };
  const { profile, warnings } = await futureScr(inputs, options);
  expect(profile.map(({ regression }) => regression?.outerPaths)).toEqual([undefined, 125]);
  expect(warnings.join()).toMatch(/Year 25: With no validation/);
});

test('options of another method, and unknown variables, are refused', async () => {
  const cases = [
    [{ method: undefined, fit: {} }, 'fit'],
    [{ tolerance: 1e-4 }, 'tolerance'],
    [{ fit: { divisions: 3 } }, 'fit.divisions'],
    [{ method: 'network', fit: { seed: 2 } }, 'fit.seed'],
    [{ variables: ['shortRate', 'rate'] }, 'variables[1]'],
    [{ budget: 1000 }, 'budget'],
  ];
  for (const [options, field] of cases) {
    await expectInputError(
      () => futureScr(inputs, { year: 28, budget: 5000, method: 'regression', ...options }),
      field,
    );
  }
});
