import { fitProxy, forecastProxy, nestedQuantile, normalCdf, randomStream, riskMeasures } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectEstimate, expectNear } from '../support/assertions.js';

const cauchy = (probability) => Math.tan(Math.PI * (probability - 0.5));
const indexIn = (warning) => Number(warning.match(/power tail of index ([\d.]+\d)/)[1]);
const quantiles = (count, quantile) => Array.from({ length: count }, (_, i) => quantile((i + 0.5) / count));

test.each([0.5, 1, 1.5, 2])("a Pareto tail of index %s is named, whatever the losses' origin and unit", (index) => {
  for (const [shift, scale] of [
    [0, 1],
    [-1e9, 1e6],
  ]) {
    const { warnings } = riskMeasures(quantiles(5000, (p) => shift + scale * (1 - p) ** (-1 / index)));
    expect(warnings).toHaveLength(1);
    expect(warnings[0]).toMatch(/^The expected shortfall cannot be trusted/);
    expectNear(indexIn(warnings[0]), index, 0.1);
  }
});

test('weights count: evenly spaced logarithms are a heavy tail or a light one by their weights', () => {
  // The largest 256 span ten powers of e, so that the sample's end leaves out next to none of their probability.
  const logarithms = quantiles(2500, (p) => 100 * p);
  const warningsAt = (index) =>
    riskMeasures(logarithms.map(Math.exp), { weights: logarithms.map((x) => Math.exp(-index * x)) }).warnings;
  expectNear(indexIn(warningsAt(1)[0]), 1, 0.1);
  expect(warningsAt(5)).toEqual([]);
});

test.each([
  ['normal', ({ normal }) => normal()],
  ['lognormal', ({ normal }) => Math.exp(0.5 * normal())],
  ['a power tail of index 5', ({ uniform }) => uniform() ** -0.2],
  ['mostly 0', ({ normal }) => Math.max(0, normal() - 2.5)],
  ['whole numbers', ({ normal }) => Math.round(2 * normal())],
  ['constant', () => 1],
  ['normal with a rare jump', ({ normal, uniform }) => normal() + (uniform() < 0.004 ? 50 : 0)],
  ['heavy in gains alone', ({ uniform }) => -1 / uniform()],
])('losses that are %s get no warning', (_, draw) => {
  for (let seed = 1; seed <= 5; seed++) {
    const stream = randomStream(seed);
    expect(riskMeasures(Float64Array.from({ length: 20_000 }, () => draw(stream))).warnings).toEqual([]);
  }
});

const points = quantiles(64, (p) => [2 * p - 1]);
const proxyOf = (value) =>
  fitProxy({
    factors: [{ name: 'x', range: [-1, 1], base: 0 }],
    inputs: points,
    outputs: points.map(([x]) => value(x)),
  });
const student = (degreesOfFreedom) => ({
  margins: { x: { kind: 'student', location: 0, scale: 1, degreesOfFreedom } },
});

test('a forecast whose shortfall is infinite says so, and keeps its value at risk', async () => {
  const identity = await proxyOf((x) => x);
  for (let seed = 1; seed <= 5; seed++) {
    const { warnings, valueAtRisk } = await forecastProxy(identity, student(1), { seed, count: 32_768 });
    expect(warnings[0]).toMatch(/^The expected shortfall and the mean loss cannot be trusted/);
    expectNear(indexIn(warnings[0]), 1, 0.2);
    expectEstimate(valueAtRisk, cauchy(0.995));
  }
  expect((await forecastProxy(identity, student(5), { count: 32_768 })).warnings).toEqual([]);
  const scenarios = quantiles(4000, (p) => [cauchy(p)]);
  expect((await forecastProxy(identity, { scenarios })).warnings).toHaveLength(2);
});

test("a proxy's own growth can make a tail heavy, and heavy gains spoil only the mean loss", async () => {
  const square = await proxyOf((x) => x + x * x);
  const warningsOf = async (loss) => (await forecastProxy(square, student(3), { loss, count: 32_768 })).warnings;
  expect(await warningsOf('rise')).toEqual([expect.stringMatching(/^The expected shortfall .* largest losses/)]);
  expect(await warningsOf('fall')).toEqual([expect.stringMatching(/^The mean loss .* largest gains/)]);
});

test.each(['sequential', 'uniform', 'multilevel', 'accelerator'])(
  'the %s nested quantile warns too',
  async (method) => {
    const warningsOf = async (outer) => {
      const problem = { outerDimension: 1, innerDimension: 1, outer, inner: (loss, [noise]) => loss + 0.1 * noise };
      return (await nestedQuantile(problem, { budget: 100_000, method })).warnings.join(' ');
    };
    expect(await warningsOf(([z]) => 1 / normalCdf(-z))).toMatch(/expected shortfall cannot be trusted/);
    expect(await warningsOf(([z]) => z)).not.toMatch(/cannot be trusted/);
  },
);
