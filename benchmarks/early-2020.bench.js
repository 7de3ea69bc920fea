// The market's moves of early 2020, applied to the example book's balance sheet and curve of 2025: a monitor beside full
// calculations. It is no insurer's ratio in 2020. The index and rate series are not in the project.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { calibrateMonitor, eu2026Rules, monitorReading, monitorStress, standardFormulaScr } from 'solvency-kit';
import { readHistory } from 'solvency-kit/io';
import { threadPool } from 'solvency-kit/threads';
import { bookMarket, bookUndertaking, exampleBook } from '../examples/support/book.js';
import { folderOrSkip, percent, table } from './tables.js';

const folder = folderOrSkip('data/market');
const read = (name, options) => readHistory(readFileSync(join(folder, `${name}.csv`)), options);
const maturities = [1, 5, 10, 30];
const series = maturities.map((years) => `ecb_SR_${years}Y`);
// Stated, not observed: round figures of about the size of that spring's moves. The volatilities are long-term ones.
const STATED = ['sovereignSpread', 'corporateSpread', 'equityVolatility', 'rateVolatility'];
const LEVELS = {
  '2019-12-30': [0.003, 0.01, 0.18, 0.005],
  '2020-01-15': [0.003, 0.01, 0.18, 0.005],
  '2020-01-31': [0.003, 0.01, 0.18, 0.005],
  '2020-02-14': [0.003, 0.01, 0.18, 0.005],
  '2020-02-28': [0.004, 0.012, 0.198, 0.0055],
  '2020-03-02': [0.004, 0.012, 0.198, 0.0055],
  '2020-03-09': [0.005, 0.015, 0.216, 0.006],
  '2020-03-12': [0.006, 0.018, 0.234, 0.0065],
  '2020-03-18': [0.007, 0.022, 0.27, 0.007],
  '2020-03-24': [0.006, 0.024, 0.252, 0.0065],
  '2020-03-31': [0.005, 0.023, 0.234, 0.006],
};
const zone = {
  sovereignSpread: [-0.003, 0.004],
  corporateSpread: [-0.004, 0.006],
  equityVolatility: [-0.2, 0.3],
  rateVolatility: [-0.2, 0.3],
};
const dates = Object.keys(LEVELS);
const history = {
  ...Object.fromEntries(STATED.map((name, at) => [name, { dates, values: dates.map((date) => LEVELS[date][at]) }])),
  stoxx: read('stoxx50e_a'),
  ...Object.fromEntries(series.map((name) => [name, read(name, { units: { value: 'percent' } })])),
};
const indicators = {
  ...Object.fromEntries(STATED.map((name) => [name, name])),
  equity: 'stoxx',
  rates: { series, maturities, compounding: 'continuous' },
};
const inputs = {
  market: bookMarket(),
  fund: exampleBook(),
  rules: eu2026Rules,
  symmetricAdjustment: 0,
  undertaking: bookUndertaking,
};

const executor = threadPool();
const monitor = await calibrateMonitor(
  { ...inputs, date: dates[0], indicators, history, zone, reextrapolate: true },
  { executor },
);
const points = (...moves) => moves.map((move) => Math.round(1e4 * move)).join(', ');
const shares = (...moves) => moves.map((move) => `${Math.round(100 * move)}%`).join(', ');
const rows = [];
for (const date of dates.slice(1)) {
  const { scrRatio, transition, flags, trusted } = monitorReading(monitor, { date, history });
  const { equity, rateLevel, sovereignSpread, corporateSpread, equityVolatility, rateVolatility } = transition;
  const full = await standardFormulaScr({ ...inputs, ...monitorStress(monitor, transition) }, { seed: date, executor });
  rows.push([
    date,
    shares(equity),
    points(rateLevel),
    points(sovereignSpread, corporateSpread),
    shares(equityVolatility, rateVolatility),
    percent(scrRatio.value),
    percent(full.scrRatio.value),
    trusted ? 'Yes' : `No: ${flags.failedValidation ? 'validation' : flags.outsideZone.join(', ')}`,
  ]);
}
await executor.close();
const moves = ['Equity', 'Rates, bp', 'Stated spreads, bp', 'Stated volatilities'];
table(['Moves up to', ...moves, '2025 book: monitor', 'Full calculation', 'Trusted'], rows);
