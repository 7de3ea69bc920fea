import * as kit from 'solvency-kit';
import { readScenarioSet, scenarioTable, writeCsv } from 'solvency-kit/io';
import { expect, test } from 'vitest';

const curve = kit.zeroCurve({ maturities: [1, 10, 60], rates: [0.02, 0.028, 0.03], compounding: 'annual' });
const variance = { initialVariance: 0.03, longTermVariance: 0.05, meanReversion: 0.8, varianceVolatility: 0.4 };
const intensity = { initialIntensity: 0.01, longTermIntensity: 0.02, meanReversion: 0.3, volatility: 0.08 };
const inflation = { swaps: { maturities: [1, 10], rates: [0.018, 0.02] }, meanReversion: 0.3, volatility: 0.008 };
const parts = {
  rates: kit.g2PlusPlus({ curve, meanReversions: [2, 0.04], volatilities: [0.012, 0.008], correlation: -0.3 }),
  equity: kit.heston({ ...variance, correlation: -0.7 }),
  correlation: 0,
  indices: { emerging: kit.blackScholes({ volatility: 0.25 }) },
  equityClasses: { type2: 'emerging' },
  credit: { corporate: kit.squareRootIntensity({ ...intensity, recovery: 0.4 }) },
  inflation: kit.gaussianInflation(inflation),
  correlations: { emerging: { equity: 0.6, rates: 0.3 }, corporate: { equity: -0.4 }, inflation: { rates: 0.3 } },
};
const market = kit.marketModel(parts);
const set = await kit.generateScenarios(market, { years: 4, paths: 4096, maturities: [1, 2] });

test('a sound set passes, with both tests of every series', () => {
  const report = kit.scenarioReport(set, { market, confidence: 0.999 });
  expect(report).toMatchObject({ passed: true, warnings: [], notCovered: [] });
  const series = ['rates', 'equity', 'emerging', 'corporate', 'inflation'];
  expect(Object.keys(report.repricing)).toEqual(series);
  expect(Object.keys(report.martingale).sort()).toEqual([...series, 'bonds'].sort());
  expect(report.martingale.inflation[0].expected).toBeCloseTo(1.018 / 1.02, 14);
});

test('scenarios of another model fail in that series, and in no other', () => {
  const changes = {
    rates: { rates: kit.g2PlusPlus({ ...parts.rates, volatilities: [0.012, 0.01] }) },
    emerging: { indices: { emerging: kit.blackScholes({ volatility: 0.3 }) } },
    corporate: { credit: { corporate: { ...parts.credit.corporate, longTermIntensity: 0.025 } } },
    inflation: { inflation: kit.gaussianInflation({ ...inflation, volatility: 0.01 }) },
  };
  for (const [name, change] of Object.entries(changes)) {
    const report = kit.scenarioReport(set, { market: { ...parts, ...change }, confidence: 0.999 });
    expect(report.warnings).toContain('The scenarios failed the repricing test.');
    const failed = report.tests.filter(({ outside }) => outside > 2).map(({ series }) => series);
    expect([...new Set(failed)]).toEqual([name]);
  }
});

test('a Heston index that crashes often is still caught losing a percent a year', async () => {
  const wild = { initialVariance: 0.03, longTermVariance: 1, meanReversion: 0.008, varianceVolatility: 0.26 };
  const equity = kit.heston({ ...wild, correlation: -0.7 });
  const long = await kit.generateScenarios({ rates: parts.rates, equity, correlation: 0 }, { years: 30, paths: 4096 });
  const last = kit.martingaleTest(long, { confidence: 0.999 }).equity[29];
  expect([last.inside, last.lower > 0.99 ** 30]).toEqual([true, true]);
});

test('realised correlations are those of a step, and tend to the market’s as steps shorten', async () => {
  const rates = kit.hullWhite({ curve, meanReversion: 5, volatility: 0.01 });
  const fast = kit.marketModel({ rates, equity: kit.blackScholes({ volatility: 0.2 }), correlation: 0.5 });
  const yearly = await kit.generateScenarios(fast, { years: 3, shortRates: false, maturities: [1] });
  const [pair] = kit.scenarioReport(yearly, { market: fast }).correlations;
  expect(pair.overStep).toBeCloseTo((0.5 * (1 - Math.exp(-5))) / 5 / Math.sqrt((1 - Math.exp(-10)) / 10), 12);
  const gaussian = kit.scenarioReport(set, { market }).correlations.filter((found) => 'overStep' in found);
  expect(gaussian).toHaveLength(6);
  for (const { realised, overStep } of [pair, ...gaussian])
    expect(Math.abs(realised.value - overStep)).toBeLessThan(4 * realised.standardError);

  const options = { years: 1, stepsPerYear: 100, paths: 512, sampling: 'plain', measure: 'realWorld' };
  // No step is short beside a variance that reaches 0, so this one meets Feller's condition.
  const smooth = { ...parts, equity: kit.heston({ ...parts.equity, varianceVolatility: 0.15 }) };
  const report = kit.scenarioReport(await kit.generateScenarios(smooth, options), { market: smooth });
  expect([report.passed, report.correlations.length]).toEqual([undefined, 21]);
  const stated = (one, other) => report.correlations.find(({ first, second }) => first === one && second === other);
  expect([stated('rates', 'emerging').market, stated('equity', 'corporate').market]).toEqual([
    expect.closeTo(0.3, 12),
    -0.4,
  ]);
  for (const { realised, market: given } of report.correlations)
    expect(Math.abs(realised.value - given)).toBeLessThan(4 * realised.standardError);
});

test('what cannot be tested is said, and a fit of another model is refused', () => {
  const tied = kit.scenarioReport(set, { market: { ...parts, correlation: 0.1 } });
  expect(tied.notCovered).toEqual([expect.stringMatching(/^No repricing test of equity: .*no closed form/)]);
  expect(kit.scenarioReport(set).notCovered.join()).toMatch(/inflation\.index.*Repricing and correlations/);
  const other = kit.calibrateInflationModel({ quotes: [{ maturity: 1, rate: 0.05 }], meanReversion: 0, volatility: 0 });
  expect(() => kit.scenarioReport(set, { market, calibrations: { inflation: other } })).toThrow(/another model/);
});

test('a set comes back from CSV to the last bit, with its further series', async () => {
  const small = await kit.generateScenarios(market, { years: 2, stepsPerYear: 3, paths: 64, maturities: [0.5, 10] });
  const { groupSize, credit, equityClasses } = small;
  const options = { curve, compounding: 'continuous', groupSize, credit, equityClasses };
  const { scenarios, files } = readScenarioSet(writeCsv(scenarioTable(small)), options);
  expect(files[0].unusedColumns).toEqual([]);
  expect(kit.scenarioArrays(scenarios)).toEqual(kit.scenarioArrays(small));
});
