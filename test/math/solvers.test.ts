import { expect, test } from 'vitest';
import { atOnce } from '../../src/core/turns.js';
import { levenbergMarquardt, minimiseWithinBounds } from '../../src/math/optimisers.js';
import { findRoot } from '../../src/math/roots.js';
import { expectNear } from '../support/assertions.js';

test('a root is found far from its guess on either side, at a jump, and at zero', () => {
  const search = { guess: 1, step: 0.01 };
  expectNear(
    findRoot((x) => x ** 3 - 2e9, search),
    Math.cbrt(2e9),
    1e-12,
  );
  expectNear(
    findRoot((x) => Math.exp(x) - 1e-100, search),
    Math.log(1e-100),
    1e-12,
  );
  expectNear(
    findRoot((x) => (x < Math.PI ? -1 : 1), search),
    Math.PI,
    1e-14,
  );
  expectNear(
    findRoot((x) => Math.cbrt(x), search),
    0,
    1e-300,
  );
});

test('a search with no root within its limits says so', () => {
  expect(findRoot((x) => Math.sqrt(x) + 1, { guess: 1, step: 1, minimum: 0 })).toBeUndefined();
  expect(() => findRoot((x) => Math.sqrt(x) + 1, { guess: 1, step: 1 })).toThrow(/NaN/);
});

const rosenbrock = ([x, y]) => [10 * (y - x * x), 1 - x];
const minimisers = {
  'Levenberg-Marquardt': (options) => atOnce(levenbergMarquardt(rosenbrock, [-1.2, 1], options)),
  'the simplex': (options) =>
    minimiseWithinBounds((point) => Math.hypot(...rosenbrock(point)) ** 2, [-1.2, 1], options),
};

test.each(Object.keys(minimisers))("%s follows Rosenbrock's valley to its end, or to a bound", (name) => {
  for (const limit of [2, 0.5]) {
    const { parameters, converged } = minimisers[name]({ lower: [-2, -2], upper: [limit, 2] });
    expect(converged).toBe(true);
    expectNear(parameters[0], Math.min(limit, 1), 1e-6);
    expectNear(parameters[1], Math.min(limit, 1) ** 2, 1e-6);
  }
  expect(minimisers[name]({ lower: [-2, -2], upper: [2, 2], maxEvaluations: 10 }).converged).toBe(false);
});

test('the simplex finds a kink just inside a bound', () => {
  const { parameters } = minimiseWithinBounds(([x]) => Math.abs(x - 0.003), [0.9], { lower: [0], upper: [1] });
  expectNear(parameters[0], 0.003, 1e-7);
});
