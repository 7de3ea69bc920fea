import { evaluateProxy, fitCubes, fitNetwork, predictProxy } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { readDav } from '../support/dav.js';
import { testWithShared } from '../support/files.js';
import { mean, sample, unitFactors } from './samples.js';

const meanError = (proxy, { inputs, outputs }) =>
  mean(inputs.map((point, i) => Math.abs(evaluateProxy(proxy, point) - outputs[i])));

test('cubes pick the factors that matter, in order, and hold the mean of their points', async () => {
  const data = { ...sample(4000, 4, ([a, , c]) => 3 * c + a), factors: unitFactors('a', 'b', 'c', 'd') };
  const proxy = await fitCubes(data, { divisions: 4 });
  expect(proxy.selected).toEqual([2, 0]);
  const inside = data.outputs.filter((_, i) => data.inputs[i][2] >= 0.5 && data.inputs[i][0] < -0.5);
  expectNear(evaluateProxy(proxy, [-0.7, 0, 0.9, 0]), mean(inside), 1e-12);
  // Within a cube of side h, a slope s leaves a variance of (s h)^2 / 12.
  const left = Math.sqrt((1.5 ** 2 + 0.5 ** 2) / 12);
  expectNear(proxy.fit.rootMeanSquareErrors[1], left, 0.015);
  const beyond = predictProxy(proxy, [-5, 0, 5, 0]);
  expect(beyond.outside).toBe(true);
  expectNear(beyond.standardError * Math.sqrt(inside.length), left, 0.05);
  expect((await fitCubes(data, { select: ['d'] })).selected).toEqual([3]);
  await expectInputError(() => fitCubes(data, { divisions: 100 }), 'divisions', /10000 cubes/);
});

test('an empty cube takes the mean of the coarser cube that holds it, and is counted', async () => {
  const inputs = [
    [0, 0],
    [0, 0.1],
    [1, 0],
    [1, 1],
  ];
  const proxy = await fitCubes({ inputs, outputs: [1, 3, 10, 20] }, { divisions: 2, select: ['x1', 'x2'] });
  expect([proxy.values, proxy.fit.emptyCubes]).toEqual([[2, 2, 10, 20], 1]);
});

const curved = ([a, b]) => 1e6 * (5 + Math.sin(2 * a) + a * b);
const noisy = sample(3000, 2, (point, noise) => curved(point) + 1e5 * noise);

test.each(['ensemble', 'oneLayer'])('the %s network removes most of the noise, in any units', async (preset) => {
  const network = await fitNetwork(noisy, { preset, epochs: preset === 'ensemble' ? 30 : 200 });
  expect(meanError(network, sample(500, 2, curved, 2))).toBeLessThan(3e4);
  expect(network.members.map((layers) => layers[0].biases.length)).toEqual(
    preset === 'oneLayer' ? [10] : [32, 32, 32, 32, 32],
  );
  // The saved network, in double precision, is the one that the kernels trained.
  const squares = noisy.inputs.map((point, i) => (evaluateProxy(network, point) - noisy.outputs[i]) ** 2);
  expectNear(Math.sqrt(mean(squares)) / network.fit.rootMeanSquareError, 1, 1e-5);
});

test('a network repeats with its seed, follows the weights, and can be cancelled', async () => {
  const fit = (options) => fitNetwork(noisy, { epochs: 2, members: 2, ...options });
  expect(await fit({ seed: 5 })).toEqual(await fit({ seed: 5 }));
  expect((await fit({ seed: 6 })).members).not.toEqual((await fit({ seed: 5 })).members);
  const { inputs } = noisy;
  const split = { inputs, outputs: inputs.map((_, i) => i % 2), weights: inputs.map((_, i) => (i % 2 ? 9 : 1)) };
  const lone = await fitNetwork(split, { preset: 'oneLayer', epochs: 10 });
  expectNear(evaluateProxy(lone, [0, 0]), 0.9, 0.03);
  await expectInputError(() => predictProxy(lone, [0, 0]), 'proxy.members');
  const controller = new AbortController();
  await expect(
    fit({ signal: controller.signal, onProgress: () => controller.abort(new Error('enough')) }),
  ).rejects.toThrow('enough');
  await expectInputError(() => fitNetwork(sample(5, 1, ([x]) => x)), 'inputs', /at least 20/);
});

testWithShared('the default network beats the published one on Portfolio 1', 'data/dav/Portfolio1', async (folder) => {
  const network = await fitNetwork(readDav(folder, 'train'));
  expect(meanError(network, readDav(folder, 'validation'))).toBeLessThan(0.027);
  expect(meanError(network, readDav(folder, 'nested'))).toBeLessThan(0.033);
});
