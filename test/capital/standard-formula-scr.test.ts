import {
  eu2026Rules,
  eu2027Rules,
  marketScr,
  standardFormulaScr,
  valueFund,
  withVolatilityAdjustment,
} from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { expect, test } from 'vitest';
import { coverage, mean, overSeeds } from '../../benchmarks/measure.js';
import { benchmarkFund } from '../../examples/support/benchmark.js';
import { bookMarket, bookUndertaking, exampleBook } from '../../examples/support/book.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { flatCurve, stillMarket } from '../support/markets.js';

const law = { rules: eu2026Rules, symmetricAdjustment: 0 };
const book = {
  market: bookMarket(),
  fund: exampleBook({ points: 60, bonds: 20, horizon: 25 }),
  ...law,
  undertaking: bookUndertaking,
};

// Nothing is shared and nothing is random, so every figure can be worked out by hand.
const bond = {
  nominal: 100,
  couponRate: 0,
  maturity: 4,
  marketValue: 100 / 1.03 ** 4,
  bookValue: 90,
  issuer: 'corporate',
  creditStep: 3,
};
const simple = {
  market: stillMarket(flatCurve(0.02)),
  fund: benchmarkFund({
    horizon: 2,
    modelPoints: [
      { reserve: 60, guaranteedRate: 0 },
      { reserve: 40, guaranteedRate: 0.05 },
    ],
    dynamicLapse: undefined,
    participationRate: 0,
    allocation: { equity: 0 },
    assets: { bonds: [bond], cash: 10 },
    shareholderAssets: {
      equities: ['type1', 'type2', 'strategicType1'].map((equityClass) => ({
        marketValue: 10,
        bookValue: 10,
        equityClass,
      })),
      properties: [{ marketValue: 8, bookValue: 8 }],
    },
    marginPaidAt: 'market',
  }),
  rules: eu2026Rules,
  symmetricAdjustment: 0.02,
};

test('a fund with fixed cash flows has the charges, margin and ratios worked out by hand', async () => {
  const undertaking = { otherLiabilities: 5, tiers: { tier2: 50 }, deferredTax: { rate: 0.25 }, absoluteFloor: 1 };
  const result = await standardFormulaScr({ ...simple, undertaking }, { paths: 2 });
  const owed = (rate) => (60 + 40 * 1.05 ** 2) / (1 + rate) ** 2;
  const netAssets = (short, long) => (bond.marketValue * 1.02 ** 4) / (1 + long) ** 4 - owed(short);
  const expected = {
    equityType1: 4.1 + 2.2,
    equityType2: 5.1,
    property: 2,
    spread: bond.marketValue * 0.025 * (4 / 1.03),
    interestUp: netAssets(0.02, 0.02) - netAssets(0.034, 0.0318),
    interestDown: netAssets(0.02, 0.02) - netAssets(0.007, 0.01),
    // Leaving raises the first point's best estimate, and lowers the second's.
    massLapse: 0.4 * 60 * (1 - 1.02 ** -2),
    catastrophe: 0.0015 * 60 * (1 / 1.02 - 1.02 ** -2),
    lapseUp: 0,
  };
  for (const [name, loss] of Object.entries(expected)) {
    expectNear(result.losses[name].net.value, loss, 1e-11, name);
    expectNear(result.losses[name].gross.value, loss, 1e-11, name);
  }
  expect(result.touchedPoints).toEqual({ lapseUp: 0, lapseDown: 0, massLapse: 1, catastrophe: 1 });

  const pair = (a, b, correlation) => Math.sqrt(a * a + b * b + 2 * correlation * a * b);
  const { property, spread, interestUp, massLapse, catastrophe } = expected;
  const equity = pair(6.3, 5.1, 0.75);
  const market = Math.sqrt(
    interestUp ** 2 +
      equity ** 2 +
      property ** 2 +
      spread ** 2 +
      1.5 * equity * (property + spread) +
      property * spread,
  );
  const life = pair(massLapse, catastrophe, 0.25);
  const operational = 0.0045 * owed(0.02);
  const reference = life + Math.min(operational, 0.3 * life);
  const riskMargin = 0.06 * reference * (1 / 1.02 + 1.02 / 1.02 ** 2);
  const assets = bond.marketValue + 48;
  const taxable = assets - owed(0.02) - riskMargin - 38;
  expect(taxable).toBeLessThan(0);
  const [scr, ownFunds] = [pair(market, life, 0.25) + operational, assets - owed(0.02) - riskMargin - 5];
  expectNear(result.balanceSheet.riskMargin.value, riskMargin, 1e-11);
  expectNear(result.balanceSheet.ownFunds.value, ownFunds, 1e-11);
  expectNear(result.scr.value, scr, 1e-11);
  expectNear(result.scrRatio.value, (ownFunds + scr / 2) / scr, 1e-11);
  expectNear(result.mcr.value, Math.max(0.037 * owed(0.02), 0.25 * scr), 1e-11);
  expect(result.notCovered).toEqual(
    expect.arrayContaining(['counterparty', 'life.mortality', 'life.expense', 'market.concentration']),
  );
  expect(result.assumptions).toHaveLength(2);
});

test('deferred tax comes off own funds and absorbs a loss, and an asset counts as tier 3', async () => {
  const run = (deferredTax) => standardFormulaScr({ ...simple, undertaking: { deferredTax } }, { paths: 2 });
  const [none, owing, owed] = [
    await run(),
    await run({ rate: 0.25, netLiability: 2 }),
    await run({ rate: 0.25, recoverableAssets: 0.2 }),
  ];
  expectNear(none.balanceSheet.ownFunds.value - owing.balanceSheet.ownFunds.value, 2, 1e-12);
  expectNear(none.scr.value - owing.scr.value, 2, 1e-12);
  expect([owed.balanceSheet.deferredTax.value, owed.deferredTaxAdjustment.value]).toEqual([-0.2, 0]);
  expectNear(owed.trees.ownFunds.forScr.total - owed.trees.ownFunds.forMcr.total, 0.2, 1e-12);
});

test("the risk margin follows the user's own run-off", async () => {
  const marginOf = async (riskMargin, rules = eu2026Rules) =>
    (await standardFormulaScr({ ...simple, rules, riskMargin }, { paths: 2 })).balanceSheet.riskMargin.value;
  expectNear(await marginOf({ scrs: [10, 5] }), 0.06 * (10 / 1.02 + 5 / 1.02 ** 2), 1e-13);
  expectNear(await marginOf({ scrs: [10, 5] }, eu2027Rules), 0.0475 * (10 / 1.02 + 4.8 / 1.02 ** 2), 1e-13);
  expectNear(await marginOf({ runOff: [1, 1.02] }), await marginOf({}), 1e-13);
  await expectInputError(() => marginOf({ runOff: [0.9] }), 'riskMargin.runOff[0]');
});

/** One year, with 90% of the income shared. */
function sharingFund(assets, shareholderAssets) {
  const fund = {
    ...simple.fund,
    horizon: 1,
    participationRate: 0.9,
    modelPoints: [{ reserve: 100, guaranteedRate: 0 }],
    assets,
    shareholderAssets,
  };
  return standardFormulaScr({ ...simple, fund, symmetricAdjustment: 0 }, { paths: 2 });
}

test('a net charge exceeds the gross one when the shock raises discretionary benefits, and then nothing is absorbed', async () => {
  const long = { ...bond, maturity: 20, marketValue: 60, issuer: 'sovereign' };
  const { losses, technicalProvisionsAdjustment } = await sharingFund({ cash: 100 }, { bonds: [long] });
  const { gross, net } = losses.interestUp;
  expect(gross.value).toBeGreaterThan(0);
  expectNear(net.value - gross.value, 90 * (0.034 / 1.034 - 0.02 / 1.02), 1e-11);
  expect(technicalProvisionsAdjustment.value).toBe(0);
});

test('an SCR whose gross charges are far below the net ones says so', async () => {
  const small = { ...bond, nominal: 20, maturity: 20, marketValue: 12, bookValue: 12, issuer: 'sovereign' };
  const { warnings } = await sharingFund({ cash: 100 }, { bonds: [small] });
  expect(warnings.join()).toMatch(/The SCR rests on a gross basic SCR/);
});

test('discretionary benefits absorb no more than they are worth, though each of two shocks uses them all', async () => {
  const line = { marketValue: 52, bookValue: 50 };
  const result = await sharingFund({ equities: [{ ...line, equityClass: 'type1' }], properties: [line] });
  const discretionary = (0.9 * (104 * 1.02 - 100)) / 1.02;
  expectNear(result.balanceSheet.discretionaryBenefits.value, discretionary, 1e-11);
  expect(result.basicScr.value - result.netBasicScr.value).toBeGreaterThan(1.5 * discretionary);
  expectNear(result.technicalProvisionsAdjustment.value, -discretionary, 1e-11);
});

test('its market losses are those of marketScr and of stressed valuations on the same paths', async () => {
  const { undertaking: _, ...inputs } = book;
  const [whole, market] = [await standardFormulaScr(book, { paths: 128 }), await marketScr(inputs, { paths: 128 })];
  expectNear(whole.losses.spread.net.value / market.spread.value, 1, 1e-9);
  const value = async (stress) =>
    (await valueFund({ market: book.market, fund: book.fund, stress }, { paths: 128 })).ownFunds.value;
  const losses = {
    property: { property: -0.25 },
    interestUp: { curve: eu2026Rules.interest.up },
    expense: { expenses: { relative: 0.1, inflation: 0.01 } },
  };
  for (const [name, stress] of Object.entries(losses))
    expectNear(whole.losses[name].net.value / ((await value()) - (await value(stress))), 1, 1e-8, name);
});

test('with a volatility adjustment it reports both sets of figures, on the same assets and risk margin', async () => {
  const adjusted = await standardFormulaScr(
    { ...book, market: bookMarket(withVolatilityAdjustment(book.market.rates.curve, 0.002)) },
    { paths: 128 },
  );
  const basic = await standardFormulaScr(book, { paths: 128 });
  expect(basic.withoutVolatilityAdjustment).toBeUndefined();
  expect(basic).toMatchObject(adjusted.withoutVolatilityAdjustment);
  for (const key of ['assets', 'riskMargin'])
    expectNear(adjusted.balanceSheet[key].value / basic.balanceSheet[key].value, 1, 1e-12);
  expect(adjusted.balanceSheet.bestEstimate.value).toBeLessThan(basic.balanceSheet.bestEstimate.value);
});

test('errors of the ratio cover the mean of many runs, and threads give the same bits', {
  tags: ['slow'],
}, async () => {
  const inputs = { ...book, fund: exampleBook({ points: 6, bonds: 4, horizon: 5, ladderYears: 5 }) };
  const ratios = (await overSeeds(60, (seed) => standardFormulaScr(inputs, { paths: 256, seed }))).map(
    (result) => result.scrRatio,
  );
  expect(coverage(ratios, mean(ratios.map(({ value }) => value)))).toBeGreaterThanOrEqual(0.85);
  const executor = threadPool({ threads: 2 });
  expect(await standardFormulaScr(book, { paths: 256, executor })).toEqual(
    await standardFormulaScr(book, { paths: 256 }),
  );
  await executor.close();
});
