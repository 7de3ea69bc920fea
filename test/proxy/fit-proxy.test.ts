import { evaluateProxy, fitProxy, formatProxy, loadProxy, predictProxy } from 'solvency-kit';
import { expect, test } from 'vitest';
import { fitProxies } from '../../src/proxy/fit/fit-proxy.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { readDav } from '../support/dav.js';
import { reference, testWithShared } from '../support/files.js';
import { mean, sample, spread, unitFactors } from './samples.js';

for (const portfolio of ['Portfolio1', 'Portfolio2']) {
  testWithShared(
    `${portfolio} gets the reference's 150 terms, in order, with its AIC`,
    `data/dav/${portfolio}`,
    async (folder) => {
      const expected = reference('proxy-values')[portfolio];
      const proxy = await fitProxy(readDav(folder, 'train'), { maxTerms: 150 });
      const nameOf = (term) =>
        term.flatMap((power, i) => (power ? [`i${i + 1}${power > 1 ? `^${power}` : ''}`] : [])).join('*');
      expect(proxy.terms.map((term) => nameOf(term) || '1')).toEqual(expected.termsInOrder);
      for (const [step, aic] of expected.aicAfterEachTerm.entries())
        expectNear(proxy.fit.steps[step].criterion, aic, 1e-6);
      expectNear(proxy.fit.aic, expected.aicAfterEachTerm.at(-1), 1e-6);
      const { inputs, outputs } = readDav(folder, 'nested');
      expectNear(
        mean(inputs.map((point, i) => Math.abs(evaluateProxy(proxy, point) - outputs[i]))),
        expected.nested.mae,
        1e-9,
      );
    },
  );
}

const known = reference('regression-values');
const points = { inputs: known.inputs, outputs: known.outputs, factors: unitFactors('a', 'b', 'c') };

test('every basis, selection and criterion ends where refitting each candidate model does', async () => {
  let removals = 0;
  for (const { options, terms, criterion } of known.selections) {
    const { fit, ...proxy } = await fitProxy(points, options);
    expect(proxy.terms.map((term) => term.join('')).sort(), JSON.stringify(options)).toEqual(terms);
    expectNear(fit.steps.at(-1).criterion, criterion, 1e-5, JSON.stringify(options));
    if (options.selection === 'stepwise') removals += fit.steps.filter(({ action }) => action === 'remove').length;
  }
  expect(removals).toBeGreaterThan(0);
});

test('a saved proxy evaluates to the values that its fit measured, in every basis', async () => {
  for (const { options } of known.selections.filter(({ options }) => options.selection === 'forward')) {
    const proxy = loadProxy(JSON.stringify(await fitProxy(points, options)));
    const squares = points.inputs.reduce(
      (sum, point, i) => sum + (evaluateProxy(proxy, point) - points.outputs[i]) ** 2,
      0,
    );
    expectNear(Math.sqrt(squares / proxy.fit.degreesOfFreedom), proxy.fit.residualStandardDeviation, 1e-12);
  }
});

test.each(['free', 'anchored'])(
  'a weighted, %s fit has the textbook errors, interval and Breusch-Pagan test',
  async (kind) => {
    const expected = known[kind];
    const base = [0.2, 0.1, 0.1];
    const data = {
      ...points,
      weights: known.weights,
      factors: points.factors.map((factor, i) => ({ ...factor, base: base[i] })),
    };
    for (const covariance of ['white', 'classical']) {
      const baseValue = kind === 'anchored' ? 1.5 : undefined;
      const proxy = await fitProxy(data, { basis: 'legendre', selection: 'full', maxDegree: 2, covariance, baseValue });
      const { value, standardError, upper } = predictProxy(proxy, [0.5, -0.3, 0.1]);
      expectNear(value, expected.value, 1e-10);
      expectNear(standardError, expected[covariance], 1e-9);
      expectNear((upper - value) / standardError, expected.multiple, 1e-9);
      expectNear(proxy.fit.breuschPagan.statistic, expected.statistic, 1e-7);
      expectNear(proxy.fit.breuschPagan.pValue / expected.pValue, 1, 1e-7);
      if (!baseValue) continue;
      expectNear(evaluateProxy(proxy, base), 1.5, 1e-13);
      expectNear(predictProxy(proxy, base).standardError, 0, 1e-7);
    }
  },
);

test('adaptive selection gives the same function in every unweighted basis', async () => {
  const monomial = await fitProxy(points);
  for (const basis of ['legendre', 'hermite', 'laguerre', 'chebyshev']) {
    const proxy = await fitProxy(points, { basis });
    expect(proxy.terms).toEqual(monomial.terms);
    expectNear(evaluateProxy(proxy, [0.3, 0.4, 0.3]), evaluateProxy(monomial, [0.3, 0.4, 0.3]), 1e-10);
  }
});

test('degree 4 on an index from 800 to 1200 is recovered, with no term lost, on points that the fit never saw', async () => {
  const truth = (x) => 1e9 + 2 * x - 3e-2 * x ** 2 + 1e-5 * x ** 3 + 4e-8 * x ** 4;
  const inputs = Array.from({ length: 201 }, (_, i) => [800 + 2 * i]);
  for (const options of [{}, { selection: 'full', maxDegree: 4 }]) {
    const proxy = await fitProxy({ inputs, outputs: inputs.map(([x]) => truth(x)) }, options);
    expect(proxy.terms.flat()).toEqual([0, 1, 2, 3, 4]);
    expect(proxy.fit.collinearTerms).toEqual([]);
    for (const x of [801, 1003.3, 1199]) expectNear(evaluateProxy(proxy, [x]), truth(x), 1e-6);
  }
});

const rich = sample(2000, 3, ([a, b, c], noise) => Math.exp(a + b + c) + 0.001 * noise);

test('limits on powers and on factors are kept and reached', async () => {
  const { terms, fit } = await fitProxy(rich, { maxPower: [4, 3, 1], maxPowerInProducts: 2, maxFactorsPerTerm: 2 });
  expect([0, 1, 2].map((i) => Math.max(...terms.map((term) => term[i])))).toEqual([4, 3, 1]);
  const products = terms.map((term) => term.filter(Boolean)).filter((powers) => powers.length > 1);
  expect(Math.max(...products.flat())).toBe(2);
  expect(products.every((powers) => powers.length === 2)).toBe(true);
  expect(fit.stoppedBy).not.toBe('maxTerms');
});

test('forced terms enter first and stay, and the limit on terms is reported', async () => {
  for (const selection of ['adaptive', 'backward', 'stepwise']) {
    const { terms, fit } = await fitProxy(rich, { selection, forcedTerms: [[0, 7, 0]], maxTerms: 6 });
    expect(terms[1]).toEqual([0, 7, 0]);
    expect([terms.length, fit.stoppedBy]).toEqual([6, 'maxTerms']);
  }
});

test('terms that marginality hides are reported, and lookAhead takes them in', async () => {
  const levels = [-1, -0.5, 0, 0.5, 1];
  const inputs = levels.flatMap((a) => levels.flatMap((b) => levels.map((c) => [a, b, c])));
  const data = { inputs, outputs: inputs.map(([a, b, c]) => 3 * a * a + 2 * b * c) };
  const blind = await fitProxy(data);
  expect(blind.terms).toEqual([[0, 0, 0]]);
  expect(blind.fit.overlookedTerms).toEqual([
    [2, 0, 0],
    [0, 1, 1],
  ]);
  expect(formatProxy(blind)).toContain('x1^2, x2*x3');
  const seeing = await fitProxy(data, { lookAhead: true });
  expect([seeing.terms.length, seeing.fit.overlookedTerms]).toEqual([6, []]);
  expectNear(evaluateProxy(seeing, [0.3, 0.2, -0.7]), 0.27 - 0.28, 1e-13);
  expect((await fitProxy(sample(2000, 8, ([a], noise) => a + noise))).fit.overlookedTerms).toEqual([]);
});

test('a factor that others determine, and the square of a switch, are reported as collinear', async () => {
  const { inputs, outputs } = sample(300, 2, ([a, b], noise) => a + Math.sign(b) + 0.01 * noise);
  const data = { inputs: inputs.map(([a, b]) => [a, Math.sign(b), 3 * a + 1]), outputs };
  for (const selection of ['adaptive', 'full']) {
    const proxy = await fitProxy(data, { selection, maxDegree: 2 });
    expect(proxy.fit.collinearTerms).toEqual(
      expect.arrayContaining([
        [0, 0, 1],
        [0, 2, 0],
      ]),
    );
    expectNear(evaluateProxy(proxy, [0.5, 1, 2.5]), 1.5, 0.01);
  }
});

test("under unequal variance White's error is honest, and the correction lowers it", async () => {
  const runs = { plain: [], corrected: [] };
  for (let seed = 1; seed <= 60; seed++) {
    const data = sample(500, 1, ([x], noise) => x + Math.exp(1.5 * x) * noise, seed);
    for (const [name, results] of Object.entries(runs)) {
      const proxy = await fitProxy(data, { selection: 'full', maxDegree: 1, varianceCorrection: name === 'corrected' });
      results.push({ ...predictProxy(proxy, [-0.9]), pValue: proxy.fit.breuschPagan.pValue });
    }
  }
  const [plain, corrected] = Object.values(runs).map((results) => {
    const actual = spread(results.map(({ value }) => value));
    // Three standard errors of a spread measured on 60 seeds.
    expectNear(mean(results.map(({ standardError }) => standardError)) / actual, 1, 3 / Math.sqrt(120));
    return actual;
  });
  expect(corrected).toBeLessThan(plain / 2);
  expect(runs.plain.every(({ pValue }) => pValue < 1e-4)).toBe(true);
});

test('several outputs get the fits that they would get alone, and a constant one gets its constant', async () => {
  const outputs = { flat: Float64Array.from(rich.outputs, () => 0.1), rich: Float64Array.from(rich.outputs) };
  const proxies = await fitProxies({ inputs: rich.inputs, outputs }, { maxTerms: 12 });
  const alone = await fitProxy(rich, { maxTerms: 12 });
  expect(proxies.rich.terms).toEqual(alone.terms);
  expectNear(proxies.rich.fit.aic, alone.fit.aic, 1e-8);
  expect(loadProxy(JSON.stringify(proxies.flat)).coefficients).toEqual([0.1]);
});

test('a fit gives the event loop turns, and can be cancelled', async () => {
  const controller = new AbortController();
  const onProgress = () => setImmediate(() => controller.abort(new Error('enough')));
  const wide = sample(20_000, 8, (point) => Math.exp(point.reduce((sum, x) => sum + x) / 2));
  await expect(fitProxy(wide, { signal: controller.signal, onProgress })).rejects.toThrow('enough');
});

test('bad data and options name their cause', async () => {
  const { inputs, outputs } = sample(10, 2, ([a]) => a);
  const fit = (changes, options) => () => fitProxy({ inputs, outputs, ...changes }, options);
  await expectInputError(fit({ inputs: inputs.with(3, [1]) }), 'inputs[3]', /1 values, expected 2/);
  await expectInputError(fit({ inputs: inputs.with(3, [1, Number.NaN]) }), 'inputs[3][1]', /NaN/);
  await expectInputError(fit({ outputs: outputs.with(2, '1') }), 'outputs[2]');
  await expectInputError(fit({ outputs: outputs.slice(1) }), 'outputs', /9 items/);
  await expectInputError(fit({ weights: outputs.map(() => 0) }), 'weights[0]');
  await expectInputError(fit({ inputs: inputs.map(([a]) => [a, 7]) }), 'inputs', /constant factor: x2/);
  await expectInputError(fit({ factors: unitFactors('a', 'a') }), 'factors[1].name');
  await expectInputError(
    fit({ factors: unitFactors('a', 'b'), inputs: inputs.with(4, [0, 20]) }),
    'inputs[4][1]',
    /range of b/,
  );
  await expectInputError(fit({}, { maxTerms: 11 }), 'maxTerms', /more points than terms/);
  await expectInputError(fit({}, { selection: 'full', maxDegree: 4 }), 'maxDegree', /15 terms on 10 points/);
  await expectInputError(fit({}, { baseValue: 1 }), 'factors[0].base');
  await expectInputError(fit({}, { forcedTerms: [[1]] }), 'forcedTerms[0]');
  await expectInputError(fit({ outputs: outputs.with(0, 1e200) }), 'outputs', /units/);
  await expectInputError(fit({}, { degree: 2 }), 'degree');
});
