import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectNear } from '../../support/assertions.js';
import { bond, DERIVATIVES, fundWith, market, pool, rules } from './holdings.js';

const few = { paths: 64 };
const allCash = { allocation: { equity: 0, cash: 1 } };
const dollars = { marketValue: 30, counterparty: 'bank', creditStep: 1, currency: 'USD' };
const assetsOf = async (inputs, stress) => (await kit.valueFund({ ...inputs, stress }, few)).assets;

test('a foreign deposit stays foreign in a projected year, and a redemption does not add to it', async () => {
  const shareholderAssets = { deposits: [dollars], bonds: [bond({ maturity: 1 })] };
  const today = { market, fund: fundWith({ cash: 100 }, { shareholderAssets }) };
  const later = await kit.projectFund(today, { stresses: [{ currencies: { USD: -0.1 } }] });
  const fall = (await assetsOf(later, {})) - (await assetsOf(later, { currencies: { USD: -0.25 } }));
  expectNear(fall, (0.25 * 0.9 * 30) / later.projectedYears[0].deflator, 1e-9);
});

test('the currency shock takes a quarter of what a stress has left of a deposit', async () => {
  const fund = fundWith({ cash: 100 }, { shareholderAssets: { deposits: [dollars] } });
  const { losses } = await kit.standardFormulaScr(
    { market, fund, ...rules, stress: { currencies: { USD: -0.5 } } },
    few,
  );
  expectNear(losses.currencyUSD.net.value, 0.25 * 15, 1e-9);
});

test.each([1, 1.4, 3])('a bond of %d years among the derivatives credits what it does as a line', async (maturity) => {
  const instrument = kit.creditBond({ issuer: 'corporate', maturity, couponRate: 0.04, spread: 0.01, notional: 50 });
  const marketValue = kit.instrumentPrice(instrument, market);
  const credited = async (assets) => {
    const fund = fundWith({ cash: 50, ...assets }, { allocation: { equity: 0, cash: 0.4 } });
    const { projectedYears } = await kit.projectFund({ market, fund }, { stresses: [{}, {}, {}, {}] });
    return projectedYears.map(({ creditedRate }) => creditedRate);
  };
  const expected = await credited({
    bonds: [bond({ nominal: 50, maturity, couponRate: 0.04, marketValue, bookValue: marketValue })],
  });
  const rates = await credited({ derivatives: [{ instrument, marketValue, issuerCreditStep: 2 }] });
  // The line is sold down to its target weight, and the derivative is not.
  for (const [year, rate] of rates.entries()) expectNear(rate, expected[year], 0.002);
});

test("a quote far from the model's price gets a warning", async () => {
  const warningsAt = async (marketValue) => {
    const fund = fundWith({ cash: 100, derivatives: [{ ...DERIVATIVES.put, marketValue }] }, allCash);
    return (await kit.valueFund({ market, fund }, few)).warnings.join();
  };
  expect(await warningsAt(9)).toBe('');
  expect(await warningsAt(900)).toMatch(/derivatives\[0\] has a marketValue of 900/);
  expect(await warningsAt(-9)).toMatch(/sign/);
});

test('leakage beside a custom asset is not put down to the market alone', async () => {
  const barren = () => ({ value: () => 1, step() {} });
  const fund = fundWith({ customAssets: [pool({ rules: barren })] });
  expect((await kit.valueFund({ market, fund }, { paths: 256 })).warnings.join()).toMatch(/custom asset's value/);
});

const covered = (modelPoints, limit) =>
  kit.lifeFund({
    ...fundWith({ cash: 100 }),
    kind: undefined,
    modelPoints: modelPoints.map((point) => ({ guaranteedRate: 0, lapseRate: 0.05, ...point })),
    reinsurance: [
      { kind: 'massLapseCover', reinsurer: 'Re', defaultProbability: 0, attachment: 0.1, detachment: 0.4, limit },
    ],
  });

test.each([
  ['savings', [{ reserve: 1 }, { reserve: 99 }], [0, (30 * (0.396 - 0.1)) / 0.3]],
  [
    'policies',
    [
      { reserve: 1, count: 3 },
      { reserve: 99, count: 1 },
    ],
    [20, 0],
  ],
])('a mass-lapse cover goes by the share of the %s that leave', async (_, points, expected) => {
  for (const [index, paid] of expected.entries()) {
    const stress = { lapses: { mass: 0.4 }, modelPoints: [index] };
    expectNear(
      (await kit.valueFund({ market, fund: covered(points, 30), stress }, few)).recoverables.value,
      paid,
      1e-9,
    );
  }
});

test('a cover that pays more than the loss gets a warning', async () => {
  const warningsAt = async (limit) =>
    (await kit.standardFormulaScr({ market, fund: covered([{ reserve: 100 }], limit), ...rules }, few)).warnings.join();
  expect(await warningsAt(30)).toMatch(/cover pays 30 for a loss of/);
  expect(await warningsAt(0.01)).not.toMatch(/cover pays/);
});
