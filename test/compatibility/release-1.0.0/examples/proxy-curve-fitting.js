// Vedani's section 5: few precise points (curve fitting) against many noisy ones (LSMC), for the same number of paths.
import { fitProxy, fittingDesign, predictProxy, randomStream, validateProxy, validationDesign } from 'solvency-kit';
import { priceDesign, simulateDesign, spotFactor, volatilityFactor } from './support/options.js';
import { printTable } from './support/print.js';

const PAIRS = 8192;
const SEEDS = 8;
const factors = [spotFactor, volatilityFactor];
const exact = priceDesign(validationDesign({ factors, quasiRandom: 64 }));

const rows = [];
for (const count of [32, 128, 1024, PAIRS]) {
  let [error, width, rejected] = [0, 0, 0];
  for (let seed = 1; seed <= SEEDS; seed++) {
    const data = simulateDesign(fittingDesign({ factors, count, seed }), randomStream(seed, count), PAIRS / count);
    const proxy = await fitProxy(data, { selection: 'full', maxDegree: 5 });
    error += validateProxy(proxy, exact, { scale: 1 }).rootMeanSquareError / SEEDS;
    for (const { lower, upper } of exact.inputs.map((point) => predictProxy(proxy, point))) {
      width += (upper - lower) / exact.inputs.length / SEEDS;
    }
    if (proxy.fit.breuschPagan.pValue < 0.05) rejected++;
  }
  rows.push({
    points: count,
    'paths each': (2 * PAIRS) / count,
    'root mean square error': error.toFixed(4),
    'width of the 95% interval': width.toFixed(4),
    'equal variance rejected': `${rejected} of ${SEEDS}`,
  });
}
printTable(`A proxy of degree 5 for a call, on ${2 * PAIRS} paths`, rows);
