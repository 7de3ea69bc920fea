import { readFileSync } from 'node:fs';
import { discountFactor, forwardRate, parRate, smithWilson, zeroRate } from 'solvency-kit';
import { expect, test } from 'vitest';
import { extrapolatedCurve } from '../../examples/support/benchmark.js';
import { euroSwaps } from '../../examples/support/euro-swaps.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { testWithShared } from '../support/files.js';

const steep = { quotes: 'zero', maturities: [10, 15, 20], rates: [0.04, 0.06, 0.08], ufr: 0.033 };
const gentle = { quotes: 'zero', maturities: [1, 5, 10, 20], rates: [0.01, 0.015, 0.02, 0.022], ufr: 0.033 };

test('the search for alpha passes a pole, and stops at the floor on a flat curve', () => {
  // SciPy puts the root at 0.19153738, and EIOPA rounds up.
  expect(smithWilson(steep).alpha).toBe(0.191538);
  expect(smithWilson({ ...steep, rates: [0.033, 0.033, 0.033] }).alpha).toBe(0.05);
});

test('an alpha that makes a price negative is refused, with the maturity', () =>
  expectInputError(() => smithWilson({ ...steep, alpha: 0.05 }), 'curve', /not positive at 31 years/));

test('convergence is judged on the instantaneous forward rate, and the UFR is annual', () => {
  const curve = smithWilson(gentle);
  expect(curve.alpha).toBe(0.105667);
  expectNear(forwardRate(curve, 60, 60, 'continuous'), Math.log(1.033) - 1e-4, 1e-8);
  expectNear(discountFactor(smithWilson({ ...gentle, alpha: 0.12 }), 60), 0.18697, 5e-6);
});

test('swaps and zeros with the same quotes give different curves', () => {
  expectNear(discountFactor(smithWilson({ ...gentle, quotes: 'swap', alpha: 0.12 }), 20), 0.64159, 5e-6);
  expectNear(discountFactor(smithWilson({ ...gentle, alpha: 0.12 }), 20), 0.64712, 5e-6);
});

test('quotes at broken maturities are repriced, less the credit risk adjustment', () => {
  const input = {
    maturities: [0.25, 1.5, 7.25, 12],
    rates: [-0.004, 0.001, 0.012, 0.018],
    ufr: 0.036,
    creditRiskAdjustment: 0.001,
  };
  const swaps = smithWilson({ ...input, quotes: 'swap', paymentsPerYear: 2 });
  const zeros = smithWilson({ ...input, quotes: 'zero' });
  for (const [i, years] of input.maturities.entries()) {
    expectNear(parRate(swaps, years, 2), input.rates[i] - 0.001, 1e-12);
    expectNear(zeroRate(zeros, years, 'annual'), input.rates[i] - 0.001, 1e-12);
  }
});

test('quotes past the last liquid point play no part', () => {
  const cut = smithWilson({ ...gentle, maturities: [1, 5, 10], rates: gentle.rates.slice(0, 3) });
  expect(discountFactor(smithWilson({ ...gentle, lastLiquidPoint: 10 }), 20)).toBe(discountFactor(cut, 20));
});

test("alpha matches the thesis's and EIOPA's", () => {
  expectNear(extrapolatedCurve({ ufr: 0.042 }).alpha, 0.1304, 5e-5);
  expect(extrapolatedCurve({ ufr: 0.04 }).alpha).toBe(0.128396);
  expect(smithWilson(euroSwaps).alpha).toBe(0.073632);
});

testWithShared("alpha is EIOPA's on four year ends", 'data/eiopa/eur_swaps_recovered.csv', (path) => {
  const rows = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  for (const date of new Set(rows.map(([day]) => day))) {
    const day = rows.filter(([other]) => other === date);
    const [, , , adjustment, ufr, alpha] = day[0];
    const quotes = { maturities: day.map((row) => row[1]), rates: day.map((row) => row[2]) };
    expect(
      smithWilson({ quotes: 'swap', ...quotes, ufr: ufr / 100, creditRiskAdjustment: adjustment / 1e4 }).alpha,
    ).toBe(alpha);
  }
});

test('a saved curve opens the same, and an edited one cannot keep a stale alpha', async () => {
  const curve = smithWilson(gentle);
  expect(discountFactor(JSON.parse(JSON.stringify(curve)), 80)).toBe(discountFactor(curve, 80));
  await expectInputError(() => smithWilson({ ...curve, ufr: 0.04 }), 'curve.alpha', /search/);
  await expectInputError(() => smithWilson({ ...gentle, ufr: 3.3 }), 'curve.ufr', /0.033/);
});
