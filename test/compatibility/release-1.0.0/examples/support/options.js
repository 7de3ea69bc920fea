// Teuguia's European call: at the money, two years, valued after one.
import { normalCdf } from 'solvency-kit';

const RATE = 0.035;

export function callPrice(spot, volatility = 0.3) {
  const d1 = (Math.log(spot) + RATE) / volatility + volatility / 2;
  return spot * normalCdf(d1) - Math.exp(-RATE) * normalCdf(d1 - volatility);
}

/** The mean discounted payoff over antithetic pairs of paths: a noisy estimate of {@link callPrice}. */
export function simulateCall(random, pairs, spot, volatility = 0.3) {
  let sum = 0;
  for (let pair = 0; pair < pairs; pair++) {
    const move = volatility * random.normal();
    for (const sign of [1, -1])
      sum += Math.max(spot * Math.exp(sign * move - volatility ** 2 / 2) - Math.exp(-RATE), 0);
  }
  return sum / (2 * pairs);
}

export const spotFactor = { name: 'spot', range: [0.4, 2], base: 1 };
export const volatilityFactor = { name: 'volatility', range: [0.1, 0.5], base: 0.3 };

/** Fitting data for a design whose factors are the spot and, perhaps, the volatility. */
export function simulateDesign({ factors, scenarios }, random, pairs) {
  const inputs = scenarios.map(({ point }) => point);
  return { factors, inputs, outputs: inputs.map((point) => simulateCall(random, pairs, ...point)) };
}

/** The exact prices at a design's points. */
export function priceDesign({ scenarios }) {
  const inputs = scenarios.map(({ point }) => point);
  return { inputs, outputs: inputs.map((point) => callPrice(...point)) };
}
