import {
  combinedFunds,
  eu2026Rules,
  fitRiskModel,
  internalModelScr,
  inverseNormal,
  lifeFund,
  lsmcScr,
  randomStream,
  stress,
  valueFund,
} from 'solvency-kit';
import { resultCharts, resultTables } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { bookMarket } from '../../examples/support/book.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { simulatedHistory } from '../support/histories.js';

const Z = inverseNormal(0.995);
const normal = (standardDeviation, mean = 0) => ({ kind: 'normal', mean, standardDeviation });
const sum = (estimates) => Object.values(estimates).reduce((total, { value }) => total + value, 0);
const small = { budget: 8192, outerPaths: 8192, standardFormulaPaths: 64, fit: { maxTerms: 6 } };
const { outerPaths: _, ...forScenarios } = small;
const market = bookMarket();

/** The policies are negligible, so the loss is linear in the prices of the shareholders' shares and property. */
function holding(equity, property) {
  const line = (value) => ({ marketValue: value, bookValue: value });
  return benchmarkFund({
    horizon: 2,
    ladderYears: 2,
    modelPoints: [{ reserve: 1e-6, guaranteedRate: 0 }],
    shareholderAssets: {
      equities: equity ? [{ ...line(equity), equityClass: 'type1' }] : [],
      properties: property ? [line(property)] : [],
    },
  });
}

const fund = holding(100, 50);
const equity = { name: 'equity', margin: normal(0.15, 0.04) };
const riskModel = {
  factors: [equity, { name: 'property', margin: normal(0.1) }],
  correlation: [
    [1, 0.5],
    [0.5, 1],
  ],
};
// The two losses have deviations of 15 and 5, and the first a mean of -4.
const DEVIATION = Math.sqrt(15 ** 2 + 5 ** 2 + 15 * 5);
const EULER = [(Z * (15 ** 2 + 0.5 * 15 * 5)) / DEVIATION - 4, (Z * (5 ** 2 + 0.5 * 15 * 5)) / DEVIATION];

test('on a linear loss with normal factors, the contributions are the closed form and add up', async () => {
  const undertaking = {
    charges: { operational: 3 },
    deferredTax: { rate: 0.25, netLiability: 40 },
    otherLiabilities: 60,
    tiers: { tier2: 60 },
  };
  const progress = [];
  const onProgress = (done, total) => progress.push(done / total);
  const options = { ...small, outerPaths: 65_536, onProgress };
  const result = await internalModelScr({ market, fund, riskModel, undertaking }, options);
  const { valueAtRisk, contributions, standAlone, scr, scrRatio } = result;
  expectEstimate(valueAtRisk, Z * DEVIATION - 4);
  expectEstimate(contributions.equity, EULER[0]);
  expectEstimate(contributions.property, EULER[1]);
  expect(contributions.property.standardError).toBeLessThan(0.03 * EULER[1]);
  expectNear(contributions.remainder.value, 0, 1e-4);
  expectNear(sum(contributions), valueAtRisk.value, 1e-10);
  expectEstimate(standAlone.equity, Z * 15 - 4);
  expectEstimate(standAlone.property, Z * 5);

  // Tax takes a quarter of the loss, and tier 2 counts for half of the SCR.
  expectNear(scr.value, 0.75 * (valueAtRisk.value + 3), 1e-4);
  expectNear(scr.standardError, 0.75 * valueAtRisk.standardError, 1e-4);
  const { riskMargin } = result.standardFormula.balanceSheet;
  expectNear(scrRatio.value, (150 - 60 - 40 - riskMargin.value) / scr.value + 0.5, 1e-5);
  for (const { byFactor, loss } of result.criticalScenarios) {
    expectNear(loss.value, -100 * byFactor.equity - 50 * byFactor.property, 1e-4);
    expectNear(loss.value, valueAtRisk.value, 0.03 * valueAtRisk.value);
  }
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  expect(progress.at(-1)).toBe(1);
  expect(result.assumptions[0]).toMatch(/eu2026Rules, with no symmetric adjustment/);
  expect(resultTables(result).allocation.rows.map(([name]) => name)).toEqual(['equity', 'property', 'remainder']);
});

test("a risk that no factor moves keeps its charge, and joins by the standard formula's correlation", async () => {
  const inputs = { market, fund, riskModel: { factors: [equity] }, rules: eu2026Rules, symmetricAdjustment: 0 };
  const { valueAtRisk, scr, otherRisks, impliedCorrelation, standardFormula, modelledShocks } = await internalModelScr(
    inputs,
    small,
  );
  // Articles 164, 169 and 174: shares fall by 39% and property by 25%, with a correlation of 0.75.
  const joined = (shares) => Math.sqrt(shares ** 2 + 12.5 ** 2 + 2 * 0.75 * shares * 12.5);
  expect(modelledShocks).toEqual([{ shock: 'equityType1', factors: ['equity'] }]);
  expectNear(otherRisks.value, 12.5, 1e-4);
  expectNear(impliedCorrelation.value, 0.75, 1e-5);
  expectNear(scr.value, joined(valueAtRisk.value), 1e-4);
  expectNear(standardFormula.scr.value, joined(39), 1e-4);
});

test("a given liability's loss under a shock that the model replaces stays in the SCR", async () => {
  const { kind: _, ...terms } = holding(100, 0);
  const givenLiabilities = [{ bestEstimate: 1e-6, duration: 1, losses: { equityType1: 8 } }];
  const inputs = { market, fund: lifeFund({ ...terms, givenLiabilities }), riskModel: { factors: [equity] } };
  const { scr, valueAtRisk, otherRisks } = await internalModelScr(inputs, small);
  expectNear(otherRisks.value, 8, 1e-4);
  expectNear(scr.value, valueAtRisk.value + 8, 1e-4);
});

test('a ring-fenced fund has its own value at risk, which does not diversify', async () => {
  const funds = [
    { name: 'general', fund: holding(100, 0) },
    { name: 'pensions', fund: holding(0, 50), ringFenced: true },
  ];
  const result = await internalModelScr({ market, fund: combinedFunds({ funds }), riskModel }, small);
  const { valueAtRisk, fundContributions, notionalValuesAtRisk: notional, ringFencing, scr, scrRatio } = result;
  expectEstimate(fundContributions.general, EULER[0]);
  expectEstimate(fundContributions.pensions, EULER[1]);
  expectNear(sum(fundContributions), valueAtRisk.value, 1e-10);
  expectEstimate(notional.funds.pensions, Z * 5);
  expectEstimate(notional.remaining, Z * 15 - 4);
  const fenced = notional.funds.pensions.value;
  expectNear(scr.value, fenced + notional.remaining.value, 1e-4);
  expectNear(ringFencing.adjustment.value, scr.value - valueAtRisk.value, 1e-4);
  expectNear(scrRatio.value, (100 + fenced) / scr.value, 1e-5);
  expect(result.warnings.join()).not.toMatch(/ring-fencing/);
  const charts = (await resultCharts(result)).map(({ name }) => name);
  expect(charts).toEqual(expect.arrayContaining(['waterfall', 'contributions-by-factor', 'contributions-by-fund']));
});

const random = randomStream('real world');
const scenarios = Array.from({ length: 1000 }, () => [0.15 * random.normal(), 0.1 * random.normal()]);

test('your own scenarios give their own quantile, and one outside the fitted range is named', async () => {
  const own = scenarios.with(7, [-0.9, 0]);
  const factors = [{ name: 'equity', range: [-0.8, 0.8] }, { name: 'property' }];
  const result = await internalModelScr({ market, fund, riskModel: { factors, scenarios: own } }, forScenarios);
  const losses = own.map(([shares, property]) => -100 * shares - 50 * property).sort((a, b) => a - b);
  expectNear(result.valueAtRisk.value, losses[994], 1e-4);
  expectNear(result.standAlone.property.value, -50 * own.map((row) => row[1]).sort((a, b) => b - a)[994], 1e-4);
  expect(result.outsideRange).toEqual([
    { factor: 'equity', range: [-0.8, 0.8], count: 1, inTail: 1, furthest: { scenario: 7, value: -0.9 } },
  ]);
  expect(result.warnings.join()).toMatch(/riskModel\.scenarios\[7\] has equity at -0\.9/);
});

test("lsmcScr's stand-alone capitals are those of direct valuations, though its proxy has the wrong shape", async () => {
  const book = { market: benchmarkMarket(), fund: benchmarkFund({ horizon: 8, ladderYears: 6 }) };
  const factors = [
    { name: 'equity', margin: normal(0.2) },
    { name: 'lapse', margin: normal(0.2) },
  ];
  const options = { budget: 16_384, outerPaths: 16_384, factors, correlation: riskModel.correlation };
  const { forecast, proxy } = await lsmcScr(book, { ...options, fit: { maxTerms: 1 } });
  expect(proxy.terms).toHaveLength(1);
  const ownFunds = async (change) =>
    (await valueFund({ ...book, stress: stress(change) }, { paths: 8192 })).ownFunds.value;
  const today = await ownFunds({});
  for (const [factor, change] of [{ equity: -0.2 * Z }, { lapses: { relative: 0.2 * Z } }].entries()) {
    expectEstimate(forecast.standAlone[factor].valueAtRisk, today - (await ownFunds(change)));
  }
  // The lapse loss is faint, so that a rough valuation can take it for a gain. That of equity is not.
  const { value, standardError } = forecast.standAlone[0].valueAtRisk;
  expect(standardError).toBeLessThan(0.05 * value);
});

test('a model fitted to a history gives its own quantile, brings its caveats, and is refused once edited', async () => {
  const step = (stream) => ({ index: 0.06 * stream.normal() });
  const history = simulatedHistory({ years: 8, seed: 'chain', starts: { index: 100 }, step });
  const fitted = await fitRiskModel(history, {
    factors: [{ name: 'equity', series: 'index' }],
    margins: { equity: 'normal' },
  });
  const saved = JSON.parse(JSON.stringify(fitted));
  const result = await internalModelScr({ market, fund, riskModel: saved }, small);
  expectEstimate(result.valueAtRisk, -100 * Math.expm1(-Z * fitted.margins[0].standardDeviation.value));
  expect(result.assumptions).toEqual(expect.arrayContaining(fitted.assumptions));
  expect(result.warnings.join()).toMatch(/Of the risk model: The history has only 8 years/);
  saved.factors[0].margin.logStandardDeviation /= 2;
  await expectInputError(() => internalModelScr({ market, fund, riskModel: saved }, small), 'riskModel', /checksum/);
});

test('scenarios far outside the fitted range do not spoil the expected shortfall', async () => {
  const book = { market: benchmarkMarket(), fund: benchmarkFund({ horizon: 8, ladderYears: 6 }) };
  const factors = [{ name: 'rates', range: [-0.02, 0.02] }];
  // The five worst of 1,000 make the tail, as a Student margin might draw them.
  const falls = [-0.02, -0.025, -0.03, -0.04, -0.06, -0.1];
  const own = [...falls, ...Array.from({ length: 994 }, (_, at) => 0.005 * (at / 497 - 1))].map((move) => [move]);
  const options = { ...forScenarios, fit: { selection: 'full', maxDegree: 7 } };
  const result = await internalModelScr({ ...book, riskModel: { factors, scenarios: own } }, options);
  const ownFunds = async (absolute) =>
    (await valueFund({ ...book, stress: stress({ curve: { compounding: 'annual', absolute } }) }, { paths: 2048 }))
      .ownFunds.value;
  const today = await ownFunds(0);
  const losses = [];
  for (const fall of falls.slice(1)) losses.push(today - (await ownFunds(fall)));
  const direct = losses.reduce((total, loss) => total + loss) / 5;
  // 2% is for the 64 direct valuations, which five scenarios cannot share equally.
  expectNear(result.expectedShortfall.value, direct, 0.02 * direct);
  expect(Math.abs(result.expectedShortfall.bias)).toBeLessThan(0.01 * direct);
  expectNear(result.forecast.losses[5], losses[4], losses[4] / 2);
});

test('factors that replace the interest shocks, but leave a part of the curve still, are reported', async () => {
  const warningsWith = async (...names) => {
    const factors = names.map((name) => ({ name, margin: normal(0.008) }));
    const correlation = names.map((row) => names.map((column) => Number(row === column)));
    return (await internalModelScr({ market, fund, riskModel: { factors, correlation } }, small)).warnings.join();
  };
  expect(await warningsWith('shortRate')).toMatch(/never move the 10-year rate/);
  expect(await warningsWith('shortRate', 'longRate')).not.toMatch(/never move/);
});

test('a currency factor loses its share of the foreign holdings, and that risk is then covered', async () => {
  const { kind: _, shareholderAssets, ...terms } = holding(100, 0);
  const equities = shareholderAssets.equities.map((line) => ({ ...line, currency: 'USD' }));
  const abroad = benchmarkFund({ ...terms, shareholderAssets: { equities } });
  const factors = [{ name: 'dollar', stress: { currencies: { USD: 1 } }, margin: normal(0.1) }];
  const result = await lsmcScr({ market, fund: abroad }, { budget: 8192, outerPaths: 8192, factors });
  expectEstimate(result.valueAtRisk, Z * 10);
  expect(result.risksSimulated).toEqual(['market.currency']);
  expect(result.notCovered).not.toContain('market.currency');
});

test('bad inputs are refused by name', async () => {
  const names = [{ name: 'equity' }, { name: 'property' }];
  const cases = [
    [undefined, 'riskModel'],
    [{ ...riskModel, correlations: [] }, 'riskModel.correlations'],
    [{ factors: riskModel.factors }, 'riskModel.correlation'],
    [{ ...riskModel, kind: 'riskModel', formatVersion: 2 }, 'riskModel.formatVersion'],
    [{ ...riskModel, kind: 'riskModel', formatVersion: 1 }, 'riskModel'],
    [{ factors: [{ ...equity, name: 'equities' }] }, 'riskModel.factors[0].name'],
    [{ factors: [{ ...equity, name: 'remainder', stress: { equity: 1 } }] }, 'riskModel.factors[0].name'],
    [{ factors: [{ ...equity, margin: normal(0.4) }] }, 'riskModel.factors'],
    [{ factors: names, scenarios: scenarios.slice(0, 199) }, 'riskModel.scenarios'],
    [{ factors: names, scenarios: scenarios.with(3, [0.1]) }, 'riskModel.scenarios[3]'],
    [{ factors: names, scenarios: scenarios.map(([shares]) => [shares, 0]) }, 'riskModel.factors[1]'],
    [{ factors: names, scenarios, groupSize: 3 }, 'riskModel.groupSize'],
    [{ factors: names, scenarios, correlation: riskModel.correlation }, 'riskModel.correlation'],
    [{ factors: names, scenarios }, 'outerPaths', { outerPaths: 4096 }],
    [riskModel, 'target', { target: 'bestEstimate' }],
    [riskModel, 'budget', { budget: 1000 }],
  ];
  for (const [model, field, options] of cases)
    await expectInputError(() => internalModelScr({ market, fund, riskModel: model }, options), field);
});
