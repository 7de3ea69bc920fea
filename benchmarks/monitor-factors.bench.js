// A monitor of ten factors on a book of 300 points, beside full calculations. An argument sets the seed.
import { calibrateMonitor, eu2026Rules, standardFormulaScr, validateMonitor } from 'solvency-kit';
import { bookMarket, bookUndertaking, exampleBook } from '../examples/support/book.js';
import { bestOf, cpuSeconds, mean } from './measure.js';
import { figures, goal, percent } from './tables.js';

const [seed = 'ten factors'] = process.argv.slice(2);
const book = { market: bookMarket(), fund: exampleBook({ points: 300, bonds: 50 }) };
const inputs = { ...book, rules: eu2026Rules, symmetricAdjustment: 0, undertaking: bookUndertaking };
// About a quarter's moves. The volatility adjustment doubles each point's cost, since the risk margin is without it.
const zone = {
  equity: [-0.2, 0.15],
  rateLevel: [-0.007, 0.007],
  rateSlope: [-0.005, 0.005],
  sovereignSpread: [-0.003, 0.005],
  corporateSpread: [-0.005, 0.008],
  property: [-0.08, 0.06],
  equityVolatility: [-0.25, 0.4],
  rateVolatility: [-0.2, 0.3],
  volatilityAdjustment: [-0.001, 0.002],
  equityWeight: [-0.02, 0.02],
};

const { full } = await bestOf(5, { full: () => cpuSeconds(() => standardFormulaScr(inputs, { paths: 4096 })) });
let monitor;
const calibration = await cpuSeconds(async () => {
  monitor = await calibrateMonitor({ ...inputs, date: '2025-12-31', zone }, { seed });
});
const { points, untrusted } = await validateMonitor(monitor, book, { steps: 0, randomPoints: 60, seed });
const errors = points.map(({ error }) => Math.abs(error));

figures({
  'A calibration, in full calculations': goal(calibration / full, { atMost: 100 }),
  'Mean error of the ratio at 60 random transitions': goal(mean(errors), { atMost: 0.015 }, percent),
  'The largest': goal(Math.max(...errors), { atMost: 0.05 }, percent),
  'Within their 95% interval': goal(mean(points.map(({ covered }) => Number(covered))), { atLeast: 0.9 }, percent),
  Trusted: goal(points.length - untrusted.count, { atLeast: 60 }),
  'Root mean square error at those transitions': percent(Math.sqrt(mean(errors.map((error) => error ** 2)))),
  "The monitor's own figure for it, from held-out points": percent(monitor.validation.error),
  'The widening of its errors': monitor.validation.widening,
});
