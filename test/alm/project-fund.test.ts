import fc from 'fast-check';
import { eu2026Rules, forwardRate, projectFund, standardFormulaScr, valueFund, zeroRate } from 'solvency-kit';
import { expect, test } from 'vitest';
import { benchmarkFund } from '../../examples/support/benchmark.js';
import { bookMarket, exampleBook } from '../../examples/support/book.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { anyBook, forAll } from '../support/books.js';
import { slopedCurve, stillMarket } from '../support/markets.js';

const market = stillMarket();
const value = (inputs) => valueFund(inputs, { paths: 2 });
const crash = { curve: { compounding: 'annual', absolute: 0.02 }, equity: -0.3 };

test('a rolled fund goes on exactly as the fund would have', async () => {
  const point = {
    reserve: 1,
    guaranteedRate: 0.015,
    guaranteeYears: 4,
    lapseRate: 0.05,
    premium: 0.03,
    reserveLoading: 0.005,
    count: 3,
    expensePerPolicy: 0.001,
  };
  const bonds = [2, 7, 12].map((maturity) => ({
    nominal: 0.3,
    couponRate: 0.04,
    maturity,
    marketValue: 0.31,
    bookValue: 0.3,
    issuer: 'corporate',
    creditStep: 1,
  }));
  const assets = { bonds, equities: [{ marketValue: 0.2, bookValue: 0.12, equityClass: 'type1' }] };
  const fund = benchmarkFund({
    horizon: 12,
    modelPoints: [point],
    assets,
    allocation: { equity: [0.1, 0.15, 0.2] },
    profitSharingReserve: [0.02],
    profitReserveYears: 3,
    profitReserveRelease: 0.1,
    expenseInflation: 0.02,
    marginPaidAt: 'market',
  });
  const shock = { ...crash, lapses: { relative: 0.2 }, expenses: { relative: 0.1, inflation: 0.01 } };
  const later = await projectFund({ market, fund }, { stresses: [shock, {}, {}, {}, {}] });
  const [whole, rest] = [await value({ market, fund, stress: shock }), await value(later)];
  expect(later.projectedYears).toHaveLength(5);
  const saved = JSON.parse(JSON.stringify(later));
  expect(saved.projectedYears).toHaveLength(5);
  expect(await value(saved)).toEqual(rest);
  for (const [i, year] of [...later.projectedYears, ...rest.years].entries()) {
    expectNear(year.creditedRate.value ?? year.creditedRate, whole.years[i].creditedRate.value, 1e-10, `year ${i + 1}`);
  }
  expectNear(
    rest.ownFunds.value * later.projectedYears.reduce((product, year) => product * year.deflator, 1),
    whole.ownFunds.value,
    1e-10,
  );
});

test('rolling any book loses none of its assets', () =>
  forAll(
    [anyBook, fc.constantFrom({}, crash, { spreads: { corporate: 0.02 }, property: -0.2 })],
    60,
    async (fund, shock) => {
      fc.pre(fund.horizon > 1 && fund.modelPoints.some(({ term }) => term !== 1));
      const later = await projectFund({ market, fund }, { stresses: [shock] });
      const [{ deflator, benefits, expenses, premiums }] = later.projectedYears;
      const { assets } = await value({ market, fund, stress: shock });
      expectNear(
        deflator * ((await value(JSON.parse(JSON.stringify(later)))).assets + benefits + expenses - premiums),
        assets,
        1e-10 * assets,
      );
    },
  ));

test('the market moves to its forward curve, and a projected book has a solvency ratio', async () => {
  const today = { market: bookMarket(slopedCurve), fund: exampleBook({ points: 40, bonds: 20, horizon: 20 }) };
  const later = await projectFund(today, { stresses: [{ volatilities: { equity: 0.5 } }, {}] });
  expectNear(zeroRate(later.market.rates.curve, 10, 'annual'), forwardRate(slopedCurve, 2, 12, 'annual'), 1e-14);
  expectNear(later.market.equity.volatility, 0.27, 1e-15);
  const ratio = async (pair) =>
    (await standardFormulaScr({ ...pair, rules: eu2026Rules, symmetricAdjustment: 0 }, { paths: 128 })).scrRatio.value;
  expect(await ratio(await projectFund(today, { stresses: [{}, { equity: -0.5 }] }))).toBeLessThan(
    await ratio(await projectFund(today, { stresses: [{}, {}] })),
  );
});

test('a path that outlasts the fund, or a bad stress, is refused', async () => {
  const inputs = { market, fund: benchmarkFund({ horizon: 2 }) };
  await expectInputError(() => projectFund(inputs, { stresses: [{}, {}] }), 'stresses');
  await expectInputError(() => projectFund(inputs, { stresses: [{ equity: -30 }] }), 'stresses[0].equity', /-0.3/);
});
