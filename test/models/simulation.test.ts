import {
  discountFactor,
  hullWhite,
  stress,
  stressCurve,
  summarise,
  traceFund,
  vasicekCurve,
  vasicekPlusPlus,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import * as layout from '../../src/kernels/market-layout.js';
import { createSimulationWorkspace } from '../../src/kernels/simulation.js';
import { NormalSampler } from '../../src/math/normal-sampler.js';
import { planSampling } from '../../src/math/sampling.js';
import { stepCoefficients } from '../../src/models/dynamics/gaussian-step.js';
import { MarketBlock } from '../../src/models/dynamics/market-block.js';
import { pathLayout, planMarket } from '../../src/models/dynamics/market-plan.js';
import { checkMarket } from '../../src/models/market-model.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { flatCurve, slopedCurve, stillMarket } from '../support/markets.js';

/** On each path, after ten years: the deflator, the deflated index, and the deflated 20-year bond. */
async function simulate(market) {
  const plan = planMarket(checkMarket(market, 'market'), { years: 10, maturities: 21 });
  const [block, sampler] = await createSimulationWorkspace((w) => [
    new MarketBlock(w, plan),
    new NormalSampler(w, pathLayout(10)),
  ]);
  const sampling = planSampling({ paths: 32_768, sampling: 'plain', seed: 'martingale' });
  const paths = [];
  for (let first = 0; first < sampling.paths; first += 64) {
    const lanes = Array.from({ length: 64 }, () => ({ deflator: 1, equity: 1 }));
    sampler.draw(sampling, first);
    block.reset();
    for (let year = 0; year < 10; year++) {
      block.step(sampler.normals, 3 * year);
      for (const [i, lane] of lanes.entries()) {
        lane.deflator *= block.table[i];
        lane.equity *= block.table[i] * block.table[64 + i];
        lane.bond = lane.deflator * block.prices[19 * 64 + i];
      }
    }
    paths.push(...lanes);
  }
  return (of) => summarise(paths.map(of)).mean;
}

test.each([0, 0.2])('deflated prices are martingales with a mean reversion of %s', async (meanReversion) => {
  const curve = vasicekCurve({ initialRate: 0, longTermMean: 0.03, meanReversion: 0.2, volatility: 0.01 });
  const rates = hullWhite({ curve, meanReversion, volatility: 0.01 });
  const meanOf = await simulate(benchmarkMarket({ rates, correlation: 0.6 }));
  expectEstimate(
    meanOf((path) => path.deflator),
    discountFactor(curve, 10),
  );
  expectEstimate(
    meanOf((path) => path.bond),
    discountFactor(curve, 30),
  );
  expectEstimate(
    meanOf((path) => path.equity),
    1,
  );
  // The covariance of the integrated rate with the index's own noise.
  const loading = meanReversion === 0 ? 50 : (10 - (1 - Math.exp(-2)) / 0.2) / 0.2;
  const logPrice = Math.log(discountFactor(curve, 10));
  expectEstimate(
    meanOf((path) => (logPrice - Math.log(path.deflator)) * (Math.log(path.equity) + 0.05)),
    0.6 * 0.01 * 0.1 * loading,
  );
});

test('with no volatility the curve comes back exactly, sloped or negative', async () => {
  for (const curve of [slopedCurve, flatCurve(-0.005)]) {
    const { years } = await traceFund({ market: stillMarket(curve), fund: benchmarkFund() });
    for (const { year, deflator } of years) expectNear(deflator, discountFactor(curve, year), 1e-14);
  }
});

test('twelve monthly steps have the variance of one yearly step', () => {
  const variance = (steps) => {
    const c = stepCoefficients(0.3, 0, 1 / steps, { forwardIntegral: 0, level: 0, convexity: 0 });
    const gain = c[layout.FACTOR_ON_SHOCK] ** 2 + c[layout.FACTOR_ON_RESIDUAL] ** 2;
    return Array.from({ length: steps }).reduce((sum) => sum * c[layout.DECAY] ** 2 + gain, 0);
  };
  for (const steps of [1, 12]) expectNear(variance(steps), (1 - Math.exp(-0.6)) / 0.6, 1e-14);
});

test("on a Vasicek curve, every model's short rate is the Vasicek rate", async () => {
  const parameters = { meanReversion: 0.2, volatility: 0.01 };
  const factor = { initialRate: 0, longTermMean: 0.03 };
  const curve = vasicekCurve({ ...factor, ...parameters });
  const normals = Array.from({ length: 30 }, () => [0, 0, 0]);
  const models = [
    vasicekPlusPlus({ curve, ...parameters, ...factor }),
    hullWhite({ curve, ...parameters }),
    hullWhite({ curve, ...parameters, drift: 'yearly' }),
  ];
  for (const rates of models) {
    const { years } = await traceFund({ market: benchmarkMarket({ rates }), fund: benchmarkFund() }, { normals });
    for (const { year, shortRate } of years) expectNear(shortRate, 0.03 * (1 - Math.exp(-0.2 * year)), 1e-9);
  }
});

test('a stress moves the paths as a model on the stressed curve would', async () => {
  const change = { compounding: 'annual', relative: { maturities: [1, 20], values: [0.7, 0.2] }, minimumRise: 0.01 };
  const fund = benchmarkFund();
  const stressed = await traceFund({
    market: benchmarkMarket({ curve: slopedCurve }),
    fund,
    stress: stress({ curve: change }),
  });
  const rebuilt = await traceFund({ market: benchmarkMarket({ curve: stressCurve(slopedCurve, change) }), fund });
  for (const [i, year] of stressed.years.entries()) {
    for (const key of ['deflator', 'shortRate', 'equityIndex'])
      expectNear(year[key], rebuilt.years[i][key], 1e-13, key);
  }
});

test('half of the Vasicek factor, or a correlation past 1, is refused', async () => {
  const input = { curve: slopedCurve, meanReversion: 0.1, volatility: 0.01 };
  await expectInputError(() => vasicekPlusPlus({ ...input, initialRate: 0.01 }), 'rates.longTermMean');
  await expectInputError(() => benchmarkMarket({ correlation: 1.1 }), 'market.correlation');
  expect(benchmarkMarket({ correlation: 1 }).correlation).toBe(1);
});
