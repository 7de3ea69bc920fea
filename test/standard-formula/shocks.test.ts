import { benchmarkLowRateRules, benchmarkRules, eu2026Rules, shockCurve, zeroRate } from 'solvency-kit';
import { test } from 'vitest';
import { expectNear } from '../support/assertions.js';
import { flatCurve } from '../support/markets.js';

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
