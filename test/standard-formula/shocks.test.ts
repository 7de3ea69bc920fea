import { readFileSync } from 'node:fs';
import {
  benchmarkLowRateRules,
  benchmarkRules,
  eu2026Rules,
  eu2027Curve,
  eu2027Rules,
  shockCurve,
  smithWilson,
  withVolatilityAdjustment,
  zeroRate,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { euroSwaps } from '../../examples/support/euro-swaps.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { testWithShared } from '../support/files.js';
import { flatCurve } from '../support/markets.js';
import { demonstrationQuotes } from './support.js';

test.each([
  [0.04, 'up', 5, 0.04 * 1.55],
  [0.04, 'up', 55, 0.01 + 0.04],
  [0.04, 'down', 55, 0.04 * (1 - 0.245)],
  [0.04, 'down', 0.5, 0.01],
  [0.04, 'down', 120, 0.032],
  [-0.005, 'up', 1, 0.005],
  [-0.02, 'up', 1, -0.006],
  [-0.005, 'down', 1, -0.005],
])('in 2026 a rate of %s shocked %s at %s years becomes %s', (rate, direction, years, expected) => {
  expectNear(zeroRate(shockCurve(flatCurve(rate), direction, eu2026Rules), years, 'annual'), expected, 1e-15);
});

test("the thesis's shocks act on continuous yields of either sign, with no minimum", () => {
  const shocked = (direction, rules, years) =>
    zeroRate(shockCurve(flatCurve(-0.005), direction, rules), years, 'continuous');
  const rate = Math.log(0.995);
  expectNear(shocked('up', benchmarkRules, 7), 1.49 * rate, 1e-15);
  expectNear(shocked('down', benchmarkLowRateRules, 1), 0.42 * rate - 0.0116, 1e-15);
  expectNear(shocked('up', benchmarkLowRateRules, 55), 1.225 * rate + 0.0011, 1e-15);
});

test.each([
  ['swap', 'up', [0.05482, 0.04772, 0.04891, 0.04853, 0.04707, 0.04547, 0.04306, 0.04144, 0.0403, 0.03798, 0.03682]],
  [
    'swap',
    'down',
    [-0.00288, 0.01108, 0.01105, 0.01106, 0.01185, 0.01353, 0.01692, 0.01953, 0.02144, 0.02543, 0.02745],
  ],
  ['zero', 'up', [0.05482, 0.04725, 0.04796, 0.04761, 0.04625, 0.04476, 0.04251, 0.04099, 0.03993, 0.03776, 0.03667]],
  ['zero', 'down', [-0.00288, 0.01086, 0.01067, 0.01069, 0.01152, 0.01325, 0.0167, 0.01936, 0.02129, 0.02534, 0.02739]],
])(
  "in 2027 EIOPA's demonstration, read as %s rates and shocked %s, is met within 1e-5",
  (quotes, direction, expected) => {
    const shocked = shockCurve(eu2027Curve({ ...demonstrationQuotes, quotes }), direction, eu2027Rules);
    for (const [i, years] of [1, 10, 20, 21, 25, 30, 40, 50, 60, 100, 150].entries()) {
      expectNear(zeroRate(shocked, years, 'annual'), expected[i], 1e-5, `${years} years`);
    }
  },
);

test.each([
  [-0.005, 'up', 1, -0.005 * 1.61 + 0.0214],
  [-0.001, 'down', 1, -0.001 * 0.42 - 0.0116],
  [-0.012, 'down', 7, -0.0125],
  [-0.012, 'down', 13.5, -0.010715],
  [-0.012, 'down', 20, -0.00893],
  [-0.015, 'down', 1, -0.0125],
])('in 2027 a rate of %s shocked %s at %s years becomes %s', (rate, direction, years, expected) => {
  expectNear(zeroRate(shockCurve(flatCurve(rate), direction, eu2027Rules), years, 'annual'), expected, 1e-15);
});

testWithShared('the 2027 tables hold the 200 figures of the law', 'regulation/irr_2027_shock_table.csv', (path) => {
  const { up, down } = eu2027Rules.interest;
  const rows = readFileSync(path, 'utf8').trim().split('\n').slice(1);
  expect(rows).toHaveLength(50);
  for (const [i, row] of rows.entries()) {
    const ours = [up.relative, up.absolute, down.relative, down.absolute].map(
      ({ values }, k) => values[i] * (k < 2 ? 1 : -1),
    );
    expect([up.relative.maturities[i], ...ours]).toEqual(row.split(',').map(Number));
  }
});

test("a curve of the other rule set's method is refused unless that is accepted, however it was wrapped", async () => {
  const pairs = [
    [smithWilson(euroSwaps), eu2026Rules, eu2027Rules],
    [eu2027Curve(demonstrationQuotes), eu2027Rules, eu2026Rules],
  ];
  for (const [curve, own, other] of pairs) {
    const copy = JSON.parse(JSON.stringify(curve));
    for (const wrapped of [curve, copy, shockCurve(curve, 'up', own), withVolatilityAdjustment(curve, 0.002)]) {
      await expectInputError(
        () => shockCurve(wrapped, 'up', other),
        'curve',
        /extrapolated by.*acceptOtherExtrapolation/,
      );
    }
    const accepted = shockCurve(curve, 'up', other, { acceptOtherExtrapolation: true });
    expectNear(zeroRate(accepted, 1, 'annual'), other === eu2027Rules ? 0.02076 * 1.61 + 0.0214 : 0.02076 * 1.7, 1e-9);
    expect(shockCurve(curve, 'up', benchmarkRules).base).toBe(curve);
  }
});
