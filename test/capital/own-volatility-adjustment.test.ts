import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import { bookMarket, exampleBook } from '../../examples/support/book.js';
import { exampleInsurer } from '../../examples/support/insurer.js';
import { quotes, reviewCurve } from '../curves/samples.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { flatCurve, stillMarket } from '../support/markets.js';

const own = (market, fund, changes = {}, options = {}) =>
  kit.ownVolatilityAdjustment({ market, fund, riskCorrectedSpread: 0.01, ...changes }, { paths: 64, ...options });

// 100 is owed in ten years, and a zero-coupon bond pays 100 in five. Rates are 2%.
const still = stillMarket(flatCurve(0.02));
const rules = { horizon: 12, allocation: { equity: 0 }, ladderYears: 3, participationRate: 0, profitReserveRelease: 1 };
const bond = {
  nominal: 100,
  couponRate: 0,
  maturity: 5,
  issuer: 'corporate',
  creditStep: 2,
  marketValue: 85,
  bookValue: 85,
};
const owed = { cashFlows: [0, 0, 0, 0, 0, 0, 0, 0, 0, 100] };
const mismatched = (changes) =>
  kit.lifeFund({ ...rules, givenLiabilities: [owed], assets: { bonds: [bond] }, ...changes });
const fall = (value, years, notional = 0.0085) => (value * (1 - (1 + notional) ** -years)) / (1e4 * notional);

test('a short bond against a long payment gives the ratio worked out by hand', async () => {
  const result = await own(still, mismatched(), { country: { riskCorrectedSpread: 0.02, debtToAssets: 0.6 } });
  expectNear(result.sensitivities.fixedIncome, fall(85, 5), 1e-12);
  expectNear(result.sensitivities.bestEstimate.value, fall(100 / 1.02 ** 10, 10), 1e-12);
  // 3.5222 over 6.6578, and 0.85 x 0.5290 x (100 + 70) is 76.4.
  expectNear(result.sensitivityRatio.value, 0.529, 5e-5);
  expect(result).toMatchObject({ volatilityAdjustment: 0.0076, notionalAdjustment: 0.0085, warnings: [] });
  expectNear(kit.zeroRate(result.curve, 10, 'annual'), 1.02 * 1.0076 - 1, 1e-14);
  expect(result.assumptions[0]).toMatch(/not verified/);
});

test('a negative or nil notional adjustment still gives the ratio', async () => {
  for (const [riskCorrectedSpread, notional, volatilityAdjustment] of [
    [-0.002, -0.0017, -0.0009],
    [0, 0.0001, 0],
  ]) {
    const result = await own(still, mismatched(), { riskCorrectedSpread });
    expectNear(result.sensitivityRatio.value, fall(85, 5, notional) / fall(100 / 1.02 ** 10, 10, notional), 1e-9);
    expect(result.volatilityAdjustment).toBe(volatilityAdjustment);
  }
});

test("the shareholders' bonds count, and those in units do not", async () => {
  const fund = mismatched({
    shareholderAssets: { bonds: [{ ...bond, maturity: 2 }] },
    unitFunds: [{ name: 'bonds', bonds: 1, bondYears: 5, issuer: 'corporate', creditStep: 2 }],
    unitLinked: [{ account: 500, mix: { bonds: 1 }, fee: 0, term: 5 }],
  });
  const { sensitivities } = await own(still, fund);
  expectNear(sensitivities.fixedIncome, fall(85, 5) + fall(85, 2), 1e-12);
  expectNear(sensitivities.bestEstimate.value, fall(100 / 1.02 ** 10, 10), 1e-12);
});

test.each([{}, { singleBond: { years: 4 } }])(
  "a new fund's bonds fall as under a rise in rates: %o",
  async (changes) => {
    const fund = mismatched({ assets: undefined, ...changes });
    const stresses = [{}, { curve: { compounding: 'continuous', absolute: Math.log(1.0085) } }];
    const [before, after] = await Promise.all(
      stresses.map((stress) => kit.valueFund({ market: still, fund, stress }, { paths: 64 })),
    );
    expectNear(85 * (await own(still, fund)).sensitivities.fixedIncome, before.assets - after.assets, 1e-10);
  },
);

test('combined funds of every product agree with separate valuations, with a far smaller error', async () => {
  const [market, fund] = [bookMarket(reviewCurve), exampleInsurer({ points: 10, bonds: 5, horizon: 6 })];
  const value = (stress) => kit.valueFund({ market, fund, stress }, { paths: 64 });
  const basic = await value({});
  // A stress moves the curve in proportion to a step of 10 basis points.
  const adjusted = await value({ volatilityAdjustment: (0.001 * Math.log(1.0085)) / Math.log(1.001) });
  const { value: sensitivity, standardError } = (await own(market, fund)).sensitivities.bestEstimate;
  expectNear((85 * sensitivity) / (basic.bestEstimate.value - adjusted.bestEstimate.value), 1, 1e-9);
  expect(85 * standardError).toBeLessThan(basic.bestEstimate.standardError / 3);
});

test("the ratio's error is its spread between seeds", async () => {
  const modelPoints = [{ reserve: 100, guaranteedRate: 0.025, lapseRate: 0.02 }];
  const fund = kit.savingsFund({ ...rules, modelPoints, participationRate: 0.9, allocation: { equity: 0.3 } });
  const ratios = [];
  for (let seed = 1; seed <= 24; seed++)
    ratios.push((await own(bookMarket(reviewCurve), fund, {}, { seed })).sensitivityRatio);
  const spread = Math.sqrt(kit.summarise(ratios.map(({ value }) => value)).variance);
  const error = kit.summarise(ratios.map(({ standardError }) => standardError)).mean.value;
  // A standard deviation from 24 draws has a relative error of 15%.
  expectNear(spread / error, 1, 0.45);
});

test('an adjustment already on the curve changes nothing, and imported scenarios give the same', async () => {
  const fund = exampleBook({ points: 5, bonds: 5, horizon: 8 });
  const options = { paths: 256, sampling: 'antithetic' };
  const market = bookMarket(reviewCurve);
  const plain = await own(market, fund, {}, options);
  expect(await own(bookMarket(kit.withVolatilityAdjustment(reviewCurve, 0.003)), fund, {}, options)).toEqual(plain);
  const maturities = Array.from({ length: 40 }, (_, at) => at + 1);
  const scenarios = await kit.generateScenarios(market, { years: 8, maturities, ...options });
  const { sensitivities } = await own(kit.importedMarket({ scenarios }), fund, {}, { paths: 256 });
  expectNear(sensitivities.fixedIncome / plain.sensitivities.fixedIncome, 1, 1e-5);
  expectNear(sensitivities.bestEstimate.value / plain.sensitivities.bestEstimate.value, 1, 1e-4);
});

test('a given best estimate is warned of, and a Smith-Wilson curve must be accepted', async () => {
  const fund = mismatched({ givenLiabilities: [owed, { bestEstimate: 10, duration: 5 }] });
  expect((await own(still, fund)).warnings.join()).toMatch(/may be too high/);
  const market = stillMarket(kit.smithWilson({ ...quotes, lastLiquidPoint: 20 }));
  await expectInputError(() => own(market, fund), 'market.rates.curve', /acceptOtherExtrapolation/);
  expect((await own(market, fund, {}, { acceptOtherExtrapolation: true })).assumptions.join()).toMatch(
    /method of 2027/,
  );
  await expectInputError(() => own(still, fund, { riskCorrectedSpread: 60 }), 'riskCorrectedSpread');
});
