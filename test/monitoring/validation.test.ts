import { loadMonitor, monitorReading, monitorStress, stressCurve, zeroRate } from 'solvency-kit';
import { eu2027Curve } from 'solvency-kit/curves';
import { formatResult } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { byHand, knownMonitor, resultsOf } from './support.js';

/** Results whose best estimate is out by `by(index)`, which they do not admit to. */
const disturbed = (by) =>
  resultsOf().map((result, index) => ({ ...result, bestEstimate: result.bestEstimate.value + by(index) }));
const rough = disturbed((index) => 6 * Math.sin(index * index));
const failed = await knownMonitor({ results: rough });

test('a monitor of figures that no polynomial follows fails, and trusts no reading even once saved', () => {
  // Own funds of about 80 are out by three quarters of 6 / sqrt(2), after tax.
  expect(failed.validation).toMatchObject({ passed: false, tolerance: 0.02, heldOutPoints: 64, noise: 0 });
  expect(failed.validation.error).toBeGreaterThan(0.03);
  expect(failed.formatVersion).toBe(2);
  const reading = monitorReading(loadMonitor(JSON.stringify(failed)), { transition: {} });
  expect(reading).toMatchObject({ trusted: false, flags: { failedValidation: true, outsideZone: [] } });
  expect(formatResult(reading)).toMatch(/Monitor failed its validation/);
  expect(formatResult(failed)).toMatch(/On\s+64\s+held-out\s+points/);
  expect(formatResult(failed)).toMatch(/Passed +no/);
});

test("the tolerance is the user's to set", async () => {
  const lenient = await knownMonitor({ results: rough, validationTolerance: 0.2 });
  expect(lenient.validation).toEqual({ ...failed.validation, tolerance: 0.2, passed: true });
  expect(monitorReading(lenient, { transition: {} }).trusted).toBe(true);
  await expectInputError(() => knownMonitor({ validationTolerance: 2 }), 'validationTolerance', /decimals/);
});

test('one pocket fails a monitor whose typical error passes, and is measured by a fit that never saw it', async () => {
  const results = disturbed((index) => (index === 20 ? 10 : 0));
  const { validation } = await knownMonitor({ results });
  expect(validation.error).toBeLessThan(0.02);
  expect(validation.passed).toBe(false);
  // The other results are exact, so the miss is the whole fall in own funds after tax, with the SCR's change in tax.
  const { ownFunds } = byHand(results[20].transition);
  expect(validation.worstError).toBeGreaterThan(7.5 / ownFunds);
});

test('noise that the results admit to does not count against the fit', async () => {
  const { validation } = await knownMonitor({ results: resultsOf(64, 2) });
  expect(validation.noise).toBeGreaterThan(0.02);
  expect(validation.passed).toBe(true);
});

test('a move in rates that extrapolates again gives the curve that is built from the moved rates', async () => {
  const curveAt = (shift) =>
    eu2027Curve({
      quotes: 'zero',
      maturities: [1, 10, 15, 20],
      rates: [0.02, 0.025, 0.027, 0.028].map((rate) => Math.expm1(rate + shift)),
      ufr: 0.033,
      firstSmoothingPoint: 20,
      alpha: 0.11,
    });
  const monitor = await knownMonitor({ reextrapolate: true });
  const moved = stressCurve(curveAt(0), monitorStress(monitor, { rateLevel: -0.01 }).stress.curve);
  for (const years of [10, 20, 40, 100])
    expectNear(zeroRate(moved, years, 'continuous'), zeroRate(curveAt(-0.01), years, 'continuous'), 1e-12);
  expect(monitor.formatVersion).toBe(2);
  const noRates = { reextrapolate: true, zone: { equity: [-0.3, 0.2] }, indicators: undefined, levels: undefined };
  await expectInputError(() => knownMonitor(noRates), 'reextrapolate');
});
