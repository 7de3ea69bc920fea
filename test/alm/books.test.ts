import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import {
  blackScholes,
  eu2026Rules,
  generateScenarios,
  importedMarket,
  marketScr,
  scenarioArrays,
  scenarioSet,
  standardFormulaScr,
  stress,
  traceFund,
  valueFund,
  withVolatilityAdjustment,
} from 'solvency-kit';
import {
  readBonds,
  readEquities,
  readModelPoints,
  readMortalityTable,
  readProperties,
  readScenarioSet,
} from 'solvency-kit/io';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { bookMarket, exampleBook } from '../../examples/support/book.js';
import { planProjection } from '../../src/alm/engine/projection-plan.js';
import { checkFundInputs } from '../../src/alm/valuation/valuation-inputs.js';
import { atOnce } from '../../src/core/turns.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { anyBook, forAll, marketValueOf } from '../support/books.js';
import { testWithShared } from '../support/files.js';
import { flatCurve, slopedCurve, stillMarket } from '../support/markets.js';
import { simbelBondOptions, simbelValues } from '../support/simbel.js';

const market = bookMarket(slopedCurve);
const still = stillMarket();
const anyStress = fc.constantFrom(
  {},
  { curve: { compounding: 'annual', absolute: 0.04 }, equity: -0.5, property: -0.25 },
  { spreads: { sovereign: 0.01, corporate: 0.03 }, equity: { type2: -0.49 } },
  { lapses: { mass: 0.4, relative: 0.5 }, modelPoints: [0] },
  { mortality: { relative: 0.15 }, expenses: { relative: 0.1, inflation: 0.01 } },
  { allocation: { equity: 0.05, property: 0 }, volatilityAdjustment: 0.003 },
);

test('with no volatility, no book leaks under any stress', () =>
  forAll([anyBook, anyStress], 150, async (fund, shock) => {
    fc.pre(
      !shock.allocation ||
        fund.allocation.equity + (fund.allocation.property ?? 0) + (fund.allocation.cash ?? 0) < 0.95,
    );
    const { assets, leakage } = await valueFund({ market: still, fund, stress: shock }, { paths: 2 });
    expectNear(leakage.value, 0, 1e-10 * assets);
    if (!shock.equity)
      expectNear(assets, marketValueOf(fund.assets) + marketValueOf(fund.shareholderAssets), 1e-12 * assets);
  }));

test('with volatility, leakage is within four standard errors', () =>
  forAll([anyBook], 25, async (fund) => {
    const shock = stress({ volatilities: { rates: 0.3, equity: -0.2 } });
    const { assets, leakage } = await valueFund({ market, fund, stress: shock }, { paths: 1024 });
    expectEstimate(leakage, 0, 1e-10 * assets);
  }));

const AMOUNTS = [
  'reserve',
  'premium',
  'expensePerPolicy',
  'nominal',
  'marketValue',
  'bookValue',
  'cash',
  'capitalisationReserve',
];
const scaled = (data, factor, keys) =>
  JSON.parse(JSON.stringify(data), (key, value) =>
    key === 'profitSharingReserve'
      ? value.map((amount) => amount * factor)
      : keys.includes(key) && typeof value === 'number'
        ? value * factor
        : value,
  );

async function expectSameFigures(first, second, factor = 1) {
  const run = (fund) =>
    standardFormulaScr(
      { market, fund, rules: eu2026Rules, symmetricAdjustment: 0, riskMargin: { runOff: 'reserves' } },
      { paths: 64 },
    );
  const [a, b] = [await run(first), await run(second)];
  const tolerance = 1e-9 * a.balanceSheet.assets.value;
  for (const key of ['scr', 'mcr', 'basicScr']) expectNear(b[key].value / factor, a[key].value, tolerance, key);
  for (const [key, { value }] of Object.entries(a.balanceSheet))
    expectNear(b.balanceSheet[key].value / factor, value, tolerance, key);
}

test('scaling all amounts scales all results', () =>
  forAll([anyBook], 15, (fund) =>
    expectSameFigures(fund, { ...scaled(fund, 3e8, AMOUNTS), allocation: fund.allocation }, 3e8),
  ));

test('splitting and reordering model points changes nothing', () =>
  forAll([anyBook], 15, (fund) => {
    const parts = fund.modelPoints.flatMap((point) =>
      [0.3, 0.7].map((share) => scaled(point, share, ['reserve', 'premium', 'count'])),
    );
    return expectSameFigures(fund, { ...fund, modelPoints: parts.toReversed() });
  }));

test('property that moves with equity is accounted for as equity is', async () => {
  const twin = benchmarkMarket({
    property: blackScholes({ volatility: 0.1 }),
    propertyCorrelations: { equity: 1, rates: 0 },
  });
  const run = (allocation) => valueFund({ market: twin, fund: benchmarkFund({ allocation }) }, { paths: 128 });
  const { ownFunds } = await run({ equity: 0.1 });
  expectNear((await run({ equity: 0, property: 0.1 })).ownFunds.value, ownFunds.value, 1e-13);
  expectNear((await run({ equity: 0.04, property: 0.06 })).ownFunds.value, ownFunds.value, 1e-13);
});

test("a bond's price follows its spread, and a volatility adjustment leaves it alone", async () => {
  const bonds = [
    { nominal: 1, couponRate: 0, maturity: 6.25, marketValue: 0.8, bookValue: 1, issuer: 'corporate', creditStep: 3 },
  ];
  const inputs = {
    market: stillMarket(flatCurve(0)),
    fund: benchmarkFund({ assets: { bonds }, marginPaidAt: 'market' }),
  };
  const assetsUnder = async (shock, changes) =>
    (await valueFund({ ...inputs, ...changes, stress: shock }, { paths: 2 })).assets;
  // The date is split between years 6 and 7, which is right to second order.
  expectNear(await assetsUnder({ spreads: { corporate: 0.01 } }), 0.8 * Math.exp(-0.0625), 1e-4);
  expectNear(await assetsUnder({ spreads: { sovereign: 0.01 } }), 0.8, 1e-14);
  for (const change of [-0.2, -1]) expectNear(await assetsUnder({ bondLines: [change] }), 0.8 * (1 + change), 1e-13);
  expectNear(await assetsUnder({}, { market: stillMarket(withVolatilityAdjustment(flatCurve(0), 0.004)) }), 0.8, 1e-14);
});

test('a change in the volatility adjustment is worth what building the curve anew is', async () => {
  const fund = exampleBook({ points: 20, bonds: 10, horizon: 25 });
  const { curve } = bookMarket().rates;
  const value = async (inputs) => (await valueFund({ fund, ...inputs }, { paths: 64 })).ownFunds.value;
  const [before, rebuilt] = [
    await value({ market: bookMarket() }),
    await value({ market: bookMarket(withVolatilityAdjustment(curve, 0.003)) }),
  ];
  expectNear(
    await value({ market: bookMarket(), stress: { volatilityAdjustment: 0.003 } }),
    rebuilt,
    0.01 * Math.abs(rebuilt - before),
  );
});

test('what the engine is sent grows with the cohorts, not with policies or lines', () => {
  const sizeOf = (changes) => {
    const inputs = checkFundInputs({ market, fund: exampleBook(changes) });
    return JSON.stringify(atOnce(planProjection(inputs, []))).length;
  };
  expect(sizeOf({ points: 3000, bonds: 300 }) / sizeOf({ points: 300, bonds: 100 })).toBeLessThan(1.1);
});

test('yearly cash flows add up to the balance sheet', async () => {
  const result = await valueFund(
    { market, fund: exampleBook({ points: 30, bonds: 5, horizon: 12, shareholderAssets: undefined }) },
    { paths: 64 },
  );
  const total = (of) => result.cashFlows.reduce((sum, year) => sum + of(year), 0) / result.assets;
  expectNear(
    total((year) => year.benefits.value + year.expenses.value - year.premiums.value),
    result.bestEstimate.value / result.assets,
    1e-13,
  );
  expectNear(
    total((year) => year.benefits.value - year.guaranteedBenefits.value),
    result.discretionaryBenefits.value / result.assets,
    1e-13,
  );
  expectNear(
    total((year) => year.profit.value),
    result.ownFunds.value / result.assets,
    1e-13,
  );
});

test("the model's own scenarios, imported, give the model's own SCR", async () => {
  const fund = benchmarkFund({
    horizon: 8,
    ladderYears: 5,
    allocation: { equity: 0.1, property: 0.1 },
    dynamicLapse: undefined,
    profitReserveRelease: 1,
  });
  const options = { paths: 512, sampling: 'antithetic', seed: 3 };
  const scenarios = await generateScenarios(market, { years: 8, maturities: [1, 2, 3, 4, 5], ...options });
  const inputs = { fund, rules: eu2026Rules, symmetricAdjustment: 0 };
  const imported = await marketScr({ ...inputs, market: importedMarket({ scenarios }) });
  const drawn = await marketScr({ ...inputs, market }, options);
  expect(imported).toMatchObject({ paths: 512, sampling: 'imported' });
  for (const key of ['ownFunds', 'property', 'scr']) {
    expectNear(imported[key].value, drawn[key].value, 1e-4, key);
    expectNear(imported[key].standardError, drawn[key].standardError, 1e-5, key);
  }

  const arrays = scenarioArrays(scenarios);
  const drifting = scenarioSet({
    ...arrays,
    equity: arrays.equity.map((row) => row.map((level, year) => level * 1.05 ** year)),
  });
  await expectInputError(() => importedMarket({ scenarios: drifting }), 'scenarios', /martingaleTest/);
  await expectInputError(() => marketScr({ ...inputs, market: scenarios }), 'market', /importedMarket/);
  await expectInputError(
    () => marketScr({ ...inputs, market: importedMarket({ scenarios }), fund: { ...fund, ladderYears: 6 } }),
    'market.scenarios',
    /need 6/,
  );
});

testWithShared(
  "SimBEL's book and scenarios say what stops a valuation, and value a fund once that is mended",
  'data/book',
  async (book) => {
    const folder = `${book}/..`;
    const file = (name) => readFileSync(`${folder}/${name}.csv`);
    const columns = {
      reserve: 'pm',
      count: 'nb_contr',
      guaranteedRate: 'tmg',
      guaranteeYears: 'terme_tmg',
      reserveLoading: 'chgt_enc',
      term: 'terme',
    };
    const { modelPoints } = readModelPoints(file('book/ep_euro1'), { columns });
    const { bonds } = readBonds(file('book/Portefeuille_obligation'), simbelBondOptions);
    const { equities } = readEquities(file('book/Portefeuille_action'), {
      columns: { ...simbelValues, dividendYield: 'div' },
      defaults: { equityClass: 'type1' },
    });
    const { properties } = readProperties(file('book/Portefeuille_immobilier'), {
      columns: { ...simbelValues, rentYield: 'loyer' },
    });
    const { mortality } = readMortalityTable(file('mortality/TGH05_a'), { years: 'birth' });
    const zeroCurves = Array.from({ length: 11 }, (_, year) => file(`scenarios/Courbe_Taux_${year}`));
    const series = {
      deflators: file('scenarios/Deflateur'),
      equity: file('scenarios/ActionsGlobales'),
      property: file('scenarios/Immobilier'),
      zeroCurves,
    };
    const { scenarios } = readScenarioSet(series, { compounding: 'annual', scenarios: 30, years: 10 });
    const imported = importedMarket({ scenarios });
    const value = (changes) =>
      valueFund({
        market: imported,
        fund: benchmarkFund({
          modelPoints,
          mortality,
          valuationYear: 2016,
          assets: { bonds, equities, properties },
          marginPaidAt: 'market',
          ...changes,
        }),
      });

    await expectInputError(() => value(), 'fund.assets', /not of one scale/);
    const sized = { modelPoints: modelPoints.map((point) => ({ ...point, reserve: 7e6 })) };
    await expectInputError(() => value(sized), 'fund.assets.bonds[0].marketValue', /does not follow from cash flows/);
    const priced = {
      ...sized,
      assets: { bonds: bonds.map((line) => ({ ...line, nominal: line.marketValue })), equities, properties },
    };
    await expectInputError(() => value(priced), 'fund.horizon', /scenarios end at 10/);
    const result = await value({ ...priced, horizon: 10 });
    expect(result.paths).toBe(30);
    expectNear(result.assets, marketValueOf({ bonds, equities, properties }), 1e-6);
    expectEstimate(result.leakage, 0);
    expect((await traceFund({ market: imported, fund: benchmarkFund({ horizon: 10 }) })).closing.deflator).toBeCloseTo(
      0.940898048,
      12,
    );
  },
);
