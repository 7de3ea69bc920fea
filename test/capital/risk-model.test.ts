import { readFileSync } from 'node:fs';
import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { inflation } from '../../src/capital/risk-model/overlap.js';
import { quantileFunction } from '../../src/proxy/forecast/margins.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { randomWalks, simulatedHistory, WALK, WALK_OPTIONS } from '../support/histories.js';

const Z = 2.5758293;
const equity = { factors: WALK_OPTIONS.factors };
const walks = randomWalks(12, 'walks');
const normal = (standardDeviation) => ({ kind: 'normal', mean: 0, standardDeviation });
const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Hansen's (1994) constants for 5 degrees of freedom and a skew of -0.4. His c is 8 / (3 pi root 3). */
const SKEW = -0.4;
const A = 4 * SKEW * (8 / (3 * Math.PI * Math.sqrt(3))) * (3 / 4);
const B = Math.sqrt(1 + 3 * SKEW ** 2 - A ** 2);
const stretchOf = (random, freedom) =>
  1 / Math.sqrt(average(Array.from({ length: freedom }, () => random.normal() ** 2)));

test("a skewed margin has Hansen's quantiles, and keeps the mean and the standard deviation", async () => {
  const student = { kind: 'student', location: 0, scale: Math.sqrt(3 / 5), degreesOfFreedom: 5, skew: SKEW };
  // 4.032143 is Student's 99.5% quantile, from tables. The lower side holds 70%.
  const expected = (-1.4 * 4.032143 * Math.sqrt(3 / 5) - A) / B;
  expectNear(quantileFunction(student, 'margin')(0.007), expected, 1e-6);
  expectNear(quantileFunction({ ...student, logarithmic: true }, 'margin')(0.007), Math.expm1(expected), 1e-6);
  const quantile = quantileFunction({ kind: 'normal', mean: 1, standardDeviation: 2, skew: 0.6 }, 'margin');
  const values = Array.from({ length: 20_000 }, (_, at) => quantile((at + 0.5) / 20_000));
  expectNear(average(values), 1, 1e-4);
  expectNear(average(values.map((value) => (value - 1) ** 2)), 4, 1e-3);
  await expectInputError(
    () => quantileFunction({ ...student, degreesOfFreedom: 2 }, 'margin'),
    'margin.degreesOfFreedom',
  );
});

test("overlapping years of random walks give back the curve's components, the volatility and the correlation", async () => {
  const model = await kit.fitRiskModel(randomWalks(60, 'long'), { ...WALK_OPTIONS, drift: 'historical' });
  expect(model.factors.map(({ name }) => name)).toEqual(['rateLevel', 'rateSlope', 'equity']);
  expect(model.period).toEqual({ from: '1964-12-31', to: '2024-12-31', years: 60, stepMonths: 1, changes: 709 });
  for (const [rank, truth] of [WALK.level, WALK.slope].entries()) {
    const { standardError } = model.margins[rank].standardDeviation;
    for (const [at, loading] of model.factors[rank].stress.curve.absolute.values.entries())
      expectNear(loading, truth[at], 4 * standardError * truth[2]);
  }
  expectEstimate(model.margins[2].mean, WALK.drift);
  expectEstimate(model.margins[2].standardDeviation, WALK.volatility);
  expectEstimate(model.moves[2].down, Math.expm1(WALK.drift - Z * WALK.volatility));
  expectEstimate(model.fittedCorrelations[1].correlation, WALK.correlation);
  for (const [at, { up }] of model.rateMoves.entries())
    expectEstimate(up, Z * Math.hypot(WALK.level[at], WALK.slope[at]));
});

test('over many short histories the variance is unbiased, errors are honest, and the tests keep their size', async () => {
  const fits = [];
  const step = (random) => ({ index: 0.1 * random.normal() });
  for (let seed = 0; seed < 100; seed++) {
    const history = simulatedHistory({ years: 8, months: 3, seed, starts: { index: 1 }, step });
    fits.push((await kit.fitRiskModel(history, { ...equity, stepMonths: 3 })).margins[0]);
  }
  const expectMean = (values, expected) => {
    const spread = Math.sqrt(average(values.map((value) => (value - average(values)) ** 2)));
    expectNear(average(values), expected, (3 * spread) / Math.sqrt(values.length));
  };
  // Without the correction for the overlap, this is 13% too low.
  expectMean(
    fits.map(({ standardDeviation }) => standardDeviation.value ** 2),
    0.04,
  );
  expectMean(
    fits.map(({ mean }) => mean.standardError ** 2 - mean.value ** 2),
    0,
  );
  expect(fits.filter(({ family }) => family !== 'normal').length).toBeLessThan(0.1 * fits.length);
  // The sum of the correlations 1 - k / 12 on both sides.
  expectNear(inflation(1e9, 12), 12, 1e-6);
});

test('a skewed Student margin is chosen and recovered', async () => {
  const step = (random) => {
    const size = Math.abs(random.normal()) * stretchOf(random, 5) * Math.sqrt(3 / 5);
    const isLow = random.normal() < 0.5244005;
    return { index: (0.15 * ((isLow ? SKEW - 1 : SKEW + 1) * size - A)) / B };
  };
  const history = simulatedHistory({ years: 800, months: 12, seed: 'skewed', starts: { index: 1 }, step });
  const { margins, factors } = await kit.fitRiskModel(history, { ...equity, stepMonths: 12 });
  expect(margins[0].family).toBe('skewedStudent');
  expect(factors[0].margin).toMatchObject({ kind: 'student', location: 0, logarithmic: true });
  expectEstimate(margins[0].skew, SKEW);
  expectEstimate(margins[0].tailWeight, 1 / 5);
  expectEstimate(margins[0].standardDeviation, 0.15);
});

test('a Student copula is chosen and recovered', async () => {
  const step = (random) => {
    const [stretch, shared] = [0.05 * stretchOf(random, 4), random.normal()];
    return { index: stretch * shared, offices: stretch * (0.6 * shared + 0.8 * random.normal()) };
  };
  const history = simulatedHistory({ years: 600, months: 12, seed: 'copula', starts: { index: 1, offices: 1 }, step });
  const factors = [...equity.factors, { name: 'property', series: 'offices' }];
  const model = await kit.fitRiskModel(history, {
    factors,
    stepMonths: 12,
    significance: 0.01,
    margins: { equity: 'normal', property: 'normal' },
  });
  expect(model.copula.family).toBe('student');
  expect(model.copula.leastDegreesOfFreedom).toBeLessThanOrEqual(4);
  expect(model.copula.mostDegreesOfFreedom).toBeGreaterThanOrEqual(4);
  expectEstimate(model.fittedCorrelations[0].correlation, 0.6);
});

test("impossible judgements are repaired to Higham's matrix, and the repair is shown", async () => {
  const factors = ['lapse', 'expense'].map((name) => ({ name, margin: normal(0.1) }));
  const correlations = { lapse: { equity: 1, expense: 1 } };
  const model = await kit.fitRiskModel(walks, { ...equity, judgement: { factors, correlations } });
  // The example of Higham (2002), "Computing the nearest correlation matrix".
  expectNear(model.correlation[0][1], 0.7607, 5e-5);
  expectNear(model.correlation[0][2], 0.1573, 5e-5);
  expectNear(model.repair.leastEigenvalue, 1 - Math.SQRT2, 1e-12);
  expect(model.repair.changes.map(({ before }) => before)).toEqual([1, 1, 0]);
  expect(model.warnings[0]).toMatch(/impossible together.*from 1.000 to 0.761/);
  expect(model.assumptions).toContain('No correlation of expense is given with equity, so it is taken as 0.');
  expect(Object.isFrozen(factors[0])).toBe(false);
});

test('a short history, a constant series, a gap and other bad input are refused by name', async () => {
  const { dates, values } = walks.index;
  const withIndex = (index) => () => kit.fitRiskModel({ ...walks, index }, WALK_OPTIONS);
  const asking = (options) => () => kit.fitRiskModel(walks, { ...equity, ...options });
  const cut = (keep) => withIndex({ dates: dates.filter(keep), values: values.filter(keep) });
  await expectInputError(
    cut((_, at) => at > 100),
    'history.index',
    /3.6 years.*too short for a horizon of one year/,
  );
  await expectInputError(
    cut((_, at) => at > 140),
    'history.index',
    /too short/,
  );
  await expectInputError(
    cut((_, at) => at < 50 || at > 53),
    'history.index',
    /no value between 2017-01-31 and 2017-03-31/,
  );
  await expectInputError(asking({ from: '2022-01-01' }), 'from', /too short/);
  await expectInputError(withIndex({ dates, values: values.map(() => 7) }), 'history.index', /is constant/);
  await expectInputError(
    withIndex({ dates, values: values.map((_, at) => 1.01 ** at) }),
    'history.index',
    /same amount/,
  );
  await expectInputError(asking({ factors: [{ name: 'equity', series: 'dax' }] }), 'history.dax');
  await expectInputError(
    asking({ factors: [{ name: 'corporateSpread', series: 'index' }] }),
    'history.index.values[0]',
  );
  await expectInputError(asking({ factors: [{ name: 'massLapse', series: 'index' }] }), 'factors[0].name', /judgement/);
  await expectInputError(
    asking({ factors: [...equity.factors, { name: 'property', series: 'index' }] }),
    'factors',
    /property/,
  );
  await expectInputError(asking({ margins: { equities: 'normal' } }), 'margins.equities');
  await expectInputError(
    asking({ judgement: { correlations: { equity: { lapse: 0.1 } } } }),
    'judgement.correlations.equity.lapse',
  );
  await expectInputError(asking({ rates: { ...WALK_OPTIONS.rates, components: 3 } }), 'rates.components', /only 2/);
});

// Written once from `walks`, with a lapse factor by judgement. Never edit it: a new format gets a folder of its own.
const savedText = readFileSync(new URL('../saved/format-1-risk-model/risk-model.json', import.meta.url), 'utf8');

test('a saved model opens whole and frozen, and an edited or later one is refused', async () => {
  const [model, saved] = [kit.loadRiskModel(savedText), JSON.parse(savedText)];
  expect(model).toEqual(saved);
  expect(Object.isFrozen(model.factors[0].margin)).toBe(true);
  const fitted = await kit.fitRiskModel(walks, equity);
  expect(kit.loadRiskModel(JSON.stringify(fitted))).toStrictEqual(fitted);
  await expectInputError(() => kit.loadRiskModel({ ...saved, degreesOfFreedom: 4 }), 'riskModel', /checksum/);
  await expectInputError(() => kit.loadRiskModel({ ...saved, formatVersion: 2 }), 'riskModel.formatVersion', /newer/);
});

test('a back-test values each year as a stress does, and counts two crashes after the fit as breaches', async () => {
  const book = { market: benchmarkMarket(), fund: benchmarkFund({ horizon: 8, ladderYears: 5 }) };
  const later = (series, moves) => ({
    dates: [...series.dates, '2025-12-31', '2026-12-31'],
    values: [...series.values, ...moves.map((move) => move(series.values.at(-1)))],
  });
  // The middle rate moves alone, which is mostly outside the model's two components.
  const history = {
    index: later(walks.index, [(last) => 0.2 * last, (last) => 0.04 * last]),
    short: later(walks.short, [Number, Number]),
    middle: later(walks.middle, [(last) => last - 0.03, (last) => last - 0.06]),
    long: later(walks.long, [Number, Number]),
  };
  const inputs = { ...book, riskModel: kit.loadRiskModel(savedText), history };
  const result = await kit.backtestRiskModel(inputs, { budget: 8192, pathsPerYear: 1024, outerPaths: 8192 });
  const crash = result.years[12];
  expect(crash).toMatchObject({ from: '2024-12-31', to: '2025-12-31', breach: true, inSample: false });
  const curve = { compounding: 'annual', absolute: { maturities: [1, 10, 20], values: [0, -0.03, 0] } };
  const [before, after] = await Promise.all(
    [{}, { equity: -0.8, curve }].map(
      async (stress) => (await kit.valueFund({ ...book, stress }, { paths: 2048 })).ownFunds,
    ),
  );
  expectEstimate(crash.loss, before.value - after.value, 4 * Math.hypot(before.standardError, after.standardError));
  expect(result.years.map(({ percentile }) => percentile.value > 0.995)).toEqual(
    result.years.map(({ breach }) => breach),
  );
  expect(result).toMatchObject({ breaches: 2, passed: false });
  expectNear(result.pValue, 1 - 0.995 ** 14 - 14 * 0.005 * 0.995 ** 13, 1e-12);
  expect(result.warnings.join()).toMatch(/year to 2025-12-31 is outside the proxy's fitted range in equity/);
  expect(result.assumptions.join()).toMatch(/neither the years nor the value at risk: lapse/);
  await expectInputError(() => kit.backtestRiskModel(inputs, { from: '2026-03-01' }), 'from', /too short/);
});
