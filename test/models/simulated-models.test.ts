import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import { stepIntensity } from '../../src/models/dynamics/intensity.formula.js';
import { planIntensity } from '../../src/models/dynamics/intensity.js';
import { driftsOf, modelDynamics } from '../../src/models/dynamics/model-dynamics.js';
import { stepSquareRoot } from '../../src/models/dynamics/square-root.formula.js';
import { squareRootState, squareRootTerms } from '../../src/models/dynamics/square-root.js';
import { checkMarket } from '../../src/models/market-model.js';
import { cumulativeSpread, intensityLoadings } from '../../src/models/pricing/intensity.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';
import { curveNamed, g2Named, hestonNamed, referenceModels } from '../support/reference-models.js';
import {
  creditPrices,
  g2Prices,
  hestonBiases,
  simulatedMeans,
  termStructurePrices,
} from '../support/simulated-prices.js';

const { generateScenarios, marketModel, scenariosAt } = kit;
const curve = curveNamed('sloped');
const inflation = kit.gaussianInflation({
  swaps: { maturities: [2, 10], rates: [0.015, 0.025] },
  meanReversion: 0.2,
  volatility: 0.02,
});
const intensity = (changes) =>
  kit.squareRootIntensity({
    initialIntensity: 0.01,
    longTermIntensity: 0.02,
    meanReversion: 0.2,
    volatility: 0.08,
    recovery: 0.4,
    ...changes,
  });

function expectPrices(results) {
  expect(results.length).toBeGreaterThan(0);
  for (const result of results) expectEstimate(result, result.expected, 0, `a claim of year ${result.date}`);
}

/** By the midpoint rule, which the kinks of a scheme do not upset. */
function meanOverNormal(of) {
  let sum = 0;
  for (let z = -8.9995; z < 9; z += 0.001) sum += of(z) * Math.exp((-z * z) / 2);
  return (sum * 0.001) / Math.sqrt(2 * Math.PI);
}

test("G2++ scenarios give back QuantLib's options, on a negative curve with a correlation of -0.9", async () => {
  expectPrices(await g2Prices(referenceModels, 4096, (name, set) => name === 'negative' && set === 'B'));
});

test("scenarios give back QuantLib's options on a term structure, and its risky bonds", async () => {
  expectPrices(await termStructurePrices(referenceModels, 8192));
  expectPrices(await creditPrices(reference('credit'), 4096));
});

test('Heston with a Feller ratio of 0.04 is within 0.3 volatility points', async () => {
  for (const { bias } of await hestonBiases(hestonNamed('extreme'), curve, [1, 2], 131_072)) expectNear(bias, 0, 0.3);
});

test('a square-root step has the exact mean and variance, and a multiplier whose mean is 1', () => {
  const [k, theta, sigma, years] = [0.5, 0.04, 1, 0.25];
  for (const start of [0, 0.02, 0.16, 0.9]) {
    const meanOf = (of) =>
      meanOverNormal((shock) => {
        const state = squareRootState(start);
        stepSquareRoot(state, shock, squareRootTerms(k, theta, sigma, years), -1.1);
        return of(state.factors[0], Math.exp(state.exponent) * Math.sqrt(state.weight));
      });
    const decay = Math.exp(-k * years);
    const mean = theta + (start - theta) * decay;
    const variance = (sigma ** 2 / k) * (start * decay * (1 - decay) + (theta * (1 - decay) ** 2) / 2);
    expectNear(meanOf((x) => x) / mean, 1, 1e-6);
    expectNear(meanOf((x) => (x - mean) ** 2) / variance, 1, 1e-6);
    expectNear(
      meanOf((_, multiplier) => multiplier),
      1,
      1e-6,
    );
  }
});

test("a year of an intensity moves a bond's mean value by less than 0.2 basis points", () => {
  for (const initialIntensity of [0, 0.01, 0.06]) {
    const model = intensity({ initialIntensity });
    const { state, terms } = planIntensity(model, { times: [0, 1], stepsPerYear: 1 });
    for (const left of [0, 4, 29]) {
      const { constant, loading } = intensityLoadings(model, left);
      const mean = meanOverNormal((shock) => {
        const [own, outcome] = [structuredClone(state), { growth: 0 }];
        stepIntensity(own, [shock], terms[0], outcome);
        return outcome.growth * Math.exp(-constant - loading * own.factors[0]);
      });
      expectNear(Math.log(mean), cumulativeSpread(model, 1) - cumulativeSpread(model, 1 + left), 2e-5);
    }
  }
});

test('volatilities that change inside a year give back the closed forms, under correlations', async () => {
  const market = marketModel({
    rates: kit.g2PlusPlus({
      curve,
      meanReversions: [2, 0.05],
      volatilities: [
        { starts: [0, 0.7], values: [0, 0.08] },
        { starts: [0, 1.3], values: [0.03, 0.005] },
      ],
      correlation: -0.5,
    }),
    equity: { volatility: { starts: [0, 0.5, 1.5], values: [0.12, 0.01, 0.08] } },
    correlation: 0.5,
    inflation,
    correlations: { inflation: { rates: 0.6 } },
  });
  const priceOf = (instrument) => kit.instrumentPrice(instrument, market);
  const claims = [1, 2, 3].flatMap((date) => [
    {
      date,
      expected: priceOf(kit.indexOption({ index: 'equity', type: 'put', expiry: date, strike: 1.05 })),
      payoff: ({ equity }, i) => Math.max(1.05 - equity[i], 0),
    },
    {
      date,
      expected: priceOf(kit.bondOption({ type: 'call', expiry: date, maturity: date + 2, strike: 0.95 })),
      payoff: ({ zeroCurves }, i) => Math.max(Math.exp(-2 * zeroCurves.rates[i][0]) - 0.95, 0),
    },
  ]);
  const indexed = {
    date: 10,
    expected: kit.discountFactor(curve, 10) * 1.025 ** 10,
    payoff: ({ further }, i) => further['inflation.index'][i],
  };
  expectPrices(await simulatedMeans(market, [...claims, indexed], { paths: 32_768, maturities: [2] }));
});

test("a step's shocks have the covariances of their integrals", () => {
  const rates = { ...g2Named('sloped', 'B'), volatilities: [{ starts: [0, 0.3], values: [0.01, 0.03] }, 0.01] };
  const market = checkMarket({ rates, equity: { volatility: 0.2 }, correlation: 0.2 }, 'market');
  const grid = { times: [0, 1], stepsPerYear: 1, maturities: [], shortRateYears: 0 };
  const [rows] = modelDynamics(market, grid).mixings;
  const kernels = [0.77, 0.082].flatMap((k, factor) => {
    const size = (t) => (factor === 0 && t > 0.3 ? 3 : 1);
    return [(t) => size(t) * (1 - Math.exp(-k * (1 - t))), (t) => size(t) * Math.exp(-k * (1 - t))];
  });
  const dates = Array.from({ length: 10_000 }, (_, i) => (i + 0.5) / 10_000);
  const product = (i, j) => dates.reduce((sum, t) => sum + kernels[i](t) * kernels[j](t), 0);
  for (const i of kernels.keys()) {
    for (const j of kernels.keys()) {
      const expected = ((i < 2 === j < 2 ? 1 : -0.9) * product(i, j)) / Math.sqrt(product(i, i) * product(j, j));
      expectNear(
        rows[i].reduce((sum, loading, at) => sum + loading * rows[j][at], 0),
        expected,
        1e-7,
      );
    }
  }
});

const whole = {
  rates: g2Named('sloped', 'A'),
  equity: hestonNamed('feller'),
  correlation: 0,
  indices: { world: { volatility: 0.2 } },
  equityClasses: { type2: 'world' },
  credit: { corporate: intensity() },
  inflation,
  correlations: { world: { equity: 0.7 }, corporate: { world: -0.4, equity: -0.3 } },
};

test('a set has every further series, passes the martingale test, and survives its arrays', async () => {
  const set = await generateScenarios(marketModel(whole), { years: 3, stepsPerYear: 2, paths: 2048, maturities: [5] });
  expect(set.furtherSeries).toEqual([
    ...['rates.firstFactor', 'rates.secondFactor', 'equity.variance', 'world.index', 'inflation.index'],
    ...['inflation.factor', 'corporate.remaining', 'corporate.intensity'],
  ]);
  const tested = kit.martingaleTest(set);
  expect([tested.passed, Object.keys(tested.further)]).toEqual([true, ['world.index', 'corporate.remaining']]);
  const arrays = JSON.parse(JSON.stringify(kit.scenarioArrays(set)));
  expect(scenariosAt(kit.scenarioSet(arrays), 3)).toEqual(scenariosAt(set, 3));
  await expectInputError(() => kit.scenarioSet({ ...arrays, further: undefined }), 'further.world.index');
});

test('scenarios have the correlations that the market states', async () => {
  const set = await generateScenarios(marketModel(whole), { years: 1, stepsPerYear: 50, paths: 4096 });
  const { equity, further } = scenariosAt(set, 0.02);
  const standard = (values) => {
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const size = Math.hypot(...values.map((value) => value - mean));
    return values.map((value) => (value - mean) / size);
  };
  for (const [first, second, expected] of [
    [equity, further['equity.variance'], -0.7],
    [equity, further['world.index'], 0.7],
    [further['world.index'], further['corporate.intensity'], -0.4],
    [further['rates.firstFactor'], further['rates.secondFactor'], -0.3],
  ]) {
    const other = standard(second);
    const found = standard(first).reduce((sum, value, i) => sum + value * other[i], 0);
    expectNear(found, expected, (4 * (1 - expected ** 2)) / Math.sqrt(set.scenarios));
  }
});

test('normals keep their first four places, and each premium drifts its own', async () => {
  const market = marketModel({
    ...whole,
    property: { volatility: 0.1 },
    propertyCorrelations: { equity: 0, rates: 0 },
    riskPremia: { equity: 0.3, property: 0.2, further: { world: 0.5 } },
  });
  const names = kit.marketNormals(market);
  expect(names.slice(0, 4)).toEqual(['equity', 'rates', 'ratesWithinYear', 'property']);
  expect(driftsOf(market)).toEqual(names.map((name) => ({ equity: 0.3, property: 0.2, world: 0.5 })[name] ?? 0));
  const set = await generateScenarios(market, {
    years: 1,
    stepsPerYear: 2,
    measure: 'realWorld',
    sampling: 'antithetic',
  });
  const { deflators, further } = scenariosAt(set, 1);
  const mean = deflators.reduce((sum, deflator, i) => sum + Math.log(deflator * further['world.index'][i]), 0);
  expectNear(mean / set.scenarios, 0.2 * (0.7 * 0.3 + Math.sqrt(0.51) * 0.5) - 0.02, 1e-12);
  const unknown = () => marketModel({ ...whole, riskPremia: { further: { sovereign: 1 } } });
  await expectInputError(unknown, 'market.riskPremia.further.sovereign');
});
