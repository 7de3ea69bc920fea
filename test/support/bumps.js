// Slopes by central differences of valuations on shared paths, to check those of the backward pass.
import { valueFund } from 'solvency-kit';

const curve = (absolute) => ({ curve: { compounding: 'continuous', absolute } });

/** By each slope's path in a result: its stress for a size, and the size to use. */
export function bumpsOf(years) {
  const zeroRate = (year) => [
    `zeroRates.${year - 1}`,
    [(size) => curve({ maturities: [year - 1, year, year + 1], values: [0, size, 0] }), 1e-3 / year],
  ];
  const each = (kind, names, step) =>
    names.map((name) => [`${kind}.${name}`, [(size) => ({ [kind]: { [name]: size } }), step]]);
  return Object.fromEntries([
    ['rates', [curve, 5e-4]],
    ...years.map(zeroRate),
    ...['equity', 'property'].map((name) => [name, [(size) => ({ [name]: size }), 0.02]]),
    ...each('spreads', ['sovereign', 'corporate'], 5e-4),
    ...each('volatilities', ['rates', 'equity', 'property'], 0.03),
    ...['lapses', 'mortality', 'expenses'].map((name) => [name, [(relative) => ({ [name]: { relative } }), 0.03]]),
    ['expenseInflation', [(inflation) => ({ expenses: { inflation } }), 1e-3]],
  ]);
}

export const slopeAt = (slopes, path) => path.split('.').reduce((part, key) => part[key], slopes);

export async function bumped(inputs, [stressOf, size], options) {
  const [up, down] = [
    await valueFund({ ...inputs, stress: stressOf(size) }, options),
    await valueFund({ ...inputs, stress: stressOf(-size) }, options),
  ];
  return Object.fromEntries(
    ['ownFunds', 'bestEstimate'].map((name) => [name, (up[name].value - down[name].value) / (2 * size)]),
  );
}

/** Each slope's gap from its bump, over 2% of the largest slope of its kind plus three standard errors. */
export async function gapsFromBumps(inputs, result, years, options) {
  const gaps = [];
  for (const [path, bump] of Object.entries(bumpsOf(years))) {
    const found = await bumped(inputs, bump, options);
    for (const output of ['ownFunds', 'bestEstimate']) {
      const kind = result[output][path.split('.')[0]];
      const largest = Math.max(...('value' in kind ? [kind] : Object.values(kind)).map(({ value }) => Math.abs(value)));
      const { value, standardError } = slopeAt(result[output], path);
      const gap = Math.abs(value - found[output]);
      gaps.push({ name: `${output}.${path}`, share: gap === 0 ? 0 : gap / (0.02 * largest + 3 * standardError) });
    }
  }
  return gaps;
}
