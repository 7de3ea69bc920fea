import {
  blackScholes,
  bondOption,
  caplet,
  discountFactor,
  floorlet,
  generateScenarios,
  hullWhite,
  indexOption,
  interestRateCap,
  marketModel,
  martingaleTest,
  optionRepricingTest,
  scenarioArrays,
  scenarioSet,
  scenariosAt,
  swaption,
  vasicekCurve,
  vasicekPlusPlus,
} from 'solvency-kit';
import { summarise } from 'solvency-kit/math';
import { threadPool } from 'solvency-kit/threads';
import { expect, test } from 'vitest';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { flatCurve, slopedCurve, stillMarket } from '../support/markets.js';

const rates = hullWhite({ curve: slopedCurve, meanReversion: 0.1, volatility: 0.01 });
const market = marketModel({
  rates,
  equity: blackScholes({ volatility: 0.2 }),
  correlation: 0.3,
  property: blackScholes({ volatility: 0.1 }),
  propertyCorrelations: { equity: 0.5, rates: -0.2 },
  riskPremia: { equity: 0.25, rates: -0.1, property: 0.2 },
});
const confidence = 0.999;

test('a maturity of an instant gives the forward rate, and not the rounding of two prices', async () => {
  const set = await generateScenarios(stillMarket(flatCurve(0.02)), { years: 10, paths: 2, maturities: [1e-15, 1e-9] });
  for (const rate of scenarioArrays(set)
    .zeroCurves.rates.flat(3)
    .flatMap((row) => (row.length ? [...row] : row)))
    expectNear(rate, Math.log(1.02), 1e-9);
});

test('with no volatility every step gives back the curve, and negative rates are not floored', async () => {
  for (const curve of [slopedCurve, flatCurve(-0.005)]) {
    const set = await generateScenarios(stillMarket(curve), {
      years: 10,
      stepsPerYear: 12,
      paths: 2,
      maturities: [0.5, 20],
    });
    for (const time of [1 / 12, 10])
      expectNear(scenariosAt(set, time).deflators[1], discountFactor(curve, time), 1e-13);
    expect(martingaleTest(set, { relativeTolerance: 1e-12 })).toMatchObject({ passed: true, outside: 0, tested: 600 });
  }
  const negative = await generateScenarios(stillMarket(flatCurve(-0.005)), { years: 10, paths: 2 });
  expectNear(scenariosAt(negative, 10).deflators[0], 0.995 ** -10, 1e-13);
  expectNear(scenariosAt(negative, 10).shortRates[0], Math.log(0.995), 1e-14);
});

test('yearly and monthly steps give the variances of the model', async () => {
  const paths = 8192;
  const g = (k) => (1 - Math.exp(-5 * k)) / k;
  for (const stepsPerYear of [1, 12]) {
    const end = scenariosAt(await generateScenarios(market, { years: 5, stepsPerYear, paths, sampling: 'plain' }), 5);
    const check = (values, variance) => expectNear(summarise(values).variance / variance, 1, 4 * Math.sqrt(2 / paths));
    check(end.shortRates, 1e-4 * g(0.2));
    check(end.deflators.map(Math.log), 1e-2 * (5 - 2 * g(0.1) + g(0.2)));
    check(
      end.equity.map((level, i) => Math.log(level * end.deflators[i])),
      0.2,
    );
    check(
      end.property.map((level, i) => Math.log(level * end.deflators[i])),
      0.05,
    );
  }
});

test("on its own curve, the short rate has Vasicek's mean from today on", async () => {
  const parameters = { initialRate: 0, longTermMean: 0.03, meanReversion: 0.2, volatility: 0.01 };
  const own = marketModel({ ...market, rates: vasicekPlusPlus({ curve: vasicekCurve(parameters), ...parameters }) });
  const set = await generateScenarios(own, { years: 4, stepsPerYear: 2, paths: 4, sampling: 'antithetic' });
  for (const time of [0.5, 1, 2.5, 4]) {
    expectNear(summarise(scenariosAt(set, time).shortRates).mean.value, 0.03 * (1 - Math.exp(-0.2 * time)), 1e-9);
  }
  expectNear(scenariosAt(set, 0).shortRates[0], 0, 1e-9);
});

test.each(['sobol', 'antithetic', 'plain'])('%s scenarios give back bonds, indices and options', async (sampling) => {
  const set = await generateScenarios(market, {
    years: 10,
    stepsPerYear: 2,
    paths: 4096,
    sampling,
    maturities: [0.5, 1, 2, 3],
  });
  expect(martingaleTest(set, { confidence })).toMatchObject({ passed: true, tested: 140, untestedBonds: 0 });
  expect(optionRepricingTest(set, { market, confidence })).toMatchObject({ passed: true, tested: 20 });
  const instruments = [
    swaption({ type: 'payer', expiry: 5, tenor: 3, strike: 0.035, notional: 100 }),
    swaption({ type: 'receiver', expiry: 5, tenor: 3, strike: -0.005 }),
    interestRateCap({ start: 0, maturity: 8, strike: 0.005, paymentsPerYear: 2 }),
    bondOption({ type: 'call', expiry: 2.5, maturity: 5.5, strike: 0.92 }),
    indexOption({ index: 'property', type: 'put', expiry: 10, strike: 90, spot: 80, dividendYield: 0.02 }),
    indexOption({ index: 'equity', type: 'put', expiry: 1, strike: 0.3 }),
  ];
  expect(optionRepricingTest(set, { market, instruments, confidence }).passed).toBe(true);
  const other = { ...market, rates: { ...rates, volatility: 0.012 } };
  expect(optionRepricingTest(set, { market: other, instruments, confidence }).options[0].inside).toBe(false);
  await expectInputError(
    () => optionRepricingTest(set, { market, instruments: [{ ...instruments[0], tenor: 4 }] }),
    'instruments[0]',
    /maturity of 4/,
  );
});

test('a drift of ten basis points in the deflators fails the martingale test', async () => {
  const arrays = scenarioArrays(await generateScenarios(market, { years: 10, paths: 1024 }));
  for (const drift of [0.001, -0.001]) {
    const deflators = arrays.deflators.map((row) => row.map((value, year) => value * Math.exp(drift * year)));
    expect(martingaleTest(scenarioSet({ ...arrays, deflators })).passed).toBe(false);
  }
});

test.each(['sobol', 'antithetic', 'plain'])(
  '%s bands hold at 60 years, where a few paths carry the mean',
  async (sampling) => {
    const wild = marketModel({ rates: { ...rates, meanReversion: 0.01 }, equity: market.equity, correlation: 0 });
    const seeds = 60;
    const outside = [0, 0];
    let beyondTwoErrors = 0;
    for (let seed = 0; seed < seeds; seed++) {
      const { deflators } = martingaleTest(await generateScenarios(wild, { years: 60, paths: 256, sampling, seed }));
      for (const [i, year] of [10, 60].entries()) outside[i] += Number(!deflators[year - 1].inside);
      const { mean, expected } = deflators[59];
      beyondTwoErrors += Number(Math.abs(mean.value - expected) > 2 * mean.standardError);
    }
    // Three standard deviations above the 5% that is due.
    const most = 0.05 * seeds + 3 * Math.sqrt(0.05 * 0.95 * seeds);
    for (const count of outside) expect(count).toBeLessThanOrEqual(most);
    expect(beyondTwoErrors).toBeGreaterThan(most);
  },
);

test('real-world scenarios drift by the risk premia, whatever the step', async () => {
  const onRates = 0.3 * 0.25 - 0.1 * Math.sqrt(0.91);
  const loading = (-0.2 - 0.3 * 0.5) / Math.sqrt(0.91);
  const onProperty = 0.5 * 0.25 - 0.1 * loading + 0.2 * Math.sqrt(0.75 - loading ** 2);
  for (const stepsPerYear of [1, 4]) {
    const at = async (measure) =>
      scenariosAt(await generateScenarios(market, { years: 3, stepsPerYear, paths: 2, measure }), 3);
    const [real, neutral] = [await at('realWorld'), await at('riskNeutral')];
    const excess = (name) => Math.log((real[name][0] * real.deflators[0]) / (neutral[name][0] * neutral.deflators[0]));
    expectNear(excess('equity'), 3 * 0.2 * 0.25, 1e-13);
    expectNear(excess('property'), 3 * 0.1 * onProperty, 1e-13);
    const g = (1 - Math.exp(-0.3)) / 0.1;
    expectNear(real.shortRates[0] - neutral.shortRates[0], 0.01 * onRates * g, 1e-15);
    expectNear(Math.log(neutral.deflators[0] / real.deflators[0]), (0.01 * onRates * (3 - g)) / 0.1, 1e-14);
  }
});

test('threads give the same bits, and a cut gives a smaller run', async () => {
  const options = { years: 4, paths: 201, sampling: 'plain', maturities: [1, 10], seed: 'q4' };
  const executor = threadPool({ threads: 2 });
  const progress = [];
  const pooled = await generateScenarios(market, {
    ...options,
    executor,
    onProgress: (done) => progress.push(done),
  }).finally(() => executor.close());
  expect(progress.at(-1)).toBe(201);
  expect(scenarioArrays(pooled)).toEqual(scenarioArrays(await generateScenarios(market, options)));
  const smaller = await generateScenarios(market, { ...options, years: 2, paths: 70 });
  const cut = scenarioSet({ ...scenarioArrays(pooled), years: 2, scenarios: 70 });
  expect(scenarioArrays(cut)).toEqual(scenarioArrays(smaller));
  expectEstimate(martingaleTest(pooled).equity[3].mean, 1);
});

test('a run can be cancelled, and its limits are stated', async () => {
  const controller = new AbortController();
  const run = generateScenarios(market, {
    years: 5,
    signal: controller.signal,
    onProgress: () => controller.abort('stop'),
  });
  await expect(run).rejects.toBe('stop');
  const fails = (options, field, message) => expectInputError(() => generateScenarios(market, options), field, message);
  await fails(undefined, 'years');
  await fails({ years: 100, stepsPerYear: 12 }, 'stepsPerYear', /antithetic/);
  await fails({ years: 100, stepsPerYear: 365, sampling: 'plain' }, 'stepsPerYear', /6000/);
  await fails({ years: 100, paths: 1e6 }, 'paths', /limit/);
  await fails({ years: 100, maturities: [60] }, 'curve.maturities', /160/);
  await fails({ years: 1, maturities: [2, 1] }, 'maturities[1]');
  const explosive = { ...market, rates: { ...rates, meanReversion: 0, volatility: 0.1 } };
  await expectInputError(() => generateScenarios(explosive, { years: 100, paths: 8 }), 'market', /volatilities/);
});

test('long rate options fail on scenarios whose rate volatility is a fifth too low', async () => {
  const withVolatility = (volatility) =>
    marketModel({ ...market, rates: hullWhite({ curve: flatCurve(0.02), meanReversion: 0.05, volatility }) });
  const set = await generateScenarios(withVolatility(0.01), { years: 30, paths: 1024, maturities: [1] });
  for (const option of [caplet, floorlet]) {
    const instruments = [option({ start: 30, maturity: 31, strike: 0.02 })];
    const passes = (volatility) =>
      optionRepricingTest(set, { market: withVolatility(volatility), instruments, confidence }).passed;
    expect([passes(0.01), passes(0.0125)]).toEqual([true, false]);
  }
});
