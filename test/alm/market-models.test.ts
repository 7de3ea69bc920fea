import * as kit from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { expect, test } from 'vitest';
import { bookUndertaking, exampleBook } from '../../examples/support/book.js';
import { euroSwaps } from '../../examples/support/euro-swaps.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { coxIngersollRoss, hoLee, lognormal } from '../support/own-processes.js';
import { hestonNamed } from '../support/reference-models.js';

const { customIndex, customRates, marketModel, marketNormals, traceFund, valueFund } = kit;
const curve = kit.smithWilson(euroSwaps);
const base = {
  rates: kit.hullWhite({ curve, meanReversion: 0.1, volatility: 0.008 }),
  equity: { volatility: 0.2 },
  correlation: 0.3,
  property: { volatility: 0.1 },
  propertyCorrelations: { equity: 0.4, rates: 0 },
};
const still = { rates: { ...base.rates, volatility: 0 }, equity: { volatility: 0 }, property: { volatility: 0 } };
const marketWith = (changes) => marketModel({ ...base, ...changes });
const fundWith = (changes) => exampleBook({ points: 30, bonds: 20, horizon: 8, ladderYears: 5, ...changes });
const fund = fundWith();
const size = 1e10;
const rules = { rules: kit.eu2026Rules, symmetricAdjustment: 0 };
const intensity = (volatility) =>
  kit.squareRootIntensity({
    initialIntensity: 0.01,
    longTermIntensity: 0.03,
    meanReversion: 0.2,
    volatility,
    recovery: 0.4,
  });
const inflation = (volatility) =>
  kit.gaussianInflation({ swaps: { maturities: [10], rates: [0.02] }, meanReversion: 0.3, volatility });
const cir = { initialRate: 0.02, longTermRate: 0.02, meanReversion: 0.2, volatility: 0.07 };

const MODELS = {
  g2: { rates: kit.g2PlusPlus({ curve, meanReversions: [0.7, 0.05], volatilities: [0.02, 0.01], correlation: -0.8 }) },
  periods: {
    rates: kit.vasicekPlusPlus({ curve, meanReversion: 0.1, volatility: { starts: [0, 2.5], values: [0.004, 0.012] } }),
    property: { volatility: { starts: [0, 3], values: [0.05, 0.15] } },
  },
  heston: { equity: hestonNamed('extreme') },
  indices: {
    indices: { world: { volatility: 0.3 } },
    equityClasses: { type2: 'world' },
    correlations: { world: { equity: 0.5 } },
  },
  credit: { credit: { sovereign: intensity(0.05), corporate: intensity(0.15) } },
  ownRates: { rates: customRates({ curve, process: () => coxIngersollRoss(cir) }) },
};
const whole = {
  market: marketWith({
    ...MODELS.g2,
    ...MODELS.heston,
    ...MODELS.indices,
    ...MODELS.credit,
    inflation: inflation(0.01),
  }),
  fund: fundWith({ expensesFollowInflation: true }),
};
const stress = {
  curve: { compounding: 'annual', absolute: 0.01 },
  equity: { type1: -0.3, type2: -0.5 },
  spreads: { sovereign: 0.005, corporate: 0.02 },
  volatilities: { rates: 0.3, equity: 0.25 },
};

/** One path, on normals that depend on their names alone. `renamed` gives a normal another's values. */
function pathOf(inputs, renamed = {}) {
  const names = marketNormals(inputs.market).map((name) => renamed[name] ?? name);
  const normals = Array.from({ length: 8 }, (_, year) => names.map((name) => kit.randomStream(name, year).normal()));
  return traceFund(inputs, { normals });
}

function expectSamePath(first, second) {
  for (const name of ['ownFunds', 'bestEstimate']) expectNear(first[name], second[name], 1e-10 * size, name);
  for (const [year, { shortRate }] of first.years.entries()) expectNear(shortRate, second.years[year].shortRate, 1e-12);
}

test.each(Object.keys(MODELS))('a stressed fund leaks nothing under %s, and keeps its value of today', async (name) => {
  const result = await valueFund({ market: marketWith(MODELS[name]), fund, stress }, { paths: 4096 });
  expectEstimate(result.leakage, 0);
  const { assets } = await valueFund({ market: marketWith({}), fund, stress }, { paths: 64 });
  expectNear(result.assets, assets, 1e-12 * size);
});

test('nothing leaks under all the models together, in either precision', async () => {
  const [double, single] = await Promise.all(
    ['double', 'single'].map(async (precision) => (await valueFund(whole, { paths: 8192, precision })).leakage),
  );
  expectEstimate(double, 0);
  expectNear(single.value, double.value, 1e-5 * size);
});

test('with spreads alone at random, nothing leaks, and own funds have a spread', async () => {
  const { leakage, ownFunds } = await valueFund(
    { market: marketWith({ ...still, ...MODELS.credit }), fund },
    { paths: 16_384 },
  );
  expectEstimate(leakage, 0);
  expect(leakage.standardError).toBeLessThan(5e-5 * size);
  expect(ownFunds.standardError).toBeGreaterThan(1e-7 * size);
});

test('G2++ with either factor off is Hull-White on the fund', async () => {
  const expected = await pathOf({ market: marketWith({}), fund, stress });
  const g2 = (meanReversions, volatilities, correlation) =>
    kit.g2PlusPlus({ curve, meanReversions, volatilities, correlation });
  expectSamePath(
    await pathOf({ market: marketWith({ rates: g2([0.1, 0.7], [0.008, 0], -0.5) }), fund, stress }),
    expected,
  );
  const apart = { correlation: 0, propertyCorrelations: { equity: 0.4, rates: 0 } };
  const second = {
    rates: 'none',
    ratesWithinYear: 'no more',
    secondRateFactor: 'rates',
    secondRateFactorWithinYear: 'ratesWithinYear',
  };
  expectSamePath(
    await pathOf({ market: marketWith({ ...apart, rates: g2([0.7, 0.1], [0, 0.008], 0) }), fund }, second),
    await pathOf({ market: marketWith(apart), fund }),
  );
});

test('Heston with a constant variance is Black-Scholes on the fund', async () => {
  const variances = { initialVariance: 0.04, longTermVariance: 0.04 };
  const equity = kit.heston({ ...variances, meanReversion: 3, varianceVolatility: 0, correlation: -0.7 });
  expectSamePath(
    await pathOf({ market: marketWith({ equity }), fund, stress }),
    await pathOf({ market: marketWith({}), fund, stress }),
  );
});

test('a sure intensity, sure inflation and a twin index change nothing', async () => {
  const plain = fundWith({
    assets: { ...fund.assets, equities: fund.assets.equities.map((line) => ({ ...line, dividendYield: 0.02 })) },
  });
  const market = marketWith({
    credit: { corporate: intensity(0) },
    inflation: inflation(0),
    indices: { twin: { volatility: 0.2 } },
    equityClasses: { type2: 'twin' },
    correlations: { twin: { equity: 1, rates: 0.3, property: 0.4 } },
  });
  const indexed = kit.savingsFund({ ...plain, expensesFollowInflation: true, expenseInflation: 0 });
  const both = { ...stress, bondLines: Array.from({ length: 21 }, (_, line) => -0.005 * line) };
  const [found, expected] = [
    { market, fund: indexed },
    { market: marketWith({}), fund: plain },
  ];
  expectSamePath(await pathOf({ ...found, stress: both }), await pathOf({ ...expected, stress: both }));
  const [rolled, wanted] = await Promise.all(
    [found, expected].map((inputs) => kit.projectFund(inputs, { stresses: [stress, {}] })),
  );
  expectNear(rolled.fund.modelPoints[0].expensePerPolicy, 90 * 1.02 ** 2, 1e-9);
  expectNear(rolled.projectedYears[1].assets, wanted.projectedYears[1].assets, 1e-10 * size);
  await expectInputError(() => valueFund({ market: marketWith({}), fund: indexed }), 'market.inflation');
});

test("a class of equity follows its own index, and a rise in an intensity lowers its bonds' value and flows", async () => {
  const market = marketWith({ ...still, ...MODELS.indices, credit: { corporate: intensity(0.08) } });
  const firstYear = async (moved) => {
    const normals = Array.from({ length: 8 }, () => marketNormals(market).map((name) => Number(name === moved)));
    return (await traceFund({ market, fund }, { normals })).years[0];
  };
  const [central, world, corporate] = await Promise.all([undefined, 'world', 'corporate'].map(firstYear));
  const wealth = (year) => year.assets + year.profit + year.benefits;
  const type2 = fund.assets.equities[1].marketValue;
  // Equity, rates and property explain a third of the index's variance, and its own normal the rest.
  const gain = (type2 / central.deflator) * Math.exp(-0.045) * Math.expm1(0.3 * Math.sqrt(2 / 3));
  expectNear(wealth(world) - wealth(central), gain, 1e-10 * size);
  expect(wealth(corporate)).toBeLessThan(wealth(central) - 1e-3 * size);
});

test('a stress of volatilities is the market with those volatilities', async () => {
  const { rates, equity } = whole.market;
  const correlations = { ...whole.market.correlations, inflation: { rates: 0.5 } };
  const fixed = { ...equity, subSteps: 4 };
  const scaled = marketModel({
    ...whole.market,
    correlations,
    rates: { ...rates, volatilities: [0.03, 0.015] },
    equity: { ...fixed, initialVariance: 0.16, longTermVariance: 0.16, varianceVolatility: 2 },
    indices: { world: { volatility: 0.6 } },
  });
  const market = marketModel({ ...whole.market, correlations, equity: fixed });
  expectSamePath(
    await pathOf({ ...whole, market, stress: { volatilities: { rates: 0.5, equity: 1 } } }),
    await pathOf({ ...whole, market: scaled }),
  );
});

test('a generated set of every model, once imported, values the fund as the model does', async () => {
  const options = { paths: 256, sampling: 'plain' };
  const maturities = Array.from({ length: 30 }, (_, i) => i + 1);
  const scenarios = await kit.generateScenarios(whole.market, { ...options, years: 8, maturities });
  const market = kit.importedMarket({ scenarios, acceptFailedTest: true });
  const [imported, direct] = await Promise.all(
    [{ ...whole, market }, whole].map((inputs) => valueFund(inputs, options)),
  );
  expectNear(imported.ownFunds.value, direct.ownFunds.value, 1e-10 * size);
  const bare = kit.scenarioSet({ ...kit.scenarioArrays(scenarios), credit: undefined });
  await expectInputError(() => kit.importedMarket({ scenarios: bare }), 'scenarios.credit.sovereign');
});

test('every capital call runs on all the models together', async () => {
  const formula = await kit.standardFormulaScr({ ...whole, ...rules, undertaking: bookUndertaking }, { paths: 512 });
  expect(formula.losses.spread.gross.value).toBeGreaterThan(0);
  const today = await kit.marketScr({ ...whole, ...rules }, { paths: 512 });
  const later = await kit.futureScr({ ...whole, ...rules }, { year: 1, budget: 4096 });
  expect(later.scr.value / today.scr.value).toBeGreaterThan(0.3);
  const nested = await kit.nestedScr(whole, { budget: 60_000 });
  expect(nested.risksSimulated).toEqual(
    ['interest', 'equity', 'property', 'spread', 'volatility'].map((risk) => `market.${risk}`),
  );
  const proxy = await kit.lsmcScr(whole, { budget: 16_384, outerPaths: 8192 });
  const error = Math.hypot(proxy.valueAtRisk.standardError, nested.valueAtRisk.standardError);
  expectNear(proxy.valueAtRisk.value, nested.valueAtRisk.value, 4 * error);
  await expectInputError(() => kit.replicatedScr(whole), 'market.equity', /heston/);
});

test('slopes under all the models are the differences of stressed values', async () => {
  // Each path is compared with itself, so the crediting rule's jump, which slopes smooth, is what is left.
  const options = { paths: 2048 };
  const { bestEstimate } = await kit.fundSensitivities(whole, options);
  for (const [slope, step, stressAt] of [
    [bestEstimate.equity, 0.01, (equity) => ({ equity })],
    [bestEstimate.spreads.corporate, 0.0005, (corporate) => ({ spreads: { corporate } })],
    [bestEstimate.volatilities.equity, 0.05, (equity) => ({ volatilities: { equity } })],
    [bestEstimate.volatilities.rates, 0.05, (rates) => ({ volatilities: { rates } })],
    [bestEstimate.expenseInflation, 0.005, (inflation) => ({ expenses: { inflation } })],
  ]) {
    const [down, up] = await Promise.all(
      [-step, step].map((move) => valueFund({ ...whole, stress: stressAt(move) }, options)),
    );
    expectEstimate(slope, (up.bestEstimate.value - down.bestEstimate.value) / (2 * step), 0.01 * Math.abs(slope.value));
  }
});

test("a later date keeps every model's state: for the inner paths, and as variables of a regression", async () => {
  // Shareholders' assets count at their value on the date of a valuation, which a single path would show.
  const inputs = { ...whole, fund: kit.savingsFund({ ...whole.fund, shareholderAssets: undefined }) };
  const names = marketNormals(whole.market);
  const normals = Array.from({ length: 8 }, (_, year) => names.map((name) => kit.randomStream(name, year).normal()));
  const problem = kit.oneYearLossProblem(inputs, { ownFunds: 0 });
  const loss = problem.inner(problem.outer(normals[0]), Float64Array.from(normals.slice(1).flat()));
  expectNear(-loss, (await traceFund(inputs, { normals })).ownFunds, 1e-10 * size);

  const sure = marketWith({ credit: { corporate: intensity(0) } });
  const { variables } = kit.oneYearLossProblem({ market: sure, fund }).outer(marketNormals(sure).map(() => 1));
  expectNear(variables['corporate.intensity'], 0.03 - 0.02 * Math.exp(-0.2), 1e-15);

  const options = { year: 2, method: 'regression', budget: 2048, validationShare: 0, fit: { maxDegree: 1 } };
  const { regression } = await kit.futureScr({ ...whole, ...rules }, options);
  expect(regression.proxies.spread.factors.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['rates.secondFactor', 'equity.variance', 'inflation.factor', 'corporate.intensity']),
  );
});

test('an impossible matrix under G2++ quotes the correlation with rates that was given', async () => {
  const correlations = { inflation: { rates: 0.9, secondRateFactor: 0.9 } };
  const impossible = () => marketWith({ ...MODELS.g2, inflation: inflation(0.01), correlations });
  await expectInputError(impossible, 'market.correlations', /0 with equity, 0.9 with rates/);
});

test('a rolled market of every model leaks nothing', async () => {
  const rolled = await kit.projectFund(whole, { stresses: [stress, {}] });
  expectEstimate((await valueFund(rolled, { paths: 2048 })).leakage, 0);
});

test('with equal mean reversions, a move of the short rate has the durations of Hull-White', async () => {
  const rates = kit.g2PlusPlus({ curve, meanReversions: [0.1, 0.1], volatilities: [0.01, 0.004], correlation: -0.5 });
  const [two, one] = await Promise.all(
    [{ rates }, {}].map((changes) =>
      kit.fundDurations({ market: marketWith(changes), fund }, { shift: 'shortRate', paths: 64 }),
    ),
  );
  expectNear(two.assets, one.assets, 1e-9);
});

test('replication prices on G2++ scenarios as their own curves do', async () => {
  const market = marketWith(MODELS.g2);
  const replicated = await kit.replicatedScr({ market, fund }, { outerPaths: 4096, budget: 32_768 });
  const nested = await kit.nestedScr({ market, fund }, { budget: 100_000 });
  const error = Math.hypot(replicated.valueAtRisk.standardError, nested.valueAtRisk.standardError);
  expectNear(replicated.valueAtRisk.value, nested.valueAtRisk.value, 4 * error);
});

const own = (rates, equity) =>
  marketWith({ rates: customRates({ curve, process: rates, shocks: 2 }), equity: customIndex({ process: equity }) });
const builtIn = marketWith({ rates: kit.vasicekPlusPlus({ curve, meanReversion: 0, volatility: 0.006 }) });
const inline = own(
  () => hoLee({ volatility: 0.006 }),
  () => lognormal({ volatility: 0.2 }),
);

test("a user's own copy of a built-in model gives its path, under a stress and when rolled", async () => {
  const renamed = { ratesShock2: 'ratesWithinYear' };
  expectSamePath(
    await pathOf({ market: inline, fund, stress }, renamed),
    await pathOf({ market: builtIn, fund, stress }),
  );
  const [found, expected] = await Promise.all(
    [inline, builtIn].map((market) => kit.projectFund({ market, fund }, { stresses: [stress] })),
  );
  expectNear(found.projectedYears[0].assets, expected.projectedYears[0].assets, 1e-10 * size);
  expect(found.market.rates.scale).toBe(1.3);
});

test("a user's own model gives a built-in one's shocks at a later date, scenarios and slopes", async () => {
  // Without property the two markets have the same normals.
  const [mine, theirs] = [inline, builtIn].map(({ property: _, propertyCorrelations: __, ...market }) =>
    marketModel(market),
  );
  const small = fundWith({ assets: { ...fund.assets, properties: [] }, allocation: { equity: 0.1 } });
  const figures = async (market) => {
    const inputs = { market, fund: small, ...rules };
    const later = await kit.futureScr(inputs, { year: 2, budget: 1024 });
    const set = await kit.generateScenarios(market, { years: 2, stepsPerYear: 2, paths: 64, maturities: [2.5] });
    const { ownFunds } = await kit.fundSensitivities({ market, fund: small }, { paths: 16 });
    const slopes = [ownFunds.rates, ownFunds.volatilities.rates].map(({ value }) => value / size / 1e4);
    return [later.scr.value / size, ...slopes, kit.scenariosAt(set, 1.5).zeroCurves.rates[7][0]];
  };
  const expected = await figures(theirs);
  for (const [index, figure] of (await figures(mine)).entries()) expectNear(figure, expected[index], 1e-9);
});

test('a process by name runs on threads, and gives the bits of a function inline', async () => {
  const executor = threadPool({ threads: 2, modules: ['./test/support/own-processes.js'] });
  const named = own(
    { custom: 'hoLee', parameters: { volatility: 0.006 } },
    { custom: 'lognormal', parameters: { volatility: 0.2 } },
  );
  const short = kit.savingsFund({
    horizon: 3,
    ladderYears: 2,
    modelPoints: [{ reserve: 1, guaranteedRate: 0.01, lapseRate: 0.05 }],
    allocation: { equity: 0.1 },
    participationRate: 0.9,
    profitReserveRelease: 0.5,
  });
  const capital = async (market, options) => [
    (await kit.marketScr({ market, fund: short, ...rules }, { ...options, paths: 256 })).scr,
    (await kit.nestedScr({ market, fund: short }, { ...options, budget: 9000, confidence: 0.9 })).scenarios,
    (await kit.fundSensitivities({ market, fund: short }, { ...options, paths: 16 })).ownFunds.rates,
  ];
  try {
    expect(await capital(JSON.parse(JSON.stringify(named)), { executor })).toEqual(await capital(inline, {}));
    await expect(valueFund({ market: inline, fund: short }, { executor })).rejects.toThrow(/custom/);
  } finally {
    await executor.close();
  }
});

test('a process that is wrong, absent or asked for a price is refused by name', async () => {
  const good = hoLee({ volatility: 0.01 });
  for (const [process, message] of [
    [() => ({ ...good, bondPrice: undefined }), /function bondPrice/],
    [() => ({ ...good, state: { rate: 'low' } }), /no state/],
    [() => ({ ...good, step: (...given) => good.step(...given.slice(0, 4), 1) }), /by scale/],
    [() => ({ ...good, step() {} }), /outcome.accrual/],
    [() => ({ ...good, bondPrice: () => -1 }), /bondPrice of/],
  ]) {
    const market = marketWith({ rates: customRates({ curve, process, shocks: 2 }) });
    await expectInputError(() => traceFund({ market, fund }), 'market.rates.process', message);
  }
  const absent = marketWith({ equity: customIndex({ process: { custom: 'nowhere' } }) });
  await expectInputError(() => traceFund({ market: absent, fund }), 'market.equity.process.custom');
  await expectInputError(() => JSON.stringify(inline), 'rates.process');
  await expectInputError(
    () => kit.instrumentPrice(kit.caplet({ start: 1, maturity: 2, strike: 0 }), inline),
    'market.rates',
  );
});

test('an index that earns more than cash gives a warning of leakage, and a sound one does not', async () => {
  const sound = lognormal({ volatility: 0.2 });
  const rich = {
    state: {},
    step(state, shocks, period, outcome, scale) {
      sound.step(state, shocks, period, outcome, scale);
      outcome.growth *= 1.03;
    },
  };
  const warningsOf = async (process) =>
    (
      await valueFund(
        { market: marketWith({ equity: customIndex({ process: () => process }) }), fund },
        { paths: 1024 },
      )
    ).warnings;
  expect(await warningsOf(rich)).toEqual([expect.stringMatching(/leakage is -\d/)]);
  expect(await warningsOf(sound)).toEqual([]);
});
