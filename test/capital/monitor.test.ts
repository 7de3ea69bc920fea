import {
  calibrateMonitor,
  eu2026Rules,
  monitorReading,
  monitorStress,
  smithWilson,
  standardFormulaScr,
  validateMonitor,
  withVolatilityAdjustment,
} from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { expect, test } from 'vitest';
import { bookMarket, bookUndertaking, exampleBook } from '../../examples/support/book.js';
import { euroSwaps } from '../../examples/support/euro-swaps.js';
import { expectInputError, expectNear } from '../support/assertions.js';

const book = { market: bookMarket(), fund: exampleBook({ points: 40, bonds: 20, horizon: 12 }) };
const inputs = { ...book, rules: eu2026Rules, symmetricAdjustment: 0.02, undertaking: bookUndertaking };
const zone = { equity: [-0.25, 0.15], rateLevel: [-0.005, 0.005] };
const setup = { ...inputs, date: '2025-12-31', zone };
const frozen = (...names) => Object.fromEntries(names.map((name) => [name, 'frozen']));
const unmonitored = frozen(
  'mortality',
  'longevity',
  'expense',
  'lapseUp',
  'lapseDown',
  'massLapse',
  'catastrophe',
  'riskMargin',
);

function expectAgreement(reading, full, label) {
  expectNear(reading.value, full.value, 4 * Math.hypot(reading.standardError, full.standardError), label);
}

test('a monitor equals the full calculation at the base, and others across its zone within its errors', async () => {
  const progress = [];
  const onProgress = (done, total) => progress.push([done, total]);
  const monitor = await calibrateMonitor(setup, { paths: 1024, transitions: 32, pathsPerTransition: 128, onProgress });
  const [reading, full] = [
    monitorReading(monitor, { transition: {} }),
    await standardFormulaScr(inputs, { paths: 1024 }),
  ];
  for (const name of ['scr', 'mcr', 'scrRatio', 'mcrRatio', 'basicScr'])
    expectNear(reading[name].value / full[name].value, 1, 1e-12, name);
  for (const [name, { value }] of Object.entries(full.balanceSheet))
    expectNear(reading.balanceSheet[name], value, 1e-4, name);
  expect(reading).toMatchObject({ notCovered: full.notCovered, rules: full.rules, symmetricAdjustment: 0.02 });
  expect(progress.at(-1)).toEqual([5120, 5120]);
  expect(monitor.calibration.paths).toBe(5120);

  const { points, worstCase } = await validateMonitor(monitor, book, { steps: 2, randomPoints: 2, paths: 1024 });
  expect(points[1].reading.transition).toEqual(worstCase);
  expect(points[0].reading.transition.rateLevel).toBe(worstCase.rateLevel / 2);
  expect(points[1].fullRatio.value).toBeLessThan(full.scrRatio.value);
  for (const { reading, fullRatio } of points) expectAgreement(reading.scrRatio, fullRatio, 'ratio');
  // Every point loses by a mass lapse across the zone, so that loss is smooth and the fit misses nothing but noise.
  const massLapse = monitor.outputs.find(({ name }) => name === 'massLapse.net');
  expect(massLapse.misfit).toBeLessThan(massLapse.baseError);
});

test('least-squares Monte Carlo follows every kind of factor', { tags: ['slow'] }, async () => {
  const market = bookMarket(withVolatilityAdjustment(smithWilson(euroSwaps), 0.002));
  const transition = {
    equity: -0.15,
    rateLevel: 0.003,
    rateSlope: -0.003,
    sovereignSpread: 0.002,
    corporateSpread: 0.003,
    property: -0.05,
    equityVolatility: 0.3,
    rateVolatility: 0.2,
    volatilityAdjustment: 0.001,
    equityWeight: 0.02,
    propertyWeight: -0.01,
  };
  const zone = Object.fromEntries(
    Object.entries(transition).map(([name, move]) => [name, [-1.2 * Math.abs(move), 1.2 * Math.abs(move)]]),
  );
  const monitor = await calibrateMonitor(
    { ...setup, market, zone, unmonitored },
    { method: 'lsmc', paths: 1024, lsmcPaths: 8192 },
  );
  const moved = monitorStress(monitor, transition);
  expect(moved.stress).toMatchObject({
    curve: { absolute: { maturities: [1, 20], values: [expect.closeTo(0.0045, 15), 0.0015] } },
    volatilities: { equity: 0.3, rates: 0.2 },
    allocation: { equity: 0.02, property: -0.01 },
  });
  const full = await standardFormulaScr({ ...inputs, market, ...moved }, { paths: 2048 });
  const { modules, balanceSheet } = monitorReading(monitor, { transition });
  expectNear(balanceSheet.assets / full.balanceSheet.assets.value, 1, 2e-4);
  expectNear(balanceSheet.bestEstimate / full.balanceSheet.bestEstimate.value, 1, 2e-3);
  for (const [module, shock] of [
    ['property', 'property'],
    ['spread', 'spread'],
    ['interest', 'interestUp'],
  ])
    expectAgreement(modules[`market.${module}`].net, full.losses[shock].net, shock);
  const equity = full.trees.scr.tree.children[0].children[0].children[0].children[1];
  expectAgreement(
    modules['market.equity'].gross,
    { value: equity.charge, standardError: full.losses.equityType1.gross.standardError },
    'equity',
  );
});

test('threads give the same monitor, with life losses from curve fitting beside least squares', {
  tags: ['slow'],
}, async () => {
  const options = { method: 'lsmc', paths: 64, lsmcPaths: 1030, transitions: 8, pathsPerTransition: 64 };
  const small = { ...setup, zone: { rateLevel: zone.rateLevel } };
  const executor = threadPool({ threads: 1 });
  const pooled = await calibrateMonitor(small, { ...options, executor }).finally(() => executor.close());
  expect(pooled).toEqual(await calibrateMonitor(small, options));
  const pointsOf = (output) => pooled.outputs.find(({ name }) => name === output).proxy.fit.points;
  expect([pointsOf('spread.net'), pointsOf('massLapse.net')]).toEqual([515, 8]);
});

test('a calibration refuses what it cannot use, and can be cancelled', async () => {
  await expectInputError(() => calibrateMonitor({ ...setup, zone: undefined }), 'zone');
  await expectInputError(
    () => calibrateMonitor({ ...setup, zone: { rateLevel: [-1, 1] } }),
    'zone.rateLevel[0]',
    /decimals/,
  );
  await expectInputError(() => calibrateMonitor({ ...setup, indicators: { equity: 'index' } }), 'levels.index');
  await expectInputError(() => calibrateMonitor(setup, { transitions: 5 }), 'transitions');
  await expectInputError(() => calibrateMonitor(setup, { lsmcPaths: 2048 }), 'lsmcPaths');
  await expect(calibrateMonitor(setup, { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
});
