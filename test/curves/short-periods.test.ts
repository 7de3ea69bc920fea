import {
  forwardRate,
  parRate,
  smithWilson,
  stressCurve,
  vasicekCurve,
  withVolatilityAdjustment,
  zeroCurve,
  zeroRate,
} from 'solvency-kit';
import { test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';

const quotes = { maturities: [1, 5, 20], rates: [0.02, 0.025, 0.03] };
const wilson = smithWilson({ ...quotes, quotes: 'zero', ufr: 0.033 });
// Its forward rate is 2% in the first year, and then (5 x 2.5% - 2%) / 4, and then (20 x 3% - 5 x 2.5%) / 15.
const stepped = zeroCurve({ ...quotes, compounding: 'continuous' });
const [first, second, third] = [0.02, 0.02625, 0.475 / 15];
const CURVES = {
  'Smith-Wilson': wilson,
  adjusted: withVolatilityAdjustment(wilson, 0.002),
  stressed: stressCurve(withVolatilityAdjustment(wilson, 0.002), { relative: 0.5, compounding: 'annual' }),
  Vasicek: vasicekCurve({ initialRate: 0.01, longTermMean: 0.03, meanReversion: 0.2, volatility: 0.01 }),
  zero: stepped,
};
const LENGTHS = [5e-324, 1e-300, 0.1 + 0.2 - 0.3, 1e-15, 1e-13, 1e-11, 1e-9, 1e-7, 9e-7, 2e-6];

test('a maturity that is 0 but for rounding has the short rate', () => {
  expectNear(zeroRate(wilson, 0.1 + 0.2 - 0.3, 'continuous'), 0.01915, 5e-6);
});

test.each(Object.keys(CURVES))('on the %s curve, a rate over a vanishing period tends to its limit', (name) => {
  const curve = CURVES[name];
  // Richardson's extrapolation from two periods that are long enough to have no trouble with rounding.
  const limitAt = (start) =>
    2 * forwardRate(curve, start, start + 1e-3, 'continuous') - forwardRate(curve, start, start + 2e-3, 'continuous');
  for (const length of LENGTHS) {
    expectNear(zeroRate(curve, length, 'continuous'), limitAt(0), 1e-7, `zero rate at ${length}`);
    expectNear(parRate(curve, length), limitAt(0), 1e-7, `par rate at ${length}`);
    for (const start of [0.3, 7.5, 19]) {
      expectNear(forwardRate(curve, start, start + length, 'continuous'), limitAt(start), 1e-7, `${start} + ${length}`);
    }
  }
});

test('a short period beside a knot has the forward rate of its own side', () => {
  const forward = (start, end) => forwardRate(stepped, start, end, 'continuous');
  for (const length of [1e-12, 1e-9, 5e-7, 1e-5, 1e-4, 1.5e-4]) {
    expectNear(forward(1 - length, 1), first, 1e-8);
    expectNear(forward(1, 1 + length), second, 1e-8);
  }
  for (const gap of [1e-5, 1e-4, 1.5e-4]) expectNear(forward(5 - gap, 5 - gap), second, 1e-8);
  expectNear(forward(5, 5), third, 1e-10);
});

test('a curve that ends answers up to its last maturity, and no further', async () => {
  for (const start of [20 - 1e-4, 20 - 1e-14, 20]) {
    expectNear(forwardRate(stepped, start, start, 'continuous'), third, 1e-8);
    expectNear(forwardRate(stepped, start, 20, 'continuous'), third, 1e-8);
  }
  await expectInputError(() => forwardRate(stepped, 21, 21, 'continuous'), 'curve.maturities', /end at 20/);
});
