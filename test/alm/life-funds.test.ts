// What must hold of any life fund. SWEEP_CASES=100 tries that many of each.
import fc from 'fast-check';
import {
  combinedFunds,
  eu2026Rules,
  gaussianInflation,
  marketModel,
  squareRootIntensity,
  standardFormulaScr,
  traceFund,
  valueFund,
  vasicekPlusPlus,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectEstimate, expectNear } from '../support/assertions.js';
import { forAll } from '../support/books.js';
import {
  ALL_PRODUCTS,
  anyLifeFund,
  backedFund,
  COSTS,
  PRODUCTS,
  stillLifeMarket as still,
  TREATIES,
} from '../support/life-funds.js';
import { slopedCurve } from '../support/markets.js';
import { sum } from '../support/plain-policies.js';

const runs = (usual) => Number(process.env.SWEEP_CASES ?? usual);
const intensity = {
  initialIntensity: 0.01,
  longTermIntensity: 0.03,
  meanReversion: 0.2,
  volatility: 0.12,
  recovery: 0.4,
};
const market = marketModel({
  rates: vasicekPlusPlus({ curve: slopedCurve, meanReversion: 0.1, volatility: 0.008 }),
  equity: { volatility: 0.18 },
  correlation: 0.2,
  credit: { corporate: squareRootIntensity(intensity) },
  inflation: gaussianInflation({ swaps: { maturities: [10], rates: [0.02] }, meanReversion: 0.3, volatility: 0.008 }),
});
const stillCredit = marketModel({
  ...still,
  credit: { corporate: squareRootIntensity({ ...intensity, volatility: 0 }) },
});
const anyStress = fc.constantFrom(
  {},
  { curve: { compounding: 'annual', absolute: 0.03 }, equity: -0.5 },
  { spreads: { corporate: 0.03 }, unitBonds: [0, -0.1] },
  { lapses: { mass: 0.4, relative: 0.5 } },
  { lapses: { mass: 0.4, discontinuance: 'paidUp' } },
  { mortality: { relative: -0.2, firstYear: 0.0015 }, expenses: { relative: 0.1, inflation: 0.01 } },
  { allocation: { equity: 0.05 }, volatilityAdjustment: 0.003 },
);
const whole = backedFund(ALL_PRODUCTS, { costs: COSTS, reinsurance: TREATIES });
const withoutCode = ({ customProducts, ...fund }) => fund;
const outflow = ({ benefits, expenses, premiums }) => benefits.value + expenses.value - premiums.value;

test('with no volatility nothing leaks, and years and lines add up to the best estimate', () =>
  forAll([anyLifeFund, anyStress, fc.constantFrom(still, stillCredit)], runs(3), async (fund, stress, own) => {
    const { leakage, bestEstimate, recoverables, cashFlows, funds } = await valueFund(
      { market: own, fund, stress },
      { paths: 2 },
    );
    const lines = Object.values(funds[0].lines);
    const atOnce = stress.lapses?.discontinuance ? 0 : (stress.lapses?.mass ?? 0);
    const leaving = atOnce * sum(fund.modelPoints, (point) => (point.canSurrender === false ? 0 : point.reserve));
    expectNear(leakage.value, 0, 1e-10, 'leakage');
    expectNear(leaving + sum(cashFlows, outflow), bestEstimate.value, 1e-10, 'years');
    expectNear(
      sum(lines, (line) => line.bestEstimate.value),
      bestEstimate.value,
      1e-10,
      'lines',
    );
    expectNear(
      sum(lines, (line) => line.recoverables.value),
      recoverables?.value ?? 0,
      1e-10,
      'recoverables',
    );
  }));

test('with volatility, leakage is within four standard errors', () =>
  forAll([anyStress], runs(2), async (stress) => {
    expectEstimate((await valueFund({ market, fund: withoutCode(whole), stress }, { paths: 1024 })).leakage, 0);
  }));

// The best estimate takes units at their price, so it would hide a drift in that price. Their flows show it.
test('units of bonds that can default are paid out at their price', () =>
  forAll([anyStress], runs(2), async (stress) => {
    const unitFunds = [
      { name: 'equity', bonds: 1, bondYears: 8, issuer: 'corporate', creditStep: 3 },
      whole.unitFunds[0],
    ];
    const unitLinked = [{ account: 1, mix: { equity: 1 }, age: 40, sex: 'male', lapseRate: 0, mortalityFactor: 0 }];
    const inputs = { market, fund: backedFund({ unitLinked }, { unitFunds }), stress };
    const { bestEstimate, cashFlows } = await valueFund(inputs, { paths: 4096 });
    const error = sum(cashFlows, ({ benefits }) => benefits.standardError);
    expectNear(sum(cashFlows, outflow), bestEstimate.value, 4 * error);
  }));

const capitalOf = (fund) =>
  standardFormulaScr(
    { market, fund, rules: eu2026Rules, symmetricAdjustment: 0, riskMargin: { runOff: 'reserves' } },
    { paths: 8 },
  );

const POLICY_AMOUNTS = [
  'reserve',
  'account',
  'premium',
  'amount',
  'deathFloor',
  'maturityFloor',
  'deathBenefit',
  'maturityBenefit',
  'surrenderValues',
  'cashFlows',
  'bestEstimate',
];
const FUND_AMOUNTS = [
  'nominal',
  'marketValue',
  'bookValue',
  'capitalisationReserve',
  'profitSharingReserve',
  'fixed',
  'limit',
];
const scaled = (data, factor, keys) =>
  JSON.parse(JSON.stringify(data), (key, value) =>
    keys.includes(key) ? (value.map?.((item) => item * factor) ?? value * factor) : value,
  );

test('scaling scales every figure, and splitting and reordering points changes none', async () => {
  const fund = withoutCode(whole);
  const parts = Object.keys(withoutCode(ALL_PRODUCTS)).map((list) => [
    list,
    fund[list]
      .flatMap((point) => [0.3, 0.7].map((share) => scaled(point, share, [...POLICY_AMOUNTS, 'count'])))
      .toReversed(),
  ]);
  const expected = await capitalOf(fund);
  for (const [factor, other] of [
    [3e8, scaled(fund, 3e8, [...POLICY_AMOUNTS, ...FUND_AMOUNTS, 'count'])],
    [1, { ...fund, ...Object.fromEntries(parts) }],
  ]) {
    const found = await capitalOf(other);
    for (const key of ['scr', 'mcr', 'basicScr']) expectNear(found[key].value / factor, expected[key].value, 1e-9, key);
    for (const [key, { value }] of Object.entries(expected.balanceSheet))
      expectNear(found.balanceSheet[key].value / factor, value, 1e-9, key);
  }
});

test('single precision gives the same own funds to four figures', async () => {
  const valueIn = (precision) => valueFund({ market, fund: withoutCode(whole) }, { paths: 32, precision });
  const [double, single] = [await valueIn('double'), await valueIn('single')];
  expectNear(single.ownFunds.value / double.ownFunds.value, 1, 1e-4);
  expectNear(single.bestEstimate.value / double.bestEstimate.value, 1, 1e-5);
});

test('funds of different horizons add up, on every path and by fund and line', async () => {
  const funds = [
    whole,
    backedFund(PRODUCTS.annuities, { horizon: 5 }),
    backedFund(PRODUCTS['multi-support'], { horizon: 15 }),
  ];
  const fund = combinedFunds({ funds: funds.map((own, at) => ({ name: `fund ${at}`, fund: own })) });
  const stress = { curve: { compounding: 'annual', absolute: 0.01 }, lapses: { mass: 0.2 } };
  const together = await traceFund({ market, fund, stress });
  const apart = [];
  for (const own of funds)
    apart.push(await traceFund({ market, fund: own, stress }, { normals: together.normals.slice(0, own.horizon) }));
  for (const key of ['ownFunds', 'bestEstimate'])
    expectNear(
      together[key],
      sum(apart, (own) => own[key]),
      1e-12,
      key,
    );

  const value = await valueFund({ market, fund, stress }, { paths: 8 });
  const lines = value.funds.flatMap((own) => Object.values(own.lines));
  expectNear(
    sum(value.funds, (own) => own.ownFunds.value),
    value.ownFunds.value,
    1e-12,
  );
  expectNear(
    sum(value.funds, (own) => own.assets),
    value.assets,
    1e-12,
  );
  for (const key of ['bestEstimate', 'discretionaryBenefits', 'recoverables'])
    expectNear(
      sum(lines, (line) => line[key].value),
      value[key].value,
      1e-12,
      key,
    );
});

async function lifeCharges(fund) {
  const { losses } = await standardFormulaScr(
    { market: still, fund, rules: eu2026Rules, symmetricAdjustment: 0 },
    { paths: 2 },
  );
  return (name) => losses[name]?.gross.value ?? 0;
}

test('annuities have a longevity charge, and none for lapses or deaths', async () => {
  const chargeOf = await lifeCharges(backedFund(PRODUCTS.annuities));
  expect(chargeOf('longevity')).toBeGreaterThan(0.02);
  for (const name of ['lapseUp', 'lapseDown', 'massLapse', 'mortality', 'catastrophe'])
    expectNear(chargeOf(name), 0, 1e-12, name);
});

test('a whole quota share with no default removes the charges for deaths and survival', async () => {
  // Expenses and commissions are not ceded.
  const bare = (points) => points.map(({ expensePerPolicy, premiumCommission, ...point }) => point);
  const lists = { annuities: bare(PRODUCTS.annuities.annuities), protection: bare(PRODUCTS.protection.protection) };
  const reinsurance = [{ ...TREATIES[0], share: 1, commission: 0, defaultProbability: 0 }];
  const [gross, net] = [await lifeCharges(backedFund(lists)), await lifeCharges(backedFund(lists, { reinsurance }))];
  for (const name of ['mortality', 'longevity', 'catastrophe']) {
    expect(gross(name), name).toBeGreaterThan(0.005);
    expectNear(net(name), 0, 1e-12, name);
  }
});

test('a target of 0 credits only the guarantee, and keeps the rest in the profit-sharing reserve', async () => {
  const modelPoints = [{ reserve: 1, guaranteedRate: 0.005, age: 50, sex: 'male', lapseRate: 0.04 }];
  const changes = { crediting: 'target', management: { targetRate: () => 0 }, profitReserveYears: undefined };
  const { years } = await traceFund({ market: still, fund: backedFund({ modelPoints }, changes) });
  for (const [at, { creditedRate, profitSharingReserve }] of years.entries()) {
    expectNear(creditedRate, 0.005, 1e-15);
    expect(profitSharingReserve).toBeGreaterThan(years[at - 1]?.profitSharingReserve ?? 0.02);
  }
});
