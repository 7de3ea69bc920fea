import { type Curve, type SavingsFund, savingsFund } from 'solvency-kit';
import * as io from 'solvency-kit/io';
import * as report from 'solvency-kit/report';
import { marketScr } from './capital.js';
import { fund } from './funds.js';
import { market } from './markets.js';

declare const bytes: Uint8Array;
declare const text: string;

const { modelPoints, unusedColumns } = io.readModelPoints(bytes, {
  sheet: 'Policies',
  columns: { reserve: { product: ['count', 'amount'] }, guaranteedRate: 'TMG', name: null },
  units: { guaranteedRate: 'percent' },
  codes: { sex: { F: 'female', M: 'male' } },
  defaults: { lapseRate: 0.03 },
});
export const read: SavingsFund = savingsFund({
  ...fund,
  modelPoints,
  mortality: io.readMortalityTable(text, { years: 'birth', closed: true }).mortality,
  lapseTable: io.readLapseTable(text, { separator: ';', decimalMark: ',' }).lapseTable,
  assets: {
    bonds: io.readBonds(bytes, { valuationDate: '2025-12-31', dateOrder: 'dayMonthYear' }).bonds,
    equities: io.readEquities(text, { defaults: { equityClass: 'type1' } }).equities,
    properties: io.readProperties(text).properties,
  },
});

const workbook = io.readEiopaWorkbook(bytes);
const curves: Record<string, Curve> = {
  published: io.eiopaCurve(workbook, 'EUR', { withVolatilityAdjustment: true }),
  own: io.readCurve(text, { compounding: 'annual', units: { rate: 'basisPoints' } }).curve,
  scenarios: io.readScenarioSet({ deflators: text, equity: { contents: bytes, headerRow: 2 } }).scenarios.curve,
};
export const figures: number[] = [
  modelPoints[0].reserve,
  workbook.markets[0].basic.ufr,
  ...io.readHistory(text, { repeatedDates: 'last' }).values,
  ...io.readNumericTable(text, { columns: ['value'] }).rows[0],
];

const tables: Readonly<Record<string, report.ReportTable>> = report.resultTables(marketScr);
const charts: report.ReportChart[] = [
  await report.curveChart(curves, { years: 60, compounding: 'continuous' }),
  ...(await report.resultCharts(marketScr, { inputs: { market, fund } })),
];
export const spreadsheet: Uint8Array = await io.writeXlsx({ ...tables, modelPoints });
export const texts: string[] = [
  ...unusedColumns,
  charts[0].svg,
  io.writeCsv(modelPoints, { separator: ';', byteOrderMark: true }),
  report.formatResult(marketScr, { details: true }),
  await report.htmlReport(marketScr, { title: 'Year end' }),
];
