import { inverseNormal, sobolPoints } from 'solvency-kit';
import { expect, test } from 'vitest';
import { createSimulationWorkspace } from '../../src/kernels/simulation.js';
import { bridgeSplits } from '../../src/math/brownian-bridge.js';
import { NormalSampler } from '../../src/math/normal-sampler.js';
import { planSampling } from '../../src/math/sampling.js';
import { expectNear } from '../support/assertions.js';

const samplerOf = (layout) => createSimulationWorkspace((workspace) => new NormalSampler(workspace, layout));

test("the kernel's normals are the scalar quantiles of the same points", async () => {
  const sampler = await samplerOf({ steps: 1, importance: [Array.from({ length: 500 }, (_, i) => i)] });
  sampler.draw(planSampling({ paths: 4096, sampling: 'sobol', seed: 5 }), 64);
  for (const [lane, point] of sobolPoints({ dimensions: 500, start: 64, count: 64, seed: 5 }).entries()) {
    const worst = Math.max(...point.map((u, row) => Math.abs(sampler.normals[row * 64 + lane] - inverseNormal(u))));
    expect(worst).toBeLessThan(1e-14);
  }
});

test('an antithetic pair is exactly opposite', async () => {
  const sampler = await samplerOf({ steps: 4, importance: [[0, 1]] });
  sampler.draw(planSampling({ paths: 64, sampling: 'antithetic', seed: 1 }), 0);
  expect(sampler.normals.every((z, at) => z !== 0 && z === -sampler.normals[at ^ 1])).toBe(true);
});

test("the bridge's first normal is the path's end, and every step is filled once", () => {
  const splits = bridgeSplits(13);
  const increments = [1, ...Array(12).fill(0)];
  for (const { first, second, cosine, sine } of splits) {
    const [a, b] = [increments[first], increments[second]];
    [increments[first], increments[second]] = [cosine * a + sine * b, sine * a - cosine * b];
  }
  for (const increment of increments) expectNear(increment, 1 / Math.sqrt(13), 1e-15);
  expect(new Set(bridgeSplits(100, 0.06).map(({ second }) => second)).size).toBe(99);
});

test('Sobol sampling spends whole scrambles of a power of two, at least 32 of them', () => {
  expect(planSampling({ paths: 200_000, sampling: 'sobol', seed: 1 })).toMatchObject({
    paths: 196_608,
    groupSize: 4096,
  });
  expect(planSampling({ paths: 1000, sampling: 'sobol', seed: 1 })).toMatchObject({ paths: 992, groupSize: 16 });
});
