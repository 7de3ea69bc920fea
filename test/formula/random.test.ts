import { expect, test } from 'vitest';
import { atOnce } from '../../src/core/turns.js';
import { numbersIn, randomCase } from './random-programs.js';

const seeds = (first, count) => Array.from({ length: count }, (_, at) => first + at);
const unsigned = (numbers) => numbers.map((number) => number + 0);

/** The object and key of each number in a tree. */
const placesIn = (tree) =>
  Object.entries(tree).flatMap(([key, item]) => (typeof item === 'number' ? [[tree, key]] : placesIn(item)));

test('compiled formulas give the bits of plain ones, with NaN and infinities', () => {
  const met = { finite: 0, infinite: 0, invalid: 0 };
  for (const seed of seeds(0, 60)) {
    const lanes = [2, 4, 16, 64, 1][seed % 5];
    const { source, plain, compiled } = randomCase(seed, { tame: false, lanes });
    const { read } = compiled();
    const expected = seeds(0, lanes).flatMap((lane) => plain(lane));
    expect(unsigned(seeds(0, lanes).flatMap((lane) => read(lane))), source).toEqual(unsigned(expected));
    for (const value of expected)
      met[Number.isNaN(value) ? 'invalid' : Number.isFinite(value) ? 'finite' : 'infinite']++;
  }
  expect(Math.min(met.infinite, met.invalid)).toBeGreaterThan(100);
  expect(met.finite).toBeGreaterThan(met.invalid);
});

test('in single precision they are close', () => {
  for (const seed of seeds(1000, 20)) {
    const lanes = [4, 16][seed % 2];
    const { source, plain, compiled } = randomCase(seed, { tame: true, lanes });
    const { read } = compiled({ single: true });
    for (const lane of seeds(0, lanes)) {
      const found = read(lane);
      const gaps = plain(lane).map((value, at) => Math.abs(found[at] - value) / (1 + Math.abs(value)));
      expect(Math.max(...gaps), source).toBeLessThan(1e-4);
    }
  }
});

test('a backward pass gives the slopes of finite differences in two directions, and restores the inputs', () => {
  const [lanes, bump] = [4, 1e-6];
  for (const seed of seeds(2000, 25)) {
    const { source, paths, terms, plain, compiled } = randomCase(seed, { tame: true, lanes });
    const { program, state, read } = compiled({ directions: 2 });
    for (const lane of seeds(0, lanes)) expect(unsigned(read(lane)), source).toEqual(unsigned(plain(lane)));
    // The first result is the state's c, and the second is the sum of the whole state.
    const results = [(numbers) => numbers[2], (numbers) => numbers.slice(0, 6).reduce((sum, value) => sum + value)];
    program.row(state.fields.c, 0, 1).fill(1);
    state.numbers(2).fill(1);
    atOnce(program.backward());
    for (const lane of seeds(0, lanes)) {
      expect(read(lane), source).toEqual(numbersIn(paths[lane]));
      const slopes = [read(lane, 1), read(lane, 2)];
      const gaps = numbersIn([paths[lane], terms]).flatMap((_, input) => {
        const [low, high] = [-bump, bump].map((move) =>
          plain(lane, (inputs) => {
            const [record, key] = placesIn(inputs)[input];
            record[key] += move;
          }),
        );
        return results.map((result, direction) => {
          const expected = (result(high) - result(low)) / (2 * bump);
          return Math.abs(slopes[direction][input] - expected) / (1 + Math.abs(expected));
        });
      });
      expect(Math.max(...gaps), source).toBeLessThan(1e-6);
    }
  }
});
