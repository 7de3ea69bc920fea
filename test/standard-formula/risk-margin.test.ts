import { eu2026Rules, eu2027Rules, riskMargin, smithWilson, withVolatilityAdjustment, zeroCurve } from 'solvency-kit';
import { expect, test } from 'vitest';
import { euroSwaps } from '../../examples/support/euro-swaps.js';
import { expectInputError } from '../support/assertions.js';
import { flatCurve } from '../support/markets.js';
import { expectClose } from './support.js';

const level = { scrs: Array(30).fill(100), curve: flatCurve(0.03) };
const geometric = (ratio, from, to) => (ratio ** from - ratio ** to) / (1 - ratio);

test('in 2026 a level SCR costs an annuity in arrears of 6%', () => {
  expectClose(riskMargin(level, eu2026Rules).total, (6 * (1 - 1.03 ** -30)) / 0.03);
});

test('in 2027 it costs 4.75%, fading by 4% a year until it is halved in year 17', () => {
  const expected = (4.75 / 1.03) * (geometric(0.96 / 1.03, 0, 17) + 0.5 * geometric(1 / 1.03, 17, 30));
  expectClose(riskMargin(level, eu2027Rules).total, expected);
});

test('the curve must be basic, long enough and of the right method', async () => {
  const curve = smithWilson(euroSwaps);
  const on = (other, rules = eu2026Rules, options = {}) => riskMargin({ ...level, curve: other }, rules, options);
  await expectInputError(() => on(withVolatilityAdjustment(curve, 0.002)), 'curve', /basicCurve/);
  await expectInputError(() => on(zeroCurve({ maturities: [10], rates: [0.03], compounding: 'annual' })), 'scrs', /10/);
  await expectInputError(() => on(curve, eu2027Rules), 'curve', /Smith-Wilson/);
  expect(on(curve).rules.isLaw).toBe(true);
  expect(on(curve, eu2027Rules, { acceptOtherExtrapolation: true }).rules.isLaw).toBe(false);
});
