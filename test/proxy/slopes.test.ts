import { evaluateProxy, fitCubes, fitNetwork, fitProxy, formatProxy, loadProxy, randomStream } from 'solvency-kit';
import { leastSquares } from 'solvency-kit/math';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { mean, sample, spread, unitFactors } from './samples.js';

const slopesOf = (valueAt, point) =>
  point.map((x, at) => (valueAt(point.with(at, x + 1e-5)) - valueAt(point.with(at, x - 1e-5))) / 2e-5);

/** `noise` has the standard deviation of a value, then that of each slope. */
function withSlopes(count, valueAt, [ofValue, ...ofSlopes], seed = 1) {
  const data = sample(count, ofSlopes.length, (point, normal) => valueAt(point) + ofValue * normal, seed);
  const random = randomStream(seed, 1);
  const slopes = data.inputs.map((point) =>
    slopesOf(valueAt, point).map((slope, at) => slope + ofSlopes[at] * random.normal()),
  );
  return { ...data, slopes };
}

function errorOf(proxy, valueAt) {
  const { inputs } = sample(200, proxy.factors.length, () => 0, 'apart');
  return Math.sqrt(mean(inputs.map((point) => (evaluateProxy(proxy, point) - valueAt(point)) ** 2)));
}

const quartic = ([a, b, c]) => 2 + a - 3 * b * c + a ** 2 * b + 0.5 * c ** 4 - a * b ** 3;

test.each(['monomial', 'legendre', 'hermite', 'laguerre', 'chebyshev'])(
  'in the %s basis, 20 points and their slopes fix the 35 terms of a quartic',
  async (basis) => {
    const factors = unitFactors('a', 'b', 'c').with(1, { name: 'b', range: [-1, 2], base: 0.5 });
    const data = { ...withSlopes(20, quartic, [0, 0, 0, 0]), factors };
    const proxy = await fitProxy(data, { basis, selection: 'full', maxDegree: 4 });
    expect(proxy.terms).toHaveLength(35);
    expect(errorOf(proxy, quartic)).toBeLessThan(1e-6);
  },
);

test('the weights are the ratios of the variances, and the coefficients those of the stacked regression', async () => {
  const valueAt = ([a, b]) => 1 + a + 2 * b + a * b;
  const data = { ...withSlopes(2000, valueAt, [1, 0.2, 3]), factors: unitFactors('a', 'b') };
  const proxy = await fitProxy(data, { selection: 'full', maxDegree: 2 });
  // A ratio of two variances of n normals has a relative error of 2 over the root of n.
  for (const [at, ratio] of [25, 1 / 9].entries())
    expectNear(proxy.fit.slopeWeights[at] / ratio, 1, (3 * 2) / Math.sqrt(2000));
  const roots = proxy.fit.slopeWeights.map(Math.sqrt);
  const terms = proxy.terms.map(
    ([i, j]) =>
      (point) =>
        point[0] ** i * point[1] ** j,
  );
  const rows = data.inputs.flatMap((point) => [
    terms.map((term) => term(point)),
    ...roots.map((root, at) => terms.map((term) => root * slopesOf(term, point)[at])),
  ]);
  const observed = data.slopes.flatMap((own, at) => [data.outputs[at], own[0] * roots[0], own[1] * roots[1]]);
  const { coefficients } = leastSquares({ inputs: rows, outputs: observed });
  for (const [at, value] of proxy.coefficients.entries()) expectNear(value, coefficients[at], 1e-8);
  expect(loadProxy(JSON.stringify(proxy))).toEqual(proxy);
  expect(formatProxy(proxy)).toContain('2000 points and their slopes');
});

test("a standard error matches the spread over seeds when a point's value and slope share their noise", async () => {
  const fits = [];
  for (let seed = 1; seed <= 100; seed++) {
    // Each point's whole line is tilted, so its value and its slope are wrong together.
    const { inputs, outputs: tilts } = sample(100, 1, (_, normal) => 1 + normal, seed);
    const data = { inputs, outputs: inputs.map(([x], at) => tilts[at] * x), slopes: tilts.map((tilt) => [tilt]) };
    fits.push(await fitProxy({ ...data, factors: unitFactors('x') }, { selection: 'full', maxDegree: 1 }));
  }
  const [white, classical] = ['white', 'classical'].map((kind) =>
    mean(fits.map(({ fit }) => fit.standardErrors[kind][1])),
  );
  const actual = spread(fits.map(({ coefficients }) => coefficients[1]));
  expectNear(white / actual, 1, 3 / Math.sqrt(2 * 100));
  expect(classical).toBeLessThan(0.8 * white);
});

test('selection on slopes holds a base value, ignores an idle factor and beats the values alone', async () => {
  const valueAt = ([a, b, c]) => Math.exp(a / 2 + b / 3 - c / 2);
  const { slopes, ...values } = withSlopes(60, valueAt, [0.05, 0.05, 0.05, 0.05, 0]);
  const factors = unitFactors('a', 'b', 'c', 'idle');
  const options = { baseValue: 1, varianceCorrection: true };
  const proxy = await fitProxy({ ...values, slopes, factors }, options);
  expectNear(evaluateProxy(proxy, [0, 0, 0, 0]), 1, 1e-12);
  expect(proxy.terms.filter((term) => term[3] > 0)).toEqual([]);
  expect(errorOf(proxy, valueAt)).toBeLessThan(errorOf(await fitProxy({ ...values, factors }, options), valueAt) / 2);
});

test.each(['silu', 'sigmoid'])('a %s network learns from slopes what 40 values cannot show', async (activation) => {
  const valueAt = ([a, b, c, d]) => Math.sin(2 * a + b) + c * d + Math.exp(b * c);
  const { slopes, ...values } = withSlopes(40, valueAt, [0.02, 0.02, 0.02, 0.02, 0.02]);
  const options = { activation, members: 1, holdout: 0, hiddenLayers: [16, 16] };
  const proxy = await fitNetwork({ ...values, slopes }, options);
  expect(errorOf(proxy, valueAt)).toBeLessThan(errorOf(await fitNetwork(values, options), valueAt) / 2);
  expect(loadProxy(JSON.stringify(proxy))).toEqual(proxy);
});

test('a constant with no slope is fitted exactly', async () => {
  const data = withSlopes(30, () => 7, [0, 0, 0]);
  for (const proxy of [await fitProxy(data), await fitNetwork(data, { epochs: 2 })])
    expect(evaluateProxy(proxy, [0.3, 0.1])).toBe(7);
});

test('slopes that cannot be used are refused by name', async () => {
  const data = withSlopes(10, quartic, [0, 0, 0, 0]);
  const { slopes } = data;
  await expectInputError(() => fitProxy({ ...data, slopes: slopes.slice(1) }), 'slopes');
  await expectInputError(() => fitProxy({ ...data, slopes: slopes.with(2, [1, 2]) }), 'slopes[2]');
  await expectInputError(() => fitProxy({ ...data, slopes: slopes.with(2, [1, NaN, 2]) }), 'slopes[2][1]');
  await expectInputError(() => fitProxy(data, { basis: 'hermite', weighted: true }), 'weighted');
  await expectInputError(() => fitProxy(data, { maxTerms: 40 }), 'maxTerms', /40 values and slopes/);
  await expectInputError(() => fitCubes(data), 'slopes');
});
