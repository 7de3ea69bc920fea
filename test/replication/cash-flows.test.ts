import {
  bondOption,
  caplet,
  cashAccount,
  couponBond,
  floorlet,
  formatPortfolio,
  generateScenarios,
  indexHolding,
  indexOption,
  instrumentPrice,
  interestRateCap,
  interestRateFloor,
  interestRateSwap,
  portfolioCashFlows,
  portfolioScenarioValues,
  portfolioValue,
  replicatingPortfolio,
  scenarioSet,
  scenariosAt,
  summarise,
  swaption,
  vasicekPlusPlus,
  zeroCouponBond,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { flatCurve, slopedCurve, stillMarket } from '../support/markets.js';
import { bondPrice, market, simulate } from './support.js';

const held = (instrument, weight = 1) => replicatingPortfolio({ positions: [{ instrument, weight }] });
const positive = (value) => Math.max(value, 0);

/** Each instrument with its term sheet: what it pays in years 1 to 4 on a path, given that path's bond prices. */
function termSheets(price) {
  const floating = (path, year) => 1 / price(path[year], 1) - 1;
  const annuity = (state, years) => [1, 2, 3].slice(0, years).reduce((sum, term) => sum + price(state, term), 0);
  return [
    [cashAccount({ notional: 2 }), (path) => [0, 0, 0, 2 / path[4].deflator]],
    [indexHolding({ index: 'property' }), (path) => [0, 0, 0, path[4].property]],
    [zeroCouponBond({ maturity: 2 }), () => [0, 1, 0, 0]],
    [
      couponBond({ maturity: 6, couponRate: 0.03 }),
      (path) => [0.03, 0.03, 0.03, 0.03 + 0.03 * annuity(path[4], 2) + price(path[4], 2)],
    ],
    [
      indexOption({ index: 'equity', type: 'put', expiry: 3, strike: 1.1 }),
      (path) => [0, 0, positive(1.1 - path[3].equity), 0],
    ],
    [caplet({ start: 1, maturity: 3, strike: 0.02 }), (path) => [0, 0, positive(1 / price(path[1], 2) - 1.04), 0]],
    [
      floorlet({ start: 3, maturity: 5, strike: 0.02 }),
      (path) => [0, 0, 0, positive(1.04 - 1 / price(path[3], 2)) * price(path[4], 1)],
    ],
    [
      interestRateCap({ start: 0, maturity: 4, strike: 0.015 }),
      (path) => [0, 1, 2, 3].map((t) => positive(floating(path, t) - 0.015)),
    ],
    [
      interestRateSwap({ type: 'payer', maturity: 4, fixedRate: 0.02, notional: 10 }),
      (path) => [0, 1, 2, 3].map((t) => 10 * (floating(path, t) - 0.02)),
    ],
    [
      swaption({ type: 'receiver', expiry: 2, tenor: 3, strike: 0.02 }),
      (path) => [0, positive(0.02 * annuity(path[2], 3) + price(path[2], 3) - 1), 0, 0],
    ],
    [
      bondOption({ type: 'call', expiry: 1, maturity: 5, strike: 0.92 }),
      (path) => [positive(price(path[1], 4) - 0.92), 0, 0, 0],
    ],
  ];
}

test.each([
  ['the model', 0],
  ['a two-factor generator', 0.001],
])('instruments pay what their term sheets say on scenarios of %s', (_, twist) => {
  const { paths, scenarios, price } = simulate(20, 4, { twist, property: true, maturities: [1, 2, 3, 4] });
  for (const [instrument, pays] of termSheets(price)) {
    portfolioCashFlows(held(instrument), { market, scenarios }).forEach((row, scenario) => {
      for (const [year, amount] of pays(paths[scenario]).entries())
        expectNear(row[year], amount, 1e-12, instrument.kind);
    });
  }
});

test("deflated cash flows, and deflated later values, give back today's prices", () => {
  const { paths, scenarios, price } = simulate(3000, 4, { property: true });
  const outliving = [
    couponBond({ maturity: 5.25, couponRate: 0.05, paymentsPerYear: 2 }),
    interestRateFloor({ start: 2, maturity: 8, strike: 0.02 }),
    interestRateSwap({ type: 'receiver', start: 1, maturity: 9, fixedRate: 0.03 }),
    swaption({ type: 'payer', expiry: 6, tenor: 5, strike: 0.02 }),
  ];
  for (const instrument of [...termSheets(price).map(([instrument]) => instrument), ...outliving]) {
    const flows = portfolioCashFlows(held(instrument), { market, scenarios });
    const present = flows.map((row, s) => row.reduce((sum, amount, t) => sum + amount * paths[s][t + 1].deflator, 0));
    const later = portfolioScenarioValues(held(instrument), { market, scenarios }, { year: 3 });
    for (const values of [present, later.map((value, s) => value * paths[s][3].deflator)]) {
      expectEstimate(summarise(values).mean, instrumentPrice(instrument, market), 1e-12, instrument.kind);
    }
  }
});

test('a payment that falls before the date of a value has earned the cash rate since', () => {
  const { paths, scenarios } = simulate(5, 3);
  portfolioScenarioValues(
    held(couponBond({ maturity: 3, couponRate: 0.1 }), 2),
    { market, scenarios },
    { year: 2 },
  ).forEach((value, s) => {
    const [, first, second] = paths[s];
    expectNear(value, 2 * ((0.1 * first.deflator) / second.deflator + 0.1 + 1.1 * bondPrice(second.rate, 1)), 1e-13);
  });
});

test('short rates can stand in for zero curves, and an instrument that needs either says so', async () => {
  const { paths, arrays } = simulate(5, 2);
  const rates = { kind: 'hullWhite', curve: market.rates.curve, meanReversion: 0.2, volatility: 0.01 };
  const bare = { ...arrays, zeroCurves: undefined };
  const scenarios = scenarioSet({ ...bare, shortRates: paths.map((path) => path.map(({ rate }) => rate)) });
  const bond = held(zeroCouponBond({ maturity: 10 }));
  portfolioScenarioValues(bond, { market: { ...market, rates }, scenarios }, { year: 2 }).forEach((value, s) => {
    expectNear(value, bondPrice(paths[s][2].rate, 8), 1e-9);
  });
  const input = { market, scenarios: scenarioSet(bare) };
  await expectInputError(() => portfolioCashFlows(bond, input), 'portfolio.positions[0].instrument', /zeroCurves/);
  expect(portfolioCashFlows(held(zeroCouponBond({ maturity: 2 })), input)[0]).toEqual([0, 1]);
});

test('what the scenarios cannot price is refused', async () => {
  const input = { market, scenarios: simulate(5, 3).scenarios };
  const field = 'portfolio.positions[0].instrument';
  const halfYearly = held(caplet({ start: 1.5, maturity: 2, strike: 0.02 }));
  await expectInputError(() => portfolioCashFlows(halfYearly, input), field, /1\.5/);
  await expectInputError(() => portfolioCashFlows(held(indexHolding({ index: 'property' })), input), `${field}.index`);
  await expectInputError(() => portfolioScenarioValues(halfYearly, input, { year: 4 }), 'year', /end at 3/);
  await expectInputError(
    () => portfolioCashFlows(halfYearly, { ...input, market: stillMarket() }),
    'market.rates.curve',
  );
});

const portfolio = replicatingPortfolio({
  positions: [
    { instrument: zeroCouponBond({ maturity: 2 }), weight: 121 },
    { instrument: indexOption({ index: 'equity', type: 'call', expiry: 1, strike: 0.55 }), weight: -10 },
  ],
});

test('a saved portfolio revalues on a new market and under a stress', () => {
  const loaded = replicatingPortfolio(JSON.parse(JSON.stringify(portfolio)));
  expect(loaded).toEqual(portfolio);
  expectNear(portfolioValue(loaded, stillMarket(flatCurve(0.1))), 100 - 10 * 0.5, 1e-12);
  expectNear(portfolioValue(loaded, stillMarket(flatCurve(0.1)), { stress: { equity: -0.3 } }), 100 - 10 * 0.2, 1e-12);
});

test('a portfolio prints as a table', () => {
  expect(formatPortfolio(portfolio, stillMarket(flatCurve(0.1))).split('\n')).toEqual([
    '| Instrument                         | Weight |    Price | Value |',
    '| ---------------------------------- | -----: | -------: | ----: |',
    '| zero coupon bond, maturity 2       |    121 | 0.826446 |   100 |',
    '| equity call, expiry 1, strike 0.55 |    -10 |      0.5 |    -5 |',
    '| Total                              |        |          |    95 |',
  ]);
});

test('a saved portfolio that is damaged or newer is refused', async () => {
  const load = (change) => () => replicatingPortfolio({ ...JSON.parse(JSON.stringify(portfolio)), ...change });
  await expectInputError(load({ formatVersion: 2, novelty: 1 }), 'portfolio.formatVersion', /reads up to version 1/);
  await expectInputError(load({ formatVersion: undefined }), 'portfolio.formatVersion');
  await expectInputError(
    load({ positions: [{ instrument: cashAccount(), weight: null }] }),
    'portfolio.positions[0].weight',
  );
  await expectInputError(
    load({ positions: [{ instrument: { kind: 'future' }, weight: 1 }] }),
    'portfolio.positions[0].instrument.kind',
  );
});

test('generated scenarios give the same values from their short rates as from their curves, and serve half-yearly caps', async () => {
  const rates = vasicekPlusPlus({
    curve: slopedCurve,
    meanReversion: 0.1,
    volatility: 0.01,
    initialRate: 0,
    longTermMean: 0.03,
  });
  const tilted = { ...market, rates, correlation: 0.4 };
  const generate = (options) =>
    generateScenarios(tilted, { years: 3, stepsPerYear: 2, paths: 2048, sampling: 'plain', ...options });
  const [bare, withCurves] = [await generate(), await generate({ maturities: [2, 9], shortRates: false })];
  const valuesOn = (instrument, scenarios) =>
    portfolioScenarioValues(held(instrument), { market: tilted, scenarios }, { year: 2 });
  const bond = zeroCouponBond({ maturity: 11 });
  const { deflators, zeroCurves } = scenariosAt(withCurves, 2);
  for (const [s, value] of valuesOn(bond, bare).entries())
    expectNear(value, Math.exp(-9 * zeroCurves.rates[s][1]), 1e-12);
  const cap = interestRateCap({ start: 0.5, maturity: 4, strike: 0.02, paymentsPerYear: 2 });
  const deflated = valuesOn(cap, withCurves).map((value, s) => value * deflators[s]);
  expectEstimate(summarise(deflated).mean, instrumentPrice(cap, tilted));
});
