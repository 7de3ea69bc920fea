import { sampleCovariance } from 'simple-statistics';
import { randomStream, summarise } from 'solvency-kit';
import { expect, test } from 'vitest';
import { atOnce } from '../../src/core/turns.js';
import { addSamples, covarianceOfMeans, emptyMoments, mergeMoments } from '../../src/math/statistics/moments.js';
import { propagate } from '../../src/math/statistics/propagate.js';
import { expectInputError, expectNear } from '../support/assertions.js';

test('a variance survives values in the billions', async () => {
  expectNear(summarise([1e9 + 0.1, 1e9 + 0.2, 1e9 + 0.3]).variance, 0.01, 1e-7);
  expect(summarise([0.1, 0.1, 0.1]).variance).toBe(0);
  await expectInputError(() => summarise([1, Number.NaN]), 'values[1]');
});

test('merged pieces give the covariances of the whole', () => {
  const stream = randomStream('pieces');
  const x = Array.from({ length: 100 }, stream.normal);
  const columns = [x, x.map((v) => 1e6 + v + stream.normal()), x.map((v) => v * v)];
  const whole = emptyMoments(3, 3);
  for (const [from, to] of [
    [0, 1],
    [1, 38],
    [38, 100],
  ]) {
    const piece = emptyMoments(3, 3);
    addSamples(piece, Float64Array.from(columns.flatMap((column) => column.slice(from, to))), to - from, to - from);
    mergeMoments(whole, piece);
  }
  for (const [i, row] of covarianceOfMeans(whole).entries()) {
    for (const [j, value] of row.entries()) expectNear(value, sampleCovariance(columns[i], columns[j]) / 100, 1e-11);
  }
});

test('a linear figure gets its exact error, even from a singular covariance', () => {
  const [sum, gap] = atOnce(
    propagate(
      [5, 3],
      [
        [4, 2],
        [2, 1],
      ],
      ([a, b]) => [a + b, a - 2 * b],
    ),
  );
  expectNear(sum.standardError, 3, 1e-12);
  expectNear(gap.standardError, 0, 1e-12);
});

test('a jump within reach is part of the error', () => {
  const [step] = atOnce(propagate([0], [[1]], ([x]) => [x > 0 ? 1 : 0]));
  expectNear(step.standardError, Math.SQRT1_2, 1e-12);
});
