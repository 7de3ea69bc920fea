import { expect, test } from 'vitest';
import { atOnce } from '../../src/core/turns.js';
import { call, callInto } from '../../src/formula/call.js';
import { Program } from '../../src/formula/program.js';
import { expectNear } from '../support/assertions.js';
import { formulasOf, programOf, slopesOf, valuesOf } from './support.js';

test('at a tie each side gets half the slope', () => {
  const columns = { x: [1, 2, 3, 0], y: [2, 2, 2, 0] };
  expect(slopesOf('s.out = Math.max(s.x, s.y);', columns)).toEqual({ x: [0, 0.5, 1, 0.5], y: [1, 0.5, 0, 0.5] });
  expect(slopesOf('s.out = Math.min(s.x, s.y);', columns)).toEqual({ x: [1, 0.5, 0, 0.5], y: [0, 0.5, 1, 0.5] });
  expect(slopesOf('s.out = Math.abs(s.x - s.y);', columns).x).toEqual([-1, 0, 1, 0]);
});

test.each([
  ['a quotient', 's.out = s.x > 0 ? s.y * (1 / s.x) : s.y;', -3],
  ['a root', 's.out = s.x > 0 ? s.y * Math.sqrt(s.x) : s.y;', 1.5],
  ['a logarithm', 's.out = s.x > 0 ? s.y * (1 + log(s.x)) : s.y;', 3],
  ['an exponential', 's.out = s.x > 0 ? s.y * exp(1000 * (1 - s.x)) : s.y;', -3000],
  ['an inner choice', 's.out = s.x > 0 ? s.y * (s.y > 0 ? 1 / s.x : 2) : s.y;', -3],
  ['an earlier loop', 'const inverse = 1 / s.x; s.out = s.y; if (rarely(s.x > 0)) s.out = s.y * inverse;', -3],
])('an infinity or NaN from %s does not leak out of a branch that was not taken', (_, body, slope) => {
  expect(slopesOf(body, { x: [1, 0, -1, 0], y: [3, 3, 3, 3] })).toEqual({ x: [slope, 0, 0, 0], y: [1, 1, 1, 1] });
});

test('the root of 0 has a slope of 0', () => {
  expect(slopesOf('s.out = Math.sqrt(s.x);', { x: [0, 1, 4, 16] }).x).toEqual([0, 0.5, 0.25, 0.125]);
});

test('in a derivative a jump becomes a rise, whose slope is a triangle of area 1', () => {
  const [body, columns] = ['s.out = jump(s.x, 0.5);', { x: [-0.75, -0.25, 0, 0.375] }];
  expect(valuesOf(body, columns)).toEqual([0, 0, 0, 1]);
  expect(valuesOf(body, columns, { directions: 1 })).toEqual([0, 1 / 8, 1 / 2, 31 / 32]);
  expect(slopesOf(body, columns).x).toEqual([0, 1, 2, 0.5]);
});

test('a tape that overflows its memory twice gives the slope of compound interest', () => {
  // Each step overwrites two rows of 8 kB, and the tape's memory holds 8 MB.
  const [lanes, steps] = [1024, 1200];
  const rate = Array.from({ length: lanes }, (_, lane) => lane * 1e-7);
  const columns = { rate, value: rate.map(() => 1) };
  const { program, fields, step } = programOf('s.value *= 1 + s.rate; s.out = s.value;', columns, {
    lanes,
    directions: 1,
  });
  for (let done = 0; done < steps; done++) step();
  program.row(fields.out, 0, 1).fill(1);
  atOnce(program.backward());
  const slopes = program.row(fields.rate, 0, 1);
  const gaps = rate.map((value, lane) => Math.abs(slopes[lane] / (steps * (1 + value) ** (steps - 1)) - 1));
  expect(Math.max(...gaps)).toBeLessThan(1e-11);
  expect([...program.row(fields.value)]).toEqual(columns.value);
});

test.each([
  [false, 1e-8],
  [true, 1e-3],
])('a plain function is differentiated by differences, with single precision %s', (single, tolerance) => {
  const program = new Program({ lanes: 4, single, directions: 1 });
  const { x } = program.table({ x: 1 }, { input: true }).fields;
  const { out } = program.table({ out: 0 }).fields;
  const step = program.step(callInto(out, Math.sin, x));
  program.keep(x, out);
  atOnce(program.link());
  const points = [0.3, 1.1, -2.3, 0];
  program.row(x).set(points);
  step();
  program.row(out, 0, 1).fill(1);
  atOnce(program.backward());
  for (const [lane, point] of points.entries()) expectNear(program.row(x, 0, 1)[lane], Math.cos(point), tolerance);
});

test('a result that no input moves has slopes of 0, and asking for them harms no other table', () => {
  const { run } = formulasOf('function run(fixed, s) { fixed.out = 2; s.x *= 3; }');
  const program = new Program({ lanes: 8, directions: 1 });
  const fixed = program.table({ out: 0 }).fields;
  const other = program.table({ y: 1 }).fields;
  const inputs = program.table({ x: 1 }, { input: true }).fields;
  const step = program.step(call(run, fixed, inputs));
  program.keep(fixed, other, inputs);
  atOnce(program.link());
  step();
  program.row(fixed.out, 0, 1).fill(1);
  atOnce(program.backward());
  expect([...program.row(other.y), ...program.row(inputs.x, 0, 1)]).toEqual(Array(16).fill(0));
});
