/** @module-tag slow */
import { expect, test } from 'vitest';
import { BOUNDS, fuzz } from './fuzzer.js';

test('a damaged file gives a result or an InputError, within the bounds', () => {
  const { faults, read, formats, seconds, megabytes } = fuzz(1, (tried) => tried < 2000);
  expect(faults).toEqual([]);
  expect(Object.keys(formats)).toEqual(expect.arrayContaining(['csv', 'xlsx', 'zip', 'xml']));
  // Damage that every reader refused at the door would test nothing.
  expect(read).toBeGreaterThan(200);
  // Processor time, and far above any honest reading: this catches a runaway, and does not measure speed.
  expect(seconds).toBeLessThan(BOUNDS.seconds);
  expect(megabytes).toBeLessThan(BOUNDS.megabytes);
});
