import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import { checkStress } from '../../src/core/stress.js';
import { checkMarket } from '../../src/models/market-model.js';
import { marketShocks } from '../../src/models/market-shocks.js';
import { rollMarket, withoutVolatility } from '../../src/models/roll-market.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { slopedCurve as curve } from '../support/markets.js';
import { hestonNamed } from '../support/reference-models.js';

const { blackScholes, g2PlusPlus, gaussianInflation, heston, hullWhite, marketModel, squareRootIntensity } = kit;
const byPeriod = { starts: [0, 0.5, 1, 4], values: [0.004, 0.006, 0.008, 0.01] };
const g2 = g2PlusPlus({ curve, meanReversions: [0.5, 0.04], volatilities: [0.012, byPeriod], correlation: -0.9 });
const index = blackScholes({ volatility: 0.2 });
const intensity = squareRootIntensity({
  initialIntensity: 0.01,
  longTermIntensity: 0.02,
  meanReversion: 0.3,
  volatility: 0.1,
  recovery: 0.4,
});
const inflation = gaussianInflation({
  swaps: { maturities: [1, 2, 10], rates: [0.03, 0.025, 0.02] },
  meanReversion: 0.3,
  volatility: 0.01,
});
const plain = { rates: hullWhite({ curve, meanReversion: 0.1, volatility: 0.01 }), equity: index, correlation: 0.3 };
const whole = {
  rates: g2,
  equity: hestonNamed('violatesFeller'),
  correlation: 0.5,
  property: index,
  propertyCorrelations: { equity: 0.5, rates: 0.2 },
  indices: { world: hestonNamed('extreme') },
  equityClasses: { type2: 'world' },
  credit: { sovereign: intensity, corporate: intensity },
  inflation,
  correlations: {
    world: { equity: 0.8, rates: 0.4, property: 0.4 },
    inflation: { rates: 0.2 },
    corporate: { equity: -0.3, world: -0.3 },
  },
};
const shocksOf = (input) => marketShocks(checkMarket(input, 'market'));

function expectSquareRoot({ correlations, loadings }) {
  for (const [i, row] of loadings.entries()) {
    expect(row.slice(i + 1).every((value) => value === 0)).toBe(true);
    for (const [j, other] of loadings.entries())
      expectNear(
        row.reduce((sum, value, n) => sum + value * other[n], 0),
        correlations[i][j],
        1e-12,
      );
  }
}

test('a market with every model is frozen data that survives JSON', () => {
  const market = marketModel(whole);
  expect(marketModel(JSON.parse(JSON.stringify(market)))).toEqual(market);
  for (const part of [
    market.indices.world,
    market.correlations.world,
    market.credit.corporate,
    market.rates.volatilities[1].values,
  ])
    expect(Object.isFrozen(part)).toBe(true);
  expect(Object.isFrozen(whole.correlations.world)).toBe(false);
});

test('the shocks have a fixed order, and their loadings give back every correlation that was stated', () => {
  const shocks = shocksOf(whole);
  expect(shocks.names.join(' ')).toBe(
    'equity rates property secondRateFactor world inflation sovereign corporate equityVariance worldVariance',
  );
  expectSquareRoot(shocks);
  const between = (a, b) => shocks.correlations[shocks.names.indexOf(a)][shocks.names.indexOf(b)];
  const withShortRate = (name) =>
    (0.012 * between(name, 'rates') + 0.01 * between(name, 'secondRateFactor')) /
    Math.sqrt(0.012 ** 2 + 0.01 ** 2 - 1.8 * 0.012 * 0.01);
  for (const [name, value] of Object.entries({
    equity: 0.5,
    property: 0.2,
    world: 0.4,
    inflation: 0.2,
    corporate: 0,
    equityVariance: -0.375,
  }))
    expectNear(withShortRate(name), value, 1e-14, name);
  expect([
    between('rates', 'secondRateFactor'),
    between('world', 'worldVariance'),
    between('corporate', 'world'),
  ]).toEqual([-0.9, -0.9, -0.3]);
  expectNear(between('equityVariance', 'worldVariance'), 0.75 * 0.8 * 0.9, 1e-15);
});

test('a variance follows its index in its ties to each rate factor', () => {
  const { correlations } = shocksOf({
    rates: { ...g2, correlation: 0 },
    equity: hestonNamed('feller'),
    correlation: 0.1,
    correlations: { equity: { secondRateFactor: 0.4 } },
  });
  for (const factor of [1, 2]) expectNear(correlations[3][factor], -0.7 * correlations[0][factor], 1e-15);
});

test('correlations of 1 and -1 have loadings', () => {
  expect(
    shocksOf({ ...plain, correlation: -1, property: index, propertyCorrelations: { equity: 1, rates: -1 } }).loadings,
  ).toEqual([
    [1, 0, 0],
    [-1, 0, 0],
    [1, 0, 0],
  ]);
  for (const correlation of [-1, -0.9, 1]) {
    const equity = { ...hestonNamed('feller'), correlation };
    expectSquareRoot(
      shocksOf({
        rates: { ...g2, correlation },
        equity,
        correlation: 1,
        indices: { twin: equity },
        correlations: { twin: { equity: 1, rates: 1 } },
      }),
    );
  }
});

test('an impossible, contradictory or incomplete matrix is refused with its cause', async () => {
  const fails = (changes, field, message) =>
    expectInputError(() => marketModel({ ...plain, ...changes }), `market.${field}`, message);
  await fails(
    { inflation, correlations: { inflation: { equity: 0.9, rates: -0.9 } } },
    'correlations',
    /not positive semi-definite: inflation cannot have 0.9 with equity, -0.9 with rates/,
  );
  await fails(
    { property: index, propertyCorrelations: { equity: 0.9, rates: -0.9 } },
    'propertyCorrelations',
    /impossible/,
  );
  await fails(
    { correlations: { rates: { equity: 0.2 } } },
    'correlations.rates.equity',
    /0.3 as in market.correlation/,
  );
  await fails({ correlations: { rates: { rates: 0.2 } } }, 'correlations.rates.rates', /itself/);
  await fails({ correlations: { inflation: { equity: 0.2 } } }, 'correlations.inflation', /no shock/);
  await fails({ correlations: [[1]] }, 'correlations', /each name/);
  await fails({ inflation, correlations: { inflation: { equity: 20 } } }, 'correlations.inflation.equity', /0.2\?/);
  await fails({ indices: { world: index } }, 'correlations.world.equity', /missing/);
  await fails({ indices: { inflation: index } }, 'indices.inflation', /cannot name/);
  await fails({ indices: index }, 'indices', /by name/);
  await fails({ equityClasses: { type2: 'world' } }, 'equityClasses.type2', /expected 'equity'/);
  await fails(
    { credit: { corporate: intensity }, correlations: { rates: { corporate: 0.1 } } },
    'correlations.rates.corporate',
    /independent of rates/,
  );
});

test('a figure in percent or in basis points is refused with the decimal that was meant', async () => {
  await expectInputError(
    () => g2PlusPlus({ ...g2, volatilities: [1.2, 0.8] }),
    'rates.volatilities[0]',
    /0.012, for 1.2%/,
  );
  await expectInputError(
    () => g2PlusPlus({ ...g2, volatilities: [0.012, 80] }),
    'rates.volatilities[1]',
    /0.008, for 80 basis points/,
  );
  await expectInputError(
    () => hullWhite({ ...plain.rates, volatility: { starts: [0], values: [70] } }),
    'rates.volatility.values[0]',
    /0.007/,
  );
  await expectInputError(
    () => blackScholes({ volatility: { starts: [0, 1], values: [0.2, 21] } }),
    'equity.volatility.values[1]',
    /0.21/,
  );
  await expectInputError(() => heston({ ...whole.equity, initialVariance: 4 }), 'equity.initialVariance', /0.04/);
  await expectInputError(() => heston({ ...whole.equity, varianceVolatility: 60 }), 'equity.varianceVolatility', /0.6/);
  await expectInputError(() => squareRootIntensity({ ...intensity, recovery: 40 }), 'credit.recovery', /0.4/);
  await expectInputError(
    () => gaussianInflation({ ...inflation, volatility: 100 }),
    'inflation.volatility',
    /0.01, for 100 basis/,
  );
});

test('periods and factors are counted', async () => {
  const fails = (volatility, field) =>
    expectInputError(() => hullWhite({ ...plain.rates, volatility }), `rates.volatility.${field}`);
  await fails({ starts: [1, 2], values: [0.01, 0.01] }, 'starts[0]');
  await fails({ starts: [0, 2, 2], values: [0.01, 0.01, 0.01] }, 'starts[2]');
  await fails({ starts: [0, 2], values: [0.01] }, 'values');
  await expectInputError(() => g2PlusPlus({ ...g2, meanReversions: [0.1] }), 'rates.meanReversions', /2 items/);
});

test('a year on, each model is where it was expected to be, under the same correlations', () => {
  const market = checkMarket(whole, 'market');
  const later = rollMarket(market, checkStress({ volatilities: { rates: 1, equity: 0.5 } }, 'stress'));
  expect(later.rates.volatilities).toEqual([0.024, { starts: [0, 3], values: [0.016, 0.02] }]);
  expectNear(later.equity.initialVariance, 2.25 * (0.05 - 0.02 * Math.exp(-0.8)), 1e-15);
  expect([later.indices.world.varianceVolatility, later.property.volatility]).toEqual([1.5, 0.2]);
  expectNear(later.credit.sovereign.initialIntensity, 0.02 - 0.01 * Math.exp(-0.3), 1e-15);
  expect(later.inflation.swaps.maturities).toEqual([1, 9]);
  expectNear((1 + later.inflation.swaps.rates[1]) ** 9 * 1.03, 1.02 ** 10, 1e-14);
  expect(marketShocks(later).correlations).toEqual(marketShocks(market).correlations);
});

test('a market without volatility has no noise in any model', () => {
  const { rates, equity, indices, credit, inflation: prices } = withoutVolatility(checkMarket(whole, 'market'));
  const noises = [
    rates.volatilities[0],
    ...rates.volatilities[1].values,
    equity.initialVariance,
    equity.longTermVariance,
  ];
  expect(Math.max(...noises, indices.world.varianceVolatility, credit.corporate.volatility, prices.volatility)).toBe(0);
});

test('a test of scenarios refuses an option on an index that they do not hold', async () => {
  const market = marketModel(plain);
  const scenarios = await kit.generateScenarios(market, { years: 1, paths: 512 });
  const instruments = [kit.indexOption({ index: 'equity', name: 'world', type: 'put', expiry: 1, strike: 1 })];
  await expectInputError(() => kit.optionRepricingTest(scenarios, { market, instruments }), 'instruments[0].name');
});
