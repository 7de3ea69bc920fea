// A monitor of the example book: its cost and accuracy beside full calculations, and the size of a bundle that reads it.
// With the EURO STOXX 50 and the ECB's rates beside the project, it also follows the first quarter of 2020.
// `node benchmarks/monitor.bench.js cost`, `lsmc` or `2020` runs one part.
import { existsSync, readFileSync } from 'node:fs';
import {
  backtestMonitor,
  calibrateMonitor,
  eu2026Rules,
  monitorReading,
  monitorStress,
  standardFormulaScr,
  validateMonitor,
} from 'solvency-kit';
import { readHistory } from 'solvency-kit/io';
import { bookMarket, bookUndertaking, exampleBook } from '../examples/support/book.js';
import { generatedHistory } from '../examples/support/history.js';
import { readerBundle } from '../test/monitoring/bundle.js';
import { bestOf, report } from './measure.js';

const runs = (part) => [undefined, part].includes(process.argv[2]);
const book = { market: bookMarket(), fund: exampleBook() };
const inputs = { ...book, rules: eu2026Rules, symmetricAdjustment: 0, undertaking: bookUndertaking };
const percent = (value) => `${(100 * value).toFixed(1)}%`;

/** Processor time, because a calibration is too long to repeat until a quiet spell comes. */
async function cpuSeconds(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

async function fourFactors(method) {
  const rates = { series: ['rate'], maturities: [10], compounding: 'continuous' };
  const indicators = { equity: 'index', rates, sovereignSpread: 'sovereign', corporateSpread: 'corporate' };
  const history = generatedHistory();
  let monitor;
  const calibration = await cpuSeconds(async () => {
    monitor = await calibrateMonitor({ ...inputs, date: '2025-12-31', indicators, history }, { method });
  });
  const levels = Object.fromEntries(Object.entries(history).map(([name, { values }]) => [name, values.at(-1)]));
  const read = () => {
    for (let day = 0; day < 500; day++) monitorReading(monitor, { date: '2026-03-31', levels });
  };
  const best = await bestOf(3, {
    full: () => cpuSeconds(() => standardFormulaScr(inputs, { paths: 4096 })),
    reading: async () => (await cpuSeconds(read)) / 500,
  });
  console.log(
    `${method}: zone ${JSON.stringify(monitor.zone, (_, value) => (value.toFixed ? percent(value) : value))}`,
  );
  report('full calculation, processor seconds', best.full);
  report('calibration, in full calculations', calibration / best.full, { atMost: 50 });
  report('reading, in thousandths of a full calculation', (1000 * best.reading) / best.full, { atMost: 1 });

  const random = await validateMonitor(monitor, book, { steps: 0, randomPoints: 30 });
  report('30 random transitions, mean error in %', 100 * random.trusted.meanAbsoluteError, { atMost: 1.5 });
  report('worst error in %', 100 * random.trusted.largestError, { atMost: 5 });
  report('points within their 95% interval', random.trusted.covered + random.nearTie.covered);
  report('points near a tie', random.nearTie.count, { atMost: 5 });
  report('their worst error in %', 100 * random.nearTie.largestError);
  const steps = await validateMonitor(monitor, book, { randomPoints: 0 });
  console.log(`Ten steps to the worst case, errors: ${steps.points.map(({ error }) => percent(error)).join(' ')}`);
}

async function firstQuarterOf2020(folder) {
  const read = (name, options) => readHistory(readFileSync(new URL(`${name}.csv`, folder)), options);
  const maturities = [1, 5, 10, 30];
  const series = maturities.map((years) => `ecb_SR_${years}Y`);
  const history = {
    stoxx: read('stoxx50e_a'),
    ...Object.fromEntries(series.map((name) => [name, read(name, { units: { value: 'percent' } })])),
  };
  const indicators = { equity: 'stoxx', rates: { series, maturities, compounding: 'continuous' } };
  const monitor = await calibrateMonitor({ ...inputs, date: '2019-12-30', indicators, history });
  const checks = [];
  for (const day of ['01-15', '01-31', '02-14', '02-28', '03-02', '03-09', '03-12', '03-18', '03-24', '03-31']) {
    const observation = { date: `2020-${day}`, history };
    const { transition } = monitorReading(monitor, observation);
    const full = await standardFormulaScr({ ...inputs, ...monitorStress(monitor, transition) }, { seed: day });
    checks.push({ ...observation, full });
  }
  console.log(`The moves of early 2020 on the example book, with the zone ${JSON.stringify(monitor.zone)}`);
  for (const { reading, fullRatio, error } of backtestMonitor(monitor, checks).points) {
    const outside = reading.flags.outsideZone.join(' and ') || 'nothing';
    const ratios = `monitor ${percent(reading.scrRatio.value)}, full ${percent(fullRatio.value)}`;
    console.log(`  ${reading.date}: ${ratios}, error ${percent(error)}, outside the zone: ${outside}`);
  }
}

report('minified reader, kB', Buffer.byteLength(readerBundle()) / 1000, { atMost: 60 });
if (runs('cost')) await fourFactors('curveFitting');
if (runs('lsmc')) await fourFactors('lsmc');
const folder = new URL('../../shared/data/market/', import.meta.url);
if (!existsSync(folder)) console.log('Skipping the first quarter of 2020: ../shared/data/market is absent');
else if (runs('2020')) await firstQuarterOf2020(folder);
