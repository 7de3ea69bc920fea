import { evaluateProxy, fitCubes, fitNetwork, fitProxy, forecastProxy } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { mean, sample, spread, unitFactors } from './samples.js';

const factors = unitFactors('a', 'b');
const exact = { ...sample(400, 2, ([a, b]) => 10 + 3 * a + 4 * b), factors };
const normal = { kind: 'normal', mean: 0, standardDeviation: 0.4 };
const margins = { a: normal, b: normal };
const correlation = [
  [1, 0.5],
  [0.5, 1],
];
const Z = 2.5758293035489;

test('a linear proxy under a Gaussian copula has the closed-form capital', async () => {
  const forecast = await forecastProxy(await fitProxy(exact), { margins, correlation });
  const deviation = 0.4 * Math.sqrt(37);
  expectEstimate(forecast.valueAtRisk, Z * deviation);
  expectEstimate(forecast.expectedShortfall, 2.8919486054 * deviation);
  expectEstimate(forecast.meanLoss, 0);
  expectEstimate(forecast.standAlone[0].valueAtRisk, Z * 1.2);
  expectEstimate(forecast.standAlone[1].valueAtRisk, Z * 1.6);
  expectNear(forecast.diversification, Z * (2.8 - deviation), 4 * forecast.valueAtRisk.standardError);
  // Krah's definition (17) picks the 656th highest of 131,072.
  const sorted = Float64Array.from(forecast.losses).sort().reverse();
  expect(forecast.valueAtRisk.value).toBe(sorted[655]);
  expect(forecast.capitalRegion.map(({ loss }) => loss)).toEqual(Array.from(sorted.subarray(630, 680)));
  // The chance of a normal beyond 2.5 standard deviations.
  expectNear(forecast.outside.byFactor.a / 2 ** 17, 0.012419, 3e-4);
  expect(forecast.outside.shareOfTail).toBeGreaterThan(10 * forecast.outside.share);
});

test('a Student copula with Student margins gives a Student loss', async () => {
  const student = { kind: 'student', location: 0, scale: 0.1, degreesOfFreedom: 4 };
  const source = { margins: { a: student, b: student }, correlation, degreesOfFreedom: 4 };
  const { valueAtRisk } = await forecastProxy(await fitProxy(exact), source, { count: 2 ** 15, standAlone: false });
  expectEstimate(valueAtRisk, 4.604094871 * 0.1 * Math.sqrt(37));
});

test('a rise can be the loss, from a given base, under a lognormal margin and a correlation of 1', async () => {
  const lognormal = { kind: 'lognormal', logMean: 0, logStandardDeviation: 0.2, shift: -1 };
  const source = {
    margins: { a: lognormal, b: lognormal },
    correlation: [
      [1, 1],
      [1, 1],
    ],
  };
  const options = { loss: 'rise', baseValue: { value: 9, standardError: 0.5 }, count: 2 ** 14 };
  const { valueAtRisk, diversification } = await forecastProxy(await fitProxy(exact), source, options);
  expectNear(valueAtRisk.value, 1 + 7 * Math.expm1(0.2 * Z), 4 * valueAtRisk.samplingError);
  expectNear(valueAtRisk.standardError, Math.hypot(0.5, valueAtRisk.samplingError), 1e-9);
  expectNear(diversification, 0, 1e-9);
});

test("the user's scenarios all count, and those outside the cube are reported", async () => {
  const scenarios = Array.from({ length: 1000 }, (_, i) => [-(i + 1) / 997, 0]);
  const forecast = await forecastProxy(await fitProxy(exact), { scenarios });
  expectNear(forecast.valueAtRisk.value, (3 * 995) / 997, 1e-12);
  expect(forecast.outside).toEqual({ count: 3, share: 0.003, shareOfTail: 0.5, byFactor: { a: 3, b: 0 } });
});

test.each([undefined, 10])(
  'with baseValue %s, the standard errors match the spread over noisy fits',
  async (baseValue) => {
    const forecasts = [];
    for (let seed = 1; seed <= 50; seed++) {
      const data = sample(600, 2, ([a, b], noise) => 10 + 3 * a + 4 * b - a * a + 2 * Math.exp(-a - b) * noise, seed);
      const proxy = await fitProxy({ ...data, factors }, { selection: 'full', maxDegree: 2 });
      forecasts.push(await forecastProxy(proxy, { margins }, { seed, baseValue, count: 4096, standAlone: false }));
    }
    for (const name of ['valueAtRisk', 'expectedShortfall', 'meanLoss']) {
      const ratio =
        mean(forecasts.map((each) => each[name].standardError)) / spread(forecasts.map((each) => each[name].value));
      // Three standard errors of a spread measured on 50 seeds.
      expectNear(ratio, 1, 0.3, name);
    }
    expect(forecasts[0].valueAtRisk.fittingError).toBeGreaterThan(forecasts[0].valueAtRisk.samplingError);
  },
);

test("networks and cubes forecast too, and a factor's stand-alone capital is the loss at its own quantile", async () => {
  for (const proxy of [await fitNetwork(exact, { epochs: 20, members: 2 }), await fitCubes(exact)]) {
    const { standAlone, valueAtRisk } = await forecastProxy(proxy, { margins }, { count: 4096, confidence: 0.9 });
    expectEstimate(
      standAlone[1].valueAtRisk,
      evaluateProxy(proxy, [0, 0]) - evaluateProxy(proxy, [0, -0.4 * 1.2815516]),
      1e-12,
    );
    expect(valueAtRisk.fittingError).toBeGreaterThan(0);
  }
});

test('a bad forecast names its cause', async () => {
  const proxy = await fitProxy(exact);
  const forecast = (source, options) => () => forecastProxy(proxy, source, options);
  await expectInputError(forecast({ margins: { a: normal } }), 'margins.b', /missing/);
  await expectInputError(forecast({ margins: { ...margins, c: normal } }), 'margins.c');
  await expectInputError(forecast({ margins, correlation: [[1]] }), 'correlation');
  await expectInputError(forecast({ margins }, { confidence: 99.5 }), 'confidence');
  await expectInputError(forecast({ scenarios: [[0, 0]] }), 'scenarios', /needs 200/);
  const baseless = await fitProxy({ inputs: exact.inputs, outputs: exact.outputs });
  await expectInputError(() => forecastProxy(baseless, { margins }), 'proxy.factors[0].base', /baseValue/);
});
