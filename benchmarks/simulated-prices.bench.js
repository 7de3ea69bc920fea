// The reference prices from 2^18 simulated paths, and the bias of Heston's scheme with its default sub-steps.
import { readFileSync } from 'node:fs';
import { heston, zeroCurve } from 'solvency-kit';
import { creditPrices, g2Prices, hestonBiases, termStructurePrices } from '../test/support/simulated-prices.js';
import { goal, table } from './tables.js';

const PATHS = 2 ** 18;
const [models, credit] = ['models', 'credit'].map((name) =>
  JSON.parse(readFileSync(new URL(`../test/reference/${name}.json`, import.meta.url), 'utf8')),
);

const { maturities, continuousZeroRates: rates } = models.curves.sloped;
const curve = zeroCurve({ maturities, rates, compounding: 'continuous' });
const expiries = [1, 2, 5, 10];
const biases = [];
for (const { v0, kappa, theta, sigma, rho, fellerRatio } of Object.values(models.heston.parameters)) {
  const variances = { initialVariance: v0, longTermVariance: theta };
  const equity = heston({ ...variances, meanReversion: kappa, varianceVolatility: sigma, correlation: rho });
  const found = await hestonBiases(equity, curve, expiries, PATHS);
  const largest = (expiry) => Math.max(...found.flatMap((one) => (one.expiry === expiry ? Math.abs(one.bias) : [])));
  biases.push([fellerRatio, ...expiries.map((expiry) => goal(largest(expiry), { atMost: 0.3 }))]);
}
table(['Feller ratio', ...expiries.map((expiry) => `Largest bias in points, year ${expiry}`)], biases);

const prices = {
  'G2++ bond options, caplets and swaptions': await g2Prices(models, PATHS),
  'Options on a term structure': await termStructurePrices(models, PATHS),
  'Bonds under an intensity': await creditPrices(credit, PATHS),
};
table(
  ['Prices', 'Count', 'Largest gap in standard errors'],
  Object.entries(prices).map(([name, results]) => {
    const gaps = results.map(({ value, expected, standardError }) => Math.abs(value - expected) / standardError);
    return [name, results.length, goal(Math.max(...gaps), { atMost: 4 })];
  }),
);
