// Assurances, annuities and units against lifecontingencies and QuantLib. The reference file states its conventions.
import {
  blackScholes,
  hullWhite,
  lifeFund,
  marketModel,
  periodTable,
  statutoryReserves,
  valueFund,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectEstimate, expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';
import { stillMarket } from '../support/markets.js';
import { referenceCurve } from '../support/reference-models.js';

const { mortality: law, curves, factors, assurances, annuities, unitLinked } = reference('products');
const deathRate = (age) => -Math.expm1(-law.A - (law.B * law.c ** age * (law.c - 1)) / Math.log(law.c));
const mortality = periodTable({
  firstAge: 0,
  deathRates: Array.from({ length: 121 }, (_, age) => (age < 120 ? deathRate(age) : 1)),
});
const curveOf = (name) =>
  name === 'flat5'
    ? referenceCurve({ maturities: [1, 150], continuousZeroRates: [Math.log(1.05), Math.log(1.05)] })
    : referenceCurve(curves[name]);
const STRESSES = {
  mortalityUp15: { mortality: { relative: 0.15 } },
  mortalityDown20: { mortality: { relative: -0.2 } },
  lapsesUp50: { lapses: { relative: 0.5 } },
  lapsesDown50: { lapses: { relative: -0.5 } },
};

function fundOf(lists, changes = {}) {
  const rules = { allocation: { equity: 0.1 }, ladderYears: 10, participationRate: 0.9, profitReserveRelease: 0.5 };
  return lifeFund({
    horizon: 80,
    mortality,
    expenseInflation: 0.02,
    expenseTiming: 'advance',
    ...rules,
    ...lists,
    ...changes,
  });
}

const valued = (curve, fund, stress = {}) =>
  valueFund({ market: stillMarket(curveOf(curve)), fund, stress }, { paths: 2, sampling: 'plain' });
const expectRelative = (actual, expected, label) => expectNear(actual, expected, 1e-10 * Math.abs(expected), label);
const given = (fields) => Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null));

function assurance({ surrenderValuePerYear, lapseRates, expense, expenseInflation: _, ...terms }) {
  const surrenderValues = Array.from({ length: terms.premiumYears + 1 }, (_, year) => surrenderValuePerYear * year);
  return {
    protection: [given({ ...terms, count: 1, lapseRate: lapseRates, surrenderValues, expensePerPolicy: expense })],
  };
}

function annuity({ expense, expenseInflation: _, ...terms }) {
  return { annuities: [given({ ...terms, count: 1, expensePerPolicy: expense })] };
}

const cases = [
  ...assurances.results.map((row) => ({ ...row, lists: assurance(assurances.contracts[row.contract]) })),
  ...annuities.results.map((row) => ({ ...row, lists: annuity(annuities.contracts[row.contract]) })),
];

test.each(cases)(
  'the $contract contract has its reference value on the $curve curve, whatever the horizon',
  async (row) => {
    const { curve, lists, premiums = 0, payments = row.deaths + row.surrenders + row.maturity } = row;
    for (const horizon of [80, 7]) {
      const { bestEstimate, funds, leakage, assets } = await valued(curve, fundOf(lists, { horizon }));
      const line = funds[0].lines.otherLife;
      expectRelative(bestEstimate.value, row.bestEstimate, 'best estimate');
      expectRelative(line.guaranteedBenefits.value, payments, 'benefits');
      expectRelative(line.expenses.value, row.expensesInAdvance, 'expenses');
      expectRelative(line.premiums.value, premiums, 'premiums');
      expectNear(leakage.value, 0, 1e-10 * (assets + payments), 'leakage');
      for (const [name, expected] of Object.entries(row.stressedBestEstimate ?? {}))
        expectRelative(
          (await valued(curve, fundOf(lists, { horizon }), STRESSES[name])).bestEstimate.value,
          expected,
          name,
        );
    }
    const inArrears = await valued(curve, fundOf(lists, { expenseTiming: undefined }));
    expectRelative(inArrears.funds[0].lines.otherLife.expenses.value, row.expensesInArrears, 'expenses in arrears');
  },
);

test('values and statutory reserves at 5% are the textbook factors', async () => {
  const due = { amount: 1, firstPaymentYear: 0, technicalRate: 0.05 };
  const cover = { deathBenefit: 1, technicalRate: 0.05 };
  const points = [
    ...factors.oneLife.flatMap(({ age, ...row }) => [
      [row.annuityDue, { annuities: [{ age, ...due }] }],
      [row.annuityDue20, { annuities: [{ age, ...due, lastPaymentYear: 19 }] }],
      [row.annuityDueDeferred10, { annuities: [{ age, ...due, firstPaymentYear: 10 }] }],
      [row.annuityDueIndexed2, { annuities: [{ age, ...due, indexation: 0.02 }] }],
      [row.wholeLife, { protection: [{ age, ...cover }] }],
      [row.term20, { protection: [{ age, ...cover, term: 20 }] }],
      [row.endowment20, { protection: [{ age, ...cover, term: 20, maturityBenefit: 1 }] }],
    ]),
    ...factors.twoLives.map(({ firstAge: age, secondAge, lastSurvivorDue }) => [
      lastSurvivorDue,
      { annuities: [{ age, ...due, secondAge, reversion: 1 }] },
    ]),
  ];
  expect(points.length).toBe(38);
  for (const [expected, lists] of points) {
    const fund = fundOf(lists, { horizon: 10 });
    expectRelative(statutoryReserves(fund).total, expected, 'reserve');
    expectRelative((await valued('flat5', fund)).bestEstimate.value, expected, JSON.stringify(lists));
  }
});

test.each(unitLinked.results)('the $contract units have their closed form in the market $market', async (row) => {
  const { lapseRates, expense, expenseInflation: _, ...terms } = unitLinked.contracts[row.contract];
  const { curve, volatility, hullWhite: given } = unitLinked.markets[row.market];
  const { correlation = 0, ...rates } = given ?? { meanReversion: 0.1, volatility: 0 };
  const market = marketModel({
    rates: hullWhite({ curve: curveOf(curve), ...rates }),
    equity: blackScholes({ volatility }),
    correlation,
  });
  const fund = fundOf(
    { unitLinked: [{ ...terms, count: 1, lapseRate: lapseRates, expensePerPolicy: expense }] },
    { horizon: terms.term, ladderYears: 1 },
  );
  const { bestEstimate, ownFunds, assets } = await valueFund({ market, fund }, { paths: 2 ** 18 });
  expect(assets).toBe(terms.account);
  expectEstimate(bestEstimate, row.bestEstimate);
  expectEstimate(ownFunds, row.fees - row.deathGuarantee - row.maturityGuarantee - row.expensesInAdvance);
  expect(bestEstimate.standardError).toBeLessThan(2e-4 * terms.account);
});
