import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { basicCurve, eu2026Rules, shockCurve, smithWilson, withVolatilityAdjustment, zeroRate } from 'solvency-kit';
import { eiopaCurve, readEiopaWorkbook } from 'solvency-kit/io';
import { expect, test } from 'vitest';
import { extrapolationOf } from '../../src/curves/curve.js';
import { openWorkbook } from '../../src/io/formats/workbook.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { testWithShared } from '../support/files.js';
import { sampleSheets, workbookBytes } from './eiopa-sample.js';

const FOLDER = 'data/eiopa';
const YEARS = [2015, 2020, 2023, 2025];
const MATURITIES = Array.from({ length: 150 }, (_, i) => i + 1);
const bytesOf = (folder, year) => readFileSync(`${folder}/EIOPA_RFR_${year}1231_Term_Structures.xlsx`);
const opened = {};
function workbookOf(folder, year) {
  opened[year] ??= readEiopaWorkbook(bytesOf(folder, year));
  return opened[year];
}
const worstGap = (curve, rateAt) =>
  Math.max(...MATURITIES.map((years) => Math.abs(zeroRate(curve, years, 'annual') - rateAt(years))));

testWithShared('every curve of four year ends is read, with its currency', FOLDER, (folder) => {
  for (const [i, year] of YEARS.entries()) {
    const { date, markets } = workbookOf(folder, year);
    expect([date, markets.length]).toEqual([`${year}-12-31`, [53, 53, 53, 41][i]]);
    const file = openWorkbook(bytesOf(folder, year));
    const [plain, adjusted] = ['no', 'with'].map((word) => file.sheet(`RFR_spot_${word}_VA`).rows);
    for (const [column, market] of markets.entries()) {
      expect(market.currency, market.name).toMatch(/^[A-Z]{3}$/);
      expect(market.adjusted === undefined, market.name).toBe(adjusted[9][column + 2] === 'n/a');
      expect(worstGap(market.basic, (years) => plain[9 + years][column + 2])).toBeLessThan(1e-14);
      expect(worstGap(market.adjusted ?? market.basic, (years) => adjusted[9 + years][column + 2])).toBeLessThan(1e-14);
    }
  }
  expect(eiopaCurve(workbookOf(folder, 2015), 'Greece', { withVolatilityAdjustment: true })).toMatchObject({
    ufr: 0.042,
    lastLiquidPoint: 20,
    convergencePoint: 60,
    creditRiskAdjustment: 0.001,
    volatilityAdjustment: 0.0055,
    basic: { alpha: 0.125837 },
  });
  expect(eiopaCurve(workbookOf(folder, 2025), 'SEK')).toMatchObject({ convergencePoint: 20, alpha: 0.21492 });
});

testWithShared('computed shocks equal the stored ones of 2015 and 2020, on every curve', FOLDER, (folder) => {
  for (const year of [2015, 2020]) {
    const file = openWorkbook(bytesOf(folder, year));
    for (const [word, which] of [
      ['NO', 'basic'],
      ['WITH', 'adjusted'],
    ]) {
      for (const direction of ['up', 'down']) {
        const { rows } = file.sheet(`Spot_${word}_VA_shock_${direction}`);
        for (const [column, market] of workbookOf(folder, year).markets.entries()) {
          const shocked = shockCurve(market[which] ?? market.basic, direction, eu2026Rules);
          const gap = worstGap(shocked, (years) => rows[9 + years][column + 2]);
          expect(gap, `${year} ${market.name} ${which} ${direction}`).toBeLessThan(5.1e-6);
        }
      }
    }
  }
});

testWithShared('the stale shocks stored in December 2025 play no part', FOLDER, (folder) => {
  expect(openWorkbook(bytesOf(folder, 2025)).sheet('Spot_NO_VA_shock_UP').rows[10][2]).toBe(0.01);
  const euro = eiopaCurve(workbookOf(folder, 2025), 'EUR');
  expectNear(zeroRate(shockCurve(euro, 'up', eu2026Rules), 1, 'annual'), 0.02076 * 1.7, 1e-15);
  expectNear(zeroRate(shockCurve(euro, 'down', eu2026Rules), 1, 'annual'), 0.02076 * 0.25, 1e-15);
});

testWithShared(
  'euro curves rebuilt from swaps are within 0.1 bp, with and without the adjustment',
  FOLDER,
  (folder) => {
    const lines = readFileSync(`${folder}/eur_swaps_recovered.csv`, 'utf8').trim().split('\n');
    for (const year of YEARS) {
      const swaps = lines.filter((line) => line.startsWith(`${year}`)).map((line) => line.split(',').map(Number));
      const adjusted = eiopaCurve(workbookOf(folder, year), 'EUR', { withVolatilityAdjustment: true });
      const { ufr, creditRiskAdjustment, alpha, rates } = basicCurve(adjusted);
      const quotes = { maturities: swaps.map((row) => row[1]), rates: swaps.map((row) => row[2]) };
      const rebuilt = smithWilson({ quotes: 'swap', ...quotes, ufr, creditRiskAdjustment });
      expectNear(rebuilt.alpha, alpha, 1e-6);
      expect(worstGap(rebuilt, (years) => rates[years - 1])).toBeLessThan(1e-5);
      const withSpread = withVolatilityAdjustment(rebuilt, adjusted.volatilityAdjustment);
      expect(worstGap(withSpread, (years) => adjusted.rates[years - 1])).toBeLessThan(1e-5);
    }
  },
);

testWithShared("adjusting a currency's published basic curve gives its published adjusted one", FOLDER, (folder) => {
  for (const year of YEARS) {
    const markets = workbookOf(folder, year).markets.filter(
      (market) => market.adjusted && market.currency.startsWith(market.country),
    );
    expect(markets.length).toBeGreaterThan(15);
    for (const { name, basic, adjusted } of markets) {
      const curve = withVolatilityAdjustment(basic, adjusted.volatilityAdjustment);
      // Both curves are rounded to 0.1 bp, and extrapolation magnifies the rounding of the last liquid rates.
      expect(
        worstGap(curve, (years) => adjusted.rates[years - 1]),
        `${year} ${name}`,
      ).toBeLessThan(3e-5);
    }
  }
});

testWithShared("EIOPA's other workbook is refused by name", `${FOLDER}/EIOPA_RFR_20251231_Qb_SW.xlsx`, (path) =>
  expectInputError(() => readEiopaWorkbook(readFileSync(path)), 'file', /not EIOPA's Term_Structures.*SW_Qb_no_VA/),
);

const sampleBytes = workbookBytes(sampleSheets());
const sample = readEiopaWorkbook(sampleBytes);
function readEdited(edit) {
  const sheets = sampleSheets();
  edit(sheets.RFR_spot_no_VA, sheets);
  return readEiopaWorkbook(workbookBytes(sheets));
}

test('a curve is found by currency, country code or name', () => {
  const rateOf = (name, workbook = sample) => eiopaCurve(workbook, name).rates[0];
  expect(['EUR', 'euro', 'CHF', 'LI', 'GBP', 'UK', 'GB', 'United Kingdom'].map((name) => rateOf(name))).toEqual([
    0.02, 0.02, 0.005, 0.004, 0.04, 0.04, 0.04, 0.04,
  ]);
  expect(sample.markets[4]).toMatchObject({ currency: 'EUR', instrument: 'GOV' });
  expect(rateOf('HRK', readEiopaWorkbook(workbookBytes(sampleSheets('30_11_2022'))))).toBe(0.03);
});

test('a curve remembers its method and its basic curve, even through JSON', () => {
  const curve = eiopaCurve(JSON.parse(JSON.stringify(sample)), 'EUR', { withVolatilityAdjustment: true });
  expect(curve).toMatchObject({ volatilityAdjustment: 0.0014, alpha: 0.09 });
  expectNear(zeroRate(curve, 7.5, 'annual'), 0.0214, 1e-15);
  expect(basicCurve(curve)).toEqual(eiopaCurve(sample, 'EUR'));
  expect(extrapolationOf(curve)).toMatchObject({ method: 'smithWilson', ufr: 0.033, lastLiquidPoint: 20, alpha: 0.1 });
});

test('sheets, rows and columns may move', () => {
  const { RFR_spot_no_VA: basic, RFR_spot_with_VA: adjusted } = sampleSheets();
  [basic[4], basic[6]] = [basic[6], basic[4]];
  const sheets = {
    'rfr_spot_with_va ': adjusted.map((row) => [...row.slice(0, 2), ...row.slice(2).reverse()]),
    Spot_NO_VA_shock_UP: [['#N/A']],
    RFR_spot_no_VA: [['A title'], [], ...basic.map((row) => [undefined, ...row])],
  };
  expect(readEiopaWorkbook(workbookBytes(sheets))).toEqual(sample);
});

test("the workbook is found in the month's archive, however it is spelt", async () => {
  const other = { 'EIOPA_RFR_20251231_PD_Cod.xlsx': workbookBytes({ FS_Govts: [] }) };
  for (const name of [
    'EIOPA_RFR_20251231_Term_Structures.xlsx',
    'December/eiopa_rfr_20251231_term_structures_0.XLSX',
  ]) {
    const litter = { '__MACOSX/._EIOPA_Term_Structures.xlsx': new Uint8Array(4) };
    expect(readEiopaWorkbook(zipSync({ ...other, ...litter, [name]: sampleBytes }))).toEqual(sample);
  }
  await expectInputError(() => readEiopaWorkbook(zipSync(other)), 'file', /0 Term_Structures workbooks.*PD_Cod/);
});

test('a file that is not the workbook gets an error that names the cause', async () => {
  const refused = (file, message) => expectInputError(() => readEiopaWorkbook(file), 'file', message);
  await refused('https://example.com/rates.zip', /path or URL/);
  await refused(new TextEncoder().encode('maturity;rate'), /not an xlsx/);
  await refused(sampleBytes.subarray(0, 900), /damaged/);
  await refused(workbookBytes({ Policies: [] }), /not EIOPA's Term_Structures.*Policies/);
  await refused(workbookBytes({ RFR_spot_no_VA: sampleSheets().RFR_spot_no_VA }), /no sheet "RFR_spot_with_VA"/);
  await refused(workbookBytes(sampleSheets('31_01_2027')), /2027-01-31.*eu2027Curve/);
  await refused(workbookBytes(sampleSheets('31_02_2025')), /C3.*expected an identifier/);
});

test('a bad cell is named, never guessed', async () => {
  const refused = (edit, message) => expectInputError(() => readEdited(edit), 'file', message);
  const cell = (row, value) => (rows) => rows[row - 1].splice(2, 1, value);
  await refused(cell(11, '0,035'), /RFR_spot_no_VA, a cell C11 that is the text "0,035"/);
  await refused(cell(12, undefined), /C12 that is empty/);
  await refused(cell(13, '#N/A'), /C13 that holds the error #N\/A/);
  await refused(cell(14, 3.3), /C14 that is 3.3.*did you mean 0.033/);
  await refused(cell(7, 0.033), /C7 that is 0.033.*UFR of 3.3 percent/);
  await refused(cell(3, undefined), /C3 that is empty/);
  await refused(cell(3, 'EUR_30_11_2025_SWP_LLP_20_EXT_40_UFR_3.30'), /mixes dates/);
  await refused(cell(3, 'CH_31_12_2025_SWP_LLP_20_EXT_40_UFR_3.30'), /two curves for CH/);
  await refused((rows) => rows.splice(40, 1), /no row for maturity 31/);
  await refused((rows) => rows.splice(7, 1), /no row "alpha"/);
  await refused((rows) => rows.map((row) => row.pop()), /no curve for Taiwan/);
  await refused((_, sheets) => cell(10, undefined)(sheets.RFR_spot_with_VA), /with_VA, a cell C10 that is empty/);
});

test('a curve that the workbook lacks gets an error that says what it has', async () => {
  await expectInputError(() => eiopaCurve(sample, 'XYZ'), 'currency', /2025-12-31.*CHF, EUR, GBP, TWD/);
  await expectInputError(
    () => eiopaCurve(sample, 'TWD', { withVolatilityAdjustment: true }),
    'withVolatilityAdjustment',
    /Taiwan/,
  );
  await expectInputError(() => eiopaCurve(sample, 'EUR', { va: true }), 'va');
  await expectInputError(() => eiopaCurve(sampleBytes, 'EUR'), 'workbook', /readEiopaWorkbook/);
  await expectInputError(() => zeroRate(eiopaCurve(sample, 'EUR'), 151, 'annual'), 'curve.rates', /end at 150/);
});
