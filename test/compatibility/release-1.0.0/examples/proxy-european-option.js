// Teuguia's sections 3.1 and 3.4: a polynomial fitted to noisy payoffs converges to the Black-Scholes price.
import {
  fitProxy,
  fittingDesign,
  formatProxy,
  predictProxy,
  randomStream,
  validateProxy,
  validationDesign,
} from 'solvency-kit';
import { callPrice, priceDesign, simulateDesign, spotFactor } from './support/options.js';
import { printTable } from './support/print.js';

const factors = [spotFactor];
const exact = priceDesign(validationDesign({ factors, quasiRandom: 64 }));
const rows = [];
let data;
for (const count of [512, 2048, 8192, 32_768]) {
  data = simulateDesign(fittingDesign({ factors, count }), randomStream('option', count), 1);
  const row = { points: count };
  for (const maxDegree of [2, 3, 4, 6]) {
    const proxy = await fitProxy(data, { selection: 'full', maxDegree });
    row[`degree ${maxDegree}`] = validateProxy(proxy, exact, { scale: 1 }).rootMeanSquareError.toFixed(4);
  }
  rows.push(row);
}
printTable('Root mean square error of the price after one year', rows);

const proxy = await fitProxy(data, { varianceCorrection: true });
console.log(`\n${formatProxy(proxy)}`);
const compare = (spot) => ({ spot, proxy: predictProxy(proxy, [spot]), 'Black-Scholes': callPrice(spot).toFixed(5) });
printTable('The adaptive proxy', [0.6, 1, 1.4, 1.8].map(compare));
