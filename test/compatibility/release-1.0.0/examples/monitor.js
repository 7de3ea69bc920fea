// Follows the example book's solvency ratio through a quarter, from one calibration and each day's market data.
//   node examples/monitor.js                        a small book, on a history that it generates
//   node examples/monitor.js full                   the whole book at the default settings, which takes a minute
//   node examples/monitor.js 2019-12-30 equity.csv rate.csv     on an index and a 10-year zero rate in percent
import { readFileSync } from 'node:fs';
import { calibrateMonitor, eu2026Rules, monitorStress, standardFormulaScr } from 'solvency-kit';
import { readHistory } from 'solvency-kit/io';
import {
  backtestMonitor,
  loadMonitor,
  monitorHistory,
  monitorSensitivity,
  monitorWhatIf,
  smallestBreach,
  splitRatioChange,
} from 'solvency-kit/monitoring';
import { bookMarket, bookUndertaking, exampleBook } from './support/book.js';
import { generatedHistory } from './support/history.js';
import { printTable } from './support/print.js';

const isFull = process.argv.includes('full');
const [date = '2025-12-31', equityFile, rateFile] = process.argv.slice(2).filter((word) => word !== 'full');
if (process.argv.length > 2 + Number(isFull) && !rateFile)
  throw new Error('Give a date, an index file and a rate file');
const history = rateFile
  ? {
      index: readHistory(readFileSync(equityFile)),
      rate: readHistory(readFileSync(rateFile), { units: { value: 'percent' } }),
    }
  : generatedHistory();
const indicators = {
  equity: 'index',
  rates: { series: ['rate'], maturities: [10], compounding: 'continuous' },
  ...(isFull && !rateFile && { sovereignSpread: 'sovereign', corporateSpread: 'corporate' }),
};

const book = {
  market: bookMarket(),
  fund: exampleBook(isFull ? {} : { points: 200, bonds: 50, horizon: 30 }),
  rules: eu2026Rules,
  symmetricAdjustment: 0,
  undertaking: bookUndertaking,
};
const paths = isFull ? 4096 : 512;
const calibrated = await calibrateMonitor(
  { ...book, date, indicators, history, limits: { scrRatio: 2.5 } },
  isFull ? {} : { paths, transitions: 24, pathsPerTransition: 128 },
);

// From here to the back-test, only the saved text and `solvency-kit/monitoring` are needed.
const saved = JSON.stringify(calibrated);
const monitor = loadMonitor(saved);
const percent = (value, digits = 1) => `${(100 * value).toFixed(digits)}%`;
const points = (value) => (100 * value).toFixed(1);
const moves = (transition) =>
  Object.entries(transition)
    .filter(([, move]) => move !== 0)
    .map(([factor, move]) => `${factor} ${percent(move, 2)}`)
    .join(', ');
const warnings = ({ flags }) =>
  [
    ...flags.outsideZone.map((factor) => `${factor} outside the zone`),
    ...Object.keys(flags.stale).map((series) => `${series} stale`),
    ...flags.underLimit.map((ratio) => `${ratio} under its limit`),
    ...['pastAge', 'rulesNotInForce', 'nearTie'].filter((flag) => flags[flag]),
  ].join(', ');

console.log(
  `Calibrated for ${date} on ${monitor.calibration.paths} paths, and saved in ${Math.round(saved.length / 1000)} kB`,
);
printTable(
  'The probable zone, which holds 95% of past three-month changes',
  Object.entries(monitor.zone).map(([factor, [low, high]]) => ({
    factor,
    from: percent(low, 2),
    to: percent(high, 2),
  })),
);

const readings = monitorHistory(monitor, history, { to: monitor.validUntil });
const today = readings.at(-1);
printTable(
  'Every fifth trading day, in million euros',
  readings
    .filter((_, day) => (readings.length - 1 - day) % 5 === 0)
    .map((reading) => ({
      date: reading.date,
      equity: percent(reading.transition.equity),
      rates: percent(reading.transition.rateLevel, 2),
      'own funds': (reading.ownFunds.value / 1e6).toFixed(0),
      SCR: (reading.scr.value / 1e6).toFixed(0),
      ratio: percent(reading.scrRatio.value, 0),
      '95% interval': `${percent(reading.scrRatio.lower, 0)} to ${percent(reading.scrRatio.upper, 0)}`,
      '14 days': percent(reading.averageScrRatio, 0),
      warnings: warnings(reading),
    })),
);

const now = { date: today.date, history };
const split = splitRatioChange(monitor, { to: now });
printTable(
  `The ratio moved by ${points(split.change)} points`,
  Object.keys(split.inOrder).map((factor) => ({
    factor,
    'in order': points(split.inOrder[factor]),
    Shapley: points(split.shapley[factor]),
  })),
);
printTable(
  "Sensitivity to rates, at today's other levels",
  monitorSensitivity(monitor, { factors: ['rateLevel'], points: 5, from: now }).map(({ transition, scrRatio }) => ({
    'change since calibration': percent(transition.rateLevel, 2),
    ratio: percent(scrRatio.value, 0),
  })),
);
const scenarios = { 'equity falls 10%': { equity: -0.1 }, 'rates rise 25 bp': { rateLevel: 0.0025 } };
printTable(
  'What if, from today',
  Object.entries(monitorWhatIf(monitor, scenarios, { from: now })).map(([scenario, reading]) => ({
    scenario,
    ratio: percent(reading.scrRatio.value, 0),
    warnings: warnings(reading),
  })),
);
const { limit, joint } = smallestBreach(monitor, { from: now });
const breach = joint ? moves(joint.move) || 'none, it is there already' : 'none inside the zone';
console.log(`\nThe smallest move from today to a ratio under ${percent(limit, 0)}: ${breach}`);

const checks = [];
for (const { date, transition } of isFull ? readings.filter((_, day) => day % 10 === 9) : [today]) {
  const full = await standardFormulaScr({ ...book, ...monitorStress(monitor, transition) }, { paths, seed: date });
  checks.push({ date, history, full });
}
printTable(
  'Back-test against full calculations',
  backtestMonitor(monitor, checks).points.map(({ reading, fullRatio, error }) => ({
    date: reading.date,
    monitor: percent(reading.scrRatio.value),
    full: percent(fullRatio.value),
    error: percent(error),
    warnings: warnings(reading),
  })),
);
