import {
  caplet,
  cashAccount,
  couponBond,
  floorlet,
  indexHolding,
  indexOption,
  instrumentPrice,
  interestRateSwap,
  portfolioCashFlows,
  portfolioValue,
  replicateCashFlows,
  replicatingPortfolio,
  swaption,
  validateReplication,
  zeroCouponBond,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { replicationQuality } from '../../src/replication/quality.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { market, simulate } from './support.js';

const { scenarios, paths } = simulate(200, 6, { property: true });
const instruments = [
  cashAccount(),
  zeroCouponBond({ maturity: 3 }),
  couponBond({ maturity: 10, couponRate: 0.03 }),
  indexHolding({ index: 'equity' }),
  indexHolding({ index: 'property' }),
  indexOption({ index: 'equity', type: 'call', expiry: 4, strike: 1.2 }),
  indexOption({ index: 'equity', type: 'put', expiry: 5, strike: 1 }),
  caplet({ start: 2, maturity: 3, strike: 0.025 }),
  floorlet({ start: 4, maturity: 5, strike: 0.015 }),
  interestRateSwap({ type: 'payer', maturity: 5, fixedRate: 0.02 }),
  swaption({ type: 'receiver', expiry: 3, tenor: 5, strike: 0.02 }),
];
const weights = [0.1, 0.5, 0.4, 0.05, 0.02, -0.03, 0.2, 1.5, -2, 0.7, 0.9];
const known = replicatingPortfolio({
  positions: instruments.map((instrument, i) => ({ instrument, weight: weights[i] })),
});
const cashFlows = portfolioCashFlows(known, { market, scenarios });
const presentValues = cashFlows.map((row, s) =>
  row.reduce((sum, amount, t) => sum + amount * paths[s][t + 1].deflator, 0),
);
const stresses = [
  { equity: -0.39 },
  { curve: { compounding: 'annual', absolute: 0.01 } },
  { curve: { compounding: 'annual', relative: -0.5 } },
  { volatilities: { rates: 0.25 } },
];
const valued = (relativeTolerance) => ({
  valueToday: { value: portfolioValue(known, market), relativeTolerance },
  stressedValues: stresses.map((stress) => ({
    stress,
    value: portfolioValue(known, market, { stress }),
    relativeTolerance,
  })),
});
const base = { market, scenarios, instruments };
const weightsOf = ({ portfolio }) => portfolio.positions.map(({ weight }) => weight);
const codesOf = ({ fit }) => fit.warnings.map(({ code }) => code);

test.each([
  ['P1', { cashFlows }, {}],
  ['P1 by bucket', { cashFlows }, { buckets: [2, 4, 6] }],
  ['P1, discounted', { cashFlows }, { match: 'discountedCashFlows', buckets: [3, 6] }],
  ['P1, weighted', { cashFlows }, { scenarioWeights: paths.map((_, s) => s % 3) }],
  ['P2', { cashFlows, valueToday: valued(0.01).valueToday }, {}],
  ['P3', { cashFlows, ...valued(0.001) }, {}],
  ['P3, exact', { cashFlows, ...valued(0) }, { bounds: { minimum: -2, maximum: 1.5 } }],
  ['P4', { cashFlows, ...valued(0) }, { match: 'presentValue' }],
  ['P4 on present values', { presentValues, ...valued(0.01) }, {}],
])('%s recovers a portfolio of its own candidates to 1e-8', (_, target, options) => {
  const result = replicateCashFlows({ ...base, ...target }, options);
  for (const [i, weight] of weightsOf(result).entries()) expectNear(weight, weights[i], 1e-8);
  expectNear(result.fit.inSample.rSquared, 1, 1e-12);
  expect(result.fit.inSample.kolmogorovSmirnov).toBe(0);
  expect(result.fit.warnings).toEqual([]);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});

// One bond against a payment that varies: the weight is a mean, which can be worked out by hand.
const bond = zeroCouponBond({ maturity: 1 });
const price = instrumentPrice(bond, market);
const small = { market, scenarios: simulate(4, 1).scenarios, instruments: [bond], cashFlows: [[1], [2], [3], [6]] };

test('weights, a penalty and a bound each move a mean as they should', () => {
  expectNear(weightsOf(replicateCashFlows(small))[0], 3, 1e-14);
  expectNear(weightsOf(replicateCashFlows(small, { scenarioWeights: [3, 0, 0, 1] }))[0], 2.25, 1e-14);
  expectNear(weightsOf(replicateCashFlows(small, { offsetPenalty: 0.5 }))[0], 2, 1e-14);
  const bounded = replicateCashFlows(small, { bounds: [{ maximum: 2 }] });
  expect(weightsOf(bounded)).toEqual([2]);
  expectNear(bounded.fit.bindingBounds[0].multiplier, 2 * 4 * (2 - 3), 1e-12);
});

test('a tolerance binds at its edge, and a free value is only reported', () => {
  const withToday = (allowance) => replicateCashFlows({ ...small, valueToday: { value: 5 * price, ...allowance } });
  for (const allowance of [{ relativeTolerance: 0.1 }, { absoluteTolerance: 0.5 * price }]) {
    const [today] = withToday(allowance).fit.constraints;
    expect(today.binding).toBe(true);
    expectNear(today.error, -0.5 * price, 1e-14);
    expectNear(today.multiplier, (2 * 4 * (4.5 - 3)) / price, 1e-12);
  }
  const [free] = withToday({ relativeTolerance: 'free' }).fit.constraints;
  expect(free).toMatchObject({ binding: false, multiplier: 0 });
  expectNear(free.error, -2 * price, 1e-14);
});

test('constraints that cannot hold together are named, and no others', async () => {
  const { valueToday, stressedValues } = valued(0.01);
  // No instrument moves with lapses, so this asks for two different values today.
  const lapses = { name: 'mass lapse', stress: { lapses: { mass: 0.4 } }, value: 2, relativeTolerance: 0.01 };
  const input = { ...base, cashFlows, valueToday, stressedValues: [...stressedValues, lapses] };
  await expectInputError(
    () => replicateCashFlows(input),
    'constraints',
    /together: valueToday; stressedValues\[4\] \(mass lapse\)$/,
  );
  const capped = () =>
    replicateCashFlows({ ...small, valueToday: { value: 5, relativeTolerance: 0 } }, { bounds: [{ maximum: 2 }] });
  await expectInputError(capped, 'constraints', /valueToday; bounds\[0\] \(zero coupon bond, maturity 1\)$/);
});

test('a repeated instrument is reported and left at zero, and under a penalty is still reported', () => {
  const input = { ...base, instruments: [...instruments, instruments[6]], cashFlows, ...valued(0) };
  const result = replicateCashFlows(input);
  for (const [i, weight] of weightsOf(result).entries()) expectNear(weight, weights[i] ?? 0, 1e-8);
  for (const { fit } of [result, replicateCashFlows(input, { offsetPenalty: 1e-6 })]) {
    expect(fit).toMatchObject({ rank: 11, warnings: [{ code: 'collinear', positions: [11] }] });
  }
});

test('put-call parity is found, though no two instruments are alike', () => {
  const terms = { index: 'equity', expiry: 6, strike: 1.1 };
  const parity = [
    indexOption({ ...terms, type: 'call' }),
    indexOption({ ...terms, type: 'put' }),
    instruments[3],
    zeroCouponBond({ maturity: 6 }),
  ];
  const result = replicateCashFlows({ ...base, instruments: parity, cashFlows });
  expect(result.fit.rank).toBe(3);
  expect(codesOf(result)).toEqual(['collinear']);
});

test('huge offsetting weights are reported, and the penalty removes them', () => {
  const pair = [0.03, 0.030001].map((couponRate) => couponBond({ maturity: 6, couponRate }));
  const input = { ...base, instruments: pair, cashFlows };
  const wild = replicateCashFlows(input);
  expect(Math.abs(weightsOf(wild)[0])).toBeGreaterThan(1000);
  expect(codesOf(wild)).toEqual(['largePositions']);
  expect(wild.fit.conditionNumber).toBeGreaterThan(1e5);
  const tame = replicateCashFlows(input, { offsetPenalty: 1e-4 });
  expect(Math.max(...weightsOf(tame).map(Math.abs))).toBeLessThan(1);
  expect(codesOf(tame)).toEqual([]);
});

test('an option that pays in one scenario alone is reported', () => {
  const strike = Math.max(...paths.map((path) => path[2].equity)) - 1e-6;
  const remote = indexOption({ index: 'equity', type: 'call', expiry: 2, strike });
  const { fit } = replicateCashFlows({ ...base, instruments: [instruments[1], remote], cashFlows });
  expect(fit.warnings).toMatchObject([{ code: 'thinSupport', positions: [1] }]);
});

test('fewer scenarios than instruments are reported', () => {
  const few = {
    ...base,
    scenarios: simulate(5, 6, { property: true }).scenarios,
    presentValues: presentValues.slice(0, 5),
  };
  expect(codesOf(replicateCashFlows(few))).toEqual(expect.arrayContaining(['fewScenarios', 'collinear']));
  const scenarioWeights = paths.map((_, s) => Number(s < 5));
  expect(codesOf(replicateCashFlows({ ...base, presentValues }, { scenarioWeights }))).toContain('fewScenarios');
});

test('validation measures fresh scenarios and stresses', () => {
  const { portfolio } = replicateCashFlows(small);
  const stress = { curve: { compounding: 'continuous', absolute: 0.01 } };
  const fresh = {
    market,
    scenarios: simulate(9, 1, { seed: 2 }).scenarios,
    indices: [7, 2],
    stressedValues: [{ stress, value: 2 }],
  };
  for (const target of [{ cashFlows: [[2], [6]] }, { values: [2, 6] }]) {
    const { outOfSample, stresses } = validateReplication(portfolio, { ...fresh, ...target });
    expectNear(outOfSample.rSquared, 1 - 10 / 8, 1e-13);
    expectNear(outOfSample.rootMeanSquareError, Math.sqrt(5), 1e-13);
    expectNear(outOfSample.largestError, 3, 1e-13);
    expectNear(stresses[0].error, 3 * price * Math.exp(-0.01) - 2, 1e-13);
  }
});

test('the distributions are compared whatever their pairing', () => {
  const target = Float64Array.from({ length: 1000 }, (_, i) => i + 1);
  const shifted = replicationQuality(
    target,
    target.map((value) => 1031 - value),
  );
  expect(shifted.kolmogorovSmirnov).toBe(0.03);
  expect(shifted.quantiles[1]).toEqual({ probability: 0.005, target: 5, replicated: 35 });
  expect(
    replicationQuality(
      target.map(() => 0.1),
      target,
    ).rSquared,
  ).toBeUndefined();
});

test.each([
  ['cashFlows', { cashFlows: cashFlows.slice(1) }, {}],
  ['cashFlows', { cashFlows: cashFlows.map((row) => [0, ...row]) }, {}],
  ['cashFlows', { cashFlows: undefined }, {}],
  ['cashFlows[1]', { cashFlows: cashFlows.with(1, [1]) }, {}],
  ['cashFlows[1][0]', { cashFlows: cashFlows.with(1, [Number.NaN]) }, {}],
  ['presentValues', { presentValues }, {}],
  ['valueToday.relativeTolerance', { valueToday: { value: 1 } }, {}],
  ['valueToday.relativeTolerance', { valueToday: { value: 1, relativeTolerance: 5 } }, {}],
  ['valueToday.absoluteTolerance', { valueToday: { value: 1, relativeTolerance: 0, absoluteTolerance: 1 } }, {}],
  ['instruments[0].maturity', { instruments: [{ kind: 'zeroCouponBond' }] }, {}],
  ['scenarios', { scenarios: { ...scenarios } }, {}],
  ['buckets', {}, { buckets: [2, 5] }],
  ['buckets[1]', {}, { buckets: [4, 2, 6] }],
  ['buckets', {}, { buckets: [6], match: 'presentValue' }],
  ['scenarioWeights', {}, { scenarioWeights: paths.map(() => 0) }],
  ['bounds', {}, { bounds: [{ minimum: 0 }] }],
  ['bounds.minimum', {}, { bounds: { minimum: 1, maximum: 0 } }],
  ['bounds.min', {}, { bounds: { min: 1 } }],
  ['penalty', {}, { penalty: 1 }],
])('a fault in %s is named', async (field, input, options) => {
  await expectInputError(() => replicateCashFlows({ ...base, cashFlows, ...input }, options), field);
});
