import { monitorReading, randomStream, sobolPoints } from 'solvency-kit';
import { expect, test } from 'vitest';
import { rejectedCandidates } from '../../src/proxy/fit/terms.js';
import { accounts, figuresAt, knownMonitor, resultsOf } from '../monitoring/support.js';
import { expectInputError } from '../support/assertions.js';

const resultAt = (transition) => ({ transition, ...figuresAt(transition) });

test('results that never move two factors together are refused, with the corner that they miss', async () => {
  const shares = [-1, -0.7, -0.4, 0.2, 0.4, 0.66];
  const alone = shares.flatMap((share) => [{ equity: 0.3 * share }, { rateLevel: 0.01 * share }]).map(resultAt);
  await expectInputError(() => knownMonitor({ results: alone }), 'results', /equity falls while rateLevel falls/);
  const three = resultsOf().filter(({ transition }) => transition.equity > 0 || transition.rateLevel < 0);
  await expectInputError(() => knownMonitor({ results: three }), 'results', /equity falls while rateLevel rises/);
});

test('negative assets or a negative risk margin are refused', async () => {
  for (const name of ['assets', 'riskMargin']) {
    await expectInputError(
      () => knownMonitor({ base: { ...figuresAt({}), ...accounts, [name]: -10 } }),
      `base.${name}`,
    );
  }
});

test('the candidates left out of 1, a, b and a*b are the two squares', () => {
  const terms = [
    [0, 0],
    [1, 0],
    [0, 1],
    [1, 1],
  ];
  expect([rejectedCandidates(terms, 6), rejectedCandidates(terms.slice(0, 3), 1)]).toEqual([2, 0]);
});

test('in the corners of six factors whose joint effects are as faint as the noise, intervals hold the truth', async () => {
  const names = ['rateLevel', 'rateSlope', 'sovereignSpread', 'corporateSpread', 'equityWeight', 'propertyWeight'];
  const zone = Object.fromEntries(names.map((name) => [name, [-0.01, 0.01]]));
  const transitionAt = (point) => Object.fromEntries(names.map((name, i) => [name, 0.01 * point[i]]));
  const base = { ...figuresAt({}), ...accounts };
  const undertaking = { charges: { counterparty: 5, operational: 3 } };
  const points = sobolPoints({ dimensions: 6, count: 128 }).map((shares) => shares.map((share) => 2 * share - 1));
  // Rows of a Hadamard matrix, so that one fit's errors in them have little in common.
  const signs = ['++++++', '-+-+-+', '+--++-', '--++--', '+++---', '-+--+-', '+----+', '--+-++'];
  const corners = signs.map((row) => [...row].map((sign) => (sign === '+' ? 0.8 : -0.8)));
  let covered = 0;
  for (let seed = 1; seed <= 25; seed++) {
    const { normal } = randomStream(seed);
    const pairs = names.map((_, i) => names.slice(0, i + 1).map(() => 0.3 * normal()));
    const owed = (point) =>
      point.reduce((sum, x, i) => sum + x * pairs[i].reduce((slope, size, j) => slope + size * point[j], 5), 900);
    const results = points.map((point) => ({
      ...figuresAt({}),
      transition: transitionAt(point),
      bestEstimate: { value: owed(point) + normal(), standardError: 1 },
    }));
    const monitor = await knownMonitor({ zone, base, results, undertaking, indicators: undefined, levels: undefined });
    for (const corner of corners) {
      const { lower, upper } = monitorReading(monitor, { transition: transitionAt(corner) }).ownFunds;
      const truth = base.assets - owed(corner) - base.riskMargin;
      covered += Number(lower <= truth && truth <= upper);
    }
  }
  expect(covered).toBeGreaterThanOrEqual(180);
});

test('a figure that moves in steps has a misfit of the size of its steps', async () => {
  const stepped = resultsOf().map((result) => ({
    ...result,
    bestEstimate: { value: 900 + 4 * (Math.floor(200 * result.transition.equity) % 2 ? 1 : -1), standardError: 0.1 },
  }));
  const { misfit } = (await knownMonitor({ results: stepped })).outputs.find(({ name }) => name === 'netAssets');
  expect(misfit).toBeGreaterThan(2);
  expect(misfit).toBeLessThan(8);
});
