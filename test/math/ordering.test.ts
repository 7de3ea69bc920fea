import fc from 'fast-check';
import { expect, test } from 'vitest';
import { atOnce } from '../../src/core/turns.js';
import { histogramOf } from '../../src/math/statistics/histogram.js';
import { increasingOrder } from '../../src/math/statistics/ordering.js';

test('the order is that of a stable sort by comparison, with ties, both zeros and infinities', () => {
  const value = fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(0, -0, 1, 1 + 2 ** -52, -1, Infinity, -Infinity));
  fc.assert(
    fc.property(fc.array(value, { maxLength: 200, size: 'max' }), (values) => {
      const expected = [...values.keys()].sort((a, b) => Number(values[a] > values[b]) - Number(values[a] < values[b]));
      expect([...atOnce(increasingOrder(values))]).toEqual(expected);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a histogram has its greatest value in its last bin, and one bin for equal values', () => {
  expect(histogramOf(Float64Array.of(4, 0, 1, 2), 2)).toEqual([
    { from: 0, to: 2, count: 2 },
    { from: 2, to: 4, count: 2 },
  ]);
  expect(histogramOf(Float64Array.of(3, 3), 5)).toEqual([{ from: 3, to: 3, count: 2 }]);
});
