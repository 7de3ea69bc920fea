// Assets by class and each shock's balance sheet, against sums by hand and valuations of one class at a time.
import * as kit from 'solvency-kit';
import { resultTables } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { bookMarket } from '../../examples/support/book.js';
import { expectNear } from '../support/assertions.js';
import { bothFunds, fundRules, generalFund, pensionFund, policies } from '../support/small-insurer.js';
import { bondWorth, marketWithInflation, ownBond, worth } from '../support/varied-assets.js';

const curve = kit.withVolatilityAdjustment(bookMarket().rates.curve, 0.003);
const [plain, adjusted] = [marketWithInflation(), marketWithInflation(curve)];
const few = { paths: 16 };
const capital = (fund, changes) =>
  kit.standardFormulaScr({ market: plain, fund, rules: kit.eu2026Rules, symmetricAdjustment: 0, ...changes }, few);
const sum = (classes) => Object.values(classes).reduce((total, amount) => total + amount);
const expectClasses = ({ assetsByClass, balanceSheet }, expected) => {
  for (const name in expected) expectNear(assetsByClass[name], expected[name], 1e-9);
  expectNear(sum(assetsByClass), balanceSheet.assets.value, 1e-9);
};

const put = (notional, marketValue) => ({
  instrument: kit.indexOption({ index: 'equity', type: 'put', expiry: 2, strike: 1, notional }),
  marketValue,
});
const held = {
  governmentBonds: {
    bonds: [
      bondWorth(300, { issuer: 'sovereign' }),
      bondWorth(50, { issuer: 'sovereign', couponType: 'inflationLinked', couponRate: 0.01 }),
    ],
  },
  corporateBonds: {
    bonds: [bondWorth(90, { couponType: 'floating', couponRate: 0.01 })],
    customAssets: [ownBond],
  },
  investmentFunds: {
    funds: [
      { name: 'opaque', marketValue: 15 },
      { name: 'open', marketValue: 40, holdings: { bonds: [bondWorth(60)], cash: 20 } },
    ],
  },
};
const assets = {
  ...held.corporateBonds,
  ...held.investmentFunds,
  bonds: [...held.governmentBonds.bonds, ...held.corporateBonds.bonds],
  equities: [{ ...worth(70), equityClass: 'type1' }],
  properties: [worth(25)],
  cash: 10,
  deposits: [{ marketValue: 20, counterparty: 'Bank', creditStep: 2, currency: 'USD' }],
};
const shareholderAssets = { cash: 100, derivatives: [put(50, 4), put(-20, -1.5)] };
const { modelPoints, unitLinked, unitFunds } = policies;
const fund = kit.lifeFund({ ...fundRules, horizon: 6, modelPoints, unitLinked, unitFunds, assets, shareholderAssets });
const today = await capital(fund, { market: adjusted, undertaking: { otherAssets: 7, intangibleAssets: 2 } });

test('each line is in its class, with and without the adjustment', () => {
  for (const result of [today, today.withoutVolatilityAdjustment])
    expectClasses(result, {
      governmentBonds: 350,
      corporateBonds: 120,
      equities: 70,
      property: 25,
      investmentFunds: 55,
      derivatives: 4,
      derivativeLiabilities: -1.5,
      cashAndDeposits: 130,
      unitLinkedAssets: 280,
      recoverables: 0,
      other: 9,
    });
});

test('under a stress each class is worth what it is when held alone', async () => {
  const rates = { compounding: 'continuous', absolute: 0.01 };
  const stress = {
    curve: rates,
    spreads: { corporate: 0.005 },
    equity: -0.2,
    property: -0.1,
    volatilityAdjustment: 0.001,
  };
  const expected = { equities: 56, property: 22.5, cashAndDeposits: 130 };
  for (const name in held) {
    const alone = kit.lifeFund({
      ...fundRules,
      horizon: 6,
      givenLiabilities: [{ cashFlows: [1] }],
      assets: held[name],
    });
    expected[name] = (await kit.valueFund({ market: plain, fund: alone, stress }, few)).assets;
  }
  expected.unitLinkedAssets = 200 * (0.9 * 0.8 + 0.1 * 0.9) + 80 * Math.exp(-5 * 0.015);
  expectClasses(await capital(fund, { stress: { ...stress, lapses: { mass: 0.1 } } }), expected);
});

test('a change of weights trades bonds pro rata, after the currencies have moved', async () => {
  // The fund has 648 after the fall in dollars, 500 of it in bonds and 85 in equity.
  const moved = 0.05 * 648;
  expectClasses(await capital(fund, { stress: { currencies: { USD: -0.1 }, allocation: { equity: 0.05 } } }), {
    governmentBonds: 350 * (1 - moved / 500),
    equities: 70 * (1 + moved / 85),
    cashAndDeposits: 128,
  });
});

test('a ladder counts as government bonds', async () => {
  const later = await kit.projectFund({ market: plain, fund: pensionFund({ assets: undefined }) }, { stresses: [{}] });
  const [equities, property] = [later.fund.assets.equities, later.fund.assets.properties].map(
    ([line]) => line.marketValue,
  );
  const result = await capital(later.fund, { market: later.market });
  expectClasses(result, { equities, property, corporateBonds: 0, investmentFunds: 0 });
  expect(result.assetsByClass.governmentBonds).toBeGreaterThan(5 * equities);
});

test('combined funds add up, and each shock moves assets less liabilities by its loss', async () => {
  const result = await capital(bothFunds());
  const { balanceSheet, shocks, losses } = result;
  const equities = generalFund().assets.equities[0].marketValue + pensionFund().assets.equities[0].marketValue;
  const recoverables = balanceSheet.recoverables.value;
  expectClasses(result, { equities, recoverables, unitLinkedAssets: 430 });
  expect(Object.keys(shocks)).toEqual(Object.keys(losses));
  for (const [name, { before, after }] of Object.entries(shocks)) {
    const fall = before.assets.value - after.assets.value - before.liabilities.value;
    expectNear(fall + after.liabilities.value, losses[name].net.value, 1e-9);
    expectNear(fall + after.grossLiabilities.value, losses[name].gross.value, 1e-9);
    expectNear(before.assets.value, balanceSheet.assets.value - recoverables, 1e-9);
    expectNear(before.liabilities.value, balanceSheet.bestEstimate.value - recoverables, 1e-9);
  }
  const { before, after } = shocks.equityType1;
  expectNear(before.assets.value - after.assets.value, 0.39 * (equities + 0.9 * 290), 1e-9);
  expect(shocks.massLapse.after.assets).toEqual(before.assets);
});

test('errors are those of the balance sheet, and reports have both tables', () => {
  const { before, after } = today.shocks.interestUp;
  expectNear(before.liabilities.standardError, today.balanceSheet.bestEstimate.standardError, 1e-9);
  expect(after.assets.standardError).toBe(0);
  const tables = resultTables(today);
  expect(tables.assetsByClass.rows).toHaveLength(11);
  expect(tables.byShock.rows.find(([name]) => name === 'interestUp')).toContain(after.grossLiabilities.value);
});
