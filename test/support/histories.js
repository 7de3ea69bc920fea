// Simulated histories whose parameters are known.
import { randomStream } from 'solvency-kit';

/** Month ends up to December 2024. `step` takes a random stream, and gives each series' next change by name. */
export function simulatedHistory({ years, months = 1, seed, starts, step }) {
  const random = randomStream(seed);
  const count = (12 * years) / months;
  const dates = Array.from({ length: count + 1 }, (_, at) =>
    new Date(Date.UTC(2024 - years, 12 + at * months, 0)).toISOString().slice(0, 10),
  );
  const history = Object.fromEntries(Object.entries(starts).map(([name, start]) => [name, { dates, values: [start] }]));
  for (let at = 0; at < count; at++) {
    for (const [name, change] of Object.entries(step(random))) {
      const { values } = history[name];
      // An index starts at 1 or more, and its change is a logarithm.
      values.push(starts[name] >= 1 ? values[at] * Math.exp(change) : values[at] + change);
    }
  }
  return history;
}

/** Over a year, at 1, 10 and 20 years. The two moves are at right angles, so they are the principal components. */
export const WALK = {
  level: [0.005, 0.005, 0.005],
  slope: [-0.002, 0, 0.002],
  volatility: 0.2,
  drift: 0.03,
  correlation: 0.5,
};
export const WALK_OPTIONS = {
  rates: { series: ['short', 'middle', 'long'], maturities: [1, 10, 20], compounding: 'annual' },
  factors: [{ name: 'equity', series: 'index' }],
};

/** Monthly random walks of a curve and an index, whose return is correlated with the level. */
export function randomWalks(years, seed) {
  const { level, slope, volatility, drift, correlation } = WALK;
  const step = (random) => {
    const [first, second, third] = [0, 1, 2].map(() => random.normal() / Math.sqrt(12));
    const [short, middle, long] = level.map((size, at) => size * first + slope[at] * second);
    return {
      short,
      middle,
      long,
      index: drift / 12 + volatility * (correlation * first + Math.sqrt(1 - correlation ** 2) * third),
    };
  };
  return simulatedHistory({ years, seed, starts: { short: 0.1, middle: 0.1, long: 0.1, index: 100 }, step });
}
