// Teuguia's grid of five bases against four selections (section 4.1.4), with Krah's adaptive selection beside them.
// His portfolio is not public, so the target is his call, as a function of the spot and the volatility.
import { fitProxy, fittingDesign, randomStream, validateProxy, validationDesign } from 'solvency-kit';
import { priceDesign, simulateDesign, spotFactor, volatilityFactor } from './support/options.js';
import { printTable } from './support/print.js';

const factors = [spotFactor, volatilityFactor];
const data = simulateDesign(fittingDesign({ factors, count: 16_384 }), randomStream('bases'), 1);
const exact = priceDesign(validationDesign({ factors, quasiRandom: 128 }));

for (const weighted of [false, true]) {
  const rows = [];
  for (const basis of weighted
    ? ['laguerre', 'hermite', 'chebyshev']
    : ['monomial', 'laguerre', 'legendre', 'hermite', 'chebyshev']) {
    const row = { basis };
    for (const selection of ['full', 'forward', 'backward', 'stepwise', 'adaptive']) {
      const proxy = await fitProxy(data, { basis, weighted, selection, criterion: 'cp', maxDegree: 5 });
      const { rootMeanSquareError } = validateProxy(proxy, exact, { scale: 1 });
      row[selection] = `${rootMeanSquareError.toFixed(4)} (${proxy.terms.length})`;
    }
    rows.push(row);
  }
  printTable(`${weighted ? 'Weighted' : 'Plain'} bases: root mean square error (terms)`, rows);
}
