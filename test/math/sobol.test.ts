import { SobolSequenceGenerator } from 'sobol';
import { inverseNormal, sobolPoints } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { reference } from '../support/files.js';

const { sobol } = reference('quantlib-values');
const plain = (options) => sobolPoints({ dimensions: 40, scramble: false, ...options });

test("unscrambled points are SciPy's, from the origin on and after a skip", () => {
  expect(plain({ count: 8 })).toEqual(sobol.first8);
  expect(plain({ start: 999, count: 2 })).toEqual([sobol.pointAtIndex999, sobol.pointAtIndex1000]);
});

test('all 4,096 dimensions match another generator, and one more is refused', async () => {
  const oracle = new SobolSequenceGenerator(4096);
  const points = plain({ dimensions: 4096, count: 300 });
  expect(points.every((point) => String(point) === String(oracle.nextVector()))).toBe(true);
  await expectInputError(() => plain({ dimensions: 4097, count: 1 }), 'dimensions', /4096/);
});

test('skipping ahead gives the points that stepping does, past 2^20 and 2^31 too', () => {
  for (const start of [2 ** 20 - 2, 2 ** 31 - 2, 2 ** 32 - 4]) {
    const stepped = sobolPoints({ dimensions: 5, start, count: 4 });
    expect(sobolPoints({ dimensions: 5, start: start + 3, count: 1 })).toEqual([stepped[3]]);
    expect(stepped.flat().every((u) => u > 0 && u < 1)).toBe(true);
  }
});

test('scrambling keeps one point in every cell, and point 0 has a finite normal', () => {
  const points = sobolPoints({ dimensions: 90, count: 1024, seed: 'net' });
  const cells = (of) => new Set(points.map(of)).size;
  for (let dimension = 0; dimension < 90; dimension++) expect(cells((p) => Math.floor(p[dimension] * 1024))).toBe(1024);
  expect(cells(([u, v]) => Math.floor(u * 32) * 32 + Math.floor(v * 32))).toBe(1024);
  expect(points[0].map(inverseNormal).every(Number.isFinite)).toBe(true);
  expect(sobolPoints({ dimensions: 90, count: 1, seed: 'other' })[0]).not.toEqual(points[0]);
});
