import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectNear } from '../support/assertions.js';
import { flatCurve, stillMarket } from '../support/markets.js';
import { callsOf, faultsOf } from '../support/sweep.js';

// SWEEP_CASES=300 runs the first 300 instead. These few hold the kinds of fund that are most likely to divide by 0.
const wide = Number(process.env.SWEEP_CASES ?? 0);
const seeds = wide ? Array.from({ length: wide }, (_, seed) => seed) : [1, 2, 3, 38];

test.each(seeds)(
  'every call on market and fund %i gives finite figures, or a refusal that the input calls for',
  { tags: ['slow'] },
  async (seed) => {
    expect(await faultsOf(callsOf(seed))).toEqual([]);
  },
);

const curve = kit.smithWilson({ quotes: 'swap', maturities: [1, 10, 20], rates: [0.022, 0.029, 0.032], ufr: 0.033 });
const market = kit.marketModel({
  rates: kit.vasicekPlusPlus({ curve, meanReversion: 0.2, volatility: 0.01 }),
  equity: kit.blackScholes({ volatility: 0.1 }),
  correlation: 0,
});

function bookOf(point) {
  const modelPoints = [{ reserve: 1e9, guaranteedRate: 0.015, lapseRate: 0.05, ...point }];
  const strategy = { allocation: { equity: 0.05 }, ladderYears: 20, participationRate: 0.9, profitReserveRelease: 0.5 };
  return { market, fund: kit.savingsFund({ modelPoints, horizon: 30, ...strategy }) };
}

test("the README's fund has a monitor, though its reference SCR is 0 in part of the zone", async () => {
  const inputs = { ...bookOf({}), rules: kit.eu2026Rules, symmetricAdjustment: 0 };
  const zone = { equity: [-0.25, 0.2], rateLevel: [-0.01, 0.01] };
  const monitor = await kit.calibrateMonitor({ ...inputs, date: '2026-06-30', zone }, { paths: 1024, transitions: 24 });
  const transition = { equity: -0.1, rateLevel: -0.005 };
  const full = await kit.standardFormulaScr({ ...inputs, ...kit.monitorStress(monitor, transition) }, { paths: 1024 });
  const { value, standardError } = kit.monitorReading(monitor, { transition }).scrRatio;
  expectNear(value, full.scrRatio.value, 3 * Math.hypot(standardError, full.scrRatio.standardError));
});

test('LSMC agrees with nested simulation when every policy matures in year 1', async () => {
  const book = bookOf({ term: 1 });
  const [fitted, nested] = [await kit.lsmcScr(book, { budget: 8192 }), await kit.nestedScr(book, { budget: 60_000 })];
  const errors = Math.hypot(fitted.valueAtRisk.standardError, nested.valueAtRisk.standardError);
  expectNear(fitted.valueAtRisk.value, nested.valueAtRisk.value, 3 * errors);
  expect(fitted.validation.secondCriterion.passed).toBe(true);
});

test('a validation sets aside the transitions at which a fund of cash has no SCR', async () => {
  // The law has no downward shock to a negative rate, and a rise is a gain.
  const { fund } = bookOf({ term: 2, lapseRate: 0, guaranteedRate: 0.03 });
  const book = {
    market: stillMarket(flatCurve(0.002)),
    fund: kit.savingsFund({ ...fund, horizon: 2, allocation: { equity: 0 }, assets: { cash: 1e9 } }),
  };
  const setup = {
    rules: kit.eu2026Rules,
    symmetricAdjustment: 0,
    date: '2026-06-30',
    zone: { rateLevel: [-0.02, 0.002] },
  };
  const monitor = await kit.calibrateMonitor(
    { ...book, ...setup },
    { paths: 2, transitions: 12, pathsPerTransition: 2 },
  );
  const { points, withoutRatio } = await kit.validateMonitor(monitor, book, { paths: 2, steps: 0, randomPoints: 8 });
  expect(points.length + withoutRatio.length).toBe(8);
  for (const { reading } of points) expect(reading.transition.rateLevel).toBeGreaterThan(-0.002);
});
