// A monitor of the example book: its cost and accuracy beside full calculations.
import { calibrateMonitor, eu2026Rules, monitorReading, standardFormulaScr, validateMonitor } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { bookMarket, bookUndertaking, exampleBook } from '../examples/support/book.js';
import { generatedHistory } from '../examples/support/history.js';
import { bestOf, cpuSeconds } from './measure.js';
import { goal, percent, sideBySide } from './tables.js';

const book = { market: bookMarket(), fund: exampleBook() };
const inputs = { ...book, rules: eu2026Rules, symmetricAdjustment: 0, undertaking: bookUndertaking };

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
  const executor = threadPool();
  const { trusted, nearTie } = await validateMonitor(monitor, book, { steps: 0, randomPoints: 30, executor });
  const steps = await validateMonitor(monitor, book, { randomPoints: 0, executor });
  await executor.close();
  return {
    'A calibration, in full calculations': goal(calibration / best.full, { atMost: 50 }),
    'A reading, in full calculations': goal(best.reading / best.full, { atMost: 0.001 }),
    'A reading, in milliseconds': 1000 * best.reading,
    'Its own error, on held-out points': percent(monitor.validation.error),
    'Mean error of the ratio at 30 random transitions': goal(trusted.meanAbsoluteError, { atMost: 0.015 }, percent),
    'The largest': goal(trusted.largestError, { atMost: 0.05 }, percent),
    'Of the 30, within their 95% interval': trusted.covered + nearTie.covered,
    'Near a tie, and so left out of the errors': goal(nearTie.count, { atMost: 5 }),
    'Largest error on ten steps to the worst case': percent(
      Math.max(...steps.points.map(({ error }) => Math.abs(error))),
    ),
  };
}

sideBySide({ 'Curve fitting': await fourFactors('curveFitting'), LSMC: await fourFactors('lsmc') });
