import { expect, test } from 'vitest';
import { ALL_PRODUCTS, backedFund, COSTS, OPTIONS, PRODUCTS, plainGaps } from '../support/life-funds.js';
import { sum } from '../support/plain-policies.js';

// SWEEP_CASES=30 takes that many paths, and each stress and option alone.
const wide = Number(process.env.SWEEP_CASES ?? 0);

/** Returns the own funds of all the paths together. */
async function expectExact(fund, stress, paths = 1) {
  const found = await plainGaps(fund, wide || paths, stress);
  for (const { ownFunds, bestEstimate } of found) {
    expect(Math.abs(bestEstimate), 'best estimate').toBeLessThan(1e-10);
    expect(Math.abs(ownFunds), 'own funds').toBeLessThan(1e-10);
  }
  return sum(found, ({ plain }) => plain.ownFunds);
}

const STRESSES = {
  'no stress': {},
  'a mass lapse': { lapses: { mass: 0.4 } },
  'all made paid-up': { lapses: { mass: 1, discontinuance: 'paidUp' } },
  'more deaths and fewer lapses': { mortality: { relative: 0.15 }, lapses: { relative: -0.5 } },
};

const stresses = wide ? Object.keys(STRESSES) : ['a mass lapse'];

test.each(Object.keys(PRODUCTS).flatMap((name) => stresses.map((stress) => [name, stress])))(
  'a fund of %s equals a policy-by-policy projection, with %s',
  (name, stress) => expectExact(backedFund(PRODUCTS[name]), STRESSES[stress]),
);

const EVERYTHING = Object.assign({}, ...Object.values(OPTIONS));

test('so does a fund of all products with one option, and each option has an effect', async () => {
  const results = new Set();
  const names = wide ? Object.keys(OPTIONS) : ['no option', 'a provision for latent losses'];
  for (const name of names) results.add(await expectExact(backedFund(ALL_PRODUCTS, OPTIONS[name]), {}, 2));
  expect(results.size).toBe(names.length);
});

test.each(Object.keys(STRESSES))('and one with every option, with %s', (name) =>
  expectExact(backedFund(ALL_PRODUCTS, EVERYTHING), STRESSES[name]),
);

test.each(['annuities', 'protection'])('some of the %s may be made paid-up, with costs and past the horizon', (name) =>
  expectExact(backedFund(PRODUCTS[name], { costs: COSTS }), { lapses: { mass: 0.4, discontinuance: 'paidUp' } }),
);
