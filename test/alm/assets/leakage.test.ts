// Leakage is the assets' price less their deflated cash flows. SWEEP_CASES=4096 takes that many paths, and each asset
// alone, long and short, under each model and stress, and prints the worst.
import { valueFund } from 'solvency-kit';
import { expect, test } from 'vitest';
import { DERIVATIVES, fundWith, HOLDINGS, MODELS, marketWith, sold, wholeFund } from './holdings.js';

const wide = Number(process.env.SWEEP_CASES ?? 0);
const rates = (absolute) => ({ curve: { compounding: 'annual', absolute } });
const STRESSES = {
  none: {},
  up: rates(0.015),
  down: rates(-0.015),
  prices: { equity: { type1: -0.39, type2: -0.49 }, property: -0.25, currencies: { USD: -0.25 } },
  spreads: { spreads: { sovereign: 0.005, corporate: 0.02 } },
  volatilities: { volatilities: { rates: 0.3, equity: 0.25, property: 0.2 } },
  adjustment: { volatilityAdjustment: 0.004 },
};
const all = Object.assign({}, ...Object.values(STRESSES));

const holding = (line) => fundWith({ cash: 100, derivatives: [line] });
const funds = [
  ...Object.entries(HOLDINGS).map(([name, terms]) => [name, fundWith(...terms)]),
  ...Object.entries(DERIVATIVES).flatMap(([name, line], at) => {
    const sides = [
      [name, holding(line)],
      [`short ${name}`, holding(sold(line))],
    ];
    return wide ? sides : [sides[at % 2]];
  }),
];

/** Each leakage in standard errors, largest first. 1e-9 is for the rounding where nothing is random. */
async function leakages(model, named, stresses) {
  const [market, found] = [marketWith(MODELS[model]), []];
  for (const [name, fund] of named) {
    for (const [label, stress] of Object.entries(stresses)) {
      const { value, standardError } = (await valueFund({ market, fund, stress }, { paths: wide || 512 })).leakage;
      found.push({ name: `${model}, ${name}, ${label}`, errors: Math.abs(value) / (standardError + 1e-9), value });
    }
  }
  found.sort((a, b) => b.errors - a.errors);
  if (wide) console.log(found.length, found.slice(0, 4));
  return found.filter(({ errors }) => !(errors <= 4));
}

test.skipIf(wide)('each asset gives back its price after all the stresses at once', async () => {
  expect(await leakages('hullWhite', funds, { all })).toEqual([]);
});

test.each(Object.keys(MODELS))(
  'the assets give back their prices under the model %s',
  async (model) => {
    const whole = ['whole', wholeFund()];
    expect(await leakages(model, wide ? [...funds, whole] : [whole], wide ? { ...STRESSES, all } : { all })).toEqual(
      [],
    );
  },
  600_000,
);
