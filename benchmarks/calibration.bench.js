// The fit of each model to a day's euro option quotes, and the time of G2++'s. Needs g++. The quotes are not in the project.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { calibrateIndexModel, calibrateRateModel } from 'solvency-kit';
import { midQuotes, overnightCurve, stoxxOptions, wholeYearSwaptions } from '../test/support/option-quotes.js';
import { bestOf, seconds } from './measure.js';
import { figures, folderOrSkip, goal, table } from './tables.js';
import { cppYardstick } from './yardstick.js';

const folder = folderOrSkip('data/options');
const curve = overnightCurve(folder);
const swaptions = wholeYearSwaptions(folder, curve);
const fitRates = (options) => calibrateRateModel({ curve, quotes: swaptions, ...options });

// A user calibrates once, so the time includes the compiler's warming up.
if (process.argv[2] === 'once') {
  console.log(await seconds(() => fitRates({ model: 'g2PlusPlus' })));
  process.exit();
}
const [paths, scalar] = [150_000, cppYardstick(1)];
const time = await bestOf(5, {
  ours: () => Number(execFileSync(process.execPath, [fileURLToPath(import.meta.url), 'once'])),
  scalar: () => (scalar(paths) * paths) / 1e6,
});

const periodStarts = [0, 1, 2, 5, 10, 20];
const g2 = fitRates({ model: 'g2PlusPlus' });
const basisPoints = ({ rootMeanSquareError }) => 1e4 * rootMeanSquareError;
table(
  [`${swaptions.length} swaptions`, 'Error in basis points', `With ${periodStarts.length} periods`],
  [
    ['Hull-White', basisPoints(fitRates()), basisPoints(fitRates({ periodStarts }))],
    ['G2++', goal(basisPoints(g2), { atMost: 1.55 }), basisPoints(fitRates({ model: 'g2PlusPlus', periodStarts }))],
  ],
);
figures({ 'Seconds to fit G2++': time.ours, 'Over the yardstick': goal(time.ours / time.scalar, { atMost: 1 }) });

const all = stoxxOptions(folder);
const sets = [all, midQuotes(all)];
const points = (options) =>
  sets.map(
    (quotes) => 100 * calibrateIndexModel({ rates: g2.model, correlation: 0, quotes, ...options }).rootMeanSquareError,
  );
table(
  ['Error in volatility points', `${all.length} calls and puts`, `Their ${sets[1].length} means`],
  [
    ['Black-Scholes', ...points()],
    ['Black-Scholes with 5 periods', ...points({ periodStarts: [0, 2, 3, 5, 7] })],
    ['Heston', ...points({ model: 'heston' })],
  ],
);
