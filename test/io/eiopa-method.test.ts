import { eu2027Curve, eu2027Rules, shockCurve, smithWilson, zeroRate } from 'solvency-kit';
import { eiopa2027Curve, eiopaCurve, readEiopaWorkbook } from 'solvency-kit/io';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { sheetsWith, workbookBytes } from './eiopa-sample.js';
import { sample } from './samples.js';

const YEARS = Array.from({ length: 150 }, (_, i) => i + 1);
const published = (curve) => YEARS.map((years) => Number(zeroRate(curve, years, 'annual').toFixed(5)));
const read = (sheets) => readEiopaWorkbook(workbookBytes(sheets));
const swaps = {
  quotes: 'swap',
  maturities: [1, 5, 10, 15, 20],
  rates: [0.021, 0.025, 0.029, 0.031, 0.032],
  ufr: 0.033,
};
const llfrWeights = { maturities: [20, 25, 30, 40, 50], values: [0.33, 0.12, 0.48, 0.04, 0.03] };
const parameters = { ufr: 0.033, alpha: 0.11, firstSmoothingPoint: 20, llfrWeights };
const reviewed = eu2027Curve({
  ...swaps,
  ...parameters,
  maturities: [...swaps.maturities, 25, 30, 40, 50],
  rates: [...swaps.rates, 0.0322, 0.032, 0.031, 0.03],
});

test.each(['alpha-fit-label', 'one-stale-column', 'undated-identifiers'])("EIOPA's quirk %s is read", (name) => {
  const workbook = readEiopaWorkbook(sample(`eiopa-${name}.xlsx`));
  expect(workbook.date).toBe('2021-04-30');
  expect(eiopaCurve(workbook, 'EUR')).toMatchObject({ alpha: 0.12, rates: { 0: 0.02 } });
  expect(eiopaCurve(workbook, 'EUR', { withVolatilityAdjustment: true }).rates[0]).toBe(0.021);
  expect(eiopaCurve(JSON.parse(JSON.stringify(workbook)), 'THB').rates[0]).toBe(0.03);
  expect(workbook.markets.map(({ date }) => date)).toEqual([
    undefined,
    name === 'one-stale-column' ? '2021-03-31' : undefined,
  ]);
});

test.each(['31_12_2025', '31_03_2027'])(
  'on %s Smith-Wilson is read, and the method of 2027 is refused',
  async (date) => {
    const curve = smithWilson(swaps);
    expect(eiopaCurve(read(sheetsWith(published(curve), curve.alpha, date)), 'EUR').alpha).toBe(curve.alpha);
    for (const alpha of [0.11, curve.alpha]) {
      await expectInputError(
        () => read(sheetsWith(published(reviewed), alpha, date)),
        'file',
        /not a Smith-Wilson.*eiopa2027Curve/,
      );
    }
  },
);

test('a 2027 curve so smooth that Smith-Wilson reproduces it is told by its alpha', () => {
  const curve = eu2027Curve({ quotes: 'zero', maturities: [20], rates: [0.031], ufr: 0.033, firstSmoothingPoint: 20 });
  return expectInputError(() => read(sheetsWith(published(curve), 0.11)), 'file', /alpha of 0.11, which is the law's/);
});

test('an unknown layout points to the same way', () => {
  const sheets = sheetsWith(published(reviewed), 0.11);
  sheets.RFR_spot_no_VA[4][1] = 'FSP';
  return expectInputError(() => read(sheets), 'file', /no row "LLP".*eiopa2027Curve/);
});

test('one odd country among many is refused alone', async () => {
  const curve = smithWilson(swaps);
  const sheets = sheetsWith(published(curve), curve.alpha);
  for (const rows of [sheets.RFR_spot_no_VA, sheets.RFR_spot_with_VA]) {
    for (const code of ['US', 'JP', 'CA', 'AU'])
      for (const row of rows.slice(1)) row.push(row[2]?.replace?.('EUR', code) ?? row[2]);
    rows[80][7] += 0.001;
  }
  const workbook = read(sheets);
  expect(eiopaCurve(workbook, 'USD').alpha).toBe(curve.alpha);
  await expectInputError(() => eiopaCurve(workbook, 'TWD'), 'currency', /basis points from the Smith-Wilson/);
});

test('published rates and their parameters give the 2027 curve back, with its shocks', () => {
  const curve = eiopa2027Curve({ rates: published(reviewed), ...parameters, previousLiquidPoint: 15 });
  const worstGap = (a, b) =>
    Math.max(...YEARS.map((years) => Math.abs(zeroRate(a, years, 'annual') - zeroRate(b, years, 'annual'))));
  expect(curve.kind).toBe('eu2027Curve');
  expectNear(worstGap(curve, reviewed), 0, 1e-5);
  for (const direction of ['up', 'down']) {
    const gap = worstGap(...[curve, reviewed].map((one) => shockCurve(one, direction, eu2027Rules)));
    expectNear(gap, 0, 1e-5);
  }
});

test.each([{ alpha: 0.2 }, { ufr: 0.0345 }, { llfrWeights: undefined }, { previousLiquidPoint: 10 }])(
  'the wrong parameter %j is refused',
  (change) => {
    const input = { rates: published(reviewed), ...parameters, previousLiquidPoint: 15, ...change };
    expect(() => eiopa2027Curve(input)).toThrow(/basis points from the method of 2027/);
  },
);
