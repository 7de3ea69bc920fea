import { sampleCorrelation } from 'simple-statistics';
import { randomStream, summarise } from 'solvency-kit';
import { expect, test } from 'vitest';
import { drawBits } from '../../src/math/random.js';
import { expectEstimate, expectNear } from '../support/assertions.js';

const COUNT = 20_000;

test("the generator is xoshiro128++: its authors' first outputs from the state 1, 2, 3, 4", () => {
  const bits = new Int32Array(4);
  drawBits(Int32Array.of(1, 2, 3, 4), bits, 0, 1, 4);
  expect([...new Uint32Array(bits.buffer)]).toEqual([641, 1573767, 3222811527, 3517856514]);
});

test('a name always gives the same stream, and similar names do not collide', () => {
  expect(randomStream(7, 3).uniform()).toBe(randomStream('7', 3).uniform());
  const names = [[1], [11], [111], [1, 0], [1, 1], [1, 0, 0], [1, 2 ** 32], [1, 0, 1], [1, 1, 0]];
  expect(new Set(names.map((name) => randomStream(...name).uniform())).size).toBe(names.length);
});

test('first draws of neighbouring streams are standard normal and uncorrelated', () => {
  for (const nameOf of [(i) => [i], (i) => ['seed', i]]) {
    const draws = Array.from({ length: COUNT + 1 }, (_, i) => randomStream(...nameOf(i)).normal());
    expectEstimate(summarise(draws).mean, 0);
    expectEstimate(summarise(draws.map((z) => z * z)).mean, 1);
    expectNear(sampleCorrelation(draws.slice(1), draws.slice(0, -1)), 0, 4 / Math.sqrt(COUNT));
  }
});
