import fc from 'fast-check';
import { randomStream } from 'solvency-kit';
import { expect, test } from 'vitest';
import { constrainedSolver } from '../../src/math/linear/constrained-least-squares.js';
import { nonNegativeLeastSquares } from '../../src/math/linear/non-negative-least-squares.js';
import { expectInputError, expectNear } from '../support/assertions.js';

const dot = (a, b) => Array.from(a).reduce((sum, value, i) => sum + value * b[i], 0);
const length = (a) => Math.sqrt(dot(a, a));
const identity = (size) => Array.from({ length: size }, (_, j) => Array.from({ length: size }, (_, i) => +(i === j)));

const shapes = fc.record({
  seed: fc.nat(),
  observations: fc.integer({ min: 1, max: 25 }),
  unknowns: fc.integer({ min: 1, max: 9 }),
  constraintCount: fc.integer({ min: 0, max: 10 }),
  ridged: fc.boolean(),
  bounded: fc.boolean(),
  repeatColumn: fc.boolean(),
  repeatConstraint: fc.boolean(),
  likeness: fc.constantFrom(0, 0, 10, 1e4),
  unitSpread: fc.constantFrom(0, 4),
});

/** A problem whose limits all hold at one hidden point, many of them with nothing to spare. */
function feasibleProblem(shape) {
  const { normal, uniform } = randomStream(shape.seed);
  const normals = (count) => Array.from({ length: count }, normal);
  const units = normals(shape.unknowns).map((z) => Math.exp(shape.unitSpread * z));
  const common = normals(shape.observations);
  const columns = units.map((unit) => common.map((shared) => unit * (normal() + shape.likeness * shared)));
  if (shape.repeatColumn) columns[columns.length - 1] = columns[0].map((value) => (value * units.at(-1)) / units[0]);
  const point = units.map((unit) => normal() / unit);
  const around = (value, width) => {
    const [below, above] = [value - width * uniform(), value + width * uniform()];
    const kinds = [[value, value], [below, above], [below], [undefined, above], [value], [undefined, value]];
    const [minimum, maximum] = kinds[Math.floor(uniform() * kinds.length)];
    return { minimum, maximum };
  };
  const rows = Array.from({ length: shape.constraintCount }, () => units.map((unit) => unit * normal()));
  if (shape.repeatConstraint && rows.length > 0) rows.push(rows[0].map((value) => 3 * value));
  return {
    columns,
    target: normals(shape.observations).map((z) => 3 * z * (1 + shape.likeness)),
    ridge: shape.ridged ? units.map((unit) => unit * uniform()) : undefined,
    constraints: rows.map((coefficients, i) => ({
      name: `c${i}`,
      coefficients,
      ...around(dot(coefficients, point), 1),
    })),
    bounds: shape.bounded
      ? point.map((x, column) => ({ name: `b${column}`, column, ...around(x, 1 / units[column]) }))
      : [],
    units,
  };
}

test('solutions meet the Karush-Kuhn-Tucker conditions, whatever the shape, rank and units', () => {
  const property = fc.property(shapes, (shape) => {
    const { target, units, ...problem } = feasibleProblem(shape);
    const { columns, ridge, constraints, bounds } = problem;
    const { solution, multipliers } = constrainedSolver(problem).solve(target);
    const rows = [...constraints, ...bounds.map((b) => ({ ...b, coefficients: identity(columns.length)[b.column] }))];
    const residual = target.map((b, i) => columns.reduce((sum, column, j) => sum + column[i] * solution[j], -b));
    const size = length(target) + columns.reduce((sum, column, j) => sum + length(column) * Math.abs(solution[j]), 0);
    const reach = 1 + length(units.map((unit, j) => unit * solution[j]));
    const gradientScale = size * length(columns.map((column, j) => length(column) / units[j] + 1));
    rows.forEach(({ coefficients, minimum = -Infinity, maximum = Infinity }, i) => {
      const value = dot(coefficients, solution);
      const rowLength = length(coefficients.map((c, j) => c / units[j]));
      const tolerance = 1e-8 * rowLength * reach;
      expect(Math.max(minimum - value, value - maximum), 'feasibility').toBeLessThanOrEqual(tolerance);
      if (Math.abs(multipliers[i]) * rowLength <= 1e-9 * gradientScale) return;
      expectNear(value, multipliers[i] > 0 ? minimum : maximum, tolerance, 'complementary slackness');
    });
    columns.forEach((column, j) => {
      const gradient = 2 * dot(column, residual) + 2 * (ridge?.[j] ?? 0) ** 2 * solution[j];
      const held = rows.reduce((sum, { coefficients }, i) => sum + multipliers[i] * coefficients[j], 0);
      expectNear(gradient / units[j], held / units[j], 1e-8 * gradientScale, 'stationarity');
    });
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

test('a conflict names limits that cannot hold together, and none that could be spared', () => {
  const property = fc.property(shapes, (shape) => {
    const { target, units, constraints, ...problem } = feasibleProblem({ ...shape, bounded: false });
    const floors = constraints.filter(({ minimum }) => minimum !== undefined).slice(0, 3);
    const coefficients = units.map((_, j) => floors.reduce((sum, floor) => sum + floor.coefficients[j], 0));
    const maximum = floors.reduce((sum, { minimum }) => sum + minimum, -0.01);
    const all = [...constraints, { name: 'sum', coefficients, maximum }];
    const conflictAmong = (chosen) => {
      try {
        constrainedSolver({ ...problem, constraints: chosen }).solve(target);
        return [];
      } catch (error) {
        expect(error.message).toMatch(/^constraints cannot hold/);
        return chosen.filter(({ name }) => new RegExp(`\\b${name}\\b`).test(error.message));
      }
    };
    const named = conflictAmong(all);
    expect(named.at(-1).name).toBe('sum');
    expect(conflictAmong(named)).toEqual(named);
    for (const spared of named) expect(conflictAmong(named.filter((other) => other !== spared))).toEqual([]);
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});

test('projection on the simplex gives the textbook point and multipliers', () => {
  const { solution, multipliers } = constrainedSolver({
    columns: identity(3),
    constraints: [{ name: 'total', coefficients: [1, 1, 1], minimum: 1, maximum: 1 }],
    bounds: [0, 1, 2].map((column) => ({ name: `x${column}`, column, minimum: 0 })),
  }).solve([0.9, 0.5, -0.4]);
  for (const [j, value] of [0.7, 0.3].entries()) expectNear(solution[j], value, 1e-15);
  expect(solution[2]).toBe(0);
  for (const [i, value] of [-0.4, 0, 0, 1.2].entries()) expectNear(multipliers[i], value, 1e-14);
});

test('a ridge shrinks an orthonormal fit by one plus its square', () => {
  const { solution } = constrainedSolver({ columns: identity(2), ridge: [1, 2] }).solve([4, 10]);
  expectNear(solution[0], 2, 1e-14);
  expectNear(solution[1], 2, 1e-14);
});

test('a repeated column is reported and stays at zero, until a bound on its twin needs it', () => {
  const column = [1, 2, 3];
  const solver = constrainedSolver({ columns: [column, column], bounds: [{ name: 'cap', column: 0, maximum: 9 }] });
  expect(solver).toMatchObject({ rank: 1, collinearColumns: [1] });
  expect(solver.solve([5, 10, 15]).solution[1]).toBe(0);
  const { solution } = solver.solve([5, 10, 15], [{ maximum: 2 }]);
  expect(solution[0]).toBe(2);
  expectNear(solution[1], 3, 1e-10);
});

test('a constraint that no unknown can move is named alone', async () => {
  const constraints = [{ name: 'the floor', coefficients: [0, 0], minimum: 1 }];
  const solver = constrainedSolver({ columns: identity(2), constraints });
  await expectInputError(() => solver.solve([1, 1]), 'constraints', /the floor is out of reach/);
});

test('non-negative least squares drops a column that it took first', () => {
  // The third column lies closest to the target, yet the best fit is the target's shadow on the first two.
  const { solution, distance } = nonNegativeLeastSquares([...identity(3).slice(0, 2), [1, 1, 0.5]], [1, 1, -0.1]);
  for (const [j, value] of [1, 1, 0].entries()) expectNear(solution[j], value, 1e-15);
  expectNear(distance, 0.1, 1e-15);
});
