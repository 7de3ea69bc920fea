import { expect, test } from 'vitest';
import { SMALL, smallExpm1 } from '../../src/formula/elementary.formula.js';
import { exp, log } from '../../src/formula/intrinsics.js';
import { valuesOf } from './support.js';

const LANES = 4096;
const compiled = (name, x, single = false) =>
  valuesOf(`s.out = ${name}(s.x);`, { x }, { lanes: LANES, single }).slice(0, x.length);
const between = (low, high) => Array.from({ length: LANES }, (_, at) => low + ((high - low) * at) / (LANES - 1));
const worstRatio = (found, x, exact) => Math.max(...x.map((value, at) => Math.abs(found[at] / exact(value) - 1)));

test("the kernels' exponential and logarithm are good to rounding, and NaN survives", () => {
  const inputs = Array.from({ length: 4000 }, (_, i) => (i - 2000) * 0.0371);
  let values = compiled('exp', [...inputs, Number.NaN]);
  expect(values[4000]).toBeNaN();
  expect(Math.max(...inputs.map((x, i) => Math.abs(values[i] / Math.exp(x) - 1)))).toBeLessThan(1e-15);
  values = compiled('log', values);
  expect(Math.max(...inputs.map((x, i) => Math.abs(values[i] - x) / (1 + Math.abs(x))))).toBeLessThan(1e-15);
});

test.each([
  ['exp', exp, between(-708, 709)],
  ['log', log, between(-300, 300).map((power) => 10 ** power)],
  ['log', log, between(0.5, 2.1)],
])("%s is within 1e-15 of Math's over its range, with the same bits compiled and plain", (name, plain, x) => {
  const found = compiled(name, x);
  expect(worstRatio(found, x, Math[name])).toBeLessThan(1e-15);
  expect(found).toEqual(x.map(plain));
});

test.each([
  ['exp', between(-87, 88)],
  ['log', between(-37, 37).map((power) => 10 ** power)],
  ['log', between(0.5, 2.1)],
])("in single precision %s is within 4e-7 of Math's", (name, points) => {
  const x = points.map(Math.fround);
  expect(worstRatio(compiled(name, x, true), x, Math[name])).toBeLessThan(4e-7);
});

test.each([false, true])("at their limits they give what Math's do, with single precision %s", (single) => {
  const limits = [Number.NaN, -Infinity, Infinity, 0, -0];
  const [powers, numbers] = [
    [...limits, -1e5, -800, 800, 1e5],
    [...limits, 1, -1],
  ];
  expect(compiled('exp', powers, single)).toEqual(powers.map(Math.exp));
  expect(compiled('log', numbers, single)).toEqual(numbers.map(Math.log));
});

test('the short series for a small exponent is within 2e-14', () => {
  const gaps = between(-SMALL, SMALL).map((x) => Math.abs(smallExpm1(x, false) - Math.expm1(x)));
  expect(Math.max(...gaps)).toBeLessThan(2e-14);
});
