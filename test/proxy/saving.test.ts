import { evaluateProxy, fitCubes, fitNetwork, fitProxy, formatProxy, loadProxy } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { bundleOf } from '../support/bundle.js';
import { sample, unitFactors } from './samples.js';

const data = { ...sample(200, 2, ([a, b]) => 1 + 2 * a + b - 3 * a * b), factors: unitFactors('rate', 'equity') };

test('every kind of proxy survives JSON, in any order of keys, and prints', async () => {
  for (const proxy of [await fitProxy(data), await fitCubes(data), await fitNetwork(data, { epochs: 2 })]) {
    const parsed = JSON.parse(JSON.stringify(proxy));
    expect(loadProxy(JSON.stringify(proxy))).toEqual(proxy);
    expect(loadProxy(Object.fromEntries(Object.entries(parsed).reverse()))).toEqual(proxy);
    expect(evaluateProxy(parsed, [0.3, 0.2])).toBe(evaluateProxy(proxy, Float64Array.of(0.3, 0.2)));
    expect(formatProxy(parsed)).toMatch(/200 points[\s\S]*rate/);
    expect(Object.isFrozen(proxy.factors[0].range)).toBe(true);
  }
  expect(formatProxy(await fitProxy(data))).toMatch(/^rate\*equity +-3 /m);
});

test('a damaged or newer proxy is refused, with the cause', async () => {
  const proxy = await fitProxy(data);
  const load = (changes) => () => loadProxy(JSON.stringify({ ...proxy, ...changes }));
  const errors = [
    await expectInputError(() => loadProxy(JSON.stringify(proxy).slice(0, 300)), 'proxy', /damaged/),
    await expectInputError(load({ formatVersion: 3, novelty: 1 }), 'proxy.formatVersion', /newer/),
    await expectInputError(load({ coefficients: proxy.coefficients.slice(1) }), 'proxy.coefficients', /damaged/),
    await expectInputError(load({ coefficients: proxy.coefficients.with(1, null) }), 'proxy.coefficients[1]'),
    await expectInputError(load({ coefficients: proxy.coefficients.with(1, 2.0001) }), 'proxy.checksum'),
    await expectInputError(load({ terms: undefined }), 'proxy.terms', /missing/),
  ];
  expect(errors.every(({ code }) => code === 'format')).toBe(true);
});

test('a bad point is refused, and so is one where the basis has no value', async () => {
  const proxy = await fitProxy(data, { basis: 'chebyshev', weighted: true });
  await expectInputError(() => evaluateProxy(proxy, [0]), 'point', /expected 2/);
  await expectInputError(() => evaluateProxy(proxy, [0, Number.NaN]), 'point[1]');
  await expectInputError(() => evaluateProxy(proxy, [3, 0]), 'point', /outside the fitting cube/);
  await expectInputError(() => evaluateProxy(Promise.resolve(proxy), [0, 0]), 'proxy', /await/);
});

test('a bundle that only evaluates holds no fitting code and no WebAssembly', () => {
  const bundle = (names) => bundleOf(names, { from: 'solvency-kit/proxy', minify: false });
  // AGFzbQ starts every WebAssembly module in base 64.
  const fitting = /WebAssembly|AGFzbQ|Factorisation|NetworkTrainer/;
  expect(fitting.test(bundle('fitProxy'))).toBe(true);
  expect(fitting.exec(bundle('evaluateProxy, predictProxy, loadProxy'))?.[0]).toBeUndefined();
});
