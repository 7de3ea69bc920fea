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
import { atOnce } from '../../src/core/turns.js';
import { Program } from '../../src/formula/program.js';
import { createSimulationWorkspace } from '../../src/kernels/simulation.js';
import { NormalSampler } from '../../src/math/normal-sampler.js';
import { planSampling } from '../../src/math/sampling.js';
import { planGaussianRates } from '../../src/models/dynamics/gaussian-rates.js';
import { pathLayout, planMarket } from '../../src/models/dynamics/market-plan.js';
import { MarketViews } from '../../src/models/dynamics/market-views.js';
import { checkMarket } from '../../src/models/market-model.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { flatCurve, slopedCurve, stillMarket } from '../support/markets.js';

/** Ten years of a market on 64 paths. `row` reads one of its fields. */
function blockOf(market) {
  const plan = planMarket(checkMarket(market, 'market'), { years: 10, maturities: 21 });
  const program = new Program({ lanes: 64 });
  const block = new MarketViews(program, plan, { context: {}, transition: false, byPath: false, shocks: [], year: 0 });
  program.keep(block.fields);
  atOnce(program.link());
  block.load();
  return { block, plan, row: (field) => program.row(field) };
}

/** On each path, after ten years: the deflator, the deflated index, and the deflated 20-year bond. */
async function simulate(market) {
  const { block, plan, row } = blockOf(market);
  const [discount, growth, price] = [
    block.fields.discount,
    block.fields.growth.equity,
    block.fields.curve[20].price,
  ].map(row);
  const sampler = await createSimulationWorkspace((w) => new NormalSampler(w, pathLayout(10, plan.dynamics)));
  const sampling = planSampling({ paths: 32_768, sampling: 'plain', seed: 'martingale' });
  const paths = [];
  for (let first = 0; first < sampling.paths; first += 64) {
    const lanes = Array.from({ length: 64 }, () => ({ deflator: 1, equity: 1 }));
    sampler.draw(sampling, first);
    block.paths.reset();
    block.paths.setNormals(sampler.normals);
    for (let year = 0; year < 10; year++) {
      block.advance();
      for (const [i, lane] of lanes.entries()) {
        lane.deflator *= discount[i];
        lane.equity *= discount[i] * growth[i];
        lane.bond = lane.deflator * price[i];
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

test.each([
  ['a factor far from 0', 0.5, 0.02, 12],
  ['a large convexity alone', 0.01, 0.1, 0],
])('bond prices are those of Hull and White under %s', (_, k, volatility, reach) => {
  const rate = 0.02;
  const curve = vasicekCurve({ initialRate: rate, longTermMean: rate, meanReversion: 0.2, volatility: 0 });
  const { block, row } = blockOf(benchmarkMarket({ rates: hullWhite({ curve, meanReversion: k, volatility }) }));
  const [factor] = block.paths.parts.rates.state.factors;
  block.paths.reset();
  for (let year = 0; year < 5; year++) block.paths.advance();
  // Neighbouring lanes differ in size, so the series and the exponential meet in one vector.
  row(factor).set(Array.from({ length: 64 }, (_, lane) => (reach * volatility * (lane - 32)) / (lane % 3 ? 32 : 3200)));
  block.prices.update();
  const variance = (volatility ** 2 * (1 - Math.exp(-2 * k * 5))) / (2 * k);
  for (let years = 1; years <= 20; years++) {
    const loading = (1 - Math.exp(-k * years)) / k;
    const exact = (x) => Math.exp(-rate * years - loading * x - (loading ** 2 * variance) / 2);
    const gaps = row(block.fields.curve[years].price).map((price, lane) =>
      Math.abs(price / exact(row(factor)[lane]) - 1),
    );
    expect(Math.max(...gaps), `${years} years`).toBeLessThan(2e-12);
  }
});

test('with no volatility the curve comes back exactly, sloped or negative', async () => {
  for (const curve of [slopedCurve, flatCurve(-0.005)]) {
    const { years } = await traceFund({ market: stillMarket(curve), fund: benchmarkFund() });
    for (const { year, deflator } of years) expectNear(deflator, discountFactor(curve, year), 1e-14);
  }
});

test('twelve monthly steps have the variance of one yearly step', () => {
  const variance = (steps) => {
    const model = { ...checkMarket(benchmarkMarket(), 'market').rates, meanReversion: 0.3, volatility: 1 };
    const { terms } = planGaussianRates(model, { times: [0, 1 / steps], maturities: [], shortRateYears: 0 });
    const gain = terms[0].factors[0].deviation ** 2;
    return Array.from({ length: steps }).reduce((sum) => sum * terms[0].factors[0].decay ** 2 + gain, 0);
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
