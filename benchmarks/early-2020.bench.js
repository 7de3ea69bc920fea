// The market's moves of early 2020 on the example book: a monitor beside full calculations. The series are not in the project.
import { existsSync, readFileSync } from 'node:fs';
import { calibrateMonitor, eu2026Rules, monitorReading, monitorStress, standardFormulaScr } from 'solvency-kit';
import { readHistory } from 'solvency-kit/io';
import { threadPool } from 'solvency-kit/threads';
import { bookMarket, bookUndertaking, exampleBook } from '../examples/support/book.js';
import { percent, skip, table } from './tables.js';

const folder = new URL('../../shared/data/market/', import.meta.url);
if (!existsSync(folder)) skip('../shared/data/market is absent');
const read = (name, options) => readHistory(readFileSync(new URL(`${name}.csv`, folder)), options);
const maturities = [1, 5, 10, 30];
const series = maturities.map((years) => `ecb_SR_${years}Y`);
const history = {
  stoxx: read('stoxx50e_a'),
  ...Object.fromEntries(series.map((name) => [name, read(name, { units: { value: 'percent' } })])),
};
const indicators = { equity: 'stoxx', rates: { series, maturities, compounding: 'continuous' } };
const inputs = {
  market: bookMarket(),
  fund: exampleBook(),
  rules: eu2026Rules,
  symmetricAdjustment: 0,
  undertaking: bookUndertaking,
};

const executor = threadPool();
const monitor = await calibrateMonitor({ ...inputs, date: '2019-12-30', indicators, history }, { executor });
const rows = [];
for (const day of ['01-15', '01-31', '02-14', '02-28', '03-02', '03-09', '03-12', '03-18', '03-24', '03-31']) {
  const { date, scrRatio, transition, flags } = monitorReading(monitor, { date: `2020-${day}`, history });
  const full = await standardFormulaScr({ ...inputs, ...monitorStress(monitor, transition) }, { seed: day, executor });
  rows.push([date, percent(scrRatio.value), percent(full.scrRatio.value), flags.outsideZone.join(', ')]);
}
table(['Date', 'Monitor', 'Full calculation', 'Outside the zone'], rows);
