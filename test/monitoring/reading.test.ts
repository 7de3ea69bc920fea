import { readFileSync } from 'node:fs';
import {
  backtestMonitor,
  loadMonitor,
  monitorHistory,
  monitorReading,
  monitorSensitivity,
  monitorWhatIf,
  probableZone,
  smallestBreach,
  splitRatioChange,
} from 'solvency-kit';
import { readHistory } from 'solvency-kit/io';
import { describe, expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { bundleOf } from '../support/bundle.js';
import { testWithShared } from '../support/files.js';
import { byHand, figuresAt, knownMonitor, levels, resultsOf, undertaking } from './support.js';

const monitor = await knownMonitor();
const read = (transition, from = monitor) => monitorReading(from, { transition });
const ratioAt = (transition) => read(transition).scrRatio.value;
const total = (parts) => Object.values(parts).reduce((sum, part) => sum + part);

describe('a reading', () => {
  test.each([{}, { equity: 0.19, rateLevel: 0.008 }, { equity: -0.28, rateLevel: -0.007 }, { equity: -0.1 }])(
    'at %o is the standard formula on the true figures',
    (transition) => {
      const [reading, { scr, ownFunds }] = [read(transition), byHand(transition)];
      expectNear(reading.ownFunds.value, ownFunds, 1e-8);
      expectNear(reading.scr.value, scr.total, 1e-8);
      expectNear(reading.scrRatio.value, ownFunds / scr.total, 1e-9);
      expectNear(reading.modules['market.equity'].net.value, figuresAt(transition).losses.equityType1.net, 1e-8);
      expect(reading.trusted).toBe(true);
    },
  );

  test('absorbs no more than the discretionary benefits that are left', () => {
    expectNear(read({ equity: -0.28 }).technicalProvisionsAdjustment, -(50 - 120 * 0.28), 1e-8);
    expect(read({}).technicalProvisionsAdjustment).toBeGreaterThan(-50);
  });

  test('moves the symmetric adjustment with the index, inside its corridor', async () => {
    // An adjustment of 0 puts the index at 108% of its average: 0.5 * (1.08 * 0.9 - 1.08).
    expectNear(read({ equity: -0.1 }).symmetricAdjustment, -0.054, 1e-12);
    expect(read({ equity: -0.25 }).symmetricAdjustment).toBe(-0.1);
    const equityIndex = { currentIndex: 140, averageIndex: 100 };
    const high = await knownMonitor({ symmetricAdjustment: 0.1, equityIndex });
    expect(read({ equity: -0.05 }, high).symmetricAdjustment).toBe(0.1);
    expectNear(read({ equity: -0.2 }, high).symmetricAdjustment, 0.02, 1e-12);
    await expectInputError(() => knownMonitor({ symmetricAdjustment: 0.1 }), 'equityIndex');
    await expectInputError(() => knownMonitor({ equityIndex }), 'equityIndex', /gives a symmetric adjustment of 0.1/);
    expect(read({ equity: -0.1 }, await knownMonitor({ movingSymmetricAdjustment: false })).symmetricAdjustment).toBe(
      0,
    );
  });

  test('updates a tax liability that was given by the rate times the gain', async () => {
    const given = await knownMonitor({ undertaking: { ...undertaking, deferredTax: { rate: 0.25, netLiability: 7 } } });
    expectNear(read({ equity: 0.1 }, given).balanceSheet.deferredTax, 7 + 0.25 * 4, 1e-8);
  });

  test('freezes what is not monitored, or scales it by a volume', async () => {
    const unmonitored = {
      massLapse: 'bestEstimate',
      interestDown: 'frozen',
      counterparty: 'assets',
      riskMargin: 'frozen',
    };
    const { modules, balanceSheet } = read({ rateLevel: -0.01 }, await knownMonitor({ unmonitored }));
    expectNear(modules.life.net.value, (10 * 982) / 900, 1e-8);
    expectNear(modules['market.interest'].net.value, 12, 1e-8);
    expectNear(modules.counterparty.gross.value, 5 * 1.07, 1e-8);
    expect(balanceSheet.riskMargin).toBe(10);
  });

  test('continues along the tangent outside the zone, and says so', () => {
    const reading = read({ rateLevel: 0.02 });
    expectNear(reading.balanceSheet.bestEstimate, 822 + 0.01 * (-8000 + 400), 0.01);
    expect(reading).toMatchObject({ trusted: false, flags: { outsideZone: ['rateLevel'] } });
  });

  test('has intervals that hold the truth about 95 times in 100', { tags: ['slow'] }, async () => {
    const transition = { equity: -0.2, rateLevel: -0.005 };
    let held = 0;
    for (let seed = 1; seed <= 40; seed++) {
      const { lower, upper } = read(transition, await knownMonitor({ results: resultsOf(64, 1, seed) })).ownFunds;
      held += Number(lower < byHand(transition).ownFunds && byHand(transition).ownFunds < upper);
      expect(upper - lower).toBeLessThan(3);
    }
    // Three standard deviations under the 38 expected.
    expect(held).toBeGreaterThanOrEqual(34);
  });

  test('near a tie of the interest shocks is flagged, with an interval across the jump', async () => {
    const random = resultsOf().map((result, i) => {
      const { gross, net } = result.losses.interestUp;
      return { ...result, losses: { ...result.losses, interestUp: { gross, net: net + 0.2 * Math.sin(i * i) } } };
    });
    const noisy = await knownMonitor({ results: random });
    const { flags, scr } = read({ rateLevel: 0.004 }, noisy);
    expect(flags.nearTie).toBe(true);
    expect(scr.lower).toBeLessThan(byHand({ rateLevel: 0.004001 }).scr.total);
    expect(scr.upper).toBeGreaterThan(byHand({ rateLevel: 0.003999 }).scr.total);
    expect(read({ rateLevel: 0.002 }, noisy)).toMatchObject({ interestDirection: 'down', flags: { nearTie: false } });
    expect(read({ rateLevel: 0.006 }, noisy)).toMatchObject({ interestDirection: 'up', flags: { nearTie: false } });
  });

  test('says when the monitor is too old, its rules have lapsed, or a ratio is under its limit', () => {
    const on = (date, options) => monitorReading(monitor, { date, levels }, options);
    expect(on('2026-03-31')).toMatchObject({ trusted: true, flags: { pastAge: false, underLimit: [] } });
    expect(on('2026-04-01')).toMatchObject({ trusted: false, flags: { pastAge: true, rulesNotInForce: false } });
    expect(on('2027-01-30').flags.rulesNotInForce).toBe(true);
    expect(on('2026-01-02', { limits: { scrRatio: 5 } }).flags.underLimit).toEqual(['scrRatio']);
  });

  test('names the cause of bad market data', async () => {
    const on = (date, changes) => () => monitorReading(monitor, { date, levels: { ...levels, ...changes } });
    await expectInputError(on('03/02/2026'), 'date', /day-month or month-day/);
    await expectInputError(on('2026-02-30'), 'date');
    await expectInputError(on('2025-12-30'), 'date', /before the calibration/);
    await expectInputError(on('2026-01-05', { small: undefined }), 'levels.small', /missing/);
    await expectInputError(on('2026-01-05', { rate: 2.1 }), 'levels.rate', /did you mean 0.021/);
    await expectInputError(on('2026-01-05', { rate: 0.2 }), 'levels', /a change in rateLevel of 0.18.*decimals/);
    await expectInputError(() => read({ equity: -20 }), 'transition.equity', /did you mean -0.2/);
    await expectInputError(() => read({ property: -0.1 }), 'transition.property', /not monitored/);
    await expectInputError(() => monitorReading(monitor, { date: '2026-01-05' }), 'input', /exactly one/);
    const blind = await knownMonitor({ indicators: { equity: 'large' } });
    await expectInputError(() => monitorReading(blind, { date: '2026-01-05', levels }), 'monitor.indicators.rateLevel');
  });
});

describe('indicators', () => {
  const history = {
    large: { dates: ['2025-12-31', '2026-01-02', '2026-01-05', '2026-01-20'], values: [5000, 5500, 4500, 5000] },
    small: { dates: ['2025-12-30', '2026-01-06', '2026-01-20'], values: [200, 220, 200] },
    rate: { dates: ['2025-12-31', '2026-01-02', '2026-01-20'], values: [0.02, 0.021, 0.02] },
  };

  test('keep their last value over holidays, and are flagged once it is stale', async () => {
    const readings = monitorHistory(await knownMonitor({ levels: undefined, history }), history);
    expect(readings.map(({ date }) => date.slice(5))).toEqual(['12-31', '01-02', '01-05', '01-06', '01-20']);
    for (const [day, move] of [0, 0.07, -0.07, -0.04, 0].entries())
      expectNear(readings[day].transition.equity, move, 1e-12);
    expectNear(readings[3].transition.rateLevel, 0.001, 1e-12);
    expect(readings.map(({ flags }) => flags.stale)).toEqual([{}, {}, { small: '2025-12-30' }, {}, {}]);
    expect(readings[2].trusted).toBe(false);
  });

  test('give a moving average that does not depend on the dates asked for', () => {
    const all = monitorHistory(monitor, history, { averageDays: 5 });
    expectNear(all[3].averageScrRatio, total(all.slice(1, 4).map(({ scrRatio }) => scrRatio.value)) / 3, 1e-12);
    expect(monitorHistory(monitor, history, { averageDays: 5, from: '2026-01-06', to: '2026-01-06' })).toEqual([
      all[3],
    ]);
  });

  test('that start after the calibration keep its level until then, which goes stale like any other', () => {
    const series = (date, value) => ({ dates: [date], values: [value] });
    const late = {
      large: series('2026-01-02', 4500),
      small: series('2026-01-06', 200),
      rate: series('2026-01-07', 0.021),
    };
    const [first, second, third] = monitorHistory(monitor, late);
    expect(first).toMatchObject({ transition: { equity: expect.closeTo(-0.07, 14), rateLevel: 0 }, trusted: true });
    expect(second.flags.stale).toEqual({ rate: '2025-12-31' });
    expectNear(third.transition.rateLevel, 0.001, 1e-15);
  });

  test('that were rebased since the calibration are refused', async () => {
    const times = (name, multiple) => ({
      ...history,
      [name]: { ...history[name], values: history[name].values.map((value) => multiple * value) },
    });
    await expectInputError(() => monitorHistory(monitor, times('large', 1.15)), 'history.large', /calibrated on 5000/);
    await expectInputError(
      () => monitorReading(monitor, { date: '2026-01-06', history: times('rate', 1.1) }),
      'history.rate',
      /rebased/,
    );
    expect(monitorHistory(monitor, times('large', 1.0001))[0].trusted).toBe(true);
  });

  test('that are absent, unsorted or in percent are refused', async () => {
    const using = (changes) => () => monitorHistory(monitor, { ...history, ...changes });
    await expectInputError(using({ rate: undefined }), 'history.rate', /missing/);
    await expectInputError(
      using({ rate: { dates: ['2025-12-31'], values: [2] } }),
      'history.rate.values[0]',
      /decimals/,
    );
    const late = { ...history, rate: { dates: ['2026-01-02'], values: [0] } };
    await expectInputError(() => knownMonitor({ history: late, levels: undefined }), 'history.rate', /on or before/);
    const adjusted = { indicators: { volatilityAdjustment: 'adjustment' }, levels: { adjustment: 0.2 } };
    await expectInputError(() => knownMonitor(adjusted), 'levels.adjustment', /0.002/);
    const point = { date: '2026-01-05', levels: { ...levels, small: -1 }, full: { scrRatio: 2 } };
    await expectInputError(() => backtestMonitor(monitor, [point]), 'points[0].levels.small');
    await expectInputError(
      using({ rate: { dates: ['2026-01-02', '2025-12-31'], values: [0, 0] } }),
      'history.rate.dates[1]',
    );
    await expectInputError(() => knownMonitor({ indicators: { equity: { large: 0.7 } } }), 'indicators.equity', /0.7/);
  });

  // Month ends from 2000, whose three-month changes are known.
  const dates = Array.from({ length: 121 }, (_, month) => new Date(Date.UTC(2000, month + 1, 0)).toJSON().slice(0, 10));
  const series = (at) => ({ dates, values: dates.map((_, month) => at(month)) });

  test("give the paper's level, and a slope, from the zero rates", () => {
    const rates = { series: ['short', 'long'], maturities: [1, 11], years: 11, compounding: 'annual', slope: true };
    const history = { short: series(() => 0.01), long: series((month) => Math.expm1(0.0004 * month)) };
    const zone = probableZone({ indicators: { rates }, history, date: dates[120] });
    expectNear(zone.rateLevel[1], 0.0006, 1e-14);
    expectNear(zone.rateSlope[1], 0.0012, 1e-14);
    expect(zone.rateLevel[0]).toBe(0);
  });

  test('give a zone between the quantiles of past periods, with no look ahead', async () => {
    // Quarter q changes the spread by (q - 20.5) basis points.
    const history = { bond: series((month) => 0.05 + 1e-4 * (month / 3) * (month / 6 - 20)), swap: series(() => 0.01) };
    const inputs = {
      indicators: { sovereignSpread: { bond: 1, swap: -1 } },
      history,
      overlapping: false,
      confidence: 0.8,
    };
    const { sovereignSpread } = probableZone({ ...inputs, date: dates[120] });
    expectNear(sovereignSpread[0], 1e-4 * (4 - 20.5), 1e-14);
    expectNear(sovereignSpread[1], 1e-4 * (36 - 20.5), 1e-14);
    expect(probableZone({ ...inputs, date: dates[60] }).sovereignSpread[1]).toBe(0);
    await expectInputError(() => probableZone({ ...inputs, date: dates[12] }), 'history', /4 periods/);
  });

  testWithShared(
    'leave the zone of 30 December 2019 from 12 March 2020, but not on 2 March',
    'data/market',
    async (folder) => {
      const file = (name, options) => readHistory(readFileSync(`${folder}/${name}.csv`), options);
      const maturities = [1, 5, 10, 30];
      const series = maturities.map((years) => `ecb_SR_${years}Y`);
      const rates = series.map((name) => [name, file(name, { units: { value: 'percent' } })]);
      const history = { stoxx: file('stoxx50e_a'), ...Object.fromEntries(rates) };
      const indicators = { equity: 'stoxx', rates: { series, maturities, compounding: 'continuous' } };
      const date = '2019-12-30';
      const { equity, rateLevel } = probableZone({ indicators, history, date });
      const results = resultsOf().map(({ transition }) => {
        const along = ([low, high], share) => low + (high - low) * share;
        const moved = {
          equity: along(equity, 2 * transition.equity + 0.6),
          rateLevel: along(rateLevel, 50 * transition.rateLevel + 0.5),
        };
        return { transition: moved, ...figuresAt(moved) };
      });
      const real = await knownMonitor({ date, indicators, history, results, levels: undefined, zone: undefined });
      expect(monitorReading(real, { date: '2020-03-02', history }).flags.outsideZone).toEqual([]);
      const march = monitorHistory(real, history, { from: '2020-03-12', to: '2020-03-31' });
      expect(march.map(({ flags }) => flags.outsideZone.includes('equity'))).toEqual(Array(14).fill(true));
    },
  );
});

describe('studies', () => {
  test('split a change in order, and by the mean over orders', () => {
    const [from, to] = [
      { equity: 0.05, rateLevel: 0.001 },
      { equity: -0.2, rateLevel: -0.006 },
    ];
    const options = { from: { transition: from }, to: { transition: to } };
    const split = splitRatioChange(monitor, options);
    const reversed = splitRatioChange(monitor, { ...options, order: ['rateLevel', 'equity'] });
    expect(split.change).toBe(ratioAt(to) - ratioAt(from));
    expect(split.inOrder.equity).toBe(ratioAt({ ...from, equity: -0.2 }) - ratioAt(from));
    for (const parts of [split.inOrder, reversed.inOrder, split.shapley]) expectNear(total(parts), split.change, 1e-14);
    expectNear(split.shapley.equity, (split.inOrder.equity + reversed.inOrder.equity) / 2, 1e-14);
    return expectInputError(() => splitRatioChange(monitor, { ...options, order: ['equity'] }), 'order', /rateLevel/);
  });

  test('span the zone in one or two factors, and compound scenarios on the start', () => {
    const from = { transition: { equity: -0.1, rateLevel: 0.002 } };
    const line = monitorSensitivity(monitor, { factors: ['rateLevel'], points: 3, from });
    expect(line.map(({ transition }) => Object.values(transition))).toEqual([
      [-0.1, -0.01],
      [-0.1, 0],
      [-0.1, 0.01],
    ]);
    const grid = monitorSensitivity(monitor, { factors: ['equity', 'rateLevel'], points: 2 });
    expect(grid[1]).toEqual(read({ equity: -0.3, rateLevel: 0.01 }));
    const { fall } = monitorWhatIf(monitor, { fall: { equity: -0.1, rateLevel: -0.003 } }, { from });
    expectNear(fall.scrRatio.value, ratioAt({ equity: -0.19, rateLevel: -0.001 }), 1e-12);
  });

  test('find a breach that no point of a fine grid beats', () => {
    const limit = ratioAt({ equity: 0.05, rateLevel: -0.005 });
    const { joint, alone } = smallestBreach(monitor, { limits: { scrRatio: limit } });
    expectNear(joint.reading.scrRatio.value, limit, 1e-6);
    expect(joint.reading.flags.underLimit).toEqual(['scrRatio']);
    expectNear(ratioAt(alone.rateLevel.move), limit, 1e-6);
    const breaches = monitorSensitivity(monitor, { factors: ['equity', 'rateLevel'], points: 17 })
      .filter(({ scrRatio }) => scrRatio.value < limit)
      .map(({ transition }) => Math.hypot(transition.equity / 0.25, transition.rateLevel / 0.01));
    expect(joint.distance).toBeLessThanOrEqual(Math.min(...breaches, alone.rateLevel.distance));
    expect(smallestBreach(monitor, { limits: { scrRatio: 0.1 } }).joint).toBeNull();
    expect(smallestBreach(monitor, { limits: { scrRatio: 10 } }).joint.distance).toBe(0);
  });

  test('back-test trusted readings apart from the rest', async () => {
    const ratio = ratioAt({});
    const { trusted, untrusted } = backtestMonitor(monitor, [
      { date: '2026-01-30', levels, full: { scrRatio: ratio / 1.02 } },
      { transition: {}, full: { scrRatio: { value: ratio / 0.96, standardError: 0.1 } } },
      { date: '2026-06-30', levels, full: { scrRatio: 0.5 } },
    ]);
    expect(trusted).toMatchObject({
      count: 2,
      covered: 1,
      meanAbsoluteError: expect.closeTo(0.03, 12),
      largestError: expect.closeTo(0.04, 12),
    });
    expectNear(untrusted.largestError, ratio - 0.5, 1e-12);
    await expectInputError(
      () => backtestMonitor(monitor, [{ transition: {}, full: { scrRatio: 180 } }]),
      'points[0].full.scrRatio',
      /1.8/,
    );
  });
});

describe('a saved monitor', () => {
  const saved = JSON.stringify(monitor);

  test('reads the same bits', () => {
    for (const copy of [loadMonitor(saved), JSON.parse(saved)])
      expect(read({ equity: -0.2 }, copy)).toEqual(read({ equity: -0.2 }));
  });

  test('is refused when cut short, edited or of a later format', async () => {
    await expectInputError(() => loadMonitor(saved.slice(0, 500)), 'monitor', /not JSON/);
    await expectInputError(() => loadMonitor({ ...monitor, validUntil: '2030-01-01' }), 'monitor.checksum');
    await expectInputError(() => loadMonitor({ ...monitor, formatVersion: 3 }), 'monitor.formatVersion');
  });

  test('is read by a bundle under 60 kB with no engine', () => {
    const code = bundleOf('loadMonitor, monitorReading', { from: 'solvency-kit/monitoring' });
    expect(Buffer.byteLength(code)).toBeLessThan(60_000);
    expect(code).not.toMatch(/WebAssembly|creditRiskAdjustment|forcedTerms/);
  });
});

test("another system's results must hold every loss and span the zone", async () => {
  const [first, ...rest] = resultsOf();
  const { massLapse: _, ...losses } = first.losses;
  await expectInputError(
    () => knownMonitor({ results: [{ ...first, losses }, ...rest] }),
    'results[0].losses.massLapse',
  );
  await expectInputError(() => knownMonitor({ results: rest.slice(0, 5) }), 'results', /at least 12/);
  await expectInputError(
    () => knownMonitor({ results: rest.filter(({ transition }) => transition.equity > -0.1) }),
    'zone.equity',
  );
  await expectInputError(
    () => knownMonitor({ zone: { equity: [0.1, 0.2], rateLevel: [-0.01, 0.01] } }),
    'zone.equity',
    /holds 0/,
  );
});
